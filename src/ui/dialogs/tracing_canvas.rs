//! The digitiser's picture, with the marks and points on it, by pointer and by keyboard.

use crate::editing::axis_marks::Mark;
use crate::editing::tracing::{GRIP_PIXELS, Key, Tool, Tracing};
use crate::import::digitise::Point;
use crate::web::canvas::{self, DecodedPicture};
use leptos::html::Canvas;
use leptos::prelude::*;
use web_sys::{HtmlCanvasElement, KeyboardEvent, PointerEvent};

/// Colours that a datasheet's curves are unlikely to have.
const MARK_COLOUR: &str = "#00a876";
const POINT_COLOUR: &str = "#d000a0";
/// In pixels of the screen.
const CURVE_WIDTH: f64 = 1.2;
const POINT_SIDE: f64 = 5.0;
/// A canvas that is not laid out yet has no width, which would make the lines endless.
const LEAST_SHOWN_WIDTH: i32 = 200;
/// In pixels of the picture, with Shift held.
const FAST_AIM_STEP: f64 = 20.0;
const SECONDARY_BUTTON: i16 = 2;
/// As `buttons` gives it.
const ONLY_PRIMARY_HELD: u16 = 1;

pub type LivePicture = RwSignal<Option<DecodedPicture>, LocalStorage>;

fn paint(target: &HtmlCanvasElement, source: &HtmlCanvasElement, tracing: &Tracing) -> Option<()> {
    target.set_width(source.width());
    target.set_height(source.height());
    let context = canvas::context(target)?;
    context.draw_image_with_html_canvas_element(source, 0.0, 0.0).ok()?;

    let width = f64::from(source.width());
    let height = f64::from(source.height());
    let screen_pixel = width / f64::from(target.client_width().max(LEAST_SHOWN_WIDTH));
    let upright_line = |at: Point| context.fill_rect(at.x - screen_pixel / 2.0, 0.0, screen_pixel, height);
    let level_line = |at: Point| context.fill_rect(0.0, at.y - screen_pixel / 2.0, width, screen_pixel);
    context.set_fill_style_str(MARK_COLOUR);
    for mark in Mark::ALL {
        match tracing.marks[mark] {
            Some(at) if mark.is_of_frequency() => upright_line(at),
            Some(at) => level_line(at),
            None => {}
        }
    }
    if let Some(aim) = tracing.aim {
        context.set_fill_style_str(POINT_COLOUR);
        upright_line(aim);
        level_line(aim);
    }

    let points = tracing.points_from_left();
    context.set_stroke_style_str(POINT_COLOUR);
    context.set_line_width(CURVE_WIDTH * screen_pixel);
    context.begin_path();
    for point in &points {
        context.line_to(point.x, point.y);
    }
    context.stroke();
    let side = POINT_SIDE * screen_pixel;
    for point in &points {
        context.stroke_rect(point.x - side / 2.0, point.y - side / 2.0, side, side);
    }
    Some(())
}

/// A pointer's place and reach, in the picture's pixels.
struct Touch {
    at: Point,
    grip: f64,
}

impl Touch {
    fn of(event: &PointerEvent) -> Self {
        let target = event_target::<HtmlCanvasElement>(event);
        let area = target.get_bounding_client_rect();
        let scale = f64::from(target.width()) / area.width();
        let x = (f64::from(event.client_x()) - area.left()) * scale;
        let y = (f64::from(event.client_y()) - area.top()) * scale;
        Self { at: Point { x, y }, grip: GRIP_PIXELS * scale }
    }
}

fn key_of(event: &KeyboardEvent) -> Option<Key> {
    let step = if event.shift_key() { FAST_AIM_STEP } else { 1.0 };
    Some(match event.key().as_str() {
        "ArrowLeft" => Key::Aim { right: -step, down: 0.0 },
        "ArrowRight" => Key::Aim { right: step, down: 0.0 },
        "ArrowUp" => Key::Aim { right: 0.0, down: -step },
        "ArrowDown" => Key::Aim { right: 0.0, down: step },
        "Enter" | " " => Key::Press,
        "Delete" | "Backspace" => Key::Remove,
        _ => return None,
    })
}

#[component]
pub fn TracingCanvas(
    picture: LivePicture,
    tracing: RwSignal<Tracing>,
    /// Called on a click with a mark's tool.
    #[prop(into)]
    on_mark: Callback<Mark>,
) -> impl IntoView {
    let node = NodeRef::<Canvas>::new();
    Effect::new(move || {
        if let Some(target) = node.get()
            && let Some(source) = &*picture.read()
        {
            paint(&target, &source.canvas, &tracing.read());
        }
    });
    let on_down = move |event: PointerEvent| {
        let chosen_tool = tracing.read_untracked().tool;
        if let Tool::Mark(mark) = chosen_tool {
            // The canvas must not take the focus back from the mark's value.
            event.prevent_default();
            on_mark.run(mark);
        }
        let Some(source) = &*picture.read_untracked() else { return };
        let tool = if event.button() == SECONDARY_BUTTON { Tool::Remove } else { chosen_tool };
        let Touch { at, grip } = Touch::of(&event);
        tracing.update(|tracing| {
            tracing.aim = None;
            tracing.press(tool, at, grip, &source.picture);
        });
    };
    let on_move = move |event: PointerEvent| {
        if event.buttons() == ONLY_PRIMARY_HELD && tracing.read_untracked().is_holding() {
            tracing.write().drag(Touch::of(&event).at);
        }
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "z" && (event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            tracing.update(Tracing::undo);
        } else if let Some(key) = key_of(&event)
            && let Some(source) = &*picture.read_untracked()
        {
            event.prevent_default();
            tracing.write().press_key(key, &source.picture);
        }
    };
    view! {
        <canvas
            class="tracing"
            node_ref=node
            tabindex="0"
            role="application"
            aria-label="The picture. Arrow keys aim, faster with Shift. Enter clicks, or picks up and drops a \
                        point. Delete removes a point."
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerup=move |_| tracing.update_untracked(Tracing::release)
            on:contextmenu=|event| event.prevent_default()
            on:keydown=on_key
        ></canvas>
    }
}
