//! The project as JSON. Its parts are shared between copies, so an edit, an undo step or a cache key costs little.

use super::{Files, Problems, StoredFile};
use crate::units::excerpt;
use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value};
use std::sync::Arc;

pub const FORMAT: u64 = 1;
pub const MAX_FILTERS: usize = 20_000;

#[derive(Clone)]
pub struct Project {
    /// Everything but the filters and the files.
    pub head: Arc<Value>,
    pub filters: Arc<Vec<Arc<Value>>>,
    pub files: Arc<Files>,
    /// The filter that the verdict is about.
    pub selected: usize,
}

/// Equal means unedited, which is all that caches need to know.
impl PartialEq for Project {
    fn eq(&self, other: &Self) -> bool {
        self.has_inputs_of(other) && self.selected == other.selected
    }
}

impl Project {
    pub fn has_inputs_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.head, &other.head)
            && Arc::ptr_eq(&self.filters, &other.filters)
            && Arc::ptr_eq(&self.files, &other.files)
    }

    /// Checks the document's frame. Its values are checked by `equipment` and `candidate`.
    pub fn parse(text: &str) -> Result<Self, Problems> {
        let value = serde_json::from_str(text.trim_start_matches('\u{feff}'));
        Self::from_value(value.map_err(|error| {
            Problems::at("", format!("this is not a FilterFit project, as its JSON is broken: {error}"))
        })?)
    }

    pub fn from_value(value: Value) -> Result<Self, Problems> {
        let Value::Object(mut head) = value else {
            return Err(Problems::at("", "expected a FilterFit project, which is a JSON object"));
        };
        match head.shift_remove("format").as_ref().map(Value::as_u64) {
            Some(Some(FORMAT)) => {}
            None if head.contains_key("converter") || head.contains_key("filters") => {}
            Some(Some(newer)) if newer > FORMAT => {
                let message = format!("it has format {newer}, from a newer FilterFit; this one reads format {FORMAT}");
                return Err(Problems::at("", message));
            }
            _ => {
                return Err(Problems::at(
                    "",
                    format!("this is not a FilterFit project: expected \"format\": {FORMAT}"),
                ));
            }
        }
        let filters = match head.shift_remove("filters").unwrap_or_default() {
            Value::Null => Vec::new(),
            Value::Array(filters) if filters.len() <= MAX_FILTERS => filters.into_iter().map(Arc::new).collect(),
            _ => {
                return Err(Problems::at(
                    "/filters",
                    format!("expected a list, within the limit of {MAX_FILTERS} filters"),
                ));
            }
        };
        let files = match head.shift_remove("files").unwrap_or_default() {
            Value::Null => Files::new(),
            Value::Object(files) => files.into_iter().map(stored_file).collect::<Result<_, _>>()?,
            _ => return Err(Problems::at("/files", "expected an object of files by name")),
        };
        let selected = head
            .shift_remove("selected")
            .and_then(|index| index.as_u64())
            .filter(|&index| index < filters.len() as u64);
        let selected = selected.unwrap_or(0) as usize;
        Ok(Self { head: Arc::new(head.into()), filters: Arc::new(filters), files: Arc::new(files), selected })
    }

    /// Refuses a project with any fault in it.
    pub fn validated(self) -> Result<Self, Problems> {
        self.equipment(&[])?;
        (0..self.filters.len()).try_for_each(|index| self.candidate(index, &[]).map(drop))?;
        Ok(self)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub fn to_pretty_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default()
    }

    pub fn title(&self) -> &str {
        self.get("/title").as_str().unwrap_or_default()
    }

    pub fn filter_name(&self, index: usize) -> String {
        let name =
            self.filters.get(index).and_then(|filter| filter["name"].as_str()).filter(|name| !name.trim().is_empty());
        name.map_or_else(|| format!("Filter {}", index + 1), str::to_owned)
    }

    /// The value at a JSON pointer; null where there is none.
    pub fn get(&self, path: &str) -> &Value {
        let found = match within_filter(path) {
            Some((index, rest)) => self.filters.get(index).and_then(|filter| filter.pointer(rest)),
            None => self.head.pointer(path),
        };
        found.unwrap_or(&Value::Null)
    }

    /// Null removes the key or the list's item. A value that is set stops being marked as assumed.
    pub fn set(&mut self, path: &str, value: Value) {
        match within_filter(path) {
            Some((index, "")) if value.is_null() && index < self.filters.len() => {
                Arc::make_mut(&mut self.filters).remove(index);
                self.selected =
                    (self.selected - usize::from(self.selected > index)).min(self.filters.len().saturating_sub(1));
            }
            Some((index, rest)) => {
                if let Some(filter) = Arc::make_mut(&mut self.filters).get_mut(index) {
                    set_within(Arc::make_mut(filter), rest, value);
                }
            }
            None => set_within(Arc::make_mut(&mut self.head), path, value),
        }
    }

    /// Returns its index.
    pub fn add_filter(&mut self, filter: Value) -> usize {
        Arc::make_mut(&mut self.filters).push(Arc::new(filter));
        self.filters.len() - 1
    }

    pub fn is_assumed(&self, path: &str) -> bool {
        path.rsplit_once('/').is_some_and(|(parent, key)| {
            self.get(parent)["assumed"].as_array().is_some_and(|keys| keys.iter().any(|assumed| assumed == key))
        })
    }

    /// Returns the name that it is kept under: another file of the same name is never replaced.
    pub fn add_file(&mut self, file: &Arc<StoredFile>) -> String {
        let (stem, extension) =
            file.name.rsplit_once('.').map_or((&file.name[..], String::new()), |(stem, end)| (stem, format!(".{end}")));
        let mut names =
            (1..).map(|copy| if copy == 1 { file.name.clone() } else { format!("{stem} ({copy}){extension}") });
        let name =
            names.find(|name| self.files.get(name).is_none_or(|kept| kept.bytes == file.bytes)).unwrap_or_default();
        if !self.files.contains_key(&name) {
            let kept = if name == file.name { file.clone() } else { StoredFile::new(&name, file.bytes.clone()) };
            Arc::make_mut(&mut self.files).insert(name.clone(), kept);
        }
        name
    }

    /// Each once, in order of name.
    pub fn files_in_use(&self) -> std::collections::BTreeSet<&str> {
        let mut names = std::collections::BTreeSet::new();
        let mut pending: Vec<&Value> = self.filters.iter().chain([&self.head]).map(Arc::as_ref).collect();
        while let Some(value) = pending.pop() {
            names.extend(value["file"].as_str());
            pending.extend(
                value.as_object().into_iter().flat_map(Map::values).chain(value.as_array().into_iter().flatten()),
            );
        }
        names
    }

    /// Less the files that edits have left unused. Those that were unused in `opened` already are kept.
    pub fn pruned(&self, opened: &Self) -> Self {
        let (in_use, were_in_use) = (self.files_in_use(), opened.files_in_use());
        let is_kept =
            |name: &str| in_use.contains(name) || opened.files.contains_key(name) && !were_in_use.contains(name);
        let files =
            self.files.iter().filter(|(name, _)| is_kept(name)).map(|(name, file)| (name.clone(), file.clone()));
        Self { files: Arc::new(files.collect()), ..self.clone() }
    }
}

fn within_filter(path: &str) -> Option<(usize, &str)> {
    let rest = path.strip_prefix("/filters/")?;
    let (index, rest) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    Some((index.parse().ok()?, rest))
}

fn set_within(target: &mut Value, path: &str, value: Value) {
    let Some(path) = path.strip_prefix('/') else { return *target = value };
    let (key, rest) = path.split_at(path.find('/').unwrap_or(path.len()));
    let removes = rest.is_empty() && value.is_null();
    match (&mut *target, key.parse::<usize>()) {
        (Value::Array(items), Ok(index)) if index >= items.len() => {
            items.extend((!removes && rest.is_empty()).then_some(value))
        }
        (Value::Array(items), Ok(index)) if removes => drop(items.remove(index)),
        (Value::Array(items), Ok(index)) => set_within(&mut items[index], rest, value),
        (Value::Object(object), _) => {
            if let Some(Value::Array(assumed)) = object.get_mut("assumed") {
                assumed.retain(|assumed| assumed != key);
            }
            if removes {
                object.shift_remove(key);
            } else if object.contains_key(key) || !value.is_null() {
                set_within(object.entry(key).or_insert(Value::Null), rest, value);
            }
        }
        _ if value.is_null() => {}
        _ => {
            *target = Map::new().into();
            set_within(&mut target[key], rest, value);
        }
    }
}

fn stored_file((name, mut entry): (String, Value)) -> Result<(String, Arc<StoredFile>), Problems> {
    let bytes = match entry.get_mut("text").map(Value::take) {
        Some(Value::String(text)) => Some(text.into_bytes()),
        _ => entry["base64"].as_str().and_then(|text| BASE64.decode(text.replace(char::is_whitespace, "")).ok()),
    };
    let bytes = bytes.ok_or_else(|| {
        Problems::at("/files", format!("{} has neither \"text\" nor valid \"base64\"", excerpt(&name)))
    })?;
    let file = StoredFile::new(&name, bytes);
    Ok((name, file))
}

impl Serialize for Project {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut document = serializer.serialize_map(None)?;
        document.serialize_entry("format", &FORMAT)?;
        for (key, value) in self.head.as_object().into_iter().flatten() {
            document.serialize_entry(key, value)?;
        }
        document.serialize_entry("filters", &self.filters.iter().map(Arc::as_ref).collect::<Vec<_>>())?;
        if self.selected > 0 {
            document.serialize_entry("selected", &self.selected)?;
        }
        let entry = |file: &StoredFile| match std::str::from_utf8(&file.bytes) {
            Ok(text) => serde_json::json!({ "text": text }),
            Err(_) => serde_json::json!({ "base64": BASE64.encode(&file.bytes) }),
        };
        let files: Map<String, Value> = self.files.iter().map(|(name, file)| (name.clone(), entry(file))).collect();
        document.serialize_entry("files", &Value::Object(files))?;
        document.end()
    }
}
