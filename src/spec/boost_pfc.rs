//! A boost PFC, at one operating point or several.

use super::capacitors::CapacitorsSpec;
use super::impedance::ImpedanceSpec;
use super::keys::{BoostPfcKeys, OperatingPointKeys, SpreadKeys};
use super::parameter::{ParameterId, Parameters, Values};
use super::place::Place;
use super::problem::Problem;
use crate::emc::{
    BoostPfc, ConverterModel, DmPath, OperatingPoint, PfcNoise, Waveform, loaded_boost_inductor, lowest_critical_hz,
};
use crate::network::Impedance;
use crate::units::{Unit, si};
use std::f64::consts::TAU;

/// In critical conduction. Below this, the mains changes too much within one switching period.
const LOWEST_CRITICAL_HZ: f64 = 2e3;
/// A typed lowest frequency may be this ratio from the power's, for the inductor's tolerance and the wait for a valley.
const SAME_TIMING: f64 = 1.3;
/// A measured inductor is read at the first of these that its data reaches.
const INDUCTANCE_AT_HZ: [f64; 3] = [50e3, 150e3, 300e3];

#[derive(Clone, Debug)]
pub struct OperatingPointSpec {
    /// Empty to name it by its figures.
    pub name: String,
    pub keys: OperatingPointKeys,
}

#[derive(Clone, Debug)]
pub struct BoostPfcSpec {
    /// Of the model in the document.
    pub place: Place,
    pub noise: PfcNoise,
    pub keys: BoostPfcKeys,
    /// `None` where it follows from the power, in critical conduction.
    pub switching_hz: Option<ParameterId>,
    pub power_w: Option<ParameterId>,
    pub edge_s: Option<ParameterId>,
    pub spread: SpreadKeys,
    pub mains_hz: f64,
    pub inductor: ImpedanceSpec,
    pub capacitors: CapacitorsSpec,
    pub output_capacitor: ImpedanceSpec,
    /// If there are any, they take the place of the point that `keys` gives.
    pub operating_points: Vec<OperatingPointSpec>,
}

impl BoostPfcSpec {
    pub(super) fn build(&self, table: &Parameters, values: Values) -> Result<ConverterModel, Problem> {
        let output_v = values.of(self.keys.output_v);
        let inductor = self.inductor.build(values);
        let base_peak_v = values.of(self.keys.mains_peak_v);
        check_boost(base_peak_v, output_v, &table[self.keys.output_v].place)?;

        let mut operating_points = Vec::new();
        let mut switching_hz = f64::INFINITY;
        let mut add = |name: String, mains_peak_v: f64, power_w: Option<f64>, path: Impedance| {
            let stage = self.stage(mains_peak_v, power_w, &inductor, values)?;
            switching_hz = switching_hz.min(stage.switching_hz);
            let point = self.capacitors.operating_point(values, Waveform::BoostPfc(stage), DmPath::Inductor(path))?;
            operating_points.push(OperatingPoint { name, power_w, ..point });
            Ok::<(), Problem>(())
        };
        for OperatingPointSpec { name, keys } in &self.operating_points {
            let peak_row = keys.mains_peak_v.unwrap_or(self.keys.mains_peak_v);
            let mains_peak_v = values.of(peak_row);
            check_boost(mains_peak_v, output_v, &table[peak_row].place)?;
            let power_w = values.of(keys.power_w);
            let diode_duty = values.of_optional(keys.diode_duty).unwrap_or(mains_peak_v / output_v);
            let load_ohm = output_v * output_v / power_w;
            let path =
                loaded_boost_inductor(inductor.clone(), self.output_capacitor.build(values), load_ohm, diode_duty);
            let figures = || format!("{} peak, {}", si(mains_peak_v, "V"), si(power_w, "W"));
            add(if name.is_empty() { figures() } else { name.clone() }, mains_peak_v, Some(power_w), path)?;
        }
        if self.operating_points.is_empty() {
            add(String::new(), base_peak_v, values.of_optional(self.power_w), inductor.clone())?;
        }
        self.check_timing(table)?;
        Ok(ConverterModel { switching_hz, spread: self.spread.build(table, values, switching_hz)?, operating_points })
    }

    fn stage(
        &self,
        mains_peak_v: f64,
        power_w: Option<f64>,
        inductor: &Impedance,
        values: Values,
    ) -> Result<BoostPfc, Problem> {
        let output_v = values.of(self.keys.output_v);
        let switching_hz = match (values.of_optional(self.switching_hz), power_w) {
            (Some(typed_hz), _) => typed_hz,
            (None, Some(watts)) => lowest_critical_hz(mains_peak_v, output_v, self.henry(inductor)?, watts),
            (None, None) => return Err(self.problem("power_w", "give the input power, or else the lowest frequency")),
        };
        let edge_s = values.of_optional(self.edge_s);
        let stage =
            BoostPfc { noise: self.noise, mains_peak_v, output_v, mains_hz: self.mains_hz, switching_hz, edge_s };
        if self.noise == PfcNoise::Critical && mains_peak_v >= output_v {
            return Err(self.problem("output_v", "in critical conduction the output must be above the mains peak"));
        }
        if self.noise == PfcNoise::Critical && switching_hz < LOWEST_CRITICAL_HZ {
            let (found, least) = (si(switching_hz, "Hz"), si(LOWEST_CRITICAL_HZ, "Hz"));
            let message = format!("the frequency falls to {found} at the mains peak, and must stay above {least}");
            return Err(self.problem(if self.switching_hz.is_some() { "switching_hz" } else { "inductor" }, message));
        }
        // Near a zero crossing no edge fits, but there the noise is least.
        let room_s = 0.5 / switching_hz;
        if edge_s.is_some_and(|edge_s| edge_s > room_s) {
            return Err(self.problem("edge_s", format!("an edge must fit in half of the period, {}", si(room_s, "s"))));
        }
        Ok(stage)
    }

    /// Of the values as typed, so that no trial within their ranges is refused.
    fn check_timing(&self, table: &Parameters) -> Result<(), Problem> {
        let (Some(frequency), Some(power)) = (self.switching_hz, self.power_w) else { return Ok(()) };
        let nominal = table.nominal_values();
        let values = Values(&nominal);
        let henry = self.henry(&self.inductor.build(values))?;
        let (mains_peak_v, output_v) = (values.of(self.keys.mains_peak_v), values.of(self.keys.output_v));
        let by_power_hz = lowest_critical_hz(mains_peak_v, output_v, henry, values.of(power));
        let typed_hz = values.of(frequency);
        if typed_hz.max(by_power_hz) <= SAME_TIMING * typed_hz.min(by_power_hz) {
            return Ok(());
        }
        let (by_power, typed) = (si(by_power_hz, "Hz"), si(typed_hz, "Hz"));
        let message = format!(
            "the power and the inductor give a lowest frequency of {by_power}, not {typed}: correct one of the three, \
             or leave this empty"
        );
        Err(self.problem("switching_hz", message))
    }

    fn henry(&self, inductor: &Impedance) -> Result<f64, Problem> {
        let measured =
            || INDUCTANCE_AT_HZ.iter().map(|hz| inductor.at(*hz).im / (TAU * hz)).find(|henry| !henry.is_nan());
        let henry = inductor.main_value(Unit::Henry).or_else(measured).filter(|&henry| henry > 0.0);
        henry.ok_or_else(|| self.problem("inductor", "expected an inductance, from which the frequency follows"))
    }

    fn problem(&self, key: &str, message: impl Into<String>) -> Problem {
        Problem::new(&self.place.child(key), message)
    }
}

fn check_boost(mains_peak_v: f64, output_v: f64, blamed: &Place) -> Result<(), Problem> {
    if output_v >= mains_peak_v {
        return Ok(());
    }
    let (output, peak) = (si(output_v, "V"), si(mains_peak_v, "V"));
    Err(Problem::new(blamed, format!("a boost’s output ({output}) cannot be below the mains peak ({peak})")))
}
