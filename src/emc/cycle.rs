//! One switching period of a converter that is known by its nameplate, and the harmonics that it makes.

use super::power_stage::{SteadyState, Topology};
use super::pulse::{Corner, Pulse, Ringing};
use crate::network::PerMode;
use serde::Serialize;

/// The supply, its ripple and the load move the switch's and the diode's times by this share of the shorter one.
pub const DUTY_SPREAD: f64 = 0.15;
/// The order times the shorter duty, at the top of the spectrum's second lobe. From there on the nulls lie so close
/// that no duty is known well enough to tell where they are.
const ENVELOPE_FROM: f64 = 1.5;
/// The top of the first lobe. Over a range of inputs, some input between those that are judged fills every null.
const SWEPT_ENVELOPE_FROM: f64 = 0.5;

/// The switch node's edges, and the ringing after it rises.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Edges {
    pub edge_s: f64,
    pub ringing_hz: f64,
    /// The first peak's height, as a share of the swing.
    pub overshoot: f64,
    /// Until it has fallen to a tenth.
    pub ringing_cycles: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Cycle {
    pub topology: Topology,
    /// At the converter's terminals: RMS, or DC.
    pub input_v: f64,
    pub input_a: f64,
    /// It stands for a range of inputs, over which the duty moves further than `DUTY_SPREAD`.
    pub is_swept: bool,
    pub state: SteadyState,
    pub edges: Edges,
}

impl Cycle {
    /// In volts.
    pub fn switch_node(&self, switching_hz: f64) -> Pulse {
        let SteadyState { duty, diode_duty, on_v, off_v, idle_v, .. } = self.state;
        let resting_v = if self.state.is_continuous() { off_v } else { idle_v };
        let step = |at: f64, step: f64| Corner { at, step, slope_change: 0.0 };
        let corners =
            [step(0.0, on_v - resting_v), step(duty, off_v - on_v), step(duty + diode_duty, resting_v - off_v)];
        self.pulse(corners, self.state.swing_v(), switching_hz)
    }

    /// In amperes. It is taken to ring by the same share of its peak as the voltage does of its swing.
    pub fn switch_current(&self, switching_hz: f64) -> Pulse {
        let SteadyState { duty, valley_a, peak_a, .. } = self.state;
        let slope = (peak_a - valley_a) / duty;
        let corners = [
            Corner { at: 0.0, step: valley_a, slope_change: slope },
            Corner { at: duty, step: -peak_a, slope_change: -slope },
            Corner::default(),
        ];
        // A buck's current overshoots as it starts; the others' swing below zero as they end.
        self.pulse(corners, if self.topology == Topology::Buck { peak_a } else { -peak_a }, switching_hz)
    }

    fn pulse(&self, corners: [Corner; 3], height: f64, switching_hz: f64) -> Pulse {
        let Edges { edge_s, ringing_hz, overshoot, ringing_cycles } = self.edges;
        let ringing = Ringing {
            after: if self.topology == Topology::Buck { 0.0 } else { self.state.duty },
            first_peak: overshoot * height,
            order: ringing_hz / switching_hz,
            cycles: ringing_cycles,
        };
        Pulse { corners, edge: edge_s * switching_hz, ringing }
    }

    /// What drives each mode. A boost's switch node drives its inductor, and the others draw their switch's current.
    pub fn drives(&self, switching_hz: f64) -> PerMode<Pulse> {
        let cm = self.switch_node(switching_hz);
        PerMode { dm: if self.topology == Topology::Boost { cm } else { self.switch_current(switching_hz) }, cm }
    }

    /// The peak value of a harmonic of each drive, which never rests on a null.
    pub fn harmonic(&self, order: f64, switching_hz: f64) -> PerMode<f64> {
        let shortest = self.state.shortest_duty();
        if order * shortest >= if self.is_swept { SWEPT_ENVELOPE_FROM } else { ENVELOPE_FROM } {
            let drives = self.drives(switching_hz);
            return PerMode::new(|mode| drives[mode].envelope(order));
        }
        let mut highest = PerMode { dm: 0.0_f64, cm: 0.0 };
        for shift in [-DUTY_SPREAD * shortest, 0.0, DUTY_SPREAD * shortest] {
            let (duty, diode_duty) = (self.state.duty + shift, self.state.diode_duty - shift);
            let drives = Self { state: SteadyState { duty, diode_duty, ..self.state }, ..*self }.drives(switching_hz);
            highest = PerMode::new(|mode| highest[mode].max(drives[mode].harmonic(order)));
        }
        highest
    }
}
