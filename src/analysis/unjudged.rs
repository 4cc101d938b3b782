//! A model's harmonics at which there is no limit: below its first range, and in the gaps between its ranges.
//!
//! They are only drawn. No margin, verdict or export looks at them.

use super::emission::{dbuv_of, raise_to};
use crate::emc::{
    Equipment, Filter, FilteredLevel, ModeSplit, Transfer, modelled_volts, noisy_hz, receiver_bandwidth_hz,
    skirt_reach_hz,
};
use crate::network::{Mode, PerMode, Series};

/// No conducted limit for a receiver starts lower.
const LOWEST_HZ: f64 = 9e3;
/// Of harmonics that lie closer than this, the loudest stands for all. A plot has two pixels for each.
const BINS_PER_DECADE: f64 = 100.0;

#[derive(Default)]
pub struct Unjudged {
    pub frequency_hz: Series,
    /// With no filter, for each operating point.
    pub(super) volts: Vec<PerMode<Series>>,
}

impl Unjudged {
    /// Empty for a converter that is known by its scans.
    pub fn of(equipment: &Equipment) -> Self {
        let Some(model) = equipment.converter.model() else { return Self::default() };
        let limit = &equipment.setup.limit;
        let top_hz = limit.span().high_hz;
        let is_unjudged = |hz: f64| (LOWEST_HZ..top_hz).contains(&hz) && limit.at(hz).is_none();
        let mut all_hz = noisy_hz(model, &equipment.setup);
        let Some(last) = all_hz.iter().rposition(|&hz| is_unjudged(hz)) else { return Self::default() };
        // With the neighbours that the receiver hears there.
        let heard_hz = all_hz[last] + skirt_reach_hz(receiver_bandwidth_hz(all_hz[last]));
        all_hz.retain(|&hz| hz <= heard_hz);
        let all_volts = modelled_volts(model, &equipment.setup, &all_hz);

        let loudness =
            |index: usize| all_volts.iter().map(|point| point.dm[index] + point.cm[index]).fold(0.0, f64::max);
        let bin = |index: usize| (all_hz[index].log10() * BINS_PER_DECADE).floor();
        let mut kept: Vec<usize> = Vec::new();
        for index in (0..all_hz.len()).filter(|&index| is_unjudged(all_hz[index])) {
            match kept.last_mut() {
                Some(last) if bin(*last) == bin(index) => {
                    if loudness(index) > loudness(*last) {
                        *last = index;
                    }
                }
                _ => kept.push(index),
            }
        }
        let picked = |values: &[f64]| -> Series { kept.iter().map(|&index| values[index]).collect() };
        Self {
            frequency_hz: picked(&all_hz),
            volts: all_volts.iter().map(|point| PerMode::new(|mode| picked(&point[mode]))).collect(),
        }
    }

    /// With no filter.
    pub fn dbuv(&self, mode: Mode) -> Series {
        self.highest_dbuv(&mut |point, index| self.volts[point][mode][index])
    }

    /// On the higher line, with every value as typed: the estimate, or else the band's upper edge.
    pub(super) fn filtered_dbuv(&self, equipment: &Equipment, filter: &Filter, is_estimate: bool) -> Series {
        self.highest_dbuv(&mut |point, index| {
            let hz = self.frequency_hz[index];
            let losses = filter.losses(hz, &equipment.terminations(point, hz));
            let volts = PerMode::new(|mode| filter.describes(mode).then(|| self.volts[point][mode][index]));
            let transfer = PerMode::new(|mode| Transfer::of(losses[mode]));
            let total = FilteredLevel::new(volts, ModeSplit::Separated, &transfer).total;
            if is_estimate { total.estimate } else { total.worst }
        })
    }

    /// Over the operating points. `volts` is given one of those, and a harmonic's index.
    pub(super) fn highest_dbuv(&self, volts: &mut dyn FnMut(usize, usize) -> f64) -> Series {
        let mut highest = vec![f64::NAN; self.frequency_hz.len()];
        for point in 0..self.volts.len() {
            let own: Vec<f64> = (0..highest.len()).map(|index| volts(point, index)).collect();
            raise_to(&mut highest, &own);
        }
        dbuv_of(&highest)
    }
}
