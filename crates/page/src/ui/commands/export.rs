//! Saving the project, and passing it or its curves on.

use crate::ui::state::{App, Dialog, Host, Shared, TakesProjectJson};
use crate::web::files;
use filterfit::editing::file_name::file_stem;
use filterfit::editing::stored_work::document_json;
use filterfit::export::{self, CsvExport, PartsTable};
use filterfit::project::{LARGE_FILE_BYTES, Project};
use filterfit::spec::Problems;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};

/// Under the project's title.
pub fn download_as(app: App, ending: &str, text: Result<String, Problems>) {
    match text {
        Ok(text) => files::download(&(file_stem(app.project().title()) + ending), text.as_bytes()),
        Err(problems) => app.notice.complain(format!("Nothing was exported. {problems}")),
    }
}

pub fn save_project(app: App) {
    if let Some(project) = app.for_saving() {
        download_project(app, &project, file_stem(app.project().title()) + ".json");
    }
}

pub fn download_project(app: App, project: &Project, name: String) {
    if project.file_bytes() <= LARGE_FILE_BYTES {
        return files::download(&name, project.to_pretty_json().as_bytes());
    }
    download_from_host(app, project, name, |host| &host.project_file);
}

pub fn download_offline_page(app: App, project: &Project, name: String) {
    download_from_host(app, project, name, |host| &host.offline_page);
}

/// The host puts the file together in slices, and outside the module's memory.
fn download_from_host(app: App, project: &Project, name: String, maker: fn(&Host) -> &TakesProjectJson) {
    let project = project.clone();
    spawn_local(async move {
        app.files_text.prepare(&project.files).await;
        let make = |host: &Host| maker(host)(&document_json(&project), &app.files_text.of(&project.files));
        let Some(promise) = app.host.try_with_value(make) else { return };
        match JsFuture::from(promise.unchecked_into::<js_sys::Promise>()).await {
            Ok(blob) => _ = files::download_blob(&name, blob.unchecked_ref()),
            Err(_) if app.is_alive() => app.notice.complain(format!("The browser could not make {name}.")),
            Err(_) => {}
        }
    });
}

pub fn offline_copy(app: App) {
    if let Some(project) = app.for_saving() {
        download_offline_page(app, &project, file_stem(app.project().title()) + ".html");
    }
}

pub fn spice(app: App) {
    if let Some(project) = app.for_saving() {
        download_as(app, ".cir", export::spice(&project));
    }
}

pub fn touchstone(app: App) {
    if app.for_saving().is_some()
        && let Some(shown) = app.results.up_to_date()
    {
        let ending = shown.findings.wiring.by_conductors(".s4p", ".s6p");
        download_as(app, ending, export::circuit_touchstone(&shown.evaluation));
    }
}

pub fn parts_table(app: App) {
    if let Some(project) = app.for_saving()
        && let Some(shown) = app.results.up_to_date()
        && let Some(table) = PartsTable::of(&project, &shown)
    {
        app.dialog.open(Dialog::PartsTable(Shared::new(table)));
    }
}

pub fn csv(app: App) {
    let Some(project) = app.for_saving() else { return };
    match CsvExport::new(&project) {
        Ok(mut table) => app.exporting.start(0, async move |run| {
            if run.finish(&mut table).await {
                download_as(app, ".csv", table.text());
            }
        }),
        Err(problems) => download_as(app, ".csv", Err(problems)),
    }
}

pub fn share(app: App) {
    if let Some(project) = app.for_saving() {
        app.dialog.open(Dialog::Share(project));
    }
}

pub fn embed(app: App) {
    if let Some(project) = app.for_saving() {
        app.dialog.open(Dialog::Embed(project));
    }
}
