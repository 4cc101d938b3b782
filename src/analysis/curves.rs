//! The loss curves and impedances over a grid of frequencies.

use crate::emc::{Equipment, Filter, LossDetails};
use crate::network::{Complex, PerMode, PortImpedance, Series};
use crate::units::db;

/// Less than this below CISPR 17's curves would not show on a plot.
const VISIBLY_BELOW_DB: f64 = 0.5;

/// Losses in dB, with NaN for a gap.
#[derive(Clone)]
pub struct ModeCurves {
    pub loss_50: Series,
    pub attenuation: Series,
    pub loss: Series,
    pub filter_multiplier: Series,
    pub interface_multiplier: Series,
    pub multiplier: Series,
    /// −∞ where nothing bounds the loss from below.
    pub low: Series,
    pub high: Series,
    pub worst: Series,
    pub from_0r1_into_100: Series,
    pub from_100_into_0r1: Series,
    pub paper: Series,
    pub source: Vec<PortImpedance>,
    pub input: Vec<PortImpedance>,
    pub load: Vec<Complex>,
}

pub fn over(grid: &[f64], equipment: &Equipment, filter: &Filter, operating_point: usize) -> PerMode<ModeCurves> {
    let around: Vec<_> = grid.iter().map(|&hz| equipment.terminations(operating_point, hz)).collect();
    let points: Vec<_> = grid.iter().zip(&around).map(|(&hz, around)| filter.loss_details(hz, around)).collect();
    PerMode::new(|mode| {
        let decibels =
            |ratio: fn(&LossDetails) -> f64| -> Series { points.iter().map(|point| db(ratio(&point[mode]))).collect() };
        let loss_50 = decibels(|point| point.loss.at_50_ohm);
        let attenuation = decibels(|point| point.attenuation);
        let loss = decibels(|point| point.loss.estimate);
        ModeCurves {
            filter_multiplier: difference(&attenuation, &loss_50),
            interface_multiplier: difference(&loss, &attenuation),
            multiplier: difference(&loss, &loss_50),
            low: decibels(|point| point.loss.band.low),
            high: decibels(|point| point.loss.band.high),
            worst: decibels(|point| point.worst),
            from_0r1_into_100: decibels(|point| point.from_0r1_into_100),
            from_100_into_0r1: decibels(|point| point.from_100_into_0r1),
            paper: decibels(|point| point.paper),
            source: around.iter().map(|around| around.source[mode]).collect(),
            input: points.iter().map(|point| point[mode].loss.input_impedance).collect(),
            load: around.iter().map(|around| around.load[mode]).collect(),
            loss_50,
            attenuation,
            loss,
        }
    })
}

fn difference(a: &[f64], b: &[f64]) -> Series {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

impl ModeCurves {
    /// The paper's finding: CISPR 17's "worst case" is not one.
    pub fn is_below_cispr17(&self, index: usize) -> bool {
        let raised_db = self.loss[index] + VISIBLY_BELOW_DB;
        raised_db < self.from_0r1_into_100[index] && raised_db < self.from_100_into_0r1[index]
    }
}
