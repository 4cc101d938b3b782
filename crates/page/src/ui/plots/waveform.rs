//! A capture's small picture, and the large one in which it is cropped.

use super::surface::watch_size;
use crate::ui::widgets::{Button, Fault, Hint, Labelled, TextInput};
use filterfit::editing::crop::{CropEditor, CropEnd, ZOOM_STEP};
use filterfit::import::Waveform;
use filterfit::intake::Crop;
use filterfit::plot::{Lane, WaveformPicture};
use filterfit::units::si;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{MouseEvent, PointerEvent, WheelEvent};

/// In pixels: how near to an end of the crop a press takes hold of it.
const GRIP_PIXELS: f64 = 12.0;
/// One notch of a wheel gives about this, and doubles the zoom.
const WHEEL_NOTCH: f64 = 100.0;
/// Of the view's width, so that half of what was in view stays there.
const PAN_STEP: f64 = 0.5;

#[component]
pub fn Thumbnail(waveform: Waveform, #[prop(into)] crop: Signal<Crop>) -> impl IntoView {
    let lane = Lane::new(&waveform);
    let svg = move || Some(lane.thumbnail(lane.whole().cropped(crop.try_get()?)));
    view! { <div class="drawing" inner_html=svg></div> }
}

/// The picture, its tools, and the typed ends.
#[component]
pub fn CropFields(
    editor: RwSignal<CropEditor>,
    waveforms: Vec<Waveform>,
    /// Where the noise may follow the mains.
    mains_hz: Option<f64>,
) -> impl IntoView {
    let tool = move |text: &'static str, name: Option<&'static str>, act: fn(&mut CropEditor)| {
        let class = if name.is_some() { "icon" } else { "" };
        view! { <Button class text nostrip:name=name.map(String::from) on_click=move || editor.update(act) /> }
    };
    let whole = editor.read_untracked().whole();
    let field = move |end: CropEnd, name: &'static str, own_s: f64| {
        view! {
            <Labelled text=name>
                <TextInput
                    name
                    placeholder=si(own_s, "s")
                    value=move || editor.try_with(|editor| editor.typed(end).to_owned()).unwrap_or_default()
                    on_input=move |text: String| editor.write().type_into(end, text)
                />
            </Labelled>
        }
    };
    view! {
        <div class="stack">
            <Hint text="Drag across the stretch to keep, or type its start and end." />
            <CropPicture editor waveforms />
            <div class="commands">
                {tool("+", Some("Zoom in"), |editor| editor.zoom(ZOOM_STEP, 0.5))}
                {tool("−", Some("Zoom out"), |editor| editor.zoom(ZOOM_STEP.recip(), 0.5))}
                {tool("←", Some("Earlier"), |editor| editor.pan(-PAN_STEP))}
                {tool("→", Some("Later"), |editor| editor.pan(PAN_STEP))}
                {tool("Show an edge", None, CropEditor::show_edge)}
                {tool("Show what is kept", None, |editor| editor.show(editor.kept()))}
                {tool("Show all", None, |editor| editor.show(editor.whole()))}
                {tool("Keep all", None, |editor| editor.set(Crop::default()))}
            </div>
            <div class="fields">
                {field(CropEnd::Start, "Start", whole.from_s)}
                {field(CropEnd::Stop, "End", whole.to_s)}
            </div>
            <p aria-live="polite">{move || editor.try_with(|editor| editor.facts(mains_hz)).flatten()}</p>
            <Fault message=move || editor.try_with(CropEditor::crop)?.err() />
        </div>
    }
}

#[component]
fn CropPicture(editor: RwSignal<CropEditor>, waveforms: Vec<Waveform>) -> impl IntoView {
    let lanes: Vec<Lane> = waveforms.iter().map(Lane::new).collect();
    let node = NodeRef::<Div>::new();
    let size = watch_size(node);
    let picture = move || {
        let size = size.try_get().filter(|size| !size.is_empty())?;
        Some(WaveformPicture { width: size.width, height: size.height })
    };
    let svg = move || editor.try_with(|editor| Some(picture()?.svg(&lanes, editor.view, editor.kept())))?;
    // The pointer's place, and the grip, as shares of the plot's width.
    let shares = move |event: &MouseEvent| {
        let picture = untrack(picture)?;
        let x = f64::from(event.client_x()) - node.get_untracked()?.get_bounding_client_rect().left();
        Some((picture.share(x), GRIP_PIXELS / picture.plot_width()))
    };
    let on_press = move |event: PointerEvent| {
        if let Some((share, grip)) = shares(&event).filter(|_| event.button() == 0) {
            event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id()).ok();
            editor.write().press(share, grip);
        }
    };
    let on_move = move |event: PointerEvent| {
        if editor.try_with_untracked(CropEditor::is_dragging) == Some(true)
            && let Some((share, _)) = shares(&event)
        {
            editor.write().drag_to(share);
        }
    };
    let release = move |_| _ = editor.try_update_untracked(CropEditor::release);
    // A plain wheel goes on scrolling the dialog. A pinch on a touchpad comes as a wheel with Ctrl.
    let on_wheel = move |event: WheelEvent| {
        if let Some((share, _)) = shares(&event).filter(|_| event.ctrl_key()) {
            event.prevent_default();
            editor.write().zoom((-event.delta_y() / WHEEL_NOTCH).clamp(-1.0, 1.0).exp2(), share.clamp(0.0, 1.0));
        }
    };
    view! {
        <div
            class="crop-area"
            node_ref=node
            inner_html=svg
            on:pointerdown=on_press
            on:pointermove=on_move
            on:pointerup=release
            on:pointercancel=release
            on:wheel=on_wheel
        ></div>
    }
}
