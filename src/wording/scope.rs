//! What the verdict does not reach: ranges with no data, the standard's other line, and a scan's blind spots.

use super::capture;
use super::phrases::{SAME_DB, list_spans, signed};
use crate::analysis::findings::{PartnerLine, Uncovered};
use crate::analysis::{Findings, Gap, Margins, Outcome};
use crate::emc::{Detector, OtherBandwidth, ScanQuality};
use crate::units::{hertz, si};

pub(super) fn not_covered(findings: &Findings) -> Vec<String> {
    if findings.outcome == Outcome::NoNoise {
        return Vec::new();
    }
    let sentence = |uncovered: &Uncovered| match uncovered {
        Uncovered::BlankFilter => "Give the filter’s curves, file or circuit to get its margin.".into(),
        Uncovered::NoHarmonic => "No harmonic of the switching frequency lies within the limit’s range.".into(),
        Uncovered::Ranges { gaps } => about_gaps(gaps),
        Uncovered::OtherLine { span, detector } => {
            format!("{span} is not covered by this line: choose the {} detector to judge it.", detector.key())
        }
        Uncovered::Capture { capture } => capture::flaw(capture),
        Uncovered::Subharmonic { file, periods, lowest_hz } => {
            super::captured_drives::subharmonic(file, *periods, *lowest_hz)
        }
        Uncovered::NoScan { mode } => format!("{} is not covered: there is no scan of it.", mode.label()),
        Uncovered::NoFilterData { mode } => format!("{} is not covered: the filter has no data for it.", mode.label()),
        Uncovered::NoFittedFilterData { mode } => {
            format!("{} is not covered: the filter that was in place has no data for it.", mode.label())
        }
    };
    findings.uncovered.iter().map(sentence).collect()
}

fn about_gaps(gaps: &[Gap]) -> String {
    let mut files: Vec<&String> = Vec::new();
    for file in gaps.iter().flat_map(|gap| &gap.files) {
        if !files.contains(&file) {
            files.push(file);
        }
    }
    let cause = match &files[..] {
        [] => "the calculation has no answer there".into(),
        [file] => format!("{file} has no data there"),
        [file, other] => format!("{file} and {other} have no data there"),
        [file, others @ ..] => format!("{file} and {} more have no data there", others.len()),
    };
    format!("{} is not covered: {cause}.", list_spans(gaps.iter().map(|gap| gap.span)))
}

/// Of no interest once the chosen line fails.
pub(super) fn unchecked_line(findings: &Findings) -> Option<String> {
    let Some(PartnerLine::Unchecked { detector }) = findings.partner_line else { return None };
    let line = detector.key();
    (findings.outcome < Outcome::ProbablyFails)
        .then(|| format!("The {line} limit is not checked, and must be met too: scan with that detector as well."))
}

pub(super) fn caveats(findings: &Findings) -> Vec<String> {
    let mut caveats = Vec::new();
    if findings.outcome == Outcome::NoNoise {
        caveats.push("Add a scan of the converter, or choose a converter model, to get a margin.".into());
    }
    caveats.extend(about_average_line(findings));
    if let Some(margins) = findings.margins {
        let is_over = margins.deciding().db < 0.0;
        caveats.extend(about_scan(&findings.scan, findings.limit_detector, is_over));
        if is_over && findings.is_best_figure(margins) && findings.is_under_quasi_peak_line {
            caveats.push("The level lies between the average and quasi-peak limits.".into());
        }
    }
    for sentence in about_partner_line(findings) {
        if !caveats.contains(&sentence) {
            caveats.push(sentence);
        }
    }
    caveats
}

fn about_average_line(findings: &Findings) -> Option<String> {
    let line = findings.average_line.filter(|line| line.deciding.db.is_finite())?;
    let mut text = format!(
        "Steady harmonics read the same on every detector, so the average limit governs: its margin is {} dB at {}",
        signed(line.deciding.db),
        hertz(line.deciding.hz)
    );
    if line.worst.db.is_finite() && line.worst.db < line.deciding.db - SAME_DB {
        text += &format!(", and {} dB at worst", signed(line.worst.db));
    }
    Some(text + ".")
}

fn about_partner_line(findings: &Findings) -> Vec<String> {
    match findings.partner_line {
        Some(PartnerLine::Judged { line, scan, .. }) => {
            let partner = line.detector.key();
            let other = match findings.margins.filter(|_| findings.deciding_partner().is_some()) {
                Some(chosen) => margin_of_line(chosen).map(|margin| {
                    let plotted = findings.limit_detector.key();
                    let deciding = margin_of_line(line.margins).unwrap_or_else(|| "no bound".into());
                    format!(
                        "The {partner} limit decides: {deciding}. The {plotted} limit: {margin}. To plot the {partner} \
                         noise, choose that detector."
                    )
                }),
                None => margin_of_line(line.margins)
                    .map(|margin| format!("The {partner} limit, by that detector’s reading: {margin}.")),
            };
            other.into_iter().chain(about_scan(&scan, line.detector, line.margins.deciding().db < 0.0)).collect()
        }
        Some(PartnerLine::Cleared { detector }) => vec![format!("It is under the {} limit.", detector.key())],
        Some(PartnerLine::Unchecked { .. }) | None => Vec::new(),
    }
}

fn margin_of_line(margins: Margins) -> Option<String> {
    let margin = margins.deciding();
    let bound = if margins.standing().is_some() { "" } else { "at worst " };
    margin.db.is_finite().then(|| format!("{bound}{} dB at {}", signed(margin.db), hertz(margin.hz)))
}

/// Only the flaws that could mislead on the side of the limit where the scan lies.
fn about_scan(scan: &ScanQuality, limit: Detector, is_over: bool) -> Vec<String> {
    let sentences = if is_over { why_no_sure_fail(scan, limit) } else { why_no_sure_pass(scan, limit) };
    sentences.into_iter().flatten().collect()
}

fn why_no_sure_fail(scan: &ScanQuality, limit: Detector) -> Vec<Option<String>> {
    let wanted = limit.key();
    let higher = scan.higher.map(|higher| {
        let higher = higher.key();
        let step = if scan.is_captured { "choose" } else { "scan again with" };
        format!("A {higher} scan reads higher than {wanted}, so a fail is not certain: {step} that detector.")
    });
    let unnamed = scan.may_read_higher.then(|| {
        format!("The scan does not name its detector. A fail is certain only if that was {wanted}: say which it was.")
    });
    let wide = scan.wide.map(about_bandwidth);
    vec![higher, unnamed, wide]
}

fn why_no_sure_pass(scan: &ScanQuality, limit: Detector) -> Vec<Option<String>> {
    let wanted = limit.key();
    let lower = scan.lower.map(|lower| {
        format!("The scan’s {} detector reads lower than {wanted}, so it can show a fail but not a pass.", lower.key())
    });
    let unnamed = scan.may_read_lower.then(|| {
        format!(
            "The scan does not name its detector. One that reads lower than {wanted} shows no pass: say which it was."
        )
    });
    let coarse = scan.coarse.map(|coarse| {
        let (step, most) = (si(coarse.step_hz, "Hz"), si(coarse.bandwidth_hz / 2.0, "Hz"));
        format!(
            "The scan’s steps of up to {step} can miss a harmonic. To show a pass, step by {most} or less, or sweep \
             with an analyser’s peak detector."
        )
    });
    let narrow = scan.narrow.map(about_bandwidth);
    vec![lower, unnamed, coarse, narrow]
}

fn about_bandwidth(OtherBandwidth { used_hz, wanted_hz, at_hz }: OtherBandwidth) -> String {
    let (used, wanted, at) = (hertz(used_hz), hertz(wanted_hz), si(at_hz, "Hz"));
    let side = if used_hz < wanted_hz { "low" } else { "high" };
    format!("The scan’s bandwidth is {used}, but the limit’s is {wanted} at {at}: it may read too {side}.")
}
