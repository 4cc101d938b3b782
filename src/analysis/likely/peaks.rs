//! The peaks that stand for the scans: a few dozen frequencies, with what each scan reads there.
//!
//! Harmonics drift between scans, so peaks are compared, and never points.

use crate::emc::{Floor, Limit, Scan};
use crate::network::Span;
use crate::units::Dbuv;
use std::ops::Range;

/// A filter's loss changes by a few dB over one bin, and the lowest harmonics each have their own.
pub const BINS_PER_DECADE: f64 = 16.0;
/// A clock drifts by up to this share of its frequency between scans.
pub const DRIFT: f64 = 0.007;
/// Further off, up to `REACH`, a peak is taken for the same one only if it is higher by this for each per cent.
const DB_PER_PERCENT: f64 = 2.0;
const REACH: f64 = 0.06;
/// Below this a filter's loss may rise by `STEEPEST_DB` over one bin, so a lower point of dense noise may decide.
const STEEP_BELOW_HZ: f64 = 1e6;
const STEEPEST_DB: f64 = 8.0;
/// A further scan adds a peak of its own where that is more than a scan's error above the rest.
const STANDS_OUT_DB: f64 = 1.5;
/// Far under any instrument's floor, and above what rounding leaves of two equal lines' difference.
const FAINTEST: Dbuv = Dbuv(-120.0);

/// One scan.
#[derive(Clone)]
pub struct Trace {
    /// Among the sets of scans.
    pub set: usize,
    pub scan: Scan,
    pub floor: Floor,
}

impl Trace {
    /// A level of zero has no decibels. It would pass for a gap in the scan, where neither mode is judged.
    pub fn new(set: usize, scan: Scan) -> Self {
        let scan = scan.no_lower_than(FAINTEST);
        Self { set, floor: Floor::of(&scan), scan }
    }

    fn within(&self, span: Span) -> Range<usize> {
        let frequency_hz = &self.scan.dbuv.frequency_hz;
        frequency_hz.partition_point(|&hz| hz < span.low_hz)..frequency_hz.partition_point(|&hz| hz <= span.high_hz)
    }

    fn reading_of(&self, hz: f64, dbuv: f64) -> Reading {
        Reading {
            hz,
            dbuv,
            volts: Dbuv(dbuv).volts(),
            is_floor: self.floor.top_dbuv(hz).is_some_and(|floor| dbuv < floor),
        }
    }

    /// Once each level is lowered by `penalty_db` at its frequency, which is never negative.
    fn highest_by(&self, span: Span, penalty_db: impl Fn(f64) -> f64) -> Option<Reading> {
        let (curve, inside) = (&self.scan.dbuv, self.within(span));
        let (mut best_dbuv, mut best) = (f64::NEG_INFINITY, None);
        for (&hz, &dbuv) in curve.frequency_hz[inside.clone()].iter().zip(&curve.values[inside]) {
            // The first test is far the cheaper, and ends it for most points.
            if dbuv > best_dbuv && dbuv - penalty_db(hz) > best_dbuv {
                (best_dbuv, best) = (dbuv - penalty_db(hz), Some((hz, dbuv)));
            }
        }
        best.map(|(hz, dbuv)| self.reading_of(hz, dbuv))
    }

    /// `None` beyond the scan's ends.
    fn peak_near(&self, hz: f64) -> Option<Reading> {
        let penalty_db = |own_hz: f64| ((own_hz - hz).abs() - DRIFT * hz).max(0.0) * (100.0 * DB_PER_PERCENT / hz);
        let between_points =
            || Some(self.reading_of(hz, self.scan.dbuv.at(hz))).filter(|reading| reading.dbuv.is_finite());
        self.highest_by(Span::new(hz * (1.0 - REACH), hz * (1.0 + REACH)), penalty_db).or_else(between_points)
    }

    /// The point that is nearest to the limit, or furthest over it, behind a filter whose loss rises by `rise_db` over
    /// the bin.
    fn worst_in(&self, bin: &Bin, rise_db: f64) -> Option<Reading> {
        let ends_dbuv = [bin.ends_dbuv[0], bin.ends_dbuv[1] + rise_db];
        let tilted = Bin { ends_dbuv, ..*bin };
        self.highest_by(bin.span, |hz| tilted.limit_dbuv(hz) - ends_dbuv[0].min(ends_dbuv[1]))
    }

    /// Whether `point` is much higher than what this scan reads at any of `peaks`.
    fn stands_out(&self, point: Reading, peaks: &[Peak]) -> bool {
        let readings = peaks.iter().filter_map(|peak| self.peak_near(peak.hz));
        !point.is_floor && readings.map(|reading| reading.dbuv + STANDS_OUT_DB).all(|dbuv| point.dbuv > dbuv)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub hz: f64,
    pub dbuv: f64,
    pub volts: f64,
    pub is_floor: bool,
}

#[derive(Clone, Debug)]
pub struct Peak {
    pub hz: f64,
    /// Where the receiver is tuned. At an edge of the limit it hears a peak beyond, through its skirt.
    pub tuned_hz: f64,
    /// The level that the peak may have.
    pub limit_v: f64,
    /// One for each trace.
    pub readings: Vec<Option<Reading>>,
}

impl Peak {
    pub fn is_near(&self, hz: f64) -> bool {
        (hz / self.hz - 1.0).abs() <= DRIFT
    }

    /// Some scan rises above its floor there.
    pub fn shows_noise(&self) -> bool {
        self.readings.iter().flatten().any(|reading| !reading.is_floor)
    }
}

/// A stretch of one segment of the limit.
struct Bin {
    span: Span,
    ends_dbuv: [f64; 2],
    /// It is the first of its segment, or low enough for a filter's loss to be steep.
    favours_start: bool,
    is_last: bool,
}

impl Bin {
    fn limit_dbuv(&self, hz: f64) -> f64 {
        let fraction = (hz - self.span.low_hz) / (self.span.high_hz - self.span.low_hz);
        self.ends_dbuv[0] + (self.ends_dbuv[1] - self.ends_dbuv[0]) * fraction
    }
}

fn bins(limit: &Limit) -> Vec<Bin> {
    let mut bins = Vec::new();
    for segment in &limit.segments {
        let level = |hz: f64| segment.from.0 + (segment.to.0 - segment.from.0) * segment.span.fraction_of(hz);
        for pair in segment.span.log_grid(BINS_PER_DECADE).windows(2) {
            bins.push(Bin {
                span: Span::new(pair[0], pair[1]),
                ends_dbuv: [level(pair[0]), level(pair[1])],
                favours_start: pair[0] <= segment.span.low_hz || pair[0] < STEEP_BELOW_HZ,
                is_last: pair[1] >= segment.span.high_hz,
            });
        }
    }
    bins
}

/// Ascending. `given` are to be among them, and have no readings yet.
pub fn find_peaks(traces: &[Trace], limit: &Limit, given: Vec<Peak>) -> Vec<Peak> {
    let mut found = given;
    for bin in bins(limit) {
        let first_of_bin = found.len();
        for trace in traces {
            let Some(worst) = trace.worst_in(&bin, 0.0) else { continue };
            if trace.set > 0 && !trace.stands_out(worst, &found[first_of_bin..]) {
                continue;
            }
            let rises_db = [bin.favours_start.then_some(STEEPEST_DB), bin.is_last.then_some(-STEEPEST_DB)];
            let behind_a_filter = rises_db.into_iter().flatten().filter_map(|rise_db| trace.worst_in(&bin, rise_db));
            for point in behind_a_filter.filter(|point| !point.is_floor).chain([worst]) {
                // The point may lie on the slope of a peak in the next bin.
                let top = trace.peak_near(point.hz).unwrap_or(point);
                let limit_dbuv = limit.at(point.hz).map_or(bin.limit_dbuv(point.hz), |level| level.0);
                let limit_v = Dbuv(limit_dbuv + top.dbuv - point.dbuv).volts();
                found.push(Peak { hz: top.hz, tuned_hz: point.hz, limit_v, readings: Vec::new() });
            }
        }
    }
    found.sort_by(|a, b| a.hz.total_cmp(&b.hz));
    found.dedup_by(|next, kept| {
        let is_same = kept.is_near(next.hz);
        if is_same && next.limit_v < kept.limit_v {
            (kept.limit_v, kept.tuned_hz) = (next.limit_v, next.tuned_hz);
        }
        is_same
    });
    for peak in &mut found {
        peak.readings = traces.iter().map(|trace| trace.peak_near(peak.hz)).collect();
    }
    found
}
