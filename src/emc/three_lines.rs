//! Three lines that need not be alike, between a balanced converter and the LISNs.

use crate::network::{
    Complex, Mat3, Mode, ONE, PerMode, SixPort, THREE_LINE_MODES, abs, modes_of_lines, three_line_reference_ohm,
};

fn reflections(impedance: PerMode<Complex>) -> Mat3 {
    Mat3::diagonal(THREE_LINE_MODES.map(|mode| {
        let reference_ohm = three_line_reference_ohm(mode);
        (impedance[mode] - reference_ohm) / (impedance[mode] + reference_ohm)
    }))
}

/// Networks in a row with the LISNs behind them, at one frequency.
pub struct LoadedLines {
    load: Mat3,
    /// The reflection at the converter's side.
    input: Mat3,
    /// The waves that reach the LISNs for each wave that goes in.
    passed: Mat3,
}

impl LoadedLines {
    /// `networks` run from the converter to the mains.
    pub fn new(networks: &[SixPort], load: PerMode<Complex>) -> Self {
        let load = reflections(load);
        let (mut input, mut passed) = (load, Mat3::IDENTITY);
        for &SixPort([[s11, s12], [s21, s22]]) in networks.iter().rev() {
            let through = (Mat3::IDENTITY - s22 * input).inverse() * s21;
            passed = passed * through;
            input = s11 + s12 * input * through;
        }
        Self { load, input, passed }
    }

    pub fn input_impedance(&self, mode: Mode) -> Complex {
        let reflection = self.input.of_mode(mode);
        (ONE + reflection) / (ONE - reflection) * three_line_reference_ohm(mode)
    }

    /// The same as `gains` for any line, and quicker, where the networks are balanced.
    pub fn balanced_gains(&self, source: PerMode<Complex>) -> PerMode<f64> {
        let source = reflections(source);
        PerMode::new(|mode| {
            let [passed, source, input, load] =
                [&self.passed, &source, &self.input, &self.load].map(|block| block.of_mode(mode));
            abs(passed * (ONE - source * load) / (ONE - source * input))
        })
    }

    /// For each line: the most that it carries for each volt that a mode puts on the highest line with no filter.
    pub fn gains(&self, source: PerMode<Complex>) -> [PerMode<f64>; 3] {
        let source = reflections(source);
        let by_modes =
            self.passed * (Mat3::IDENTITY - source * self.input).inverse() * (Mat3::IDENTITY - source * self.load);
        let basis = modes_of_lines();
        let Mat3(by_lines) = basis.transposed() * by_modes * basis;
        by_lines.map(|terms| PerMode { dm: most_of_any_dm(terms), cm: abs(terms.iter().sum()) })
    }
}

/// A bound on |Σ g·v| over the lines' DM voltages, of any phases and each at most 1. They add up to nothing, so any
/// number may be taken from every g first. For equal lines the bound is exact.
fn most_of_any_dm(terms: [Complex; 3]) -> f64 {
    let sum_less = |common: Complex| terms.iter().map(|term| abs(term - common)).sum::<f64>();
    let mean = terms.iter().sum::<Complex>() / terms.len() as f64;
    terms.into_iter().map(sum_less).fold(sum_less(mean), f64::min)
}
