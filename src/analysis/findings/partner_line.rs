//! How the noise stands to the standard's other line, which must be met as well as the chosen one.

use super::average_line::margin_to;
use super::outcome::{Evidence, Outcome};
use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::analysis::margin::{Margin, Margins};
use crate::emc::{Detector, Equipment, ScanQuality};
use crate::network::Span;
use serde::Serialize;

/// Two traces of one file may start and stop this ratio apart, and still be of the same range.
const REACH: f64 = 1.02;

/// The margins to one of the standard's lines.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct LineResult {
    pub detector: Detector,
    pub margins: Margins,
    pub margin_by_50_ohm: Option<Margin>,
}

impl LineResult {
    fn of(evaluation: &Evaluation) -> Option<Self> {
        let detector = evaluation.bench.equipment.setup.limit.detector;
        Some(Self { detector, margins: evaluation.leading_margins()?, margin_by_50_ohm: evaluation.margin_by_50_ohm })
    }
}

/// With no filter at all, to whichever line that has a trace is the harder to meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct BareMargin {
    pub detector: Detector,
    pub margin: Margin,
}

impl BareMargin {
    pub(super) fn of(bench: &Bench) -> Option<Self> {
        let to_line =
            |bench: &Bench| Some(Self { detector: bench.equipment.setup.limit.detector, margin: bench.bare_margin()? });
        let both = [Some(bench), bench.partner.as_deref()].into_iter().flatten().filter_map(to_line);
        both.min_by(|a, b| a.margin.db.total_cmp(&b.margin.db))
    }
}

/// Of a converter that is known by its scans, or a model that is not steady.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(clippy::large_enum_variant, reason = "there is one for each analysis, and a box could not be copied")]
pub enum PartnerLine {
    /// The scan reads at least as high as that line's detector, and is under it.
    Cleared {
        detector: Detector,
    },
    /// From another trace of the same files, or the model's reading on that line's detector.
    Judged {
        line: LineResult,
        outcome: Outcome,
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
        let partners = equipment.setup.partners();
        if let Some(judged) = evaluation.partner.as_ref().and_then(|partner| Self::judged(evaluation, partner, own)) {
            return Some(judged);
        }
        let scans = equipment.converter.scans()?;
        // Every detector reads at least the average.
        let lowest = scans.each().map(|scan| scan.detector.unwrap_or(Detector::Average)).min()?;
        let misses_nothing = own.scan.coarse.is_none() && own.scan.narrow.is_none();
        let is_under = |detector: Detector| {
            margin_to(evaluation, detector, evaluation.worst_v()).is_some_and(|worst| worst.db >= own.design_margin_db)
        };
        match partners.iter().find(|&&detector| misses_nothing && lowest >= detector && is_under(detector)) {
            Some(&detector) => Some(Self::Cleared { detector }),
            None => Some(Self::Unchecked { detector: *partners.first()? }),
        }
    }

    /// `None` where the trace shows no fail, and covers too little to show a pass.
    fn judged(evaluation: &Evaluation, partner: &Evaluation, own: &Evidence) -> Option<Self> {
        let scan = partner.bench.scan_quality();
        let evidence = Evidence {
            margins: partner.leading_margins(),
            scan,
            is_under_quasi_peak_line: is_under_quasi_peak_line(partner),
            is_covered: partner_covers_its_line(evaluation),
            tells_modes_apart: partner.bench.emission.tells_modes_apart(),
            ..*own
        };
        let outcome = evidence.outcome();
        // A capture lacks the same range on every detector, and that is told already.
        let is_no_news = scan.is_captured && !own.is_covered;
        (outcome != Outcome::NotCovered || is_no_news).then_some(Self::Judged {
            line: LineResult::of(partner)?,
            outcome,
            scan,
        })
    }

    pub fn outcome(&self) -> Option<Outcome> {
        match self {
            Self::Judged { outcome, .. } => Some(*outcome),
            Self::Cleared { .. } | Self::Unchecked { .. } => None,
        }
    }
}

/// Whether every scan has a trace for the other line, over all of its range.
pub(super) fn partner_covers_its_line(evaluation: &Evaluation) -> bool {
    let Some(partner) = &evaluation.partner else { return false };
    if partner.bench.equipment.converter.model().is_some() {
        return partner.gaps.is_empty();
    }
    let scan_count = |bench: &Bench| bench.equipment.converter.scans().map_or(0, |scans| scans.each().count());
    let reach = Span::of(&partner.bench.emission.frequency_hz);
    let needed = Span::of(&evaluation.bench.emission.frequency_hz).overlap(partner.bench.equipment.setup.limit.span());
    let reaches = |needed: Span| reach.contains(needed.low_hz * REACH) && reach.contains(needed.high_hz / REACH);
    scan_count(&partner.bench) == scan_count(&evaluation.bench) && needed.is_none_or(reaches) && partner.gaps.is_empty()
}

/// Whether a scan that is held against the average line could be under the quasi-peak one.
pub(super) fn is_under_quasi_peak_line(evaluation: &Evaluation) -> bool {
    let levels = &evaluation.noise.total;
    let Equipment { setup, .. } = &evaluation.bench.equipment;
    if setup.limit.detector != Detector::Average || evaluation.bench.scan_quality().has_detector_for_a_fail() {
        return false;
    }
    if let Some(likely) = evaluation.leading_likely() {
        let hz = likely.margin.hz;
        let lines = setup.other_line(Detector::QuasiPeak).and_then(|line| line.at(hz)).zip(setup.limit.at(hz));
        return lines.is_some_and(|(quasi_peak, average)| likely.margin.db.middle + quasi_peak.0 - average.0 >= 0.0);
    }
    let volts = if evaluation.standing().is_some() { &levels.estimate } else { &levels.best };
    margin_to(evaluation, Detector::QuasiPeak, volts).is_some_and(|margin| margin.db >= 0.0)
}
