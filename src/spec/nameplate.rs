//! A flyback, buck or boost that is known by its nameplate. What the document leaves out has a row with its typical range.

use super::captured_drives::CapturedDrives;
use super::impedance::ImpedanceSpec;
use super::keys::SpreadKeys;
use super::parameter::{ParameterId, ParameterKind, Parameters, Values};
use super::place::Place;
use super::problem::Problem;
use crate::emc::checks::capacitance;
use crate::emc::{
    ConverterModel, Cycle, DmPath, Edges, Lack, Nameplate, OperatingPoint, Parasitic, PartUse, PowerStage,
    RECTIFIER_POWER_FACTOR, SteadyState, Topology, Waveform, make_real,
};
use crate::network::Impedance;
use crate::units::{Unit, si};
use std::f64::consts::TAU;

/// No power switch turns on and off again within this.
const SHORTEST_PULSE_S: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub enum LoadSpec {
    Watts(ParameterId),
    Amperes(ParameterId),
}

/// How a flyback's output appears on its primary.
#[derive(Clone, Copy, Debug)]
pub enum ReflectionSpec {
    Volts(ParameterId),
    TurnsRatio(ParameterId),
}

/// The four figures that the user gives.
#[derive(Clone, Debug)]
pub struct RatedSpec {
    pub topology: Topology,
    /// Of the model in the document.
    pub place: Place,
    /// These have no rows: the converter must pass over the whole range, which is no uncertainty.
    pub lowest_v: f64,
    pub highest_v: f64,
    pub mains_hz: Option<f64>,
    pub output_v: ParameterId,
    pub load: LoadSpec,
    pub switching_hz: ParameterId,
}

impl RatedSpec {
    pub fn build(&self, values: Values) -> Result<Nameplate, Problem> {
        let &Self { topology, lowest_v, highest_v, mains_hz, .. } = self;
        let (output_v, switching_hz) = (values.of(self.output_v), values.of(self.switching_hz));
        let output_w = match self.load {
            LoadSpec::Watts(row) => values.of(row),
            LoadSpec::Amperes(row) => values.of(row) * output_v,
        };
        let nameplate = Nameplate { topology, lowest_v, highest_v, mains_hz, output_v, output_w, switching_hz };
        let (side, input_v) = match topology {
            Topology::Buck if output_v >= nameplate.peak_v(lowest_v) => ("below its lowest", lowest_v),
            Topology::Boost if output_v <= nameplate.peak_v(highest_v) => ("above its highest", highest_v),
            _ => return Ok(nameplate),
        };
        let (output, input) = (si(output_v, "V"), si(nameplate.peak_v(input_v), "V"));
        let at_peak = if mains_hz.is_some() { " at the mains peak" } else { "" };
        let message = format!("a {}’s output ({output}) must be {side} input ({input}{at_peak})", topology.key());
        Err(self.problem("output_v", message))
    }

    fn problem(&self, key: &str, message: impl Into<String>) -> Problem {
        Problem::new(&self.place.child(key), message)
    }
}

#[derive(Clone, Debug)]
pub enum PartValue {
    Given(ImpedanceSpec),
    Typical(Unit, ParameterId),
}

/// The row of a parasitic that one capacitor or inductor of an expression lacks.
#[derive(Clone, Copy, Debug)]
pub struct ParasiticRow {
    pub element: usize,
    pub parasitic: Parasitic,
    pub row: ParameterId,
}

/// A part that is real in the estimate too: its parasitics are what makes the noise.
#[derive(Clone, Debug)]
pub struct RealPartSpec {
    pub value: PartValue,
    pub part_use: PartUse,
    pub parasitics: Vec<ParasiticRow>,
}

impl RealPartSpec {
    pub fn as_given(&self, values: Values) -> Impedance {
        match &self.value {
            PartValue::Given(spec) => spec.build(values),
            &PartValue::Typical(unit, row) => Impedance::element(unit, values.of(row)),
        }
    }

    pub fn build(&self, values: Values) -> Impedance {
        let mut part = self.as_given(values);
        make_real(&mut part, self.part_use, &mut |lack: Lack| match self
            .parasitics
            .iter()
            .find(|own| (own.element, own.parasitic) == (lack.element, lack.parasitic))
        {
            Some(own) => values.of(own.row),
            None if lack.family.is_none() && lack.parasitic == Parasitic::ValueFactor => 1.0,
            None => lack.range(false).middle(),
        });
        part
    }
}

/// All that sets the voltages and the mean currents, and so the typical inductance.
#[derive(Clone, Debug)]
pub struct ConversionSpec {
    pub rated: RatedSpec,
    pub efficiency_pct: ParameterId,
    /// Of a flyback.
    pub reflection: Option<ReflectionSpec>,
    pub capacitor: RealPartSpec,
}

impl ConversionSpec {
    pub fn power_stage(&self, nameplate: &Nameplate, input_v: f64, values: Values) -> PowerStage {
        let &Nameplate { topology, output_w, switching_hz, .. } = nameplate;
        let efficiency = values.of(self.efficiency_pct) / 100.0;
        let output_v = match self.reflection {
            Some(ReflectionSpec::Volts(row)) => values.of(row),
            Some(ReflectionSpec::TurnsRatio(row)) => values.of(row) * nameplate.output_v,
            None => nameplate.output_v,
        };
        let mut bus_v = input_v;
        if let Some(rectifier) = nameplate.rectifier(input_v, output_w / efficiency) {
            bus_v = rectifier.bus_v(capacitance(&self.capacitor.as_given(values)));
            // A buck draws nothing while its input is below its output.
            if topology == Topology::Buck {
                bus_v = bus_v.max((output_v + nameplate.peak_v(input_v)) / 2.0);
            }
        }
        PowerStage { topology, bus_v, output_v, output_w, efficiency, switching_hz }
    }

    fn check_bulk_capacitor(&self, nameplate: &Nameplate, values: Values) -> Result<(), Problem> {
        let input_w = self.power_stage(nameplate, nameplate.lowest_v, values).input_w();
        let (Some(rectifier), PartValue::Given(given)) =
            (nameplate.rectifier(nameplate.lowest_v, input_w), &self.capacitor.value)
        else {
            return Ok(());
        };
        // By the output power, so that the answer does not depend on a typical efficiency.
        let least_farad = rectifier.least_farad() * nameplate.output_w / input_w;
        if capacitance(&given.build(values)) >= least_farad {
            return Ok(());
        }
        let (least, watts, mains) = (si(least_farad, "F"), si(nameplate.output_w, "W"), si(nameplate.lowest_v, "V"));
        let message = format!(
            "on mains this is the bulk capacitor, and it must be more than {least} to supply {watts} from {mains}"
        );
        Err(self.rated.problem("capacitor", message))
    }
}

#[derive(Clone, Debug)]
pub struct NameplateSpec {
    pub conversion: ConversionSpec,
    /// The input of each operating point. It is the same for all values, so that trials compare point by point.
    pub inputs_v: Vec<f64>,
    pub inductor: RealPartSpec,
    pub switch_node_f: ParameterId,
    /// Of a flyback.
    pub transformer_f: Option<ParameterId>,
    pub earth_f: ParameterId,
    pub edge_s: ParameterId,
    pub ringing_hz: ParameterId,
    pub overshoot_pct: ParameterId,
    pub ringing_cycles: ParameterId,
    /// On mains.
    pub bridge_ohm: Option<ParameterId>,
    pub spread: SpreadKeys,
    pub captured: CapturedDrives,
}

/// As typed, or as measured at the switching frequency.
pub fn inductance(inductor: &Impedance, rated: &RatedSpec, values: Values) -> Result<f64, Problem> {
    let hz = values.of(rated.switching_hz);
    let henry = inductor.main_value(Unit::Henry).unwrap_or_else(|| inductor.at(hz).im / (TAU * hz));
    if henry > 0.0 {
        return Ok(henry);
    }
    Err(rated.problem("inductor", format!("expected an inductance at the switching frequency, {}", si(hz, "Hz"))))
}

impl NameplateSpec {
    pub fn build(&self, table: &Parameters, values: Values) -> Result<ConverterModel, Problem> {
        let ConversionSpec { rated, capacitor, .. } = &self.conversion;
        let nameplate = rated.build(values)?;
        self.conversion.check_bulk_capacitor(&nameplate, values)?;
        let henry = inductance(&self.inductor.as_given(values), rated, values)?;
        let path = match rated.topology {
            Topology::Boost => DmPath::Inductor(self.inductor.build(values)),
            Topology::Flyback | Topology::Buck => DmPath::Pulsed { siemens: 1.0 },
        };
        let bulk_farad = capacitance(&capacitor.as_given(values));
        let capacitor = capacitor.build(values);
        let switched_f = values.of(self.switch_node_f) + values.of_optional(self.transformer_f).unwrap_or(0.0);
        let power_factor = if rated.mains_hz.is_some() { RECTIFIER_POWER_FACTOR } else { 1.0 };
        let is_swept = nameplate.has_wide_range();

        let mut operating_points = Vec::new();
        for &input_v in &self.inputs_v {
            let stage = self.conversion.power_stage(&nameplate, input_v, values);
            let state = stage.steady_state(henry);
            let edges = self.edges(&state, table, values)?;
            let input_a = stage.input_w() / (input_v * power_factor);
            let rectifier = nameplate.rectifier(input_v, stage.input_w());
            operating_points.push(OperatingPoint {
                name: format!("{} in", si(input_v, "V")),
                waveform: Waveform::Nameplate(Cycle {
                    topology: rated.topology,
                    input_v,
                    input_a,
                    is_swept,
                    state,
                    edges,
                }),
                bridge: rectifier
                    .zip(self.bridge_ohm)
                    .map(|(rectifier, ohm)| rectifier.bridge(bulk_farad, values.of(ohm))),
                captured: Default::default(),
                power_w: Some(stage.input_w()),
                path: path.clone(),
                capacitor: capacitor.clone(),
                heatsink: Impedance::Capacitor(switched_f),
                earth: Impedance::Capacitor(values.of(self.earth_f)),
                in_lines: Default::default(),
            });
        }
        let switching_hz = nameplate.switching_hz;
        Ok(ConverterModel { switching_hz, spread: self.spread.build(table, values, switching_hz)?, operating_points })
    }

    /// A typical edge is cut to fit, and so is a typed one where only a typical value leaves it no room.
    fn edges(&self, state: &SteadyState, table: &Parameters, values: Values) -> Result<Edges, Problem> {
        let rated = &self.conversion.rated;
        let room_s = state.shortest_duty() / values.of(rated.switching_hz);
        let edge_s = values.of(self.edge_s);
        if values.0 == table.nominal_values() {
            if room_s < SHORTEST_PULSE_S {
                let message = format!("these figures need a pulse of {}, which no switch can make", si(room_s, "s"));
                return Err(rated.problem("switching_hz", message));
            }
            if edge_s > room_s && table[self.edge_s].kind != ParameterKind::Typical {
                let message = format!("an edge must fit in the shorter part of the period, {}", si(room_s, "s"));
                return Err(rated.problem("edge_s", message));
            }
        }
        Ok(Edges {
            edge_s: edge_s.min(room_s),
            ringing_hz: values.of(self.ringing_hz),
            overshoot: values.of(self.overshoot_pct) / 100.0,
            ringing_cycles: values.of(self.ringing_cycles),
        })
    }
}
