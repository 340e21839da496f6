//! Sums whose terms have a period, as `mod(k, 3)/k^2` has. The terms of one period are taken as one, which is smooth.

use num_bigint::BigInt;
use num_integer::Integer;

use super::direct::Operation;
use super::infinite::FAR_OUT;
use super::{Indices, SHORT, Summation, count};
use crate::asymptotic::Limit;
use crate::ball::{Complex, Field};
use crate::binders::range::{Attempt, Line, Path, Role, Sampler, Substituted, Trouble, explained};
use crate::graph::Side;

/// The longest period, and the most nodes in the terms of one.
const MAX_PERIOD: i64 = 120;
const MAX_NODES: usize = 2000;

/// The least common multiple of what the arguments of `floor` are divided by, if that is short.
fn period(line: &Line) -> Option<i64> {
    let (nodes, mut period) = (&line.program.nodes, 1);
    let mut is_floored = vec![false; nodes.len()];
    for (id, node) in nodes.iter().enumerate().rev() {
        if !line.varies[id] || !(is_floored[id] || line.roles[id] == Role::Floor) {
            continue;
        }
        for (place, &argument) in node.arguments.iter().enumerate() {
            is_floored[argument] = true;
            if let Some((above, below)) = nodes[argument].op.as_number().and_then(|number| number.to_words())
            {
                let divisor = if line.roles[id] == Role::Divide && place == 1 { above.abs() } else { below };
                period = Some(divisor)
                    .filter(|divisor| (1..=MAX_PERIOD).contains(divisor))?
                    .lcm(&period)
                    .min(MAX_PERIOD + 1);
            }
        }
    }
    Some(period)
        .filter(|period| (2..=MAX_PERIOD).contains(period) && nodes.len() * *period as usize <= MAX_NODES)
}

impl Summation<'_, '_, '_> {
    /// The sum by whole periods, if that proves it.
    pub(super) fn periodic(&mut self, indices: &Indices) -> Attempt<Option<Complex>> {
        let is_short =
            indices.last.as_ref().is_some_and(|last| self.work(count(&indices.first, last)) < SHORT * 50);
        match period(self.line).filter(|_| !is_short).map(|period| self.by_periods(indices, period)) {
            Some(Err(trouble)) if trouble.is_doubt() => Ok(None),
            sum => sum.transpose(),
        }
    }

    fn by_periods(&mut self, Indices { first, last }: &Indices, period: i64) -> Attempt<Complex> {
        let length = BigInt::from(period);
        let periods = Indices {
            first: first.div_ceil(&length),
            last: last.as_ref().map(|last| (last + 1u8).div_floor(&length) - 1u8),
        };
        let mut sum = self.one_by_one(first, &(&periods.first * period - 1u8), Operation::Add)?;
        match periods.last.as_ref().zip(last.as_ref()) {
            Some((whole, last)) => {
                sum = sum.add(&self.one_by_one(&((whole + 1u8) * period), last, Operation::Add)?, self.p)
            }
            None => (0..period).try_for_each(|residue| self.check_vanishing(period, residue))?,
        }
        let substituted = Substituted::summed(&self.line.task, period, 0..period);
        let task = substituted.task(&self.line.task);
        let step = self.line.path.as_ref().map_or(Complex::int(1), |path| path.step.clone());
        let path = Some(Path { start: Complex::int(0), step: step.mul_real(&period.into(), self.p) });
        let (line, sampler) = (Line { path, ..Line::new(&task) }, Sampler::new(&task));
        let mut grouped = Summation::new(&line, &sampler, self.meter, &periods);
        let rest = match &periods.last {
            Some(last) => grouped.finite_sum(&periods.first, last),
            None => grouped.infinite_sum(&periods.first),
        };
        Ok(sum.add(&rest?, self.p))
    }

    /// The sum of whole periods is the sum itself only if the terms tend to 0.
    fn check_vanishing(&self, period: i64, residue: i64) -> Attempt<()> {
        let substituted = Substituted::summed(&self.line.task, period, residue..residue + 1);
        let line = Line::new(&substituted.task(&self.line.task));
        let limit = line.with_germs(4, self.p, |asymptotics| {
            line.germ(&FAR_OUT, asymptotics).and_then(|germ| asymptotics.limit(&germ))
        });
        match explained(limit, &self.line.infinite_place(Side::Right))?.0 {
            Limit::Finite(value) if value.len() == 0 => Ok(()),
            Limit::Finite(value) if !value.coefficient(0, self.p).ball.may_be_zero() => {
                Err(self.diverges("sum"))
            }
            _ => Err(Trouble::unproved("cannot prove that the terms tend to 0")),
        }
    }
}
