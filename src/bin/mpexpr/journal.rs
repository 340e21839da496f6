//! The statements of a REPL so far, from which its names can be made again.
//!
//! A definition keeps the meaning that its names had when it was made. So a saved script has every definition in
//! order, those since replaced too, and each result that a later statement took as `ans`.

use std::collections::BTreeMap;

use mpexpr::Options;

use crate::diagnostic::printable;

/// How a saved script starts.
pub const HEADER: &str = "# Definitions saved by mpexpr.";
const UNSET: &str = ":unset ";

/// The settings that change what a statement means: degrees, and the decimal comma.
type Meaning = [bool; 2];

/// What a statement does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It defines a name, or forgets one.
    ChangesNames,
    /// It gives a result, which becomes `ans`.
    GivesResult,
}

struct Entry {
    text: String,
    effect: Effect,
    meaning: Meaning,
}

#[derive(Default)]
pub struct Journal(Vec<Entry>);

fn meaning(options: &Options) -> Meaning {
    [options.degrees, options.decimal_comma]
}

impl Journal {
    /// Adds a statement that ran, on one line.
    pub fn record(&mut self, text: &str, effect: Effect, options: &Options) {
        let joined = text.replace("\r\n", "\n").replace('\r', "\n");
        let lines = joined.split('\n').map(|line| match line.split_once(['#', '＃']) {
            Some((code, _)) => format!("{code} "),
            None => line.strip_suffix('\\').map_or_else(|| format!("{line} "), str::to_owned),
        });
        self.0.push(Entry {
            text: lines.collect::<String>().trim_end().to_owned(),
            effect,
            meaning: meaning(options),
        });
    }

    /// Adds the forgetting of a name.
    pub fn record_unset(&mut self, name: &str, options: &Options) {
        self.record(&format!("{UNSET}{name}"), Effect::ChangesNames, options);
    }

    /// A point to rewind to.
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// Forgets what came after `mark`.
    pub fn rewind(&mut self, mark: usize) {
        self.0.truncate(mark);
    }

    /// The latest definition of each name.
    pub fn listing(&self) -> String {
        let name = |text: &str| text.split(['=', '(', '[', '{']).next().unwrap_or(text).trim().to_owned();
        let mut latest = BTreeMap::new();
        for Entry { text, .. } in self.0.iter().filter(|entry| entry.effect == Effect::ChangesNames) {
            match text.strip_prefix(UNSET) {
                Some(forgotten) => latest.remove(forgotten),
                None => latest.insert(name(text), text),
            };
        }
        if latest.is_empty() {
            return "no names yet; x = 1/3 defines one".to_owned();
        }
        latest.values().map(|text| printable(text)).collect::<Vec<_>>().join("\n")
    }

    /// A script that defines the same names, and ends with the same meaning as `options`.
    pub fn script(&self, options: &Options) -> String {
        // Keeping a result that is not needed does no harm, so any text that might name it counts.
        let may_use_answer = |text: &str| {
            text.contains('_')
                || text.to_lowercase().contains("ans")
                || text.contains(|c| ('！'..='～').contains(&c))
        };
        let (mut kept, mut needs_answer) = (Vec::new(), false);
        for entry in self.0.iter().rev() {
            if entry.effect == Effect::ChangesNames || std::mem::take(&mut needs_answer) {
                needs_answer |= may_use_answer(&entry.text);
                kept.push((entry.meaning, entry.text.as_str()));
            }
        }
        let (mut script, mut now) = (format!("{HEADER} `:load FILE` reads them back.\n"), [None; 2]);
        for (meaning, text) in kept.into_iter().rev().chain([(meaning(options), "")]) {
            for ((name, on), now) in ["degrees", "decimal-comma"].into_iter().zip(meaning).zip(&mut now) {
                if now.replace(on) != Some(on) {
                    script += &format!(":{name} {}\n", if on { "on" } else { "off" });
                }
            }
            script += text;
            script += if text.is_empty() { "" } else { "\n" };
        }
        script
    }
}
