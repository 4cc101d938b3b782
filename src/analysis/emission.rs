//! The noise without a filter, or as scanned behind a fitted one, at each frequency that the receiver is tuned to.

use super::margin::Margin;
use crate::emc::{Equipment, Limit, ModeSplit, Spectrum, Tuning, modelled_volts, noisy_hz, required_loss_db, tunings};
use crate::network::{Mode, PerMode, Series};
use crate::units::Dbuv;

pub struct Emission {
    /// The harmonics or scan points that have a limit, and the limit's edges where they hear one just beyond.
    pub frequency_hz: Series,
    /// The frequency of what is heard, which is where the filter acts. It differs only at those edges.
    pub source_hz: Series,
    pub limit_dbuv: Series,
    pub limit_v: Vec<f64>,
    /// For each operating point. A mode with no data is `None`.
    pub volts: Vec<PerMode<Option<Series>>>,
    pub split: ModeSplit,
    /// The points at which a signal is heard off tune, each with the share of it that is heard.
    pub skirts: Vec<(usize, f64)>,
    /// Of line scans, the higher line itself.
    higher_line_v: Option<Series>,
}

impl Emission {
    pub fn new(equipment: &Equipment) -> Self {
        let Equipment { setup, converter } = equipment;
        let scans = converter.scans();
        let (spectrum, all_hz, all_volts) = match converter.model() {
            Some(model) => {
                let all_hz = noisy_hz(model, setup);
                let of_point =
                    |point: PerMode<Vec<f64>>| PerMode { dm: Some(point.dm.into()), cm: Some(point.cm.into()) };
                let volts = modelled_volts(model, setup, &all_hz).into_iter().map(of_point).collect();
                (Spectrum::Harmonics { sideband_share: model.sideband_share() }, all_hz, volts)
            }
            None => {
                let all_hz = scans.map(|scans| scans.frequency_hz()).unwrap_or_default();
                let volts = vec![scans.map(|scans| scans.volts(&all_hz)).unwrap_or_default()];
                (Spectrum::Scan, all_hz, volts)
            }
        };
        let both_modes =
            |index: usize| Mode::BOTH.iter().filter_map(|&mode| Some(all_volts[0][mode].as_ref()?[index])).sum();
        let tunings = tunings(setup, spectrum, &all_hz, &both_modes);
        let heard =
            |volts: &Series| -> Series { tunings.iter().map(|tuning| volts[tuning.source] * tuning.gain).collect() };
        let column = |value: &dyn Fn(&Tuning) -> f64| -> Series { tunings.iter().map(value).collect() };
        let limit_dbuv = column(&|tuning| tuning.limit.0);
        let split = match scans {
            Some(scans) if scans.captured().is_some() => ModeSplit::Captured,
            Some(scans) if !scans.tells_modes_apart() => ModeSplit::Unknown,
            _ => ModeSplit::Separated,
        };
        Self {
            frequency_hz: column(&|tuning| tuning.hz),
            source_hz: column(&|tuning| all_hz[tuning.source]),
            limit_v: volts_of(&limit_dbuv),
            limit_dbuv,
            volts: all_volts.iter().map(|point| PerMode::new(|mode| point[mode].as_ref().map(heard))).collect(),
            split,
            skirts: tunings.iter().map(|tuning| tuning.gain).enumerate().filter(|&(_, gain)| gain < 1.0).collect(),
            higher_line_v: scans.and_then(|scans| scans.higher_line_v(&all_hz)).as_ref().map(heard),
        }
    }

    /// On the higher line with no filter, from whichever modes have data, at the loudest operating point.
    pub fn bare_v(&self) -> Vec<f64> {
        if let Some(volts) = &self.higher_line_v {
            return volts.to_vec();
        }
        let mut highest = vec![f64::NAN; self.frequency_hz.len()];
        for point in &self.volts {
            match (&point.dm, &point.cm) {
                (Some(dm), Some(cm)) => {
                    raise_to(&mut highest, &dm.iter().zip(cm.iter()).map(|(dm, cm)| dm + cm).collect::<Vec<_>>());
                }
                (Some(only), None) | (None, Some(only)) => raise_to(&mut highest, only),
                (None, None) => {}
            }
        }
        highest
    }

    pub fn has(&self, mode: Mode) -> bool {
        self.volts[0][mode].is_some()
    }

    pub fn tells_modes_apart(&self) -> bool {
        self.split != ModeSplit::Unknown
    }

    /// Of levels at this emission's points.
    pub fn margin_of(&self, volts: &[f64]) -> Option<Margin> {
        Margin::least(volts, &self.limit_v, &self.frequency_hz)
    }

    /// The same, to another line than the chosen one.
    pub fn margin_to(&self, line: &Limit, volts: &[f64]) -> Option<Margin> {
        let line_dbuv: Vec<f64> =
            self.frequency_hz.iter().map(|&hz| line.at(hz).map_or(f64::NAN, |level| level.0)).collect();
        Margin::least(volts, &volts_of(&line_dbuv), &self.frequency_hz)
    }

    /// The highest over the operating points; all gaps for a mode with no data.
    pub fn dbuv(&self, mode: Mode) -> Series {
        let mut highest = vec![f64::NAN; self.frequency_hz.len()];
        for volts in self.volts.iter().filter_map(|point| point[mode].as_ref()) {
            raise_to(&mut highest, volts);
        }
        dbuv_of(&highest)
    }

    pub fn required_db(&self, unfiltered_dbuv: &[f64]) -> Series {
        unfiltered_dbuv
            .iter()
            .zip(self.limit_dbuv.iter())
            .map(|(&level, &limit)| required_loss_db(level, limit))
            .collect()
    }
}

pub fn dbuv_of(volts: &[f64]) -> Series {
    volts.iter().map(|&volts| Dbuv::from_volts(volts).0).collect()
}

/// Point by point; a gap in either gives way to the other's value.
pub fn raise_to(highest: &mut [f64], other: &[f64]) {
    for (highest, &other) in highest.iter_mut().zip(other) {
        *highest = highest.max(other);
    }
}

/// A limit is mostly flat, so each run of equal levels is converted once.
fn volts_of(dbuv: &[f64]) -> Vec<f64> {
    let mut volts = Vec::with_capacity(dbuv.len());
    for run in dbuv.chunk_by(|a, b| a == b) {
        volts.resize(volts.len() + run.len(), Dbuv(run[0]).volts());
    }
    volts
}
