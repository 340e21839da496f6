//! A linear factor of the terms of a series.

/// A factor that is positive at each k of its series.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Linear {
    pub(super) slope: u64,
    intercept: i64,
}

impl Linear {
    /// The factor k.
    pub(crate) const K: Self = Self::new(1, 0);

    /// `slope`·k + `intercept`.
    pub(crate) const fn new(slope: u64, intercept: i64) -> Self {
        Self { slope, intercept }
    }

    /// The same factor at every k.
    pub(crate) const fn constant(value: u64) -> Self {
        Self::new(0, value as i64)
    }

    #[inline]
    pub(super) fn at(self, k: u64) -> u64 {
        (self.slope * k).wrapping_add_signed(self.intercept)
    }

    /// The k below `modulus` at which this factor is a multiple of it. The slope must be prime to the modulus.
    pub(super) fn root(self, modulus: u64) -> u64 {
        let least = (-self.intercept).rem_euclid(modulus as i64) as u64;
        let mut candidates = (0..self.slope).map(|turns| least + turns * modulus);
        candidates.find(|n| n.is_multiple_of(self.slope)).expect("a slope with an inverse") / self.slope
    }
}
