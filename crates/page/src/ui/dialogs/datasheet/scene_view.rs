//! A page or a plot at a large size, with what is drawn over it, by pointer and by keyboard.

use super::open_sheets::OpenSheets;
use super::page_list::{PlotOutlines, percent};
use crate::ui::widgets::{Button, Keyed};
use crate::web::pages::DrawnArea;
use crate::web::{Size, SizeWatch, window};
use filterfit::editing::datasheet::{CurveTag, GRIP_PIXELS, Key, Mark, Scene, Share, SheetEditor, Touch};
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, KeyboardEvent, PointerEvent};

/// In pixels. A page's small print can still be read when it is enlarged.
const LARGE_SIDE: f64 = 2400.0;
/// In pixels of the screen, with Shift held.
const FAST_AIM_STEP: f64 = 20.0;
const SECONDARY_BUTTON: i16 = 2;
const MIDDLE: Share = Share { across: 0.5, down: 0.5 };

type LivePicture = RwSignal<Option<DrawnArea>, LocalStorage>;

#[component]
fn ScenePicture(sheets: OpenSheets, scene: Scene, #[prop(optional)] drawn: Option<LivePicture>) -> impl IntoView {
    let drawn = drawn.unwrap_or_else(|| RwSignal::new_local(None));
    // A busy computer can pass the time limit on a page that it would otherwise draw.
    let has_failed = RwSignal::new(false);
    let draw = move || {
        spawn_local(async move {
            let picture = sheets.draw(scene.page, scene.area, LARGE_SIDE).await;
            has_failed.try_set(picture.is_none());
            drawn.try_set(picture);
        });
    };
    draw();
    let draw_again = move || {
        has_failed.set(false);
        sheets.edit(|editor| editor.refusal = None);
        draw();
    };
    let has_failed = move || has_failed.try_get() == Some(true);
    let node = NodeRef::<leptos::html::Canvas>::new();
    let size = RwSignal::new(Size::default());
    let watch = StoredValue::new_local(None);
    Effect::new(move || {
        if let Some(canvas) = node.get() {
            let observed = canvas.clone();
            watch.set_value(SizeWatch::new(&canvas, move || _ = size.try_set(Size::of(&observed))));
        }
    });
    Effect::new(move || {
        let Size { width, height } = size.get();
        if let Some(canvas) = node.get()
            && let Some(drawn) = drawn.get()
        {
            drawn.paint(&canvas, scene.area, width.max(height) * window().device_pixel_ratio());
        }
    });
    let name = sheets.peek(|editor| editor.sheet.pages[scene.page].origin.text());
    let is_busy = move || (drawn.try_with(Option::is_none) == Some(true) && !has_failed()).to_string();
    view! {
        <canvas node_ref=node role="img" aria-label=name aria-busy=is_busy></canvas>
        <Show when=has_failed>
            <div class="undrawn"><Button text="Draw it again" on_click=draw_again /></div>
        </Show>
    }
}

/// With nothing drawn over it.
#[component]
pub fn WholePage(sheets: OpenSheets, page: Option<usize>) -> impl IntoView {
    let scene = sheets.peek(|editor| Some(editor.sheet.page_scene(page?)))?;
    Some(view! {
        <div class="scene whole-page">
            <div class="paper" style:aspect-ratio=scene.aspect().to_string()>
                <ScenePicture sheets scene />
            </div>
        </div>
    })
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

/// The element that a scene is shown in.
#[derive(Clone, Copy)]
struct Paper {
    scene: Scene,
    node: NodeRef<Div>,
}

impl Paper {
    /// Without an event, in the middle.
    fn touch(self, event: Option<&PointerEvent>) -> Option<Touch> {
        let bounds = self.node.try_get_untracked()??.get_bounding_client_rect();
        let share = event.map_or(MIDDLE, |event| Share {
            across: (f64::from(event.client_x()) - bounds.left()) / bounds.width(),
            down: (f64::from(event.client_y()) - bounds.top()) / bounds.height(),
        });
        let grip = GRIP_PIXELS * self.scene.area.width() / bounds.width();
        Some(Touch { scene: self.scene, at: self.scene.point(share), grip })
    }
}

fn capture(event: &PointerEvent) {
    event_target::<Element>(event).set_pointer_capture(event.pointer_id()).ok();
}

#[component]
pub fn SceneView(sheets: OpenSheets, scene: Scene) -> impl IntoView {
    let drawn: LivePicture = RwSignal::new_local(None);
    let paper = Paper { scene, node: NodeRef::new() };
    let while_holding = move |event: PointerEvent, act: fn(&mut SheetEditor, Touch)| {
        if let Some(touch) = paper.touch(Some(&event)).filter(|_| sheets.peek(SheetEditor::is_holding)) {
            sheets.edit(|editor| act(editor, touch));
        }
    };
    let curve_tag = |CurveTag { place, text, class }| {
        view! {
            <span class=format!("curve-tag {class}") style:left=percent(place.across) style:top=percent(place.down)>
                {text}
            </span>
        }
    };
    let on_top = match scene.plot {
        Some(plot) => Mark::ALL.map(|mark| view! { <MarkTag sheets scene plot mark /> }).into_any(),
        None if scene == sheets.peek(|editor| Some(editor.sheet.page_scene(scene.page))).unwrap_or(scene) => {
            view! { <PlotOutlines sheets scene /> }.into_any()
        }
        None => ().into_any(),
    };
    view! {
        <div
            class="paper"
            node_ref=paper.node
            style:aspect-ratio=scene.aspect().to_string()
            on:pointermove=move |event| while_holding(event, SheetEditor::drag)
            on:pointerup=move |event| while_holding(event, SheetEditor::release)
        >
            <ScenePicture sheets scene drawn />
            <div class="overlay" inner_html=move || sheets.read(|editor| editor.overlay(scene))></div>
            <Keyed by=move || sheets.read(|editor| editor.sheet.curve_tags(scene, &editor.destination)) let:tags>
                {tags.into_iter().map(curve_tag).collect_view()}
            </Keyed>
            <Surface sheets paper drawn />
            {on_top}
        </div>
    }
}

/// Takes the clicks and the keys that use the tool.
#[component]
fn Surface(sheets: OpenSheets, paper: Paper, drawn: LivePicture) -> impl IntoView {
    let picture = move || drawn.try_get_untracked().flatten();
    let press = move |event: &PointerEvent| {
        if let (Some(touch), Some(picture)) = (paper.touch(Some(event)), picture()) {
            sheets.edit(|editor| editor.press(touch, picture.backdrop()));
        }
    };
    // A finger that scrolls the picture must not trace, so those tools wait until it is lifted.
    let is_click_begun = StoredValue::new(false);
    let on_down = move |event: PointerEvent| {
        sheets.edit(SheetEditor::hide_aim);
        if event.button() == SECONDARY_BUTTON {
            if let Some(touch) = paper.touch(Some(&event)) {
                sheets.edit(|editor| editor.remove_point(touch));
            }
        } else if sheets.peek(|editor| editor.tool().drags()) {
            capture(&event);
            press(&event);
        } else {
            is_click_begun.set_value(true);
        }
    };
    let on_up = move |event: PointerEvent| {
        if is_click_begun.try_update_value(std::mem::take) == Some(true) {
            press(&event);
        }
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "z" && (event.ctrl_key() || event.meta_key()) {
            event.prevent_default();
            sheets.edit(SheetEditor::undo);
        } else if let (Some(key), Some(start), Some(picture)) = (key_of(&event), paper.touch(None), picture()) {
            event.prevent_default();
            sheets.edit(|editor| editor.press_key(key, start, picture.backdrop()));
        }
    };
    view! {
        <div
            class=move || sheets.read(|editor| format!("pointing {}", editor.tool().class()))
            tabindex="0"
            role="application"
            aria-label="The picture. Arrow keys aim, faster with Shift. Enter clicks, or picks up and drops a \
                        point. Delete removes a point."
            on:pointerdown=on_down
            on:pointerup=on_up
            on:pointerleave=move |_| _ = is_click_begun.try_set_value(false)
            on:blur=move |_| sheets.edit(SheetEditor::hide_aim)
            on:contextmenu=|event| event.prevent_default()
            on:keydown=on_key
        ></div>
    }
}

/// The value of a marked line, and the handle that moves it.
#[component]
fn MarkTag(sheets: OpenSheets, scene: Scene, plot: usize, mark: Mark) -> impl IntoView {
    let place = move || sheets.read(|editor| Some(scene.share(editor.sheet.tag_place(plot, mark)))).unwrap_or(MIDDLE);
    let text = move || sheets.read(|editor| editor.sheet.plots[plot].marks.reading(mark)).unwrap_or("?".into());
    let is_upright = mark.is_of_frequency();
    let class = match mark {
        Mark::Left => "mark-tag upright",
        Mark::Right => "mark-tag upright last",
        Mark::Top | Mark::Bottom => "mark-tag level",
    };
    let on_key = move |event: KeyboardEvent| {
        let direction = match event.key().as_str() {
            "ArrowLeft" | "ArrowUp" => -1.0,
            "ArrowRight" | "ArrowDown" => 1.0,
            _ => return,
        };
        event.prevent_default();
        sheets.edit(|editor| editor.sheet.plots[plot].marks.step(mark, direction));
    };
    let on_down = move |event: PointerEvent| {
        capture(&event);
        sheets.edit(|editor| editor.take_mark(mark));
    };
    view! {
        <span
            class=class
            style:left=move || percent(place().across)
            style:top=move || percent(place().down)
            tabindex="0"
            role="slider"
            title="Drag it, or use the arrow keys"
            aria-label=format!("Place of the {}", mark.name().to_lowercase())
            aria-orientation=if is_upright { "horizontal" } else { "vertical" }
            aria-valuenow=move || format!("{:.0}", 100.0 * if is_upright { place().across } else { place().down })
            on:pointerdown=on_down
            on:keydown=on_key
        >
            {text}
        </span>
    }
}
