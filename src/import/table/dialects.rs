//! The little that some sources need beyond the general reader.

use super::blocks::Block;
use super::cells::{CellRow, Rows};
use super::heading::Heading;
use super::settings::Settings;
use crate::import::decode::lines;
use std::borrow::Cow;

/// How a column starts that may be a gain, an impedance or a level.
pub const OPEN_SIGNAL: &str = "Signal ";

/// Rewrites LTspice's cells, "(xdB,y°)" or "re,im", as two columns each. Lines keep their numbers.
pub fn rewrite(text: &str) -> Cow<'_, str> {
    let mut filled = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
    let Some(expressions) = filled.next().and_then(|header| header.strip_prefix("Freq.\t")) else { return text.into() };
    let first_row = filled.find(|line| line.starts_with(|c: char| c.is_ascii_digit())).unwrap_or_default();
    if !first_row.contains(',') || !first_row.contains('.') {
        return text.into();
    }
    let parts = if first_row.contains("dB") { ["(dB)", "phase (deg)"] } else { ["real", "imaginary"] };
    let rewritten = lines(text).map(|(_, line)| match line.trim() {
        header if header.starts_with("Freq.\t") => {
            let names = expressions.split('\t').flat_map(|expression| {
                parts.map(|part| format!("\t{}{} {part}", ltspice_quantity(expression), expression))
            });
            format!("Frequency (Hz){}\n", names.collect::<String>())
        }
        row if row.starts_with(|c: char| c.is_ascii_digit()) => {
            row.replace("dB", "").replace(|c: char| !c.is_ascii() || c == '(' || c == ')', "").replace(',', "\t") + "\n"
        }
        other => format!("{other}\n"),
    });
    rewritten.collect::<String>().into()
}

/// Only the expression tells a gain from an impedance. A bare voltage could be either, so it is asked about.
fn ltspice_quantity(expression: &str) -> &'static str {
    let letter = |term: &str| term.trim_start_matches(['(', '-', ' ']).chars().next().map(|c| c.to_ascii_uppercase());
    match expression.split_once('/').map(|(above, below)| (letter(above), letter(below))) {
        Some((Some('V'), Some('I'))) => "Impedance ",
        Some((Some('V'), Some('V')) | (Some('I'), Some('I'))) => "Gain ",
        _ => OPEN_SIGNAL,
    }
}

/// A datasheet's table with the frequencies across the top, turned upright.
pub fn transposed(rows: &Rows) -> Option<String> {
    let is_labelled = |row: &CellRow| !row.is_numeric(0) && row.numbers() >= 3;
    let first = rows.all.iter().position(|row| row.numbers() >= 2)?;
    let (table, width) = (&rows.all[first..], rows.all[first].cells.len());
    let is_across = table.len() >= 2 && table.iter().all(is_labelled) && Heading::new(table[0].cell(0)).is_frequency();
    is_across.then(|| {
        (0..width)
            .map(|column| table.iter().map(|row| row.cell(column)).collect::<Vec<_>>().join("\t") + "\n")
            .collect()
    })
}

/// Replaces names that mislead, or that a source leaves out. An empty name stays unknown.
pub fn rename(names: &mut [String], block: &Block, settings: &Settings) {
    let mentions = |text: &str| block.preamble.iter().rev().take(40).any(|row| row.text.contains(text));
    // WebPlotDigitizer heads each curve X and Y, under its name.
    if names.len().is_multiple_of(2) && names.chunks(2).all(|pair| pair == ["X", "Y"]) {
        let titles = block.preamble.iter().rev().nth(1);
        for (index, pair) in names.chunks_mut(2).enumerate() {
            (pair[0], pair[1]) = ("Frequency".into(), titles.map_or("", |row| row.cell(2 * index)).into());
        }
    }
    let replacement: &[&str] = if names.get(1).is_some_and(|name| name.eq_ignore_ascii_case("Data Trace Real")) {
        let [real, imaginary] = agilent_4294a(settings);
        &["Frequency (Hz)", real, imaginary]
    } else if names.len() >= 6 && (mentions("Z'(a)") || mentions("End Comments")) {
        &["Frequency (Hz)", "Ampl", "Bias", "Time", "Z' (Ω)", "Z'' (Ω)"]
    } else if names.len() == 3 && mentions("AUTOPEAK") {
        &["", "Maximum", "Minimum"]
    } else {
        &[]
    };
    for (name, new) in names.iter_mut().zip(replacement) {
        *name = (*new).into();
    }
}

/// Both of its blocks are headed real and imaginary, whatever they hold.
fn agilent_4294a(settings: &Settings) -> [&'static str; 2] {
    let parameter = settings.measure_parameter.replace(['-', '_'], " ");
    let has = |word: &str| parameter.split([' ', '(', ')']).any(|own| own == word);
    let [a, b] = match () {
        () if has("COMPLEX") && !settings.title.ends_with('B') => return ["R (Ω)", "X (Ω)"],
        () if has("ADMITTANCE") && has("PHASE") && !has("RAD") => ["|Y| (S)", "Phase (deg)"],
        () if has("ADMITTANCE") => return ["", ""],
        () if has("CP") && has("D") => ["Cp (F)", "D"],
        () if has("CP") && has("RP") => ["Cp (F)", "Rp (Ω)"],
        () if has("LP") && has("RP") => ["Lp (H)", "Rp (Ω)"],
        () if has("PHASE") && has("RAD") => ["|Z| (Ω)", "Phase (rad)"],
        () if has("PHASE") => ["|Z| (Ω)", "Phase (deg)"],
        () if has("REAL") || has("R") && has("X") => ["R (Ω)", "X (Ω)"],
        () if has("LS") && has("RS") => ["Ls (H)", "Rs (Ω)"],
        () if has("CS") && has("RS") => ["Cs (F)", "Rs (Ω)"],
        () if has("LS") && has("Q") => ["Ls (H)", "Q"],
        () if has("CS") && has("D") => ["Cs (F)", "D"],
        () => return ["", ""],
    };
    [if settings.title.ends_with('B') { b } else { a }, ""]
}

/// WaveForms records the stimulus on channel 1 and the response on channel 2, usually already as their ratio.
/// Where the file does not say which, both readings are offered.
pub fn divide_by_stimulus(columns: &mut Vec<crate::import::Column>, settings: &Settings) {
    let find = |name: &str| columns.iter().position(|column| column.name.eq_ignore_ascii_case(name));
    let (Some(stimulus), Some(response)) = (find("Channel 1 Magnitude (dB)"), find("Channel 2 Magnitude (dB)")) else {
        return;
    };
    let ratio =
        columns[response].values.iter().zip(columns[stimulus].values.iter()).map(|(out, into)| out - into).collect();
    if settings.is_relative == Some(true) {
        columns.remove(stimulus);
    } else {
        columns[stimulus].name = "Channel 2 over channel 1 (dB)".into();
        columns[stimulus].values = ratio;
        if settings.is_relative.is_none() {
            columns.swap(stimulus, response);
        }
    }
}
