//! A place in the project, as the handle that a field edits it by.

use crate::ui::state::App;
use crate::ui::widgets::{Choices, fault, keyed, labelled_select};
use leptos::prelude::*;
use serde_json::{Map, Value};

#[derive(Clone, Copy)]
pub struct Spot {
    pub app: App,
    pub path: StoredValue<String>,
}

impl Spot {
    pub fn new(app: App, path: String) -> Self {
        Self { app, path: StoredValue::new(path) }
    }

    pub fn key(self, key: &str) -> Self {
        Self::new(self.app, format!("{}/{key}", self.path.get_value()))
    }

    /// A closure may run once more after its form is gone; it then sees nothing.
    pub fn with<T>(self, read: impl FnOnce(&Value) -> T) -> T {
        let path = self.path.try_get_value().unwrap_or_else(|| "/gone".into());
        self.app.project.with(|project| read(project.get(&path)))
    }

    pub fn get(self) -> Value {
        self.with(Value::clone)
    }

    pub fn peek(self) -> Value {
        untrack(|| self.get())
    }

    pub fn has(self, key: &str) -> bool {
        self.with(|value| !value[key].is_null())
    }

    pub fn count(self) -> usize {
        self.with(|value| value.as_array().map_or(0, Vec::len))
    }

    /// Text as it is, and anything else as JSON.
    pub fn text(self) -> String {
        self.with(|value| match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        })
    }

    pub fn set(self, value: Value) {
        let path = self.path.get_value();
        self.app.edit(&|project| project.set(&path, value.clone()));
    }

    pub fn change(self, change: &dyn Fn(&mut Value)) {
        let mut value = self.peek();
        change(&mut value);
        self.set(value);
    }

    pub fn push(self, item: Value) {
        self.change(&|list| *list = list.as_array().into_iter().flatten().chain([&item]).cloned().collect());
    }

    pub fn is_assumed(self) -> bool {
        self.path.try_with_value(|path| self.app.project.with(|project| project.is_assumed(path))).unwrap_or(false)
    }

    /// The fault at this very place or, for a field, anywhere within it.
    pub fn problem(self, within: bool) -> Option<String> {
        let path = self.path.try_get_value()?;
        let found = self.app.problems.with(|problems| {
            problems.iter().find(|problem| problem.path == path || within && problem.is_within(&path)).cloned()
        })?;
        // Messages are written to follow a place's name; a file's name keeps its case.
        let is_sentence =
            found.message.split(' ').next().is_some_and(|word| word.chars().all(|c| c.is_ascii_lowercase()));
        Some(if is_sentence { found.message[..1].to_uppercase() + &found.message[1..] } else { found.message })
    }

    /// For a group of fields.
    pub fn own_problem(self) -> AnyView {
        fault(move || self.problem(false))
    }
}

/// One of the shapes that an object can have.
pub struct Variant {
    pub label: &'static str,
    /// Whether the object has this shape; the first variant that says so counts.
    pub is: fn(&Value) -> bool,
    /// The keys that it starts with, as JSON.
    pub start: &'static str,
    pub form: fn(Spot) -> Vec<AnyView>,
}

/// A choice of shape, and that shape's form. `keys` are those that the shapes govern, as paths within the object.
/// What was entered under one shape comes back when it is chosen again.
pub fn variants(spot: Spot, label: &str, keys: &'static [&'static str], variants: &'static [Variant]) -> AnyView {
    let current = move || spot.with(|value| variants.iter().position(|variant| (variant.is)(value)).unwrap_or(0));
    let put_aside: StoredValue<Map<String, Value>> = StoredValue::new(Map::new());
    let choose = move |choice: String| {
        let Some(variant) = variants.iter().find(|variant| variant.label == choice) else { return };
        put_aside.update_value(|aside| drop(aside.insert(variants[untrack(current)].label.into(), spot.peek())));
        let source = put_aside
            .with_value(|aside| aside.get(&choice).cloned())
            .or_else(|| serde_json::from_str(variant.start).ok())
            .unwrap_or_default();
        let path = spot.path.get_value();
        spot.app.edit(&|project| {
            for key in keys {
                project.set(&format!("{path}/{key}"), source.pointer(&format!("/{key}")).cloned().unwrap_or_default());
            }
        });
    };
    let options: Choices = variants.iter().map(|variant| (variant.label.into(), variant.label.into())).collect();
    let choice = labelled_select(label, options, move || variants[current()].label.into(), choose);
    vec![choice, keyed(current, move |index| (variants[index].form)(spot).into_any())].into_any()
}
