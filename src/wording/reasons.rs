//! Why the margin is what it is, and how sure.

use super::advice::next_measurement;
use super::likely;
use super::phrases::{SAME_DB, signed};
use crate::analysis::findings::{BareMargin, PROBABLE, PartnerLine};
use crate::analysis::likely::LikelyMargin;
use crate::analysis::{Estimate, Findings, Margins, Outcome};
use crate::emc::fit::FitObjection;
use crate::spec::{Doubt, DriveFlaw};
use crate::units::{from_db, si, tenths};

/// A mode that is less than this behind would take over after a small improvement of the other.
const CLOSE_BEHIND_DB: f64 = 3.0;

/// With a likely range on show, the ends of the band are told elsewhere.
pub(super) fn all(findings: &Findings, has_range: bool) -> Vec<String> {
    let reasons = [
        likely::confirmation(findings),
        about_bare_converter(findings),
        about_50_ohm(findings),
        about_cause(findings),
        about_band(findings, has_range),
    ];
    reasons.into_iter().flatten().collect()
}

/// What stands with the worst case, one click away.
pub(super) fn behind_a_range(findings: &Findings) -> Option<String> {
    let sentences: Vec<String> = likely::as_typed(findings).into_iter().chain(next_measurement(findings)).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

fn about_bare_converter(findings: &Findings) -> Option<String> {
    let BareMargin { margin: bare, detector } = findings.bare_margin?;
    if findings.has_fitted_filter {
        let has_two_lines = matches!(findings.partner_line, Some(PartnerLine::Judged { .. }));
        let line = if has_two_lines { format!(" to the {} limit", detector.key()) } else { String::new() };
        let (size, at) = (signed(bare.db), si(bare.hz, "Hz"));
        return Some(format!(
            "As scanned, with the fitted filter, the margin{line} is {size} dB at {at}.{}",
            changed_stages(findings)
        ));
    }
    let may_fail = findings.margins?.worst.db < 0.0;
    (may_fail && bare.db >= 0.0).then(|| "Without any filter, the noise is under the limit at every point.".into())
}

/// So that a part that differs by a slip is seen.
fn changed_stages(findings: &Findings) -> String {
    let numbers: Vec<String> = findings.changed_stages.iter().map(|index| (index + 1).to_string()).collect();
    match &numbers[..] {
        [] => String::new(),
        [only] => format!(" Stage {only} is new."),
        [others @ .., last] => format!(" Stages {} and {last} are new.", others.join(", ")),
    }
}

fn about_50_ohm(findings: &Findings) -> Option<String> {
    // Between two filters it is only a difference of curves, which nobody promised.
    let promised_db = findings
        .deciding_line()
        .filter(|_| !findings.has_fitted_filter)?
        .margin_by_50_ohm
        .filter(|margin| margin.db.is_finite())?
        .db;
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
    let mut text = if dominant.chance.is_some_and(|chance| chance < PROBABLE) {
        "Either DM or CM may dominate".into()
    } else if dominant.chance.is_some() {
        format!("{mode} probably dominates")
    } else if !findings.tells_modes_apart {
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

fn about_band(findings: &Findings, has_range: bool) -> Option<String> {
    let mut sentences = Vec::new();
    if findings.awaits_likely_range && !has_range {
        sentences.push("The likely range is still being worked out.".into());
    } else if findings.awaits_tolerances() && !has_range {
        sentences.push("Tolerances are not included yet.".into());
    } else if let Some(line) = findings.deciding_line().filter(|_| !has_range) {
        sentences.extend(ends_of_band(line.margins, findings.outcome));
    }
    // A range across the limit shows why by itself.
    let is_across = |likely: LikelyMargin| likely.db.low < 0.0 && likely.db.high > 0.0;
    if !findings.margins.and_then(|margins| margins.likely).is_some_and(is_across) {
        sentences.extend(why_not_sure(findings));
    }
    if let Some(Margins { estimate: Estimate::Refuted(estimate), .. }) = findings.margins {
        let size = signed(estimate.db);
        sentences.push(format!(
            "The paper’s estimate, {size} dB, is impossible with these curves, so only the band counts."
        ));
    }
    if findings.advice.lacks_mains_side && findings.margins.is_none_or(|margins| margins.standing().is_none()) {
        let source = findings.wiring.source_name();
        sentences.push(format!("For an estimate, choose the filter’s “Last part before the {source}”."));
    }
    if findings.margins.is_some_and(|margins| margins.likely.is_some() && margins.chance.is_none()) {
        sentences.push("For a verdict, choose the converter’s kind.".into());
    }
    if findings.margins.and_then(|margins| margins.likely).is_some_and(|likely| likely.floor_chance > 0.5) {
        sentences.push(
            "Where the margin is least, the scans show only the instrument’s floor, so the noise may be lower.".into(),
        );
    }
    sentences.extend(next_measurement(findings).filter(|_| !has_range));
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

/// Where neither the band nor the scan's caveats show why.
fn why_not_sure(findings: &Findings) -> Option<String> {
    let worst_db = findings.governing()?.worst.db;
    let doubts: Vec<&Doubt> = match findings.outcome {
        Outcome::ProbablyPasses | Outcome::ShortOfMargin => findings.doubts().collect(),
        Outcome::ProbablyFails => findings.doubts().filter(|doubt| doubt.could_undo_a_fail()).collect(),
        _ => return None,
    };
    let is_marked =
        doubts.iter().all(|doubt| matches!(doubt, Doubt::AssumedValues { .. } | Doubt::UnequalLines { .. }));
    let where_to_look = if is_marked { "" } else { " See the notes under the plots." };
    let mut causes: Vec<&str> = Vec::new();
    for cause in doubts.into_iter().map(cause_of) {
        if !causes.contains(&cause) {
            causes.push(cause);
        }
    }
    if !causes.is_empty() {
        return Some(format!("Not certain: it rests on {}.{where_to_look}", causes.join(", and on ")));
    }
    let is_short = findings.outcome == Outcome::ProbablyPasses && (0.0..findings.design_margin_db).contains(&worst_db);
    is_short.then(|| "Its low end is short of the design margin.".into())
}

fn cause_of(doubt: &Doubt) -> &'static str {
    match doubt {
        Doubt::AssumedValues { .. } | Doubt::TypicalPrintedCircuit => "assumed values",
        Doubt::IdealParts { .. } | Doubt::IdealPrintedCircuit => "parts with no parasitics",
        Doubt::PoorFit { objection: FitObjection::ModesSeemExchanged } => "DM and CM curves that seem to be exchanged",
        Doubt::PoorFit { .. } => "a circuit that does not fit its curves",
        Doubt::CurvesWithoutBias => "curves that were taken with no DC voltage",
        Doubt::UnsymmetricalCurve { .. } => "an unsymmetrical curve, which is neither DM nor CM",
        Doubt::MinimumLoss => "a guaranteed minimum loss",
        Doubt::CapturedDrive { flaw: DriveFlaw::OneInput { .. }, .. } => "a capture of one operating point",
        Doubt::Capture { .. } | Doubt::CapturedDrive { .. } => "a flawed capture",
        Doubt::ChannelsMismatch { .. } => "equal gains in the two channels",
        Doubt::DetectorNotGiven => "the average detector, which you have not chosen",
        Doubt::SweepTooHigh { .. } => "a frequency that a real controller does not reach",
        Doubt::FastMains | Doubt::CriticalInBandA | Doubt::FastSpread | Doubt::BridgeOffIsRough => {
            "a model outside its checked range"
        }
        Doubt::PhasesNotScanned { count: 1 } => "scans of only two lines",
        Doubt::OneLineScanned | Doubt::PhasesNotScanned { .. } => "a scan of one line alone",
        Doubt::ScanWithEarthedReturn | Doubt::CurvesWithEarthedReturn => "mode conversion at the earthed return",
        Doubt::NeedsImplausibleLoss => "more loss than coupling between real parts allows",
        Doubt::UnequalLines { .. } => "taking the filter’s three lines as equal",
        Doubt::FittedFilterConverts => "a fitted filter that converts modes",
        Doubt::ConversionNotBounded => "converter impedances that are not measured",
        Doubt::PoorData { .. }
        | Doubt::BareNumber { .. }
        | Doubt::NoPhase { .. }
        | Doubt::WideStep { .. }
        | Doubt::PortOrder { .. }
        | Doubt::SixPortOrder { .. }
        | Doubt::CircuitAgainstCurve { .. } => "doubtful data",
    }
}
