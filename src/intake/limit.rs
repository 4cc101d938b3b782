//! A file's limit line as the project's custom limit. The line is written out, and the file is not kept.

use super::names::stem;
use crate::emc::{Detector, NamedLisn, Segment};
use crate::import::{Hints, LimitLine, Reading};
use crate::project::{Project, StoredFile, read_equipment};
use serde_json::{Value, json};

pub(super) const LIMIT: &str = "/setup/limit";

/// One of a file's limit lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitChoice {
    /// An index into the reading's lines.
    pub line: usize,
    pub detector: Option<Detector>,
}

impl LimitChoice {
    pub(super) fn all_of(reading: &Reading) -> Vec<Self> {
        let choice = |(line, own): (usize, &LimitLine)| Self { line, detector: own.detector };
        reading.limit_lines.iter().enumerate().map(choice).collect()
    }
}

pub(super) fn detector_in_use(project: &Project) -> Detector {
    let key = project.get("/setup/detector");
    Detector::ALL.into_iter().find(|detector| key == detector.key()).unwrap_or(Detector::Average)
}

/// The limit, and the LISN that it implies, read by themselves so that no input error elsewhere hides them.
pub(super) struct LimitInUse {
    pub name: String,
    implied_lisn: Option<NamedLisn>,
}

impl LimitInUse {
    pub fn of(project: &Project) -> Option<Self> {
        let setup = json!({ "limit": project.get(LIMIT), "detector": detector_in_use(project).key() });
        let alone = Project { head: json!({ "setup": setup }).into(), ..project.clone() };
        let setup = read_equipment(&alone).ok()?.nominal().ok()?.setup;
        Some(Self { name: setup.limit.name, implied_lisn: setup.named_lisn })
    }
}

/// The key "segments" of a custom limit.
pub fn segments_json(segments: &[Segment]) -> Value {
    let mut written = Vec::new();
    for Segment { span, from, to } in segments {
        written.push(json!({ "from_hz": span.low_hz, "to_hz": span.high_hz, "from_dbuv": from.0, "to_dbuv": to.0 }));
    }
    written.into()
}

pub(super) fn write_limit(project: &mut Project, file: &StoredFile, line: usize) -> Result<(), String> {
    let reading = file.reading(Hints::default()).map_err(|error| error.to_string())?;
    let line = reading.limit_lines.get(line).ok_or_else(|| format!("{} holds no limit line", file.name))?;
    // The bench has not changed, whichever LISN the new limit would imply.
    if project.get("/setup/lisn").is_null()
        && let Some(lisn) = LimitInUse::of(project).and_then(|limit| limit.implied_lisn)
    {
        project.set("/setup/lisn", lisn.key().into());
    }
    let file_stem = stem(&file.name);
    let name = if line.name == file_stem { line.name.clone() } else { format!("{file_stem}: {}", line.name) };
    project.set(LIMIT, json!({ "name": name, "segments": segments_json(&line.segments) }));
    if let Some(detector) = line.detector {
        project.set("/setup/detector", detector.key().into());
    }
    Ok(())
}
