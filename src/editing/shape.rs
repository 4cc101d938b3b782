//! An object of the document that can be described in several ways, and the change from one to another.

use crate::project::Project;
use serde_json::Value;
use std::collections::BTreeMap;

/// An enum of the ways that one object can be described.
pub trait Shape: Copy + PartialEq + Send + Sync + 'static {
    /// In the order that they are offered.
    const ALL: &'static [Self];
    /// The keys that differ between the shapes, as paths within the object. A change leaves its other keys alone.
    const KEYS: &'static [&'static str];

    fn of(object: &Value) -> Self;

    fn label(self) -> &'static str;

    /// The keys that it starts with.
    fn template(self) -> Value;

    /// Its place in `ALL`.
    fn index(self) -> usize {
        Self::ALL.iter().position(|&shape| shape == self).unwrap_or(0)
    }
}

/// What was entered under each shape of one object, which comes back when that shape is chosen again.
#[derive(Default)]
pub struct SetAside(BTreeMap<usize, Value>);

impl SetAside {
    pub fn change_shape<S: Shape>(&mut self, project: &mut Project, path: &str, shape: S) {
        let current = project.get(path);
        self.0.insert(S::of(current).index(), current.clone());
        let source = self.0.get(&shape.index()).cloned().unwrap_or_else(|| shape.template());
        copy_keys(project, path, S::KEYS, &source);
    }
}

fn copy_keys(project: &mut Project, path: &str, keys: &[&str], source: &Value) {
    for key in keys {
        let value = source.pointer(&format!("/{key}")).cloned().unwrap_or_default();
        project.set(&format!("{path}/{key}"), value);
    }
}
