//! One project's place in the browser's storage, which other tabs may share.

use super::browser::window;

#[derive(Clone, Copy, PartialEq)]
pub enum Refusal {
    Forbidden,
    Full,
    /// Another tab wrote since this one last looked.
    Changed,
}

pub struct StorageEntry {
    pub key: String,
    last_seen: Option<String>,
}

fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

impl StorageEntry {
    pub fn new(name: &str) -> Self {
        Self { key: format!("filterfit:{name}"), last_seen: None }
    }

    /// After this, a write may replace what was read.
    pub fn read(&mut self) -> Option<String> {
        self.last_seen = storage()?.get_item(&self.key).ok().flatten();
        self.last_seen.clone()
    }

    pub fn write(&mut self, text: String) -> Result<(), Refusal> {
        let storage = storage().ok_or(Refusal::Forbidden)?;
        let stored = storage.get_item(&self.key).map_err(|_| Refusal::Forbidden)?;
        if stored.is_some() && stored != self.last_seen {
            return Err(Refusal::Changed);
        }
        storage.set_item(&self.key, &text).map_err(|_| Refusal::Full)?;
        self.last_seen = Some(text);
        Ok(())
    }
}
