//! The marks and points on a picture that is being traced, and what the pointer and the keys do to them.

use super::axis_marks::{Mark, PerMark};
use crate::import::digitise::{Picture, Point};

/// How near, on the screen, a click must be to take hold of a point.
pub const GRIP_PIXELS: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Mark(Mark),
    Follow,
    Add,
    Remove,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    /// Moves the cross-hair, and any point that is held, by these pixels.
    Aim {
        right: f64,
        down: f64,
    },
    /// Uses the tool, or lets go of the point that is held.
    Press,
    Remove,
}

pub struct Tracing {
    pub tool: Tool,
    pub marks: PerMark<Option<Point>>,
    pub points: Vec<Point>,
    /// The keyboard's cross-hair.
    pub aim: Option<Point>,
    /// Why the last action did nothing.
    pub refusal: Option<String>,
    /// The points before each change.
    earlier: Vec<Vec<Point>>,
    /// The picture's other curve, once it has been traced.
    other_curve: Vec<Point>,
    /// The index of the point being moved.
    held: Option<usize>,
}

impl Default for Tracing {
    fn default() -> Self {
        Self {
            tool: Tool::Mark(Mark::Frequency1),
            marks: PerMark::default(),
            points: Vec::new(),
            aim: None,
            refusal: None,
            earlier: Vec::new(),
            other_curve: Vec::new(),
            held: None,
        }
    }
}

impl Tracing {
    pub fn points_from_left(&self) -> Vec<Point> {
        let mut points = self.points.clone();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        points
    }

    /// Keeps the marks for the picture's next curve, which will keep off this one.
    pub fn start_next_curve(&mut self) {
        self.other_curve = self.points_from_left();
        self.points.clear();
        self.earlier.clear();
        self.tool = Tool::Follow;
    }

    fn remember(&mut self) {
        self.earlier.push(self.points.clone());
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(points) = self.earlier.pop() {
            self.points = points;
        }
    }

    pub fn clear_points(&mut self) {
        self.remember();
        self.points.clear();
    }

    fn nearest_point(&self, at: Point, grip: f64) -> Option<usize> {
        let distance = |index: usize| (self.points[index].x - at.x).hypot(self.points[index].y - at.y);
        let within_grip = (0..self.points.len()).filter(|&index| distance(index) <= grip);
        within_grip.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    /// `grip` is in the picture's pixels.
    pub fn press(&mut self, tool: Tool, at: Point, grip: f64, picture: &Picture) {
        self.refusal = None;
        if let Tool::Mark(mark) = tool {
            return self.place_mark(mark, at);
        }
        self.remember();
        match (tool, self.nearest_point(at, grip)) {
            (Tool::Remove, Some(index)) => {
                self.points.remove(index);
            }
            (_, Some(index)) => self.held = Some(index),
            (Tool::Add, None) => self.points.push(at),
            (Tool::Follow, None) => self.follow(at, picture),
            (Tool::Remove | Tool::Mark(_), None) => {}
        }
    }

    fn place_mark(&mut self, mark: Mark, at: Point) {
        self.marks[mark] = Some(at);
        let unplaced = Mark::ALL.into_iter().find(|&other| self.marks[other].is_none());
        self.tool = unplaced.map_or(Tool::Follow, Tool::Mark);
    }

    /// A second click replaces the stretch that it finds, so a lost curve can be picked up again.
    fn follow(&mut self, at: Point, picture: &Picture) {
        let marks: Vec<Point> = Mark::ALL.into_iter().filter_map(|mark| self.marks[mark]).collect();
        let found = picture.follow(at, &marks, &self.other_curve);
        let [first, .., last] = found[..] else {
            self.refusal =
                Some("There is no line there. Click on the curve itself, or add its points one by one.".into());
            return;
        };
        self.points.retain(|point| point.x < first.x || point.x > last.x);
        self.points.extend(found);
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    pub fn drag(&mut self, to: Point) {
        if let Some(index) = self.held
            && let Some(point) = self.points.get_mut(index)
        {
            *point = to;
        }
    }

    pub fn release(&mut self) {
        self.held = None;
    }

    /// The cross-hair first appears in the middle of the picture.
    pub fn press_key(&mut self, key: Key, picture: &Picture) {
        let size = Point { x: picture.width as f64, y: picture.height as f64 };
        let mut aim = self.aim.unwrap_or(Point { x: size.x / 2.0, y: size.y / 2.0 });
        match key {
            Key::Aim { right, down } => aim = Point { x: aim.x + right, y: aim.y + down },
            Key::Press if self.is_holding() => self.release(),
            Key::Press => self.press(self.tool, aim, GRIP_PIXELS, picture),
            Key::Remove => self.press(Tool::Remove, aim, GRIP_PIXELS, picture),
        }
        let aim = Point { x: aim.x.clamp(0.0, size.x), y: aim.y.clamp(0.0, size.y) };
        self.aim = Some(aim);
        self.drag(aim);
    }
}
