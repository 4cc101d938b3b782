//! The parts of the limit's range that the inputs do not reach.

use super::bench::Bench;
use crate::emc::receiver_bandwidth_hz;
use crate::network::Span;
use crate::sorting::Sort;
use crate::spec::{Candidate, FileUse};
use serde::Serialize;

/// A step this many times as long as both of its neighbours, and wider than `HOLE_RATIO`, is a skipped stretch.
/// Receivers change their step by less between bands.
const HOLE_FACTOR: f64 = 20.0;
const HOLE_RATIO: f64 = 1.05;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Gap {
    pub span: Span,
    /// The files that end short of it; none where the calculation itself has no answer.
    pub files: Vec<String>,
}

/// A scan must span the limit's range; any other input is needed only where there is noise to judge.
pub fn gaps(bench: &Bench, candidate: &Candidate, worst_v: &[f64]) -> Vec<Gap> {
    let frequency_hz = &bench.emission.frequency_hz[..];
    let unjudged_hz: Vec<f64> =
        frequency_hz.iter().zip(worst_v).filter(|(_, level)| level.is_nan()).map(|(&hz, _)| hz).collect();
    if unjudged_hz.is_empty() && bench.equipment.converter.scans().is_none() {
        return Vec::new();
    }
    let mut gaps = Vec::new();
    let limited = bench.equipment.setup.limit.ranges();
    let files = || bench.spec.provenance.files.iter().chain(&candidate.spec.provenance.files);
    for file in files() {
        let reach = Span::of(&file.frequency_hz);
        for span in limited.iter().flat_map(|&range| missing_from(file, range)) {
            if file.is_scan || unjudged_hz.iter().any(|&hz| span.contains(hz) && !reach.contains(hz)) {
                gaps.push(Gap { span, files: vec![file.file.clone()] });
            }
        }
    }
    // What is left is heard from beyond the limit's range, or has no answer at all.
    let source_hz = &bench.emission.source_hz[..];
    let unexplained = Span::runs(source_hz, |index| {
        worst_v[index].is_nan() && !gaps.iter().any(|gap| gap.span.contains(frequency_hz[index]))
    });
    for span in unexplained {
        let ends_short = files().filter(|file| !Span::of(&file.frequency_hz).contains(span.low_hz));
        gaps.push(Gap { span, files: ends_short.map(|file| file.file.clone()).collect() });
    }
    joined(gaps)
}

fn joined(mut gaps: Vec<Gap>) -> Vec<Gap> {
    gaps.order_by(|a, b| a.span.low_hz.total_cmp(&b.span.low_hz));
    let mut joined: Vec<Gap> = Vec::new();
    for mut gap in gaps {
        match joined.last_mut() {
            Some(last) if gap.span.low_hz <= last.span.high_hz => {
                last.span.high_hz = last.span.high_hz.max(gap.span.high_hz);
                gap.files.retain(|file| !last.files.contains(file));
                last.files.append(&mut gap.files);
            }
            _ => joined.push(gap),
        }
    }
    joined
}

fn missing_from(file: &FileUse, range: Span) -> Vec<Span> {
    let samples = &file.frequency_hz[..];
    let reach = Span::of(samples);
    let mut missing = vec![Span::new(0.0, reach.low_hz), Span::new(reach.high_hz, f64::INFINITY)];
    if file.is_scan {
        let first_inside = samples.partition_point(|&hz| hz < range.low_hz);
        if samples.get(first_inside).is_none_or(|&hz| hz > range.high_hz) {
            return vec![range];
        }
        missing.extend(holes(samples));
        // A step of more than an octave is no scan of what lies between.
        for pair in samples.windows(2).filter(|pair| Span::new(pair[0], pair[1]).is_over_an_octave()) {
            let inside = Span::new(pair[0], pair[1]).overlap(range);
            missing.extend(inside.filter(|step| step.is_over_an_octave()));
        }
    }
    // A receiver hears half of its bandwidth either side of its last point.
    let is_heard = |span: &Span| file.is_scan && span.high_hz - span.low_hz <= receiver_bandwidth_hz(span.low_hz) / 2.0;
    missing.into_iter().filter_map(|span| span.overlap(range)).filter(|span| !is_heard(span)).collect()
}

/// Stretches that a scan skipped.
fn holes(samples: &[f64]) -> Vec<Span> {
    let mut holes = Vec::new();
    for window in samples.windows(4) {
        let &[before, from, to, after] = window else { continue };
        if to - from > HOLE_FACTOR * (from - before).max(after - to) && to > from * HOLE_RATIO {
            holes.push(Span::new(from, to));
        }
    }
    holes
}
