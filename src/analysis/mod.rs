//! Project to results: the one entry point for the screen and the JavaScript interface.

mod bench;
pub mod checks;
mod compare;
mod coverage;
mod curves;
mod emission;
mod evaluation;
mod explain;
mod noise;
mod notes;
mod output;
mod remedy;
mod tolerance;
mod transfer;
mod verdict;
mod wording;

pub use bench::Bench;
pub use compare::{Comparison, Row, recommendation};
pub use curves::{LOSS_SERIES, ModeCurves};
pub use evaluation::{Evaluation, Levels};
pub use explain::{Resonance, Shortfall};
pub use noise::Margin;
pub use output::{Output, analyse, reading_output};
pub use remedy::{Change, RemedySearch};
pub use tolerance::{Spread, Study};
pub use verdict::{Outcome, Tone, Verdict};

/// Long work, cut into steps so that a page can stay responsive, show progress and cancel.
pub trait Job {
    /// Does a little more; returns false once nothing is left.
    fn step(&mut self) -> bool;

    /// From 0 to 1.
    fn progress(&self) -> f64;

    fn run(&mut self) {
        while self.step() {}
    }
}
