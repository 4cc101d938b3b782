//! What scans of the lines say of the two modes.

use super::scan::{Scan, Terminal, every_point, higher};
use crate::network::{Complex, Conductors, Mode, NO_DATA, PerMode, Series};

#[derive(Clone, Debug)]
pub struct LineScans {
    /// Never empty. A missing line is taken to equal the highest of these.
    pub each: Vec<Scan>,
    pub conductors: Conductors,
}

impl LineScans {
    pub fn missing_count(&self) -> usize {
        self.conductors.count() - self.each.len()
    }

    fn has_every_phasor(&self) -> bool {
        self.missing_count() == 0 && self.each.iter().all(|scan| scan.degrees.is_some())
    }

    pub(super) fn tells_modes_apart(&self) -> bool {
        self.has_every_phasor()
            && self.each[1..].iter().all(|scan| scan.dbuv.frequency_hz == self.each[0].dbuv.frequency_hz)
    }

    /// Every line has phases, but at different frequencies, so the phases are of no use.
    pub fn has_unmatched_phases(&self) -> bool {
        self.has_every_phasor() && !self.tells_modes_apart()
    }

    pub(super) fn highest_v(&self, frequency_hz: &[f64]) -> Series {
        let first = self.each[0].volts_at(frequency_hz);
        self.each[1..].iter().fold(first, |highest, scan| higher(&highest, &scan.volts_at(frequency_hz)))
    }

    /// Lines that have their phases become a scan of each mode.
    ///
    /// Two lines that read alike suggest that one mode leads, as the modes add on one and subtract on the other. Three
    /// phases read alike whatever the split, so only the highest of them is kept.
    pub(super) fn as_magnitudes(&self) -> Vec<Scan> {
        let first = &self.each[0];
        if self.tells_modes_apart() {
            let frequency_hz = &first.dbuv.frequency_hz;
            let volts = self.volts(frequency_hz);
            let of_mode =
                |mode| first.with_levels(Terminal::Separator(mode), frequency_hz.clone(), volts[mode].clone());
            return Mode::BOTH.map(of_mode).into();
        }
        if self.conductors == Conductors::Two || self.each.len() == 1 {
            return self.each.clone();
        }
        let frequency_hz = every_point(&mut self.each.iter());
        let volts = self.highest_v(&frequency_hz);
        let terminal = if self.missing_count() == 0 { Terminal::HighestLine } else { Terminal::Line };
        let mut files: Vec<&str> = self.each.iter().map(|scan| &*scan.file).collect();
        files.dedup();
        vec![Scan { file: files.join(" / ").into(), ..first.with_levels(terminal, frequency_hz.into(), volts) }]
    }

    /// V′_CM, and V′_DM on the line that has most. Where they cannot be told apart, each is the most that it can be.
    pub(super) fn volts(&self, frequency_hz: &[f64]) -> PerMode<Series> {
        if self.tells_modes_apart() {
            let mut phasors = Vec::new();
            let separate = |&hz: &f64| {
                phasors.clear();
                phasors.extend(self.each.iter().map(|scan| scan.phasor(hz).unwrap_or(NO_DATA)));
                separate_modes(&phasors)
            };
            let modes: Vec<PerMode<f64>> = frequency_hz.iter().map(separate).collect();
            return PerMode::new(|mode| modes.iter().map(|volts| volts[mode]).collect());
        }
        let rms_v = self.rms_v(frequency_hz);
        PerMode { dm: rms_v.iter().map(|volts| volts * self.conductors.largest_remainder()).collect(), cm: rms_v }
    }

    /// Over the lines. It is all that their magnitudes say, with Dk the remainder of line k:
    ///
    /// ```text
    /// mean |Vk|² = |V_CM|² + mean |Dk|²
    /// ```
    fn rms_v(&self, frequency_hz: &[f64]) -> Series {
        if let [only] = &self.each[..] {
            return only.volts_at(frequency_hz);
        }
        let mut lines: Vec<Series> = self.each.iter().map(|scan| scan.volts_at(frequency_hz)).collect();
        lines.resize_with(self.conductors.count(), || self.highest_v(frequency_hz));
        let squares = |point: usize| lines.iter().map(|volts| volts[point] * volts[point]).sum::<f64>();
        (0..frequency_hz.len()).map(|point| (squares(point) / lines.len() as f64).sqrt()).collect()
    }
}

/// From the phasors on the LISN's lines: CM is their mean, and DM a line's remainder. For two lines, of whose currents
/// the paper's (1) and (2) say the same:
///
/// ```text
/// V_DM = (V1 − V2) / 2        (3)
/// V_CM = (V1 + V2) / 2        (4)
/// ```
fn separate_modes(lines: &[Complex]) -> PerMode<f64> {
    let mean = lines.iter().sum::<Complex>() / lines.len() as f64;
    PerMode { dm: lines.iter().map(|line| (line - mean).norm()).fold(f64::NAN, f64::max), cm: mean.norm() }
}
