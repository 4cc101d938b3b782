use crate::import::{self, Hints, ReadError, Reading};
use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

pub type Files = BTreeMap<String, Arc<StoredFile>>;

/// Enough for every use of one file in a project; the oldest goes first.
const CACHE_ENTRIES: usize = 24;

/// A user's file, byte for byte, with whatever has been derived from it so far.
pub struct StoredFile {
    pub name: String,
    pub bytes: Vec<u8>,
    cache: Mutex<Vec<(String, Arc<dyn Any + Send + Sync>)>>,
}

impl StoredFile {
    pub fn new(name: &str, bytes: Vec<u8>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), bytes, cache: Mutex::default() })
    }

    /// `make` runs once for each key.
    pub(super) fn cached<T: Any + Send + Sync>(&self, key: String, make: impl FnOnce() -> T) -> Arc<T> {
        let cache = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        let found = cache().iter().find(|entry| entry.0 == key).and_then(|entry| entry.1.clone().downcast().ok());
        found.unwrap_or_else(|| {
            let made = Arc::new(make());
            let mut cache = cache();
            if cache.len() == CACHE_ENTRIES {
                cache.remove(0);
            }
            cache.push((key, made.clone()));
            made
        })
    }

    pub fn reading(&self, hints: Hints) -> Result<Arc<Reading>, ReadError> {
        let read = || import::read(&self.name, &self.bytes, hints).map(Arc::new);
        self.cached(format!("{hints:?}"), read).as_ref().clone()
    }
}
