//! The instrument's own noise in a scan. A level there is only an upper bound.

use super::capture::Reception;
use super::{Origin, Scan, receiver_bandwidth_hz};
use crate::units::{Dbuv, db};

/// The lowest levels of a scan, up to this share of them, are the floor if they are as low as one.
const LOWEST_SHARE: f64 = 0.05;
/// At the analyser's input, in 9 kHz. A wider bandwidth lets in more.
const HIGHEST_DBUV: f64 = 45.0;
const USUAL_BANDWIDTH_HZ: f64 = 9e3;
/// The floor's own peaks reach this far above its lowest levels.
const SCATTER_DB: f64 = 6.0;
/// An oscilloscope's own noise, on the peak detector, lies up to this far above that of its rounding to codes.
const OVER_ROUNDING_DB: f64 = 25.0;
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
            let top_dbuv =
                lowest_dbuv(&dbuv[..count]).filter(|&lowest| lowest <= highest_dbuv).map(|lowest| lowest + SCATTER_DB);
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
    let of_analyser = HIGHEST_DBUV + noise_gain_db(bandwidth_hz / USUAL_BANDWIDTH_HZ).max(0.0);
    let Origin::Capture { rounding_density: Some(density) } = origin else { return of_analyser };
    of_analyser.max(Dbuv::from_volts(Reception::rounding_v(density, bandwidth_hz)).0 + OVER_ROUNDING_DB)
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
