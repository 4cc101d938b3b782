//! Puts frames, axes, curves and proposals together.

use super::axes::{self, Axes, FrameKind};
use super::curves::{Piece, curves};
use super::drawing::Shape;
use super::filled_in;
use super::frames::{Frame, frames};
use super::geometry::area_of;
use super::number::{Number, labels_in};
use super::proposals::{DrawnPlot, Wording, tell_apart};
use super::rules::Rules;
use super::text::Phrase;
use super::warning::{Warning, Warnings};
use filterfit_datasheet::{Curve, Plot, Point, Proposal};
use hayro::kurbo::Rect;

const MAX_PLOTS: usize = 32;

/// In reading order, and the warnings about the curves that were filled in.
pub fn plots(shapes: &[Shape], phrases: &[Phrase], warnings: &mut Warnings) -> (Vec<Plot>, Vec<String>) {
    let mut framed = loss_frames(shapes, phrases, warnings);
    axes::share(&mut framed);
    let mut found: Vec<DrawnPlot> = Vec::new();
    for (frame, axes) in framed {
        let (curves, flaws) = curves(shapes, &frame, warnings);
        // With both axes read, a plot is of use even if its curves are a picture.
        if !curves.is_empty() || axes.are_read() {
            found.push(DrawnPlot { frame, axes, curves, flaws });
        }
    }
    if found.is_empty() {
        return Default::default();
    }
    let descriptions = Wording::new(shapes, phrases, &found).describe(&found);
    let (mut plots, mut filled_in) = (Vec::new(), Vec::new());
    for (DrawnPlot { frame, axes, curves, flaws }, (title, proposals)) in found.into_iter().zip(descriptions) {
        let plot = Plot {
            frame: area_of(frame.area),
            title,
            frequency_hz: axes.frequency.ticks(),
            loss_db: axes.loss.ticks(),
            frequency_lines: frame.upright_lines,
            loss_lines: frame.level_lines,
            curves: curves.into_iter().zip(proposals).map(|(line, proposal)| curve(line, proposal)).collect(),
        };
        filled_in.extend(filled_in::warnings(&plot, plots.len() + 1, axes, &flaws));
        plots.push(plot);
    }
    tell_apart(&mut plots);
    (plots, filled_in)
}

fn curve(line: Piece, proposal: Proposal) -> Curve {
    let points = line.points.iter().map(|point| Point { x: point.x, y: point.y }).collect();
    Curve { points, colour: line.pen.colour.0, is_dashed: line.pen.dashes.is_some(), proposal }
}

fn loss_frames(shapes: &[Shape], phrases: &[Phrase], warnings: &mut Warnings) -> Vec<(Frame, Axes)> {
    let numbers: Vec<Number> = phrases.iter().flat_map(labels_in).collect();
    let mut found: Vec<(Frame, Axes)> = Vec::new();
    let mut other_plots: Vec<Rect> = Vec::new();
    let classified = |frame: Frame| (axes::classify(&frame, &numbers, phrases), frame);
    let mut candidates: Vec<(FrameKind, Frame)> =
        frames(&Rules::new(shapes, warnings), warnings).into_iter().map(classified).collect();
    candidates.sort_by_key(|(kind, _)| matches!(kind, FrameKind::Loss(axes) if !axes.is_labelled_outside));
    for (kind, frame) in candidates {
        let area = frame.area;
        let overlaps = |other: &Rect| other.intersect(area).area() > 0.2 * other.area().min(area.area());
        if found.iter().any(|(other, _)| overlaps(&other.area)) {
            continue;
        }
        match kind {
            FrameKind::NoPlot => {}
            FrameKind::OtherQuantity => other_plots.push(area),
            // A part of another plot, or a panel around it, has its grid but may miss its titles.
            FrameKind::Loss(axes)
                if other_plots
                    .iter()
                    .any(|other| overlaps(other) && !(axes.are_read() && other.contains_rect(area))) => {}
            FrameKind::Loss(_) if found.len() == MAX_PLOTS => {
                warnings.insert(Warning::TooManyPlots);
                break;
            }
            FrameKind::Loss(mut axes) => {
                axes::note_illegible_labels(&mut axes, area, shapes, phrases);
                if axes::has_second_quantity(&frame, &numbers, phrases) {
                    warnings.insert(Warning::SecondQuantity);
                }
                found.push((frame, axes));
            }
        }
    }
    // Plots side by side are seldom exactly level with each other.
    let areas: Vec<Rect> = found.iter().map(|(frame, _)| frame.area).collect();
    found.sort_by_key(|(frame, _)| {
        let rows_above = areas.iter().filter(|other| other.y1 < frame.area.center().y).count();
        (rows_above, frame.area.x0 as i64)
    });
    found
}
