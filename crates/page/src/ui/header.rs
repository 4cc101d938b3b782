//! The title and the commands.

use super::commands::{export, intake, report};
use super::state::{App, Dialog, use_app};
use super::widgets::{Button, FilePicker, Menu, TextInput};
use filterfit::editing::history::Gesture;
use filterfit::examples::{EXAMPLES, Example, empty};
use filterfit::project::Project;
use filterfit::spec::Problems;
use leptos::prelude::*;

#[component]
pub fn Header() -> impl IntoView {
    let app = use_app();
    let title = Signal::derive(move || app.document.project.with(|project| project.title().to_owned()));
    let rename = move |text: String| {
        let mut project = app.project();
        project.set("/title", text.into());
        app.commit(project, Gesture::Typing("/title"));
    };
    // A guest adds no top-level heading or landmark to its host's.
    let brand = if app.is_page {
        view! { <h1 class="brand">"FilterFit"</h1> }.into_any()
    } else {
        view! { <span class="brand">"FilterFit"</span> }.into_any()
    };
    let title = if app.is_workbench() {
        view! { <TextInput name="Project title" placeholder="Untitled project" value=title on_input=rename /> }
            .into_any()
    } else {
        (move || title.get()).into_any()
    };
    let commands = if app.is_workbench() {
        view! { <ProjectCommands /> }.into_any()
    } else {
        view! { <Button text="Download offline copy" on_click=move || export::offline_copy(app) /> }.into_any()
    };
    let document = app.document;
    view! {
        <div class="header" role=app.is_page.then_some("banner")>
            {brand}
            <div class="title">{title}</div>
            <div class="commands">
                <Button
                    class="icon"
                    text="↶"
                    name="Undo"
                    disabled=move || !document.can_undo()
                    on_click=move || app.undo()
                />
                <Button
                    class="icon"
                    text="↷"
                    name="Redo"
                    disabled=move || !document.can_redo()
                    on_click=move || app.redo()
                />
                {commands}
                <Button text="Help" on_click=move || app.dialog.open(Dialog::Help) />
            </div>
        </div>
    }
}

fn open_built_in(app: App, built: Result<Project, Problems>) {
    match built {
        Ok(project) => {
            app.open(project);
            app.notice.dismiss();
        }
        Err(problems) => app.notice.complain(problems.to_string()),
    }
}

#[component]
fn ProjectCommands() -> impl IntoView {
    let app = use_app();
    let example_button = move |example: &'static Example| {
        view! { <Button text=example.name on_click=move || open_built_in(app, example.project()) /> }
    };
    view! {
        <Menu title="Examples">{EXAMPLES.iter().map(example_button).collect_view()}</Menu>
        <Button text="New" on_click=move || open_built_in(app, empty()) />
        <FilePicker
            text="Add files"
            name="Add files"
            multiple=true
            on_pick=move |files| intake::receive_files(app, files)
        />
        <FilePicker text="Open" name="Open a project" on_pick=move |files| intake::open_chosen_project(app, files) />
        <Button text="Save" on_click=move || export::save_project(app) />
        <ExportMenu />
    }
}

#[component]
fn ExportMenu() -> impl IntoView {
    let app = use_app();
    let item = move |text: &'static str, command: fn(App)| view! { <Button text on_click=move || command(app) /> };
    view! {
        <Menu title="Export">
            {app.is_page.then(|| item("Print the report, or save it as PDF…", report::print))}
            {item("Report as HTML", report::download)}
            {item("All curves as CSV", export::csv)}
            <Button text="Parts table…" disabled=move || !app.results.shows_parts() on_click=move || export::parts_table(app) />
            {item("SPICE deck", export::spice)}
            <Button
                text="Circuit as Touchstone"
                disabled=move || app.results.shown_circuit().is_none()
                on_click=move || export::touchstone(app)
            />
            {item("Download offline copy", export::offline_copy)}
            {app.is_page.then(|| item("Share link…", export::share))}
            {item("Embed…", export::embed)}
        </Menu>
    }
}
