//! The cursor and the zoom, which all plots share, by pointer and by keyboard.

use super::surface::LiveChart;
use crate::ui::state::{App, use_app};
use filterfit::editing::zoom::{COARSE_STEP, Drag, FINE_STEP, ZOOM_IN, ZOOM_OUT, stepped_cursor, visible_span, zoomed};
use filterfit::network::Span;
use filterfit::plot::Frame;
use filterfit::units::hertz;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

/// A harmonic is one pixel wide, and the cursor catches it from this far.
const SNAP_PIXELS: f64 = 2.0;
const PRIMARY_BUTTON: i16 = 0;

/// About the cursor, or else the point that decides.
pub fn zoom_by(app: App, frame: &Frame, factor: f64) {
    let deciding_hz = || Some(app.results.shown.get_untracked()?.evaluation.deciding()?.hz);
    let pivot_hz = app.view.cursor_hz.get_untracked().or_else(deciding_hz);
    if let Some(span) = zoomed(visible_span(frame), pivot_hz, factor) {
        app.view.zoom.set(Some(span));
    }
}

fn on_key(app: App, chart: LiveChart, frame: &Frame, event: &KeyboardEvent) {
    let Some(chart) = chart.get_untracked() else { return };
    if event.ctrl_key() || event.meta_key() || event.alt_key() {
        return;
    }
    let cursor_hz = app.view.cursor_hz;
    let step =
        |share| cursor_hz.set(Some(stepped_cursor(&chart, visible_span(frame), cursor_hz.get_untracked(), share)));
    let share = if event.shift_key() { COARSE_STEP } else { FINE_STEP };
    match event.key().as_str() {
        "ArrowLeft" => step(-share),
        "ArrowRight" => step(share),
        "+" | "=" => zoom_by(app, frame, ZOOM_IN),
        "-" if app.view.zoom.get_untracked().is_some() => zoom_by(app, frame, ZOOM_OUT),
        "0" | "Escape" => app.view.zoom.set(None),
        _ => return,
    }
    event.prevent_default();
}

fn is_finger(event: &PointerEvent) -> bool {
    event.pointer_type() == "touch"
}

fn pixels(length: Option<f64>) -> String {
    format!("{}px", length.unwrap_or(0.0))
}

/// Its child is the canvas.
#[component]
pub fn CursorArea(chart: LiveChart, frame: RwSignal<Option<Frame>>, children: Children) -> impl IntoView {
    let app = use_app();
    let cursor_hz = app.view.cursor_hz;
    let zoom = app.view.zoom;
    let node = NodeRef::<Div>::new();
    let drag = RwSignal::new(None::<Drag>);

    let pointer_x = move |event: &PointerEvent| {
        let axis = frame.get_untracked()?.x;
        let left = node.get_untracked()?.get_bounding_client_rect().left();
        Some((f64::from(event.client_x()) - left).clamp(axis.from, axis.to))
    };
    let on_move = move |event: PointerEvent| {
        let Some(x) = pointer_x(&event) else { return };
        if let Some(frame) = frame.get_untracked()
            && let Some(chart) = chart.get_untracked()
        {
            cursor_hz.set(Some(chart.snap(Span::new(frame.x.value(x - SNAP_PIXELS), frame.x.value(x + SNAP_PIXELS)))));
        }
        if let Some(begun) = drag.get_untracked() {
            drag.set(Some(Drag { to: x, ..begun }));
        }
    };
    let on_down = move |event: PointerEvent| {
        // A finger moves the cursor; only a mouse or a pen marks a range.
        if !is_finger(&event) && event.button() == PRIMARY_BUTTON {
            drag.set(pointer_x(&event).map(|x| Drag { from: x, to: x }));
            if let Some(area) = node.get_untracked() {
                area.set_pointer_capture(event.pointer_id()).ok();
            }
        }
        on_move(event);
    };
    let on_up = move |_| {
        if let Some(marked) = drag.get_untracked()
            && let Some(frame) = frame.get_untracked()
            && let Some(span) = marked.span(&frame)
        {
            zoom.set(Some(span));
        }
        drag.set(None);
    };
    let cursor_x = Memo::new(move |_| {
        let hz = cursor_hz.get()?;
        let frame = frame.get()?;
        visible_span(&frame).contains(hz).then(|| frame.x.pixel(hz))
    });
    view! {
        <div
            class="plot-area"
            node_ref=node
            tabindex="0"
            role="application"
            aria-label="Plot. Arrow keys move the cursor, plus and minus zoom, and zero resets. The Table \
                        button gives the numbers."
            on:pointermove=on_move
            on:pointerdown=on_down
            on:pointerup=on_up
            on:pointerleave=move |event| if !is_finger(&event) { cursor_hz.set(None) }
            on:blur=move |_| _ = cursor_hz.try_set(None)
            on:dblclick=move |_| zoom.set(None)
            on:keydown=move |event| if let Some(frame) = frame.get_untracked() { on_key(app, chart, &frame, &event) }
        >
            {children()}
            <div
                class="marked"
                style:left=move || pixels(drag.get().map(Drag::left))
                style:width=move || pixels(drag.get().map(Drag::width))
            ></div>
            <div class="cursor" hidden=move || cursor_x.get().is_none() style:left=move || pixels(cursor_x.get())>
                <span>{move || cursor_hz.get().map(hertz).unwrap_or_default()}</span>
            </div>
        </div>
    }
}
