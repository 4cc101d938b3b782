//! The checks of leakage, discharge, stability and ratings.

use crate::emc::RECTIFIER_POWER_FACTOR;
use crate::emc::checks::{
    Check, CheckName, CheckReason, CheckResult, Checks, Discharge, Leakage, RatingFigures, Stability,
};
use crate::units::{hertz, si, si_apart, tenths};

pub fn name(checks: &Checks, check: CheckName) -> &'static str {
    match check {
        CheckName::Leakage => "Earth leakage",
        CheckName::Discharge if checks.is_on_dc() => "Capacitor discharge",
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
        CheckName::Leakage => figures_or_reason(&checks.leakage, |figures| leakage(figures) + &uncounted(checks)),
        CheckName::Discharge => {
            figures_or_reason(&checks.discharge, |figures| discharge(figures, checks.discharge.reason))
        }
        CheckName::Stability => {
            figures_or_reason(&checks.stability, |figures| stability(figures, checks.stability.reason))
        }
        CheckName::Ratings => {
            figures_or_reason(&checks.ratings, |figures| ratings(figures, checks) + &power_factor(figures))
        }
    }
}

/// What follows "Passes, but".
pub(super) fn short_objection(checks: &Checks, check: CheckName) -> &'static str {
    match check {
        CheckName::Leakage if checks.result(check) != CheckResult::NotMet => "the earth leakage may be too high",
        CheckName::Leakage => "the earth leakage is too high",
        CheckName::Discharge if checks.is_on_dc() => "the input stays live too long",
        CheckName::Discharge => "the plug stays live too long",
        CheckName::Stability => "the converter may oscillate",
        CheckName::Ratings => "the filter is outside its ratings",
    }
}

/// One sentence on a check that speaks against the filter.
pub(super) fn objection(checks: &Checks, check: CheckName) -> String {
    let figures = match check {
        CheckName::Leakage => checks.leakage.figures.map(|figures| {
            let [total, allowed] = si_apart(figures.total_a, figures.allowed_a, "A");
            format!("{total}{}, against {allowed} allowed", on_assumed_supply(&figures))
        }),
        CheckName::Discharge => checks.discharge.figures.and_then(|figures| {
            let [time, allowed] = si_apart(figures.time_s?, figures.allowed_s, "s");
            Some(format!("{time} to fall to {} V, against {allowed} allowed", figures.safe_v))
        }),
        CheckName::Stability => checks.stability.figures.map(|figures| {
            let (peak, converter) = (si(figures.peak_ohm, "Ω"), si(figures.converter_ohm, "Ω"));
            format!("the filter peaks at {peak} at {}, against the converter’s {converter}", si(figures.peak_hz, "Hz"))
        }),
        CheckName::Ratings => rating_faults(checks),
    };
    let state = if checks.result(check) == CheckResult::NotMet { "not met" } else { "may not be met" };
    format!("{} check {state}: {}.", name(checks, check), figures.unwrap_or_default())
}

/// What a change to the filter does to the checks. The leakage is always stated.
pub(super) fn after_change(checks: &Checks) -> Vec<String> {
    let mut sentences = Vec::new();
    sentences.push(match &checks.leakage.figures {
        Some(figures) => {
            let most =
                if figures.budget_a.is_some() { "your budget is" } else { "many products are allowed less than" };
            let [total, allowed] = si_apart(figures.total_a, figures.allowed_a, "A");
            let own = if figures.converter_a.is_some() { "" } else { ", besides the converter’s own" };
            format!("The earth leakage is then {total}{}{own}; {most} {allowed}.", on_assumed_supply(figures))
                + &uncounted(checks)
        }
        None => "On a DC supply there is no earth leakage.".into(),
    });
    sentences.extend(checks.objections().into_iter().map(|check| objection(checks, check)));
    if let Some(figures) = checks.discharge.figures.filter(|figures| figures.bleeder_ohm.is_none()) {
        let subject = if checks.is_on_dc() { "The capacitance across + and −" } else { "The X capacitance" };
        sentences.push(format!("{subject} needs a bleeder of at most {}.", si(figures.needed_ohm, "Ω")));
    }
    sentences
}

/// To follow a figure for the leakage that leaves a part of the filter out.
fn uncounted(checks: &Checks) -> String {
    if checks.leakage.reason == Some(CheckReason::NeedsEveryPart) {
        " That may not be all: some of the filter’s capacitors are not known for sure. Give its leakage to judge it."
            .into()
    } else {
        String::new()
    }
}

fn on_assumed_supply(figures: &Leakage) -> String {
    if figures.is_supply_assumed {
        format!(" if the supply is {} V, {} Hz mains", figures.supply_v, figures.supply_hz)
    } else {
        String::new()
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
        CheckReason::SafeVoltage => "The supply is never above the safe voltage.",
        CheckReason::NeedsVoltage => "Needs the supply voltage, under Test set-up.",
        CheckReason::NeedsLoad => "Needs the converter’s power or current, under Test set-up.",
        CheckReason::NeedsCircuit => "Needs the filter’s circuit.",
        CheckReason::NeedsCircuitOrLeakage => "Needs the filter’s circuit, or its leakage from the datasheet.",
        CheckReason::NeedsEveryPart => {
            "Some capacitors are not known for sure: they are inside a four-port file, not printed, or do not fit the curves."
        }
        CheckReason::NeedsNetwork => {
            "Needs the filter’s circuit or a Touchstone file: a loss curve does not give its impedance on a stiff supply."
        }
        CheckReason::NeedsBudget => "Give a budget under Test set-up to judge it.",
        CheckReason::NeedsBleeder => "No bleeder resistor is given.",
        CheckReason::NeedsConverterCapacitance => "The converter’s own capacitance is not known, and makes it slower.",
        CheckReason::NeedsConverterImpedance => {
            "Needs the converter’s measured DM impedance: its capacitor can hide this peak, or make another."
        }
        CheckReason::PowerFactorCorrector => {
            "Does not apply to a PFC stage, whose input is a positive resistance. Check the filter against its current \
             loop instead."
        }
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
    let [total, allowed] = si_apart(figures.total_a, figures.allowed_a, "A");
    let against = match figures.budget_a {
        Some(_) => format!("The budget is {allowed}."),
        None if figures.is_too_much() => {
            format!("Few products are allowed over {allowed}; if yours is, give its budget.")
        }
        None => reason(CheckReason::NeedsBudget),
    };
    let mut text = if figures.has_nominal_y {
        format!(
            "{total} {parts}. Y capacitors with no tolerance are taken at their nominal value; real ones may be 20 % \
             larger. {against}"
        )
    } else if figures.total_a > figures.nominal_a {
        format!("{total} with tolerances {parts}. At nominal values it is {}. {against}", si(figures.nominal_a, "A"))
    } else {
        format!("{total} at nominal values {parts}. {against}")
    };
    if figures.is_supply_assumed {
        text += &format!(" That is{}. {}", on_assumed_supply(figures), reason(CheckReason::NeedsVoltage));
    } else {
        text += &format!(" The mains is taken as {}, {}.", si(figures.supply_v, "V"), si(figures.supply_hz, "Hz"));
    }
    text
}

fn discharge(figures: &Discharge, why_open: Option<CheckReason>) -> String {
    let total = si(figures.capacitance_f, "F");
    let allowed = si(figures.allowed_s, "s");
    let needed = format!("at most {} (taking {})", si(figures.needed_ohm, "Ω"), si(figures.needed_w, "W"));
    let safe_v = figures.safe_v;
    let mut sentences = Vec::new();
    if let (Some(time_s), Some(bleeder_ohm)) = (figures.time_s, figures.bleeder_ohm) {
        let ([time, allowed], bleeder) = (si_apart(time_s, figures.allowed_s, "s"), si(bleeder_ohm, "Ω"));
        sentences.push(format!(
            "{total} falls to {safe_v} V in {time} through {bleeder}; {allowed} is allowed, which needs {needed}."
        ));
        sentences.extend(why_open.map(reason));
    } else {
        sentences.push(reason(CheckReason::NeedsBleeder));
        sentences.push(format!("To fall to {safe_v} V in {allowed}, the {total} across the lines needs {needed}."));
    }
    if let Some(farad) = figures.behind_bridge_f {
        sentences
            .push(format!("The converter’s {} is taken to be behind its bridge, and is not counted.", si(farad, "F")));
    }
    sentences.join(" ")
}

fn stability(figures: &Stability, why_open: Option<CheckReason>) -> String {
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
    if figures.is_behind_lisn {
        text += " The peak is highest behind the LISN, as at the test lab.";
    }
    if why_open == Some(CheckReason::NeedsConverterImpedance) {
        text += &format!(" {}", reason(CheckReason::NeedsConverterImpedance));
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

/// To follow the ratings, where the current is not simply the power over the voltage.
fn power_factor(figures: &RatingFigures) -> String {
    let Some(amperes) = figures.rectified_a else { return String::new() };
    format!(
        " The current of {} is from the power, at a rectifier’s typical power factor of {RECTIFIER_POWER_FACTOR}. Give \
         the input current if you know it.",
        si(amperes, "A")
    )
}

/// As "rated 2 A, needs 3 A". `None` where there is none.
fn rating_faults(checks: &Checks) -> Option<String> {
    let figures = checks.ratings.figures?;
    let mut faults = Vec::new();
    for (rating, unit) in [(figures.current_a, "A"), (figures.voltage_v, "V")] {
        if let Some(rating) = rating.filter(|rating| rating.is_exceeded()) {
            let [needed, rated] = si_apart(rating.needed, rating.rated, unit);
            faults.push(format!("rated {rated}, needs {needed}"));
        }
    }
    (!faults.is_empty()).then(|| faults.join("; "))
}

pub(super) fn unchecked_ratings(figures: &RatingFigures) -> Vec<&'static str> {
    let ratings = [(figures.current_a, "current"), (figures.voltage_v, "voltage")];
    ratings.into_iter().filter(|(rating, _)| rating.is_none()).map(|(_, name)| name).collect()
}

/// All that speaks against the filter, in a few words each.
pub(super) fn faults(checks: &Checks) -> Vec<String> {
    let fault = |check: CheckName| match check {
        CheckName::Leakage => match checks.leakage.figures.filter(|figures| figures.budget_a.is_none()) {
            Some(figures) => format!("leakage over {}", si(figures.allowed_a, "A")),
            None => "leakage over budget".into(),
        },
        CheckName::Discharge => "discharges too slowly".into(),
        CheckName::Stability => "may oscillate".into(),
        CheckName::Ratings => rating_faults(checks).unwrap_or_default(),
    };
    checks.objections().into_iter().map(fault).collect()
}
