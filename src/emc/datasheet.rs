//! One mode of a filter that is known by its 50 Ω curve, and perhaps by its port impedances.

use super::bounds::Bounds;
use super::exact::loss_at_50_ohm;
use super::fit::FitOutcome;
use super::multipliers::{estimated_loss, filter_multiplier};
use super::{Circuit, Loss, LossDetails, MainsSide, Port};
use crate::network::{Complex, Curve, FIFTY_OHM, Mode, PortImpedance, REFERENCE_OHM, abs};
use crate::units::{db, from_db};
use std::sync::Arc;

/// A circuit is compared with its curve at the foot of the limits' range, where parasitics matter least.
const COMPARED_AT_HZ: [f64; 4] = [150e3, 220e3, 330e3, 500e3];
/// Past this a real filter's curve flattens as its parts couple, so a circuit's further loss is no disagreement.
const COMPARED_UP_TO_DB: f64 = 60.0;

#[derive(Clone, Debug)]
pub struct Datasheet {
    pub loss_50_db: Curve,
    pub mains_side: Option<MainsSide>,
    pub input: Port,
    pub output: Port,
    /// The maker guarantees at least this loss.
    pub is_minimum: bool,
    /// The same for both modes of a filter.
    pub fit: Option<Arc<FitOutcome>>,
}

impl Datasheet {
    /// How much more 50 Ω loss `circuit` gives than the curve. `None` where the curve starts too high.
    pub fn disagreement_db(&self, circuit: &Circuit, mode: Mode) -> Option<f64> {
        let mut gaps_db = Vec::new();
        for hz in COMPARED_AT_HZ {
            let circuit_db = db(loss_at_50_ohm(circuit.modes(hz)[mode], mode));
            let curve_db = self.loss_50_db.at(hz);
            if circuit_db.is_finite() && curve_db.is_finite() {
                gaps_db.push(circuit_db.min(COMPARED_UP_TO_DB) - curve_db.min(COMPARED_UP_TO_DB));
            }
        }
        if gaps_db.is_empty() {
            return None;
        }
        Some(gaps_db.iter().sum::<f64>() / gaps_db.len() as f64)
    }

    /// Only the factor c stands between this data and the paper's estimate.
    pub fn lacks_only_mains_side(&self) -> bool {
        self.mains_side.is_none() && matches!(self.input, Port::Given(_)) && matches!(self.output, Port::Unknown)
    }

    pub(super) fn loss(&self, mode: Mode, hz: f64, source: PortImpedance, load: Complex) -> Loss {
        self.at(mode, hz, load).loss(source)
    }

    pub(super) fn loss_details(&self, mode: Mode, hz: f64, source: PortImpedance, load: Complex) -> LossDetails {
        let point = self.at(mode, hz, load);
        let details = LossDetails::of(point.loss(source));
        match &point.bounds {
            Some(bounds) => LossDetails {
                attenuation: point.attenuation,
                worst: bounds.with(PortImpedance::Unknown).low,
                ..details
            },
            None => details,
        }
    }

    fn at(&self, mode: Mode, hz: f64, load: Complex) -> DatasheetPoint {
        let at_50_ohm = from_db(self.loss_50_db.at(hz));
        let input = self.input.at(mode, hz);
        let output = self.output.at(mode, hz);
        let c = output_factor(output, self.mains_side, load);
        let has_gap = at_50_ohm.is_nan() || load.is_nan() || input.is_uncovered() || output.is_uncovered();
        DatasheetPoint {
            at_50_ohm,
            input,
            load,
            attenuation: c.map_or(f64::NAN, |c| at_50_ohm * filter_multiplier(input.phasor(), c)),
            bounds: (!has_gap).then(|| Bounds::new(at_50_ohm, input, output, load)),
        }
    }
}

/// The paper's c: exact from an output impedance, and else as the filter's last part suggests.
pub(super) fn output_factor(output: PortImpedance, mains_side: Option<MainsSide>, load: Complex) -> Option<f64> {
    match output {
        PortImpedance::Exact(output) => Some(abs(load / (load + output) * (FIFTY_OHM + output)) / REFERENCE_OHM),
        _ => mains_side.map(|side| side.c(load)),
    }
}

/// What the datasheet says at one frequency, whatever the converter.
struct DatasheetPoint {
    at_50_ohm: f64,
    input: PortImpedance,
    load: Complex,
    attenuation: f64,
    /// `None` where some input does not reach this frequency.
    bounds: Option<Bounds>,
}

impl DatasheetPoint {
    fn loss(&self, source: PortImpedance) -> Loss {
        let mut loss = Loss { at_50_ohm: self.at_50_ohm, input_impedance: self.input, ..Loss::GAP };
        if let Some(bounds) = &self.bounds {
            loss.estimate = estimated_loss(self.attenuation, source.phasor(), self.input.phasor(), self.load);
            loss.output_spread = bounds.output_factor.spread();
            if !source.is_uncovered() {
                loss.band = bounds.with(source);
            }
        }
        loss
    }
}
