//! The error function and its kin.
//!
//! erf z = (2z/√π) Σ (−z²)ᵏ/(k!(2k + 1)) = (2z/√π) e^(−z²) Σ z²ᵏ/(3/2)ₖ. For a large z with Re z ≥ 0,
//! erfc z is e^(−z²)/z√π times the asymptotic series of U(½, ½, z²) (DLMF 7.11.5).

use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::engines::Operand;
use crate::functions::engines::asymptotic::scaled_u;
use crate::functions::engines::enclose::{Solution, by_slope, real_if, sharpened};
use crate::functions::engines::hypergeometric::Series;
use crate::functions::engines::of_operands::{exp, inverse_root_of_pi};
use crate::functions::methods::taylor::Taylor;
use crate::runtime::{Context, Outcome};

/// Below this precision, the Taylor series with its table of coefficients serves a small real argument.
const TABLE: Bits = Bits(2000);

/// erf z.
pub fn erf(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let at_point = |z: &Operand| sharpened(&[z], p, context, |bits| Argument::of(z, bits).erf(bits, context));
    by_slope(z, at_point, |z, bits| slope(z, bits, context))
}

/// erfc z = 1 − erf z.
pub fn erfc(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let at_point =
        |z: &Operand| sharpened(&[z], p, context, |bits| Argument::of(z, bits).erfc(bits, context));
    by_slope(z, at_point, |z, bits| slope(z, bits, context))
}

/// erfi z = erf(iz)/i.
pub fn erfi(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    Ok(-erf(&z.times_i(), p, context)?.times_i())
}

/// e^(z²)·erfc z. It satisfies f′ = 2zf − 2/√π, and so f″ = 2zf′ + 2f.
pub fn erfcx(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let value = |z: &Operand, bits: Bits| Argument::of(z, bits).erfcx(bits, context);
    let slope = |z: &Operand, bits: Bits| {
        Ok(z.times(&value(z, bits)?, bits).add_real(&-inverse_root_of_pi(bits, context)?, bits).scaled(1))
    };
    let coefficients = |z: &Complex| [z.upper().scaled(1), Mag::from(2)];
    let solution = Solution { parameters: &[], value: &value, slope: &slope, coefficients: &coefficients };
    Ok(real_if(z.is_real(), solution.on(z, p, context)?))
}

/// The standard normal distribution function, erfc(−z/√2)/2.
pub fn normcdf(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let turned = |z: &Operand, p: Bits| {
        let bits = room(z, p);
        let scaled = z.times(&Real::from(2).sqrt(bits).scaled(-1).into(), bits);
        Argument { z: (-scaled).into(), square: square(z, bits).scaled(-1, bits) }
    };
    let formula = |z: &Operand, bits: Bits| Ok(turned(z, bits).erfc(bits, context)?.scaled(-1));
    // The density is below e^(−z²/2) by a real factor.
    let slope =
        |z: &Operand, bits: Bits| Ok(shrunk(exp(&z.square(bits).scaled(-1, bits).negated(), bits, context)?));
    by_slope(z, |z| sharpened(&[z], p, context, |bits| formula(z, bits)), slope)
}

/// erf′, but for its sign.
fn slope(z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
    let bell = exp(&z.square(p).negated(), p, context)?;
    Ok(bell.mul_real(&inverse_root_of_pi(Bits::ROUGH, context)?, Bits::ROUGH).scaled(1))
}

/// A ball that holds z times every factor from 0 to ½.
fn shrunk(z: Complex) -> Complex {
    z.mul_real(&Real::up_to(Mag::pow2(-1)), Bits::ROUGH)
}

/// The precision that an argument needs, for what the series may lose.
fn room(z: &Operand, p: Bits) -> Bits {
    p + (3.0 * z.size() * z.size()).min(3.0 * p.0 as f64) as u64 + 16
}

/// z², with `p` bits after the point.
fn square(z: &Operand, p: Bits) -> Operand {
    z.square(p + 2 * z.whole_bits().min(1 << 40))
}

/// A number with its square, which may be a short fraction when the number is not.
pub(super) struct Argument {
    pub(super) z: Operand,
    pub(super) square: Operand,
}

impl Argument {
    fn of(z: &Operand, p: Bits) -> Self {
        Self { z: z.clone(), square: square(z, room(z, p)) }
    }

    fn negated(&self) -> Self {
        Self { z: self.z.negated(), square: self.square.clone() }
    }

    /// About the bits by which e^(−z²) is below 1.
    fn drop(&self) -> i64 {
        (self.square.estimate().0 * std::f64::consts::LOG2_E).clamp(-1e18, 1e18) as i64
    }

    pub(super) fn erf(&self, p: Bits, context: &Context) -> Outcome<Complex> {
        if self.z.leans_left() {
            return Ok(-self.negated().erf(p, context)?);
        }
        let bits = if self.z.is_real() { p.adjusted(-self.drop()) } else { p };
        let Some(scaled) = self.far(bits, context)? else { return self.by_series(p, context) };
        let value = (-scaled.mul(&exp(&self.square.negated(), bits, context)?, bits)).add_int(1, p);
        Ok(if self.z.is_imaginary() { Complex::imaginary(value.im) } else { value })
    }

    fn erfc(&self, p: Bits, context: &Context) -> Outcome<Complex> {
        if self.z.leans_left() || self.z.is_imaginary() {
            return Ok((-self.erf(p, context)?).add_int(1, p));
        }
        match self.far(p, context)? {
            Some(scaled) => Ok(scaled.mul(&exp(&self.square.negated(), p, context)?, p)),
            None => Ok((-self.by_series(p.adjusted(self.drop().max(0)), context)?).add_int(1, p)),
        }
    }

    fn erfcx(&self, p: Bits, context: &Context) -> Outcome<Complex> {
        let growth = || exp(&self.square, p, context);
        let far = if self.z.leans_left() { self.negated().far(p, context)? } else { self.far(p, context)? };
        match far {
            Some(scaled) if self.z.leans_left() => Ok(growth()?.scaled(1).sub(&scaled, p)),
            Some(scaled) if self.z.is_imaginary() => Ok(Complex::new(growth()?.re, scaled.im)),
            Some(scaled) => Ok(scaled),
            None if !self.z.is_exact() && self.square.size() > p.0 as f64 => Ok(Complex::UNKNOWN),
            None => Ok(self.erfc(p, context)?.mul(&growth()?, p)),
        }
    }

    /// e^(z²)·erfc z, if z lies on the right and far enough out.
    fn far(&self, p: Bits, context: &Context) -> Outcome<Option<Complex>> {
        if self.square.size() < 0.69 * p.0 as f64 || !self.z.rough().re.is_non_negative() {
            return Ok(None);
        }
        let sum = scaled_u(&Operand::fraction(1, 2), &Operand::int(1), &self.square, p, context)?;
        let factor = inverse_root_of_pi(p, context)?;
        Ok(sum.map(|sum| self.z.under(&sum.mul_real(&factor, p), p)))
    }

    fn by_series(&self, p: Bits, context: &Context) -> Outcome<Complex> {
        let (three_halves, x) = (Operand::fraction(3, 2), self.square.negated());
        // The first series cancels by e^(z²) for a real z, and the second costs an exponential.
        let sum =
            if p < TABLE && x.is_real() && x.short().is_none() && x.size() < 0.49 && x.known_bits().0 > 8 {
                context.note("rectangular series");
                Taylor::Erf.sum(&x.ball(p).re, p, context)?.into()
            } else if self.drop() <= p.signed() / 8 {
                let (above, below) = ([&Operand::fraction(1, 2)], [&three_halves, &Operand::int(1)]);
                let places = p.adjusted(self.drop().min(0)) + 2 * self.z.whole_bits();
                Series { above: &above, below: &below, x: &x }.sum(places, context)?
            } else {
                let places = if self.square.is_positive() { p } else { p.adjusted(-self.drop()) + 8 };
                let sum =
                    Series { above: &[], below: &[&three_halves], x: &self.square }.sum(places, context)?;
                sum.mul(&exp(&x, p, context)?, p)
            };
        Ok(self.z.times(&sum.mul_real(&inverse_root_of_pi(p, context)?, p), p).scaled(1))
    }
}
