//! One mode of a filter that was measured on the paper's 0.1 Ω fixture (its Fig. 10).

use super::multipliers::estimated_loss;
use super::{Loss, LossDetails, Port};
use crate::network::{Complex, Conductors, Curve, Interval, Mode, PortImpedance, REFERENCE_OHM, abs, real};
use crate::units::{db, from_db};

pub(super) const SOURCE_OHM: f64 = 0.1;

/// What a curve from the fixture is the ratio of.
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
    /// It is the same fixture for a filter of any number of lines.
    pub(super) fn load_ohm(mode: Mode) -> f64 {
        REFERENCE_OHM * Conductors::Two.per_line_ohm(mode)
    }

    /// The curve less the fixture's own loss, which is 49 dB for DM and 43 dB for CM.
    ///
    /// ```text
    /// IL_0/Zo ≈ Vg/Vm · 10^(−49 dB/20)        where |Zin| ≫ 0.1 Ω        (24)
    /// ```
    pub(super) fn attenuation(&self, mode: Mode, hz: f64) -> f64 {
        let own_db = mode.pick(49.0, 43.0);
        let fixture_db = match &self.recorded {
            Recorded::Generator => own_db,
            Recorded::S21 => own_db - db(2.0),
            Recorded::Through(through) => through.at(hz),
            Recorded::Attenuation => 0.0,
        };
        from_db(self.loss_db.at(hz) - fixture_db)
    }

    pub(super) fn loss_details(&self, mode: Mode, hz: f64, source: PortImpedance, load: Complex) -> LossDetails {
        let attenuation = self.attenuation(mode, hz);
        let input = self.input.at(mode, hz);
        let mut details = LossDetails { attenuation, ..LossDetails::of(Loss { input_impedance: input, ..Loss::GAP }) };
        if attenuation.is_nan() || load.is_nan() || input.is_uncovered() || source.is_uncovered() {
            return details;
        }
        // The fixture's load is a resistor and the LISN is not; any output impedance may lie between.
        let fixture_load = Self::load_ohm(mode);
        let other_load = PortImpedance::Unknown.ratio(load, real(fixture_load)) * (fixture_load / abs(load));
        details.loss.estimate = estimated_loss(attenuation, source.phasor(), input.phasor(), load);
        details.loss.band = interface_range(source, input, load) * other_load * attenuation;
        details.worst = (interface_range(PortImpedance::Unknown, input, load) * other_load * attenuation).low;
        details
    }
}

/// All that the interface multiplier can be. (24) neglects the fixture's 0.1 Ω against Zin; this does not.
fn interface_range(source: PortImpedance, input: PortImpedance, load: Complex) -> Interval {
    match (input, source) {
        (PortImpedance::Exact(input), _) => {
            source.ratio(input, load) * Interval::spanning(abs(load / input), abs(load / (input + SOURCE_OHM)))
        }
        (PortImpedance::Magnitude(ohm), PortImpedance::Exact(source)) => {
            let divider = input.ratio(source, real(SOURCE_OHM));
            Interval { high: divider.high * (1.0 + SOURCE_OHM / ohm), ..divider } * abs(load / (load + source))
        }
        _ => Interval::ANYTHING,
    }
}
