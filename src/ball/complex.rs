//! Complex balls, as rectangles, with the product, square, quotient and root of Brent 1975, §11.

use super::newton::GUARD;
use super::{Bits, Field, Mag, Newton, Part, Real};
use crate::tuning;

/// The complex numbers with their parts in two real balls.
#[derive(Clone, Debug)]
pub struct Complex {
    /// The real part.
    pub re: Real,
    /// The imaginary part.
    pub im: Real,
}

impl Complex {
    /// Any number, or none.
    pub const UNKNOWN: Self = Self { re: Real::UNKNOWN, im: Real::UNKNOWN };

    /// re + i·im.
    #[inline]
    pub fn new(re: Real, im: Real) -> Self {
        Self { re, im }
    }

    /// i·im.
    pub fn imaginary(im: Real) -> Self {
        Self { re: Real::ZERO, im }
    }

    /// The real or the imaginary part.
    #[inline]
    pub fn part(&self, part: Part) -> &Real {
        match part {
            Part::Real => &self.re,
            Part::Imaginary => &self.im,
        }
    }

    /// The same, to change.
    #[inline]
    pub fn part_mut(&mut self, part: Part) -> &mut Real {
        match part {
            Part::Real => &mut self.re,
            Part::Imaginary => &mut self.im,
        }
    }

    /// The real ball, if the imaginary part is exactly zero.
    #[inline]
    pub fn as_real(&self) -> Option<&Real> {
        self.im.is_zero().then_some(&self.re)
    }

    /// Whether this is exactly zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// False only if it surely holds no integer.
    pub fn may_be_whole(&self) -> bool {
        self.sub(&self.re.nearest_multiple(0).into(), Bits::ROUGH).may_be_zero()
    }

    /// The ball widened by `error`. If both it and `like` are real, it stays real, which is right for the value at `like` of a
    /// function that is real on the reals.
    pub fn widened_like(self, error: Mag, like: &Self) -> Self {
        if like.im.is_zero() && self.im.is_zero() {
            self.re.widened(error).into()
        } else {
            self.widened(error)
        }
    }

    /// The conjugate.
    pub fn conj(self) -> Self {
        Self::new(self.re, -self.im)
    }

    /// i·self.
    pub fn times_i(self) -> Self {
        Self::new(-self.im, self.re)
    }

    /// |self|².
    pub fn norm(&self, p: Bits) -> Real {
        self.re.square(p).add(&self.im.square(p), p)
    }

    /// |self|.
    pub fn abs(&self, p: Bits) -> Real {
        self.abs_by(p, Newton::Fastest)
    }

    /// The same by a form of Newton's method.
    pub fn abs_by(&self, p: Bits, newton: Newton) -> Real {
        match (self.re.is_zero(), self.im.is_zero()) {
            (_, true) => self.re.abs(),
            (true, _) => self.im.abs(),
            _ => self.norm(p + 2).sqrt_by(p, newton),
        }
    }

    /// `f` of each part, for an `f` that takes zero to zero. A real ball stays real unless its image has no bound.
    #[inline]
    fn map(&self, f: impl Fn(&Real) -> Real) -> Self {
        let re = f(&self.re);
        let im = if self.im.is_zero() && re.is_finite() { Real::ZERO } else { f(&self.im) };
        Self::new(re, im)
    }

    /// The paper's methods bound the error by the size of the whole number. This is how many more bits they
    /// need to serve its smaller part, if that is few and both parts are long enough to be worth it.
    fn imbalance(&self, p: Bits) -> Option<u64> {
        let gap = self.re.mid.top().abs_diff(self.im.mid.top());
        let long = |part: &Real| part.mid.size() >= Bits(tuning::FEWER_PRODUCTS_BITS);
        (p >= Bits(tuning::FEWER_PRODUCTS_BITS) && gap <= p.0 / 16 && long(&self.re) && long(&self.im))
            .then_some(gap)
    }

    /// How far each part of a product can be from that of the midpoints.
    fn product_spread(&self, other: &Self) -> (Mag, Mag) {
        let spread = |a: &Real, b: &Real| a.mid.upper() * b.radius + b.upper() * a.radius;
        (
            spread(&self.re, &other.re) + spread(&self.im, &other.im),
            spread(&self.re, &other.im) + spread(&self.im, &other.re),
        )
    }

    /// With t = √((|z| + |x|)/2), the parts of the root are t and |y|/2t in some order, and nothing cancels.
    fn sqrt_by_parts(&self, p: Bits, newton: Newton) -> Self {
        let (x, y) = (&self.re, &self.im);
        if y.is_zero() {
            // Across zero, one part is zero on each side, and each real root covers that.
            let part = |x: Real| if x.is_negative() { Real::ZERO } else { x.sqrt_by(p, newton) };
            return Self::new(part(x.clone()), part(-x.clone()));
        } else if self.may_be_zero() {
            let size = self.upper().sqrt();
            return Self::new(Real::up_to(size), Real::around_zero(size));
        }
        let (p, size) = (p + 4, self.abs_by(p + 4, newton));
        // Where the sign of x is in doubt, so small an x cancels little.
        let left = x.is_negative();
        let t = if left { size.sub(x, p) } else { size.add(x, p) }.scaled(-1).sqrt_by(p, newton);
        let u = y.div_by(&t, p, newton).scaled(-1).within(self.upper().sqrt(), p);
        match left {
            false => Self::new(t, u),
            true if y.is_non_negative() => Self::new(u, t),
            true if y.is_negative() => Self::new(-u, -t),
            true => Self::new(u.abs(), Real::around_zero(t.upper())),
        }
    }

    /// The bits that Newton's method must add to serve the smaller part of a root, where it is the way to one. The paper
    /// takes it at every length.
    fn newton_margin(&self, p: Bits, newton: Newton) -> Option<u64> {
        let is_clear = self.accuracy() > 4 && !self.re.may_be_zero() && !self.im.may_be_zero();
        match newton {
            Newton::Paper => {
                Some(self.re.mid.top().abs_diff(self.im.mid.top())).filter(|&gap| is_clear && gap <= p.0)
            }
            Newton::Fastest => self.imbalance(p).filter(|_| self.re.is_positive() && self.accuracy() > 4),
        }
    }

    /// Formula (2.2) for an exact z in the right half-plane: √z is exactly s − (s² − z)/(s + √z) for any s.
    fn sqrt_by_newton(&self, p: Bits, newton: Newton) -> Self {
        if p < Bits(if newton == Newton::Paper { 64 } else { tuning::COMPLEX_NEWTON_BITS }) {
            return self.sqrt_by_parts(p, newton);
        }
        let half = p / 2 + GUARD;
        let rough = self.sqrt_by_newton(half, newton);
        let s = rough.midpoint();
        let excess = s.square(p + GUARD).sub(self, half);
        s.sub(&excess.div_by(&s.add(&rough, half), half, newton), p)
    }
}

impl Field for Complex {
    const IS_REAL: bool = false;

    fn add(&self, other: &Self, p: Bits) -> Self {
        let im = if self.im.is_zero() && other.im.is_zero() { Real::ZERO } else { self.im.add(&other.im, p) };
        Self::new(self.re.add(&other.re, p), im)
    }

    fn sub(&self, other: &Self, p: Bits) -> Self {
        let im = if self.im.is_zero() && other.im.is_zero() { Real::ZERO } else { self.im.sub(&other.im, p) };
        Self::new(self.re.sub(&other.re, p), im)
    }

    /// (t + iu)(v + iw). Long numbers take three real products, since tw + uv = (t + u)(v + w) − tv − uw.
    fn mul(&self, other: &Self, p: Bits) -> Self {
        match (self.as_real(), other.as_real(), self.imbalance(p).zip(other.imbalance(p))) {
            (_, Some(factor), _) => self.mul_real(factor, p),
            (Some(factor), _, _) => other.mul_real(factor, p),
            (_, _, Some((gap, other_gap))) => {
                let (p, (re_spread, im_spread)) = (p + gap.max(other_gap) + 4, self.product_spread(other));
                let (Self { re: t, im: u }, Self { re: v, im: w }) = (self.midpoint(), other.midpoint());
                let (tv, uw, sums) = (t.mul(&v, p), u.mul(&w, p), t.add(&u, p).mul(&v.add(&w, p), p));
                Self::new(tv.sub(&uw, p).widened(re_spread), sums.sub(&tv.add(&uw, p), p).widened(im_spread))
            }
            _ => {
                let (Self { re: t, im: u }, Self { re: v, im: w }, p) = (self, other, p + 2);
                Self::new(t.mul(v, p).sub(&u.mul(w, p), p), t.mul(w, p).add(&u.mul(v, p), p))
            }
        }
    }

    /// (v + iw)². Long numbers take two real products, since v² − w² = (v − w)(v + w).
    fn square(&self, p: Bits) -> Self {
        if let Some(x) = self.as_real() {
            return x.square(p).into();
        }
        let p = p + 2;
        let re = if self.imbalance(p).is_some() {
            let Self { re: v, im: w } = self.midpoint();
            v.sub(&w, p).mul(&v.add(&w, p), p).widened(self.product_spread(self).0)
        } else {
            self.re.square(p).sub(&self.im.square(p), p)
        };
        Self::new(re, self.re.mul(&self.im, p).scaled(1))
    }

    /// z/w = z·w̄/|w|², with one real reciprocal.
    fn div_by(&self, other: &Self, p: Bits, newton: Newton) -> Self {
        if let Some(divisor) = other.as_real() {
            return self.map(|part| part.div_by(divisor, p, newton));
        } else if other.re.is_zero() {
            return -self.map(|part| part.div_by(&other.im, p, newton)).times_i();
        } else if other.accuracy() < 4 {
            // The norm of a wide ball may reach zero when the ball does not. 1/w moves by at most δ/(|w|(|w| − δ)).
            if other.may_be_zero() {
                return Self::UNKNOWN;
            }
            let centre = other.midpoint();
            return self.mul(&centre.recip(p).widened(other.error() / centre.lower() / other.lower()), p);
        }
        let p = p + 4;
        self.mul(&other.clone().conj(), p).mul_real(&Real::one().div_by(&other.norm(p), p, newton), p)
    }

    fn sqrt_by(&self, p: Bits, newton: Newton) -> Self {
        match self.newton_margin(p, newton) {
            // Off the real axis on the left, √z is i√(−z) above it and −i√(−z) below.
            Some(_) if self.re.is_negative() => {
                let turned = (-self.clone()).sqrt_by(p, newton).times_i();
                if self.im.is_negative() { -turned } else { turned }
            }
            // The slope of the root is 1/2√|z|.
            Some(gap) => self
                .midpoint()
                .sqrt_by_newton(p + gap, newton)
                .widened((self.error() / self.lower().sqrt_down()).scaled(-1)),
            None if self.is_finite() => self.sqrt_by_parts(p, newton),
            None => Self::UNKNOWN,
        }
    }

    fn add_real(&self, term: &Real, p: Bits) -> Self {
        Self::new(self.re.add(term, p), self.im.rounded(p))
    }

    fn mul_real(&self, factor: &Real, p: Bits) -> Self {
        self.map(|part| part.mul(factor, p))
    }

    fn div_real(&self, divisor: &Real, p: Bits) -> Self {
        self.map(|part| part.div(divisor, p))
    }

    fn scaled(self, exponent: i64) -> Self {
        Self::new(self.re.scaled(exponent), self.im.scaled(exponent))
    }

    fn rounded(&self, p: Bits) -> Self {
        self.map(|part| part.rounded(p))
    }

    fn widened(self, error: Mag) -> Self {
        Self::new(self.re.widened(error), self.im.widened(error))
    }

    fn midpoint(&self) -> Self {
        self.map(Real::midpoint)
    }

    #[inline]
    fn take_error(&mut self) -> Mag {
        self.re.take_error() + self.im.take_error()
    }

    #[inline]
    fn length(&self) -> Bits {
        self.re.length().max(self.im.length())
    }

    #[inline]
    fn error(&self) -> Mag {
        hypot(self.re.radius, self.im.radius)
    }

    #[inline]
    fn upper(&self) -> Mag {
        hypot(self.re.upper(), self.im.upper())
    }

    #[inline]
    fn lower(&self) -> Mag {
        let (a, b) = (self.re.lower(), self.im.lower());
        if a.is_zero() || b.is_zero() {
            a.max(b)
        } else {
            a.mul_down(a).add_down(b.mul_down(b)).sqrt_down().max(a.max(b))
        }
    }

    #[inline]
    fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }
}

/// At least √(a² + b²). The plain sum takes over where the squares leave the range.
#[inline]
fn hypot(a: Mag, b: Mag) -> Mag {
    if a.is_zero() || b.is_zero() { a.max(b) } else { (a.square() + b.square()).sqrt().min(a + b) }
}

impl From<Real> for Complex {
    #[inline]
    fn from(re: Real) -> Self {
        Self { re, im: Real::ZERO }
    }
}

impl std::ops::Neg for Complex {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}
