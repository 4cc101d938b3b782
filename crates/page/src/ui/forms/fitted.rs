//! The filter that was in place during the first scan.

use super::binding::{Binding, GroupFault};
use super::choice_fields::ShapeField;
use super::filter_description::{AddMemberFold, fields_of_kind};
use super::item_list::NamedGroup;
use super::wiring::use_wiring;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Fold};
use filterfit::editing::filter::{FilterKind, selected_filter};
use filterfit::editing::fitted::{add_copy_of_fitted, fit_selected, is_selected_fitted};
use filterfit::editing::summary::{filter_summary, is_described};
use leptos::prelude::*;

#[component]
pub fn FittedFilter(measured: Binding) -> impl IntoView {
    let filter = measured.at("fitted");
    let form = Callback::new(move |kind: Option<FilterKind>| match kind {
        Some(kind) => view! { <Described filter kind /> }.into_any(),
        None => ().into_any(),
    });
    view! { <ShapeField binding=measured label="Filter in place during the scan" form /> }
}

#[component]
fn Described(filter: Binding, kind: FilterKind) -> impl IntoView {
    let app = use_app();
    let wiring = use_wiring();
    let differs = Memo::new(move |_| {
        let project = app.document.project.read();
        app.is_workbench() && selected_filter(&project).is_some() && !is_selected_fitted(&project)
    });
    view! {
        <div class="box folding">
            <Fold summary=move || filter.with(|filter| filter_summary(filter, wiring())) starts_open=!filter.with(is_described)>
                <NamedGroup name="Fitted filter">
                    {fields_of_kind(filter, kind)}
                    {(kind != FilterKind::Chain).then(|| view! { <AddMemberFold filter /> })}
                    <Show when=move || differs.get()>
                        <Button text="Try a change on a copy" on_click=move || app.edit(add_copy_of_fitted) />
                        <Button
                            class="link"
                            text="Replace it with the selected filter"
                            on_click=move || app.edit(fit_selected)
                        />
                    </Show>
                </NamedGroup>
            </Fold>
            <GroupFault binding=filter />
        </div>
    }
}
