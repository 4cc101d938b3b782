//! The keyboard's focus, moved only in answer to the user.

use super::browser::pause;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

const CONTROLS: &str = "input, select, summary, button:enabled";

#[derive(Clone, Copy)]
pub enum Direction {
    Next,
    Previous,
}

pub fn first(within: &Element, selector: &str) {
    if let Some(element) = within.query_selector(selector).ok().flatten() {
        element.unchecked_into::<HtmlElement>().focus().ok();
    }
}

/// The same, once the changes that are under way have reached the page.
pub fn soon(within: Option<Element>, selector: &'static str) {
    let Some(within) = within else { return };
    wasm_bindgen_futures::spawn_local(async move {
        pause(0).await;
        first(&within, selector);
    });
}

/// Scrolls no further than it takes, once the changes that are under way have reached the page. The focus stays.
pub fn reveal_soon(within: Option<Element>, selector: &'static str) {
    let reveal = move || {
        let element = within?.query_selector(selector).ok()??;
        let scroll: js_sys::Function = js_sys::Reflect::get(&element, &"scrollIntoView".into()).ok()?.unchecked_into();
        scroll.call1(&element, &js_sys::JSON::parse(r#"{"block":"nearest"}"#).ok()?).ok()
    };
    wasm_bindgen_futures::spawn_local(async move {
        pause(0).await;
        reveal();
    });
}

/// To the next or the previous control, round and round.
pub fn step(within: &Element, direction: Direction) -> Option<()> {
    let list = within.query_selector_all(CONTROLS).ok()?;
    let controls: Vec<HtmlElement> =
        (0..list.length()).filter_map(|index| list.get(index)).map(JsCast::unchecked_into).collect();
    let current = controls.iter().position(|control| control.matches(":focus").unwrap_or(false))?;
    let target = match direction {
        Direction::Next => current + 1,
        Direction::Previous => current + controls.len() - 1,
    };
    controls[target % controls.len()].focus().ok()
}

/// What has the focus, in the document or the shadow root that `near` is in.
pub fn current(near: &Element) -> Option<HtmlElement> {
    js_sys::Reflect::get(&near.get_root_node(), &"activeElement".into()).ok()?.dyn_into().ok()
}

/// A button pressed by keyboard may remove itself, which would send the user back to the top of the page.
pub fn keep_nearby(click: &web_sys::MouseEvent) {
    let Some(pressed) = click.target().and_then(|target| target.dyn_into::<Element>().ok()) else { return };
    if click.detail() != 0 || !click.is_trusted() || pressed.matches("dialog *").unwrap_or(true) {
        return;
    }
    let ancestors: Vec<Element> = click.composed_path().iter().filter_map(|node| node.dyn_into().ok()).collect();
    wasm_bindgen_futures::spawn_local(async move {
        pause(0).await;
        let has_controls =
            |ancestor: &&Element| ancestor.is_connected() && matches!(ancestor.query_selector(CONTROLS), Ok(Some(_)));
        if !pressed.is_connected()
            && let Some(nearest) = ancestors.iter().find(has_controls)
        {
            first(nearest, CONTROLS);
        }
    });
}
