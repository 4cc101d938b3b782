//! The controls by which a user says how to read a file.

use crate::ui::state::Shared;
use crate::ui::widgets::{Checkbox, Choice, FilePicker, Keyed, Labelled, SelectField, Selection, TextInput};
use crate::web::files;
use filterfit::editing::answers::{Answers, SecondSource, column_label};
use filterfit::editing::entry::placeholder;
use filterfit::import::{FREQUENCY_UNITS, MEASURES, Measure, Question, Reading, TraceKind};
use filterfit::spec::keys::{CurveToleranceKeys, KeyGroup, ScalarKey};
use leptos::prelude::*;
use serde_json::Value;
use std::sync::Arc;

#[component]
pub fn AnswerFields(
    answers: RwSignal<Answers>,
    /// The file as it reads with no answers.
    unanswered: Arc<Reading>,
) -> impl IntoView {
    let is_impedance = answers.read_untracked().wanted == TraceKind::Impedance;
    let has_transmission = unanswered.traces_of(TraceKind::Loss).next().is_some();
    let parsing_fields = |question: &Question| match question {
        Question::DecimalMark { .. } => Some(view! { <DecimalMark answers /> }.into_any()),
        Question::FrequencyUnit => Some(view! { <Frequencies answers unanswered=unanswered.clone() /> }.into_any()),
        Question::Meaning | Question::WhichTrace(_) => None,
    };
    view! {
        <div class="stack">
            {unanswered.questions.iter().filter_map(parsing_fields).collect_view()}
            {(is_impedance && has_transmission).then(|| view! { <Fixture answers /> })}
            <Keyed by=move || ValueOptions::of(&answers.read()) let:options>
                {options.map(|options| view! { <Values answers options /> })}
            </Keyed>
            {is_impedance.then(|| view! { <Tolerances answers /> })}
        </div>
    }
}

/// A choice for one key of the answers.
#[component]
fn AnswerSelect(
    answers: RwSignal<Answers>,
    key: &'static str,
    label: &'static str,
    choices: Vec<Choice<Value>>,
    /// For a choice that bears on other answers too.
    #[prop(optional)]
    choose: Option<fn(&mut Answers, Value)>,
) -> impl IntoView {
    let stored = Signal::derive(move || answers.read().curve[key].clone());
    let store = Callback::new(move |answer| match choose {
        Some(choose) => choose(&mut answers.write(), answer),
        None => answers.write().set(key, answer),
    });
    view! { <SelectField label selection=Selection::of_stored(choices, stored, store) /> }
}

#[component]
fn DecimalMark(answers: RwSignal<Answers>) -> impl IntoView {
    let choices = vec![Choice::key("point", "A point: 1,234.5"), Choice::key("comma", "A comma: 1.234,5")];
    view! { <AnswerSelect answers key="decimal" label="Decimal mark" choices /> }
}

#[component]
fn Frequencies(answers: RwSignal<Answers>, unanswered: Arc<Reading>) -> impl IntoView {
    let units = FREQUENCY_UNITS.into_iter().map(|(name, _)| Choice::key(name, name)).collect();
    // Places count from zero, and the frequencies may stand after the last column of values.
    let last_column = unanswered.columns.iter().map(|column| column.place).max().unwrap_or(0) + 2;
    let mut columns = vec![Choice::new(Value::Null, "As found")];
    columns.extend((1..=last_column).map(|number| Choice::new(number.into(), format!("Column {number}"))));
    view! {
        <AnswerSelect answers key="frequency_unit" label="Frequencies are in" choices=units />
        <AnswerSelect answers key="frequency_column" label="Frequency column" choices=columns />
    }
}

#[component]
fn Fixture(answers: RwSignal<Answers>) -> impl IntoView {
    let choices = vec![
        Choice::key("reflection", "By reflection, or as an impedance"),
        Choice::key("series", "In series between two ports"),
        Choice::key("shunt", "In shunt across two ports"),
    ];
    view! { <AnswerSelect answers key="fixture" label="Measured" choices choose=Answers::choose_fixture /> }
}

/// What decides which controls there are for the values.
#[derive(Clone, PartialEq)]
struct ValueOptions {
    reading: Shared<Reading>,
    recorded: TraceKind,
    /// The user says what the columns hold.
    names_columns: bool,
}

impl ValueOptions {
    fn of(answers: &Answers) -> Option<Self> {
        let reading = Shared(answers.reading()?);
        Some(Self { reading, recorded: answers.recorded(), names_columns: answers.measure().is_some() })
    }
}

#[component]
fn Values(answers: RwSignal<Answers>, options: ValueOptions) -> impl IntoView {
    let ValueOptions { reading, recorded, names_columns } = options;
    let has_own_meaning = !reading.columns.is_empty() && !reading.questions.contains(&Question::Meaning);
    let traces: Vec<_> = reading
        .traces_of(recorded)
        .map(|trace| Choice::key(&trace.name, &format!("{}: {}", trace.name, trace.summary())))
        .collect();
    let fields = if names_columns {
        view! { <Columns answers reading recorded /> }.into_any()
    } else if traces.len() > 1 {
        view! { <AnswerSelect answers key="trace" label="Trace" choices=traces /> }.into_any()
    } else {
        ().into_any()
    };
    let on_change =
        move |is_on: bool| answers.update(if is_on { Answers::name_columns } else { Answers::trust_headings });
    view! {
        {fields}
        {has_own_meaning.then(|| view! {
            <Checkbox label="Say myself what the columns hold" checked=names_columns on_change />
        })}
    }
}

fn measures(fits: impl Fn(Measure) -> bool) -> Vec<Choice<Value>> {
    let fitting = MEASURES.iter().filter(|&&(_, measure, _)| fits(measure));
    fitting.map(|(key, _, label)| Choice::key(key, label)).collect()
}

/// What decides which choices there are for the second column.
#[derive(Clone, PartialEq)]
struct SecondOptions {
    first: Measure,
    other_files: Vec<String>,
}

#[component]
fn Columns(answers: RwSignal<Answers>, reading: Shared<Reading>, recorded: TraceKind) -> impl IntoView {
    let columns = reading.columns.iter().enumerate().map(|(index, column)| Choice::new(index, column_label(column)));
    let selection = Selection::new(
        columns.collect(),
        move || answers.read().column(),
        move |index| answers.write().choose_column(index),
    );
    let choices = measures(|measure| measure.leads() == Some(recorded));
    let second_options = move || {
        let answers = answers.read();
        Some(SecondOptions { first: answers.measure_to_complete()?, other_files: answers.other_file_names() })
    };
    view! {
        <SelectField label="Values are in" selection />
        <AnswerSelect answers key="unit" label="Values are" choices choose=Answers::choose_measure />
        <Keyed by=second_options let:options>
            {options.map(|options| view! { <SecondColumn answers reading=reading.clone() options /> })}
        </Keyed>
    }
}

/// The phase or the other part: a column of this file, or another file.
#[component]
fn SecondColumn(answers: RwSignal<Answers>, reading: Shared<Reading>, options: SecondOptions) -> impl IntoView {
    let SecondOptions { first, other_files } = options;
    let mut sources = vec![Choice::new(SecondSource::None, "None")];
    for (index, column) in reading.columns.iter().enumerate() {
        sources.push(Choice::new(SecondSource::Column(index), column_label(column)));
    }
    for name in other_files {
        sources.push(Choice::new(SecondSource::File(name.clone()), name));
    }
    let source = Selection::new(
        sources,
        move || answers.read().second_source(),
        move |source| answers.write().choose_second(source),
    );
    let has_second = Memo::new(move |_| answers.read().second_source() != SecondSource::None);
    let unit = move || {
        let stored = Signal::derive(move || answers.read().curve["second"]["unit"].clone());
        let store = Callback::new(move |unit| answers.write().curve["second"]["unit"] = unit);
        Selection::of_stored(measures(|second| first.is_completed_by(second)), stored, store)
    };
    let add_file = move |chosen: Vec<web_sys::File>| {
        wasm_bindgen_futures::spawn_local(async move {
            if let Some(file) = chosen.first()
                && let Ok(file) = files::load(file).await
            {
                answers.try_update(|answers| answers.add_phase_file(file));
            }
        });
    };
    view! {
        <SelectField label="Phase or second part" selection=source />
        <Show when=move || has_second.get()>
            <SelectField label="Second column holds" selection=unit() />
        </Show>
        <FilePicker text="Phase from another file…" name="Phase from another file" on_pick=add_file />
    }
}

#[component]
fn Tolerances(answers: RwSignal<Answers>) -> impl IntoView {
    let field = move |key: &'static ScalarKey| {
        view! {
            <Labelled text=key.label>
                <TextInput
                    name=key.label
                    placeholder=placeholder(key)
                    value=move || answers.read().typed(key.name)
                    on_input=move |text: String| answers.write().type_into(key.name, &text)
                />
            </Labelled>
        }
    };
    view! { <div class="fields">{CurveToleranceKeys::KEYS.iter().map(field).collect_view()}</div> }
}
