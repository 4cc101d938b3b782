//! From a printed circuit's spec to what a fit takes, and back to what the checks take.

use super::circuit::{CircuitSpec, StageKind, StageSpec};
use super::impedance::ImpedanceSpec;
use super::parameter::{Parameter, Parameters, Values};
use crate::emc::fit::{FitOutcome, PrintedStage};
use crate::emc::{Circuit, OpenParts, Stage, Star, TypicalRange, UsualPart};
use crate::network::{Conductors, Impedance};
use crate::units::Unit;

impl CircuitSpec {
    /// Four-port files are left out: the reader refuses them in a circuit that is fitted.
    pub fn printed_stages(&self, table: &Parameters) -> Vec<PrintedStage> {
        self.stages.iter().filter_map(|stage| printed_stage(stage, self.conductors, table)).collect()
    }

    pub(super) fn open_parts(&self, outcome: Option<&FitOutcome>) -> OpenParts {
        let lacks = |kind: StageKind| self.stages.iter().any(|stage| stage.kind() == Some(kind) && !stage.is_printed());
        let is_open_earthed_star =
            |stage: &StageSpec| matches!(stage, StageSpec::Star { earth: Some(_), .. }) && !stage.is_printed();
        OpenParts {
            lacks_x: lacks(StageKind::X) || lacks(StageKind::Star),
            lacks_y: lacks(StageKind::Y) || self.stages.iter().any(is_open_earthed_star),
            lacks_inductor: lacks(StageKind::Series) || lacks(StageKind::Choke),
            is_doubted: outcome.is_some_and(|outcome| outcome.objection().is_some()),
        }
    }

    /// As printed, with the leakage that the fit found for each choke that has none typed.
    pub(super) fn build_with_fitted_leakage(&self, values: Values, outcome: &FitOutcome) -> Circuit {
        let mut circuit = self.build(values);
        let Some(fitted) = outcome.trusted() else { return circuit };
        for ((spec, stage), found) in self.stages.iter().zip(&mut circuit.stages).zip(&fitted.circuit.stages) {
            if lacks_leakage(spec)
                && let (Stage::Choke(choke), Stage::Choke(found)) = (stage, found)
                && let Some(henry) = found.dm.main_value(Unit::Henry)
            {
                choke.dm = Impedance::Inductor(henry);
            }
        }
        circuit
    }
}

fn lacks_leakage(stage: &StageSpec) -> bool {
    matches!(stage, StageSpec::Choke { windings, .. } if matches!(windings.dm, ImpedanceSpec::Leakage { .. }))
}

/// The row of the element that is bought.
fn main_row<'a>(part: &ImpedanceSpec, unit: Unit, table: &'a Parameters) -> Option<&'a Parameter> {
    let of_unit = part.rows().into_iter().map(|row| &table[row]).filter(|row| row.unit == unit);
    of_unit.max_by(|a, b| a.range.nominal.total_cmp(&b.range.nominal))
}

/// A value that is marked as assumed is a template's, and not the datasheet's.
fn is_open(part: &ImpedanceSpec, main: Option<&Parameter>) -> bool {
    matches!(part, ImpedanceSpec::NotPrinted) || main.is_some_and(|row| row.is_assumed)
}

/// A typed range, over its nominal value.
fn factor_of(main: Option<&Parameter>) -> Option<TypicalRange> {
    let range = main.map(|row| row.range).filter(|range| range.varies() && range.low > 0.0)?;
    Some(TypicalRange::new(range.low, range.high).scaled(range.nominal.recip()))
}

fn printed_stage(spec: &StageSpec, conductors: Conductors, table: &Parameters) -> Option<PrintedStage> {
    let kind = spec.kind()?;
    let usual = match kind {
        StageKind::X => UsualPart::X,
        StageKind::Y => UsualPart::Y,
        StageKind::Series => UsualPart::Series,
        StageKind::Choke => UsualPart::Choke,
        StageKind::Star => UsualPart::Star,
    };
    let part = *spec.parts().first()?;
    let main = main_row(part, kind.main_unit(), table);
    let printed = if is_open(part, main) {
        PrintedStage::without_value(usual, conductors)
    } else {
        let mut stage = spec.build(Values(&table.nominal_values()));
        let lacks_leakage = lacks_leakage(spec);
        if lacks_leakage && let (Stage::Choke(choke), Some(main)) = (&mut stage, main) {
            choke.dm = Impedance::Inductor(main.range.nominal);
        }
        PrintedStage { stage, factor: factor_of(main), lacks_leakage, earth_factor: None }
    };
    Some(match spec {
        StageSpec::Star { earth: Some(earth), .. } => with_earth(printed, earth, table),
        _ => printed,
    })
}

/// A datasheet may print either of a star's two values without the other.
fn with_earth(mut printed: PrintedStage, part: &ImpedanceSpec, table: &Parameters) -> PrintedStage {
    let main = main_row(part, Unit::Farad, table);
    if is_open(part, main) {
        return printed.without_earth_value();
    }
    if let Stage::Star(Star { earth, .. }) = &mut printed.stage {
        *earth = Some(part.build(Values(&table.nominal_values())));
    }
    PrintedStage { earth_factor: factor_of(main), ..printed }
}
