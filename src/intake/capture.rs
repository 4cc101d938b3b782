//! What a project says of a waveform file: which channel, which stretch of time, and what was recorded with it.

use crate::import::{Hints, Question, Waveform};
use crate::network::Samples;
use crate::project::{Project, StoredFile};
use crate::units::{Quantity, excerpt};
use serde_json::{Value, json};
use std::ops::Range;

pub const SAME_TRIGGER: &str = "same_trigger";
/// The keys that one acquisition can fill together. `SAME_TRIGGER` stands in the second.
const PAIRS: [[&str; 2]; 3] = [["/line", "/neutral"], ["/dm/noise", "/cm/noise"], ["/switch_node", "/input_current"]];
const LINE_KEYS: [&str; 4] = ["line", "neutral", "line_2", "line_3"];
/// Of a step. Files of one acquisition differ only by how their times were rounded.
const SAME_TIME_WITHIN: f64 = 0.5;

/// The stretch of time that is used. An end that is `None` is the file's own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Crop {
    pub start_s: Option<f64>,
    pub stop_s: Option<f64>,
}

impl Crop {
    /// A wrong entry counts as absent.
    pub fn of(reference: &Value) -> Self {
        let time_s = |entry: &Value| entry.as_f64().or_else(|| Some(Quantity::parse(entry.as_str()?).ok()?.value));
        Self { start_s: time_s(&reference["start_s"]), stop_s: time_s(&reference["stop_s"]) }
    }

    /// `None` if it leaves nothing.
    pub fn kept(self, samples: &Samples) -> Option<Range<usize>> {
        samples.between(self.start_s, self.stop_s)
    }

    /// What both keep.
    pub fn within(self, other: Self) -> Self {
        Self {
            start_s: self.start_s.into_iter().chain(other.start_s).reduce(f64::max),
            stop_s: self.stop_s.into_iter().chain(other.stop_s).reduce(f64::min),
        }
    }

    pub fn write(self, project: &mut Project, path: &str) {
        project.set(&format!("{path}/start_s"), self.start_s.into());
        project.set(&format!("{path}/stop_s"), self.stop_s.into());
    }
}

/// How a waveform file fills one place.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ChannelUse {
    /// Among the file's waveforms, from zero.
    pub index: usize,
    pub crop: Crop,
    /// Its file was recorded together with the other file of its pair.
    pub has_same_trigger: bool,
}

impl ChannelUse {
    pub(super) fn whole(index: usize) -> Self {
        Self { index, ..Self::default() }
    }

    /// The keys of its CURVE, but for "file".
    pub(super) fn answers(self, file: &StoredFile) -> Value {
        let waveforms = waveforms_of(file);
        let name = waveforms.get(self.index).filter(|_| waveforms.len() > 1).map(|waveform| &waveform.name);
        let mut answers = json!({
            "trace": name,
            "decimal": decimal_comma_note(file).map(|_| "comma"),
            "start_s": self.crop.start_s,
            "stop_s": self.crop.stop_s,
            SAME_TRIGGER: self.has_same_trigger.then_some(true),
        });
        if let Some(answers) = answers.as_object_mut() {
            answers.retain(|_, answer| !answer.is_null());
        }
        answers
    }
}

/// Empty for any other kind of file. The samples are shared, not copied.
pub fn waveforms_of(file: &StoredFile) -> Vec<Waveform> {
    file.reading(Hints::default()).map(|reading| reading.waveforms.clone()).unwrap_or_default()
}

/// Where the file leaves its decimal mark open. No instrument writes its samples with a thousands mark.
pub fn decimal_comma_note(file: &StoredFile) -> Option<String> {
    file.reading(Hints::default()).ok()?.questions.iter().find_map(|question| match question {
        Question::DecimalMark { line, cell } => {
            Some(format!("{} in line {line} is read with a decimal comma.", excerpt(cell)))
        }
        _ => None,
    })
}

/// The paths of the pair that this key is one of.
pub fn pair_at(path: &str) -> Option<[String; 2]> {
    PAIRS.iter().find_map(|pair| {
        let parent = pair.iter().find_map(|key| path.strip_suffix(key))?;
        Some(pair.map(|key| format!("{parent}{key}")))
    })
}

/// The paths of the other keys that the same file could fill.
pub fn partners_at(path: &str) -> Vec<String> {
    let (set, key) = path.rsplit_once('/').unwrap_or_default();
    let mut paths: Vec<String> = match LINE_KEYS.contains(&key) {
        true => LINE_KEYS.map(|key| format!("{set}/{key}")).into(),
        false => pair_at(path).map_or(Vec::new(), Vec::from),
    };
    paths.retain(|other| other != path);
    paths
}

/// Whether two files could be of one acquisition.
pub fn have_same_times(a: &Samples, b: &Samples) -> bool {
    let last = a.time_s.len() - 1;
    let within_s = SAME_TIME_WITHIN * a.whole().seconds() / last as f64;
    a.time_s.len() == b.time_s.len() && [0, last].iter().all(|&end| (a.time_s[end] - b.time_s[end]).abs() <= within_s)
}

/// A simulator names its vectors as V(node), and an oscilloscope never does.
pub fn is_simulated(waveforms: &[Waveform]) -> bool {
    let is_vector = |name: String| name.starts_with("v(") || name.starts_with("i(");
    waveforms.iter().any(|waveform| is_vector(waveform.name.to_lowercase()))
}
