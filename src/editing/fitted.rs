//! The filter that was in place during the first scan, and the filter under study that starts as a copy of it.

use super::defaults::Defaults;
use super::filter::{FilterKind, add_and_select, filter_path};
use super::shape::Shape;
use crate::emc::Wiring;
use crate::intake::FITTED;
use crate::project::Project;
use crate::project::chain::{description_of, with_description};
use serde_json::{Value, json};

/// Of the object that has the key "fitted". `None` is no filter.
impl Shape for Option<FilterKind> {
    // Most users know the parts on their own board, so the circuit comes first.
    const ALL: &[Self] = &[
        None,
        Some(FilterKind::Circuit),
        Some(FilterKind::Datasheet),
        Some(FilterKind::TwoPorts),
        Some(FilterKind::FourPort),
        Some(FilterKind::SixPort),
        Some(FilterKind::Fixture),
        Some(FilterKind::Mixed),
        Some(FilterKind::Chain),
    ];
    const KEYS: &[&str] = &["fitted"];

    fn of(scans: &Value) -> Self {
        scans.get("fitted").filter(|fitted| !fitted.is_null()).map(FilterKind::of)
    }

    fn label(self) -> &'static str {
        self.map_or("None", FilterKind::label)
    }

    fn is_offered_on(self, wiring: Wiring) -> bool {
        self.is_none_or(|kind| kind.is_offered_on(wiring))
    }

    fn template(self) -> Value {
        json!({ "fitted": self.map(FilterKind::template) })
    }
}

pub fn has_fitted(project: &Project) -> bool {
    !project.get(FITTED).is_null()
}

pub fn copy_of_fitted(project: &Project) -> Value {
    description_of(project.get(FITTED))
}

/// Adds it to the list of filters, and selects it.
pub fn add_copy_of_fitted(project: &mut Project) {
    add_and_select(project, copy_of_fitted(project));
}

/// For a user who entered the fitted filter in the list of filters first.
pub fn fit_selected(project: &mut Project) {
    project.set(FITTED, description_of(project.get(&filter_path(project.selected))));
}

/// Whether the selected filter is the fitted one, with no change.
pub fn is_selected_fitted(project: &Project) -> bool {
    has_fitted(project) && description_of(project.get(&filter_path(project.selected))) == copy_of_fitted(project)
}

/// It holds nothing but what a new filter starts with.
pub(super) fn is_blank(filter: &Value) -> bool {
    let description = description_of(filter);
    let is_new_with =
        |defaults: Defaults| FilterKind::ALL.iter().any(|kind| kind.template_with(defaults) == description);
    description == json!({}) || Defaults::ALL.into_iter().any(is_new_with)
}

/// After an edit of the fitted filter: the project's only filter takes it over, if blank or an unchanged copy.
pub fn keep_candidate_in_step(before: &Project, edited: &mut Project) {
    let fitted = edited.get(FITTED).clone();
    if fitted.is_null() || fitted == *before.get(FITTED) || edited.filters != before.filters {
        return;
    }
    match &before.filters[..] {
        [] => add_copy_of_fitted(edited),
        [only] if is_blank(only) || is_selected_fitted(before) => {
            edited.set(&filter_path(0), with_description(only, &fitted));
        }
        _ => {}
    }
}
