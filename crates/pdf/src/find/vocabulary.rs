//! What the words of a datasheet mean, in the languages that makers print.

use filterfit_datasheet::{Role, TestCircuit, UNSYMMETRICAL};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Dm,
    Cm,
    Unsymmetrical,
}

/// Beginnings of words.
const MODE_STEMS: [(Mode, &[&str]); 3] = [
    (Mode::Unsymmetrical, &[UNSYMMETRICAL]),
    (Mode::Cm, &["asym", "asim", "common", "commun", "comun", "común", "gleichtakt", "longitudinal", "scc"]),
    (Mode::Dm, &["sym", "simm", "simé", "diff", "diferen", "normal", "gegentakt", "transverse", "sdd"]),
];
/// Words that only begin like a mode.
const FALSE_FRIENDS: &[&str] = &["symbol", "communic", "commonly", "normally", "normali", "differenc"];
/// Whole words in a row, or any part of a text in a script without spaces.
const MODE_TERMS: [(Mode, &[&str]); 2] = [
    (
        Mode::Cm,
        &[
            " line to ground ",
            " line to earth ",
            " line ground ",
            " line earth ",
            " l g ",
            " l e ",
            " l pe ",
            " p e ",
            " com mode ",
            " comm ",
            "コモン",
            "共模",
            "非対称",
        ],
    ),
    (
        Mode::Dm,
        &[
            " line to line ",
            " line line ",
            " line to neutral ",
            " l l ",
            " l n ",
            " p n ",
            " dif mode ",
            "ノーマル",
            "ディファレンシャル",
            "差模",
        ],
    ),
];
const LOSS_STEMS: &[&str] = &[
    "insertion",
    "attenuat",
    "atténuat",
    "atenua",
    "dämpf",
    "daempf",
    "tłumien",
    "減衰",
    "挿入損失",
    "插入损",
    "衰减",
];
const OTHER_QUANTITY_STEMS: &[&str] = &[
    "impedan",
    "impédan",
    "scheinwiderstand",
    "induct",
    "indukt",
    "capacitance",
    "kapazit",
    "resistance",
    "reactance",
    "current",
    "strom",
    "voltage",
    "spannung",
    "temperat",
    "time",
    "phase",
    "permeab",
    "ohm",
    "dbµ",
    "dbuv",
];
const OTHER_UNITS: &[&str] = &["Ω", "kΩ", "%", "°C", "°", "µH", "uH", "mH", "mA", "ms", "deg", "dBm", "|Z|", "VSWR"];

/// It also mends an "ff" that the font does not name.
fn spaced(text: &str) -> String {
    filterfit_datasheet::spaced(text).replace(" di eren", " differen")
}

fn modes_in(text: &str) -> Vec<Mode> {
    let spaced = spaced(text);
    let words = || {
        spaced.split(' ').filter(|word| {
            !["different", "normale"].contains(word) && !FALSE_FRIENDS.iter().any(|friend| word.starts_with(friend))
        })
    };
    // In a sentence, "common" and "normal" are everyday words.
    let is_sentence = spaced.split_whitespace().count() > 3 && !spaced.contains(" mod");
    let is_everyday = |word: &&str| is_sentence && ["common", "normal"].contains(word);
    let mut modes = Vec::new();
    for (mode, stems) in MODE_STEMS {
        if words().filter(|word| !is_everyday(word)).any(|word| stems.iter().any(|stem| word.starts_with(stem))) {
            modes.push(mode);
        }
    }
    for (mode, terms) in MODE_TERMS {
        if terms.iter().any(|term| spaced.contains(term)) {
            modes.push(mode);
        }
    }
    // In lower case, these are lengths.
    for token in text.replace('.', "").split(|c: char| !c.is_alphanumeric()) {
        match token {
            "CM" => modes.push(Mode::Cm),
            "DM" => modes.push(Mode::Dm),
            _ => {}
        }
    }
    // Makers explain "unsymmetrical" as "line to ground" or "normal mode", which are otherwise the names of modes.
    let is_list = words().any(|word| word.starts_with("sym") || word.starts_with("asym"))
        || [Mode::Dm, Mode::Cm].iter().all(|mode| modes.contains(mode));
    if modes.contains(&Mode::Unsymmetrical) && !is_list { vec![Mode::Unsymmetrical] } else { modes }
}

/// `None` also where the text names several.
pub fn mode_of(text: &str) -> Option<Mode> {
    let modes = modes_in(text);
    modes.first().copied().filter(|first| modes.iter().all(|mode| mode == first))
}

pub fn names_mode(text: &str) -> bool {
    !modes_in(text).is_empty()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Circuit {
    Known(TestCircuit),
    /// Resistances that FilterFit has no use for, such as 150 Ω or 1 Ω into 100 Ω.
    Other,
}

/// Each number of a text, with what follows it up to the next one.
fn numbers_in(text: &str) -> Vec<(f64, &str)> {
    let mut numbers = Vec::new();
    let mut rest = text;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let from_digits = &rest[start..];
        let end = from_digits.find(|c: char| !c.is_ascii_digit() && !".,".contains(c)).unwrap_or(from_digits.len());
        rest = &from_digits[end..];
        let after = &rest[..rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len())];
        if let Ok(value) = from_digits[..end].trim_end_matches(['.', ',']).replace(',', ".").parse() {
            numbers.push((value, after.trim()));
        }
    }
    numbers
}

fn starts_with_ohm(text: &str) -> bool {
    text.starts_with('Ω') || text.trim_start_matches('-').to_lowercase().starts_with("ohm")
}

/// `None` also where the text names several.
pub fn circuit_of(text: &str) -> Option<Circuit> {
    let numbers = numbers_in(text);
    let mut circuits = Vec::new();
    let mut index = 0;
    while let Some(&(source, after)) = numbers.get(index) {
        // The ohm sign of the Symbol font often comes out as "W", or not at all.
        let is_pair = starts_with_ohm(after) || (after.contains('/') && after.chars().count() <= 4);
        let known = match (source, numbers.get(index + 1)) {
            (0.1, Some((100.0, _))) if is_pair => Some(TestCircuit::From0r1Into100),
            (100.0, Some((0.1, _))) if is_pair => Some(TestCircuit::From100Into0r1),
            (50.0, Some((50.0, _))) if is_pair => Some(TestCircuit::From50Into50),
            _ => None,
        };
        match known {
            Some(circuit) => circuits.push(Circuit::Known(circuit)),
            None if starts_with_ohm(after) && source == 50.0 => {
                circuits.push(Circuit::Known(TestCircuit::From50Into50))
            }
            None if starts_with_ohm(after) => circuits.push(Circuit::Other),
            None => {}
        }
        index += if known.is_some() { 2 } else { 1 };
    }
    if circuits.contains(&Circuit::Other) {
        return Some(Circuit::Other);
    }
    circuits.first().copied().filter(|first| circuits.iter().all(|circuit| circuit == first))
}

/// Makers measure between 50 Ω and 50 Ω unless they say otherwise.
pub fn role(mode: Mode, circuit: Option<Circuit>) -> Option<Role> {
    match (mode, circuit.unwrap_or(Circuit::Known(TestCircuit::From50Into50))) {
        (Mode::Unsymmetrical, _) => Some(Role::Unsymmetrical),
        (_, Circuit::Other) => None,
        (Mode::Dm, Circuit::Known(circuit)) => Some(Role::Dm(circuit)),
        (Mode::Cm, Circuit::Known(circuit)) => Some(Role::Cm(circuit)),
    }
}

/// What is left of a text without the words for its mode and its test circuit.
pub fn without_role(text: &str) -> String {
    const FILLERS: &[&str] = &[
        "mode", "modus", "modo", "line", "to", "ground", "earth", "ohm", "ohms", "Ω", "system", "non", "not", "nicht",
    ];
    const RESISTANCE_PARTS: &str = "0123456789.,/()[]ΩW\u{fffd}";
    let (has_mode, has_circuit) = (names_mode(text), circuit_of(text).is_some());
    let is_role = |word: &str| {
        let letters = word.trim_matches(|c: char| !c.is_alphanumeric());
        let is_resistance = word
            .to_lowercase()
            .replace("ohms", "")
            .replace("ohm", "")
            .replace('ω', "")
            .chars()
            .all(|c| RESISTANCE_PARTS.contains(c.to_ascii_uppercase()))
            && numbers_in(word).iter().all(|(value, _)| [0.1, 50.0, 100.0].contains(value));
        let is_filler = FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(letters));
        let is_mode = names_mode(word) && !word.contains(|c: char| c.is_ascii_digit());
        is_mode || (has_circuit && is_resistance) || ((has_mode || has_circuit) && is_filler)
    };
    let kept: Vec<&str> = text.split_whitespace().filter(|word| !is_role(word)).collect();
    kept.join(" ").trim_matches(|c: char| " ,;:-–—/=".contains(c)).to_owned()
}

/// Types and ratings all have a digit.
pub fn may_name_product(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) && !text.contains("CISPR") && !text.contains("MIL-STD")
}

pub fn names_decibels(text: &str) -> bool {
    spaced(text).contains(" db ")
}

pub fn names_loss(text: &str) -> bool {
    let lower = text.to_lowercase();
    LOSS_STEMS.iter().any(|stem| lower.contains(stem))
}

pub fn names_minimum(text: &str) -> bool {
    spaced(text).split(' ').any(|word| {
        word == "min" || ["minim", "mindest", "guarant", "garant"].iter().any(|stem| word.starts_with(stem))
    })
}

pub fn names_typical(text: &str) -> bool {
    let lower = text.to_lowercase();
    ["typ.", "typical", "typisch", "typique"].iter().any(|word| lower.contains(word))
}

/// As "XF models" does, over some of a table's rows.
pub fn names_family(text: &str) -> bool {
    let lower = text.to_lowercase();
    (2..=6).contains(&text.split(' ').count())
        && ["models", "series", "types", "version"].iter().any(|word| lower.contains(word))
}

/// Whether the title of an axis names something that is neither a loss nor a frequency.
pub fn names_other_quantity(text: &str) -> bool {
    let (spaced, lower) = (spaced(text), text.to_lowercase());
    let is_condition = circuit_of(text).is_some();
    let has_stem = OTHER_QUANTITY_STEMS.iter().any(|stem| spaced.contains(&format!(" {stem}")));
    let has_unit = text.split(|c: char| " ()[]/,".contains(c)).any(|token| OTHER_UNITS.contains(&token));
    let has_short_unit = ["(a)", "[a]", "(v)", "[v]", "(s)", "[s]", "db(µ"].iter().any(|unit| lower.contains(unit));
    !is_condition && (has_stem || has_unit || has_short_unit || lower.contains("return loss"))
}
