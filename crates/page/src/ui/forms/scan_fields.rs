use super::binding::Binding;
use super::capture::SameTrigger;
use super::choice_fields::ShapeField;
use super::file_field::FileField;
use super::wiring::use_wiring;
use crate::ui::widgets::Keyed;
use filterfit::editing::converter::ScanPair;
use filterfit::emc::Wiring;
use filterfit::intake::Wanted;
use filterfit::project::is_absent;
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
    let lines = move || match wiring {
        Wiring::ThreePhase => {
            let lines = [("line", "L1 scan"), ("line_2", "L2 scan (optional)"), ("line_3", "L3 scan (optional)")];
            lines.map(scan).collect_view().into_any()
        }
        _ => both(
            ("line", wiring.pick("Line scan", "+ line scan")),
            ("neutral", wiring.pick("Neutral scan (optional)", "− line scan (optional)")),
        ),
    };
    let form = Callback::new(move |pair| match pair {
        ScanPair::Modes => both(("dm/noise", "DM scan"), ("cm/noise", "CM scan")),
        ScanPair::Lines => lines(),
    });
    // A scan of a line that this wiring lacks stays in view with its fault, until it is removed.
    let of_other_wiring: &[(&str, &str)] = match wiring {
        Wiring::ThreePhase => &[("neutral", "Neutral scan")],
        _ => &[("line_2", "L2 scan"), ("line_3", "L3 scan")],
    };
    let stray = move |&(key, label): &(&'static str, &'static str)| {
        let is_given = scans.at(key).holds(|scan| !is_absent(scan));
        view! { <Show when=move || is_given.get()>{scan((key, label))}</Show> }
    };
    view! {
        <ShapeField binding=scans label="Scans" form />
        {of_other_wiring.iter().map(stray).collect_view()}
    }
}
