use super::binding::Binding;
use super::choice_fields::ShapeField;
use super::file_field::FileField;
use crate::editing::converter::ScanPair;
use crate::intake::Wanted;
use leptos::prelude::*;

/// The files of one set of scans.
#[component]
pub fn ScanFields(scans: Binding) -> impl IntoView {
    let scan = move |key: &str, label: &'static str| {
        view! { <FileField binding=scans.at(key) label wanted=Wanted::LEVEL /> }
    };
    let form = Callback::new(move |pair| match pair {
        ScanPair::Modes => vec![scan("dm/noise", "DM scan"), scan("cm/noise", "CM scan")].into_any(),
        ScanPair::Lines => vec![scan("line", "Line scan"), scan("neutral", "Neutral scan (optional)")].into_any(),
    });
    view! { <ShapeField binding=scans label="Scans" form /> }
}
