//! Whether a series alternates.

/// The signs of the terms of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signs {
    /// Each term has the sign of the one before.
    Same,
    /// Each term has the other sign.
    Alternating,
}

impl Signs {
    /// Whether the ratio of two neighbouring terms is negative.
    #[inline(always)]
    pub(crate) fn alternate(self) -> bool {
        self == Self::Alternating
    }

    /// Those of the powers of a number with this sign.
    #[inline]
    pub(crate) fn of_powers(negative: bool) -> Self {
        if negative { Self::Alternating } else { Self::Same }
    }
}
