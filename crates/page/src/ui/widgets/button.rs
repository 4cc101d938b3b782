use leptos::prelude::*;

#[component]
pub fn Button(
    #[prop(optional, into)] text: String,
    #[prop(into)] on_click: Callback<()>,
    #[prop(optional)] class: &'static str,
    /// For a button whose text is a symbol, or does not say what it acts on.
    #[prop(optional, into)]
    name: Option<String>,
    #[prop(optional, into)] pressed: Option<Signal<bool>>,
    #[prop(optional, into)] disabled: Option<Signal<bool>>,
    /// Markup in place of `text`.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let content = match children {
        Some(children) => children(),
        None => text.into_any(),
    };
    view! {
        <button
            type="button"
            class=class
            aria-label=name.clone()
            title=name
            aria-pressed=move || Some(pressed?.try_get()?.to_string())
            disabled=move || disabled.is_some_and(|disabled| disabled.try_get() == Some(true))
            on:click=move |_| _ = on_click.try_run(())
        >
            {content}
        </button>
    }
}

#[component]
pub fn ToggleButton(
    is_on: RwSignal<bool>,
    #[prop(optional)] text: &'static str,
    #[prop(optional)] class: &'static str,
    #[prop(optional, into)] name: Option<String>,
) -> impl IntoView {
    let on_click = move || is_on.update(|is_on| *is_on = !*is_on);
    view! { <Button text class nostrip:name=name pressed=is_on on_click /> }
}
