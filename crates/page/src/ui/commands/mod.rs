//! What buttons, drops and pastes set going. These act on the state, and know no view.

pub mod export;
pub mod intake;
mod loading;
pub mod report;
