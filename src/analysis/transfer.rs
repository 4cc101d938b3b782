//! What a filter lets through, at every point of the emission.

use super::Bench;
use crate::emc::Loss;
use crate::network::PerMode;
use crate::project::Candidate;

/// A longer scan has its transfer worked out at knots and interpolated between them. Its levels are never thinned.
pub const EVERY_POINT_UP_TO: usize = 5_000;
const KNOT_SPACING: f64 = 1.008;
/// 0.003 dB.
const INTERPOLATION_ERROR: f64 = 3.5e-4;

/// Filtered over unfiltered voltage.
#[derive(Clone, Copy)]
pub struct Transfer([f64; 6]);

impl Transfer {
    fn of(loss: Loss) -> Self {
        let [line, neutral] = loss.on_lines;
        Self([
            loss.estimate.recip(),
            loss.band.low.recip(),
            loss.band.high.recip(),
            loss.at_50_ohm.recip(),
            line,
            neutral,
        ])
    }

    /// The estimate, the worst and the best case, and what the 50 Ω curve says.
    #[inline]
    pub fn cases(&self) -> [f64; 4] {
        [self.0[0], self.0[1], self.0[2], self.0[3]]
    }

    #[inline]
    pub fn on_lines(&self) -> [f64; 2] {
        [self.0[4], self.0[5]]
    }

    #[inline]
    fn towards(mut self, other: &Self, fraction: f64) -> Self {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            if *own != other {
                *own += (other - *own) * fraction;
            }
        }
        self
    }

    fn is_close_to(&self, other: &Self) -> bool {
        self.0
            .iter()
            .zip(other.0)
            .all(|(&a, b)| a == b || a.is_nan() && b.is_nan() || (a - b).abs() <= INTERPOLATION_ERROR * a.min(b))
    }
}

type Knot = (usize, PerMode<Transfer>);

/// Calls `visit` for each point, in order.
pub fn for_each(
    bench: &Bench,
    candidate: &Candidate,
    operating_point: usize,
    mut visit: impl FnMut(usize, &PerMode<Transfer>),
) {
    let frequency_hz = &bench.emission.frequency_hz[..];
    let knot = |index: usize| -> Knot {
        let losses = candidate.filter.losses(frequency_hz[index], &bench.terminations_at_point(operating_point, index));
        (index, PerMode::new(|mode| Transfer::of(losses[mode])))
    };
    let between = |(from, a): &Knot, (to, b): &Knot, index: usize| {
        let fraction = (frequency_hz[index] - frequency_hz[*from]) / (frequency_hz[*to] - frequency_hz[*from]);
        PerMode { dm: a.dm.towards(&b.dm, fraction), cm: a.cm.towards(&b.cm, fraction) }
    };
    let mut last: Option<Knot> = None;
    let mut pending: Vec<Knot> = Vec::new();
    for index in first_knots(bench, candidate) {
        pending.push(knot(index));
        while let Some(next) = pending.pop() {
            if let Some(last) = last.filter(|last| next.0 - last.0 > 1) {
                let middle = knot((last.0 + next.0) / 2);
                let guess = between(&last, &next, middle.0);
                if !(guess.dm.is_close_to(&middle.1.dm) && guess.cm.is_close_to(&middle.1.cm)) {
                    pending.extend([next, middle]);
                    continue;
                }
                for index in last.0 + 1..next.0 {
                    visit(index, &between(&last, &next, index));
                }
            }
            visit(next.0, &next.1);
            last = Some(next);
        }
    }
}

/// Evenly spaced points, and those either side of each sample of a measured curve, where it may bend.
fn first_knots(bench: &Bench, candidate: &Candidate) -> Vec<usize> {
    let frequency_hz = &bench.emission.frequency_hz[..];
    let count = frequency_hz.len();
    if count <= EVERY_POINT_UP_TO {
        return (0..count).collect();
    }
    let mut is_knot = vec![false; count];
    let mut index = 0;
    while index < count {
        is_knot[index] = true;
        index += frequency_hz[index..].partition_point(|&hz| hz <= frequency_hz[index] * KNOT_SPACING).max(2) - 1;
    }
    is_knot[count - 1] = true;
    let extents = bench.equipment.provenance.extents.iter().chain(&candidate.provenance.extents);
    for &sample in extents.filter(|extent| !extent.is_scan).flat_map(|extent| extent.frequency_hz.iter()) {
        let above = frequency_hz.partition_point(|&hz| hz < sample);
        is_knot[above.saturating_sub(1)..(above + 1).min(count)].fill(true);
    }
    (0..count).filter(|&index| is_knot[index]).collect()
}
