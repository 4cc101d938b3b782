//! The little that some sources need beyond the general reader.

use super::blocks::Block;
use super::cells::{CellRow, Rows};
use super::heading::Heading;
use super::settings::Settings;
use crate::import::decode::lines;

/// A tinySA puts a comma after the frequency, and spaces between its traces. Lines keep their numbers.
pub fn rewrite_tinysa(text: &str) -> Option<String> {
    let is_such_a_row = |line: &str| {
        let Some((frequency, levels)) = line.trim().trim_end_matches(',').split_once(',') else { return false };
        // "0,15 20 3" has a decimal comma, and "1,500.0 20.5" a thousands mark.
        let is_level = |word: &str| word.contains('.') && word.parse::<f64>().is_ok();
        let could_be_grouped = frequency.len() <= 3 && levels.find('.') == Some(3) && !levels.starts_with(['-', ' ']);
        frequency.parse::<f64>().is_ok()
            && !could_be_grouped
            && levels.split_whitespace().count() > 1
            && levels.split_whitespace().all(is_level)
    };
    let first = lines(text).map(|(_, line)| line.trim()).find(|line| line.starts_with(|c: char| c.is_ascii_digit()))?;
    is_such_a_row(first).then(|| lines(text).map(|(_, line)| line.replace(',', " ") + "\n").collect())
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

/// vna/J writes a transmission as a negative "loss", and beside it the impedance that it would be as a reflection.
pub fn is_vnaj_transmission(names: &[String]) -> bool {
    let has = |start: &str| names.iter().any(|name| name.to_ascii_lowercase().replace(' ', "").starts_with(start));
    has("transmissionloss") && has("swr") && has("rs") && has("xs")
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
