//! Sums and products of polynomials, and the surroundings that they need.

use std::ops::Range;

use super::fractions::Fractions;
use super::poly::FORMS;
use super::{Expansion, NoSeries, Poly, convolve};
use crate::ball::{Bits, Complex, Field, Part, Real};
use crate::exact::{Algebra, Form, Number, Proof, Rational, SizeLimit};
use crate::runtime::Context;

/// Exact coefficients give way to balls past this many bits in a product.
const MAX_EXACT_BITS: u64 = 1 << 30;
/// The same for one of its integers.
const MAX_EXACT_HEIGHT: u64 = 1 << 19;
/// How many times the room of an exact product its work takes, with the series that are kept meanwhile.
const EXACT_PEAK: u64 = 20;
/// The steps that the exact layer may take.
const FUEL: u64 = 200_000;

/// Whether work on series proves coefficients with the exact layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExactLayer {
    /// It does.
    On,
    /// It has only fractions and balls.
    Off,
}

impl ExactLayer {
    /// On if `is_on`.
    pub fn on_if(is_on: bool) -> Self {
        if is_on { Self::On } else { Self::Off }
    }
}

/// The surroundings of work on series.
#[derive(Debug)]
pub struct Calculus<'a> {
    /// Those of each function.
    pub context: &'a Context<'a>,
    /// The precision of balls.
    pub p: Bits,
    /// The terms to keep of each series, from its first that is not zero.
    pub terms: usize,
    /// Whether the variable is real, so that functions such as `abs` have series.
    pub along_reals: bool,
    /// The exact layer, if it is used.
    pub algebra: Option<Algebra<'a>>,
}

impl<'a> Calculus<'a> {
    /// For a real variable.
    pub fn new(context: &'a Context<'a>, p: Bits, terms: usize, exact_layer: ExactLayer) -> Self {
        let mut algebra = (exact_layer == ExactLayer::On)
            .then(|| Algebra::new(context, SizeLimit::USUAL, p.min(Bits(1 << 16)) + 1024));
        algebra.iter_mut().for_each(|algebra| algebra.refuel(FUEL));
        Self { context, p, terms, along_reals: true, algebra }
    }

    /// What the exact layer can prove, if there is one.
    pub fn attempt<T>(&mut self, proof: impl FnOnce(&mut Algebra<'a>) -> Proof<T>) -> Option<T> {
        proof(self.algebra.as_mut()?).ok()
    }

    /// The form of the coefficient of xᵏ.
    pub fn form(&mut self, a: &Poly, k: usize) -> Option<Form> {
        let inexact = a.inexact_form(k)?;
        self.attempt(|algebra| algebra.sum(inexact, a.exact.get(k).into()))
    }

    /// The forms that `form` gives for the first `count` terms, if there is an exact layer.
    fn forms(
        &mut self,
        count: usize,
        mut form: impl FnMut(&mut Self, usize) -> Option<Form>,
    ) -> Vec<Option<Form>> {
        (0..if self.algebra.is_some() { count.min(FORMS) } else { 0 }).map(|k| form(self, k)).collect()
    }

    /// A constant that lies in `ball`.
    pub fn constant(&mut self, ball: Complex, form: Option<Form>) -> Poly {
        self.settled(Fractions::default(), vec![ball], vec![form])
    }

    /// The Taylor coefficients of the function called `name` about `point`, each with an atom of its own.
    pub fn named_terms(&mut self, name: &'static str, point: &Poly, balls: Vec<Complex>) -> Poly {
        let point = self.form(point, 0);
        let forms = self.forms(balls.len(), |calculus, k| {
            let point = point.clone()?;
            calculus.attempt(|algebra| algebra.taylor_term(name, point, k, &balls[k]))
        });
        Poly::new(Fractions::default(), balls, forms)
    }

    /// Trades its exact layer, if it has one, for another.
    pub fn exchange_algebra(&mut self, other: &mut Algebra<'a>) {
        if let Some(own) = &mut self.algebra {
            std::mem::swap(own, other);
        }
    }

    /// With each part that its form proves rational moved from the ball to the exact part.
    fn settled(&mut self, exact: Fractions, mut balls: Vec<Complex>, mut forms: Vec<Option<Form>>) -> Poly {
        let mut moved = Vec::new();
        for (ball, form) in balls.iter_mut().zip(&mut forms) {
            let mut settle = |part: Part, x: &mut Real| {
                let known = form.as_ref().filter(|_| !x.is_zero());
                let value =
                    known.and_then(|form| self.attempt(|algebra| algebra.settle(form, part, x, Bits(192))));
                value.inspect(|_| *x = Real::ZERO).unwrap_or(0.into())
            };
            let number =
                Number { re: settle(Part::Real, &mut ball.re), im: settle(Part::Imaginary, &mut ball.im) };
            *form = form
                .take()
                .and_then(|form| self.attempt(|algebra| algebra.sum(form, number.negated().into())));
            moved.push(number);
        }
        let exact = if moved.iter().all(Number::is_zero) { exact } else { exact.add(&Fractions::of(&moved)) };
        Poly::new(exact, balls, forms)
    }

    /// a + b.
    pub fn add(&mut self, a: &Poly, b: &Poly) -> Poly {
        let (long, short) = if a.balls.len() < b.balls.len() { (b, a) } else { (a, b) };
        if short.balls.is_empty() {
            return Poly {
                exact: a.exact.add(&b.exact),
                balls: long.balls.clone(),
                forms: long.forms.clone(),
            };
        }
        let mut balls = long.balls.clone();
        balls
            .iter_mut()
            .zip(&short.balls)
            .filter(|pair| !pair.1.is_zero())
            .for_each(|(x, y)| *x = x.add(y, self.p));
        let forms = self.forms(balls.len(), |calculus, k| {
            let (x, y) = (a.inexact_form(k)?, b.inexact_form(k)?);
            calculus.attempt(|algebra| algebra.sum(x, y))
        });
        self.settled(a.exact.add(&b.exact), balls, forms)
    }

    /// a − b.
    pub fn sub(&mut self, a: &Poly, b: &Poly) -> Poly {
        self.add(a, &b.negated())
    }

    /// The bits of an exact product with `count` terms, if that is possible and not too large.
    fn exact_bits(a: &Poly, b: &Poly, count: usize) -> Option<u64> {
        let height =
            (a.balls.is_empty() && b.balls.is_empty()).then(|| a.exact.height() + b.exact.height())?;
        let bits = height * count as u64;
        (bits <= MAX_EXACT_BITS && height <= MAX_EXACT_HEIGHT).then_some(bits)
    }

    /// Refuses to keep `copies` polynomials as large as `a`, and to multiply two, if there is not the memory for it.
    pub(super) fn admit_copies(&self, a: &Poly, copies: usize) -> Expansion<()> {
        let term_bytes = a.exact.height() / 8 + if a.balls.is_empty() { 0 } else { self.p.0 / 4 };
        let bytes = (term_bytes + size_of::<Complex>() as u64) * a.len() as u64;
        Ok(self.context.admit(bytes * (copies as u64 + 2 * EXACT_PEAK))?)
    }

    /// The first `count` terms of a·b.
    pub fn mul(&mut self, a: &Poly, b: &Poly, count: usize) -> Expansion<Poly> {
        self.middle(a, b, 0..count)
    }

    /// The terms of a·b that are `wanted`, moved down to start at the constant.
    pub(super) fn middle(&mut self, a: &Poly, b: &Poly, wanted: Range<usize>) -> Expansion<Poly> {
        self.context.check()?;
        let (wanted, p) = (wanted.start..wanted.end.min((a.len() + b.len()).saturating_sub(1)), self.p);
        if wanted.is_empty() || a.len().min(b.len()) == 0 {
            return Ok(Poly::default());
        } else if let Some(bits) = Self::exact_bits(a, b, wanted.end) {
            self.context.admit_with_products(bits / 8 * EXACT_PEAK, Bits(bits / 2))?;
            return Ok(Poly { exact: a.exact.mul(&b.exact, &wanted), ..Poly::default() });
        }
        let split = |poly: &Poly| -> (Vec<Real>, Vec<Real>) {
            poly.to_balls(wanted.end, p).into_iter().map(|z| (z.re, z.im)).unzip()
        };
        let ((t, u), (v, w)) = (split(a), split(b));
        let times =
            |x: &[Real], y: &[Real]| convolve::product(x, y, wanted.clone(), p, self.context.interrupts);
        let balls = if a.is_real() && b.is_real() {
            times(&t, &v)?.into_iter().map(Complex::from).collect()
        } else {
            let [tv, uw, tw, uv] = [times(&t, &v)?, times(&u, &w)?, times(&t, &w)?, times(&u, &v)?];
            (0..wanted.len()).map(|k| Complex::new(tv[k].sub(&uw[k], p), tw[k].add(&uv[k], p))).collect()
        };
        let [left, right] = [a, b].map(|poly| self.forms(wanted.end, |calculus, k| calculus.form(poly, k)));
        let forms =
            self.forms(left.len().saturating_sub(wanted.start).min(wanted.len()), |calculus, place| {
                let k = place + wanted.start;
                (0..=k).filter(|&j| !a.is_zero_at(j) && !b.is_zero_at(k - j)).try_fold(
                    Form::default(),
                    |sum, j| {
                        let (x, y) = (left[j].as_ref()?, right[k - j].as_ref()?);
                        calculus.attempt(|algebra| algebra.mul(x, y).and_then(|term| algebra.sum(sum, term)))
                    },
                )
            });
        Ok(self.settled(Fractions::default(), balls, forms))
    }

    /// a·factor, for a constant factor.
    pub fn scale(&mut self, a: &Poly, factor: impl Into<Poly>) -> Expansion<Poly> {
        self.mul(a, &factor.into(), usize::MAX)
    }

    /// Each coefficient times the fraction that `factor` gives for its place.
    pub fn weighted(&mut self, a: &Poly, factor: impl Fn(i64) -> Rational) -> Poly {
        let mut balls: Vec<_> =
            (a.balls.iter().zip(0..)).map(|(ball, k)| weighted(ball, &factor(k), self.p)).collect();
        let forms = self.forms(balls.len(), |calculus, k| {
            let form = a.inexact_form(k)?;
            calculus.attempt(|algebra| algebra.scale(&form, factor(k as i64)))
        });
        // The common denominator of 1, 1/2, … 1/n has about 1.5n bits.
        if (a.exact.len() as u64).pow(2) > MAX_EXACT_BITS {
            let all = a.to_balls(usize::MAX, self.p);
            balls = all.iter().zip(0..).map(|(ball, k)| weighted(ball, &factor(k), self.p)).collect();
            return Poly::of_balls(balls);
        }
        let factors: Vec<Number> = (0..a.exact.len() as i64).map(|k| factor(k).into()).collect();
        Poly::new(a.exact.termwise(&Fractions::of(&factors)), balls, forms)
    }

    /// The derivative.
    pub fn derivative(&mut self, a: &Poly) -> Poly {
        self.weighted(&a.moved(1..usize::MAX, 0), |k| (k + 1).into())
    }

    /// The integral of a·x^from, from zero, over x^(from + 1).
    pub(super) fn integral_over(&mut self, a: &Poly, from: usize) -> Poly {
        self.weighted(a, |k| Rational::new(1, k + from as i64 + 1))
    }

    /// The real or the imaginary parts of the coefficients.
    pub fn part(&mut self, a: &Poly, part: Part) -> Poly {
        let balls: Vec<Complex> = a.balls.iter().map(|z| z.part(part).clone().into()).collect();
        let forms = self.forms(balls.len(), |calculus, k| {
            let form = a.inexact_form(k)?;
            calculus.attempt(|algebra| algebra.parts(&form))?.into_iter().nth(part as usize)
        });
        Poly::new(a.exact.part(part), balls, forms)
    }

    /// 1/a₀.
    pub(super) fn inverse_of_constant(&mut self, a: &Poly) -> Expansion<Poly> {
        let constant = a.coefficient(0, self.p);
        match constant.exact().and_then(|number| number.recip(SizeLimit::USUAL)) {
            Some(inverse) => Ok(inverse.into()),
            None if constant.ball.may_be_zero() => Err(NoSeries::TooWide),
            None => {
                let form = self.form(a, 0).and_then(|form| self.attempt(|algebra| algebra.recip(&form)));
                Ok(self.constant(constant.ball.recip(self.p), form))
            }
        }
    }
}

fn weighted(ball: &Complex, factor: &Rational, p: Bits) -> Complex {
    match factor.to_words() {
        _ if ball.is_zero() => ball.clone(),
        Some((above, 1)) => ball.mul_real(&above.into(), p),
        Some((1, below)) => ball.div_real(&below.into(), p),
        _ => ball.mul_real(&factor.ball(p), p),
    }
}
