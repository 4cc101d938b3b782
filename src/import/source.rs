//! A file's lines, one at a time. Binary values follow a header in the same file, so it cannot be decoded as a whole.

use super::decode::ascii_start;

const CR: u16 = b'\r' as u16;
const LF: u16 = b'\n' as u16;

#[derive(Clone, Copy, PartialEq)]
enum Characters {
    Bytes,
    Utf16LittleEndian,
    Utf16BigEndian,
}

#[derive(Clone)]
pub struct Source<'a> {
    /// What has not been read yet.
    pub rest: &'a [u8],
    /// The number of the line that was read last.
    pub line: usize,
    characters: Characters,
}

/// Where a `Source` stood, for work that pauses.
#[derive(Clone, Copy)]
pub struct Bookmark {
    pub bytes_left: usize,
    line: usize,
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

    pub fn bookmark(&self) -> Bookmark {
        Bookmark { bytes_left: self.rest.len(), line: self.line }
    }

    pub fn resume(bytes: &'a [u8], bookmark: Bookmark) -> Self {
        Self { rest: &bytes[bytes.len() - bookmark.bytes_left..], line: bookmark.line, ..Self::new(bytes) }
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

    /// For the millions of lines of a waveform: it allocates nothing. UTF-16 becomes UTF-8 in `buffer`.
    pub fn next_row<'row>(&mut self, buffer: &'row mut String) -> Option<&'row [u8]>
    where
        'a: 'row,
    {
        self.peek()?;
        self.line += 1;
        let row = if self.characters == Characters::Bytes {
            let (row, rest) = self.rest.split_at(line_length(self.rest));
            self.rest = rest;
            row
        } else {
            buffer.clear();
            while let Some((unit, rest)) = self.peek().filter(|next| next.0 != CR && next.0 != LF) {
                buffer.push(char::from_u32(unit.into()).unwrap_or(char::REPLACEMENT_CHARACTER));
                self.rest = rest;
            }
            buffer.as_bytes()
        };
        self.pass_line_end();
        Some(row)
    }

    /// LF, CRLF, CR, or the CR CR LF of a doubly converted file.
    fn pass_line_end(&mut self) {
        let Some((first, after_first)) = self.peek() else { return };
        self.rest = after_first;
        if first == CR {
            if let Some((CR, rest)) = self.peek() {
                self.rest = rest;
            }
            self.rest = self.peek().filter(|next| next.0 == LF).map_or(after_first, |next| next.1);
        }
    }

    pub fn next_filled_line(&mut self) -> Option<String> {
        std::iter::from_fn(|| self.next_line()).find(|line| !line.trim().is_empty())
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.iter().all(|&byte| byte.is_ascii_whitespace() || byte == 0 || byte == END_OF_FILE_MARK)
    }
}

/// It passes eight bytes at a time while none of them is as low as a line end.
fn line_length(bytes: &[u8]) -> usize {
    const EACH_BYTE: u64 = u64::MAX / 255;
    let mut length = 0;
    loop {
        while let Some(&eight) = bytes[length..].first_chunk() {
            let word = u64::from_le_bytes(eight);
            let low_bytes = word.wrapping_sub(EACH_BYTE * (u64::from(CR) + 1)) & !word & (EACH_BYTE * 0x80);
            length += low_bytes.trailing_zeros() as usize / 8;
            if low_bytes != 0 {
                break;
            }
        }
        match bytes.get(length) {
            None | Some(b'\r' | b'\n') => return length,
            Some(_) => length += 1,
        }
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
