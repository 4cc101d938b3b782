//! The checks of leakage, discharge, stability and ratings.

use crate::emc::checks::{
    Check, CheckName, CheckReason, CheckResult, Checks, Discharge, Leakage, RatingFigures, Stability,
};
use crate::units::{hertz, si, tenths};

pub fn name(check: CheckName) -> &'static str {
    match check {
        CheckName::Leakage => "Earth leakage",
        CheckName::Discharge => "X-capacitor discharge",
        CheckName::Stability => "Stability (Middlebrook)",
        CheckName::Ratings => "Ratings",
    }
}

pub fn result(result: CheckResult) -> &'static str {
    match result {
        CheckResult::Met => "Met",
        CheckResult::NotMet => "Not met",
        CheckResult::NotJudged => "Not judged",
    }
}

pub fn detail(checks: &Checks, check: CheckName) -> String {
    match check {
        CheckName::Leakage => figures_or_reason(&checks.leakage, leakage),
        CheckName::Discharge => {
            figures_or_reason(&checks.discharge, |figures| discharge(figures, checks.discharge.reason))
        }
        CheckName::Stability => figures_or_reason(&checks.stability, stability),
        CheckName::Ratings => figures_or_reason(&checks.ratings, |figures| ratings(figures, checks)),
    }
}

fn figures_or_reason<Figures>(check: &Check<Figures>, word: impl Fn(&Figures) -> String) -> String {
    match &check.figures {
        Some(figures) => word(figures),
        None => check.reason.map(reason).unwrap_or_default(),
    }
}

fn reason(reason: CheckReason) -> String {
    let text = match reason {
        CheckReason::SafeVoltage => return format!("The supply is never above {} V.", Discharge::SAFE_V),
        CheckReason::NeedsVoltage => "Needs the supply voltage, under Test set-up.",
        CheckReason::NeedsLoad => "Needs the converter’s power or current, under Test set-up.",
        CheckReason::NeedsCircuit => "Needs the filter’s circuit.",
        CheckReason::NeedsCircuitOrLeakage => "Needs the filter’s circuit, or its leakage from the datasheet.",
        CheckReason::NeedsNetwork => {
            "Needs the filter’s circuit or a Touchstone file: a loss curve does not give its impedance on a stiff mains."
        }
        CheckReason::NeedsBudget => "Give a budget under Test set-up to judge it.",
        CheckReason::NeedsBleeder => "No bleeder resistor is given.",
        CheckReason::NeedsConverterCapacitance => "The converter’s own capacitance is not known, and makes it slower.",
        CheckReason::NeedsLowerFrequencies => "The data does not reach low enough.",
        CheckReason::NeedsRatings => "Needs the ratings of both the filter and the supply.",
        CheckReason::DcSupply => "Does not apply to a DC supply.",
        CheckReason::NoCapacitor => "The filter has no capacitor across the lines.",
    };
    text.into()
}

fn leakage(figures: &Leakage) -> String {
    let parts = match figures.converter_a {
        Some(converter_a) => {
            format!("({} in the filter, {} in the converter)", si(figures.filter_a, "A"), si(converter_a, "A"))
        }
        None => "in the filter; the converter’s own is not included".into(),
    };
    let against = match figures.budget_a {
        Some(budget_a) => format!("The budget is {}.", si(budget_a, "A")),
        None => reason(CheckReason::NeedsBudget),
    };
    format!("{} at nominal values {parts}. {against}", si(figures.total_a, "A"))
}

fn discharge(figures: &Discharge, why_open: Option<CheckReason>) -> String {
    let total = si(figures.capacitance_f, "F");
    let allowed = si(figures.allowed_s, "s");
    let needed = si(figures.needed_ohm, "Ω");
    let safe_v = figures.safe_v;
    let (Some(time_s), Some(bleeder_ohm)) = (figures.time_s, figures.bleeder_ohm) else {
        let lack = reason(CheckReason::NeedsBleeder);
        return format!(
            "{lack} To fall to {safe_v} V in {allowed}, the {total} across the lines needs at most {needed}."
        );
    };
    let mut text = format!(
        "{total} falls to {safe_v} V in {} through {}; {allowed} is allowed, which needs at most {needed}.",
        si(time_s, "s"),
        si(bleeder_ohm, "Ω")
    );
    if let Some(why_open) = why_open {
        text += &format!(" {}", reason(why_open));
    }
    text
}

fn stability(figures: &Stability) -> String {
    let mut text = format!(
        "Up to {}, the filter’s output impedance peaks at {} at {}. That is {} dB {} the converter’s {}; {} dB below is wanted.",
        hertz(figures.to_hz),
        si(figures.peak_ohm, "Ω"),
        si(figures.peak_hz, "Hz"),
        tenths(figures.clearance_db.abs()),
        if figures.clearance_db < 0.0 { "above" } else { "below" },
        si(figures.converter_ohm, "Ω"),
        figures.wanted_db
    );
    if figures.is_pfc {
        text +=
            " For a PFC stage this is severe, as its resistance is negative only within its voltage loop’s bandwidth.";
    }
    if figures.starts_late() {
        text += &format!(" Below {} there is no data.", si(figures.from_hz, "Hz"));
    }
    text
}

fn ratings(figures: &RatingFigures, checks: &Checks) -> String {
    if let Some(faults) = rating_faults(checks) {
        return format!("Outside its ratings: {faults}.");
    }
    match &unchecked_ratings(figures)[..] {
        [] => "The supply’s current and voltage are within the filter’s ratings.".into(),
        unchecked => format!("Needs the {} of both the filter and the supply.", unchecked.join(" and ")),
    }
}

/// As "rated 2 A, needs 3 A; leakage over budget". `None` where there is none.
pub(super) fn rating_faults(checks: &Checks) -> Option<String> {
    let figures = checks.ratings.figures?;
    let mut faults = Vec::new();
    for (rating, unit) in [(figures.current_a, "A"), (figures.voltage_v, "V")] {
        if let Some(rating) = rating.filter(|rating| rating.is_exceeded()) {
            faults.push(format!("rated {}, needs {}", si(rating.rated, unit), si(rating.needed, unit)));
        }
    }
    if figures.is_over_leakage_budget {
        faults.push("leakage over budget".into());
    }
    (!faults.is_empty()).then(|| faults.join("; "))
}

pub(super) fn unchecked_ratings(figures: &RatingFigures) -> Vec<&'static str> {
    let ratings = [(figures.current_a, "current"), (figures.voltage_v, "voltage")];
    ratings.into_iter().filter(|(rating, _)| rating.is_none()).map(|(_, name)| name).collect()
}
