//! The one pass over a table's rows.

use super::layout::{Clock, Layout};
use super::number::{Cell, Decimal};
use super::track::{Channel, Track};
use crate::import::decode::decode;
use crate::import::limits::{MAX_CURVES, MAX_SAMPLES, MAX_WAVEFORM_VALUES};
use crate::import::source::{Bookmark, Source};
use crate::import::table::{MAX_COLUMNS, demanded_mark, split_cells};
use crate::import::{Question, ReadError, Reading};
use crate::units::excerpt;

/// A few milliseconds of plain rows.
pub const STEP_BYTES: usize = 1 << 19;
/// A row that needs decoding takes about this many times as long.
const UNUSUAL_ROW_COST: usize = 30;
/// No row of numbers is longer, and a longer one is not worth decoding.
const LONGEST_ROW_BYTES: usize = 1 << 16;

pub struct Rows {
    layout: Layout,
    pub bookmark: Bookmark,
    /// The row that is being read, by place. NaN is a cell that is empty.
    values: Vec<f64>,
    printed: Vec<Option<Decimal>>,
    /// Those of the current run, one for each of the layout's groups.
    tracks: Vec<Track>,
    earlier_tracks: Vec<Track>,
    rows_left: usize,
    /// A line of text, which is a fault if samples follow it.
    interruption: Option<(usize, String)>,
}

impl Rows {
    pub fn new(layout: Layout, bytes: &[u8]) -> Self {
        let mut source = Source::new(bytes);
        let mut buffer = String::new();
        while source.line < layout.last_heading_line && source.next_row(&mut buffer).is_some() {}
        let width = layout.powers.len();
        let columns: usize = layout.groups.iter().map(|group| 1 + group.channels.len()).sum();
        let rows_left = MAX_WAVEFORM_VALUES / columns;
        let mut tracks = empty_tracks(&layout);
        let room = (layout.estimated_rows + layout.estimated_rows / 16).min(MAX_SAMPLES).min(rows_left);
        tracks.iter_mut().for_each(|track| track.reserve(room));
        Self {
            layout,
            bookmark: source.bookmark(),
            values: vec![f64::NAN; width],
            printed: vec![None; width],
            tracks,
            earlier_tracks: Vec::new(),
            rows_left,
            interruption: None,
        }
    }

    /// Returns the tracks once the last row is read.
    pub fn step(&mut self, bytes: &[u8], reading: &mut Reading) -> Result<Option<Vec<Track>>, ReadError> {
        let mut source = Source::resume(bytes, self.bookmark);
        let (mut buffer, mut work) = (String::new(), 0);
        while work < STEP_BYTES {
            let Some(row) = source.next_row(&mut buffer) else {
                if let Some((line, text)) = &self.interruption {
                    reading.leave_out(format!("the text from line {line} on ({})", excerpt(text)));
                }
                self.earlier_tracks.append(&mut self.tracks);
                return Ok(Some(std::mem::take(&mut self.earlier_tracks)));
            };
            work += row.len() + 1;
            if row.is_empty() {
                continue;
            }
            if !self.take_plain_cells(row) {
                work += UNUSUAL_ROW_COST * row.len().min(LONGEST_ROW_BYTES);
                if !self.take_any_cells(row, source.line, reading)? {
                    continue;
                }
            }
            self.add_samples(source.line)?;
        }
        self.bookmark = source.bookmark();
        Ok(None)
    }

    /// False if the row holds anything but plain numbers and empty cells, or holds none.
    fn take_plain_cells(&mut self, row: &[u8]) -> bool {
        let separator = self.layout.separator;
        let mark = if self.layout.decimal_comma == Some(true) { b',' } else { b'.' };
        let byte = |at: usize| row.get(at).copied().unwrap_or(b'\n');
        let after_padding = |mut at: usize| {
            while byte(at) == b' ' || byte(at) == b'\t' && separator != b'\t' {
                at += 1;
            }
            at
        };
        let (mut at, mut has_number) = (0, false);
        for ((power, value), printed) in self.layout.powers.iter().zip(&mut self.values).zip(&mut self.printed) {
            at = after_padding(at);
            let is_quoted = byte(at) == b'"';
            let own_mark = if mark == separator && !is_quoted { 0xFF } else { mark };
            (*value, *printed) = (f64::NAN, None);
            if let Some((number, end)) = Decimal::scan(row, at + usize::from(is_quoted), own_mark) {
                if is_quoted && byte(end) != b'"' {
                    return false;
                }
                at = end + usize::from(is_quoted);
                if let Some(power) = power {
                    let number = number.times_ten_to(*power);
                    (*value, *printed, has_number) = (number.value(), Some(number), true);
                }
            }
            if byte(at) != separator {
                let end = after_padding(at);
                if end < row.len() && byte(end) != separator && (separator != b' ' || end == at) {
                    return false;
                }
                at = if separator == b' ' { at } else { end };
            }
            at += 1;
        }
        has_number && row.get(at..).unwrap_or_default().iter().all(|&byte| byte == separator || byte == b' ')
    }

    /// False for a row that holds no samples.
    fn take_any_cells(&mut self, row: &[u8], line: usize, reading: &mut Reading) -> Result<bool, ReadError> {
        if row.len() > LONGEST_ROW_BYTES {
            return Err(ReadError::at(
                line,
                format!("expected a row of at most {MAX_COLUMNS} numbers, found a longer one"),
            ));
        }
        let bytes: Vec<u8> = row.iter().copied().filter(|&byte| byte != 0).collect();
        let text = decode(&bytes).unwrap_or_default();
        let cells = split_cells(&text, char::from(self.layout.separator));
        let mut fault = None;
        let mut has_number = false;
        for place in 0..self.values.len() {
            (self.values[place], self.printed[place]) = (f64::NAN, None);
            let (Some(power), Some(cell)) = (self.layout.powers[place], cells.get(place)) else { continue };
            match Cell::read(cell, self.decimal_comma_for(cell, line, reading)) {
                Cell::Number(number, own_power) => {
                    let number = number.times_ten_to(own_power.unwrap_or(power));
                    (self.values[place], self.printed[place]) = (number.value(), Some(number));
                }
                Cell::OverRange(infinity) => self.values[place] = infinity,
                Cell::Missing => continue,
                Cell::Text => {
                    fault.get_or_insert_with(|| {
                        ReadError::expected(line, &format!("a number in column {}", place + 1), cell)
                    });
                    continue;
                }
            }
            has_number |= fault.is_none();
        }
        if !has_number {
            if fault.is_some() {
                self.add_text(text.trim(), line)?;
            }
            return Ok(false);
        }
        if cells.iter().skip(self.values.len()).any(|cell| Cell::guess(cell).value().is_some()) {
            let message = format!("expected {} cells as in the first rows, found {}", self.values.len(), cells.len());
            return Err(ReadError::at(line, message));
        }
        fault.map_or(Ok(true), Err)
    }

    /// The first cell with a comma settles it, if the first rows did not.
    fn decimal_comma_for(&mut self, cell: &str, line: usize, reading: &mut Reading) -> bool {
        if self.layout.decimal_comma.is_none() && cell.contains(',') && Cell::guess(cell).value().is_some() {
            self.layout.decimal_comma = demanded_mark([cell].into_iter());
            if self.layout.decimal_comma.is_none() {
                reading.ask(Question::DecimalMark { line, cell: cell.into() });
                return true;
            }
        }
        self.layout.decimal_comma == Some(true)
    }

    /// LTspice starts each run of a stepped simulation with a line of its own.
    fn add_text(&mut self, text: &str, line: usize) -> Result<(), ReadError> {
        let Some(title) = text.trim_matches('"').strip_prefix("Step Information:") else {
            self.interruption.get_or_insert_with(|| (line, text.into()));
            return Ok(());
        };
        if !self.tracks[0].times_s().is_empty() {
            self.earlier_tracks.append(&mut self.tracks);
        }
        if self.earlier_tracks.iter().map(|track| track.channels.len()).sum::<usize>() >= MAX_CURVES {
            return Err(ReadError::at(line, format!("there are more waveforms than the limit of {MAX_CURVES}")));
        }
        self.tracks = empty_tracks(&self.layout);
        let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
        self.tracks.iter_mut().for_each(|track| track.entitle(&title));
        Ok(())
    }

    fn add_samples(&mut self, line: usize) -> Result<(), ReadError> {
        if let Some((line, text)) = &self.interruption {
            return Err(ReadError::expected(*line, "a row of numbers", text));
        }
        let Some(rows_left) = self.rows_left.checked_sub(1) else {
            let message = format!("there are more values than the limit of {MAX_WAVEFORM_VALUES}; save fewer channels");
            return Err(ReadError::at(line, message));
        };
        self.rows_left = rows_left;
        for (group, track) in self.layout.groups.iter().zip(&mut self.tracks) {
            let time_s = match group.clock {
                Clock::Column(place) => {
                    if let Some(printed) = self.printed[place] {
                        track.print.note(printed);
                    }
                    self.values[place]
                }
                Clock::Index(place, steps) => steps.start_s + self.values[place] * steps.step_s,
                Clock::Rows(steps) => steps.start_s + track.times_s().len() as f64 * steps.step_s,
            };
            // Records that stand side by side may differ in length.
            if time_s.is_nan() && group.channels.iter().all(|column| self.values[column.place].is_nan()) {
                continue;
            }
            track.push_time(time_s, line)?;
            for (column, channel) in group.channels.iter().zip(&mut track.channels) {
                channel.push(self.values[column.place], line)?;
            }
        }
        Ok(())
    }
}

fn empty_tracks(layout: &Layout) -> Vec<Track> {
    let mut tracks = Vec::new();
    for group in &layout.groups {
        tracks.push(Track::new(group.channels.iter().map(|column| Channel::new(&column.name, column.unit)).collect()));
    }
    tracks
}
