use super::binding::Binding;
use super::file_field::{FieldFilePicker, FileBinding, FileOr};
use super::sliders::{ExpressionSliders, SliderToggle};
use super::typed_fields::TypedField;
use crate::ui::widgets::Label;
use filterfit::editing::entry::Content;
use filterfit::intake::Wanted;
use filterfit::units::Unit;
use leptos::prelude::*;
use serde_json::Value;

/// An impedance, typed or measured.
#[component]
pub fn ImpedanceField(
    binding: Binding,
    #[prop(into)] label: Label,
    /// The unit of a bare number.
    #[prop(optional)]
    natural: Option<Unit>,
    /// What an empty field means.
    #[prop(optional, into)]
    placeholder: Signal<String>,
    #[prop(default = Content::Text)] content: Content,
) -> impl IntoView {
    let field = FileBinding::new(binding, label, Wanted::IMPEDANCE);
    // Removing a file brings back the expression that it replaced.
    let last_typed = StoredValue::new(Value::from(""));
    Effect::new(move || {
        let value = binding.get();
        if value.is_string() {
            last_typed.set_value(value);
        }
    });
    let on_remove = Callback::new(move |()| binding.set(last_typed.get_value()));
    let typed = move || {
        let is_open = RwSignal::new(false);
        view! {
            <TypedField binding label content placeholder>
                <SliderToggle label is_open />
                <FieldFilePicker field text="File" />
            </TypedField>
            <Show when=move || is_open.get()>
                <ExpressionSliders binding label natural />
            </Show>
        }
    };
    view! { <FileOr field on_remove without_file=typed /> }
}
