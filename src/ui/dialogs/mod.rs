//! Modal dialogs.

mod answers;
mod ask;
mod copyable;
mod digitiser;
mod effect_warning;
mod embed;
mod help;
mod modal;
mod open;
mod paste;
mod place;
mod share;
mod tracing_canvas;

pub use open::OpenDialog;
