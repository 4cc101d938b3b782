//! What a filter lets through, at every point of the emission.

use super::bench::{Bench, EVERY_POINT_UP_TO};
use crate::emc::{Cases, Swap, Transfer};
use crate::network::{PerMode, PerWire};
use crate::spec::Candidate;

/// The first knots lie this ratio apart: closer than a resonance with a Q of 100 is wide.
pub(super) const KNOT_SPACING: f64 = 1.008;
/// 0.003 dB.
const INTERPOLATION_ERROR: f64 = 3.5e-4;

/// A point at which the transfer is worked out rather than interpolated.
#[derive(Clone, Copy)]
struct Knot {
    index: usize,
    transfer: PerMode<Transfer>,
}

/// Calls `visit` for each point, in order.
pub fn for_each(
    bench: &Bench,
    candidate: &Candidate,
    operating_point: usize,
    mut visit: impl FnMut(usize, &PerMode<Transfer>),
) {
    let frequency_hz = &bench.emission.frequency_hz[..];
    let source_hz = &bench.emission.source_hz[..];
    let swap = Swap::new(&candidate.filter, bench.equipment.converter.fitted());
    let knot_at = |index: usize| {
        let losses = swap.losses(source_hz[index], &bench.terminations_at_point(operating_point, index));
        Knot { index, transfer: PerMode::new(|mode| Transfer::of(losses[mode])) }
    };
    if frequency_hz.len() <= EVERY_POINT_UP_TO {
        for index in 0..frequency_hz.len() {
            visit(index, &knot_at(index).transfer);
        }
        return;
    }

    let between = |from: &Knot, to: &Knot, index: usize| {
        let from_hz = frequency_hz[from.index];
        let fraction = (frequency_hz[index] - from_hz) / (frequency_hz[to.index] - from_hz);
        PerMode::new(|mode| interpolated(&from.transfer[mode], &to.transfer[mode], fraction))
    };
    let mut last = knot_at(0);
    visit(0, &last.transfer);
    let mut pending: Vec<Knot> = Vec::new();
    for index in first_knots(bench, candidate).into_iter().skip(1) {
        pending.push(knot_at(index));
        while let Some(next) = pending.pop() {
            if next.index - last.index > 1 {
                let middle = knot_at((last.index + next.index) / 2);
                let guess = between(&last, &next, middle.index);
                if !(is_close(&guess.dm, &middle.transfer.dm) && is_close(&guess.cm, &middle.transfer.cm)) {
                    pending.extend([next, middle]);
                    continue;
                }
                for index in last.index + 1..next.index {
                    visit(index, &between(&last, &next, index));
                }
            }
            visit(next.index, &next.transfer);
            last = next;
        }
    }
}

#[inline]
fn interpolated(from: &Transfer, to: &Transfer, fraction: f64) -> Transfer {
    // Equal ends may be infinite, which the difference would turn into a gap.
    let mix = |from: f64, to: f64| if from == to { from } else { from + (to - from) * fraction };
    let mix_wires = |from: PerWire<f64>, to: PerWire<f64>| PerWire {
        line: mix(from.line, to.line),
        neutral: mix(from.neutral, to.neutral),
    };
    Transfer {
        gain: Cases {
            estimate: mix(from.gain.estimate, to.gain.estimate),
            worst: mix(from.gain.worst, to.gain.worst),
            best: mix(from.gain.best, to.gain.best),
            by_50_ohm: mix(from.gain.by_50_ohm, to.gain.by_50_ohm),
        },
        on_wires: mix_wires(from.on_wires, to.on_wires),
        band_on_wires: mix_wires(from.band_on_wires, to.band_on_wires),
    }
}

fn is_close(a: &Transfer, b: &Transfer) -> bool {
    let agree = |a: f64, b: f64| a == b || a.is_nan() && b.is_nan() || (a - b).abs() <= INTERPOLATION_ERROR * a.min(b);
    agree(a.gain.estimate, b.gain.estimate)
        && agree(a.gain.worst, b.gain.worst)
        && agree(a.gain.best, b.gain.best)
        && agree(a.gain.by_50_ohm, b.gain.by_50_ohm)
        && agree(a.on_wires.line, b.on_wires.line)
        && agree(a.on_wires.neutral, b.on_wires.neutral)
        && agree(a.band_on_wires.line, b.band_on_wires.line)
        && agree(a.band_on_wires.neutral, b.band_on_wires.neutral)
}

/// Evenly spaced points, and those either side of each sample of a measured curve, where it may bend.
fn first_knots(bench: &Bench, candidate: &Candidate) -> Vec<usize> {
    let frequency_hz = &bench.emission.frequency_hz[..];
    let count = frequency_hz.len();
    let mut is_knot = vec![false; count];
    let mut index = 0;
    while index < count {
        is_knot[index] = true;
        index += frequency_hz[index..].partition_point(|&hz| hz <= frequency_hz[index] * KNOT_SPACING).max(2) - 1;
    }
    is_knot[count - 1] = true;
    let files = bench.spec.provenance.files.iter().chain(&candidate.spec.provenance.files);
    for curve in files.filter(|file| !file.is_scan) {
        for &sample in curve.frequency_hz.iter() {
            let above = frequency_hz.partition_point(|&hz| hz < sample);
            is_knot[above.saturating_sub(1)..(above + 1).min(count)].fill(true);
        }
    }
    (0..count).filter(|&index| is_knot[index]).collect()
}
