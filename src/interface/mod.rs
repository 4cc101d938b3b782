//! What the JavaScript interface returns (docs/embedding.md). src/embed/generated.d.ts is made from these types.

#[cfg(test)]
mod declarations;
mod design;
mod pdf;
mod reading;
mod receive;
mod results;
mod samples;

pub use design::{DesignOutput, design_job};
pub use pdf::PdfReading;
pub use reading::ReadingOutput;
pub use receive::{ReceiveJob, ReceiveOptions};
pub use results::{AnalysisOutput, analyse};
