use super::keyed::Keyed;
use leptos::prelude::*;

#[component]
pub fn Hint(#[prop(into)] text: String) -> impl IntoView {
    view! { <p class="hint">{text}</p> }
}

#[component]
pub fn Bullets(items: Vec<String>) -> impl IntoView {
    view! { <ul>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }
}

/// A message that is announced when it appears.
#[component]
pub fn Fault(#[prop(into)] message: Signal<Option<String>>) -> impl IntoView {
    view! {
        <Keyed by=move || message.get() let:message>
            {message.map(|message| view! { <p class="fault" role="alert">{message}</p> })}
        </Keyed>
    }
}

#[component]
pub fn Drawing(
    /// The project's own markup, in which any user's text is already escaped.
    svg: String,
) -> impl IntoView {
    view! { <div class="drawing" inner_html=svg></div> }
}
