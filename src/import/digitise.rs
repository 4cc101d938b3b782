//! A curve from a picture of a loss plot.

pub use super::tracer::Picture;
use crate::units::plain;
pub use filterfit_datasheet::Point;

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
        let is_distinct = |[a, b]: [(f64, f64); 2]| (a.0 - b.0).abs() >= 5.0 && a.1 != b.1;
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

    pub fn csv(&self, points: &[Point]) -> String {
        let mut values: Vec<(f64, f64)> = points.iter().map(|&point| self.value(point)).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        values.dedup_by(|a, b| a.0 == b.0);
        // A curve drawn to the frame is traced to just short of it, which would leave a sliver not covered.
        let slack = (self.value(Point { x: 4.0, y: 0.0 }).0 / self.value(Point { x: 0.0, y: 0.0 }).0).ln().abs();
        for edge in [self.frequency[0].1, self.frequency[1].1, 150e3, 30e6] {
            if let [first, .., last] = &mut values[..] {
                first.0 = if (0.0..=slack).contains(&(first.0 / edge).ln()) { edge } else { first.0 };
                last.0 = if (0.0..=slack).contains(&(edge / last.0).ln()) { edge } else { last.0 };
            }
        }
        let rows: String = values.iter().map(|(hz, loss)| format!("{},{loss:.2}\n", plain(*hz, 6))).collect();
        format!("# Traced from a picture\nFrequency (Hz),Insertion loss (dB)\n{rows}")
    }
}
