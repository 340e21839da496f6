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
use crate::series::{ExactLayer, NoSeries, Poly};
use crate::zeros::roots::{Coefficients, Roots};

pub(super) const RULES: Rules = Rules {
    value: |task, state| task.attempt(|| value(task, state).map(Some)),
    series: |_, _, _| Err(NoSeries::TooWide),
    form: |_, _, _, _| None,
    algorithm: |_| "Aberth's iteration, with inclusion discs",
};

/// The highest degree.
const MAX_DEGREE: usize = 10_000;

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

/// By real parts, and by imaginary ones among those whose real parts cannot be told apart.
fn sort(roots: &mut [Enclosed]) {
    roots.sort_by(|a, b| a.ball.re.mid().cmp(b.ball.re.mid()));
    for alike in roots.chunk_by_mut(|a, b| a.ball.re.sub(&b.ball.re, Bits::ROUGH).may_be_zero()) {
        alike.sort_by(|a, b| a.ball.im.mid().cmp(b.ball.im.mid()));
        if alike.iter().all(|root| root.parts[Part::Real].is_some()) {
            alike.sort_by(|a, b| a.parts[Part::Real].cmp(&b.parts[Part::Real]));
        }
    }
}

/// Each pass goes on from the points of the last.
fn value(task: &Task, state: &mut BinderState) -> Attempt<Enclosed> {
    let (line, context) = (Line::new(task), task.settings.context);
    let mut known: Vec<Roots> = Listed::take_found(state).unwrap_or_default();
    let (factors, mut meter, mut items) =
        (factors(&line, task.p + task.p.0 / 4 + 64)?, Meter::new(task, state)?, Vec::new());
    if !known.iter().map(Roots::count).eq(factors.iter().map(|factor| factor.0.degree())) {
        known = factors
            .iter()
            .map(|factor| Roots::first_guesses(&factor.0, context))
            .collect::<Result<_, _>>()?;
    }
    for ((coefficients, count), roots) in factors.iter().zip(&mut known) {
        let Some(enclosed) = roots.refine(coefficients, task.p, &mut meter, context)? else {
            return Err(Trouble::too_wide("cannot tell whether two roots are the same"));
        };
        items.extend(enclosed.into_iter().flat_map(|root| std::iter::repeat_n(root, *count)));
    }
    if task.settings.real && items.iter().any(|root| !root.ball.im.may_be_zero()) {
        return Err(Error::from(Folding::NOT_REAL)
            .with_help("zeros(p, x, a, b) finds the real roots")
            .into());
    }
    sort(&mut items);
    Ok(Listed::keep(items, known, state))
}

impl crate::zeros::roots::Workers for Meter<'_> {
    fn evaluate(
        &mut self,
        jobs: Vec<usize>,
        bits: Bits,
        work: crate::runtime::Work,
        run: &(dyn Fn(usize) -> crate::zeros::roots::Evaluation + Sync),
    ) -> crate::runtime::Outcome<Vec<crate::zeros::roots::Evaluation>> {
        self.record("Aberth's iteration", bits, jobs.len() as u64, 0);
        self.share(jobs, work, |job, settings| settings.context.check().map(|()| run(job)))
            .into_iter()
            .collect()
    }
}
