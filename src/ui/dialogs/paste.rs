use super::{cancel, frame};
use crate::project::StoredFile;
use crate::ui::intake::Target;
use crate::ui::widgets::{Button, fault, hint};
use leptos::prelude::*;

pub fn dialog(target: Target) -> AnyView {
    let (text, problem) = (RwSignal::new(String::new()), RwSignal::new(None));
    let read = move || {
        let file = StoredFile::new("pasted.txt", text.get_untracked().into_bytes());
        // The dialog stays open on a fault, so that the cells are not lost.
        match file.reading(Default::default()) {
            Ok(_) => target.take(vec![file]),
            Err(error) => problem.set(Some(error.to_string())),
        }
    };
    let body = vec![
        hint("Paste or type one row for each frequency. A header such as “Frequency (MHz), Insertion loss (dB)” saves questions."),
        view! { <textarea aria-label="Cells" rows="12" autofocus spellcheck="false" on:input=move |event| text.set(event_target_value(&event))></textarea> }.into_any(),
        fault(move || problem.get()),
    ];
    frame(target.app, "Paste cells", body, vec![cancel(target.app), Button::styled("primary").text("Read", read)])
}
