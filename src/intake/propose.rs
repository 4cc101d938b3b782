//! Proposes where dropped files belong, from what they hold and from their names.

use super::capture_places::placements_of;
use super::channels::{ChannelRole, NEUTRAL_WORDS, model_channel, scan_channels};
use super::doubted_wiring::level_names;
use super::limit::{LimitChoice, detector_in_use};
use super::names::{Words, filter_name, line_named, line_numbered, mode_named, stem};
use super::placement::{Placement, TakenPlaces};
use super::received::ReadFile;
use super::role::{FileRole, ModelPart, drives_of, model_path};
use super::scan_sets::{
    MEASURED, ScanOwner, awaited_roles, entry_path, is_by_mode, unscanned_lines_first, waiting_entries,
};
use crate::emc::PhaseLine;
use crate::import::{Reading, TraceKind, guess_quantity, is_unsymmetrical};
use crate::network::{Conductors, Mode};
use crate::project::{Project, StoredFile, conductors_of};
use crate::sorting::Sort;
use crate::spec::Drive;
use std::collections::BTreeSet;
use std::sync::Arc;

struct LikelyRoles {
    best_first: Vec<FileRole>,
    /// The file's name supports the first.
    is_named: bool,
}

impl LikelyRoles {
    fn named(roles: &[FileRole]) -> Self {
        Self { best_first: roles.to_vec(), is_named: true }
    }

    fn guessed(roles: &[FileRole]) -> Self {
        Self { best_first: roles.to_vec(), is_named: false }
    }

    fn of_mode(mode: Option<Mode>, role: fn(Mode) -> FileRole) -> Self {
        match mode {
            Some(mode) => Self::named(&[role(mode)]),
            None => Self::guessed(&Mode::BOTH.map(role)),
        }
    }
}

fn part_named(words: &Words) -> Option<ModelPart> {
    ModelPart::ALL.into_iter().find(|part| match part {
        ModelPart::Inductor => words.has_any(&["lb", "inductor", "ferrite", "coil", "boost", "turns"]),
        ModelPart::Capacitor => words.has_any(&["cb", "capacitor", "cap"]),
        ModelPart::Heatsink => words.has_any(&["cpar", "heatsink"]),
        ModelPart::Earth => words.has_any(&["earth", "ccm"]),
    })
}

fn scan_roles(name: &str, mode: Option<Mode>, project: &Project) -> LikelyRoles {
    let words = Words::of(name);
    if let Some(mode) = mode {
        LikelyRoles::named(&[FileRole::Noise(mode)])
    } else if conductors_of(project) == Conductors::Three {
        phase_roles(name, project)
    } else if words.has_any(&["n", "neutral", "neg", "hvneg", "minus"]) {
        LikelyRoles::named(&[FileRole::Neutral])
    } else if words.has_any(&["l", "l1", "line", "pos", "hvpos"]) {
        LikelyRoles::named(&[FileRole::Line, FileRole::Neutral])
    } else {
        LikelyRoles::guessed(&unscanned_lines_first(project))
    }
}

/// A second scan of one line must not pass for another line, and a neutral's has no place.
fn phase_roles(name: &str, project: &Project) -> LikelyRoles {
    match line_numbered(name) {
        Some(line) => LikelyRoles::named(&[FileRole::Phase(line)]),
        None if Words::of(name).has_any(NEUTRAL_WORDS) => LikelyRoles::guessed(&[]),
        None => {
            let mut lines = unscanned_lines_first(project);
            if let Some(lettered) = line_named(name).map(FileRole::Phase) {
                lines.retain(|&line| line != lettered);
                lines.insert(0, lettered);
            }
            LikelyRoles::guessed(&lines)
        }
    }
}

fn impedance_roles(words: &Words, mode: Option<Mode>) -> LikelyRoles {
    if words.has_any(&["lisn", "amn"]) {
        LikelyRoles::named(&[FileRole::Lisn])
    } else if words.has_any(&["converter", "conv", "source", "zs", "pfc", "eut", "dut"]) {
        LikelyRoles::of_mode(mode, FileRole::ConverterImpedance)
    } else if words.has_any(&["zout", "out", "output"]) {
        LikelyRoles::of_mode(mode, FileRole::OutputImpedance)
    } else if words.has_any(&["zin", "in", "input"]) {
        LikelyRoles::of_mode(mode, FileRole::InputImpedance)
    } else {
        LikelyRoles { is_named: false, ..LikelyRoles::of_mode(mode, FileRole::InputImpedance) }
    }
}

/// The line for the detector in use, or else the first.
fn limit_roles(reading: &Reading, project: &Project) -> LikelyRoles {
    let mut choices = LimitChoice::all_of(reading);
    let is_for_detector = |choice: &LimitChoice| choice.detector == Some(detector_in_use(project));
    if choices.iter().any(is_for_detector) {
        choices.retain(is_for_detector);
    }
    LikelyRoles { is_named: choices.len() == 1, best_first: choices.into_iter().map(FileRole::Limit).collect() }
}

fn likely_roles(read: &ReadFile, mode: Option<Mode>, project: &Project) -> LikelyRoles {
    let ReadFile { file, reading } = read;
    if reading.is_limit_file {
        return limit_roles(reading, project);
    }
    let ports = reading.ports();
    if ports == 4 {
        return LikelyRoles::named(&[FileRole::FourPort]);
    }
    if ports == 6 {
        return LikelyRoles::named(&[FileRole::SixPort]);
    }
    let words = Words::of(stem(&file.name));
    // A file of phases has no place of its own: it is offered to the magnitudes that it came with.
    let is_phase = ports == 0
        && words.has_any(&["phase", "theta", "angle"])
        && reading.traces_of(TraceKind::Unknown).next().is_some();
    if ports > 2 || is_phase || read.is_unsymmetrical() {
        return LikelyRoles::guessed(&[]);
    }
    let kind = guess_quantity(reading, &words.0);
    if kind == TraceKind::Loss && words.has_any(&["attenuator", "limiter", "transducer"]) {
        return LikelyRoles::named(&[FileRole::Correction]);
    }
    let may_be_part = (ports == 2 || kind == TraceKind::Impedance) && mode.is_none() && model_path(project).is_some();
    if may_be_part && let Some(part) = part_named(&words) {
        return LikelyRoles::named(&[FileRole::Part(part)]);
    }
    match kind {
        _ if ports == 2 => LikelyRoles::of_mode(mode, FileRole::TwoPort),
        TraceKind::Level => scan_roles(stem(&file.name), mode, project),
        TraceKind::Impedance => impedance_roles(&words, mode),
        TraceKind::Loss | TraceKind::Unknown => LikelyRoles::of_mode(mode, FileRole::Loss),
    }
}

fn has_column_for_each_mode(reading: &Reading) -> bool {
    Mode::BOTH.iter().all(|&mode| reading.traces.iter().any(|trace| mode_named(&trace.name) == Some(mode)))
}

/// Of a table with one mode's curve and an unsymmetrical one.
fn mode_beside_unsymmetrical(ReadFile { file, reading }: &ReadFile) -> Option<Mode> {
    let mut names = reading.traces.iter().map(|trace| &trace.name);
    names.clone().find(|name| is_unsymmetrical(&file.name, name))?;
    names.find_map(|name| mode_named(name))
}

/// Those that a table of scans has a column for, if it has several.
fn lines_in_columns(reading: &Reading, project: &Project) -> Vec<PhaseLine> {
    let has_column = |line: &PhaseLine| level_names(reading).any(|name| line_named(name) == Some(*line));
    let lines: Vec<PhaseLine> = PhaseLine::ALL.into_iter().filter(has_column).collect();
    if lines.len() > 1 && conductors_of(project) == Conductors::Three { lines } else { Vec::new() }
}

/// One use of a file. A table with a column for each mode or line has several.
struct FileUse {
    file: Arc<StoredFile>,
    filter_name: String,
    roles: LikelyRoles,
}

fn uses_of(files: &[ReadFile], project: &Project) -> Vec<FileUse> {
    let mut uses = Vec::new();
    for read in files.iter().filter(|read| read.reading.waveforms.is_empty()) {
        let use_for = |mode| FileUse {
            file: read.file.clone(),
            filter_name: filter_name(&read.file.name),
            roles: likely_roles(read, mode, project),
        };
        let whole = use_for(mode_named(stem(&read.file.name)).or_else(|| mode_beside_unsymmetrical(read)));
        let is_scan = whole.roles.best_first.first().is_some_and(|role| role.is_scan());
        let lines = lines_in_columns(&read.reading, project);
        if !read.reading.is_limit_file && has_column_for_each_mode(&read.reading) {
            uses.extend(Mode::BOTH.map(|mode| use_for(Some(mode))));
        } else if is_scan && !lines.is_empty() {
            let use_for = |line| FileUse { roles: LikelyRoles::named(&[FileRole::Phase(line)]), ..use_for(None) };
            uses.extend(lines.into_iter().map(use_for));
        } else {
            uses.push(whole);
        }
    }
    // Of several limit files, the one for the detector in use gets the place.
    let detector = Some(detector_in_use(project));
    uses.order_by_key(
        |each| matches!(each.roles.best_first[..], [FileRole::Limit(own), ..] if own.detector != detector),
    );
    uses
}

/// The roles and sets that a file may take, best first. A scan goes to an entry that waits for one, if any does.
fn places_for(roles: &LikelyRoles, project: &Project) -> Vec<(FileRole, ScanOwner)> {
    let mut places = Vec::new();
    if roles.best_first.first().is_some_and(|role| role.is_scan()) {
        // Each entry gets one file before any gets a second.
        for rank in 0..conductors_of(project).count() {
            for index in waiting_entries(project) {
                let awaited = awaited_roles(project, index);
                let best_first = if roles.is_named { &roles.best_first[..] } else { &awaited[..] };
                places.extend(best_first.get(rank).map(|&role| (role, ScanOwner::Entry(index))));
            }
        }
    }
    places.extend(roles.best_first.iter().map(|&role| (role, ScanOwner::First)));
    places
}

/// The ways in which a file's channels may be placed, best first. The channels stay in one set.
fn capture_options(ReadFile { file, reading }: &ReadFile, project: &Project) -> Vec<(Vec<ChannelRole>, ScanOwner)> {
    let waveforms = &reading.waveforms;
    let name = stem(&file.name);
    let words = Words::of(name);
    let channels_in = |set: &str| {
        let is_of_modes = is_by_mode(project.get(set)) || words.has_any(&["dm"]) && words.has_any(&["cm"]);
        scan_channels(waveforms, is_of_modes, conductors_of(project))
    };
    match channels_in(MEASURED)[..] {
        [] => {
            let signals = drives_of(project).iter().copied();
            let channels = signals.filter_map(|signal| model_channel(waveforms, signal));
            // Most currents that are recorded are not the switch's.
            let is_likely =
                |channel: &ChannelRole| channel.is_named || channel.role == FileRole::Captured(Drive::SwitchNode);
            vec![(channels.filter(is_likely).collect(), ScanOwner::First)]
        }
        [ChannelRole { index, role, is_named }] => {
            let roles =
                if is_named { LikelyRoles::named(&[role]) } else { scan_roles(name, mode_named(name), project) };
            let option = |(role, set)| (vec![ChannelRole { index, role, is_named: roles.is_named }], set);
            places_for(&roles, project).into_iter().map(option).collect()
        }
        _ => {
            let in_entry = |index| (channels_in(&entry_path(index)), ScanOwner::Entry(index));
            let entries = waiting_entries(project).into_iter().map(in_entry);
            entries.chain([(channels_in(MEASURED), ScanOwner::First)]).collect()
        }
    }
}

fn place_capture(read: &ReadFile, project: &Project, taken: &mut TakenPlaces) -> Vec<Placement> {
    for (mut channels, set) in capture_options(read, project) {
        let mut with_these = taken.clone();
        if channels.iter().all(|channel| with_these.take(channel.role, None, set).is_ok()) {
            *taken = with_these;
            if set != ScanOwner::First && waiting_entries(project).len() > 1 {
                channels.iter_mut().for_each(|channel| channel.is_named = false);
            }
            return placements_of(read, &channels, set, conductors_of(project));
        }
    }
    placements_of(read, &[], ScanOwner::First, conductors_of(project))
}

/// Files whose names differ only in their role make one new filter. No file gets a place that pushes another out.
pub fn propose(project: &Project, files: &[ReadFile]) -> Vec<Placement> {
    let uses = uses_of(files, project);
    let mut new_filters = BTreeSet::new();
    for FileUse { filter_name, roles, .. } in &uses {
        if roles.best_first.first().is_some_and(|role| role.makes_a_filter()) {
            new_filters.insert(filter_name.as_str());
        }
    }
    let only_new_filter = if new_filters.len() == 1 { new_filters.first() } else { None };
    let mut taken = TakenPlaces::default();
    let mut placements = Vec::new();
    for FileUse { file, filter_name, roles } in &uses {
        let new_filter = new_filters.get(filter_name.as_str()).or(only_new_filter).copied();
        let place =
            places_for(roles, project).into_iter().find(|&(role, set)| taken.take(role, new_filter, set).is_ok());
        let (role, scan_owner) = place.unzip();
        let has_rival_entry =
            scan_owner.is_some_and(|set| set != ScanOwner::First) && waiting_entries(project).len() > 1;
        placements.push(Placement {
            file: file.clone(),
            role,
            new_filter: new_filter.map(str::to_owned),
            scan_owner: scan_owner.unwrap_or_default(),
            is_guess: !roles.is_named || role.is_none() || has_rival_entry,
            channel: None,
        });
    }
    for read in files.iter().filter(|read| !read.reading.waveforms.is_empty()) {
        placements.extend(place_capture(read, project, &mut taken));
    }
    placements
}
