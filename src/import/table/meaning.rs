//! What a column holds, by its heading, its values and the table around it.

use super::raw::Raw;
use crate::import::guess::{largest, median};
use crate::import::{Domain, Measure};

/// A passive part reflects at most all, and a poor calibration adds far less than this. Larger values are ohms.
const LARGEST_REFLECTION: f64 = 2.0;
/// A filter's gain stays below this but for a sharp resonance.
const LARGEST_USUAL_GAIN: f64 = 3.0;
/// An FFT has hundreds of even steps, where an AC analysis is nearly always logarithmic.
const FEWEST_POINTS_OF_AN_FFT: usize = 64;

/// What the rest of a table says of its columns.
pub struct Surroundings {
    pub is_bode_plot: bool,
    pub is_vnaj_transmission: bool,
}

impl Surroundings {
    /// What the heading says, unless the values cast doubt on it.
    pub fn measure_of(&self, column: &Raw) -> Option<Measure> {
        use Domain::{Gain, Impedance, Reflection};
        let heading = &column.heading;
        match heading.measure(self.is_bode_plot) {
            Some(Measure::LossDb) if self.is_vnaj_transmission && median(&column.values) <= 0.0 => {
                Some(Measure::Decibels(Gain))
            }
            Some(Measure::LossDb) if median(&column.values) < -1.0 => None,
            Some(measure @ (Measure::LossDb | Measure::Degrees)) => Some(measure),
            _ if self.is_vnaj_transmission || heading.is_open_signal() => None,
            Some(Measure::Magnitude(Impedance))
                if heading.unit.is_none() && column.values.iter().any(|&ohm| ohm < 0.0) =>
            {
                None
            }
            Some(Measure::Real(Reflection) | Measure::Imaginary(Reflection) | Measure::Magnitude(Reflection))
                if largest(&column.values) > LARGEST_REFLECTION =>
            {
                None
            }
            None if heading.is_phase() && largest(&column.values) > std::f64::consts::TAU => Some(Measure::Degrees),
            measure => measure,
        }
    }
}

/// For a heading that gives the form of the numbers, and not what they are of.
pub fn likely_measure(column: &Raw, frequency_hz: &[f64]) -> Option<Measure> {
    let heading = &column.heading;
    let domain =
        if heading.is_open_signal() && has_steps_of_an_fft(frequency_hz) { Domain::Voltage } else { Domain::Gain };
    if heading.is_real_part() {
        let is_ohms = domain == Domain::Gain && largest(&column.values) > LARGEST_USUAL_GAIN;
        Some(Measure::Real(if is_ohms { Domain::Impedance } else { domain }))
    } else {
        (heading.is_open_signal() && heading.text.ends_with("(dB)")).then_some(Measure::Decibels(domain))
    }
}

fn has_steps_of_an_fft(frequency_hz: &[f64]) -> bool {
    let [first, second, .., before_last, last] = frequency_hz else { return false };
    frequency_hz.len() >= FEWEST_POINTS_OF_AN_FFT && ((last - before_last) / (second - first) - 1.0).abs() < 0.01
}
