//! A filter from an .s4p or .s6p file, and which of its ports is which.

use super::binding::Binding;
use super::file_field::FileField;
use super::wiring::present_wiring;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, Drawing, Hint, Keyed, SelectField, Selection};
use filterfit::editing::filter::is_in_filter_list;
use filterfit::editing::ports::{Ports, Terminal};
use filterfit::emc::{Side, Wiring};
use filterfit::intake::Wanted;
use filterfit::network::Conductors;
use filterfit::plot::diagrams;
use filterfit::units::tenths;
use leptos::prelude::*;

#[component]
pub fn FourPort(network: Binding) -> impl IntoView {
    view! { <NetworkFile network conductors=Conductors::Two /> }
}

/// With a port at each end of each of `conductors`.
#[component]
pub fn NetworkFile(network: Binding, conductors: Conductors) -> impl IntoView {
    let has_file = network.holds(|network| !network["file"].is_null());
    let label = Wiring::mains_of(conductors).by_conductors("Four-port", "Six-port");
    view! {
        <FileField binding=network label wanted=Wanted::Network />
        <Show when=move || has_file.get()>
            <PortChoices network conductors />
        </Show>
    }
}

#[component]
fn PortChoices(network: Binding, conductors: Conductors) -> impl IntoView {
    let app = use_app();
    // A file that does not suit the wiring has an input error, and keeps the names of its own lines.
    let wiring = Some(present_wiring()).filter(|wiring| wiring.conductors() == conductors);
    let wiring = wiring.unwrap_or(Wiring::mains_of(conductors));
    let ports = Memo::new(move |_| Ports::of(&app.document.project.get(), &network.get(), conductors));
    let diagram = move |ports: Ports| diagrams::port_order(ports.on(Side::Converter), ports.on(Side::Mains), wiring);
    let store = move |ports: Ports| network.update(|entry| ports.write(entry));
    let port_field = move |terminal: Terminal| {
        let selection = Selection::new(
            (1..=2 * conductors.count()).map(|port| Choice::new(port, format!("Port {port}"))).collect(),
            move || ports.get().port(terminal),
            move |port| store(ports.get_untracked().with_port(terminal, port)),
        );
        view! { <SelectField label=terminal.label(wiring) selection /> }
    };
    // Which way round it is matters so much that the other way is always shown.
    let path = network.path();
    let turned_margin = move || {
        if !is_in_filter_list(&path) {
            return None;
        }
        let turned = ports.try_get()?.turned_round();
        let margin_db = app.results.margin_after(|project| turned.apply(project, &path))?;
        Some(format!("(the margin would be {} dB)", tenths(margin_db)))
    };
    view! {
        <Keyed by=move || diagram(ports.get()) let:svg>
            <Drawing svg />
        </Keyed>
        <Hint text="The two sides are proposed from the data. No data can tell which faces the converter: check it." />
        <div class="fields">{Terminal::all(conductors).map(port_field).collect_view()}</div>
        <div class="links">
            <Button
                class="link"
                text="Turn the filter round"
                on_click=move || store(ports.get_untracked().turned_round())
            />
            {move || turned_margin().unwrap_or_default()}
        </div>
    }
}
