//! From a formula that may cancel, and that is meant for a point, to a sharp ball on any ball.

use super::Operand;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::{Context, Outcome, Stop};

/// The bits that a formula gets beyond those of its result.
const GUARD: u64 = 14;
/// Above this precision a rough derivative costs next to nothing, so an argument's radius never goes through a formula.
const CHEAP_SLOPE: Bits = Bits(2500);
/// A ball is wide if its radius is above about 2 to this power.
const WIDE: i64 = -16;

/// `formula` at a precision that rises until it gives `p` bits, or the `operands` are to blame, or its value may be zero.
pub fn sharpened(
    operands: &[&Operand],
    p: Bits,
    context: &Context,
    formula: impl Fn(Bits) -> Outcome<Complex>,
) -> Outcome<Complex> {
    let known = operands.iter().map(|operand| operand.known_bits()).min().unwrap_or(Bits::EXACT);
    // No formula here loses more than a few bits for each unit of its operands, unless it is near a zero.
    let scale = operands.iter().map(|operand| operand.size()).sum::<f64>().min(1e7);
    let most = (known + 2 * GUARD).min(p + 3 * p.0 + (16.0 * scale) as u64 + 256);
    let mut bits = (p + GUARD).min(most);
    loop {
        let value = formula(bits)?;
        let accuracy = value.accuracy();
        if accuracy >= p.signed() || value.upper().top() < -Mag::RANGE {
            return Ok(value);
        }
        let lacking = if accuracy > 0 { p.0 - accuracy as u64 } else { bits.0 };
        let next = (bits + lacking + 2 * GUARD).min(most);
        if next < bits + 2 * GUARD {
            return Ok(value);
        }
        context.allow(next.signed() - p.signed())?;
        bits = next;
    }
}

/// A wide ball has no bound where its centre has a value past the range or no value at all, since other points may.
fn unless_wide(z: &Operand, value: Outcome<Complex>) -> Outcome<Complex> {
    match value {
        Err(Stop::NoValue(_)) if !z.is_exact() => Ok(Complex::UNKNOWN),
        Err(Stop::Overflow) if z.rough().accuracy() < -WIDE => Ok(Complex::UNKNOWN),
        value => value,
    }
}

/// f on the ball `z`, from its value at the centre. `slope` gives f′ on a whole ball to some bits, and is unknown unless
/// f is analytic along every line in it.
///
/// f(z) − f(c) is z − c times a mean of f′, which lies in the same rectangle. So an exact zero part stays one.
pub fn by_slope(
    z: &Operand,
    at_point: impl FnOnce(&Operand) -> Outcome<Complex>,
    slope: impl FnOnce(&Operand, Bits) -> Outcome<Complex>,
) -> Outcome<Complex> {
    if z.is_exact() {
        return at_point(z);
    }
    let ball = z.rough();
    let bits = Bits::ROUGH + 2 * z.whole_bits().min(z.known_bits().0);
    let centre = match at_point(&z.centre()) {
        // The centre may be past the range when other points are not, unless the slope there is past it too.
        Err(Stop::Overflow) => return slope(z, bits).and(Ok(Complex::UNKNOWN)),
        value => unless_wide(z, value)?,
    };
    let slope = match slope(&Operand::Ball(ball.rounded(bits + 64)), bits) {
        Err(Stop::Overflow | Stop::NoValue(_)) => return Ok(Complex::UNKNOWN),
        slope => slope?,
    };
    let offset = Complex::new(Real::around_zero(ball.re.radius()), Real::around_zero(ball.im.radius()));
    let change = slope.mul(&offset, Bits::ROUGH);
    Ok(Complex::new(centre.re.widened(change.re.upper()), centre.im.widened(change.im.upper())))
}

/// A function f of z that satisfies f″ = A(z)·f′ + B(z)·f.
pub struct Solution<'a> {
    /// Its other operands.
    pub parameters: &'a [&'a Operand],
    /// A formula for f, which holds on any ball but may be far too wide there.
    pub value: &'a dyn Fn(&Operand, Bits) -> Outcome<Complex>,
    /// The same for f′.
    pub slope: &'a dyn Fn(&Operand, Bits) -> Outcome<Complex>,
    /// Bounds on |A| and |B| on a ball.
    pub coefficients: &'a dyn Fn(&Complex) -> [Mag; 2],
}

impl Solution<'_> {
    /// f on the ball `z`, in which it has no cut.
    pub fn on(&self, z: &Operand, p: Bits, context: &Context) -> Outcome<Complex> {
        let by = |formula: &dyn Fn(&Operand, Bits) -> Outcome<Complex>, z: &Operand, p: Bits| {
            let operands: smallvec::SmallVec<[&Operand; 4]> =
                self.parameters.iter().copied().chain([z]).collect();
            sharpened(&operands, p, context, |bits| formula(z, bits))
        };
        if z.is_exact() {
            return by(self.value, z, p);
        }
        let (radius, p) = (z.error(), p.min(z.known_bits() + 64));
        let directly = || unless_wide(z, by(self.value, z, p));
        let is_tried = radius.top() < WIDE && p < CHEAP_SLOPE;
        let direct = if is_tried { directly()? } else { Complex::UNKNOWN };
        if direct.accuracy() + 10 >= p.min(z.known_bits()).signed() {
            return Ok(direct);
        }
        let [a, b] = (self.coefficients)(&z.rough());
        let (root, centre) = (b.sqrt(), z.centre());
        let reach = (a + root) * radius;
        let mut best = direct;
        if reach.top() < 20 {
            let value = unless_wide(z, by(self.value, &centre, p))?;
            let slope = unless_wide(z, by(self.slope, &centre, Bits(8)))?.upper();
            // N = |f′| + √B·|f| grows by at most A + √B of itself for each unit of distance, and that also bounds |f″|/N.
            let most = (slope + root * value.upper()) * exp_above(reach);
            let change = (slope + (most * reach).scaled(-1)).min(most) * radius;
            best = narrower(best, value.widened(change));
        }
        if !is_tried && (reach.top() >= 0 || !best.is_finite()) {
            best = narrower(best, directly()?);
        }
        Ok(best)
    }
}

fn narrower(a: Complex, b: Complex) -> Complex {
    if a.error() < b.error() { a } else { b }
}

/// At least eˣ.
pub fn exp_above(x: Mag) -> Mag {
    match x.top() {
        // There eˣ ≤ 1 + x + x².
        ..=0 => Mag::ONE + x + x.square(),
        // log₂ e < 1.443.
        1..=50 => Mag::pow2((x.in_units(0) * 1.443) as i64 + 1),
        _ => Mag::INFINITY,
    }
}

/// The real part alone, if the value `is_real`.
pub fn real_if(is_real: bool, value: Complex) -> Complex {
    if is_real && value.is_finite() { value.re.into() } else { value }
}
