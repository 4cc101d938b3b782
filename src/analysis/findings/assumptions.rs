//! What the result takes for granted, and what it leaves out.

use super::captured_drives::{self, DriveSummary};
use super::review::NEGATIVE_LOSS_DB;
use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::emc::{
    BoostPfc, Bridge, Converter, ConverterModel, Cycle, Detector, Filter, Inverter, ModeFilter, ModeSplit, PfcNoise,
    Port, SourceImpedance, SpreadSpectrum, Waveform, receiver_bandwidth_hz,
};
use crate::network::{Conductors, Impedance, Mode, Span};
use crate::spec::{Parameter, Place};
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Assumption {
    MarkedValues {
        places: Vec<Place>,
    },
    /// What is derived at each input.
    Nameplate {
        cycles: Vec<Cycle>,
        is_on_dc: bool,
    },
    /// What a nameplate leaves out.
    TypicalValues {
        values: Vec<Parameter>,
    },
    Inverter {
        inverter: Inverter,
    },
    BoostPfcEnvelope,
    ContinuousConduction,
    /// One for each operating point.
    CriticalConduction {
        stages: Vec<BoostPfc>,
    },
    IdealEdges,
    /// One for each operating point.
    BridgeConduction {
        bridges: Vec<Bridge>,
    },
    SpreadSpectrum {
        spread: SpreadSpectrum,
    },
    /// The one whose reading is shown, of a model that reads differently on each.
    ReadByDetector {
        detector: Detector,
    },
    CapturedDrive {
        capture: DriveSummary,
    },
    /// Beside a capture that drives the other.
    ModeStillModelled {
        mode: Mode,
    },
    TrapezoidEnvelope,
    Trapezoid,
    AnyPassiveConverter,
    SameConverterInEveryScan,
    LikelyRange,
    TypedImpedanceIsMeasured,
    AverageScanOnly,
    HarmonicsAdded,
    CaptureRepeats {
        seconds: f64,
        half_cycle_s: Option<f64>,
    },
    ModesFromCapture,
    ModesAdded,
    ModesNotSeparated,
    Ceiling,
    NoCoupling,
    StrayInductance,
    MembersDoNotCouple,
    PortOrderGivesSides,
    PortsFromCircuit,
    FittedCircuits,
    CurvesAreTrue,
    FixtureAttenuation,
    NoModeConversion,
    SixPortReduced,
    BalancedThreePhases,
    TolerancesSampled,
    LinearFilter,
    /// Nearly every filter has some below its corner, where it matters only if the converter has noise there.
    NegativeLossBeyondLimit {
        mode: Mode,
        spans: Vec<Span>,
    },
    LimitSource {
        limit: String,
        source: String,
    },
}

pub(super) fn list(evaluation: &Evaluation) -> Vec<Assumption> {
    let Evaluation { bench, candidate, .. } = evaluation;
    let mut assumptions = Vec::new();
    let values: Vec<Parameter> =
        bench.spec.parameters.rows().iter().filter(|row| row.kind.is_typical()).cloned().collect();
    let mut places = [&bench.spec.provenance.assumed[..], &candidate.spec.provenance.assumed].concat();
    places.retain(|place| values.iter().all(|typical| typical.place != *place));
    if !places.is_empty() {
        assumptions.push(Assumption::MarkedValues { places });
    }
    about_noise(bench, &mut assumptions);
    if !values.is_empty() {
        assumptions.push(Assumption::TypicalValues { values });
    }
    about_filter(&candidate.filter, &mut assumptions);
    if candidate.spec.description.has_six_port() {
        assumptions.retain(|other| *other != Assumption::NoModeConversion);
        assumptions.extend([Assumption::SixPortReduced, Assumption::PortOrderGivesSides]);
    }
    if bench.equipment.conductors() == Conductors::Three {
        assumptions.push(Assumption::BalancedThreePhases);
    }
    if evaluation.likely_range().is_some() {
        assumptions.push(Assumption::LikelyRange);
    }
    if evaluation.spread.is_some() {
        assumptions.push(Assumption::TolerancesSampled);
    }
    assumptions.push(Assumption::LinearFilter);

    let limit = &bench.equipment.setup.limit;
    let limited = limit.span();
    for mode in Mode::BOTH {
        let (grid, loss_db) = (&evaluation.grid, &evaluation.curves()[mode].loss);
        let spans = Span::runs(grid, |index| !limited.contains(grid[index]) && loss_db[index] < NEGATIVE_LOSS_DB);
        if !spans.is_empty() {
            assumptions.push(Assumption::NegativeLossBeyondLimit { mode, spans });
        }
    }
    assumptions.push(Assumption::LimitSource { limit: limit.name.clone(), source: limit.source.clone() });
    assumptions
}

fn about_noise(bench: &Bench, assumptions: &mut Vec<Assumption>) {
    match &bench.equipment.converter {
        Converter::Modelled(model) => about_model(bench, model, assumptions),
        Converter::Measured(measured) => {
            let sources = [&measured.impedance.dm, &measured.impedance.cm];
            if sources.iter().any(|source| !matches!(source, SourceImpedance::Measured(_))) {
                assumptions.push(Assumption::AnyPassiveConverter);
            }
            if measured.fitted.is_some() || bench.spec.converter.measured().is_some_and(|spec| spec.scan_sets.len() > 1)
            {
                assumptions.push(Assumption::SameConverterInEveryScan);
            }
            let is_typed = |source: &&SourceImpedance| matches!(source, SourceImpedance::Measured(impedance) if !matches!(impedance, Impedance::Measured { .. }));
            if sources.iter().any(is_typed) {
                assumptions.push(Assumption::TypedImpedanceIsMeasured);
            }
            // Of a standard, the verdict says which line is unchecked.
            let setup = &bench.equipment.setup;
            if measured.scans.is_some() && setup.standard.is_none() && setup.limit.detector == Detector::Average {
                assumptions.push(Assumption::AverageScanOnly);
            }
        }
    }
    if let Some((_, used)) = bench.spec.converter.captures().next() {
        let plan = &used.capture.plan;
        assumptions.push(Assumption::CaptureRepeats { seconds: plan.seconds(), half_cycle_s: plan.half_cycle_s() });
    }
    assumptions.push(match bench.emission.split {
        ModeSplit::Separated => Assumption::ModesAdded,
        ModeSplit::Captured => Assumption::ModesFromCapture,
        ModeSplit::Unknown => Assumption::ModesNotSeparated,
    });
}

fn about_model(bench: &Bench, model: &ConverterModel, assumptions: &mut Vec<Assumption>) {
    let points = &model.operating_points;
    let modelled = match points[0].waveform {
        Waveform::Nameplate(_) => Assumption::Nameplate {
            cycles: bench.equipment.converter.cycles().copied().collect(),
            is_on_dc: bench.equipment.is_on_dc(),
        },
        Waveform::Inverter(inverter) => Assumption::Inverter { inverter },
        Waveform::BoostPfc(pfc) => match pfc.noise {
            PfcNoise::Paper => Assumption::BoostPfcEnvelope,
            PfcNoise::Continuous => Assumption::ContinuousConduction,
            PfcNoise::Critical => Assumption::CriticalConduction {
                stages: points.iter().filter_map(|point| point.critical()).copied().collect(),
            },
        },
        Waveform::Trapezoid { envelope: true, .. } => Assumption::TrapezoidEnvelope,
        Waveform::Trapezoid { .. } => Assumption::Trapezoid,
    };
    assumptions
        .extend(captured_drives::summaries(bench).into_iter().map(|capture| Assumption::CapturedDrive { capture }));
    match Mode::BOTH.map(|mode| points[0].captured[mode].is_none().then_some(mode)) {
        [None, None] => {}
        [Some(mode), None] | [None, Some(mode)] => {
            assumptions.extend([Assumption::ModeStillModelled { mode }, modelled])
        }
        [Some(_), Some(_)] => assumptions.push(modelled),
    }
    if matches!(points[0].waveform, Waveform::BoostPfc(BoostPfc { edge_s: None, .. })) {
        assumptions.push(Assumption::IdealEdges);
    }
    let bridges: Vec<Bridge> = points.iter().filter_map(|point| point.bridge).collect();
    if !bridges.is_empty() {
        assumptions.push(Assumption::BridgeConduction { bridges });
    }
    assumptions.extend(model.spread.map(|spread| Assumption::SpreadSpectrum { spread }));
    if !model.is_steady() {
        assumptions.push(Assumption::ReadByDetector { detector: bench.equipment.setup.limit.detector });
    }
    let is_dense = bench.emission.frequency_hz.last().is_some_and(|&hz| model.switching_hz < receiver_bandwidth_hz(hz));
    if is_dense && points[0].inverter().is_none() {
        assumptions.push(Assumption::HarmonicsAdded);
    }
}

fn about_filter(filter: &Filter, assumptions: &mut Vec<Assumption>) {
    for assumption in filter.members().into_iter().flat_map(about_member) {
        if !assumptions.contains(&assumption) {
            assumptions.push(assumption);
        }
    }
    if filter.members().len() > 1 {
        assumptions.push(Assumption::MembersDoNotCouple);
    }
}

fn about_member(member: &Filter) -> Vec<Assumption> {
    let mut assumptions = Vec::new();
    match member {
        Filter::Circuit { circuit, ceiling, stray_h } => {
            assumptions.push(match (ceiling, stray_h) {
                (Some(_), _) => Assumption::Ceiling,
                (None, Some(henry)) if *henry != 0.0 => Assumption::StrayInductance,
                (None, _) => Assumption::NoCoupling,
            });
            if circuit.has_measured_stage() {
                assumptions.push(Assumption::PortOrderGivesSides);
            }
        }
        Filter::FourPort(_) => assumptions.push(Assumption::PortOrderGivesSides),
        Filter::Modes(modes) => {
            for mode in Mode::BOTH {
                assumptions.push(match &modes[mode] {
                    Some(ModeFilter::Datasheet(sheet)) if sheet.fit.is_some() => Assumption::FittedCircuits,
                    Some(ModeFilter::Datasheet(sheet)) if matches!(sheet.input, Port::InputOf(_)) => {
                        Assumption::PortsFromCircuit
                    }
                    Some(ModeFilter::Datasheet(_)) => Assumption::CurvesAreTrue,
                    Some(ModeFilter::Fixture(_)) => Assumption::FixtureAttenuation,
                    Some(ModeFilter::TwoPort { .. }) | None => continue,
                });
            }
            assumptions.push(Assumption::NoModeConversion);
        }
        Filter::Chain(_) => {}
    }
    assumptions
}
