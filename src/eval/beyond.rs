//! Nodes whose value or whose arguments are past the range of exponents. Such a value is an error only where the result
//! needs it.

use smallvec::SmallVec;

use super::Evaluation;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::error::Error;
use crate::exact::Number;
use crate::functions::Extended;
use crate::graph::{NodeId, Op};
use crate::runtime::{Outcome, Stop};

/// Whether a part is surely above the range.
pub(super) fn is_too_large(z: &Complex) -> bool {
    let is_above = |part: &Real| part.mid().top() >= Mag::RANGE && part.lower().top() > Mag::RANGE;
    is_above(&z.re) || is_above(&z.im)
}

/// Whether it is below the range, and not known to be zero.
fn is_too_small(z: &Complex) -> bool {
    z.re.mid().top() < -Mag::RANGE && z.upper().top() < -Mag::RANGE && !z.is_zero()
}

impl Evaluation<'_> {
    /// Puts a row's result in its place. If the range of exponents stood in its way, the row runs again without one.
    #[inline]
    pub(super) fn place(&mut self, id: NodeId, result: Outcome<Complex>, p: Bits) -> Outcome<()> {
        let is_hindered = match &result {
            Ok(z) if is_too_large(z) || is_too_small(z) => true,
            Ok(z) => self.has_extended_argument(id) && z.may_be_zero() && !z.is_zero(),
            Err(stop) => *stop == Stop::Overflow,
        };
        if is_hindered {
            return self.place_extended(id, result, p);
        }
        let state = &mut self.states[id];
        (state.value, state.left_range, state.extended) = (result?, false, None);
        Ok(())
    }

    #[inline]
    fn has_extended_argument(&self, id: NodeId) -> bool {
        self.program.nodes[id].arguments.iter().any(|&argument| self.states[argument].extended.is_some())
    }

    #[cold]
    fn place_extended(&mut self, id: NodeId, ordinary: Outcome<Complex>, p: Bits) -> Outcome<()> {
        let (node, context) = (&self.program.nodes[id], self.settings.context);
        let (value, left_range, extended) = match self.extended_value(id, p) {
            Ok(x) if x.is_known() => match x.ball(p, context)? {
                ball if !ball.is_finite() || is_too_large(&ball) => (Complex::UNKNOWN, true, Some(x)),
                ball if is_too_small(&ball) => (ball, true, Some(x)),
                ball => (ball, true, None),
            },
            Ok(_) => (ordinary.ok().filter(|z| !is_too_large(z)).unwrap_or(Complex::UNKNOWN), true, None),
            Err(Stop::Overflow) if !node.arguments.iter().any(|&argument| self.is_huge(argument)) => {
                (ordinary?, false, None)
            }
            Err(stop) => return Err(stop),
        };
        let state = &mut self.states[id];
        (state.value, state.left_range, state.extended) = (value, left_range, extended.map(Box::new));
        Ok(())
    }

    /// A row's value with no range to keep to, or [`Stop::Overflow`] if it has no way to one.
    fn extended_value(&self, id: NodeId, p: Bits) -> Outcome<Extended> {
        let (node, context) = (&self.program.nodes[id], self.settings.context);
        let Op::Builtin(row) = node.op else { return Err(Stop::Overflow) };
        let mut arguments = SmallVec::<[Extended; 2]>::new();
        for state in node.arguments.iter().map(|&argument| &self.states[argument]) {
            let x = state.extended.as_deref().cloned().unwrap_or_else(|| state.value.clone().into());
            arguments.push(x.balanced(p, context)?);
        }
        if !arguments.iter().all(Extended::is_known) {
            return Ok(Extended::UNKNOWN);
        }
        let fractions: SmallVec<[_; 2]> =
            node.arguments.iter().map(|&argument| self.exact(argument).and_then(Number::to_words)).collect();
        row.beyond_range(&arguments, &fractions, p, context)
    }

    /// Whether a node's value is surely above the range.
    pub(super) fn is_huge(&self, id: NodeId) -> bool {
        self.states[id].extended.as_ref().is_some_and(|x| x.is_huge())
    }

    /// The value of the root, if that is past the range.
    pub fn extended_root(&self) -> Option<&Extended> {
        self.states[self.program.root()].extended.as_deref()
    }

    /// An error if the root is above the range. It points at the node where that began.
    pub(super) fn check_overflow(&self) -> Result<(), Error> {
        let Some(mut id) = Some(self.program.root()).filter(|&root| self.is_huge(root)) else {
            return Ok(());
        };
        while let Some(&argument) = self.program.nodes[id].arguments.iter().find(|&&it| self.is_huge(it)) {
            id = argument;
        }
        Err(Error::from(Stop::Overflow).at(self.program.nodes[id].span.clone()))
    }
}
