//! The limits on input.

use super::ReadError;

pub const MAX_FILE_BYTES: usize = 256 << 20;
/// Only waveforms are read in steps. Any other file is read at once, and a larger one would stall the page.
pub const MAX_TABLE_BYTES: usize = 64 << 20;
pub const MAX_POINTS: usize = 2_000_000;
pub const MAX_CURVES: usize = 1024;
/// Of one channel: five million, and the few more of a record length that is a power of two times five.
pub const MAX_SAMPLES: usize = 5 << 20;
/// Of all the channels of a file, and their times. They take 256 MB.
pub const MAX_WAVEFORM_VALUES: usize = 32 << 20;

/// Refuses a file by its size alone, so that it need not be loaded first.
pub fn check_size(name: &str, bytes: usize) -> Result<(), ReadError> {
    check(name, bytes, MAX_FILE_BYTES)
}

/// For any file but a waveform.
pub fn check_table_size(name: &str, bytes: usize) -> Result<(), ReadError> {
    check(name, bytes, MAX_TABLE_BYTES)
}

fn check(name: &str, bytes: usize, limit: usize) -> Result<(), ReadError> {
    if bytes <= limit {
        return Ok(());
    }
    let message = format!("the file has {} MB; the limit is {} MB", bytes.div_ceil(1 << 20), limit >> 20);
    Err(ReadError::whole(message).in_file(name))
}
