//! A boost PFC in critical conduction. Its frequency is d(θ)/t_on, so each harmonic sweeps over the mains cycle.
//!
//! Harmonic n is in tune with f where d = f·t_on/n. Its level is then 2·V0/(π·n) · sin(π·f·t_on).

use super::boost_pfc::BoostPfc;
use super::passage::{IMPULSE_WIDTH, Passage, Pulses, RANDOM_CREST, overlap, read_pulses};
use super::receiver::{SWEEP_STEP, skirt_gain, skirt_reach_hz};
use filterfit_receiver::{Band, Readings};
use std::f64::consts::{PI, SQRT_2, TAU};
use std::ops::RangeInclusive;

/// The mains and the load move the on-time by this share, and the spectrum's nulls with it.
const ON_TIME_SPREAD: f64 = 0.1;
/// More harmonics than this are taken in groups.
const MOST_TRAINS: usize = 16;
/// At the crest the frequency is a parabola, c·t². Its one pulse has the area of two passages at 1.28·√(B·c) where the
/// filter follows it, and at 1.2·c^(2/3) where it does not, by Airy's integral.
const SLOW_TURN: f64 = 1.28;
const FAST_TURN: f64 = 1.2;
/// The mean of such a sum scatters about its RMS by this much, from one tuning to the next.
const RANDOM_MEAN: f64 = 1.15;

/// The harmonics that sweep through `hz`, or turn within the filter's skirt above it.
pub(super) fn orders_at(pfc: &BoostPfc, hz: f64, bandwidth_hz: f64) -> RangeInclusive<usize> {
    (hz / pfc.highest_hz()).ceil().max(1.0) as usize..=((hz + skirt_reach_hz(bandwidth_hz)) / pfc.switching_hz) as usize
}

/// The frequencies at which a harmonic dwells, for as long as they lie further apart than a sweep's steps.
pub(super) fn turning_hz(pfc: &BoostPfc) -> impl Iterator<Item = f64> {
    (1..=(SWEEP_STEP - 1.0).recip() as usize).map(|order| order as f64 * pfc.switching_hz)
}

/// At the switch node, in volts peak.
pub(super) fn readings(pfc: &BoostPfc, hz: f64, bandwidth_hz: f64, band: Band) -> Readings {
    let orders = orders_at(pfc, hz, bandwidth_hz);
    let count = (orders.end() + 1).saturating_sub(*orders.start());
    let lobe = filled_lobe(hz / pfc.highest_hz());
    let mut trains = Vec::new();
    let mut done = 0;
    for group in 1..=count.min(MOST_TRAINS) {
        // The groups are small at both ends: the lowest harmonics are the loudest, and the highest the slowest.
        let share = group as f64 / MOST_TRAINS as f64;
        let reached = (count as f64 * share * share * (3.0 - 2.0 * share)) as usize;
        let end = reached.max(done + 1).min(count - (count.min(MOST_TRAINS) - group));
        let order = *orders.start() as f64 + (done + end - 1) as f64 / 2.0;
        let Pulses { height, mean } = passages(pfc, order, hz, bandwidth_hz);
        let volts = lobe * pfc.harmonic_v(order, hz / order);
        trains.push(Pulses { height: volts * height, mean: volts * mean * (end - done) as f64 });
        done = end;
    }
    // Between two tunings that lie further apart than the turns, some harmonic turns.
    if pfc.switching_hz < (SWEEP_STEP - 1.0) * hz {
        let order = hz / pfc.switching_hz;
        let Pulses { height, mean } = passages(pfc, order, hz, bandwidth_hz);
        let volts = lobe * pfc.harmonic_v(order, pfc.switching_hz);
        trains.push(Pulses { height: volts * height, mean: volts * mean });
    }
    read_pulses(&trains, band)
}

/// |sin(π·x)|, at its highest over the on-time's spread. The first lobe has no null to rest on until its top.
fn filled_lobe(cycles: f64) -> f64 {
    let from_top = (cycles.fract() - 0.5).abs();
    let moved = if cycles < 0.5 { 0.0 } else { ON_TIME_SPREAD * cycles };
    (PI * (from_top - moved).max(0.0)).cos()
}

/// Of one harmonic of level 1, which passes twice in each half of the mains cycle.
fn passages(pfc: &BoostPfc, order: f64, hz: f64, bandwidth_hz: f64) -> Pulses {
    let omega = TAU * pfc.mains_hz;
    let swing_hz = order * pfc.highest_hz() * pfc.depth();
    let sine = ((order * pfc.highest_hz() - hz) / swing_hz).min(1.0);
    let curvature = swing_hz * omega * omega / 2.0;
    let at_turn = (SLOW_TURN * (bandwidth_hz * curvature).sqrt()).max(FAST_TURN * curvature.powf(2.0 / 3.0));
    let on_slope = swing_hz * omega * (1.0 - sine * sine).sqrt();
    let hz_per_s = on_slope.max(at_turn);
    let passage = Passage::new(hz_per_s, bandwidth_hz);

    let spacing_hz = hz / order;
    let crowding = passage.width_s * hz_per_s / spacing_hz;
    let together = overlap(crowding).min(RANDOM_CREST * overlap(crowding / SQRT_2).sqrt());
    let alone = if on_slope < at_turn { passage.merged_height() } else { passage.height };
    let height = (alone * together).min(overlap(IMPULSE_WIDTH * bandwidth_hz / spacing_hz));
    // Passages that overlap add by their powers.
    let adding = (RANDOM_MEAN / (SQRT_2 * crowding).sqrt()).min(1.0);
    let mean = (4.0 * pfc.mains_hz * passage.area_s() * adding).min(height);
    let gain = skirt_gain((order * pfc.switching_hz - hz).max(0.0), bandwidth_hz);
    Pulses { height: gain * height, mean: gain * mean }
}
