//! Runs a page through hayro's interpreter, and keeps what it paints.

use super::drawing::{Colour, Dashes, Drawing, Glyph, Ink, MAX_POINTS, Shape};
use super::geometry::is_rectilinear;
use hayro::hayro_interpret::font::{self, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, SoftMask, StrokeProps, TransformExt, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect, Shape as _, Vec2};

/// How far a flattened Bézier segment may stray: 0.02 dB on the smallest plots.
const FLATNESS: f64 = 0.01;
const MAX_STEPS_PER_BEZIER: f64 = 48.0;
/// hayro's glyphs are drawn on a square of this size.
const UNITS_PER_EM: f64 = 1000.0;
/// Stands for a gradient or a pattern.
const MID_GREY: Colour = Colour([128; 3]);

pub fn collect(page: &Page<'_>) -> Drawing {
    let (width, height) = page.render_dimensions();
    let area = Rect::new(0.0, 0.0, f64::from(width), f64::from(height));
    let cache = InterpreterCache::new();
    let transform = page.initial_transform(true).to_kurbo();
    let mut context = Context::new(transform, area, &cache, page.xref(), InterpreterSettings::default());
    let mut collector = Collector { drawing: Drawing::new(area), clips: Vec::new(), groups: Vec::new() };
    interpret_page(page, &mut context, &mut collector);
    collector.drawing.finish();
    collector.drawing
}

#[derive(Clone, Copy)]
struct Clip {
    bounds: Rect,
    is_box: bool,
}

/// Ordered so that the least of several layers is their joint effect.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Opacity {
    Invisible,
    Translucent,
    Opaque,
}

impl Opacity {
    fn new(alpha: f32, is_masked: bool, blend_mode: BlendMode) -> Self {
        if alpha < 0.02 {
            Self::Invisible
        } else if alpha < 0.99 || is_masked || blend_mode != BlendMode::Normal {
            Self::Translucent
        } else {
            Self::Opaque
        }
    }
}

struct Collector {
    drawing: Drawing,
    /// Each entry includes those before it, in both stacks.
    clips: Vec<Clip>,
    groups: Vec<Opacity>,
}

impl Collector {
    fn clip(&self) -> Clip {
        self.clips.last().copied().unwrap_or(Clip { bounds: self.drawing.page, is_box: true })
    }

    fn group_opacity(&self) -> Opacity {
        self.groups.last().copied().unwrap_or(Opacity::Opaque)
    }

    fn paint(&self, props: &DrawProps<'_>) -> (Colour, Opacity) {
        let Paint::Color(colour) = &props.paint else {
            return (MID_GREY, self.group_opacity().min(Opacity::Translucent));
        };
        let [red, green, blue, alpha] = colour.to_rgba().to_rgba8();
        let opacity = Opacity::new(f32::from(alpha) / 255.0, props.soft_mask.is_some(), props.blend_mode);
        (Colour([red, green, blue]), opacity.min(self.group_opacity()))
    }
}

impl<'a> Device<'a> for Collector {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let (colour, opacity) = self.paint(&props);
        let ink = match mode {
            DrawMode::Fill(_) => Ink::Fill,
            DrawMode::Stroke(stroke) | DrawMode::FillAndStroke(_, stroke) => stroke_ink(stroke, props.transform),
            DrawMode::Invisible => return,
        };
        if opacity == Opacity::Invisible {
            return;
        }
        let clip = self.clip();
        let parts = flattened(path, props.transform);
        let is_alone = parts.len() == 1;
        for mut points in parts {
            if ink == Ink::Fill && points.first() != points.last() {
                points.push(points[0]);
            }
            let shape = Shape::new(points, ink, colour, clip.bounds);
            if ink == Ink::Fill && opacity == Opacity::Opaque && is_alone && clip.is_box && is_box(&shape.points) {
                self.drawing.add_cover(shape.bounds.intersect(clip.bounds));
            }
            self.drawing.add_shape(shape);
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let (colour, opacity) = self.paint(&props);
        // Invisible text comes from character recognition, and may be wrong.
        if opacity == Opacity::Invisible || matches!(mode, DrawMode::Invisible) {
            return;
        }
        for glyph in run.glyphs() {
            let [a, b, c, d, x, y] = (props.transform * glyph.transform()).as_coeffs();
            let along = Vec2::new(a, b);
            let direction = along.normalize();
            let size = direction.cross(Vec2::new(c, d)).abs() * UNITS_PER_EM;
            let characters = characters_of(glyph);
            let advance = advance_of(glyph) * along.length() / characters.len() as f64;
            for (index, character) in characters.into_iter().enumerate() {
                let origin = Point::new(x, y) + direction * advance * index as f64;
                let glyph = Glyph { character, origin, direction, advance, size, colour };
                if self.clip().bounds.contains(glyph.middle()) {
                    self.drawing.add_glyph(glyph);
                }
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, f64::from(image.width()), f64::from(image.height()));
        self.drawing.add_picture(props.transform.transform_rect_bbox(pixels).intersect(self.clip().bounds));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let outer = self.clip();
        let is_box = clip.path.elements().len() <= 6
            && matches!(flattened(&clip.path, Affine::IDENTITY).as_slice(), [points] if is_box(points));
        let bounds = outer.bounds.intersect(clip.path.bounding_box());
        self.clips.push(Clip { bounds, is_box: is_box && outer.is_box });
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, alpha: f32, mask: Option<SoftMask<'a>>, blend_mode: BlendMode) {
        self.groups.push(Opacity::new(alpha, mask.is_some(), blend_mode).min(self.group_opacity()));
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}

fn is_box(points: &[Point]) -> bool {
    (4..=6).contains(&points.len()) && is_rectilinear(points)
}

/// At least one, and no more than a ligature has.
fn characters_of(glyph: &font::Glyph<'_>) -> Vec<char> {
    match glyph.as_unicode() {
        Some(BfString::Char(character)) => vec![character],
        Some(BfString::String(text)) if !text.is_empty() => text.chars().take(4).collect(),
        _ => vec![char::REPLACEMENT_CHARACTER],
    }
}

fn advance_of(glyph: &font::Glyph<'_>) -> f64 {
    let advance = match glyph {
        font::Glyph::Outline(outline) => outline.advance_width(),
        font::Glyph::Type3(drawn) => drawn.advance_width(),
    };
    advance.map_or(UNITS_PER_EM / 2.0, f64::from)
}

fn stroke_ink(stroke: &StrokeProps, transform: Affine) -> Ink {
    let scale = transform.determinant().abs().sqrt();
    let pattern: Vec<f64> = stroke.dash_array.iter().take(16).map(|&length| f64::from(length) * scale).collect();
    // A pattern of odd length swaps dashes and gaps each time round.
    let twice = pattern.repeat(2);
    let has_gaps = twice.iter().skip(1).step_by(2).any(|&gap| gap > 0.05);
    let dashes = has_gaps.then(|| Dashes {
        longest: twice.iter().step_by(2).copied().fold(0.0, f64::max),
        shortest: twice.iter().step_by(2).copied().fold(f64::MAX, f64::min),
    });
    Ink::Stroke { width: f64::from(stroke.line_width).abs() * scale, dashes }
}

/// The connected parts of a path. None is empty.
fn flattened(path: &BezPath, transform: Affine) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    let mut point_count = 0;
    for &element in path.elements() {
        let element = transform * element;
        if let PathEl::MoveTo(point) = element {
            parts.push(vec![point]);
        }
        let Some(part) = parts.last_mut() else { continue };
        let (count_before, last) = (part.len(), part[part.len() - 1]);
        match element {
            PathEl::MoveTo(_) => {}
            PathEl::LineTo(point) => part.push(point),
            PathEl::QuadTo(control, end) => push_bezier(part, QuadBez::new(last, control, end).raise()),
            PathEl::CurveTo(first, second, end) => push_bezier(part, CubicBez::new(last, first, second, end)),
            PathEl::ClosePath if last != part[0] => part.push(part[0]),
            PathEl::ClosePath => {}
        }
        point_count += part.len() - count_before;
        if point_count > MAX_POINTS {
            break;
        }
    }
    parts
}

/// Takes even steps, by Wang's bound. kurbo's `flatten` has no limit to its steps on a huge segment.
fn push_bezier(points: &mut Vec<Point>, bezier: CubicBez) {
    let CubicBez { p0, p1, p2, p3 } = bezier;
    let bend = ((p0 - p1) + (p2 - p1)).length().max(((p1 - p2) + (p3 - p2)).length());
    let steps = (0.75 * bend / FLATNESS).sqrt().ceil().clamp(1.0, MAX_STEPS_PER_BEZIER) as usize;
    points.extend((1..steps).map(|step| bezier.eval(step as f64 / steps as f64)));
    points.push(p3);
}
