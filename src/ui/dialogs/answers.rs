//! The controls by which a user says how to read a file.

use crate::import::{Column, FREQUENCY_UNITS, MEASURES, Measure, Question, Reading, TraceKind};
use crate::project::answers::{column_index, column_reference, guess_columns, guess_phase_file};
use crate::project::{Files, StoredFile, hints_of};
use crate::ui::state::Shared;
use crate::ui::widgets::{
    Choices, checkbox, choices, div, file_picker, keyed, labelled, labelled_select, nothing, text_input, when,
};
use crate::web::files;
use leptos::prelude::*;
use serde_json::{Value, json};
use std::sync::Arc;

const COLUMN_KEYS: [&str; 4] = ["column", "block", "unit", "second"];

/// The answers so far, as the CURVE that they make.
#[derive(Clone, Copy)]
pub struct Answers {
    pub curve: RwSignal<Value>,
    pub wanted: TraceKind,
    pub file: StoredValue<Arc<StoredFile>>,
    /// The file itself, and any that may hold its phase.
    pub files: RwSignal<Files>,
}

impl Answers {
    fn reading(self) -> Option<Shared<Reading>> {
        self.curve.with(|curve| self.file.with_value(|file| file.reading(hints_of(curve)).ok().map(Shared)))
    }

    fn text(self, pointer: &str) -> String {
        self.curve.with(|curve| {
            curve
                .pointer(pointer)
                .map_or(String::new(), |value| value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        })
    }

    /// Takes `keys` out, and puts the keys of `with` in.
    fn replace(self, keys: &[&str], with: Value) {
        self.curve.update(|curve| {
            if let (Value::Object(curve), Value::Object(with)) = (curve, with) {
                curve.retain(|key, _| !keys.contains(&key.as_str()));
                curve.extend(with);
            }
        });
    }

    fn set(self, key: &str, text: String) {
        self.replace(
            &[key],
            if text.is_empty() {
                json!({})
            } else {
                json!({ key: text.parse::<u64>().map_or_else(|_| text.into(), Value::from) })
            },
        );
    }

    fn choice(self, label: &str, key: &'static str, options: Choices) -> AnyView {
        labelled_select(label, options, move || self.text(&format!("/{key}")), move |text| self.set(key, text))
    }

    fn measure(self) -> Option<Measure> {
        let key = self.text("/unit");
        MEASURES.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    /// What the file itself must hold: a part between two ports is recorded as a transmission.
    fn recorded(self) -> TraceKind {
        if matches!(self.text("/fixture").as_str(), "series" | "shunt") { TraceKind::Loss } else { self.wanted }
    }
}

fn column_label(column: &Column) -> String {
    if column.name.starts_with("Column ") {
        column.name.clone()
    } else {
        format!("Column {}: {}", column.place + 1, column.name)
    }
}

fn measures(fits: &dyn Fn(Measure) -> bool) -> Choices {
    MEASURES.iter().filter(|entry| fits(entry.1)).map(|&(key, _, label)| (key.into(), label.into())).collect()
}

pub fn parsing_controls(answers: Answers, unanswered: &Reading) -> Vec<AnyView> {
    let control = |question: &Question| match question {
        Question::DecimalMark { .. } => answers.choice(
            "Decimal mark",
            "decimal",
            choices(&[("point", "A point: 1,234.5"), ("comma", "A comma: 1.234,5")]),
        ),
        Question::FrequencyUnit => {
            let last = unanswered.columns.iter().map(|column| column.place + 2).max().unwrap_or(2);
            let places = [(String::new(), "As found".into())]
                .into_iter()
                .chain((1..=last).map(|place| (place.to_string(), format!("Column {place}"))));
            let unit = answers.choice(
                "Frequencies are in",
                "frequency_unit",
                choices(&FREQUENCY_UNITS.map(|unit| (unit.0, unit.0))),
            );
            vec![unit, answers.choice("Frequency column", "frequency_column", places.collect())].into_any()
        }
        _ => nothing(),
    };
    unanswered.questions.iter().map(control).collect()
}

/// The phase or the other part: a column of this file, or another file.
fn second_controls(answers: Answers, reading: Shared<Reading>, measure: Measure, others: Vec<String>) -> AnyView {
    let units = measures(&|second| measure.is_completed_by(second));
    let first_unit = units.first().map(|unit| unit.0.clone()).unwrap_or_default();
    let own = reading.columns.iter().enumerate().map(|(index, column)| (index.to_string(), column_label(column)));
    let options = [(String::new(), "None".into())]
        .into_iter()
        .chain(own)
        .chain(others.into_iter().map(|name| (format!("file {name}"), name)))
        .collect();
    let columns = reading.clone();
    let get = move || {
        answers.curve.with(|curve| match (&curve["second"], curve["second"]["file"].as_str()) {
            (Value::Null, _) => String::new(),
            (_, Some(name)) => format!("file {name}"),
            (second, None) => column_index(&columns.columns, second).to_string(),
        })
    };
    let set = move |key: String| {
        let second = match (key.strip_prefix("file "), key.parse()) {
            (Some(name), _) => answers.files.with_untracked(|files| guess_phase_file(files.get(name)?)),
            (_, Ok(index)) => Some(column_reference(&reading.columns, index)).map(|mut second| {
                second["unit"] = first_unit.as_str().into();
                second
            }),
            _ => None,
        };
        answers.replace(&["second"], second.map_or(json!({}), |second| json!({ "second": second })));
    };
    let unit = when(
        move || !answers.text("/second").is_empty(),
        move || {
            labelled_select(
                "Second column holds",
                units.clone(),
                move || answers.text("/second/unit"),
                move |unit| answers.curve.update(|curve| curve["second"]["unit"] = unit.into()),
            )
        },
    );
    let add_file = move |chosen: Vec<web_sys::File>| {
        wasm_bindgen_futures::spawn_local(async move {
            let Some(file) = chosen.first() else { return };
            if let (Ok(file), false) = (files::load(file).await, answers.files.is_disposed()) {
                answers.replace(
                    &["second"],
                    json!({ "second": guess_phase_file(&file).unwrap_or(json!({ "file": file.name, "unit": "deg" })) }),
                );
                answers.files.update(|files| drop(files.insert(file.name.clone(), file)));
            }
        })
    };
    vec![
        labelled_select("Phase or second part", options, get, set),
        unit,
        file_picker("Phase from another file…", "Phase from another file", false, add_file),
    ]
    .into_any()
}

fn column_controls(answers: Answers, reading: Shared<Reading>) -> AnyView {
    let names =
        reading.columns.iter().enumerate().map(|(index, column)| (index.to_string(), column_label(column))).collect();
    let (shown, chosen) = (reading.clone(), reading.clone());
    let column = labelled_select(
        "Values are in",
        names,
        move || answers.curve.with(|curve| column_index(&shown.columns, curve).to_string()),
        move |index| {
            answers.replace(&["column", "block"], column_reference(&chosen.columns, index.parse().unwrap_or(0)));
        },
    );
    let choose = move |unit: String| {
        answers.set("unit", unit);
        let second = untrack(|| answers.text("/second/unit"));
        if !untrack(|| answers.measure())
            .is_some_and(|first| MEASURES.iter().any(|entry| entry.0 == second && first.is_completed_by(entry.1)))
        {
            answers.replace(&["second"], json!({}));
        }
    };
    let unit = labelled_select(
        "Values are",
        measures(&|measure| measure.leads() == Some(answers.recorded())),
        move || answers.text("/unit"),
        choose,
    );
    let own_name = answers.file.with_value(|file| file.name.clone());
    let others = move || {
        answers.files.with(|files| files.keys().filter(|name| **name != own_name).take(50).cloned().collect::<Vec<_>>())
    };
    let second = keyed(
        move || (answers.measure(), others()),
        move |(measure, others)| match measure {
            // A loss curve's phase is of no use.
            Some(measure) if answers.wanted != TraceKind::Loss || !measure.stands_alone() => {
                second_controls(answers, reading.clone(), measure, others)
            }
            _ => nothing(),
        },
    );
    vec![column, unit, second].into_any()
}

pub fn value_controls(answers: Answers) -> AnyView {
    keyed(
        move || (answers.reading(), answers.measure().is_some(), answers.recorded()),
        move |(reading, names_columns, recorded)| {
            let Some(reading) = reading else { return nothing() };
            let traces: Choices = reading
                .traces_of(recorded)
                .map(|trace| (trace.name.clone(), format!("{}: {}", trace.name, trace.summary())))
                .collect();
            let can_name = !reading.columns.is_empty() && !reading.questions.contains(&Question::Meaning);
            let table = reading.clone();
            let switch = move |is_on: bool| {
                answers.replace(
                    &[&COLUMN_KEYS[..], &["trace"]].concat(),
                    if is_on { guess_columns(&table, recorded, None) } else { json!({}) },
                )
            };
            let label = "Say myself what the columns hold";
            let first = traces.first().map(|trace| trace.0.clone()).unwrap_or_default();
            let chosen =
                move || Some(answers.text("/trace")).filter(|name| !name.is_empty()).unwrap_or_else(|| first.clone());
            vec![
                match (names_columns, traces.len()) {
                    (true, _) => column_controls(answers, reading),
                    (_, 2..) => labelled_select("Trace", traces, chosen, move |name| {
                        answers.replace(&[], json!({ "trace": name }))
                    }),
                    _ => nothing(),
                },
                if can_name { checkbox(label, label, move || names_columns, switch) } else { nothing() },
            ]
            .into_any()
        },
    )
}

pub fn fixture_control(answers: Answers) -> AnyView {
    let mounts = choices(&[
        ("reflection", "By reflection, or as an impedance"),
        ("series", "In series between two ports"),
        ("shunt", "In shunt across two ports"),
    ]);
    let mount = move || Some(answers.text("/fixture")).filter(|mount| !mount.is_empty()).unwrap_or("reflection".into());
    labelled_select("Measured", mounts, mount, move |mount| answers.replace(&["trace"], json!({ "fixture": mount })))
}

pub fn tolerance_controls(answers: Answers) -> AnyView {
    let tolerance = |label: &str, key: &'static str| {
        labelled(
            label,
            text_input(label, "0", move || answers.text(&format!("/{key}")), move |text| answers.set(key, text)),
        )
    };
    div(
        "pair",
        vec![
            tolerance("Magnitude tolerance, ± %", "magnitude_tolerance_pct"),
            tolerance("Phase tolerance, ± °", "phase_tolerance_deg"),
        ],
    )
}
