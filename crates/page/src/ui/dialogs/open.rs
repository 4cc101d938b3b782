use super::ask::AskDialog;
use super::crop::CropDialog;
use super::datasheet::DatasheetDialog;
use super::design::DesignDialog;
use super::embed::EmbedDialog;
use super::help::HelpDialog;
use super::loss_table::LossTableDialog;
use super::parts_table::PartsTableDialog;
use super::paste::PasteDialog;
use super::place::PlaceDialog;
use super::share::ShareDialog;
use crate::ui::state::{Dialog, Shared, use_app};
use crate::ui::widgets::Keyed;
use leptos::prelude::*;

/// Whichever dialog the state says is open.
#[component]
pub fn OpenDialog() -> impl IntoView {
    let slot = use_app().dialog;
    let build = |dialog: Shared<Dialog>| match Dialog::clone(&dialog) {
        Dialog::Place { proposed, refusals } => view! { <PlaceDialog proposed refusals /> }.into_any(),
        Dialog::Ask { staging, input } => view! { <AskDialog staging input /> }.into_any(),
        Dialog::Paste(input) => view! { <PasteDialog input /> }.into_any(),
        Dialog::Crop { path } => view! { <CropDialog path /> }.into_any(),
        Dialog::Datasheet { destination, files, others } => {
            view! { <DatasheetDialog destination files others /> }.into_any()
        }
        Dialog::LossTable { filter_path } => view! { <LossTableDialog filter_path /> }.into_any(),
        Dialog::Design { notes } => view! { <DesignDialog notes /> }.into_any(),
        Dialog::PartsTable(table) => view! { <PartsTableDialog table /> }.into_any(),
        Dialog::Embed(project) => view! { <EmbedDialog project /> }.into_any(),
        Dialog::Share(project) => view! { <ShareDialog project /> }.into_any(),
        Dialog::Help => view! { <HelpDialog /> }.into_any(),
    };
    view! { <Keyed by=move || slot.current() let:dialog>{dialog.map(build)}</Keyed> }
}
