//! The designer's dialog.

mod card;
mod dialog;
mod parts_list;

pub use dialog::DesignDialog;
