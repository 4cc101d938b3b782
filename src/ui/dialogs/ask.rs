//! What a file leaves open, with its first rows, a preview, and the best guess filled in.

use super::answers::{Answers, fixture_control, parsing_controls, tolerance_controls, value_controls};
use super::{cancel, frame};
use crate::import::{TraceKind, first_rows};
use crate::plot::preview;
use crate::project::answers::best_guess;
use crate::project::{open_questions, select_trace};
use crate::ui::intake::{Staging, proceed};
use crate::ui::results::bare_plot;
use crate::ui::state::{App, Shared};
use crate::ui::widgets::{Button, bullets, button, checkbox, div, fault, hint, live_text, nothing, paragraph, when};
use leptos::prelude::*;
use serde_json::Value;

pub fn dialog(app: App, staging: Staging) -> AnyView {
    let Some((placed, wanted)) = staging.waiting.front().and_then(|placed| Some((placed.clone(), placed.wanted?)))
    else {
        return nothing();
    };
    let file = placed.file.clone();
    let unanswered = file.reading(Default::default()).unwrap_or_default();
    let detector =
        app.shown.get().map_or(crate::emc::Detector::Average, |shown| shown.bench.equipment.setup.limit.detector);
    let earlier = Some(staging.answers.0.clone()).filter(|earlier| earlier["file"] == file.name.as_str());
    let in_project =
        earlier.as_ref().and_then(|earlier| staging.project.files.get(earlier["second"]["file"].as_str()?));
    let files =
        staging.spare.iter().chain(in_project).chain([&file]).map(|file| (file.name.clone(), file.clone())).collect();
    let curve = earlier.unwrap_or_else(|| best_guess(&placed, wanted, detector, &staging.spare));
    let answers = Answers {
        curve: RwSignal::new(curve),
        wanted,
        file: StoredValue::new(file.clone()),
        files: RwSignal::new(files),
    };
    let trace = Memo::new(move |_| {
        answers.files.with(|files| answers.curve.with(|curve| select_trace(files, curve, wanted))).map(Shared::new)
    });
    let chart = Memo::new(move |_| trace.get().ok().map(|trace| Shared::new(preview(&trace))));
    let questions = open_questions(&unanswered, &Value::Null, wanted);
    let (refusal, for_all, others) = (RwSignal::new(None), RwSignal::new(false), staging.waiting.len() - 1);
    let is_impedance = wanted == TraceKind::Impedance;
    let controls = vec![
        parsing_controls(answers, &unanswered).into_any(),
        if is_impedance && unanswered.traces_of(TraceKind::Loss).next().is_some() {
            fixture_control(answers)
        } else {
            nothing()
        },
        value_controls(answers),
        if is_impedance { tolerance_controls(answers) } else { nothing() },
    ];
    let summary = move || trace.get().map(|trace| format!("Read as: {}", trace.summary())).unwrap_or_default();
    let same_label = "Give the same answers for the other files";
    let body = vec![
        paragraph("", &format!("For: {}", crate::project::place_name(&placed.path))),
        if questions.is_empty() { nothing() } else { vec![bullets(questions), hint("The best guess is filled in. Check it against the preview.")].into_any() },
        view! { <pre tabindex="0" role="group" aria-label="First rows">{first_rows(&file.bytes, unanswered.first_data_line)}</pre> }.into_any(),
        div("split", vec![div("stack", controls), div("stack", vec![when(move || chart.with(Option::is_some), move || bare_plot(app, chart)), div("hint", vec![live_text(summary)])])]),
        fault(move || trace.get().err().map(|problems| problems.0[0].message.clone()).or_else(|| refusal.get())),
        if others > 0 { checkbox(same_label, same_label, move || for_all.get(), move |is_on| for_all.set(is_on)) } else { nothing() },
    ];
    let staging = StoredValue::new(staging);
    let accept = move || {
        let (mut next, mut curve) = (staging.get_value(), answers.curve.get_untracked());
        let second = curve["second"]["file"]
            .as_str()
            .and_then(|name| answers.files.with_untracked(|files| files.get(name).cloned()));
        next.place_next(&curve, second.as_ref());
        if next.placed == staging.with_value(|before| before.placed) {
            return refusal.set(next.faults.pop());
        }
        if let (Some(curve), Some(_)) = (curve.as_object_mut(), second) {
            curve.remove("second");
        }
        next.answers = if for_all.get_untracked() { (curve, true) } else { (Value::Null, false) };
        proceed(app, next);
    };
    let skip = move || {
        let mut next = staging.get_value();
        next.waiting.pop_front();
        proceed(app, next);
    };
    let actions = vec![
        cancel(app),
        if others > 0 || staging.with_value(|staging| staging.placed > 0) {
            button("Leave this file out", skip)
        } else {
            nothing()
        },
        Button::styled("primary").disabled(move || trace.with(Result::is_err)).text("Use this file", accept),
    ];
    frame(app, &format!("How to read {}", file.name), body, actions)
}
