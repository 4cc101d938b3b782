//! The project as JSON. Its parts are shared between copies, so an edit, an undo step or a cache key costs little.

use super::file_text::FileEntries;
use super::files::{Files, ReadingJob, StoredFile};
use super::format::{NEWEST_FORMAT, format_needed, head_in_format, migrate};
use crate::import::Hints;
use crate::network::Expression;
use crate::spec::{Parameter, ParameterKind, Problems};
use crate::units::excerpt;
use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value};
use std::collections::BTreeSet;
use std::sync::Arc;

const MAX_FILTERS: usize = 20_000;
/// A file beyond this takes longer than a frame to look through, and counts in the page's memory.
pub const LARGE_FILE_BYTES: usize = 4 << 20;
/// Of a project's JSON. A browser's longest text has 512 MB. src/embed/engine.ts has the same limit.
pub const MAX_PROJECT_MB: usize = 500;
/// Of the files together. As base64 they take a third more, and the saved project must open again.
const MAX_FILES_MB: usize = 360;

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

    /// Checks the document's frame. Its values are checked when they are read.
    pub fn parse(text: &str) -> Result<Self, Problems> {
        let value = serde_json::from_str(text.trim_start_matches('\u{feff}'));
        Self::from_value(value.map_err(|error| {
            Problems::at("", format!("this is not a FilterFit project, as its JSON is broken: {error}"))
        })?)
    }

    /// A document of an older format is brought up to the newest.
    pub fn from_value(mut document: Value) -> Result<Self, Problems> {
        let format = format_of(&document)?;
        migrate(&mut document, format);
        let mut take = |key: &str| document.as_object_mut().and_then(|head| head.shift_remove(key)).unwrap_or_default();
        take("format");
        let filters: Vec<Arc<Value>> = match take("filters") {
            Value::Null => Vec::new(),
            Value::Array(filters) if filters.len() <= MAX_FILTERS => filters.into_iter().map(Arc::new).collect(),
            _ => {
                let message = format!("expected a list, within the limit of {MAX_FILTERS} filters");
                return Err(Problems::at("/filters", message));
            }
        };
        let files = match take("files") {
            Value::Null => Files::new(),
            Value::Object(files) => files.into_iter().map(stored_file).collect::<Result<_, _>>()?,
            _ => return Err(Problems::at("/files", "expected an object of files by name")),
        };
        let selected = take("selected").as_u64().filter(|&index| index < filters.len() as u64).unwrap_or(0) as usize;
        Ok(Self { head: Arc::new(document), filters: Arc::new(filters), files: Arc::new(files), selected })
    }

    /// The oldest format that can hold it, which it is saved as.
    pub fn format(&self) -> u64 {
        // A reader of format 1 could take a waveform for a scan.
        if has_capture(self.get("/converter/measured"), &self.files) {
            return 2;
        }
        format_needed(&self.head, self.filters.iter().map(Arc::as_ref))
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

    /// Tries another value out. That tells nothing new about it, so a mark as assumed stays.
    pub fn vary(&mut self, path: &str, value: Value) {
        let was_assumed = self.is_assumed(path);
        self.set(path, value);
        self.set_assumed(path, was_assumed);
    }

    /// Writes another nominal value for an element into its expression, and leaves the rest as it was typed.
    pub fn set_element(&mut self, element: &Parameter, value: f64) {
        let ParameterKind::Element { text: range } = &element.kind else { return };
        let entry = self.get(element.place.pointer());
        let text = entry.as_str().map_or_else(|| entry.to_string(), str::to_owned);
        let Ok(expression) = Expression::parse(&text, Some(element.unit)) else { return };
        if let Some(typed) = expression.elements.iter().find(|typed| typed.text == *range) {
            self.vary(element.place.pointer(), typed.rewritten(&text, value).into());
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

    pub fn set_assumed(&mut self, path: &str, is_assumed: bool) {
        let Some((parent, key)) = path.rsplit_once('/').filter(|_| self.is_assumed(path) != is_assumed) else { return };
        let list_path = format!("{parent}/assumed");
        let mut keys = self.get(&list_path).as_array().cloned().unwrap_or_default();
        keys.retain(|listed| listed != key);
        keys.extend(is_assumed.then(|| key.into()));
        self.set(&list_path, if keys.is_empty() { Value::Null } else { keys.into() });
    }

    /// The name that it is kept under, or would be: another file of the same name is never replaced.
    pub fn name_for(&self, file: &Arc<StoredFile>) -> String {
        let mut name = file.name.clone();
        let mut copy = 1;
        while self.files.get(&name).is_some_and(|kept| !Arc::ptr_eq(kept, file) && kept.bytes != file.bytes) {
            copy += 1;
            name = match file.name.rsplit_once('.') {
                Some((stem, extension)) => format!("{stem} ({copy}).{extension}"),
                None => format!("{} ({copy})", file.name),
            };
        }
        name
    }

    /// Returns the name that it is kept under.
    pub fn add_file(&mut self, file: &Arc<StoredFile>) -> String {
        let name = self.name_for(file);
        if !self.files.contains_key(&name) {
            let kept = if name == file.name { file.clone() } else { file.renamed(&name) };
            Arc::make_mut(&mut self.files).insert(name.clone(), kept);
        }
        name
    }

    /// For the long waveforms in use that are not read yet.
    pub fn reading_jobs(&self) -> Vec<ReadingJob> {
        self.files_in_use().into_iter().filter_map(|name| self.files.get(name)?.reading_job()).collect()
    }

    pub fn file_bytes(&self) -> usize {
        self.files.values().map(|file| file.bytes.len()).sum()
    }

    /// The error says why it is too large to be saved and opened again.
    pub fn check_size(&self) -> Result<(), String> {
        if self.file_bytes() <= MAX_FILES_MB << 20 {
            return Ok(());
        }
        let in_use = self.files_in_use().into_iter().filter_map(|name| self.files.get(name));
        match in_use.map(|file| file.bytes.len()).sum::<usize>().div_ceil(1 << 20) {
            ..=MAX_FILES_MB => Ok(()),
            size => Err(format!("the project’s files would have {size} MB together; the limit is {MAX_FILES_MB} MB")),
        }
    }

    /// As `pruned`, but it keeps the small files, which a form may bring back.
    pub fn without_large_leftovers(&self, opened: &Self) -> Self {
        let pruned = self.pruned(opened);
        let mut project = self.clone();
        for (name, file) in self.files.iter() {
            if file.bytes.len() > LARGE_FILE_BYTES && !pruned.files.contains_key(name) {
                Arc::make_mut(&mut project.files).remove(name);
            }
        }
        project
    }

    /// Each once, in order of name.
    pub fn files_in_use(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        let mut pending: Vec<&Value> = self.filters.iter().chain([&self.head]).map(Arc::as_ref).collect();
        while let Some(value) = pending.pop() {
            if let Some(name) = value["file"].as_str() {
                names.insert(name);
            }
            match value {
                Value::Object(object) => pending.extend(object.values()),
                Value::Array(items) => pending.extend(items),
                _ => {}
            }
        }
        names
    }

    /// Less the files that edits have left unused. Those that were unused in `opened` already are kept.
    pub fn pruned(&self, opened: &Self) -> Self {
        let in_use = self.files_in_use();
        let were_in_use = opened.files_in_use();
        let is_kept =
            |name: &str| in_use.contains(name) || opened.files.contains_key(name) && !were_in_use.contains(name);
        let files =
            self.files.iter().filter(|(name, _)| is_kept(name)).map(|(name, file)| (name.clone(), file.clone()));
        Self { files: Arc::new(files.collect()), ..self.clone() }
    }
}

/// A document without a number is taken for the first format, if it looks like a project at all.
fn format_of(document: &Value) -> Result<u64, Problems> {
    let Some(head) = document.as_object() else {
        return Err(Problems::at("", "expected a FilterFit project, which is a JSON object"));
    };
    if !head.contains_key("format") && (head.contains_key("converter") || head.contains_key("filters")) {
        return Ok(1);
    }
    match document["format"].as_u64() {
        Some(format @ 1..=NEWEST_FORMAT) => Ok(format),
        Some(newer) if newer > NEWEST_FORMAT => {
            let message =
                format!("it has format {newer}, from a newer FilterFit; this one reads up to {NEWEST_FORMAT}");
            Err(Problems::at("", message))
        }
        _ => Err(Problems::at("", "this is not a FilterFit project: expected \"format\": 1")),
    }
}

/// Any further scans need format 2 anyway.
fn has_capture(measured: &Value, files: &Files) -> bool {
    let curves = [&measured["line"], &measured["neutral"], &measured["dm"]["noise"], &measured["cm"]["noise"]];
    let mut named = curves.into_iter().filter_map(|curve| files.get(curve["file"].as_str()?));
    named.any(|file| file.reading(Hints::default()).is_ok_and(|reading| !reading.waveforms.is_empty()))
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
            if rest.is_empty() && !removes {
                items.push(value);
            }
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
        _ => entry["base64"].as_str().and_then(|text| {
            BASE64.decode(text).or_else(|_| BASE64.decode(text.replace(char::is_whitespace, ""))).ok()
        }),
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
        let format = self.format();
        document.serialize_entry("format", &format)?;
        if let Some(head) = head_in_format(&self.head, format).as_object() {
            for (key, value) in head {
                document.serialize_entry(key, value)?;
            }
        }
        document.serialize_entry("filters", &self.filters.iter().map(Arc::as_ref).collect::<Vec<_>>())?;
        if self.selected > 0 {
            document.serialize_entry("selected", &self.selected)?;
        }
        document.serialize_entry("files", &FileEntries(&self.files))?;
        document.end()
    }
}
