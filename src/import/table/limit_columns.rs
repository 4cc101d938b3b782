//! Columns of limits to limit lines. Unlike a trace, a limit keeps both levels at a step, and its gaps.

use super::heading::detector_in;
use super::raw::Raw;
use super::settings::Settings;
use crate::emc::{Detector, Segment};
use crate::import::limit_line::{EXACT_DB, LimitPoint, MAX_SEGMENTS, ROUNDED_DB, segments_through};
use crate::import::{LimitLine, Measure, Reading, TraceKind};
use crate::network::Span;
use crate::sorting::Sort;
use crate::units::{Dbuv, excerpt};
use std::ops::Range;

/// Where no limit applies, software writes zero or a huge number.
const POSSIBLE_DBUV: Range<f64> = -100.0..190.0;
/// A table with fewer rows lists a scan's peaks, and one with more is the scan.
const FEWEST_ROWS_OF_A_SCAN: usize = 100;
/// A scan that steps this many times farther than just before and after has skipped a range.
const SKIP_RATIO: f64 = 10.0;
/// Enough to follow a slope that is straight in linear frequency to within `ROUNDED_DB`, over several decades.
const POINTS_PER_LINEAR_SLOPE: usize = 64;

/// A limit rises only from one band to the next, and a scan at every other point.
const MOST_RISES_OF_A_LIMIT: usize = 12;

/// One sweep of a table.
pub struct LimitSource<'a> {
    pub frequency: &'a Raw,
    /// In ascending order of frequency.
    pub rows: &'a [usize],
    pub lines: &'a [usize],
    /// Empty in a limit file.
    pub measured: &'a [Raw],
    /// Where a column of text labels these rows with one.
    pub detector: Option<Detector>,
    pub settings: &'a Settings,
}

fn level_measure(column: &Raw) -> Option<Measure> {
    column.heading.measure(false).filter(|measure| measure.leads() == Some(TraceKind::Level))
}

/// Finds the limits that are not headed so. A standard's name, or a title that speaks of a limit, may as well be a
/// scan's, so the values must have a limit's shape too.
pub fn mark_limits(columns: &mut [Raw], settings: &Settings) {
    let has_plain_level =
        columns.iter().any(|column| level_measure(column).is_some() && !column.heading.names_a_standard());
    for column in columns {
        let steps = || column.values.windows(2);
        let rises = steps().filter(|pair| pair[1] > pair[0]).count();
        let has_shape =
            level_measure(column).is_some() && rises <= MOST_RISES_OF_A_LIMIT && rises * 4 < column.values.len();
        let is_named = column.heading.names_a_standard() && has_plain_level;
        let is_titled = settings.limit.is_in_title && steps().any(|pair| pair[1] == pair[0]);
        column.is_limit |= settings.limit.is_declared || has_shape && (is_named || is_titled);
    }
}

impl LimitSource<'_> {
    pub fn add_lines(&self, column: &Raw, name: &str, reading: &mut Reading) {
        if !self.measured.is_empty() {
            reading.leave_out(excerpt(&column.heading.text));
        }
        let of_the_scan = self.measured.iter().find_map(level_measure).filter(|_| column.heading.unit.is_none());
        let Some(measure) = level_measure(column).or(of_the_scan) else { return };
        for (detector, rows) in self.rows_by_detector(column) {
            let stretches = self.stretches(column, measure, &rows, reading);
            let is_exact = self.measured.is_empty() && !self.settings.limit.is_linear_in_frequency;
            let exact = if is_exact { segments_through(&stretches, EXACT_DB) } else { None };
            let Some(segments) = exact.or_else(|| segments_through(&stretches, ROUNDED_DB)) else {
                reading.warn(format!("{} has more than {MAX_SEGMENTS} segments, too many for a limit.", excerpt(name)));
                continue;
            };
            let mut name = name.to_owned();
            if let Some(detector) = detector.filter(|_| detector_in(&name).is_none()) {
                name = format!("{name}, {}", detector.key());
            }
            // Corners between the peaks are unknown, and whoever chooses the line must see that.
            if !self.measured.is_empty() && rows.len() < FEWEST_ROWS_OF_A_SCAN {
                name = format!("{name}, known at only {} points", rows.len());
            }
            add_line(LimitLine { name, detector, segments }, reading);
        }
    }

    /// A report may give each detector a row of its own, with one column for the limits of all.
    fn rows_by_detector(&self, column: &Raw) -> Vec<(Option<Detector>, Vec<usize>)> {
        let mut rows = self.rows.to_vec();
        // Sorting a falling sweep leaves the two sides of each step the wrong way round.
        if rows.first() > rows.last() {
            let hz = &self.frequency.values;
            rows.chunk_by_mut(|&a, &b| hz[a] == hz[b]).for_each(<[usize]>::reverse);
        }
        if let Some(detector) = detector_in(&column.heading.text).or(self.detector) {
            return vec![(Some(detector), rows)];
        }
        let levels: Vec<&Raw> = self.measured.iter().filter(|scan| level_measure(scan).is_some()).collect();
        let filled_in = |row: usize| levels.iter().filter(|scan| !scan.values[row].is_nan()).count();
        if levels.is_empty() || rows.iter().any(|&row| filled_in(row) > 1) {
            return vec![(self.settings.limit.detector, rows)];
        }
        let mut lines = Vec::new();
        for scan in &levels {
            let own_rows = rows.iter().copied().filter(|&row| !scan.values[row].is_nan()).collect();
            // A peak scan is usually drawn against another detector's limit.
            let detector = detector_in(&scan.heading.text).filter(|&own| own != Detector::Peak || levels.len() > 1);
            lines.push((detector, own_rows));
        }
        lines
    }

    /// The points between one gap and the next.
    fn stretches(&self, column: &Raw, measure: Measure, rows: &[usize], reading: &mut Reading) -> Vec<Vec<LimitPoint>> {
        let mut stretches = Vec::new();
        let mut stretch: Vec<LimitPoint> = Vec::new();
        for (index, &row) in rows.iter().enumerate() {
            let written = column.values[row];
            let point = LimitPoint { hz: self.frequency.values[row], dbuv: measure.size(written) };
            let is_placeholder = written == 0.0 && !self.measured.is_empty();
            let applies = !written.is_nan() && !is_placeholder && POSSIBLE_DBUV.contains(&point.dbuv);
            if !applies || self.skips_to(rows, index) {
                stretches.push(std::mem::take(&mut stretch));
            } else if self.follows_empty_line(rows, index) {
                reading.warn(format!("The break above line {} is read as a gap in the limit.", self.lines[row]));
                stretches.push(std::mem::take(&mut stretch));
            }
            if applies {
                if let Some(&before) = stretch.last().filter(|_| self.settings.limit.is_linear_in_frequency) {
                    stretch.extend(linear_slope(before, point));
                }
                stretch.push(point);
            }
        }
        stretches.push(stretch);
        stretches
    }

    /// A scan of separate bands has no rows between them.
    fn skips_to(&self, rows: &[usize], index: usize) -> bool {
        if rows.len() < FEWEST_ROWS_OF_A_SCAN || index < 2 || index + 1 == rows.len() {
            return false;
        }
        let step_to = |index: usize| self.frequency.values[rows[index]] - self.frequency.values[rows[index - 1]];
        let usual_hz = step_to(index - 1).max(step_to(index + 1));
        step_to(index - 1) > 0.0 && step_to(index + 1) > 0.0 && step_to(index) > SKIP_RATIO * usual_hz
    }

    /// A limit file may part its bands, each of two rows or more, with an empty line.
    fn follows_empty_line(&self, rows: &[usize], index: usize) -> bool {
        if !self.measured.is_empty() || index < 2 || index + 1 == rows.len() {
            return false;
        }
        let is_apart = |index: usize| self.lines[rows[index]].abs_diff(self.lines[rows[index - 1]]) > 1;
        let rises = self.frequency.values[rows[index]] > self.frequency.values[rows[index - 1]];
        rises && is_apart(index) && !is_apart(index - 1) && !is_apart(index + 1)
    }
}

/// The points strictly between the two.
fn linear_slope(from: LimitPoint, to: LimitPoint) -> Vec<LimitPoint> {
    let mut points = Vec::new();
    if from.hz < to.hz && from.dbuv != to.dbuv && to.hz > 1.01 * from.hz {
        for step in 1..POINTS_PER_LINEAR_SLOPE {
            let hz = from.hz * (to.hz / from.hz).powf(step as f64 / POINTS_PER_LINEAR_SLOPE as f64);
            let dbuv = from.dbuv + (to.dbuv - from.dbuv) * (hz - from.hz) / (to.hz - from.hz);
            points.push(LimitPoint { hz, dbuv });
        }
    }
    points
}

/// A table with a row for each range, as standards print them. A limit has one column, or one for each end.
pub fn add_ranges(starts: &Raw, stops: &Raw, limits: &[Raw], reading: &mut Reading) {
    let mut rest = limits;
    while let [from, others @ ..] = rest {
        let to = others.first().filter(|next| next.heading.is_end_of_range()).unwrap_or(from);
        rest = if to.place == from.place { others } else { &others[1..] };
        let (Some(from_measure), Some(to_measure)) = (level_measure(from), level_measure(to)) else { continue };
        let mut segments = Vec::new();
        for row in 0..starts.values.len() {
            let span = Span::new(starts.values[row], stops.values[row]);
            let (start, stop) = (from.values[row], to.values[row]);
            if start.is_nan() {
                continue;
            }
            let from = Dbuv(from_measure.size(start));
            let to = if stop.is_nan() { from } else { Dbuv(to_measure.size(stop)) };
            segments.push(Segment { span, from, to });
        }
        let is_sound = |segment: &Segment| {
            let Span { low_hz, high_hz } = segment.span;
            0.0 < low_hz
                && low_hz < high_hz
                && [segment.from, segment.to].iter().all(|end| POSSIBLE_DBUV.contains(&end.0))
        };
        let name = from.heading.text.clone();
        if segments.len() <= MAX_SEGMENTS && segments.iter().all(is_sound) {
            segments.order_by(|a, b| a.span.low_hz.total_cmp(&b.span.low_hz));
            add_line(LimitLine { detector: detector_in(&name), name, segments }, reading);
        } else {
            reading.warn(format!(
                "{} is not read as a limit: it needs at most {MAX_SEGMENTS} ranges, each rising and with a possible level.",
                excerpt(&name)
            ));
        }
    }
}

/// The scans of line and neutral carry the same limit.
fn add_line(line: LimitLine, reading: &mut Reading) {
    let is_known = |known: &LimitLine| known.detector == line.detector && known.segments == line.segments;
    if !line.segments.is_empty() && !reading.limit_lines.iter().any(is_known) {
        reading.limit_lines.push(line);
    }
}
