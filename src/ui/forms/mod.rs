//! The inputs: a form is a list of fields, each bound to one place in the project.

mod circuit;
mod converter;
mod descriptions;
mod fields;
mod file_field;
mod filter;
mod setup;
mod sliders;
mod spot;

use super::Layout;
use super::state::App;
use super::widgets::{hint, keyed, nothing};
use leptos::prelude::*;

fn section(number: &str, title: &str, children: Vec<AnyView>) -> AnyView {
    view! {
        <section class="step stack">
            <h2><span class="number" aria-hidden="true">{number.to_owned()}</span>{title.to_owned()}</h2>
            {children}
        </section>
    }
    .into_any()
}

pub fn inputs(app: App) -> AnyView {
    let note = move || {
        app.project.with(|project| project.get("/note").as_str().filter(|note| !note.is_empty()).map(str::to_owned))
    };
    let filters = if app.layout == Layout::Workbench { filter::editor(app) } else { filter::chooser(app) };
    super::widgets::div(
        "inputs",
        vec![
            super::results::strip(app),
            keyed(note, |note| note.map_or_else(nothing, |note| hint(&note))),
            section("1", "Converter", converter::form(app)),
            section("2", "Filter", filters),
            section("3", "Test set-up", setup::form(app)),
        ],
    )
}
