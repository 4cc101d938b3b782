//! The choices that any dropped file has.

use crate::ui::state::use_app;
use crate::ui::widgets::{Choice, Select, Selection};
use filterfit::intake::{FileRole, Placement, ReadFile, ScanOwner, uses_of_file};
use leptos::prelude::*;

/// `subject` names the file, or its channel.
#[component]
pub fn RoleSelect(
    placements: RwSignal<Vec<Placement>>,
    index: usize,
    read: ReadFile,
    subject: String,
) -> impl IntoView {
    let roles = FileRole::open_to(&read.reading, &use_app().project());
    let mut choices: Vec<_> =
        roles.into_iter().map(|role| Choice::new(Some(role), role.label_for(&read.reading))).collect();
    choices.push(Choice::new(None, "Leave out"));
    let selection = Selection::new(
        choices,
        move || placements.read()[index].role,
        move |role| placements.write()[index].role = role,
    );
    view! { <Select name=format!("Place for {subject}") selection /> }
}

/// Whether a scan is the converter's first, or one more. A capture's channels stay together.
#[component]
pub fn ScanOwnerSelect(placements: RwSignal<Vec<Placement>>, index: usize) -> impl IntoView {
    let app = use_app();
    let together = move |placements: &[Placement]| match placements[index].channel {
        Some(_) => uses_of_file(placements, index),
        None => vec![index],
    };
    let has_sets = ScanOwner::open_in(&app.project()).len() > 1;
    let has_choice = Memo::new(move |_| {
        let placements = placements.read();
        has_sets && together(&placements).into_iter().any(|index| placements[index].is_scan())
    });
    let selection = move || {
        let project = app.project();
        let choices = ScanOwner::open_in(&project).into_iter().map(|set| Choice::new(set, set.label(&project)));
        let choose = move |set| {
            let mut placements = placements.write();
            for index in together(&placements) {
                placements[index].scan_owner = set;
            }
        };
        Selection::new(choices.collect(), move || placements.read()[index].scan_owner, choose)
    };
    let name = format!("Which scan is {}", placements.read_untracked()[index].file.name);
    view! {
        <Show when=move || has_choice.get()>
            <Select name=name.clone() selection=selection() />
        </Show>
    }
}
