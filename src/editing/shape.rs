//! An object of the document that can be described in several ways, and the change from one to another.

use crate::emc::Wiring;
use crate::network::Conductors;
use crate::project::{Files, Project, conductors_of};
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

    fn label_on(self, _wiring: Wiring) -> &'static str {
        self.label()
    }

    /// An object that has the shape already keeps it on any wiring.
    fn is_offered_on(self, _wiring: Wiring) -> bool {
        true
    }

    /// For a shape whose first values depend on the rest of the project.
    fn template_in(self, _project: &Project) -> Value {
        self.template()
    }

    /// The whole object in this shape, for a shape that holds the present one and does not replace it.
    fn around(self, _object: &Value, _project: &Project) -> Option<Value> {
        None
    }

    /// Paths elsewhere in the project of entries that this shape gives itself. They are set aside while it is chosen.
    fn displaces(self) -> &'static [&'static str] {
        &[]
    }

    /// Its place in `ALL`.
    fn index(self) -> usize {
        Self::ALL.iter().position(|&shape| shape == self).unwrap_or(0)
    }
}

/// What was entered under each shape of one object, which comes back when that shape is chosen again.
#[derive(Default)]
pub struct SetAside {
    /// The project that the entries are of, as it was opened.
    owner: Option<Project>,
    /// Each shape's index, and the project as it was when that shape was left.
    left: BTreeMap<usize, Project>,
}

impl SetAside {
    /// Forgets the entries of any other project than the one that was `opened`.
    pub fn keep_only_for(&mut self, opened: Project) {
        if self.owner.as_ref() != Some(&opened) {
            *self = Self { owner: Some(opened), left: BTreeMap::new() };
        }
    }

    pub fn change_shape<S: Shape>(&mut self, project: &mut Project, path: &str, shape: S) {
        if let Some(whole) = shape.around(project.get(path), project) {
            return project.set(path, whole);
        }
        let present = S::of(project.get(path));
        self.left.insert(present.index(), project.clone());
        for displaced in shape.displaces() {
            if !project.get(displaced).is_null() {
                project.set(displaced, Value::Null);
            }
        }
        let source = match self.left.get(&shape.index()) {
            Some(earlier) => {
                bring_back(present.displaces(), earlier, project);
                let mut entries = earlier.get(path).clone();
                bring_files(&mut entries, &earlier.files, project);
                entries
            }
            None => shape.template_in(project),
        };
        let conductors = conductors_of(project);
        copy_keys(project, path, S::KEYS, &source);
        // The inverter that is left may be all that spoke of three phases.
        if conductors == Conductors::Three && conductors_of(project) != conductors {
            project.set("/setup/wiring", Wiring::ThreePhase.key().into());
        }
    }
}

/// Those that have not been entered again since.
fn bring_back(paths: &[&str], earlier: &Project, project: &mut Project) {
    for path in paths {
        if project.get(path).is_null() && !earlier.get(path).is_null() {
            project.set(path, earlier.get(path).clone());
            project.set_assumed(path, earlier.is_assumed(path));
        }
    }
}

/// Another file may have taken over the name of one that was set aside.
fn bring_files(entry: &mut Value, files: &Files, project: &mut Project) {
    if let Some(file) = entry["file"].as_str().and_then(|name| files.get(name)) {
        entry["file"] = project.add_file(file).into();
    }
    match entry {
        Value::Object(object) => object.values_mut().for_each(|inner| bring_files(inner, files, project)),
        Value::Array(items) => items.iter_mut().for_each(|inner| bring_files(inner, files, project)),
        _ => {}
    }
}

fn copy_keys(project: &mut Project, path: &str, keys: &[&str], source: &Value) {
    for key in keys {
        let value = source.pointer(&format!("/{key}")).cloned().unwrap_or_default();
        project.set(&format!("{path}/{key}"), value);
    }
}
