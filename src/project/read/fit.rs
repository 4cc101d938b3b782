//! The key "fit": the data that a printed circuit is fitted to.

use super::cursor::{Object, Read};
use super::curve::file;
use crate::emc::fit::{Fit, FitData, MakerCurve};
use crate::network::{Mode, PerMode};
use crate::spec::{CircuitSpec, ModeSpec, Warning};
use std::sync::Arc;

/// The work grows with the cube of their number. Bought filters have up to about ten.
const MAX_FITTED_STAGES: usize = 12;
/// Fewer points than this leave the circuit as it was typed.
const LEAST_POINTS: usize = 3;

/// `None` while there is no curve to fit to.
pub fn fit(
    filter: &Object,
    modes: &PerMode<Option<ModeSpec>>,
    printed: Option<&CircuitSpec>,
) -> Read<Option<Arc<Fit>>> {
    let context = filter.cursor.context;
    if printed.is_some_and(|circuit| circuit.stages.len() > MAX_FITTED_STAGES) {
        return Err(filter
            .key("circuit")
            .fault(format!("a fitted circuit can have at most {MAX_FITTED_STAGES} stages")));
    }
    let curves: Vec<MakerCurve> = Mode::BOTH
        .into_iter()
        .flat_map(|mode| modes[mode].iter().flat_map(move |spec| spec.maker_curves(mode)))
        .collect();
    let curve_entries = Mode::BOTH.map(|mode| filter.cursor.key(mode.key()).key("datasheet").key("loss_50"));
    let first_entry = curve_entries.iter().find(|entry| !entry.is_absent());
    let point_count: usize = curves.iter().map(|curve| curve.judged_point_count()).sum();
    let Some(first_entry) = first_entry.filter(|_| point_count >= LEAST_POINTS) else {
        if modes.dm.is_some() || modes.cm.is_some() {
            context.warn(Warning::NothingToFit);
        }
        return Ok(None);
    };
    let stages = printed.map_or(Vec::new(), |circuit| context.with_parameters(|table| circuit.printed_stages(table)));
    Ok(Some(file(first_entry)?.fit_to(FitData { stages, conductors: context.conductors, curves })))
}
