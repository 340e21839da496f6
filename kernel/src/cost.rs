//! The estimates of time that choose a way to multiply, in picoseconds.

use std::ops::Range;

use super::Kernel;
use super::fft::{Layout, Shape, limbs_to_hold};
use crate::tuning;

/// A way to get some limbs of a product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    /// The schoolbook product of the columns asked for.
    Schoolbook,
    /// The whole product, split by Karatsuba's method or into pieces.
    Split,
    /// A complex transform.
    Fourier(Layout),
    /// A transform modulo primes.
    Modular,
}

impl Kernel {
    /// The fastest way to the `columns` of the product of `a` by `b` limbs, where a ≥ b.
    #[inline]
    pub(super) fn method(self, a: usize, b: usize, columns: Range<usize>) -> Method {
        if b as u64 >= self.tuned(&tuning::TRANSFORM_LIMBS) {
            self.fastest_method(a, b, columns)
        } else if columns.len() == a + b && 2 * b > a + 1 && b >= self.karatsuba_limbs() {
            Method::Split
        } else {
            Method::Schoolbook
        }
    }

    fn fastest_method(self, a: usize, b: usize, columns: Range<usize>) -> Method {
        /// The fixed cost of a complex transform, in passes over one point.
        const SETUP: u64 = 80;
        let limbs = limbs_to_hold(a, b, columns.clone());
        // Against a far shorter operand, a transform of the whole is slower than transforms of pieces.
        if limbs > 16 * b {
            return Method::Split;
        }
        let layout = Layout::holding(limbs, Shape::of(a, b, limbs));
        let Some(layout) = layout.filter(|_| (limbs as u64) < self.tuned(&tuning::MODULAR_LIMBS)) else {
            return Method::Modular;
        };
        let by_transform = (SETUP + layout.work()) * self.tuned(&tuning::POINT_PASS_TIME);
        let products = products_below(a, b, columns.end) - products_below(a, b, columns.start);
        let (by_columns, by_splits) = (self.schoolbook_time(products, a + b), self.split_time(a, b));
        match by_columns.min(by_splits) {
            time if by_transform < time => Method::Fourier(layout),
            time if time == by_columns => Method::Schoolbook,
            _ => Method::Split,
        }
    }

    /// The shorter operand from which Karatsuba's product is faster than the schoolbook's.
    #[inline]
    pub(super) fn karatsuba_limbs(self) -> usize {
        self.tuned(&tuning::KARATSUBA_LIMBS) as usize
    }

    /// For so many products of limbs, of operands that have `limbs` in all.
    #[inline]
    fn schoolbook_time(self, products: u64, limbs: usize) -> u64 {
        /// A vector multiplier changes the base of a limb in the time of so many products.
        const CHANGE_OF_BASE: u64 = 10;
        let by_vectors =
            (products + CHANGE_OF_BASE * limbs as u64) * self.tuned(&tuning::VECTOR_PRODUCT_TIME);
        by_vectors.min(products * self.tuned(&tuning::LIMB_PRODUCT_TIME))
    }

    fn split_time(self, a: usize, b: usize) -> u64 {
        /// Karatsuba's additions for one limb of an operand.
        const ADDITIONS: u64 = 3000;
        let (mut limbs, mut products, mut time) = (b as u64, 1, 0);
        while limbs >= self.karatsuba_limbs() as u64 {
            time += products * limbs * ADDITIONS;
            (limbs, products) = (limbs.div_ceil(2), 3 * products);
        }
        time += products * self.schoolbook_time(limbs * limbs, 2 * limbs as usize);
        if a == b { time } else { time / b as u64 * a as u64 }
    }
}

/// How many limb products of `a` by `b` limbs lie below `column`.
fn products_below(a: usize, b: usize, column: usize) -> u64 {
    let triangle = |skip: usize| {
        let side = column.saturating_sub(skip) as u64;
        side * (side + 1) / 2
    };
    triangle(0) + triangle(a + b) - triangle(a) - triangle(b)
}
