//! One mode of one member of a chain, at one frequency, and what it makes of the load behind it.

use crate::emc::MainsSide;
use crate::emc::datasheet::output_factor;
use crate::emc::fixture::SOURCE_OHM;
use crate::emc::multipliers::filter_multiplier;
use crate::network::{
    Complex, FIFTY_OHM, Interval, PortImpedance, REFERENCE_OHM, Reflection, TwoPort, ZERO, abs, real, reflection_of,
};

#[derive(Clone, Copy)]
pub(in crate::emc) enum Link {
    Network { network: TwoPort, ceiling: Option<f64> },
    Datasheet { at_50_ohm: f64, input: PortImpedance, output: PortImpedance, mains_side: Option<MainsSide> },
    Fixture { attenuation: f64, input: PortImpedance, load_ohm: f64 },
}

/// All that lies on the mains side of a joint between members.
#[derive(Clone, Copy)]
pub(super) struct Downstream {
    /// Where its reflection must lie.
    pub reflection: Reflection,
    /// The wave that enters it over the wave that reaches the LISN.
    pub wave_ratio: Interval,
    /// The part of that range that the members' output impedances would remove.
    pub output_spread: f64,
    /// For the estimate, which takes a datasheet's input impedance to hold with any load.
    pub input: PortImpedance,
    /// The estimate of the voltage at the joint over that on the LISN; NaN where there is none.
    pub attenuation: f64,
    is_lisn_alone: bool,
}

impl Link {
    /// Some of its data does not reach this frequency.
    pub(super) fn has_gap(&self) -> bool {
        match self {
            Self::Network { network, .. } => network.a.is_nan() || network.b.is_nan() || network.d.is_nan(),
            Self::Datasheet { at_50_ohm, input, output, .. } => {
                at_50_ohm.is_nan() || input.is_uncovered() || output.is_uncovered()
            }
            Self::Fixture { attenuation, input, .. } => attenuation.is_nan() || input.is_uncovered(),
        }
    }
}

impl Downstream {
    pub fn lisn(load: Complex) -> Self {
        Self {
            reflection: Reflection::exactly(reflection_of(load)),
            wave_ratio: Interval::exactly(1.0),
            output_spread: 1.0,
            input: PortImpedance::Exact(load),
            attenuation: 1.0,
            is_lisn_alone: true,
        }
    }

    /// The same, seen from the converter's side of `link`.
    pub fn behind(self, link: &Link) -> Self {
        let load = self.input.phasor();
        let (bounds, input, attenuation) = match *link {
            Link::Network { network, .. } => {
                let drive = network.drive(load);
                let input = if self.input.is_exact() {
                    PortImpedance::Exact(drive.input_impedance())
                } else {
                    PortImpedance::Unknown
                };
                (self.bounds_behind_network(network), input, abs(drive.volts))
            }
            Link::Datasheet { at_50_ohm, input, output, mains_side } => {
                // The paper's guess of c is for a LISN. The next filter's input may be far from that.
                let mains_side = mains_side.filter(|_| self.is_lisn_alone);
                let c = if load == FIFTY_OHM { Some(1.0) } else { output_factor(output, mains_side, load) };
                let attenuation = c.map_or(f64::NAN, |c| at_50_ohm * filter_multiplier(input.phasor(), c));
                (self.bounds_behind_curve(Interval::exactly(at_50_ohm), input, output), input, attenuation)
            }
            Link::Fixture { attenuation, input, load_ohm } => {
                let estimate = if self.is_lisn_alone { attenuation } else { f64::NAN };
                (self.bounds_behind_fixture(attenuation, input, load_ohm), input, estimate)
            }
        };
        Self { input, attenuation: self.attenuation * attenuation, is_lisn_alone: false, ..bounds }
    }

    /// A two-port multiplies the ratio of the waves by |1 − S22·Γ| / |S21|.
    fn bounds_behind_network(self, network: TwoPort) -> Self {
        let TwoPort { a, d, .. } = network;
        let (b, c) = (network.b / REFERENCE_OHM, network.c * REFERENCE_OHM);
        let sum = a + b + c + d;
        let (s11, s21, s22) = ((a + b - c - d) / sum, real(2.0) / sum, (b + d - a - c) / sum);
        Self {
            reflection: self.reflection.seen_through(s11, s21 * s21, s22),
            wave_ratio: self.wave_ratio * self.reflection.mismatch_with(Reflection::exactly(s22)) * abs(s21).recip(),
            ..self
        }
    }

    /// The phase of S21 is not known, so what comes back through the filter may move its S11 in any direction.
    fn bounds_behind_curve(self, at_50_ohm: Interval, input: PortImpedance, output: PortImpedance) -> Self {
        let most_reflected = (1.0 - at_50_ohm.high.powi(-2)).max(0.0).sqrt();
        let port = |impedance: PortImpedance| match impedance {
            PortImpedance::Unknown => Reflection::around(ZERO, most_reflected),
            known => Reflection::of(known),
        };
        let mismatch = self.reflection.mismatch_with(port(output));
        let echo = self.reflection.largest() / (at_50_ohm.low.powi(2) * mismatch.low);
        let s11 = port(input);
        Self {
            reflection: Reflection::around(s11.centre, s11.radius + echo),
            wave_ratio: self.wave_ratio * mismatch * at_50_ohm,
            output_spread: self.output_spread * if output.is_exact() { 1.0 } else { mismatch.spread() },
            ..self
        }
    }

    /// A fixture gives the 50 Ω loss of its filter with an ideal transformer from `load_ohm` to 50 Ω behind it. A
    /// second transformer undoes that one.
    fn bounds_behind_fixture(self, attenuation: f64, input: PortImpedance, load_ohm: f64) -> Self {
        let turns = (load_ohm / REFERENCE_OHM).sqrt();
        let undoing = TwoPort { a: real(turns.recip()), b: ZERO, c: ZERO, d: real(turns) };
        // The attenuation is from the filter's input, or from behind the fixture's own resistance.
        let (direct, through_source) = (input.ratio(ZERO, FIFTY_OHM), input.ratio(real(SOURCE_OHM), FIFTY_OHM));
        let divider = Interval { low: direct.low.min(through_source.low), high: direct.high.max(through_source.high) };
        let at_50_ohm = Interval::exactly(attenuation * turns / 2.0) / divider;
        self.bounds_behind_network(undoing).bounds_behind_curve(at_50_ohm, input, PortImpedance::Unknown)
    }
}
