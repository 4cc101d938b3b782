//! The circuits that a fit leaves, and how well they follow the curves.

use super::test_circuit::{TestCircuit, end_ohms};
use crate::emc::{Circuit, mutual_impedance};
use crate::network::{Curve, Mode, PerMode, TwoPort, real};
use crate::units::db;
use serde::Serialize;
use std::sync::Arc;

/// Below it the printed values decide a curve, and above it the parasitics.
pub const HIGH_FROM_HZ: f64 = 1e6;

/// The median distance between a circuit's loss and one of the maker's curves, on one side of 1 MHz, up to 31 MHz.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Misfit {
    pub mode: Mode,
    pub test: TestCircuit,
    pub is_high: bool,
    pub median_db: f64,
    pub allowed_db: f64,
}

impl Misfit {
    /// Above 1, the circuit does not fit.
    pub fn share_of_allowed(&self) -> f64 {
        self.median_db / self.allowed_db
    }
}

/// Why the circuit and the curves do not seem to be of one filter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum FitObjection {
    /// It fits far better with the DM curve taken for CM, and the reverse.
    ModesSeemExchanged,
    /// By the largest misfit: of the printed circuit, or else of the best usual one.
    Misses { misfit: Misfit, is_printed: bool },
    /// It fits only with a value far from the printed one, or with a parasitic far from the usual.
    ValuesSeemWrong,
}

#[derive(Clone, Debug)]
pub struct FittedCircuit {
    pub circuit: Arc<Circuit>,
    pub stray_h: PerMode<f64>,
    /// The maker's 50 Ω curves, with this circuit's shape between the points of a table.
    pub filled_loss_db: PerMode<Option<Curve>>,
    pub(super) is_driven_from_converter: bool,
}

impl FittedCircuit {
    pub fn two_port(&self, mode: Mode, hz: f64) -> TwoPort {
        self.circuit.modes(hz)[mode].with_stray(mutual_impedance(self.stray_h[mode], hz))
    }

    pub fn loss_db(&self, mode: Mode, test: TestCircuit, hz: f64) -> f64 {
        let (converter_ohm, mains_ohm) = end_ohms(test, self.is_driven_from_converter);
        db(self.two_port(mode, hz).drive(real(mains_ohm)).insertion_loss(real(converter_ohm), real(mains_ohm)))
    }
}

#[derive(Clone, Debug)]
pub struct FitOutcome {
    /// Of the printed circuit, or else of the usual topology that fits best.
    pub best: Option<FittedCircuit>,
    /// Those that fit about equally well.
    pub circuits: Vec<FittedCircuit>,
    /// Of the best.
    pub misfits: Vec<Misfit>,
    pub(super) seems_exchanged: bool,
    pub(super) is_strained: bool,
    pub is_printed: bool,
    /// The circuit is printed, with all its values.
    pub is_all_printed: bool,
    /// The median of the circuits' `filled_loss_db`.
    pub loss_50_db: PerMode<Option<Curve>>,
}

impl FitOutcome {
    /// `None` where the circuit fits.
    pub fn objection(&self) -> Option<FitObjection> {
        let too_large = self.misfits.iter().copied().filter(|misfit| misfit.share_of_allowed() > 1.0);
        match too_large.max_by(|a, b| a.share_of_allowed().total_cmp(&b.share_of_allowed())) {
            _ if self.seems_exchanged => Some(FitObjection::ModesSeemExchanged),
            Some(misfit) => Some(FitObjection::Misses { misfit, is_printed: self.is_printed }),
            None => self.is_strained.then_some(FitObjection::ValuesSeemWrong),
        }
    }

    /// The best circuit, where enough is known to take its port impedances for the filter's.
    pub fn trusted(&self) -> Option<&FittedCircuit> {
        self.best.as_ref().filter(|_| self.is_all_printed && self.objection().is_none())
    }
}
