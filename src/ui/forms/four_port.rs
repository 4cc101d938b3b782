//! A filter from an .s4p file, and which of its ports is which.

use super::binding::Binding;
use super::file_field::FileField;
use super::wiring::present_wiring;
use crate::editing::filter::is_in_filter_list;
use crate::editing::ports::{Ports, Side, Terminal};
use crate::emc::Wiring;
use crate::intake::Wanted;
use crate::plot::diagrams;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, Drawing, Hint, Keyed, SelectField, Selection};
use crate::units::tenths;
use leptos::prelude::*;

#[component]
pub fn FourPort(network: Binding) -> impl IntoView {
    let has_file = network.holds(|network| !network["file"].is_null());
    view! {
        <FileField binding=network label="Four-port" wanted=Wanted::Network />
        <Show when=move || has_file.get()>
            <PortChoices network />
        </Show>
    }
}

fn diagram(ports: Ports, wiring: Wiring) -> String {
    let names = |side: Side| [side.line.to_string(), side.neutral.to_string()];
    let converter = names(ports.converter);
    let mains = names(ports.mains);
    diagrams::port_order(converter.each_ref().map(String::as_str), mains.each_ref().map(String::as_str), wiring)
}

#[component]
fn PortChoices(network: Binding) -> impl IntoView {
    let app = use_app();
    let wiring = present_wiring();
    let ports = Memo::new(move |_| Ports::of(&app.document.project.get(), &network.get()));
    let store = move |ports: Ports| network.update(|four_port| ports.write(four_port));
    let port_field = move |terminal: Terminal| {
        let selection = Selection::new(
            (1..=4).map(|port| Choice::new(port, format!("Port {port}"))).collect(),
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
        <Keyed by=move || diagram(ports.get(), wiring) let:svg>
            <Drawing svg />
        </Keyed>
        <Hint text="The two sides are proposed from the data. No data can tell which faces the converter: check it." />
        <div class="fields">
            {port_field(Terminal::ConverterLine)}
            {port_field(Terminal::MainsLine)}
            {port_field(Terminal::ConverterNeutral)}
            {port_field(Terminal::MainsNeutral)}
        </div>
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
