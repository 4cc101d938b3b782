//! A place in the project for the scan that "Narrow it down" asks for.

use super::scans::{add_scan, add_scan_with_selected, wait_for_modes, with_added};
use crate::analysis::likely::Experiment;
use crate::emc::TrialPart;
use crate::intake::FITTED;
use crate::project::Project;
use crate::units::as_typed;
use serde_json::{Value, json};

/// The others need no new place: their fields are there already.
pub fn needs_a_place(experiment: &Experiment) -> bool {
    !matches!(experiment, Experiment::FindOut { .. } | Experiment::OtherLine(_))
}

pub fn prepare_scan(project: &mut Project, experiment: &Experiment) {
    match experiment {
        Experiment::AddPart { part, side } => _ = add_scan(project, Some(with_added(project, stage(*part), *side))),
        Experiment::RemoveFilter => _ = add_scan(project, None),
        Experiment::Separator => {
            let index = add_scan(project, Some(project.get(FITTED).clone()));
            wait_for_modes(project, index);
        }
        Experiment::ScanThisFilter => add_scan_with_selected(project),
        Experiment::FindOut { .. } | Experiment::OtherLine(_) => {}
    }
}

fn stage(part: TrialPart) -> Value {
    match part {
        TrialPart::X(farad) => json!({ "x": as_typed(farad, "F") }),
        TrialPart::Y(farad) => json!({ "y": as_typed(farad, "F") }),
        TrialPart::Choke(henry) => json!({ "choke": { "cm": as_typed(henry, "H") } }),
    }
}
