use crate::emc::capture::{Capture, Unusable};
use crate::emc::captured_drive::{CapturedHarmonics, NotPeriodic};
use crate::emc::fit::{Fit, FitData};
use crate::import::{self, Hints, ReadError, Reading, WaveformJob};
use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

pub type Files = BTreeMap<String, Arc<StoredFile>>;

type CaptureOrCause = Result<Arc<Capture>, Unusable>;
type HarmonicsOrCause = Result<Arc<CapturedHarmonics>, NotPeriodic>;

/// Enough for every way in which a project reads one file.
const MOST_READINGS: usize = 24;
/// Many filters may share a curve, and each value that is typed leaves a fit behind.
const MOST_FITS: usize = 128;
/// A waveform of this size is read within a frame.
const READ_AT_ONCE_BYTES: usize = 1 << 20;

/// Each holds its spectra, which may be tens of MB, and each new crop leaves one behind.
const MOST_CAPTURES: usize = 8;
/// Each crop, and each switching frequency that is typed, leaves a set behind.
const MOST_HARMONICS: usize = 16;

/// The oldest entry goes first.
#[derive(Default)]
struct Cache(Mutex<Vec<(String, Arc<dyn Any + Send + Sync>)>>);

impl Cache {
    fn get(&self, key: &str) -> Option<Arc<dyn Any + Send + Sync>> {
        let entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        entries.iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone())
    }

    fn get_or_make<T: Any + Send + Sync>(&self, key: String, most_entries: usize, make: impl FnOnce() -> T) -> Arc<T> {
        self.get(&key).and_then(|found| found.downcast().ok()).unwrap_or_else(|| {
            let made = Arc::new(make());
            let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            if entries.len() == most_entries {
                entries.remove(0);
            }
            entries.push((key, made.clone()));
            made
        })
    }
}

/// A user's file, byte for byte, with whatever has been derived from it so far.
pub struct StoredFile {
    pub name: String,
    pub bytes: Vec<u8>,
    readings: Cache,
    fits: Cache,
    captures: Cache,
    harmonics: Cache,
}

impl StoredFile {
    pub fn new(name: &str, bytes: Vec<u8>) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            bytes,
            readings: Cache::default(),
            fits: Cache::default(),
            captures: Cache::default(),
            harmonics: Cache::default(),
        })
    }

    /// `make` runs once for each key.
    pub(super) fn cached<T: Any + Send + Sync>(&self, key: String, make: impl FnOnce() -> T) -> Arc<T> {
        self.readings.get_or_make(key, MOST_READINGS, make)
    }

    /// It is kept with its first curve's file, so that an edit of anything else does not fit again.
    pub(super) fn fit_to(&self, data: FitData) -> Arc<Fit> {
        self.fits.get_or_make(data.fingerprint().to_string(), MOST_FITS, || Fit::new(data))
    }

    pub(super) fn capture(&self, key: String, make: impl FnOnce() -> CaptureOrCause) -> CaptureOrCause {
        self.captures.get_or_make(key, MOST_CAPTURES, make).as_ref().clone()
    }

    pub(super) fn harmonics(&self, key: String, make: impl FnOnce() -> HarmonicsOrCause) -> HarmonicsOrCause {
        self.harmonics.get_or_make(key, MOST_HARMONICS, make).as_ref().clone()
    }

    pub fn reading(&self, hints: Hints) -> Result<Arc<Reading>, ReadError> {
        let read = || import::read(&self.name, &self.bytes, hints).map(Arc::new);
        self.cached(reading_key(hints), read).as_ref().clone()
    }

    /// A long waveform is not read again.
    pub(super) fn renamed(&self, name: &str) -> Arc<Self> {
        let copy = Self::new(name, self.bytes.clone());
        if let Ok(reading) = self.reading(Hints::default())
            && !reading.waveforms.is_empty()
        {
            copy.cached(reading_key(Hints::default()), || Ok::<_, ReadError>(reading));
        }
        copy
    }

    /// Reads a long waveform in steps, ahead of `reading`. `None` if the file is small, no waveform, or read already.
    pub fn reading_job(self: &Arc<Self>) -> Option<ReadingJob> {
        let hints = Hints::default();
        let is_long = (READ_AT_ONCE_BYTES..=import::MAX_FILE_BYTES).contains(&self.bytes.len());
        if !is_long || self.readings.get(&reading_key(hints)).is_some() {
            return None;
        }
        Some(ReadingJob { work: Some(WaveformJob::new(&self.name, &self.bytes, hints)?), file: self.clone() })
    }
}

fn reading_key(hints: Hints) -> String {
    format!("{hints:?}")
}

/// It leaves the reading, or the error, with the file. Dropping it cancels the work.
pub struct ReadingJob {
    file: Arc<StoredFile>,
    /// `None` once it is done.
    work: Option<WaveformJob>,
}

impl ReadingJob {
    /// Does a little more; returns false once nothing is left.
    pub fn step(&mut self) -> bool {
        if self.work.as_mut().is_some_and(|work| work.step(&self.file.bytes)) {
            return true;
        }
        if let Some(outcome) = self.work.take().and_then(|work| work.finish(&self.file.bytes)) {
            self.file.cached(reading_key(Hints::default()), || outcome.map(Arc::new));
        }
        false
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.work.as_ref().map_or(1.0, WaveformJob::progress)
    }
}
