//! The verdict: its headline, and the sentences under it.

use super::checks::{large_with_open_phases, objection, short_objection};
use super::likely::{self, RangeSummary};
use super::phrases::{SAME_DB, rounded, signed};
use super::{reasons, scope};
use crate::analysis::findings::{BareMargin, PartnerLine, Tone, Uncovered, UnequalLines};
use crate::analysis::{Findings, Margins, Outcome};
use crate::emc::Detector;
use crate::emc::Wiring;
use crate::spec::Doubt;
use crate::units::{hertz, plain, si, tenths};

/// A band wider than this says so little that its ends would only alarm.
const VAGUE_DB: f64 = 40.0;
/// Beside a likely range this wide, tenths of a decibel claim too much.
const WIDE_RANGE_DB: f64 = 10.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub tone: Tone,
    pub headline: String,
    pub limit: String,
    pub range: Option<RangeSummary>,
    /// Beside a range, these are one click away.
    pub worst_case: Vec<String>,
    /// What the headline says nothing of, and the checks that are not met. Shown wherever the headline is.
    pub reservations: Vec<String>,
    /// What else limits the verdict. The JavaScript interface gives these two lists as warnings.
    pub caveats: Vec<String>,
    pub reasons: Vec<String>,
}

impl Verdict {
    pub fn of(findings: &Findings) -> Self {
        let range = RangeSummary::of(findings);
        let worst_case =
            findings.deciding_line().filter(|_| range.is_some()).and_then(|line| likely::worst_case(line.margins));
        Self {
            tone: findings.tone(),
            headline: headline(findings),
            limit: format!("{}, {}", findings.limit_name, headline_detector(findings).key()),
            worst_case: worst_case
                .into_iter()
                .chain(reasons::behind_a_range(findings).filter(|_| range.is_some()))
                .collect(),
            reservations: reservations(findings),
            caveats: scope::caveats(findings),
            reasons: reasons::all(findings, range.is_some()),
            range,
        }
    }

    /// Every sentence after the headline.
    pub fn details(&self) -> Vec<String> {
        let range = self.range.iter().map(|range| range.text.clone());
        range.chain(self.remarks()).chain(self.worst_case.iter().cloned()).collect()
    }

    /// Those but the range and the worst case.
    pub fn remarks(&self) -> Vec<String> {
        [&self.reservations[..], &self.caveats, &self.reasons].concat()
    }
}

/// Without the cost of the headline and the reasons.
pub fn warnings(findings: &Findings) -> Vec<String> {
    [reservations(findings), scope::caveats(findings)].concat()
}

fn reservations(findings: &Findings) -> Vec<String> {
    let checks = &findings.checks;
    let mut sentences: Vec<String> = checks.objections().into_iter().map(|check| objection(checks, check)).collect();
    sentences.extend(large_with_open_phases(checks));
    sentences.extend(findings.doubts().filter_map(|doubt| bare_number(doubt, findings.wiring)));
    sentences.extend(findings.unequal_lines.map(unequal_lines));
    sentences.extend(likely::conflict(findings));
    sentences.extend(scope::not_covered(findings));
    sentences.extend(scope::unchecked_line(findings));
    sentences
}

fn unequal_lines(UnequalLines { change, is_only_at_worst, margin_db, .. }: UnequalLines) -> String {
    let (case, margin) = match is_only_at_worst {
        true => ("in the worst case ", String::new()),
        false => ("", format!(" With it the margin is about {} dB.", signed(margin_db))),
    };
    format!(
        "{}: the six-port’s unequal lines convert modes, which {case}can {} the noise by up to {} dB. The plots leave \
         that out.{margin}",
        change.span,
        if change.largest_db > 0.0 { "raise" } else { "lower" },
        tenths(change.largest_db.abs()),
    )
}

fn bare_number(doubt: &Doubt, wiring: Wiring) -> Option<String> {
    let Doubt::BareNumber { place, value, unit } = doubt else { return None };
    let (number, unit) = (plain(*value, 4), unit.symbol());
    Some(format!(
        "{}: {number} has no unit, and is read as {number} {unit}. Add n{unit}, µ{unit} or m{unit}.",
        place.name_within_filter(wiring)
    ))
}

pub fn label(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Passes => "Passes",
        Outcome::ProbablyPasses => "Probably passes",
        Outcome::ShortOfMargin => "Short of the design margin",
        Outcome::PassesInPart => "Passes in part",
        Outcome::Undecided => "Undecided",
        Outcome::NotCovered => "Not covered",
        Outcome::NoNoise => "Losses only",
        Outcome::ProbablyFails => "Probably fails",
        Outcome::Fails => "Fails",
    }
}

/// That of the line which the headline's figures are of.
fn headline_detector(findings: &Findings) -> Detector {
    let deciding = findings.deciding_line().map(|line| line.detector);
    deciding.or(blank_filter_margin(findings).map(|bare| bare.detector)).unwrap_or(findings.limit_detector)
}

fn blank_filter_margin(findings: &Findings) -> Option<BareMargin> {
    findings.bare_margin.filter(|_| findings.uncovered.contains(&Uncovered::BlankFilter))
}

fn headline(findings: &Findings) -> String {
    let Some(line) = findings.deciding_line() else { return headline_without_margin(findings) };
    let about_noise = headline_with_margin(findings, line.margins);
    match findings.checks.objections().first() {
        Some(&check) if findings.outcome.is_a_pass() => {
            format!("{about_noise}, but {}", short_objection(&findings.checks, check))
        }
        _ => about_noise,
    }
}

fn headline_without_margin(findings: &Findings) -> String {
    if findings.outcome == Outcome::NoNoise {
        return "Losses only: there is no noise data to judge".into();
    }
    match blank_filter_margin(findings) {
        Some(BareMargin { margin: bare, detector }) => {
            let line = if detector == findings.limit_detector { String::new() } else { format!("{} ", detector.key()) };
            let side = if bare.db < 0.0 { "over" } else { "under" };
            let (size, at) = (tenths(bare.db.abs()), hertz(bare.hz));
            let is_covered = findings.uncovered == [Uncovered::BlankFilter];
            let subject = match findings.has_fitted_filter {
                _ if bare.db >= 0.0 && !is_covered => "Not covered in full; elsewhere",
                true => "As scanned,",
                false => "No filter yet:",
            };
            format!("{subject} the noise is {size} dB {side} the {line}limit at {at}")
        }
        None => "Not covered: no point can be judged".into(),
    }
}

/// Neither the middle of a range nor an estimate within a wide one is known to a tenth of a decibel.
fn size_of(findings: &Findings, margins: Margins) -> String {
    let size_db = margins.deciding().db.abs();
    let is_wide = margins.likely.is_some_and(|likely| likely.db.high - likely.db.low >= WIDE_RANGE_DB);
    if margins.leads_with_middle() || is_wide && findings.is_best_figure(margins) {
        format!("about {}", rounded(size_db))
    } else {
        tenths(size_db)
    }
}

fn frequency_of(margins: Margins, hz: f64) -> String {
    if margins.leads_with_middle() { si(hz, "Hz") } else { hertz(hz) }
}

fn size_of_fail(findings: &Findings, margins: Margins) -> String {
    match margins.standing().filter(|_| findings.is_best_figure(margins)) {
        Some(estimate) => format!("{} dB at {}", size_of(findings, margins), frequency_of(margins, estimate.hz)),
        None => format!("at least {} dB", tenths(-margins.best_db)),
    }
}

fn headline_with_margin(findings: &Findings, margins: Margins) -> String {
    let label = label(findings.outcome);
    let margin = margins.deciding();
    let size = size_of(findings, margins);
    let at = frequency_of(margins, margin.hz);
    let is_band_alone = margins.standing().is_none();
    let is_bound = !findings.is_best_figure(margins);
    let is_vague = is_band_alone && margin.db < 0.0 && margins.best_db - margin.db > VAGUE_DB;
    // A guess can put the estimate of line scans far above the band's low end.
    let least = if is_bound && margin.db - margins.worst.db < SAME_DB { "at least " } else { "" };
    if let Some(lines) = findings.unequal_lines
        && lines.turns_pass_into_fail
        && findings.outcome == Outcome::Undecided
    {
        return format!("Undecided: mode conversion may make it fail by {} dB", tenths(-lines.margin_db));
    }
    match findings.outcome {
        Outcome::NotCovered if is_vague => {
            "Not covered in full, and elsewhere there is too little data to decide".into()
        }
        Outcome::NotCovered if margin.db < 0.0 => {
            format!("Not covered in full; elsewhere it may fail by up to {size} dB at {at}")
        }
        Outcome::NotCovered => format!("Not covered in full; elsewhere the margin is {least}{size} dB at {at}"),
        Outcome::Fails | Outcome::ProbablyFails => {
            let line = findings.deciding_partner().map(|line| format!(" the {} limit", line.detector.key()));
            format!("{label}{} by {}", line.unwrap_or_default(), size_of_fail(findings, margins))
        }
        Outcome::Undecided
            if margins.likely.is_some_and(|likely| likely.db.low < 0.0 && likely.db.high > 0.0) && !is_bound =>
        {
            let side = if margin.db < 0.0 { "over" } else { "under" };
            format!("Undecided: {size} dB {side} the limit at {at}")
        }
        Outcome::Undecided if is_vague => "Undecided: there is too little data yet".into(),
        Outcome::Undecided if is_bound && margin.db < 0.0 => {
            format!("Undecided: may fail by up to {} dB at {}", tenths(-margins.worst.db), hertz(margins.worst.hz))
        }
        Outcome::Undecided => format!("Undecided: the scan’s margin is {} dB at {at}", signed(margin.db)),
        Outcome::PassesInPart => {
            format!("Passes this line by {least}{size} dB at {at}, but {}", other_line_missed(findings))
        }
        Outcome::ShortOfMargin => {
            let under = if findings.is_surely_under_the_limit() { "Under" } else { "Probably under" };
            let wanted = plain(findings.design_margin_db, 3);
            format!("{under} the limit by {least}{size} dB at {at}, short of the {wanted} dB design margin")
        }
        Outcome::Passes | Outcome::ProbablyPasses => format!("{label} by {least}{size} dB at {at}"),
        Outcome::NoNoise => label.into(),
    }
}

fn other_line_missed(findings: &Findings) -> String {
    let line = match findings.partner_line {
        Some(PartnerLine::Judged { line, .. }) => line.detector.key(),
        _ => "average",
    };
    let is_under = findings.governing().is_some_and(|margins| margins.deciding.db >= 0.0);
    if is_under { format!("is short of the design margin on the {line} line") } else { format!("not the {line} line") }
}
