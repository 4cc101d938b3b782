//! Puts one file in its place.

use super::capture::{SAME_TRIGGER, pair_at, waveforms_of};
use super::limit::write_limit;
use super::target::{FileTarget, PlacedFile, Wanted};
use crate::import::{Hints, MeasuredNetwork};
use crate::project::{Project, StoredFile, read_equipment, read_filter};
use crate::spec::Problem;
use serde_json::{Value, json};
use std::sync::Arc;

/// The one that a four-port's or a six-port's data suggests. Any other network has none.
pub(super) fn write_port_order(network: &MeasuredNetwork, reference: &mut Value) {
    for (key, ports) in
        ["converter_ports", "mains_ports"].into_iter().zip(network.proposed_sides().into_iter().flatten())
    {
        reference[key] = json!(ports);
    }
}

/// The value that refers to the file, before any answers. A whole filter's file gets the order that its data suggests.
fn reference(placed: &PlacedFile, stored_name: &str) -> Value {
    let mut reference = json!({ "file": stored_name });
    if placed.target.wanted == Wanted::Network
        && let Ok(reading) = placed.file.reading(Hints::default())
        && let Some(network) = &reading.network
    {
        write_port_order(network, &mut reference);
    }
    reference
}

fn problem_at(project: &Project, target: &FileTarget) -> Option<Problem> {
    let problems = match target.filter() {
        Some(index) => read_filter(project, index).err()?,
        None => read_equipment(project).and_then(|spec| Ok(spec.check()?)).err()?,
    };
    problems.0.into_iter().find(|problem| problem.place.is_within(&target.path))
}

/// Stores the file, and refers to it with the user's `answers`.
fn write_reference(edited: &mut Project, placed: &PlacedFile, answers: &Value, second_file: Option<&Arc<StoredFile>>) {
    let PlacedFile { file, target } = placed;
    // A new version of a file that nothing else uses takes over its name.
    edited.set(&target.path, "".into());
    let is_new_version = edited.files.contains_key(&file.name) && !edited.files.contains_key(&edited.name_for(file));
    if is_new_version && !edited.files_in_use().contains(file.name.as_str()) {
        Arc::make_mut(&mut edited.files).remove(&file.name);
    }
    // That was said of the file before this one.
    if let Some([_, second]) = pair_at(&target.path)
        && !edited.get(&second)[SAME_TRIGGER].is_null()
    {
        edited.set(&format!("{second}/{SAME_TRIGGER}"), Value::Null);
    }

    let mut reference = reference(placed, &edited.add_file(file));
    if let Some(answers) = answers.as_object() {
        for (key, answer) in answers.iter().filter(|(key, _)| *key != "file") {
            reference[key] = answer.clone();
        }
    }
    if let Some(second_file) = second_file {
        reference["second"]["file"] = edited.add_file(second_file).into();
    }
    edited.set(&target.path, reference);
}

/// Puts the file in its place with the user's `answers`. If that makes a fault there, the project stays as it is.
pub fn attach(
    project: &mut Project,
    placed: &PlacedFile,
    answers: &Value,
    second_file: Option<&Arc<StoredFile>>,
) -> Result<(), String> {
    let mut edited = project.clone();
    match placed.target.wanted {
        Wanted::LimitLine(line) => write_limit(&mut edited, &placed.file, line)?,
        Wanted::Curve(_) | Wanted::Waveform | Wanted::Network => {
            write_reference(&mut edited, placed, answers, second_file)
        }
    }
    edited.check_size().map_err(|reason| format!("{} was left out: {reason}.", placed.file.name))?;
    // A model's waveform may need a scale, a crop or another switching frequency, which are given once it is there.
    let may_have_faults = placed.target.wanted == Wanted::Waveform && !waveforms_of(&placed.file).is_empty();
    if !may_have_faults && let Some(problem) = problem_at(&edited, &placed.target) {
        return Err(problem.message);
    }
    *project = edited;
    Ok(())
}
