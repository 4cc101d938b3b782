//! What a scan's receiver settings let it show of a limit.

use super::receiver::{receiver_bandwidth_hz, skirt_gain};
use super::{Detector, Origin, Scan, Scans, Setup};
use crate::network::Span;
use crate::units::db;
use serde::Serialize;
use std::ops::RangeInclusive;

/// Over the limit's own. It lets an analyser's 10 kHz and 100 kHz stand for 9 kHz and 120 kHz.
const SUITABLE_BANDWIDTH: RangeInclusive<f64> = 0.8..=1.25;
/// Half the bandwidth, as CISPR 16-2-1 asks of a stepped scan, and a little for rounded frequencies.
const WIDEST_STEP: f64 = 0.505;

/// No analyser sweeps fewer points. A shorter table is a list of markers, which says nothing of what lies between.
const LEAST_SWEPT_POINTS: usize = 50;

fn is_peak_sweep(scan: &Scan) -> bool {
    scan.detector == Some(Detector::Peak) && scan.dbuv.frequency_hz.len() >= LEAST_SWEPT_POINTS
}

/// A receiver reads only at its steps, and misses what lies between. An analyser's peak detector holds that too.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct CoarseSteps {
    pub step_hz: f64,
    pub bandwidth_hz: f64,
    /// Otherwise it is the limit's.
    pub is_bandwidth_known: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct OtherBandwidth {
    pub used_hz: f64,
    pub wanted_hz: f64,
    pub at_hz: f64,
}

/// Of all the scans together. The default is flawless, as a model's harmonics are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct ScanQuality {
    /// A detector that reads lower than the limit's.
    pub lower: Option<Detector>,
    /// One that reads higher.
    pub higher: Option<Detector>,
    /// Some scan names no detector, which may then be either, as far as the limit's leaves room.
    pub may_read_lower: bool,
    pub may_read_higher: bool,
    /// Another detector is then only a choice away.
    pub is_captured: bool,
    pub coarse: Option<CoarseSteps>,
    pub narrow: Option<OtherBandwidth>,
    pub wide: Option<OtherBandwidth>,
}

impl ScanQuality {
    pub fn of(scans: &Scans, setup: &Setup) -> Self {
        let wanted = setup.limit.detector;
        let is_captured = scans.each().all(|scan| scan.origin != Origin::Instrument);
        let mut quality = Self { is_captured, ..Self::default() };
        for scan in scans.each() {
            match scan.detector {
                Some(detector) if detector < wanted => quality.lower = Some(detector),
                Some(detector) if detector > wanted => quality.higher = Some(detector),
                Some(_) => {}
                None => {
                    quality.may_read_lower = wanted > Detector::Average;
                    quality.may_read_higher = wanted < Detector::Peak;
                }
            }
            for range in setup.limit.ranges() {
                quality.review_bandwidth(scan, range, setup);
                if scan.origin == Origin::Instrument && !is_peak_sweep(scan) {
                    quality.review_steps(scan, range, setup);
                }
            }
        }
        quality
    }

    fn review_bandwidth(&mut self, scan: &Scan, range: Span, setup: &Setup) {
        let Some(judged) = Span::of(&scan.dbuv.frequency_hz).overlap(range) else { return };
        // Just inside each end, as the bandwidth changes at the very ends of the usual range.
        for at_hz in [judged.low_hz * 1.01, judged.high_hz / 1.01] {
            let used_hz = match (scan.origin, scan.bandwidth_hz) {
                (Origin::Capture { .. }, _) => receiver_bandwidth_hz(at_hz),
                (Origin::Instrument, Some(used_hz)) => used_hz,
                (Origin::Instrument, None) => return,
            };
            let wanted_hz = setup.bandwidth_hz(at_hz);
            if !SUITABLE_BANDWIDTH.contains(&(used_hz / wanted_hz)) {
                let side = if used_hz < wanted_hz { &mut self.narrow } else { &mut self.wide };
                side.get_or_insert(OtherBandwidth { used_hz, wanted_hz, at_hz });
            }
        }
    }

    fn review_steps(&mut self, scan: &Scan, range: Span, setup: &Setup) {
        // The bandwidth only grows with frequency, so most of a long scan is cleared by one comparison.
        let fine_hz = WIDEST_STEP * scan.bandwidth_hz.unwrap_or_else(|| setup.bandwidth_hz(range.low_hz.next_up()));
        for pair in scan.dbuv.frequency_hz.windows(2).filter(|pair| pair[1] - pair[0] > fine_hz) {
            let Some(step) = Span::new(pair[0], pair[1]).overlap(range) else { continue };
            let step_hz = step.high_hz - step.low_hz;
            let bandwidth_hz = scan.bandwidth_hz.unwrap_or_else(|| setup.bandwidth_hz(step.low_hz + step_hz / 2.0));
            let widest = self.coarse.map_or(WIDEST_STEP, |so_far| so_far.step_hz / so_far.bandwidth_hz);
            if step_hz / bandwidth_hz > widest {
                self.coarse =
                    Some(CoarseSteps { step_hz, bandwidth_hz, is_bandwidth_known: scan.bandwidth_hz.is_some() });
            }
        }
    }

    /// The levels are those of a detector that reads no higher than the limit's, so being over it is a fail.
    pub fn has_detector_for_a_fail(&self) -> bool {
        self.higher.is_none() && !self.may_read_higher
    }

    pub fn can_prove_a_fail(&self) -> bool {
        self.has_detector_for_a_fail() && self.wide.is_none()
    }

    pub fn can_prove_a_pass(&self) -> bool {
        self.lower.is_none() && !self.may_read_lower && self.coarse.is_none() && self.narrow.is_none()
    }

    /// How much too low the scan is known to be able to read. A margin under this says nothing.
    pub fn may_hide_db(&self) -> f64 {
        if self.lower.is_some() {
            return f64::INFINITY;
        }
        // A harmonic midway between two steps, and impulses, whose reading grows with the bandwidth.
        let between_steps = self.coarse.filter(|coarse| coarse.is_bandwidth_known);
        let steps_db = between_steps.map_or(0.0, |coarse| -db(skirt_gain(coarse.step_hz / 2.0, coarse.bandwidth_hz)));
        steps_db + self.narrow.map_or(0.0, |narrow| db(narrow.wanted_hz / narrow.used_hz))
    }
}
