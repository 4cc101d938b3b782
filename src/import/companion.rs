//! The traces of one measurement by several detectors.

use super::{Reading, Trace, TraceKind};
use crate::emc::Detector;

/// The trace of the same measurement as `trace`, by `detector`. A file with several measurements, such as one for
/// each line, lists them in the same order for every detector; where the counts differ, nothing can be paired.
pub fn companion<'a>(reading: &'a Reading, trace: &Trace, detector: Detector) -> Option<&'a Trace> {
    let by = |detector: Detector| -> Vec<&Trace> {
        let is_alike = |other: &&Trace| other.is_uncorrected == trace.is_uncorrected;
        reading.traces_of(TraceKind::Level).filter(is_alike).filter(|other| other.detector == Some(detector)).collect()
    };
    let own = by(trace.detector?);
    let others = by(detector);
    let rank = own.iter().position(|other| other.name == trace.name)?;
    (own.len() == others.len()).then(|| others[rank])
}
