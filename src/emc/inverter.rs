//! A two-level inverter on three phases: a motor drive, or an active rectifier.

use super::mains_envelope::{each_detector, scaled};
use super::pulse::edge_envelope;
use super::pwm::{Faces, MOTOR_POWER_FACTOR, Modulation, Pattern};
use crate::network::{Conductors, PerMode};
use filterfit_receiver::{Band, Readings};
use serde::Serialize;
use std::cell::RefCell;
use std::f64::consts::{FRAC_2_PI, PI, SQRT_2};

/// Above this harmonic the index is not known well enough to tell one group's level from its neighbours'.
const EXACT_GROUPS: usize = 16;
/// Band A's filter picks single sidebands, whose level no other group tells. This covers it from 4 kHz.
const EXACT_GROUPS_IN_BAND_A: usize = 40;
/// Space vectors make odd and even groups differ, so neighbours are read together.
const GROUPS_AT_A_KNOT: usize = 2;
/// Across one side of a group.
const MOST_DETUNINGS: f64 = 20.0;
/// The index is rounded to this, so that trials share their work. It moves the last exact group by an eighth of a radian.
const INDEX_STEP: f64 = 0.01;
/// The record's length is bounded by this, and its edges by the highest switching frequency.
const SLOWEST_FUNDAMENTAL_HZ: f64 = 10.0;
/// The magnitudes of three balanced currents add up to at most this many times their peak.
const SUM_OF_CURRENTS: f64 = 2.0;
/// With one leg at rest, what the other two can add up to: of the currents' peak in DM, and of the DC link in CM.
const TWO_LEGS: PerMode<f64> = PerMode { dm: 1.732, cm: 2.0 / 3.0 };
/// Enough for every index that the draws of one project reach.
const MOST_REMEMBERED: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Inverter {
    pub faces: Faces,
    pub modulation: Modulation,
    /// RMS, from line to line.
    pub input_v: f64,
    pub mains_hz: f64,
    pub power_w: f64,
    pub link_v: f64,
    /// `None` for a motor at any speed.
    pub index: Option<f64>,
    pub switching_hz: f64,
    pub edge_s: f64,
    /// A drive's bridge is off. The CM current keeps one diode on, and so flows in one line, which makes DM of it.
    pub is_bridge_off: bool,
}

/// The DC link at which the legs make `input_v` with an index of 1.
pub fn link_at_unit_index_v(input_v: f64) -> f64 {
    2.0 * SQRT_2 * Conductors::Three.phase_v(input_v)
}

impl Inverter {
    /// The peak value of a square wave's harmonic, of which `group` gives shares. DM is in volts round the loop of two
    /// lines, or in amperes from the DC link while a bridge conducts.
    pub(super) fn harmonic(&self, order: f64) -> PerMode<f64> {
        let of_unit_step = FRAC_2_PI / order * edge_envelope(PI * order * self.switching_hz * self.edge_s);
        let dm_step = match self.faces {
            Faces::Motor if self.is_bridge_off => self.link_v * Conductors::Three.fed_in_one_line().0,
            Faces::Motor => SQRT_2 * Conductors::Three.line_a(self.power_w, self.input_v) / MOTOR_POWER_FACTOR,
            Faces::Mains => self.link_v / Conductors::DM_SHARE_ON_LINE,
        };
        PerMode { dm: dm_step * of_unit_step, cm: self.link_v * of_unit_step }
    }

    pub(super) fn sideband_share(&self) -> f64 {
        self.running().sideband_share()
    }

    /// At its index, or else at full speed. A motor's frequency rises with its voltage.
    fn running(&self) -> Pattern {
        let index = self.index.unwrap_or(self.modulation.highest_index());
        let index = (index / INDEX_STEP).round() * INDEX_STEP;
        let speed = if self.faces == Faces::Motor { index.min(1.0) } else { 1.0 };
        let fundamental_hz = (self.mains_hz * speed).max(SLOWEST_FUNDAMENTAL_HZ);
        let periods = (self.switching_hz / fundamental_hz).round().max(1.0) as usize;
        Pattern { modulation: self.modulation, faces: self.faces, index, fundamental_hz, periods }
    }

    /// The most that the detectors read near a harmonic.
    pub(super) fn group(&self, order: usize, bandwidth_hz: f64, band: Band) -> PerMode<Readings> {
        let of_legs = self.group_of_legs(order, bandwidth_hz, band);
        if !self.is_bridge_off {
            return of_legs;
        }
        let average = of_legs.cm.average * Conductors::Three.mean_remainder_in_turn();
        PerMode { dm: Readings { average, ..of_legs.cm }, ..of_legs }
    }

    /// Beyond the exact groups, it is the most at the ends of the harmonic's octave.
    fn group_of_legs(&self, order: usize, bandwidth_hz: f64, band: Band) -> PerMode<Readings> {
        let running = self.running();
        let heard = |pattern: Pattern, first: usize, count: usize| {
            remembered(Groups { pattern, first, count, bandwidth_hz, band })
        };
        let last_exact = if band == Band::A { EXACT_GROUPS_IN_BAND_A } else { EXACT_GROUPS };
        let at_speed = if order <= last_exact {
            heard(running, order, 1)
        } else {
            let knot = 1 << order.ilog2();
            louder(heard(running, knot, GROUPS_AT_A_KNOT), heard(running, 2 * knot, GROUPS_AT_A_KNOT))
        };
        if self.index.is_some() {
            return at_speed;
        }
        // Near standstill the legs switch together, and so slow a motor holds every phase of the edges for long enough
        // to be read in full. Each group then reads as a square wave's odd harmonics do.
        let square_wave =
            |periods| heard(Pattern { modulation: Modulation::Sine, index: 0.0, periods, ..running }, 1, 1).cm;
        let in_step = square_wave(running.periods);
        let loudest = louder(at_speed, PerMode { dm: scaled(in_step, SUM_OF_CURRENTS), cm: in_step });
        if self.modulation != Modulation::Discontinuous {
            return loudest;
        }
        // Its pulses are then so short that both of their edges are heard as one, which comes half as often.
        let as_one = square_wave(running.periods.div_ceil(2));
        louder(loudest, PerMode::new(|mode| scaled(as_one, TWO_LEGS[mode])))
    }
}

fn louder(one: PerMode<Readings>, other: PerMode<Readings>) -> PerMode<Readings> {
    PerMode::new(|mode| each_detector(one[mode], other[mode], f64::max))
}

/// `count` carrier groups from the `first`, on one receiver.
#[derive(Clone, Copy, PartialEq)]
struct Groups {
    first: usize,
    count: usize,
    pattern: Pattern,
    bandwidth_hz: f64,
    band: Band,
}

impl Groups {
    /// At the loudest tuning. A group's two sides are alike, so one is searched.
    fn read(&self) -> PerMode<Readings> {
        let width = self.bandwidth_hz / self.pattern.switching_hz();
        let mut loudest = PerMode::<Readings>::default();
        for order in (self.first..self.first + self.count).map(|order| order as f64) {
            // In harmonics. Where the bandwidth spans two groups, the loudest tuning may lie halfway.
            let reach = if width > 0.5 { 0.5 } else { (order * self.pattern.sideband_share()).min(0.5) };
            let detunings = (4.0 * reach / width).round().min(MOST_DETUNINGS);
            for step in 0..=detunings as usize {
                let tuned = order + reach * step as f64 / detunings.max(1.0);
                loudest = louder(loudest, self.pattern.read(tuned, self.bandwidth_hz, self.band));
            }
        }
        loudest
    }
}

/// Every draw of the likely range asks for the same few groups, and so do most edits.
fn remembered(groups: Groups) -> PerMode<Readings> {
    thread_local! {
        static KNOWN: RefCell<Vec<(Groups, PerMode<Readings>)>> = const { RefCell::new(Vec::new()) };
    }
    KNOWN.with_borrow_mut(|known| {
        if let Some(&(_, readings)) = known.iter().rev().find(|(other, _)| *other == groups) {
            return readings;
        }
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        let readings = groups.read();
        known.push((groups, readings));
        readings
    })
}
