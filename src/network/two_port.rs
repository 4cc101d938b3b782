use super::{Complex, Mat2, ONE, REFERENCE_OHM, ZERO, abs, real};

/// Cascade (ABCD) parameters, from the converter to the mains. Unlike Z and Y they exist for series and shunt parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TwoPort {
    pub a: Complex,
    pub b: Complex,
    pub c: Complex,
    pub d: Complex,
}

/// What the converter's side must supply for each volt on the load, in one mode.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    /// Its magnitude is the paper's IL_0/Zo.
    pub volts: Complex,
    pub amperes: Complex,
    /// The other mode's voltage on its load.
    pub converted: Complex,
}

impl Drive {
    pub fn input_impedance(self) -> Complex {
        self.volts / self.amperes
    }

    #[inline]
    pub fn insertion_loss(self, source: Complex, load: Complex) -> f64 {
        abs((self.volts + source * self.amperes) * load) / abs(source + load)
    }
}

impl TwoPort {
    pub const THROUGH: Self = Self { a: ONE, b: ZERO, c: ZERO, d: ONE };

    #[inline]
    pub fn then_series(self, impedance: Complex) -> Self {
        Self { b: self.a * impedance + self.b, d: self.c * impedance + self.d, ..self }
    }

    #[inline]
    pub fn then_shunt(self, admittance: Complex) -> Self {
        Self { a: self.a + self.b * admittance, c: self.c + self.d * admittance, ..self }
    }

    /// This network, with `next` on its mains side.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            a: self.a * next.a + self.b * next.c,
            b: self.a * next.b + self.b * next.d,
            c: self.c * next.a + self.d * next.c,
            d: self.c * next.b + self.d * next.d,
        }
    }

    /// The same reciprocal network with `mutual`, which is jωM, added to Z12 and Z21.
    #[inline]
    pub fn with_stray(self, mutual: Complex) -> Self {
        let scale = (ONE + mutual * self.c).inv();
        let b = self.b - mutual * 2.0 - mutual * mutual * self.c;
        Self { a: self.a * scale, b: b * scale, c: self.c * scale, d: self.d * scale }
    }

    /// With `factor` times the loss, and the same input impedance.
    pub fn scaled(self, factor: Complex) -> Self {
        Self { a: self.a * factor, b: self.b * factor, c: self.c * factor, d: self.d * factor }
    }

    /// From S at 50 Ω. No transmission at all is taken as 400 dB of loss.
    pub fn from_scattering([[s11, s12], [s21, s22]]: [[Complex; 2]; 2]) -> Self {
        let half = (if s21 == ZERO { real(1e-20) } else { s21 } * 2.0).inv();
        let through = s12 * s21;
        Self {
            a: ((ONE + s11) * (ONE - s22) + through) * half,
            b: ((ONE + s11) * (ONE + s22) - through) * half * REFERENCE_OHM,
            c: ((ONE - s11) * (ONE - s22) - through) * half / REFERENCE_OHM,
            d: ((ONE - s11) * (ONE + s22) + through) * half,
        }
    }

    /// S of a reciprocal network, with `ohm` at both ports.
    pub fn scattering(self, ohm: f64) -> Mat2 {
        let Self { a, d, .. } = self;
        let (b, c) = (self.b / ohm, self.c * ohm);
        let scale = (a + b + c + d).inv();
        Mat2([[(a + b - c - d) * scale, scale * 2.0], [scale * 2.0, (b + d - a - c) * scale]])
    }

    /// The same reciprocal network, turned round.
    pub fn reversed(self) -> Self {
        Self { a: self.d, d: self.a, ..self }
    }

    #[inline]
    pub fn drive(self, load: Complex) -> Drive {
        let admittance = load.inv();
        Drive { volts: self.a + self.b * admittance, amperes: self.c + self.d * admittance, converted: ZERO }
    }
}
