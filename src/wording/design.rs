//! The designer's proposals, and what stands in their way.

use super::phrases::{rounded, signed};
use super::scope::not_covered;
use crate::analysis::design::{Caveat, Cost, Merit, Obstacle, Proposal, Relief};
use crate::analysis::findings::PartnerLine;
use crate::emc::Wiring;
use crate::emc::checks::{CheckReason, CheckResult};
use crate::units::{excerpt, hertz, plain, si};

pub const HOW_SIZE_IS_ESTIMATED: &str = "The size is the sum of the parts’ volumes. A capacitor’s follows its value \
    and voltage, and an inductor’s or a choke’s its L·I². It is good for comparing designs, and may be off by half.";

pub const WHAT_THE_MARGIN_MEANS: &str = "Where something is assumed, a design meets the design margin at the low end \
    of its likely range: 19 times in 20, if the typical values hold. Where all is given, it does so in the worst case. \
    Standard values have typical parasitics, so enter those of the parts that you buy.";

pub fn merits(proposal: &Proposal) -> String {
    let name = |merit: &Merit| match merit {
        Merit::Smallest => "smallest",
        Merit::Cheapest => "cheapest",
        Merit::FewestParts => "fewest parts",
        Merit::MostMargin => "most margin",
        Merit::LeastLeakage => "least leakage",
        Merit::NothingToEarth => "nothing to the chassis",
    };
    let list = proposal.merits.iter().map(name).collect::<Vec<_>>().join(", ");
    match list.split_at_checked(1) {
        Some((first, rest)) => first.to_uppercase() + rest,
        None => "Not enough".into(),
    }
}

pub fn cost(cost: &Cost) -> String {
    match cost {
        Cost::Volume { cm3 } => format!("about {} cm³", plain(*cm3, 2)),
        Cost::Price { amount, currency } => format!("{amount:.2} {currency}").trim_end().into(),
        Cost::NotKnown => "no price".into(),
    }
}

pub fn margin(proposal: &Proposal) -> String {
    let which = if proposal.is_likely_low_end { "at the low end of the likely range" } else { "in the worst case" };
    format!("{} dB {which}", signed(proposal.margin_db))
}

/// What the user must know of this proposal alone.
pub fn cautions(proposal: &Proposal) -> Vec<String> {
    let findings = &proposal.analysis.findings;
    let mut cautions = Vec::new();
    if !findings.uncovered.is_empty() {
        cautions.push("Some of the noise is not known, and this is not designed for it.".into());
        cautions.extend(not_covered(findings));
    } else if proposal.analysis.scenario.filter.is_plain_wires() {
        cautions.push("The converter meets the design margin with no filter.".into());
    }
    if let Some(leakage) = findings.checks.leakage.figures.filter(|leakage| leakage.is_too_much()) {
        cautions
            .push(format!("The converter may leak {} by itself, which is over the budget.", si(leakage.total_a, "A")));
    }
    let has_y = proposal
        .analysis
        .evaluation
        .candidate
        .circuit
        .as_ref()
        .is_some_and(|circuit| circuit.y_parts().next().is_some());
    if has_y && proposal.parts.is_some() && findings.wiring == Wiring::ThreePhase {
        cautions.push(
            "On an IT or corner-earthed supply, the Y capacitors must be rated for the voltage between lines.".into(),
        );
    }
    if findings.checks.stability.result == CheckResult::NotMet {
        cautions.push("The converter may oscillate behind it.".into());
    }
    if findings.checks.stability.reason == Some(CheckReason::NeedsConverterImpedance) {
        cautions.push("Stability is not checked, as the converter’s DM impedance is not known.".into());
    }
    if let Some(PartnerLine::Unchecked { detector }) = findings.partner_line {
        cautions.push(format!("The {} limit is not checked: that needs a scan with its detector.", detector.key()));
    }
    cautions
}

fn list_names(names: &[String]) -> String {
    const MOST_NAMES: usize = 5;
    let shown: Vec<String> = names.iter().take(MOST_NAMES).map(|name| excerpt(name)).collect();
    let more = if names.len() > MOST_NAMES { format!(" and {} more", names.len() - MOST_NAMES) } else { String::new() };
    shown.join(", ") + &more
}

pub fn caveat(caveat: &Caveat) -> String {
    match *caveat {
        Caveat::ChokeMaySaturate => {
            "An inverter’s CM current at its switching frequency can saturate a choke. That is not checked.".into()
        }
        Caveat::FittedMayNeedLess => {
            "The filter that was fitted may be nearer to passing, as the scans show it directly. Try adding a stage to it.".into()
        }
        Caveat::AssumedVoltage { volts } => format!("The supply is not given, and is taken as {}.", si(volts, "V")),
        Caveat::AssumedCurrent { amperes } => {
            format!(
                "The power is not given, so the parts are sized for {} and stability is not checked.",
                si(amperes, "A")
            )
        }
        Caveat::UnderratedParts { ref names } => {
            format!("Left out, as rated for less than this supply’s current or voltage: {}.", list_names(names))
        }
        Caveat::ElectrolyticsOnMains { ref names } => {
            format!("Left out, as an electrolytic cannot stand on AC: {}.", list_names(names))
        }
        Caveat::UnpricedParts { ref names } => {
            format!("With no price, and counted as the dearest: {}.", list_names(names))
        }
        Caveat::PartsWithTypicalValues { ref names } => format!(
            "Some parasitics of {} are typical ones, so a ladder with them must also meet the margin in its likely range.",
            list_names(names)
        ),
        Caveat::MayNotBeCheapest => {
            "There were too many ladders to try them all, so a smaller or cheaper one may exist.".into()
        }
        Caveat::ConverterLeakage { amperes, allowed_a } => format!(
            "The converter’s own capacitance to earth takes up to {} of the {} of leakage that is allowed.",
            si(amperes, "A"),
            si(allowed_a, "A")
        ),
        Caveat::OnlyAsWritten => "These meet the margin with the parasitics as written, but not at the low end of the \
            likely range. They need good parts and a careful layout."
            .into(),
    }
}

/// What binds.
pub fn obstacle(obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::NoNoise => {
            "There is no noise to design against. Give the converter a scan, or choose a model.".into()
        }
        Obstacle::NoParts => "The parts list has no part that can be used.".into(),
        Obstacle::Unstable { .. } => {
            "Stability binds: circuits meet the margin, but the converter may oscillate behind \
            each that was tried. It needs more damping, such as a larger electrolytic capacitor at its input."
                .into()
        }
        Obstacle::ShortOfMargin { closest: None, .. } => {
            "No circuit of these parts lowers the worst of the noise.".into()
        }
        Obstacle::ShortOfMargin { closest: Some(closest), .. } => {
            format!(
                "None of the circuits that were tried meets the design margin. The closest has {}{}.",
                margin(closest),
                place(closest)
            )
        }
    }
}

fn place(proposal: &Proposal) -> String {
    let Some(likely) = proposal.analysis.evaluation.likely.as_ref() else { return String::new() };
    let (hz, mode) = likely.place_of_low_end();
    format!(", held back by {} near {}", mode.label(), hertz(hz))
}

/// What would have to give. Any one of them is enough.
pub fn reliefs(obstacle: &Obstacle) -> Vec<String> {
    let Obstacle::ShortOfMargin { reliefs, .. } = obstacle else { return Vec::new() };
    let sentence = |relief: &Relief| match *relief {
        Relief::LeakageBudget { amperes } => {
            format!("A leakage budget of {}, if the product’s safety standard allows it.", si(amperes, "A"))
        }
        Relief::Stages { count } => format!("A ladder of {count} parts."),
        Relief::DesignMargin { db } => format!("A design margin of {db} dB."),
        Relief::NarrowerRange => {
            "Better data may do, as the middle of the likely range is enough: measure or enter what is assumed.".into()
        }
        Relief::QuieterConverter { db } => {
            format!("The closest circuit, with a converter that is {} dB quieter.", rounded(db.ceil()))
        }
    };
    reliefs.iter().map(sentence).collect()
}
