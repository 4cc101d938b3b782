//! A project in a link.

use super::copyable::Copyable;
use super::modal::{Actions, Modal};
use crate::ui::commands::export::offline_copy;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Hint};
use crate::web::window;
use filterfit::project::{Project, to_fragment};
use leptos::prelude::*;

#[component]
pub fn ShareDialog(project: Project) -> impl IntoView {
    let app = use_app();
    view! {
        <Modal title="Share link">
            {match to_fragment(&project) {
                Ok(fragment) => view! { <Link fragment /> }.into_any(),
                Err(reason) => view! { <p class="fault">{reason}</p> }.into_any(),
            }}
            <Actions slot>
                <Button text="Download offline copy" on_click=move || offline_copy(app) />
            </Actions>
        </Modal>
    }
}

#[component]
fn Link(fragment: String) -> impl IntoView {
    let address = window().location().href().unwrap_or_default();
    let page = address.split('#').next().unwrap_or_default();
    view! {
        <Hint text="The whole project is in the link, after the #, which browsers do not send to any server." />
        <Copyable name="Link" text=format!("{page}#project={fragment}") />
        {page.starts_with("file:").then(|| view! {
            <p class="warning">
                "This page is a file on your computer, so the link works only there. Send an offline copy instead."
            </p>
        })}
    }
}
