//! The smallest change that meets the design margin: one part in another standard value, or one part more.

mod edits;
mod search;

pub use edits::{Edit, Spot, WIDEST_RATIO};
pub use search::{Change, RemedySearch, needs_fixing};
