//! Sums whose terms have a rational ratio, by binary splitting.
//!
//! A term is A(k)·H(k)/D(k), where H(k + 1)/H(k) is z times a quotient of linear factors. One term is evaluated as it was
//! typed, past all zeros and poles, and the others follow from it. If that one is analytic in what moves, so are z and A.

use std::ops::Range;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::direct::Operation;
use super::ratios::{Factors, Gamma, Linear, Term};
use super::{Indices, Summation, count};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::binders::polynomial::numbers;
use crate::binders::range::{Attempt, Role};
use crate::exact::{Number, Rational};
use crate::functions::{Terms, splitting};
use crate::runtime::{Stop, Work};
use crate::series::{ExactLayer, Poly};

/// Fewer terms than this are taken one by one.
const FEW_TERMS: u64 = 12;
/// The most terms that are taken one by one before the recurrence starts.
const MAX_HEAD: u64 = 20_000;
/// The most terms, at the least and for each bit.
const MAX_TERMS: [u64; 2] = [2_000_000, 64];
/// The size of one term in so many is kept, to guide the precision.
const BLOCK: u64 = 64;

/// A sum from `start` on, over its H/D there.
struct Recurrence {
    start: i64,
    above: Vec<Complex>,
    below: Vec<Complex>,
    /// z, as a numerator and a denominator.
    z: [Complex; 2],
    factors: Factors,
    p: Bits,
}

/// How far a sum has to go.
struct Reach {
    terms: u64,
    /// At least the size of all later terms together.
    rest: Mag,
    /// log₂ of the largest term from each block on.
    sizes: Vec<f64>,
}

/// The coefficients of a multiple of a polynomial, which are integers if they can be.
fn cleared(poly: &Poly, p: Bits) -> Vec<Complex> {
    let Some(numbers) = numbers(poly) else { return poly.to_balls(usize::MAX, p) };
    let parts = numbers.iter().flat_map(|z| [&z.re, &z.im]);
    let common = Rational::from(parts.fold(BigInt::from(1), |common, x| common.lcm(x.denominator())));
    numbers.iter().map(|z| Number { re: &z.re * &common, im: &z.im * &common }.ball(p)).collect()
}

/// A positive integer from which a polynomial is at least its leading coefficient in size. By Fujiwara's bound no root is
/// larger than twice the largest |cₙ₋ⱼ/cₙ|^(1/j).
fn past_roots(poly: &Poly) -> Option<i64> {
    let coefficients = poly.to_balls(usize::MAX, Bits(64));
    let (leading, others) = coefficients.split_last().filter(|(leading, _)| !leading.may_be_zero())?;
    let is_negative = leading.re.is_negative();
    if coefficients.iter().all(|c| c.im.is_zero() && c.re.clone().negated_if(is_negative).is_non_negative()) {
        return Some(1);
    }
    let logs = others.iter().rev().zip(1..).map(|(c, j)| (c.upper() / leading.lower()).log2() / f64::from(j));
    Some(logs.fold(0.0, f64::max)).filter(|&log| log < 40.0).map(|log| (2.01 * log.exp2()) as i64 + 2)
}

fn at(coefficients: &[Complex], k: i64, p: Bits) -> Complex {
    let (last, others) =
        coefficients.split_last().map_or((Complex::int(0), &[][..]), |(last, others)| (last.clone(), others));
    others.iter().rev().fold(last, |sum, c| sum.mul_real(&k.into(), p).add(c, p))
}

/// The first k from `least` on where a gamma has no pole from there to `last`.
fn past_poles(gamma: &Gamma, least: i64, last: Option<i64>) -> Option<i64> {
    let Some(offset) = gamma.offset.as_integer().filter(|_| !gamma.is_harmless()) else { return Some(least) };
    let offset = i64::from(offset.to_i32()?);
    match gamma.slope {
        0 => Some(least),
        slope @ 1.. => Some(least.max((-offset).div_euclid(slope) + 1)),
        slope => (slope.checked_mul(last?)? + offset > 0).then_some(least),
    }
}

impl Linear {
    fn at(self, k: i64) -> i64 {
        self.slope * k + self.offset
    }
}

/// `factor` times some lines at k, several to a word.
fn product(factor: &Complex, lines: &[Linear], k: i64, p: Bits) -> Complex {
    let (mut product, mut word) = (factor.clone(), 1i64);
    for value in lines.iter().map(|line| line.at(k)) {
        word = word.checked_mul(value).unwrap_or_else(|| {
            product = product.mul_real(&word.into(), p);
            value
        });
    }
    product.mul_real(&word.into(), p)
}

impl Recurrence {
    fn new(term: &Term, indices: &Indices, p: Bits) -> Option<Self> {
        let (first, last) =
            (i64::from(indices.first.to_i32()?), indices.last.as_ref().and_then(ToPrimitive::to_i64));
        let rational = &term.rational;
        let polynomials = rational.divisors.iter().chain([&rational.above, &rational.below]);
        let start = polynomials.map(past_roots).try_fold(first, |start, past| Some(start.max(past?)))?;
        let start = term.gammas.iter().try_fold(start, |start, gamma| past_poles(gamma, start, last))?;
        let mut factors = term.factors()?;
        let is_short = |line: &Linear| line.slope < 1 << 24 && line.offset.abs() < 1 << 60;
        (factors.above.iter().chain(&factors.below).all(is_short) && start - first <= MAX_HEAD as i64)
            .then_some(())?;
        // Lines with the same zero make the best pairs.
        for lines in [&mut factors.above, &mut factors.below] {
            lines.sort_by_key(|line| std::cmp::Reverse(line.offset / line.slope));
        }
        let z = match numbers(&term.z).and_then(|z| z.first().cloned()) {
            Some(z) => {
                let z = Number { re: &z.re * &factors.constant, im: &z.im * &factors.constant };
                let [below, above] = cleared(&Poly::of_numbers(&[1.into(), z]), p).try_into().ok()?;
                [above, below]
            }
            None => [term.z.coefficient(0, p).ball.mul_real(&factors.constant.ball(p), p), Complex::int(1)],
        };
        Some(Self {
            start,
            above: cleared(&rational.above, p),
            below: cleared(&rational.below, p),
            z,
            factors,
            p,
        })
    }

    fn size_of_z(&self) -> Mag {
        self.z[0].upper() / self.z[1].lower()
    }

    /// At least |H(j + 1)/H(j)| for every j from k on. A quotient of two positive lines is monotonic.
    fn ratio_from(&self, k: i64) -> Mag {
        let Factors { above, below, .. } = &self.factors;
        if above.len() > below.len() || above.iter().chain(below).any(|line| line.at(k) <= 0) {
            return Mag::INFINITY;
        }
        let over = |a: i64, b: i64| Real::from(a).upper() / Real::from(b).lower();
        let pair = |(place, line): (usize, &Linear)| match above.get(place) {
            Some(upper) => over(upper.at(k), line.at(k)).max(over(upper.slope, line.slope)),
            None => over(1, line.at(k)),
        };
        below.iter().enumerate().map(pair).fold(self.size_of_z(), |ratio, factor| ratio * factor)
    }

    /// At least |A(k)|.
    fn most_above(&self, k: i64) -> Mag {
        self.above.iter().rev().fold(Mag::ZERO, |sum, c| sum * Mag::from(k as u64) + c.upper())
    }

    /// Scans the sizes of the terms. From k on, |A| grows no faster than a power of its degree, and |D| is at least its leading
    /// coefficient, so the rest is below a geometric series.
    fn reach(&self, most_terms: u64, is_finite: bool) -> Option<Reach> {
        let (z, degree) = (self.size_of_z(), self.above.len() as i64 - 1);
        let of_below = at(&self.below, self.start, self.p).upper() / self.below.last()?.lower();
        let (mut size, mut largest, mut sizes) = (Mag::ONE, Mag::ZERO, Vec::new());
        let mut rest = Mag::ZERO;
        let mut terms = 0;
        while terms < most_terms && !(size.is_zero() && terms > 1) {
            let k = self.start + terms as i64;
            let term = size * self.most_above(k);
            if terms % BLOCK == 0 {
                sizes.push(f64::MIN);
            }
            *sizes.last_mut()? = (term.top() as f64).max(*sizes.last()?);
            largest = largest.max(term);
            let tolerance = largest.scaled(-self.p.signed());
            if term * of_below <= tolerance && terms > 1 {
                let ratio = self.ratio_from(k) * (Mag::ONE + Mag::ONE / Real::from(k).lower()).pow(degree);
                rest = term * of_below / Mag::ONE.sub_down(ratio);
                if rest <= tolerance.scaled(4) {
                    break;
                }
            }
            let above = self
                .factors
                .above
                .iter()
                .fold(size * z, |size, line| size * Mag::from(line.at(k).unsigned_abs()));
            size = self.factors.below.iter().fold(above, |size, line| size / Real::from(line.at(k)).lower());
            (terms, rest) = (terms + 1, Mag::ZERO);
        }
        for block in (1..sizes.len()).rev() {
            sizes[block - 1] = sizes[block - 1].max(sizes[block]);
        }
        (size.is_finite() && (is_finite || terms < most_terms)).then_some(Reach { terms, rest, sizes })
    }

    /// Term j is that at `start` + j, for j ≥ 1. It is its own A times all the ratios up to it.
    fn leaf(&self, range: Range<u64>) -> Terms<Complex> {
        let (p, has_divisor) = (self.p + 64, self.below.len() > 1);
        let mut all = Terms { p: Complex::int(1), q: Complex::int(1), t: Complex::int(0) };
        for k in range.map(|j| self.start + j as i64).rev() {
            let mut above = product(&self.z[0], &self.factors.above, k - 1, p);
            let mut below = product(&self.z[1], &self.factors.below, k - 1, p);
            if has_divisor {
                (above, below) =
                    (above.mul(&at(&self.below, k - 1, p), p), below.mul(&at(&self.below, k, p), p));
            }
            all.t = at(&self.above, k, p).mul(&all.q, p).add(&all.t, p).mul(&above, p);
            (all.p, all.q) = (all.p.mul(&above, p), all.q.mul(&below, p));
        }
        all
    }

    fn is_real(&self) -> bool {
        self.above.iter().chain(&self.below).chain(&self.z).all(|c| c.im.is_zero())
    }
}

impl Summation<'_, '_, '_> {
    /// The sum, if its terms have a rational ratio and are few enough.
    pub(super) fn hypergeometric(&mut self, indices: &Indices) -> Attempt<Option<Complex>> {
        let (task, line) = (&self.line.task, self.line);
        let total = indices.last.as_ref().map_or(u64::MAX, |last| count(&indices.first, last));
        let may_fit =
            |(role, &varies): (&Role, &bool)| !varies || !matches!(role, Role::Wave | Role::Log | Role::Sqrt);
        if total < FEW_TERMS || !line.roles.iter().zip(&line.varies).all(may_fit) {
            return Ok(None);
        }
        let p = self.p + 32;
        let mut expander = task.expander(p, 1, ExactLayer::Off);
        let arguments = expander.arguments(expander.calculus.fixed(0), task.captured);
        let term = Term::of(&mut expander, &task.binding.body, &arguments).filter(|term| !term.is_rational);
        let Some(recurrence) = term.and_then(|term| Recurrence::new(&term, indices, p)) else {
            return Ok(None);
        };
        let start = BigInt::from(recurrence.start);
        let (left, most) = (
            indices.last.as_ref().map_or(u64::MAX, |last| count(&start, last)),
            MAX_TERMS[0] + MAX_TERMS[1] * p.0,
        );
        let ends =
            recurrence.factors.above.iter().any(|line| line.slope == 1 && line.at(recurrence.start) <= 0);
        let is_geometric = ends || recurrence.ratio_from(1 << 36) < Mag::ONE.sub_down(Mag::pow2(-11));
        let is_finite =
            left <= if is_geometric || !recurrence.factors.below.is_empty() { most } else { MAX_HEAD };
        let reach =
            (left >= 2 && (is_geometric || is_finite)).then(|| recurrence.reach(left.min(most), is_finite));
        let Some(Reach { terms, rest, sizes }) = reach.flatten() else { return Ok(None) };
        let context = task.settings.context;
        context.admit(terms.saturating_mul(4).min(p.0) * 8)?;
        context.spend(Work(600 + p.0 / 8) * terms);
        let head = self.one_by_one(&indices.first, &(&start - 1), Operation::Add)?;
        let first = self.one_by_one(&start, &start, Operation::Add)?;
        self.meter.record("binary splitting", p, terms, 1);
        let below = |j: u64| sizes.get((j / BLOCK) as usize).map_or(0.0, |size| sizes[0] - size);
        let series = splitting::Series {
            leaf: &|range| recurrence.leaf(range),
            leaf_terms: 8,
            below: &below,
            ratio: None,
        };
        let (t, q) = series.sum(1..terms, p, context.interrupts)?;
        // The sum over its first term is 1 + t/(q·A).
        let below = q.mul(&at(&recurrence.above, recurrence.start, p), p);
        let above = t.add(&below, p).widened(rest * q.upper());
        let above = if recurrence.is_real() { above.re.into() } else { above };
        let sum = above.div(&below, p).mul(&first, p).add(&head, p);
        if sum.lower().top() > Mag::RANGE { Err(Stop::Overflow.into()) } else { Ok(Some(sum)) }
    }
}
