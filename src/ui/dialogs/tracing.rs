//! The digitiser's picture, with the marks and points on it, by pointer and by keyboard.

use crate::import::digitise::{Picture, Point};
use crate::web::{canvas, focus};
use leptos::prelude::*;
use web_sys::{HtmlCanvasElement, KeyboardEvent, PointerEvent};

/// How near, on the screen, a click must be to take hold of a point.
const GRIP_PIXELS: f64 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    /// Two on the frequency axis, then two on the loss axis.
    Mark(usize),
    Follow,
    Add,
    Remove,
}

#[derive(Clone, Copy)]
pub struct Tracing {
    pub picture: RwSignal<Option<(HtmlCanvasElement, Picture)>, LocalStorage>,
    pub tool: RwSignal<Tool>,
    pub marks: RwSignal<[Option<Point>; 4]>,
    pub points: RwSignal<Vec<Point>>,
    pub message: RwSignal<Option<String>>,
    /// The points before each change.
    pub earlier: RwSignal<Vec<Vec<Point>>>,
    /// The picture's other curve, once it has been traced.
    taken: StoredValue<Vec<Point>>,
    /// The point being moved.
    held: StoredValue<Option<usize>>,
    /// The keyboard's cross-hair.
    aim: RwSignal<Option<Point>>,
}

impl Tracing {
    pub fn new() -> Self {
        Self {
            picture: RwSignal::new_local(None),
            tool: RwSignal::new(Tool::Mark(0)),
            marks: RwSignal::default(),
            points: RwSignal::default(),
            message: RwSignal::new(None),
            earlier: RwSignal::default(),
            taken: StoredValue::default(),
            held: StoredValue::new(None),
            aim: RwSignal::new(None),
        }
    }

    pub fn remember(self) {
        self.earlier.update(|earlier| earlier.push(self.points.get_untracked()));
    }

    pub fn undo(self) {
        self.earlier.try_update(Vec::pop).flatten().into_iter().for_each(|points| self.points.set(points));
    }

    /// Clears the points for the next curve, which then keeps off this one if `is_same_picture`.
    pub fn start_again(self, is_same_picture: bool) {
        let mut taken = self.points.try_update(std::mem::take).filter(|_| is_same_picture).unwrap_or_default();
        taken.sort_by(|a, b| a.x.total_cmp(&b.x));
        self.taken.set_value(taken);
        self.earlier.set(Vec::new());
        self.tool.set(if is_same_picture { Tool::Follow } else { Tool::Mark(0) });
    }

    fn nearest(self, at: Point, grip: f64) -> Option<usize> {
        let distance = |point: &Point| (point.x - at.x).hypot(point.y - at.y);
        self.points.with_untracked(|points| {
            (0..points.len())
                .filter(|&index| distance(&points[index]) <= grip)
                .min_by(|&a, &b| distance(&points[a]).total_cmp(&distance(&points[b])))
        })
    }

    fn press(self, at: Point, grip: f64, tool: Tool) {
        self.message.set(None);
        if !matches!(tool, Tool::Mark(_)) {
            self.remember();
        }
        match (tool, self.nearest(at, grip)) {
            (Tool::Mark(index), _) => {
                self.marks.update(|marks| marks[index] = Some(at));
                self.tool.set(
                    self.marks
                        .with_untracked(|marks| marks.iter().position(Option::is_none))
                        .map_or(Tool::Follow, Tool::Mark),
                );
            }
            (Tool::Remove, nearest) => self.points.update(|points| _ = nearest.map(|index| points.remove(index))),
            (_, Some(index)) => self.held.set_value(Some(index)),
            (Tool::Add, None) => self.points.update(|points| points.push(at)),
            (Tool::Follow, None) => self.follow(at),
        }
    }

    /// A second click replaces the stretch that it finds, so a lost curve can be picked up again.
    fn follow(self, at: Point) {
        let (marks, taken): (Vec<Point>, _) =
            (self.marks.get_untracked().into_iter().flatten().collect(), self.taken.get_value());
        let found = self
            .picture
            .with_untracked(|picture| picture.as_ref().map(|picture| picture.1.follow(at, &marks, &taken)))
            .unwrap_or_default();
        let [first, .., last] = found[..] else {
            return self
                .message
                .set(Some("There is no line there. Click on the curve itself, or add its points one by one.".into()));
        };
        self.points.update(|points| {
            points.retain(|point| point.x < first.x || point.x > last.x);
            points.extend(found);
        });
    }

    fn drag(self, to: Point) {
        if let Some(index) = self.held.get_value() {
            self.points.update(|points| points.get_mut(index).into_iter().for_each(|point| *point = to));
        }
    }

    fn on_key(self, event: &KeyboardEvent, size: Point, grip: f64) {
        let Point { x, y } = self.aim.get_untracked().unwrap_or(Point { x: size.x / 2.0, y: size.y / 2.0 });
        let step = if event.shift_key() { 20.0 } else { 1.0 };
        let (x, y) = match event.key().as_str() {
            "z" if event.ctrl_key() || event.meta_key() => {
                event.prevent_default();
                return self.undo();
            }
            "ArrowLeft" => (x - step, y),
            "ArrowRight" => (x + step, y),
            "ArrowUp" => (x, y - step),
            "ArrowDown" => (x, y + step),
            "Enter" | " " if self.held.try_update_value(Option::take).flatten().is_some() => (x, y),
            key @ ("Enter" | " " | "Delete" | "Backspace") => {
                self.press(
                    Point { x, y },
                    grip,
                    if matches!(key, "Enter" | " ") { self.tool.get_untracked() } else { Tool::Remove },
                );
                (x, y)
            }
            _ => return,
        };
        event.prevent_default();
        let aim = Point { x: x.clamp(0.0, size.x), y: y.clamp(0.0, size.y) };
        self.aim.set(Some(aim));
        self.drag(aim);
    }

    fn paint(self, target: &HtmlCanvasElement) -> Option<()> {
        let source = self.picture.with(|picture| picture.as_ref().map(|picture| picture.0.clone()))?;
        target.set_width(source.width());
        target.set_height(source.height());
        let (context, width, height) =
            (canvas::context(target)?, f64::from(source.width()), f64::from(source.height()));
        let pixel = width / f64::from(target.client_width().max(200));
        context.draw_image_with_html_canvas_element(&source, 0.0, 0.0).ok()?;
        let rule = |at: Point, is_upright: bool, colour: &str| {
            context.set_fill_style_str(colour);
            if is_upright {
                context.fill_rect(at.x - pixel / 2.0, 0.0, pixel, height)
            } else {
                context.fill_rect(0.0, at.y - pixel / 2.0, width, pixel)
            }
        };
        for (index, mark) in self.marks.get().into_iter().enumerate() {
            mark.inspect(|&at| rule(at, index < 2, "#00a876"));
        }
        self.aim.get().inspect(|&at| [true, false].into_iter().for_each(|is_upright| rule(at, is_upright, "#d000a0")));
        let mut points = self.points.get();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        context.set_stroke_style_str("#d000a0");
        context.set_line_width(1.2 * pixel);
        context.begin_path();
        points.iter().for_each(|point| context.line_to(point.x, point.y));
        context.stroke();
        points.iter().for_each(|point| {
            context.stroke_rect(point.x - 2.5 * pixel, point.y - 2.5 * pixel, 5.0 * pixel, 5.0 * pixel)
        });
        Some(())
    }

    pub fn view(self) -> AnyView {
        let node = NodeRef::<leptos::html::Canvas>::new();
        Effect::new(move |_| node.get().and_then(|target| self.paint(&target)));
        // The place in the picture, and the grip in its pixels.
        let locate = move |event: &PointerEvent| {
            let target = node.get_untracked()?;
            let area = target.get_bounding_client_rect();
            let scale = f64::from(target.width()) / area.width();
            Some((
                Point {
                    x: (f64::from(event.client_x()) - area.left()) * scale,
                    y: (f64::from(event.client_y()) - area.top()) * scale,
                },
                GRIP_PIXELS * scale,
            ))
        };
        let on_down = move |event: PointerEvent| {
            self.aim.set(None);
            // A mark is followed by its value.
            if let (Tool::Mark(index), Some(dialog)) =
                (self.tool.get_untracked(), node.get_untracked().and_then(|node| node.closest("dialog").ok()?))
            {
                event.prevent_default();
                focus::first(&dialog, &format!(".mark:nth-of-type({}) input", index + 1));
            }
            locate(&event).inspect(|&(at, grip)| {
                self.press(at, grip, if event.button() == 2 { Tool::Remove } else { self.tool.get_untracked() })
            });
        };
        let on_key = move |event: KeyboardEvent| {
            node.get_untracked().inspect(|target| {
                self.on_key(&event, Point { x: target.width().into(), y: target.height().into() }, GRIP_PIXELS)
            });
        };
        view! {
            <canvas
                class="tracing"
                node_ref=node
                tabindex="0"
                role="application"
                aria-label="The picture. Arrow keys aim, faster with Shift. Enter clicks, or picks up and drops a point. Delete removes a point."
                on:pointerdown=on_down
                on:pointermove=move |event| _ = locate(&event).filter(|_| event.buttons() == 1).map(|(at, _)| self.drag(at))
                on:pointerup=move |_| self.held.set_value(None)
                on:contextmenu=|event| event.prevent_default()
                on:keydown=on_key
            ></canvas>
        }
        .into_any()
    }
}
