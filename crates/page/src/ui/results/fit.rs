//! How well a filter's circuit fits its curves, and what the fit found.

use crate::ui::plots::Figure;
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Fold, Keyed, TextTable};
use filterfit::emc::fit::Fit;
use filterfit::plot::{Chart, fit_charts};
use filterfit::project::read_filter_at;
use filterfit::wording::fit::{FOUND_HEADINGS, found_rows, summary};
use leptos::prelude::*;

/// Of the filter at `path`. It shows nothing while there is no fit.
#[component]
pub fn FitSummary(path: String) -> impl IntoView {
    let app = use_app();
    let fit = Memo::new(move |kept: Option<&Option<Shared<Fit>>>| {
        if app.results.is_fitting() {
            return kept.cloned().flatten();
        }
        let filter = app.document.project.with(|project| read_filter_at(project, &path)).ok()?;
        filter.description.fits().pop().filter(|fit| fit.is_finished()).map(Shared)
    });
    view! {
        <div class:stale=move || app.results.is_fitting()>
            <Keyed by=move || fit.try_get().flatten() let:fit>
                {fit.map(|fit| view! { <Outcome fit /> })}
            </Keyed>
        </div>
    }
}

#[component]
fn Outcome(fit: Shared<Fit>) -> impl IntoView {
    let outcome = fit.outcome();
    let class = if outcome.objection().is_some() { "fit-summary doubted" } else { "fit-summary hint" };
    let figure = |chart: Chart| {
        let chart = Shared::new(chart);
        view! { <Figure chart=Memo::new(move |_| Some(chart.clone())) /> }
    };
    let rows = found_rows(outcome);
    let found = (!rows.is_empty()).then(|| {
        view! {
            <Fold summary="What the fit found">
                <TextTable name="What the fit found" headings=FOUND_HEADINGS.map(String::from).to_vec() rows=rows.clone() />
            </Fold>
        }
    });
    view! {
        <p class=class>{summary(outcome)}</p>
        {fit_charts(&fit).into_iter().map(figure).collect_view()}
        {found}
    }
}
