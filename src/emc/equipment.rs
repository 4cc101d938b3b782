//! The converter on its test set-up: everything that filters are compared against.

use super::{Converter, Detector, Limit, Lisn, NamedLisn, Standard, Terminations, receiver_bandwidth_hz};

pub struct Equipment {
    pub setup: Setup,
    pub converter: Converter,
}

impl Equipment {
    pub fn terminations(&self, operating_point: usize, hz: f64) -> Terminations {
        Terminations { source: self.converter.impedance(operating_point, hz), load: self.setup.lisn.load(hz) }
    }
}

pub struct Setup {
    pub lisn: Lisn,
    /// `None` for the user's own.
    pub named_lisn: Option<NamedLisn>,
    /// `None` for the user's own line.
    pub standard: Option<&'static Standard>,
    pub limit: Limit,
    /// The limit's own detector differs where the standard has no such line.
    pub wanted_detector: Detector,
    pub design_margin_db: f64,
    pub supply: Supply,
}

impl Setup {
    /// The standard's line for `detector`, or its nearest, if that is not the chosen line itself.
    pub fn other_line(&self, detector: Detector) -> Option<Limit> {
        let line = self.standard?.limit(detector);
        (line.detector != self.limit.detector).then_some(line)
    }

    /// The receiver bandwidth that the limit assumes.
    pub fn bandwidth_hz(&self, hz: f64) -> f64 {
        self.standard.map_or_else(|| receiver_bandwidth_hz(hz), |standard| standard.bandwidth_hz(hz))
    }
}

/// What the safety and stability checks and the filters' ratings are held against.
#[derive(Clone, Copy)]
pub struct Supply {
    /// RMS, or DC.
    pub volts: Option<f64>,
    /// Zero for DC.
    pub hz: f64,
    pub power_w: Option<f64>,
    pub current_a: Option<f64>,
    pub leakage_budget_a: Option<f64>,
    pub discharge_s: f64,
    pub control_bandwidth_hz: Option<f64>,
}

impl Supply {
    pub fn is_dc(&self) -> bool {
        self.hz == 0.0
    }
}
