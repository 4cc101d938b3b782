//! What the capacitors of a three-phase filter pass to earth. With phasors Uk to earth:
//!
//! ```text
//! I = ω·|Σ Uk·Ck|                      straight to earth
//! I = ω·Cy·|Σ Uk·Ck| / (Σ Ck + Cy)     through a star
//! ```
//!
//! Each figure is given as the capacitance that would leak as much on one phase's voltage.

use super::installation::capacitance;
use crate::emc::{Circuit, Stage};
use crate::network::{Complex, Conductors, Impedance, ZERO, abs, real};
use std::f64::consts::TAU;

/// The mean of the three voltages to earth in normal use, over one of them: the unbalance that public mains may have.
pub const ZERO_SEQUENCE: f64 = 0.02;
/// What safety capacitors are usually sold as.
pub const TYPICAL_X_TOLERANCE: f64 = 0.1;
pub const TYPICAL_Y_TOLERANCE: f64 = 0.2;
/// A smaller spread comes from the tolerance of a parasitic or a bleeder, and is not the capacitor's.
const LEAST_TOLERANCE: f64 = 1e-3;

/// The same thing with its capacitances at each end of their tolerances.
#[derive(Clone, Copy)]
pub struct Toleranced<T> {
    pub low: T,
    pub nominal: T,
    pub high: T,
}

#[derive(Clone, Copy, Default)]
pub struct EarthPaths {
    /// With the zero sequence, and the capacitors as unequal as their tolerances allow.
    pub normal_f: f64,
    /// From the three lines joined, at the top of the tolerances.
    pub joined_f: f64,
    /// The same at nominal values. A resistor makes it complex.
    nominal_joined_f: Complex,
    /// From one line to the two others, at nominal values.
    to_other_lines_f: Complex,
    pub has_typical_tolerance: bool,
}

fn line_count() -> f64 {
    Conductors::Three.count() as f64
}

/// Of a converter's capacitance to earth, what leaks in normal use. It may be three Y capacitors, and is taken to be as
/// unequal as those: by the tolerance's whole width, in one line.
pub fn converter_share() -> f64 {
    ZERO_SEQUENCE + 2.0 * TYPICAL_Y_TOLERANCE / line_count()
}

impl EarthPaths {
    pub fn add(&mut self, circuit: Toleranced<&Circuit>, hz: f64) {
        let other_lines = line_count() - 1.0;
        for ((low, nominal), high) in circuit.low.stages.iter().zip(&circuit.nominal.stages).zip(&circuit.high.stages) {
            match (low, nominal, high) {
                (_, Stage::X(part), _) => self.to_other_lines_f += farad_at(part, hz) * other_lines,
                (Stage::Y(low), Stage::Y(nominal), Stage::Y(high)) => {
                    let arm = self.farads([&low.line, &nominal.line, &high.line], TYPICAL_Y_TOLERANCE, hz);
                    self.add_path(arm, None);
                }
                (Stage::Star(low), Stage::Star(nominal), Stage::Star(high)) => {
                    let arm_f = farad_at(&nominal.x, hz);
                    let mut at_point_f = arm_f * line_count();
                    if let (Some(least), Some(earth), Some(most)) = (&low.earth, &nominal.earth, &high.earth) {
                        let earth = self.farads([least, earth, most], TYPICAL_Y_TOLERANCE, hz);
                        let arm = self.farads([&low.x, &nominal.x, &high.x], TYPICAL_X_TOLERANCE, hz);
                        self.add_path(arm, Some(earth));
                        at_point_f += earth.nominal;
                    }
                    self.to_other_lines_f += share(arm_f, at_point_f) * arm_f * other_lines;
                }
                _ => {}
            }
        }
    }

    /// From the three lines joined, at nominal values.
    pub fn nominal_joined_f(&self) -> f64 {
        abs(self.nominal_joined_f)
    }

    /// With one line live, and nothing but the circuit's own parts on the two others. At nominal values.
    pub fn one_line_live_f(&self) -> f64 {
        let from_live_f = self.nominal_joined_f / line_count();
        let from_open_f = self.nominal_joined_f - from_live_f;
        abs(from_live_f + from_open_f * share(self.to_other_lines_f, self.to_other_lines_f + from_open_f))
    }

    /// Three parts to a point, which is earth itself where there is no `earth` part.
    fn add_path(&mut self, arm: Toleranced<Complex>, earth: Option<Toleranced<Complex>>) {
        let passed =
            |arms_f: Complex, earth_f: Option<Complex>| earth_f.map_or(real(1.0), |own| share(own, own + arms_f));
        let most_earth_f = earth.map(|earth| earth.high);
        // |Σ Uk·Ck| is largest with one part at one end of the tolerance and two at the other, either way round.
        let in_normal_use = |one: Complex, others: Complex| {
            let arms_f = one + others * (line_count() - 1.0);
            (ZERO_SEQUENCE * abs(arms_f) + abs(one - others)) * abs(passed(arms_f, most_earth_f))
        };
        self.normal_f += in_normal_use(arm.low, arm.high).max(in_normal_use(arm.high, arm.low));
        let (most_f, nominal_f) = (arm.high * line_count(), arm.nominal * line_count());
        self.joined_f += abs(most_f * passed(most_f, most_earth_f));
        self.nominal_joined_f += nominal_f * passed(nominal_f, earth.map(|earth| earth.nominal));
    }

    /// Of a part at its low end, its nominal value and its high end; by `typical` where it has no tolerance.
    fn farads(&mut self, part: [&Impedance; 3], typical: f64, hz: f64) -> Toleranced<Complex> {
        let [low, nominal, high] = part.map(|part| farad_at(part, hz));
        if high.re - low.re > LEAST_TOLERANCE * abs(nominal) {
            return Toleranced { low, nominal, high };
        }
        self.has_typical_tolerance = true;
        Toleranced { low: nominal * (1.0 - typical), nominal, high: nominal * (1.0 + typical) }
    }
}

/// Y/jω, so that a star point which is earthed through a wire or a resistor counts too.
fn farad_at(part: &Impedance, hz: f64) -> Complex {
    let farad = (part.at(hz) * Complex::new(0.0, TAU * hz)).inv();
    if farad.is_finite() { farad } else { real(capacitance(part)) }
}

fn share(part: Complex, whole: Complex) -> Complex {
    if whole == ZERO { ZERO } else { part / whole }
}
