//! A polynomial and its slope at an exact point.
//!
//! A rectangle would widen by up to √2 with each product, so the errors are kept as discs.

use crate::ball::{Bits, Complex, Field, Mag};
use crate::runtime::Work;

/// The value and the slope at a point.
#[derive(Debug)]
pub struct Evaluation {
    pub(super) value: Complex,
    pub(super) slope: Complex,
}

/// A polynomial that is ready for many points.
pub(super) struct Horner {
    /// The terms that are not zero, from the highest down, each with how far its degree is above that of the next.
    terms: Vec<(Complex, u64)>,
    pub(super) p: Bits,
}

/// The centre of a ball, and the radius of a disc around that.
struct Disc(Complex, Mag);

impl Disc {
    /// self·factor + term, where `size` is at least the size of the factor.
    #[inline]
    fn step(&self, factor: &Complex, size: Mag, term: &Complex, p: Bits) -> Self {
        let mut centre = self.0.mul(factor, p).add(term, p);
        let error = centre.take_error() + self.1 * size;
        Self(centre, error)
    }
}

impl Horner {
    pub(super) fn new(coefficients: &[Complex], p: Bits) -> Self {
        let (mut terms, mut last) = (Vec::new(), 0);
        for (k, c) in coefficients.iter().enumerate().filter(|(k, c)| *k == 0 || !c.is_zero()) {
            terms.push((c.clone(), (k - last) as u64));
            last = k;
        }
        terms.reverse();
        Self { terms, p }
    }

    /// About the work for one point.
    pub(super) fn work(&self) -> Work {
        let (limbs, degree) = (self.p.0 / 64 + 1, self.terms.iter().map(|term| term.1).sum::<u64>());
        let steps: u64 = self.terms.iter().map(|term| 1 + u64::from(term.1.max(1).ilog2())).sum();
        Work(300 + 4 * (limbs * limbs).min(limbs * 100)) * steps + Work(5) * degree
    }

    /// On a disc, |p′| is at most the slope of the polynomial of the sizes of the coefficients.
    pub(super) fn has_no_root_within(&self, z: &Complex, radius: Mag) -> bool {
        let (size, mut degree, mut slope) = (z.upper() + radius, 0, Mag::ZERO);
        for (coefficient, gap) in self.terms.iter().rev().skip(1) {
            degree += gap;
            slope = slope + coefficient.upper() * Mag::from(degree) * size.pow(degree as i64 - 1);
        }
        self.at(z).value.lower() > slope * radius
    }

    pub(super) fn at(&self, z: &Complex) -> Evaluation {
        let (p, size, zero) = (self.p, z.upper(), Complex::int(0));
        let (mut value, mut slope) = (Disc(zero.clone(), Mag::ZERO), Disc(zero.clone(), Mag::ZERO));
        let mut gap = 1;
        for (coefficient, next_gap) in &self.terms {
            if gap == 1 {
                slope = slope.step(z, size, &value.0, p);
                slope.1 = slope.1 + value.1;
                value = value.step(z, size, coefficient, p);
            } else {
                // The slope of v·zᵍ is (v′z + gv)·zᵍ⁻¹.
                let (power, times) = (z.pow(gap - 1, p + 16), Mag::from(gap));
                slope = slope.step(z, size, &value.0.mul_real(&(gap as i64).into(), p), p);
                slope = Disc(slope.0, slope.1 + value.1 * times).step(&power, power.upper(), &zero, p);
                value = value.step(z, size, &zero, p).step(&power, power.upper(), coefficient, p);
            }
            gap = *next_gap;
        }
        Evaluation { value: value.0.widened(value.1), slope: slope.0.widened(slope.1) }
    }
}
