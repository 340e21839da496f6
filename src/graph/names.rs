//! The user's names.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Definition;
use crate::builtins;
use crate::error::{Error, ErrorKind};
use crate::syntax::{self, Calling, Vocabulary};

/// The name of the last result. `_` stands for it too.
pub const ANSWER: &str = "ans";

/// What each name holds.
#[derive(Clone, Debug, Default)]
pub struct Names(BTreeMap<String, Arc<Definition>>);

impl Names {
    /// What `name` holds.
    pub fn get(&self, name: &str) -> Option<&Arc<Definition>> {
        self.0.get(name).or_else(|| Self::is_answer(name).then(|| self.0.get(ANSWER))?)
    }

    /// Whether `name` stands for the last result.
    pub fn is_answer(name: &str) -> bool {
        name == "_" || name.eq_ignore_ascii_case(ANSWER)
    }

    /// Gives `name` a new meaning, or none, and returns the old one.
    pub fn set(&mut self, name: &str, definition: Option<Arc<Definition>>) -> Option<Arc<Definition>> {
        match definition {
            Some(definition) => match self.0.get_mut(name) {
                Some(held) => Some(std::mem::replace(held, definition)),
                None => self.0.insert(name.to_owned(), definition),
            },
            None => self.0.remove(name),
        }
    }

    /// The names, in order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Whether `name` stands for a function.
    pub fn is_function(&self, name: &str) -> bool {
        self.calling(name) != Calling::Never
    }

    /// The error for a name that means nothing, with the likeliest slip.
    pub(super) fn unknown(&self, name: &str, parameters: &[&str]) -> Error {
        if Self::is_answer(name) {
            return Error::new(ErrorKind::UnknownName, "there is no earlier result yet");
        }
        let error = Error::undefined(name);
        let known = || {
            let built_in = builtins::all().flat_map(|row| row.names.iter().copied());
            parameters.iter().copied().chain(self.iter()).chain(built_in)
        };
        let length = name.chars().count();
        if length > 40 {
            return error;
        } else if let Some(hint) = syntax::hint(name) {
            return error.with_help(hint);
        }
        let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
        let near = known().filter(|other| other.len() < 200).min_by_key(|other| distance(other));
        let split =
            name.char_indices().skip(1).map(|(place, _)| name.split_at(place)).find(|(head, tail)| {
                let is_value = |text: &str| known().any(|other| other == text) && !self.is_function(text);
                (is_value(head) || self.is_function(head))
                    && (is_value(tail) || tail.bytes().all(|c| c.is_ascii_digit()))
            });
        match (split, near.filter(|other| distance(other) <= length / 3)) {
            (_, Some(other)) if !name.ends_with(|c: char| c.is_ascii_digit()) => {
                error.with_help(format!("did you mean `{other}`?"))
            }
            (Some((head, tail)), _) if self.is_function(head) => {
                error.with_help(format!("did you mean `{head}({tail})`?"))
            }
            (Some((head, tail)), _) => error.with_help(format!("did you mean `{head}*{tail}`?")),
            (_, Some(other)) => error.with_help(format!("did you mean `{other}`?")),
            _ => error.with_help(format!("define it first, as in `{name} = 2` or `{name}(t) = t^2`")),
        }
    }
}

impl Vocabulary for Names {
    fn calling(&self, name: &str) -> Calling {
        let own = self.get(name);
        if own.map_or_else(|| builtins::outlives_variables(name), |definition| definition.arity.is_some()) {
            return Calling::Always;
        }
        let Some(row) = builtins::named(name).next().filter(|row| !row.parameters.is_empty()) else {
            return Calling::Never;
        };
        match own {
            None => Calling::UnlessVariable,
            Some(_) if builtins::outlives_variables(name) && row.names.contains(&name) => Calling::Always,
            Some(_) => Calling::Never,
        }
    }

    fn defines(&self, name: &str) -> bool {
        self.get(name).is_some()
    }
}
