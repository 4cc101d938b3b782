//! An inverter by its nameplate. What the document leaves out has a row with its typical range.

use super::keys::InverterKeys;
use super::nameplate::RealPartSpec;
use super::parameter::{ParameterId, Parameters, Values};
use super::problem::Problem;
use crate::emc::{ConverterModel, DmPath, Faces, Inverter, Modulation, OperatingPoint, Waveform, link_at_unit_index_v};
use crate::network::{Conductors, Impedance, Mode, PerMode};
use crate::units::{plain, si};
use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

/// An edge must fit in this share of the period, or there is no pulse to modulate.
const LONGEST_EDGE: f64 = 0.1;
/// With fewer pulses in a cycle of the mains, the carrier is locked to it and shaped, which is not modelled.
const FEWEST_PULSES: f64 = 15.0;
/// A bridge gives 1.35 to 1.41 times the mains. The rest allows for a sagging link, high mains, and braking.
const LINK_OVER_MAINS: RangeInclusive<f64> = 1.1..=2.1;

/// One of three, each in a line.
#[derive(Clone, Debug)]
pub struct LineInductorSpec {
    pub part: RealPartSpec,
    pub cm_pct: ParameterId,
}

#[derive(Clone, Debug)]
pub struct MotorSpec {
    /// With the motor: its three wires together, to earth.
    pub cable: RealPartSpec,
    /// Of the DC link.
    pub capacitor: RealPartSpec,
    /// `None` for any speed.
    pub index: Option<ParameterId>,
}

#[derive(Clone, Debug)]
pub struct InverterSpec {
    pub keys: InverterKeys,
    pub modulation: Modulation,
    pub mains_hz: f64,
    pub link_v: ParameterId,
    pub edge_s: ParameterId,
    pub switch_node_f: ParameterId,
    pub earth_f: ParameterId,
    pub inductor: Option<LineInductorSpec>,
    /// `None` where the legs face the mains.
    pub motor: Option<MotorSpec>,
}

impl InverterSpec {
    pub(super) fn build(&self, table: &Parameters, values: Values) -> Result<ConverterModel, Problem> {
        self.check(table)?;
        let inverter = self.inverter(values);
        let lines = self.line_inductors(values);
        let [legs, link] = [self.switch_node_f, self.earth_f].map(|row| Impedance::Capacitor(values.of(row)));
        // The CM source lies between the legs and the DC link. The mains is on one side of it, and the other side's
        // capacitance closes the loop through earth.
        let (path, capacitor, heatsink, earth, in_lines) = match &self.motor {
            Some(motor) => {
                let far_side = Impedance::Parallel(vec![legs, motor.cable.build(values)]);
                (DmPath::Pulsed { siemens: 1.0 }, motor.capacitor.build(values), far_side, link, lines)
            }
            None => {
                let path = DmPath::Inductor(lines.dm.unwrap_or(Impedance::SHORT));
                (path, Impedance::OPEN, link, legs, PerMode { dm: None, cm: lines.cm })
            }
        };
        let point = OperatingPoint {
            name: String::new(),
            waveform: Waveform::Inverter(inverter),
            captured: Default::default(),
            bridge: None,
            power_w: Some(inverter.power_w),
            path,
            capacitor,
            heatsink,
            earth,
            in_lines,
        };
        let operating_points = match inverter.faces {
            Faces::Mains => vec![point],
            Faces::Motor => {
                let off = with_bridge_off(&point, inverter);
                vec![OperatingPoint { name: "Bridge conducting".into(), ..point }, off]
            }
        };
        Ok(ConverterModel { switching_hz: inverter.switching_hz, spread: None, operating_points })
    }

    fn inverter(&self, values: Values) -> Inverter {
        let (input_v, link_v) = (values.of(self.keys.input_v), values.of(self.link_v));
        let (faces, index) = match &self.motor {
            Some(motor) => (Faces::Motor, values.of_optional(motor.index)),
            None => (Faces::Mains, Some(link_at_unit_index_v(input_v) / link_v)),
        };
        Inverter {
            faces,
            modulation: self.modulation,
            input_v,
            mains_hz: self.mains_hz,
            power_w: values.of(self.keys.power_w),
            link_v,
            index,
            switching_hz: values.of(self.keys.switching_hz),
            edge_s: values.of(self.edge_s),
            is_bridge_off: false,
        }
    }

    fn line_inductors(&self, values: Values) -> PerMode<Option<Impedance>> {
        PerMode::new(|mode| {
            let inductor = self.inductor.as_ref()?;
            let mut one = inductor.part.build(values);
            if mode == Mode::Cm {
                one.scale_inductance(values.of(inductor.cm_pct) / 100.0);
            }
            Some(one.scaled(Conductors::Three.per_line_ohm(mode)))
        })
    }

    /// Of the values as typed, so that no trial within their ranges is refused.
    fn check(&self, table: &Parameters) -> Result<(), Problem> {
        let Inverter { index, input_v, link_v, switching_hz, edge_s, .. } =
            self.inverter(Values(&table.nominal_values()));
        let problem = |row: ParameterId, message: String| Err(Problem::new(&table[row].place, message));
        let (highest, name) = (self.modulation.highest_index(), self.modulation.key());
        if index.is_some_and(|index| index > highest) {
            if let Some(row) = self.motor.as_ref().and_then(|motor| motor.index) {
                return problem(row, format!("{name} modulation reaches an index of {}", plain(highest, 3)));
            }
            let (least, mains) = (si(link_at_unit_index_v(input_v) / highest, "V"), si(input_v, "V"));
            return problem(self.link_v, format!("on {mains}, {name} modulation needs a DC link of more than {least}"));
        }
        if self.motor.is_some() && !LINK_OVER_MAINS.contains(&(link_v / input_v)) {
            let (mains, crest) = (si(input_v, "V"), si(SQRT_2 * input_v, "V"));
            return problem(self.link_v, format!("behind a diode bridge on {mains}, the DC link has about {crest}"));
        }
        if switching_hz < FEWEST_PULSES * self.mains_hz {
            let (mains, least) = (si(self.mains_hz, "Hz"), si(FEWEST_PULSES * self.mains_hz, "Hz"));
            return problem(self.keys.switching_hz, format!("on mains of {mains}, this must be at least {least}"));
        }
        let room_s = LONGEST_EDGE / switching_hz;
        if edge_s > room_s {
            return problem(self.edge_s, format!("an edge must fit in a tenth of the period, {}", si(room_s, "s")));
        }
        Ok(())
    }
}

/// DM then comes from the CM source, through one diode and one line inductor.
fn with_bridge_off(conducting: &OperatingPoint, inverter: Inverter) -> OperatingPoint {
    let (_, loop_over_line) = Conductors::Three.fed_in_one_line();
    let round_loop = |part: &Impedance| part.clone().scaled(loop_over_line);
    let PerMode { dm, cm } = conducting.in_lines.clone();
    let one_inductor = dm.zip(cm).map(|(dm, cm)| Impedance::Series(vec![dm.scaled(loop_over_line.recip()), cm]));
    OperatingPoint {
        name: "Bridge off".into(),
        waveform: Waveform::Inverter(Inverter { is_bridge_off: true, ..inverter }),
        path: DmPath::Inductor(round_loop(&conducting.heatsink)),
        capacitor: round_loop(&conducting.earth),
        in_lines: PerMode { dm: one_inductor.as_ref().map(round_loop), cm: one_inductor },
        ..conducting.clone()
    }
}
