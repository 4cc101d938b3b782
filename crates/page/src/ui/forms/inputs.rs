//! The column of inputs.

use super::converter::ConverterForm;
use super::filter::{FilterChooser, FilterEditor};
use super::setup::SetupForm;
use super::wiring::use_wiring;
use crate::ui::results::Strip;
use crate::ui::state::use_app;
use crate::ui::widgets::{Hint, Keyed};
use leptos::prelude::*;

#[component]
pub fn Inputs() -> impl IntoView {
    let app = use_app();
    let note = move || app.document.project.read().get("/note").as_str().unwrap_or_default().to_owned();
    let filter = move |_| if app.is_workbench() { FilterEditor().into_any() } else { FilterChooser().into_any() };
    view! {
        <div class="inputs">
            <Strip />
            <Keyed by=note let:text>{(!text.is_empty()).then(|| view! { <Hint text /> })}</Keyed>
            <Step number="1" title="Converter">
                <ConverterForm />
            </Step>
            <Step number="2" title="Filter">
                <Keyed by=use_wiring() children=filter />
            </Step>
            <Step number="3" title="Test set-up">
                <SetupForm />
            </Step>
        </div>
    }
}

#[component]
fn Step(number: &'static str, title: &'static str, children: Children) -> impl IntoView {
    view! {
        <section class="step stack">
            <h2><span class="number" aria-hidden="true">{number}</span>{title}</h2>
            {children()}
        </section>
    }
}
