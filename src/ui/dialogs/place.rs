//! Where dropped files go.

use super::{cancel, frame};
use crate::project::intake::{FileRole, Placement, filter_name};
use crate::ui::intake::{place, summarise};
use crate::ui::state::App;
use crate::ui::widgets::{
    Button, Choices, button, div, hint, keyed, live_text, nothing, paragraph, select, span, when,
};
use leptos::prelude::*;

const PAGE: usize = 30;

fn file_row(app: App, placements: RwSignal<Vec<Placement>>, index: usize) -> AnyView {
    let Placement { file, is_guess, new_filter, .. } = placements.with(|all| all[index].clone());
    let Ok(reading) = file.reading(Default::default()) else { return nothing() };
    let (roles, selected) = app.project.with(|project| {
        (
            FileRole::open_to(&reading, project),
            project.filters.get(project.selected).map(|_| project.filter_name(project.selected)),
        )
    });
    let holds = match (&reading.network, reading.traces.first()) {
        (Some(network), _) if reading.ports() > 1 => network.summary(),
        (_, Some(trace)) if reading.questions.is_empty() => trace.summary(),
        (_, trace) => {
            format!("{} points; you will be asked how to read it", trace.map_or(0, |trace| trace.frequency_hz.len()))
        }
    };
    let options: Choices =
        roles.iter().map(|role| (role.label(), role.label())).chain([(String::new(), "Leave out".into())]).collect();
    let role = move || placements.with(|all| all[index].role);
    let choose = move |label: String| {
        placements.update(|all| all[index].role = roles.iter().copied().find(|role| role.label() == label))
    };
    let destination = select(
        &format!("Place for {}", file.name),
        options,
        move || role().map(FileRole::label).unwrap_or_default(),
        choose,
    );
    let (name, label) = (new_filter.unwrap_or_else(|| filter_name(&file.name)), format!("Filter for {}", file.name));
    let owner = when(
        move || role().is_some_and(FileRole::is_of_filter),
        move || {
            let options = [("new".into(), format!("New filter: {name}"))]
                .into_iter()
                .chain(selected.clone().map(|own| (String::new(), format!("Selected filter: {own}"))));
            let (name, has_none) = (name.clone(), selected.is_none());
            let get = move || {
                if has_none || placements.with(|all| all[index].new_filter.is_some()) {
                    "new".into()
                } else {
                    String::new()
                }
            };
            select(&label, options.collect(), get, move |key| {
                placements.update(|all| all[index].new_filter = (key == "new").then(|| name.clone()))
            })
        },
    );
    let replaces = live_text(move || {
        let is_new = placements.with(|all| all[index].new_filter.is_some());
        role()
            .and_then(|role| app.project.with(|project| role.holder(project, is_new)))
            .map(|name| format!("This replaces {name}."))
            .unwrap_or_default()
    });
    let doubt = if is_guess { span("tag", "a guess: please check") } else { nothing() };
    div(
        "placement",
        vec![
            div("", vec![span("file-name", &file.name), span("hint", &holds), doubt]),
            div("stack", vec![destination, owner, div("warning", vec![replaces])]),
        ],
    )
}

pub fn dialog(app: App, mut proposed: Vec<Placement>, faults: &[String]) -> AnyView {
    proposed.sort_by_key(|placement| !placement.is_guess);
    let count = proposed.len();
    let (placements, shown) = (RwSignal::new(proposed), RwSignal::new(PAGE));
    let summary = move || {
        placements.with(|all| {
            let of_filters = all.iter().filter(|placement| placement.role.is_some_and(FileRole::is_of_filter));
            let new: std::collections::BTreeSet<_> =
                of_filters.filter_map(|placement| placement.new_filter.as_ref()).collect();
            let displaces = app.project.with(|project| {
                all.iter().any(|placement| placement.role.is_some_and(|role| role.displaces_model(project)))
            });
            let model =
                if displaces { " The converter’s model gives way to measurements; Undo brings it back." } else { "" };
            format!(
                "Placed: {} of {count}. New filters: {}.{model}",
                all.iter().filter(|placement| placement.role.is_some()).count(),
                new.len()
            )
        })
    };
    let clash = move || {
        let mut taken = std::collections::BTreeSet::new();
        placements.with(|all| {
            let place_of = |placement: &Placement| {
                placement.role.map(|role| (role.label(), placement.new_filter.clone().filter(|_| role.is_of_filter())))
            };
            all.iter()
                .filter_map(place_of)
                .find(|place| !taken.insert(place.clone()))
                .map(|place| format!("Two files have the place “{}”.", place.0))
        })
    };
    let body = vec![
        if faults.is_empty() { nothing() } else { paragraph("fault", &format!("Not read:\n{}", summarise(faults))) },
        hint(
            "Places are proposed from what each file holds, and from words in its name such as dm, cm, zin, line or converter.",
        ),
        keyed(
            move || shown.get().min(count),
            move |shown| (0..shown).map(|index| file_row(app, placements, index)).collect::<Vec<_>>().into_any(),
        ),
        when(
            move || shown.get() < count,
            move || button("Show more files", move || shown.update(|shown| *shown += 4 * PAGE)),
        ),
        crate::ui::widgets::fault(clash),
    ];
    let add = Button::styled("primary")
        .disabled(move || clash().is_some())
        .text("Add to the project", move || placements.with_untracked(|all| place(app, all)));
    frame(app, "Where do these files belong?", body, vec![div("hint", vec![live_text(summary)]), cancel(app), add])
}
