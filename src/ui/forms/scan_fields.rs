use super::binding::Binding;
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
    let scan = move |key: &str, label: &'static str| {
        view! { <FileField binding=scans.at(key) label wanted=Wanted::LEVEL /> }
    };
    let form = Callback::new(move |pair| match pair {
        ScanPair::Modes => vec![scan("dm/noise", "DM scan"), scan("cm/noise", "CM scan")].into_any(),
        ScanPair::Lines => vec![
            scan("line", wiring.pick("Line scan", "+ line scan")),
            scan("neutral", wiring.pick("Neutral scan (optional)", "− line scan (optional)")),
        ]
        .into_any(),
    });
    view! { <ShapeField binding=scans label="Scans" form /> }
}
