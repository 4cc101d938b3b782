use crate::emc::fit::{Fit, FitData};
use crate::import::{self, Hints, ReadError, Reading};
use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

pub type Files = BTreeMap<String, Arc<StoredFile>>;

/// Enough for every way in which a project reads one file.
const MOST_READINGS: usize = 24;
/// Many filters may share a curve, and each value that is typed leaves a fit behind.
const MOST_FITS: usize = 128;

/// The oldest entry goes first.
#[derive(Default)]
struct Cache(Mutex<Vec<(String, Arc<dyn Any + Send + Sync>)>>);

impl Cache {
    fn get_or_make<T: Any + Send + Sync>(&self, key: String, most_entries: usize, make: impl FnOnce() -> T) -> Arc<T> {
        let entries = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let found = entries().iter().find(|entry| entry.0 == key).and_then(|entry| entry.1.clone().downcast().ok());
        found.unwrap_or_else(|| {
            let made = Arc::new(make());
            let mut entries = entries();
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
}

impl StoredFile {
    pub fn new(name: &str, bytes: Vec<u8>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), bytes, readings: Cache::default(), fits: Cache::default() })
    }

    /// `make` runs once for each key.
    pub(super) fn cached<T: Any + Send + Sync>(&self, key: String, make: impl FnOnce() -> T) -> Arc<T> {
        self.readings.get_or_make(key, MOST_READINGS, make)
    }

    /// It is kept with its first curve's file, so that an edit of anything else does not fit again.
    pub(super) fn fit_to(&self, data: FitData) -> Arc<Fit> {
        self.fits.get_or_make(data.fingerprint().to_string(), MOST_FITS, || Fit::new(data))
    }

    pub fn reading(&self, hints: Hints) -> Result<Arc<Reading>, ReadError> {
        let read = || import::read(&self.name, &self.bytes, hints).map(Arc::new);
        self.cached(format!("{hints:?}"), read).as_ref().clone()
    }
}
