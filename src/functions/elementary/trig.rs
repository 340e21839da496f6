//! The real sine and cosine, as the parts of exp(ix) (Brent 1975, §12).

use crate::ball::{Bits, Complex, Field, Float, Mag, Part, Real, Turn};
use crate::functions::methods::choice::{ExpMethod, Family};
use crate::functions::methods::taylor::Taylor;
use crate::functions::methods::{bit_burst, halving, invert_log, short};
use crate::runtime::{Context, Outcome};

/// sin x.
pub fn sin(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    match by_tables(x, 0, p, context) {
        Some(sin) => Ok(sin),
        None => parts(x, [Part::Imaginary], p, context).map(|[sin]| sin),
    }
}

/// cos x.
pub fn cos(x: &Real, p: Bits, context: &Context) -> Outcome<Real> {
    match by_tables(x, 1, p, context) {
        Some(cos) => Ok(cos),
        None => parts(x, [Part::Real], p, context).map(|[cos]| cos),
    }
}

/// The sine of an exact x plus some quarter turns, without its cosine, if the precision is short.
#[inline]
fn by_tables(x: &Real, quarters: i64, p: Bits, context: &Context) -> Option<Real> {
    context.by_tables(|| x.is_exact().then(|| short::sine(x.mid(), quarters, p))?)
}

/// cos x + i sin x.
pub fn rotation(x: &Real, p: Bits, context: &Context) -> Outcome<Complex> {
    parts(x, Part::BOTH, p, context).map(|[cos, sin]| Complex::new(cos, sin))
}

/// The `wanted` parts of that.
fn parts<const N: usize>(x: &Real, wanted: [Part; N], p: Bits, context: &Context) -> Outcome<[Real; N]> {
    if !x.is_finite() {
        return Ok([Real::UNKNOWN; N]);
    } else if x.radius().top() > 1 {
        return Ok(wanted.map(|_| Real::around_zero(Mag::ONE)));
    }
    if let Some(centre) = context.by_tables(|| short::rotation(x.mid(), p)).filter(|_| x.radius().top() < -20)
    {
        let centre = Turn::from(centre);
        return Ok(wanted.map(|part| spread(&centre, part, x.radius(), p)));
    }
    let (centre, distance) = &*context.remembered(x, p, || {
        let (rest, quarters) = reduce(x, p, context)?;
        let turn = reduced(&rest.midpoint(), p, context)?;
        Ok(((0..quarters).fold(turn, |turn, _| turn.times_i()), rest.radius()))
    })?;
    Ok(wanted.map(|part| spread(centre, part, *distance + x.radius(), p).within(Mag::ONE, p)))
}

/// From a point to those within `radius`. Each part is the other's slope, which changes by no more than the distance.
fn spread(centre: &Turn, part: Part, radius: Mag, p: Bits) -> Real {
    let slope = (centre.upper(part.other()) + radius.scaled(-1)).min(Mag::ONE);
    centre.part(part, p).widened(radius * slope)
}

/// cos + i sin of a fraction, if knowing it as one saves time.
pub fn rotation_of_fraction(fraction: (i64, i64), p: Bits, context: &Context) -> Option<Outcome<Complex>> {
    // The guard bits there cover how close such a fraction can be to a multiple of π/2, but for a few bits.
    let moderate = (fraction.0 / fraction.1).abs() < 64;
    (moderate && context.splits_fractions(p))
        .then(|| bit_burst::rotation_of_fraction(fraction, p + 64, context))
}

/// The midpoint of x less nπ/2, which is below 1 in size, and n modulo 4.
///
/// The precision rises until the difference has `p` bits or π is no longer to blame. That ends, since π is
/// irrational.
fn reduce(x: &Real, p: Bits, context: &Context) -> Outcome<(Real, u64)> {
    let top = x.mid().top();
    if top <= 0 {
        return Ok((x.midpoint(), 0));
    }
    let mut extra = top + 16;
    loop {
        context.allow(extra - 16)?;
        let bits = p.adjusted(extra);
        let quarter = context.pi(bits)?.scaled(-1);
        let n = x.midpoint().div(&quarter, Bits::ROUGH.adjusted(top)).mid().nearest_integer();
        let rest = x.midpoint().sub(&quarter.mul(&n.clone().into(), bits), p + 8);
        if rest.accuracy() >= p.signed() || rest.radius() <= x.radius() {
            return Ok((rest, n.modulo_four()));
        }
        extra +=
            if rest.may_be_zero() { p.signed() + extra - top } else { p.signed() - rest.accuracy() + 16 };
    }
}

/// cos x + i sin x, for an exact x below 1 in size.
fn reduced(x: &Real, p: Bits, context: &Context) -> Outcome<Turn> {
    let bits = p.adjusted(-x.mid().top());
    let Some(ladder) = context.ladder_at(x.mid(), Family::Circular, bits)? else {
        return direct(x, p, context).map(Turn::from);
    };
    context.note("ladder");
    let turn = ladder.rotation(&x.abs(), bits, |x, p| direct(x, p, context))?;
    Ok(if x.is_negative() { turn.conj() } else { turn })
}

/// The same with no table.
fn direct(x: &Real, p: Bits, context: &Context) -> Outcome<Complex> {
    if x.is_zero() {
        return Ok(Complex::int(1));
    }
    // The sine is about x, and some methods bound the absolute error.
    let bits = p.adjusted(4 - x.mid().top());
    match context.exponential(x.upper(), x.mid().size(), Family::Circular, p) {
        ExpMethod::Series => {
            let (p, rough) = (p + 2, p.adjusted(2 * x.mid().top()) + 4);
            let square = -x.square(rough);
            let cos =
                Taylor::Versine.sum(&square, rough, context)?.mul(&square, rough).scaled(-1).add_int(1, p);
            Ok(Complex::new(cos, Taylor::Sine.sum(&square, p, context)?.mul(x, p)))
        }
        ExpMethod::InvertLog => {
            let (sin, cos) = x.mid().to_f64().sin_cos();
            let guess = Complex::new(Float::from(cos).into(), Float::from(sin).into());
            invert_log::exp(&Complex::imaginary(x.clone()), guess, bits, context)
        }
        ExpMethod::Halving => halving::rotation(x, p, context),
        ExpMethod::BitBurst => bit_burst::rotation(x.mid(), bits, context),
    }
}
