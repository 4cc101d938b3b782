//! Which steps of a path the user should check.

use super::lattice::{Evidence, Step};
use std::ops::Range;

/// Ink whose mean misfit is above this is probably another line. A dashed line's path on a solid one has 0.8.
const LARGEST_MISFIT: f64 = 0.3;
/// About two sharp turns.
const LARGEST_STRAIN: f64 = 9.0;
/// In radians. A line that is only broken goes on in the same direction.
const LARGEST_BEND_AT_BREAK: f64 = 0.25;
/// A solid line that is lost this often within one window is a dashed one.
const MANY_BREAKS: usize = 3;
/// A line that vanishes this many cells from the top or the bottom has probably left the plot.
const FRAME_REACH: f64 = 2.0;

/// One for each step. `clicked` is the index of the click's step, and `width` and `height` are the plot's.
pub fn doubts(steps: &[Step], clicked: usize, width: usize, height: usize) -> Vec<bool> {
    let (short, middling, long) = ((width / 50).max(2), width / 25, (width / 15).max(2));
    let mut doubts: Vec<bool> = steps.iter().map(|step| step.has_rival).collect();
    // After a wrong turning, everything that is farther from the click is wrong too.
    let beyond =
        |stretch: Range<usize>| if stretch.start > clicked { stretch.start..steps.len() } else { 0..stretch.end };

    for (start, stretch) in steps.windows(long).enumerate() {
        let misfit: f64 = stretch.iter().map(|step| step.misfit).sum();
        let breaks =
            stretch.windows(2).filter(|pair| pair[0].is_on_ink() && pair[1].evidence == Evidence::Lost).count();
        if misfit > LARGEST_MISFIT * long as f64 || breaks >= MANY_BREAKS {
            doubts[start..start + long].fill(true);
        }
    }
    for (start, stretch) in steps.windows(short).enumerate() {
        // A kink beside another line may be a turning onto it.
        if stretch.iter().map(|step| step.strain).sum::<f64>() > LARGEST_STRAIN {
            doubts[beyond(start..start + short)].fill(true);
        }
    }
    let mut start = 0;
    for stretch in steps.chunk_by(|a, b| a.is_on_ink() == b.is_on_ink()) {
        let end = start + stretch.len();
        let lost = stretch.iter().filter(|step| step.evidence == Evidence::Lost).count();
        let bend = direction(&steps[start.saturating_sub(short)..start])
            - direction(&steps[end..steps.len().min(end + short)]);
        let is_at_frame = |step: &Step| step.y.min(height as f64 - step.y) < FRAME_REACH;
        let is_cut_off = stretch.len() > 3 && stretch.iter().any(is_at_frame);
        // What comes out on the far side of a label may be another curve.
        if lost > middling || (lost > 2 && bend.abs() > LARGEST_BEND_AT_BREAK) {
            doubts[beyond(start..end)].fill(true);
        } else if lost > 2 + width / 200 || (!stretch[0].is_on_ink() && (stretch.len() > long || is_cut_off)) {
            doubts[start..end].fill(true);
        }
        start = end;
    }
    doubts
}

fn direction(steps: &[Step]) -> f64 {
    match steps {
        [first, .., last] => (last.y - first.y).atan2((steps.len() - 1) as f64),
        _ => 0.0,
    }
}
