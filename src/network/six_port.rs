//! Three lines in and three out, described by modes.
//!
//! The modes are DM between the first two lines, a second DM from those two to the third, and CM. Each line has 50 Ω, so
//! a DM loop has 100 Ω, and CM a third of 50 Ω.

use super::{Complex, Conductors, Mat2, Mat3, Mode, PerMode, REFERENCE_OHM, Scattering, TwoPort, real};

/// What each row and column of a block is.
pub const THREE_LINE_MODES: [Mode; 3] = [Mode::Dm, Mode::Dm, Mode::Cm];

/// A row for each mode. It is orthonormal, so its transpose leads back to the lines.
pub fn modes_of_lines() -> Mat3 {
    let shapes = [[1.0, -1.0, 0.0], [1.0, 1.0, -2.0], [1.0, 1.0, 1.0]];
    let length = |shape: [f64; 3]| shape.iter().map(|share| share * share).sum::<f64>().sqrt();
    Mat3::from_fn(&|mode, line| real(shapes[mode][line] / length(shapes[mode])))
}

pub(super) fn block_of(s: &[Complex], rows: [usize; 3], columns: [usize; 3]) -> Mat3 {
    Mat3::from_fn(&|row, column| s[rows[row] * 6 + columns[column]])
}

pub(super) fn to_modes(block: Mat3) -> Mat3 {
    let basis = modes_of_lines();
    basis * block * basis.transposed()
}

/// What a mode's ports are referred to when each line's has 50 Ω.
pub fn three_line_reference_ohm(mode: Mode) -> f64 {
    REFERENCE_OHM * Conductors::Three.per_line_ohm(mode)
}

/// S over the modes, as the blocks S11, S12, S21 and S22. Side 1 is the converter's.
#[derive(Clone, Copy, Debug)]
pub struct SixPort(pub [[Mat3; 2]; 2]);

impl SixPort {
    /// From each mode's S at its own reference.
    pub fn balanced(modes: PerMode<Mat2>) -> Self {
        let block = |row: usize, column: usize| Mat3::diagonal(THREE_LINE_MODES.map(|mode| modes[mode].0[row][column]));
        Self([[block(0, 0), block(0, 1)], [block(1, 0), block(1, 1)]])
    }

    pub fn of_two_ports(modes: PerMode<TwoPort>) -> Self {
        Self::balanced(PerMode::new(|mode| modes[mode].scattering(three_line_reference_ohm(mode))))
    }

    /// S at the mode's own reference. DM is that of the first two lines.
    fn mode(&self, mode: Mode) -> Mat2 {
        Mat2::from_fn(|row, column| self.0[row][column].of_mode(mode))
    }

    /// As if the lines were alike.
    pub fn reduced(&self) -> Self {
        Self::balanced(PerMode::new(|mode| self.mode(mode)))
    }

    /// S at 50 Ω, with the converter's three lines first.
    pub fn single_ended_scattering(&self) -> [[Complex; 6]; 6] {
        let basis = modes_of_lines();
        let blocks = self.0.map(|row| row.map(|block| basis.transposed() * block * basis));
        std::array::from_fn(|row| std::array::from_fn(|column| blocks[row / 3][column / 3].0[row % 3][column % 3]))
    }

    fn from_terms(s: &[Complex]) -> Self {
        let sides = [[0, 1, 2], [3, 4, 5]];
        Self(sides.map(|rows| sides.map(|columns| block_of(s, rows, columns))))
    }
}

/// Which of a file's ports, counted from zero, are [L1, L2, L3] on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SixPortOrder {
    pub converter: [usize; 3],
    pub mains: [usize; 3],
}

impl SixPortOrder {
    /// The same network, with first the two lines between which DM has the least loss over the sweep.
    fn with_worst_pair_first(mut self, network: &Scattering) -> Self {
        let mut worst = (self, f64::NEG_INFINITY);
        for _ in 0..3 {
            let ([in_a, in_b, _], [out_a, out_b, _]) = (self.converter, self.mains);
            let passed =
                |s: &[Complex]| s[out_a * 6 + in_a] - s[out_a * 6 + in_b] - s[out_b * 6 + in_a] + s[out_b * 6 + in_b];
            let gain: f64 = network.matrices().map(|s| (passed(s).norm_sqr() + f64::MIN_POSITIVE).ln()).sum();
            if gain > worst.1 {
                worst = (self, gain);
            }
            self.converter.rotate_left(1);
            self.mains.rotate_left(1);
        }
        worst.0
    }
}

/// A measured six-port, turned into modes before any interpolation: each is a small difference of large terms.
#[derive(Debug)]
pub struct SixPortSweep(Scattering);

impl SixPortSweep {
    pub fn new(network: &Scattering, order: SixPortOrder) -> Self {
        let SixPortOrder { converter, mains } = order.with_worst_pair_first(network);
        let mut values = Vec::with_capacity(network.values.len());
        for s in network.matrices() {
            for rows in [converter, mains] {
                let [left, right] = [converter, mains].map(|columns| to_modes(block_of(s, rows, columns)));
                for row in 0..3 {
                    values.extend_from_slice(&left.0[row]);
                    values.extend_from_slice(&right.0[row]);
                }
            }
        }
        Self(Scattering { ports: 6, frequency_hz: network.frequency_hz.clone(), values })
    }

    pub fn at(&self, hz: f64) -> SixPort {
        SixPort::from_terms(self.0.at::<6>(hz).as_flattened())
    }

    /// One mode by itself, referred to 50 Ω as a two-port's file is.
    pub fn two_port(&self, mode: Mode) -> Scattering {
        let own_ohm = three_line_reference_ohm(mode);
        let step = (REFERENCE_OHM - own_ohm) / (REFERENCE_OHM + own_ohm);
        let mut values = Vec::new();
        for terms in self.0.matrices() {
            let s = SixPort::from_terms(terms).mode(mode);
            let at_50_ohm = (s - Mat2::IDENTITY * step) * (Mat2::IDENTITY - s * step).inverse();
            values.extend_from_slice(at_50_ohm.0.as_flattened());
        }
        Scattering { ports: 2, frequency_hz: self.0.frequency_hz.clone(), values }
    }
}
