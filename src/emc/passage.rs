//! A tone that sweeps through the IF filter, and what the detectors read of the pulses that it leaves.

use filterfit_receiver::{Band, Readings, read_envelope};
use std::f64::consts::{LN_2, PI};
use std::sync::OnceLock;

/// A Gaussian IF filter's area, over its width at 6 dB: √(π / (4·ln 2)).
pub(super) const IMPULSE_WIDTH: f64 = 1.0645;
/// Where a fast sweep turns, Fresnel's ripple lifts each of the two passages by this factor.
pub(super) const FRESNEL_RIPPLE: f64 = 1.17;
/// Where many passages add by chance, their highest sum is about this far above their RMS.
pub(super) const RANDOM_CREST: f64 = 3.0;
/// The quickness at which those two are half merged. It is the largest that reads no lower than an exact sweep.
const HALF_MERGED: f64 = 1.5;

/// The table of pulse trains goes down to a duty of 2^−10, in steps of √2.
const DUTY_STEPS: usize = 20;
/// Any period that is far shorter than the discharge time gives the same quasi-peak.
const TABLE_PERIOD_S: f64 = 5e-3;
const SAMPLES_PER_WIDTH: f64 = 4.0;
const FEWEST_SAMPLES: usize = 32;
/// Enough for 0.02 dB at a tenth of the peak.
const HALVINGS: usize = 12;

/// One passage of a tone of level 1, at k hertz a second. It leaves a Gaussian pulse.
///
/// ```text
/// q = 4·ln 2·k / (π·B²)        height = (1 + q²)^(−1/4)        width = √(1 + q²) · 1.0645·B / k
/// ```
#[derive(Clone, Copy)]
pub(super) struct Passage {
    /// q. Far below 1 the filter follows the tone, and far above it hears an impulse.
    pub quickness: f64,
    pub height: f64,
    /// The pulse's area over its height.
    pub width_s: f64,
}

impl Passage {
    pub fn new(hz_per_s: f64, bandwidth_hz: f64) -> Self {
        let quickness = 4.0 * LN_2 * hz_per_s / (PI * bandwidth_hz * bandwidth_hz);
        let widening = (1.0 + quickness * quickness).sqrt();
        Self { quickness, height: widening.sqrt().recip(), width_s: widening * IMPULSE_WIDTH * bandwidth_hz / hz_per_s }
    }

    pub fn area_s(self) -> f64 {
        self.height * self.width_s
    }

    /// Where the sweep turns, and two passages follow each other at once.
    pub fn merged_height(self) -> f64 {
        self.height * (1.0 + (2.0 * FRESNEL_RIPPLE - 1.0) * self.quickness / (self.quickness + HALF_MERGED))
    }
}

/// The top of a row of equal Gaussians, over one of them. `crowding` is their width over their spacing.
pub(super) fn overlap(crowding: f64) -> f64 {
    if crowding < 1.0 {
        1.0 + 2.0 * (-PI / (crowding * crowding)).exp()
    } else {
        crowding * (1.0 + 2.0 * (-PI * crowding * crowding).exp())
    }
}

/// Gaussian pulses of one height, which come far more often than the quasi-peak detector discharges.
#[derive(Clone, Copy)]
pub(super) struct Pulses {
    pub height: f64,
    /// What they add to the envelope's mean.
    pub mean: f64,
}

/// Of trains of pulses that do not overlap each other.
pub(super) fn read_pulses(trains: &[Pulses], band: Band) -> Readings {
    let peak = trains.iter().map(|train| train.height).fold(0.0, f64::max);
    let average = trains.iter().map(|train| train.mean).sum::<f64>().min(peak);
    // The detector settles where the trains together bring as much charge as it loses.
    let table = PulseTable::of(band);
    let (mut low, mut high) = (average, peak);
    for _ in 0..HALVINGS {
        let level = low.midpoint(high);
        let charge = |train: &Pulses| train.mean / train.height * table.charge(level / train.height);
        if trains.iter().filter(|train| train.height > level).map(charge).sum::<f64>() >= 1.0 {
            low = level;
        } else {
            high = level;
        }
    }
    Readings { peak, quasi_peak: high, average }
}

/// What the quasi-peak detector reads of Gaussian pulses of height 1, by ascending duty.
struct PulseTable(Vec<Readings>);

impl PulseTable {
    fn of(band: Band) -> &'static Self {
        static TABLES: [OnceLock<PulseTable>; 3] = [const { OnceLock::new() }; 3];
        TABLES[band as usize].get_or_init(|| {
            let mut rows = Vec::new();
            for step in (0..=DUTY_STEPS).rev() {
                let width = (-0.5 * step as f64).exp2();
                let count = ((SAMPLES_PER_WIDTH / width) as usize).max(FEWEST_SAMPLES);
                let level =
                    |index: usize| (-PI * (index.min(count - index) as f64 / count as f64 / width).powi(2)).exp();
                rows.push(read_envelope(band, &(0..count).map(level).collect::<Vec<_>>(), TABLE_PERIOD_S));
            }
            rows.push(Readings { peak: 1.0, quasi_peak: 1.0, average: 1.0 });
            Self(rows)
        })
    }

    /// One over the duty that holds the detector at `level`. Below the table, any duty is taken to reach it.
    fn charge(&self, level: f64) -> f64 {
        let above = self.0.partition_point(|row| row.quasi_peak < level).min(self.0.len() - 1);
        let Some(below) = above.checked_sub(1) else { return f64::INFINITY };
        let (from, to) = (self.0[below], self.0[above]);
        let fraction = (level - from.quasi_peak) / (to.quasi_peak - from.quasi_peak);
        (1.0 - fraction) / from.average + fraction / to.average
    }
}
