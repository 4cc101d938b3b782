use super::circuit::CircuitSpec;
use super::impedance::ImpedanceSpec;
use super::keys::RatingKeys;
use super::offer::Offer;
use super::parameter::{Parameter, ParameterId, Parameters, Values};
use super::place::Place;
use super::provenance::Provenance;
use super::six_port::SixPortSpec;
use crate::emc::fit::{Fit, FitOutcome, MakerCurve, TestCircuit};
use crate::emc::{
    Circuit, Datasheet, Filter, Fixture, MainsSide, Member, ModeFilter, OpenParts, Port, Ratings, Recorded,
};
use crate::network::{Conductors, Curve, ModalSweep, Mode, PerMode, Scattering};
use crate::units::from_db;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum PortSpec {
    Unknown,
    Given(ImpedanceSpec),
    /// From the printed circuit, or unknown if there is none.
    FromCircuit,
}

#[derive(Clone, Copy, Debug)]
pub enum MainsSideSpec {
    Capacitor,
    Inductor,
    Factor(ParameterId),
}

impl MainsSideSpec {
    fn build(self, values: Values) -> MainsSide {
        match self {
            Self::Capacitor => MainsSide::Capacitor,
            Self::Inductor => MainsSide::Inductor,
            Self::Factor(c) => MainsSide::Factor(values.of(c)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct DatasheetSpec {
    pub loss_50_db: Curve,
    pub is_minimum: bool,
    /// Those between unequal resistors. Only a fit uses them.
    pub other_curves: Vec<(TestCircuit, Curve)>,
    pub mains_side: Option<MainsSideSpec>,
    pub input: PortSpec,
    pub output: PortSpec,
}

#[derive(Clone, Debug)]
pub enum ModeSpec {
    Datasheet(DatasheetSpec),
    Fixture { loss_db: Curve, recorded: Recorded, input: PortSpec },
    TwoPort { network: Arc<Scattering>, reversed: bool },
}

impl ModeSpec {
    pub fn maker_curves(&self, mode: Mode) -> Vec<MakerCurve> {
        let Self::Datasheet(sheet) = self else { return Vec::new() };
        let at_50_ohm = (TestCircuit::From50Into50, sheet.loss_50_db.clone());
        let curves = [at_50_ohm].into_iter().chain(sheet.other_curves.iter().cloned());
        curves.map(|(test, loss_db)| MakerCurve { mode, test, loss_db, is_minimum: sheet.is_minimum }).collect()
    }

    /// `printed` gives the port impedances that are not given.
    fn build(
        &self,
        mode: Mode,
        values: Values,
        printed: Option<&Arc<Circuit>>,
        fit: Option<&Arc<FitOutcome>>,
    ) -> ModeFilter {
        let port = |spec: &PortSpec, of_circuit: fn(Arc<Circuit>) -> Port| match (spec, printed) {
            (PortSpec::Given(impedance), _) => Port::Given(impedance.build(values)),
            (PortSpec::FromCircuit, Some(circuit)) => of_circuit(circuit.clone()),
            (PortSpec::FromCircuit, None) | (PortSpec::Unknown, _) => Port::Unknown,
        };
        match self {
            Self::Datasheet(sheet) => ModeFilter::Datasheet(Datasheet {
                loss_50_db: fit.and_then(|fit| fit.loss_50_db[mode].as_ref()).unwrap_or(&sheet.loss_50_db).clone(),
                mains_side: sheet.mains_side.map(|side| side.build(values)),
                input: port(&sheet.input, Port::InputOf),
                output: port(&sheet.output, Port::OutputOf),
                is_minimum: sheet.is_minimum,
                fit: fit.cloned(),
            }),
            Self::Fixture { loss_db, recorded, input } => ModeFilter::Fixture(Fixture {
                loss_db: loss_db.clone(),
                recorded: recorded.clone(),
                input: port(input, Port::InputOf),
            }),
            Self::TwoPort { network, reversed } => {
                ModeFilter::TwoPort { network: network.clone(), reversed: *reversed }
            }
        }
    }
}

/// Where a filter's loss comes from.
#[derive(Clone, Debug)]
pub enum Description {
    /// A `printed` circuit only supplies port impedances.
    Modes {
        modes: Box<PerMode<Option<ModeSpec>>>,
        printed: Option<CircuitSpec>,
        fit: Option<Arc<Fit>>,
    },
    FourPort(Arc<ModalSweep>),
    SixPort(Arc<SixPortSpec>),
    Circuit {
        circuit: CircuitSpec,
        ceiling_db: Option<ParameterId>,
        stray_h: Option<ParameterId>,
    },
    /// From the converter to the mains. The members' rows are in the whole filter's table.
    Chain(Vec<MemberSpec>),
    /// No filter at all.
    PlainWires,
}

#[derive(Clone, Debug)]
pub struct MemberSpec {
    pub description: Description,
    pub ratings: RatingKeys,
}

impl Description {
    /// In the order of `Filter::members` and `Candidate::members`.
    pub fn members(&self) -> Vec<&Self> {
        match self {
            Self::Chain(members) => members.iter().flat_map(|member| member.description.members()).collect(),
            _ => vec![self],
        }
    }

    /// Whether some member is a circuit with parts, and not only printed beside a bought filter's curves.
    pub fn has_own_stage(&self) -> bool {
        self.members()
            .iter()
            .any(|member| matches!(member, Self::Circuit { circuit, .. } if !circuit.stages.is_empty()))
    }

    pub fn has_six_port(&self) -> bool {
        self.members().iter().any(|member| matches!(member, Self::SixPort(_)))
    }

    /// Those of its members. Building the filter finishes them, which takes a moment.
    pub fn fits(&self) -> Vec<Arc<Fit>> {
        let fit_of = |member: &Self| if let Self::Modes { fit, .. } = member { fit.clone() } else { None };
        self.members().into_iter().filter_map(fit_of).collect()
    }

    /// Whether it builds a filter that has a `four_port`.
    pub fn has_whole_network(&self) -> bool {
        match self {
            Self::Modes { modes, .. } => {
                Mode::BOTH.iter().all(|&mode| matches!(modes[mode], Some(ModeSpec::TwoPort { .. })))
            }
            Self::FourPort(_) | Self::SixPort(_) | Self::Circuit { .. } | Self::PlainWires => true,
            Self::Chain(members) => members.iter().all(|member| member.description.has_whole_network()),
        }
    }

    /// From the values of the table that it was read into.
    pub fn build(&self, values: Values) -> Filter {
        self.build_with_members(values, None, &mut Vec::new())
    }

    fn build_with_members(&self, values: Values, ratings: Option<RatingKeys>, members: &mut Vec<Member>) -> Filter {
        let mut open = OpenParts::default();
        let (filter, circuit) = match self {
            Self::Modes { modes, printed, fit } => {
                let outcome = fit.as_ref().map(|fit| fit.outcome());
                let circuit = printed.as_ref().map(|printed| {
                    open = printed.open_parts(outcome.map(Arc::as_ref));
                    Arc::new(match outcome {
                        Some(outcome) => printed.build_with_fitted_leakage(values, outcome),
                        None => printed.build(values),
                    })
                });
                let for_ports = |mode: Mode| match outcome {
                    // A mode with no curve has told the fit nothing.
                    Some(outcome) => {
                        outcome.trusted().filter(|_| outcome.loss_50_db[mode].is_some()).map(|best| &best.circuit)
                    }
                    None => circuit.as_ref().filter(|_| open == OpenParts::default()),
                };
                let build =
                    |mode: Mode| modes[mode].as_ref().map(|spec| spec.build(mode, values, for_ports(mode), outcome));
                (Filter::Modes(Box::new(PerMode::new(build))), circuit)
            }
            Self::FourPort(sweep) => (Filter::FourPort(sweep.clone()), None),
            Self::SixPort(file) => (file.build(), None),
            Self::Circuit { circuit, ceiling_db, stray_h } => {
                let circuit = Arc::new(circuit.build(values));
                let ceiling = values.of_optional(*ceiling_db).map(from_db);
                (
                    Filter::Circuit { circuit: circuit.clone(), ceiling, stray_h: values.of_optional(*stray_h) },
                    Some(circuit),
                )
            }
            Self::Chain(specs) => {
                let first = members.len();
                for spec in specs {
                    spec.description.build_with_members(values, Some(spec.ratings), members);
                }
                return Filter::Chain(members[first..].iter().map(|member| member.filter.clone()).collect());
            }
            Self::PlainWires => (Filter::Circuit { circuit: Arc::default(), ceiling: None, stray_h: None }, None),
        };
        let ratings = ratings.map(|keys| Ratings {
            current_a: values.of_optional(keys.rated_current_a),
            voltage_v: values.of_optional(keys.rated_voltage_v),
            leakage_a: values.of_optional(keys.leakage_a),
            bleeder_ohm: values.of_optional(keys.bleeder_ohm),
        });
        members.push(Member { filter: filter.clone(), circuit, open, ratings: ratings.unwrap_or_default() });
        filter
    }
}

#[derive(Clone, Debug)]
pub struct FilterSpec {
    pub name: String,
    pub place: Place,
    pub conductors: Conductors,
    pub description: Description,
    /// `None` for plain wires, which are no product.
    pub ratings: Option<RatingKeys>,
    pub offer: Offer,
    pub parameters: Parameters,
    pub provenance: Provenance,
}

/// A filter that is up for judgement, at one set of values.
#[derive(Clone)]
pub struct Candidate {
    pub spec: Arc<FilterSpec>,
    pub filter: Filter,
    /// Also where it only supplies a datasheet's port impedances. `None` for a chain, whose members have their own.
    pub circuit: Option<Arc<Circuit>>,
    pub ratings: Ratings,
    /// Those of a chain, or else the filter alone.
    pub members: Vec<Member>,
}

impl FilterSpec {
    /// So that a project with no filter still has a verdict.
    pub fn plain_wires() -> Self {
        Self {
            name: "No filter".into(),
            place: Place::default(),
            conductors: Conductors::default(),
            description: Description::PlainWires,
            ratings: None,
            offer: Offer::default(),
            parameters: Parameters::default(),
            provenance: Provenance::default(),
        }
    }

    /// Plain wires too, but as a circuit, which the checks can judge.
    pub fn no_stages() -> Self {
        let description = Description::Circuit { circuit: CircuitSpec::default(), ceiling_db: None, stray_h: None };
        Self { description, ..Self::plain_wires() }
    }

    pub fn is_plain_wires(&self) -> bool {
        match &self.description {
            Description::Circuit { circuit, .. } => circuit.stages.is_empty(),
            other => matches!(other, Description::PlainWires),
        }
    }

    pub fn nominal(self: &Arc<Self>) -> Candidate {
        self.build(Values(&self.parameters.nominal_values()))
    }

    /// With every value at the `end` of its range.
    pub fn with_each(self: &Arc<Self>, end: fn(&Parameter) -> f64) -> Candidate {
        let values: Vec<f64> = self.parameters.rows().iter().map(end).collect();
        self.build(Values(&values))
    }

    pub fn build(self: &Arc<Self>, values: Values) -> Candidate {
        let mut members = Vec::new();
        let filter = self.description.build_with_members(values, self.ratings, &mut members);
        let circuit = match (&filter, &members[..]) {
            (Filter::Chain(_), _) | (_, []) => None,
            (_, [only, ..]) => only.whole_circuit().cloned(),
        };
        Candidate { spec: self.clone(), filter, circuit, ratings: Ratings::of_all(&members), members }
    }
}
