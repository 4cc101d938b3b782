//! What a file leaves open, with its first rows, a preview, and the best guess filled in.

use super::answers::AnswerFields;
use super::effect_warning::EffectWarning;
use super::modal::{Actions, CancelButton, Modal};
use crate::ui::commands::intake::proceed;
use crate::ui::plots::BarePlot;
use crate::ui::state::{FileInput, Shared, use_app};
use crate::ui::widgets::{Bullets, Button, Checkbox, Fault, Hint};
use filterfit::editing::answers::Answers;
use filterfit::emc::Detector;
use filterfit::import::{Hints, Trace, first_rows};
use filterfit::intake::Staging;
use filterfit::intake::open_questions;
use filterfit::plot::preview;
use filterfit::spec::Place;
use filterfit::spec::Problems;
use leptos::prelude::*;

type LiveTrace = Memo<Result<Shared<Trace>, Problems>>;

#[component]
pub fn AskDialog(staging: Staging, input: Option<FileInput>) -> impl IntoView {
    let app = use_app();
    let detector = app.results.shown_limit().map_or(Detector::Average, |limit| limit.detector);
    let first_answers = Answers::for_next(&staging, detector)?;
    let file = first_answers.file.clone();
    let unanswered = file.reading(Hints::default()).unwrap_or_default();
    let questions = open_questions(&unanswered, first_answers.wanted);
    let rows = first_rows(&file.bytes, unanswered.first_data_line);
    let place = Place::new(&staging.next_file()?.target.path).name();
    let others_wait = staging.waiting_count() > 1;
    let effect = staging.next_effect();
    let can_leave_out = others_wait || staging.placed_count > 0;

    let answers = RwSignal::new(first_answers);
    let trace: LiveTrace = Memo::new(move |_| answers.read().trace().map(Shared::new));
    let refusal = RwSignal::new(None);
    let is_for_all = RwSignal::new(false);
    let fault = move || match trace.get() {
        Ok(_) => refusal.get(),
        Err(Problems(problems)) => Some(problems[0].message.clone()),
    };

    let staging = StoredValue::new(staging);
    let input = StoredValue::new(input);
    let accept = move || {
        let answers = answers.get_untracked();
        match staging.get_value().answered(&answers.curve, answers.second_file()) {
            Ok(mut next) => {
                if is_for_all.get_untracked() {
                    next.repeat_answers(answers.curve);
                }
                proceed(app, next, input.get_value());
            }
            Err(message) => refusal.set(Some(message)),
        }
    };
    let leave_out = move || {
        let mut next = staging.get_value();
        next.leave_next_out();
        proceed(app, next, input.get_value());
    };
    let title = format!("How to read {}", file.name);
    Some(view! {
        <Modal title>
            <p>{format!("For: {place}")}</p>
            {(!questions.is_empty()).then(|| view! {
                <Bullets items=questions />
                <Hint text="The best guess is filled in. Check it against the preview." />
            })}
            <pre tabindex="0" role="group" aria-label="First rows">{rows}</pre>
            <div class="split">
                <AnswerFields answers unanswered />
                <Preview trace />
            </div>
            <Fault message=fault />
            {others_wait.then(|| view! {
                <Checkbox
                    label="Give the same answers for the other files"
                    checked=is_for_all
                    on_change=move |is_on| is_for_all.set(is_on)
                />
            })}
            <Actions slot>
                <EffectWarning effect />
                <CancelButton />
                {can_leave_out.then(|| view! { <Button text="Leave this file out" on_click=leave_out /> })}
                <Button class="primary" text="Use this file" disabled=move || trace.get().is_err() on_click=accept />
            </Actions>
        </Modal>
    })
}

#[component]
fn Preview(trace: LiveTrace) -> impl IntoView {
    let chart = Memo::new(move |_| trace.get().ok().map(|trace| Shared::new(preview(&trace))));
    let summary = move || trace.get().map(|trace| format!("Read as: {}", trace.summary())).unwrap_or_default();
    view! {
        <div class="stack">
            <Show when=move || chart.get().is_some()>
                <BarePlot chart />
            </Show>
            <div class="hint">{summary}</div>
        </div>
    }
}
