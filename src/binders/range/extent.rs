//! Wide balls, each with bounds on its size. A rectangle alone would reach zero long before its function does.

use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::{complex, trig};
use crate::runtime::{Context, Outcome};

/// The numbers in `ball` whose size is from `least` to `most`.
#[derive(Clone, Debug)]
pub(in crate::binders) struct Extent {
    pub(in crate::binders) ball: Complex,
    pub(in crate::binders) least: Mag,
    pub(in crate::binders) most: Mag,
}

/// From this radius on, an exponential is bounded by its values at the ends, each to about a hundredth.
const WIDE: i64 = -3;

impl From<Complex> for Extent {
    fn from(ball: Complex) -> Self {
        Self { least: ball.lower(), most: ball.upper(), ball }
    }
}

/// The numbers from `low` to `high`.
fn between(low: Mag, high: Mag) -> Real {
    let width = high.scaled(-1).min((high.sub_down(low) + high.scaled(-30)).scaled(-1));
    Real::from(high).sub(&width.into(), Bits(64)).widened(width)
}

/// x², which for a wide ball is told by its ends.
fn real_square(x: &Real, p: Bits) -> Real {
    if x.accuracy() > 6 || !x.is_finite() {
        x.square(p)
    } else {
        between(x.lower().mul_down(x.lower()), x.upper().square())
    }
}

/// Bounds on eˣ from below and above.
///
/// For 0 ≤ f ≤ 1, 2ᶠ is above the first four terms of its series. It is below the first two and (1 − log 2)f², since no later
/// power of f is larger than f². The margins are far above the rounding of doubles.
fn exp_bounds(x: &Real) -> [Mag; 2] {
    const FAR: f64 = (1u64 << 58) as f64;
    let (centre, radius) = (x.mid().to_f64(), x.radius().in_units(0));
    let reach = radius + (centre.abs() + radius) * 1e-14;
    let [low, high] = [centre - reach, centre + reach].map(|end| end * std::f64::consts::LOG2_E);
    let power =
        |y: f64, of_fraction: fn(f64) -> f64| Mag::of_units(of_fraction(y - y.floor()), y.floor() as i64);
    [
        if low > -FAR {
            power(low.min(FAR), |f| 0.9999 + f * (0.693 + f * (0.2402 + f * 0.0555)))
        } else {
            Mag::ZERO
        },
        if high < FAR {
            power(high.max(-FAR), |f| 1.0001 + f * (0.6932 + f * 0.3069))
        } else {
            Mag::INFINITY
        },
    ]
}

/// cos x + i sin x. Each part is the other's slope.
fn rotation(x: &Real, p: Bits, context: &Context) -> Outcome<Complex> {
    let radius = x.radius();
    if x.is_zero() {
        return Ok(Complex::int(1));
    } else if radius.top() > 1 {
        return Ok(Complex::int(0).widened(Mag::ONE));
    }
    let Complex { re: cos, im: sin } = trig::rotation(&x.midpoint(), p, context)?;
    let by = |slope: &Real| radius * (slope.upper() + radius.scaled(-1)).min(Mag::ONE);
    let (cos_spread, sin_spread) = (by(&sin), by(&cos));
    Ok(Complex::new(cos.widened(cos_spread), sin.widened(sin_spread)))
}

impl Extent {
    /// Any number, or none.
    pub(super) const UNKNOWN: Self = Self { ball: Complex::UNKNOWN, least: Mag::ZERO, most: Mag::INFINITY };

    /// The ball and the bounds, each cut down by the other. The numbers are known to be real if `is_real`.
    fn new(mut ball: Complex, least: Mag, most: Mag, is_real: bool) -> Self {
        if is_real {
            ball.im = Real::ZERO;
        }
        for part in [&mut ball.re, &mut ball.im].into_iter().filter(|part| part.radius() > most) {
            *part = Real::around_zero(most);
        }
        Self { least: least.max(ball.lower()), most: most.min(ball.upper()), ball }
    }

    pub(in crate::binders) fn is_real(&self) -> bool {
        self.ball.im.is_zero()
    }

    pub(super) fn negated(&self) -> Self {
        Self { ball: -self.ball.clone(), ..*self }
    }

    pub(super) fn times_i(self) -> Self {
        Self { ball: self.ball.times_i(), ..self }
    }

    pub(super) fn conj(&self) -> Self {
        Self { ball: self.ball.clone().conj(), ..*self }
    }

    pub(super) fn add(&self, other: &Self, p: Bits) -> Self {
        let least = self.least.sub_down(other.most).max(other.least.sub_down(self.most));
        Self::new(self.ball.add(&other.ball, p), least, self.most + other.most, false)
    }

    pub(super) fn mul(&self, other: &Self, p: Bits) -> Self {
        let is_bounded = self.most.is_finite() && other.most.is_finite();
        let most = if is_bounded { self.most * other.most } else { Mag::INFINITY };
        Self::new(self.ball.mul(&other.ball, p), self.least.mul_down(other.least), most, false)
    }

    pub(super) fn square(&self, p: Bits) -> Self {
        let Complex { re, im } = &self.ball;
        let ball = match im.is_zero() {
            true => real_square(re, p).into(),
            false => Complex::new(real_square(re, p).sub(&real_square(im, p), p), re.mul(im, p).scaled(1)),
        };
        Self::new(ball, self.least.mul_down(self.least), self.most.square(), false)
    }

    /// 1/self, for one that is surely not zero.
    pub(super) fn recip(&self, p: Bits) -> Self {
        let (least, most) = (self.most.recip_down(), Mag::ONE / self.least);
        let ball = match self.ball.as_real() {
            Some(x) if x.accuracy() <= 6 && !x.may_be_zero() => {
                between(least, most).negated_if(x.is_negative()).into()
            }
            _ => self.ball.recip(p),
        };
        Self::new(ball, least, most, self.is_real())
    }

    /// selfⁿ, for n ≥ 1.
    pub(super) fn pow(&self, n: u64, p: Bits) -> Self {
        (0..n.ilog2()).rev().fold(self.clone(), |power, bit| match n >> bit & 1 {
            0 => power.square(p),
            _ => power.square(p).mul(self, p),
        })
    }

    pub(super) fn exp(&self, p: Bits, context: &Context) -> Outcome<Self> {
        let Complex { re, im } = &self.ball;
        if !self.ball.is_finite() {
            return Ok(Self::UNKNOWN);
        } else if re.radius().top() < WIDE && re.mid().top() < 58 {
            let size = complex::exp(&re.clone().into(), p, context)?.re;
            let ball = rotation(im, p, context)?.mul_real(&size, p);
            return Ok(Self::new(ball, size.lower(), size.upper(), false));
        }
        let [least, most] = exp_bounds(re);
        Ok(Self::new(rotation(im, p, context)?.mul_real(&between(least, most), p), least, most, im.is_zero()))
    }

    /// cosh z = cosh x cos y + i sinh x sin y, or with `is_odd` sinh z = sinh x cos y + i cosh x sin y. The size of each is
    /// from sinh |x| to cosh x. `None` where x is narrow and small, so that a ball alone serves.
    pub(super) fn hyperbolic(&self, is_odd: bool, p: Bits, context: &Context) -> Outcome<Option<Self>> {
        let Complex { re: x, im: y } = &self.ball;
        if x.radius().top() < WIDE && x.mid().top() < 3 || !self.ball.is_finite() {
            return Ok(None);
        }
        if x.radius().top() < WIDE {
            let up = self.exp(p, context)?;
            let down = self.negated().exp(p, context)?;
            let twice = up.add(&if is_odd { down.negated() } else { down }, p);
            return Ok(Some(Self::new(
                twice.ball.scaled(-1),
                twice.least.scaled(-1),
                twice.most.scaled(-1),
                y.is_zero(),
            )));
        }
        let [[near, near_up], [far_down, far]] = [x.lower(), x.upper()].map(|end| exp_bounds(&end.into()));
        let cosh_most = (far + Mag::ONE / far_down).scaled(-1);
        let cosh = between(near.add_down(near_up.recip_down()).scaled(-1).max(Mag::ONE), cosh_most);
        let least = near.sub_down(Mag::ONE / near).scaled(-1);
        let sinh_most = (far.sub_down(far.recip_down()) + far.scaled(-30)).scaled(-1);
        let sinh = if x.may_be_zero() {
            Real::around_zero(sinh_most)
        } else {
            between(least, sinh_most).negated_if(x.is_negative())
        };
        let (turn, (own, other)) =
            (rotation(y, p, context)?, if is_odd { (&sinh, &cosh) } else { (&cosh, &sinh) });
        let ball = Complex::new(own.mul(&turn.re, p), other.mul(&turn.im, p));
        // The square of the size is sinh² x and sin² y, or cos² y.
        let wave = if is_odd { turn.im.lower() } else { turn.re.lower() };
        Ok(Some(Self::new(
            ball,
            least.mul_down(least).add_down(wave.mul_down(wave)).sqrt_down(),
            cosh_most,
            y.is_zero(),
        )))
    }

    /// One that holds both.
    pub(super) fn hull(&self, other: &Self, p: Bits) -> Self {
        let ball = Complex::new(self.ball.re.hull(&other.ball.re, p), self.ball.im.hull(&other.ball.im, p));
        Self::new(
            ball,
            self.least.min(other.least),
            self.most.max(other.most),
            self.is_real() && other.is_real(),
        )
    }
}
