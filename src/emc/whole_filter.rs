//! A filter with all that its description leaves open filled in, so that it has one network at each frequency.

use super::exact::loss_at_50_ohm;
use super::mode_filter::two_port_at;
use super::{Circuit, Fixture, Load, ModeFilter, Network, Port, Response, mutual_impedance};
use crate::network::{
    Complex, FIFTY_OHM, FourPort, ModalSweep, Mode, NO_DATA, ONE, PerMode, TwoPort, abs, real, reflection_of,
};
use crate::units::from_db;
use std::sync::Arc;

/// One mode of a filter, with what stands in for the data that it lacks.
#[derive(Clone)]
pub struct WholeMode {
    pub described: ModeFilter,
    /// It gives the port impedances that were not measured.
    pub stand_in: Option<Arc<Circuit>>,
    /// Of the transmission, which no curve shows. `None` takes the stand-in's.
    pub phase: Option<f64>,
    /// How much more loss the real filter gives than a datasheet's curve says.
    pub extra_db: f64,
}

#[derive(Clone)]
pub enum WholeFilter {
    Circuit {
        circuit: Arc<Circuit>,
        ceiling: Option<f64>,
        stray_h: f64,
    },
    FourPort(Arc<ModalSweep>),
    Modes(Box<PerMode<Option<WholeMode>>>),
    /// From the converter to the mains; empty for plain wires.
    Chain(Vec<WholeFilter>),
}

impl WholeFilter {
    pub fn response(&self, hz: f64, load: Load) -> Response {
        let ceiling = if let Self::Circuit { ceiling, .. } = self { *ceiling } else { None };
        self.network(hz).on(load).under(ceiling)
    }

    pub fn network(&self, hz: f64) -> Network {
        match self {
            Self::Circuit { circuit, ceiling, stray_h } => {
                let network = circuit_network(circuit, hz).with_stray(mutual_impedance(*stray_h, hz));
                ceiling.map_or(network, |ceiling| under_ceiling(network, ceiling))
            }
            Self::FourPort(sweep) => Network::Coupled(sweep.at(hz)),
            Self::Modes(modes) => Network::Balanced(PerMode::new(|mode| match &modes[mode] {
                Some(whole) => whole.two_port(mode, hz),
                None => TwoPort::THROUGH.scaled(NO_DATA),
            })),
            Self::Chain(members) => {
                members.iter().map(|member| member.network(hz)).reduce(Network::then).unwrap_or(Network::THROUGH)
            }
        }
    }
}

pub fn circuit_network(circuit: &Circuit, hz: f64) -> Network {
    if circuit.is_balanced() { Network::Balanced(circuit.modes(hz)) } else { Network::Coupled(circuit.four_port(hz)) }
}

/// The transmission is raised until the 50 Ω loss is under the ceiling, and the input impedance stays.
fn under_ceiling(network: Network, ceiling: f64) -> Network {
    let scale = |two_port: TwoPort, mode: Mode| real((ceiling / loss_at_50_ohm(two_port, mode)).min(1.0));
    match network {
        Network::Balanced(modes) => {
            Network::Balanced(PerMode::new(|mode| modes[mode].scaled(scale(modes[mode], mode))))
        }
        Network::Coupled(four_port) => {
            let amplifier = PerMode::new(|mode| TwoPort::THROUGH.scaled(scale(four_port.mode(mode), mode)));
            Network::Coupled(four_port.then(FourPort::balanced(amplifier)))
        }
    }
}

impl WholeMode {
    /// No error takes a filter's loss below zero, nor further from the curve than the curve is from zero.
    fn real_db(&self, curve_db: f64) -> f64 {
        let reach_db = curve_db.max(0.0);
        curve_db + self.extra_db.clamp(-reach_db, reach_db)
    }

    fn two_port(&self, mode: Mode, hz: f64) -> TwoPort {
        let stand_in = self.stand_in.as_ref().map_or(TwoPort::THROUGH, |circuit| circuit.modes(hz)[mode]);
        let reflection = |port: &Port, facing: TwoPort| match port {
            Port::Given(impedance) => reflection_of(impedance.at(hz)),
            _ => reflection_of(facing.drive(FIFTY_OHM).input_impedance()),
        };
        let direction = self.phase.map_or_else(
            || {
                let drive = stand_in.drive(FIFTY_OHM);
                let emf = drive.volts + drive.amperes * FIFTY_OHM;
                emf.conj() / abs(emf)
            },
            Complex::cis,
        );
        let with_loss = |input: &Port, output: &Port, loss: f64| {
            let through = direction / loss;
            let (s11, s22) = (reflection(input, stand_in), reflection(output, stand_in.reversed()));
            TwoPort::from_scattering([[leaving_power(s11, loss), through], [through, leaving_power(s22, loss)]])
        };
        match &self.described {
            ModeFilter::TwoPort { network, reversed } => two_port_at(network, *reversed, hz),
            ModeFilter::Datasheet(sheet) => {
                with_loss(&sheet.input, &sheet.output, from_db(self.real_db(sheet.loss_50_db.at(hz))))
            }
            ModeFilter::Fixture(fixture) => {
                // In the stop band the attenuation follows the transmission, so any large loss serves to start from.
                const START_LOSS: f64 = 1e6;
                let start = with_loss(&fixture.input, &Port::Unknown, START_LOSS);
                let attenuation = abs(start.drive(real(Fixture::load_ohm(mode))).volts);
                start.scaled(real(fixture.attenuation(mode, hz) / attenuation))
            }
        }
    }
}

/// A port cannot reflect the power that passes through.
fn leaving_power(reflection: Complex, loss: f64) -> Complex {
    let most = (1.0 - loss.powi(-2)).max(0.0).sqrt();
    reflection * if abs(reflection) > most { real(most / abs(reflection)) } else { ONE }
}
