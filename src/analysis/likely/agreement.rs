//! How well a guess of the converter explains what the scans read at one peak.
//!
//! The source's strength there is unknown, so only the ratios between the scans count.

use crate::emc::Terminal;
use crate::network::{Complex, PerMode};
use std::f64::consts::LN_10;

/// A power ratio's natural logarithm, in dB.
const DB_PER_NEPER: f64 = 10.0 / LN_10;
/// Student's tails: a peak that fits badly must not decide alone.
const DEGREES_OF_FREEDOM: usize = 4;
/// This share of the peaks is something else in one of the scans, up to about `STRAY_PEAK_DB` off.
const STRAY_PEAK_SHARE: f64 = 0.02;
const STRAY_PEAK_DB: f64 = 12.0;
/// The modes of a real converter never cancel wholly.
const COHERENCE: f64 = 0.95;

/// One scan at one peak.
#[derive(Clone, Copy)]
pub struct Term {
    pub trace: usize,
    pub is_floor: bool,
    /// What a volt of each mode would give, over what was read; squared.
    pub power: PerMode<f64>,
    cross: Complex,
    /// On the highest of three phases the modes never cancel.
    is_highest_line: bool,
}

impl Term {
    pub fn new(trace: usize, terminal: Terminal, is_floor: bool, gain: PerMode<Complex>) -> Self {
        let power = PerMode { dm: gain.dm.norm_sqr(), cm: gain.cm.norm_sqr() };
        let cross = gain.dm * gain.cm.conj() * (2.0 * COHERENCE);
        Self { trace, is_floor, power, cross, is_highest_line: terminal == Terminal::HighestLine }
    }

    /// Predicted over measured power, for a volt of CM and `dm` volts of DM.
    #[inline]
    pub fn ratio(&self, dm: Complex) -> f64 {
        let cross = self.cross.re * dm.re - self.cross.im * dm.im;
        self.power.dm * dm.norm_sqr() + self.power.cm + if self.is_highest_line { cross.abs() } else { cross }
    }
}

/// A measure of fit, for a given scatter and number of readings above the floor.
pub struct Agreement {
    readings: f64,
    scale: f64,
    exponent: i32,
    /// That of a peak which is something else in one of the scans.
    pub least: f64,
    /// A wider scatter fits anything, and pays for it by this.
    pub log_normaliser: f64,
}

impl Agreement {
    pub fn new(terms: &[Term], scatter_db: f64) -> Self {
        let readings = terms.iter().filter(|term| !term.is_floor).count();
        let ratios = readings.saturating_sub(1);
        let exponent = (DEGREES_OF_FREEDOM + ratios).div_ceil(2);
        let freedom = (2 * exponent - ratios) as f64;
        Self {
            readings: readings as f64,
            scale: DB_PER_NEPER.powi(2) / (freedom * scatter_db.powi(2)),
            exponent: exponent as i32,
            least: STRAY_PEAK_SHARE * (scatter_db / STRAY_PEAK_DB).powi(ratios.max(1) as i32),
            log_normaliser: -(ratios as f64) * scatter_db.ln(),
        }
    }

    /// With fewer than two scans, or none above the floor, any converter would do.
    pub fn tells_nothing(&self, terms: &[Term]) -> bool {
        terms.len() < 2 || self.readings == 0.0
    }

    /// About 1 for a perfect fit. `ratio` is predicted over measured power, in any common scale.
    ///
    /// x + 1/x − 2 stands for (ln x)², which spares a logarithm in the innermost loop.
    #[inline]
    pub fn of(&self, terms: &[Term], ratio: impl Fn(&Term) -> f64) -> f64 {
        let (mut sum, mut sum_of_inverses, mut highest_at_floor) = (0.0, 0.0, 0.0);
        for term in terms {
            let own = ratio(term);
            if !term.is_floor {
                sum += own;
                sum_of_inverses += 1.0 / own;
            } else if own > highest_at_floor {
                highest_at_floor = own;
            }
        }
        let mean = sum / self.readings;
        let mut squares = mean * sum_of_inverses - self.readings;
        if highest_at_floor > mean {
            squares += highest_at_floor / mean + mean / highest_at_floor - 2.0;
        }
        let tail = 1.0 / (1.0 + self.scale * squares);
        let mut weight = tail;
        for _ in 1..self.exponent {
            weight *= tail;
        }
        if weight > 0.0 { weight + self.least } else { self.least }
    }
}
