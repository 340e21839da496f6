//! The sign of a number, as its holder stores it.

/// It fills a word. Next to a `bool` lies padding, which is copied in overlapping pieces, and reading those back stalls
/// the processor at every move of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub(super) enum SignWord {
    Plus,
    Minus,
}

impl SignWord {
    #[inline(always)]
    pub(super) fn minus_if(negative: bool) -> Self {
        if negative { Self::Minus } else { Self::Plus }
    }

    #[inline(always)]
    pub(super) fn is_minus(self) -> bool {
        self == Self::Minus
    }

    /// The sign of a product.
    #[inline(always)]
    pub(super) fn times(self, other: Self) -> Self {
        Self::minus_if(self != other)
    }

    #[inline(always)]
    pub(super) fn opposite(self) -> Self {
        self.times(Self::Minus)
    }
}
