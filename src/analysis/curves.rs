//! The loss curves and impedances over a grid of frequencies.

use super::Bench;
use crate::emc::Filter;
use crate::network::{Complex, PerMode, PortImpedance, Series};
use crate::units::db;

/// Losses in dB, NaN where there is no value.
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
    pub cispr17: [Series; 2],
    pub paper: Series,
    pub source: Vec<PortImpedance>,
    pub input: Vec<PortImpedance>,
    pub load: Vec<Complex>,
}

type Pick = fn(&ModeCurves) -> &Series;

/// Each series' key in the JavaScript interface, and its name in an export.
pub const LOSS_SERIES: [(&str, &str, Pick); 12] = [
    ("loss_50_db", "loss at 50 ohm", |curves| &curves.loss_50),
    ("attenuation_db", "attenuation IL_0/Zo", |curves| &curves.attenuation),
    ("loss_db", "real loss", |curves| &curves.loss),
    ("multiplier_filter_db", "filter multiplier", |curves| &curves.filter_multiplier),
    ("multiplier_interface_db", "interface multiplier", |curves| &curves.interface_multiplier),
    ("multiplier_db", "total multiplier", |curves| &curves.multiplier),
    ("loss_low_db", "loss at worst", |curves| &curves.low),
    ("loss_high_db", "loss at best", |curves| &curves.high),
    ("loss_worst_db", "loss with the worst converter", |curves| &curves.worst),
    ("loss_0r1_100_db", "loss at 0.1/100 ohm", |curves| &curves.cispr17[0]),
    ("loss_100_0r1_db", "loss at 100/0.1 ohm", |curves| &curves.cispr17[1]),
    ("loss_paper_db", "loss by the method of the paper", |curves| &curves.paper),
];

pub fn over(grid: &[f64], bench: &Bench, filter: &Filter, operating_point: usize) -> PerMode<ModeCurves> {
    let around: Vec<_> = grid.iter().map(|&hz| bench.terminations(operating_point, hz)).collect();
    let points: Vec<_> = grid.iter().zip(&around).map(|(&hz, around)| filter.loss_details(hz, around)).collect();
    PerMode::new(|mode| {
        let decibels = |ratio: fn(&crate::emc::LossDetails) -> f64| -> Series {
            points.iter().map(|point| db(ratio(&point[mode]))).collect()
        };
        let less = |a: &Series, b: &Series| -> Series { a.iter().zip(b.iter()).map(|(a, b)| a - b).collect() };
        let (loss_50, attenuation, loss) =
            (decibels(|p| p.loss.at_50_ohm), decibels(|p| p.attenuation), decibels(|p| p.loss.estimate));
        ModeCurves {
            filter_multiplier: less(&attenuation, &loss_50),
            interface_multiplier: less(&loss, &attenuation),
            multiplier: less(&loss, &loss_50),
            low: decibels(|p| p.loss.band.low),
            high: decibels(|p| p.loss.band.high),
            worst: decibels(|p| p.worst),
            cispr17: [decibels(|p| p.cispr17[0]), decibels(|p| p.cispr17[1])],
            paper: decibels(|p| p.paper),
            source: around.iter().map(|around| around.source[mode]).collect(),
            input: points.iter().map(|point| point[mode].loss.input_impedance).collect(),
            load: around.iter().map(|around| around.load[mode]).collect(),
            loss_50,
            attenuation,
            loss,
        }
    })
}

impl ModeCurves {
    /// The paper's finding: CISPR 17's "worst case" is not one.
    pub fn is_below_cispr17(&self, index: usize) -> bool {
        self.cispr17.iter().all(|curve| self.loss[index] < curve[index] - 0.5)
    }
}
