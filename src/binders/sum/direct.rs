//! Terms one by one, in constant memory.

use std::sync::atomic::{AtomicU64, Ordering};

use num_bigint::BigInt;

use super::{Summation, count, real};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::binders::range::{Attempt, Run, Sampler, Survey, Trouble};
use crate::engine::Points;
use crate::error::{Error, ErrorKind};
use crate::eval::{Narrow, Settings};
use crate::runtime::{Stop, Work};

/// The work of one job, and the most jobs.
const JOB: Work = Work::micros(500);
const MAX_JOBS: u64 = 400;
/// The terms in one run of the engine.
const BLOCK: u64 = 128;

/// What is done with the terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Multiply,
}

/// The sum or the product of some terms.
struct Partial {
    operation: Operation,
    p: Bits,
    /// A rectangle widens by up to √2 with each factor, so complex factors are joined in a balanced tree. These are its
    /// open branches, each with its height.
    branches: Vec<(Complex, u32)>,
    total: Complex,
    /// The size of the largest term.
    largest: Mag,
}

/// The first index whose term failed, and why.
type Failure = (Real, Option<Error>);

impl Partial {
    fn new(operation: Operation, p: Bits) -> Self {
        let total = Complex::int(i64::from(operation == Operation::Multiply));
        Self { operation, p, branches: Vec::new(), total, largest: Mag::ZERO }
    }

    #[inline]
    fn take(&mut self, mut term: Complex) {
        match self.operation {
            Operation::Add => self.total = self.total.add(&term, self.p),
            Operation::Multiply if term.im.is_zero() => self.total = self.total.mul(&term, self.p),
            Operation::Multiply => {
                let mut height = 0;
                while let Some((branch, _)) = self.branches.pop_if(|branch| branch.1 == height) {
                    (term, height) = (branch.mul(&term, self.p), height + 1);
                }
                self.branches.push((term, height));
            }
        }
    }

    fn value(&self) -> Complex {
        self.branches.iter().fold(self.total.clone(), |product, branch| product.mul(&branch.0, self.p))
    }

    /// Takes `count` terms from `first` on.
    fn take_terms(
        &mut self,
        sampler: &Sampler,
        first: &Real,
        count: u64,
        settings: Settings,
    ) -> Result<(), Failure> {
        let (mut run, mut k) = (sampler.run(self.p, settings), first.clone());
        for done in (0..count).step_by(BLOCK as usize) {
            settings.context.check().map_err(|stop| (k.clone(), Some(stop.into())))?;
            let count = BLOCK.min(count - done);
            let sum =
                (self.operation == Operation::Add).then(|| run.sum(Points::Integers(&k, count))).flatten();
            match sum.filter(|(sum, largest)| sum.error() <= self.enough(*largest)) {
                Some((sum, largest)) => {
                    self.largest = self.largest.max(largest);
                    self.take(sum);
                }
                None => self.take_each(&mut run, k.clone(), count, sampler.is_rough)?,
            }
            k = k.add_int(count as i64, Bits::EXACT);
        }
        Ok(())
    }

    /// A ball that has lost half its bits may lie across a step, which only a proof can settle.
    fn enough(&self, size: Mag) -> Mag {
        size.max(Mag::ONE).scaled(-self.p.signed() / 2)
    }

    fn take_each(&mut self, run: &mut Run, mut k: Real, count: u64, is_rough: bool) -> Result<(), Failure> {
        for _ in 0..count {
            let failed = |error: Error| (k.clone(), Some(error));
            let mut term = run.value(&k).map_err(failed)?;
            let size = term.upper();
            let enough = self.enough(size);
            if term.error() > enough && !is_rough {
                term = run.planned(&k, Narrow::absolute(enough.min(Mag::pow2(-4)))).map_err(failed)?;
            }
            if !term.is_finite() {
                return Err((k, None));
            }
            self.largest = self.largest.max(size.min(term.upper()));
            self.take(term);
            k = k.add_int(1, Bits::EXACT);
        }
        Ok(())
    }
}

impl Summation<'_, '_, '_> {
    /// The sum or the product of the terms from `first` to `last`.
    pub(super) fn one_by_one(
        &mut self,
        first: &BigInt,
        last: &BigInt,
        operation: Operation,
    ) -> Attempt<Complex> {
        let (count, start) = (count(first, last), real(first));
        let (work, p) = (self.work(count), self.p + Bits(count).log2());
        if work > self.most_work {
            return Err(self.too_long(first, last));
        }
        self.meter.admit(work)?;
        self.check_analytic(&start, count)?;
        let length = (JOB.0 / self.work(1).0).max(count.div_ceil(MAX_JOBS)).max(1);
        let (sampler, failed_at) = (self.sampler, AtomicU64::new(u64::MAX));
        let job = |offset: u64, settings: Settings| {
            let mut partial = Partial::new(operation, p);
            if offset < failed_at.load(Ordering::Relaxed) {
                let first = start.add(&real(&offset.into()), Bits::EXACT);
                let taken = partial.take_terms(sampler, &first, length.min(count - offset), settings);
                taken.inspect_err(|_| _ = failed_at.fetch_min(offset, Ordering::Relaxed))?;
            }
            Ok((partial.value(), partial.largest))
        };
        let mut all = Partial::new(operation, p);
        // Long values are not all held at once.
        let offsets = Vec::from_iter((0..count.div_ceil(length)).map(|job| job * length));
        for batch in offsets.chunks(((1 << 26) / p.0).max(2) as usize) {
            for part in
                self.meter.share(batch.to_vec(), self.work(length.min(count)) * batch.len() as u64, job)
            {
                let (value, largest) = part.map_err(|failure| self.failed(failure))?;
                self.scale = self.scale.max(largest);
                all.take(value);
            }
        }
        self.meter.record("term by term", p, count, u64::from(count > 0));
        let value = all.value();
        if value.upper().top() > Mag::RANGE && (value.lower().top() > Mag::RANGE || !value.is_finite()) {
            return Err(Stop::Overflow.into());
        }
        Ok(value)
    }

    /// Where values from outside move in the plane, each term must be analytic in them.
    fn check_analytic(&self, start: &Real, count: u64) -> Attempt<()> {
        if self.line.task.moving.is_empty() {
            return Ok(());
        }
        let mut survey = Survey::new(self.line);
        for offset in 0..count {
            let k = start.add(&real(&offset.into()), Bits::EXACT);
            if !survey.on_interval(&k, &mut survey.open_branches())?.extent.ball.is_finite() {
                return Err(Trouble::unproved(format!(
                    "cannot prove the term at {} analytic",
                    self.line.place(&k)
                )));
            }
        }
        Ok(())
    }

    fn failed(&self, (k, error): Failure) -> Trouble {
        let place = self.line.place(&k);
        match error {
            Some(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Timeout) => error.into(),
            Some(error) => error.with_remark(&format!(" at {place}")).into(),
            None => Trouble::too_wide(format!("cannot decide whether the term at {place} has a value")),
        }
    }

    /// The refusal of a range.
    pub(super) fn too_long(&self, first: &BigInt, last: &BigInt) -> Trouble {
        let [from, to] = [first, last].map(|k| self.line.place(&real(k)));
        if self.is_infinite || self.line.task.is_rough {
            return Trouble::unproved(format!("cannot bound the tail closely enough before {to}"));
        }
        Error::new(ErrorKind::Limit, format!("the terms from {from} to {to} would take hours, one by one"))
            .into()
    }
}
