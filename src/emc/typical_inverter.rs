//! What is typical of an inverter. The ranges are engineering judgement, not measurements; docs/inverters.md lists them.

use super::{Faces, Modulation, Parasitic, TypicalRange, link_at_unit_index_v};
use crate::network::Conductors;
use std::f64::consts::SQRT_2;

/// The inverter that the ranges are given for, and scaled from.
const SMALL_DRIVE_W: f64 = 4e3;
const SMALL_DRIVE_V: f64 = 400.0;
/// IGBTs switch up to about here. Faster inverters have SiC or GaN switches, whose edges are shorter.
const FASTEST_IGBT_HZ: f64 = 20e3;
/// The current loop needs this much more than the least DC link.
const LINK_HEADROOM: f64 = 1.08;
/// A smaller DC link is taken for film.
const ELECTROLYTIC_FROM_F: f64 = 50e-6;

const fn range(low: f64, high: f64) -> TypicalRange {
    TypicalRange::new(low, high)
}

#[derive(Clone, Copy, Debug)]
pub struct TypicalInverter {
    pub faces: Faces,
    pub modulation: Modulation,
    pub input_v: f64,
    pub power_w: f64,
    pub switching_hz: f64,
}

impl TypicalInverter {
    /// A three-limb core leaves CM only its leakage, and three separate cores leave it all.
    pub const INDUCTOR_CM_PCT: TypicalRange = range(10.0, 100.0);

    /// Behind a bridge, from the mean of its six pulses to their peak. An active rectifier on 400 V has up to 800 V.
    pub fn link_v(&self) -> TypicalRange {
        let least_v = link_at_unit_index_v(self.input_v) / self.modulation.highest_index();
        match self.faces {
            Faces::Motor => range(1.35, SQRT_2).scaled(self.input_v),
            Faces::Mains => range(LINK_HEADROOM * least_v, 2.0 * self.input_v),
        }
    }

    pub fn edge_s(&self) -> TypicalRange {
        range(50e-9, 250e-9).scaled((FASTEST_IGBT_HZ / self.switching_hz).clamp(0.1, 1.0))
    }

    /// Areas grow about as the root of the power.
    fn size(&self) -> f64 {
        (self.power_w / SMALL_DRIVE_W).sqrt().clamp(0.3, 10.0)
    }

    /// Of the three legs together, on an earthed heat sink.
    pub fn switch_node_f(&self) -> TypicalRange {
        range(50e-12, 300e-12).scaled(self.size())
    }

    /// A drive's DC link has only strays. An active rectifier's has its load too: a battery, panels or another stage.
    pub fn earth_f(&self) -> TypicalRange {
        let at_small = if self.faces == Faces::Motor { range(100e-12, 1e-9) } else { range(1e-9, 30e-9) };
        at_small.scaled(self.size())
    }

    /// The motor, and 5 to 25 m of shielded cable.
    pub fn cable_f(&self) -> TypicalRange {
        range(3e-9, 15e-9).scaled(self.size().sqrt())
    }

    /// 40 to 150 µF for each kilowatt on 400 V.
    pub fn capacitor_f(&self) -> TypicalRange {
        range(40e-9, 150e-9).scaled(self.power_w * (SMALL_DRIVE_V / self.input_v).powi(2))
    }

    /// It keeps the ripple, about V_link/(8·L·f), at 15 to 40 % of the current's peak.
    pub fn inductor_h(&self) -> TypicalRange {
        let peak_a = SQRT_2 * Conductors::Three.line_a(self.power_w, self.input_v);
        range(1.0 / 0.4, 1.0 / 0.15).scaled(self.link_v().middle() / (8.0 * self.switching_hz * peak_a))
    }

    /// The resistance is that at the cable's resonances, where it takes the most current.
    pub fn of_cable(parasitic: Parasitic) -> Option<TypicalRange> {
        match parasitic {
            Parasitic::SeriesResistance => Some(range(3.0, 30.0)),
            Parasitic::SeriesInductance => Some(range(30e-9, 300e-9)),
            _ => None,
        }
    }

    /// Of a bank of `farad`, with its bus bars.
    pub fn of_capacitor(parasitic: Parasitic, farad: f64) -> Option<TypicalRange> {
        match parasitic {
            Parasitic::SeriesResistance if farad < ELECTROLYTIC_FROM_F => Some(range(3e-3, 30e-3)),
            Parasitic::SeriesResistance => Some(range(20e-6, 100e-6).scaled(1.0 / farad)),
            Parasitic::SeriesInductance => Some(range(15e-9, 80e-9)),
            _ => None,
        }
    }

    pub fn of_inductor(parasitic: Parasitic) -> Option<TypicalRange> {
        match parasitic {
            Parasitic::CoreLoss => Some(range(1e3, 10e3)),
            Parasitic::WindingCapacitance => Some(range(20e-12, 200e-12)),
            _ => None,
        }
    }
}
