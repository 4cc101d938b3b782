//! From places on a loss plot to frequencies and losses, and from those to a file.

use crate::sorting::Sort;
use crate::units::plain;
pub use filterfit_datasheet::Point;

/// Two marks nearer than this, in pixels or points, give no useful scale.
const LEAST_MARK_DISTANCE: f64 = 5.0;
/// A curve that is drawn to the frame is traced to just short of it, which would leave a sliver not covered.
/// An end within this many decades (4 %) of a marked frequency, or of the usual limits' ends, is taken to reach it.
const END_SLACK_DECADES: f64 = 0.017;
const USUAL_LIMIT_ENDS_HZ: [f64; 2] = [150e3, 30e6];
const LONGEST_STEP_DECADES: f64 = 0.2;
/// Wrongly typed axes can put a point any number of decades away.
const MOST_STEPS: f64 = 100.0;
const FREQUENCY_DIGITS: usize = 6;
/// Frequencies with a smaller ratio could be written as the same number.
const LEAST_FREQUENCY_RATIO: f64 = 1.0001;

/// Two marks on each axis, with their values. Frequency is logarithmic; loss may run either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes {
    frequency: [(f64, f64); 2],
    loss: [(f64, f64); 2],
}

impl Axes {
    /// Marks are (x, Hz) and (y, dB). An axis that reads 0, −20, −40 dB is one of gain, and gives the same loss.
    pub fn new(frequency: [(f64, f64); 2], mut loss: [(f64, f64); 2]) -> Result<Self, &'static str> {
        if frequency.iter().any(|mark| !(1e-3..1e12).contains(&mark.1)) {
            return Err("Both frequencies must be above zero, and below 1 THz.");
        }
        let is_distinct = |[a, b]: [(f64, f64); 2]| (a.0 - b.0).abs() >= LEAST_MARK_DISTANCE && a.1 != b.1;
        if !is_distinct(frequency) || !is_distinct(loss) {
            return Err("The two marks of an axis must lie apart along it, and have different values.");
        }
        if loss[0].1 + loss[1].1 < 0.0 {
            loss = loss.map(|(y, decibels)| (y, -decibels));
        }
        Ok(Self { frequency, loss })
    }

    /// Hz and dB of loss.
    pub fn value(&self, point: Point) -> (f64, f64) {
        let fraction = |[a, b]: [(f64, f64); 2], pixel: f64| (pixel - a.0) / (b.0 - a.0);
        let ([low, high], [first, second]) = (self.frequency, self.loss);
        (
            low.1 * (high.1 / low.1).powf(fraction(self.frequency, point.x)),
            first.1 + (second.1 - first.1) * fraction(self.loss, point.y),
        )
    }

    /// Hz and dB, ascending in frequency.
    pub fn rows(&self, points: &[Point]) -> Vec<(f64, f64)> {
        let mut rows: Vec<(f64, f64)> = points.iter().map(|&point| self.value(point)).collect();
        rows.order_by(|a, b| a.0.total_cmp(&b.0));
        rows.dedup_by(|later, earlier| later.0 < earlier.0 * LEAST_FREQUENCY_RATIO);
        let is_just_below = |low: f64, high: f64| (0.0..=END_SLACK_DECADES).contains(&(high / low).log10());
        if let [first, .., last] = &mut rows[..] {
            for edge in [self.frequency[0].1, self.frequency[1].1].into_iter().chain(USUAL_LIMIT_ENDS_HZ) {
                if is_just_below(edge, first.0) {
                    first.0 = edge;
                }
                if is_just_below(last.0, edge) {
                    last.0 = edge;
                }
            }
        }
        with_short_steps(&rows)
    }
}

/// A drawn line is known all along, while a long step in a file is taken for a gap between a table's points.
fn with_short_steps(rows: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut filled: Vec<(f64, f64)> = rows.first().copied().into_iter().collect();
    for (&(from_hz, from_db), &(to_hz, to_db)) in rows.iter().zip(rows.iter().skip(1)) {
        let steps = ((to_hz / from_hz).log10() / LONGEST_STEP_DECADES).ceil().min(MOST_STEPS) as u32;
        for step in 1..steps {
            let share = f64::from(step) / f64::from(steps);
            filled.push((from_hz * (to_hz / from_hz).powf(share), from_db + (to_db - from_db) * share));
        }
        filled.push((to_hz, to_db));
    }
    filled
}

/// A file of `rows`, which are Hz and dB. The comment may hold any text.
pub fn loss_csv(comment: &str, rows: &[(f64, f64)]) -> String {
    let mut text = format!("# {}\nFrequency (Hz),Insertion loss (dB)\n", comment.replace(char::is_control, " "));
    for &(hz, loss_db) in rows {
        text += &format!("{},{loss_db:.2}\n", plain(hz, FREQUENCY_DIGITS));
    }
    text
}
