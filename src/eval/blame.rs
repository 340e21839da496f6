//! Finds the node that keeps the root from rounding, and words the error.

use super::{Evaluation, Shortfall};
use crate::ball::{Field, Mag, Real};
use crate::error::{Error, ErrorKind};
use crate::graph::NodeId;
use crate::plan;

/// What keeps the root from rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Its ball is too wide to tell.
    TooWide,
    /// It is narrow, and lies where the rounding changes.
    OnBoundary,
}

impl Evaluation<'_> {
    /// An error if the root is held up by a value below the range of exponents, which no precision mends.
    pub(super) fn check_underflow(&self, shortfalls: &[Shortfall]) -> Result<(), Error> {
        let lost_at = |id: NodeId| {
            self.states[id].value.upper().top() < -Mag::RANGE && !self.states[id].value.is_zero()
        };
        let blamed = if shortfalls.iter().any(Shortfall::has_underflowed) {
            Some((0..self.states.len()).find(|&id| lost_at(id)).unwrap_or(self.program.root()))
        } else {
            let origin = self.origin().filter(|&id| !self.states[id].left_range);
            origin.and_then(|id| self.program.nodes[id].arguments.iter().copied().find(|&x| lost_at(x)))
        };
        blamed.map_or(Ok(()), |id| {
            let message = "this is too small: its binary exponent is below -2^60";
            Err(Error::new(ErrorKind::Limit, message).at(self.program.nodes[id].span.clone()))
        })
    }

    /// The first node with no bound.
    fn origin(&self) -> Option<NodeId> {
        let is_unbounded = |id: NodeId| self.states[id].reached && !self.states[id].error.is_finite();
        let is_lost = |&id: &NodeId| is_unbounded(id) && self.states[id].extended.is_none();
        (0..self.states.len()).find(is_lost)
    }

    /// The error for a search that has reached its limit.
    pub fn undecided(&self, obstacle: Obstacle) -> Error {
        let (nodes, root) = (&self.program.nodes, self.program.root());
        let is_wide = |id: NodeId| {
            let state = &self.states[id];
            let part_is_wide = |part: &Real| part.accuracy() < self.searched().signed() / 2;
            !state.released
                && state.extended.is_none()
                && !state.settled
                && (part_is_wide(&state.value.re) || part_is_wide(&state.value.im))
        };
        let mut fault = self.origin().unwrap_or(root);
        while let Some(&argument) = plan::live_arguments(&nodes[fault], &self.states)
            .iter()
            .find(|&&argument| obstacle == Obstacle::TooWide && is_wide(argument))
        {
            fault = argument;
        }
        let (text, value) = (self.program.describe(fault, 60), &self.states[fault].value);
        let tiny = |part: &Real| part.may_be_zero() && !part.is_zero() && part.radius() < Mag::pow2(-8);
        let (doubt, way_out) = match () {
            () if obstacle == Obstacle::OnBoundary => (
                format!("which way `{text}` rounds"),
                "it may lie just where the rounding changes: another --round or another number of digits may do, and ",
            ),
            () if !value.is_finite() => (format!("whether `{text}` has a value"), ""),
            () if tiny(&value.re) || tiny(&value.im) => {
                let part = if value.may_be_zero() {
                    ""
                } else if tiny(&value.re) {
                    "the real part of "
                } else {
                    "the imaginary part of "
                };
                let way_out = if self.root().error() < Mag::pow2(-8) {
                    "-p N prints N places, even of a zero, and "
                } else {
                    ""
                };
                (format!("whether {part}`{text}` is zero"), way_out)
            }
            () => (format!("`{text}`, whose value may change abruptly just here,"), ""),
        };
        Error::new(
            ErrorKind::Undecided,
            format!("cannot decide {doubt} with {} extra bits", self.search.bits),
        )
        .at(nodes[fault].span.clone())
        .with_help(format!("{way_out}--max-bits N searches further"))
    }
}
