//! What the margin says nothing of.

use super::partner_line::partner_covers_its_line;
use crate::analysis::coverage::Gap;
use crate::analysis::evaluation::Evaluation;
use crate::emc::{Detector, Equipment, has_noise_within};
use crate::network::{Mode, Span};
use crate::spec::FlawedCapture;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Uncovered {
    /// The filter has no data for either mode yet.
    BlankFilter,
    /// The limit's range lies below the switching frequency, or between its harmonics.
    NoHarmonic,
    /// Never empty.
    Ranges {
        gaps: Vec<Gap>,
    },
    /// A range that may hold noise, where the standard has a limit only for another detector.
    OtherLine {
        span: Span,
        detector: Detector,
    },
    Capture {
        capture: FlawedCapture,
    },
    /// A captured drive repeats only after several periods, which gives lines between the harmonics.
    Subharmonic {
        file: String,
        periods: usize,
        lowest_hz: f64,
    },
    NoScan {
        mode: Mode,
    },
    NoFilterData {
        mode: Mode,
    },
    NoFittedFilterData {
        mode: Mode,
    },
}

pub(super) fn find(evaluation: &Evaluation) -> Vec<Uncovered> {
    let bench = &evaluation.bench;
    let mut uncovered = Vec::new();
    if evaluation.candidate.filter.is_blank() {
        let ranges = (!evaluation.gaps.is_empty()).then(|| Uncovered::Ranges { gaps: evaluation.gaps.clone() });
        return [Uncovered::BlankFilter].into_iter().chain(ranges).collect();
    }
    if bench.emission.frequency_hz.is_empty() && bench.equipment.converter.model().is_some() {
        uncovered.push(Uncovered::NoHarmonic);
    } else if !evaluation.gaps.is_empty() {
        uncovered.push(Uncovered::Ranges { gaps: evaluation.gaps.clone() });
    }
    if evaluation.margins.is_some() && !partner_covers_its_line(evaluation) {
        uncovered.extend(range_of_another_line(&bench.equipment));
    }
    for mode in Mode::BOTH {
        if !bench.emission.has(mode) {
            uncovered.push(Uncovered::NoScan { mode });
        } else if !evaluation.candidate.filter.describes(mode) {
            uncovered.push(Uncovered::NoFilterData { mode });
        } else if bench.equipment.converter.fitted().is_some_and(|fitted| !fitted.describes(mode)) {
            uncovered.push(Uncovered::NoFittedFilterData { mode });
        }
    }
    uncovered
}

fn range_of_another_line(Equipment { setup, converter }: &Equipment) -> Option<Uncovered> {
    let opposite = if setup.limit.detector == Detector::Average { Detector::Peak } else { Detector::Average };
    let other = setup.other_line(opposite)?;
    let may_hold_noise = |span: &Span| converter.model().is_none_or(|model| has_noise_within(model, *span));
    let span = setup.limit.ranges_only_in(&other).into_iter().find(may_hold_noise)?;
    Some(Uncovered::OtherLine { span, detector: other.detector })
}
