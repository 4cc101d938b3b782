//! What the lines above a block say of its units, detector and length.

use super::cells::CellRow;
use super::heading::{Heading, detector_in, heads_frequencies};
use super::numbers::Number;
use super::symbols::Symbol;
use crate::emc::Detector;

/// A title stands no lower than this, under a name or a date.
const TITLE_ROWS: usize = 4;

/// A setting holds for later blocks until it is given again.
#[derive(Default)]
pub struct Settings {
    pub hz_per_unit: Option<f64>,
    /// A sweep that starts at this very number is in hertz.
    pub start_hz: Option<f64>,
    /// The columns of the block before.
    pub names: Vec<String>,
    pub value_unit: Option<(Symbol, f64)>,
    /// One for all traces, or one for each.
    pub detectors: Vec<Option<Detector>>,
    pub bandwidth_hz: Option<f64>,
    pub is_bode_plot: bool,
    /// Agilent 4294A: what traces A and B hold.
    pub measure_parameter: String,
    /// WaveForms: whether the last channel is already divided by the first.
    pub is_relative: Option<bool>,
    pub limit: LimitSettings,
    /// These two belong to one block.
    pub title: String,
    pub stated_points: Option<usize>,
}

/// What a limit file says of itself.
#[derive(Default)]
pub struct LimitSettings {
    /// The file says that its values are a limit line, whatever their columns are called.
    pub is_declared: bool,
    /// One of the first lines is a phrase that speaks of a limit.
    pub is_in_title: bool,
    /// A lower limit, or one that is relative to a reference, is no limit on emissions.
    pub is_unusable: bool,
    pub is_linear_in_frequency: bool,
    pub name: String,
    pub detector: Option<Detector>,
}

impl LimitSettings {
    fn update(&mut self, key: &str, values: &[&str], is_first_row: bool) {
        let value = values.first().map(|value| value.to_ascii_lowercase().replace([' ', '_'], "")).unwrap_or_default();
        match key {
            "limit" | "limits" | "limitline" if is_first_row && values.is_empty() => self.is_declared = true,
            "type" | "filetype" | "datatype" if value == "limit" || value.contains("limitline") => {
                self.is_declared = true
            }
            _ if !self.is_declared => {}
            "type" | "mode" | "limittype" => self.is_unusable |= value == "lower",
            "xaxisscalemode" | "yaxisscalemode" | "frequencycontrol" | "amplitudecontrol" => {
                self.is_unusable |= value == "relative"
            }
            "frequencyinterpolation" | "xaxisscaling" => self.is_linear_in_frequency = value.starts_with("lin"),
            "name" | "description" | "comment" | "detector" => self.describe(&values.join(" ")),
            _ => {}
        }
    }

    fn describe(&mut self, text: &str) {
        self.detector = self.detector.or(detector_in(text));
        if self.name.is_empty() {
            self.name = text.into();
        }
    }
}

/// R&S's limit files write `FREQ_HZ` and `LEVEL_DBUV`.
fn unit_in(value: &str) -> Option<(Symbol, f64)> {
    Symbol::named(value.strip_prefix("FREQ_").or(value.strip_prefix("LEVEL_")).unwrap_or(value))
}

/// The setting's name in lower-case letters alone, and its values.
pub fn key_and_values(text: &str) -> (String, Vec<&str>) {
    let text = text.trim_start_matches(['!', '#', '"', ' ']);
    let mut parts = text.split([';', ',', '\t', ':', '=']).map(|part| part.trim_matches([' ', '"', '(', ')']));
    let key = parts.next().unwrap_or_default().to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphabetic(), "");
    (key, parts.take(64).filter(|part| !part.is_empty()).collect())
}

impl Settings {
    pub fn update(&mut self, preamble: &[&CellRow]) {
        (self.title, self.stated_points) = (String::new(), None);
        let mut names_a_trace = false;
        // Excel's "sep=;" and the fence of a pasted block say nothing of the file.
        let rows = preamble.iter().filter(|row| !row.text.starts_with("sep=") && !row.text.starts_with("```"));
        for (index, row) in rows.enumerate() {
            let (key, values) = key_and_values(row.text);
            let unit = values.iter().find_map(|value| unit_in(value));
            let is_first_row = index == 0 && self.names.is_empty();
            self.limit.update(&key, &values, is_first_row);
            if index < TITLE_ROWS
                && row.cell(0).contains(' ')
                && !heads_frequencies(row)
                && Heading::new(row.cell(0)).is_limit()
            {
                self.limit.is_in_title = true;
                self.limit.describe(row.text.trim_matches(['#', '!', '"', ' ', ',', ';', '\t']));
            }
            // Keysight puts a limit's description in quotes, on a line of its own.
            if self.limit.is_declared && values.is_empty() && row.text.starts_with('"') && index > 0 {
                self.limit.describe(row.cell(0));
            }
            // FieldFox parts a setting from its value with a space.
            let trailing_unit = || Symbol::named(row.text.split_whitespace().last()?);
            self.is_bode_plot |= row.text.to_ascii_lowercase().contains("bode");
            match key.as_str() {
                _ if names_a_trace => (self.title, self.value_unit) = (row.cell(0).into(), unit),
                "xunit" | "xunits" | "xaxisunit" | "xaxisunits" | "xstart" | "frequencyunit" => {
                    self.set_frequency_unit(unit)
                }
                "yunit" | "yunits" | "yaxisunit" | "yaxisunits" | "levelunit" | "amplitudeunit" | "unit" => {
                    self.value_unit = unit
                }
                // Siglent's analysers state no unit, and always write hertz.
                "machinemodule" | "machinemodel" => self.hz_per_unit = self.hz_per_unit.or(Some(1.0)),
                "tracedata" => self.value_unit = unit.or(self.value_unit),
                "startfrequency" if unit == Some((Symbol::Hertz, 1.0)) => self.start_hz = values[0].parse().ok(),
                _ if key.starts_with("frequnit") => self.set_frequency_unit(trailing_unit()),
                _ if key.starts_with("dataunit") => self.value_unit = trailing_unit(),
                "detector" | "detection" | "tracedetector" => {
                    self.detectors = values.iter().map(|name| detector_in(name)).collect()
                }
                "tracedescription" if values.iter().any(|name| detector_in(name).is_some()) => {
                    self.detectors = vec![values.iter().find_map(|name| detector_in(name))];
                }
                "values" | "numberofpoints" | "numberpoints" => {
                    self.stated_points = values.first().and_then(|count| count.parse().ok())
                }
                "measureparameter" => self.measure_parameter = values.join(" ").to_ascii_uppercase(),
                "relative" => {
                    self.is_relative = Some(values.first().is_some_and(|value| value.eq_ignore_ascii_case("yes")))
                }
                "trace" if !row.text.contains('[') => {
                    self.title = row.text.trim_matches([' ', '"', ':', ';', '#']).into()
                }
                "stepinformation" => self.title = row.text.split_once(':').unwrap_or_default().1.trim().into(),
                _ => self.find_bandwidth(row.text),
            }
            names_a_trace = row.text.trim().eq_ignore_ascii_case("[trace]");
        }
    }

    fn set_frequency_unit(&mut self, unit: Option<(Symbol, f64)>) {
        if let Some((Symbol::Hertz, scale)) = unit {
            self.hz_per_unit = Some(scale);
        }
    }

    /// It may stand anywhere in a line of several settings.
    fn find_bandwidth(&mut self, text: &str) {
        let cells = text.split([';', ',', '\t', ':']).map(str::trim).filter(|cell| !cell.is_empty());
        let mut after = cells
            .skip_while(|cell| !["rbw", "resolution bandwidth"].contains(&cell.to_ascii_lowercase().as_str()))
            .skip(1);
        if let Some(value) = after.next().and_then(|cell| Number::scan(cell)?.value(false)).filter(|&value| value > 0.0)
        {
            self.bandwidth_hz = Some(value * after.next().and_then(Symbol::named).map_or(1.0, |unit| unit.1));
        }
    }
}
