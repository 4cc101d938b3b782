//! Channels over time, as SVG that the style sheet colours.

use super::axis::Axis;
use super::markup::escape;
use super::outline::{Extremes, Outline, TimeSpan};
use crate::import::Waveform;
use crate::units::{Unit, exact_si, si};

/// In pixels, as are the others. It holds the values' labels.
const LEFT_MARGIN: f64 = 46.0;
const RIGHT_MARGIN: f64 = 12.0;
/// Above each channel, for its title.
const TITLE_HEIGHT: f64 = 20.0;
/// For the times' labels and their title.
const BOTTOM_MARGIN: f64 = 36.0;
const TIME_LABEL_ROOM: f64 = 64.0;
const VALUE_LABEL_ROOM: f64 = 20.0;
/// Of a channel's span of values, above and below it.
const HEADROOM: f64 = 0.06;
/// The small picture is stretched to the width that it finds.
const THUMBNAIL_COLUMNS: f64 = 320.0;
const THUMBNAIL_HEIGHT: f64 = 32.0;
/// Times this many spans from zero need labels that are too long, and are counted from a round time instead.
const MOST_SPANS_FROM_ZERO: f64 = 1000.0;

/// One channel, ready to be drawn.
pub struct Lane {
    name: String,
    unit: Option<Unit>,
    outline: Outline,
}

/// The power of 1000 that suits a size, and the unit with that prefix.
fn scale_for(size: f64, symbol: &str) -> (f64, String) {
    let scale = 1000f64.powf((size.log10() / 3.0).floor().clamp(-4.0, 1.0));
    (scale, si(scale, symbol).trim_start_matches(['1', ' ']).into())
}

fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escape(text))
}

fn rectangle(class: &str, [left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> String {
    format!(r#"<path class="{class}" d="M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z"/>"#)
}

/// Along the highest values, and back along the lowest.
fn trace(columns: &[Extremes], left: f64, values: &Axis, scale: f64) -> String {
    let point = |index: usize, value: f64| format!(" {},{:.1}", left + index as f64 + 0.5, values.pixel(value / scale));
    let highs = columns.iter().enumerate().map(|(index, column)| point(index, column.high));
    let lows = columns.iter().enumerate().rev().map(|(index, column)| point(index, column.low));
    format!(r#"<polygon class="trace" points="{}"/>"#, highs.chain(lows).collect::<String>())
}

/// With a little room, and never empty.
fn values_range(columns: &[Extremes]) -> Extremes {
    let Extremes { low, high } = columns.iter().fold(columns[0], |so_far, &column| so_far.with(column));
    let room = if high > low { HEADROOM * (high - low) } else { high.abs().max(1.0) };
    Extremes { low: low - room, high: high + room }
}

/// Veils what is in view but not kept, and marks the ends.
fn crop_marks(times: &Axis, kept: TimeSpan, heights: [f64; 2]) -> String {
    let mut marks = String::new();
    for (end_s, border) in [(kept.from_s, times.from), (kept.to_s, times.to)] {
        let pixel = times.pixel(end_s);
        let x = pixel.clamp(times.from, times.to);
        marks += &rectangle("left-out", [border, x], heights);
        if (pixel - x).abs() < 0.5 {
            marks += &rectangle("crop-end", [x, x], heights);
        }
    }
    marks
}

impl Lane {
    /// It looks at every sample.
    pub fn new(waveform: &Waveform) -> Self {
        Self { name: waveform.name.clone(), unit: waveform.unit, outline: Outline::new(&waveform.samples) }
    }

    pub fn whole(&self) -> TimeSpan {
        self.outline.whole()
    }

    /// The whole channel with no axes, for beside its file.
    pub fn thumbnail(&self, kept: TimeSpan) -> String {
        let whole = self.whole();
        let columns = self.outline.columns(whole, THUMBNAIL_COLUMNS as usize);
        let Extremes { low, high } = values_range(&columns);
        let values = Axis { low, high, from: THUMBNAIL_HEIGHT, to: 0.0, is_logarithmic: false };
        let times =
            Axis { low: whole.from_s, high: whole.to_s, from: 0.0, to: THUMBNAIL_COLUMNS, is_logarithmic: false };
        let marks = if kept == whole { String::new() } else { crop_marks(&times, kept, [0.0, THUMBNAIL_HEIGHT]) };
        format!(
            r#"<svg class="waveform thumbnail" viewBox="0 0 {THUMBNAIL_COLUMNS} {THUMBNAIL_HEIGHT}" preserveAspectRatio="none" role="img" aria-label="{} over time">{}{marks}</svg>"#,
            escape(&self.name),
            trace(&columns, 0.0, &values, 1.0),
        )
    }

    /// Its title, grid and trace. The values' axis suits what is in view.
    fn drawn(&self, times: &Axis, [top, bottom]: [f64; 2]) -> String {
        let view = TimeSpan { from_s: times.low, to_s: times.high };
        let columns = self.outline.columns(view, (times.to - times.from) as usize);
        let Extremes { low, high } = values_range(&columns);
        let (scale, title) = match self.unit {
            Some(unit) => {
                let (scale, unit) = scale_for(high.max(-low), unit.symbol());
                (scale, format!("{} ({unit})", self.name))
            }
            None => (1.0, self.name.clone()),
        };
        let values = Axis { low: low / scale, high: high / scale, from: bottom, to: top, is_logarithmic: false };
        let mut drawn = text(times.from, top - 5.0, "start", &title);
        for tick in values.ticks("", VALUE_LABEL_ROOM) {
            let y = values.pixel(tick.value);
            drawn += &rectangle("grid", [times.from, times.to], [y, y]);
            drawn += &text(times.from - 5.0, y + 4.0, "end", &tick.label.unwrap_or_default());
        }
        drawn + &trace(&columns, times.from, &values, scale)
    }
}

/// Where the channels stand in a picture of that size, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WaveformPicture {
    pub width: f64,
    pub height: f64,
}

impl WaveformPicture {
    pub fn plot_width(self) -> f64 {
        (self.width - LEFT_MARGIN - RIGHT_MARGIN).floor().max(1.0)
    }

    /// How far across the plot a place in the picture is: 0 at its left, and 1 at its right.
    pub fn share(self, x: f64) -> f64 {
        (x - LEFT_MARGIN) / self.plot_width()
    }

    /// The channels one above the other, on one axis of time.
    pub fn svg(self, lanes: &[Lane], view: TimeSpan, kept: TimeSpan) -> String {
        let (from, to) = (LEFT_MARGIN, LEFT_MARGIN + self.plot_width());
        let times = Axis { low: view.from_s, high: view.to_s, from, to, is_logarithmic: false };
        let (origin_s, scale, title) = time_scale(view);
        let labelled = Axis { low: (view.from_s - origin_s) / scale, high: (view.to_s - origin_s) / scale, ..times };
        let ticks = labelled.ticks("", TIME_LABEL_ROOM);
        let bottom = self.height - BOTTOM_MARGIN;
        let lane_height = bottom / lanes.len() as f64;

        let mut drawn = text((from + to) / 2.0, self.height - 4.0, "middle", &title);
        for (index, lane) in lanes.iter().enumerate() {
            let heights = [index as f64 * lane_height + TITLE_HEIGHT, (index + 1) as f64 * lane_height];
            for tick in &ticks {
                drawn += &rectangle("grid", [labelled.pixel(tick.value); 2], heights);
            }
            drawn += &lane.drawn(&times, heights);
            drawn += &rectangle("frame", [from, to], heights);
            drawn += &crop_marks(&times, kept, heights);
        }
        for tick in ticks {
            drawn += &text(labelled.pixel(tick.value), bottom + 15.0, "middle", &tick.label.unwrap_or_default());
        }
        let names: Vec<&str> = lanes.iter().map(|lane| lane.name.as_str()).collect();
        let description = format!("{} from {} to {}", names.join(" and "), si(view.from_s, "s"), si(view.to_s, "s"));
        format!(
            r#"<svg class="waveform" viewBox="0 0 {} {}" role="img" aria-label="{}">{drawn}</svg>"#,
            self.width,
            self.height,
            escape(&description)
        )
    }
}

/// The time that the labels count from, their unit in seconds, and the axis's title.
fn time_scale(view: TimeSpan) -> (f64, f64, String) {
    let furthest_s = view.to_s.max(-view.from_s);
    if furthest_s < MOST_SPANS_FROM_ZERO * view.seconds() {
        let (scale, unit) = scale_for(furthest_s, "s");
        return (0.0, scale, format!("Time ({unit})"));
    }
    let step_s = 10f64.powf(view.seconds().log10().ceil());
    let origin_s = (view.from_s / step_s).floor() * step_s;
    let (scale, unit) = scale_for(view.seconds(), "s");
    (origin_s, scale, format!("Time after {} ({unit})", exact_si(origin_s, "s")))
}
