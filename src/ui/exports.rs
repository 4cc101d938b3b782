//! What the Save button and the Export menu do.

use super::state::App;
use crate::analysis::{Comparison, Evaluation, Job, Study};
use crate::export::{self, CsvExport, snippet};
use crate::project::{Problems, Project};
use crate::web::{Listener, files, today, window};
use leptos::prelude::*;
use std::sync::Arc;

fn save_as(app: App, ending: &str, text: Result<String, Problems>) {
    match text {
        Ok(text) => files::download(
            &app.project.with_untracked(|project| files::file_stem(project.title()) + ending),
            text.as_bytes(),
        ),
        Err(problems) => app.complain(format!("Nothing was exported. {problems}")),
    }
}

fn export(app: App, ending: &str, make: &dyn Fn(&Project) -> Result<String, Problems>) {
    if let Some(project) = app.for_saving() {
        save_as(app, ending, make(&project));
    }
}

pub fn save_project(app: App) {
    export(app, ".json", &|project| Ok(project.to_pretty_json()));
}

pub fn offline_page(app: App, project: &Project) -> String {
    app.host.with_value(|host| (host.offline_page)(&snippet::script_safe_json(project)))
}

pub fn offline_copy(app: App) {
    export(app, ".html", &|project| Ok(offline_page(app, project)));
}

pub fn spice(app: App) {
    export(app, ".cir", &export::spice);
}

pub fn touchstone(app: App) {
    if let Some(shown) = app.shown.get_untracked() {
        export(app, ".s4p", &|_| export::circuit_touchstone(&shown));
    }
}

pub fn csv(app: App) {
    match app.for_saving().map(|project| CsvExport::new(&project)) {
        Some(Ok(mut table)) => app.exporting.start(0, move |mut run| async move {
            if run.finish(&mut table).await {
                save_as(app, ".csv", table.text());
            }
        }),
        Some(Err(problems)) => save_as(app, "", Err(problems)),
        None => {}
    }
}

/// Finishes the tolerances and the comparison if they are still to do, and passes on the report's body.
fn with_report(app: App, deliver: impl FnOnce(&Project, String) + 'static) {
    let (Some(project), Some(shown)) = (app.for_saving(), app.shown.get_untracked()) else { return };
    let earlier = untrack(|| app.current_rows()).map(|compared| compared.rows.clone()).unwrap_or_default();
    app.exporting.start(0, move |mut run| async move {
        let mut evaluation = shown.0;
        if let Some(mut study) =
            Study::new(&project, project.selected, &evaluation).filter(|_| evaluation.awaits_study())
        {
            run.finish(&mut study).await;
            evaluation = Arc::new(evaluation.with_spread(study.spread()));
        }
        let mut comparison = Comparison::new(&project, &evaluation.bench, earlier);
        if project.filters.len() < 2 && run.is_wanted() || run.finish(&mut comparison).await {
            deliver(&project, export::report_body(&project, &evaluation, &comparison.rows, &today()));
        }
    });
}

pub fn report_file(app: App) {
    with_report(app, move |project, body| {
        save_as(app, "-report.html", Ok(export::report_page(project.title(), &body)))
    });
}

pub fn print_report(app: App) {
    with_report(app, |_, _| drop(window().print()));
}

/// What the page prints in place of itself. The browser's print cannot wait, so any sampling is finished at once.
pub fn print_area(app: App) -> AnyView {
    let area = NodeRef::<leptos::html::Div>::new();
    let body = move || {
        let (project, shown) = (app.project.get(), app.shown.get().filter(|_| app.problems.with(Vec::is_empty))?);
        let evaluation = match shown.awaits_study() {
            true => Arc::new(Evaluation::complete(&project, &shown.bench, project.selected, shown.grid.clone()).ok()?),
            false => shown.0,
        };
        let mut comparison = Comparison::new(
            &project,
            &evaluation.bench,
            app.current_rows().map(|compared| compared.rows.clone()).unwrap_or_default(),
        );
        if project.filters.len() > 1 {
            comparison.run();
        }
        Some(format!(
            "<style>{}</style>{}",
            export::REPORT_STYLE,
            export::report_body(&project, &evaluation, &comparison.rows, &today())
        ))
    };
    let fill = move |html: &str| area.get_untracked().into_iter().for_each(|area| area.set_inner_html(html));
    StoredValue::new_local([
        Listener::on_window(
            "beforeprint",
            Box::new(move |_| {
                fill(&untrack(body).unwrap_or("<p>There is no report while an input has a fault.</p>".into()))
            }),
        ),
        Listener::on_window("afterprint", Box::new(move |_| fill(""))),
    ]);
    view! { <div class="filterfit-print" node_ref=area></div> }.into_any()
}
