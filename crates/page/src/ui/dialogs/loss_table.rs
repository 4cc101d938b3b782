//! A datasheet's table of losses, typed in.

use super::effect_warning::EffectWarning;
use super::modal::{Actions, CancelButton, Modal};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Checkbox, Fault, Hint, TextInput};
use filterfit::editing::datasheet::{TableRow, TypedTable};
use filterfit::editing::history::Gesture;
use filterfit::network::Mode;
use leptos::prelude::*;

#[component]
pub fn LossTableDialog(filter_path: String) -> impl IntoView {
    let app = use_app();
    let first = TypedTable::of(&app.project(), &filter_path);
    let table = RwSignal::new(first.clone());
    let refusal = RwSignal::new(None);
    let path = StoredValue::new(filter_path);
    let effect = Memo::new(move |_| table.read().effect_on(&app.project(), &path.read_value()));
    let is_edited = Memo::new(move |_| *table.read() != first);
    let store = move || match table.get_untracked().added_to(app.project(), &path.get_value()) {
        Ok(project) => {
            app.commit(project, Gesture::Click);
            app.dialog.close();
        }
        Err(message) => refusal.set(Some(message)),
    };
    let row = move |index: usize| {
        let loss_cell = move |mode: Mode| {
            view! {
                <TextInput
                    name=format!("Row {} {}", index + 1, mode.label())
                    value=move || table.read().rows[index].loss[mode].clone()
                    on_input=move |text| table.write().rows[index].loss[mode] = text
                />
            }
        };
        view! {
            <TextInput
                name=format!("Row {} frequency", index + 1)
                value=move || table.read().rows[index].frequency.clone()
                on_input=move |text| table.write().rows[index].frequency = text
            />
            {Mode::BOTH.map(loss_cell)}
        }
    };
    view! {
        <Modal title="Type a loss table" holds_work=is_edited>
            <Hint text="The loss in a 50 Ω system. DM is also called symmetrical or line to line, and CM asymmetrical or \
                        line to ground. Leave a cell empty where the table has no value." />
            <div class="loss-table">
                <b>"Frequency (MHz)"</b>
                <b>"DM (dB)"</b>
                <b>"CM (dB)"</b>
                <For each=move || 0..table.read().rows.len() key=|&index| index children=row />
            </div>
            <Button class="link" text="Add a row" on_click=move || table.write().rows.push(TableRow::default()) />
            <Checkbox
                label="These are guaranteed minimum values"
                checked=move || table.read().is_minimum
                on_change=move |is_minimum| table.write().is_minimum = is_minimum
            />
            <Fault message=refusal />
            <Actions slot>
                <EffectWarning effect />
                <CancelButton />
                <Button class="primary" text="Use this table" disabled=move || table.read().is_empty() on_click=store />
            </Actions>
        </Modal>
    }
}
