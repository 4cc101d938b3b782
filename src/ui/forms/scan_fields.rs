use super::binding::Binding;
use super::capture::SameTrigger;
use super::choice_fields::ShapeField;
use super::file_field::FileField;
use super::wiring::use_wiring;
use crate::editing::converter::ScanPair;
use crate::emc::Wiring;
use crate::intake::Wanted;
use crate::ui::widgets::Keyed;
use leptos::prelude::*;

/// The files of one set of scans.
#[component]
pub fn ScanFields(scans: Binding) -> impl IntoView {
    view! { <Keyed by=use_wiring() children=move |wiring| fields(scans, wiring) /> }
}

fn fields(scans: Binding, wiring: Wiring) -> impl IntoView {
    let scan = move |(key, label): (&str, &'static str)| {
        view! { <FileField binding=scans.at(key) label wanted=Wanted::LEVEL /> }
    };
    let both = move |first, second: (&str, &'static str)| {
        view! { {scan(first)} {scan(second)} <SameTrigger second=scans.at(second.0) /> }.into_any()
    };
    let form = Callback::new(move |pair| match pair {
        ScanPair::Modes => both(("dm/noise", "DM scan"), ("cm/noise", "CM scan")),
        ScanPair::Lines => both(
            ("line", wiring.pick("Line scan", "+ line scan")),
            ("neutral", wiring.pick("Neutral scan (optional)", "− line scan (optional)")),
        ),
    });
    view! { <ShapeField binding=scans label="Scans" form /> }
}
