//! Paints a chart. Lengths are in CSS pixels until the moment of drawing.

use super::axis::Axis;
use super::frame::{Frame, View};
use super::polyline::{Pixel, clipped, thinned};
use super::{Chart, ChartCurve, Ink, Stroke, Theme};
use crate::network::Span;
use plotters::element::{DashedPathElement, Drawable};
use plotters::prelude::{Color, DrawingBackend, FontFamily, IntoFont, SVGBackend, ShapeStyle};
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Backends take whole numbers, so they are given this many to a device pixel and must scale down.
pub const UNITS_PER_PIXEL: f64 = 4.0;
const FONT_SIZE: f64 = 11.5;
const OPEN_RADIUS: f64 = 2.4;
/// Half the width of a lone harmonic's bar or tick.
const MARK_REACH: f64 = 2.0;

type SetDashes<'a> = &'a dyn Fn(&[f64]);

/// A backend with what is needed to paint on it. Backends fail only when they are gone, so errors are dropped.
pub struct Canvas<'a, B> {
    pub backend: B,
    pub theme: &'a Theme,
    pub pixel_ratio: f64,
    /// The backend's own dashes, if it has them; far fewer calls than drawing each.
    pub set_dashes: Option<SetDashes<'a>>,
    /// The SVG backend shrinks text by this much.
    pub font_scale: f64,
}

impl<B: DrawingBackend> Canvas<'_, B> {
    fn units(&self, length: f64) -> f64 {
        length * self.pixel_ratio * UNITS_PER_PIXEL
    }

    fn place(&self, (x, y): Pixel) -> (i32, i32) {
        (self.units(x).round() as i32, self.units(y).round() as i32)
    }

    fn style(&self, ink: Ink, opacity: f64, width: f64) -> ShapeStyle {
        ShapeStyle {
            color: self.theme.colour(ink).mix(opacity),
            filled: true,
            stroke_width: self.units(width).round() as u32,
        }
    }

    fn text(&mut self, text: &str, at: Pixel, ink: Ink, align: HPos, size: f64) {
        if text.is_empty() {
            return;
        }
        let font = (FontFamily::Name(&self.theme.font), self.units(size) * self.font_scale).into_font();
        let (at, style) = (self.place(at), font.color(&self.theme.colour(ink)).pos(Pos::new(align, VPos::Center)));
        self.backend.draw_text(text, &style, at).ok();
    }

    fn fill(&mut self, outline: &[Pixel], ink: Ink, opacity: f64) {
        let (points, style): (Vec<_>, _) =
            (outline.iter().map(|&point| self.place(point)).collect(), self.style(ink, opacity, 0.0));
        self.backend.fill_polygon(points, &style).ok();
    }

    fn rectangle(&mut self, (left, top): Pixel, (right, bottom): Pixel, ink: Ink, opacity: f64) {
        self.fill(&[(left, top), (right, top), (right, bottom), (left, bottom)], ink, opacity);
    }

    /// A level or upright line on whole device pixels, so that it is sharp.
    fn rule(&mut self, from: Pixel, to: Pixel, opacity: f64) {
        let snap = |length: f64| (length * self.pixel_ratio).floor() / self.pixel_ratio;
        let width = snap(1.0).max(1.0 / self.pixel_ratio);
        self.rectangle((snap(from.0), snap(from.1)), (snap(to.0) + width, snap(to.1) + width), Ink::Text, opacity);
    }

    fn line(&mut self, points: &[Pixel], ink: Ink, stroke: Stroke, is_dense: bool) {
        let (opacity, width, dashes) = match stroke {
            Stroke::Bold => (1.0, 2.0, None),
            Stroke::Dashed => (1.0, 1.4, Some([7.0, 4.0])),
            Stroke::LongDashed => (1.0, 1.2, Some([16.0, 4.0])),
            Stroke::Dotted => (1.0, 1.5, Some([2.0, 3.0])),
            Stroke::Ghost => (0.4, 2.5, None),
            _ => (1.0, 1.2, None),
        };
        // A dense scan is a smear in which dashes and width add nothing but time.
        let (width, dashes) = if is_dense { (1.0 / self.pixel_ratio, None) } else { (width, dashes) };
        let (points, style): (Vec<_>, _) =
            (points.iter().map(|&point| self.place(point)).collect(), self.style(ink, opacity, width));
        match (dashes.map(|dashes| dashes.map(|length| self.units(length))), self.set_dashes) {
            (Some([dash, gap]), None) => {
                let path = DashedPathElement::new(std::iter::empty::<(i32, i32)>(), dash as i32, gap as i32, style);
                path.draw(points.into_iter(), &mut self.backend, (0, 0)).ok();
            }
            (dashes, set_dashes) => {
                if let Some(set_dashes) = set_dashes {
                    set_dashes(dashes.as_ref().map_or(&[], |dashes| dashes));
                }
                self.backend.draw_path(points, &style).ok();
            }
        }
    }

    fn dot(&mut self, at: Pixel, radius: f64, ink: Ink, is_filled: bool) {
        let (at, radius, style) = (self.place(at), self.units(radius) as u32, self.style(ink, 1.0, 1.6));
        self.backend.draw_circle(at, radius, &style, is_filled).ok();
    }

    fn grid(&mut self, frame: &Frame, unit: &str) {
        let Frame { x, y } = frame;
        for tick in x.ticks("Hz", 54.0) {
            let at = x.pixel(tick.value);
            self.rule((at, y.to), (at, y.from), if tick.is_major { 0.2 } else { 0.07 });
            self.text(&tick.label.unwrap_or_default(), (at, y.from + 13.0), Ink::Muted, HPos::Center, FONT_SIZE);
        }
        let ticks = if unit == "°" {
            Axis { low: y.low / 45.0, high: y.high / 45.0, ..*y }.ticks("", 18.0)
        } else {
            y.ticks(unit, if y.is_logarithmic { 16.0 } else { 26.0 })
        };
        for mut tick in ticks {
            if unit == "°" {
                (tick.value, tick.label) =
                    (tick.value * 45.0, Some(format!("{}°", tick.value * 45.0).replace('-', "−")));
            }
            let at = y.pixel(tick.value);
            self.rule((x.from, at), (x.to, at), if tick.is_major { 0.13 } else { 0.05 });
            self.text(&tick.label.unwrap_or_default(), (x.from - 6.0, at), Ink::Muted, HPos::Right, FONT_SIZE);
        }
        self.rule((x.from, y.to), (x.from, y.from), 0.45);
        self.rule((x.from, y.from), (x.to, y.from), 0.45);
    }

    /// A stem rises from the height `foot`.
    fn curve(&mut self, curve: &ChartCurve, frame: &Frame, foot: f64) {
        let Frame { x, y } = frame;
        let inside = curve.within(Span::new(x.low, x.high));
        let column = if curve.stroke == Stroke::Open { 2.0 * OPEN_RADIUS } else { 1.0 / self.pixel_ratio.min(1.5) };
        let stretches = |values: &[f64]| {
            let mut stretches = thinned(curve, values, x, column);
            stretches.iter_mut().flatten().for_each(|point| point.1 = y.pixel(point.1));
            stretches
        };
        match curve.stroke {
            Stroke::Shade => {
                for pair in curve.frequency_hz.chunks(2).filter(|pair| pair[1] >= x.low && pair[0] <= x.high) {
                    let [left, right] = [pair[0], pair[1]].map(|hz| x.pixel(hz).clamp(x.from, x.to));
                    self.rectangle((left, y.to), (right.max(left + 1.5), y.from), curve.ink, 0.13);
                }
            }
            Stroke::Band => {
                for (lower, upper) in stretches(&curve.values).into_iter().zip(stretches(&curve.upper)) {
                    let pinned = |&(px, py): &Pixel| (px.clamp(x.from, x.to), py.clamp(y.to, y.from));
                    if let ([low], [high], true) = (&lower[..], &upper[..], curve.is_harmonics) {
                        let corners = [(low.0 - MARK_REACH, high.1), (low.0 + MARK_REACH, low.1)];
                        self.rectangle(pinned(&corners[0]), pinned(&corners[1]), curve.ink, 0.17);
                        continue;
                    }
                    let edge = |points: Vec<Pixel>, outwards: f64| {
                        if inside.len() > 1500 { outer_edge(&points, outwards) } else { points }
                    };
                    let outline: Vec<Pixel> =
                        edge(lower, 1.0).iter().chain(edge(upper, -1.0).iter().rev()).map(pinned).collect();
                    self.fill(&outline, curve.ink, 0.17);
                }
            }
            Stroke::Open => {
                for point in stretches(&curve.values).concat().into_iter().filter(|&point| frame.holds(point)) {
                    self.open_circle(point, curve.ink);
                }
            }
            stroke => {
                let is_dense = curve.is_discrete && inside.len() > 1500;
                for stretch in stretches(&curve.values) {
                    if let ([point], true) = (&stretch[..], curve.is_harmonics) {
                        self.harmonic(*point, curve, frame, foot);
                        continue;
                    }
                    for part in clipped(&stretch, (x.from - 0.01, y.to), (x.to + 0.01, y.from)) {
                        self.line(&part, curve.ink, stroke, is_dense);
                    }
                    if curve.is_discrete && matches!(stroke, Stroke::Bold | Stroke::Thin) && inside.len() <= 400
                        || stretch.len() == 1
                    {
                        self.dots(&stretch, curve, frame);
                    }
                }
            }
        }
    }

    fn open_circle(&mut self, at: Pixel, ink: Ink) {
        self.set_dashes.inspect(|set_dashes| set_dashes(&[]));
        let (at, radius, style) = (self.place(at), self.units(OPEN_RADIUS) as u32, self.style(ink, 0.75, 1.0));
        self.backend.draw_circle(at, radius, &style, false).ok();
    }

    /// One that stands apart. Its mark tells the stroke: a stem, a dot or a tick.
    fn harmonic(&mut self, (x, y): Pixel, curve: &ChartCurve, frame: &Frame, foot: f64) {
        let top = y.clamp(frame.y.to, frame.y.from);
        if curve.stroke == Stroke::Bold && frame.holds((x, top)) {
            self.rectangle((x - 0.5, top), (x + 0.5, foot), curve.ink, 0.3);
        }
        match curve.stroke {
            _ if !frame.holds((x, y)) => {}
            Stroke::Bold => self.dot((x, y), 2.8, curve.ink, true),
            Stroke::Thin => self.dot((x, y), 2.0, curve.ink, true),
            stroke => {
                let opacity = if stroke == Stroke::Ghost { 0.5 } else { 1.0 };
                self.rectangle((x - MARK_REACH, y - 0.9), (x + MARK_REACH, y + 0.9), curve.ink, opacity);
            }
        }
    }

    /// Only where they stand apart.
    fn dots(&mut self, points: &[Pixel], curve: &ChartCurve, frame: &Frame) {
        for (index, &point) in points.iter().enumerate() {
            if frame.holds(point) && points.get(index + 1).map_or(index == 0, |next| next.0 - point.0 > 6.0) {
                self.dot(point, if curve.stroke == Stroke::Bold { 2.8 } else { 2.0 }, curve.ink, true);
            }
        }
    }

    fn plot(&mut self, chart: &Chart, view: &View, frame: &Frame) {
        self.grid(frame, chart.unit);
        let foot = if chart.unit == "dB" { frame.y.pixel(0.0).clamp(frame.y.to, frame.y.from) } else { frame.y.from };
        view.curves(chart).for_each(|curve| self.curve(curve, frame, foot));
        self.set_dashes.inspect(|set_dashes| set_dashes(&[]));
        if let Some(at) =
            chart.marker.map(|(hz, value)| (frame.x.pixel(hz), frame.y.pixel(value))).filter(|&at| frame.holds(at))
        {
            self.dot(at, 7.0, Ink::Text, false);
        }
        if chart.curves.iter().all(|curve| curve.ink == Ink::Limit || curve.stroke == Stroke::Shade) {
            let middle = ((frame.x.from + frame.x.to) / 2.0, frame.y.to + 0.2 * (frame.y.from - frame.y.to));
            self.text(chart.if_empty, middle, Ink::Text, HPos::Center, 13.0);
        }
    }

    /// The plot alone, for a page that has the title and legend in HTML.
    pub fn paint(&mut self, chart: &Chart, view: &View, width: f64, height: f64) -> Frame {
        let frame = Frame::new(chart, view, width, 0.0, height);
        self.plot(chart, view, &frame);
        frame
    }

    /// A picture that stands by itself.
    pub fn paint_with_legend(&mut self, chart: &Chart, view: &View, width: f64, height: f64) {
        self.rectangle((0.0, 0.0), (width, height), Ink::Background, 1.0);
        self.text(&format!("{} ({})", chart.title, chart.unit), (10.0, 14.0), Ink::Text, HPos::Left, 14.0);
        let (mut x, mut y) = (10.0, 36.0);
        for curve in view.curves(chart) {
            let name: String = curve.name.chars().take(48).map(|c| if c.is_control() { ' ' } else { c }).collect();
            // Measuring text would touch the host page, so its width is estimated.
            let length = 40.0 + name.chars().count() as f64 * FONT_SIZE * 0.56;
            if x + length > width && x > 10.0 {
                (x, y) = (10.0, y + 16.0);
            }
            match curve.stroke {
                Stroke::Band | Stroke::Shade => self.rectangle((x, y - 5.0), (x + 22.0, y + 5.0), curve.ink, 0.2),
                Stroke::Open => self.open_circle((x + 11.0, y), curve.ink),
                stroke => self.line(&[(x, y), (x + 22.0, y)], curve.ink, stroke, false),
            }
            self.text(&name, (x + 27.0, y), Ink::Text, HPos::Left, FONT_SIZE);
            x += length;
        }
        self.plot(chart, view, &Frame::new(chart, view, width, y + 8.0, height));
    }
}

/// Of each pair of thinned points, the one farther out: a band is drawn by its envelope.
fn outer_edge(points: &[Pixel], outwards: f64) -> Vec<Pixel> {
    points
        .chunks(2)
        .filter_map(|pair| pair.iter().copied().max_by(|a, b| (a.1 * outwards).total_cmp(&(b.1 * outwards))))
        .collect()
}

pub fn svg(chart: &Chart, view: &View, width: u32, height: u32) -> String {
    let mut text = String::new();
    let size = (width * UNITS_PER_PIXEL as u32, height * UNITS_PER_PIXEL as u32);
    let backend = SVGBackend::with_string(&mut text, size);
    Canvas { backend, theme: &Theme::paper(), pixel_ratio: 1.0, set_dashes: None, font_scale: 1.24 }.paint_with_legend(
        chart,
        view,
        width.into(),
        height.into(),
    );
    let root = format!(
        r#"width="{width}" height="{height}" role="img" aria-label="{}" stroke-linejoin="round""#,
        super::escape(&chart.title)
    );
    text.replacen(&format!(r#"width="{}" height="{}""#, size.0, size.1), &root, 1)
}
