//! A passive port's reflection at 50 Ω, where it is known only to lie in a disc.

use super::{Complex, Interval, ONE, PortImpedance, ZERO, abs, real, reflection_of};

#[derive(Clone, Copy, Debug)]
pub struct Reflection {
    pub centre: Complex,
    pub radius: f64,
}

impl Reflection {
    pub const ANY: Self = Self { centre: ZERO, radius: 1.0 };

    pub fn exactly(centre: Complex) -> Self {
        Self { centre, radius: 0.0 }
    }

    /// A disc that is no smaller than that of all passive ports tells nothing.
    pub fn around(centre: Complex, radius: f64) -> Self {
        if radius < 1.0 { Self { centre, radius } } else { Self::ANY }
    }

    pub fn of(impedance: PortImpedance) -> Self {
        match impedance {
            PortImpedance::Exact(z) => Self::exactly(reflection_of(z)),
            // The phases trace an arc of less than half a turn, which the disc on its chord holds.
            PortImpedance::Magnitude(ohm) => {
                let end = reflection_of(Complex::new(0.0, ohm));
                Self::around(real(end.re), end.im.abs())
            }
            PortImpedance::Guess(_) | PortImpedance::Unknown => Self::ANY,
        }
    }

    /// The most that its magnitude can be. Measured data may itself lie a little beyond passive.
    pub fn largest(self) -> f64 {
        let centre = abs(self.centre);
        (centre + self.radius).min(centre.max(1.0))
    }

    /// |1 − Γ·Γ′|, by which the echoes between two ports divide the wave that passes.
    pub fn mismatch_with(self, other: Self) -> Interval {
        let reach = abs(self.centre) * other.radius + abs(other.centre) * self.radius + self.radius * other.radius;
        let range = Interval::around(abs(ONE - self.centre * other.centre), reach);
        let most = self.largest() * other.largest();
        Interval { low: range.low.max(1.0 - most), high: range.high.min(1.0 + most) }
    }

    /// As it is seen through a two-port: S11 + S12·S21·Γ / (1 − S22·Γ), which maps a disc to a disc.
    pub fn seen_through(self, s11: Complex, round_trip: Complex, s22: Complex) -> Self {
        let divisor = ONE - s22 * self.centre;
        let clearance = divisor.norm_sqr() - s22.norm_sqr() * self.radius.powi(2);
        if clearance <= 0.0 {
            return Self::ANY;
        }
        let centre = (self.centre + s22.conj() * (self.radius.powi(2) / clearance)) / divisor;
        Self::around(s11 + round_trip * centre, abs(round_trip) * self.radius / clearance)
    }
}
