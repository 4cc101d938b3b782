//! The checks of leakage, discharge, stability and ratings.

use crate::emc::checks::{
    Check, CheckName, CheckReason, CheckResult, Checks, Discharge, Leakage, RatingFigures, Rectified, Stability,
    TYPICAL_X_TOLERANCE, TYPICAL_Y_TOLERANCE, ThreePhaseLeakage, ZERO_SEQUENCE,
};
use crate::network::Conductors;
use crate::units::{hertz, plain, si, si_apart, tenths};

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
        CheckName::Discharge => figures_or_reason(&checks.discharge, |figures| discharge(figures, checks)),
        CheckName::Stability => figures_or_reason(&checks.stability, |figures| stability(figures, checks)),
        CheckName::Ratings => {
            figures_or_reason(&checks.ratings, |figures| ratings(figures, checks) + &power_factor(figures, checks))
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
            let open = figures.three_phase.map(|three_phase| format!(" {}", open_phases(&three_phase)));
            format!("The earth leakage is then {total}{}{own}; {most} {allowed}.", on_assumed_supply(figures))
                + &uncounted(checks)
                + &open.unwrap_or_default()
        }
        None => "On a DC supply there is no earth leakage.".into(),
    });
    sentences.extend(checks.objections().into_iter().map(|check| objection(checks, check)));
    if let Some(figures) = checks.discharge.figures.filter(|figures| figures.bleeder_ohm.is_none()) {
        let subject = if checks.is_on_dc() { "The capacitance across + and −" } else { "The X capacitance" };
        let bleeder = on_three(checks, "a bleeder", "three bleeders in star, each");
        sentences.push(format!("{subject} needs {bleeder} of at most {}.", si(figures.needed_ohm, "Ω")));
    }
    sentences
}

/// The budget is for normal use, so this is said even where the check is met.
pub(super) fn large_with_open_phases(checks: &Checks) -> Option<String> {
    let figures = checks.leakage.figures.filter(Leakage::is_large_with_open_phases)?;
    let open = open_phases(&figures.three_phase?);
    Some(format!("{open} That can trip a residual-current device, and needs a sure earth connection."))
}

fn open_phases(figures: &ThreePhaseLeakage) -> String {
    match figures.open_phases_a {
        Some(amperes) => format!("With two phases open, the leakage is {}.", si(amperes, "A")),
        None => format!(
            "With two phases open, the leakage may be up to {} times that in normal use: the filter’s circuit would tell.",
            ZERO_SEQUENCE.recip()
        ),
    }
}

/// Of two wordings, the one for the supply's number of wires.
fn on_three(checks: &Checks, of_two: &'static str, of_three: &'static str) -> &'static str {
    if checks.conductors == Conductors::Three { of_three } else { of_two }
}

fn between_lines(figures: &Leakage) -> &'static str {
    if figures.three_phase.is_some() { " between lines" } else { "" }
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
        let phases = if figures.three_phase.is_some() { " three-phase" } else { "" };
        format!(" if the supply is {} V, {} Hz{phases} mains", figures.supply_v, figures.supply_hz)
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
        CheckReason::ActiveRectifier => {
            "An active rectifier is no plain negative resistance. Check the filter’s resonance against its current loop."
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
    let mut text = if let Some(three_phase) = &figures.three_phase {
        format!("In normal use, {total} {parts}. {against} {}", three_phase_leakage(figures, three_phase))
    } else if figures.has_nominal_y {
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
        let (volts, hz) = (si(figures.supply_v, "V"), si(figures.supply_hz, "Hz"));
        text += &format!(" The mains is taken as {volts}{}, {hz}.", between_lines(figures));
    }
    text
}

fn three_phase_leakage(figures: &Leakage, three_phase: &ThreePhaseLeakage) -> String {
    let [unbalance, x, y] =
        [ZERO_SEQUENCE, TYPICAL_X_TOLERANCE, TYPICAL_Y_TOLERANCE].map(|share| plain(share * 100.0, 2));
    let mut text = format!(
        "Normal use is {unbalance} % of unbalance in the supply, and capacitors as unequal as their tolerances allow"
    );
    if three_phase.has_typical_tolerance {
        text += &format!(" (where none is typed, a typical ±{x} % in a star and ±{y} % to earth)");
    }
    if figures.nominal_a < figures.total_a {
        text += &format!("; with equal ones it is {}", si(figures.nominal_a, "A"));
    }
    text += &format!(". {}", open_phases(three_phase));
    if let Some(amperes) = three_phase.open_phases_filter_alone_a {
        text += &format!(" The filter alone, at nominal values, then leaks {}.", si(amperes, "A"));
    }
    text + " Currents above the mains frequency are not included; a drive’s can be far larger."
}

fn discharge(figures: &Discharge, checks: &Checks) -> String {
    let total = si(figures.capacitance_f, "F");
    let (pins, each) = (on_three(checks, "", " between two lines"), on_three(checks, "", " each"));
    let three = on_three(checks, "", "three resistors in star of ");
    let allowed = si(figures.allowed_s, "s");
    let needed =
        format!("at most {} (which would take {}{each})", si(figures.needed_ohm, "Ω"), si(figures.needed_w, "W"));
    let safe_v = figures.safe_v;
    let mut sentences = Vec::new();
    if let (Some(time_s), Some(bleeder_ohm)) = (figures.time_s, figures.bleeder_ohm) {
        let ([time, allowed], bleeder) = (si_apart(time_s, figures.allowed_s, "s"), si(bleeder_ohm, "Ω"));
        sentences.push(format!(
            "{total}{pins} falls to {safe_v} V in {time} through {three}{bleeder}; {allowed} is allowed, which needs {needed}."
        ));
        sentences.extend(checks.discharge.reason.map(reason));
    } else {
        sentences.push(reason(CheckReason::NeedsBleeder));
        let place = on_three(checks, " across the lines", pins);
        sentences.push(format!("To fall to {safe_v} V in {allowed}, the {total}{place} needs {three}{needed}."));
    }
    if let Some(farad) = figures.behind_bridge_f {
        sentences
            .push(format!("The converter’s {} is taken to be behind its bridge, and is not counted.", si(farad, "F")));
    }
    sentences.join(" ")
}

fn stability(figures: &Stability, checks: &Checks) -> String {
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
    text += on_three(checks, "", " Both are taken between two lines.");
    if figures.is_behind_lisn {
        text += " The peak is highest behind the LISN, as at the test lab.";
    }
    if checks.stability.reason == Some(CheckReason::NeedsConverterImpedance) {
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
fn power_factor(figures: &RatingFigures, checks: &Checks) -> String {
    let by_phase = on_three(checks, "", " The current is that of one line, and the voltage that between lines.");
    let Some(Rectified { amperes, power_factor }) = figures.rectified else { return by_phase.into() };
    format!(
        "{by_phase} The current of {} is from the power, at a rectifier’s typical power factor of {power_factor}. Give \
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
