//! `limit`.

use super::forms::{self, Proving};
use super::range::{Approach, Attempt, Line, Point, Trouble, explained, series_by_values, short_text};
use super::task::{Rules, Task};
use crate::asymptotic::{Asymptotics, Limit};
use crate::ball::{Bits, Field};
use crate::error::Error;
use crate::exact::{Enclosed, Form};
use crate::graph::{End, Side};
use crate::runtime::{Stop, Work};
use crate::series::{Calculus, ExactLayer, Expansion, NoSeries, Poly};

pub(super) const RULES: Rules = Rules {
    value: |task, _| task.attempt(|| value(task)),
    series: series_by_values,
    form: |task, proving, _, _| form(task, proving),
    algorithm: |_| "expansion at the point",
};

/// The terms of a first germ.
const FIRST_TERMS: usize = 4;

/// What is proved of a limit.
enum Verdict {
    Value(Poly),
    /// There is none. Where both sides were asked for, this one is to blame.
    Unbounded(Option<Side>),
    Oscillates(Option<Side>),
    /// These are the limits from the right and from the left.
    Differ(Vec<Poly>),
}

/// The ways to the point. `None` until the side is known.
fn approaches(task: &Task) -> Attempt<Option<Vec<Approach>>> {
    let side = match task.own.get(1).map(|side| (side.ball.as_real().and_then(|x| x.to_i64()), &side.ball)) {
        None => None,
        Some((Some(1), _)) => Some(Side::Right),
        Some((Some(-1), _)) => Some(Side::Left),
        Some((_, ball)) if ball.square(Bits::ROUGH).add_int(-1, Bits::ROUGH).may_be_zero() => {
            return Ok(None);
        }
        Some(_) => return Err(Stop::NoValue("the side must be 1 for the right or -1 for the left").into()),
    };
    Ok(Some(match task.binding.ends[0].infinite_side() {
        Some(far) if side == Some(far) => {
            return Err(Stop::NoValue("nothing lies on that side of an infinite point").into());
        }
        Some(far) => vec![Approach { point: Point::Infinity, side: far }],
        None => {
            let sides = side.map_or(vec![Side::Right, Side::Left], |side| vec![side]);
            sides.into_iter().map(|side| Approach { point: Point::End(0), side }).collect()
        }
    }))
}

fn verdict(line: &Line, approaches: &[Approach], asymptotics: &mut Asymptotics) -> Expansion<Verdict> {
    let of_side =
        |approach: &Approach| line.germ(approach, asymptotics).and_then(|germ| asymptotics.limit(&germ));
    let limits: Vec<Expansion<Limit>> = approaches.iter().map(of_side).collect();
    let mut values = Vec::new();
    // One side with no limit settles it, whatever the other does.
    for (limit, approach) in limits.iter().zip(approaches) {
        let side = Some(approach.side).filter(|_| approaches.len() > 1);
        match limit {
            Ok(Limit::Finite(value)) => values.push(value.clone()),
            Ok(Limit::Infinite) => return Ok(Verdict::Unbounded(side)),
            Ok(Limit::Oscillates) => return Ok(Verdict::Oscillates(side)),
            Err(_) => {}
        }
    }
    limits.into_iter().try_for_each(|limit| limit.map(drop))?;
    let gap =
        if let [right, left] = &values[..] { asymptotics.calculus.sub(right, left) } else { Poly::default() };
    match gap.coefficient(0, asymptotics.calculus.p).ball {
        gap if gap.is_zero() => Ok(Verdict::Value(values.swap_remove(0))),
        gap if gap.may_be_zero() => Err(NoSeries::TooWide),
        _ => Ok(Verdict::Differ(values)),
    }
}

fn value(task: &Task) -> Attempt<Option<Enclosed>> {
    let Some(approaches) = approaches(task)? else { return Ok(None) };
    let line = Line::new(task);
    let place = match task.binding.ends[0].infinite_side() {
        Some(side) => line.infinite_place(side),
        None => format!("at {} = {}", task.variable_name(), short_text(&task.own[0].ball)),
    };
    task.settings.context.spend(Work::micros(5));
    let found = line.with_germs(FIRST_TERMS, task.p, |asymptotics| verdict(&line, &approaches, asymptotics));
    let from = |side: Option<Side>| {
        side.map_or("", |side| if side == Side::Left { ", from the left" } else { ", from the right" })
    };
    let (reason, help) = match explained(found, &place)?.0 {
        Verdict::Value(value) => return Ok(Some(value.coefficient(0, task.p))),
        Verdict::Unbounded(side) => (format!("the function grows without bound {place}{}", from(side)), None),
        Verdict::Oscillates(side) => {
            let help =
                format!("{} runs over all real numbers, not just the whole ones", task.variable_name());
            (
                format!("the function keeps oscillating {place}{}", from(side)),
                Some(help).filter(|_| side.is_none()),
            )
        }
        Verdict::Differ(values) => {
            let [right, left] = [0, 1].map(|side| short_text(&values[side].coefficient(0, task.p).ball));
            let help =
                "limit(f, x, a, -1) is the limit from the left, and limit(f, x, a, 1) that from the right";
            (format!("{place} it is {left} from the left, and {right} from the right"), Some(help.to_owned()))
        }
    };
    Err(Trouble::no_value(format!("there is no limit: {reason}"))
        .map(|error| help.into_iter().fold(error, Error::with_help)))
}

/// A limit that takes nothing inexact from outside is found again within the proof around it.
fn form(task: &Task, proving: &mut Proving) -> Option<Form> {
    let is_closed = task.binding.ends[0] != End::Given || task.own[0].exact().is_some();
    (is_closed && task.captured.iter().all(|value| value.exact().is_some())).then_some(())?;
    let (approaches, line) = (approaches(task).ok()??, Line::new(task));
    let calculus = &mut proving.expander.calculus;
    let found = [FIRST_TERMS, 4 * FIRST_TERMS].into_iter().find_map(|terms| {
        let mut own = Calculus::new(calculus.context, forms::BITS, terms, ExactLayer::Off);
        own.algebra = calculus.algebra.take();
        let mut asymptotics = Asymptotics::new(own);
        let verdict = verdict(&line, &approaches, &mut asymptotics).ok();
        calculus.algebra = asymptotics.calculus.algebra.take();
        verdict
    });
    if let Verdict::Value(value) = found? { calculus.form(&value, 0) } else { None }
}
