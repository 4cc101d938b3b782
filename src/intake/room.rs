//! Makes room for files, changing the kind of converter or filter if need be.

use super::names::filter_name;
use super::placement::Placement;
use super::role::{FileRole, ModelPart, model_path};
use super::target::{FileTarget, PlacedFile};
use crate::network::Mode;
use crate::project::Project;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// Makes `kind` the way that `parent` is described, unless it is already. Returns its path.
fn describe_as(project: &mut Project, parent: &str, kind: &str) -> String {
    if project.get(parent)[kind].is_null() {
        project.set(parent, json!({ kind: {} }));
    }
    format!("{parent}/{kind}")
}

fn remove_keys(project: &mut Project, parent: &str, keys: &[&str]) {
    for key in keys {
        let path = format!("{parent}/{key}");
        if !project.get(&path).is_null() {
            project.set(&path, Value::Null);
        }
    }
}

fn room_in_mode(project: &mut Project, filter: &str, mode: Mode, kind: &str) -> String {
    let path = describe_as(project, &format!("{filter}/{}", mode.key()), kind);
    remove_keys(project, filter, &["four_port"]);
    path
}

fn room_in_measured(project: &mut Project, key: &str, displaced: &[&str]) -> String {
    let measured = describe_as(project, "/converter", "measured");
    remove_keys(project, &measured, displaced);
    format!("{measured}/{key}")
}

fn room_in_model(project: &mut Project, part: ModelPart) -> String {
    let model = model_path(project).unwrap_or_else(|| "/converter/boost_pfc".into());
    match part {
        ModelPart::Inductor => remove_keys(project, &model, &["current_a"]),
        ModelPart::Earth => remove_keys(project, &model, &["earth_total"]),
        ModelPart::Capacitor | ModelPart::Heatsink => {}
    }
    format!("{model}/{}", part.key())
}

/// Removes whatever cannot stand beside a file in this role, and returns the file's path.
fn room_for(project: &mut Project, role: FileRole, filter: usize) -> String {
    let filter = format!("/filters/{filter}");
    match role {
        FileRole::Loss(mode) => room_in_mode(project, &filter, mode, "datasheet") + "/loss_50",
        FileRole::InputImpedance(mode) => room_in_mode(project, &filter, mode, "datasheet") + "/input_impedance",
        FileRole::OutputImpedance(mode) => room_in_mode(project, &filter, mode, "datasheet") + "/output_impedance",
        FileRole::TwoPort(mode) => room_in_mode(project, &filter, mode, "two_port"),
        FileRole::FourPort => {
            remove_keys(project, &filter, &["dm", "cm", "circuit"]);
            filter + "/four_port"
        }
        FileRole::ConverterImpedance(mode) => room_in_measured(project, &format!("{}/impedance", mode.key()), &[]),
        FileRole::Noise(mode) => room_in_measured(project, &format!("{}/noise", mode.key()), &["line", "neutral"]),
        FileRole::Line => room_in_measured(project, "line", &["dm/noise", "cm/noise"]),
        FileRole::Neutral => room_in_measured(project, "neutral", &["dm/noise", "cm/noise"]),
        FileRole::Correction => room_in_measured(project, "correction", &[]),
        FileRole::Part(part) => room_in_model(project, part),
        FileRole::Lisn => "/setup/lisn/impedance".into(),
    }
}

/// The file that has this role now, in the converter, the set-up or the selected filter.
pub(super) fn file_in_role(project: &Project, role: FileRole) -> Option<&str> {
    let path = room_for(&mut project.clone(), role, project.selected);
    project.get(&path)["file"].as_str()
}

/// The name of the project's file that would give way to this one.
pub fn replaced_file<'a>(project: &'a Project, placement: &Placement) -> Option<&'a str> {
    if placement.is_of_filter() && placement.new_filter.is_some() {
        return None;
    }
    file_in_role(project, placement.role?)
}

fn is_blank(value: &Value) -> bool {
    value.as_object().is_some_and(|object| object.values().all(is_blank))
}

/// An empty project's blank filter gives way to new ones, unless a file is meant for it.
fn remove_blank_filter(project: &mut Project, placements: &[Placement]) {
    let of_filters: Vec<&Placement> = placements.iter().filter(|placement| placement.is_of_filter()).collect();
    let only_makes_new = !of_filters.is_empty() && of_filters.iter().all(|placement| placement.new_filter.is_some());
    if only_makes_new && matches!(&project.filters[..], [only] if is_blank(only)) {
        project.set("/filters/0", Value::Null);
    }
}

/// Adds the new filters, selects the first of them, and makes room for every file.
pub fn make_room(project: &mut Project, placements: &[Placement]) -> Vec<PlacedFile> {
    remove_blank_filter(project, placements);
    let old_count = project.filters.len();
    let mut new_filters = BTreeMap::new();
    let mut placed_files = Vec::new();
    for Placement { file, role, new_filter, .. } in placements {
        let Some(role) = *role else { continue };
        let filter = if role.is_of_filter() && (new_filter.is_some() || old_count == 0) {
            let name = new_filter.clone().unwrap_or_else(|| filter_name(&file.name));
            *new_filters.entry(name).or_insert_with_key(|name| project.add_filter(json!({ "name": name })))
        } else {
            project.selected
        };
        let target = FileTarget { path: room_for(project, role, filter), wanted: role.wanted() };
        placed_files.push(PlacedFile { file: file.clone(), target });
    }
    if !new_filters.is_empty() {
        project.selected = old_count;
    }
    placed_files
}
