//! The circuits that a fit leaves, and how well they follow the curves.

use super::test_circuit::TestCircuit;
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
    pub fn is_small(&self) -> bool {
        self.median_db <= self.allowed_db
    }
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
        let (converter_ohm, mains_ohm) = test.ohms(self.is_driven_from_converter);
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
    /// It would fit far better with DM and CM exchanged.
    pub seems_exchanged: bool,
    /// The circuit is printed, with all its values.
    pub is_all_printed: bool,
    /// The median of the circuits' `filled_loss_db`.
    pub loss_50_db: PerMode<Option<Curve>>,
}

impl FitOutcome {
    /// The one that is furthest beyond what a right circuit leaves. `None` where the circuit fits.
    pub fn failure(&self) -> Option<Misfit> {
        let excess = |misfit: &Misfit| misfit.median_db / misfit.allowed_db;
        self.misfits.iter().copied().filter(|misfit| !misfit.is_small()).max_by(|a, b| excess(a).total_cmp(&excess(b)))
    }

    pub fn is_in_doubt(&self) -> bool {
        self.seems_exchanged || self.failure().is_some()
    }

    /// The best circuit, where enough is known to take its port impedances for the filter's.
    pub fn trusted(&self) -> Option<&FittedCircuit> {
        self.best.as_ref().filter(|_| self.is_all_printed && !self.is_in_doubt())
    }
}
