//! Tells DM from CM where no words do.

use crate::find::curves::Piece;
use crate::find::geometry::height_at;

/// Slopes that differ by less tell nothing.
const MIN_SLOPE_RATIO: f64 = 1.1;

/// Whether the first of a filter's two curves is the more likely to be DM.
///
/// DM passes two X capacitors and the leakage inductance, and so climbs more steeply than CM, which passes the choke
/// and one pair of Y capacitors. Failing that, most makers dash the DM curve.
pub fn is_first_dm(first: &Piece, second: &Piece) -> bool {
    let (one, other) = (steepest_climb(first), steepest_climb(second));
    if one.max(other) < MIN_SLOPE_RATIO * one.min(other) && first.pen.dashes.is_some() != second.pen.dashes.is_some() {
        first.pen.dashes.is_some()
    } else {
        one >= other
    }
}

/// Over a fifth of the curve, so that a notch does not count, and starting in its first half.
fn steepest_climb(curve: &Piece) -> f64 {
    let [first, .., last] = curve.points[..] else { return 0.0 };
    let step = (last.x - first.x) / 20.0;
    let climb = |start: u8| {
        let x = first.x + f64::from(start) * step;
        Some((height_at(&curve.points, x + 4.0 * step)? - height_at(&curve.points, x)?).abs() / step)
    };
    (0..=10).filter_map(climb).fold(0.0, f64::max)
}
