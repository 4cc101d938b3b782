//! The entries of a ZIP archive, stored or deflated. The `zip` crate would take 3% of the script's size budget.

use flate2::bufread::DeflateDecoder;
use std::io::Read;

const END_RECORD: &[u8] = b"PK\x05\x06";
const ZIP64_LOCATOR: &[u8] = b"PK\x06\x07";
const DIRECTORY_HEADER: &[u8] = b"PK\x01\x02";
const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const END_RECORD_BYTES: usize = 22;
const ZIP64_LOCATOR_BYTES: usize = 20;
/// A size or offset of this value stands in the ZIP64 field instead.
const SEE_ZIP64: usize = 0xffff_ffff;
const ZIP64_FIELD: usize = 1;
const STORED: usize = 0;
const DEFLATED: usize = 8;

pub struct Entry<'a> {
    name: &'a [u8],
    method: usize,
    checksum: usize,
    packed: &'a [u8],
}

#[derive(Debug, PartialEq)]
pub enum UnpackError {
    /// Or encrypted, or packed in another way.
    Damaged,
    TooLarge,
}

/// `None` if the archive's directory is damaged.
pub fn entries(archive: &[u8]) -> Option<Vec<Entry<'_>>> {
    // A comment may follow the end record.
    let last = archive.len().checked_sub(END_RECORD_BYTES)?;
    let mut ends = (last.saturating_sub(u16::MAX.into())..=last).rev();
    let end = ends.find(|&at| archive[at..].starts_with(END_RECORD))?;
    let locator = &archive[end.saturating_sub(ZIP64_LOCATOR_BYTES)..];
    let start = match locator.starts_with(ZIP64_LOCATOR) {
        true => number(archive.get(number(locator, 8, 8)?..)?, 48, 8)?,
        false => number(archive, end + 16, 4)?,
    };
    let mut directory = archive.get(start..)?;
    let mut entries = Vec::new();
    while directory.starts_with(DIRECTORY_HEADER) {
        let (name, rest) = directory.get(46..)?.split_at_checked(number(directory, 28, 2)?)?;
        let (fields, rest) = rest.split_at_checked(number(directory, 30, 2)?)?;
        let packed = packed_bytes(archive, directory, fields)?;
        entries.push(Entry { name, method: number(directory, 10, 2)?, checksum: number(directory, 16, 4)?, packed });
        directory = rest.get(number(directory, 32, 2)?..)?;
    }
    Some(entries)
}

/// Those of the entry that has this header in the directory, and these extra fields.
fn packed_bytes<'a>(archive: &'a [u8], header: &[u8], fields: &[u8]) -> Option<&'a [u8]> {
    // The unpacked size, the packed size and the offset, in the ZIP64 field's order.
    let mut numbers = [number(header, 24, 4)?, number(header, 20, 4)?, number(header, 42, 4)?];
    for (place, value) in numbers.iter_mut().filter(|value| **value == SEE_ZIP64).enumerate() {
        *value = number(zip64_field(fields)?, 8 * place, 8)?;
    }
    let [_, size, offset] = numbers;
    let local = archive.get(offset..).filter(|local| local.starts_with(LOCAL_HEADER))?;
    local.get(30 + number(local, 26, 2)? + number(local, 28, 2)?..)?.get(..size)
}

fn zip64_field(mut fields: &[u8]) -> Option<&[u8]> {
    loop {
        let (field, rest) = fields.get(4..)?.split_at_checked(number(fields, 2, 2)?)?;
        if number(fields, 0, 2)? == ZIP64_FIELD {
            return Some(field);
        }
        fields = rest;
    }
}

/// Little-endian.
fn number(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
    let digits = bytes.get(at..)?.get(..length)?;
    digits.iter().rev().fold(0, |higher: u64, &byte| higher << 8 | u64::from(byte)).try_into().ok()
}

impl Entry<'_> {
    /// In any letter case, and with either slash.
    pub fn is_named(&self, name: &str) -> bool {
        let plain = |byte: &u8| if *byte == b'\\' { b'/' } else { byte.to_ascii_lowercase() };
        self.name.iter().map(plain).eq(name.as_bytes().iter().map(plain))
    }

    /// An entry's stated size may be a lie, so the limit is on what comes out.
    pub fn unpack(&self, most_bytes: usize) -> Result<Vec<u8>, UnpackError> {
        let mut bytes = Vec::new();
        match self.method {
            STORED => bytes.extend_from_slice(self.packed),
            DEFLATED => {
                let mut inflated = DeflateDecoder::new(self.packed).take(most_bytes as u64 + 1);
                inflated.read_to_end(&mut bytes).map_err(|_| UnpackError::Damaged)?;
            }
            _ => return Err(UnpackError::Damaged),
        }
        if bytes.len() > most_bytes {
            return Err(UnpackError::TooLarge);
        }
        if crc32(&bytes) as usize == self.checksum { Ok(bytes) } else { Err(UnpackError::Damaged) }
    }
}

/// flate2's has 16 kB of tables, which do not compress.
fn crc32(bytes: &[u8]) -> u32 {
    const POLYNOMIAL: u32 = 0xedb8_8320;
    let remainder = |byte: usize| (0..8).fold(byte as u32, |crc, _| (crc >> 1) ^ ((crc & 1) * POLYNOMIAL));
    let table: [u32; 256] = std::array::from_fn(remainder);
    !bytes.iter().fold(!0, |crc: u32, &byte| (crc >> 8) ^ table[usize::from(crc as u8 ^ byte)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{Cursor, Write};
    use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

    const TEXT: &[u8] = b"150000,61.5\n150000,61.5\n152250,60.25\n";

    /// Written by the `zip` crate: stored and deflated, with and without ZIP64, and each also as a stream.
    fn archives() -> Vec<Vec<u8>> {
        fn fill<Sink: Write + std::io::Seek>(mut zip: ZipWriter<Sink>, options: SimpleFileOptions) -> Sink {
            for name in ["first", "XL\\Sheet.xml"] {
                zip.start_file(name, options).unwrap();
                zip.write_all(TEXT).unwrap();
            }
            zip.set_comment("A comment").unwrap();
            zip.finish().unwrap()
        }
        let mut archives = Vec::new();
        for method in [CompressionMethod::Stored, CompressionMethod::Deflated] {
            for is_zip64 in [false, true] {
                let options = SimpleFileOptions::default().compression_method(method).large_file(is_zip64);
                let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
                if is_zip64 {
                    zip.set_raw_zip64_extensible_data_sector(Box::new([]));
                }
                archives.push(fill(zip, options).into_inner());
                archives.push(fill(ZipWriter::new_stream(Vec::new()), options).into_inner());
            }
        }
        archives
    }

    #[test]
    fn entries_come_back_within_their_limit() {
        assert!(archives().iter().any(|archive| archive.windows(4).any(|four| four == ZIP64_LOCATOR)));
        for archive in archives() {
            let entries = entries(&archive).unwrap();
            assert!(entries.len() == 2 && entries[1].is_named("xl/sheet.xml") && !entries[0].is_named("firs"));
            assert_eq!(entries[1].unpack(TEXT.len()), Ok(TEXT.to_vec()));
            assert_eq!(entries[1].unpack(TEXT.len() - 1), Err(UnpackError::TooLarge));
        }
    }

    #[test]
    fn a_changed_or_shortened_archive_never_gives_other_text() {
        for archive in archives() {
            for at in 0..archive.len() {
                let changed = |byte: u8| [&archive[..at], &[byte], &archive[at + 1..]].concat();
                for damaged in [changed(0), changed(0xff), changed(archive[at] ^ 1), archive[..at].to_vec()] {
                    let texts = entries(&damaged).into_iter().flatten().filter_map(|entry| entry.unpack(1000).ok());
                    assert!(texts.into_iter().all(|text| text == TEXT));
                }
            }
        }
    }
}
