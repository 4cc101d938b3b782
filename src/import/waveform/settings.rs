//! What an oscilloscope's settings, above or beside its samples, say of them.

use super::head::{Head, Row};
use super::headings::Steps;
use super::number::Cell;
use super::units::Measure;
use crate::import::table::{key_and_values, names_a_frequency};
use crate::units::Unit;

#[derive(Default)]
pub struct Settings {
    pub axis: Option<Measure>,
    /// Each is for all channels, or there is one for each.
    units: Vec<Measure>,
    names: Vec<String>,
    start_s: f64,
    step_s: Option<f64>,
    /// It has a setting that only an oscilloscope has.
    pub has_time_base: bool,
    /// An analyser's level over time is an envelope, even in volts.
    pub is_analyser: bool,
    /// A row of nothing but names has a frequency among them.
    pub heads_frequencies: bool,
    /// Hantek's values are millivolts, and nothing says so.
    pub is_hantek: bool,
    /// Without a column of times, GW Instek's values are the converter's counts.
    pub is_instek: bool,
}

impl Settings {
    pub fn of(head: &Head) -> Self {
        let mut settings = Self::default();
        for (index, row) in head.rows.iter().enumerate() {
            if index < head.start || head.columns[0] > 0 && !row.cell(0).is_empty() {
                settings.add(row);
            }
        }
        settings
    }

    fn add(&mut self, row: &Row) {
        let (key, values) = key_and_values(row.text.trim_start_matches([',', ';']));
        // The cell comes first, as its number may have a decimal comma.
        let number = || row.value(1).or_else(|| values.iter().find_map(|value| Cell::guess(value).value()));
        let words = || values.iter().flat_map(|value| value.split(' '));
        match key.as_str() {
            "xunit" | "xunits" | "xaxisunit" | "xaxisunits" | "horizontalunit" | "horizontalunits" | "horizunits"
            | "hunit" => self.axis = words().find_map(Measure::named),
            "yunit" | "yunits" | "yaxisunit" | "yaxisunits" | "verticalunit" | "verticalunits" | "vertunits"
            | "vunit" => self.units = words().filter_map(Measure::named).filter(|unit| !unit.is_time()).collect(),
            "source" | "tracename" | "channel" | "channelname" | "channeldata" => {
                let is_name = |value: &&&str| Cell::guess(value).value().is_none() && !value.eq_ignore_ascii_case(&key);
                self.names = values.iter().filter(is_name).map(|&name| name.into()).collect();
            }
            "sampleinterval" | "samplinginterval" | "samplingperiod" | "sampleperiod" | "timeinterval"
            | "secondsperpoint" | "xincrement" | "xinc" | "hresolution" | "deltasecond" => {
                (self.step_s, self.has_time_base) = (number(), true);
            }
            "hoffset" | "xorg" | "xorigin" | "xzero" => self.start_s = number().unwrap_or(0.0),
            "horizontalscale" | "timebase" => self.has_time_base = true,
            "span" | "centerfreq" | "centerfrequency" | "rbw" | "resolutionbandwidth" => self.is_analyser = true,
            "voltbase" => self.is_hantek = true,
            "waveformdata" => self.is_instek = true,
            _ => {
                let is_names = row.numbers() == 0 && !row.text.contains([':', '=']);
                self.heads_frequencies |= is_names && row.cells.iter().any(|cell| names_a_frequency(cell));
            }
        }
    }

    pub fn steps(&self) -> Option<Steps> {
        Some(Steps { start_s: self.start_s, step_s: self.step_s? })
    }

    /// Of one among `count` channels.
    pub fn measure(&self, channel: usize, count: usize) -> Option<Measure> {
        match &self.units[..] {
            _ if self.is_hantek => Some(Measure::Of(Unit::Volt, -3)),
            units if units.len() == count => Some(units[channel]),
            [first, others @ ..] if others.iter().all(|other| other == first) => Some(*first),
            _ => None,
        }
    }

    pub fn names_channels(&self, count: usize) -> bool {
        self.names.len() == count
    }

    pub fn name(&self, channel: usize, count: usize) -> Option<&str> {
        self.names_channels(count).then(|| self.names[channel].as_str())
    }
}
