//! The waveforms that are in a project: their channels, their crops, and which were recorded together.

use super::converter::is_on_dc;
use crate::import::Waveform;
use crate::intake::{
    Crop, MEASURED, SAME_TRIGGER, SCAN_KEYS, entry_count, entry_path, have_same_times, pair_at, partners_at,
    waveforms_of,
};
use crate::project::{Project, StoredFile};
use crate::spec::keys::USUAL_MAINS_HZ;
use crate::units::{Quantity, si};
use serde_json::Value;
use std::sync::Arc;

/// The channel that a key names.
#[derive(Clone)]
pub struct Capture {
    pub file: Arc<StoredFile>,
    /// All of the file's.
    pub waveforms: Vec<Waveform>,
    pub index: usize,
    pub crop: Crop,
}

/// Without looking at the samples.
impl PartialEq for Capture {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file) && self.index == other.index && self.crop == other.crop
    }
}

impl Capture {
    /// `None` unless the key names a file of waveforms. A channel that the file lacks shows as its first.
    pub fn at(project: &Project, path: &str) -> Option<Self> {
        let reference = project.get(path);
        let file = project.files.get(reference["file"].as_str()?)?.clone();
        let waveforms = Some(waveforms_of(&file)).filter(|waveforms| !waveforms.is_empty())?;
        let named = &reference["trace"];
        let is_named = |&index: &usize| *named == waveforms[index].name || *named == index + 1;
        let index = (0..waveforms.len()).find(is_named).unwrap_or(0);
        Some(Self { file, waveforms, index, crop: Crop::of(reference) })
    }

    pub fn waveform(&self) -> &Waveform {
        &self.waveforms[self.index]
    }

    pub fn summary(&self) -> String {
        summary(self.waveform(), self.crop)
    }
}

/// With what the crop keeps.
pub fn summary(waveform: &Waveform, crop: Crop) -> String {
    match crop.kept(&waveform.samples).filter(|kept| kept.len() < waveform.samples.values.len()) {
        Some(kept) => {
            format!("{}, cropped to {}", waveform.summary(), si(waveform.samples.stretch(kept).seconds(), "s"))
        }
        None => waveform.summary(),
    }
}

/// The paths of the channels that were recorded together with this one, its own included.
pub fn acquisition(project: &Project, path: &str) -> Vec<String> {
    let file = &project.get(path)["file"];
    let is_ticked = |other: &String| {
        pair_at(path).is_some_and(|pair| pair.contains(other) && project.get(&pair[1])[SAME_TRIGGER] == true)
            && project.get(other)["file"].is_string()
    };
    let mut paths = partners_at(path);
    paths.retain(|other| file.is_string() && (project.get(other)["file"] == *file || is_ticked(other)));
    paths.push(path.into());
    paths
}

/// What all the channels of the acquisition keep.
pub fn shared_crop(project: &Project, path: &str) -> Crop {
    acquisition(project, path).iter().map(|path| Crop::of(project.get(path))).fold(Crop::default(), Crop::within)
}

pub fn set_crop(project: &mut Project, path: &str, crop: Crop) {
    for path in acquisition(project, path) {
        if Crop::of(project.get(&path)) != crop {
            crop.write(project, &path);
        }
    }
}

/// Another key gets the channel that this one had, if it had the new one.
pub fn set_channel(project: &mut Project, path: &str, index: usize) {
    let Some(own) = Capture::at(project, path) else { return };
    let mut name_at = Vec::from([(path.to_owned(), index)]);
    for other in partners_at(path) {
        if Capture::at(project, &other).is_some_and(|other| Arc::ptr_eq(&other.file, &own.file) && other.index == index)
        {
            name_at.push((other, own.index));
        }
    }
    for (path, index) in name_at {
        project.set(&format!("{path}/trace"), own.waveforms[index].name.as_str().into());
    }
}

/// Whether the pair's two files are said to share a trigger. `None` where they cannot, and nobody says that they do.
pub fn same_trigger(project: &Project, second_path: &str) -> Option<bool> {
    if project.get(second_path)[SAME_TRIGGER] == true {
        return Some(true);
    }
    let [first, second] = pair_at(second_path)?.map(|path| Capture::at(project, &path));
    let (first, second) = (first?, second?);
    let could = !Arc::ptr_eq(&first.file, &second.file)
        && have_same_times(&first.waveform().samples, &second.waveform().samples);
    could.then_some(false)
}

/// One acquisition has one crop.
pub fn set_same_trigger(project: &mut Project, second_path: &str, is_same: bool) {
    project.set(&format!("{second_path}/{SAME_TRIGGER}"), if is_same { true.into() } else { Value::Null });
    set_crop(project, second_path, shared_crop(project, second_path));
}

/// `None` on DC.
pub fn mains_hz(project: &Project) -> Option<f64> {
    let typed = project.get("/setup/supply_hz");
    let hz = typed.as_f64().or_else(|| Some(Quantity::parse(typed.as_str()?).ok()?.value));
    Some(hz.unwrap_or(USUAL_MAINS_HZ)).filter(|&hz| hz > 0.0 && !is_on_dc(project))
}

/// What a measured converter's scans were taken with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScanSources {
    /// Or there is none yet.
    Receiver,
    Captures,
    Both,
}

impl ScanSources {
    pub fn of(project: &Project) -> Self {
        let sets = [MEASURED.to_owned()].into_iter().chain((0..entry_count(project)).map(entry_path));
        let paths = sets.flat_map(|set| SCAN_KEYS.map(|key| format!("{set}/{key}")));
        let filled: Vec<String> = paths.filter(|path| project.get(path)["file"].is_string()).collect();
        match filled.iter().filter(|path| Capture::at(project, path).is_some()).count() {
            0 => Self::Receiver,
            count if count == filled.len() => Self::Captures,
            _ => Self::Both,
        }
    }
}
