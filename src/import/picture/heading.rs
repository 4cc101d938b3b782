//! Where a path is and where it is heading, with the uncertainty of both: a Kalman filter that steps one column.

#[derive(Clone, Copy)]
pub struct Heading {
    pub y: f64,
    /// Rows for each column in the direction of travel.
    pub slope: f64,
    pub y_variance: f64,
    covariance: f64,
    slope_variance: f64,
}

impl Heading {
    pub fn new(y: f64, slope: f64, slope_variance: f64) -> Self {
        Self { y, slope, y_variance: 0.3, covariance: 0.0, slope_variance }
    }

    /// The length of the path within one column.
    pub fn length(self) -> f64 {
        (1.0 + self.slope * self.slope).sqrt()
    }

    /// One column on, for a curve whose direction wanders by `bend` radians in each cell of its length.
    pub fn advanced(self, bend: f64) -> Self {
        let slope_variance = self.slope_variance + (bend * self.length() * self.length()).powi(2);
        Self {
            y: self.y + self.slope,
            slope: self.slope,
            y_variance: self.y_variance + 2.0 * self.covariance + slope_variance,
            covariance: self.covariance + slope_variance,
            slope_variance,
        }
    }

    /// As if the slope had changed by about `change` at some time in the last `columns`.
    pub fn after_turn(self, change: f64, columns: f64) -> Self {
        let variance = change * change;
        Self {
            y_variance: self.y_variance + variance * columns * columns,
            covariance: self.covariance + variance * columns,
            slope_variance: self.slope_variance + 1.2 * variance,
            ..self
        }
    }

    /// The square of the distance to `y`, in standard deviations.
    pub fn surprise(self, y: f64, variance: f64) -> f64 {
        (y - self.y).powi(2) / (self.y_variance + variance)
    }

    pub fn seen_at(self, y: f64, variance: f64) -> Self {
        /// Anything steeper is an upright line.
        const STEEPEST: f64 = 30.0;
        let total = self.y_variance + variance;
        let (y_gain, slope_gain) = (self.y_variance / total, self.covariance / total);
        Self {
            y: self.y + y_gain * (y - self.y),
            slope: (self.slope + slope_gain * (y - self.y)).clamp(-STEEPEST, STEEPEST),
            y_variance: self.y_variance * (1.0 - y_gain),
            covariance: self.covariance * (1.0 - y_gain),
            slope_variance: self.slope_variance - slope_gain * self.covariance,
        }
    }

    /// Whether the two would go on in the same way.
    pub fn is_like(self, other: Self) -> bool {
        let length = self.length();
        (self.y - other.y).abs() < 0.5 * length + 0.5 * self.y_variance.min(other.y_variance).sqrt()
            && (self.slope - other.slope).abs() < 0.07 * length * length
    }
}
