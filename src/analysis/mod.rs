//! Specs to findings. The screen, the exports and the JavaScript interface all get theirs from an `AnalysisJob`.

mod bench;
mod compare;
mod coverage;
mod curves;
mod demand;
pub mod design;
mod emission;
mod evaluation;
pub mod findings;
mod fit_job;
mod job;
pub mod likely;
mod margin;
mod next_step;
mod noise;
mod remedy;
mod run;
mod scenario;
mod spread;
mod tolerance;
mod transfer;

pub use bench::Bench;
pub use compare::{Comparison, Recommendation, Row, RowFigures};
pub use coverage::Gap;
pub use curves::ModeCurves;
pub use demand::Demand;
pub use evaluation::{Evaluation, Levels};
pub use findings::{Findings, Outcome, Tone};
pub use fit_job::FitJob;
pub use job::Job;
pub use margin::{Estimate, Margin, Margins};
pub use next_step::NextStep;
pub use remedy::{Change, Edit, RemedySearch, Spot, WIDEST_RATIO, needs_fixing};
pub use run::{Analysis, AnalysisJob, LikelyRangeJob};
pub use scenario::Scenario;
pub use spread::{Spread, ToleranceCost};
