//! Modal dialogs.

mod answers;
mod ask;
mod copyable;
mod crop;
mod datasheet;
mod design;
mod effect_warning;
mod embed;
mod help;
mod loss_table;
mod modal;
mod open;
mod parts_table;
mod paste;
mod place;
mod place_capture;
mod place_selects;
mod share;

pub use open::OpenDialog;
