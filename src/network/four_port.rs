//! Line and neutral in, line and neutral out, described by modes.

use super::{
    Complex, Conductors, Drive, Interval, Mat2, Mode, ONE, PerMode, PerWire, PortImpedance, PortOrder, Scattering,
    TwoPort, ZERO, abs, real,
};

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

/// Volts at the load for each volt of one mode's source.
pub struct OutputRanges {
    pub own_mode: Interval,
    pub on_wires: PerWire<Interval>,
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

    /// This network, with `next` on its mains side.
    pub fn then(self, next: Self) -> Self {
        Self {
            a: self.a * next.a + self.b * next.c,
            b: self.a * next.b + self.b * next.d,
            c: self.c * next.a + self.d * next.c,
            d: self.c * next.b + self.d * next.d,
        }
    }

    /// The same reciprocal network with `mutual`, which is jωM, added to Z12 and Z21 of each mode.
    ///
    /// With K = 1 + m·C, the new B is B − m − m·A·K⁻¹·D. In the stop band those terms agree to more digits than there
    /// are, so reciprocity (Aᵀ·D − Cᵀ·B = 1) is used to cancel them beforehand.
    pub fn with_stray(self, mutual: Complex) -> Self {
        let m = Mat2::diagonal(mutual, mutual);
        let scale = (Mat2::IDENTITY + m * self.c).inverse();
        let d = scale * self.d;
        let b = self.b - m * 2.0 - m * m * self.c.transposed() - m * (self.a - self.a.transposed()) * d;
        Self { a: self.a * scale, b: scale.transposed() * b, c: scale * self.c, d }
    }

    /// For a source whose CM acts on the neutral, and not midway between the lines. Its input's voltages are then the
    /// DM and the neutral's, V_CM − V_DM/2, and its currents the line's, I_DM + I_CM/2, and the CM.
    pub fn driven_from_neutral(&self) -> Self {
        let volts = Mat2([[ONE, ZERO], [real(-0.5), ONE]]);
        let amperes = Mat2([[ONE, real(0.5)], [ZERO, ONE]]);
        Self { a: volts * self.a, b: volts * self.b, c: amperes * self.c, d: amperes * self.d }
    }

    /// One mode's two-port, without its conversion terms.
    pub fn mode(&self, mode: Mode) -> TwoPort {
        let m = mode as usize;
        TwoPort { a: self.a.0[m][m], b: self.b.0[m][m], c: self.c.0[m][m], d: self.d.0[m][m] }
    }

    /// The CM series term with the lines joined at both ends, so that the two lines' parts are in parallel.
    pub fn parallel_series_ohm(&self) -> Complex {
        let [[dm, to_dm], [to_cm, cm]] = self.b.0;
        if dm == ZERO { cm } else { cm - to_dm * to_cm / dm }
    }

    /// The input's volts and amperes for each volt on the load.
    pub fn loaded(&self, load: PerMode<Complex>) -> (Mat2, Mat2) {
        self.loaded_by(Mat2::diagonal(load.dm.inv(), load.cm.inv()))
    }

    /// The same, for a load that may convert modes.
    pub fn loaded_by(&self, admittance: Mat2) -> (Mat2, Mat2) {
        (self.a + self.b * admittance, self.c + self.d * admittance)
    }

    /// Drives `mode` alone. The other mode's source is off, and leaves only its impedance.
    pub fn drive(&self, mode: Mode, load: PerMode<Complex>, other_source: Complex) -> Drive {
        let (Mat2(volts), Mat2(amperes)) = self.loaded(load);
        let (own, other) = (mode as usize, mode.other() as usize);
        let other_emf = |column: usize| volts[other][column] + other_source * amperes[other][column];
        let converted = -other_emf(own) / other_emf(other);
        Drive {
            volts: volts[own][own] + volts[own][other] * converted,
            amperes: amperes[own][own] + amperes[own][other] * converted,
            converted,
        }
    }

    /// The output for each volt of `mode`'s source, over all that the other mode's source impedance could be.
    /// Each is a ratio of two linear functions of that impedance.
    pub fn output_ranges(
        &self,
        mode: Mode,
        load: PerMode<Complex>,
        source: Complex,
        other_source: PortImpedance,
    ) -> OutputRanges {
        let (Mat2(volts), Mat2(amperes)) = self.loaded(load);
        let (own, other) = (mode as usize, mode.other() as usize);
        let emf = |column: usize| volts[own][column] + source * amperes[own][column];
        let linear =
            |p: Complex, q: Complex| [volts, amperes].map(|terms| p * terms[other][other] - q * terms[other][own]);
        let [constant, slope] = linear(emf(own), emf(other));
        let range_with = |other_mode_sign: f64| {
            let [top_constant, top_slope] =
                linear(real(1.0), real(other_mode_sign * Conductors::Two.per_line_ohm(mode)));
            other_source.ratio(top_constant / top_slope, constant / slope) * abs(top_slope / slope)
        };
        OutputRanges {
            own_mode: range_with(0.0),
            on_wires: PerWire { line: range_with(1.0), neutral: range_with(-1.0) },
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

    /// Of every point in turn.
    pub fn terms(&self) -> &[Complex] {
        &self.0.values
    }

    pub fn at(&self, hz: f64) -> FourPort {
        FourPort::from_scattering(self.0.at(hz))
    }
}
