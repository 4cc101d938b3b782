//! How far the scans' levels may be off.

use super::dice::{Dice, Key, triangular};
use super::peaks::Trace;
use crate::emc::TypicalRange;

/// How far the scans may scatter about the model, as a standard deviation. The scans themselves choose.
const SCATTER_DB: TypicalRange = TypicalRange::new(0.7, 10.0);
/// This much of the scatter is the scans' own. The rest is the model's error, and a prediction shares it.
const OWN_SCATTER_DB: f64 = 0.45;
/// A triangular spread reaches this many standard deviations.
const TRIANGLE_REACH: f64 = 2.45;
/// The standard deviation of a scan as a whole, and of one of its peaks, for each ± dB that it repeats to.
const OF_A_SCAN: f64 = 0.6;
const OF_A_PEAK: f64 = 0.75;

/// This share of scans reads far too high or too low, since an attenuator is forgotten.
const SLIP_CHANCE: f64 = 0.05;
const LARGEST_SLIP_DB: f64 = 25.0;
/// So that the search finds a slip, this larger share of the guesses has one. Each is then counted for less.
const SLIPS_TRIED: f64 = 0.3;
/// Where a set has two scans, a slip is in only one of them this often.
const SLIP_IN_ONE: f64 = 0.3;

pub struct ScanErrors {
    /// How much too high each trace reads.
    pub offsets_db: Vec<f64>,
    pub scatter_db: f64,
    /// Puts right the share of the guesses that have a slip.
    pub log_weight: f64,
}

impl ScanErrors {
    /// For scans that cannot be compared with each other.
    pub fn unknowable(traces: &[Trace]) -> Self {
        Self { offsets_db: vec![0.0; traces.len()], scatter_db: OWN_SCATTER_DB, log_weight: 0.0 }
    }

    pub fn draw(traces: &[Trace], repeatability_db: f64, dice: &mut Dice) -> Self {
        let key = Key::of("scans");
        let mut errors =
            Self { offsets_db: Vec::new(), scatter_db: SCATTER_DB.at(dice.roll(key).powi(2)), log_weight: 0.0 };
        for of_set in traces.chunk_by(|a, b| a.set == b.set) {
            let key = key.and(of_set[0].set as u64);
            let signed = 2.0 * dice.roll(key) - 1.0;
            let slip_db =
                (LARGEST_SLIP_DB * (signed.abs() - (1.0 - SLIPS_TRIED)).max(0.0) / SLIPS_TRIED).copysign(signed);
            errors.log_weight +=
                if slip_db == 0.0 { (1.0 - SLIP_CHANCE) / (1.0 - SLIPS_TRIED) } else { SLIP_CHANCE / SLIPS_TRIED }.ln();
            let which = if of_set.len() > 1 { dice.roll(key.and(u64::MAX)) / SLIP_IN_ONE } else { 1.0 };
            let only = (which < 1.0).then_some((which * of_set.len() as f64) as usize);
            for trace in 0..of_set.len() {
                let usual_db =
                    triangular(dice.roll(key.and(trace as u64))) * TRIANGLE_REACH * OF_A_SCAN * repeatability_db;
                errors.offsets_db.push(usual_db + if only.is_none_or(|only| only == trace) { slip_db } else { 0.0 });
            }
        }
        errors
    }

    /// How much higher the real peaks are than a scan of them.
    pub fn draw_scan_error_db(repeatability_db: f64, dice: &mut Dice) -> f64 {
        triangular(dice.roll(Key::of("repeat"))) * TRIANGLE_REACH * OF_A_PEAK * repeatability_db
    }

    /// How much higher the real peaks are than the scans and the model say.
    pub fn draw_prediction_error_db(&self, repeatability_db: f64, dice: &mut Dice) -> f64 {
        let of_model_db = (self.scatter_db.powi(2) - OWN_SCATTER_DB.powi(2)).sqrt();
        triangular(dice.roll(Key::of("repeat"))) * TRIANGLE_REACH * (OF_A_PEAK * repeatability_db).hypot(of_model_db)
    }
}
