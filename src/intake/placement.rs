//! Dropped files with the places chosen for them, before anything is changed.

use super::role::FileRole;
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
    /// Returns whether the place was still free.
    pub fn take(&mut self, role: FileRole, new_filter: Option<&str>) -> bool {
        let owner = if role.is_of_filter() { new_filter.map(str::to_owned) } else { None };
        let taken = self.0.entry(owner).or_default();
        let is_free = !taken.contains(&role);
        if is_free {
            taken.push(role);
        }
        is_free
    }
}

/// The first place that two files have.
pub fn clash(placements: &[Placement]) -> Option<FileRole> {
    let mut taken = TakenPlaces::default();
    for placement in placements {
        if let Some(role) = placement.role
            && !taken.take(role, placement.new_filter.as_deref())
        {
            return Some(role);
        }
    }
    None
}

/// What adding the files would do.
pub fn placement_summary(placements: &[Placement], project: &Project) -> String {
    let roles: Vec<FileRole> = placements.iter().filter_map(|placement| placement.role).collect();
    let of_filters = placements.iter().filter(|placement| placement.is_of_filter());
    let new_filters: BTreeSet<&String> = of_filters.filter_map(|placement| placement.new_filter.as_ref()).collect();
    let mut summary = format!("Placed: {} of {}. New filters: {}.", roles.len(), placements.len(), new_filters.len());
    if roles.iter().any(|role| role.displaces_model(project)) {
        summary += " The converter’s model gives way to measurements; Undo brings it back.";
    }
    summary
}
