//! Doubles that start on a cache line.

use super::pages::prefer_huge_pages;

/// Doubles that start on a cache line.
#[derive(Default)]
pub(super) struct Aligned {
    values: Vec<f64>,
    start: usize,
    len: usize,
}

impl Aligned {
    pub(super) fn zeroed(len: usize) -> Self {
        let mut values = vec![0.0; len + 7];
        prefer_huge_pages(&mut values);
        Self { start: values.as_ptr().addr().wrapping_neg() % 64 / 8, values, len }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn as_slice(&self) -> &[f64] {
        &self.values[self.start..][..self.len]
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [f64] {
        &mut self.values[self.start..][..self.len]
    }
}
