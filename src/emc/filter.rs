//! A filter, in each of the ways that one can be known.

use super::chain::{Link, Links};
use super::circuit::mutual_impedance;
use super::earthed::on_plus_line;
use super::exact::ExactNetwork;
use super::fit::FitOutcome;
use super::mode_filter::two_port_at;
use super::{Circuit, Loss, LossDetails, ModeFilter, Terminations};
use crate::network::{FourPort, Interval, ModalSweep, Mode, PerMode, TwoPort};
use std::sync::Arc;

/// Coupling between a real filter's parts holds its 50 Ω loss under this: of nine measured curves of five filters,
/// none reached it.
pub const PLAUSIBLE_DB: f64 = 90.0;
/// Below this frequency coupling is weak, and a circuit's own loss is believed.
pub const PLAUSIBLE_FROM_HZ: f64 = 1e6;

#[derive(Clone, Debug)]
pub enum Filter {
    /// Each mode described by itself; one may be missing.
    Modes(Box<PerMode<Option<ModeFilter>>>),
    FourPort(Arc<ModalSweep>),
    /// `ceiling` and `stray_h` each stand for the coupling between parts that a circuit leaves out.
    Circuit {
        circuit: Arc<Circuit>,
        ceiling: Option<f64>,
        /// The mutual inductance from input to output, where it is given.
        stray_h: Option<f64>,
    },
    /// From the converter to the mains. With no member it is a pair of wires.
    Chain(Vec<Filter>),
}

impl Filter {
    /// The filters of a chain and of the chains within it, from the converter to the mains; of any other, itself.
    pub fn members(&self) -> Vec<&Self> {
        match self {
            Self::Chain(members) => members.iter().flat_map(Self::members).collect(),
            _ => vec![self],
        }
    }

    /// The same filter, with each member replaced for which `change` gives another. `None` if it gives none.
    pub fn with_members(&self, mut change: impl FnMut(&Self) -> Option<Self>) -> Option<Self> {
        if !matches!(self, Self::Chain(_)) {
            return change(self);
        }
        let mut is_changed = false;
        let mut members = Vec::new();
        for member in self.members() {
            let changed = change(member);
            is_changed |= changed.is_some();
            members.push(changed.unwrap_or_else(|| member.clone()));
        }
        is_changed.then_some(Self::Chain(members))
    }

    /// The description of a mode that is described by itself.
    pub fn mode_filter(&self, mode: Mode) -> Option<&ModeFilter> {
        match self {
            Self::Modes(modes) => modes[mode].as_ref(),
            Self::FourPort(_) | Self::Circuit { .. } | Self::Chain(_) => None,
        }
    }

    /// Of its printed circuit to its curves. A chain's members each have their own.
    pub fn fit(&self) -> Option<&Arc<FitOutcome>> {
        Mode::BOTH.into_iter().find_map(|mode| match self.mode_filter(mode)? {
            ModeFilter::Datasheet(sheet) => sheet.fit.as_ref(),
            ModeFilter::Fixture(_) | ModeFilter::TwoPort { .. } => None,
        })
    }

    pub fn has_fitted_circuit(&self) -> bool {
        self.members().iter().any(|member| member.fit().is_some())
    }

    pub fn describes(&self, mode: Mode) -> bool {
        match self {
            Self::Modes(modes) => modes[mode].is_some(),
            Self::FourPort(_) | Self::Circuit { .. } => true,
            Self::Chain(members) => members.iter().all(|member| member.describes(mode)),
        }
    }

    /// Nothing has been entered yet.
    pub fn is_blank(&self) -> bool {
        !self.describes(Mode::Dm) && !self.describes(Mode::Cm)
    }

    pub fn is_exact(&self, mode: Mode) -> bool {
        self.has_network(mode) && !self.has_unknown_conversion()
    }

    fn has_network(&self, mode: Mode) -> bool {
        match self {
            Self::Modes(modes) => matches!(modes[mode], Some(ModeFilter::TwoPort { .. })),
            Self::FourPort(_) | Self::Circuit { .. } => true,
            Self::Chain(members) => members.iter().all(|member| member.has_network(mode)),
        }
    }

    pub fn has_whole_network(&self) -> bool {
        self.has_network(Mode::Dm) && self.has_network(Mode::Cm)
    }

    /// The converter then turns one mode into the other, however well the filter is balanced.
    fn is_driven_from_minus(&self, around: &Terminations) -> bool {
        around.load.is_source_on_minus && self.has_whole_network()
    }

    fn is_unbalanced(&self) -> bool {
        match self {
            Self::Modes(_) => false,
            Self::FourPort(_) => true,
            Self::Circuit { circuit, .. } => !circuit.is_balanced(),
            Self::Chain(members) => members.iter().any(Self::is_unbalanced),
        }
    }

    /// By a known amount.
    pub fn converts_modes(&self) -> bool {
        self.is_unbalanced() && self.has_whole_network()
    }

    /// One member of a chain converts modes, by an amount that depends on the unknown network of another.
    pub fn has_unknown_conversion(&self) -> bool {
        self.is_unbalanced() && !self.has_whole_network()
    }

    /// A ceiling is no network, so `two_port` and `four_port` leave it out.
    pub fn has_ceiling(&self) -> bool {
        match self {
            Self::Modes(_) | Self::FourPort(_) => false,
            Self::Circuit { ceiling, .. } => ceiling.is_some(),
            Self::Chain(members) => members.iter().any(Self::has_ceiling),
        }
    }

    /// One mode's network, where it is known, without any conversion terms.
    pub fn two_port(&self, mode: Mode, hz: f64) -> Option<TwoPort> {
        match self {
            Self::Modes(modes) => match &modes[mode] {
                Some(ModeFilter::TwoPort { network, reversed }) => Some(two_port_at(network, *reversed, hz)),
                _ => None,
            },
            Self::FourPort(sweep) => Some(sweep.at(hz).mode(mode)),
            Self::Circuit { circuit, stray_h, .. } => Some(circuit_modes(circuit, *stray_h, hz)[mode]),
            Self::Chain(members) => {
                members.iter().try_fold(TwoPort::THROUGH, |chain, member| Some(chain.then(member.two_port(mode, hz)?)))
            }
        }
    }

    /// The whole network, where it is known.
    pub fn four_port(&self, hz: f64) -> Option<FourPort> {
        match self {
            Self::Modes(_) => {
                Some(FourPort::balanced(PerMode { dm: self.two_port(Mode::Dm, hz)?, cm: self.two_port(Mode::Cm, hz)? }))
            }
            Self::FourPort(sweep) => Some(sweep.at(hz)),
            Self::Circuit { circuit, stray_h, .. } => Some(circuit_four_port(circuit, *stray_h, hz)),
            Self::Chain(members) => {
                members.iter().try_fold(FourPort::THROUGH, |chain, member| Some(chain.then(member.four_port(hz)?)))
            }
        }
    }

    /// Just what the margin needs.
    pub fn losses(&self, hz: f64, around: &Terminations) -> PerMode<Loss> {
        let apart = self.losses_by_mode(hz, around);
        if around.load.is_earthed() { self.with_earthed_return(apart, hz, around) } else { apart }
    }

    pub fn loss_details(&self, hz: f64, around: &Terminations) -> PerMode<LossDetails> {
        let apart = self.details_by_mode(hz, around);
        if !around.load.is_earthed() {
            return apart;
        }
        let losses = self.with_earthed_return(PerMode::new(|mode| apart[mode].loss), hz, around);
        // These two hold for a mode by itself.
        PerMode::new(|mode| LossDetails { loss: losses[mode], worst: f64::NAN, paper: f64::NAN, ..apart[mode] })
    }

    fn with_earthed_return(&self, apart: PerMode<Loss>, hz: f64, around: &Terminations) -> PerMode<Loss> {
        let ceiling = if let Self::Circuit { ceiling, .. } = self { *ceiling } else { None };
        on_plus_line(apart, self.four_port(hz), ceiling, around)
    }

    fn losses_by_mode(&self, hz: f64, around: &Terminations) -> PerMode<Loss> {
        match self {
            Self::Modes(_) if self.is_driven_from_minus(around) => self.chain_losses(hz, around),
            Self::Modes(modes) => PerMode::new(|mode| match &modes[mode] {
                Some(described) => described.loss(mode, hz, around),
                None => Loss::GAP,
            }),
            Self::FourPort(sweep) => {
                let network = sweep.at(hz);
                PerMode::new(|mode| ExactNetwork::Coupled(&network).loss(mode, around))
            }
            Self::Circuit { circuit, ceiling, stray_h } => {
                solve_circuit(circuit, *stray_h, hz, around, |network, mode| {
                    let ideal = network.loss(mode, around);
                    ceiling.map_or(ideal, |ceiling| under_ceiling(LossDetails::of(ideal), ceiling).loss)
                })
            }
            Self::Chain(members) => match &members[..] {
                [only] => only.losses_by_mode(hz, around),
                _ => self.chain_losses(hz, around),
            },
        }
    }

    fn details_by_mode(&self, hz: f64, around: &Terminations) -> PerMode<LossDetails> {
        match self {
            Self::Modes(_) if self.is_driven_from_minus(around) => self.chain_loss_details(hz, around),
            Self::Modes(modes) => PerMode::new(|mode| match &modes[mode] {
                Some(described) => described.loss_details(mode, hz, around),
                None => LossDetails::of(Loss::GAP),
            }),
            Self::FourPort(sweep) => {
                let network = sweep.at(hz);
                PerMode::new(|mode| ExactNetwork::Coupled(&network).loss_details(mode, around))
            }
            Self::Circuit { circuit, ceiling, stray_h } => {
                solve_circuit(circuit, *stray_h, hz, around, |network, mode| {
                    let ideal = network.loss_details(mode, around);
                    ceiling.map_or(ideal, |ceiling| under_ceiling(ideal, ceiling))
                })
            }
            Self::Chain(members) => match &members[..] {
                [only] => only.details_by_mode(hz, around),
                _ => self.chain_loss_details(hz, around),
            },
        }
    }

    fn chain_losses(&self, hz: f64, around: &Terminations) -> PerMode<Loss> {
        let ideal = self.solve_chain(hz, around, |network, mode| LossDetails::of(network.loss(mode, around)));
        PerMode::new(|mode| match self.links_with_ceilings(mode, hz) {
            Some(links) => links.loss_under_ceilings(ideal[mode].loss, around.source[mode], around.load[mode]),
            None => ideal[mode].loss,
        })
    }

    fn chain_loss_details(&self, hz: f64, around: &Terminations) -> PerMode<LossDetails> {
        let ideal = self.solve_chain(hz, around, |network, mode| network.loss_details(mode, around));
        PerMode::new(|mode| match self.links_with_ceilings(mode, hz) {
            Some(links) => links.details_under_ceilings(ideal[mode], around.source[mode], around.load[mode]),
            None => ideal[mode],
        })
    }

    /// As if no member had a ceiling.
    fn solve_chain(
        &self,
        hz: f64,
        around: &Terminations,
        solve_exactly: impl Fn(ExactNetwork, Mode) -> LossDetails,
    ) -> PerMode<LossDetails> {
        if (self.converts_modes() || self.is_driven_from_minus(around))
            && let Some(network) = self.four_port(hz)
        {
            return PerMode::new(|mode| solve_exactly(ExactNetwork::Coupled(&network), mode));
        }
        PerMode::new(|mode| {
            if self.is_exact(mode)
                && let Some(network) = self.two_port(mode, hz)
            {
                return solve_exactly(ExactNetwork::Alone(network), mode);
            }
            let Some(links) = self.links(mode, hz) else { return LossDetails::of(Loss::GAP) };
            let details = links.loss_details(around.source[mode], around.load[mode]);
            if self.has_unknown_conversion() && !details.loss.band.low.is_nan() {
                return LossDetails::of(Loss { band: Interval::ANYTHING, ..Loss::GAP });
            }
            details
        })
    }

    /// `None` where some member does not describe `mode`.
    fn links(&self, mode: Mode, hz: f64) -> Option<Links> {
        let mut links = Vec::new();
        for member in self.members() {
            links.push(match member {
                Self::Modes(modes) => modes[mode].as_ref()?.link(mode, hz),
                Self::Circuit { ceiling, .. } => {
                    Link::Network { network: member.two_port(mode, hz)?, ceiling: *ceiling }
                }
                Self::FourPort(_) | Self::Chain(_) => {
                    Link::Network { network: member.two_port(mode, hz)?, ceiling: None }
                }
            });
        }
        Some(Links { mode, links })
    }

    fn links_with_ceilings(&self, mode: Mode, hz: f64) -> Option<Links> {
        if self.has_ceiling() && !self.has_unknown_conversion() { self.links(mode, hz) } else { None }
    }
}

#[inline]
fn circuit_modes(circuit: &Circuit, stray_h: Option<f64>, hz: f64) -> PerMode<TwoPort> {
    let modes = circuit.modes(hz);
    match stray_h {
        Some(henry) => PerMode::new(|mode| modes[mode].with_stray(mutual_impedance(henry, hz))),
        None => modes,
    }
}

fn circuit_four_port(circuit: &Circuit, stray_h: Option<f64>, hz: f64) -> FourPort {
    let network = circuit.four_port(hz);
    stray_h.map_or(network, |henry| network.with_stray(mutual_impedance(henry, hz)))
}

/// A balanced circuit is two two-ports, which are several times as quick to solve as its four-port.
#[inline]
fn solve_circuit<T>(
    circuit: &Circuit,
    stray_h: Option<f64>,
    hz: f64,
    around: &Terminations,
    solve: impl Fn(ExactNetwork, Mode) -> T,
) -> PerMode<T> {
    if circuit.is_balanced() && !around.load.is_source_on_minus {
        let modes = circuit_modes(circuit, stray_h, hz);
        PerMode::new(|mode| solve(ExactNetwork::Alone(modes[mode]), mode))
    } else {
        let network = circuit_four_port(circuit, stray_h, hz);
        PerMode::new(|mode| solve(ExactNetwork::Coupled(&network), mode))
    }
}

/// Stray coupling limits transmission and leaves the port impedances alone, so every curve falls by as much as
/// the 50 Ω one exceeds the ceiling. None is then allowed above it.
fn under_ceiling(ideal: LossDetails, ceiling: f64) -> LossDetails {
    let scale = (ceiling / ideal.loss.at_50_ohm).min(1.0);
    let cap = |loss: f64| if loss * scale > ceiling { ceiling } else { loss * scale };
    let Loss { estimate, band, at_50_ohm, .. } = ideal.loss;
    let band = Interval { low: cap(band.low), high: cap(band.high) };
    LossDetails {
        loss: Loss { estimate: cap(estimate), band, at_50_ohm: cap(at_50_ohm), ..ideal.loss },
        attenuation: cap(ideal.attenuation),
        worst: cap(ideal.worst),
        from_0r1_into_100: cap(ideal.from_0r1_into_100),
        from_100_into_0r1: cap(ideal.from_100_into_0r1),
        paper: cap(ideal.paper),
    }
}
