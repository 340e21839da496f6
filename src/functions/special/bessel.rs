//! The Bessel functions J, Y, I and K: by the series of ₀F₁, and far out by Hankel's expansions (DLMF 10.17, 10.40).

use super::digamma::digamma;
use super::gamma_of_operand::{gamma, reciprocal};
use crate::ball::{Bits, Complex, Field, Mag};
use crate::functions::constants::euler;
use crate::functions::engines::asymptotic::scaled_u;
use crate::functions::engines::dual::Dual;
use crate::functions::engines::enclose::{Solution, real_if};
use crate::functions::engines::hypergeometric::Series;
use crate::functions::engines::of_operands::{cos_pi, exp, exp_pi_i, log, power, sin_pi};
use crate::functions::engines::removable::{at_limit, is_near_integer};
use crate::functions::engines::{NO_LIMIT, Operand};
use crate::runtime::{Context, Outcome};

/// One of the four functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bessel {
    /// Of the first kind.
    J,
    /// Of the second kind.
    Y,
    /// Modified, of the first kind.
    I,
    /// Modified, of the second kind.
    K,
}

use Bessel::{I, J, K, Y};

impl Bessel {
    /// Whether it is J or I.
    pub fn is_first_kind(self) -> bool {
        matches!(self, J | I)
    }

    fn is_modified(self) -> bool {
        matches!(self, I | K)
    }

    /// Its value for the order ν.
    pub fn of(self, nu: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
        let is_entire = self.is_first_kind() && nu.is_integer();
        if nu.leans_left() && (nu.is_integer() || self == K) {
            let value = self.of(&nu.negated(), z, p, context)?;
            return Ok(if self.is_modified() { value } else { value.mul(&cos_pi(nu, p, context)?, p) });
        } else if self == Y && nu.words().is_some_and(|words| words.1 == 2) {
            return Ok(-J.of(&nu.negated(), z, p, context)?.mul(&sin_pi(nu, p, context)?, p));
        } else if z.is_zero() {
            return match self {
                // Y is zero there at the negative half orders.
                Y if nu.short().is_none() && !nu.scaled(2, p).next(p).rough().re.is_positive() => {
                    Ok(Complex::UNKNOWN)
                }
                Y | K => Err(NO_LIMIT),
                _ if nu.is_zero() || nu.rough().re.is_positive() => Ok(Complex::int(nu.is_zero().into())),
                _ if nu.may_be_pole_of_gamma() => Ok(Complex::UNKNOWN),
                _ => nu.pole_unless_right(),
            };
        } else if nu.leans_left() && nu.next(p).may_be_pole_of_gamma() {
            return self.of_negative_order(nu, z, p + 4, context);
        } else if !is_entire && (z.may_cross_cut() || z.may_be_zero()) {
            return Ok(Complex::UNKNOWN);
        } else if !z.may_be_zero() && z.is_imaginary() && self != K {
            return self.on_imaginary_axis(nu, z, p + 4, context);
        } else if z.leans_left() {
            return self.reflected(nu, z, p + 4, context);
        }
        let value = |z: &Operand, bits: Bits| self.formula(nu, z, bits, context);
        let slope = |z: &Operand, bits: Bits| {
            let own = z.under(&nu.times(&value(z, bits)?, bits), bits);
            let next =
                self.formula(&nu.sum_to_places(&Operand::int(1), p + bits.0, context)?, z, bits, context)?;
            Ok(if self == I { own.add(&next, bits) } else { own.sub(&next, bits) })
        };
        let coefficients =
            |z: &Complex| [Mag::ONE / z.lower(), Mag::ONE + (nu.rough().upper() / z.lower()).square()];
        let solution =
            Solution { parameters: &[nu], value: &value, slope: &slope, coefficients: &coefficients };
        let is_real = z.is_real() && (nu.is_real() || (self == K && nu.is_imaginary()));
        Ok(real_if(is_real, solution.on(z, p, context)?))
    }

    /// From the order −ν, where the series would divide by zero (DLMF 10.4.7, 10.4.8 and 10.27.2).
    fn of_negative_order(self, nu: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
        let (sine, cosine) = (sin_pi(nu, p, context)?, cos_pi(nu, p, context)?);
        let mirrored = |kind: Self| kind.of(&nu.negated(), z, p, context);
        Ok(match self {
            J => mirrored(J)?.mul(&cosine, p).add(&mirrored(Y)?.mul(&sine, p), p),
            Y => mirrored(Y)?.mul(&cosine, p).sub(&mirrored(J)?.mul(&sine, p), p),
            I => mirrored(I)?.sub(&mirrored(K)?.mul(&sine, p).div_real(&context.pi(p)?, p).scaled(1), p),
            K => mirrored(K)?,
        })
    }

    /// DLMF 10.27.6 and 10.27.11.
    fn on_imaginary_axis(self, nu: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
        if z.leans_down() {
            return Ok(self.on_imaginary_axis(&nu.conj(), &z.conj(), p, context)?.conj());
        }
        let (y, half) = (z.over_i(), nu.scaled(-1, p + 64));
        let twin = if self == I { J } else { I };
        let first = twin.of(nu, &y, p, context)?.mul(&exp_pi_i(&half, p, context)?, p);
        if self != Y {
            return Ok(first);
        }
        let second = K.of(nu, &y, p, context)?.mul(&exp_pi_i(&half.negated(), p, context)?, p);
        Ok(first.times_i().sub(&second.div_real(&context.pi(p)?, p).scaled(1), p))
    }

    /// From the values at −z (DLMF 10.11 and 10.34).
    fn reflected(self, nu: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
        if z.leans_down() {
            return Ok(self.reflected(&nu.conj(), &z.conj(), p, context)?.conj());
        }
        let at_mirror = |kind: Self| kind.of(nu, &z.negated(), p, context);
        let turn = exp_pi_i(&if self.is_first_kind() { nu.clone() } else { nu.negated() }, p, context)?;
        let own = at_mirror(self)?.mul(&turn, p);
        Ok(match self {
            J | I => own,
            Y => own.add(&at_mirror(J)?.mul(&cos_pi(nu, p, context)?, p).scaled(1).times_i(), p),
            K => own.sub(&at_mirror(I)?.mul_real(&context.pi(p)?, p).times_i(), p),
        })
    }

    fn formula(self, nu: &Operand, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
        if let Some(value) = self.far(nu, z, p, context)? {
            return Ok(value);
        } else if !z.is_exact() && z.size() > p.0 as f64 + 2.0 * nu.size() {
            // The series would lose every bit, so the value comes from the centre.
            return Ok(Complex::UNKNOWN);
        }
        // K is below I by e^(−2z), and its series sum to I.
        let lost = if self == K { 2.9 * (z.estimate().0 - nu.size() / 2.0).clamp(0.0, 1e9) } else { 0.0 };
        context.allow(lost as i64)?;
        let p = p + lost as u64;
        let bits = p + (1.45 * z.size()).min(z.size().powi(2) / nu.size().max(1.0)).min(1e9) as u64 + 16;
        let half = z.scaled(-1, bits);
        let series_argument =
            |bits: Bits| if self.is_modified() { half.square(bits) } else { half.square(bits).negated() };
        let x = series_argument(bits);
        let near = Near { kind: self, half: &half, x: &x, context };
        match nu.integer() {
            _ if self.is_first_kind() => near.first_kind(nu, p, bits),
            Some(n) => near.of_whole_order(n, p),
            None if !is_near_integer(nu, p) => near.of_other_order(nu, p, bits),
            None if !z.is_exact() => Ok(Complex::UNKNOWN),
            None => at_limit(&[nu], p, |nu, p| {
                let bits = p + bits.0;
                let x = series_argument(bits);
                Near { x: &x, ..near }.of_other_order(&nu[0], p, bits)
            }),
        }
    }

    /// By the asymptotic series, for a z that does not lean left, if those give `p` bits.
    pub(super) fn far(
        self,
        nu: &Operand,
        z: &Operand,
        p: Bits,
        context: &Context,
    ) -> Outcome<Option<Complex>> {
        let is_elementary =
            nu.words().is_some_and(|words| words.1 == 2) && (self == K || z.size() > nu.size());
        if !is_elementary && z.size() < 0.34 * p.0 as f64 {
            return Ok(None);
        }
        let bits = p + 64;
        let [a, c] = [nu.clone(), nu.negated()].map(|nu| nu.add(&Operand::fraction(1, 2), bits));
        let series = |w: &Operand, p: Bits| scaled_u(&a, &c, &w.scaled(1, bits), p, context);
        if self == K {
            // √(π/2z)·e⁻ᶻ.
            let Some(sum) = series(z, p)? else { return Ok(None) };
            let factor = z.under(&context.pi(p)?.scaled(-1).into(), p).sqrt(p);
            return Ok(Some(sum.mul(&exp(&z.negated(), p, context)?, p).mul(&factor, p)));
        } else if self == I {
            let (turned, half) =
                if z.leans_down() { (z.times_i(), nu.negated()) } else { (z.over_i(), nu.clone()) };
            let Some(value) = J.far(nu, &turned, p, context)? else { return Ok(None) };
            return Ok(Some(value.mul(&exp_pi_i(&half.scaled(-1, bits), p, context)?, p)));
        } else if !z.rough().re.is_non_negative() {
            return Ok(None);
        }
        // Hankel's functions are (1 ∓ i)·e^(±i(z − πν/2))/√(πz) times the series at ∓2iz. The smaller needs fewer bits.
        let lead = 2.8 * (z.estimate().1 - std::f64::consts::FRAC_PI_2 * nu.estimate().1).clamp(-1e15, 1e15);
        let hankel = |sign: i64| {
            let (w, half) = if sign > 0 { (z.times_i(), nu.negated()) } else { (z.over_i(), nu.clone()) };
            let p = p.adjusted(-(sign * lead as i64).max(0)) + 4;
            let Some(sum) = series(&w.negated(), p)? else { return Ok(None) };
            let wave = exp(&w, p, context)?.mul(&exp_pi_i(&half.scaled(-1, bits), p, context)?, p);
            Ok(Some(sum.mul(&wave, p).mul(&Complex::new(1.into(), (-sign).into()), p)))
        };
        let Some(second) = hankel(-1)? else { return Ok(None) };
        let first = if z.is_real() && nu.is_real() { Some(second.clone().conj()) } else { hankel(1)? };
        let Some(first) = first else { return Ok(None) };
        let twice = if self == J { first.add(&second, p) } else { second.sub(&first, p).times_i() };
        let twice = real_if(z.is_real() && nu.is_real(), twice);
        let root = z.times(&context.pi(p)?.into(), p).sqrt(p);
        Ok(Some(twice.div(&root, p).scaled(-1)))
    }
}

/// The series about zero.
#[derive(Clone, Copy)]
struct Near<'a> {
    kind: Bessel,
    /// z/2.
    half: &'a Operand,
    /// z²/4 for a modified function, and its negative for the others.
    x: &'a Operand,
    context: &'a Context<'a>,
}

impl Near<'_> {
    /// ₀F₁(b; x). Where it swings, it is about Γ(b)/(z/2)ᵇ⁻¹.
    fn series(&self, b: &Operand, p: Bits) -> Outcome<Complex> {
        let (order, half) = (b.estimate().0.max(1.0), self.half.size());
        let swing =
            (order * (std::f64::consts::E * half / order).max(1.0).log2()).min(1.5 * half * half / order);
        let places = if self.x.is_positive() { p } else { p + swing.min(1e9) as u64 };
        Series { above: &[], below: &[b, &Operand::int(1)], x: self.x }.sum(places, self.context)
    }

    fn first_kind(&self, nu: &Operand, p: Bits, fine: Bits) -> Outcome<Complex> {
        let (context, next) = (self.context, nu.add_int(1, fine + nu.whole_bits().min(64)));
        let factor =
            power(self.half, nu, p, context)?.mul(&context.aside(|| reciprocal(&next, p, context))?, p);
        Ok(self.series(&next, p)?.mul(&factor, p))
    }

    /// Y or K from the functions of the first kind of the orders ±ν, which share one Γ by reflection.
    fn of_other_order(&self, nu: &Operand, p: Bits, fine: Bits) -> Outcome<Complex> {
        let context = self.context;
        let [up, down] = [nu.add_int(1, fine), nu.taken_from(1, fine)];
        let scale =
            context.aside(|| gamma(&up, p, context))?.mul(&power(self.half, &nu.negated(), p, context)?, p);
        let (pi, sine) = (context.pi(p)?, sin_pi(nu, p, context)?);
        let first = self.series(&up, p)?.div(&scale.mul(&sine, p), p);
        let other = nu.under(&self.series(&down, p)?.mul(&scale, p), p).div_real(&pi, p);
        Ok(match self.kind {
            K => other.sub(&first, p).mul_real(&pi, p).scaled(-1),
            _ => first.mul(&cos_pi(nu, p, context)?, p).sub(&other, p),
        })
    }

    /// DLMF 10.8.1 and 10.31.1. The sums of ψ there are the derivative of the series by its parameters.
    fn of_whole_order(&self, n: i64, p: Bits) -> Outcome<Complex> {
        let (context, one, next) = (self.context, Operand::int(1), Operand::int(n + 1));
        let series = Series { above: &[], below: &[&one, &next], x: self.x };
        let places = if self.x.is_positive() { p } else { p + (n as f64).min(2.0 * self.half.size()) as u64 };
        let Dual { value, slope } = series.with_slope(places, context)?;
        let shift = context.aside(|| Ok(digamma(&next, p, context)?.add_real(&-euler(p, context)?, p)))?;
        let logs = log(self.half, p, context)?.scaled(1).sub(&shift, p);
        let scale = power(self.half, &Operand::int(n), p, context)?;
        let scale = scale.mul(&context.aside(|| reciprocal(&next, p, context))?, p);
        let infinite = value.mul(&logs, p).add(&slope, p).mul(&scale, p);
        let finite = Series { above: &[], below: &[&one, &Operand::int(1 - n)], x: self.x };
        let finite = match n {
            0 => Complex::int(0),
            _ => finite.partial(n as u64, p, context)?.div(&scale.mul_real(&n.into(), p), p),
        };
        Ok(match self.kind {
            K if n % 2 == 0 => finite.sub(&infinite, p).scaled(-1),
            K => finite.add(&infinite, p).scaled(-1),
            _ => infinite.sub(&finite, p).div_real(&context.pi(p)?, p),
        })
    }
}
