//! Decides whether a frame is a plot of loss against frequency, and reads its axes.

mod frequency;
mod log_grid;
mod loss;
mod places;
mod scale;

use super::drawing::{Ink, Shape};
use super::frames::Frame;
use super::number::{Number, Unit, frequency_units_in};
use super::text::Phrase;
use super::vocabulary::{names_decibels, names_loss, names_other_quantity};
use filterfit_datasheet::Tick;
use frequency::FrequencyLabels;
use hayro::kurbo::Rect;
use loss::LossLabels;
use places::Labels;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    Read([Tick; 2]),
    /// It has labels, but their unit or their places are unclear.
    Unclear,
    /// No labels were found.
    Bare,
}

impl Axis {
    pub fn ticks(self) -> Option<[Tick; 2]> {
        match self {
            Self::Read(ticks) => Some(ticks),
            Self::Unclear | Self::Bare => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Axes {
    pub frequency: Axis,
    pub loss: Axis,
    /// The frequencies stand along the outside of the frame, as they do not for a panel around a plot.
    pub is_labelled_outside: bool,
}

impl Axes {
    pub fn are_read(self) -> bool {
        self.frequency.ticks().is_some() && self.loss.ticks().is_some()
    }

    pub fn hertz_at(self, x: f64) -> Option<f64> {
        let [a, b] = self.frequency.ticks()?;
        Some(a.value * (b.value / a.value).powf((x - a.at) / (b.at - a.at)))
    }

    pub fn loss_db_at(self, y: f64) -> Option<f64> {
        let [a, b] = self.loss.ticks()?;
        Some(a.value + (b.value - a.value) * (y - a.at) / (b.at - a.at))
    }
}

pub enum FrameKind {
    /// As far as can be told.
    Loss(Axes),
    OtherQuantity,
    NoPlot,
}

pub fn classify(frame: &Frame, numbers: &[Number], phrases: &[Phrase]) -> FrameKind {
    if frame.upright_lines.len() < 2 || frame.level_lines.len() < 2 {
        return FrameKind::NoPlot;
    }
    let near = places::near(frame, numbers);
    let found = frequency_axis(frame, &near, phrases);
    let is_labelled_outside = found.as_ref().is_some_and(|(_, is_outside)| *is_outside);
    let frequency = match found.map(|(found, _)| found) {
        Some(Found::Axis(axis)) => axis,
        None if log_grid::is_logarithmic(&frame.upright_lines) => Axis::Bare,
        Some(Found::OtherQuantity) => return FrameKind::OtherQuantity,
        None => return FrameKind::NoPlot,
    };
    let upwards: Vec<f64> = frame.level_lines.iter().rev().map(|y| -y).collect();
    match loss_axis(frame, &near, phrases) {
        Some(Found::OtherQuantity) => FrameKind::OtherQuantity,
        None | Some(Found::Axis(Axis::Unclear)) if log_grid::is_logarithmic(&upwards) => FrameKind::OtherQuantity,
        Some(Found::Axis(loss)) => FrameKind::Loss(Axes { frequency, loss, is_labelled_outside }),
        None => FrameKind::Loss(Axes { frequency, loss: Axis::Bare, is_labelled_outside }),
    }
}

enum Found {
    Axis(Axis),
    OtherQuantity,
}

/// With whether its labels are outside the frame.
fn frequency_axis(frame: &Frame, numbers: &[Number], phrases: &[Phrase]) -> Option<(Found, bool)> {
    let mut unclear = None;
    for row in places::rows(frame, numbers) {
        let titles = places::titles_of_row(frame, &row, phrases);
        let units = frequency_units(&titles);
        let has_units = row.numbers.iter().any(|number| number.reading.unit.is_some());
        let is_other = units.is_empty() && !has_units && titles.iter().any(|title| names_other_quantity(&title.text));
        // Two numbers under a box make no plot of it.
        let is_axis = row.numbers.len() > 2 || log_grid::is_logarithmic(&frame.upright_lines);
        match frequency::read(&row.numbers, &units, frame) {
            // A panel around a plot has the plot's labels inside it, but not its lines.
            Some(FrequencyLabels::Read(ticks)) if !row.is_outside && !are_on_lines(ticks, frame) => {}
            Some(FrequencyLabels::Read(ticks)) if !is_other => {
                return Some((Found::Axis(Axis::Read(ticks)), row.is_outside));
            }
            Some(FrequencyLabels::Unclear) if !is_other && row.is_outside && is_axis => {
                unclear = Some((Found::Axis(Axis::Unclear), true));
            }
            Some(_) if row.is_outside && is_axis && unclear.is_none() => {
                return Some((Found::OtherQuantity, true));
            }
            _ => {}
        }
    }
    unclear
}

fn are_on_lines(ticks: [Tick; 2], frame: &Frame) -> bool {
    ticks
        .iter()
        .all(|tick| scale::nearest_line(&frame.upright_lines, tick.at).is_some_and(|line| (line - tick.at).abs() < 1.5))
}

/// Ascending, and each once.
fn frequency_units(titles: &[&Phrase]) -> Vec<i32> {
    let mut units: Vec<i32> = titles.iter().flat_map(|title| frequency_units_in(&title.text)).collect();
    units.sort_unstable();
    units.dedup();
    units
}

fn loss_axis(frame: &Frame, numbers: &[Number], phrases: &[Phrase]) -> Option<Found> {
    let mut first_found = None;
    for column in places::columns(frame, numbers) {
        let Some(labels) = loss::read(&column.numbers, frame) else { continue };
        let found = match (labels, loss_unit(frame, &column, phrases)) {
            (LossLabels::Read(ticks), LossUnit::Decibel) => return Some(Found::Axis(Axis::Read(ticks))),
            (LossLabels::NotLoss, _) | (_, LossUnit::Other) => Found::OtherQuantity,
            _ => Found::Axis(Axis::Unclear),
        };
        if column.is_outside {
            first_found.get_or_insert(found);
        }
    }
    let is_other = || places::titles_beside(frame, phrases).iter().any(|title| is_other_title(title));
    first_found.or_else(|| is_other().then_some(Found::OtherQuantity))
}

/// Whether the frame's right side is the axis of another quantity, which some of its curves then show.
pub fn has_second_quantity(frame: &Frame, numbers: &[Number], phrases: &[Phrase]) -> bool {
    places::columns(frame, &places::near(frame, numbers))
        .iter()
        .any(|column| column.is_outside && matches!(loss_unit(frame, column, phrases), LossUnit::Other))
}

enum LossUnit {
    Decibel,
    Other,
    NotNamed,
}

fn is_other_title(title: &Phrase) -> bool {
    names_other_quantity(&title.text) && !names_loss(&title.text)
}

fn loss_unit(frame: &Frame, column: &Labels, phrases: &[Phrase]) -> LossUnit {
    let titles = places::titles_of_column(column, phrases);
    let says_loss = |phrase: &Phrase| names_decibels(&phrase.text) || names_loss(&phrase.text);
    if titles.iter().any(|title| !title.is_level() && is_other_title(title)) {
        LossUnit::Other
    } else if titles.iter().any(|title| says_loss(title))
        || column.numbers.iter().any(|number| number.reading.unit == Some(Unit::Decibel))
    {
        LossUnit::Decibel
    } else if titles.iter().any(|title| title.words.len() <= 3 && is_other_title(title)) {
        LossUnit::Other
    } else {
        let Rect { x0, y0, x1, .. } = frame.area.union(column.bounds);
        let above = Rect::new(x0, y0 - 6.0 * column.size, x1, y0);
        let is_headed = phrases.iter().any(|phrase| above.overlaps(phrase.bounds) && says_loss(phrase));
        if is_headed { LossUnit::Decibel } else { LossUnit::NotNamed }
    }
}

/// Labels that are outlines, or in a font that does not name its characters, may differ from another plot's.
pub fn note_illegible_labels(axes: &mut Axes, frame: Rect, shapes: &[Shape], phrases: &[Phrase]) {
    /// In points: beyond the ticks, and about a line of small text deep.
    const LABEL_GAPS: [f64; 2] = [4.0, 12.0];
    let is_letter =
        |shape: &&Shape| shape.ink == Ink::Fill && shape.points.len() > 8 && shape.bounds.size().max_side() < 12.0;
    let letters = shapes.iter().filter(is_letter).map(|shape| shape.bounds);
    let unnamed = phrases.iter().filter(|phrase| phrase.text.contains(char::REPLACEMENT_CHARACTER));
    let marks = letters.chain(unnamed.map(|phrase| phrase.bounds));
    let [near, far] = LABEL_GAPS;
    let below = Rect { y0: frame.y1 + near, y1: frame.y1 + far, ..frame };
    let left = Rect { x0: frame.x0 - far, x1: frame.x0 - near, ..frame };
    for (axis, strip) in [(&mut axes.frequency, below), (&mut axes.loss, left)] {
        if *axis == Axis::Bare && marks.clone().filter(|mark| mark.overlaps(strip)).count() >= 2 {
            *axis = Axis::Unclear;
        }
    }
}

/// A row of plots may label only the first one's loss axis, and a column only the last one's frequencies.
pub fn share(plots: &mut [(Frame, Axes)]) {
    // The box of a legend may add a line or two, or hide one.
    let are_same = |a: &[f64], b: &[f64]| {
        let is_shared = |at: &f64| scale::nearest_line(b, *at).is_some_and(|line| (line - at).abs() < 0.5);
        let shared = a.iter().filter(|at| is_shared(at)).count();
        shared > 2 && shared + 2 >= a.len().max(b.len()) && is_shared(&a[0]) && is_shared(&a[a.len() - 1])
    };
    // Twice, for a plot that takes from one that has taken.
    for _ in 0..2 {
        for index in 0..plots.len() {
            let (frame, mut axes) = plots[index].clone();
            for (other, its) in plots.iter() {
                let is_stacked = are_same(&frame.upright_lines, &other.upright_lines);
                let is_in_row = are_same(&frame.level_lines, &other.level_lines);
                if axes.frequency == Axis::Bare && is_stacked && its.frequency.ticks().is_some() {
                    axes.frequency = its.frequency;
                }
                if axes.loss == Axis::Bare && is_in_row && its.loss.ticks().is_some() {
                    axes.loss = its.loss;
                }
            }
            plots[index].1 = axes;
        }
    }
}
