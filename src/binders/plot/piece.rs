//! A piece of the range, what is proved on it, and whether that is close enough to draw.

use std::ops::Range;

use super::band::Band;
use crate::ball::{Bits, Field, Float, Mag, Real};
use crate::plot::{Axis, Stroke};

/// A band may be too high by this share of the vertical axis, which is about a pixel.
pub(super) const TOLERANCE: f64 = 1.0 / 512.0;
/// What lies further than this share beyond an end of that axis is not seen.
const MARGIN: f64 = 0.125;
/// After so many halvings of a column, a branch that no sample confirms is taken to come true at a single point.
const BRANCH_DEPTH: u32 = 32;
/// The same for a real value among complex ones.
const REALITY_DEPTH: u32 = 12;

/// An end of a piece.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    /// It is exact.
    pub(super) x: Real,
    /// About the value there, if one was found and it may be real.
    pub(super) y: Option<Float>,
    /// The bits that cancelled on the way to it.
    pub(super) lost: Bits,
}

/// What holds every real value of the function on a piece.
#[derive(Clone, Debug)]
pub(super) struct Cover {
    pub(super) bands: Vec<Band>,
    pub(super) source: Source,
    /// Whether the function is not proved to be real.
    pub(super) may_be_complex: bool,
}

/// How a cover was found, and so what is known of its excess.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Source {
    /// Nothing was found, and the bands say nothing.
    Unknown,
    /// Ball arithmetic, on a function that is continuous.
    Smooth,
    /// The same where it may jump.
    Broken,
    /// The same where it may be singular, though it is bounded.
    Singular,
    /// A Taylor polynomial. The values come within about this distance of each end of the band.
    Polynomial(Mag),
    /// The expansions about a singular point.
    Germs,
}

/// A closed interval of the variable. It is some whole columns, or a part of one.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) ends: [Sample; 2],
    pub(super) columns: Range<usize>,
    /// How often a column was halved to give it.
    pub(super) depth: u32,
    pub(super) cover: Cover,
    /// The place of the stretch of its column that it is part of, if the function is continuous on that.
    pub(super) stretch: Option<usize>,
}

impl Cover {
    pub(super) const UNKNOWN: Self =
        Self { bands: Vec::new(), source: Source::Unknown, may_be_complex: false };
    /// The function has no real value.
    pub(super) const EMPTY: Self = Self { bands: Vec::new(), source: Source::Broken, may_be_complex: false };

    /// The heights of its bands together.
    pub(super) fn height(&self) -> Mag {
        if self.source == Source::Unknown { Mag::INFINITY } else { self.bands.iter().map(Band::height).sum() }
    }
}

/// Whether nothing of a stroke is seen.
pub(super) fn is_out_of_sight(stroke: Stroke) -> bool {
    stroke.low > 1.0 + MARGIN || stroke.high < -MARGIN
}

/// Whether the part of `stroke` that is seen reaches no further past `reached` than the tolerance and a `share` of that.
fn is_confirmed(stroke: Stroke, reached: Stroke, share: f64) -> bool {
    let seen = |Stroke { low, high }| [low, high].map(|end: f64| end.clamp(-MARGIN, 1.0 + MARGIN));
    let ([low, high], [reached_low, reached_high]) = (seen(stroke), seen(reached));
    let slack = TOLERANCE + share * (reached_high - reached_low);
    low >= reached_low - slack && high <= reached_high + slack
}

impl Piece {
    pub(super) fn interval(&self) -> Real {
        Real::between(&self.ends[0].x, &self.ends[1].x)
    }

    /// A short exact number in its middle quarter, which varies with `count`. Evenly spaced samples could all meet a wave at
    /// the same phase.
    pub(super) fn near_middle(&self, count: u64) -> Real {
        /// 2⁶⁴ over the golden ratio, whose multiples spread evenly.
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let interval = self.interval();
        let share = Real::from(count.wrapping_mul(GOLDEN) as i64).scaled(-65);
        let offset = share.mul(&interval.radius().into(), Bits::ROUGH).midpoint();
        interval.midpoint().add(&offset, Bits::EXACT).nearest_multiple(interval.radius().top() - 24)
    }

    /// The precision that tells its points apart, and makes up for what cancels at its ends.
    pub(super) fn bits(&self) -> Bits {
        let interval = self.interval();
        let resolving = (interval.upper().top() - interval.radius().top()).max(0);
        Bits(80).adjusted(resolving) + self.lost().0
    }

    /// The most bits that cancelled at an end.
    pub(super) fn lost(&self) -> Bits {
        self.ends[0].lost.max(self.ends[1].lost)
    }

    /// The values at its ends.
    pub(super) fn end_values(&self) -> impl Iterator<Item = &Float> {
        self.ends.iter().filter_map(|end| end.y.as_ref())
    }

    /// Whether its bands are close enough to its values for a picture on `axis`. The function takes every value in `reached`
    /// on the same stretch, and a band may overshoot that by a `share` of its height.
    pub(super) fn is_sharp(&self, axis: &Axis, reached: Option<&Band>, share: f64) -> bool {
        let Cover { bands, source, may_be_complex } = &self.cover;
        let tolerance = axis.length.lower().mul_down(Mag::of_units(TOLERANCE, 0));
        let is_sampled = |stroke: Stroke| {
            self.end_values().any(|value| is_confirmed(stroke, Band::point(value).stroke(axis), 0.0))
        };
        let is_close = |band: &Band| {
            let stroke = band.stroke(axis);
            match source {
                _ if is_out_of_sight(stroke) && self.columns.len() == 1 && self.end_values().count() > 0 => {
                    true
                }
                Source::Polynomial(excess) if *excess <= tolerance => true,
                _ if reached.is_some_and(|reached| is_confirmed(stroke, reached.stroke(axis), share)) => true,
                _ if band.height() > tolerance => false,
                _ => bands.len() == 1 || self.depth >= BRANCH_DEPTH || is_sampled(stroke),
            }
        };
        match source {
            Source::Unknown => false,
            Source::Germs => true,
            _ if bands.len() > 1 && self.columns.len() > 1 => false,
            _ if *may_be_complex && self.end_values().count() < 2 && self.depth < REALITY_DEPTH => {
                bands.is_empty()
            }
            _ => bands.iter().all(is_close),
        }
    }
}
