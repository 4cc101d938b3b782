//! A file's lines, one at a time. Binary values follow a header in the same file, so it cannot be decoded as a whole.

use crate::import::decode::ascii_start;

#[derive(Clone, Copy, PartialEq)]
enum Characters {
    Bytes,
    Utf16LittleEndian,
    Utf16BigEndian,
}

pub struct Source<'a> {
    /// What has not been read yet.
    pub rest: &'a [u8],
    /// The number of the line that was read last.
    pub line: usize,
    characters: Characters,
}

impl<'a> Source<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let (rest, characters) = match bytes {
            [0xFF, 0xFE, rest @ ..] => (rest, Characters::Utf16LittleEndian),
            [0xFE, 0xFF, rest @ ..] => (rest, Characters::Utf16BigEndian),
            [0xEF, 0xBB, 0xBF, rest @ ..] => (rest, Characters::Bytes),
            [_, 0, ..] => (bytes, Characters::Utf16LittleEndian),
            [0, ..] => (bytes, Characters::Utf16BigEndian),
            _ => (bytes, Characters::Bytes),
        };
        Self { rest, line: 0, characters }
    }

    /// The next byte or UTF-16 unit, and what follows it.
    fn peek(&self) -> Option<(u16, &'a [u8])> {
        match (self.characters, self.rest) {
            (Characters::Bytes, [byte, rest @ ..]) => Some((u16::from(*byte), rest)),
            (Characters::Utf16LittleEndian, [low, high, rest @ ..])
            | (Characters::Utf16BigEndian, [high, low, rest @ ..]) => Some((u16::from_le_bytes([*low, *high]), rest)),
            _ => None,
        }
    }

    pub fn next_line(&mut self) -> Option<String> {
        const CR: u16 = b'\r' as u16;
        const LF: u16 = b'\n' as u16;
        self.peek()?;
        self.line += 1;
        let mut units = Vec::new();
        while let Some((unit, rest)) = self.peek() {
            self.rest = rest;
            if let (CR, Some((LF, rest))) = (unit, self.peek()) {
                self.rest = rest;
            }
            if unit == CR || unit == LF {
                break;
            }
            units.push(unit);
        }
        let as_utf8 = match self.characters {
            Characters::Bytes => String::from_utf8(units.iter().map(|&unit| unit as u8).collect()).ok(),
            _ => None,
        };
        // Latin-1 is the start of UTF-16.
        Some(as_utf8.unwrap_or_else(|| String::from_utf16_lossy(&units)))
    }

    pub fn next_filled_line(&mut self) -> Option<String> {
        std::iter::from_fn(|| self.next_line()).find(|line| !line.trim().is_empty())
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.iter().all(|&byte| byte.is_ascii_whitespace() || byte == 0 || byte == END_OF_FILE_MARK)
    }
}

/// Ctrl-Z, which old Windows tools append.
const END_OF_FILE_MARK: u8 = 0x1A;

/// Whether these bytes can follow a plot: a line end at most, or the next plot.
pub fn follows_a_plot(rest: &[u8]) -> bool {
    let next = ascii_start(&rest[..rest.len().min(32)]);
    let is_line_end = rest.len() <= 4 && next.is_empty() && (rest.is_empty() || rest.contains(&b'\n'));
    is_line_end || next.starts_with("Title:") || next.starts_with("Plotname:")
}
