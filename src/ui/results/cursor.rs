//! The cursor and the zoom, which all plots share, by pointer and by keyboard.

use super::plot::LiveChart;
use crate::network::Span;
use crate::plot::Frame;
use crate::ui::state::App;
use crate::units::hertz;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

/// A shorter drag is a click.
const LEAST_DRAG_PIXELS: f64 = 8.0;
const NARROWEST_RATIO: f64 = 1.001;

type LiveFrame = RwSignal<Option<Frame>>;

fn visible(frame: &Frame) -> Span {
    Span::new(frame.x.low, frame.x.high)
}

fn zoom_to(app: App, span: Span) {
    if span.high_hz > span.low_hz * NARROWEST_RATIO {
        app.zoom.set(Some(span));
    }
}

/// About the cursor, or else the point that decides. A factor under 1 zooms in.
pub fn zoom_by(app: App, frame: LiveFrame, factor: f64) {
    let Some(span) = frame.get_untracked().as_ref().map(visible) else { return };
    let deciding = || app.shown.get_untracked().map(|shown| shown.deciding().hz);
    let pivot = app
        .cursor_hz
        .get_untracked()
        .or_else(deciding)
        .filter(|&hz| span.contains(hz))
        .map_or(0.5, |hz| span.fraction_of(hz));
    zoom_to(app, Span::new(span.at(pivot - pivot * factor), span.at(pivot + (1.0 - pivot) * factor)));
}

fn on_key(app: App, chart: LiveChart, frame: LiveFrame, event: &KeyboardEvent) {
    let (Some(chart), Some(span)) = (chart.get_untracked(), frame.get_untracked().as_ref().map(visible)) else {
        return;
    };
    let step = |direction: f64| {
        let factor = (span.high_hz / span.low_hz).powf(direction * if event.shift_key() { 0.1 } else { 0.01 });
        let hz = app
            .cursor_hz
            .get_untracked()
            .map_or_else(|| chart.marker.map_or(span.at(0.5), |marker| marker.0), |hz| chart.step(hz, factor));
        app.cursor_hz.set(Some(if hz.is_nan() { span.at(0.5) } else { hz.clamp(span.low_hz, span.high_hz) }));
    };
    match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        "ArrowLeft" => step(-1.0),
        "ArrowRight" => step(1.0),
        "+" | "=" => zoom_by(app, frame, 0.5),
        "-" if app.zoom.get_untracked().is_some() => zoom_by(app, frame, 2.0),
        "0" | "Escape" => app.zoom.set(None),
        _ => return,
    }
    event.prevent_default();
}

pub fn interactive(app: App, chart: LiveChart, frame: LiveFrame, canvas: AnyView) -> AnyView {
    let node = NodeRef::<leptos::html::Div>::new();
    let drag: RwSignal<Option<(f64, f64)>> = RwSignal::new(None);
    let locate = move |event: &PointerEvent| {
        let (frame, area) = (frame.get_untracked()?, node.get_untracked()?.get_bounding_client_rect());
        Some((frame.x, (f64::from(event.client_x()) - area.left()).clamp(frame.x.from, frame.x.to)))
    };
    let on_move = move |event: PointerEvent| {
        let (Some((axis, x)), Some(chart)) = (locate(&event), chart.get_untracked()) else { return };
        app.cursor_hz.set(Some(chart.snap(Span::new(axis.value(x - 2.0), axis.value(x + 2.0)))));
        drag.maybe_update(|drag| drag.as_mut().map(|drag| drag.1 = x).is_some());
    };
    let on_down = move |event: PointerEvent| {
        // A finger moves the cursor; only a mouse or a pen marks a range.
        if event.pointer_type() != "touch" && event.button() == 0 {
            drag.set(locate(&event).map(|(_, x)| (x, x)));
            node.get_untracked().map(|node| node.set_pointer_capture(event.pointer_id()));
        }
        on_move(event);
    };
    let on_up = move |_| {
        let marked = drag.get_untracked().filter(|(from, to)| (to - from).abs() >= LEAST_DRAG_PIXELS);
        drag.set(None);
        if let Some(((from, to), frame)) = marked.zip(frame.get_untracked()) {
            zoom_to(app, Span::new(frame.x.value(from.min(to)), frame.x.value(from.max(to))));
        }
    };
    let cursor_x = Memo::new(move |_| {
        let hz = app.cursor_hz.get()?;
        frame.get().filter(|frame| visible(frame).contains(hz)).map(|frame| frame.x.pixel(hz))
    });
    let pixels = |length: Option<f64>| format!("{}px", length.unwrap_or(0.0));
    view! {
        <div
            class="plot-area"
            node_ref=node
            tabindex="0"
            role="application"
            aria-label="Plot. Arrow keys move the cursor, plus and minus zoom, and zero resets. The Table button gives the numbers."
            on:pointermove=on_move
            on:pointerdown=on_down
            on:pointerup=on_up
            on:pointerleave=move |event| if event.pointer_type() != "touch" { app.cursor_hz.set(None) }
            on:blur=move |_| _ = app.cursor_hz.try_set(None)
            on:dblclick=move |_| app.zoom.set(None)
            on:keydown=move |event| on_key(app, chart, frame, &event)
        >
            {canvas}
            <div
                class="marked"
                style:left=move || pixels(drag.get().map(|(from, to)| from.min(to)))
                style:width=move || pixels(drag.get().map(|(from, to)| (to - from).abs()))
            ></div>
            <div class="cursor" hidden=move || cursor_x.get().is_none() style:left=move || pixels(cursor_x.get())>
                <span>{move || app.cursor_hz.get().map(hertz).unwrap_or_default()}</span>
            </div>
        </div>
    }
    .into_any()
}
