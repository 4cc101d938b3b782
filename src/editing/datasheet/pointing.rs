//! What the pointer and the keys do on a picture.

use super::axis_marks::Mark;
use super::backdrop::Backdrop;
use super::editor::{Held, SheetEditor, Tool};
use super::scene::{Scene, Touch, dots, line};
use super::sheet::CurveData;
use super::tracing::is_weak_at;
use crate::import::picture::Trace;
use crate::network::Mode;
use filterfit_datasheet::{Area, Plot, Point};

/// How near, on the screen, a click must be to take hold of a point, and a mark to snap to a line.
pub const GRIP_PIXELS: f64 = 8.0;
/// A frame is at least this many grips wide and high. A smaller one is a slip of the hand.
const LEAST_FRAME_GRIPS: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    /// Moves the cross-hair, and any point that is held, by these pixels of the screen.
    Aim {
        right: f64,
        down: f64,
    },
    /// Uses the tool, or lets go of the point that is held.
    Press,
    Remove,
}

fn within(area: Area, point: Point) -> Point {
    Point { x: point.x.max(area.left).min(area.right), y: point.y.max(area.top).min(area.bottom) }
}

fn nearest_point(points: &[Point], touch: Touch) -> Option<usize> {
    let distance = |index: usize| (points[index].x - touch.at.x).hypot(points[index].y - touch.at.y);
    let within_grip = (0..points.len()).filter(|&index| touch.reaches(points[index]));
    within_grip.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

/// Keeps the points in order from left to right, and returns its index. A stretch in which the user places a point has
/// been looked at, and is no longer in doubt.
fn insert_point(trace: &mut Trace, point: Point) -> usize {
    let index = trace.points.partition_point(|other| other.x < point.x);
    trace.points.insert(index, point);
    trace.doubtful.retain(|stretch| !stretch.contains(&point.x));
    index
}

impl SheetEditor {
    /// The selected curve's trace, if it is in this scene.
    pub(super) fn selected_trace(&mut self, scene: Scene) -> Option<&mut Trace> {
        match &mut self.sheet.curves.get_mut(self.selected?)?.data {
            CurveData::Drawn { plot, trace } if scene.plot == Some(*plot) => Some(trace),
            _ => None,
        }
    }

    /// Uses the tool.
    pub fn press(&mut self, touch: Touch, backdrop: Backdrop) {
        self.begin_change();
        let is_at_weak_stretch = self.selected_trace(touch.scene).is_some_and(|trace| is_weak_at(trace, touch.at.x));
        match (self.tool, touch.scene.plot) {
            (Tool::Frame, None) => self.place_corner(touch),
            (Tool::Trace(_), Some(plot)) if is_at_weak_stretch => self.repair(plot, touch, backdrop),
            (Tool::Trace(mode), Some(plot)) => self.trace_new(plot, mode, touch, backdrop),
            (Tool::Repair, Some(plot)) => self.repair(plot, touch, backdrop),
            (Tool::Points, Some(plot)) => self.take_or_add_point(plot, touch),
            (Tool::Remove, Some(_)) => self.remove_point(touch),
            _ => {}
        }
        if self.held.is_none() {
            self.end_change();
        }
    }

    fn place_corner(&mut self, touch: Touch) {
        let Some(Held::Corner(first)) = self.held else { return self.held = Some(Held::Corner(touch.at)) };
        let Point { x, y } = within(touch.scene.area, touch.at);
        let frame = Area { left: first.x.min(x), top: first.y.min(y), right: first.x.max(x), bottom: first.y.max(y) };
        if frame.width().min(frame.height()) < LEAST_FRAME_GRIPS * touch.grip {
            return;
        }
        let marked = Plot {
            frame,
            title: String::new(),
            frequency_hz: None,
            loss_db: None,
            frequency_lines: Vec::new(),
            loss_lines: Vec::new(),
            curves: Vec::new(),
        };
        let plot = self.sheet.add_plot(touch.scene.page, marked);
        self.show_plot(plot);
    }

    /// Those that suit what is in view.
    pub fn tools(&self) -> Vec<Tool> {
        if self.shown.iter().all(|scene| scene.plot.is_none()) {
            return vec![Tool::Frame];
        }
        let mut tools = vec![Tool::Trace(Mode::Dm)];
        if self.destination.takes_filters() {
            tools.push(Tool::Trace(Mode::Cm));
        }
        if self.can_edit_points() {
            tools.extend([Tool::Repair, Tool::Points, Tool::Remove]);
        } else if matches!(self.tool, Tool::Trace(_)) {
            tools.push(Tool::Points);
        }
        if !self.can_edit_points() {
            tools.push(Tool::Frame);
        }
        tools
    }

    /// With no curve selected, placing points starts the curve that was to be traced.
    pub fn take_up(&mut self, tool: Tool) {
        if let (Tool::Trace(mode), Tool::Points) = (self.tool, tool)
            && !self.can_edit_points()
            && let Some(plot) = self.shown.iter().find_map(|scene| scene.plot)
        {
            self.begin_change();
            self.add_curve(plot, mode, Trace::default());
        }
        if let (Tool::Frame, Some(scene)) = (tool, self.shown.first()) {
            self.show_page(scene.page);
        }
        // Whoever asks for a new curve has finished with the last one.
        if matches!(tool, Tool::Trace(_)) {
            self.selected = None;
        }
        self.set_tool(tool);
    }

    fn take_or_add_point(&mut self, plot: usize, touch: Touch) {
        let frame = self.sheet.plots[plot].frame;
        let Some(trace) = self.selected_trace(touch.scene) else { return };
        match nearest_point(&trace.points, touch) {
            Some(index) => self.held = Some(Held::Point(index)),
            None => _ = insert_point(trace, within(frame, touch.at)),
        }
    }

    /// Of the selected curve, whatever the tool.
    pub fn remove_point(&mut self, touch: Touch) {
        self.held = None;
        self.begin_change();
        if let Some(trace) = self.selected_trace(touch.scene)
            && let Some(index) = nearest_point(&trace.points, touch)
        {
            trace.points.remove(index);
        }
        self.end_change();
    }

    pub fn take_mark(&mut self, mark: Mark) {
        self.held = Some(Held::Mark(mark));
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    pub fn drag(&mut self, touch: Touch) {
        match (self.held, touch.scene.plot) {
            (Some(Held::Corner(_)), _) => self.aim = Some((touch.scene, touch.at)),
            (Some(Held::Mark(mark)), Some(plot)) => self.sheet.plots[plot].marks.move_to(mark, touch.at, touch.grip),
            (Some(Held::Point(index)), Some(plot)) => {
                let to = within(self.sheet.plots[plot].frame, touch.at);
                if let Some(trace) = self.selected_trace(touch.scene) {
                    trace.points.remove(index);
                    self.held = Some(Held::Point(insert_point(trace, to)));
                }
            }
            _ => {}
        }
    }

    /// A frame is marked by a drag as well as by two clicks.
    pub fn release(&mut self, touch: Touch) {
        if let Some(Held::Corner(_)) = self.held {
            return self.place_corner(touch);
        }
        self.held = None;
        self.end_change();
    }

    pub fn hide_aim(&mut self) {
        self.aim = None;
    }

    /// The cross-hair first appears at `start`.
    pub fn press_key(&mut self, key: Key, start: Touch, backdrop: Backdrop) {
        let mut touch = start;
        if let Some((_, at)) = self.aim.filter(|(scene, _)| *scene == start.scene) {
            touch.at = at;
        }
        if let Key::Aim { right, down } = key {
            let pixel = touch.grip / GRIP_PIXELS;
            touch.at = within(touch.scene.area, Point { x: touch.at.x + right * pixel, y: touch.at.y + down * pixel });
        }
        self.aim = Some((touch.scene, touch.at));
        match key {
            Key::Aim { .. } => self.drag(touch),
            Key::Press if self.is_holding() => self.release(touch),
            Key::Press => self.press(touch, backdrop),
            Key::Remove => self.remove_point(touch),
        }
    }

    /// SVG to lay over the scene's picture. It holds no text.
    pub fn overlay(&self, scene: Scene) -> String {
        let mut elements = self.sheet.drawn_over(scene);
        if matches!(self.tool, Tool::Points | Tool::Remove)
            && let Some(curve) = self.selected.and_then(|index| self.sheet.curves.get(index))
            && self.sheet.shows(scene, curve)
        {
            elements += &dots(curve.points());
        }
        let Area { left, top, right, bottom } = scene.area;
        let aim = self.aim.filter(|(aimed, _)| *aimed == scene).map(|(_, at)| at);
        let corner = if let Some(Held::Corner(at)) = self.held { Some(at) } else { None };
        for Point { x, y } in aim.into_iter().chain(corner) {
            elements += &line("aim", &[Point { x, y: top }, Point { x, y: bottom }]);
            elements += &line("aim", &[Point { x: left, y }, Point { x: right, y }]);
        }
        let view_box = format!("{left} {top} {} {}", right - left, bottom - top);
        format!(r#"<svg viewBox="{view_box}" preserveAspectRatio="none" aria-hidden="true">{elements}</svg>"#)
    }

    /// What to do next.
    pub fn instruction(&self) -> String {
        let number = self.selected.map_or(0, |index| index + 1);
        let shown_plot = self.shown.first().and_then(|scene| scene.plot);
        let lacks_axes = shown_plot.is_some_and(|plot| self.sheet.plots[plot].marks.axes().is_err());
        let has_curves = (0..self.sheet.curves.len()).any(|curve| self.is_shown(curve));
        let selected_trace = self.selected.and_then(|curve| self.sheet.curves.get(curve)?.trace());
        let is_in_doubt = self.can_edit_points() && selected_trace.is_some_and(|trace| !trace.doubtful.is_empty());
        match self.tool {
            Tool::Look | Tool::Trace(_) if lacks_axes => {
                "Type the values of the four green lines. Drag a line’s tag to another line if it has no label.".into()
            }
            Tool::Look if has_curves && shown_plot.is_none() => {
                "Check the listed values against the outlined rows.".into()
            }
            Tool::Look if has_curves => "Check the coloured curves and the green values against the datasheet.".into(),
            Tool::Look => "Click an outlined plot.".into(),
            Tool::Frame => "Click two opposite corners of the plot’s frame.".into(),
            Tool::Trace(_) if !self.destination.takes_filters() => "Click on the curve.".into(),
            Tool::Trace(mode) => {
                let other_use = if is_in_doubt { ", or in a shaded stretch to repair it" } else { "" };
                format!(
                    "Click on the {} curve ({}){other_use}.",
                    mode.label(),
                    mode.pick("symmetrical", "asymmetrical")
                )
            }
            Tool::Repair => format!("If curve {number} leaves the printed line, click on the printed line there."),
            Tool::Points => format!("Click to add a point to curve {number}. Drag a point to move it."),
            Tool::Remove => format!("Click a point of curve {number} to remove it."),
        }
    }
}
