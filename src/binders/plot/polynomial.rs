//! The function on a piece as a Taylor polynomial with a remainder. One serves many columns, and it sees what cancels.
//!
//! With c the centre and |h| ≤ r, Lagrange's form is f(c + h) = Σ aₖhᵏ + bhⁿ for k < n. The aₖ are the coefficients at c. Each
//! part of b is that of the n-th coefficient at some point of the piece, so b lies in the n-th coefficient about the whole ball.

use super::band::Band;
use super::bounds::Bounds;
use super::piece::{Cover, Piece, Source};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::runtime::{Outcome, Work};
use crate::series::{ExactLayer, Poly};

/// The terms where nothing cancels. There is one more for every few bits that do, up to a limit.
const TERMS: u64 = 8;
const BITS_PER_TERM: u64 = 6;
const MOST_TERMS: u64 = 32;
/// How often a stretch is halved where the polynomial may turn.
const HALVINGS: u32 = 3;

/// Σ aₖ(x − `centre`)ᵏ, which is within `remainder` of the real part of the function.
pub(super) struct Polynomial {
    centre: Real,
    terms: Vec<Real>,
    /// Those of its derivative.
    slope_terms: Vec<Real>,
    pub(super) remainder: Mag,
    may_be_complex: bool,
    p: Bits,
}

impl Bounds<'_, '_> {
    /// The polynomial of a piece, if the function is proved analytic on it and may be real throughout.
    pub(super) fn polynomial(&mut self, piece: &Piece) -> Outcome<Option<Polynomial>> {
        let lost = piece.ends[0].lost.max(piece.ends[1].lost);
        let count = (TERMS + lost.0 / BITS_PER_TERM).min(MOST_TERMS) as usize;
        let (interval, p) = (piece.interval(), piece.bits() + 16);
        let Some(wide) = self.coefficients(&interval, count + 1, p)? else { return Ok(None) };
        let Some(terms) = self.coefficients(&interval.midpoint(), count, p)? else { return Ok(None) };
        if !terms.iter().all(|term| term.im.may_be_zero()) {
            return Ok(None);
        }
        let may_be_complex = !terms.iter().chain(&wide).all(|term| term.im.is_zero());
        let terms: Vec<Real> = terms.into_iter().map(|term| term.re).collect();
        let slope_terms =
            terms.iter().zip(0..).skip(1).map(|(term, k)| term.mul(&Real::from(k), p)).collect();
        let remainder = wide[count].upper() * interval.radius().pow(count as i64);
        Ok(Some(Polynomial { centre: interval.midpoint(), terms, slope_terms, remainder, may_be_complex, p }))
    }

    /// The first `count` coefficients about each point of `x`.
    fn coefficients(&self, x: &Real, count: usize, p: Bits) -> Outcome<Option<Vec<Complex>>> {
        let nodes = self.line.task.binding.body.nodes.len() as u64;
        let products = Work(12 + p.0 / 16) * (nodes * (count * count) as u64);
        self.line.task.settings.context.spend(products + self.survey.work() * 4);

        let mut expander = self.body.expander(p, count, ExactLayer::Off);
        let point = Poly::of_balls(vec![x.clone().into()]);
        let series = self.body.series(&mut expander, |calculus| calculus.variable(&point))?;
        let Some((poly, _)) = series.filter(|(_, known)| *known >= count) else { return Ok(None) };
        let mut terms = poly.to_balls(count, p);
        terms.resize(count, Complex::int(0));
        Ok(terms.iter().all(Field::is_finite).then_some(terms))
    }
}

impl Polynomial {
    /// How many halvings of the piece are likely to bring the remainder down to `tolerance`.
    pub(super) fn halvings_to(&self, tolerance: Mag) -> u32 {
        let excess_bits = self.remainder.top().saturating_sub(tolerance.top());
        (excess_bits / self.terms.len() as i64).clamp(0, 16) as u32
    }

    /// The real values of the function between two exact points of the piece.
    pub(super) fn cover(&self, low: &Real, high: &Real) -> Cover {
        let (range, excess) = self.range(low, high, HALVINGS);
        let Some(band) = Band::of_ball(&range.widened(self.remainder)) else { return Cover::UNKNOWN };
        let source = Source::Polynomial(excess + self.remainder.scaled(1));
        Cover { bands: vec![band], source, may_be_complex: self.may_be_complex }
    }

    /// A ball that holds the polynomial between two points, and about how far it overshoots. Where the slope keeps its sign
    /// the ends give the range. Elsewhere the mean value theorem does.
    fn range(&self, low: &Real, high: &Real, halvings: u32) -> (Real, Mag) {
        let interval = Real::between(low, high);
        let slope = self.sum(&self.slope_terms, &interval);
        if !slope.may_be_zero() || slope.is_zero() {
            let [first, last] = [low, high].map(|end| self.sum(&self.terms, end));
            (first.hull(&last, self.p), first.radius().max(last.radius()).scaled(1))
        } else if halvings == 0 {
            let range =
                self.sum(&self.terms, &interval.midpoint()).widened(slope.upper() * interval.radius());
            let excess = range.radius();
            (range, excess)
        } else {
            let middle = interval.midpoint();
            let [left, right] =
                [(low, &middle), (&middle, high)].map(|(a, b)| self.range(a, b, halvings - 1));
            (left.0.hull(&right.0, self.p), left.1.max(right.1))
        }
    }

    /// By Horner's rule.
    fn sum(&self, terms: &[Real], x: &Real) -> Real {
        let h = x.sub(&self.centre, self.p);
        terms.iter().rev().fold(Real::ZERO, |sum, term| sum.mul(&h, self.p).add(term, self.p))
    }
}
