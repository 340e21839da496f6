//! What a search finds.

use super::bracket::Bracket;
use super::certify::Isolated;
use crate::ball::{Bits, Complex};
use crate::exact::Number;

/// A zero that is proved to exist.
#[derive(Clone, Debug)]
pub enum ProvedZero {
    /// It is this number.
    Exact(Number),
    /// It is simple.
    Simple(Box<Isolated>),
    /// f is continuous between these points, and has opposite signs at them.
    Crossing(Bracket),
}

impl ProvedZero {
    /// A ball that holds the zero.
    pub(super) fn ball(&self, p: Bits) -> Complex {
        match self {
            Self::Exact(number) => number.ball(p),
            Self::Simple(isolated) => isolated.zero.clone(),
            Self::Crossing(bracket) => bracket.ball().into(),
        }
    }
}
