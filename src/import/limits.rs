//! The limits on input.

use super::ReadError;

pub const MAX_FILE_BYTES: usize = 64 << 20;
pub const MAX_POINTS: usize = 2_000_000;
pub const MAX_CURVES: usize = 1024;

/// Refuses a file by its size alone, so that it need not be loaded first.
pub fn check_size(name: &str, bytes: usize) -> Result<(), ReadError> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let message = format!("the file has {} MB; the limit is {} MB", bytes.div_ceil(1 << 20), MAX_FILE_BYTES >> 20);
    Err(ReadError::whole(message).in_file(name))
}
