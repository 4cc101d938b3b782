//! From a printed circuit's spec to what a fit takes, and back to what the checks take.

use super::circuit::{CircuitSpec, StageKind, StageSpec};
use super::impedance::ImpedanceSpec;
use super::parameter::{Parameters, Values};
use crate::emc::fit::{FitOutcome, PrintedStage};
use crate::emc::{Circuit, OpenParts, Stage, TypicalRange, UsualPart};
use crate::network::Impedance;
use crate::units::Unit;

impl CircuitSpec {
    /// Four-port files are left out: the reader refuses them in a circuit that is fitted.
    pub fn printed_stages(&self, table: &Parameters) -> Vec<PrintedStage> {
        self.stages.iter().filter_map(|stage| printed_stage(stage, table)).collect()
    }

    pub(super) fn open_parts(&self, outcome: Option<&FitOutcome>) -> OpenParts {
        let lacks = |kind: StageKind| self.stages.iter().any(|stage| stage.kind() == Some(kind) && !stage.is_printed());
        OpenParts {
            lacks_x: lacks(StageKind::X),
            lacks_y: lacks(StageKind::Y),
            lacks_inductor: lacks(StageKind::Series) || lacks(StageKind::Choke),
            is_doubted: outcome.is_some_and(|outcome| outcome.objection().is_some()),
        }
    }

    /// As printed, with the leakage that the fit found for each choke that has none typed.
    pub(super) fn build_with_fitted_leakage(&self, values: Values, outcome: &FitOutcome) -> Circuit {
        let mut circuit = self.build(values);
        let Some(fitted) = outcome.trusted() else { return circuit };
        for ((spec, stage), found) in self.stages.iter().zip(&mut circuit.0).zip(&fitted.circuit.0) {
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

fn printed_stage(spec: &StageSpec, table: &Parameters) -> Option<PrintedStage> {
    let kind = spec.kind()?;
    let part = match spec {
        StageSpec::X(_) => UsualPart::X,
        StageSpec::Y(_) => UsualPart::Y,
        StageSpec::Series(_) => UsualPart::Series,
        _ => UsualPart::Choke,
    };
    let main_rows = spec.parts().first()?.rows();
    let of_main_unit = main_rows.iter().map(|&row| &table[row]).filter(|row| row.unit == kind.main_unit());
    let main = of_main_unit.max_by(|a, b| a.range.nominal.total_cmp(&b.range.nominal));
    // A value that is marked as assumed is a template's, and not the datasheet's.
    if !spec.is_printed() || main.is_some_and(|row| row.is_assumed) {
        return Some(PrintedStage::without_value(part));
    }
    let range = main.map(|row| row.range).filter(|range| range.varies() && range.low > 0.0);
    let factor = range.map(|range| TypicalRange::new(range.low, range.high).scaled(range.nominal.recip()));
    let mut stage = spec.build(Values(&table.nominal_values()));
    let lacks_leakage = lacks_leakage(spec);
    if lacks_leakage && let (Stage::Choke(choke), Some(main)) = (&mut stage, main) {
        choke.dm = Impedance::Inductor(main.range.nominal);
    }
    Some(PrintedStage { stage, factor, lacks_leakage })
}
