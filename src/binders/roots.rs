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
    value: |task, state| task.attempt(|| value(task, state).map(Some)),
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

/// Whether the real parts of two roots are not told apart.
fn are_level(a: &Root, b: &Root) -> bool {
    a.value.ball.re.sub(&b.value.ball.re, Bits::ROUGH).may_be_zero()
}

/// Sorts by real parts, and by imaginary ones where those are level. Tells whether that order is proved.
fn sort(roots: &mut [Root], is_real: bool) -> bool {
    roots.sort_by(|a, b| a.value.ball.re.mid().cmp(b.value.ball.re.mid()));
    let mut is_proved = true;
    for level in roots.chunk_by_mut(are_level) {
        level.sort_by(|a, b| a.value.ball.im.mid().cmp(b.value.ball.im.mid()));
        if level.iter().all(|root| root.value.parts[Part::Real].is_some()) {
            level.sort_by(|a, b| a.value.parts[Part::Real].cmp(&b.value.parts[Part::Real]));
        } else {
            // The conjugate of a root of a real polynomial is level with it.
            let is_pair = is_real && level.len() == 2 && !level[0].value.ball.im.may_be_zero();
            is_proved &= is_pair || level.len() == 1;
        }
    }
    is_proved
}

/// The roots to `p` bits, in order, and whether that is proved. It goes on from the points that are `known`.
fn sorted_roots(
    line: &Line,
    p: Bits,
    known: &mut Vec<Roots>,
    meter: &mut Meter,
) -> Attempt<(Vec<Root>, bool)> {
    let (factors, context) = (factors(line, p + p.0 / 4 + 64)?, line.task.settings.context);
    if !known.iter().map(Roots::count).eq(factors.iter().map(|factor| factor.0.degree())) {
        *known =
            factors.iter().map(|factor| Roots::first_guesses(&factor.0, context)).collect::<Outcome<_>>()?;
    }
    let mut all = Vec::new();
    for ((coefficients, count), roots) in factors.iter().zip(known) {
        let Some(values) = roots.refine(coefficients, p, meter, context)? else {
            return Err(Trouble::too_wide("cannot tell whether two roots are the same"));
        };
        all.extend(values.into_iter().map(|value| Root { value, count: *count }));
    }
    let is_proved = sort(&mut all, factors.iter().all(|factor| factor.0.are_real()));
    Ok((all, is_proved))
}

/// Each pass goes on from the points of the last.
fn value(task: &Task, state: &mut BinderState) -> Attempt<Enclosed> {
    let mut known: Vec<Roots> = Listed::take_found(state).unwrap_or_default();
    let (line, mut meter) = (Line::new(task), Meter::new(task, state)?);
    let (mut roots, is_proved) = sorted_roots(&line, task.p, &mut known, &mut meter)?;
    if !is_proved && task.p < TIE {
        match sorted_roots(&line, TIE, &mut known, &mut meter) {
            Ok(sharper) => roots = sharper.0,
            // Coefficients from outside are only as narrow as this pass made them.
            Err(Trouble::TooWide(_)) => {}
            Err(trouble) => return Err(trouble),
        }
    }
    if task.settings.real && roots.iter().any(|root| !root.value.ball.im.may_be_zero()) {
        return Err(Error::from(Folding::NOT_REAL)
            .with_help("zeros(p, x, a, b) finds the real roots")
            .into());
    }
    let items = roots.into_iter().flat_map(|root| std::iter::repeat_n(root.value, root.count));
    Ok(Listed::keep(items.collect(), known, state))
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
