//! What a search finds.

use super::bracket::Bracket;
use super::certify::Isolated;
use crate::ball::{Bits, Complex};
use crate::exact::{Closed, Number};
use crate::runtime::{Context, Outcome};

/// A zero that is proved to exist.
#[derive(Clone, Debug)]
pub enum ProvedZero {
    /// It is this number.
    Exact(Number),
    /// It has this closed form, and lies in this ball.
    Closed(Box<(Closed, Complex)>),
    /// It is this zero of the function's stand-in of this number, which only the function can refine.
    OfStandIn(usize, Box<ProvedZero>),
    /// It is simple.
    Simple(Box<Isolated>),
    /// f is continuous between these points, and has opposite signs at them.
    Crossing(Bracket),
}

impl ProvedZero {
    /// A ball that holds the zero.
    pub fn ball(&self, p: Bits) -> Complex {
        match self {
            Self::Exact(number) => number.ball(p),
            Self::Closed(known) => known.1.clone(),
            Self::OfStandIn(_, zero) => zero.ball(p),
            Self::Simple(isolated) => isolated.zero.clone(),
            Self::Crossing(bracket) => bracket.ball().into(),
        }
    }

    /// True only if it is `x`, given that the function vanishes there.
    pub fn is_any_zero_at(&self, x: &Closed, context: &Context) -> Outcome<bool> {
        Ok(match self {
            Self::Closed(known) => known.0 == *x,
            Self::Simple(isolated) => isolated.has(x, context)?,
            _ => false,
        })
    }
}
