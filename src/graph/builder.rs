//! Puts a definition together step by step, where there is no text to resolve. It refuses any step that does not fit.

use std::sync::Arc;

use smallvec::SmallVec;

use super::definition::Step;
use super::{Definition, Kind};
use crate::builtins::{Binder, Builtin};
use crate::error::{Error, ErrorKind, Span};

/// A variable whose binder has not been closed yet.
struct OpenVariable {
    /// The place on the stack where its binder's body belongs.
    body: usize,
    /// No value above this place on the stack depends on it.
    highest_use: usize,
}

/// A definition in the making.
pub struct Builder {
    steps: Vec<(Step, Span)>,
    arity: Option<usize>,
    /// The kind of each value that the steps so far leave.
    stack: SmallVec<[Kind; 8]>,
    variables: Vec<OpenVariable>,
}

fn misfit() -> Error {
    Error::new(ErrorKind::Usage, "the steps of a definition do not fit together")
}

impl Builder {
    /// The start of a function of `arity` parameters, or of a value.
    pub fn new(arity: Option<usize>) -> Self {
        Self { steps: Vec::with_capacity(4), arity, stack: SmallVec::new(), variables: Vec::new() }
    }

    /// Adds the parameter at `place` as an operand.
    pub fn parameter(&mut self, place: usize) -> Result<(), Error> {
        self.step(Step::Parameter(place), 0..0)
    }

    /// Adds the variable that was opened last as an operand.
    pub fn variable(&mut self) -> Result<(), Error> {
        self.step(Step::Variable(self.variables.len().wrapping_sub(1)), 0..0)
    }

    /// Applies `definition` to the last operands, if it takes any. A bare number or parameter needs no call.
    pub fn call(&mut self, definition: Arc<Definition>) -> Result<(), Error> {
        match (&definition.steps[..], definition.arity) {
            ([(Step::Parameter(0), _)], Some(1)) => self.stack.last().ok_or_else(misfit)?.check(Kind::Number),
            ([(number @ Step::Number(_), _)], None) => self.step(number.clone(), 0..0),
            _ => self.step(Step::Use(definition), 0..0),
        }
    }

    /// Applies `row` to the last operands.
    pub fn apply(&mut self, row: &'static Builtin) -> Result<(), Error> {
        self.step(Step::Builtin(row), 0..0)
    }

    /// Makes a variable for the next operand, which is the body of a binder.
    pub fn open(&mut self) -> Result<(), Error> {
        self.step(Step::Bind, 0..0)
    }

    /// Applies the binder `row` to that body, and to the operands after it.
    pub fn close(&mut self, row: &'static Builtin, variable_name: Arc<str>) -> Result<(), Error> {
        self.step(Step::Close(row, variable_name, row.parameters.len() - 2), 0..0)
    }

    /// The definition, if its steps leave one value.
    pub fn finish(self) -> Result<Definition, Error> {
        match self.stack[..] {
            [kind] if self.variables.is_empty() => {
                Ok(Definition { steps: self.steps, arity: self.arity, kind })
            }
            _ => Err(misfit()),
        }
    }

    pub(super) fn step(&mut self, step: Step, span: Span) -> Result<(), Error> {
        let kind = match &step {
            Step::Number(_) => Some(Kind::Number),
            Step::Parameter(place) if *place < self.arity.unwrap_or(0) => Some(Kind::Number),
            Step::Variable(place) if *place < self.variables.len() => {
                self.variables[*place].highest_use = self.stack.len();
                Some(Kind::Number)
            }
            Step::Builtin(row) if row.binder.is_none() => Some(self.take_arguments(row)?),
            Step::Use(used) => {
                self.take(used.arity.unwrap_or(0), |_, _| Kind::Number)?;
                Some(used.kind)
            }
            Step::Bind => {
                self.variables.push(OpenVariable { body: self.stack.len(), highest_use: 0 });
                None
            }
            Step::Close(row, _, own) if row.binder.is_some() => Some(self.take_body(row, *own)?),
            _ => return Err(misfit()),
        };
        self.stack.extend(kind);
        self.steps.push((step, span));
        Ok(())
    }

    /// Takes the arguments of `row`, and gives the kind of its value.
    fn take_arguments(&mut self, row: &Builtin) -> Result<Kind, Error> {
        let count = row.parameters.len();
        let last = self.stack.last().copied().filter(|_| count > 0).unwrap_or(Kind::Number);
        self.take(count, |place, _| Kind::wanted_by(row, place, last))?;
        Ok(Kind::given_by(row, last))
    }

    /// The same for a binder, which has a body and `own` arguments more.
    fn take_body(&mut self, row: &Builtin, own: usize) -> Result<Kind, Error> {
        let is_series = row.binder.is_some_and(Binder::gives_a_series);
        let has_outer_variable = is_series && row.parameters.len() == 3 && own == 2;
        let variable = self.variables.pop().ok_or_else(misfit)?;
        let fits = (has_outer_variable || own == row.parameters.len() - 2)
            && self.stack.len() == variable.body + 1 + own
            && variable.highest_use <= variable.body;
        fits.then_some(()).ok_or_else(misfit)?;
        self.take(1 + own, |place, kind| match kind {
            Kind::Infinity if place > 0 && !has_outer_variable && row.takes_infinity_at(place + 1) => kind,
            _ => Kind::Number,
        })?;
        Ok(if is_series && !has_outer_variable { Kind::Series } else { Kind::given_by(row, Kind::Number) })
    }

    /// Takes `count` values, each of the kind that is `wanted` for its place and its own kind.
    fn take(&mut self, count: usize, wanted: impl Fn(usize, Kind) -> Kind) -> Result<(), Error> {
        let floor = self.variables.last().map_or(0, |variable| variable.body);
        let first = self.stack.len().checked_sub(count).filter(|&first| first >= floor).ok_or_else(misfit)?;
        for variable in &mut self.variables {
            variable.highest_use = variable.highest_use.min(first);
        }
        self.stack.drain(first..).enumerate().try_for_each(|(place, kind)| kind.check(wanted(place, kind)))
    }
}
