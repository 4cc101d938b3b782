//! Which columns are frequencies, and in what unit.

use super::raw::Raw;
use super::settings::Settings;
use crate::import::guess::largest;
use crate::import::{Hints, Question, ReadError, Reading};

/// The frequency columns, and the others. Without names, frequency is the first column that sweeps and is no index.
pub fn take_frequencies(
    raw: Vec<Raw>,
    settings: &Settings,
    hints: Hints,
    line: usize,
) -> Result<(Vec<Raw>, Vec<Raw>), ReadError> {
    let is_index = |column: &Raw| {
        column.values.iter().enumerate().all(|(row, &value)| value == row as f64 + column.values[0])
            && column.values[0] <= 1.0
    };
    let sweeps = |column: &&Raw| {
        let steps = || column.values.windows(2);
        column.values.iter().all(|&value| value >= 0.0)
            && (steps().all(|pair| pair[1] > pair[0]) || steps().all(|pair| pair[1] < pair[0]))
    };
    let chosen = match hints.frequency_column {
        Some(place) => Some(raw.iter().find(|column| column.place == place).ok_or_else(|| {
            ReadError::at(line, format!("expected frequencies in column {}, found no numbers there", place + 1))
        })?),
        None if raw.iter().any(|column| column.heading.is_frequency()) => None,
        None => {
            let unnamed = || raw.iter().filter(|column| column.heading.unit.is_none());
            let usable = || unnamed().filter(|column| raw.len() == 2 || !is_index(column));
            // Nothing but a frequency in hertz is this large.
            let in_hertz = usable().filter(sweeps).find(|column| largest(&column.values) > 1e5);
            let first_is_small = usable().next().is_some_and(|first| {
                largest(&first.values) < 500.0 && (settings.value_unit.is_some() || !sweeps(&first))
            });
            let found = in_hertz.filter(|_| first_is_small).or(usable().next()).or(unnamed().next());
            Some(found.ok_or_else(|| ReadError::at(line, "expected a column of frequencies, found none"))?)
        }
    };
    let chosen = chosen.map(|column| column.values.clone());
    // ngspice repeats the frequency before every vector.
    let is_frequency = |column: &Raw| match &chosen {
        Some(values) => {
            column.values.iter().map(|value| value.to_bits()).eq(values.iter().map(|value| value.to_bits()))
        }
        None => column.heading.is_frequency(),
    };
    let (frequencies, mut values): (Vec<Raw>, Vec<Raw>) = raw.into_iter().partition(is_frequency);
    let is_wanted = |column: &Raw| !column.heading.is_incidental() || column.heading.is_limit();
    if values.iter().any(is_wanted) {
        values.retain(is_wanted);
    }
    if values.len() > 1
        && values[0].place < frequencies[0].place
        && values[0].heading.unit.is_none()
        && is_index(&values[0])
    {
        values.remove(0);
    }
    Ok((frequencies, values))
}

pub fn scale_frequency(frequency: &mut Raw, settings: &Settings, hints: Hints, reading: &mut Reading) {
    if frequency.heading.unit.is_some() || frequency.has_prefixes {
        return;
    }
    let starts_at_stated_hz = settings.start_hz.filter(|&hz| hz == frequency.values[0]).map(|_| 1.0);
    match settings.hz_per_unit.or(starts_at_stated_hz).or(hints.hz_per_unit) {
        Some(scale) => frequency.values.iter_mut().for_each(|value| *value *= scale),
        None => reading.ask(Question::FrequencyUnit),
    }
}
