//! A place in the project for the scan that "Narrow it down" asks for.

use super::scans::{add_scan, add_scan_with_selected, wait_for_modes, with_added};
use crate::analysis::likely::Experiment;
use crate::emc::TrialPart;
use crate::intake::FITTED;
use crate::project::Project;
use crate::units::exact_si;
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
    let typed = |value: f64, unit: &str| exact_si(value, unit).replace(' ', "");
    match part {
        TrialPart::X(farad) => json!({ "x": typed(farad, "F") }),
        TrialPart::Y(farad) => json!({ "y": typed(farad, "F") }),
        TrialPart::Choke(henry) => json!({ "choke": { "cm": typed(henry, "H") } }),
    }
}
