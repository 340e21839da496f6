//! The brackets of a text, which tell whether another line must follow.

/// One side of a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Opening,
    Closing,
}

/// Each bracket outside comments, with its place.
pub fn all(text: &str) -> impl Iterator<Item = (usize, Bracket)> {
    let mut in_comment = false;
    text.char_indices().filter_map(move |(place, c)| {
        in_comment = matches!(c, '#' | '＃') || (in_comment && c != '\n');
        match c {
            _ if in_comment => None,
            '(' | '[' | '{' | '（' | '［' | '｛' => Some((place, Bracket::Opening)),
            ')' | ']' | '}' | '）' | '］' | '｝' => Some((place, Bracket::Closing)),
            _ => None,
        }
    })
}

/// The places of the pairs, and of the brackets that are still open.
pub fn matched(text: &str) -> (Vec<[usize; 2]>, Vec<usize>) {
    let (mut pairs, mut open) = (Vec::new(), Vec::new());
    for (place, bracket) in all(text) {
        match bracket {
            Bracket::Opening => open.push(place),
            Bracket::Closing => pairs.extend(open.pop().map(|start| [start, place])),
        }
    }
    (pairs, open)
}

/// Whether a bracket is still open at the end. A command has none.
pub fn is_open(text: &str) -> bool {
    let deeper = |depth: usize, (_, bracket)| match bracket {
        Bracket::Opening => depth + 1,
        Bracket::Closing => depth.saturating_sub(1),
    };
    all(text).fold(0, deeper) > 0 && !text.trim_start().starts_with(':')
}
