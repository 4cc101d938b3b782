//! The saved document, and its validation into the models of `emc`. docs/project-format.md describes the keys.

mod circuit;
mod converter;
mod curves;
mod document;
mod files;
mod filter;
mod link;
mod modes;
mod networks;
mod node;
mod problem;
mod setup;

pub use curves::{hints_of, open_questions, select_trace};
pub use document::{FORMAT, MAX_FILTERS, Project};
pub use files::{Files, StoredFile};
pub use filter::{Candidate, Ratings, natural_unit};
pub use link::{from_fragment, to_fragment};
pub use node::{Extent, Provenance};
pub use problem::{Problem, Problems, place_name, place_within_filter};
pub use setup::{Equipment, Setup, Supply};
