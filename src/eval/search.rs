//! How much more to ask for after a pass that was not enough, and when to give up.

use super::Evaluation;
use crate::ball::{Bits, Field, Mag};
use crate::error::Error;
use crate::graph::NodeId;
use crate::plan::{self, Assignment, PassTarget};
use crate::runtime::Work;

/// The first step of a search. Each later one doubles the bits searched so far.
const FIRST_STEP: u64 = 64;
/// A search goes at least this many bits past the target.
const LEAST_SEARCH: u64 = 100_000;
/// Or this many, if it runs a function whose time grows faster than the square of the bits.
const SLOW_FUNCTION_SEARCH: u64 = 24_576;
/// Or this many, if it runs a solve or a series of such a function.
const SLOW_BINDER_SEARCH: u64 = 8192;
/// It ends after two steps once the sums, integrals and their kin of a pass take more than this.
const RANGE_WORK: Work = Work::millis(300);
/// It goes further while a pass is counted at under this many nanoseconds.
const PASS_WORK: u64 = 400_000_000;
/// It never goes further than this.
const MOST_SEARCH: u64 = 1 << 25;

/// The longest target for which a search may leap. Above it, a wrong guess would cost much time and memory.
const MOST_LEAP: u64 = 100_000;

/// The bits of search, or the counted nanoseconds of a pass, after which the exact layer is asked.
const PATIENCE: [u64; 2] = [16_384, 4_000_000];

/// What a part of the root lacks.
#[derive(Clone, Copy, Debug)]
pub struct Shortfall {
    /// Its radius now.
    pub radius: Mag,
    /// The radius that would most likely do, if its size is known.
    pub enough: Option<Mag>,
}

impl Shortfall {
    /// Whether the part is below the range of exponents.
    pub fn has_underflowed(&self) -> bool {
        self.enough.is_none() && !self.radius.is_zero() && self.radius.top() < -Mag::RANGE
    }
}

/// How far a search has come.
#[derive(Debug, Default)]
pub(super) struct Search {
    /// The bits gained without knowing that they were needed.
    pub(super) bits: u64,
    /// Whether the last pass went straight for a known tolerance.
    aimed: bool,
    pub(super) last_work: u64,
    /// What the sums, integrals and their kin counted in the last pass.
    pub(super) range_work: Work,
    /// Whether the last pass ran a slow function.
    pub(super) has_slow_function: bool,
    /// Whether it ran a binder with one inside.
    pub(super) has_slow_binder: bool,
}

impl Search {
    /// Forgets the bits searched for so far.
    pub(super) fn restart(&mut self) {
        (self.bits, self.aimed) = (0, false);
    }
}

impl Evaluation<'_> {
    /// Whether a pass has failed that should have been enough, or there is nothing to aim at.
    pub(super) fn is_stuck(&self, shortfalls: &[Shortfall]) -> bool {
        self.search.aimed
            || shortfalls
                .iter()
                .any(|shortfall| shortfall.enough.is_none_or(|enough| enough >= shortfall.radius))
    }

    /// Whether the search has cost about as much as a proof would. A little cancellation is common, and needs none.
    pub(super) fn has_waited(&self) -> bool {
        let work = self.search.last_work.saturating_add(self.search.range_work.0);
        self.search.bits >= PATIENCE[0] || work >= PATIENCE[1] || self.is_exhausted()
    }

    /// Whether the search has reached its limit.
    pub fn is_exhausted(&self) -> bool {
        self.search.bits >= self.search_limit()
    }

    /// The bits searched for so far.
    pub fn searched(&self) -> Bits {
        Bits(self.search.bits)
    }

    /// Plans and runs another pass. Returns false if the search has reached its limit.
    pub(super) fn next_pass(&mut self, shortfalls: &[Shortfall]) -> Result<bool, Error> {
        let stuck = self.is_stuck(shortfalls);
        let step = if stuck { self.next_step() } else { FIRST_STEP };
        if step == 0 {
            return Ok(false);
        }
        self.search.aimed = !stuck;
        self.search.bits += if stuck { step } else { 0 };
        let mut pass_target = PassTarget { tolerance: Mag::INFINITY, gain: 0, step: step as i64 };
        // While one part is searched for, aiming at the other would only be done twice.
        let aims = shortfalls.iter().all(|shortfall| shortfall.enough.is_some());
        for shortfall in shortfalls.iter().filter(|shortfall| shortfall.radius.is_finite()) {
            let stepped = shortfall.radius.scaled(if stuck { -pass_target.step } else { 0 });
            let tolerance = shortfall.enough.filter(|_| aims).map_or(stepped, |enough| enough.min(stepped));
            pass_target.tolerance = pass_target.tolerance.min(tolerance);
            pass_target.gain = pass_target.gain.max(shortfall.radius.top() - tolerance.top());
        }
        let assignments = match self.settings.planned {
            true => plan::plan(self.program, &self.states, pass_target),
            false => vec![
                Some(Assignment { bits: self.states[0].bits + self.states[0].bits.0, asker: None });
                self.states.len()
            ],
        };
        // The bits of a search are within their own limit.
        let allowed = self.target + self.search.bits;
        self.settings.limits.admit(self.program, &assignments, allowed, self.settings.context)?;
        self.pass(&assignments)?;
        Ok(true)
    }

    /// The most bits to search for.
    fn search_limit(&self) -> u64 {
        let Search { last_work, range_work, has_slow_function, has_slow_binder, .. } = self.search;
        match self.settings.limits.max_bits {
            Some(_) => self.settings.limits.max_extra().0,
            None if range_work > RANGE_WORK => 2 * FIRST_STEP,
            None if range_work > Work(0) => LEAST_SEARCH + self.target.0,
            None if has_slow_binder => SLOW_BINDER_SEARCH + self.target.0,
            None if has_slow_function => SLOW_FUNCTION_SEARCH + self.target.0,
            None if last_work < PASS_WORK / 2 => MOST_SEARCH.max(LEAST_SEARCH + self.target.0),
            None => LEAST_SEARCH + self.target.0,
        }
    }

    /// Zero once the limit is reached.
    fn next_step(&self) -> u64 {
        let Search { bits, last_work, .. } = self.search;
        // Far below the target, passes are cheap beside the last one, so fewer and longer steps cost less.
        let least = self.target.0 / if last_work > PASS_WORK / 64 { 8 } else { 32 };
        (bits * if 4 * bits < self.target.0 { 3 } else { 1 })
            .max(FIRST_STEP)
            .max(least)
            .max(self.leap().unwrap_or(0))
            .min(self.search_limit().saturating_sub(bits))
    }

    /// A first step that likely ends the search. It is for a node that has cancelled, and has a number below it so large or
    /// so small that the probe cannot see it beside the others. About that many bits then cancel, and the target comes on top.
    fn leap(&self) -> Option<u64> {
        let target = self.target.0;
        if self.search.bits > 0 || target > MOST_LEAP || self.highest_bits() >= self.target / 8 {
            return None;
        }
        let (mut is_involved, mut hidden) = (vec![false; self.states.len()], 0);
        for (id, node) in self.program.nodes.iter().enumerate().rev() {
            if is_involved[id] || self.has_cancelled(id) {
                node.arguments.iter().for_each(|&argument| is_involved[argument] = true);
                hidden = hidden.max(self.size(id).map_or(0, |size| size.top().unsigned_abs()));
            }
        }
        (target / 4..=2 * target).contains(&hidden).then_some(hidden + target + FIRST_STEP)
    }

    /// Whether a node may be zero, and is far smaller than its arguments: a difference, or a function near its zero. A
    /// function of a huge argument is neither.
    fn has_cancelled(&self, id: NodeId) -> bool {
        let scale = match self.program.nodes[id].arguments[..] {
            [x] => self.size(x).map(|x| x.min(Mag::ONE)),
            [a, b] => self.size(a).zip(self.size(b)).map(|(a, b)| a.min(b)),
            _ => None,
        };
        let value = &self.states[id].value;
        value.may_be_zero() && scale.is_some_and(|scale| value.upper().scaled(24) < scale)
    }

    /// About the size of a node, if that is known.
    fn size(&self, id: NodeId) -> Option<Mag> {
        Some(&self.states[id].value).filter(|z| z.is_finite() && !z.may_be_zero()).map(Field::upper)
    }
}
