//! The browser's services: files, canvases, storage, events and time.

pub mod canvas;
pub mod files;
pub mod focus;
pub mod storage;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, EventTarget, Window};

pub fn window() -> Window {
    web_sys::window().expect("FilterFit runs in a window")
}

pub fn now_ms() -> f64 {
    window().performance().map_or(0.0, |performance| performance.now())
}

pub async fn pause(milliseconds: i32) {
    let timer = js_sys::Promise::new(&mut |done, _| {
        window().set_timeout_with_callback_and_timeout_and_arguments_0(&done, milliseconds).ok();
    });
    JsFuture::from(timer).await.ok();
}

/// The user's own date, as 2031-05-17.
pub fn today() -> String {
    let now = js_sys::Date::new_0();
    format!("{}-{:02}-{:02}", now.get_full_year(), now.get_month() + 1, now.get_date())
}

/// False where the browser forbids it.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Listens until it is dropped.
pub struct Listener {
    target: EventTarget,
    name: &'static str,
    callback: Closure<dyn FnMut(Event)>,
}

impl Listener {
    pub fn on_window(name: &'static str, handle: Box<dyn FnMut(Event)>) -> Self {
        let (target, callback) = (EventTarget::from(window()), Closure::wrap(handle));
        target.add_event_listener_with_callback(name, callback.as_ref().unchecked_ref()).ok();
        Self { target, name, callback }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.target.remove_event_listener_with_callback(self.name, self.callback.as_ref().unchecked_ref()).ok();
    }
}

/// Reports changes of an element's size until it is dropped.
pub struct SizeWatch {
    observer: web_sys::ResizeObserver,
    _callback: Closure<dyn FnMut()>,
}

impl SizeWatch {
    pub fn new(element: &web_sys::Element, resized: Box<dyn FnMut()>) -> Option<Self> {
        let callback = Closure::wrap(resized);
        let observer = web_sys::ResizeObserver::new(callback.as_ref().unchecked_ref()).ok()?;
        observer.observe(element);
        Some(Self { observer, _callback: callback })
    }
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
