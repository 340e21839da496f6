//! Help while typing: completion, hints, colours and brackets.

use std::borrow::Cow;
use std::collections::BTreeSet;

use mpexpr::built_ins;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use crate::{brackets, command_names, files, help};

const FUNCTION: &str = "36";
const NAME: &str = "33";
const COMMAND: &str = "35";
const FAINT: &str = "2";
const PAIR: &str = "1;4";

/// Knows the user's names as they were when the line began.
pub struct Assistant {
    names: BTreeSet<String>,
}

/// A hint that the right arrow does not put into the line.
pub struct Signature(String);

fn is_name_part(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// Where the name that `text` ends with starts.
fn name_start(text: &str) -> usize {
    let word = &text[text.trim_end_matches(is_name_part).len()..];
    text.len() - word.trim_start_matches(|c: char| c.is_ascii_digit()).len()
}

/// Whether another line must follow.
pub fn is_unfinished(text: &str) -> bool {
    let last = entries(text).pop().unwrap_or_default();
    !last.trim_start().starts_with(':') && runs_on(last)
}

fn runs_on(text: &str) -> bool {
    let is_continued =
        text.ends_with('\\') && !text.rsplit('\n').next().is_some_and(|line| line.contains('#'));
    is_continued || brackets::is_open(text)
}

/// Pasted text, cut where a line would have been run had it been typed.
pub fn entries(text: &str) -> Vec<&str> {
    let (mut entries, mut start) = (Vec::new(), 0);
    for (end, _) in text.match_indices('\n') {
        let entry = &text[start..end];
        if entry.trim_start().starts_with(':') || !runs_on(entry) {
            entries.push(entry);
            start = end + 1;
        }
    }
    entries.push(&text[start..]);
    entries
}

impl Assistant {
    pub fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self { names: names.map(str::to_owned).collect() }
    }

    /// The user's names and the built-ins', each function with `suffix` after it.
    fn known(&self, suffix: &str) -> BTreeSet<String> {
        let spellings = built_ins().flat_map(|row| {
            let suffix = if row.signature.contains('(') { suffix } else { "" };
            row.names.iter().map(move |name| format!("{name}{suffix}"))
        });
        spellings.chain(self.names.iter().cloned()).collect()
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let word = before.rfind(' ').map_or(0, |space| space + 1);
        let (start, choices) = match before.strip_prefix(':').map(|command| command.split_once(' ')) {
            Some(Some(("load" | "save" | "write" | "write!", typed))) => {
                let (start, names) = files::completions(typed);
                (cursor - typed.len() + start, names)
            }
            Some(Some(("help", _))) => {
                (word, self.known("").into_iter().chain(command_names::names()).collect())
            }
            Some(Some((name, _))) => (word, help::choices(name)),
            Some(None) => (1, command_names::names()),
            None if before[..name_start(before)].ends_with('\\') => (cursor, Vec::new()),
            None => (name_start(before), self.known("(").into_iter().collect()),
        };
        let fitting = choices.into_iter().filter(|choice| choice.starts_with(&before[start..]));
        Ok((
            start,
            fitting
                .map(|choice| Pair { display: choice.trim_end_matches('(').to_owned(), replacement: choice })
                .collect(),
        ))
    }
}

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    /// The signature of the innermost call that is open.
    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        let mut calls =
            brackets::matched(line).1.into_iter().rev().map(|open| &line[name_start(&line[..open])..open]);
        let name = calls
            .find(|name| !name.is_empty())
            .filter(|name| cursor == line.len() && !self.names.contains(*name))?;
        let rows: Vec<_> = built_ins()
            .filter(|row| row.names.iter().any(|known| known.eq_ignore_ascii_case(name)))
            .collect();
        let signatures: Vec<&str> = rows.iter().map(|row| row.signature.as_str()).collect();
        Some(Signature(format!("   {}: {}", signatures.join(" or "), rows.first()?.help)))
    }
}

fn painted(text: &str, style: Option<&str>) -> String {
    style.map_or_else(|| text.to_owned(), |style| format!("\x1b[{style}m{text}\x1b[0m"))
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.starts_with(':') {
            let (name, rest) = line.split_at(line.find(' ').unwrap_or(line.len()));
            return (painted(name, Some(COMMAND)) + rest).into();
        }
        let pairs = brackets::matched(line).0;
        let pair_at = |place: usize| pairs.iter().find(|pair| pair.contains(&place));
        let (pair, known) = (pair_at(cursor).or(pair_at(cursor.wrapping_sub(1))), self.known(""));
        let (mut text, mut place) = (String::new(), 0);
        while let Some(c) = line[place..].chars().next() {
            let rest = &line[place..];
            let (length, style) = match c {
                '#' => (rest.find('\n').unwrap_or(rest.len()), Some(FAINT)),
                '0'..='9' | '.' => (number_length(rest), None),
                _ if is_name_part(c) => {
                    let name = &rest[..rest.len() - rest.trim_start_matches(is_name_part).len()];
                    let built_in = known.contains(&name.to_ascii_lowercase()).then_some(FUNCTION);
                    (name.len(), self.names.contains(name).then_some(NAME).or(built_in))
                }
                _ => (c.len_utf8(), pair.filter(|pair| pair.contains(&place)).map(|_| PAIR)),
            };
            text += &painted(&rest[..length], style);
            place += length;
        }
        text.into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        painted(hint, Some(FAINT)).into()
    }

    /// A long line is painted only when it is done, so that pasting it stays quick.
    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        line.len() < 2000 || kind == CmdKind::ForcedRefresh
    }
}

/// The length of the digits that `text` starts with, and of their exponent's letter, which is no name.
fn number_length(text: &str) -> usize {
    let digits = text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').len();
    digits + usize::from(matches!(text.as_bytes()[digits..], [b'e' | b'E', b'0'..=b'9' | b'-' | b'+', ..]))
}

impl Validator for Assistant {}

impl Helper for Assistant {}
