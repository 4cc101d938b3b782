//! The verdict's sentences.

use super::advice::next_measurement;
use super::checks::rating_faults;
use super::phrases::{list_spans, signed};
use crate::analysis::findings::Uncovered;
use crate::analysis::{Estimate, Findings, Gap, Margins, Outcome};
use crate::emc::Detector;
use crate::spec::Doubt;
use crate::units::{from_db, hertz, plain, si, tenths};

/// A band wider than this says so little that its ends would only alarm.
const VAGUE_DB: f64 = 40.0;
/// Two figures closer than this would be shown as the same.
const SAME_DB: f64 = 0.05;
/// A mode that is less than this behind would take over after a small improvement of the other.
const CLOSE_BEHIND_DB: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub outcome: Outcome,
    pub headline: String,
    pub limit: String,
    /// What the headline says nothing of. It is shown wherever the headline is.
    pub not_covered: Vec<String>,
    /// What else limits the verdict. The JavaScript interface gives these two lists as warnings.
    pub caveats: Vec<String>,
    pub reasons: Vec<String>,
}

impl Verdict {
    pub fn of(findings: &Findings) -> Self {
        let reasons =
            [about_bare_converter(findings), about_50_ohm(findings), about_cause(findings), about_band(findings)];
        Self {
            outcome: findings.outcome,
            headline: headline(findings),
            limit: format!("{}, {}", findings.limit_name, findings.limit_detector.key()),
            not_covered: not_covered(findings),
            caveats: caveats(findings),
            reasons: reasons.into_iter().flatten().collect(),
        }
    }

    /// Every sentence after the headline.
    pub fn details(&self) -> Vec<String> {
        [&self.not_covered[..], &self.caveats, &self.reasons].concat()
    }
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
    match findings.margins {
        Some(margins) => headline_with_margin(findings, margins),
        None if findings.outcome == Outcome::NoNoise => "Losses only: there is no noise data to judge".into(),
        None => "Not covered: no point can be judged".into(),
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
    let least = if is_band_alone { "at least " } else { "" };
    match findings.outcome {
        Outcome::NotCovered if is_vague => {
            "Not covered in full, and elsewhere there is too little data to decide".into()
        }
        Outcome::NotCovered if margin.db < 0.0 => {
            format!("Not covered in full; elsewhere it may fail by up to {size} dB at {at}")
        }
        Outcome::NotCovered => format!("Not covered in full; elsewhere the margin is {least}{size} dB at {at}"),
        Outcome::Fails | Outcome::ProbablyFails if is_bound => {
            format!("{label} by at least {} dB", tenths(-margins.best_db))
        }
        Outcome::Fails | Outcome::ProbablyFails => format!("{label} by {size} dB at {at}"),
        Outcome::Undecided if is_vague => "Undecided: there is too little data yet".into(),
        Outcome::Undecided if is_bound && margin.db < 0.0 => {
            format!("Undecided: may fail by up to {} dB at {}", tenths(-margins.worst.db), hertz(margins.worst.hz))
        }
        Outcome::Undecided => format!("Undecided: the scan’s margin is {} dB at {at}", signed(margin.db)),
        Outcome::PassesInPart => {
            let is_under = findings.average_line.is_some_and(|line| line.deciding.db >= 0.0);
            let missed = if is_under { "is short of the design margin on" } else { "not" };
            format!("Passes this line by {least}{size} dB at {at}, but {missed} the average line")
        }
        Outcome::ShortOfMargin => {
            let wanted = plain(findings.design_margin_db, 3);
            format!("Under the limit by {least}{size} dB at {at}, short of the {wanted} dB design margin")
        }
        Outcome::Passes | Outcome::ProbablyPasses => format!("{label} by {least}{size} dB at {at}"),
        Outcome::NoNoise => label.into(),
    }
}

pub fn not_covered(findings: &Findings) -> Vec<String> {
    if findings.outcome == Outcome::NoNoise {
        return Vec::new();
    }
    let sentence = |uncovered: &Uncovered| match uncovered {
        Uncovered::NoHarmonic => "No harmonic of the switching frequency lies within the limit’s range.".into(),
        Uncovered::Ranges { gaps } => about_gaps(gaps),
        Uncovered::OtherLine { span, detector } => {
            format!("{span} is not covered by this line: choose the {} detector to judge it.", detector.key())
        }
        Uncovered::NoScan { mode } => format!("{} is not covered: there is no scan of it.", mode.label()),
        Uncovered::NoFilterData { mode } => format!("{} is not covered: the filter has no data for it.", mode.label()),
    };
    findings.uncovered.iter().map(sentence).collect()
}

fn about_gaps(gaps: &[Gap]) -> String {
    let cause = match gaps.first().map_or(&[][..], |gap| &gap.files) {
        [] => "the calculation has no answer there".into(),
        [file] => format!("{file} has no data there"),
        [file, other] => format!("{file} and {other} have no data there"),
        [file, others @ ..] => format!("{file} and {} more have no data there", others.len()),
    };
    format!("{} is not covered: {cause}.", list_spans(gaps.iter().map(|gap| gap.span)))
}

pub fn caveats(findings: &Findings) -> Vec<String> {
    let mut caveats = Vec::new();
    if findings.outcome == Outcome::NoNoise {
        caveats.push(
            "Add a scan of the converter without its filter, or choose a converter model, to get a margin.".into(),
        );
    }
    caveats.extend(about_average_line(findings).or_else(|| about_scan_detector(findings)));
    if let Some(faults) = rating_faults(&findings.checks) {
        caveats.push(format!("Whatever its noise, this filter does not suit the supply: {faults}."));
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

fn about_scan_detector(findings: &Findings) -> Option<String> {
    let scan = findings.scan_detector;
    let wanted = findings.limit_detector.key();
    if let Some(lower) = scan.lower {
        let lower = lower.key();
        return Some(format!(
            "The scan’s {lower} detector reads lower than {wanted}, so it can show a fail but not a pass."
        ));
    }
    let margins = findings.margins?;
    if let Some(higher) = scan.higher.map(Detector::key) {
        if findings.outcome == Outcome::ProbablyFails {
            return Some(format!(
                "A {higher} scan reads higher than {wanted}, so the fail is not certain: scan again with that detector."
            ));
        }
        if margins.deciding().db < 0.0 {
            let is_between =
                scan.is_under_quasi_peak_line && margins.standing().is_some() && findings.tells_modes_apart;
            let lead = if is_between { "It is under the quasi-peak limit. " } else { "" };
            return Some(format!(
                "{lead}A {higher} scan over the {wanted} limit decides nothing: scan again with that detector."
            ));
        }
    }
    (margins.deciding().db >= 0.0 && scan.may_be_over_average_line).then(|| {
        "The average limit must be met too, and this scan may be over it: scan again with that detector.".into()
    })
}

fn about_bare_converter(findings: &Findings) -> Option<String> {
    let may_fail = findings.margins?.worst.db < 0.0;
    (may_fail && findings.advice.is_quiet_without_filter)
        .then(|| "Without any filter, the noise is under the limit at every point.".into())
}

fn about_50_ohm(findings: &Findings) -> Option<String> {
    findings.margins?;
    let promised_db = findings.margin_by_50_ohm.filter(|margin| margin.db.is_finite())?.db;
    Some(if promised_db >= 0.0 {
        format!("The 50 Ω curve alone would have promised a margin of {} dB.", tenths(promised_db))
    } else {
        format!("The 50 Ω curve alone would have predicted a fail by {} dB.", tenths(-promised_db))
    })
}

fn about_cause(findings: &Findings) -> Option<String> {
    let advice = &findings.advice;
    let dominant = advice.dominant?;
    let mode = dominant.mode.label();
    let mut text = if !findings.tells_modes_apart {
        format!("{mode} sets the worst case")
    } else if dominant.lead_db.is_some_and(|lead_db| lead_db < CLOSE_BEHIND_DB) {
        format!("{mode} dominates, with {} close behind", dominant.mode.other().label())
    } else {
        format!("{mode} dominates")
    };
    if let Some(hz) = dominant.resonance_hz {
        text += &format!(": converter and filter resonate at {}", si(hz, "Hz"));
    }
    text.push('.');
    if let Some(added_db) = advice.conversion_db {
        let share = (1.0 - from_db(-added_db)) * 100.0;
        text += &format!(" Mode conversion adds {} dB, {share:.0} % of the level.", tenths(added_db));
    }
    if let Some(name) = &advice.worst_operating_point {
        text += &format!(" The worst operating point is {name}.");
    }
    Some(text)
}

fn about_band(findings: &Findings) -> Option<String> {
    let mut sentences = Vec::new();
    if findings.awaits_tolerances() {
        sentences.push("Tolerances are not included yet.".into());
    } else if let Some(margins) = findings.margins {
        sentences.extend(ends_of_band(margins, findings.outcome));
    }
    sentences.extend(why_only_probable(findings).map(String::from));
    if let Some(Margins { estimate: Estimate::Refuted(estimate), .. }) = findings.margins {
        let size = signed(estimate.db);
        sentences.push(format!(
            "The paper’s estimate, {size} dB, is impossible with these curves, so only the band counts."
        ));
    }
    if findings.advice.lacks_mains_side && findings.margins.is_none_or(|margins| margins.standing().is_none()) {
        sentences.push("For an estimate, choose the filter’s “Last part before the mains”.".into());
    }
    sentences.extend(next_measurement(findings));
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

fn ends_of_band(margins: Margins, outcome: Outcome) -> Option<String> {
    let (low, high) = (margins.worst.db, margins.best_db);
    match (low.is_finite(), high.is_finite()) {
        (false, false) => None,
        (false, true) => Some(format!("At best the margin is {} dB.", signed(high))),
        (true, false) => Some(format!("At worst the margin is {} dB.", signed(low))),
        (true, true) if high - low < SAME_DB => None,
        (true, true) => {
            let lead = if outcome == Outcome::Passes { "It passes within the whole band:" } else { "Band:" };
            Some(format!("{lead} {} to {} dB.", signed(low), signed(high)))
        }
    }
}

/// Where the band itself does not show why.
fn why_only_probable(findings: &Findings) -> Option<&'static str> {
    let worst_db = findings.margins?.worst.db;
    if findings.outcome != Outcome::ProbablyPasses || worst_db < 0.0 {
        return None;
    }
    let doubts = &findings.filter_remarks.doubts;
    if worst_db < findings.design_margin_db {
        Some("Its low end is short of the design margin.")
    } else if findings.awaits_tolerances() || doubts.is_empty() && findings.bench_remarks.doubts.is_empty() {
        None
    } else if doubts.contains(&Doubt::NeedsImplausibleLoss) {
        Some("The pass needs more loss than coupling between real parts allows.")
    } else {
        Some("The pass rests on something that no band covers: see the notes under the plots.")
    }
}
