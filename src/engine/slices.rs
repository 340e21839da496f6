//! A formula's values as `f32` or `f64`, at many points.

use std::marker::PhantomData;

use smallvec::SmallVec;

use super::floats::MachineFloat;
use super::formula::Formula;
use super::lanes::{Lanes, OnePoint, SideBySide};
use crate::ball::{BinaryFormat, Rounding};
use crate::doubles::{DoubleBall, PairBall, SingleBall};
use crate::error::{Error, ErrorKind};
use crate::eval::Settings;
use crate::kernel::Kernel;
use crate::tape::Tape;
use crate::tuning::LANES;

/// Why one point of a slice has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PointError {
    /// The place of the point.
    pub index: usize,
    /// What went wrong there.
    pub error: Error,
}

impl Formula {
    /// About how many steps of a tape a point costs.
    pub fn steps_per_point(&self) -> usize {
        /// A step on limbs costs about as much as this many in the lanes.
        const SLOWER: usize = 100;
        match &self.tape {
            Some(tape) if !tape.has_calls() => tape.step_count(),
            _ => SLOWER * self.program.nodes.len(),
        }
    }

    /// Fills `results` with the values at the points from `first` on. `columns` has a slice for each parameter. A point
    /// with no result gets NaN, and an entry in the list.
    pub fn floats<T: MachineFloat>(
        &self,
        columns: &[&[T]],
        first: usize,
        results: &mut [T],
        rounding: Rounding,
        settings: &Settings,
    ) -> Result<Vec<PointError>, Error> {
        settings.context.check()?;
        let columns: SmallVec<[&[T]; 8]> =
            columns.iter().map(|column| &column[first..][..results.len()]).collect();
        results.fill(T::from_exact(f64::NAN));
        if let Some((tape, constants)) = self.for_doubles(settings) {
            if T::FORMAT.bits <= BinaryFormat::FLOAT32.bits {
                in_lanes::<T, SingleBall, 2>(tape, constants, &columns, results, rounding);
            }
            in_lanes::<T, PairBall, 3>(tape, constants, &columns, results, rounding);
        }
        // An argument that the formula does not use must be a number too.
        for column in columns.iter().filter(|column| !all_finite(column)) {
            let faulty = results.iter_mut().zip(*column).filter(|(_, x)| !(**x).into().is_finite());
            faulty.for_each(|(result, _)| *result = T::from_exact(f64::NAN));
        }
        let mut failures = Vec::new();
        if all_finite(results) {
            return Ok(failures);
        }
        for (place, result) in results.iter_mut().enumerate().filter(|(_, result)| (**result).into().is_nan())
        {
            let arguments: SmallVec<[T; 8]> = columns.iter().map(|column| column[place]).collect();
            match self.float_from_limbs(&arguments, rounding, settings) {
                Ok(value) => *result = value,
                Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Timeout) => {
                    return Err(error);
                }
                Err(error) => failures.push(PointError { index: first + place, error }),
            }
        }
        Ok(failures)
    }
}

/// It looks at all of them, so that the loop has no branch.
fn all_finite<T: MachineFloat>(numbers: &[T]) -> bool {
    numbers.iter().fold(true, |all, &x| all & x.into().is_finite())
}

/// Runs the tape on each group of points that still holds a NaN.
#[inline(never)]
fn in_lanes<T: MachineFloat, B: DoubleBall<DOUBLES>, const DOUBLES: usize>(
    tape: &Tape,
    constants: &[OnePoint],
    columns: &[&[T]],
    results: &mut [T],
    rounding: Rounding,
) {
    let spread = |ball: &OnePoint| Lanes::<DOUBLES, LANES>::from_fn(|_| B::from_pair(ball.get(0)));
    let constants: Vec<_> = constants.iter().map(spread).collect();
    let mut registers = vec![Lanes::ZERO; tape.register_count()];
    Kernel::current().enter(
        #[inline(always)]
        || {
            for (group, first) in results.chunks_mut(LANES).zip((0..).step_by(LANES)) {
                if !group.iter().any(|&result| result.into().is_nan()) {
                    continue;
                }
                for (register, column) in registers.iter_mut().zip(columns) {
                    let mut points = [column[first]; LANES];
                    points[..group.len()].copy_from_slice(&column[first..][..group.len()]);
                    *register = Lanes::from_fn(
                        #[inline(always)]
                        |lane| B::exact(points[lane].into()),
                    );
                }
                let balls =
                    tape.run(&SideBySide::<B, DOUBLES, LANES>(PhantomData), &constants, &mut registers);
                let mut rounded = [group[0]; LANES];
                for (lane, result) in rounded.iter_mut().enumerate() {
                    *result = T::from_ball(balls.get::<B>(lane).to_pair(), rounding);
                }
                group.copy_from_slice(&rounded[..group.len()]);
            }
        },
    );
}
