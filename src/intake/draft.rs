//! A copy of the project that makes room for files, one at a time, and adds the filters that they need.

use super::effect::PlacingEffect;
use super::names::filter_name;
use super::placement::Placement;
use super::role::FileRole;
use super::room::{Room, is_blank};
use super::scan_sets::{FITTED, MEASURED, ScanOwner, add_entry, entry_path};
use super::target::{FileTarget, PlacedFile};
use crate::project::Project;
use crate::sorting::Sort;
use serde_json::{Value, json};
use std::collections::BTreeMap;

#[derive(Clone)]
pub(super) struct Draft {
    pub project: Project,
    /// The filter that was selected when the files came, if a file may go to it.
    selected: Option<usize>,
    /// An empty project's blank filter gives way to the first new one, unless a file is meant for it.
    blank_filter_gives_way: bool,
    /// The index of each filter added so far, by its name.
    new_filters: BTreeMap<String, usize>,
    /// The entries of `more_scans` added so far.
    new_entries: Vec<NewEntry>,
}

#[derive(Clone)]
struct NewEntry {
    set: ScanOwner,
    index: usize,
    roles: Vec<FileRole>,
}

/// A file's key, now free, and what that has cost.
pub(super) struct Opening {
    pub placed: PlacedFile,
    pub effect: PlacingEffect,
}

impl Draft {
    pub fn new(project: Project, placements: &[Placement]) -> Self {
        let needs_selected = placements.iter().any(|each| {
            each.is_of_filter() && each.new_filter.is_none()
                || each.is_scan() && each.scan_owner == ScanOwner::WithSelectedFilter
        });
        // A circuit with no stages is a pair of wires, to compare with.
        let is_empty = matches!(&project.filters[..], [only] if is_blank(only) && only["circuit"].is_null());
        Self {
            selected: (project.selected < project.filters.len()).then_some(project.selected),
            blank_filter_gives_way: !needs_selected && is_empty,
            new_filters: BTreeMap::new(),
            new_entries: Vec::new(),
            project,
        }
    }

    /// The first new filter becomes the selected one.
    fn filter_for(&mut self, placement: &Placement) -> usize {
        let name = match (&placement.new_filter, self.selected) {
            (Some(name), _) => name.clone(),
            (None, Some(selected)) => return selected,
            (None, None) => filter_name(&placement.file.name),
        };
        if let Some(&index) = self.new_filters.get(&name) {
            return index;
        }
        let is_first = self.new_filters.is_empty();
        if is_first && self.blank_filter_gives_way {
            self.project.set("/filters/0", Value::Null);
        }
        let index = self.project.add_filter(json!({ "name": name }));
        if is_first {
            self.project.selected = index;
        }
        self.new_filters.insert(name, index);
        index
    }

    /// The path of the set that a scan joins. New scans share an entry where they can, as a line and a neutral do.
    fn scans_for(&mut self, set: ScanOwner, role: FileRole) -> Result<String, String> {
        let fitted = match set {
            ScanOwner::First => return Ok(MEASURED.into()),
            ScanOwner::Entry(index) if self.project.get(&entry_path(index)).is_null() => {
                return Err("the scan that it belongs to is gone".into());
            }
            ScanOwner::Entry(index) => return Ok(entry_path(index)),
            ScanOwner::Another => self.project.get(FITTED).clone(),
            ScanOwner::WithSelectedFilter => {
                let selected = self.selected.ok_or("no filter is selected")?;
                self.project.get(&format!("/filters/{selected}")).clone()
            }
        };
        for entry in &mut self.new_entries {
            if entry.set == set && entry.roles.iter().all(|taken| taken.can_stand_beside(role)) {
                entry.roles.push(role);
                return Ok(entry_path(entry.index));
            }
        }
        let index = add_entry(&mut self.project, fitted);
        self.new_entries.push(NewEntry { set, index, roles: vec![role] });
        Ok(entry_path(index))
    }

    /// The error says why the file has no place.
    pub fn make_room(&mut self, placement: &Placement) -> Result<Opening, String> {
        let role = placement.role.ok_or("no place was chosen for it")?;
        let filter = if role.is_of_filter() { self.filter_for(placement) } else { self.project.selected };
        let scans = if role.is_scan() { self.scans_for(placement.scan_owner, role)? } else { MEASURED.into() };
        let room = Room::for_role(&self.project, role, filter, &scans)?;
        let effect = PlacingEffect::of(&room, &self.project);
        room.clear(&mut self.project);
        let target = FileTarget { path: room.path, wanted: role.wanted() };
        Ok(Opening { placed: PlacedFile { file: placement.file.clone(), target }, effect })
    }
}

/// The indices of the files that have a place. Port impedances come last, so that they find their loss curves there.
pub(super) fn placing_order(placements: &[Placement]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..placements.len()).filter(|&index| placements[index].role.is_some()).collect();
    order.order_by_key(|&index| placements[index].role.is_some_and(FileRole::is_port_impedance));
    // The first file of a pair takes away what was said of the trigger before it.
    order.order_by_key(|&index| placements[index].channel.is_some_and(|channel| channel.has_same_trigger));
    order
}

/// One for each placement, if all the files are accepted. With fewer accepted, no more than this is lost.
pub fn placing_effects(project: &Project, placements: &[Placement]) -> Vec<PlacingEffect> {
    let mut draft = Draft::new(project.clone(), placements);
    let mut effects = vec![PlacingEffect::Harmless; placements.len()];
    for index in placing_order(placements) {
        effects[index] = match draft.make_room(&placements[index]) {
            Ok(Opening { placed, effect }) => {
                draft.project.set(&placed.target.path, json!({ "file": placed.file.name }));
                effect
            }
            Err(reason) => PlacingEffect::NoPlace(reason),
        };
    }
    effects
}
