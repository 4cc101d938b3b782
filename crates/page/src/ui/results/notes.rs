//! Warnings are in view; assumptions are one click away.

use crate::ui::state::use_app;
use crate::ui::widgets::{Bullets, Fold, Hint, Keyed, TextTable};
use filterfit::wording::{assumptions::all_assumptions, likely, remarks::all_warnings};
use leptos::prelude::*;

#[component]
pub fn Notes() -> impl IntoView {
    let shown = use_app().results.shown;
    let warnings = move || match shown.get() {
        Some(shown) => all_warnings(&shown.findings),
        None => Vec::new(),
    };
    let assumptions = Memo::new(move |_| shown.get().map(|shown| all_assumptions(&shown.findings)).unwrap_or_default());
    let ranges = move || shown.get().map(|shown| likely::range_rows(&shown.findings)).unwrap_or_default();
    let summary = move || format!("What is assumed, estimated or not covered ({})", assumptions.with(Vec::len));
    view! {
        <div class="notes">
            <Keyed by=warnings let:items>
                {(!items.is_empty()).then(|| view! {
                    <div class="warnings">
                        <h3>"Warnings"</h3>
                        <Bullets items />
                    </div>
                })}
            </Keyed>
            <Fold summary>
                <Keyed by=ranges let:rows>
                    {(!rows.is_empty()).then(|| view! {
                        <TextTable name="What the likely range covers" headings=likely::RANGE_HEADINGS.map(String::from).to_vec() rows />
                        <Hint text=likely::HOW_TO_NARROW />
                    })}
                </Keyed>
                <Keyed by=move || assumptions.get() let:items>
                    <Bullets items />
                </Keyed>
            </Fold>
        </div>
    }
}
