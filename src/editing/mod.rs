//! What the controls do to a project and to the view of it, apart from any browser.

pub mod answers;
pub mod chart_table;
pub mod converter;
pub mod datasheet;
pub mod design;
pub mod embedding;
pub mod entry;
pub mod experiment;
pub mod file_name;
pub mod filter;
pub mod filter_table;
pub mod fitted;
pub mod history;
pub mod layout;
pub mod marks;
pub mod nameplate;
pub mod ports;
pub mod rewrite;
pub mod scans;
pub mod setup;
pub mod shape;
pub mod slider;
pub mod stages;
pub mod stored_work;
pub mod summary;
pub mod zoom;
