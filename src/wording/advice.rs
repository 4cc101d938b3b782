//! What to do about the verdict: where the trouble is, what to change, and which tolerances matter.

use super::checks;
use super::likely::{RangeSummary, ends};
use super::phrases::{SAME_DB, rounded};
use crate::analysis::design::StandardPart;
use crate::analysis::findings::{Dominant, Measurement, Tolerances};
use crate::analysis::{Change, Edit, Findings, Spot, WIDEST_RATIO};
use crate::emc::{Side, Stock, StockKind, Wiring};
use crate::network::Mode;
use crate::spec::{Parameter, ParameterKind};
use crate::units::{Unit, hertz, plain, si, tenths};

const MAX_RESONANCES: usize = 8;
const MAX_SPANS: usize = 4;

pub fn where_margin_is_lost(findings: &Findings) -> Vec<String> {
    let advice = &findings.advice;
    let mut sentences = Vec::new();
    sentences.extend(mode_to_work_on(findings));
    for mode in Mode::BOTH {
        if let Some(shortfall) = advice.shortfall[mode] {
            let state = if shortfall.db > 0.0 { "short of" } else { "above" };
            let (size, at) = (tenths(shortfall.db.abs()), hertz(shortfall.hz));
            sentences
                .push(format!("{} is {size} dB {state} its required loss at {at}, its tightest point.", mode.label()));
        }
    }
    if let Some(added_db) = advice.conversion_db {
        let added = tenths(added_db);
        sentences.push(format!(
            "Mode conversion adds {added} dB where the margin is least; the Margin tab shows it elsewhere."
        ));
    }
    for resonance in advice.resonances.iter().take(MAX_RESONANCES) {
        sentences.push(format!(
            "{}: converter and filter resonate at {}, which takes {} dB off the loss there.",
            resonance.mode.label(),
            si(resonance.hz, "Hz"),
            tenths(resonance.depth_db)
        ));
    }
    for mode in Mode::BOTH {
        let spans: Vec<String> = advice.below_cispr17[mode].iter().take(MAX_SPANS).map(ToString::to_string).collect();
        if !spans.is_empty() {
            let (mode, spans) = (mode.label(), spans.join(", "));
            sentences
                .push(format!("{mode}: the real loss is below both of CISPR 17’s “worst case” curves over {spans}."));
        }
    }
    sentences.extend(next_measurement(findings));
    sentences
}

fn mode_to_work_on(findings: &Findings) -> Option<String> {
    let deciding = findings.governing()?.deciding;
    let needed_db = findings.design_margin_db - deciding.db;
    if let Some(Dominant { mode, chance: Some(chance), .. }) = findings.advice.dominant {
        let (at, tens) = (si(deciding.hz, "Hz"), (chance * 10.0).round().min(9.0));
        let need = if needed_db > 0.0 {
            format!("About {} dB more is needed", rounded(needed_db))
        } else {
            "The margin is least".into()
        };
        return Some(format!(
            "{need} at {at}. The chance that the noise there is mostly {} is {tens} in 10.",
            mode.label()
        ));
    }
    if needed_db <= 0.0 || needed_db.is_infinite() {
        return None;
    }
    if let Some(line) = findings.deciding_partner() {
        let (needed, line) = (tenths(needed_db), line.detector.key());
        return Some(format!("The {line} limit needs {needed} dB more: choose that detector to see where it is lost."));
    }
    let mode = findings.advice.dominant?.mode;
    let other_is_short = findings.advice.shortfall[mode.other()].is_some_and(|other| other.is_short_by_itself);
    let modes = if other_is_short { format!("both modes, {} first", mode.label()) } else { mode.label().into() };
    let verb = if findings.margins?.standing().is_some() { "is" } else { "may be" };
    let (needed, at) = (tenths(needed_db), hertz(deciding.hz));
    Some(format!("Work on {modes}: {needed} dB more {verb} needed at {at}, on the sum of the modes."))
}

pub(super) fn next_measurement(findings: &Findings) -> Option<String> {
    let what = match findings.advice.next_measurement? {
        Measurement::FilterInputImpedance(mode) => {
            format!(
                "the filter’s {} input impedance (or give its datasheet’s circuit, with values that fit the curves)",
                mode.label()
            )
        }
        Measurement::FilterInputPhase(mode) => format!("the phase of the filter’s {} input impedance", mode.label()),
        Measurement::FilterOutputImpedance(mode) => {
            format!("the filter’s {} output impedance, on its {} side", mode.label(), findings.wiring.source_name())
        }
        Measurement::ConverterImpedance(mode) => {
            format!("the converter’s {} impedance", mode.label())
        }
        Measurement::GuessedConverterImpedance(mode) => {
            format!("the converter’s {} impedance, which is a guess so far", mode.label())
        }
        Measurement::ConverterPhase(mode) => format!("the phase of the converter’s {} impedance", mode.label()),
        Measurement::SeparatedScans => "DM and CM scans from a separator".into(),
    };
    Some(format!("To narrow the worst case most, measure {what}."))
}

pub fn change(change: &Change) -> String {
    let mut sentences = vec![edit(&change.edit, change.wiring)];
    let bleeder = change.wiring.by_conductors("the bleeder", "each bleeder");
    sentences.extend(change.bleeder_ohm.map(|ohm| format!("Change {bleeder} to {} with it.", si(ohm, "Ω"))));
    sentences.extend(margin_after(&change.findings));
    if change.is_unsure {
        sentences.push("It may still miss the design margin.".into());
    }
    sentences.extend(checks::after_change(&change.findings.checks));
    sentences.extend(what_to_buy(change));
    sentences.join(" ")
}

/// In the figures that the verdict will show.
fn margin_after(findings: &Findings) -> Option<String> {
    let margins = findings.deciding_line()?.margins;
    let db = margins.deciding().db;
    let figure = if margins.leads_with_middle() { format!("about {}", rounded(db)) } else { tenths(db) };
    let spread = match RangeSummary::of(findings) {
        Some(range) => format!(", and likely {}", ends(range.db)),
        None if db - margins.worst.db > SAME_DB => format!(", and {} dB in the worst case", tenths(margins.worst.db)),
        None => String::new(),
    };
    Some(format!("The margin is then {figure} dB{spread}."))
}

fn edit(edit: &Edit, wiring: Wiring) -> String {
    let (part, spot) = match edit {
        Edit::Addition { part, spot } => (part, *spot),
        Edit::Value { element: Parameter { place, unit, range, .. }, value, leakage, .. } => {
            let place = place.name_within_filter(wiring).replacen("Stage", "stage", 1);
            let [from, to] = [range.nominal, *value].map(|value| si(value, unit.symbol()));
            let leakage = leakage.as_ref().map(|(_, henry)| format!(", with a leakage of {}", si(*henry, "H")));
            return format!("Change {place} from {from} to {to}{}.", leakage.unwrap_or_default());
        }
    };
    let lines = if part.stage["series"].is_object() { "the + line" } else { "each line" };
    let across = wiring.by_conductors("across the lines", "between each pair of lines");
    let arm = part.stage["star"]["x"].as_str().unwrap_or_default();
    let what = match part.kind {
        StockKind::X => format!("a capacitor of {} {across}", si(part.value, "F")),
        StockKind::Star => format!("three capacitors of {} in star", si(part.value, "F")),
        StockKind::EarthedStar => {
            format!("three capacitors in star, each {arm}, with {} from their point to earth", si(part.value, "F"))
        }
        StockKind::Damper if wiring == Wiring::ThreePhase => format!("three dampers in star, each {arm}"),
        StockKind::Y => format!("a capacitor of {} from each line to earth", si(part.value, "F")),
        StockKind::Damper => format!("a damper, {}, across the lines", part.stage["x"].as_str().unwrap_or_default()),
        StockKind::Inductor => format!("an inductor of {} in {lines}", si(part.value, "H")),
        StockKind::Bead => format!("a ferrite bead of {} at 100 MHz in {lines}", si(part.value, "Ω")),
        StockKind::Choke => format!(
            "a common-mode choke of {}{}",
            si(part.value, "H"),
            wiring.by_conductors("", " with three windings")
        ),
    };
    let place = match spot {
        Spot::StarPoint { index } => {
            return format!(
                "Add a capacitor of {} from the star point of stage {} to earth.",
                si(part.value, "F"),
                index + 1
            );
        }
        Spot::Within { index: 0, .. } | Spot::Beside(Side::Converter) => "on the converter’s side".into(),
        Spot::Within { index, count } if index < count => format!("between stages {index} and {}", index + 1),
        _ => format!("on the {} side", wiring.pick("mains", "supply’s")),
    };
    format!("Add {what}, {place}.")
}

fn what_to_buy(change: &Change) -> Option<String> {
    let is_capacitor = match &change.edit {
        Edit::Value { element, .. } => element.unit == Unit::Farad,
        Edit::Addition { part, .. } => part.kind.is_a_capacitor(),
    };
    match (is_capacitor, change.wiring) {
        (true, Wiring::ThreePhase) => Some(three_phase_capacitors(change)),
        (true, Wiring::SinglePhase) => {
            Some("On mains, use only safety-rated X and Y capacitors, and a bleeder across the X ones.".into())
        }
        (true, Wiring::Dc) => {
            change.demand.volts.map(|volts| format!("The part must be rated for over {}.", si(volts, "V")))
        }
        (false, _) => change.demand.amperes.map(|amperes| format!("The part must carry {}.", si(amperes, "A"))),
    }
}

fn three_phase_capacitors(change: &Change) -> String {
    let (Edit::Value { kind, .. } | Edit::Addition { part: StandardPart { kind, .. }, .. }) = change.edit;
    let is_in_star = !matches!(kind, StockKind::X | StockKind::Y);
    let stock = change.demand.volts.map(|volts| Stock { wiring: change.wiring, volts, amperes: 0.0 });
    let rating = match stock {
        Some(stock) => si(if is_in_star { stock.rated_phase_v() } else { stock.rated_v() }, "V AC"),
        None if is_in_star => "the voltage from a line to earth".into(),
        None => "the voltage between lines".into(),
    };
    format!(
        "Use only safety-rated capacitors, for {rating} or more: class Y for any that ends at earth, and else class X."
    )
}

pub fn no_change_found(is_on_dc: bool) -> String {
    let budget = if is_on_dc { "" } else { ", within the leakage budget" };
    format!("No single part is enough, whether it is added or changed by up to {WIDEST_RATIO} times{budget}.")
}

/// `None` until tolerances have been sampled.
pub fn tolerance_summary(findings: &Findings) -> Option<String> {
    let Tolerances::Sampled { trials, .. } = findings.tolerances else { return None };
    let worst = findings.governing()?.worst;
    Some(format!("The lowest margin in {trials} trials is {} dB, at {}.", tenths(worst.db), hertz(worst.hz)))
}

pub const TOLERANCE_HEADINGS: [&str; 2] = ["Value", "Margin it alone can cost (dB)"];

/// The costliest value first.
pub fn tolerance_rows(findings: &Findings) -> Vec<Vec<String>> {
    let Tolerances::Sampled { ranking, .. } = &findings.tolerances else { return Vec::new() };
    ranking.iter().map(|each| vec![parameter_name(&each.parameter, findings.wiring), tenths(each.cost_db)]).collect()
}

fn parameter_name(parameter: &Parameter, wiring: Wiring) -> String {
    let Parameter { place, range, .. } = parameter;
    let place = place.name_within_filter(wiring)
        + if parameter.is_neutral_copy { wiring.pick(", neutral", ", − line") } else { "" };
    match parameter.kind {
        ParameterKind::Scalar | ParameterKind::Typical | ParameterKind::TypicalParasitic(_) => place,
        ParameterKind::LeakageShare => format!("{place}, typical leakage"),
        ParameterKind::Element { .. } => format!("{place} {}", si(range.nominal, parameter.unit.symbol())),
        ParameterKind::MagnitudeFactor => format!("{place} magnitude ±{} %", plain((range.high - 1.0) * 100.0, 3)),
        ParameterKind::PhaseShift => format!("{place} phase ±{}°", plain(range.high, 3)),
        ParameterKind::SaturationFactor => format!("{place} derating {} %", plain((1.0 - range.low) * 100.0, 3)),
    }
}
