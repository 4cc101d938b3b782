//! How the noise stands to the standard's other line, which must be met as well as the chosen one.

use super::average_line::margin_to;
use super::outcome::{Evidence, Outcome};
use crate::analysis::evaluation::Evaluation;
use crate::analysis::margin::Margins;
use crate::emc::{Detector, ScanQuality};
use crate::network::Span;
use serde::Serialize;

/// Two traces of one file may start and stop this ratio apart, and still be of the same range.
const REACH: f64 = 1.02;

/// Of a converter that is known by its scans.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum PartnerLine {
    /// The scan reads at least as high as that line's detector, and is under it.
    Cleared {
        detector: Detector,
    },
    /// From another trace of the same files.
    Judged {
        detector: Detector,
        outcome: Outcome,
        margins: Margins,
        scan: ScanQuality,
    },
    Unchecked {
        detector: Detector,
    },
}

impl PartnerLine {
    /// `own` is the evidence on the chosen line, whose doubts hold for the other too.
    pub(super) fn of(evaluation: &Evaluation, own: &Evidence) -> Option<Self> {
        let equipment = &evaluation.bench.equipment;
        let scans = equipment.converter.scans()?;
        let partners = equipment.setup.partners();
        // Every detector reads at least the average.
        let lowest = scans.each().map(|scan| scan.detector.unwrap_or(Detector::Average)).min()?;
        let misses_nothing = own.scan.coarse.is_none() && own.scan.narrow.is_none();
        for &detector in partners.iter().filter(|&&detector| misses_nothing && lowest >= detector) {
            if margin_to(evaluation, detector, evaluation.worst_v())
                .is_some_and(|worst| worst.db >= own.design_margin_db)
            {
                return Some(Self::Cleared { detector });
            }
        }
        let judged = evaluation.partner.as_ref().and_then(|partner| Self::judged(evaluation, partner, own));
        judged.or(Some(Self::Unchecked { detector: *partners.first()? }))
    }

    /// `None` where the trace shows no fail, and covers too little to show a pass.
    fn judged(evaluation: &Evaluation, partner: &Evaluation, own: &Evidence) -> Option<Self> {
        let scan = partner.bench.scan_quality();
        let reach = Span::of(&partner.bench.emission.frequency_hz);
        let needed =
            Span::of(&evaluation.bench.emission.frequency_hz).overlap(partner.bench.equipment.setup.limit.span());
        let reaches =
            needed.is_none_or(|needed| reach.contains(needed.low_hz * REACH) && reach.contains(needed.high_hz / REACH));
        let evidence = Evidence {
            margins: partner.margins,
            scan,
            is_under_quasi_peak_line: is_under_quasi_peak_line(partner),
            is_covered: reaches && partner.gaps.is_empty(),
            ..*own
        };
        let outcome = evidence.outcome();
        let detector = partner.bench.equipment.setup.limit.detector;
        (outcome != Outcome::NotCovered).then_some(Self::Judged { detector, outcome, margins: partner.margins?, scan })
    }

    pub fn outcome(&self) -> Option<Outcome> {
        match self {
            Self::Judged { outcome, .. } => Some(*outcome),
            Self::Cleared { .. } | Self::Unchecked { .. } => None,
        }
    }
}

/// Whether a scan that is held against the average line could be under the quasi-peak one.
pub(super) fn is_under_quasi_peak_line(evaluation: &Evaluation) -> bool {
    let levels = &evaluation.noise.total;
    let volts = if evaluation.standing().is_some() { &levels.estimate } else { &levels.best };
    evaluation.bench.equipment.setup.limit.detector == Detector::Average
        && !evaluation.bench.scan_quality().has_detector_for_a_fail()
        && margin_to(evaluation, Detector::QuasiPeak, volts).is_some_and(|margin| margin.db >= 0.0)
}
