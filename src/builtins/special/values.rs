//! The exact values of Γ, erf and ζ, and the identities between their other values.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::ball::{Bits, Complex, Field};
use crate::builtins::angles::turned;
use crate::builtins::falling::falling;
use crate::builtins::hyperbolic::{cosh, sinh};
use crate::exact::{Algebra, Form, NoProof, Number, Proof, Rational};
use crate::functions::complex::POLE;
use crate::functions::special::{bernoulli, erf, gamma, zeta};

/// ζ has an exact value at the integers up to this far from zero.
const MAX_EXACT_ZETA: u64 = 10_000;
/// Γ of an irrational number is shifted by at most this many steps, each a factor to multiply out.
const MAX_SHIFT: i64 = 32;

/// At an integer a factorial, and halfway between two a multiple of √π.
pub(in crate::builtins) fn exact_gamma(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let twice = algebra.scale(x, 2)?;
    let Some((n, odd)) = algebra.as_integer(&twice)?.map(|twice| twice.div_mod_floor(&2.into())) else {
        return related_gamma(algebra, x);
    };
    if odd == BigInt::ZERO {
        let before = Some(&n - 1u8).filter(|before| !before.is_negative()).ok_or(POLE)?;
        return Ok(falling(algebra, &before.clone().into(), &before)?.into());
    }
    let top = Rational::new(2 * n.clone().max(BigInt::ZERO) - 1, 2);
    let (product, root) =
        (falling(algebra, &top.into(), &n.abs())?, algebra.pi().and_then(|pi| algebra.sqrt(&pi))?);
    if n.is_negative() { algebra.div(&root, &product.into()) } else { algebra.scale(&root, product) }
}

/// Γ at any other point, in terms of its value at one of those that Γ(z̄) = conj Γ(z), Γ(z + 1) = zΓ(z) and
/// Γ(z)Γ(1 − z) = π/sin πz relate. So values that these relate cancel.
fn related_gamma(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let [re, im] = algebra.parts(x)?;
    if algebra.sign(&im)?.is_lt() {
        let mirrored = algebra.conj(x).and_then(|above| related_gamma(algebra, &above))?;
        return algebra.conj(&mirrored);
    }
    let constant = re.constant().re;
    let (n, irrational) = (constant.floor(), algebra.sub(&re, &constant.clone().into())?);
    let is_moderate = [n.bits(), im.constant().re.floor().bits()].iter().all(|&bits| bits <= 10);
    is_moderate.then_some(()).ok_or(NoProof::Unproved)?;
    let is_right = irrational.len() == 0 && &constant - &n.clone().into() > Rational::new(1, 2);
    if is_right || irrational.starts_with_minus() {
        let pi = algebra.pi()?;
        let sine = algebra.mul(&pi, x).and_then(|angle| turned(algebra, sinh, &angle))?;
        let mirrored = algebra.sub(&1.into(), x).and_then(|other| related_gamma(algebra, &other))?;
        return algebra.mul(&sine, &mirrored).and_then(|below| algebra.div(&pi, &below));
    }
    let z = algebra.sub(x, &n.clone().into())?;
    let top = algebra.add(&z, &(n.clone().max(BigInt::ZERO) - 1u8).into())?;
    let factors = match (top.as_number(), n.abs().to_i64()) {
        (Some(top), _) => falling(algebra, &top, &n.abs())?.into(),
        (None, Some(count @ ..=MAX_SHIFT)) => (0..count).try_fold(Form::from(1), |product, k| {
            algebra.sub(&top, &k.into()).and_then(|factor| algebra.mul(&product, &factor))
        })?,
        _ => return Err(NoProof::Unproved),
    };
    let base = gamma_atom(algebra, z)?;
    if n.is_negative() { algebra.div(&base, &factors) } else { algebra.mul(&base, &factors) }
}

/// On two lines only its angle is unknown: |Γ(iy)|² = π/(y sinh πy), and |Γ(½ + iy)|² = π/cosh πy (DLMF 5.4.3, 5.4.4).
fn gamma_atom(algebra: &mut Algebra, z: Form) -> Proof<Form> {
    let ([re, y], pi) = (algebra.parts(&z)?, algebra.pi()?);
    let angle = algebra.mul(&pi, &y)?;
    let below = match re.as_number() {
        Some(x) if x.is_zero() => sinh(algebra, &angle).and_then(|sinh| algebra.mul(&sinh, &y))?,
        Some(x) if x == Rational::new(1, 2).into() => cosh(algebra, &angle)?,
        _ => return algebra.apply(gamma::gamma, &z).map(|ball| algebra.opaque("gamma", vec![z], &ball)),
    };
    let size = algebra.div(&pi, &below).and_then(|square| algebra.sqrt(&square))?;
    let phase = algebra.apply(gamma::lgamma, &z)?.im;
    let phase = algebra.opaque("lgamma", vec![z], &Complex::imaginary(phase));
    algebra.exp(&phase).and_then(|turn| algebra.mul(&size, &turn))
}

/// On the reals it is log |Γ|, and left of zero also iπ⌊x⌋.
pub(super) fn exact_lgamma(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let [re, im] = algebra.parts(x)?;
    algebra.is_zero(&im)?.then_some(()).ok_or(NoProof::Unproved)?;
    let size = match exact_gamma(algebra, &re) {
        Err(NoProof::Unproved) if algebra.sign(&re)?.is_lt() => {
            let ball = algebra.apply(gamma::lgamma, &re)?;
            algebra.opaque("lgamma", vec![re.clone()], &ball.re.into())
        }
        value => algebra.abs(&value?).and_then(|size| algebra.log(&size))?,
    };
    let (turns, pi) = (algebra.floor(&re)?.min(BigInt::ZERO), algebra.pi()?);
    algebra.scale(&pi, Number { re: 0.into(), im: turns.into() }).and_then(|angle| algebra.add(&size, &angle))
}

/// On the reals it is ±(1 − erfc |x|), which shows that it stays between −1 and 1. It is odd everywhere.
pub(super) fn exact_erf(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let [re, im] = algebra.parts(x)?;
    if !algebra.is_zero(&im)? {
        let side = if algebra.sign(&re)?.is_lt() { -1 } else { 1 };
        let right = algebra.scale(x, side)?;
        let ball = algebra.apply(|z, p, context| erf::erf(&z.clone().into(), p, context), &right)?;
        return algebra.symmetric("erf", vec![right], &ball).and_then(|value| algebra.scale(&value, side));
    }
    let (sign, size) = (algebra.sign(&re)?, algebra.abs(&re)?);
    let ball = algebra.apply(|z, p, context| erf::erfc(&z.clone().into(), p, context), &size)?;
    let rest = algebra.tail("erfc", size, ball.re).and_then(|tail| algebra.sub(&1.into(), &tail))?;
    algebra.scale(&rest, sign as i64)
}

/// ζ(1 − n) = −Bₙ/n and ζ(n) = |Bₙ|(2π)ⁿ/2n!, for an even n. A ball gives the numerator of Bₙ, which is whole.
pub(super) fn exact_zeta(algebra: &mut Algebra, x: &Form) -> Proof<Form> {
    let s = algebra.as_integer(x)?.ok_or(NoProof::Unproved)?;
    let n = match (s.to_i64(), s.is_even()) {
        (Some(0), _) => return Ok(Rational::new(-1, 2).into()),
        (Some(1), _) => return Err(POLE.into()),
        (_, true) if s.is_negative() => return Ok(0.into()),
        (Some(s @ 2..), true) => s as u64,
        (Some(s @ ..0), false) => s.unsigned_abs() + 1,
        _ => return Err(NoProof::Unproved),
    };
    algebra.spend(if n <= MAX_EXACT_ZETA { n } else { u64::MAX })?;
    let (below, p) =
        (bernoulli::denominator(n).mul(&(n as i64).into(), Bits::EXACT), Bits(n * Bits(n).log2() + 64));
    let above = zeta::zeta(&Complex::int(1 - n as i64), p, algebra.context)?.re.mul(&below, p);
    let above = (above.radius().top() < 0).then(|| above.mid().nearest_integer()).ok_or(NoProof::Unproved)?;
    let mirrored = Rational::new(above.to_bigint(), below.mid().to_bigint());
    if s.is_negative() {
        return Ok(mirrored.into());
    }
    let power = algebra.pi().and_then(|pi| algebra.scale(&pi, 2)).and_then(|turn| algebra.pow(&turn, &s))?;
    let factorial = falling(algebra, &(n - 1).into(), &(n - 1).into())?;
    algebra.scale(&power, &(&mirrored.abs() * &factorial.re.recip()) * &Rational::new(1, 2))
}
