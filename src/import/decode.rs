//! Bytes to lines of text.

use super::ReadError;
use std::borrow::Cow;

/// Room for a page of comments, in UTF-16.
const FORMAT_SHOWS_WITHIN_BYTES: usize = 8192;

/// Symbols that matter in a heading, as Shift-JIS and GBK write them, and Windows-1252's punctuation.
const LEGACY_SYMBOLS: [(&[u8], char); 11] = [
    (b"\x83\xB6", 'Ω'),
    (b"\x83\xC6", 'θ'),
    (b"\x83\xCA", 'µ'),
    (b"\x81\x8B", '°'),
    (b"\xA6\xB8", 'Ω'),
    (b"\xA6\xC8", 'θ'),
    (b"\xA6\xCC", 'µ'),
    (b"\xA1\xE3", '°'),
    (b"\x92", '\''),
    (b"\x94", '"'),
    (b"\x96", '-'),
];

pub fn is_picture(bytes: &[u8]) -> bool {
    let signatures: [&[u8]; 3] = [b"\x89PNG", b"\xFF\xD8\xFF", b"GIF8"];
    signatures.iter().any(|signature| bytes.starts_with(signature)) || bytes.get(8..12) == Some(b"WEBP")
}

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let mut text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).into(),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).into(),
        [_, 0, _, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0, _, 0, _, 0, _, ..] => utf16(bytes, u16::from_be_bytes).into(),
        _ => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            std::str::from_utf8(bytes).map_or_else(|_| legacy(bytes).into(), Cow::Borrowed)
        }
    };
    if text.as_bytes().contains(&0) {
        text = text.replace('\0', "").into();
    }
    if !text.is_ascii() && text.contains(is_full_width) {
        text = in_ascii_width(&text).into();
    }
    let controls = text.chars().take(2000).filter(|c| c.is_control() && !c.is_whitespace()).count();
    if controls > 40 {
        return Err(ReadError::at(1, "expected text, found binary data; export it as CSV or Touchstone"));
    }
    if text.trim_start().is_empty() {
        return Err(ReadError::at(1, "expected data, found an empty file"));
    }
    Ok(text)
}

pub fn in_ascii_width(text: &str) -> String {
    text.chars().map(|c| if is_full_width(c) { char::from((c as u32 - 0xFEE0) as u8) } else { c }).collect()
}

/// East Asian keyboards type these forms of ASCII's characters.
fn is_full_width(c: char) -> bool {
    ('！'..='～').contains(&c)
}

/// The file's first characters, in any encoding and less those that are not ASCII: enough to tell its format.
pub fn ascii_start(bytes: &[u8]) -> String {
    let ascii = bytes.iter().take(FORMAT_SHOWS_WITHIN_BYTES).filter(|&&byte| byte != 0 && byte.is_ascii());
    ascii.skip_while(|byte| byte.is_ascii_whitespace()).map(|&byte| char::from(byte)).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn legacy(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    while let Some(&byte) = bytes.first() {
        let symbol =
            if byte.is_ascii() { None } else { LEGACY_SYMBOLS.iter().find(|(code, _)| bytes.starts_with(code)) };
        let (length, character) = symbol.map_or((1, char::from(byte)), |(code, character)| (code.len(), *character));
        text.push(character);
        bytes = &bytes[length..];
    }
    text
}

/// Numbered from 1. LF, CRLF, CR and the CR CR LF of a doubly converted file each end one line.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.split_terminator('\n').flat_map(|line| line.trim_end_matches('\r').split('\r')))
}
