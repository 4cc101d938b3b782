//! A converter's nameplate, and what is typical of a converter that has it.
//!
//! The ranges are engineering judgement, not measurements. docs/converters.md lists them.

use super::cycle::DUTY_SPREAD;
use super::families::BULK_ABOVE_F;
use super::{Parasitic, PowerStage, Rectifier, Topology, TypicalRange};
use std::f64::consts::{SQRT_2, TAU};

/// The DC converter that the ranges are given for, and scaled from: 12 V to 5 V at 3 A.
const SMALL_BOARD_V: f64 = 12.0;
const SMALL_BOARD_W: f64 = 15.0;
/// The same for a flyback: a laptop's adapter on mains from 90 V.
const ADAPTER_W: f64 = 65.0;
const ADAPTER_V: f64 = 90.0;
const ADAPTER_HZ: f64 = 50.0;

/// A smaller flyback loses more of its power in its own supply and its diode.
const SMALL_FLYBACK_BELOW_W: f64 = 10.0;
/// A higher reflected voltage would need more than the usual 650 V switch on mains.
const USUAL_MOST_REFLECTED_V: f64 = 120.0;
/// Slower edges than this share of the period would lose too much power.
const SLOWEST_EDGE: f64 = 0.03;
/// Banks of ceramics end about here.
const CERAMIC_UP_TO_F: f64 = 100e-6;
const CERAMIC_UP_TO_V: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
pub struct Nameplate {
    pub topology: Topology,
    /// The ends of the input range: RMS, or DC.
    pub lowest_v: f64,
    pub highest_v: f64,
    /// `None` on DC.
    pub mains_hz: Option<f64>,
    pub output_v: f64,
    pub output_w: f64,
    pub switching_hz: f64,
}

/// What an input capacitor is taken for, where its text does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputCapacitor {
    Ceramic,
    Film,
    Electrolytic,
}

const fn range(low: f64, high: f64) -> TypicalRange {
    TypicalRange::new(low, high)
}

impl Nameplate {
    /// What an input of so many volts charges the input capacitor to.
    pub fn peak_v(&self, input_v: f64) -> f64 {
        if self.mains_hz.is_some() { SQRT_2 * input_v } else { input_v }
    }

    pub fn rectifier(&self, mains_v: f64, watts: f64) -> Option<Rectifier> {
        self.mains_hz.map(|mains_hz| Rectifier { mains_v, mains_hz, watts })
    }

    pub fn has_wide_range(&self) -> bool {
        self.highest_v > self.lowest_v * (1.0 + DUTY_SPREAD)
    }

    /// Ascending: the ends of the range, and where a buck's or a boost's duty is a half, at which its ripple is largest.
    pub fn inputs_to_judge(&self) -> Vec<f64> {
        let half_duty_v = match self.topology {
            Topology::Flyback => None,
            Topology::Buck => Some(2.0 * self.output_v / self.peak_v(1.0)),
            Topology::Boost => Some(self.output_v / 2.0 / self.peak_v(1.0)),
        };
        // Nearer to an end, that end's own spread of the duty reaches it.
        let between = self.lowest_v * (1.0 + DUTY_SPREAD)..self.highest_v / (1.0 + DUTY_SPREAD);
        let mut inputs = vec![self.lowest_v];
        inputs.extend(half_duty_v.filter(|volts| between.contains(volts)));
        inputs.extend((self.highest_v > self.lowest_v).then_some(self.highest_v));
        inputs
    }

    pub fn typical_efficiency_pct(&self) -> TypicalRange {
        match self.topology {
            Topology::Flyback if self.output_w < SMALL_FLYBACK_BELOW_W => range(72.0, 85.0),
            Topology::Flyback => range(84.0, 92.0),
            Topology::Buck | Topology::Boost => range(85.0, 96.0),
        }
    }

    /// It puts the duty a little under a half at the lowest input.
    pub fn typical_reflected_v(&self) -> TypicalRange {
        range(0.6, 1.1).scaled(self.peak_v(self.lowest_v).min(USUAL_MOST_REFLECTED_V))
    }

    /// A flyback is made to be about continuous at its lowest input. The others have a ripple of 20 to 50 % of their
    /// current: a buck at its highest input, and a boost at its lowest. `stage` is the power stage at an input voltage.
    pub fn typical_henry(&self, stage: &dyn Fn(f64) -> PowerStage) -> TypicalRange {
        let (over_boundary, input_v) = match self.topology {
            Topology::Flyback => (range(0.8, 2.5), self.lowest_v),
            Topology::Buck => (range(4.0, 10.0), self.highest_v),
            Topology::Boost => (range(4.0, 10.0), self.lowest_v),
        };
        over_boundary.scaled(stage(input_v).boundary_henry())
    }

    pub fn typical_edge_s(&self, swing_v: f64) -> TypicalRange {
        let by_voltage = range(2e-9, 10e-9).scaled((swing_v / SMALL_BOARD_V).max(0.5).powf(0.7));
        by_voltage.scaled((SLOWEST_EDGE / (by_voltage.high * self.switching_hz)).min(1.0))
    }

    /// A flyback's leakage, 0.5 to 2 % of its inductance, rings with 40 to 200 pF. In the others the loop through the
    /// input or output capacitor rings with the switch, and both grow with the converter.
    pub fn typical_ringing_hz(&self, swing_v: f64, henry: f64) -> TypicalRange {
        if self.topology == Topology::Flyback {
            let resonance_hz = |leakage: f64, farad: f64| 1.0 / (TAU * (leakage * henry * farad).sqrt());
            return range(resonance_hz(0.02, 200e-12), resonance_hz(0.005, 40e-12));
        }
        let size = (self.output_w / SMALL_BOARD_W).powf(0.2) * (swing_v / SMALL_BOARD_V).powf(0.25);
        range(70e6, 250e6).scaled(1.0 / size.max(0.5))
    }

    pub fn typical_overshoot_pct(&self) -> TypicalRange {
        range(10.0, 40.0)
    }

    pub fn typical_ringing_cycles(&self) -> TypicalRange {
        range(2.0, 6.0)
    }

    /// An inrush limiter, a fuse, the filter and the mains. The range is wide enough to stand for their inductance too.
    pub fn typical_bridge_ohm(&self) -> TypicalRange {
        range(2.0, 12.0).scaled(1.0 / self.area_over_adapter())
    }

    /// Areas grow about as the root of the power.
    fn area_over_adapter(&self) -> f64 {
        (self.output_w / ADAPTER_W).sqrt().clamp(0.3, 5.0)
    }

    /// The share of the capacitance between the windings that acts as if it hung on the switch node.
    pub fn typical_transformer_f(&self) -> TypicalRange {
        range(1.5e-12, 25e-12).scaled(self.area_over_adapter())
    }

    /// A small DC board has a ground plane right under its switch node, and a large converter has a heat sink.
    pub fn typical_switch_node_f(&self) -> TypicalRange {
        if self.topology == Topology::Flyback || self.mains_hz.is_some() {
            return range(0.3e-12, 5e-12).scaled(self.area_over_adapter());
        }
        range(0.01e-12, 0.1e-12).scaled((self.output_w / SMALL_BOARD_W).clamp(0.5, 300.0))
    }

    /// The rest of a transformer's capacitance, or that of a board and its load, 5 cm above the ground plane.
    pub fn typical_earth_f(&self) -> TypicalRange {
        let at_adapter = if self.topology == Topology::Flyback { range(30e-12, 200e-12) } else { range(8e-12, 40e-12) };
        at_adapter.scaled(self.area_over_adapter())
    }

    /// On mains, 1.4 to 2.7 µF for each watt at 90 V. On DC, what is left under bias keeps the ripple at 0.8 to 3 %.
    pub fn typical_capacitor_f(&self, input_w: f64) -> TypicalRange {
        let Some(mains_hz) = self.mains_hz else {
            let input_a = input_w / self.lowest_v;
            let pulse_a = match self.topology {
                Topology::Flyback => 2.0 * input_a,
                Topology::Buck => self.output_w / self.output_v,
                // Its current has only a ripple, but its capacitor is seldom much smaller for that.
                Topology::Boost => input_a / 2.0,
            };
            // At a duty of a half, ΔV = I / (4·f·C).
            return range(1.0 / 0.03, 1.0 / 0.008).scaled(pulse_a / (4.0 * self.switching_hz * self.lowest_v));
        };
        // The same ripple would take 1/V². On higher mains, the time that it must hold up for keeps it larger.
        let lower_by = ADAPTER_V / self.lowest_v;
        range(1.4e-6, 2.7e-6).scaled(input_w * lower_by * lower_by.max(1.0) * ADAPTER_HZ / mains_hz)
    }

    /// `typed_farad` is `None` for the typical capacitor.
    pub fn input_capacitor(&self, typed_farad: Option<f64>) -> InputCapacitor {
        let is_above = |farad: f64| typed_farad.is_some_and(|typed| typed > farad);
        match self.mains_hz {
            Some(_) if typed_farad.is_some_and(|farad| farad < 1e-6) => InputCapacitor::Film,
            Some(_) => InputCapacitor::Electrolytic,
            None if self.highest_v <= CERAMIC_UP_TO_V && !is_above(CERAMIC_UP_TO_F) => InputCapacitor::Ceramic,
            None if is_above(BULK_ABOVE_F) => InputCapacitor::Electrolytic,
            None => InputCapacitor::Film,
        }
    }

    /// Of an input capacitor of `farad`, as it is mounted.
    pub fn typical_parasitic(&self, kind: InputCapacitor, farad: f64, parasitic: Parasitic) -> TypicalRange {
        use {InputCapacitor::*, Parasitic::*};
        match (kind, parasitic) {
            (Ceramic, SeriesResistance) => range(2e-3, 10e-3).scaled((10e-6 / farad).powf(0.45)),
            (Ceramic, SeriesInductance) => range(0.3e-9, 3e-9),
            // What DC bias leaves: 25 to 90 % at 12 V, and 17 to 60 % from 48 V.
            (Ceramic, _) => range(0.25, 0.9).scaled((SMALL_BOARD_V / self.highest_v).powf(0.3).clamp(0.67, 1.1)),
            (Film, SeriesResistance) => range(5e-3, 50e-3),
            // Above 10 kHz, its resistance times its capacitance is 10 to 80 µs.
            (Electrolytic, SeriesResistance) => range(10e-6, 80e-6).scaled(1.0 / farad.clamp(4e-6, 2e-3)),
            (Film | Electrolytic, SeriesInductance) => range(8e-9, 30e-9),
            (Film | Electrolytic, _) => range(0.8, 1.1),
        }
    }
}
