//! What the limit's detector reads of each mode of a model.

use super::boost_pfc::EXACT_GROUPS;
use super::mains_envelope::{STEADY, each_detector, scaled};
use super::model_frequencies::neighbours;
use super::receiver::{FLOOR_V, SWEEP_STEP, harmonic_readings, skirt_reach_hz};
use super::{ConverterModel, Load, OperatingPoint, Setup, SpreadSpectrum, Waveform, critical};
use crate::network::PerMode;
use filterfit_receiver::{Band, Readings};
use std::f64::consts::SQRT_2;

/// Of many harmonics that sweep through one tuning, so many are looked at for the loudest.
const ORDERS_COMPARED: usize = 6;

const SILENT: Readings = Readings { peak: 0.0, quasi_peak: 0.0, average: 0.0 };

/// RMS volts on one LISN line with no filter, for each operating point. `frequency_hz` is a start of `noisy_hz`.
pub fn modelled_volts(model: &ConverterModel, setup: &Setup, frequency_hz: &[f64]) -> Vec<PerMode<Vec<f64>>> {
    let loads: Vec<Load> = frequency_hz.iter().map(|&hz| setup.lisn.load(hz)).collect();
    let mut volts = Vec::new();
    for point in &model.operating_points {
        let mut listener = Listener { point, setup, groups: Vec::new(), bursts: [None; 3], band: None };
        let mut levels = Vec::with_capacity(loads.len());
        for (&hz, &load) in frequency_hz.iter().zip(&loads) {
            levels.push(listener.level_v(model, hz, load));
        }
        volts.push(PerMode::new(|mode| {
            let own = levels.iter().map(|level| level[mode]);
            // Of these, each level is a whole reading already.
            match model.is_swept() || point.inverter().is_some() {
                true => own.map(|level| level + FLOOR_V).collect(),
                false => harmonic_readings(frequency_hz, &own.collect::<Vec<_>>()),
            }
        }));
    }
    volts
}

/// Reads one operating point, and keeps what is the same from one tuning to the next.
struct Listener<'a> {
    point: &'a OperatingPoint,
    setup: &'a Setup,
    /// A boost PFC's carrier groups.
    groups: Vec<(usize, Band, Readings)>,
    /// The bridge's conduction, in each band.
    bursts: [Option<Readings>; 3],
    /// The last band of a spread spectrum, by its order and the number of harmonics that are near.
    band: Option<((usize, usize, Band), Readings)>,
}

impl Listener<'_> {
    fn level_v(&mut self, model: &ConverterModel, hz: f64, load: Load) -> PerMode<f64> {
        let detector = self.setup.limit.detector;
        if let Some(pfc) = self.point.critical() {
            let peak_v = detector.reading(critical::readings(pfc, hz, self.setup.bandwidth_hz(hz), detector_band(hz)));
            let gain = self.point.line_gain(hz, load);
            return PerMode::new(|mode| peak_v / SQRT_2 * gain[mode]);
        }
        if let Some(spread) = &model.spread {
            let readings = self.swept(spread, hz, load);
            return PerMode::new(|mode| detector.reading(readings[mode]));
        }
        let order = (hz / model.switching_hz).round();
        let top_v = self.point.unfiltered_v(order, model.switching_hz, load);
        if self.point.is_steady() {
            return top_v;
        }
        let shares = self.over_mains(order as usize, hz, top_v);
        PerMode::new(|mode| top_v[mode] * detector.reading(shares[mode]))
    }

    /// What the mains cycle leaves of a harmonic whose highest levels are `top_v`, as shares of those.
    fn over_mains(&mut self, order: usize, hz: f64, top_v: PerMode<f64>) -> PerMode<Readings> {
        let band = detector_band(hz);
        if let Some(inverter) = self.point.inverter() {
            // Just under band B, it is the wider filter at that band's edge that reads the most.
            let heard_hz = if band == Band::of(hz) { hz } else { band.range_hz().0.next_up() };
            return inverter.group(order, self.setup.bandwidth_hz(heard_hz), band);
        }
        if let Waveform::BoostPfc(pfc) = &self.point.waveform {
            let known = self.groups.iter().find(|group| (group.0, group.1) == (order, band)).map(|group| group.2);
            let group = known.unwrap_or_else(|| pfc.group(order, band));
            if known.is_none() && order <= EXACT_GROUPS {
                self.groups.push((order, band, group));
            }
            return PerMode { dm: group, cm: group };
        }
        let dm = self.point.bridge.map_or(STEADY, |bridge| {
            bridge.dm_shares(hz, top_v, &mut || *self.bursts[band as usize].get_or_insert_with(|| bridge.read(band)))
        });
        PerMode { dm, cm: STEADY }
    }

    fn swept(&mut self, spread: &SpreadSpectrum, hz: f64, load: Load) -> PerMode<Readings> {
        let (bandwidth_hz, band) = (self.setup.bandwidth_hz(hz), detector_band(hz));
        let mut heard: Vec<(usize, Readings)> = Vec::new();
        for (order, distance_hz) in neighbours(spread, hz) {
            heard.push((order, spread.beyond_band(order, distance_hz, bandwidth_hz, band)));
        }
        if heard.is_empty() {
            // This tuning stands for all up to the next ones, and hears half a bandwidth beyond them.
            let (below_hz, above_hz) = (hz / SWEEP_STEP - bandwidth_hz / 2.0, hz * SWEEP_STEP + bandwidth_hz / 2.0);
            let first = (*spread.orders_at(below_hz).start()).max(1);
            let last = (*spread.orders_at(above_hz).end()).max(first);
            let middle = ((hz / spread.centre_hz).round() as usize).clamp(first, last);
            let key = (middle, last - first + 1, Band::of(hz));
            let shares = match self.band {
                Some((known, shares)) if known == key && band == key.2 => shares,
                _ => spread.within_band(middle, key.1, bandwidth_hz, band),
            };
            self.band = Some((key, shares));
            let from = first.max(middle.saturating_sub(ORDERS_COMPARED / 2));
            heard.extend((from..=last).take(ORDERS_COMPARED).map(|order| (order, shares)));
        }

        let gain = self.point.line_gain(hz, load);
        let mut loudest = PerMode { dm: SILENT, cm: SILENT };
        for (order, shares) in heard {
            let peak = self.point.harmonic(order as f64, hz / order as f64);
            let top_v = PerMode::new(|mode| peak[mode] / SQRT_2 * gain[mode]);
            let over_mains = self.over_mains(order, hz, top_v);
            loudest = PerMode::new(|mode| {
                let both = self.point.mains_hz().map_or(shares, |hz| spread.with_mains(shares, over_mains[mode], hz));
                each_detector(loudest[mode], scaled(both, top_v[mode]), higher_or_gap)
            });
        }
        loudest
    }
}

/// `f64::max` would turn a gap into silence.
fn higher_or_gap(one: f64, other: f64) -> f64 {
    if one.is_nan() || one > other { one } else { other }
}

/// A signal just under band B is also heard at its edge, where the quasi-peak detector charges sooner.
fn detector_band(hz: f64) -> Band {
    Band::of(hz).max(Band::of(hz + skirt_reach_hz(Band::B.bandwidth_hz())).min(Band::B))
}
