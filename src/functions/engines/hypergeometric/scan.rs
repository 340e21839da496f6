//! Bounds on the terms of a series, the number of them that is needed, and a bound on the rest.

use smallvec::SmallVec;

use super::gauge::{Gauge, MOST_TERMS, SLACK};
use super::{Series, TOO_LONG};
use crate::ball::{Bits, Field, Mag};
use crate::functions::engines::{Operand, dual};
use crate::runtime::{Context, Outcome};

/// The rest of an asymptotic series after n terms is at most the next one times `factor`·n·`growth`ⁿ.
#[derive(Clone, Copy, Debug)]
pub struct Remainder {
    /// The part of the bound that is the same for every n.
    pub factor: Mag,
    /// What each further term multiplies the bound by.
    pub growth: Mag,
}

impl Remainder {
    /// For a series that is summed until its terms are zero.
    pub const ENDS: Self = Self { factor: Mag::INFINITY, growth: Mag::ONE };
}

/// Where a sum ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    /// Where its tail is small.
    Converged,
    /// After this many terms.
    After(u64),
    /// Where this is small.
    Asymptotic(Remainder),
}

/// What a scan finds.
pub(super) struct Sizes {
    /// A bound on each term that is to be summed, for all points of the operands.
    pub(super) terms: Vec<Mag>,
    /// The largest of them.
    pub(super) peak: Mag,
    /// A bound on the sum of all others.
    pub(super) rest: Mag,
    /// The sum is wanted to about 2 to this power.
    pub(super) tolerance: i64,
    /// The bound on |x| that the sizes were made with.
    pub(super) x: Mag,
    /// About the most bits that a factor loses by cancelling.
    pub(super) cancellation: u64,
}

impl Sizes {
    pub(super) fn count(&self) -> usize {
        self.terms.len()
    }

    /// The precision that a term of this size needs.
    #[inline]
    pub(super) fn bits_for(&self, size: Mag) -> Bits {
        Bits(0).adjusted(size.top() - self.tolerance + Bits(self.count() as u64).log2() as i64 + 4)
    }

    /// The precision that the largest term needs.
    pub(super) fn bits(&self) -> Bits {
        self.bits_for(self.peak)
    }
}

/// The ratios of the terms.
struct Ratios {
    above: SmallVec<[Gauge; 4]>,
    below: SmallVec<[Gauge; 4]>,
    x: Mag,
    /// The same as a double, if that and every gauge are plain.
    plain_x: Option<f64>,
}

impl Ratios {
    fn new(above: SmallVec<[Gauge; 4]>, below: SmallVec<[Gauge; 4]>, x: Mag) -> Self {
        let is_plain = x.top().unsigned_abs() < 200 && above.iter().chain(&below).all(Gauge::is_plain);
        Self { plain_x: is_plain.then(|| x.in_units(0) * (1.0 + SLACK)), above, below, x }
    }

    /// At least |tₖ₊₁/tₖ|.
    #[inline(always)]
    fn at(&self, k: u64) -> Mag {
        let Some(x) = self.plain_x else { return self.in_general(k) };
        let product =
            |gauges: &[Gauge]| gauges.iter().map(|gauge| gauge.plain(k as i64 as f64)).product::<f64>();
        Mag::of_units(x * product(&self.above) / product(&self.below), 0)
    }

    fn in_general(&self, k: u64) -> Mag {
        let (k, mut above, mut below, mut special) = (k as f64, 1.0 + SLACK, 1.0, self.x);
        for gauge in &self.above {
            gauge.upper(k).map_or_else(|bound| special = special * bound, |size| above *= size);
        }
        for gauge in &self.below {
            match gauge.lower(k) {
                Ok(size) => below *= size,
                // A sum that ends here never divides by this factor.
                Err(_) if special.is_zero() => {}
                Err(bound) => special = special / bound,
            }
        }
        special * Mag::of_units(above / below, 0)
    }

    /// At least every ratio from k on.
    ///
    /// j terms later, |a + k + j| ≤ A + j. If Re(b + k) ≥ R > 0 and |b + k| ≥ L, then |b + k + j| is at least L, R + j and
    /// (L + j)/√2. A ratio of two such lines is monotonic in j, so its bound is that at 0 or at infinity.
    fn from(&self, k: u64) -> Mag {
        let k = k as f64;
        let mut above: SmallVec<[Mag; 4]> = self.above.iter().map(|gauge| gauge.upper_bound(k)).collect();
        let mut below = SmallVec::<[(Mag, Mag); 4]>::new();
        for gauge in &self.below {
            let Some(inverse_real) = gauge.inverse_real_bound(k) else { return Mag::INFINITY };
            below.push((gauge.inverse_bound(k), inverse_real));
        }
        // The largest are paired with the largest.
        above.sort_unstable();
        below.sort_unstable();
        let root_of_two = Mag::from(1449).scaled(-10);
        let bound = below.into_iter().fold(self.x, |bound, (inverse, inverse_real)| match above.pop() {
            Some(a) => {
                bound * (a * inverse_real).max(Mag::ONE).min(root_of_two * (a * inverse).max(Mag::ONE))
            }
            None => bound * inverse,
        });
        if above.is_empty() { bound } else { Mag::INFINITY }
    }
}

impl Series<'_> {
    /// The sizes, in the measure of dual numbers if it `is_dual`. There are none if a denominator may be zero, or an
    /// asymptotic series does not get small enough.
    pub(super) fn scan(&self, end: End, is_dual: bool, p: Bits, context: &Context) -> Outcome<Option<Sizes>> {
        let margin = if is_dual { Mag::pow2(dual::WEIGHT) } else { Mag::ZERO };
        let gauges = |list: &[&Operand]| list.iter().map(|a| Gauge::new(a, margin)).collect();
        let x = self.x.rough();
        let ratios = Ratios::new(gauges(self.above), gauges(self.below), x.upper());
        if !ratios.x.is_finite() || self.parameters().any(|a| !a.error().is_finite()) {
            return Ok(None);
        }
        // The tolerance follows the largest term if nothing cancels, or as far as the radius of x does.
        let is_positive = self.x.is_positive() && self.parameters().all(Operand::is_positive);
        let share = if is_positive { -p.signed() } else { -Bits::EXACT.signed() };
        let share = if self.x.is_exact() { share } else { share.max(-x.accuracy().max(0) - 24) };
        let tolerance = |peak: Mag| (peak.top() + share - 1).max(-p.signed());
        let found = match end {
            End::Converged => self.until_converged(&ratios, tolerance, context)?,
            End::After(count) => until_count(&ratios, count, context)?,
            End::Asymptotic(remainder) => self.until_small(&ratios, remainder, tolerance, context)?,
        };
        let Some((Terms { sizes: mut terms, peak }, mut rest)) = found else { return Ok(None) };
        // The scan may have gone on only to prove its tail.
        let tolerance = tolerance(peak);
        let limit = Mag::pow2(tolerance) + rest;
        while let Some(&last) = terms.last().filter(|&&last| terms.len() > 1 && rest + last <= limit) {
            rest = rest + last;
            terms.pop();
        }
        let cancellation = ratios.above.iter().chain(&ratios.below).map(Gauge::cancellation).sum();
        Ok(Some(Sizes { terms, peak, rest, tolerance, x: ratios.x, cancellation }))
    }

    fn until_converged(
        &self,
        ratios: &Ratios,
        tolerance: impl Fn(Mag) -> i64,
        context: &Context,
    ) -> Outcome<Option<(Terms, Mag)>> {
        let (mut terms, mut next_test) = (Terms::first(), 0);
        loop {
            let (count, next) = (terms.count(), terms.next(ratios));
            if !next.is_finite() {
                return Ok(None);
            } else if next.is_zero() {
                return Ok(Some((terms, next)));
            } else if next.top() < tolerance(terms.peak) && count >= next_test {
                let rest = next / Mag::ONE.sub_down(ratios.from(count));
                if rest.top() <= tolerance(terms.peak) + 2 {
                    return Ok(Some((terms, rest)));
                }
                next_test = count + count / 32 + 1;
            }
            if count == 1 << 12 && !self.ends_in_time() && ratios.from(MOST_TERMS) >= Mag::ONE {
                return Err(TOO_LONG);
            }
            terms.push(next, context)?;
        }
    }

    fn ends_in_time(&self) -> bool {
        self.above.iter().any(|a| a.is_pole_of_gamma() && a.size() < MOST_TERMS as f64)
    }

    fn until_small(
        &self,
        ratios: &Ratios,
        Remainder { mut factor, growth }: Remainder,
        tolerance: impl Fn(Mag) -> i64,
        context: &Context,
    ) -> Outcome<Option<(Terms, Mag)>> {
        // Past this term the ratios only rise.
        let turn = self.parameters().map(Operand::size).sum::<f64>().min(MOST_TERMS as f64 - 2.0) as u64;
        let (mut terms, mut last) = (Terms::first(), Mag::ONE);
        loop {
            let (count, next) = (terms.count(), terms.next(ratios));
            factor = factor * growth;
            let rest = next * factor * Mag::from(count);
            if next.is_zero() || rest.top() <= tolerance(terms.peak) {
                return Ok(Some((terms, rest)));
            }
            let has_turned = count > turn && next * growth >= last && factor.is_finite();
            let never_falls = || {
                let places = std::iter::successors(Some(count), |k| Some(k + k / 8));
                places.take_while(|&k| k < MOST_TERMS).all(|k| ratios.at(k) >= Mag::ONE)
            };
            if has_turned
                || (count == 1 << 10 && factor.is_finite() && never_falls())
                || !next.is_finite()
                || count + 1 >= MOST_TERMS
            {
                return Ok(None);
            }
            terms.push(next, context)?;
            last = next;
        }
    }
}

fn until_count(ratios: &Ratios, count: u64, context: &Context) -> Outcome<Option<(Terms, Mag)>> {
    if count > MOST_TERMS {
        return Err(TOO_LONG);
    }
    let mut terms = Terms::first();
    while terms.count() < count {
        match terms.next(ratios) {
            next if next.is_zero() => break,
            next if next.is_finite() => terms.push(next, context)?,
            _ => return Ok(None),
        }
    }
    Ok(Some((terms, Mag::ZERO)))
}

/// The terms so far.
struct Terms {
    sizes: Vec<Mag>,
    peak: Mag,
}

impl Terms {
    fn first() -> Self {
        let mut sizes = Vec::with_capacity(60);
        sizes.push(Mag::ONE);
        Self { sizes, peak: Mag::ONE }
    }

    #[inline]
    fn count(&self) -> u64 {
        self.sizes.len() as u64
    }

    #[inline]
    fn next(&self, ratios: &Ratios) -> Mag {
        self.sizes[self.sizes.len() - 1] * ratios.at(self.count() - 1)
    }

    #[inline]
    fn push(&mut self, size: Mag, context: &Context) -> Outcome<()> {
        if self.sizes.len().is_multiple_of(1 << 12) {
            context.check()?;
            context.admit(3 * size_of::<Mag>() as u64 * self.count())?;
            if self.count() >= MOST_TERMS {
                return Err(TOO_LONG);
            }
        }
        self.sizes.push(size);
        self.peak = self.peak.max(size);
        Ok(())
    }
}
