//! What each step of a path costs, roughly as a negative log likelihood.
//!
//! Following a clean line costs nothing, so that paths differ only by what happens at crossings and gaps, and by how
//! unlike the clicked line their ink is. The values were chosen by tracing plots of known curves.

/// For each column that is left when a path ends. Ink that costs more than this is not worth following.
pub const ENDED: f64 = 1.0;
/// For each column with no ink where there should be some.
pub const LOST: f64 = 1.05;
/// More for each of the first of them, so that cutting a corner is dearer than following it.
pub const LOSING: f64 = 1.5;
pub const LOSING_LENGTH: f64 = 20.0;
/// For each column in which the line would be wholly under a level grid line, another colour or a label.
pub const HIDDEN: f64 = 0.3;
/// For ink inside a label's box. It may be the curve, drawn over the box, or it may be text.
pub const IN_LABEL: f64 = 0.2;
/// For a gap between dashes that lies on another line's flank, and for ink that is a blot rather than a line.
pub const COVERED: f64 = 0.5;
/// For a gap while the pattern is unknown. Any more, and a solid neighbour would draw the path away.
pub const UNKNOWN_GAP: f64 = 0.02;
/// For a dashed line that runs together with another, which fills its gaps.
pub const FILLED: f64 = 0.22;
/// For ink that goes on where the dash should have ended.
pub const OVERLONG_DASH: f64 = 0.8;
/// The weight of the pattern's own misfit. Neighbouring columns are not independent evidence.
pub const PATTERN_WEIGHT: f64 = 0.9;
/// For a solid line on ink that is thicker than its own.
pub const THICKER: f64 = 0.15;
/// The most for ink of a slightly different hue.
pub const OTHER_HUE: f64 = 0.6;
/// For each column on a curve that was traced before, or off the trace that is being repaired.
pub const TAKEN: f64 = 0.15;
pub const OFF_GUIDE: f64 = 0.06;
/// For the middle of thick ink. Two lines that run together lie along its edges.
pub const MIDDLE_OF_TWO: f64 = 0.4;
/// For a bend that is sharper than a smooth curve's.
pub const TURN: f64 = 5.0;
/// With no other line near, a bend is no evidence of a wrong turning, and costs only this share.
pub const ALONE_SHARE: f64 = 0.15;
/// How many times as dear a climb is where the line should be plain to see.
pub const IN_PLAIN_SIGHT: f64 = 3.0;

/// A steep path gets far in one column. With no ink under that `length`, this is how it would leap to another curve.
pub fn unseen_climb(length: f64) -> f64 {
    0.1 * (length - 1.5).max(0.0)
}
