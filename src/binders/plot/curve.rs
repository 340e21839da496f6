//! The range of a real polynomial on a short interval, found in doubles.
//!
//! The polynomial is a₀ + 2ᵉ·Q(h), where h = (x − centre)/2ᵏ lies within ±1 and Q has no constant term. Between two points that
//! are d apart, Q is within d²/8 times its largest second derivative of their chord.

use crate::ball::{Bits, Field, Float, Mag, Real};

/// The longest step in h.
const STEP: f64 = 1.0 / 128.0;
/// More than the rounding of h, and of the points between two of those.
const H_ROUNDING: f64 = 1e-15;
/// Horner's rule on n terms errs by under 2n·2⁻⁵³ of the sum of their sizes, and making each a double adds 2⁻⁵². This share
/// covers that for up to a thousand terms.
const SUM_ROUNDING: f64 = 1e-12;

/// A polynomial with balls for its coefficients, on a piece.
pub(super) struct Curve {
    centre: Real,
    /// The k and the e above.
    x_exponent: i64,
    y_exponent: i64,
    /// a₀, widened by all the errors of the later terms.
    constant: Real,
    /// The coefficients of Q from h on.
    terms: Vec<f64>,
    p: Bits,
}

impl Curve {
    /// Σ aⱼ(x − c)ʲ, where c is the centre of `piece`. There is at least one of the `coefficients`, and the powers
    /// of the radius are within the range of exponents.
    pub(super) fn new(coefficients: &[Real], piece: &Real, p: Bits) -> Self {
        let x_exponent = piece.radius().top();
        let later = coefficients.iter().zip(0i64..).skip(1);
        let scaled: Vec<Real> = later.map(|(a, j)| a.clone().scaled(j * x_exponent)).collect();
        let sizes: Mag = scaled.iter().map(Field::upper).sum();
        let radii: Mag = scaled.iter().map(Real::radius).sum();
        let y_exponent = if sizes.is_zero() || !sizes.is_finite() { 0 } else { sizes.top() };
        Self {
            centre: piece.midpoint(),
            x_exponent,
            y_exponent,
            constant: coefficients[0].clone().widened(radii + sizes * Mag::of_units(SUM_ROUNDING, 0)),
            terms: scaled.into_iter().map(|term| term.scaled(-y_exponent).mid().to_f64()).collect(),
            p,
        }
    }

    /// A ball that holds it between two points of the piece, and about how far that overshoots.
    pub(super) fn range(&self, low: &Real, high: &Real) -> (Real, Mag) {
        if !self.constant.is_finite() {
            return (Real::UNKNOWN, Mag::INFINITY);
        }
        let h = |x: &Real| x.sub(&self.centre, Bits(64)).scaled(-self.x_exponent).mid().to_f64();
        let (first, last) = (h(low) - H_ROUNDING, h(high) + H_ROUNDING);
        let steps = ((last - first) / STEP).ceil().max(4.0);
        let step = (last - first) / steps;

        let (mut least, mut most) = (self.value(last), self.value(last));
        for index in 0..steps as u32 {
            let value = self.value(first + f64::from(index) * step);
            (least, most) = (least.min(value), most.max(value));
        }
        // Dividing by 7 in place of 8 covers the rounding of this bound.
        let bulge = (step + H_ROUNDING).powi(2) / 7.0 * self.curvature(first.abs().max(last.abs()));
        let bulge = Mag::of_units(bulge, self.y_exponent);

        let [least, most] = [least, most].map(|end| Real::from(Float::from(end)).scaled(self.y_exponent));
        let range = least.hull(&most, Bits(64)).widened(bulge).add(&self.constant, self.p);
        (range, bulge + self.constant.radius().scaled(1))
    }

    fn value(&self, h: f64) -> f64 {
        self.terms.iter().rev().fold(0.0, |sum, term| (sum + term) * h)
    }

    /// At least |Q″| for |h| up to `reach`, but for rounding.
    fn curvature(&self, reach: f64) -> f64 {
        let weighted =
            self.terms.iter().enumerate().skip(1).map(|(k, term)| ((k + 1) * k) as f64 * term.abs());
        weighted.rev().fold(0.0, |sum, term| sum * reach + term)
    }
}
