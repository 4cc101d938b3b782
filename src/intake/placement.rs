//! Dropped files with the places chosen for them, before anything is changed.

use super::capture::ChannelUse;
use super::effect::PlacingEffect;
use super::role::FileRole;
use super::scan_sets::{MEASURED, ScanOwner};
use crate::network::Mode;
use crate::project::{Project, StoredFile};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The filter that a file goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileOwner {
    SelectedFilter,
    NewFilter,
}

#[derive(Clone)]
pub struct Placement {
    pub file: Arc<StoredFile>,
    /// `None` leaves the file out.
    pub role: Option<FileRole>,
    /// The new filter that it joins; `None` for the selected one.
    pub new_filter: Option<String>,
    /// The set that it joins, if it is a scan.
    pub scan_owner: ScanOwner,
    /// The name says nothing of the role, so the user should look.
    pub is_guess: bool,
    /// For a file of waveforms.
    pub channel: Option<ChannelUse>,
}

impl Placement {
    pub fn is_of_filter(&self) -> bool {
        self.role.is_some_and(FileRole::is_of_filter)
    }

    pub fn is_scan(&self) -> bool {
        self.role.is_some_and(FileRole::is_scan)
    }
}

/// Whether a scan is coming to a converter of which neither the kind nor an impedance is known.
pub fn asks_for_kind(project: &Project, placements: &[Placement]) -> bool {
    let measured = project.get(MEASURED);
    let is_impedance = |placement: &Placement| matches!(placement.role, Some(FileRole::ConverterImpedance(_)));
    placements.iter().any(Placement::is_scan)
        && !placements.iter().any(is_impedance)
        && measured["kind"].is_null()
        && Mode::BOTH.iter().all(|mode| measured[mode.key()]["impedance"].is_null())
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    /// Its selected filter, its converter with the first scans, and its set-up.
    Project,
    NewFilter(String),
    ScanEntry(usize),
}

/// The roles that have a file, for each owner.
#[derive(Clone, Default)]
pub(super) struct TakenPlaces(BTreeMap<Owner, Vec<FileRole>>);

impl TakenPlaces {
    /// The error is the role, taken earlier, that this one cannot stand beside.
    pub fn take(&mut self, role: FileRole, new_filter: Option<&str>, scan_owner: ScanOwner) -> Result<(), FileRole> {
        let owner = match (new_filter, scan_owner) {
            (Some(name), _) if role.is_of_filter() => Owner::NewFilter(name.into()),
            (_, ScanOwner::Entry(index)) if role.is_scan() => Owner::ScanEntry(index),
            // As many entries are added as these scans need.
            _ if role.is_scan() && scan_owner.is_new() => return Ok(()),
            _ => Owner::Project,
        };
        let taken = self.0.entry(owner).or_default();
        if let Some(&rival) = taken.iter().find(|earlier| !earlier.can_stand_beside(role)) {
            return Err(rival);
        }
        taken.push(role);
        Ok(())
    }
}

/// Of the first two files of which one would push the other out.
pub fn clash(placements: &[Placement]) -> Option<String> {
    let mut taken = TakenPlaces::default();
    for placement in placements {
        let Some(role) = placement.role else { continue };
        let Err(rival) = taken.take(role, placement.new_filter.as_deref(), placement.scan_owner) else { continue };
        return Some(if rival.label() == role.label() {
            format!("Two files have the place “{}”.", role.label())
        } else {
            format!("“{}” and “{}” cannot be used together. Leave one out.", rival.label(), role.label())
        });
    }
    None
}

/// What adding the files would do. There is one of `effects` for each placement.
pub fn placement_summary(placements: &[Placement], effects: &[PlacingEffect]) -> String {
    let mut placed_count = 0;
    let mut new_filters = BTreeSet::new();
    for (placement, effect) in placements.iter().zip(effects) {
        if placement.role.is_some() && !matches!(effect, PlacingEffect::NoPlace(_)) {
            placed_count += 1;
        }
        if placement.is_of_filter() {
            new_filters.extend(&placement.new_filter);
        }
    }
    let mut summary = format!("Placed: {placed_count} of {}. New filters: {}.", placements.len(), new_filters.len());
    if effects.iter().any(|effect| matches!(effect, PlacingEffect::Displaces(_))) {
        summary += " Undo brings back what gives way.";
    }
    summary
}
