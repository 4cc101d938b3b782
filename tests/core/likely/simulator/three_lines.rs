//! A bench with three real lines, solved by 3 × 3 matrices. It never splits the circuit into modes.

use super::receiver::Harmonic;
use super::{Board, Complex, Inductor, Lab, Mode, Notebook, Part, Port, between, jw, within};
use serde_json::Value;
use std::array::from_fn;
use std::f64::consts::TAU;
use std::ops::{Add, Mul};

#[derive(Clone, Copy)]
struct Matrix([[Complex; 3]; 3]);

impl Matrix {
    fn of(entry: impl Fn(usize, usize) -> Complex) -> Self {
        Self(from_fn(|row| from_fn(|column| entry(row, column))))
    }

    fn diagonal(entry: impl Fn(usize) -> Complex) -> Self {
        Self::of(|row, column| if row == column { entry(row) } else { Complex::ZERO })
    }

    /// Of three coupled branches that show `in_loop` round any two, and `joined` in parallel.
    fn coupled(in_loop: Complex, joined: Complex) -> Self {
        let mutual = joined - in_loop / 6.0;
        Self::of(|row, column| if row == column { mutual + in_loop / 2.0 } else { mutual })
    }

    fn transposed(self) -> Self {
        Self::of(|row, column| self.0[column][row])
    }

    fn negated(self) -> Self {
        Self::of(|row, column| -self.0[row][column])
    }

    fn inverse(self) -> Self {
        let at = |row: usize, column: usize| self.0[row % 3][column % 3];
        let cofactor = |r: usize, c: usize| at(r + 1, c + 1) * at(r + 2, c + 2) - at(r + 1, c + 2) * at(r + 2, c + 1);
        let determinant: Complex = (0..3).map(|column| at(0, column) * cofactor(0, column)).sum();
        Self::of(|row, column| cofactor(column, row) / determinant)
    }
}

impl Add for Matrix {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::of(|row, column| self.0[row][column] + other.0[row][column])
    }
}

impl Mul for Matrix {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::of(|row, column| (0..3).map(|inner| self.0[row][inner] * other.0[inner][column]).sum())
    }
}

/// How the noise of one harmonic lies on the lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// CM, and DM of either sequence, each in a sideband of its own. The detector adds their powers.
    AddsPowers,
    /// The same, but the detector adds their voltages, as on peak.
    AddsVoltages,
    /// All at one frequency, with up to 3 dB between the lines' DM, and capacitors that differ by up to 5 % from nominal.
    Unbalanced,
}

impl Source {
    pub const ALL: [Self; 3] = [Self::AddsPowers, Self::AddsVoltages, Self::Unbalanced];
}

pub struct ThreeLines {
    pub lab: Lab,
    pub source: Source,
    /// In each line, as a drive may have at its input.
    pub reactor: Option<Inductor>,
    dm_shares: [Complex; 3],
    part_shares: [f64; 3],
}

impl ThreeLines {
    /// The sources take turns, and so do drives and active rectifiers.
    pub fn new(seed: u64) -> Self {
        let mut lab = Lab::new(2 * seed + 1);
        let source = Source::ALL[seed as usize % 3];
        let reach = if source == Source::Unbalanced { 1.0 } else { 0.0 };
        let random = &mut lab.random;
        let turn = within(random, TAU);
        let dm_shares = from_fn(|line| {
            Complex::from_polar(10f64.powf(reach * within(random, 1.5) / 20.0), turn + TAU * line as f64 / 3.0)
        });
        let part_shares = from_fn(|_| 1.0 + reach * within(random, 0.05));
        Self { lab, source, reactor: None, dm_shares, part_shares }
    }

    pub fn fit_reactor(&mut self) {
        let mut draw = |low, high| between(&mut self.lab.random, low, high);
        self.reactor = Some(Inductor { henry: draw(50e-6, 2e-3), ohm: draw(500.0, 5e3), farad: draw(30e-12, 300e-12) });
    }

    pub fn notebook(&self) -> Notebook {
        let mut notebook = Notebook::new(&self.lab);
        notebook.setup["wiring"] = "three-phase".into();
        notebook
    }

    /// At the input, for these voltages and currents at the output.
    fn walk_back(&self, board: &Board, hz: f64, mut volts: Matrix, mut amperes: Matrix) -> (Matrix, Matrix) {
        let share = self.part_shares;
        for &part in board.parts.iter().rev() {
            match part {
                // Each part of the delta is numbered by the line that it does not touch.
                Part::X { real, .. } => {
                    let entry = |row: usize, column: usize| match row == column {
                        true => share.iter().sum::<f64>() - share[row],
                        false => -share[3 - row - column],
                    };
                    amperes = amperes + Matrix::of(|row, column| entry(row, column) / real.at(hz)) * volts;
                }
                Part::Y { real, .. } => amperes = amperes + Matrix::diagonal(|line| share[line] / real.at(hz)) * volts,
                Part::Choke { core, leakage, .. } => {
                    volts = volts + Matrix::coupled(leakage.at(hz), core.at(hz)) * amperes;
                }
            }
        }
        (volts, amperes)
    }

    /// The LISN's voltages for each line's source.
    fn transfer(&self, board: &Board, hz: f64) -> Matrix {
        let Lab { converter, receiver, .. } = &self.lab;
        let reactor = Matrix::diagonal(|_| self.reactor.map_or(Complex::ZERO, |reactor| reactor.at(hz)));
        let source = Matrix::coupled(converter.impedance(Mode::Dm, hz), converter.impedance(Mode::Cm, hz)) + reactor;
        let load = Matrix::diagonal(|_| receiver.line_ohm(hz));
        let (one, zero) = (Matrix::diagonal(|_| Complex::ONE), Matrix::diagonal(|_| Complex::ZERO));
        if board.stray_h == 0.0 {
            let (volts, amperes) = self.walk_back(board, hz, one, load.inverse());
            return (volts + source * amperes).inverse();
        }
        let (open_v, open_a) = self.walk_back(board, hz, one, zero);
        let (_, shorted_a) = self.walk_back(board, hz, zero, one);
        let (through, stray) = (open_a.inverse(), jw(hz) * board.stray_h);
        let mutual = through + Matrix::coupled(stray, stray);
        let forward = mutual * (source + open_v * through).inverse();
        load * (load + through * shorted_a + (forward * mutual.transposed()).negated()).inverse() * forward
    }

    /// What the detector reads on each line.
    fn volts(&self, board: &Board, number: f64, hz: f64) -> [f64; 3] {
        let [dm, cm] = Mode::BOTH.map(|mode| self.lab.converter.emf(mode, number, hz));
        let sidebands = Matrix::of(|line, sideband| match sideband {
            0 => cm,
            1 => 0.4 * dm * self.dm_shares[line],
            _ => 0.25 * dm * self.dm_shares[line].conj(),
        });
        (self.transfer(board, hz) * sidebands).0.map(|heard| match self.source {
            Source::AddsPowers => heard.iter().map(Complex::norm_sqr).sum::<f64>().sqrt(),
            Source::AddsVoltages => heard.iter().map(|volts| volts.norm()).sum(),
            Source::Unbalanced => (heard[0] + heard[1]).norm(),
        })
    }

    /// Of the highest of `lines`, as if it were all CM.
    fn harmonics(&self, board: &Board, lines: &[usize], clock_hz: f64) -> Vec<Harmonic> {
        let harmonic = |number: f64| {
            let (hz, volts) = (number * clock_hz, self.volts(board, number, number * clock_hz));
            Harmonic { hz, dm: Complex::ZERO, cm: lines.iter().map(|&line| volts[line]).fold(0.0, f64::max).into() }
        };
        let count = (self.lab.receiver.highest_limited_hz() / clock_hz) as u32 + 1;
        (1..=count).map(f64::from).map(harmonic).collect()
    }

    /// The truth.
    pub fn margin_db(&self, board: &Board) -> f64 {
        self.lab.receiver.margin_db(&self.harmonics(board, &[0, 1, 2], self.lab.converter.switching_hz))
    }

    /// Scans `lines` in turn behind `board`, and enters it by its printed values.
    pub fn scan(&mut self, notebook: &mut Notebook, board: &Board, lines: &[usize]) {
        let scan = |&line: &usize| {
            let clock_hz = self.lab.converter.switching_hz * (1.0 + within(&mut self.lab.random, 0.003));
            let harmonics = self.harmonics(board, &[line], clock_hz);
            let points = self.lab.receiver.scan(&harmonics, Port::Cm, &mut self.lab.random);
            (["line", "line_2", "line_3"][line].to_owned(), points)
        };
        let scans: Vec<_> = lines.iter().map(scan).collect();
        notebook.enter_by_keys(if board.parts.is_empty() { Value::Null } else { board.printed() }, scans);
    }
}
