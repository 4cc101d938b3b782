//! What placing a file would cost, in words for the dialogs.

use super::room::{Displaced, Room, is_blank};
use crate::project::Project;
use crate::units::excerpt;
use serde_json::Value;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum PlacingEffect {
    /// Nothing that was entered is lost.
    #[default]
    Harmless,
    /// What is replaced or removed.
    Displaces(String),
    /// Why the file will be left out.
    NoPlace(String),
}

impl PlacingEffect {
    pub(super) fn of(room: &Room, project: &Project) -> Self {
        let mut sentences = Vec::new();
        let replaced = project.get(&room.path);
        if let Some(name) = &room.replaced_name {
            sentences.push(format!("This replaces {name}."));
        } else if !is_blank(replaced) {
            sentences.push(format!("This replaces {}.", contents(replaced).unwrap_or("what is entered there".into())));
        }
        let mut removed = Vec::new();
        for Displaced { path, name } in &room.displaced {
            let value = project.get(path);
            match contents(value) {
                _ if is_blank(value) => {}
                Some(contents) => removed.push(format!("{name} ({contents})")),
                None => removed.push(name.clone()),
            }
        }
        if !removed.is_empty() {
            sentences.push(format!("This removes {}.", removed.join(" and ")));
        }
        sentences.extend(room.side_effect.clone());
        if sentences.is_empty() { Self::Harmless } else { Self::Displaces(sentences.join(" ")) }
    }

    /// Of new entries that take the place of those at `paths`.
    pub fn of_replacing(project: &Project, paths: impl IntoIterator<Item = String>) -> Self {
        let values = paths.into_iter().map(|path| project.get(&path)).filter(|value| !is_blank(value));
        let names: Vec<String> = values.filter_map(contents).collect();
        if names.is_empty() { Self::Harmless } else { Self::Displaces(format!("This replaces {}.", names.join(", "))) }
    }

    /// Empty where there is nothing to warn of.
    pub fn warning(&self) -> String {
        match self {
            Self::Harmless => String::new(),
            Self::Displaces(sentences) => sentences.clone(),
            Self::NoPlace(reason) => format!("This will be left out: {reason}."),
        }
    }
}

/// A typed value, or the files within a group of values.
fn contents(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(excerpt(text)),
        Value::Number(number) => Some(excerpt(&number.to_string())),
        _ => {
            let mut names = Vec::new();
            collect_files(value, &mut names);
            (!names.is_empty()).then(|| names.join(", "))
        }
    }
}

fn collect_files<'a>(value: &'a Value, names: &mut Vec<&'a str>) {
    if let Some(name) = value["file"].as_str()
        && !names.contains(&name)
    {
        names.push(name);
    }
    match value {
        Value::Object(object) => object.values().for_each(|inner| collect_files(inner, names)),
        Value::Array(items) => items.iter().for_each(|inner| collect_files(inner, names)),
        _ => {}
    }
}
