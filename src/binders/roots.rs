//! `roots`.

use super::list::Listed;
use super::polynomial::{Ratio, numbers};
use super::range::{Attempt, Line, Meter, Role, Trouble};
use super::task::{Rules, Task};
use crate::ball::{Bits, Field, Part};
use crate::error::{Error, ErrorKind};
use crate::eval::BinderState;
use crate::exact::{Enclosed, Number, Polynomial};
use crate::graph::{Folding, NodeId};
use crate::runtime::{Outcome, Work};
use crate::series::{ExactLayer, NoSeries, Poly};
use crate::zeros::roots::{Coefficients, Evaluation, Roots, Workers};

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.attempt(|| value(task, state)),
    series: |_, _, _| Err(NoSeries::TooWide),
    form: |_, _, _, _| None,
    algorithm: |_| "Aberth's iteration, with inclusion discs",
};

/// The highest degree.
const MAX_DEGREE: usize = 10_000;
/// Real parts that agree to this many bits count as equal in the order of the roots.
const TIE: Bits = Bits(4096);

/// A root, and how often it counts.
struct Root {
    value: Enclosed,
    count: usize,
}

/// A factor with simple roots, and how often it counts.
type Factor = (Coefficients, usize);

/// The polynomial of a node.
fn polynomial(line: &Line, node: NodeId, p: Bits) -> Attempt<Poly> {
    let mut expander = line.task.expander(p, 1, ExactLayer::On);
    let arguments = expander.arguments(expander.calculus.fixed(0), line.task.captured);
    let program = line.program.rooted_at(node);
    let ratio = Ratio::of(&mut expander, &program, &arguments, MAX_DEGREE);
    if let Some(poly) = ratio.as_ref().and_then(Ratio::as_polynomial) {
        return Ok(poly.clone());
    }
    // A constant with no value has a better message of its own.
    for id in (0..=node).filter(|&id| !line.varies[id] && !line.program.has_conditions).take(1000) {
        match expander.run(&line.program.rooted_at(id), &arguments) {
            Err(NoSeries::Stopped(error)) => return Err(error.into()),
            Err(_) => return Err(Trouble::too_wide("cannot decide whether a coefficient has a value")),
            Ok(_) => {}
        }
    }
    let message = format!(
        "this is not written as a polynomial in {} of degree up to 10,000",
        line.task.variable_name()
    );
    let error = Error::new(ErrorKind::Usage, message).at(program.nodes[program.root()].span.clone());
    Err(error.with_help("zeros(f, x, a, b) finds all real zeros of any function in a range").into())
}

/// The factors of an exact polynomial come from its gcds. Those of any other are the ones that it is written in.
fn factors(line: &Line, p: Bits) -> Attempt<Vec<Factor>> {
    let (mut waiting, mut factors) = (vec![(line.program.root(), 1)], Vec::new());
    while let Some((id, count)) = waiting.pop() {
        let (poly, arguments) = (polynomial(line, id, p)?, &line.program.nodes[id].arguments);
        let zeros = (0..poly.len()).take_while(|&k| poly.is_zero_at(k)).count();
        let rest = poly.moved(zeros..poly.len(), 0);
        if poly.len() == 0 {
            return Err(Trouble::no_value("every number is a root of the zero polynomial"));
        } else if let Some(numbers) = numbers(&rest) {
            let split = Polynomial::new(numbers).square_free(line.task.settings.context)?;
            factors.extend(
                split.into_iter().map(|(factor, times)| (Coefficients::Exact(factor), times * count)),
            );
        } else if matches!(line.roles[id], Role::Multiply | Role::Negate) {
            waiting.extend(arguments.iter().map(|&argument| (argument, count)));
            continue;
        } else if line.roles[id] == Role::Power && poly.len() > 1 {
            waiting.push((
                arguments[0],
                count * (poly.len() - 1) / (polynomial(line, arguments[0], p)?.len() - 1),
            ));
            continue;
        } else if rest.coefficient(rest.len() - 1, p).ball.may_be_zero() {
            return Err(Trouble::too_wide("cannot decide whether the leading coefficient is zero"));
        } else {
            factors
                .extend((rest.len() > 1).then(|| (Coefficients::Balls(rest.to_balls(usize::MAX, p)), count)));
        }
        factors.extend(
            (zeros > 0).then(|| {
                (Coefficients::Exact(Polynomial::new(vec![0.into(), Number::from(1)])), zeros * count)
            }),
        );
    }
    Ok(factors)
}

/// Sorts roots whose real parts are not told apart, and tells whether that order is proved.
fn sort_level(level: &mut [Root], is_real: bool) -> bool {
    let real_part = |root: &Root| root.value.parts[Part::Real].clone();
    let are_exact = level.iter().all(|root| real_part(root).is_some());
    level.sort_by(|a, b| a.value.ball.im.mid().cmp(b.value.ball.im.mid()));
    if are_exact {
        level.sort_by_key(real_part);
    }
    // The conjugate of a root of a real polynomial is level with it.
    let is_pair = is_real && level.len() == 2 && !level[0].value.ball.im.may_be_zero();
    let is_in_order = |pair: &[Root]| {
        let rises = pair[1].value.ball.im.sub(&pair[0].value.ball.im, Bits::ROUGH).is_positive();
        (are_exact && real_part(&pair[0]) < real_part(&pair[1])) || (rises && (are_exact || is_pair))
    };
    level.windows(2).all(is_in_order)
}

/// Sorts by real parts, and by imaginary ones where those are level. Tells whether that order is proved.
fn sort(roots: &mut [Root], is_real: bool) -> bool {
    let ends =
        |root: &Root| root.value.ball.re.ends(root.value.ball.re.length() + 64).map(|end| end.mid().clone());
    roots.sort_by_cached_key(|root| ends(root)[0].clone());
    let (mut is_proved, mut first) = (true, 0);
    while first < roots.len() {
        // A level goes on for as long as the next real part starts within the reach of those before it.
        let ([_, mut reach], mut next) = (ends(&roots[first]), first + 1);
        while let Some([_, high]) = roots.get(next).map(ends).filter(|[low, _]| *low <= reach) {
            (reach, next) = (reach.max(high), next + 1);
        }
        is_proved &= sort_level(&mut roots[first..next], is_real);
        first = next;
    }
    is_proved
}

/// Each pass goes on from the points of the last. There is no value while the order is in doubt.
fn value(task: &Task, state: &mut BinderState) -> Attempt<Option<Enclosed>> {
    let (line, context) = (Line::new(task), task.settings.context);
    let mut known: Vec<Roots> = Listed::take_found(state).unwrap_or_default();
    let factors = factors(&line, task.p + task.p.0 / 4 + 64)?;
    let (mut meter, mut roots) = (Meter::new(task, state)?, Vec::new());
    if !known.iter().map(Roots::count).eq(factors.iter().map(|factor| factor.0.degree())) {
        known =
            factors.iter().map(|factor| Roots::first_guesses(&factor.0, context)).collect::<Outcome<_>>()?;
    }
    for ((coefficients, count), points) in factors.iter().zip(&mut known) {
        let Some(values) = points.refine(coefficients, task.p, &mut meter, context)? else {
            return Err(Trouble::too_wide("cannot tell whether two roots are the same"));
        };
        roots.extend(values.into_iter().map(|value| Root { value, count: *count }));
    }
    let is_in_order = sort(&mut roots, factors.iter().all(|factor| factor.0.are_real())) || task.p >= TIE;
    if task.settings.real && roots.iter().any(|root| !root.value.ball.im.may_be_zero()) {
        return Err(Error::from(Folding::NOT_REAL)
            .with_help("zeros(p, x, a, b) finds the real roots")
            .into());
    }
    let items = roots.into_iter().flat_map(|root| std::iter::repeat_n(root.value, root.count));
    let value = Listed::keep(items.collect(), known, state);
    Ok(is_in_order.then_some(value))
}

impl Workers for Meter<'_> {
    fn evaluate(
        &mut self,
        jobs: Vec<usize>,
        bits: Bits,
        work: Work,
        run: &(dyn Fn(usize) -> Evaluation + Sync),
    ) -> Outcome<Vec<Evaluation>> {
        self.record("Aberth's iteration", bits, jobs.len() as u64, 0);
        self.share(jobs, work, |job, settings| settings.context.check().map(|()| run(job)))
            .into_iter()
            .collect()
    }
}
