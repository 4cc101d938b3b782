//! The noise without a filter, at the harmonics or scan points that have a limit.

use super::margin::Margin;
use crate::emc::{
    Converter, ConverterModel, Equipment, Limit, Lisn, ModeSplit, harmonic_readings, harmonics, required_loss_db,
};
use crate::network::{Mode, PerMode, Series};
use crate::units::Dbuv;

pub struct Emission {
    pub frequency_hz: Series,
    pub limit_dbuv: Series,
    pub limit_v: Vec<f64>,
    /// For each operating point. A mode with no data is `None`.
    pub volts: Vec<PerMode<Option<Series>>>,
    pub split: ModeSplit,
}

impl Emission {
    pub fn new(equipment: &Equipment) -> Self {
        let limit = &equipment.setup.limit;
        let scans = equipment.converter.scans();
        let all_hz = match &equipment.converter {
            Converter::Modelled(model) => harmonics(model.switching_hz, limit.span().high_hz),
            Converter::Measured { .. } => scans.map(|scans| scans.frequency_hz()).unwrap_or_default(),
        };
        let mut frequency_hz = Vec::with_capacity(all_hz.len());
        let mut limit_dbuv = Vec::with_capacity(all_hz.len());
        for hz in all_hz {
            if let Some(Dbuv(level)) = limit.at(hz) {
                frequency_hz.push(hz);
                limit_dbuv.push(level);
            }
        }
        let volts = match &equipment.converter {
            Converter::Modelled(model) => modelled_volts(model, &equipment.setup.lisn, &frequency_hz),
            Converter::Measured { .. } => vec![scans.map(|scans| scans.volts(&frequency_hz)).unwrap_or_default()],
        };
        let is_separated = scans.is_none_or(|scans| scans.tells_modes_apart());
        Self {
            limit_v: volts_of(&limit_dbuv),
            frequency_hz: frequency_hz.into(),
            limit_dbuv: limit_dbuv.into(),
            volts,
            split: if is_separated { ModeSplit::Separated } else { ModeSplit::Unknown },
        }
    }

    pub fn has(&self, mode: Mode) -> bool {
        self.volts[0][mode].is_some()
    }

    pub fn tells_modes_apart(&self) -> bool {
        self.split == ModeSplit::Separated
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

fn modelled_volts(model: &ConverterModel, lisn: &Lisn, frequency_hz: &[f64]) -> Vec<PerMode<Option<Series>>> {
    let mut volts = Vec::new();
    for point in &model.operating_points {
        let level =
            |&hz: &f64| point.unfiltered_v((hz / model.switching_hz).round(), model.switching_hz, lisn.load(hz));
        let levels: Vec<PerMode<f64>> = frequency_hz.iter().map(level).collect();
        volts.push(PerMode::new(|mode| {
            let own: Vec<f64> = levels.iter().map(|level| level[mode]).collect();
            Some(harmonic_readings(frequency_hz, &own).into())
        }));
    }
    volts
}
