//! The level and upright lines of a page, however they were painted.

use super::drawing::{Ink, Shape};
use super::geometry::{is_level, is_rectilinear, is_upright};
use super::warning::{Warning, Warnings};
use hayro::kurbo::{Point, Rect};

/// A filled box that is thinner than this stands for a line.
const MAX_THICKNESS: f64 = 2.2;
/// A side of a rounded box. Shorter straight stretches occur in letters and curves.
const MIN_SIDE: f64 = 20.0;
const MAX_OFFSET: f64 = 0.3;
/// Between the dashes of a grid line.
const MAX_GAP: f64 = 3.5;
/// In each direction.
const MAX_RULES: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// The y of a level rule, or the x of an upright one.
    pub at: f64,
    pub from: f64,
    pub to: f64,
}

impl Rule {
    pub fn length(self) -> f64 {
        self.to - self.from
    }

    pub fn reaches(self, place: f64, slack: f64) -> bool {
        (self.from - slack..=self.to + slack).contains(&place)
    }
}

/// Each list ascends in `at`.
#[derive(Default)]
pub struct Rules {
    pub level: Vec<Rule>,
    pub upright: Vec<Rule>,
}

impl Rules {
    pub fn new(shapes: &[Shape], warnings: &mut Warnings) -> Self {
        let mut rules = Self::default();
        for shape in shapes {
            rules.add_shape(shape);
        }
        Self { level: longest(joined(rules.level), warnings), upright: longest(joined(rules.upright), warnings) }
    }

    fn add_shape(&mut self, shape: &Shape) {
        let (bounds, middle) = (shape.bounds, shape.bounds.center());
        let is_rectilinear = is_rectilinear(&shape.points);
        let thickness = bounds.size().min_side();
        let is_bar = thickness <= MAX_THICKNESS && (is_rectilinear || bounds.size().max_side() >= MIN_SIDE);
        if shape.ink == Ink::Fill && is_bar {
            // A square dot may belong to a line of either direction.
            if bounds.width() > 0.7 * bounds.height() {
                self.add(Point::new(bounds.x0, middle.y), Point::new(bounds.x1, middle.y), shape.clip);
            }
            if bounds.height() > 0.7 * bounds.width() {
                self.add(Point::new(middle.x, bounds.y0), Point::new(middle.x, bounds.y1), shape.clip);
            }
        } else if is_rectilinear || shape.is_closed() {
            for pair in shape.points.windows(2) {
                if is_rectilinear || pair[0].distance(pair[1]) >= MIN_SIDE {
                    self.add(pair[0], pair[1], shape.clip);
                }
            }
        }
    }

    fn add(&mut self, start: Point, end: Point, clip: Rect) {
        let (span, middle) = (Rect::from_points(start, end), start.midpoint(end));
        let (list, rule, visible) = if is_level(start, end) {
            let rule = Rule { at: middle.y, from: span.x0.max(clip.x0), to: span.x1.min(clip.x1) };
            (&mut self.level, rule, clip.y0 - MAX_OFFSET..=clip.y1 + MAX_OFFSET)
        } else if is_upright(start, end) {
            let rule = Rule { at: middle.x, from: span.y0.max(clip.y0), to: span.y1.min(clip.y1) };
            (&mut self.upright, rule, clip.x0 - MAX_OFFSET..=clip.x1 + MAX_OFFSET)
        } else {
            return;
        };
        if rule.length() > 0.0 && visible.contains(&rule.at) {
            list.push(rule);
        }
    }
}

/// Makes one rule of the pieces of a line. It lies where its longest piece does.
fn joined(mut pieces: Vec<Rule>) -> Vec<Rule> {
    pieces.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut rules = Vec::new();
    let mut rest = pieces.as_mut_slice();
    while let Some(&first) = rest.first() {
        let (in_line, beyond) = rest.split_at_mut(rest.partition_point(|piece| piece.at <= first.at + MAX_OFFSET));
        in_line.sort_by(|a, b| a.from.total_cmp(&b.from));
        let (mut rule, mut longest) = (in_line[0], in_line[0].length());
        for &piece in &in_line[1..] {
            if piece.from > rule.to + MAX_GAP {
                rules.push(rule);
                (rule, longest) = (piece, 0.0);
            }
            if piece.length() > longest {
                (rule.at, longest) = (piece.at, piece.length());
            }
            rule.to = rule.to.max(piece.to);
        }
        rules.push(rule);
        rest = beyond;
    }
    rules
}

fn longest(mut rules: Vec<Rule>, warnings: &mut Warnings) -> Vec<Rule> {
    if rules.len() > MAX_RULES {
        rules.sort_by(|a, b| b.length().total_cmp(&a.length()));
        rules.truncate(MAX_RULES);
        warnings.insert(Warning::TooManyLines);
    }
    rules.sort_by(|a, b| a.at.total_cmp(&b.at));
    rules
}
