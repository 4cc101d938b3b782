//! The parts of the limit's range that the inputs do not reach.

use super::Bench;
use crate::emc::receiver_bandwidth_hz;
use crate::network::Span;
use crate::project::{Candidate, Extent};

#[derive(Clone, Debug)]
pub struct Gap {
    pub span: Span,
    /// The files that end short of it; none where the calculation itself has no answer.
    pub files: Vec<String>,
}

/// A scan must span the limit's range; any other input is needed only where there is noise to judge.
pub fn gaps(bench: &Bench, candidate: &Candidate, worst_v: &[f64]) -> Vec<Gap> {
    let frequency_hz = &bench.emission.frequency_hz[..];
    let unjudged: Vec<f64> =
        frequency_hz.iter().zip(worst_v).filter(|(_, level)| level.is_nan()).map(|(&hz, _)| hz).collect();
    let extents = || bench.equipment.provenance.extents.iter().chain(&candidate.provenance.extents);
    let mut gaps = Vec::new();
    if unjudged.is_empty() && !extents().any(|extent| extent.is_scan) {
        return gaps;
    }
    let bands = bench.equipment.setup.limit.bands();
    for extent in extents() {
        let reach = Span::of(&extent.frequency_hz);
        for span in bands.iter().flat_map(|&band| missing_from(extent, band)) {
            if extent.is_scan || unjudged.iter().any(|&hz| span.contains(hz) && !reach.contains(hz)) {
                gaps.push(Gap { span, files: vec![extent.file.clone()] });
            }
        }
    }
    let unexplained = Span::runs(frequency_hz, |index| {
        worst_v[index].is_nan() && !gaps.iter().any(|gap| gap.span.contains(frequency_hz[index]))
    });
    gaps.extend(unexplained.into_iter().map(|span| Gap { span, files: Vec::new() }));
    gaps.sort_by(|a, b| a.span.low_hz.total_cmp(&b.span.low_hz));
    gaps.dedup_by(|next, gap| {
        let joins = next.span.low_hz <= gap.span.high_hz;
        if joins {
            gap.span.high_hz = gap.span.high_hz.max(next.span.high_hz);
            next.files.retain(|file| !gap.files.contains(file));
            gap.files.append(&mut next.files);
        }
        joins
    });
    gaps
}

fn missing_from(extent: &Extent, band: Span) -> Vec<Span> {
    let samples = &extent.frequency_hz[..];
    let reach = Span::of(samples);
    let mut missing = vec![Span::new(0.0, reach.low_hz), Span::new(reach.high_hz, f64::INFINITY)];
    if extent.is_scan {
        let inside = &samples
            [samples.partition_point(|&hz| hz < band.low_hz)..samples.partition_point(|&hz| hz <= band.high_hz)];
        if inside.is_empty() {
            return vec![band];
        }
        missing.extend(holes(samples));
        let steps = samples.windows(2).filter(|pair| pair[1] > 2.0 * pair[0]);
        let in_band = steps.filter_map(|pair| Span::new(pair[0], pair[1]).overlap(band));
        missing.extend(in_band.filter(|step| step.high_hz > 2.001 * step.low_hz));
    }
    // A receiver hears half of its bandwidth either side of its last point.
    let is_heard =
        |span: &Span| extent.is_scan && span.high_hz - span.low_hz <= receiver_bandwidth_hz(span.low_hz) / 2.0;
    missing.into_iter().filter_map(|span| span.overlap(band)).filter(|span| !is_heard(span)).collect()
}

/// Stretches that a scan skipped: a step far longer than those on both sides of it.
fn holes(samples: &[f64]) -> impl Iterator<Item = Span> {
    let is_hole = |four: &&[f64]| {
        four[2] - four[1] > 20.0 * (four[1] - four[0]).max(four[3] - four[2]) && four[2] > four[1] * 1.05
    };
    samples.windows(4).filter(is_hole).map(|four| Span::new(four[1], four[2]))
}
