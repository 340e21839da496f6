//! Intervals of values, whose ends may be infinite.

use crate::ball::{Bits, Field, Float, Mag, Real};
use crate::binders::range::Extent;
use crate::plot::{Axis, Stroke};

/// An end of a band.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Bottom,
    At(Float),
    Top,
}

/// The numbers from `low` to `high`.
#[derive(Clone, Debug)]
pub(super) struct Band {
    pub(super) low: Level,
    pub(super) high: Level,
}

impl Level {
    /// The number, unless it is infinite.
    pub(super) fn finite(&self) -> Option<&Float> {
        if let Self::At(value) = self { Some(value) } else { None }
    }

    /// About this level plus `step`.
    pub(super) fn moved(&self, step: &Real) -> Self {
        let moved = |value: &Float| Real::from(value.clone()).add(step, value.size() + 64).mid().clone();
        self.finite().map_or(self.clone(), |value| Self::At(moved(value)))
    }

    fn place(&self, axis: &Axis) -> f64 {
        match self {
            Self::Bottom => f64::NEG_INFINITY,
            Self::At(value) => axis.place(value),
            Self::Top => f64::INFINITY,
        }
    }
}

impl Band {
    /// One number.
    pub(super) fn point(value: &Float) -> Self {
        Self { low: Level::At(value.clone()), high: Level::At(value.clone()) }
    }

    /// One that holds a ball, unless that is unknown.
    pub(super) fn of_ball(x: &Real) -> Option<Self> {
        let ends = x.is_finite().then(|| x.ends(Bits(64))).filter(|ends| ends.iter().all(Real::is_exact))?;
        let [low, high] = ends.map(|end| Level::At(end.mid().clone()));
        Some(Self { low, high })
    }

    /// Bands that hold the real numbers of an extent. Its least size may cut the middle out of its ball, or at a pole out of
    /// the whole line.
    pub(super) fn of_extent(extent: &Extent) -> Option<Vec<Self>> {
        let line = (!extent.least.is_zero()).then_some(Self { low: Level::Bottom, high: Level::Top });
        let whole = if extent.ball.is_finite() { Self::of_ball(&extent.ball.re) } else { line }?;
        if extent.least.is_zero() || !extent.ball.re.may_be_zero() {
            return Some(vec![whole]);
        }
        let least = Float::from(extent.least);
        let below = Self { low: whole.low, high: Level::At(-least.clone()) };
        let above = Self { low: Level::At(least), high: whole.high };
        Some([below, above].into_iter().filter(|band| band.low <= band.high).collect())
    }

    /// Grows to hold `other`.
    pub(super) fn include(&mut self, other: &Self) {
        if other.low < self.low {
            self.low = other.low.clone();
        }
        if other.high > self.high {
            self.high = other.high.clone();
        }
    }

    /// At least the distance between its ends.
    pub(super) fn height(&self) -> Mag {
        let distance = |(low, high): (&Float, &Float)| {
            Real::from(high.clone()).sub(&low.clone().into(), Bits::ROUGH).upper()
        };
        self.low.finite().zip(self.high.finite()).map_or(Mag::INFINITY, distance)
    }

    /// Where it lies on an axis, up to the rounding of doubles.
    pub(super) fn stroke(&self, axis: &Axis) -> Stroke {
        Stroke { low: self.low.place(axis), high: self.high.place(axis) }
    }
}
