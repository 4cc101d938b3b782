//! What a page paints, as plain data: in points, from the top left corner of the page as it is shown.

use super::geometry::bounds_of;
use super::warning::{Warning, Warnings};
use hayro::kurbo::{Point, Rect, Vec2};

// A page of detailed mechanical drawings stays under a tenth of each of these.
pub const MAX_SHAPES: usize = 200_000;
pub const MAX_POINTS: usize = 1_000_000;
pub const MAX_GLYPHS: usize = 100_000;
const MAX_PICTURES: usize = 64;
/// PDF's largest page is 14,400 points wide. Curves may run far beyond it, under a clip.
const MAX_COORDINATE: f64 = 1e7;
/// No plot can be read in less.
pub const MIN_PLOT_WIDTH: f64 = 50.0;
pub const MIN_PLOT_HEIGHT: f64 = 30.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    /// The largest difference in one channel.
    pub fn distance(self, other: Self) -> u8 {
        (0..3).map(|channel| self.0[channel].abs_diff(other.0[channel])).max().unwrap_or(0)
    }

    /// The margin allows for one of the two being given as CMYK.
    pub fn is_like(self, other: Self) -> bool {
        self.distance(other) <= 45
    }

    pub fn is_grey(self) -> bool {
        self.is_like(Self([self.0[1]; 3]))
    }

    pub fn is_white(self) -> bool {
        self.distance(Self([255; 3])) <= 12
    }
}

/// The lengths of a pattern's longest and shortest dash.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dashes {
    pub longest: f64,
    pub shortest: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Stroke { width: f64, dashes: Option<Dashes> },
    Fill,
}

/// One connected part of a path, with its Bézier segments flattened. A closed one ends where it starts.
#[derive(Clone, Debug)]
pub struct Shape {
    pub points: Vec<Point>,
    pub bounds: Rect,
    pub ink: Ink,
    pub colour: Colour,
    /// The box around the clip in force.
    pub clip: Rect,
}

impl Shape {
    pub fn new(points: Vec<Point>, ink: Ink, colour: Colour, clip: Rect) -> Self {
        Self { bounds: bounds_of(&points), points, ink, colour, clip }
    }

    pub fn is_closed(&self) -> bool {
        self.points.len() > 3 && self.points[0].distance(self.points[self.points.len() - 1]) < 0.01
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    /// The replacement character where the font does not say.
    pub character: char,
    /// On the baseline.
    pub origin: Point,
    /// A unit vector along the baseline.
    pub direction: Vec2,
    pub advance: f64,
    pub size: f64,
    pub colour: Colour,
}

/// Shapes and glyphs are each in the order of painting. All their numbers are finite.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub page: Rect,
    shapes: Vec<Shape>,
    glyphs: Vec<Glyph>,
    pictures: Vec<Rect>,
    covers: Vec<Cover>,
    point_count: usize,
    pub warnings: Warnings,
}

/// An opaque box, and how much was painted before it.
#[derive(Clone, Copy, Debug)]
struct Cover {
    area: Rect,
    shapes: usize,
    glyphs: usize,
}

fn is_sane(point: Point) -> bool {
    point.x.abs() < MAX_COORDINATE && point.y.abs() < MAX_COORDINATE
}

impl Drawing {
    pub fn new(page: Rect) -> Self {
        Self { page, ..Self::default() }
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    pub fn glyphs(&self) -> &[Glyph] {
        &self.glyphs
    }

    pub fn pictures(&self) -> &[Rect] {
        &self.pictures
    }

    pub fn add_shape(&mut self, mut shape: Shape) {
        let has_sane_width = match shape.ink {
            Ink::Stroke { width, .. } => (0.0..MAX_COORDINATE).contains(&width),
            Ink::Fill => true,
        };
        if shape.points.len() < 2 || !has_sane_width || !shape.points.iter().all(|&point| is_sane(point)) {
            return;
        }
        shape.clip = shape.clip.intersect(self.page);
        if !(shape.clip.area() > 0.0 && shape.clip.overlaps(shape.bounds.inflate(0.5, 0.5))) {
            return;
        }
        if self.shapes.len() >= MAX_SHAPES || self.point_count + shape.points.len() > MAX_POINTS {
            self.warnings.insert(Warning::TooManyLines);
            return;
        }
        self.point_count += shape.points.len();
        self.shapes.push(shape);
    }

    pub fn add_glyph(&mut self, glyph: Glyph) {
        let has_sane_size = (0.5..500.0).contains(&glyph.size) && (0.0..1000.0).contains(&glyph.advance);
        if !is_sane(glyph.origin) || !has_sane_size || !glyph.direction.is_finite() {
            return;
        }
        if self.glyphs.len() >= MAX_GLYPHS {
            self.warnings.insert(Warning::TooMuchText);
            return;
        }
        self.glyphs.push(glyph);
    }

    /// Some producers cut one picture into strips, which are put together again here.
    pub fn add_picture(&mut self, area: Rect) {
        if !area.is_finite() {
            return;
        }
        let area = area.intersect(self.page);
        let is_near = |a: f64, b: f64| (a - b).abs() < 1.0;
        if let Some(last) = self.pictures.last_mut() {
            let is_in_line = (is_near(last.x0, area.x0) && is_near(last.x1, area.x1))
                || (is_near(last.y0, area.y0) && is_near(last.y1, area.y1));
            if is_in_line && last.inflate(0.5, 0.5).overlaps(area) {
                *last = last.union(area);
                return;
            }
        }
        self.drop_small_picture();
        if self.pictures.len() < MAX_PICTURES {
            self.pictures.push(area);
        } else if could_hold_plot(area) {
            self.warnings.insert(Warning::TooManyPlots);
        }
    }

    fn drop_small_picture(&mut self) {
        self.pictures.pop_if(|last| !could_hold_plot(*last));
    }

    /// Notes an opaque box, which hides what has been painted under it so far.
    pub fn add_cover(&mut self, area: Rect) {
        self.covers.push(Cover { area, shapes: self.shapes.len(), glyphs: self.glyphs.len() });
    }

    /// Takes out what cannot be seen. Makers correct a plot by painting over its old labels, or over all of it.
    pub fn finish(&mut self) {
        /// Only the largest count, which bounds the work.
        const MAX_COVERS: usize = 200;
        self.drop_small_picture();
        let mut covers = std::mem::take(&mut self.covers);
        covers.sort_by(|a, b| b.area.area().total_cmp(&a.area.area()));
        covers.truncate(MAX_COVERS);
        // What a label or a legend hides of a curve is still true, so only a cover over a whole axis takes out lines.
        let axes: Vec<(usize, Rect)> = (self.shapes.iter().map(|shape| shape.bounds).enumerate())
            .filter(|(_, bounds)| bounds.width() >= MIN_PLOT_WIDTH && bounds.height() < 1.0)
            .collect();
        let hides = |cover: &Cover, index: usize, bounds: Rect| {
            index < cover.shapes && cover.area.contains_rect(bounds.inflate(0.1, 0.1))
        };
        let over_plots: Vec<&Cover> =
            covers.iter().filter(|cover| axes.iter().any(|&(index, bounds)| hides(cover, index, bounds))).collect();
        let mut index = 0;
        self.shapes.retain(|shape| {
            index += 1;
            !over_plots.iter().any(|cover| hides(cover, index - 1, shape.bounds))
        });
        let mut index = 0;
        self.glyphs.retain(|glyph| {
            index += 1;
            let middle = glyph.middle();
            !covers.iter().any(|cover| index <= cover.glyphs && cover.area.contains(middle))
        });
    }
}

/// The height of a digit, as a share of the font's size, in the usual sans-serif fonts.
pub const DIGIT_HEIGHT: f64 = 0.72;

impl Glyph {
    pub fn up(&self) -> Vec2 {
        Vec2::new(self.direction.y, -self.direction.x)
    }

    pub fn middle(&self) -> Point {
        self.origin + self.direction * self.advance / 2.0 + self.up() * self.size * DIGIT_HEIGHT / 2.0
    }
}

fn could_hold_plot(area: Rect) -> bool {
    area.width() >= MIN_PLOT_WIDTH && area.height() >= MIN_PLOT_HEIGHT
}
