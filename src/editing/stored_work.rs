//! A project as the browser stores it: in two texts, so that an edit does not write megabytes of files again.

use crate::project::{Files, Project};
use serde_json::json;
use std::sync::Arc;

/// The project's JSON without the key "files".
pub fn document_json(project: &Project) -> String {
    let mut document = json!(Project { files: Arc::default(), ..project.clone() });
    if let Some(keys) = document.as_object_mut() {
        keys.shift_remove("files");
    }
    document.to_string()
}

/// Without looking at their bytes.
pub fn are_same_files(a: &Files, b: &Files) -> bool {
    a.len() == b.len() && a.values().zip(b.values()).all(|(a, b)| Arc::ptr_eq(a, b))
}
