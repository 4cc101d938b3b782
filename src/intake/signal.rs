//! What kind of signal a channel holds, as far as its unit and its size tell.

use crate::import::Waveform;
use crate::network::Samples;
use crate::sorting::Sort;
use crate::units::{Unit, si};

/// A sine of this swing is 131 dBµV, more than a receiver's input takes. Short spikes do not count towards it.
const MOST_PORT_SWING_V: f64 = 10.0;
/// A port's coupling capacitor blocks DC. What it leaves of the mains stays under this.
const MOST_PORT_OFFSET_V: f64 = 3.0;
/// A signal lies on one side of zero if it reaches less than this share as far on the other.
const ONE_SIDED_SHARE: f64 = 0.25;
const TIMES_LOOKED_AT: usize = 1000;
/// Of those, at each extreme.
const SPIKES_LEFT_OUT: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signal {
    /// It may be from a LISN's measuring port.
    Noise,
    Current,
    /// As a switch node does.
    Swinging {
        swing_v: f64,
    },
    /// As a supply rail does.
    Offset {
        level_v: f64,
    },
    Constant,
}

impl Signal {
    pub fn of(waveform: &Waveform) -> Self {
        let values = &waveform.samples.values;
        if waveform.unit == Some(Unit::Ampere) {
            return Self::Current;
        }
        if values.iter().all(|&value| value == values[0]) {
            return Self::Constant;
        }
        let [low_v, high_v] = usual_extremes(&waveform.samples);
        let swing_v = high_v - low_v;
        let (far_v, other_side_v) = if high_v > -low_v { (high_v, -low_v) } else { (-low_v, high_v) };
        let is_one_sided = far_v > MOST_PORT_OFFSET_V && other_side_v < ONE_SIDED_SHARE * far_v;
        if swing_v > MOST_PORT_SWING_V || is_one_sided && swing_v > MOST_PORT_OFFSET_V {
            Self::Swinging { swing_v }
        } else if is_one_sided {
            Self::Offset { level_v: (low_v + high_v) / 2.0 }
        } else {
            Self::Noise
        }
    }

    /// Why the channel of that name does not seem to be from a LISN's measuring port.
    pub fn doubt_as_noise(self, name: &str) -> Option<String> {
        let what = match self {
            Self::Noise => return None,
            Self::Current => "is a current".into(),
            Self::Swinging { swing_v } => format!("swings by {}", si(swing_v, "V")),
            Self::Offset { level_v } => format!("stands at {}", si(level_v, "V")),
            Self::Constant => "never changes".into(),
        };
        Some(format!("{name} {what}, so it does not look like noise from a LISN’s measuring port."))
    }
}

/// In the second half, which a simulation's start-up has left.
fn usual_extremes(samples: &Samples) -> [f64; 2] {
    // The golden ratio's multiples fall in step with no switching period.
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let value_at = |number: usize| {
        let share = (1.0 + (number as f64 * golden).fract()) / 2.0;
        let wanted_s = samples.time_s[0] + share * samples.whole().seconds();
        samples.values[samples.time_s.partition_point(|&time_s| time_s < wanted_s).min(samples.values.len() - 1)]
    };
    let mut values: Vec<f64> = (0..TIMES_LOOKED_AT).map(value_at).collect();
    values.order_by(f64::total_cmp);
    [values[SPIKES_LEFT_OUT], values[TIMES_LOOKED_AT - 1 - SPIKES_LEFT_OUT]]
}
