//! The function on a piece as a Taylor polynomial with a remainder. One serves many columns, and it sees what cancels.
//!
//! Let the piece reach r from its centre c, and let f be analytic and within M of some constant as far as R ≥ 2r from c. By
//! Cauchy's bound the k-th coefficient is at most M/Rᵏ for k ≥ 1, so the terms from the n-th on come to at most 2M(r/R)ⁿ. That
//! tells how many terms are needed before any is computed.
//!
//! A function |g| is analytic only close to the axis if g is complex. So g is expanded in its place, as some P within the
//! remainder. Then |g| is within that of |P|, which is the root of the real polynomial P·P̄.

use super::band::Band;
use super::bounds::Bounds;
use super::curve::Curve;
use super::piece::{Cover, Piece, Source};
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::binders::body::Body;
use crate::binders::task::Task;
use crate::engine::Stages;
use crate::runtime::{Outcome, Work};
use crate::series::{ExactLayer, Poly};

/// The values of log₂(R/r) that are tried.
const MARGINS: [i64; 5] = [1, 2, 3, 5, 9];
/// So few terms are not worth a try for fewer.
const FEW_TERMS: i64 = 4;
/// The most terms where nothing cancels. One more is allowed for every few bits that do, up to a limit.
const USUAL_TERMS: u64 = 16;
const BITS_PER_TERM: u64 = 3;
const MOST_TERMS: u64 = 64;

/// A Taylor polynomial. It is within `remainder` of the real part of the function, or its root is if it `is_squared`.
pub(super) struct Polynomial {
    curve: Curve,
    remainder: Mag,
    is_squared: bool,
    may_be_complex: bool,
    p: Bits,
}

impl Bounds<'_, '_> {
    /// A polynomial that is within `tolerance` of the function on a piece, if a short one is proved to be and the function may
    /// be real throughout.
    pub(super) fn polynomial(&mut self, piece: &Piece, tolerance: Mag) -> Outcome<Option<Polynomial>> {
        let most_terms = (USUAL_TERMS + piece.lost().0 / BITS_PER_TERM).min(MOST_TERMS) as i64;
        let interval = piece.interval();
        if interval.radius().top().abs() > Mag::RANGE / (2 * MOST_TERMS as i64) {
            return Ok(None);
        }
        let fewest = self.fewest_terms(&interval, tolerance, piece.bits())?;
        let Some((count, remainder)) = fewest.filter(|&(count, _)| count <= most_terms) else {
            return Ok(None);
        };
        let p = piece.bits() + 16 + count as u64;
        let Some(terms) = self.coefficients(&interval.midpoint(), count as usize, p)? else {
            return Ok(None);
        };
        let is_squared = self.inside_abs.is_some();
        if !is_squared && !terms.iter().all(|term| term.im.may_be_zero()) {
            return Ok(None);
        }
        let may_be_complex = !is_squared && !terms.iter().all(|term| term.im.is_zero());
        let terms: Vec<Real> =
            if is_squared { norm_terms(&terms, p) } else { terms.into_iter().map(|term| term.re).collect() };
        let curve = Curve::new(&terms, &interval, p);
        Ok(Some(Polynomial { curve, remainder, is_squared, may_be_complex, p }))
    }

    /// The fewest terms whose remainder on `interval` is proved to be within `tolerance`, and that remainder.
    fn fewest_terms(&mut self, interval: &Real, tolerance: Mag, p: Bits) -> Outcome<Option<(i64, Mag)>> {
        let mut best: Option<(i64, Mag)> = None;
        let node = self.inside_abs.as_ref().map_or(self.line.program.root(), |inside| inside.0);
        let Some(branches) = self.survey.smooth_branches(node, interval, p)? else { return Ok(None) };
        for margin in MARGINS {
            let disc = Complex::from(interval.midpoint()).widened(interval.radius().scaled(margin));
            let Some(spread) = self.survey.spread(node, &disc, &branches, p)? else { break };
            let bits_to_gain = spread.top().saturating_sub(tolerance.top()).clamp(0, 1 << 20) + 2;
            let count = ((bits_to_gain + margin - 1) / margin).max(2);
            if best.is_some_and(|(fewest, _)| fewest <= count) {
                break;
            }
            best = Some((count, spread.scaled(1 - margin * count)));
            if count <= FEW_TERMS {
                break;
            }
        }
        Ok(best)
    }

    /// The first `count` coefficients about `x`.
    fn coefficients(&mut self, x: &Real, count: usize, p: Bits) -> Outcome<Option<Vec<Complex>>> {
        self.polynomials += 1;
        let nodes = self.line.task.binding.body.nodes.len() as u64;
        let products = Work(1000 + (30 + p.0 / 8) * count as u64) * (nodes * count as u64);
        self.line.task.settings.context.spend(products + self.survey.work() * 4);

        let binding = self.inside_abs.as_ref().map_or(self.line.task.binding, |inside| &inside.1);
        let body = Body::new(Task { binding, ..self.line.task }, Stages::Planner);
        let mut expander = body.expander(p, count, ExactLayer::Off);
        let point = Poly::of_balls(vec![x.clone().into()]);
        let series = body.series(&mut expander, |calculus| calculus.variable(&point))?;
        let Some((poly, _)) = series.filter(|(_, known)| *known >= count) else { return Ok(None) };
        let mut terms = poly.to_balls(count, p);
        terms.resize(count, Complex::int(0));
        Ok(terms.iter().all(Field::is_finite).then_some(terms))
    }
}

/// The coefficients of P·P̄ for a real variable, from those of P.
fn norm_terms(terms: &[Complex], p: Bits) -> Vec<Real> {
    let mut norm = vec![Real::ZERO; 2 * terms.len() - 1];
    for (j, a) in terms.iter().enumerate() {
        for (k, b) in terms.iter().enumerate() {
            let product = a.re.mul(&b.re, p).add(&a.im.mul(&b.im, p), p);
            norm[j + k] = norm[j + k].add(&product, p);
        }
    }
    norm
}

impl Polynomial {
    /// The real values of the function between two exact points of the piece.
    pub(super) fn cover(&self, low: &Real, high: &Real) -> Cover {
        let (mut range, mut excess) = self.curve.range(low, high);
        if self.is_squared && range.is_finite() {
            // A root moves by no more than the root of the step, nor than the step over the root.
            excess = excess.sqrt().min(excess / range.lower().sqrt_down());
            let [least, most] =
                range.ends(self.p).map(|end| Real::from(end.mid().clone().max(Float::ZERO)).sqrt(self.p));
            range = least.hull(&most, self.p);
        }
        let Some(band) = Band::of_ball(&range.widened(self.remainder)) else { return Cover::UNKNOWN };
        let source = Source::Polynomial(excess + self.remainder.scaled(1));
        Cover { bands: vec![band], source, may_be_complex: self.may_be_complex }
    }
}
