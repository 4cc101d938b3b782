//! The Leptos components. Signals live only here.

mod autosave;
mod commands;
mod dialogs;
mod forms;
mod header;
mod instance;
mod plots;
mod results;
mod shell;
mod shortcuts;
mod state;
mod status;
mod topology_picker;
mod widgets;

pub use instance::Instance;
pub use state::{Host, TakesProjectJson};
