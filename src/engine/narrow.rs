//! A formula's value as a ball, for a binder.

use smallvec::SmallVec;

use super::formula::{Climb, Formula, Stages};
use super::input::Input;
use crate::ball::{Bits, Complex, Mag, RealRef};
use crate::error::Error;
use crate::eval::{Evaluation, Narrow, Settings};
use crate::exact::Enclosed;

impl Formula {
    /// A ball that holds the value, and the highest precision that it took. It starts from `target` bits, and aims at an
    /// error of `tolerance`, or with none at a few leading bits.
    pub fn narrow_ball(
        &self,
        arguments: &[Enclosed],
        target: Bits,
        tolerance: Option<Mag>,
        stages: Stages,
        settings: Settings,
    ) -> Result<(Complex, Bits), Error> {
        let mut goal = tolerance.map_or(Narrow::relative(Bits::ROUGH), Narrow::absolute);
        let inputs: Option<SmallVec<[Input; 4]>> = arguments.iter().map(Input::of_enclosed).collect();
        if let Some(inputs) = inputs.filter(|_| stages == Stages::All) {
            // Near a zero most bits cancel, and the target allows for that. So the tape runs again only while its ball has
            // hardly any leading bits.
            let accept = |x: RealRef, p| {
                Some(x.to_real()).filter(|x| goal.is_met_by(x)).map(|x| (Complex::from(x), p))
            };
            let climb = Climb { wanted: Bits(0), first: target, patience: Bits(0) };
            if let Some(ball) = self.climb(&inputs, climb, &settings, accept) {
                return Ok(ball);
            }
        }
        let mut evaluation = Evaluation::start(&self.program, arguments, target, settings)?;
        Ok((evaluation.refine(&mut goal)?, evaluation.highest_bits()))
    }
}
