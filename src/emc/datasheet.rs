//! The paper's estimate from a loss curve, and the bounds that passivity puts on the truth.

use super::loss::{filter_multiplier, interface_multiplier};
use super::{Circuit, Loss, LossDetails};
use crate::network::{
    Complex, Curve, Impedance, Interval, Mode, PortImpedance, REFERENCE_OHM, abs, real, reflection_of,
};
use crate::units::from_db;
use std::sync::Arc;

const FIFTY: Complex = real(REFERENCE_OHM);

/// The filter's last element before the mains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MainsSide {
    Capacitor,
    Inductor,
    Factor(f64),
}

impl MainsSide {
    /// The output voltage on `load` over that on 50 Ω (22, 28).
    pub fn c(self, load: Complex) -> f64 {
        match self {
            Self::Capacitor => 1.0,
            Self::Inductor => abs(load) / REFERENCE_OHM,
            Self::Factor(c) => c,
        }
    }
}

/// Where a port impedance comes from. It is the one seen with 50 Ω on the other port.
#[derive(Clone, Debug)]
pub enum Port {
    Unknown,
    Given(Impedance),
    InputOf(Arc<Circuit>),
    OutputOf(Arc<Circuit>),
}

impl Port {
    fn at(&self, mode: Mode, hz: f64) -> PortImpedance {
        match self {
            Self::Unknown => PortImpedance::Unknown,
            Self::Given(impedance) => impedance.port_impedance_at(hz),
            Self::InputOf(circuit) => PortImpedance::Exact(circuit.modes(hz)[mode].drive(FIFTY).input_impedance()),
            Self::OutputOf(circuit) => {
                PortImpedance::Exact(circuit.modes(hz)[mode].reversed().drive(FIFTY).input_impedance())
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Datasheet {
    pub loss_50_db: Curve,
    pub mains_side: Option<MainsSide>,
    pub input: Port,
    pub output: Port,
}

impl Datasheet {
    /// How much more 50 Ω loss `circuit` gives than the curve, at the foot of the band where parasitics matter least.
    /// Past 60 dB a real filter's curve flattens, so more than that counts as 60.
    pub fn disagreement_db(&self, circuit: &Circuit, mode: Mode) -> Option<f64> {
        let gap = |hz: f64| {
            let own = crate::units::db(circuit.modes(hz)[mode].drive(FIFTY).insertion_loss(FIFTY, FIFTY));
            Some(self.loss_50_db.at(hz))
                .filter(|curve| (curve + own).is_finite())
                .map(|curve| own.min(60.0) - curve.min(60.0))
        };
        let gaps: Vec<f64> = [150e3, 220e3, 330e3, 500e3].into_iter().filter_map(gap).collect();
        (!gaps.is_empty()).then(|| gaps.iter().sum::<f64>() / gaps.len() as f64)
    }

    /// `with_worst` spares the margin the cost of a curve that only the plots show.
    pub(super) fn loss_details(
        &self,
        mode: Mode,
        hz: f64,
        source: PortImpedance,
        load: Complex,
        with_worst: bool,
    ) -> LossDetails {
        let at_50_ohm = from_db(self.loss_50_db.at(hz));
        let (input, output) = (self.input.at(mode, hz), self.output.at(mode, hz));
        let bare = Loss { at_50_ohm, input_impedance: input, ..Loss::NONE };
        if at_50_ohm.is_nan() || load.is_nan() || input.is_uncovered() || output.is_uncovered() {
            return LossDetails { loss: bare, ..LossDetails::NONE };
        }
        let c = match output {
            PortImpedance::Exact(output) => abs(load / (load + output) * (FIFTY + output)) / REFERENCE_OHM,
            _ => self.mains_side.map_or(f64::NAN, |side| side.c(load)),
        };
        let attenuation = at_50_ohm * filter_multiplier(input.exact(), c);
        let bounds = Bounds::new(at_50_ohm, input, output, load);
        let loss = Loss {
            estimate: attenuation * interface_multiplier(source.exact(), input.exact(), load),
            band: if source.is_uncovered() { bare.band } else { bounds.with(source) },
            output_spread: bounds.output_factor.spread(),
            ..bare
        };
        let worst = if with_worst { bounds.with(PortImpedance::Unknown).low } else { f64::NAN };
        LossDetails { loss, attenuation, worst, ..LossDetails::NONE }
    }
}

/// For any reciprocal filter, with t = |S21|,
/// IL = |(1 − S11·Γs)(1 − S22·Γl) − S21²·Γs·Γl| / (t·|1 − Γs·Γl|).
struct Bounds {
    transmission: f64,
    /// The most that passivity lets a port reflect.
    reflection: f64,
    input: PortImpedance,
    load: Complex,
    /// |1 − S22·Γl|
    output_factor: Interval,
}

/// |1 − Γz·Γw| over every z.
fn mismatch(z: PortImpedance, w: Complex) -> Interval {
    z.ratio(w, FIFTY) * (2.0 * REFERENCE_OHM / abs(w + FIFTY))
}

impl Bounds {
    fn new(at_50_ohm: f64, input: PortImpedance, output: PortImpedance, load: Complex) -> Self {
        let transmission = at_50_ohm.recip();
        let reflection = (1.0 - transmission * transmission).max(0.0).sqrt();
        let output_factor = match output {
            PortImpedance::Unknown => Interval::around(1.0, reflection * abs(reflection_of(load))),
            _ => mismatch(output, load),
        };
        Self { transmission, reflection, input, load, output_factor }
    }

    fn with(&self, source: PortImpedance) -> Interval {
        let source_reflection = source.ratio(-FIFTY, FIFTY).high;
        let direct = mismatch(source, self.load);
        // |1 − S11·Γs| / |1 − Γs·Γl|
        let input_factor = match (self.input, source) {
            (PortImpedance::Exact(input), _) => {
                source.ratio(input, self.load) * (abs(self.load + FIFTY) / abs(input + FIFTY))
            }
            (PortImpedance::Magnitude(_), PortImpedance::Exact(source)) => mismatch(self.input, source) / direct,
            (PortImpedance::Magnitude(input), PortImpedance::Magnitude(source)) => {
                let to_fifty = |ohm: f64| Interval { low: ohm.hypot(REFERENCE_OHM), high: ohm + REFERENCE_OHM };
                let sum = Interval { low: (input - source).abs(), high: input + source };
                sum * (2.0 * REFERENCE_OHM) / (to_fifty(input) * to_fifty(source) * direct)
            }
            _ => Interval::around(1.0, self.reflection * source_reflection) / direct,
        };
        let round_trip = self.transmission.powi(2) * source_reflection * abs(reflection_of(self.load)) / direct.low;
        let mut range = (input_factor * self.output_factor).widened(round_trip);
        let floor = self.power_floor(source_reflection) / direct.high;
        if floor > range.low && floor < range.high {
            range.low = floor;
        }
        range * self.transmission.recip()
    }

    /// The least that the numerator can be, as the input must take in at least the power that reaches the load.
    /// With q = |1 − S22·Γl| and k = t²·(1 − |Γl|²), it is q − |Γs|·√(q² − k), which never vanishes.
    fn power_floor(&self, source_reflection: f64) -> f64 {
        let k = self.transmission.powi(2) * (1.0 - reflection_of(self.load).norm_sqr());
        let least_at = (k / (1.0 - source_reflection.powi(2)).max(0.0)).sqrt();
        let q = least_at.max(self.output_factor.low).min(self.output_factor.high);
        let root = (q * q - k).sqrt();
        // Rearranged, since in the stop band the two terms agree to more digits than there are.
        k / (q + root) + (1.0 - source_reflection) * root
    }
}

/// What a curve from the 0.1 Ω fixture is the ratio of.
#[derive(Clone, Debug)]
pub enum Recorded {
    /// The generator's open-circuit voltage over the receiver's, as in (24).
    Generator,
    /// A network analyser's S21, which is 6.02 dB more than that.
    S21,
    /// Either, with the same measurement of the empty fixture.
    Through(Curve),
    /// The filter's attenuation, with the fixture already taken out.
    Attenuation,
}

#[derive(Clone, Debug)]
pub struct Fixture {
    pub loss_db: Curve,
    pub recorded: Recorded,
    pub input: Port,
}

impl Fixture {
    pub(super) fn loss_details(&self, mode: Mode, hz: f64, source: PortImpedance, load: Complex) -> LossDetails {
        let own_db = mode.pick(49.0, 43.0);
        let fixture_db = match &self.recorded {
            Recorded::Generator => own_db,
            Recorded::S21 => own_db - crate::units::db(2.0),
            Recorded::Through(through) => through.at(hz),
            Recorded::Attenuation => 0.0,
        };
        let attenuation = from_db(self.loss_db.at(hz) - fixture_db);
        let input = self.input.at(mode, hz);
        let bare = Loss { input_impedance: input, ..Loss::NONE };
        if attenuation.is_nan() || load.is_nan() || input.is_uncovered() || source.is_uncovered() {
            return LossDetails { loss: bare, attenuation, ..LossDetails::NONE };
        }
        // The fixture's load is a resistor and the LISN is not; any output impedance may lie between.
        let fixture_load = REFERENCE_OHM * mode.per_line_ohm();
        let other_load = PortImpedance::Unknown.ratio(load, real(fixture_load)) * (fixture_load / abs(load));
        let band_with = |source: PortImpedance| {
            let interface = match (input, source) {
                (PortImpedance::Exact(input), _) => {
                    // (24) neglects the fixture's 0.1 Ω against Zin; the band does not.
                    source.ratio(input, load) * Interval::spanning(abs(load / input), abs(load / (input + 0.1)))
                }
                (PortImpedance::Magnitude(ohm), PortImpedance::Exact(source)) => {
                    let divider = input.ratio(source, real(0.1));
                    Interval { high: divider.high * (1.0 + 0.1 / ohm), ..divider } * abs(load / (load + source))
                }
                _ => Interval::ANYTHING,
            };
            interface * other_load * attenuation
        };
        let estimate = attenuation * interface_multiplier(source.exact(), input.exact(), load);
        let loss = Loss { estimate, band: band_with(source), ..bare };
        LossDetails { loss, attenuation, worst: band_with(PortImpedance::Unknown).low, ..LossDetails::NONE }
    }
}
