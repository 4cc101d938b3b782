//! Which columns are frequencies, and in what unit.

use super::raw::Raw;
use super::selection::leave_out_if;
use super::settings::Settings;
use crate::import::guess::largest;
use crate::import::{Hints, Question, ReadError, Reading};

/// The frequency columns, and the others. Without names, frequency is the first column that sweeps and is no index.
pub fn take_frequencies(
    raw: Vec<Raw>,
    settings: &Settings,
    hints: Hints,
    line: usize,
    reading: &mut Reading,
) -> Result<(Vec<Raw>, Vec<Raw>), ReadError> {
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
            let usable = || unnamed().filter(|column| raw.len() == 2 || !column.is_index());
            // Nothing but a frequency in hertz is this large.
            let in_hertz = usable().filter(sweeps).find(|column| largest(&column.values) > 1e5);
            let first_is_small = usable().next().is_some_and(|first| {
                largest(&first.values) < 500.0 && (settings.value_unit.is_some() || !sweeps(&first))
            });
            let found = in_hertz.filter(|_| first_is_small).or(usable().next()).or(unnamed().next());
            Some(found.ok_or_else(|| ReadError::at(line, "expected a column of frequencies, found none"))?)
        }
    };
    if chosen.is_some_and(holds_times) && hints.frequency_column.is_none() && settings.hz_per_unit.is_none() {
        return Err(ReadError::over_time(line, "its first column has no name, and looks like a time"));
    }
    let chosen = chosen.map(|column| column.values.clone());
    // ngspice repeats the frequency before every vector.
    let is_frequency = |column: &Raw| match &chosen {
        Some(values) => {
            column.values.iter().map(|value| value.to_bits()).eq(values.iter().map(|value| value.to_bits()))
        }
        None => column.heading.is_frequency(),
    };
    let (frequencies, mut values): (Vec<Raw>, Vec<Raw>) = raw.into_iter().partition(is_frequency);
    leave_out_if(&mut values, |column| column.heading.is_incidental(), reading);
    if values.len() > 1
        && values[0].place < frequencies[0].place
        && values[0].heading.unit.is_none()
        && values[0].is_index()
    {
        values.remove(0);
    }
    Ok((frequencies, values))
}

/// It rises through zero, or from zero to what would be below the band's top even in GHz.
fn holds_times(column: &Raw) -> bool {
    const LONGEST_CAPTURE_S: f64 = 0.025;
    let [first, .., last] = column.values[..] else { return false };
    let starts_early = column.values[1] < 0.0 && !column.heading.is_frequency();
    (starts_early || first <= 0.0 && last < LONGEST_CAPTURE_S) && first < last && column.values.is_sorted()
}

/// Many rows with no name, which start at zero or stay below one.
fn may_hold_times(column: &Raw) -> bool {
    const FEWEST_SAMPLES: usize = 100;
    let values = &column.values;
    !column.heading.is_frequency() && values.len() >= FEWEST_SAMPLES && (values[0] == 0.0 || largest(values) < 1.0)
}

pub fn scale_frequency(frequency: &mut Raw, settings: &Settings, hints: Hints, reading: &mut Reading) {
    if frequency.heading.unit.is_some() || frequency.has_prefixes {
        return;
    }
    let starts_at_stated_hz = settings.start_hz.filter(|&hz| hz == frequency.values[0]).map(|_| 1.0);
    match settings.hz_per_unit.or(starts_at_stated_hz).or(hints.hz_per_unit) {
        Some(scale) => frequency.values.iter_mut().for_each(|value| *value *= scale),
        None => {
            reading.ask(Question::FrequencyUnit);
            if may_hold_times(frequency) {
                reading.warn("If the first column is a time, add a first line such as “Time (s),CH1 (V)”.".into());
            }
        }
    }
}
