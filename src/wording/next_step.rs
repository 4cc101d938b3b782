//! "Narrow it down", in words.

use super::phrases::rounded;
use crate::analysis::NextStep;
use crate::analysis::likely::{Experiment, Subject};
use crate::emc::{Side, Terminal, TrialPart, Wiring};
use crate::spec::Place;
use crate::units::si;

pub const NOTHING_HELPS: &str =
    "No single step would narrow this range much: it comes from several assumed values at once.";

/// What to do, what to expect of it, and how to do it safely.
pub fn sentences(step: &NextStep) -> Vec<String> {
    let suggestion = &step.suggestion;
    let (now, then) = (rounded(suggestion.width_db), rounded(suggestion.expected_width_db.max(1.0)));
    let gain = format!("The likely range should shrink from {now} dB wide to about {then} dB.");
    [what_to_do(step), gain].into_iter().chain(precautions(step)).collect()
}

fn what_to_do(step: &NextStep) -> String {
    let wiring = step.wiring;
    match &step.suggestion.experiment {
        Experiment::AddPart { part, side } => {
            let place = match (step.has_fitted_filter, side) {
                (false, _) => "at the converter’s input",
                (true, Side::Converter) => "between the converter and the fitted filter",
                (true, Side::Mains) if step.wiring == Wiring::Dc => "on the supply side of the fitted filter",
                (true, Side::Mains) => "on the mains side of the fitted filter",
            };
            let part = match *part {
                TrialPart::X(farad) if step.wiring == Wiring::Dc => format!("a {} capacitor across + and −", si(farad, "F")),
                TrialPart::Y(farad) if step.wiring == Wiring::Dc => {
                    format!("a {} capacitor from each line to the chassis", si(farad, "F"))
                }
                TrialPart::X(farad) if wiring == Wiring::ThreePhase => {
                    format!("three {} X capacitors, one between each pair of lines", si(farad, "F"))
                }
                TrialPart::Y(farad) if wiring == Wiring::ThreePhase => {
                    format!("three {} Y capacitors, one from each line to earth", si(farad, "F"))
                }
                TrialPart::Choke(henry) if wiring == Wiring::ThreePhase => {
                    format!("a {} common-mode choke with three windings", si(henry, "H"))
                }
                TrialPart::X(farad) => format!("a {} X capacitor across the two lines", si(farad, "F")),
                TrialPart::Y(farad) => format!("a {} Y capacitor from each line to earth", si(farad, "F")),
                TrialPart::Choke(henry) => format!("a {} common-mode choke", si(henry, "H")),
            };
            format!("Add {part}, {place}, with short leads. Then scan again as before, at the same load.")
        }
        Experiment::RemoveFilter => "Take the fitted filter out, and scan again as before, at the same load.".into(),
        Experiment::OtherLine(Terminal::HighestLine) => {
            "Switch the LISN to each line that has no scan yet, and scan with nothing else changed. Load them beside the \
             first scan."
                .into()
        }
        Experiment::OtherLine(terminal) => {
            let line = if *terminal == Terminal::Neutral {
                wiring.pick("neutral", "− line")
            } else {
                wiring.pick("line", "+ line")
            };
            format!(
                "Switch the LISN to the {line}, and scan again with nothing else changed. Load it beside the first scan."
            )
        }
        Experiment::Separator => "Scan DM and CM through a separator, with nothing else changed.".into(),
        Experiment::ScanThisFilter => {
            let lines = wiring.pick(wiring.by_conductors("both the line and the neutral", "all three lines"), "each line that has a LISN");
            format!("Fit this very filter, and scan {lines}: no simpler change would tell much.")
        }
        Experiment::FindOut { place, subject } => find_out(place, *subject, wiring),
    }
}

fn find_out(place: &Place, subject: Subject, wiring: Wiring) -> String {
    let name = place.name_within_filter(wiring);
    match subject {
        Subject::StrayCoupling => format!(
            "Measure the built filter’s 50 Ω loss up to 30 MHz, and enter that curve or the coupling that it shows ({name})."
        ),
        Subject::PortImpedances => {
            format!("Enter the circuit that the datasheet prints, or measure the port impedances ({name}).")
        }
        Subject::FittedCircuit => "Find the filter’s circuit and its values, or ask the maker, and enter them.".into(),
        Subject::FittedParasitics | Subject::CurveError | Subject::Reserve => {
            "Ask the maker for the filter’s S-parameters, or measure a sample with a network analyser.".into()
        }
        Subject::TypicalSource | Subject::Phase => {
            format!("Measure this impedance and its phase, with the equipment unplugged and discharged: {name}.")
        }
        Subject::Parasitic(_) => format!("Look up or measure this part’s parasitics, and type them: {name}."),
        Subject::Typed => format!("Measure this part, or choose one with a closer tolerance: {name}."),
        Subject::Guessed | Subject::Repeatability => format!("Measure or look up this value, and type it: {name}."),
    }
}

fn precautions(step: &NextStep) -> Vec<String> {
    const UNPLUG: &str = "Switch off, unplug and discharge the capacitors before you change anything.";
    let rating = match step.suggestion.experiment {
        Experiment::AddPart { part: TrialPart::Choke(_), .. } => {
            "The choke must be rated for the supply’s current and voltage."
        }
        Experiment::AddPart { .. } | Experiment::ScanThisFilter if step.wiring == Wiring::Dc => {
            "Use parts that are rated for the supply’s voltage."
        }
        Experiment::AddPart { part: TrialPart::X(_), .. } if step.wiring == Wiring::ThreePhase => {
            "Use only X-rated parts for the voltage between two lines: the usual 275 or 310 V parts will not do on 400 V. \
             Put a bleeder for that voltage across each: it holds its charge."
        }
        Experiment::AddPart { part: TrialPart::Y(_), .. } if step.wiring == Wiring::ThreePhase => {
            "Use only Y-rated parts for the voltage between two lines, which they can meet in a fault. Keep the earth \
             connected."
        }
        Experiment::ScanThisFilter if step.wiring == Wiring::ThreePhase => {
            "Use only safety-rated X and Y capacitors, for the voltage between two lines."
        }
        Experiment::AddPart { part: TrialPart::X(_), .. } => {
            "Use only an X-rated part, with a bleeder across it: it holds its charge."
        }
        Experiment::AddPart { part: TrialPart::Y(_), .. } => "Use only Y-rated parts, and keep the earth connected.",
        Experiment::RemoveFilter => "The noise will be far higher, so protect the analyser with a limiter.",
        Experiment::ScanThisFilter => "On mains, use only safety-rated X and Y capacitors.",
        _ => return Vec::new(),
    };
    let leakage = step.leakage.map(|leakage| {
        let own = if leakage.converter_a.is_some() { "" } else { ", besides the converter’s own" };
        format!(" The earth leakage becomes {} at {}{own}.", si(leakage.total_a, "A"), si(leakage.supply_v, "V"))
    });
    let dc_link = step.wiring.by_conductors("", " A DC link stays live for minutes: measure it first.");
    vec![format!("{UNPLUG}{dc_link} {rating}{}", leakage.unwrap_or_default())]
}
