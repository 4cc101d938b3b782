//! Warnings are in view; assumptions are one click away.

use crate::ui::state::use_app;
use crate::ui::widgets::{Bullets, Fold, Keyed};
use crate::wording::{assumptions::all_assumptions, remarks::all_warnings};
use leptos::prelude::*;

#[component]
pub fn Notes() -> impl IntoView {
    let shown = use_app().results.shown;
    let warnings = move || match shown.get() {
        Some(shown) => all_warnings(&shown.findings),
        None => Vec::new(),
    };
    let assumptions = Memo::new(move |_| shown.get().map(|shown| all_assumptions(&shown.findings)).unwrap_or_default());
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
                <Keyed by=move || assumptions.get() let:items>
                    <Bullets items />
                </Keyed>
            </Fold>
        </div>
    }
}
