//! The converter on its test set-up: everything that filters are compared against.

use super::{
    Converter, Detector, EquipmentKind, Limit, Lisn, MeasuredConverter, NamedLisn, PlugRule, Standard, Terminations,
    Wiring, receiver_bandwidth_hz,
};
use crate::network::Conductors;

#[derive(Clone)]
pub struct Equipment {
    pub setup: Setup,
    pub converter: Converter,
}

impl Equipment {
    pub fn terminations(&self, operating_point: usize, hz: f64) -> Terminations {
        Terminations { source: self.converter.impedance(operating_point, hz), load: self.setup.lisn.load(hz) }
    }

    /// A boost PFC runs from mains, whatever the set-up says.
    pub fn is_on_dc(&self) -> bool {
        self.setup.supply.is_dc() && !self.converter.is_pfc()
    }

    pub fn wiring(&self) -> Wiring {
        if self.is_on_dc() { Wiring::Dc } else { Wiring::mains_of(self.conductors()) }
    }

    pub fn conductors(&self) -> Conductors {
        self.setup.lisn.conductors
    }

    /// For the families of its parts. The checks go by `is_on_dc`, which errs on the safe side.
    pub fn has_dc_parts(&self) -> bool {
        self.is_on_dc() || self.converter.measured().is_some_and(|measured| measured.kind == Some(EquipmentKind::DcDc))
    }

    /// The same test against the standard's other line, where the scans' files hold a trace for it, or a model reads
    /// differently on its detector.
    pub fn for_partner_line(&self) -> Option<Self> {
        if self.converter.model().is_some_and(|model| !model.is_steady()) {
            let line = *self.setup.partners().first()?;
            let setup = Setup { limit: self.setup.other_line(line)?, wanted_detector: line, ..self.setup.clone() };
            return Some(Self { setup, converter: self.converter.clone() });
        }
        let Converter::Measured(converter) = &self.converter else { return None };
        let scans = converter.scans.as_ref()?;
        let partners = self.setup.partners();
        let own_traces = || partners.iter().filter_map(|&line| Some((line, scans.by_detector(line)?)));
        // A peak trace can show a pass of any line, and a trace of only one scan can still show a fail.
        let peak_traces = partners.first().and_then(|&line| Some((line, scans.by_detector(Detector::Peak)?)));
        let complete = own_traces().chain(peak_traces).find(|(_, found)| found.each().count() == scans.each().count());
        let (line, scans) = complete.or_else(|| own_traces().next())?;
        let setup = Setup { limit: self.setup.other_line(line)?, wanted_detector: line, ..self.setup.clone() };
        let converter = MeasuredConverter { scans: Some(scans), ..converter.as_ref().clone() };
        Some(Self { setup, converter: Converter::Measured(Box::new(converter)) })
    }
}

#[derive(Clone)]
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

    /// The detectors of the line that must be met as well as the chosen one. Where there are two, either will do.
    pub fn partners(&self) -> &'static [Detector] {
        self.standard.map_or(&[], |standard| standard.partners_of(self.limit.detector))
    }

    /// The product's usual rule, but for what the user has set.
    pub fn plug_rule(&self) -> PlugRule {
        let usual = self.standard.map_or(PlugRule::GENERAL, |standard| standard.plug);
        PlugRule {
            volts: self.supply.discharge_v.unwrap_or(usual.volts),
            seconds: self.supply.discharge_s.unwrap_or(usual.seconds),
        }
    }

    /// The receiver bandwidth that the limit assumes.
    pub fn bandwidth_hz(&self, hz: f64) -> f64 {
        self.standard.map_or_else(|| receiver_bandwidth_hz(hz), |standard| standard.bandwidth_hz(hz))
    }
}

/// What the safety and stability checks and the filters' ratings are held against.
#[derive(Clone, Copy)]
pub struct Supply {
    /// RMS, or DC. Of three phases, from line to line.
    pub volts: Option<f64>,
    /// Zero for DC.
    pub hz: f64,
    /// Else `hz` is the usual one.
    pub is_hz_given: bool,
    pub power_w: Option<f64>,
    pub current_a: Option<f64>,
    pub leakage_budget_a: Option<f64>,
    pub discharge_v: Option<f64>,
    pub discharge_s: Option<f64>,
    pub control_bandwidth_hz: Option<f64>,
}

impl Supply {
    pub fn is_dc(&self) -> bool {
        self.hz == 0.0
    }
}
