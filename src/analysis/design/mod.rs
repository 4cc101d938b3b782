//! Circuits that meet the design margin, from standard values or the user's parts list. docs/design.md has the method.

mod aim;
mod bound;
mod brief;
mod building;
mod climb;
mod damping;
mod designer;
mod job;
mod pace;
mod parts;
mod reliefs;
mod result;
mod roots;
mod search;
mod standard;
mod trials;

pub(super) use aim::{Aim, likely_low_end_db};
pub use job::{DEFAULT_LIST_STAGES, DesignJob, DesignOptions, PartSource};
pub use parts::MAX_STAGES;
pub use result::{Caveat, Cost, Designs, Merit, Obstacle, Proposal, Relief};
pub use standard::{StandardPart, standard_parts};
