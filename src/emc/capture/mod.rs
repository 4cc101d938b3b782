//! A voltage over time at the LISN, as a receiver would have read it. docs/captures.md has the method.

mod blend;
mod digitising;
mod flaws;
mod kept;
mod plan;
mod reception;
mod work;

pub use blend::Blend;
pub use digitising::{extremes, is_clipped, quantisation_step};
pub use flaws::CaptureFlaw;
pub use kept::Capture;
pub use plan::{CapturePlan, Channel, Channels, Needs, Unusable};
pub use reception::{Levels, LineGains, Reception, Signal};
