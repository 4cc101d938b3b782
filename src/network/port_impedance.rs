//! What is known of a passive impedance, and the bounds that follow from it.

use super::{Complex, NO_DATA, abs};
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::{Div, Mul};

/// A range of non-negative ratios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ANYTHING: Self = Self { low: 0.0, high: f64::INFINITY };

    pub const fn exactly(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn around(centre: f64, radius: f64) -> Self {
        Self::exactly(centre).widened(radius)
    }

    pub fn widened(self, radius: f64) -> Self {
        let low = self.low - radius;
        Self { low: if low < 0.0 { 0.0 } else { low }, high: self.high + radius }
    }

    pub fn spanning(a: f64, b: f64) -> Self {
        if a < b { Self { low: a, high: b } } else { Self { low: b, high: a } }
    }

    /// High over low: 1 where nothing is in doubt.
    pub fn spread(self) -> f64 {
        self.high / self.low
    }
}

impl Mul for Interval {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { low: self.low * other.low, high: self.high * other.high }
    }
}

impl Mul<f64> for Interval {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self * Self::exactly(factor)
    }
}

impl Div for Interval {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self { low: self.low / other.high, high: self.high / other.low }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PortImpedance {
    Exact(Complex),
    /// The phase is anywhere within ±90°.
    Magnitude(f64),
    /// An estimate is made with this, but bounds hold for any passive impedance.
    Guess(Complex),
    /// Any passive impedance.
    Unknown,
}

impl PortImpedance {
    /// NaN unless it has both a magnitude and a phase.
    #[inline]
    pub fn phasor(self) -> Complex {
        if let Self::Exact(z) | Self::Guess(z) = self { z } else { NO_DATA }
    }

    pub fn magnitude(self) -> f64 {
        if let Self::Magnitude(ohm) = self { ohm } else { abs(self.phasor()) }
    }

    pub fn is_exact(self) -> bool {
        matches!(self, Self::Exact(_))
    }

    /// There is data, but not at this frequency.
    pub fn is_uncovered(self) -> bool {
        self != Self::Unknown && self.magnitude().is_nan()
    }

    /// The range of |z + a| / |z + b| over every z that this could be. `b` must have a positive real part.
    #[inline]
    pub fn ratio(self, a: Complex, b: Complex) -> Interval {
        match self {
            Self::Exact(z) => Interval::exactly(((z + a).norm_sqr() / (z + b).norm_sqr()).sqrt()),
            Self::Magnitude(ohm) => ratio_on_arc(ohm, a, b),
            Self::Guess(_) | Self::Unknown => {
                // The right half-plane maps to a disc; these are its nearest and farthest points.
                let reach = abs(a + b.conj()) + abs(a - b);
                let low = if a.re < 0.0 { 0.0 } else { 2.0 * a.re / reach };
                Interval { low, high: reach / (2.0 * b.re.abs()) }
            }
        }
    }
}

/// The squared ratio is (n0 + n1·cos φ + n2·sin φ) / (d0 + d1·cos φ + d2·sin φ). Its extremes lie at the arc's
/// ends, or where its derivative p·sin φ + q·cos φ + r vanishes.
fn ratio_on_arc(ohm: f64, a: Complex, b: Complex) -> Interval {
    let terms = |c: Complex| (ohm * ohm + c.norm_sqr(), 2.0 * ohm * c.re, 2.0 * ohm * c.im);
    let ((n0, n1, n2), (d0, d1, d2)) = (terms(a), terms(b));
    let (p, q, r) = (n0 * d1 - d0 * n1, d0 * n2 - n0 * d2, n2 * d1 - n1 * d2);
    let (angle, offset) = ((-r / p.hypot(q)).clamp(-1.0, 1.0).asin(), q.atan2(p));
    let at = |phase: f64| PortImpedance::Exact(Complex::from_polar(ohm, phase)).ratio(a, b).low;
    [angle - offset, PI - angle - offset].into_iter().filter(|phase| phase.cos() >= 0.0).map(at).fold(
        Interval::spanning(at(FRAC_PI_2), at(-FRAC_PI_2)),
        |range, ratio| Interval { low: range.low.min(ratio), high: range.high.max(ratio) },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arc_bound_is_what_a_fine_sweep_of_phase_finds() {
        let (a, b) = (Complex::new(9.0, -14.0), Complex::new(25.0, 6.0));
        for ohm in [0.5, 12.0, 30.0, 900.0] {
            let swept: Vec<f64> = (-9000..=9000)
                .map(|step| Complex::from_polar(ohm, (f64::from(step) / 100.0).to_radians()))
                .map(|z| (z + a).norm() / (z + b).norm())
                .collect();
            let range = PortImpedance::Magnitude(ohm).ratio(a, b);
            assert!((range.low - swept.iter().copied().fold(f64::MAX, f64::min)).abs() < 1e-6);
            assert!((range.high - swept.iter().copied().fold(0.0, f64::max)).abs() < 1e-6);
        }
    }
}
