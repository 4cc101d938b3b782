//! What a curve's low frequencies tell of its test circuit.

use crate::find::axes::Axes;
use crate::find::curves::{Flaws, Pen, Piece};
use crate::find::geometry::height_at;
use filterfit_datasheet::{Role, TestCircuit};
use hayro::kurbo::Rect;

/// A curve at 0 dB may be drawn this far off.
const TOLERANCE_DB: f64 = 1.5;
/// Of the frame's width. A filter's first resonance lies in it.
const LOW_SHARE: f64 = 0.4;
const LOW_SAMPLES: u8 = 20;

pub struct CurveShape {
    pub pen: Pen,
    /// It dips below 0 dB.
    pub has_gain: bool,
    /// The mean at low frequencies, if the loss axis is read and the curve is drawn there.
    low_loss_db: Option<f64>,
}

impl CurveShape {
    pub fn new(curve: &Piece, flaws: &Flaws, frame: Rect, axes: Axes) -> Self {
        let is_below = |y: f64, limit_db: f64| axes.loss_db_at(y).is_some_and(|loss| loss < limit_db);
        let has_gain = curve.points.iter().any(|point| is_below(point.y, -TOLERANCE_DB))
            || flaws.exits.iter().any(|[from, _]| is_below(from.y, TOLERANCE_DB));
        let loss = |step: u8| {
            let x = frame.x0 + LOW_SHARE * frame.width() * f64::from(step) / f64::from(LOW_SAMPLES);
            axes.loss_db_at(height_at(&curve.points, x)?)
        };
        let sum: Option<f64> = (1..=LOW_SAMPLES).map(loss).sum();
        Self { pen: curve.pen, has_gain, low_loss_db: sum.map(|sum| sum / f64::from(LOW_SAMPLES)) }
    }

    pub fn contradicts(&self, role: Role) -> bool {
        self.has_gain && matches!(role, Role::Dm(TestCircuit::From50Into50) | Role::Cm(TestCircuit::From50Into50))
    }

    pub fn starts_under(&self, other: &Self) -> bool {
        self.low_loss_db.zip(other.low_loss_db).is_some_and(|(own, its)| own < its - TOLERANCE_DB)
    }
}
