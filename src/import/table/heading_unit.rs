//! Finds the unit in a column's heading.

use super::symbols::Symbol;

/// A unit stands in brackets, or as a word of its own after the name, or alone.
pub fn split_unit(text: &str) -> (Option<(Symbol, f64)>, String) {
    let bracketed = text.match_indices(['(', '[', '{']).filter_map(|(open, _)| {
        let length = text[open..].find([')', ']', '}'])?;
        Some((open, &text[open + 1..open + length]))
    });
    // CISPR writes dB(µV), and the older style is dB re 1 µV.
    let qualified = text.match_indices(['d', 'D']).filter_map(|(start, _)| {
        let rest = &text[start..];
        let is_qualified = ["db(", "db (", "db re"]
            .iter()
            .any(|lead| rest.get(..lead.len()).is_some_and(|own| own.eq_ignore_ascii_case(lead)));
        is_qualified.then(|| (start.saturating_sub(1), rest.trim_end_matches([')', ']'])))
    });
    let last_word = text.rfind([' ', '_']).into_iter().chain(text.rfind('/')).map(|mark| (mark, &text[mark + 1..]));
    let mut found = qualified
        .take(4)
        .chain(bracketed.take(8).collect::<Vec<_>>().into_iter().rev())
        .chain(last_word)
        .chain([(0, text)])
        .chain(level_units_within(text));
    let found = found.find_map(|(start, word)| {
        // Alone, these letters name a quantity more often than a unit.
        let is_a_name = word.len() == text.len() && ["f", "h", "o"].contains(&word.to_lowercase().as_str());
        let unit = Symbol::named(word.trim()).filter(|_| !is_a_name)?;
        Some((
            unit,
            format!(
                "{} {}",
                text.get(..start).unwrap_or_default(),
                text.get(start + 1 + word.len()..).unwrap_or_default()
            ),
        ))
    });
    let leading = || {
        text.get(..3)
            .filter(|start| ["db(", "db:"].contains(&start.to_ascii_lowercase().as_str()))
            .map(|_| (Symbol::Db, 1.0))
    };
    found.map_or_else(
        || leading().map_or((None, text.to_owned()), |unit| (Some(unit), text[3..].to_owned())),
        |(unit, name)| (Some(unit), name),
    )
}

/// No other word looks like dBµV or dBm, so these may stand anywhere in a name such as "dBuV_at_DUT".
/// Each comes with the place of the mark before it.
fn level_units_within(text: &str) -> Vec<(usize, &str)> {
    let mut units = Vec::new();
    let mut start: usize = 0;
    for word in text.split([' ', '_']).take(16) {
        if matches!(Symbol::named(word), Some((Symbol::Dbuv | Symbol::Dbm | Symbol::Dbmv | Symbol::Radiated, _))) {
            units.push((start.saturating_sub(1), word));
        }
        start += word.len() + 1;
    }
    // "dBuV_m" and "dBm_per_Hz" are a field strength and a density.
    let is_per_something = text.split([' ', '_']).any(|word| word == "m" || word.eq_ignore_ascii_case("per"));
    if is_per_something { Vec::new() } else { units }
}
