//! A compiled formula to a correctly rounded double, beside the `rival3` crate.
//!
//! `MPEXPR_FORMULAS` may name a file with a formula on each line: its parameters, a tab, and its text.

use std::hint::black_box;
use std::time::{Duration, Instant};

use fastrand::Rng;
use mpexpr::Evaluator;
use rival::{Discretization, Ival, MachineBuilder};
use rug::Float;

use crate::Choice;
use crate::postfix::Postfix;
use crate::timing::{Summary, row, show};

/// Formulas that cancel, for when no file is named.
const USUAL: &str = "x0\tsqrt((x0 + 1)) - sqrt(x0)
x0\tlog((x0 + 1)) - log(x0)
x0\tatan((x0 + 1)) - atan(x0)
x0\t(1 / (x0 + 1)) - (1 / x0)
x0\t(1 - cos(x0)) / (x0 * x0)
x0\t(exp(x0) - 1) / x0
x0\tx0 - sin(x0)
x0\t1 / (1 + exp(x0))";
const POINTS: usize = 200;
/// A formula is timed if both answer at this many of its points.
const FEWEST: usize = 10;
const ITERATIONS: usize = 5;

#[derive(Clone)]
struct Doubles;

impl Discretization for Doubles {
    fn target(&self) -> u32 {
        53
    }

    fn convert(&self, _: usize, value: &Float) -> Float {
        Float::with_val(53, value.to_f64())
    }

    fn distance(&self, _: usize, low: &Float, high: &Float) -> usize {
        let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
        rank(low.to_f64()).abs_diff(rank(high.to_f64())) as usize
    }
}

/// Of either sign, and from 2⁻¹⁰ to 2¹⁰ in size.
fn moderate(rng: &mut Rng) -> f64 {
    (20.0 * rng.f64() - 10.0).exp2() * if rng.bool() { 1.0 } else { -1.0 }
}

/// Any finite double.
fn any(rng: &mut Rng) -> f64 {
    f64::from_bits(rng.u64(..f64::INFINITY.to_bits()) | rng.u64(..2) << 63)
}

/// What the formulas have come to at one kind of point.
#[derive(Default)]
struct Tally {
    times: Summary,
    formulas: usize,
    /// The points where Arb proves a double, and those of them where we and Rival give none.
    decided: usize,
    unanswered: [usize; 2],
}

/// The least time of a few runs, for each point.
fn time(points: &[&Vec<f64>], mut run: impl FnMut(&[f64]) -> Option<f64>) -> f64 {
    let (start, mut least) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_millis(10) {
        let round = Instant::now();
        for point in points {
            black_box(run(point));
        }
        least = least.min(round.elapsed());
    }
    least.as_secs_f64() / points.len() as f64
}

impl Tally {
    fn add(&mut self, choice: &Choice, line: &str, draw: fn(&mut Rng) -> f64) {
        let (names, text) = line.split_once('\t').expect("a tab");
        let (names, postfix) = (names.split_whitespace().collect::<Vec<_>>(), Postfix::new(text));
        let f = Evaluator::new().compile(text, &names).expect(text);
        let ours = |point: &[f64]| f.eval_f64(point).ok();
        let variables = names.iter().map(|&name| name.into()).collect();
        let mut machine =
            MachineBuilder::new(Doubles).enable_profiling(false).build(vec![postfix.for_rival()], variables);
        let mut theirs = |point: &[f64]| {
            let exact = |&x: &f64| Ival::from_lo_hi(Float::with_val(53, x), Float::with_val(53, x));
            let results =
                machine.apply(&point.iter().map(exact).collect::<Vec<_>>(), None, ITERATIONS).ok()?;
            Some(results[0].lo().to_f64())
        };

        let rng = &mut Rng::with_seed(text.len() as u64);
        let points: Vec<Vec<f64>> = (0..POINTS).map(|_| names.iter().map(|_| draw(rng)).collect()).collect();
        let mut shared = Vec::new();
        for point in &points {
            let Some(truth) = postfix.by_arb(point) else { continue };
            let answers = [ours(point), theirs(point)];
            assert!(answers[0].is_none_or(|x| x == truth), "{text} at {point:?}");
            if answers[0].is_none() && choice.wants("each") {
                println!("{text} at {point:?} is {truth:e}: {:?}", f.eval_f64(point));
            }
            self.decided += 1;
            self.unanswered = [0, 1].map(|who| self.unanswered[who] + usize::from(answers[who].is_none()));
            shared.extend(answers.iter().all(Option::is_some).then_some(point));
        }
        if shared.len() >= FEWEST {
            let times = vec![time(&shared, ours), time(&shared, theirs)];
            if choice.wants("each") {
                row(format_args!("`{text}`"), &times, 1);
            }
            self.times.add(times);
            self.formulas += 1;
        }
    }
}

pub fn table(choice: &Choice) {
    let columns =
        ["points", "formulas", "mpexpr", "Rival", "Arb decides", "mpexpr does not", "Rival does not"];
    if !choice.opens("rival", &columns) {
        return;
    }
    let file = std::env::var("MPEXPR_FORMULAS").map(|path| std::fs::read_to_string(&path).expect(&path));
    let lines = file.as_deref().unwrap_or(USUAL).lines().filter(|line| !line.starts_with('#'));
    for (label, draw) in [("moderate", moderate as fn(&mut Rng) -> f64), ("any doubles", any)] {
        let mut tally = Tally::default();
        lines.clone().for_each(|line| tally.add(choice, line, draw));
        let Tally { times, formulas, decided, unanswered: [ours, theirs] } = tally;
        let (time, ratio) = (show(times.means()[0]), times.ratios());
        println!("| {label} | {formulas} | {time} | {ratio} | {decided} | {ours} | {theirs} |");
    }
}
