//! Listeners that stop when they are dropped.

use super::browser::window;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, EventTarget};

/// Listens until it is dropped.
pub struct Listener {
    target: EventTarget,
    name: &'static str,
    callback: Closure<dyn FnMut(Event)>,
}

impl Listener {
    pub fn on_window(name: &'static str, handle: impl FnMut(Event) + 'static) -> Self {
        let target = EventTarget::from(window());
        let callback = Closure::<dyn FnMut(Event)>::new(handle);
        target.add_event_listener_with_callback(name, callback.as_ref().unchecked_ref()).ok();
        Self { target, name, callback }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.target.remove_event_listener_with_callback(self.name, self.callback.as_ref().unchecked_ref()).ok();
    }
}

/// In CSS pixels.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

impl Size {
    pub fn of(element: &Element) -> Self {
        Self { width: element.client_width().into(), height: element.client_height().into() }
    }

    pub fn is_empty(self) -> bool {
        self.width < 1.0 || self.height < 1.0
    }
}

/// Reports changes of an element's size until it is dropped.
pub struct SizeWatch {
    observer: web_sys::ResizeObserver,
    _callback: Closure<dyn FnMut()>,
}

impl SizeWatch {
    pub fn new(element: &Element, resized: impl FnMut() + 'static) -> Option<Self> {
        let callback = Closure::<dyn FnMut()>::new(resized);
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
