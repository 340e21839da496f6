//! Whether a function has no series because one of its nodes has none. The fault may cancel, as in cos √x and |x|².
//!
//! Call a node *rough* if it is proved to have no series. A node with one rough operand is rough too if that operand can
//! be had back from it analytically: by the opposite arithmetic, or by an inverse function where the slope is not zero.
//!
//! A derivative asks for less than a series does: x·|x| and |x³| have one at 0. So there the first fault must be of the
//! lowest order, and no factor may vanish.

use crate::ball::{Bits, Field, Mag};
use crate::binders::expander::Expander;
use crate::builtins::{self, ADD, Builtin, DIVIDE, MULTIPLY, NEGATE, POWER, SUBTRACT};
use crate::error::ErrorKind;
use crate::graph::{Op, Program, Walk};
use crate::runtime::Stop;
use crate::series::{NoSeries, Poly, Series};

/// What the function is said to lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lack {
    Series,
    /// The derivative of this order.
    Derivative(i64),
}

#[derive(Clone)]
enum Value {
    Smooth(Series),
    /// With its value at the point, if it is continuous there.
    Rough(Option<Poly>),
}

impl Expander<'_> {
    /// Whether `program`, whose run failed for want of a value, surely has the `lack`.
    pub(super) fn surely_lacks(&mut self, lack: Lack, program: &Program, arguments: &[Series]) -> bool {
        let (mut values, mut walk) = (vec![Value::Rough(None); program.nodes.len()], Walk::new(program));
        let truth =
            |value: &Value| if let Value::Smooth(condition) = value { Self::truth(condition) } else { None };
        while let Some(id) = walk.next(|condition| truth(&values[condition])) {
            let node = &program.nodes[id];
            let operands: Vec<&Value> = node.arguments.iter().map(|&argument| &values[argument]).collect();
            let smooth = operands
                .iter()
                .map(|value| if let Value::Smooth(series) = value { Some(series.clone()) } else { None });
            let value = match (&node.op, smooth.collect::<Option<Vec<Series>>>()) {
                (op, _) if op.branches().is_some() => {
                    node.chosen(|id| truth(&values[id])).map(|id| values[id].clone())
                }
                (op, Some(taken)) => match (self.apply(op, &taken, arguments), op) {
                    (Ok(series), _) => Some(Value::Smooth(series)),
                    (Err(NoSeries::Stopped(error)), op) if error.kind() == ErrorKind::NoValue => {
                        let is_everywhere = error.stop() == Some(Stop::DIVISION_BY_ZERO)
                            || taken.iter().all(Series::is_constant);
                        match op {
                            Op::Builtin(row) if !is_everywhere => {
                                self.first_fault(lack, row, &taken, error.stop())
                            }
                            _ => return true,
                        }
                    }
                    _ => None,
                },
                (Op::Builtin(row), None) => self.passed_on(lack, row, &operands),
                _ => None,
            };
            let Some(value) = value else { return false };
            values[id] = value;
        }
        matches!(values[program.root()], Value::Rough(_))
    }

    /// A row that has no series at smooth operands.
    fn first_fault(
        &mut self,
        lack: Lack,
        row: &'static Builtin,
        operands: &[Series],
        fault: Option<Stop>,
    ) -> Option<Value> {
        let is_jump = fault.is_some_and(builtins::is_jump);
        let constants: Option<Vec<Poly>> =
            operands.iter().map(|operand| self.constant(operand).ok()).collect();
        let value = constants
            .and_then(|constants| row.at(&mut self.calculus, &constants.iter().collect::<Vec<_>>()).ok());
        if let (Lack::Derivative(order), Some(_)) = (lack, &value) {
            let size = |operand: &Series| self.calculus.leading(operand);
            let is_low = match (row.name(), operands) {
                ("min" | "max", [a, b]) => self.calculus.difference(a, b).start() == 1,
                ("root", [base, n]) => self.moves_at_once(base) && size(n).lower() >= Mag::ONE,
                (_, [base, exponent]) if *row == POWER => {
                    self.moves_at_once(base)
                        && (exponent.start() > 0 || size(exponent).upper() < Mag::from(order as u64))
                }
                _ => operands.iter().any(|operand| self.moves_at_once(operand)) && row.name() != "mod",
            };
            (order > 0 && (is_low || is_jump)).then_some(())?;
        }
        Some(Value::Rough(value.filter(|_| row.continuous && !is_jump)))
    }

    /// Whether a series has no pole, and surely has a term in x.
    fn moves_at_once(&self, g: &Series) -> bool {
        let terms = self.calculus.regular(g, Stop::Overflow);
        terms.is_ok_and(|(poly, _)| !poly.coefficient(1, Bits::ROUGH).ball.may_be_zero())
    }

    /// A row with a rough operand. `None` if the fault may cancel.
    fn passed_on(&mut self, lack: Lack, row: &'static Builtin, operands: &[&Value]) -> Option<Value> {
        let rough: Vec<usize> =
            (0..operands.len()).filter(|&place| matches!(operands[place], Value::Rough(_))).collect();
        let [place] = rough[..] else { return None };
        let image = self.image(row, operands, place);
        let has_inverse = image.as_ref().is_some_and(|image| self.moves_at_once(image));
        let other = operands.get(usize::from(place == 0));
        let is_undone = match other {
            _ if [&ADD, &SUBTRACT, &NEGATE].contains(&row) => true,
            Some(Value::Smooth(factor)) if [&MULTIPLY, &DIVIDE].contains(&row) => {
                let is_scaled = *row == MULTIPLY || place == 0;
                let is_pole = image.as_ref().is_some_and(|image| image.start() < 0);
                let keeps_its_order = factor.start() == 0 && (is_scaled || is_pole);
                let is_nonzero = !self.calculus.leading(factor).may_be_zero();
                is_nonzero && (lack == Lack::Series || keeps_its_order || has_inverse)
            }
            _ => has_inverse,
        };
        is_undone.then(|| Value::Rough(image.and_then(|image| self.constant(&image).ok())))
    }

    /// The series of a row in its operand at `place`, while the others keep their values at the point.
    fn image(&mut self, row: &'static Builtin, operands: &[&Value], place: usize) -> Option<Series> {
        let constants = operands.iter().map(|operand| match operand {
            Value::Smooth(series) => self.constant(series).ok(),
            Value::Rough(value) => value.clone(),
        });
        let constants: Vec<Poly> = constants.collect::<Option<_>>()?;
        let mut taken: Vec<Series> =
            constants.iter().map(|constant| self.calculus.fixed(constant.clone())).collect();
        taken[place] = self.calculus.variable(&constants[place]).real_if(self.calculus.along_reals);
        self.apply(&Op::Builtin(row), &taken, &[]).ok()
    }
}
