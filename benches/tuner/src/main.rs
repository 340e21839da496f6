//! Moves each threshold, one at a time, to where the work that it steers is fastest. `benches/tune` starts it.

mod trials;

use std::process::Command;
use std::time::{Duration, Instant};

use mpexpr::internals::Kernel;
use trials::{Job, Trial};

/// The values tried, as multiples of the present one.
const STEPS: [f64; 7] = [1.0, 0.5, 0.7, 0.85, 1.2, 1.4, 2.0];
/// A threshold moves only if that saves this share of the time, so that noise leaves it alone.
const GAIN: f64 = 0.015;
/// The sizes at which a trial runs.
const SIZES: u32 = 7;
/// Thresholds bear on each other, so all are gone through this many times.
const SWEEPS: u32 = 2;
const ROUNDS: u32 = 7;
/// A size that has taken this long gets no further round.
const PATIENCE: Duration = Duration::from_secs(1);
const BATCH: Duration = Duration::from_micros(300);

fn main() -> std::io::Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    if let [first, rest @ ..] = &words[..]
        && first == "--repeat"
    {
        repeat(rest);
        return Ok(());
    }
    let (file, words) = words.split_first().expect("the file of thresholds");
    let (columns, names): (Vec<&String>, Vec<&String>) = words.iter().partition(|word| word.len() == 1);
    for kernel in Kernel::available() {
        let column = kernel.column().to_string();
        if columns == [&column] {
            assert!(kernel.make_current());
            let is_wanted = |trial: &&Trial| names.is_empty() || names.iter().any(|name| *name == trial.name);
            for trial in (0..SWEEPS).flat_map(|_| trials::ALL).filter(is_wanted) {
                record(file, trial.name, kernel.column(), tune(trial, kernel))?;
            }
        } else if columns.is_empty() || columns.contains(&&column) {
            // A process has one kernel for its whole life.
            assert!(
                Command::new(std::env::current_exe()?).args([file, &column]).args(&names).status()?.success()
            );
        }
    }
    Ok(())
}

/// Runs the work of one trial, for `benches/instructions` to count. The words are the number of calls, the trial's name, the
/// bits, and perhaps a value for its threshold.
fn repeat(words: &[String]) {
    let number = |place: usize| words.get(place).map(|word| word.parse::<f64>().expect("a number"));
    let trial = trials::ALL.iter().find(|trial| trial.name == words[1]).expect("the name of a trial");
    if let Some(value) = number(3) {
        trial.threshold.set(Kernel::current().column(), value as u32);
    }
    let mut job = (trial.job)(number(2).expect("the bits") as u64);
    (0..number(0).expect("the calls") as u32).for_each(|_| job());
}

/// Sets a threshold to the best of the values near it, and returns that.
fn tune(trial: &Trial, kernel: Kernel) -> u32 {
    let (column, present) = (kernel.column(), trial.threshold.at(kernel.column()));
    let values = STEPS.map(|step| two_figures(f64::from(present) * step).max(trial.least));
    let [low, high] = (trial.bits)(present.into()).map(|bits| bits as f64);
    let mut scores = [0.0; STEPS.len()];
    for bits in (0..SIZES).map(|k| low * (high / low).powf(f64::from(k) / f64::from(SIZES - 1))) {
        let prepare = |value| {
            trial.threshold.set(column, value);
            (trial.job)(bits as u64)
        };
        let (mut jobs, mut least) = (values.map(prepare), [f64::MAX; STEPS.len()]);
        let start = Instant::now();
        for turn in (0..ROUNDS).take_while(|_| start.elapsed() < PATIENCE).flat_map(|_| 0..STEPS.len()) {
            trial.threshold.set(column, values[turn]);
            least[turn] = least[turn].min(time(&mut jobs[turn]));
        }
        scores
            .iter_mut()
            .zip(least)
            .for_each(|(score, time)| *score += (time / least[0]).ln() / f64::from(SIZES));
    }
    let best =
        (0..STEPS.len()).min_by(|&a, &b| scores[a].total_cmp(&scores[b])).filter(|&k| scores[k] < -GAIN);
    let (value, saved) = (values[best.unwrap_or(0)], -100.0 * scores[best.unwrap_or(0)].exp_m1());
    println!("{}: {} from {present} to {value}, {:.0}% faster", kernel.name(), trial.name, saved.abs());
    trial.threshold.set(column, value);
    value
}

fn two_figures(value: f64) -> u32 {
    let unit = 10f64.powf(value.log10().floor() - 1.0).max(1.0);
    ((value / unit).round() * unit) as u32
}

/// The seconds of one call.
fn time(job: &mut Job) -> f64 {
    let (start, mut calls) = (Instant::now(), 0);
    while calls == 0 || start.elapsed() < BATCH {
        job();
        calls += 1;
    }
    start.elapsed().as_secs_f64() / f64::from(calls)
}

/// Rewrites one number in the file.
fn record(file: &str, name: &str, column: usize, value: u32) -> std::io::Result<()> {
    let (text, opening) =
        (std::fs::read_to_string(file)?, format!("pub static {name}: Tuned = Tuned::new(["));
    let (before, rest) = text.split_once(&opening).expect("a row for each trial");
    let (row, after) = rest.split_once(']').expect("the end of the row");
    let mut row: Vec<String> = row.split(", ").map(str::to_owned).collect();
    row[column] = value.to_string();
    std::fs::write(file, format!("{before}{opening}{}]{after}", row.join(", ")))
}
