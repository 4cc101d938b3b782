//! A limit line that a file holds, reduced to its corners.

use crate::emc::{Detector, Segment};
use crate::network::Span;
use crate::units::Dbuv;

/// As many as a project's own limit may have.
pub(super) const MAX_SEGMENTS: usize = 200;
/// Points this close to a straight line lie on it, but for the arithmetic.
pub(super) const EXACT_DB: f64 = 1e-6;
/// Reports round a limit to 0.1 dB, which moves a point and the ends of its line by 0.05 dB each.
pub(super) const ROUNDED_DB: f64 = 0.101;

#[derive(Clone, Debug, PartialEq)]
pub struct LimitLine {
    pub name: String,
    /// `None` where the file does not say.
    pub detector: Option<Detector>,
    /// Ascending. Two that meet at different levels make a step, and two that do not meet leave a gap.
    pub segments: Vec<Segment>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LimitPoint {
    pub hz: f64,
    pub dbuv: f64,
}

/// Each stretch is ascending and has no gap. `None` where the line has more than `MAX_SEGMENTS`.
pub(super) fn segments_through(stretches: &[Vec<LimitPoint>], tolerance_db: f64) -> Option<Vec<Segment>> {
    let mut segments = Vec::new();
    for stretch in stretches {
        let mut points = stretch.clone();
        points.dedup_by(|next, kept| next.hz == kept.hz && next.dbuv == kept.dbuv);
        for between_steps in points.chunk_by(|a, b| a.hz < b.hz) {
            add_segments(between_steps, tolerance_db, &mut segments)?;
        }
    }
    Some(segments)
}

/// Splits at the point farthest from the straight line, until none is farther than the tolerance (Douglas and Peucker).
fn add_segments(points: &[LimitPoint], tolerance_db: f64, segments: &mut Vec<Segment>) -> Option<()> {
    let mut waiting = vec![points];
    while let Some(piece) = waiting.pop() {
        let [first, .., last] = piece else { continue };
        if segments.len() + waiting.len() >= MAX_SEGMENTS {
            return None;
        }
        let span = Span::new(first.hz, last.hz);
        let mut corner = None;
        let mut farthest_db = tolerance_db;
        for (index, point) in piece.iter().enumerate().take(piece.len() - 1).skip(1) {
            let distance_db = (first.dbuv + (last.dbuv - first.dbuv) * span.fraction_of(point.hz) - point.dbuv).abs();
            if distance_db > farthest_db {
                corner = Some(index);
                farthest_db = distance_db;
            }
        }
        match corner {
            Some(corner) => waiting.extend([&piece[corner..], &piece[..=corner]]),
            None => segments.push(Segment { span, from: Dbuv(first.dbuv), to: Dbuv(last.dbuv) }),
        }
    }
    Some(())
}
