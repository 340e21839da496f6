//! Timing contenders side by side.

use std::time::{Duration, Instant};

const ROUNDS: usize = 25;
const BATCH: Duration = Duration::from_millis(3);
/// A row has fewer rounds if it would take longer than this.
const ROW: Duration = Duration::from_secs(1);

/// The seconds that one call of each takes: the least of several rounds, in which they take turns, since other load only
/// adds time. A first call warms
/// their caches and constants, unless they start `cold` anyway.
pub fn race(contenders: &mut [&mut dyn FnMut()], cold: bool) -> Vec<f64> {
    let time = |calls: u32, contender: &mut dyn FnMut()| {
        let start = Instant::now();
        (0..calls).for_each(|_| contender());
        start.elapsed()
    };
    let mut lanes = Vec::new();
    for contender in contenders.iter_mut() {
        if !cold {
            contender();
        }
        let (mut calls, mut taken) = (1, time(1, contender));
        while taken < BATCH {
            calls *= 2;
            taken = time(calls, contender);
        }
        lanes.push((calls, vec![taken]));
    }
    let round: Duration = lanes.iter().map(|(_, samples)| samples[0]).sum();
    for _ in 1..(ROW.div_duration_f64(round) as usize).clamp(if round < 20 * ROW { 3 } else { 1 }, ROUNDS) {
        for (contender, (calls, samples)) in contenders.iter_mut().zip(&mut lanes) {
            samples.push(time(*calls, contender));
        }
    }
    let least = |samples: &[Duration]| samples.iter().min().map_or(0.0, Duration::as_secs_f64);
    lanes.iter().map(|(calls, samples)| least(samples) / f64::from(*calls)).collect()
}

/// A time, to three figures or so.
pub fn show(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{:.*} {unit}", (2.0 - (seconds / scale).log10().floor()).max(0.0) as usize, seconds / scale)
}

/// Prints a row: our time, and how many times as long each of `peers` takes, where it ran.
pub fn row(label: impl std::fmt::Display, times: &[f64], peers: usize) {
    let ratio = |k: usize| times.get(k).map_or(String::new(), |time| format!("{:.2}", time / times[0]));
    println!("| {label} | {} | {} |", show(times[0]), (1..=peers).map(ratio).collect::<Vec<_>>().join(" | "));
}

/// The times of the same contenders at several tasks, ours first.
#[derive(Default)]
pub struct Summary(Vec<Vec<f64>>);

impl Summary {
    pub fn add(&mut self, times: Vec<f64>) {
        self.0.push(times);
    }

    /// The geometric mean of each contender's times.
    pub fn means(&self) -> Vec<f64> {
        let logarithms = |place: usize| self.0.iter().map(|times| times[place].ln()).sum::<f64>();
        (0..self.0[0].len()).map(|place| (logarithms(place) / self.0.len() as f64).exp()).collect()
    }

    /// For each peer, the ratio of those means, and in brackets the least ratio at any task.
    pub fn ratios(&self) -> String {
        let means = self.means();
        let least = |peer: usize| self.0.iter().map(|times| times[peer] / times[0]).fold(f64::MAX, f64::min);
        let cell = |peer: usize| format!("{:.2} ({:.2})", means[peer] / means[0], least(peer));
        (1..means.len()).map(cell).collect::<Vec<_>>().join(" | ")
    }

    /// Prints our mean time, and those ratios.
    pub fn row(&self, label: impl std::fmt::Display) {
        println!("| {label} | {} | {} |", show(self.means()[0]), self.ratios());
    }
}
