use filterfit::intake::PlacingEffect;
use leptos::prelude::*;

/// What a file will replace or remove, said before it does.
#[component]
pub fn EffectWarning(#[prop(into)] effect: Signal<PlacingEffect>) -> impl IntoView {
    let warning = move || effect.try_get().unwrap_or_default().warning();
    view! { <div class="warning effect">{warning}</div> }
}
