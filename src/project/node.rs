//! A cursor over the document that reports every fault at its place, and applies tolerances on the way.

use super::{Files, Problem, Problems, place_within_filter};
use crate::network::Series;
use crate::units::{Quantity, Unit, excerpt, plain, si};
use serde_json::Value;
use std::cell::RefCell;
use std::ops::RangeInclusive;

/// Each adds some forty trials to a study.
const MAX_TOLERANCES: usize = 64;

/// The frequencies at which a file has data.
#[derive(Clone, Debug)]
pub struct Extent {
    pub file: String,
    pub frequency_hz: Series,
    pub is_scan: bool,
}

/// What a model was made from, and what is doubtful about that.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    pub warnings: Vec<String>,
    /// The names of values marked as assumed.
    pub assumed: Vec<String>,
    pub extents: Vec<Extent>,
    /// The names of the toleranced values, in the order in which deviations apply to them.
    pub tolerances: Vec<String>,
    /// Something was estimated whose error no band covers.
    pub has_unbounded_estimate: bool,
}

pub struct Context<'a> {
    pub files: &'a Files,
    /// From −1 to 1 for each toleranced value; those left out are nominal.
    deviations: &'a [f64],
    problems: RefCell<Vec<Problem>>,
    pub provenance: RefCell<Provenance>,
}

impl<'a> Context<'a> {
    pub fn new(files: &'a Files, deviations: &'a [f64]) -> Self {
        Self { files, deviations, problems: RefCell::default(), provenance: RefCell::default() }
    }

    pub fn node(&'a self, value: &'a Value, path: String) -> Node<'a> {
        Node { value, path, context: self }
    }

    pub fn finish<T>(&self, model: Option<T>) -> Result<(T, Provenance), Problems> {
        match (model, self.problems.take()) {
            (Some(model), problems) if problems.is_empty() => Ok((model, self.provenance.take())),
            (_, problems) => Err(Problems(problems)),
        }
    }
}

/// A reader returns `None` only after it has reported a fault.
#[derive(Clone)]
pub struct Node<'a> {
    pub value: &'a Value,
    pub path: String,
    pub context: &'a Context<'a>,
}

impl<'a> Node<'a> {
    pub fn key(&self, key: &str) -> Self {
        self.context.node(&self.value[key], [&self.path, "/", key].concat())
    }

    /// The page writes an empty string or object for an input that is not filled in yet.
    pub fn is_absent(&self) -> bool {
        match self.value {
            Value::Null => true,
            Value::String(text) => text.trim().is_empty(),
            Value::Object(object) => object.is_empty(),
            _ => false,
        }
    }

    pub fn has(&self, key: &str) -> bool {
        !self.value[key].is_null()
    }

    pub fn fail<T>(&self, message: impl Into<String>) -> Option<T> {
        self.report(message.into());
        None
    }

    fn report(&self, message: String) {
        self.context.problems.borrow_mut().push(Problem { path: self.path.clone(), message });
    }

    pub fn expected<T>(&self, what: &str) -> Option<T> {
        self.fail(format!("expected {what}, found {}", self.found()))
    }

    fn found(&self) -> String {
        match self.value {
            _ if self.is_absent() => "nothing".into(),
            Value::String(text) => excerpt(text),
            other => excerpt(&other.to_string()),
        }
    }

    /// A warning of something that no band covers, which leaves a pass only probable.
    pub fn doubt(&self, warning: String) {
        self.context.provenance.borrow_mut().has_unbounded_estimate = true;
        self.warn(warning);
    }

    pub fn warn(&self, warning: String) {
        let warnings = &mut self.context.provenance.borrow_mut().warnings;
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// A misspelt key would otherwise pass for an absent one.
    pub fn object(&self, keys: &[&str]) -> Option<()> {
        if !self.value.is_object() && !self.value.is_null() {
            return self.expected("an object");
        }
        for key in self.value.as_object().into_iter().flat_map(|object| object.keys()).take(100) {
            if key != "assumed" && !keys.contains(&key.as_str()) {
                self.warn(format!(
                    "{}: the key {} is not known, and has no effect.",
                    place_within_filter(&self.path),
                    excerpt(key)
                ));
            }
        }
        let assumed = self.value["assumed"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .filter(|key| self.has(key));
        self.context
            .provenance
            .borrow_mut()
            .assumed
            .extend(assumed.map(|key| place_within_filter(&self.key(key).path)));
        Some(())
    }

    /// The one key of `kinds` that the object has.
    pub fn one_of(&self, kinds: &[&'static str]) -> Option<&'static str> {
        let mut present = kinds.iter().filter(|kind| self.has(kind));
        match (present.next(), present.next()) {
            (Some(kind), None) => Some(kind),
            _ => self.expected(&format!("exactly one of {}", kinds.join(", "))),
        }
    }

    /// Reads every item, so that each reports its own faults.
    pub fn list<T>(&self, limit: usize, read: impl Fn(Self) -> Option<T>) -> Option<Vec<T>> {
        self.items(limit)?.into_iter().map(read).collect::<Vec<_>>().into_iter().collect()
    }

    fn items(&self, limit: usize) -> Option<Vec<Self>> {
        match self.value {
            Value::Null => Some(Vec::new()),
            Value::Array(items) if items.len() > limit => {
                self.fail(format!("there are {} items; the limit is {limit}", items.len()))
            }
            Value::Array(items) => Some(
                items
                    .iter()
                    .enumerate()
                    .map(|(index, item)| self.context.node(item, format!("{}/{index}", self.path)))
                    .collect(),
            ),
            _ => self.expected("a list"),
        }
    }

    /// The outer `None` is a fault; the inner one an absent value.
    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Option<T>) -> Option<Option<T>> {
        if self.is_absent() { Some(None) } else { read(self).map(Some) }
    }

    pub fn text(&self) -> Option<&'a str> {
        if self.value.is_null() { Some("") } else { self.value.as_str().or_else(|| self.expected("text")) }
    }

    pub fn flag(&self) -> Option<bool> {
        if self.value.is_null() { Some(false) } else { self.value.as_bool().or_else(|| self.expected("true or false")) }
    }

    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices.iter().find(|choice| self.value == choice.0).map(|choice| choice.1);
        chosen.or_else(|| self.expected(&choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(" or ")))
    }

    /// A number counted from 1, as an index.
    pub fn index(&self, count: usize) -> Option<usize> {
        let number = self.value.as_u64().filter(|&number| (1..=count as u64).contains(&number));
        number.map(|number| number as usize - 1).or_else(|| self.expected(&format!("a whole number from 1 to {count}")))
    }

    /// A JSON number, or text such as "500 kHz ±5%".
    pub fn number(&self, unit: Unit, range: RangeInclusive<f64>) -> Option<f64> {
        let quantity = match self.value {
            Value::String(text) if !self.is_absent() => {
                Quantity::parse(text).map_err(|message| self.report(message)).ok()?
            }
            other => {
                Quantity { value: other.as_f64().or_else(|| self.expected("a number"))?, unit: None, tolerance: 0.0 }
            }
        };
        let value = match quantity.unit {
            Some(Unit::Percent) if unit == Unit::Number => quantity.value / 100.0,
            Some(given) if given != unit && unit == Unit::Number => return self.expected("a number with no unit"),
            Some(given) if given != unit => return self.expected(&format!("a value in {}", unit.symbol())),
            _ => quantity.value,
        };
        if !range.contains(&value) {
            let show = |value: f64| {
                if unit.takes_prefix() {
                    si(value, unit.symbol())
                } else {
                    format!("{} {}", plain(value, 4), unit.symbol())
                }
            };
            let (low, high, found) = (show(*range.start()), show(*range.end()), show(value));
            return self.fail(format!(
                "expected a value from {} to {}, found {}",
                low.trim_end(),
                high.trim_end(),
                found.trim_end()
            ));
        }
        Some(value * (1.0 + quantity.tolerance * self.deviation(quantity.tolerance, "")))
    }

    pub fn optional_number(&self, unit: Unit, range: RangeInclusive<f64>) -> Option<Option<f64>> {
        self.optional(|node| node.number(unit, range))
    }

    /// Registers a toleranced value, and returns where in its range it stands this time.
    pub fn deviation(&self, tolerance: f64, detail: &str) -> f64 {
        if tolerance == 0.0 {
            return 0.0;
        }
        let tolerances = &mut self.context.provenance.borrow_mut().tolerances;
        tolerances.push(format!("{} {detail}", place_within_filter(&self.path)).trim_end().into());
        if tolerances.len() == MAX_TOLERANCES + 1 {
            self.fail::<()>(format!(
                "too many values have tolerances; the limit is {MAX_TOLERANCES} for a filter or a converter"
            ));
        }
        self.context.deviations.get(tolerances.len() - 1).copied().unwrap_or(0.0)
    }
}
