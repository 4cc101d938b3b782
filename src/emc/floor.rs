//! The instrument's own noise in a scan. A level there is only an upper bound.

use super::{Origin, Scan, receiver_bandwidth_hz};
use crate::units::db;
use filterfit_receiver::Band;

/// The lowest levels of a scan, up to this share of them, are the floor if they are as low as one.
const LOWEST_SHARE: f64 = 0.05;
/// At the analyser's input, in 9 kHz. A wider bandwidth lets in more.
const HIGHEST_DBUV: f64 = 45.0;
const USUAL_BANDWIDTH_HZ: f64 = 9e3;
/// The floor's own peaks reach this far above its lowest levels.
const SCATTER_DB: f64 = 6.0;
/// In a short capture they reach further, by this over the root of the bandwidth times the length.
const SHORT_RECORD_SCATTER_DB: f64 = 20.0;
const MOST_SAMPLES: usize = 1000;
/// A list of peaks has no floor.
const LEAST_POINTS: usize = 50;

/// It steps with the receiver's bandwidth, so each stretch of one bandwidth has its own.
#[derive(Clone)]
pub struct Floor(Vec<Stretch>);

#[derive(Clone)]
struct Stretch {
    up_to_hz: f64,
    top_dbuv: Option<f64>,
}

impl Floor {
    pub fn of(scan: &Scan) -> Self {
        let (mut frequency_hz, mut dbuv) = (&scan.dbuv.frequency_hz[..], &scan.dbuv.values[..]);
        let mut stretches = Vec::new();
        while let Some(&first_hz) = frequency_hz.first() {
            let bandwidth_hz = receiver_bandwidth_hz(first_hz);
            let count = frequency_hz.partition_point(|&hz| receiver_bandwidth_hz(hz) == bandwidth_hz).max(1);
            let highest_dbuv = highest_dbuv(scan.origin, bandwidth_hz) + scan.added_db.max(0.0);
            let top_dbuv = lowest_dbuv(&dbuv[..count])
                .filter(|&lowest| lowest <= highest_dbuv)
                .map(|lowest| lowest + scatter_db(scan.origin, first_hz));
            stretches.push(Stretch { up_to_hz: frequency_hz[count - 1], top_dbuv });
            (frequency_hz, dbuv) = (&frequency_hz[count..], &dbuv[count..]);
        }
        Self(stretches)
    }

    /// Levels under this are at the floor. `None` where the scan shows none.
    pub fn top_dbuv(&self, hz: f64) -> Option<f64> {
        // A point on the border may have been taken with the wider bandwidth.
        let on_border_db = noise_gain_db(receiver_bandwidth_hz(hz.next_up()) / receiver_bandwidth_hz(hz));
        Some(self.0.iter().find(|stretch| hz <= stretch.up_to_hz)?.top_dbuv? + on_border_db)
    }
}

/// That a floor can have, at the instrument's input.
fn highest_dbuv(origin: Origin, bandwidth_hz: f64) -> f64 {
    match origin {
        // An oscilloscope's floor follows its volts per division, and can be at any level.
        Origin::Capture { has_codes: true, .. } => f64::INFINITY,
        _ => HIGHEST_DBUV + noise_gain_db(bandwidth_hz / USUAL_BANDWIDTH_HZ).max(0.0),
    }
}

fn scatter_db(origin: Origin, hz: f64) -> f64 {
    let Origin::Capture { seconds, .. } = origin else { return SCATTER_DB };
    let band = Band::of(hz);
    SCATTER_DB + SHORT_RECORD_SCATTER_DB / (band.bandwidth_hz() * (seconds - 2.0 * band.settling_s())).sqrt()
}

/// Noise power follows the bandwidth.
fn noise_gain_db(bandwidth_ratio: f64) -> f64 {
    db(bandwidth_ratio) / 2.0
}

fn lowest_dbuv(levels: &[f64]) -> Option<f64> {
    if levels.len() < LEAST_POINTS {
        return None;
    }
    let mut sample: Vec<f64> = levels.iter().step_by(levels.len().div_ceil(MOST_SAMPLES)).copied().collect();
    sample.sort_by(f64::total_cmp);
    Some(sample[(sample.len() as f64 * LOWEST_SHARE) as usize])
}
