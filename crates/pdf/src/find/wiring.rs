//! Whether a page's words are of a three-phase filter, and of one with a neutral.

use super::text::Phrase;
use filterfit_datasheet::PrintedWiring;

/// Each is the beginning of a run of words, or any part of a text in a script without spaces.
const THREE_PHASES: &[&str] = &[
    " 3 phas",
    " 3phas",
    " 3 ph ",
    " 3ph ",
    " dreiphas",
    " drehstrom",
    " triphas",
    " trifas",
    " trifás",
    " trójfaz",
    " 3 line filter",
    " 3 line emc",
    " 3 leiter filter",
    " dreileiter",
    "三相",
];
const ONE_PHASE: &[&str] =
    &[" single phas", " 1 phas", " single and ", " 1 and ", " einphas", " monophas", "単相", "单相"];
/// These say it by themselves.
const FOUR_LINES: &[&str] = &[
    " 4 line filter",
    " 4 line emc",
    " 4 line emi",
    " 4 wire filter",
    " 4 wire emc",
    " 4 wire emi",
    " 4 leiter filter",
    " vierleiter",
    " 3p + n ",
    " 3p4w ",
    " 3 + n ",
];
/// These say it beside three phases. The bare word does not, as in "for an earthed neutral".
const NEUTRAL: &[&str] = &[
    " and neutr",
    " + neutr",
    " plus neutr",
    " with neutr",
    " with a neutr",
    " phase neutr",
    " mit neutr",
    " avec neutr",
    " + n ",
    " and n ",
    " 4 wire",
    " 4 line",
    " 4 leiter",
    "四線",
    "4線",
    "四线",
    "4线",
];
const NO_NEUTRAL: &[&str] = &[" without neutr", " without a neutr", " no neutr", " ohne neutr", " sans neutr"];
/// The number after one of these counts no phases, as in "Figure 3: Phase".
const NUMBERED: [&str; 5] = ["fig", "figure", "table", "note", "page"];

/// In lower case, with one space around each word, numbers as digits, and "+" as a word.
fn words_and_numbers(text: &str) -> String {
    let lower = text.to_lowercase().replace('+', " + ");
    let mut spaced = String::from(" ");
    let mut last = "";
    for word in lower.split(|c: char| !c.is_alphanumeric() && !"+.".contains(c)) {
        let word = word.trim_matches('.');
        if word.is_empty() {
            continue;
        }
        if !NUMBERED.contains(&last) {
            spaced += match word {
                "three" => "3",
                "four" => "4",
                _ => word,
            };
            spaced.push(' ');
        }
        last = word;
    }
    spaced
}

/// Where the page speaks of several kinds, the one that needs the most care.
pub fn wiring(phrases: &[Phrase]) -> Option<PrintedWiring> {
    let texts: Vec<String> = phrases.iter().map(|phrase| words_and_numbers(&phrase.text)).collect();
    let has = |text: &String, terms: &[&str]| terms.iter().any(|term| text.contains(term));
    // A maker of "single-phase and three-phase filters" says nothing of this one.
    let is_of_three = |text: &String| has(text, THREE_PHASES) && !has(text, ONE_PHASE);
    let has_three = texts.iter().any(is_of_three);
    let adds_neutral = |text: &String| {
        let is_beside_three = is_of_three(text) && has(text, NEUTRAL);
        let is_elsewhere = has_three && has(text, &[" with neutr", " 4 wire", " l1 l2 l3 n "]);
        (has(text, FOUR_LINES) || is_beside_three || is_elsewhere) && !has(text, NO_NEUTRAL)
    };
    if texts.iter().any(adds_neutral) {
        Some(PrintedWiring::ThreePhaseWithNeutral)
    } else {
        has_three.then_some(PrintedWiring::ThreePhase)
    }
}
