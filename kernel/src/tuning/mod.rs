//! The sizes at which one way of computing gives way to another. None of them changes an answer.
//!
//! All that are measured for each kernel are here. Some plain ones stand in the one file that reads them.

mod thresholds;

use std::sync::atomic::{AtomicU32, Ordering};

pub use thresholds::*;

/// A number that is measured for each kernel.
#[derive(Debug)]
pub struct Tuned([AtomicU32; Self::COLUMNS]);

impl Tuned {
    /// The kernels: portable, AVX2, AVX-512, AVX-512 with IFMA, NEON and WebAssembly.
    pub const COLUMNS: usize = 6;

    const fn new(values: [u32; Self::COLUMNS]) -> Self {
        let (mut row, mut column) = ([const { AtomicU32::new(0) }; Self::COLUMNS], 0);
        while column < Self::COLUMNS {
            row[column] = AtomicU32::new(values[column]);
            column += 1;
        }
        Self(row)
    }

    /// Its value for a kernel.
    #[inline]
    pub fn at(&self, column: usize) -> u32 {
        self.0[column].load(Ordering::Relaxed)
    }

    /// Changes it, for the tuning program alone.
    pub fn set(&self, column: usize, value: u32) {
        self.0[column].store(value, Ordering::Relaxed);
    }
}
