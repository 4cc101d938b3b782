//! The title and the commands.

use super::dialogs::Dialog;
use super::state::App;
use super::widgets::{Button, button, div, file_picker, live_text, menu, nothing, text_input};
use super::{Layout, exports, intake};
use crate::examples::{EXAMPLES, empty};
use crate::project::{Problems, Project};
use leptos::prelude::*;

fn undo_and_redo(app: App) -> AnyView {
    let step = |back, name, symbol| {
        Button::styled("icon")
            .named(name)
            .disabled(move || !app.can_travel(back))
            .text(symbol, move || app.travel(back))
    };
    vec![step(true, "Undo", "↶"), step(false, "Redo", "↷")].into_any()
}

fn open(app: App, built: Result<Project, Problems>) {
    match built {
        Ok(project) => {
            app.open(project);
            app.notice.set(None);
        }
        Err(problems) => app.complain(problems.to_string()),
    }
}

fn examples(app: App) -> AnyView {
    menu(
        "Examples",
        EXAMPLES.iter().map(|example| button(example.name, move || open(app, example.project()))).collect(),
    )
}

fn export_menu(app: App) -> AnyView {
    let item = |text: &str, act: fn(App)| button(text, move || act(app));
    let on_page_only = |item: AnyView| if app.is_page { item } else { nothing() };
    let lacks_circuit =
        move || app.shown.with(|shown| shown.as_ref().is_none_or(|shown| shown.candidate.circuit.is_none()));
    let items = vec![
        on_page_only(item("Print the report, or save it as PDF…", exports::print_report)),
        item("Report as HTML", exports::report_file),
        item("All curves as CSV", exports::csv),
        item("SPICE deck", exports::spice),
        Button::default().disabled(lacks_circuit).text("Circuit as Touchstone", move || exports::touchstone(app)),
        item("Download offline copy", exports::offline_copy),
        on_page_only(item("Share link…", |app| app.dialog.set(app.for_saving().map(Dialog::Share)))),
        item("Embed…", |app| app.dialog.set(app.for_saving().map(Dialog::Embed))),
    ];
    menu("Export", items)
}

pub fn header(app: App) -> AnyView {
    let title = move || app.project.with(|project| project.title().to_owned());
    let help = button("Help", move || app.dialog.set(Some(Dialog::Help)));
    let (title, commands) = match app.layout {
        Layout::Workbench => (
            text_input("Project title", "Untitled project", title, move |text| app.type_into("/title", text.into())),
            vec![
                undo_and_redo(app),
                examples(app),
                button("New", move || open(app, empty())),
                file_picker("Add files", "Add files", true, move |files| intake::receive(app, files, None)),
                file_picker("Open", "Open a project", false, move |files| intake::open_chosen_project(app, files)),
                button("Save", move || exports::save_project(app)),
                export_menu(app),
                help,
            ],
        ),
        _ => (
            live_text(title),
            vec![undo_and_redo(app), button("Download offline copy", move || exports::offline_copy(app)), help],
        ),
    };
    // A guest adds no top-level heading or landmark to its host's.
    let brand = if app.is_page {
        view! { <h1 class="brand">"FilterFit"</h1> }.into_any()
    } else {
        super::widgets::span("brand", "FilterFit")
    };
    view! { <div class="header" role=app.is_page.then_some("banner")>{brand}{div("title", vec![title])}{div("commands", commands)}</div> }.into_any()
}
