//! The switching frequency of a model that has captures.

/// A frequency that is found this near to the typed one is that one.
const SAME_WITHIN: f64 = 1e-3;
/// A clock may be this far off the centre that is typed for its sweep.
const CLOCK_TOLERANCE: f64 = 0.03;
/// And it may drift this far from one capture to the next.
const CLOCK_DRIFT: f64 = 0.02;

/// A short capture shows only a part of a sweep, and not its centre. So the typed centre moves only as far as it must
/// for the sweep to hold the capture. `spread` is a share to each side, or zero. `None` where the two do not fit.
pub fn centre_hz(typed_hz: f64, spread: f64, found_hz: f64) -> Option<f64> {
    let centre_hz = typed_hz.max(found_hz / (1.0 + spread)).min(found_hz / (1.0 - spread));
    let fits = spread == 0.0 || (found_hz / typed_hz - 1.0).abs() <= spread + CLOCK_TOLERANCE;
    fits.then_some(if (centre_hz / typed_hz - 1.0).abs() > SAME_WITHIN { centre_hz } else { typed_hz })
}

/// Two captures may be from the two ends of a sweep.
pub fn are_of_one_clock(one_hz: f64, other_hz: f64, spread: f64) -> bool {
    (one_hz - other_hz).abs() <= (CLOCK_DRIFT + 2.0 * spread) * one_hz.midpoint(other_hz)
}
