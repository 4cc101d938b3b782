//! The one pass over the transient analyses of a simulator's raw file.

use super::headings::simulated_unit;
use super::number::Decimal;
use super::rows::STEP_BYTES;
use super::track::{Channel, Track, too_many_samples};
use crate::import::limits::{MAX_CURVES, MAX_SAMPLES, MAX_WAVEFORM_VALUES};
use crate::import::source::{Bookmark, Source, follows_a_plot};
use crate::import::spice_raw::MAX_PLOTS;
use crate::import::spice_raw::header::{Analysis, Encoding, Header, Variable};
use crate::import::spice_raw::values::{Place, binary_places};
use crate::import::{ReadError, Reading};
use crate::units::{Unit, excerpt, plain};

/// About what a value takes as text, so that a step reads as many of them in either encoding.
const VALUE_BYTES: usize = 8;

pub enum Progress {
    Unfinished,
    Finished(Vec<Track>),
    /// It holds no transient; or a sweep over frequency too, which is then what the file is read for.
    NoWaveform,
}

pub struct Transient {
    pub bookmark: Bookmark,
    plot: Option<Plot>,
    plots_seen: usize,
    /// One for each run.
    tracks: Vec<Track>,
    /// For each run, its parameters' values.
    parameters: Vec<String>,
    values_left: usize,
}

struct Plot {
    header: Header,
    /// The variables that become channels. None, in a plot that is only passed over.
    kept: Vec<usize>,
    /// Of binary values: where each variable's are, and where they all end.
    binary: Option<(Vec<Place>, Bookmark)>,
    next_point: usize,
    /// The point that is being read, by variable.
    values: Vec<f64>,
}

impl Transient {
    pub fn new(bytes: &[u8]) -> Option<Self> {
        let mut source = Source::new(bytes);
        let bookmark = source.bookmark();
        let (tracks, parameters) = (Vec::new(), Vec::new());
        let may_hold_one = matches!(Header::read(&mut source).ok()?.analysis(), Analysis::Transient | Analysis::Other);
        may_hold_one.then_some(Self {
            bookmark,
            plot: None,
            plots_seen: 0,
            tracks,
            parameters,
            values_left: MAX_WAVEFORM_VALUES,
        })
    }

    /// Binary values are read in place, so the bookmark waits at their start.
    pub fn bytes_left(&self) -> usize {
        match &self.plot {
            Some(Plot { binary: Some((_, end)), header, next_point, .. }) => {
                let point_bytes = (self.bookmark.bytes_left - end.bytes_left) / header.points;
                self.bookmark.bytes_left - point_bytes * next_point
            }
            _ => self.bookmark.bytes_left,
        }
    }

    pub fn step(&mut self, bytes: &[u8], reading: &mut Reading) -> Result<Progress, ReadError> {
        let mut source = Source::resume(bytes, self.bookmark);
        let progress = match self.plot.take() {
            Some(plot) => self.read_points(plot, &mut source, reading).map(|()| Progress::Unfinished),
            None => self.begin_plot(&mut source, reading),
        };
        self.bookmark = source.bookmark();
        progress
    }

    fn begin_plot(&mut self, source: &mut Source, reading: &mut Reading) -> Result<Progress, ReadError> {
        if source.is_at_end() {
            return Ok(self.finish());
        }
        self.plots_seen += 1;
        if self.plots_seen > MAX_PLOTS {
            return Err(ReadError::whole(format!("there are more plots than the limit of {MAX_PLOTS}")));
        }
        let header = Header::read(source)?;
        let kept = match header.analysis() {
            Analysis::Ac | Analysis::Fft(_) => return Ok(Progress::NoWaveform),
            Analysis::Transient => self.choose_signals(&header, reading)?,
            Analysis::Other => {
                reading.leave_out(format!("the plot {}", excerpt(&header.plot_name)));
                Vec::new()
            }
        };
        let mut binary = None;
        if header.encoding == Encoding::Binary {
            let mut end = source.clone();
            binary = Some((binary_places(&header, &mut end)?, end.bookmark()));
        }
        self.plot = Some(Plot { values: vec![0.0; header.variables.len()], header, kept, binary, next_point: 0 });
        Ok(Progress::Unfinished)
    }

    /// As many as there is room for.
    fn choose_signals(&mut self, header: &Header, reading: &mut Reading) -> Result<Vec<usize>, ReadError> {
        let mut signals: Vec<usize> = (1..header.variables.len()).collect();
        signals.retain(|&index| !header.variables[index].is_parameter());
        let room = (self.values_left / header.points).saturating_sub(1).min(MAX_CURVES);
        if room == 0 || header.points > MAX_SAMPLES && !header.is_stepped {
            return Err(ReadError::at(header.variables_line, too_many_samples()));
        }
        if let Some(&first) = signals.get(room) {
            let (name, count) = (excerpt(&header.variables[first].name), signals.len() - room);
            reading.warn(format!(
                "The last {count} signals, from {name} on, are not read. Save fewer signals to use them."
            ));
            signals.truncate(room);
        }
        self.values_left -= (signals.len() + 1) * header.points;
        Ok(signals)
    }

    fn read_points(&mut self, mut plot: Plot, source: &mut Source, reading: &mut Reading) -> Result<(), ReadError> {
        let end = plot.header.points.min(plot.next_point + 1 + STEP_BYTES / VALUE_BYTES / plot.values.len());
        let mut buffer = String::new();
        for point in plot.next_point..end {
            match &plot.binary {
                Some((places, _)) => {
                    for (value, place) in plot.values.iter_mut().zip(places) {
                        *value = place.value(source.rest, point).re;
                    }
                }
                None => read_text_point(&mut plot, point, source, &mut buffer)?,
            }
            if !plot.kept.is_empty() {
                self.add_point(&plot, point, source.line, reading)?;
            }
        }
        plot.next_point = end;
        if end < plot.header.points {
            self.plot = Some(plot);
        } else if let Some((_, end)) = plot.binary {
            source.rest = &source.rest[source.rest.len() - end.bytes_left..];
        } else if !source.is_at_end() && !follows_a_plot(source.rest) {
            return Err(ReadError::at(source.line + 1, format!("expected {} points, found more", plot.header.points)));
        }
        Ok(())
    }

    fn add_point(&mut self, plot: &Plot, point: usize, line: usize, reading: &mut Reading) -> Result<(), ReadError> {
        // LTspice marks the points of a compressed waveform with a minus sign.
        if plot.values[0] < 0.0 && reading.warnings.iter().all(|warning| warning != COMPRESSED) {
            reading.warn(COMPRESSED.into());
        }
        let time_s = plot.values[0].abs() + plot.header.offset_s;
        let times_s = self.tracks.last().map_or(&[][..], Track::times_s);
        let starts_again =
            matches!(times_s, [first, .., last] if time_s < *last && (time_s <= *first || plot.header.is_stepped));
        if point == 0 || starts_again {
            self.begin_run(plot, line)?;
        }
        let Some(track) = self.tracks.last_mut() else { return Ok(()) };
        track.push_time(time_s, line)?;
        for (channel, &variable) in track.channels.iter_mut().zip(&plot.kept) {
            let value = plot.values[variable];
            if !value.is_finite() {
                let expected = format!("a finite value of {} at point {point}", excerpt(&channel.name));
                return Err(ReadError::expected(line, &expected, &value.to_string()));
            }
            channel.push(value, line)?;
        }
        Ok(())
    }

    fn begin_run(&mut self, plot: &Plot, line: usize) -> Result<(), ReadError> {
        if self.tracks.iter().map(|track| track.channels.len()).sum::<usize>() + plot.kept.len() > MAX_CURVES {
            let message =
                format!("there are more waveforms than the limit of {MAX_CURVES}; save fewer signals or steps");
            return Err(ReadError::at(line, message));
        }
        let variables = &plot.header.variables;
        let channel = |&index: &usize| Channel::new(&variables[index].name, unit_of(&variables[index]));
        let mut track = Track::new(plot.kept.iter().map(channel).collect());
        if plot.next_point == 0 && self.tracks.is_empty() && !plot.header.is_stepped {
            track.reserve(plot.header.points);
        }
        self.tracks.push(track);
        let stepped = variables.iter().zip(&plot.values).filter(|(variable, _)| variable.is_parameter());
        self.parameters
            .push(stepped.map(|(variable, &value)| format!(" {}={}", variable.name, plain(value, 6))).collect());
        Ok(())
    }

    fn finish(&mut self) -> Progress {
        let mut tracks = std::mem::take(&mut self.tracks);
        if tracks.len() > 1 {
            for (index, track) in tracks.iter_mut().enumerate() {
                track.entitle(&format!("Step {}{}", index + 1, self.parameters[index]));
            }
        }
        if tracks.is_empty() { Progress::NoWaveform } else { Progress::Finished(tracks) }
    }
}

const COMPRESSED: &str =
    "LTspice has compressed this waveform, which adds false noise. Simulate it again with “.options plotwinsize=0”.";

fn unit_of(variable: &Variable) -> Option<Unit> {
    match variable.kind.as_str() {
        "voltage" => Some(Unit::Volt),
        kind if kind.ends_with("current") => Some(Unit::Ampere),
        _ => simulated_unit(&variable.name).flatten(),
    }
}

/// The point's number and its first variable share a line. Each other variable has its own.
fn read_text_point(plot: &mut Plot, point: usize, source: &mut Source, buffer: &mut String) -> Result<(), ReadError> {
    let mut variable = 0;
    while variable < plot.values.len() {
        let Some(row) = source.next_row(buffer).map(<[u8]>::trim_ascii) else {
            let message = format!("expected {} points, found the end of the file after {point}", plot.header.points);
            return Err(ReadError::at(source.line, message));
        };
        if row.is_empty() {
            continue;
        }
        let digits = if variable == 0 { row.iter().take_while(|byte| byte.is_ascii_digit()).count() } else { 0 };
        let text = row[digits..].trim_ascii_start();
        let is_parted = variable > 0 || digits > 0 && digits + text.len() < row.len();
        match Decimal::scan(text, 0, b'.') {
            Some((number, end)) if is_parted && (end == text.len() || plot.header.is_complex) => {
                plot.values[variable] = number.value();
            }
            _ => {
                let expected = if variable == 0 { "a point’s number and its time" } else { "a signal’s value" };
                return Err(ReadError::expected(source.line, expected, &String::from_utf8_lossy(row)));
            }
        }
        variable += 1;
    }
    Ok(())
}
