//! A cursor over the document, which knows its place, and what all the readers write to.

use crate::network::Conductors;
use crate::project::files::Files;
use crate::project::format::{is_absent, is_of_format_2};
use crate::spec::{
    Doubt, FileUse, Parameter, ParameterId, ParameterKind, Parameters, Place, Problem, Problems, Provenance,
    ValueRange, Warning,
};
use crate::units::{Unit, excerpt};
use serde_json::Value;
use std::cell::{Cell, RefCell};

/// Each adds some forty trials to a study.
const MAX_TOLERANCES: usize = 64;
/// An object with more keys than this is no part of a project, and needs no warning for each.
const MAX_KEYS_LOOKED_AT: usize = 100;

/// Proof that a fault has been recorded. Readers read on after one, so that each field shows its own.
#[derive(Clone, Copy, Debug)]
pub struct Reported(());

pub type Read<T> = Result<T, Reported>;

pub struct Context<'a> {
    pub files: &'a Files,
    pub conductors: Conductors,
    problems: RefCell<Vec<Problem>>,
    parameters: RefCell<Parameters>,
    tolerances: Cell<usize>,
    provenance: RefCell<Provenance>,
}

impl<'a> Context<'a> {
    pub fn new(files: &'a Files, conductors: Conductors) -> Self {
        Self {
            files,
            conductors,
            problems: RefCell::default(),
            parameters: RefCell::default(),
            tolerances: Cell::new(0),
            provenance: RefCell::default(),
        }
    }

    pub fn cursor(&'a self, value: &'a Value, place: Place) -> Cursor<'a> {
        Cursor { value, place, is_assumed: false, context: self }
    }

    /// What was read, unless any fault was found on the way.
    pub fn checked<T>(&self, read: Read<T>) -> Result<T, Problems> {
        let problems = self.problems.take();
        match read {
            Ok(value) if problems.is_empty() => Ok(value),
            _ => Err(Problems(problems)),
        }
    }

    pub fn into_tables(self) -> (Parameters, Provenance) {
        (self.parameters.into_inner(), self.provenance.into_inner())
    }

    pub fn parameter(&self, row: ParameterId) -> Parameter {
        self.parameters.borrow()[row].clone()
    }

    pub fn with_parameters<T>(&self, read: impl FnOnce(&Parameters) -> T) -> T {
        read(&self.parameters.borrow())
    }

    pub fn add_parameter(&self, parameter: Parameter) -> ParameterId {
        if parameter.range.varies() {
            self.tolerances.set(self.tolerances.get() + 1);
            if self.tolerances.get() == MAX_TOLERANCES + 1 {
                let message = format!(
                    "too many values have tolerances; the limit is {MAX_TOLERANCES} for a filter or a converter"
                );
                self.problems.borrow_mut().push(Problem::new(&parameter.place, message));
            }
        }
        self.parameters.borrow_mut().add(parameter)
    }

    /// For what was read with a context of its own.
    pub fn report(&self, Problems(problems): Problems) -> Reported {
        self.problems.borrow_mut().extend(problems);
        Reported(())
    }

    pub fn doubt(&self, doubt: Doubt) {
        self.provenance.borrow_mut().remarks.doubt(doubt);
    }

    pub fn warn(&self, warning: Warning) {
        self.provenance.borrow_mut().remarks.warn(warning);
    }

    pub fn replace_warning(&self, old: &Warning, new: Warning) {
        self.provenance.borrow_mut().remarks.warnings.retain(|warning| warning != old);
        self.warn(new);
    }

    pub fn uses_file(&self, file: FileUse) {
        self.provenance.borrow_mut().files.push(file);
    }

    /// Returns the files that `read` uses, and does not list them.
    pub fn with_files_apart<T>(&self, read: impl FnOnce() -> T) -> (T, Vec<FileUse>) {
        let listed = self.provenance.borrow().files.len();
        let result = read();
        (result, self.provenance.borrow_mut().files.split_off(listed))
    }

    /// For a typical value that the document does not spell out.
    pub fn assume(&self, place: Place) {
        let assumed = &mut self.provenance.borrow_mut().assumed;
        if !assumed.contains(&place) {
            assumed.push(place);
        }
    }

    /// For a value that a capture has replaced.
    pub fn settle(&self, row: ParameterId, range: ValueRange) {
        self.parameters.borrow_mut().settle(row, range);
        let place = self.parameter(row).place;
        self.provenance.borrow_mut().assumed.retain(|assumed| *assumed != place);
    }

    pub fn has_assumed_within(&self, place: &Place) -> bool {
        self.provenance.borrow().assumed.iter().any(|assumed| assumed.is_within(place.pointer()))
    }
}

#[derive(Clone)]
pub struct Cursor<'a> {
    pub value: &'a Value,
    pub place: Place,
    /// This entry, or one that holds it, is marked as assumed.
    is_assumed: bool,
    pub context: &'a Context<'a>,
}

impl<'a> Cursor<'a> {
    /// Looks inside without minding the other keys; `object` minds them.
    pub fn key(&self, key: &str) -> Self {
        let is_assumed = self.is_assumed || self.assumed_keys().any(|assumed| assumed == key);
        Self { value: &self.value[key], place: self.place.child(key), is_assumed, context: self.context }
    }

    fn assumed_keys(&self) -> impl Iterator<Item = &'a str> {
        let listed = self.value["assumed"].as_array().map_or(&[][..], Vec::as_slice);
        listed.iter().filter_map(Value::as_str)
    }

    pub fn is_absent(&self) -> bool {
        is_absent(self.value)
    }

    pub fn has(&self, key: &str) -> bool {
        !self.value[key].is_null()
    }

    pub fn fault(&self, message: impl Into<String>) -> Reported {
        self.context.problems.borrow_mut().push(Problem::new(&self.place, message));
        Reported(())
    }

    /// For a key that would give a wrong answer if it were skipped.
    pub fn needs_newer_version(&self) -> Reported {
        self.fault("this version of FilterFit cannot calculate with this key; a newer one is needed")
    }

    pub fn expected(&self, what: &str) -> Reported {
        let found = match self.value {
            _ if self.is_absent() => "nothing".into(),
            Value::String(text) => excerpt(text),
            other => excerpt(&other.to_string()),
        };
        self.fault(format!("expected {what}, found {found}"))
    }

    /// Gives a value at this place its row in the table.
    pub fn add_parameter(&self, kind: ParameterKind, unit: Unit, range: ValueRange) -> ParameterId {
        let place = self.place.clone();
        self.context.add_parameter(Parameter {
            place,
            kind,
            unit,
            range,
            is_assumed: self.is_assumed,
            is_neutral_copy: false,
        })
    }

    /// Gives an absent value a row with its typical range, as if the document had marked that as assumed.
    pub fn add_typical_parameter(&self, kind: ParameterKind, unit: Unit, range: ValueRange) -> ParameterId {
        self.context.assume(self.place.clone());
        Self { is_assumed: true, ..self.clone() }.add_parameter(kind, unit, range)
    }

    /// The keys that `read` does not ask for draw a warning: a misspelt key would otherwise pass for an absent one.
    pub fn object<T>(&self, read: impl FnOnce(&Object<'a>) -> Read<T>) -> Read<T> {
        if !self.value.is_object() && !self.value.is_null() {
            return Err(self.expected("an object"));
        }
        for key in self.assumed_keys().filter(|key| self.has(key)) {
            self.context.provenance.borrow_mut().assumed.push(self.place.child(key));
        }
        let object = Object { cursor: self.clone(), known_keys: RefCell::new(vec!["assumed"]) };
        let result = read(&object);
        object.report_unknown_keys();
        result
    }

    /// For an object whose keys another reader minds.
    pub fn unminded(&self) -> Object<'a> {
        Object { cursor: self.clone(), known_keys: RefCell::default() }
    }

    pub fn list<T>(&self, limit: usize, read: impl Fn(&Self) -> Read<T>) -> Read<Vec<T>> {
        let items = match self.value {
            Value::Null => return Ok(Vec::new()),
            Value::Array(items) => items,
            _ => return Err(self.expected("a list")),
        };
        if items.len() > limit {
            return Err(self.fault(format!("there are {} items; the limit is {limit}", items.len())));
        }
        let mut results = Vec::new();
        for (index, value) in items.iter().enumerate() {
            results.push(read(&Self { value, place: self.place.child(&index.to_string()), ..*self }));
        }
        results.into_iter().collect()
    }

    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Read<T>) -> Read<Option<T>> {
        if self.is_absent() { Ok(None) } else { read(self).map(Some) }
    }

    pub fn text(&self) -> Read<&'a str> {
        if self.value.is_null() { Ok("") } else { self.value.as_str().ok_or_else(|| self.expected("text")) }
    }

    pub fn flag(&self) -> Read<bool> {
        if self.value.is_null() {
            Ok(false)
        } else {
            self.value.as_bool().ok_or_else(|| self.expected("true or false"))
        }
    }

    /// The one of `choices` whose key stands here.
    pub fn choice<T: Copy>(&self, choices: &[T], key_of: impl Fn(T) -> &'static str) -> Read<T> {
        let chosen = choices.iter().copied().find(|&choice| self.value == key_of(choice));
        chosen.ok_or_else(|| {
            let keys: Vec<&str> = choices.iter().copied().map(&key_of).collect();
            self.expected(&keys.join(" or "))
        })
    }

    /// The value that is paired with the key that stands here.
    pub fn lookup<T: Copy>(&self, table: &[(&'static str, T)]) -> Read<T> {
        self.choice(table, |(key, _)| key).map(|(_, value)| value)
    }

    /// A number counted from 1, as an index.
    pub fn index(&self, count: usize) -> Read<usize> {
        match self.value.as_u64() {
            Some(number) if (1..=count as u64).contains(&number) => Ok(number as usize - 1),
            _ => Err(self.expected(&format!("a whole number from 1 to {count}"))),
        }
    }
}

/// An object of the document. Asking for a key is what makes it known.
pub struct Object<'a> {
    pub cursor: Cursor<'a>,
    known_keys: RefCell<Vec<&'static str>>,
}

impl<'a> Object<'a> {
    /// For a key that is allowed here, but has no effect on the result.
    pub fn ignore(&self, key: &'static str) {
        self.known_keys.borrow_mut().push(key);
    }

    pub fn key(&self, key: &'static str) -> Cursor<'a> {
        self.ignore(key);
        self.cursor.key(key)
    }

    pub fn has(&self, key: &'static str) -> bool {
        self.ignore(key);
        self.cursor.has(key)
    }

    /// The one of `kinds` whose key the object has.
    pub fn one_of<T: Copy>(&self, kinds: &[T], key_of: impl Fn(T) -> &'static str) -> Read<T> {
        let present: Vec<T> = kinds.iter().copied().filter(|&kind| self.has(key_of(kind))).collect();
        if let [only] = present[..] {
            return Ok(only);
        }
        let keys: Vec<&str> = kinds.iter().copied().map(key_of).collect();
        Err(self.cursor.expected(&format!("exactly one of {}", keys.join(", "))))
    }

    fn report_unknown_keys(&self) {
        let Some(object) = self.cursor.value.as_object() else { return };
        let known_keys = self.known_keys.borrow();
        for key in object.keys().take(MAX_KEYS_LOOKED_AT).filter(|key| !known_keys.contains(&key.as_str())) {
            let entry = self.cursor.key(key);
            if is_of_format_2(&entry.place) {
                entry.needs_newer_version();
            } else {
                self.cursor.context.warn(Warning::UnknownKey { place: self.cursor.place.clone(), key: key.clone() });
            }
        }
    }
}
