//! The converters that a project can describe. docs/architecture.md lists where a new model goes.

use super::boost_pfc::BoostPfcSpec;
use super::capacitors::CapacitorsSpec;
use super::captured_drives::{CapturedDrives, DriveSpec};
use super::filter::FilterSpec;
use super::impedance::ImpedanceSpec;
use super::inverter::InverterSpec;
use super::keys::{PulsedCurrentKeys, ScanKeys, SpreadKeys, TrapezoidKeys};
use super::nameplate::NameplateSpec;
use super::parameter::{ParameterId, Parameters, Values};
use super::place::Place;
use super::problem::Problem;
use super::provenance::FileUse;
use super::scans::{CaptureUse, ScanSources};
use crate::emc::{
    Converter, ConverterModel, DmPath, EquipmentKind, MeasuredConverter, PfcNoise, Scan, SourceImpedance, Waveform,
};
use crate::network::{Conductors, PerMode};
use crate::units::si;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum ConverterSpec {
    Nameplate(NameplateSpec),
    BoostPfc(BoostPfcSpec),
    Inverter(InverterSpec),
    Trapezoid(TrapezoidSpec),
    Measured(MeasuredSpec),
}

impl ConverterSpec {
    /// Refuses values that are each within their range, but together make no converter.
    pub fn build(&self, table: &Parameters, values: Values) -> Result<Converter, Problem> {
        match self {
            Self::Nameplate(spec) => {
                Ok(Converter::Modelled(spec.captured.put_into(spec.build(table, values)?, values)))
            }
            Self::BoostPfc(spec) => spec.build(table, values).map(Converter::Modelled),
            Self::Inverter(spec) => spec.build(table, values).map(Converter::Modelled),
            Self::Trapezoid(spec) => {
                Ok(Converter::Modelled(spec.captured.put_into(spec.build(table, values)?, values)))
            }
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

    pub fn captured_drives(&self) -> &[DriveSpec] {
        match self {
            Self::Nameplate(NameplateSpec { captured, .. }) | Self::Trapezoid(TrapezoidSpec { captured, .. }) => {
                &captured.0
            }
            Self::BoostPfc(_) | Self::Inverter(_) | Self::Measured(_) => &[],
        }
    }

    /// Its key in the document.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Nameplate(spec) => spec.conversion.rated.topology.key(),
            Self::BoostPfc(_) => "boost_pfc",
            Self::Inverter(_) => "inverter",
            Self::Trapezoid(_) => "switching",
            Self::Measured(_) => "measured",
        }
    }

    /// Of a model with a fixed frequency, or the centre of its spread.
    pub fn switching_hz(&self) -> Option<ParameterId> {
        match self {
            Self::Nameplate(spec) => Some(spec.conversion.rated.switching_hz),
            Self::BoostPfc(spec) => spec.switching_hz.filter(|_| spec.noise != PfcNoise::Critical),
            Self::Inverter(spec) => Some(spec.keys.switching_hz),
            Self::Trapezoid(spec) => Some(spec.keys.switching_hz),
            Self::Measured(_) => None,
        }
    }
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
    pub spread: SpreadKeys,
    pub path: DmPathSpec,
    pub captured: CapturedDrives,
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
        Ok(ConverterModel {
            switching_hz,
            spread: self.spread.build(table, values, switching_hz)?,
            operating_points: vec![point],
        })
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
    pub conductors: Conductors,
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
            conductors: self.conductors,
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
