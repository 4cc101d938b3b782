//! Line and neutral in, line and neutral out, described by modes.

use super::{Complex, Drive, Mat2, Mode, PerMode, Scattering, TwoPort, ZERO, real};

/// The modes' references in a file of 50 Ω ports are 100 Ω and 25 Ω; these are the square roots.
const ROOT_OHM: Mat2 = Mat2::diagonal(real(10.0), real(5.0));
const ROOT_SIEMENS: Mat2 = Mat2::diagonal(real(0.1), real(0.2));

/// Cascade parameters whose entries are blocks over the modes. Their off-diagonal terms are mode conversion.
#[derive(Clone, Copy, Debug)]
pub struct FourPort {
    a: Mat2,
    b: Mat2,
    c: Mat2,
    d: Mat2,
}

impl FourPort {
    pub const THROUGH: Self = Self { a: Mat2::IDENTITY, b: Mat2::ZERO, c: Mat2::ZERO, d: Mat2::IDENTITY };

    pub fn balanced(PerMode { dm, cm }: PerMode<TwoPort>) -> Self {
        let both = Mat2::diagonal;
        Self { a: both(dm.a, cm.a), b: both(dm.b, cm.b), c: both(dm.c, cm.c), d: both(dm.d, cm.d) }
    }

    pub fn then_series(self, impedance: Mat2) -> Self {
        Self { b: self.a * impedance + self.b, d: self.c * impedance + self.d, ..self }
    }

    pub fn then_shunt(self, admittance: Mat2) -> Self {
        Self { a: self.a + self.b * admittance, c: self.c + self.d * admittance, ..self }
    }

    /// One mode's two-port, without its conversion terms.
    pub fn mode(&self, mode: Mode) -> TwoPort {
        let m = mode as usize;
        TwoPort { a: self.a.0[m][m], b: self.b.0[m][m], c: self.c.0[m][m], d: self.d.0[m][m] }
    }

    /// Drives `mode` alone. The other mode's source is off, and leaves only its impedance.
    pub fn drive(&self, mode: Mode, load: PerMode<Complex>, other_source: Complex) -> Drive {
        let admittance = Mat2::diagonal(load.dm.inv(), load.cm.inv());
        let (Mat2(volts), Mat2(amperes)) = (self.a + self.b * admittance, self.c + self.d * admittance);
        let (own, other) = (mode as usize, mode.other() as usize);
        let other_emf = |column: usize| volts[other][column] + other_source * amperes[other][column];
        let converted = -other_emf(own) / other_emf(other);
        Drive {
            volts: volts[own][own] + volts[own][other] * converted,
            amperes: amperes[own][own] + amperes[own][other] * converted,
            converted,
        }
    }

    /// From mixed-mode S in the order DM in, CM in, DM out, CM out. A mode that does not pass at all gets 400 dB.
    fn from_scattering(s: [[Complex; 4]; 4]) -> Self {
        let block = |top: usize, left: usize| Mat2::from_fn(|row, column| s[top + row][left + column]);
        let (s11, s12, mut s21, s22) = (block(0, 0), block(0, 2), block(2, 0), block(2, 2));
        for m in [0, 1] {
            if s21.0[m][m] == ZERO {
                s21.0[m][m] = real(1e-20);
            }
        }
        let (one, back) = (Mat2::IDENTITY, s21.inverse());
        let (per_volt, per_ampere) = (back * (one - s22), back * (one + s22));
        Self {
            a: ROOT_OHM * ((one + s11) * per_volt + s12) * ROOT_SIEMENS * 0.5,
            b: ROOT_OHM * ((one + s11) * per_ampere - s12) * ROOT_OHM * 0.5,
            c: ROOT_SIEMENS * ((one - s11) * per_volt - s12) * ROOT_SIEMENS * 0.5,
            d: ROOT_SIEMENS * ((one - s11) * per_ampere + s12) * ROOT_OHM * 0.5,
        }
    }

    /// Mixed-mode S of a reciprocal network. S12 is the transpose of S21: computing it would cancel huge terms.
    pub fn modal_scattering(&self) -> [[Complex; 4]; 4] {
        let (a, b) = (ROOT_SIEMENS * self.a * ROOT_OHM, ROOT_SIEMENS * self.b * ROOT_SIEMENS);
        let (c, d) = (ROOT_OHM * self.c * ROOT_OHM, ROOT_OHM * self.d * ROOT_SIEMENS);
        let inverse = (a + b + c + d).inverse();
        let blocks =
            [[(a + b - c - d) * inverse, inverse.transposed() * 2.0], [inverse * 2.0, inverse * (b + d - a - c)]];
        std::array::from_fn(|row| std::array::from_fn(|column| blocks[row / 2][column / 2].0[row % 2][column % 2]))
    }

    /// S at 50 Ω, with the ports of `PortOrder::SIDE_BY_SIDE`.
    pub fn single_ended_scattering(&self) -> [[Complex; 4]; 4] {
        let modal = self.modal_scattering();
        let sign = |port: usize| if port.is_multiple_of(2) { 1.0 } else { -1.0 };
        std::array::from_fn(|row| {
            std::array::from_fn(|column| {
                let from = |m: usize| modal[m][column / 2 * 2] * sign(column) + modal[m][column / 2 * 2 + 1];
                (from(row / 2 * 2) * sign(row) + from(row / 2 * 2 + 1)) * 0.5
            })
        })
    }
}

/// Which of a file's ports, counted from zero, are [line, neutral] on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortOrder {
    pub converter: [usize; 2],
    pub mains: [usize; 2],
}

impl PortOrder {
    pub const SIDE_BY_SIDE: Self = Self { converter: [0, 1], mains: [2, 3] };

    /// A filter is a low-pass, so its sides are the split of the ports across which transmission falls most.
    /// No data can tell which of them faces the converter.
    pub fn proposed(network: &Scattering) -> Self {
        let splits =
            [([0, 3], [1, 2]), ([0, 2], [1, 3]), ([0, 1], [2, 3])].map(|(converter, mains)| Self { converter, mains });
        let best = splits.into_iter().max_by(|a, b| a.fall_db(network).round().total_cmp(&b.fall_db(network).round()));
        let mut order = best.unwrap_or(Self::SIDE_BY_SIDE);
        // At the lowest frequency a wire keeps DM's sign.
        if order.to_modes(&network.values[..16])[2][0].re < 0.0 {
            order.mains.reverse();
        }
        order
    }

    /// How far the power that crosses between the sides falls from its value at the lowest frequency.
    pub fn fall_db(self, network: &Scattering) -> f64 {
        let crossing = |s: &[Complex]| -> f64 {
            self.mains.iter().flat_map(|out| self.converter.map(|into| s[out * 4 + into].norm_sqr())).sum::<f64>()
                + 1e-30
        };
        let least =
            network.matrices().step_by(network.frequency_hz.len() / 200 + 1).map(crossing).fold(f64::MAX, f64::min);
        10.0 * (crossing(&network.values[..16]) / least).log10()
    }

    #[inline]
    fn to_modes(self, s: &[Complex]) -> [[Complex; 4]; 4] {
        let mut modal = [[ZERO; 4]; 4];
        for (top, [out_line, out_neutral]) in [(0, self.converter), (2, self.mains)] {
            for (left, [line, neutral]) in [(0, self.converter), (2, self.mains)] {
                let (ll, ln) = (s[out_line * 4 + line], s[out_line * 4 + neutral]);
                let (nl, nn) = (s[out_neutral * 4 + line], s[out_neutral * 4 + neutral]);
                modal[top][left] = (ll - ln - nl + nn) * 0.5;
                modal[top][left + 1] = (ll + ln - nl - nn) * 0.5;
                modal[top + 1][left] = (ll - ln + nl - nn) * 0.5;
                modal[top + 1][left + 1] = (ll + ln + nl + nn) * 0.5;
            }
        }
        modal
    }
}

/// A measured four-port, turned into modes before any interpolation: DM is a small difference of large terms.
#[derive(Debug, PartialEq)]
pub struct ModalSweep(Scattering);

impl ModalSweep {
    pub fn new(network: &Scattering, order: PortOrder) -> Self {
        let mut values = Vec::with_capacity(network.values.len());
        for matrix in network.matrices() {
            values.extend_from_slice(order.to_modes(matrix).as_flattened());
        }
        Self(Scattering { ports: 4, frequency_hz: network.frequency_hz.clone(), values })
    }

    /// In the order DM in, CM in, DM out, CM out, at 100 Ω and 25 Ω.
    pub fn scattering_at(&self, hz: f64) -> [[Complex; 4]; 4] {
        self.0.at(hz)
    }

    pub fn at(&self, hz: f64) -> FourPort {
        FourPort::from_scattering(self.0.at(hz))
    }
}
