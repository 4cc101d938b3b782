//! The verdict, and the tabs behind it.

mod advice;
mod charts;
mod compare;
mod fit;
mod notes;
mod pane;
mod range;
mod remedy;
mod verdict;

pub use compare::ProductLink;
pub use fit::FitSummary;
pub use pane::{ResultsPane, SinglePlot, Strip};
pub use remedy::DesignButton;
