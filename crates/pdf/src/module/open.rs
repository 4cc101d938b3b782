//! Bytes to a document, or the reason why not.

use super::host::Fault;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

pub fn open(bytes: Vec<u8>) -> Result<Pdf, Fault> {
    if is_cut_short(&bytes) {
        return Err(Fault::CutShort);
    }
    match Pdf::new(bytes) {
        Ok(pdf) if pdf.pages().is_empty() => Err(Fault::Damaged),
        Ok(pdf) => Ok(pdf),
        Err(LoadPdfError::Invalid) => Err(Fault::Damaged),
        Err(LoadPdfError::Decryption(DecryptionError::PasswordProtected)) => Err(Fault::Password),
        Err(LoadPdfError::Decryption(_)) => Err(Fault::Encryption),
    }
}

/// In a whole file, a trailer follows the last object. hayro would read the rest of a broken download without a word,
/// though a curve or its legend may be missing.
fn is_cut_short(bytes: &[u8]) -> bool {
    let last = |word: &[u8]| bytes.windows(word.len()).rposition(|window| window == word);
    let last_object = last(b"endobj");
    let ends: [&[u8]; 3] = [b"%%EOF", b"startxref", b"trailer"];
    !ends.into_iter().any(|end| last(end) > last_object)
}
