//! Input as people type and paste it, made plain for the lexer.

use std::borrow::Cow;

use crate::error::Span;

/// What stands between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// A point, and `,` separates arguments.
    Point,
    /// A comma, and `;` separates arguments.
    Comma,
}

/// Text with each typographic character in its plain form and each continued line joined.
#[derive(Debug)]
pub struct Source<'a> {
    pub(super) text: Cow<'a, str>,
    /// Pairs of equal places, here and in the original, from which the two run side by side.
    anchors: Vec<(usize, usize)>,
    pub(super) decimal_mark: DecimalMark,
}

fn plain(c: char) -> Option<char> {
    Some(match c {
        '×' | '·' | '⋅' | '∙' | '∗' | '✕' => '*',
        '÷' | '∕' | '⁄' => '/',
        '−' | '–' | '—' | '‐' | '‑' | '‒' => '-',
        '’' | 'ʼ' => '\'',
        'º' | '˚' => '°',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => ' ',
        '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        // These have no width: marks of direction and of byte order, joiners and the soft hyphen.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => {
            return None;
        }
        _ => c,
    })
}

impl<'a> Source<'a> {
    /// The plain form of `original`.
    pub fn new(original: &'a str, decimal_mark: DecimalMark) -> Self {
        if original.is_ascii() && !original.contains('\\') {
            return Self { text: original.into(), anchors: Vec::new(), decimal_mark };
        }
        let (mut text, mut anchors, mut place, mut in_comment) = (String::new(), Vec::new(), 0, false);
        while let Some(c) = original[place..].chars().next() {
            let rest = &original[place + c.len_utf8()..];
            let joined = ["\r\n", "\n", "\r"]
                .into_iter()
                .find(|end| c == '\\' && !in_comment && rest.starts_with(end));
            let kept = plain(c).filter(|_| joined.is_none());
            in_comment = kept == Some('#') || (in_comment && !matches!(kept, Some('\n' | '\r')));
            place += c.len_utf8() + joined.map_or(0, str::len);
            text.extend(kept);
            if kept.map(char::len_utf8) != Some(c.len_utf8()) {
                anchors.push((text.len(), place));
            }
        }
        Self { text: text.into(), anchors, decimal_mark }
    }

    /// The part of the original that a span of this text stands for.
    pub fn original(&self, span: Span) -> Span {
        let place = |place: usize| match self.anchors[..self.anchors.partition_point(|a| a.0 <= place)].last()
        {
            Some((here, there)) => there + place - here,
            None => place,
        };
        place(span.start)..place(span.end)
    }
}
