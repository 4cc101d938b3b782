use super::descriptions::KINDS;
use super::fields::{optional, pair, text};
use super::spot::{Spot, variants};
use crate::ui::state::App;
use crate::ui::widgets::{
    Button, button, div, drawing, hint, keyed, labelled_select, menu, nothing, titled_fold, when,
};
use crate::units::Unit;
use leptos::prelude::*;
use serde_json::Value;

fn ratings(filter: Spot) -> Vec<AnyView> {
    let field = |key: &str, label: &str, unit| optional(filter.key(key), label, unit, "");
    vec![
        pair(vec![
            field("rated_current_a", "Rated current", Unit::Ampere),
            field("rated_voltage_v", "Rated voltage", Unit::Volt),
        ]),
        pair(vec![
            field("leakage_a", "Leakage current", Unit::Ampere),
            field("bleeder_ohm", "Bleeder resistor", Unit::Ohm),
        ]),
        pair(vec![text(filter.key("price"), "Price", "4.20 €"), text(filter.key("link"), "Link", "https://…")]),
    ]
}

fn selector(app: App) -> AnyView {
    let names = move || {
        app.project
            .with(|project| (0..project.filters.len()).map(|index| project.filter_name(index)).collect::<Vec<_>>())
    };
    keyed(names, move |names| {
        if names.len() < 2 {
            return nothing();
        }
        let options = names.into_iter().enumerate().map(|(index, name)| (index.to_string(), name)).collect();
        labelled_select(
            "Selected filter",
            options,
            move || app.project.with(|project| project.selected.to_string()),
            move |index| app.select(index.parse().unwrap_or(0)),
        )
    })
}

pub fn editor(app: App) -> Vec<AnyView> {
    let add = move |filter: Value| app.edit(&|project| project.selected = project.add_filter(filter.clone()));
    let new = |text: &str, kind: usize| {
        button(text, move || add(serde_json::from_str(KINDS[kind].start).unwrap_or_default()))
    };
    let selected =
        move || app.project.with(|project| (project.selected < project.filters.len()).then_some(project.selected));
    let copy = move || {
        let (mut filter, name) = app.project.with_untracked(|project| {
            (project.get(&format!("/filters/{}", project.selected)).clone(), project.filter_name(project.selected))
        });
        if let Some(object) = filter.as_object_mut() {
            object.insert("name".into(), format!("{name} (copy)").into());
            add(filter);
        }
    };
    let remove = move || app.edit(&|project| project.set(&format!("/filters/{}", project.selected), Value::Null));
    let commands = vec![
        menu(
            "Add a filter",
            vec![
                new("From datasheet curves", 0),
                new("As a circuit", 1),
                new("From two .s2p files", 2),
                new("From an .s4p file", 3),
            ],
        ),
        Button::default().disabled(move || selected().is_none()).text("Duplicate", copy),
        Button::default().named("Remove this filter").disabled(move || selected().is_none()).text("Remove", remove),
    ];
    let form = keyed(
        move || (selected(), app.project.with(|project| project.filters.len())),
        move |(index, _)| {
            let Some(index) = index else {
                return hint("There is no filter yet. Add one, or drop its files anywhere on the page.");
            };
            let filter = Spot::new(app, format!("/filters/{index}"));
            vec![
                text(filter.key("name"), "Filter name", &format!("Filter {}", index + 1)),
                variants(filter, "Filter known from", &["dm", "cm", "circuit", "four_port", "ceiling_db"], &KINDS),
                filter.own_problem(),
            ]
            .into_any()
        },
    );
    // Outside the form, so that it stays open from one filter to the next.
    let of_selected = move || {
        vec![keyed(selected, move |index| {
            index.map_or_else(nothing, |index| ratings(Spot::new(app, format!("/filters/{index}"))).into_any())
        })]
    };
    vec![
        selector(app),
        div("commands", commands),
        form,
        when(move || selected().is_some(), move || titled_fold("Ratings and price", false, of_selected)),
    ]
}

/// For a reader who may choose among a vendor's filters, but not change them.
pub fn chooser(app: App) -> Vec<AnyView> {
    let about = keyed(
        move || app.shown.get().map(|shown| crate::ui::state::Shared(shown.candidate.clone())),
        |candidate| {
            let Some(candidate) = candidate else { return nothing() };
            let ratings = &candidate.ratings;
            let line = [candidate.name.clone(), ratings.summary(), ratings.price_text()]
                .into_iter()
                .filter(|part| !part.is_empty());
            let line = line.collect::<Vec<_>>().join(" · ");
            let schematic =
                candidate.circuit.as_ref().map_or_else(nothing, |circuit| drawing(crate::plot::schematic(circuit)));
            vec![div("links", vec![line.into_any(), crate::ui::results::product_link(ratings)]), schematic].into_any()
        },
    );
    vec![selector(app), about]
}
