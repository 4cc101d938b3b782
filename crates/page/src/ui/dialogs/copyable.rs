use crate::ui::widgets::Button;
use crate::web::copy;
use leptos::prelude::*;

/// Text to copy, and the button that does so.
#[component]
pub fn Copyable(name: &'static str, #[prop(into)] text: Signal<String>) -> impl IntoView {
    let outcome = RwSignal::new(String::new());
    let on_click = move || {
        let text = text.get_untracked();
        wasm_bindgen_futures::spawn_local(async move {
            let message =
                if copy(&text).await { "Copied." } else { "The browser forbids that: select the text and copy it." };
            outcome.try_set(message.into());
        });
    };
    view! {
        <textarea aria-label=name rows="5" readonly spellcheck="false" prop:value=move || text.get()></textarea>
        <div class="commands">
            <Button class="primary" text="Copy" on_click />
            <span class="hint" aria-live="polite">{move || outcome.get()}</span>
        </div>
    }
}
