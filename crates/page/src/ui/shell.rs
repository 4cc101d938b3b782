//! The calculator's outermost element, and its ties to the page around it.

use super::commands::report;
use super::dialogs::OpenDialog;
use super::forms::Inputs;
use super::header::Header;
use super::results::{ResultsPane, SinglePlot};
use super::shortcuts;
use super::state::{App, NoticeSlot, use_app};
use super::status::NoticeArea;
use crate::web::{Listener, canvas, focus, pause};
use filterfit::editing::layout::Layout;
use filterfit::editing::stored_work::document_json;
use filterfit::plot::Ink;
use filterfit::project::Project;
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Event, MouseEvent};

/// The host hears of a change once typing pauses.
const SETTLE_MS: i32 = 150;

fn report_changes_to_host(app: App) {
    let results = app.results;
    Effect::new(move |earlier_run: Option<()>| {
        let project = results.last_valid.get();
        // The host's own analysis would finish the capture in one piece.
        if !app.is_page && results.is_receiving() {
            return;
        }
        // An element's listeners are waiting for its first results.
        let delay_ms = if earlier_run.is_none() && !app.is_page { 0 } else { SETTLE_MS };
        spawn_local(async move {
            pause(delay_ms).await;
            if app.is_alive()
                && results.last_valid.get_untracked() == project
                && (results.shown.get_untracked().is_some()
                    || untrack(|| results.is_fitting() || results.is_receiving()))
            {
                report(app, project).await;
            }
        });
    });
}

async fn report(app: App, project: Project) {
    let pruned = app.document.pruned(&project);
    if !app.is_page {
        return app.host.with_value(|host| (host.changed)(pruned));
    }
    app.files_text.prepare(&pruned.files).await;
    if app.is_alive() && app.results.last_valid.get_untracked() == project {
        app.host.with_value(|host| (host.keep_in_page)(&document_json(&pruned), &app.files_text.of(&pruned.files)));
    }
}

fn await_first_paint(app: App) {
    if let Some(first_paint) = app.host.with_value(|host| host.first_paint.clone()) {
        spawn_local(async move {
            JsFuture::from(first_paint).await.ok();
            app.view.is_verdict_painted.try_set(true);
        });
    }
}

/// On a page of its own, keys and pastes count even while nothing has the focus.
fn listen_to_window(app: App) {
    let on_key = move |event: Event| {
        // A form's autofill sends "keydown" events that are not keyboard events.
        if let Some(event) = event.dyn_ref() {
            shortcuts::on_key(app, event);
        }
    };
    StoredValue::new_local([
        Listener::on_window("keydown", on_key),
        Listener::on_window("paste", move |event| shortcuts::on_paste(app, event.unchecked_ref())),
    ]);
}

#[component]
pub fn Shell(storage_notice: Option<NoticeSlot>) -> impl IntoView {
    let app = use_app();
    report_changes_to_host(app);
    await_first_paint(app);
    if app.is_page {
        listen_to_window(app);
    }
    let content = match app.layout {
        Layout::Plot { group, index } => view! {
            <NoticeArea notices=app.notice />
            <SinglePlot group index />
        }
        .into_any(),
        Layout::Workbench | Layout::Compact => view! { <Calculator storage_notice /> }.into_any(),
    };
    let is_guest = !app.is_page;
    view! {
        <div
            class=if app.is_page { "filterfit page" } else { "filterfit" }
            lang="en"
            on:dragover=move |event| shortcuts::on_drag_over(app, &event)
            on:drop=move |event| shortcuts::on_drop(app, &event)
            on:click=|event| focus::keep_nearby(&event)
            on:keydown=move |event| if is_guest { shortcuts::on_key(app, &event) }
            on:paste=move |event| if is_guest { shortcuts::on_paste(app, event.unchecked_ref()) }
        >
            <Swatches />
            {content}
        </div>
        {app.is_page.then(PrintArea)}
    }
}

#[component]
fn Calculator(storage_notice: Option<NoticeSlot>) -> impl IntoView {
    let app = use_app();
    view! {
        <SkipLink />
        <Header />
        <div class="notices">
            <NoticeArea notices=app.notice />
            {storage_notice.map(|notices| view! { <NoticeArea notices /> })}
        </div>
        <div class="body" role=app.is_page.then_some("main")>
            <ResultsPane />
            <Show when=move || app.view.is_verdict_painted.get()>
                <Inputs />
            </Show>
        </div>
        <OpenDialog />
    }
}

/// The results come before the inputs, with some thirty stops for the Tab key.
#[component]
fn SkipLink() -> impl IntoView {
    let skip = |event: MouseEvent| {
        if let Ok(Some(root)) = event_target::<web_sys::Element>(&event).closest(".filterfit") {
            focus::first(&root, ".inputs select");
        }
    };
    view! { <button type="button" class="skip" on:click=skip>"Skip to the inputs"</button> }
}

/// Canvases cannot use the style sheet's colours, so they read them off these, again whenever one changes.
#[component]
fn Swatches() -> impl IntoView {
    let view_state = use_app().view;
    let node = NodeRef::<Div>::new();
    let read_theme = move || {
        let Some(swatches) = node.get() else { return };
        let theme = canvas::theme_of(&swatches);
        if view_state.theme.with_untracked(|current| *current != theme) {
            view_state.theme.set(theme);
        }
    };
    Effect::new(move || {
        if view_state.is_verdict_painted.get() {
            read_theme();
        }
    });
    view! {
        <div class="swatches" node_ref=node on:transitionend=move |_| untrack(read_theme)>
            {Ink::ALL.into_iter().map(|ink| view! { <span data-ink=ink.key()></span> }).collect_view()}
        </div>
    }
}

/// What the page prints in place of itself.
#[component]
fn PrintArea() -> impl IntoView {
    let app = use_app();
    let node = NodeRef::<Div>::new();
    let fill = move |html: &str| {
        if let Some(area) = node.get_untracked() {
            area.set_inner_html(html);
        }
    };
    StoredValue::new_local([
        Listener::on_window("beforeprint", move |_| fill(&untrack(|| report::for_printing(app)))),
        Listener::on_window("afterprint", move |_| fill("")),
    ]);
    view! { <div class="filterfit-print" node_ref=node></div> }
}
