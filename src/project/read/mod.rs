//! The document, read once into specs and their table of parameters. Every fault is reported at its place.

mod captured_drives;
mod captures;
mod circuit;
mod conditions;
mod converter;
mod cursor;
mod curve;
mod filter;
mod filter_spec;
mod fit;
mod impedance;
mod inverter;
mod modes;
mod nameplate;
mod networks;
mod parts;
mod scalars;
mod scans;
mod setup;
mod spread_spectrum;
mod supply_return;
mod waveform;
mod wiring;

pub use curve::{hints_of, select_trace};
pub use parts::{read_part, read_parts};
pub use wiring::{conductors_of, wiring_of};

use super::document::Project;
use super::files::Files;
use crate::emc::{Detector, Wiring};
use crate::network::Conductors;
use crate::spec::keys::USUAL_MAINS_HZ;
use crate::spec::{EquipmentSpec, FilterSpec, Place, Problems, SetupSpec};
use conditions::TestConditions;
use cursor::Context;
use serde_json::Value;
use std::sync::Arc;

pub fn read_equipment(project: &Project) -> Result<Arc<EquipmentSpec>, Problems> {
    let wiring = wiring_of(project.get("/setup"), project.get("/converter"));
    let context = Context::new(&project.files, wiring.conductors());
    let read = context.cursor(&project.head, Place::default()).object(|root| {
        root.ignore("note");
        root.ignore("parts");
        let title = root.key("title").text();
        let setup = setup::setup(&root.key("setup"), wiring);
        let limit_detector = setup.as_ref().map_or(Detector::Average, SetupSpec::limit_detector);
        let wanted_detector = setup.as_ref().map_or(limit_detector, |setup| setup.detector);
        let supply_hz = setup.as_ref().map(|setup| context.parameter(setup.supply.supply_hz).range.nominal);
        let mains_hz = (wiring != Wiring::Dc).then(|| supply_hz.unwrap_or(USUAL_MAINS_HZ));
        let limited = setup.as_ref().map_or(Vec::new(), |setup| context.with_parameters(|table| setup.limited(table)));
        let conditions = TestConditions { limit_detector, wanted_detector, limited, mains_hz };
        let converter = converter::converter(&root.key("converter"), &conditions);
        title?;
        let (setup, converter) = (setup?, converter?);
        wiring::warn_of_mains_taken_for_dc(&root.key("setup"), &converter);
        if setup.bond_h.is_some() {
            supply_return::check_scans_with_bond(&root.key("setup").key("return"), &converter)?;
        }
        Ok((setup, converter))
    });
    let (setup, converter) = context.checked(read)?;
    let (parameters, provenance) = context.into_tables();
    Ok(Arc::new(EquipmentSpec { setup, converter, parameters, provenance }))
}

/// Past the end of the list stands a pair of plain wires.
pub fn read_filter(project: &Project, index: usize) -> Result<Arc<FilterSpec>, Problems> {
    let Some(value) = project.filters.get(index) else { return Ok(Arc::new(FilterSpec::plain_wires())) };
    filter_spec::filter_spec(
        &project.files,
        conductors_of(project),
        value,
        Place::of_filter(index),
        project.filter_name(index),
    )
}

/// Any filter of the document: one of the list, a chain's member, or one that was fitted for a scan.
pub fn read_filter_at(project: &Project, path: &str) -> Result<Arc<FilterSpec>, Problems> {
    filter_spec::filter_spec(&project.files, conductors_of(project), project.get(path), Place::new(path), String::new())
}

/// A filter that is not in the document yet.
pub fn read_filter_value(files: &Files, conductors: Conductors, filter: &Value) -> Result<Arc<FilterSpec>, Problems> {
    filter_spec::filter_spec(files, conductors, filter, Place::of_filter(0), String::new())
}

/// Refuses a project with any fault in it.
pub fn validate(project: &Project) -> Result<(), Problems> {
    read_equipment(project)?.check()?;
    read_parts(project)?;
    for index in 0..project.filters.len() {
        read_filter(project, index)?;
    }
    Ok(())
}
