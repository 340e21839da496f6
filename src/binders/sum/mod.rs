//! `sum` and `product`.

mod direct;
mod exact;
mod hypergeometric;
mod infinite;
mod periodic;
mod ratios;
mod stretches;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::range::{Attempt, Line, Meter, Path, Sampler, Substituted, evaluation_work};
use super::task::{Rules, Task};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::builtins::Binder;
use crate::eval::BinderState;
use crate::exact::{Enclosed, Number};
use crate::graph::Side;
use crate::runtime::{Stop, Work};

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.attempt(|| value(task, state)),
    series: exact::series,
    form: |task, proving, _, _| exact::form(task, proving),
    algorithm: |_| "terms, with a proved tail",
};

/// The bits by which the error of each part is below that of the whole.
const GUARD: u64 = 8;
/// The most bits in an end.
const MAX_END_BITS: i64 = 4096;
/// Terms that take less than this are not worth a better way.
const SHORT: Work = Work::millis(2);

/// The integers from `first` to `last`, or on without end.
#[derive(Clone, Debug)]
struct Indices {
    first: BigInt,
    last: Option<BigInt>,
}

/// An end of a range of integers.
enum Index {
    Whole(BigInt),
    Infinite(Side),
}

/// A sum or a product on its way.
struct Summation<'s, 'm, 'a> {
    line: &'s Line<'a>,
    sampler: &'s Sampler<'a>,
    meter: &'s mut Meter<'m>,
    p: Bits,
    /// About the size of the largest part of the sum so far.
    scale: Mag,
    /// The most work for terms that are taken one by one.
    most_work: Work,
    is_infinite: bool,
}

fn real(k: &BigInt) -> Real {
    Float::from(k).into()
}

/// How many integers there are from `first` to `last`, or the most that a word holds.
fn count(first: &BigInt, last: &BigInt) -> u64 {
    if last < first { 0 } else { (last - first + 1u8).to_u64().unwrap_or(u64::MAX) }
}

/// The two ends, or `None` until they are known.
fn ends(task: &Task) -> Attempt<Option<[Index; 2]>> {
    let end = |place: usize| {
        let (value, ball) = (&task.own[place], &task.own[place].ball);
        if let Some(side) = task.binding.ends[place].infinite_side() {
            return Ok(Some(Index::Infinite(side)));
        } else if ball.lower().top() > MAX_END_BITS {
            return Err(Stop::TooLong("an end of a sum or a product is limited to 4,096 bits"));
        }
        let nearest = Real::from(ball.re.mid().nearest_integer());
        let may_be_whole = ball.may_be_whole();
        match value.exact().map(|number| number.as_integer().cloned()) {
            Some(Some(whole)) => Ok(Some(Index::Whole(whole))),
            None if may_be_whole => {
                Ok(ball.error().is_zero().then(|| Index::Whole(nearest.mid().to_bigint())))
            }
            _ => Err(Stop::NoValue("the ends of a sum or a product must be whole numbers")),
        }
    };
    Ok(end(0)?.zip(end(1)?).map(Into::into))
}

fn value(task: &Task, state: &mut BinderState) -> Attempt<Option<Enclosed>> {
    let Some([a, b]) = ends(task)? else { return Ok(None) };
    let is_product = task.binding.binder() == Binder::Product;
    let mut meter = Meter::new(task, state)?;
    let onward = |first: BigInt| Indices { first, last: None };
    let downward = |last: BigInt, meter: &mut Meter| {
        let (mirrored, path) =
            (Substituted::mirrored(task), Path { start: Complex::int(0), step: Complex::int(-1) });
        over(&mirrored.task(task), Some(path), &onward(-last), meter)
    };
    let total = match (a, b) {
        (Index::Whole(first), Index::Whole(last)) if first <= last => {
            match (!is_product).then(|| exact::of_long_polynomial(task, &first, &last)).flatten() {
                Some(number) => return Ok(Some(number.enclosed(task.p))),
                None => over(task, None, &Indices { first, last: Some(last) }, &mut meter)?,
            }
        }
        (Index::Whole(first), Index::Infinite(Side::Right)) => over(task, None, &onward(first), &mut meter)?,
        (Index::Infinite(Side::Left), Index::Whole(last)) => downward(last, &mut meter)?,
        (Index::Infinite(Side::Left), Index::Infinite(Side::Right)) => {
            let (right, left) =
                (over(task, None, &onward(0.into()), &mut meter)?, downward((-1).into(), &mut meter)?);
            if is_product { right.mul(&left, task.p + GUARD) } else { right.add(&left, task.p + GUARD) }
        }
        _ => return Ok(Some(Number::from(i64::from(is_product)).enclosed(task.p))),
    };
    Ok(Some(total.into()))
}

fn over(task: &Task, path: Option<Path>, indices: &Indices, meter: &mut Meter) -> Attempt<Complex> {
    let (line, sampler) = (Line { path, ..Line::new(task) }, Sampler::new(task));
    let mut summation = Summation::new(&line, &sampler, meter, indices);
    match (task.binding.binder(), &indices.last) {
        (Binder::Product, Some(last)) => summation.finite_product(&indices.first, last),
        (Binder::Product, None) => summation.infinite_product(&indices.first),
        _ => summation.sum(indices),
    }
}

impl<'s, 'm, 'a> Summation<'s, 'm, 'a> {
    fn new(
        line: &'s Line<'a>,
        sampler: &'s Sampler<'a>,
        meter: &'s mut Meter<'m>,
        indices: &Indices,
    ) -> Self {
        // An infinite range may be hopeless in ways that only more terms would show.
        let most_work = match &indices.last {
            _ if line.task.is_rough => Work::millis(20),
            Some(_) => Work::millis(3_600_000),
            None => meter.patience(Work::millis(30_000)) * (1 + line.task.p.0 / 4096),
        };
        Self {
            line,
            sampler,
            meter,
            p: line.task.p + GUARD,
            scale: Mag::ZERO,
            most_work,
            is_infinite: indices.last.is_none(),
        }
    }

    /// The error that each part may have.
    fn tolerance(&self) -> Mag {
        self.scale.scaled(-self.p.signed())
    }

    /// About what `count` terms take, one by one.
    fn work(&self, count: u64) -> Work {
        (evaluation_work(&self.line.task.binding.body, self.p) + Work(40)) * count
    }

    fn sum(&mut self, indices: &Indices) -> Attempt<Complex> {
        if let Some(sum) = self.hypergeometric(indices)? {
            return Ok(sum);
        } else if let Some(sum) = self.periodic(indices)? {
            return Ok(sum);
        }
        match &indices.last {
            Some(last) => self.finite_sum(&indices.first, last),
            None => self.infinite_sum(&indices.first),
        }
    }
}
