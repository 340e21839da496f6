//! The Gauss–Legendre rule on a piece, of the least degree that a bound on an ellipse proves enough.
//!
//! Let f be analytic and at most M in size inside the ellipse with foci ±1 whose half-axes add up to ρ. Then the rule with
//! n ≥ 2 nodes is off by at most (64/15)·M·ρ²⁻²ⁿ/(ρ² − 1) on [−1, 1] (Trefethen, Approximation Theory and Approximation
//! Practice, Theorem 19.3).

use std::ops::Range;
use std::sync::Arc;

use super::pieces::{Integration, SPARE_BITS};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::binders::range::{Attempt, Branches, Extent, Sampler, evaluation_work};
use crate::engine::Points;
use crate::error::Error;
use crate::eval::Settings;
use crate::functions::special::legendre_nodes::Legendre;
use crate::runtime::{Outcome, Stop, Work};

/// The ρ that are tried, times 4.
const ELLIPSES: [u64; 10] = [11, 15, 22, 36, 64, 160, 1 << 10, 1 << 14, 1 << 20, 1 << 31];
/// The pairs of nodes in one job.
const JOB: usize = 32;
/// The most work for all rules.
const MOST_WORK: Work = Work::millis(3_600_000);

/// A piece as its centre and half its width.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub(super) centre: Real,
    pub(super) half: Real,
}

/// A rule that is proved enough for a piece.
#[derive(Debug)]
pub(super) struct Rule {
    span: Span,
    degree: u32,
    /// 4ρ, and M.
    ellipse: u64,
    most: Mag,
    /// At least the size of the function on the piece.
    size: Mag,
    is_real: bool,
}

/// The positive nodes from the right, each followed by its weight.
type Nodes = Arc<[Real]>;

impl Span {
    pub(super) fn between(low: &Real, high: &Real, p: Bits) -> Self {
        let p = p.max(low.length()).max(high.length()) + 64;
        Self { centre: low.add(high, p).scaled(-1), half: high.sub(low, p).scaled(-1) }
    }

    pub(super) fn width(&self) -> Mag {
        self.half.upper().scaled(1)
    }

    pub(super) fn interval(&self) -> Real {
        self.centre.clone().widened(self.half.upper())
    }

    /// The precision of a point that is known to `p` bits of the width.
    pub(super) fn bits(&self, p: Bits) -> Bits {
        p + (self.centre.upper().top() - self.half.upper().top()).clamp(0, 1 << 32) as u64
    }

    /// An exact point near the centre, of few bits.
    pub(super) fn short_middle(&self) -> Real {
        let unit = self.half.upper().top() - 12;
        self.centre.nearest_multiple(unit)
    }

    /// A point that is unlikely to be a zero.
    pub(super) fn sample_point(&self) -> Real {
        self.centre
            .add(&self.half.mul(&Real::from(37).scaled(-8), Bits::ROUGH), self.bits(Bits::ROUGH))
            .midpoint()
    }

    /// A rectangle around its ellipse, whose half-axes are (ρ ± 1/ρ)/2 times half its width.
    fn rectangle(&self, ellipse: u64) -> Complex {
        let (rho, half) = (Mag::from(ellipse).scaled(-2), self.half.upper().scaled(-1));
        let height = rho.sub_down(rho.recip_down()) + rho.scaled(-28);
        Complex::new(
            self.centre.clone().widened((rho + Mag::ONE / rho) * half),
            Real::around_zero(height * half),
        )
    }
}

impl Rule {
    /// Lowers the degree for as long as the error stays far below one that the integral has anyway.
    pub(super) fn coarsen(&mut self, error: Mag) {
        let half = |degree: u32| on_ladder(f64::from(degree / 2));
        while self.degree > 2
            && truncation(&self.span, self.ellipse, self.most, half(self.degree)) < error.scaled(-24)
        {
            self.degree = half(self.degree);
        }
    }
}

/// At least the error of a rule on a piece.
fn truncation(span: &Span, ellipse: u64, most: Mag, degree: u32) -> Mag {
    let rho = Mag::from(ellipse).scaled(-2);
    let factor = Mag::from(64) / Mag::from(15) / rho.mul_down(rho).sub_down(Mag::ONE);
    factor * most * span.half.upper() * rho.pow(2 - 2 * i64::from(degree))
}

/// The least degree from `needed` on that has few bits, so that pieces share their nodes.
fn on_ladder(needed: f64) -> u32 {
    let needed = needed.clamp(2.0, 1e9).ceil() as u32;
    needed.next_multiple_of((1 << needed.ilog2().saturating_sub(3)).max(2))
}

/// About the work of computing the nodes.
fn work_of_nodes(degree: u32, p: Bits) -> Work {
    let (n, limbs) = (u64::from(degree), p.0 / 64 + 2);
    Work(1500 + n * (70 + 2 * limbs + n / 25) + limbs * (600 + limbs * limbs / 3)) * (n / 2)
}

impl Integration<'_, '_, '_> {
    /// The rule for a piece, unless its halves are likely to take less.
    pub(super) fn rule(
        &mut self,
        span: &Span,
        branches: &Branches,
        range: &Extent,
        tolerance: Mag,
    ) -> Attempt<Option<Rule>> {
        // Nodes take the square of their degree, so a high one pays only where many pieces share it.
        let usual = (self.p.0 / 3 + 28).min(self.p.0 / 6 + 180);
        let most_degree = (usual + (usual * self.rules.len() as u64 / 6).min(usual + 128))
            .min(Legendre::MAX_DEGREE.into()) as u32;
        // A wider ellipse is tried while it may spare more evaluations than its bound costs.
        let spared = self.survey.work().0 as f64 / evaluation_work(&self.line.program, self.p).0 as f64;
        let mut look = |place: usize| {
            let ellipse = ELLIPSES[place];
            let Some(most) = self.survey.bound(&span.rectangle(ellipse), branches)? else {
                return Outcome::Ok(None);
            };
            let bits = (truncation(span, ellipse, most, 0) / tolerance).log2();
            Ok(Some((bits / (2.0 * (ellipse as f64 / 4.0).log2()), place, most)))
        };
        let mut best = look(1)?;
        let mut may_widen = true;
        if best.is_none_or(|best| best.0 > f64::from(most_degree)) {
            let narrower = look(0)?.filter(|narrower| best.is_none_or(|best| narrower.0 < best.0));
            (best, may_widen) = (narrower.or(best), narrower.is_none());
        }
        while let Some((needed, place, _)) = best.filter(|best| may_widen && best.1 + 1 < ELLIPSES.len()) {
            let gain = 1.0 - (ELLIPSES[place] as f64 / 4.0).ln() / (ELLIPSES[place + 1] as f64 / 4.0).ln();
            let wider = if needed * gain > spared.max(1.0) { look(place + 1)? } else { None };
            let wider = wider.filter(|wider| wider.0 < needed);
            (best, may_widen) = (wider.or(best), wider.is_some());
        }
        self.unbounded += best.map_or(1, |best| -i64::from(best.0 > f64::from(most_degree)));
        Ok(best.filter(|best| best.0 <= f64::from(most_degree)).map(|(needed, place, most)| Rule {
            span: span.clone(),
            degree: on_ladder(needed),
            ellipse: ELLIPSES[place],
            most,
            size: range.most,
            is_real: range.is_real(),
        }))
    }

    /// About the work of evaluating the function at one node and adding it to the sum.
    fn work_per_node(&self) -> Work {
        evaluation_work(&self.line.task.binding.body, self.p) + Work(100 + self.p.0 / 4)
    }

    pub(super) fn work_of_rules(&self) -> Work {
        let each = self.work_per_node();
        self.rules.iter().fold(Work(0), |sum, rule| sum + each * rule.degree.into())
    }

    /// The nodes of a degree. Unless the need `is_urgent`, they are computed only if they have been wanted before.
    fn nodes(&self, degree: u32, is_urgent: bool) -> Outcome<Option<Nodes>> {
        let context = self.line.task.settings.context;
        context.numbered_table(("Gauss–Legendre", degree.into()), self.p, is_urgent, |bits| {
            context.admit_numbers(3 * u64::from(degree), bits + 2 * u64::from(degree))?;
            let (legendre, all) = (Legendre::new(degree, bits), Vec::from_iter(0..degree / 2));
            let pairs =
                self.meter.share(all.chunks(4).collect(), work_of_nodes(degree, bits), |some, settings| {
                    settings
                        .context
                        .check()
                        .map(|()| some.iter().flat_map(|&k| legendre.node(k)).collect::<Vec<_>>())
                });
            let values = pairs.into_iter().collect::<Outcome<Vec<_>>>()?.concat();
            let zeros = || values.iter().step_by(2);
            let next = zeros().skip(1).cloned().chain([Real::ZERO]);
            let are_distinct =
                zeros().zip(next).all(|(zero, next)| zero.sub(&next, Bits::ROUGH).is_positive());
            if are_distinct {
                Ok(values)
            } else {
                Err(Stop::Unproved("cannot prove the nodes of the quadrature"))
            }
        })
    }

    /// The nodes for each rule, whose degree is raised where that costs less than nodes of its own.
    fn share_nodes(&mut self) -> Outcome<Vec<Nodes>> {
        self.rules.sort_by_key(|rule| std::cmp::Reverse(rule.degree));
        let each = self.work_per_node();
        let mut tables: Vec<Nodes> = Vec::new();
        for group in self.rules.chunk_by(|a, b| a.degree == b.degree) {
            let (degree, higher) = (group[0].degree, tables.last().cloned());
            let waste =
                higher.as_ref().map(|nodes| each * (group.len() * (nodes.len() - degree as usize)) as u64);
            let own = self.nodes(degree, waste.is_none_or(|waste| waste > work_of_nodes(degree, self.p)))?;
            tables
                .extend(own.or(higher).into_iter().flat_map(|nodes| std::iter::repeat_n(nodes, group.len())));
        }
        Ok(tables)
    }

    /// Adds the integrals over all pieces that have rules.
    pub(super) fn apply_rules(&mut self) -> Attempt<()> {
        let work = self.work_of_rules();
        if work > MOST_WORK {
            return Err(Stop::TooLong("this integral would take hours").into());
        }
        self.meter.admit(work)?;
        let (tables, rules) = (self.share_nodes()?, std::mem::take(&mut self.rules));
        let (tolerance, mut jobs) = (self.tolerance(), Vec::new());
        for (rule, nodes) in rules.iter().zip(&tables) {
            let error = truncation(&rule.span, rule.ellipse, rule.most, nodes.len() as u32);
            self.add(&if rule.is_real {
                Real::around_zero(error).into()
            } else {
                Complex::int(0).widened(error)
            });
            let needed =
                (rule.size * rule.span.width() / tolerance).top().clamp(0, self.p.signed()) + SPARE_BITS;
            let (p, pairs) = (Bits(0).adjusted(needed).min(self.p.max(Bits::ROUGH)), nodes.len() / 2);
            jobs.extend((0..pairs).step_by(JOB).map(|first| Job {
                rule,
                nodes,
                pairs: first..pairs.min(first + JOB),
                p,
            }));
            self.meter.record("Gauss–Legendre", p, nodes.len() as u64, 1);
        }
        let sampler = self.sampler;
        for part in self.meter.share(jobs, work, |job, settings| job.sharply(sampler, tolerance, settings)) {
            self.add(&part?);
        }
        Ok(())
    }
}

/// Some nodes of a rule.
struct Job<'j> {
    rule: &'j Rule,
    nodes: &'j [Real],
    pairs: Range<usize>,
    p: Bits,
}

impl Job<'_> {
    /// Their share of the integral. If the function loses many bits, they run again with more.
    fn sharply(&self, sampler: &Sampler, tolerance: Mag, settings: Settings) -> Result<Complex, Error> {
        let sum = self.sum(sampler, self.p, settings)?;
        let enough = tolerance.max(sum.lower().scaled(SPARE_BITS - self.p.signed())).scaled(4);
        if sum.error() <= enough || sampler.is_rough {
            return Ok(sum);
        }
        let lacking = (sum.error() / enough).top().clamp(0, 4 * self.p.signed() + 256);
        self.sum(sampler, self.p.adjusted(lacking + 16), settings)
    }

    fn sum(&self, sampler: &Sampler, p: Bits, settings: Settings) -> Result<Complex, Error> {
        settings.context.check()?;
        let (Span { centre, half }, fine) = (&self.rule.span, self.rule.span.bits(p));
        let (mut run, mut sum) = (sampler.run(fine, settings), Complex::int(0));
        let scaled = |sum: &Complex| {
            if self.rule.is_real { sum.re.mul(half, p).into() } else { sum.mul_real(half, p) }
        };
        let nodes = &self.nodes[2 * self.pairs.start..2 * self.pairs.end];
        if let Some((sum, _)) = run.sum(Points::Pairs { centre, half, nodes }) {
            return Ok(scaled(&sum));
        }
        for pair in nodes.chunks(2) {
            let offset = half.mul(&pair[0], p);
            let (left, right) =
                (run.value(&centre.sub(&offset, fine))?, run.value(&centre.add(&offset, fine))?);
            sum = sum.add(&left.add(&right, p).mul_real(&pair[1], p), p);
        }
        Ok(scaled(&sum))
    }
}
