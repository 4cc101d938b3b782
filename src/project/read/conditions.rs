//! What the rest of the document means for a converter's entries.

use crate::emc::Detector;
use crate::network::Span;
use crate::spec::Correction;

/// What a converter's entries depend on in the set-up.
#[derive(Clone)]
pub struct TestConditions {
    pub limit_detector: Detector,
    /// It differs where the standard has no such line.
    pub wanted_detector: Detector,
    /// As `SetupSpec::limited`; empty where the set-up has a fault.
    pub limited: Vec<Span>,
    /// `None` on DC.
    pub mains_hz: Option<f64>,
}

/// What the document says of every scan.
#[derive(Clone)]
pub struct Receiver {
    pub detector: Option<Detector>,
    pub correction: Correction,
    pub conditions: TestConditions,
}
