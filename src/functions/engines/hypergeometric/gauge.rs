//! Quick bounds on |a + k| for a parameter a and a whole k up to the most terms of a series.

use crate::ball::{Bits, Field, Mag};
use crate::functions::engines::Operand;

/// No series has more terms than this.
pub(super) const MOST_TERMS: u64 = 1 << 25;
/// This covers the roundings of the doubles in one term's ratio. Each is below 2⁻⁵², and the only sum that may cancel,
/// of a whole number and a part of at most a half, at most doubles them.
pub(super) const SLACK: f64 = 1.0 / (1u64 << 40) as f64;
/// A parameter with more bits than this before the point is the same at every term, but for 2⁻²⁰ of itself.
const HUGE_BITS: u64 = 46;

/// A parameter as `whole` + `rest` + i·`im`, within `radius`.
#[derive(Clone, Copy)]
pub(super) struct Gauge {
    whole: f64,
    rest: f64,
    im: f64,
    radius: f64,
    /// Bounds where doubles do not serve: at k = −`whole`, or at every k for a huge parameter.
    special: Bounds,
    is_huge: bool,
}

/// A size lies between these.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) lower: Mag,
    pub(super) upper: Mag,
}

impl Gauge {
    /// For every number within `margin` of the parameter.
    pub(super) fn new(a: &Operand, margin: Mag) -> Self {
        let bounds = |z: &Operand, margin: Mag| {
            let ball = z.rough();
            Bounds { lower: ball.lower().sub_down(margin), upper: ball.upper() + margin }
        };
        let error = a.error() + margin;
        let radius = error.in_units(0);
        let (re, im) = a.estimate();
        if a.whole_bits() > HUGE_BITS || error.top() > HUGE_BITS as i64 {
            let special = bounds(a, margin + Mag::from(MOST_TERMS + 1));
            // All that is asked of the real part is a whole number below it.
            let least = a.rough().re.clone().widened(margin).ends(Bits(64))[0].mid().to_f64();
            let whole = if least > -1e12 { least.min(1e12).floor() - 1.0 } else { f64::NEG_INFINITY };
            return Self { whole, rest: 0.0, im: 0.0, radius, special, is_huge: true };
        } else if re >= 0.5 {
            let special = Bounds { lower: Mag::ZERO, upper: Mag::INFINITY };
            return Self { whole: 1.0, rest: re - 1.0, im, radius, special, is_huge: false };
        }
        let (whole, rest) = a.split(Bits(64));
        let special = bounds(&rest, margin);
        Self { whole: whole.to_f64(), rest: rest.estimate().0, im, radius, special, is_huge: false }
    }

    /// Whether it is real, at least ½, and so narrow that [`SLACK`] covers its radius too.
    pub(super) fn is_plain(&self) -> bool {
        !self.is_huge && self.whole >= 1.0 && self.im == 0.0 && self.radius < SLACK / 256.0
    }

    /// a + k, if it is plain.
    #[inline(always)]
    pub(super) fn plain(&self, k: f64) -> f64 {
        self.whole + k + self.rest
    }

    /// |a + k| at the centre, but for [`SLACK`], or else the special bounds.
    #[inline(always)]
    fn size(&self, k: f64) -> Result<f64, Bounds> {
        let whole = self.whole + k;
        if whole == 0.0 || self.is_huge {
            return Err(self.special);
        }
        let re = whole + self.rest;
        Ok(if self.im == 0.0 { re.abs() } else { (re * re + self.im * self.im).sqrt() })
    }

    /// At least |a + k|, but for [`SLACK`]. It is a double from 1/4 to 2⁴⁹, or else a bound.
    #[inline(always)]
    pub(super) fn upper(&self, k: f64) -> Result<f64, Mag> {
        self.size(k).map(|size| size + self.radius).map_err(|bounds| bounds.upper)
    }

    /// At most |a + k|, likewise. The double is at least 2⁻¹⁰.
    #[inline(always)]
    pub(super) fn lower(&self, k: f64) -> Result<f64, Mag> {
        let size = self.size(k).map_err(|bounds| bounds.lower)?;
        Some(size * (1.0 - SLACK) - self.radius).filter(|&lower| lower >= 1.0 / 1024.0).ok_or(Mag::ZERO)
    }

    /// At least |a + k|.
    pub(super) fn upper_bound(&self, k: f64) -> Mag {
        self.upper(k).map_or_else(|bound| bound, |size| Mag::of_units(size * (1.0 + SLACK), 0))
    }

    /// At least 1/|a + k|.
    pub(super) fn inverse_bound(&self, k: f64) -> Mag {
        self.lower(k).map_or_else(|bound| Mag::ONE / bound, |size| Mag::of_units((1.0 + SLACK) / size, 0))
    }

    /// At least 1/Re(a + k), if that is surely positive.
    pub(super) fn inverse_real_bound(&self, k: f64) -> Option<Mag> {
        if self.is_huge {
            return (self.whole + k >= 1.0).then(|| Mag::of_units((1.0 + SLACK) / (self.whole + k), 0));
        }
        let re = (self.whole + k + self.rest) * (1.0 - SLACK) - self.radius;
        (re >= 0.25).then(|| Mag::of_units((1.0 + SLACK) / re, 0))
    }

    /// About the most bits that a + k loses by cancelling.
    pub(super) fn cancellation(&self) -> u64 {
        if self.whole >= 0.0 || self.is_huge {
            return 0;
        } else if self.special.lower.is_zero() {
            return 32;
        }
        ((-self.whole).log2() - self.special.lower.log2()).max(0.0) as u64 + 1
    }
}
