//! FilterFit predicts the loss that an EMI filter really gives in front of a given converter.
//!
//! The modules are public only for the page and the tests. What other programs can rely on is the project file and the JavaScript
//! interface. docs/architecture.md says which module may use which.

pub mod analysis;
pub mod editing;
pub mod emc;
pub mod examples;
pub mod export;
pub mod import;
pub mod intake;
pub mod interface;
pub mod network;
pub mod plot;
pub mod project;
pub mod sorting;
pub mod spec;
pub mod units;
pub mod wording;
