//! How DM and CM add on a line at one tuning, for one detector.
//!
//! Two steady tones add as phasors, two noises as powers, and bursts that take turns hardly at all. The detector is run
//! on equal parts of the two modes at four phases, and its readings give the κ of
//!
//! ```text
//! V² = |dm|² + |cm|² + 2·|dm|·|cm|·κ(φ)        φ = arg(dm / cm)
//! ```
//!
//! Here |dm| and |cm| are what each mode would read by itself.

use crate::network::{Complex, ONE, PerMode, abs};

/// κ(φ) = mean + along·cos φ + across·sin φ + twice·cos 2φ
#[derive(Clone, Copy, Debug)]
pub struct Blend {
    mean: f32,
    along: f32,
    across: f32,
    twice: f32,
}

impl Blend {
    /// What DM is turned by, for each of the readings that `of_readings` takes.
    pub const TURNS: [Complex; 4] = [ONE, Complex::new(0.0, 1.0), Complex::new(-1.0, 0.0), Complex::new(0.0, -1.0)];

    /// Each reading is of the two modes together, scaled so that either alone reads 1.
    pub fn of_readings(readings: [f64; 4]) -> Self {
        let [at_0, at_90, at_180, at_270] = readings.map(|reading| (reading * reading / 2.0 - 1.0) as f32);
        Self {
            mean: (at_0 + at_90 + at_180 + at_270) / 4.0,
            along: (at_0 - at_180) / 2.0,
            across: (at_90 - at_270) / 2.0,
            twice: (at_0 - at_90 + at_180 - at_270) / 4.0,
        }
    }

    /// Each phasor is as large as that mode's own reading, and is turned as the mode has been since it was captured.
    pub fn level_v(&self, PerMode { dm, cm }: PerMode<Complex>) -> f64 {
        let (dm_v, cm_v) = (abs(dm), abs(cm));
        let product = dm_v * cm_v;
        if !product.is_normal() {
            return dm_v + cm_v;
        }
        let turn = dm * cm.conj() / product;
        let [mean, along, across, twice] = [self.mean, self.along, self.across, self.twice].map(f64::from);
        // Over all phases, the sum never reads less than the louder mode alone.
        let over_all_phases = (dm_v * dm_v + cm_v * cm_v + 2.0 * product * mean).max(dm_v.max(cm_v).powi(2));
        let by_phase = along * turn.re + across * turn.im + twice * (turn * turn).re;
        (over_all_phases + 2.0 * product * by_phase).max(0.0).sqrt().max((dm_v - cm_v).abs()).min(dm_v + cm_v)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steady_tones_add_as_phasors() {
        let captured = Complex::cis(0.7);
        let blend = Blend::of_readings(Blend::TURNS.map(|turn| abs(turn * captured + ONE)));
        for (dm, cm) in [(Complex::from_polar(3.0, 2.0), Complex::from_polar(1.0, -0.4)), (ONE * 0.2, -ONE)] {
            assert!((blend.level_v(PerMode { dm, cm }) - abs(dm * captured + cm)).abs() < 1e-6);
        }
    }

    #[test]
    fn the_peak_of_bursts_that_take_turns_is_the_higher_one() {
        let blend = Blend::of_readings([1.0; 4]);
        assert!((blend.level_v(PerMode { dm: ONE * 0.5, cm: Complex::cis(1.0) }) - 1.0).abs() < 1e-9);
    }
}
