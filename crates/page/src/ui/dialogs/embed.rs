//! A project in someone's page.

use super::copyable::Copyable;
use super::modal::Modal;
use crate::ui::commands::export::{download_offline_page, download_project};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, Hint, Keyed, SelectField, Selection};
use crate::web::{files, window};
use filterfit::editing::embedding::{Attribute, Delivery, EmbeddedTheme, EmbeddedView, Embedding, fits_in_snippet};
use filterfit::editing::layout::plot_names;
use filterfit::project::Project;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{Element, Event};

#[component]
pub fn EmbedDialog(project: Project) -> impl IntoView {
    let embedding = RwSignal::new(Embedding::for_project(&project));
    let is_small = fits_in_snippet(&project);
    let too_large = format!(
        "This project’s files have {} MB. That is too much to go inside the snippet, or for a preview, and each \
         reader must download it all.",
        project.file_bytes() >> 20
    );
    let project = StoredValue::new(project);
    let snippet = Memo::new(move |_| embedding.get().snippet(&project.read_value()));
    view! {
        <Modal title="Embed in a page">
            <Settings embedding is_small />
            {(!is_small).then(|| view! { <p class="warning">{too_large}</p> })}
            <h3>"1. Put these files beside your page"</h3>
            <Keyed by=move || embedding.get().delivery let:delivery>
                <Downloads project delivery />
            </Keyed>
            <h3>"2. Paste this into your page"</h3>
            <Copyable name="Snippet" text=snippet />
            <div class="hint">{move || format!("The snippet has {} characters.", snippet.with(String::len))}</div>
            {is_small.then(|| view! {
                <h3>"Preview"</h3>
                <Keyed by=move || embedding.get().attributes() let:attributes>
                    <Preview project attributes />
                </Keyed>
            })}
        </Modal>
    }
}

#[component]
fn Settings(embedding: RwSignal<Embedding>, is_small: bool) -> impl IntoView {
    let views = vec![
        Choice::new(EmbeddedView::Compact, "Compact: your filters, the reader’s converter"),
        Choice::new(EmbeddedView::Plot, "One plot"),
        Choice::new(EmbeddedView::Workbench, "The whole workbench"),
    ];
    let themes = vec![
        Choice::new(EmbeddedTheme::Light, "Light"),
        Choice::new(EmbeddedTheme::Dark, "Dark"),
        Choice::new(EmbeddedTheme::Auto, "As the reader’s system"),
    ];
    let mut deliveries = vec![
        Choice::new(Delivery::File, "In a file beside the page"),
        Choice::new(Delivery::Iframe, "In an iframe, if you cannot add a script"),
    ];
    if is_small {
        deliveries.insert(0, Choice::new(Delivery::Inline, "Inside the snippet"));
    }
    let view = Selection::new(views, move || embedding.get().view, move |view| embedding.write().view = view);
    let theme = Selection::new(themes, move || embedding.get().theme, move |theme| embedding.write().theme = theme);
    let delivery =
        Selection::new(deliveries, move || embedding.get().delivery, move |way| embedding.write().delivery = way);
    let plot = move || {
        let plots = plot_names().into_iter().map(|name| Choice::new(name, name)).collect();
        Selection::new(plots, move || embedding.get().plot, move |plot| embedding.write().plot = plot)
    };
    view! {
        <div class="pair">
            <SelectField label="View" selection=view />
            <Show when=move || embedding.get().view == EmbeddedView::Plot>
                <SelectField label="Plot" selection=plot() />
            </Show>
            <SelectField label="Theme" selection=theme />
            <SelectField label="The project goes" selection=delivery />
        </div>
    }
}

#[component]
fn Downloads(project: StoredValue<Project>, delivery: Delivery) -> impl IntoView {
    let app = use_app();
    let script = move || {
        let on_click = move || files::download("filterfit.js", app.host.with_value(|host| (host.script)()).as_bytes());
        view! { <Button text="Download filterfit.js" on_click /> }
    };
    let save = move || download_project(app, &project.read_value(), "project.json".into());
    let buttons = match delivery {
        Delivery::Inline => script().into_any(),
        Delivery::File => view! {
            {script()}
            <Button text="Download project.json" on_click=save />
            <Hint text="This needs a web server: a page opened from disk cannot load it." />
        }
        .into_any(),
        Delivery::Iframe => {
            let on_click = move || download_offline_page(app, &project.read_value(), "filterfit.html".into());
            view! { <Button text="Download filterfit.html" on_click /> }.into_any()
        }
    };
    view! { <div class="commands">{buttons}</div> }
}

/// The real element, which this script has defined already.
fn create_element(project: &Project, attributes: &[Attribute]) -> Option<Element> {
    let element = window().document()?.create_element("filter-fit").ok()?;
    for Attribute { name, value } in attributes {
        element.set_attribute(name, value).ok()?;
    }
    js_sys::Reflect::set(&element, &"project".into(), &project.to_json().into()).ok()?;
    Some(element)
}

#[component]
fn Preview(project: StoredValue<Project>, attributes: Vec<Attribute>) -> impl IntoView {
    let node = NodeRef::<Div>::new();
    Effect::new(move || {
        if let Some(holder) = node.get()
            && let Some(element) = create_element(&project.read_value(), &attributes)
        {
            holder.append_child(&element).ok();
        }
    });
    // It is a calculator of its own: its events are no business of this one's, nor of a host's.
    let keep_inside = |event: Event| event.stop_propagation();
    view! {
        <div
            class="preview"
            node_ref=node
            on:filterfit-results=keep_inside
            on:filterfit-error=keep_inside
            on:keydown=|event| event.stop_propagation()
        ></div>
    }
}
