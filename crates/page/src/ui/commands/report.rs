//! The report, which needs the tolerances sampled and the filters compared first.

use super::export::download_as;
use crate::ui::state::App;
use crate::web::{today, window};
use filterfit::analysis::{AnalysisJob, Comparison, Job, Row};
use filterfit::export;
use filterfit::project::Project;
use leptos::prelude::*;

fn reusable_rows(app: App) -> Vec<Row> {
    untrack(|| app.comparer.current()).map(|compared| compared.rows.clone()).unwrap_or_default()
}

/// Finishes what is still to do in slices, and passes on the report's body.
fn prepare(app: App, deliver: fn(App, &Project, &str)) {
    let Some(project) = app.for_saving() else { return };
    let Some(shown) = app.results.up_to_date() else { return };
    let earlier_rows = reusable_rows(app);
    app.exporting.start(0, async move |run| {
        let mut job = AnalysisJob::new(&shown);
        if !run.finish(&mut job).await {
            return;
        }
        let analysis = job.analysis();
        let mut comparison = Comparison::new(&project, &analysis.scenario.bench, earlier_rows);
        if project.filters.len() > 1 && !run.finish(&mut comparison).await {
            return;
        }
        deliver(app, &project, &export::report_body(&project, &analysis, &comparison.rows, &today()));
    });
}

pub fn download(app: App) {
    prepare(app, |app, project, body| download_as(app, "-report.html", Ok(export::report_page(project.title(), body))));
}

pub fn print(app: App) {
    prepare(app, |_, _, _| _ = window().print());
}

/// The browser's print cannot wait, so whatever is still to do is done at once.
fn body_at_once(app: App) -> Option<String> {
    if app.results.has_problems() {
        return None;
    }
    let project = app.project();
    let analysis = app.results.up_to_date()?.completed();
    let mut comparison = Comparison::new(&project, &analysis.scenario.bench, reusable_rows(app));
    if project.filters.len() > 1 {
        comparison.run();
    }
    Some(export::report_body(&project, &analysis, &comparison.rows, &today()))
}

/// The markup that stands in for the page on paper.
pub fn for_printing(app: App) -> String {
    match body_at_once(app) {
        Some(body) => format!("<style>{}</style>{body}", export::REPORT_STYLE),
        None => "<p>There is no report while an input has a fault.</p>".into(),
    }
}
