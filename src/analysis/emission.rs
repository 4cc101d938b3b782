//! The noise without a filter, at the harmonics or scan points that have a limit.

use crate::emc::{Converter, Detector, receiver_bandwidth_hz};
use crate::network::{Mode, PerMode, Series};
use crate::project::{Equipment, Problems};
use crate::units::{Dbuv, hertz};

const MAX_HARMONICS: f64 = 200_000.0;
/// A null in a spectrum stands at −180 dBµV rather than at minus infinity.
const FLOOR_V: f64 = 1e-15;

pub struct Emission {
    pub frequency_hz: Series,
    pub limit_dbuv: Series,
    pub limit_v: Vec<f64>,
    /// For each operating point. A mode with no data is `None`.
    pub volts: Vec<PerMode<Option<Series>>>,
    /// False for line scans, where each mode's level is only the most that it could be.
    pub tells_modes_apart: bool,
    /// The lowest and highest reading among the scans' detectors; `None` for steady harmonics or unknown detectors.
    pub detectors: Option<(Detector, Detector)>,
    /// Some reading holds more than one harmonic.
    pub has_merged_harmonics: bool,
}

impl Emission {
    pub fn new(equipment: &Equipment) -> Result<Self, Problems> {
        let limit = &equipment.setup.limit;
        let scans = equipment.converter.scans();
        let candidates = match &equipment.converter {
            Converter::Modelled { switching_hz, .. } => harmonics(*switching_hz, limit.span().high_hz)?,
            Converter::Measured { .. } => scans.map(|scans| scans.frequency_hz()).unwrap_or_default(),
        };
        let limited = candidates.into_iter().map(|hz| (hz, limit.at(hz).0)).filter(|(_, level)| !level.is_nan());
        let (frequency_hz, limit_dbuv): (Vec<f64>, Vec<f64>) = limited.unzip();
        let mut has_merged_harmonics = false;
        let volts = match &equipment.converter {
            Converter::Measured { .. } => vec![scans.map(|scans| scans.volts(&frequency_hz)).unwrap_or_default()],
            Converter::Modelled { switching_hz, stages } => {
                let of_stage = |stage: &crate::emc::OperatingPoint| {
                    let level = |&hz: &f64| {
                        stage.unfiltered_v((hz / switching_hz).round(), *switching_hz, equipment.setup.lisn.load(hz))
                    };
                    let levels: Vec<PerMode<f64>> = frequency_hz.iter().map(level).collect();
                    PerMode::new(|mode| Some(as_received(&frequency_hz, &levels, mode)))
                };
                has_merged_harmonics = frequency_hz.last().is_some_and(|&hz| *switching_hz < receiver_bandwidth_hz(hz));
                stages.iter().map(of_stage).collect()
            }
        };
        let detectors = || scans.into_iter().flat_map(|scans| scans.each()).filter_map(|scan| scan.detector);
        let mut last = (f64::NAN, f64::NAN);
        let limit_v = limit_dbuv.iter().map(|&level| {
            if level != last.0 {
                last = (level, Dbuv(level).volts());
            }
            last.1
        });
        Ok(Self {
            limit_v: limit_v.collect(),
            frequency_hz: frequency_hz.into(),
            limit_dbuv: limit_dbuv.into(),
            volts,
            tells_modes_apart: scans.is_none_or(|scans| scans.tells_modes_apart()),
            detectors: detectors().min().zip(detectors().max()),
            has_merged_harmonics,
        })
    }

    pub fn has(&self, mode: Mode) -> bool {
        self.volts[0][mode].is_some()
    }

    /// The highest over the operating points; NaN for a mode with no data.
    pub fn dbuv(&self, mode: Mode) -> Series {
        let highest = |index: usize| {
            self.volts.iter().filter_map(|point| Some(point[mode].as_ref()?[index])).fold(f64::NAN, f64::max)
        };
        (0..self.frequency_hz.len()).map(|index| level_dbuv(highest(index))).collect()
    }

    /// The loss that leaves half of the limit's voltage to each mode (11, 12).
    pub fn required_db(&self, unfiltered_dbuv: &[f64]) -> Series {
        let half = crate::units::db(2.0);
        unfiltered_dbuv.iter().zip(self.limit_dbuv.iter()).map(|(level, limit)| level - limit + half).collect()
    }
}

#[inline]
pub fn level_dbuv(volts: f64) -> f64 {
    Dbuv::from_volts(volts).0
}

fn harmonics(switching_hz: f64, top_hz: f64) -> Result<Vec<f64>, Problems> {
    let count = (top_hz / switching_hz * (1.0 + 1e-12)).floor();
    if count > MAX_HARMONICS {
        let message = format!(
            "{} has {count} harmonics up to {}; the limit is {MAX_HARMONICS}",
            hertz(switching_hz),
            hertz(top_hz)
        );
        return Err(Problems::at("/converter", message));
    }
    Ok((1..=count as usize).map(|order| (order as f64 * switching_hz).min(top_hz)).collect())
}

/// Harmonics that lie within one receiver bandwidth add in its reading.
fn as_received(frequency_hz: &[f64], levels: &[PerMode<f64>], mode: Mode) -> Series {
    let reading = |(index, &hz): (usize, &f64)| {
        let within = frequency_hz[index..].iter().take_while(|&&other| other - hz < receiver_bandwidth_hz(hz)).count();
        let first = index.saturating_sub((within - 1) / 2);
        levels[first..first + within].iter().map(|level| level[mode] + FLOOR_V).sum::<f64>()
    };
    frequency_hz.iter().enumerate().map(reading).collect()
}
