//! The window, its clocks and its clipboard.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{MessageChannel, Window};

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

/// Lets the browser handle input and paint. A timer would wait 4 ms each time, which is a third of a slice of work.
pub async fn give_way() {
    let Ok(channel) = MessageChannel::new() else { return pause(0).await };
    let message = js_sys::Promise::new(&mut |done, _| channel.port1().set_onmessage(Some(&done)));
    channel.port2().post_message(&JsValue::NULL).ok();
    JsFuture::from(message).await.ok();
    channel.port1().close();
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
