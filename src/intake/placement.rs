//! Dropped files with the places chosen for them, before anything is changed.

use super::effect::PlacingEffect;
use super::role::FileRole;
use crate::project::StoredFile;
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
    /// The name says nothing of the role, so the user should look.
    pub is_guess: bool,
}

impl Placement {
    pub fn is_of_filter(&self) -> bool {
        self.role.is_some_and(FileRole::is_of_filter)
    }
}

/// The roles that have a file, for each new filter and for the project as it stands.
#[derive(Default)]
pub(super) struct TakenPlaces(BTreeMap<Option<String>, Vec<FileRole>>);

impl TakenPlaces {
    /// The error is the role, taken earlier, that this one cannot stand beside.
    pub fn take(&mut self, role: FileRole, new_filter: Option<&str>) -> Result<(), FileRole> {
        let owner = if role.is_of_filter() { new_filter.map(str::to_owned) } else { None };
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
        let Err(rival) = taken.take(role, placement.new_filter.as_deref()) else { continue };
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
