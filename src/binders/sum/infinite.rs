//! The sums and products whose far terms come from the germ at infinity.

use num_bigint::BigInt;

use super::direct::Operation;
use super::{Indices, Summation, count, real};
use crate::asymptotic::{Convergence, Measure};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::binders::range::{
    Approach, Attempt, Ending, Line, Opened, Point, Sampler, Substituted, Trouble, explained,
};
use crate::builtins::LOG;
use crate::functions::complex;
use crate::graph::Side;
use crate::runtime::Work;

pub(super) const FAR_OUT: Approach = Approach { point: Point::Infinity, side: Side::Right };
/// The terms that are taken before all else. They show the size of the sum, or a pole.
const FIRST_TERMS: u32 = 8;
/// From this much work on, a finite range is worth a look at infinity.
const LONG: Work = Work::millis(30);

/// The first integer k with 1/k ≤ `radius`, and not before `least`.
fn start_at(radius: Mag, least: &BigInt) -> Attempt<BigInt> {
    let start = Mag::ONE / radius;
    if start.top() > super::MAX_END_BITS {
        return Err(Trouble::unproved("the terms settle down too late for their tail to be bounded"));
    }
    Ok((Real::from(start).mid().nearest_integer().to_bigint() + 1u8).max(least.clone()))
}

fn radius_at(start: &BigInt) -> Mag {
    Mag::ONE / real(start).lower()
}

/// Where the tail of a sum is to start, from `least` on, for this `tolerance`.
fn last_start<'a>(
    ending: &mut Ending<'a>,
    line: &Line<'a>,
    least: &BigInt,
    tolerance: Mag,
) -> Attempt<BigInt> {
    // A term costs far less than a term of the germ, unless its function is slow.
    let terms = line.task.p.0 * if line.task.binding.is_slow() { 1 } else { 3 };
    let preferred = radius_at(least).min(Mag::from(terms).recip_down()).min(ending.radius().scaled(-4));
    start_at(ending.cut(line, radius_at(least), preferred, tolerance)?, least)
}

impl<'a> Summation<'_, '_, 'a> {
    fn open(&self) -> Attempt<Opened<'a>> {
        Ending::open(self.line, FAR_OUT, Measure::Sum, self.line.infinite_place(Side::Right))
    }

    fn note(&mut self, ending: &Ending) {
        let (bits, terms) = ending.effort();
        self.meter.record("terms of an expansion at infinity", bits, terms as u64, 1);
    }

    pub(super) fn infinite_sum(&mut self, first: &BigInt) -> Attempt<Complex> {
        let next = first + FIRST_TERMS;
        let head = self.one_by_one(first, &(&next - 1), Operation::Add)?;
        let Opened::Converges(mut ending) = self.open()? else { return Err(self.diverges("sum")) };
        let (middle, start, tolerance) = match self.up_to_tail(&next, &mut ending) {
            Err(trouble) if self.meter.may_go_on(&trouble) => {
                return self.enclosure(trouble, (&head, &next), &mut ending);
            }
            result => result?,
        };
        Ok(head.add(&middle, self.p).add(&ending.value(&real(&start), tolerance)?, self.p))
    }

    /// What a short while of terms and the tail after them prove, in spite of `trouble`. The `head` is the sum up to `first`.
    fn enclosure(
        &mut self,
        trouble: Trouble,
        (head, first): (&Complex, &BigInt),
        ending: &mut Ending,
    ) -> Attempt<Complex> {
        let start = first + (LONG.0 / self.work(1).0 + 1);
        let error = if start > 0.into() { ending.error(radius_at(&start))? } else { Mag::INFINITY };
        if !error.is_finite() {
            return Err(trouble);
        }
        let middle = self.one_by_one(first, &(&start - 1), Operation::Add)?;
        let tail = ending.value(&real(&start), error.scaled(-8))?;
        if !tail.is_finite() {
            return Err(trouble);
        }
        self.meter.go_on(trouble);
        Ok(head.add(&middle, self.p).add(&tail, self.p))
    }

    /// The sum from `first` up to where the tail is good enough, that start, and the tolerance.
    fn up_to_tail(&mut self, first: &BigInt, ending: &mut Ending<'a>) -> Attempt<(Complex, BigInt, Mag)> {
        let least = start_at(ending.first_radius(), first)?;
        self.scale = self.scale.max(ending.size(radius_at(&least))?);
        let early = self.in_stretches(first, &(&least - 1))?;
        let tolerance = ending.tolerance(radius_at(&least), self.scale, self.p)?;
        let start = last_start(ending, self.line, &least, tolerance)?;
        self.note(ending);
        Ok((early.add(&self.in_stretches(&least, &(&start - 1))?, self.p), start, tolerance))
    }

    /// A long sum is the difference of two tails, if those start early enough.
    pub(super) fn finite_sum(&mut self, first: &BigInt, last: &BigInt) -> Attempt<Complex> {
        let is_long = self.work(count(first, last)) > LONG;
        let ending = match is_long.then(|| self.open()) {
            Some(Ok(Opened::Converges(ending) | Opened::Diverges(Some(ending)))) => Some(ending),
            Some(Err(trouble)) if !trouble.is_doubt() => return Err(trouble),
            _ => None,
        };
        if let Some(mut ending) =
            ending.filter(|ending| ending.first_radius() > radius_at(last).scaled(4) && last > &0.into())
        {
            let next = first + FIRST_TERMS;
            let head = self.one_by_one(first, &(&next - 1), Operation::Add)?;
            let least = start_at(ending.first_radius(), &next)?;
            let tolerance = ending.tolerance(radius_at(&least), self.scale, self.p)?;
            match last_start(&mut ending, self.line, &least, tolerance) {
                Ok(start) if start < *last => {
                    self.note(&ending);
                    let tails = [
                        ending.value(&real(&start), tolerance)?,
                        ending.value(&real(&(last + 1)), tolerance)?,
                    ];
                    let middle = self.in_stretches(&next, &(&start - 1))?;
                    return Ok(head.add(&middle, self.p).add(&tails[0].sub(&tails[1], self.p), self.p));
                }
                Err(trouble) if !trouble.is_doubt() => return Err(trouble),
                _ => {}
            }
        }
        self.in_stretches(first, last)
    }

    pub(super) fn diverges(&self, what: &str) -> Trouble {
        Trouble::no_value(format!("the {what} diverges {}", self.line.infinite_place(Side::Right)))
    }

    /// What `work` makes of the sum of the logarithms of the factors.
    fn of_logarithms<T>(
        &mut self,
        indices: &Indices,
        work: impl FnOnce(&mut Summation) -> Attempt<T>,
    ) -> Attempt<T> {
        let substituted = Substituted::under(&self.line.task, &LOG);
        let task = substituted.task(&self.line.task);
        let (line, sampler) =
            (Line { path: self.line.path.clone(), ..Line::new(&task) }, Sampler::new(&task));
        let mut summation = Summation::new(&line, &sampler, self.meter, indices);
        // An error in the logarithm is a relative one in the product.
        summation.scale = Mag::ONE;
        work(&mut summation)
    }

    fn times_exp(&self, head: &Complex, log: &Complex) -> Attempt<Complex> {
        Ok(head.mul(&complex::exp(log, self.p, self.line.task.settings.context)?, self.p))
    }

    pub(super) fn finite_product(&mut self, first: &BigInt, last: &BigInt) -> Attempt<Complex> {
        if self.work(count(first, last)) > LONG * 10 {
            // The early factors are the likeliest to be zero or negative.
            let next = first + (super::SHORT.0 / self.work(1).0 + 1);
            let head = self.one_by_one(first, &(&next - 1), Operation::Multiply)?;
            let rest = Indices { first: next, last: Some(last.clone()) };
            match self.of_logarithms(&rest, |logs| logs.finite_sum(&rest.first, last)) {
                Ok(log) if log.im.is_zero() || !head.im.is_zero() => return self.times_exp(&head, &log),
                _ => self.line.task.settings.context.check()?,
            }
        }
        self.one_by_one(first, last, Operation::Multiply)
    }

    pub(super) fn infinite_product(&mut self, first: &BigInt) -> Attempt<Complex> {
        let onward = Indices { first: first.clone(), last: None };
        let (start, log) = self.of_logarithms(&onward, |logs| match logs.open()? {
            Opened::Converges(mut ending) => {
                let (least, tolerance) = (start_at(ending.first_radius(), first)?, logs.tolerance());
                let start = last_start(&mut ending, logs.line, &least, tolerance)?;
                logs.note(&ending);
                // From `least` on each factor has a logarithm.
                let is_long = logs.work(count(&least, &start)) > LONG;
                let middle =
                    if is_long { logs.in_stretches(&least, &(&start - 1))? } else { Complex::int(0) };
                let tail = ending.value(&real(&start), tolerance)?.add(&middle, logs.p);
                Ok((if is_long { least } else { start }, Far::Factor(tail.into())))
            }
            Opened::Diverges(_) => logs.divergent_logarithms(first),
        })?;
        let head = self.finite_product(first, &(&start - 1))?;
        match log {
            Far::Factor(log) => self.times_exp(&head, &log),
            Far::Vanishes => Ok(Complex::int(0)),
            Far::Diverges if head.is_zero() => Ok(head),
            Far::Diverges if head.may_be_zero() => {
                Err(Trouble::too_wide("cannot decide whether a factor is zero"))
            }
            Far::Diverges => Err(self.diverges("product")),
        }
    }

    /// What the factors do whose logarithms have no sum, and from where on they all have one.
    fn divergent_logarithms(&mut self, first: &BigInt) -> Attempt<(BigInt, Far)> {
        let found = self.line.with_germs(8, self.p.max(Bits(64)), |asymptotics| {
            let log = self.line.germ(&FAR_OUT, asymptotics)?;
            let size = asymptotics.part(&log, Part::Real)?;
            let far = match asymptotics.tail(&size, Measure::Sum)? {
                Convergence::Diverges(None) if asymptotics.sign(&size)?.0.is_lt() => Far::Vanishes,
                _ => Far::Diverges,
            };
            Ok((log.radius(), far))
        });
        let (radius, far) = explained(found, &self.line.infinite_place(Side::Right))?.0;
        // What moves in the plane may take the product from one case to the other.
        if !self.line.task.moving.is_empty() {
            return Err(Trouble::unproved("cannot prove that the product is analytic"));
        }
        Ok((start_at(radius, first)?, far))
    }
}

/// What the far factors of a product do.
enum Far {
    /// Their product has this logarithm.
    Factor(Box<Complex>),
    /// It tends to 0.
    Vanishes,
    Diverges,
}
