//! The verdict: its headline, and the sentences under it.

use super::checks::{objection, short_objection};
use super::phrases::signed;
use super::{reasons, scope};
use crate::analysis::findings::{PartnerLine, Tone, Uncovered};
use crate::analysis::{Findings, Margins, Outcome};
use crate::units::{hertz, plain, tenths};

/// A band wider than this says so little that its ends would only alarm.
const VAGUE_DB: f64 = 40.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub tone: Tone,
    pub headline: String,
    pub limit: String,
    /// What the headline says nothing of, and the checks that are not met. Shown wherever the headline is.
    pub reservations: Vec<String>,
    /// What else limits the verdict. The JavaScript interface gives these two lists as warnings.
    pub caveats: Vec<String>,
    pub reasons: Vec<String>,
}

impl Verdict {
    pub fn of(findings: &Findings) -> Self {
        Self {
            tone: findings.tone(),
            headline: headline(findings),
            limit: format!("{}, {}", findings.limit_name, findings.limit_detector.key()),
            reservations: reservations(findings),
            caveats: scope::caveats(findings),
            reasons: reasons::all(findings),
        }
    }

    /// Every sentence after the headline.
    pub fn details(&self) -> Vec<String> {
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
    sentences.extend(scope::not_covered(findings));
    sentences.extend(scope::unchecked_line(findings));
    sentences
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

fn headline(findings: &Findings) -> String {
    let Some(margins) = findings.margins else { return headline_without_margin(findings) };
    let about_noise = headline_of_partner(findings).unwrap_or_else(|| headline_with_margin(findings, margins));
    match findings.checks.objections().first() {
        Some(&check) if findings.outcome.is_a_pass() => format!("{about_noise}, but {}", short_objection(check)),
        _ => about_noise,
    }
}

fn headline_without_margin(findings: &Findings) -> String {
    if findings.outcome == Outcome::NoNoise {
        return "Losses only: there is no noise data to judge".into();
    }
    match findings.bare_margin.filter(|_| findings.uncovered.contains(&Uncovered::BlankFilter)) {
        Some(bare) => {
            let side = if bare.db < 0.0 { "over" } else { "under" };
            let (size, at) = (tenths(bare.db.abs()), hertz(bare.hz));
            format!("No filter yet: the noise is {size} dB {side} the limit at {at}")
        }
        None => "Not covered: no point can be judged".into(),
    }
}

/// Where it is the standard's other line that fails, or may.
fn headline_of_partner(findings: &Findings) -> Option<String> {
    let Some(PartnerLine::Judged { detector, margins, .. }) = findings.partner_line else { return None };
    if findings.outcome == findings.own_outcome {
        return None;
    }
    let (label, line) = (label(findings.outcome), detector.key());
    match findings.outcome {
        Outcome::Fails | Outcome::ProbablyFails => {
            Some(format!("{label} the {line} limit by {}", size_of_fail(findings, margins)))
        }
        Outcome::Undecided => Some(format!("Undecided: the {line} limit may not be met")),
        _ => None,
    }
}

fn size_of_fail(findings: &Findings, margins: Margins) -> String {
    match margins.standing().filter(|_| findings.tells_modes_apart) {
        Some(estimate) => format!("{} dB at {}", tenths(-estimate.db), hertz(estimate.hz)),
        None => format!("at least {} dB", tenths(-margins.best_db)),
    }
}

fn headline_with_margin(findings: &Findings, margins: Margins) -> String {
    let label = label(findings.outcome);
    let margin = margins.deciding();
    let size = tenths(margin.db.abs());
    let at = hertz(margin.hz);
    let is_band_alone = margins.standing().is_none();
    let is_bound = is_band_alone || !findings.tells_modes_apart;
    let is_vague = is_band_alone && margin.db < 0.0 && margins.best_db - margin.db > VAGUE_DB;
    let least = if is_bound { "at least " } else { "" };
    match findings.outcome {
        Outcome::NotCovered if is_vague => {
            "Not covered in full, and elsewhere there is too little data to decide".into()
        }
        Outcome::NotCovered if margin.db < 0.0 => {
            format!("Not covered in full; elsewhere it may fail by up to {size} dB at {at}")
        }
        Outcome::NotCovered => format!("Not covered in full; elsewhere the margin is {least}{size} dB at {at}"),
        Outcome::Fails | Outcome::ProbablyFails => format!("{label} by {}", size_of_fail(findings, margins)),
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
        Some(PartnerLine::Judged { detector, .. }) => detector.key(),
        _ => "average",
    };
    let is_under = findings.governing().is_some_and(|margins| margins.deciding.db >= 0.0);
    if is_under { format!("is short of the design margin on the {line} line") } else { format!("not the {line} line") }
}
