//! Modal dialogs.

mod answers;
mod ask;
mod copyable;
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
mod share;

pub use open::OpenDialog;
