//! Where a datasheet's curves go, and putting them there.

use super::curve_files::{curve_file_name, store_loss};
use super::fit::set_fit;
use super::roles::{curve_key, main_role, use_of};
use super::sheet::{CurveData, Sheet};
use crate::editing::filter::{FilterKind, ModeSource, add_and_select, filter_path, selected_filter};
use crate::editing::shape::Shape;
use crate::intake::PlacingEffect;
use crate::network::Mode;
use crate::project::Project;
use crate::spec::keys::{KeyGroup, RatingKeys};
use crate::units::excerpt;
use filterfit_datasheet::{Role, TestCircuit};
use serde_json::{Value, json};

const PORT_KEYS: [&str; 2] = ["input_impedance", "output_impedance"];

#[derive(Clone, Debug, PartialEq)]
pub enum Destination {
    /// One for each candidate that is chosen.
    NewFilters,
    /// A filter that exists: one of the list, a fitted one, or a chain's member.
    Filter {
        path: String,
        /// The mode that is traced first.
        mode: Mode,
    },
    /// Any one loss curve.
    Field { path: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CircuitUse {
    Entered,
    /// A filter keeps the circuit that it has.
    Skipped,
}

impl Destination {
    pub fn takes_filters(&self) -> bool {
        !matches!(self, Self::Field { .. })
    }

    /// Why the dialog cannot go on from the curves. `selected` is the curve that a field would get.
    pub(super) fn check(&self, sheet: &Sheet, selected: Option<usize>) -> Result<(), String> {
        if sheet.curves.is_empty() {
            return Err("There is no curve yet.".into());
        }
        if !self.takes_filters() {
            let curve = selected.and_then(|index| sheet.curves.get(index)).ok_or("Select the curve to use.")?;
            if curve.role == Some(Role::Unsymmetrical) {
                return Err("An unsymmetrical curve cannot be used: it mixes DM and CM.".into());
            }
            return sheet.rows(curve).map(drop);
        }
        let chosen = sheet.chosen();
        if chosen.is_empty() {
            return Err("Tick the filter that you want.".into());
        }
        for &candidate in &chosen {
            let name = &sheet.candidates[candidate].name;
            sheet
                .check_curves(candidate)
                .map_err(|lack| if chosen.len() > 1 { format!("{name}: {lack}") } else { lack })?;
        }
        Ok(())
    }

    /// The project with the chosen filters, or the selected curve, in it.
    pub(super) fn filled(
        &self,
        mut project: Project,
        sheet: &Sheet,
        selected: Option<usize>,
        circuit_use: CircuitUse,
    ) -> Result<Project, String> {
        self.check(sheet, selected)?;
        match self {
            Self::Field { path } => {
                if let Some(curve) = selected.map(|index| &sheet.curves[index]) {
                    let file_name = curve_file_name(&sheet.candidates[curve.candidate].name, None);
                    store_loss(&mut project, path.clone(), &file_name, sheet.csv(curve)?)?;
                }
            }
            Self::Filter { path, .. } => write_filter(&mut project, path, sheet, sheet.chosen()[0], circuit_use)?,
            Self::NewFilters => {
                let mut first = None;
                for candidate in sheet.chosen() {
                    let index = blank_filter(&mut project);
                    write_filter(&mut project, &filter_path(index), sheet, candidate, circuit_use)?;
                    first.get_or_insert(index);
                }
                project.selected = first.unwrap_or(project.selected);
            }
        }
        Ok(project)
    }

    /// What the chosen curves would take the place of. Empty where nothing is lost.
    pub(super) fn warning(&self, project: &Project, sheet: &Sheet, circuit_use: CircuitUse) -> String {
        let path = match self {
            Self::NewFilters => return String::new(),
            Self::Field { path } => return PlacingEffect::of_replacing(project, [path.clone()]).warning(),
            Self::Filter { path, .. } => path,
        };
        let Some(&candidate) = sheet.chosen().first() else { return String::new() };
        let modes = modes_of(sheet, candidate);
        let replaced = modes.iter().flat_map(|&mode| replaced_paths(project, path, mode));
        let mut sentences = vec![PlacingEffect::of_replacing(project, replaced).warning()];
        let filter = project.get(path);
        if !filter["circuit"].is_null() {
            sentences.push(match circuit_use {
                CircuitUse::Entered => "The filter’s circuit is replaced.".into(),
                CircuitUse::Skipped => "If you skip the circuit, the filter keeps the one that it has.".into(),
            });
        }
        if RatingKeys::KEYS.iter().map(|key| key.name).chain(["price", "link"]).any(|key| !filter[key].is_null()) {
            sentences.push("The filter keeps its ratings and price: check that they are this product’s.".into());
        }
        for mode in Mode::BOTH {
            let kept = &filter[mode.key()]["datasheet"];
            let sheet_path = format!("{path}/{}/datasheet", mode.key());
            let stays = |key: &&str| !kept[key].is_null() && !project.is_assumed(&format!("{sheet_path}/{key}"));
            if let Some(file) = kept["loss_50"]["file"].as_str().filter(|_| !modes.contains(&mode)) {
                sentences.push(format!("The {} curve stays {}.", mode.label(), excerpt(file)));
            } else if !kept["loss_50"].is_null() && PORT_KEYS.iter().any(stays) {
                sentences.push(format!("The {} port impedances stay as they are.", mode.label()));
            }
        }
        sentences.join(" ").trim().into()
    }
}

/// The selected filter if nothing has been entered in it, and otherwise a new one. Returns its index.
fn blank_filter(project: &mut Project) -> usize {
    let blank = FilterKind::Datasheet.template();
    if selected_filter(project).is_none_or(|index| *project.filters[index] != blank) {
        add_and_select(project, blank);
    }
    project.selected
}

/// Those that have a curve at 50 Ω.
fn modes_of(sheet: &Sheet, candidate: usize) -> Vec<Mode> {
    Mode::BOTH.into_iter().filter(|&mode| sheet.count_with_role(candidate, main_role(mode)) > 0).collect()
}

/// What gives way to a mode's new curve: its other descriptions, its earlier curves, and assumed port impedances.
fn replaced_paths(project: &Project, filter: &str, mode: Mode) -> Vec<String> {
    let mode_path = format!("{filter}/{}", mode.key());
    let in_datasheet = |key: &str| format!("{mode_path}/datasheet/{key}");
    let mut paths = TestCircuit::ALL.map(|circuit| in_datasheet(curve_key(circuit))).to_vec();
    paths.extend([ModeSource::TwoPort, ModeSource::Fixture].map(|source| format!("{mode_path}/{}", source.key())));
    paths.extend(PORT_KEYS.map(in_datasheet).into_iter().filter(|port| project.is_assumed(port)));
    paths
}

fn write_curves(project: &mut Project, path: &str, sheet: &Sheet, candidate: usize) -> Result<(), String> {
    for mode in modes_of(sheet, candidate) {
        for replaced in replaced_paths(project, path, mode) {
            project.set(&replaced, Value::Null);
        }
    }
    for curve in sheet.curves.iter().filter(|curve| curve.candidate == candidate) {
        let Some((mode, circuit)) = use_of(curve.role) else { continue };
        let datasheet = format!("{path}/{}/datasheet", mode.key());
        let file_name = curve_file_name(&sheet.candidates[candidate].name, Some((mode, circuit)));
        store_loss(project, format!("{datasheet}/{}", curve_key(circuit)), &file_name, sheet.csv(curve)?)?;
        if circuit == TestCircuit::From50Into50 {
            let is_minimum = matches!(&curve.data, CurveData::Table { table, .. } if table.is_minimum);
            project.set(&format!("{datasheet}/is_minimum"), json!(is_minimum.then_some(true)));
        }
    }
    Ok(())
}

fn write_filter(
    project: &mut Project,
    path: &str,
    sheet: &Sheet,
    candidate: usize,
    circuit_use: CircuitUse,
) -> Result<(), String> {
    let chosen = &sheet.candidates[candidate];
    let is_whole = modes_of(sheet, candidate) == Mode::BOTH;
    let is_listed = (0..project.filters.len()).any(|index| filter_path(index) == path);
    if is_listed && project.get(path)["name"].is_null() || chosen.is_named && is_whole {
        project.set(&format!("{path}/name"), chosen.name.trim().into());
    }
    write_curves(project, path, sheet, candidate)?;
    if circuit_use == CircuitUse::Entered {
        project.set(&format!("{path}/circuit"), chosen.circuit.stages()?);
        for (key, value) in chosen.circuit.ratings()? {
            project.set(&format!("{path}/{key}"), value.into());
        }
    }
    set_fit(project, path, true);
    Ok(())
}
