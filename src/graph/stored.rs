//! Definitions as plain data, which any later release must read.

use std::sync::Arc;

use foldhash::HashMap;
use num_bigint::BigInt;
use num_traits::{Num, Signed};
use serde::{Deserialize, Serialize};

use super::definition::Step;
use super::{Builder, Definition};
use crate::builtins::{self, Builtin};
use crate::error::{Error, ErrorKind, Span, abridged};
use crate::exact::{Number, Rational};

/// Far more parameters than any text spells out, and few enough to make a node for each.
const MAX_ARITY: usize = 1 << 24;

/// An integer in hexadecimal, which takes linear time both ways.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredInteger(String);

/// The numerator and the denominator of the real part, and then those of the imaginary part.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredNumber([StoredInteger; 4]);

/// A row's label, and the number of its parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct StoredRow(String, usize);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredStep {
    Number(StoredNumber),
    Parameter(usize),
    Builtin(StoredRow),
    /// An earlier definition, by its place.
    Use(usize),
    Bind,
    Variable(usize),
    Close(StoredRow, String, usize),
}

/// One of a list of definitions, in which each comes after those that it uses.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredDefinition {
    arity: Option<usize>,
    /// Each with the start and the end of its span.
    steps: Vec<(StoredStep, usize, usize)>,
}

/// The error for stored data that makes no sense.
pub fn damaged() -> Error {
    Error::new(ErrorKind::Usage, "this snapshot is damaged")
}

impl StoredInteger {
    pub fn of(integer: &BigInt) -> Self {
        Self(integer.to_str_radix(16))
    }

    pub fn read(&self) -> Result<BigInt, Error> {
        BigInt::from_str_radix(&self.0, 16).map_err(|_| damaged())
    }
}

impl StoredNumber {
    pub fn of(Number { re, im }: &Number) -> Self {
        Self([re.numerator(), re.denominator(), im.numerator(), im.denominator()].map(StoredInteger::of))
    }

    pub fn read(&self) -> Result<Number, Error> {
        let part = |above: usize| match self.0[above + 1].read()? {
            below if below.is_positive() => Ok(Rational::new(self.0[above].read()?, below)),
            _ => Err(damaged()),
        };
        Ok(Number { re: part(0)?, im: part(2)? })
    }
}

impl StoredRow {
    fn of(row: &'static Builtin) -> Self {
        let unlisted = builtins::UNLISTED.iter().find(|(_, unlisted)| *unlisted == row);
        Self(unlisted.map_or(row.name(), |(label, _)| label).to_owned(), row.parameters.len())
    }

    fn read(&self) -> Result<&'static Builtin, Error> {
        let Self(label, count) = self;
        let unlisted = builtins::UNLISTED.iter().filter(|(own, _)| own == label).map(|(_, row)| *row);
        let row = unlisted.chain(builtins::named(label)).find(|row| row.parameters.len() == *count);
        row.ok_or_else(|| {
            Error::new(ErrorKind::UnknownName, format!("no built-in is called {:?}", abridged(label)))
        })
    }
}

/// Lists definitions, each once however often it is used.
#[derive(Default)]
pub struct DefinitionList {
    pub stored: Vec<StoredDefinition>,
    /// By address. The caller keeps the definitions alive.
    places: HashMap<*const Definition, usize>,
}

impl DefinitionList {
    /// Adds `root` after all that it uses, and returns its place.
    pub fn add(&mut self, root: &Arc<Definition>) -> usize {
        let mut waiting = vec![(root, false)];
        while let Some((definition, is_ready)) = waiting.pop() {
            if self.places.contains_key(&Arc::as_ptr(definition)) {
                continue;
            } else if is_ready {
                let steps =
                    definition.steps.iter().map(|(step, span)| (self.store(step), span.start, span.end));
                self.stored.push(StoredDefinition { arity: definition.arity, steps: steps.collect() });
                self.places.insert(Arc::as_ptr(definition), self.stored.len() - 1);
                continue;
            }
            waiting.push((definition, true));
            for (step, _) in &definition.steps {
                if let Step::Use(used) = step {
                    waiting.push((used, false));
                }
            }
        }
        self.places[&Arc::as_ptr(root)]
    }

    fn store(&self, step: &Step) -> StoredStep {
        match step {
            Step::Number(number) => StoredStep::Number(StoredNumber::of(number)),
            Step::Parameter(place) => StoredStep::Parameter(*place),
            Step::Builtin(row) => StoredStep::Builtin(StoredRow::of(row)),
            Step::Use(used) => StoredStep::Use(self.places[&Arc::as_ptr(used)]),
            Step::Bind => StoredStep::Bind,
            Step::Variable(place) => StoredStep::Variable(*place),
            Step::Close(row, name, own) => StoredStep::Close(StoredRow::of(row), name.to_string(), *own),
        }
    }
}

/// The definitions of a list.
pub fn read_definitions(list: &[StoredDefinition]) -> Result<Vec<Arc<Definition>>, Error> {
    let mut definitions: Vec<Arc<Definition>> = Vec::with_capacity(list.len());
    for StoredDefinition { arity, steps } in list {
        if *arity > Some(MAX_ARITY) {
            return Err(damaged());
        }
        let mut builder = Builder::new(*arity);
        for (stored, start, end) in steps {
            let span: Span = *start.min(end)..*end;
            builder.step(read_step(stored, &definitions)?, span).map_err(|_| damaged())?;
        }
        definitions.push(Arc::new(builder.finish().map_err(|_| damaged())?));
    }
    Ok(definitions)
}

fn read_step(stored: &StoredStep, earlier: &[Arc<Definition>]) -> Result<Step, Error> {
    Ok(match stored {
        StoredStep::Number(number) => Step::Number(Arc::new(number.read()?)),
        StoredStep::Parameter(place) => Step::Parameter(*place),
        StoredStep::Builtin(row) => Step::Builtin(row.read()?),
        StoredStep::Use(place) => Step::Use(earlier.get(*place).ok_or_else(damaged)?.clone()),
        StoredStep::Bind => Step::Bind,
        StoredStep::Variable(place) => Step::Variable(*place),
        StoredStep::Close(row, name, own) => Step::Close(row.read()?, name.as_str().into(), *own),
    })
}
