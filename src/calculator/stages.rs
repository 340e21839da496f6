//! The engine's stages one at a time, for the tests that hold each against the planner. Those stand outside the library, since
//! its own tests would otherwise compile all of it a second time.

use super::answering::Writing;
use super::value::Origin;
use super::{Argument, Binary, Function, Precision};
use crate::ball::{BinaryFormat, Bits, Rounding};
use crate::engine::{Input, MachineFloat, from_rounded};
use crate::error::Error;

/// The planner's value, with no stage before it.
pub fn planned_float<T: MachineFloat>(f: &Function, point: [T; 2], rounding: Rounding) -> Result<T, Error> {
    let inputs = point.map(|x| Input::Double(x.into()));
    let [re, _] = f
        .environment
        .job(|job| job.with_settings(|settings| f.formula.planned(&inputs, T::FORMAT, rounding, settings)))?;
    Ok(from_rounded(&re, rounding))
}

/// Whether the stage in doubles answers a point.
pub fn is_answered_by_doubles<T: MachineFloat>(f: &Function, point: [T; 2], rounding: Rounding) -> bool {
    f.formula.float_at_once(&point, rounding).is_some()
}

/// The result of the stage in limbs and that of the planner, if the former has one.
pub fn quick_and_planned(
    f: &Function,
    arguments: &[Argument],
    bits: u64,
    rounding: Rounding,
) -> Result<Option<[Binary; 2]>, Error> {
    let Some(inputs) = inputs(arguments) else { return Ok(None) };
    let format = BinaryFormat::unbounded(Bits(bits));
    f.environment.job(|job| {
        job.with_settings(|settings| {
            let Some(quick) = f.formula.quick_binary(&inputs, format.bits, rounding, settings) else {
                return Ok(None);
            };
            let planned = f.formula.planned(&inputs, format, rounding, settings)?;
            Ok(Some([Binary::real(quick), Binary::new(planned)]))
        })
    })
}

/// Whether the stage in limbs proves the digits.
pub fn has_quick_digits(f: &Function, arguments: &[Argument], precision: Precision) -> bool {
    let Some(inputs) = inputs(arguments) else { return false };
    let origin = || Origin::Expression(f.definition.clone());
    let answer = f
        .environment
        .job(|job| Ok(job.quick_answer(&f.formula, &inputs, (precision, Writing::Later), origin)));
    matches!(answer, Ok(Some(_)))
}

fn inputs(arguments: &[Argument]) -> Option<Vec<Input<'_>>> {
    arguments.iter().map(Argument::input).collect()
}
