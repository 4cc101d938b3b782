//! Where the receiver must be tuned to find the least margin.
//!
//! That is at each point of the spectrum that has a limit, and at the limit's edges: tuned to the end of a range, or to
//! the low side of a step, the receiver still hears what lies just beyond, through the skirt of its IF filter.

use super::Setup;
use super::receiver::{skirt_gain, skirt_reach_hz};
use crate::units::{Dbuv, db};

/// A point within this share of the bandwidth from an edge reads within 1.5 dB of it, as any scan's steps allow.
const AT_THE_EDGE: f64 = 0.25;
/// A filter's loss hardly changes over this ratio of frequency, so a louder point that near stands for the edge.
const NEARBY_RATIO: f64 = 1.02;
/// An edge must be stricter by more than rounding.
const STRICTER_DB: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spectrum {
    /// Each has sidebands up to this share of its frequency away, which are taken to be as loud as it is.
    Harmonics { sideband_share: f64 },
    /// Its points lie on the skirts of the signals as well as on their peaks.
    Scan,
}

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub hz: f64,
    pub limit: Dbuv,
    /// The point of the spectrum that is heard, and how much of it.
    pub source: usize,
    pub gain: f64,
}

/// One end of a segment of the limit, and the spectrum's points as one walks away from it either way.
struct Edge<Inside, Outside> {
    hz: f64,
    bandwidth_hz: f64,
    inside: Inside,
    outside: Outside,
}

/// Ascending. `volts` gives the unfiltered level at each of `frequency_hz`.
pub fn tunings(setup: &Setup, spectrum: Spectrum, frequency_hz: &[f64], volts: &dyn Fn(usize) -> f64) -> Vec<Tuning> {
    let mut tunings = Vec::with_capacity(frequency_hz.len());
    for (source, &hz) in frequency_hz.iter().enumerate() {
        if let Some(limit) = setup.limit.at(hz) {
            tunings.push(Tuning { hz, limit, source, gain: 1.0 });
        }
    }
    let points = Points { setup, spectrum, frequency_hz, volts };
    for segment in &setup.limit.segments {
        let (low_hz, high_hz) = (segment.span.low_hz, segment.span.high_hz);
        let first = frequency_hz.partition_point(|&hz| hz < low_hz);
        let end = frequency_hz.partition_point(|&hz| hz <= high_hz);
        // The bandwidth changes at the ends of the usual range, and the segment's own counts.
        let start = Edge {
            hz: low_hz,
            bandwidth_hz: setup.bandwidth_hz(low_hz.next_up()),
            inside: first..end,
            outside: (0..first).rev(),
        };
        let stop = Edge {
            hz: high_hz,
            bandwidth_hz: setup.bandwidth_hz(high_hz.next_down()),
            inside: (first..end).rev(),
            outside: end..frequency_hz.len(),
        };
        for tuning in [points.heard_at(start), points.heard_at(stop)].into_iter().flatten() {
            if let Err(place) = tunings.binary_search_by(|other| other.hz.total_cmp(&tuning.hz)) {
                tunings.insert(place, tuning);
            }
        }
    }
    tunings
}

struct Points<'a> {
    setup: &'a Setup,
    spectrum: Spectrum,
    frequency_hz: &'a [f64],
    volts: &'a dyn Fn(usize) -> f64,
}

impl Points<'_> {
    /// `None` where the spectrum's own points already show all that the edge would.
    fn heard_at(&self, mut edge: Edge<impl Iterator<Item = usize>, impl Iterator<Item = usize>>) -> Option<Tuning> {
        let detuning_hz = |index: usize| (self.frequency_hz[index] - edge.hz).abs();
        let sideband_share = match self.spectrum {
            Spectrum::Harmonics { sideband_share } => sideband_share,
            Spectrum::Scan => 0.0,
        };
        let gap_hz = |index: usize| (detuning_hz(index) - sideband_share * self.frequency_hz[index]).max(0.0);
        let mut heard = edge.outside.take_while(|&index| gap_hz(index) <= skirt_reach_hz(edge.bandwidth_hz));
        let mut source = heard.next()?;
        if self.spectrum == Spectrum::Scan {
            // The signal is at the top of the slope.
            for further in heard {
                if (self.volts)(further) <= (self.volts)(source) {
                    break;
                }
                source = further;
            }
        }
        let limit = self.setup.limit.at(edge.hz)?;
        let gain = skirt_gain(gap_hz(source), edge.bandwidth_hz);
        let own_limit = self.setup.limit.at(self.frequency_hz[source]);
        if own_limit.is_some_and(|own| own.0 + db(gain) < limit.0 + STRICTER_DB) {
            return None;
        }
        if let Some(neighbour) = edge.inside.next() {
            let is_at_edge = detuning_hz(neighbour) <= AT_THE_EDGE * edge.bandwidth_hz;
            let is_nearby = detuning_hz(neighbour) <= (NEARBY_RATIO - 1.0) * edge.hz;
            if is_at_edge || is_nearby && (self.volts)(neighbour) >= (self.volts)(source) * gain {
                return None;
            }
        }
        Some(Tuning { hz: edge.hz, limit, source, gain })
    }
}
