//! The middle of the likely range, at harmonics that have no limit.

use super::prediction::Likely;
use crate::analysis::unjudged::Unjudged;
use crate::emc::{Equipment, Response};
use crate::network::{PerMode, Series, median, real};

/// Enough for a middle that is only drawn, and few enough for every keystroke.
const TRIALS: usize = 17;

impl Likely {
    /// The filter is drawn, and the converter is as typed.
    pub(in crate::analysis) fn middle_dbuv_at(&self, unjudged: &Unjudged, equipment: &Equipment) -> Series {
        let frequency_hz = &unjudged.frequency_hz;
        let drawn = (0..self.trials.len()).step_by(self.trials.len().div_ceil(TRIALS));
        let filters: Vec<_> = drawn.map(|index| self.filter.draw(&mut self.trial(index).1)).collect();
        let responses_at = |&hz: &f64| -> Vec<Response> {
            let load = equipment.setup.lisn.load(hz);
            filters.iter().map(|filter| filter.response(hz, load)).collect()
        };
        let responses: Vec<_> = frequency_hz.iter().map(responses_at).collect();
        let is_described = PerMode::new(|mode| self.filter.nominal().describes(mode));
        unjudged.highest_dbuv(&mut |point, index| {
            let source = equipment.converter.impedance(point, frequency_hz[index]);
            let source = PerMode::new(|mode| source[mode].phasor());
            let bare =
                PerMode::new(|mode| real(if is_described[mode] { unjudged.volts[point][mode][index] } else { 0.0 }));
            // A model's modes add alike at every probe.
            let levels =
                responses[index].iter().map(|response| self.draws.higher_line_v(0, bare, &response.gains(source)));
            median(levels).unwrap_or(f64::NAN)
        })
    }
}
