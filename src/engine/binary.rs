//! A formula's value as a binary number, correctly rounded.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::formula::Formula;
use super::input::Input;
use crate::ball::{BinaryFormat, BinaryRounded, Bits, Field, Float, Part, Rounding};
use crate::error::Error;
use crate::eval::{Evaluation, Goal, Obstacle, Settings, Shortfall, Shortfalls, Verdict, WhenToProve};
use crate::exact::Enclosed;
use crate::graph::Folding;

/// A result is aimed this many bits below its last one, so that one in thousands needs another pass.
const MARGIN: u64 = 14;
/// Three limbs cost hardly more than two, and cover most cancellation.
pub(super) const LEAST_BITS: Bits = Bits(160);
/// A ball across a boundary gets this many more bits before the exact layer is asked, which is far slower.
const PATIENCE: Bits = Bits(128);

/// Each part of the root as a number of one format. With a bounded format, the imaginary part must be zero.
struct ToBinary {
    format: BinaryFormat,
    rounding: Rounding,
    parts: [Option<Float>; 2],
    obstacle: Obstacle,
}

impl Formula {
    /// The value rounded to `bits`, if the tape proves that.
    #[inline]
    pub fn quick_binary(
        &self,
        inputs: &[Input],
        bits: Bits,
        rounding: Rounding,
        settings: &Settings,
    ) -> Option<Float> {
        self.quickly(inputs, bits, settings, |x| BinaryFormat::unbounded(bits).round_quickly(x, rounding))
    }

    /// Both parts of the value, rounded by the planner and the exact layer. One that is too large for the format may be
    /// any such number.
    pub fn planned(
        &self,
        inputs: &[Input],
        format: BinaryFormat,
        rounding: Rounding,
        settings: &Settings,
    ) -> Result<[Float; 2], Error> {
        let arguments: SmallVec<[Enclosed; 2]> = inputs.iter().map(|input| input.to_enclosed()).collect();
        let target = (format.bits + MARGIN).max(LEAST_BITS);
        let mut goal = ToBinary { format, rounding, parts: [None, None], obstacle: Obstacle::TooWide };
        Evaluation::start(&self.program, &arguments, target, *settings)?.refine(&mut goal)
    }
}

impl ToBinary {
    /// A number that rounds as the root does, if that is real and far outside a bounded format.
    fn stand_in(&self, evaluation: &Evaluation) -> Option<Float> {
        let x = evaluation.extended_root().filter(|_| self.format.is_bounded())?;
        let mut number = Float::from(x.sign()? as i64);
        match (x.is_huge(), x.is_tiny()) {
            (true, _) => number.scale(self.format.highest),
            (_, true) => number.scale(self.format.lowest - 2),
            _ => return None,
        }
        Some(number)
    }

    /// One part, or what it lacks.
    fn round(&mut self, evaluation: &mut Evaluation, part: Part) -> Result<Result<Float, Shortfall>, Error> {
        let x = evaluation.root().part(part);
        let unsized_shortfall = Shortfall { radius: x.radius(), enough: None };
        if part == Part::Imaginary && self.format.is_bounded() && !x.is_zero() {
            // It must be proved zero, however small it is.
            self.obstacle = Obstacle::TooWide;
            return if x.may_be_zero() { Ok(Err(unsized_shortfall)) } else { Err(not_real(evaluation)) };
        }
        let (point, below, above) = match self.format.round_ball(x, self.rounding) {
            BinaryRounded::Sure(number) => return Ok(Ok(number)),
            BinaryRounded::Across { point, below, above } => (point, below, above),
            BinaryRounded::Wide => {
                self.obstacle = Obstacle::TooWide;
                let spacing =
                    Some(self.format.spacing(x)).filter(|spacing| x.accuracy() > 1 && !spacing.is_zero());
                let enough = spacing.map(|spacing| spacing.scaled(-(MARGIN as i64)));
                return Ok(Err(Shortfall { enough, ..unsized_shortfall }));
            }
        };
        if evaluation.searched() >= PATIENCE || evaluation.is_exhausted() {
            evaluation.prove()?;
        }

        Ok(match evaluation.compare(part, point.odd_part().into(), 2, point.bottom())? {
            Some(Ordering::Less) => Ok(below),
            Some(Ordering::Equal) => Ok(self.format.round(&point, self.rounding)),
            Some(Ordering::Greater) => Ok(above),
            None => Err(unsized_shortfall),
        })
    }
}

fn not_real(evaluation: &Evaluation) -> Error {
    let program = evaluation.program();
    Error::from(Folding::NOT_REAL).at(program.nodes[program.root()].span.clone())
}

impl Goal for ToBinary {
    type Output = [Float; 2];

    fn judge(&mut self, evaluation: &mut Evaluation) -> Result<Verdict<[Float; 2]>, Error> {
        if let Some(number) = self.stand_in(evaluation) {
            return Ok(Verdict::Reached([self.format.round(&number, self.rounding), Float::ZERO]));
        } else if self.format.is_bounded()
            && evaluation.extended_root().is_some_and(|x| !x.factor().im.may_be_zero())
        {
            return Err(not_real(evaluation));
        }
        self.obstacle = Obstacle::OnBoundary;
        let mut shortfalls = Shortfalls::new();
        for part in Part::BOTH {
            if self.parts[part].is_none() {
                match self.round(evaluation, part)? {
                    Ok(number) => self.parts[part] = Some(number),
                    Err(shortfall) => shortfalls.push(shortfall),
                }
            }
        }
        Ok(match &self.parts {
            [Some(re), Some(im)] => Verdict::Reached([re.clone(), im.clone()]),
            _ => Verdict::Lacks(shortfalls, WhenToProve::Late),
        })
    }

    fn give_up(&mut self, evaluation: &Evaluation) -> Result<[Float; 2], Error> {
        Err(evaluation.undecided(self.obstacle))
    }
}
