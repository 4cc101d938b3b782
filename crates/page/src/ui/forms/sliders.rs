//! Sliders for what-if work. One drag is one step to undo, and leaves the curve before it as a ghost.

use super::binding::Binding;
use crate::ui::widgets::{Button, Hint, Keyed, Label, ToggleButton};
use filterfit::editing::entry::text_of;
use filterfit::editing::marks;
use filterfit::editing::rewrite::TypedExpression;
use filterfit::editing::slider::{self, ELEMENT_REACH, NUMBER_REACH, STEPS_EACH_WAY, SliderScale};
use filterfit::project::Project;
use filterfit::units::Unit;
use leptos::prelude::*;
use serde_json::Value;

/// Puts a value at a path, marked as assumed or not.
type Store = fn(&mut Project, &str, Value);

#[component]
pub fn SliderToggle(label: Label, is_open: RwSignal<bool>) -> impl IntoView {
    view! { <ToggleButton class="icon sliders" name=format!("Sliders for {}", label.spoken()) is_on=is_open /> }
}

#[component]
fn Slider(
    binding: Binding,
    name: String,
    unit: Unit,
    reach: f64,
    value: Memo<Option<f64>>,
    #[prop(into)] on_move: Callback<f64>,
) -> impl IntoView {
    let scale = StoredValue::new(SliderScale::new(reach));
    let value = move || value.try_get().flatten();
    let position = move || scale.try_update_value(|scale| scale.follow(value())).unwrap_or_default();
    let reading = move || slider::reading(value(), unit);
    let on_input = move |event| {
        if let Ok(position) = event_target_value(&event).parse()
            && let Some(value) = scale.write_value().move_to(position)
        {
            on_move.run(value);
        }
    };
    view! {
        <div class="slider">
            <input
                type="range"
                aria-label=name
                aria-valuetext=reading
                min=-STEPS_EACH_WAY
                max=STEPS_EACH_WAY
                prop:value=position
                on:input=on_input
                on:pointerup=move |_| binding.end_gesture()
                on:blur=move |_| binding.end_gesture()
            />
            <span aria-hidden="true">{reading}</span>
        </div>
    }
}

#[component]
pub fn NumberSlider(binding: Binding, label: Label, unit: Unit) -> impl IntoView {
    let value = Memo::new(move |_| binding.with(slider::number_in));
    let on_move = move |number| binding.set_by_dragging(slider::with_number(&binding.get_untracked(), number, unit));
    view! { <Slider binding name=format!("{} slider", label.spoken()) unit reach=NUMBER_REACH value on_move /> }
}

/// One for each element, and shortcuts that write the usual additions into the expression.
#[component]
pub fn ExpressionSliders(binding: Binding, label: Label, natural: Option<Unit>) -> impl IntoView {
    let expression = move || TypedExpression::new(binding.with(text_of), natural);
    let element_slider = move |(index, unit): (usize, Unit)| {
        let value = Memo::new(move |_| Some(expression().elements.get(index)?.value));
        let on_move = move |value| {
            if let Some(text) = untrack(expression).with_element(index, value) {
                binding.set_by_dragging(text.into());
            }
        };
        let name = format!("{} slider {}", label.spoken(), index + 1);
        view! { <Slider binding name unit reach=ELEMENT_REACH value on_move /> }
    };
    let shortcut = move |text: &'static str, rewrite: fn(&TypedExpression) -> Option<String>, store: Store| {
        let on_click = move || {
            if let Some(rewritten) = rewrite(&untrack(expression)) {
                binding.edit(|project, path| store(project, path, rewritten.as_str().into()));
            }
        };
        rewrite(&expression()).is_some().then(|| view! { <Button class="link" text on_click /> })
    };
    let units = move || -> Vec<Unit> { expression().elements.iter().map(|element| element.unit).collect() };
    view! {
        <Keyed by=units let:units>
            <div class="sliders-panel">
                {units.into_iter().enumerate().map(element_slider).collect_view()}
                <div class="links">
                    {shortcut("Add parasitics", TypedExpression::with_parasitics, marks::enter_guess)}
                    {shortcut("Add a damping branch", TypedExpression::with_damping, Project::vary)}
                </div>
                <Hint text="+ is in series and || in parallel. Any value takes a tolerance: 220nF±20%." />
            </div>
        </Keyed>
    }
}
