//! From a datasheet's PDF or picture to filters: first its curves, then its printed circuit.

mod candidates;
mod circuit_step;
mod curves_step;
mod dialog;
mod open_sheets;
mod page_list;
mod reading;
mod scene_view;

pub use dialog::DatasheetDialog;
