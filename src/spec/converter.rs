//! The converters that a project can describe. docs/architecture.md lists where a new model goes.

use super::filter::FilterSpec;
use super::impedance::ImpedanceSpec;
use super::keys::{BoostPfcKeys, OperatingPointKeys, PulsedCurrentKeys, ScanKeys, TrapezoidKeys};
use super::nameplate::NameplateSpec;
use super::parameter::{ParameterId, Parameters, Values};
use super::place::Place;
use super::problem::Problem;
use super::provenance::FileUse;
use super::scans::{CaptureUse, ScanSources};
use crate::emc::{
    Converter, ConverterModel, DmPath, EquipmentKind, MeasuredConverter, OperatingPoint, Scan, SourceImpedance,
    Waveform, earth_from_total, loaded_boost_inductor,
};
use crate::network::PerMode;
use crate::units::si;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum ConverterSpec {
    Nameplate(NameplateSpec),
    BoostPfc(BoostPfcSpec),
    Trapezoid(TrapezoidSpec),
    Measured(MeasuredSpec),
}

impl ConverterSpec {
    /// Refuses values that are each within their range, but together make no converter.
    pub fn build(&self, table: &Parameters, values: Values) -> Result<Converter, Problem> {
        match self {
            Self::Nameplate(spec) => spec.build(table, values).map(Converter::Modelled),
            Self::BoostPfc(spec) => spec.build(table, values).map(Converter::Modelled),
            Self::Trapezoid(spec) => spec.build(table, values).map(Converter::Modelled),
            Self::Measured(spec) => Ok(spec.build(table, values)),
        }
    }

    /// The places of the guessed impedances. The band spans every passive converter there, and so covers the guess.
    pub fn guesses<'a>(&self, table: &'a Parameters) -> Vec<&'a Place> {
        let Self::Measured(measured) = self else { return Vec::new() };
        let given = [&measured.impedance.dm, &measured.impedance.cm].into_iter().flatten();
        given.filter(|spec| is_guess(spec, table)).map(|spec| &table[spec.rows()[0]].place).collect()
    }

    pub fn measured(&self) -> Option<&MeasuredSpec> {
        if let Self::Measured(measured) = self { Some(measured) } else { None }
    }

    /// Each with the index of its set of scans.
    pub fn captures(&self) -> impl Iterator<Item = (usize, &CaptureUse)> {
        let sets = self.measured().into_iter().flat_map(|measured| measured.scan_sets.iter().enumerate());
        sets.flat_map(|(index, set)| {
            set.sources.each.iter().filter_map(move |source| Some((index, source.capture_use()?)))
        })
    }

    /// Its key in the document.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Nameplate(spec) => spec.conversion.rated.topology.key(),
            Self::BoostPfc(_) => "boost_pfc",
            Self::Trapezoid(_) => "switching",
            Self::Measured(_) => "measured",
        }
    }

    pub fn switching_hz(&self) -> Option<ParameterId> {
        match self {
            Self::Nameplate(spec) => Some(spec.conversion.rated.switching_hz),
            Self::BoostPfc(spec) => Some(spec.keys.switching_hz),
            Self::Trapezoid(spec) => Some(spec.keys.switching_hz),
            Self::Measured(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum EarthSpec {
    /// C_CM0 by itself.
    Own(ImpedanceSpec),
    /// The whole CM impedance, heat sink included.
    Total(ImpedanceSpec, Place),
}

/// The capacitors that every model has.
#[derive(Clone, Debug)]
pub struct CapacitorsSpec {
    pub input: ImpedanceSpec,
    pub heatsink: ImpedanceSpec,
    pub earth: EarthSpec,
}

impl CapacitorsSpec {
    fn operating_point(&self, values: Values, waveform: Waveform, path: DmPath) -> Result<OperatingPoint, Problem> {
        let heatsink = self.heatsink.build(values);
        let earth = match &self.earth {
            EarthSpec::Own(earth) => earth.build(values),
            EarthSpec::Total(total, place) => {
                earth_from_total(total.build(values), heatsink.clone()).ok_or_else(|| {
                    let message =
                        "the total capacitance to earth must be more than the heat sink’s, which is part of it";
                    Problem::new(place, message)
                })?
            }
        };
        let capacitor = self.input.build(values);
        Ok(OperatingPoint { name: String::new(), waveform, power_w: None, path, capacitor, heatsink, earth })
    }
}

#[derive(Clone, Debug)]
pub struct OperatingPointSpec {
    /// Empty to name it by its figures.
    pub name: String,
    pub keys: OperatingPointKeys,
}

#[derive(Clone, Debug)]
pub struct BoostPfcSpec {
    pub keys: BoostPfcKeys,
    pub inductor: ImpedanceSpec,
    pub capacitors: CapacitorsSpec,
    pub output_capacitor: ImpedanceSpec,
    /// If there are any, they take the place of the point that `keys` gives.
    pub operating_points: Vec<OperatingPointSpec>,
}

impl BoostPfcSpec {
    fn build(&self, table: &Parameters, values: Values) -> Result<ConverterModel, Problem> {
        let output_v = values.of(self.keys.output_v);
        let inductor = self.inductor.build(values);
        let waveform = boost_waveform(values.of(self.keys.mains_peak_v), output_v, &table[self.keys.output_v].place)?;
        let base = self.capacitors.operating_point(values, waveform, DmPath::Inductor(inductor.clone()))?;

        let mut operating_points = Vec::new();
        for OperatingPointSpec { name, keys } in &self.operating_points {
            let peak_row = keys.mains_peak_v.unwrap_or(self.keys.mains_peak_v);
            let mains_peak_v = values.of(peak_row);
            let power_w = values.of(keys.power_w);
            let diode_duty = values.of_optional(keys.diode_duty).unwrap_or(mains_peak_v / output_v);
            let load_ohm = output_v * output_v / power_w;
            let path =
                loaded_boost_inductor(inductor.clone(), self.output_capacitor.build(values), load_ohm, diode_duty);
            let figures = || format!("{} peak, {}", si(mains_peak_v, "V"), si(power_w, "W"));
            operating_points.push(OperatingPoint {
                name: if name.is_empty() { figures() } else { name.clone() },
                waveform: boost_waveform(mains_peak_v, output_v, &table[peak_row].place)?,
                power_w: Some(power_w),
                path: DmPath::Inductor(path),
                ..base.clone()
            });
        }
        if operating_points.is_empty() {
            operating_points.push(base);
        }
        Ok(ConverterModel { switching_hz: values.of(self.keys.switching_hz), operating_points })
    }
}

fn boost_waveform(mains_peak_v: f64, output_v: f64, blamed: &Place) -> Result<Waveform, Problem> {
    if output_v < mains_peak_v {
        let message = format!(
            "a boost’s output ({}) cannot be below the mains peak ({})",
            si(output_v, "V"),
            si(mains_peak_v, "V")
        );
        return Err(Problem::new(blamed, message));
    }
    Ok(Waveform::BoostPfc { mains_peak_v, output_v })
}

#[derive(Clone, Debug)]
pub enum DmPathSpec {
    Inductor(ImpedanceSpec),
    Pulsed(PulsedCurrentKeys),
}

#[derive(Clone, Debug)]
pub struct TrapezoidSpec {
    pub keys: TrapezoidKeys,
    pub envelope: bool,
    pub path: DmPathSpec,
    pub capacitors: CapacitorsSpec,
}

impl TrapezoidSpec {
    fn build(&self, table: &Parameters, values: Values) -> Result<ConverterModel, Problem> {
        let voltage_v = values.of(self.keys.voltage_v);
        let switching_hz = values.of(self.keys.switching_hz);
        let duty = values.of(self.keys.duty);
        let edge_s = values.of(self.keys.edge_s);
        let room_s = duty.min(1.0 - duty) / switching_hz;
        if edge_s > room_s {
            let message = format!("an edge must fit in the shorter part of the period, {}", si(room_s, "s"));
            return Err(Problem::new(&table[self.keys.edge_s].place, message));
        }
        let path = match &self.path {
            DmPathSpec::Inductor(inductor) => DmPath::Inductor(inductor.build(values)),
            DmPathSpec::Pulsed(keys) => DmPath::Pulsed { siemens: values.of(keys.current_a) / voltage_v },
        };
        let waveform = Waveform::Trapezoid { voltage_v, duty, edge_s, envelope: self.envelope };
        let point = self.capacitors.operating_point(values, waveform, path)?;
        Ok(ConverterModel { switching_hz, operating_points: vec![point] })
    }
}

/// The scans that were taken with one filter in place, or none.
#[derive(Clone, Debug)]
pub struct ScanSet {
    /// As the user counts them: 1 for the converter's own, 2 for the first of `more_scans`.
    pub number: usize,
    pub fitted: Option<Arc<FilterSpec>>,
    pub sources: ScanSources,
    /// Those of the scans and of the filter.
    pub files: Vec<FileUse>,
}

#[derive(Clone, Debug)]
pub struct MeasuredSpec {
    pub kind: Option<EquipmentKind>,
    pub impedance: PerMode<Option<ImpedanceSpec>>,
    pub keys: ScanKeys,
    /// The worst case is worked out from the first. The others narrow the likely range.
    pub scan_sets: Vec<ScanSet>,
}

impl MeasuredSpec {
    /// The estimate is then the middle of the likely range, since no single set of values stands for the converter.
    pub fn is_inferred(&self) -> bool {
        self.kind.is_some() || self.scan_sets.len() > 1 || self.scan_sets.iter().any(|set| set.fitted.is_some())
    }

    fn build(&self, table: &Parameters, values: Values) -> Converter {
        let further_db = values.of(self.keys.correction_db) - table[self.keys.correction_db].range.nominal;
        let bandwidth_hz = values.of_optional(self.keys.bandwidth_hz);
        let adjusted = |scan: &Scan| {
            let mut scan = if further_db == 0.0 { scan.clone() } else { scan.raised_by(further_db) };
            scan.bandwidth_hz = bandwidth_hz.or(scan.bandwidth_hz);
            for companion in &mut scan.companions {
                companion.bandwidth_hz = bandwidth_hz.or(companion.bandwidth_hz);
            }
            scan
        };
        let impedance = PerMode::new(|mode| match &self.impedance[mode] {
            Some(spec) if is_guess(spec, table) => SourceImpedance::Guess(spec.build(values)),
            Some(spec) => SourceImpedance::Measured(spec.build(values)),
            None => SourceImpedance::Unknown,
        });
        let first = self.scan_sets.first();
        Converter::Measured(Box::new(MeasuredConverter {
            kind: self.kind,
            impedance,
            scans: first.map(|set| set.sources.scans().map(adjusted)),
            fitted: first.and_then(|set| set.fitted.as_ref()).map(|fitted| fitted.nominal().filter),
        }))
    }
}

/// Typed, and marked as assumed.
fn is_guess(impedance: &ImpedanceSpec, table: &Parameters) -> bool {
    matches!(impedance, ImpedanceSpec::Typed { .. }) && impedance.rows().iter().any(|&row| table[row].is_assumed)
}
