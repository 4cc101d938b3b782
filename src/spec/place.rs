//! Places in the project's document, and their names in words.

use serde::Serialize;
use std::sync::Arc;

/// A JSON pointer into the document; empty for the whole of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Place(Arc<str>);

impl Place {
    pub fn new(pointer: &str) -> Self {
        Self(pointer.into())
    }

    pub fn pointer(&self) -> &str {
        &self.0
    }
}
