//! The wiring, which decides what the forms call things.

use crate::ui::state::use_app;
use filterfit::editing::converter::wiring;
use filterfit::emc::Wiring;
use leptos::prelude::*;

/// For `Keyed`, so that a form is built anew with the other words.
pub fn use_wiring() -> impl Fn() -> Wiring + Copy + Send + Sync + 'static {
    let project = use_app().document.project;
    move || project.try_with(wiring).unwrap_or(Wiring::SinglePhase)
}

/// For a field within such a form.
pub fn present_wiring() -> Wiring {
    untrack(use_wiring())
}
