//! The lines of a script, in any of its encodings, each as soon as it has ended.

use std::collections::{BTreeSet, VecDeque};
use std::io::{self, BufRead, BufReader, Read};

use mpexpr::ErrorKind;

use crate::brackets::{self, Bracket};
use crate::diagnostic::Diagnostic;
use crate::output::{self, Patient};

/// The most bytes in a line, a little over the most in a statement.
const MAX_LINE: usize = (256 << 20) + 1024;
/// Most lines are shorter, and so need one allocation.
const USUAL_LINE: usize = 80;
/// The characters of Windows-1252 from 0x80 to 0x9f. The rest of it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// UTF-8, and Windows-1252 for a line that is not.
    Bytes,
    Utf16(ByteOrder),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ByteOrder {
    LittleEndian,
    BigEndian,
}

pub struct Lines<'a, R> {
    reader: BufReader<Patient<R>>,
    /// What the source is called in a message.
    pub name: &'a str,
    /// Whether its writer has stopped, perhaps to wait for an answer.
    has_paused: fn() -> bool,
    encoding: Option<Encoding>,
    /// Whether the last line ended with a carriage return, so that a line feed now belongs to it.
    after_return: bool,
    /// The lines read so far.
    count: usize,
    /// Lines that were read in search of a closing bracket, and are still to run.
    ahead: VecDeque<Line>,
    /// The numbers of the lines with a bracket that such a search did not see closed.
    never_closed: BTreeSet<usize>,
}

/// A text, and the number of its first line.
type Line = (String, usize);

impl Lines<'_, io::StdinLock<'_>> {
    pub fn of_standard_input() -> Self {
        Self { has_paused: output::has_input_paused, ..Self::new(io::stdin().lock(), "<stdin>") }
    }
}

impl<'a, R: Read> Lines<'a, R> {
    pub fn new(source: R, name: &'a str) -> Self {
        let (reader, ahead, never_closed) =
            (BufReader::new(Patient(source)), VecDeque::new(), BTreeSet::new());
        Self {
            reader,
            name,
            has_paused: || false,
            encoding: None,
            after_return: false,
            count: 0,
            ahead,
            never_closed,
        }
    }

    /// The next line, with those that continue it, and its number.
    pub fn next(&mut self) -> Result<Option<Line>, Diagnostic> {
        self.balanced().map_err(|error| self.explain(&error))
    }

    /// The same where no line continues another.
    pub fn next_alone(&mut self) -> Result<Option<Line>, Diagnostic> {
        let line = self.single().map_err(|error| self.explain(&error))?;
        Ok(line.map(|line| (line, self.count)))
    }

    fn explain(&self, error: &io::Error) -> Diagnostic {
        match error.kind() {
            io::ErrorKind::FileTooLarge => {
                Diagnostic::new(ErrorKind::Limit, format!("a line of {} is longer than 256 MiB", self.name))
            }
            _ => Diagnostic::file("read", self.name, error),
        }
    }

    /// A line with an open bracket runs on to where that closes. A blank line, a command, a pause or the end gives up
    /// the search. Each line then stands alone, so that one slip loses no other.
    fn balanced(&mut self) -> io::Result<Option<Line>> {
        let Some(first) = self.continued()? else { return Ok(None) };
        if !brackets::is_open(&first.0) || self.never_closed.remove(&first.1) {
            return Ok(Some(first));
        }
        let (start, mut gathered, mut open, mut length) = (first.1, Vec::new(), Vec::new(), 0);
        let mut next = Some(first);
        while let Some((text, number)) =
            next.take_if(|(text, _)| !matches!(text.trim_start().chars().next(), None | Some(':')))
        {
            for (_, bracket) in brackets::all(&text) {
                if bracket == Bracket::Opening {
                    open.push(number);
                } else {
                    open.pop();
                }
            }
            length += text.len();
            check_length(length)?;
            gathered.push((text, number));
            if open.is_empty() {
                let texts: Vec<String> = gathered.into_iter().map(|line| line.0).collect();
                return Ok(Some((texts.join("\n"), start)));
            }
            next = if self.is_waited_for() { None } else { self.continued()? };
        }
        self.never_closed.extend(open);
        gathered.into_iter().chain(next).rev().for_each(|line| self.ahead.push_front(line));
        Ok(self.ahead.pop_front())
    }

    /// Whether all that was sent has been read, and no more comes.
    fn is_waited_for(&self) -> bool {
        let unread = self.reader.buffer();
        let is_read = unread.is_empty() || (self.after_return && unread == b"\n");
        self.ahead.is_empty() && is_read && (self.has_paused)()
    }

    /// A line that ends with a backslash runs on.
    fn continued(&mut self) -> io::Result<Option<Line>> {
        if let Some(line) = self.ahead.pop_front() {
            return Ok(Some(line));
        }
        let (Some(mut line), number) = (self.single()?, self.count) else { return Ok(None) };
        let mut last = 0;
        while line.ends_with('\\') && !line[last..].contains('#') {
            line.push('\n');
            last = line.len();
            line += &self.single()?.unwrap_or_default();
            check_length(line.len())?;
        }
        Ok(Some((line, number)))
    }

    fn single(&mut self) -> io::Result<Option<String>> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => *self.encoding.insert(detect(self.reader.fill_buf()?)),
        };
        let line = match encoding {
            Encoding::Bytes => self.units(Self::byte)?.map(|bytes| {
                String::from_utf8(bytes)
                    .unwrap_or_else(|error| error.as_bytes().iter().map(|&b| windows_1252(b)).collect())
            }),
            Encoding::Utf16(order) => {
                self.units(|lines| lines.wide(order))?.map(|units| String::from_utf16_lossy(&units))
            }
        };
        self.count += 1;
        // A byte-order mark may start any of several joined files, and DOS ends one with a control character.
        Ok(line.map(|line| match line.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}') {
            trimmed if trimmed.len() < line.len() => trimmed.to_owned(),
            _ => line,
        }))
    }

    /// The code units up to the end of a line, or `None` at the end of the input.
    fn units<T: Copy + Into<u32>>(
        &mut self,
        read: impl Fn(&mut Self) -> io::Result<Option<T>>,
    ) -> io::Result<Option<Vec<T>>> {
        let mut units = Vec::with_capacity(USUAL_LINE);
        while let Some(unit) = read(self)? {
            match (unit.into(), std::mem::replace(&mut self.after_return, unit.into() == 13)) {
                (10, true) => {}
                (10 | 13, _) => return Ok(Some(units)),
                _ => units.push(unit),
            }
            check_length(units.len())?;
        }
        Ok(Some(units).filter(|units| !units.is_empty()))
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        self.reader.by_ref().bytes().next().transpose()
    }

    /// Half a unit at the end stands for a character that is not known.
    fn wide(&mut self, order: ByteOrder) -> io::Result<Option<u16>> {
        let Some(first) = self.byte()? else { return Ok(None) };
        Ok(Some(self.byte()?.map_or(0xfffd, |second| match order {
            ByteOrder::LittleEndian => u16::from_le_bytes([first, second]),
            ByteOrder::BigEndian => u16::from_be_bytes([first, second]),
        })))
    }
}

fn check_length(length: usize) -> io::Result<()> {
    if length > MAX_LINE { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}

/// UTF-16 shows in its mark, or else in the zero half of its first ASCII character.
fn detect(start: &[u8]) -> Encoding {
    let telling = start.chunks_exact(2).take(64).find(|pair| (pair[0] == 0) != (pair[1] == 0));
    let is_mostly_wide =
        4 * start.iter().take(128).filter(|&&byte| byte == 0).count() >= start.len().min(128);
    match (start, telling.filter(|_| is_mostly_wide)) {
        ([0xff, 0xfe, ..], _) => Encoding::Utf16(ByteOrder::LittleEndian),
        ([0xfe, 0xff, ..], _) | (_, Some([0, _])) => Encoding::Utf16(ByteOrder::BigEndian),
        (_, Some(_)) => Encoding::Utf16(ByteOrder::LittleEndian),
        _ => Encoding::Bytes,
    }
}

fn windows_1252(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|place| WINDOWS_1252.chars().nth(place.into())).unwrap_or(byte.into())
}
