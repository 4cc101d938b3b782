//! Whether a table is a waveform, and what each of its columns is.

use super::head::{Head, last_value};
use super::headings::{Headings, Steps};
use super::number::Cell;
use super::settings::Settings;
use super::units::Measure;
use crate::import::table::demanded_mark;
use crate::import::{Hints, Reading};
use crate::network::median;
use crate::units::{Unit, excerpt, si};

/// Even in GHz, a sweep from zero to here would end below the top of the conducted band.
const SURE_END_S: f64 = 0.025;
/// Even in GHz, this is a finer step than any sweep's.
const SURE_STEP_S: f64 = 1e-7;
/// Times with longer steps show nothing above 9 kHz, so they are more likely in another unit.
const LONGEST_STEP_S: f64 = 1e-4;

#[derive(Clone, Copy)]
pub enum Clock {
    /// The times are in this place of a row.
    Column(usize),
    /// This place numbers the samples.
    Index(usize, Steps),
    Rows(Steps),
}

pub struct ChannelColumn {
    pub place: usize,
    pub name: String,
    pub unit: Option<Unit>,
}

pub struct Group {
    pub clock: Clock,
    pub channels: Vec<ChannelColumn>,
}

pub struct Layout {
    pub separator: u8,
    /// `None` while no cell has shown it.
    pub decimal_comma: Option<bool>,
    /// The lines up to this one hold no samples.
    pub last_heading_line: usize,
    /// For each place in a row that is read, the power of ten of its unit's prefix.
    pub powers: Vec<Option<i32>>,
    /// Never empty. Each has a channel.
    pub groups: Vec<Group>,
    pub estimated_rows: usize,
}

impl Layout {
    /// `text` is the start of `bytes`. What the user should know of the layout goes into `reading`.
    pub fn of(text: &str, bytes: &[u8], hints: Hints, reading: &mut Reading) -> Option<Self> {
        let head = Head::of(text)?;
        let settings = Settings::of(&head);
        let found = Headings::find(&head);
        if settings.is_analyser || settings.axis.is_some_and(|axis| !axis.is_time()) {
            return None;
        }
        let row_bytes = head.sample_rows().map(|row| row.text.len() + 1).sum::<usize>() / head.sample_rows().count();
        let estimated_rows = bytes.len() / row_bytes;
        // A row with more numbers than there are headings is then refused.
        let width = found.as_ref().map_or(head.columns[head.columns.len() - 1] + 1, Headings::width);
        let (headings, clocks) = match found {
            Some(headings) => {
                let clocks = named_clocks(&head, &headings, &settings)?;
                (headings, clocks)
            }
            None => {
                let clock = if settings.has_time_base || settings.axis.is_some() {
                    clock_by_settings(&head, &settings)?
                } else {
                    let is_answered = hints.frequency_column.is_some() || hints.hz_per_unit.is_some();
                    let is_headed = settings.heads_frequencies || Headings::stand_far_above(&head);
                    if is_answered || is_headed || !is_surely_seconds(&head, bytes, estimated_rows) {
                        return None;
                    }
                    reading.warn("The file names no time, so its first column is read as seconds.".into());
                    Clock::Column(head.columns[0])
                };
                (Headings::of_channels(&head), with_repeats(&head, clock))
            }
        };
        let cells = head.sample_rows().flat_map(|row| head.columns.iter().map(|&column| row.cell(column)));
        let mut layout = Self {
            separator: head.separator as u8,
            decimal_comma: hints.decimal_comma.or(demanded_mark(cells)),
            last_heading_line: headings.line,
            powers: vec![None; width],
            groups: clocks.into_iter().map(|clock| Group { clock, channels: Vec::new() }).collect(),
            estimated_rows,
        };
        layout.add_clocks(&head, &headings, &settings, reading);
        layout.add_channels(&head, &headings, &settings, reading);
        layout.groups.retain(|group| !group.channels.is_empty());
        reading.first_data_line = head.rows[head.start].line;
        (!layout.groups.is_empty()).then_some(layout)
    }

    fn add_clocks(&mut self, head: &Head, headings: &Headings, settings: &Settings, reading: &mut Reading) {
        for group in &self.groups {
            match group.clock {
                Clock::Column(place) => {
                    let stated = headings.at(place).measure.filter(|unit| unit.is_time()).or(settings.axis);
                    self.powers[place] = Some(if let Some(Measure::Of(_, power)) = stated { power } else { 0 });
                    let is_slow = head.values(place).windows(2).all(|pair| pair[1] - pair[0] > 2.0 * LONGEST_STEP_S);
                    if stated.is_none() && is_slow {
                        reading.warn("The times have no unit, and are read as seconds. If they are not, head them “Time (ms)” or the like.".into());
                    }
                }
                Clock::Index(place, _) => self.powers[place] = Some(0),
                Clock::Rows(_) => {}
            }
        }
    }

    /// A channel belongs to the nearest column of times on its left.
    fn add_channels(&mut self, head: &Head, headings: &Headings, settings: &Settings, reading: &mut Reading) {
        let is_channel = |&place: &usize| {
            let heading = headings.at(place);
            let is_empty = || head.sample_rows().all(|row| matches!(Cell::guess(row.cell(place)), Cell::Missing));
            let states_steps = heading.name.contains('=') || headings.steps.is_some();
            let starts_late = !heading.name.is_empty() && !states_steps && is_empty();
            let is_index =
                heading.is_index() || place == head.columns[0] && heading.measure.is_none() && head.counts(place);
            self.powers[place].is_none() && !is_index && (head.columns.contains(&place) || starts_late)
        };
        let places: Vec<usize> = (head.columns[0]..self.powers.len()).filter(is_channel).collect();
        for (index, &place) in places.iter().enumerate() {
            let heading = headings.at(place);
            let name = match settings.name(index, places.len()) {
                Some(name) if ["", "Voltage"].contains(&heading.name.as_str()) => name.into(),
                _ if !heading.name.is_empty() => heading.name.clone(),
                _ => format!("Channel {}", index + 1),
            };
            let (unit, power) = match (heading.measure, settings.measure(index, places.len())) {
                (Some(Measure::Other | Measure::Frequency), _) | (None, Some(Measure::Other | Measure::Frequency)) => {
                    reading.leave_out(format!("{} (it is neither volts nor amperes)", excerpt(&name)));
                    continue;
                }
                (Some(Measure::Of(unit, power)), _) | (None, Some(Measure::Of(unit, power))) => (Some(unit), power),
                (None, None) => (heading.names_a_current().then_some(Unit::Ampere), 0),
            };
            if heading.is_unclear {
                let one = si(10_f64.powi(power), unit.unwrap_or(Unit::Volt).symbol());
                reading.warn(format!(
                    "The unit of {} is not clear, so a value of 1 is read as {one}. Check the scale.",
                    excerpt(&name)
                ));
            }
            self.powers[place] = Some(power);
            let is_left = |group: &Group| matches!(group.clock, Clock::Column(own) if own < place);
            let group = self.groups.iter().rposition(is_left).unwrap_or(0);
            self.groups[group].channels.push(ChannelColumn { place, name, unit });
        }
        if settings.is_hantek {
            reading
                .warn("This Hantek file states no unit. Its values are read as millivolts: check their size.".into());
        }
    }
}

fn named_clocks(head: &Head, headings: &Headings, settings: &Settings) -> Option<Vec<Clock>> {
    if headings.has_frequency(head) {
        return None;
    }
    let times = head.columns.iter().filter(|&&place| headings.at(place).is_time());
    let clocks: Vec<Clock> = times.map(|&place| Clock::Column(place)).collect();
    if !clocks.is_empty() {
        return Some(clocks);
    }
    let steps = headings.steps.or(settings.steps()).filter(are_usable)?;
    let first = head.columns[0];
    let has_index = headings.at(first).is_index() || headings.at(first).measure.is_none() && head.counts(first);
    Some(vec![if has_index { Clock::Index(first, steps) } else { Clock::Rows(steps) }])
}

fn are_usable(steps: &Steps) -> bool {
    steps.step_s > 0.0 && steps.step_s.is_finite() && steps.start_s.is_finite()
}

/// For columns without names, under the settings of an oscilloscope.
fn clock_by_settings(head: &Head, settings: &Settings) -> Option<Clock> {
    if settings.heads_frequencies && settings.axis.is_none() {
        return None;
    }
    let (place, has_more) = (head.columns[0], head.columns.len() > 1);
    let values = head.values(place);
    let mean_step = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
    let usual_step = median(values.windows(2).map(|pair| pair[1] - pair[0])).unwrap_or(mean_step);
    let rises = has_more && mean_step > 0.0 && values.is_sorted();
    match settings.steps().filter(are_usable) {
        Some(steps) if rises && head.counts(place) => Some(Clock::Index(place, steps)),
        // A channel may rise too, but not by the stated step.
        Some(steps)
            if has_more && [mean_step, usual_step].iter().any(|step| (0.5..2.0).contains(&(step / steps.step_s))) =>
        {
            Some(Clock::Column(place))
        }
        // Times that are out of order, or in another unit, must not pass for a channel.
        Some(steps) if !has_more || settings.names_channels(head.columns.len()) => {
            (!settings.is_instek).then_some(Clock::Rows(steps))
        }
        Some(_) => None,
        // A spectrum that an oscilloscope saves has its time base among the settings too.
        None => (rises && (settings.axis.is_some() || mean_step < 1.0)).then_some(Clock::Column(place)),
    }
}

/// ngspice and some oscilloscopes repeat the times before each channel.
fn with_repeats(head: &Head, clock: Clock) -> Vec<Clock> {
    let Clock::Column(first) = clock else { return vec![clock] };
    let times = head.values(first);
    head.columns.iter().filter(|&&place| head.values(place) == times).map(|&place| Clock::Column(place)).collect()
}

/// Whether the first column, which nothing names, cannot be frequencies in any unit.
fn is_surely_seconds(head: &Head, bytes: &[u8], estimated_rows: usize) -> bool {
    let values = head.values(head.columns[0]);
    let (first, Some(last)) = (values[0], last_value(bytes, head.separator, head.columns[0])) else { return false };
    let step = (last - first) / estimated_rows as f64;
    // ngspice's `wrdata` starts a row with room for a sign, and knows only hertz and seconds.
    let is_ngspice = head.separator == ' '
        && head.sample_rows().all(|row| row.text.starts_with(' ') && row.cells.iter().all(|cell| cell.contains('e')));
    let is_sure =
        first <= 0.0 && last < SURE_END_S || step < SURE_STEP_S || (first < 0.0 || is_ngspice) && step < LONGEST_STEP_S;
    head.columns.len() > 1 && values.is_sorted() && step > 0.0 && is_sure
}
