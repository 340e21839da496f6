//! Rounding to a number of bits, with or without the range of a machine's floats.

use super::{Bits, Direction, Field, Float, FloatRef, Mag, Real, RealRef, Rounding};
use crate::kernel::{Limb, Natural, limbs};

/// A result of this many limbs is worked out on the stack.
const ON_STACK: usize = 10;

/// A set of binary numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BinaryFormat {
    /// The significant bits, at least 1.
    pub bits: Bits,
    /// The exponent of the smallest positive number. Those near it have fewer bits.
    pub lowest: i64,
    /// Every number is below 2 to this power. Rounding ignores it, so that a caller sees an overflow and its sign.
    pub highest: i64,
}

/// What a ball rounds to.
#[derive(Debug)]
pub enum BinaryRounded {
    /// All of it gives this number.
    Sure(Float),
    /// It is narrow, but holds a point where the rounding changes.
    Across {
        /// That point.
        point: Float,
        /// The result for a value below it.
        below: Float,
        /// The result for a value above it.
        above: Float,
    },
    /// It is too wide to tell.
    Wide,
}

impl BinaryFormat {
    /// IEEE's binary16.
    pub const FLOAT16: Self = Self { bits: Bits(11), lowest: -24, highest: 16 };
    /// `f32`.
    pub const FLOAT32: Self = Self { bits: Bits(24), lowest: -149, highest: 128 };
    /// `f64`.
    pub const FLOAT64: Self = Self { bits: Bits(53), lowest: -1074, highest: 1024 };

    /// The numbers of this many bits, with a range that no ball reaches.
    pub fn unbounded(bits: Bits) -> Self {
        Self { bits, lowest: -(1 << 62), highest: 1 << 62 }
    }

    /// Whether it has a largest number.
    pub fn is_bounded(self) -> bool {
        self.highest < Mag::RANGE
    }

    /// The exponent of the last bit of its numbers from 2^(top − 1) to 2^top.
    #[inline]
    pub fn last_place(self, top: i64) -> i64 {
        (top - self.bits.signed()).max(self.lowest)
    }

    /// x, rounded.
    pub fn round(self, x: &Float, rounding: Rounding) -> Float {
        self.round_exact(x.borrowed(), rounding)
    }

    #[inline]
    fn round_exact(self, x: FloatRef, rounding: Rounding) -> Float {
        let last = self.last_place(x.top());
        if x.limbs.is_empty() || x.bottom() >= last {
            return x.to_float();
        }
        let mut lowest_bits = [0];
        x.fixed_into(&mut lowest_bits, 1 - last);
        let (has_half, is_odd) = (lowest_bits[0] & 1 == 1, lowest_bits[0] & 2 == 2);
        let is_tie = x.bottom() == last - 1;
        let goes_outward = match rounding.direction(x.is_negative()) {
            Direction::Nearest => has_half && (is_odd || !is_tie),
            direction => direction == Direction::Outward,
        };
        self.cut(x, last, goes_outward)
    }

    /// x without its bits below 2^`last`, and then one such unit further from zero if it `goes_outward`.
    #[inline(always)]
    fn cut(self, x: FloatRef, last: i64, goes_outward: bool) -> Float {
        let write = |out: &mut [Limb]| {
            x.fixed_into(out, -last);
            limbs::add_carry(out, goes_outward);
        };
        let len = self.bits.0 as usize / 64 + 1;
        if len > ON_STACK {
            return Float::new(x.is_negative(), Natural::build(len, write), last);
        }
        let out = &mut [0; ON_STACK][..len];
        write(out);
        Float::from_limbs(x.is_negative(), out, last)
    }

    /// The number that all of `x` rounds to, if the 64 bits after the last place show it.
    ///
    /// In units of the lowest of those bits, every point is within `reach` of them. That is under a quarter of the last
    /// place, so the finer steps below a power of two change nothing.
    #[inline(always)]
    pub fn round_quickly(self, x: RealRef, rounding: Rounding) -> Option<Float> {
        if x.radius.is_zero() {
            return Some(self.round_exact(x.mid, rounding));
        }
        let last = self.last_place(x.mid.top());
        let radius = x.radius.in_units(last - 64);
        let reach = (radius < (1u64 << 61) as f64).then(|| radius as i64 as Limb + 2)?;
        let mut tail = [0];
        x.mid.fixed_into(&mut tail, 64 - last);
        let goes_outward = rounding.direction(x.mid.is_negative()).goes_outward(tail[0], reach)?;
        Some(self.cut(x.mid, last, goes_outward))
    }

    /// What `x` rounds to. Rounding never changes the order of two numbers, so its ends tell.
    pub fn round_ball(self, x: &Real, rounding: Rounding) -> BinaryRounded {
        if let Some(rounded) = self.round_quickly(x.borrowed(), rounding) {
            return BinaryRounded::Sure(rounded);
        } else if x.lower().top() > self.highest {
            // Every point overflows, so any of them will do.
            return BinaryRounded::Sure(x.mid().clone());
        } else if x.radius() >= self.spacing(x).scaled(-3) {
            return BinaryRounded::Wide;
        }
        let [below, above] = x.ends(self.bits).map(|end| self.round(end.mid(), rounding));
        if below == above {
            return BinaryRounded::Sure(below);
        }
        let point = match rounding {
            Rounding::Nearest => {
                Real::from(below.clone()).add(&above.clone().into(), Bits::EXACT).scaled(-1).mid
            }
            _ => self.round(x.mid(), Rounding::Nearest),
        };
        BinaryRounded::Across { point, below, above }
    }

    /// No more than the distance between its numbers near `x`. It is zero if they have no least distance there.
    pub fn spacing(self, x: &Real) -> Mag {
        let last = self.last_place(x.lower().top());
        if last < -Mag::LIMIT { Mag::ZERO } else { Mag::pow2(last) }
    }
}
