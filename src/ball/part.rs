//! The two parts of a complex number, by name.

use std::ops::{Index, IndexMut};

/// One part of a complex number. It indexes a pair that has the real part first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The real part.
    Real,
    /// The imaginary part.
    Imaginary,
}

impl Part {
    /// Both, in the order of a pair.
    pub const BOTH: [Self; 2] = [Self::Real, Self::Imaginary];

    /// The one that this is not.
    pub fn other(self) -> Self {
        if self == Self::Real { Self::Imaginary } else { Self::Real }
    }
}

impl<T> Index<Part> for [T; 2] {
    type Output = T;

    #[inline]
    fn index(&self, part: Part) -> &T {
        &self[part as usize]
    }
}

impl<T> IndexMut<Part> for [T; 2] {
    #[inline]
    fn index_mut(&mut self, part: Part) -> &mut T {
        &mut self[part as usize]
    }
}
