//! Passing a project on: in someone's page, or in a link.

use super::frame;
use crate::export::snippet;
use crate::plot::SINGLE_PLOTS;
use crate::project::{Project, to_fragment};
use crate::ui::exports::{offline_copy, offline_page};
use crate::ui::state::App;
use crate::ui::widgets::{
    Button, button, choices, div, heading, hint, keyed, labelled_select, live_text, nothing, paragraph, when,
};
use crate::web::{copy, files, window};
use leptos::prelude::*;

/// Text to copy, and the button that does so.
fn copyable(name: &'static str, text: Signal<String>) -> AnyView {
    let outcome = RwSignal::new("");
    let act = move || {
        let text = text.get_untracked();
        wasm_bindgen_futures::spawn_local(async move {
            outcome.try_set(if copy(&text).await {
                "Copied."
            } else {
                "The browser forbids that: select the text and copy it."
            });
        })
    };
    view! {
        <textarea aria-label=name rows="5" readonly spellcheck="false" prop:value=move || text.get()></textarea>
        <div class="commands">{Button::styled("primary").text("Copy", act)}<span class="hint" aria-live="polite">{move || outcome.get()}</span></div>
    }
    .into_any()
}

pub fn share(app: App, project: &Project) -> AnyView {
    let address = window().location().href().unwrap_or_default();
    let page = address.split('#').next().unwrap_or_default();
    let body = match to_fragment(project) {
        Ok(packed) => vec![
            hint("The whole project is in the link, after the #, which browsers do not send to any server."),
            copyable("Link", Signal::stored(format!("{page}#project={packed}"))),
            if page.starts_with("file:") {
                paragraph(
                    "warning",
                    "This page is a file on your computer, so the link works only there. Send an offline copy instead.",
                )
            } else {
                nothing()
            },
        ],
        Err(reason) => vec![paragraph("fault", &reason)],
    };
    frame(app, "Share link", body, vec![button("Download offline copy", move || offline_copy(app))])
}

/// The real element, which this script has defined already.
fn preview(json: StoredValue<String>, attributes: Vec<(&'static str, String)>) -> AnyView {
    let node = NodeRef::<leptos::html::Div>::new();
    Effect::new(move |_| {
        let (holder, element) = (node.get()?, window().document()?.create_element("filter-fit").ok()?);
        for (name, value) in &attributes {
            element.set_attribute(name, value).ok()?;
        }
        js_sys::Reflect::set(&element, &"project".into(), &json.get_value().into()).ok()?;
        holder.append_child(&element).ok().map(drop)
    });
    // It is a calculator of its own: its events are no business of this one's, nor of a host's.
    let keep_inside = |event: web_sys::Event| event.stop_propagation();
    let [results, error, key] =
        ["filterfit-results", "filterfit-error", "keydown"].map(leptos::ev::Custom::<web_sys::Event>::new);
    leptos::html::div()
        .class("preview")
        .node_ref(node)
        .on(results, keep_inside)
        .on(error, keep_inside)
        .on(key, keep_inside)
        .into_any()
}

pub fn embed(app: App, project: Project) -> AnyView {
    let [view, plot, theme, method] =
        ["compact", SINGLE_PLOTS[0].0, "light", "inline"].map(|first| RwSignal::new(first.to_owned()));
    let (json, project) = (StoredValue::new(project.to_json()), StoredValue::new(project));
    let pick = |label, options, signal: RwSignal<String>| {
        labelled_select(label, options, move || signal.get(), move |key| signal.set(key))
    };
    let settings = move || {
        [("view", view.get()), ("theme", theme.get())]
            .into_iter()
            .chain((view.get() == "plot").then(|| ("plot", plot.get())))
            .collect::<Vec<_>>()
    };
    let code = Signal::derive(move || {
        let written = |write: fn(&str, &str) -> String| {
            settings().iter().map(|(name, value)| write(name, value)).collect::<Vec<_>>()
        };
        match method.get().as_str() {
            "iframe" => snippet::iframe(&written(|name, value| format!("{name}={value}")).join("&amp;")),
            method => project.with_value(|project| {
                snippet::element(
                    project,
                    &written(|name, value| format!("{name}=\"{value}\"")).join(" "),
                    method == "inline",
                )
            }),
        }
    });
    let download = move |name: &'static str, text: fn(App, &Project) -> String| {
        button(&format!("Download {name}"), move || {
            files::download(name, project.with_value(|project| text(app, project)).as_bytes())
        })
    };
    let downloads = keyed(
        move || method.get(),
        move |method| {
            let script = || download("filterfit.js", |app, _| app.host.with_value(|host| (host.script)()));
            div(
                "commands",
                match method.as_str() {
                    "iframe" => vec![download("filterfit.html", offline_page)],
                    "src" => vec![
                        script(),
                        download("project.json", |_, project| project.to_pretty_json()),
                        hint("This needs a web server: a page opened from disk cannot load it."),
                    ],
                    _ => vec![script()],
                },
            )
        },
    );
    let views = choices(&[
        ("compact", "Compact: your filters, the reader’s converter"),
        ("plot", "One plot"),
        ("workbench", "The whole workbench"),
    ]);
    let themes = choices(&[("light", "Light"), ("dark", "Dark"), ("auto", "As the reader’s system")]);
    let methods = choices(&[
        ("inline", "Inside the snippet"),
        ("src", "In a file beside the page"),
        ("iframe", "In an iframe, if you cannot add a script"),
    ]);
    let plots = move || {
        labelled_select(
            "Plot",
            choices(&SINGLE_PLOTS.map(|plot| (plot.0, plot.0))),
            move || plot.get(),
            move |key| plot.set(key),
        )
    };
    let body = vec![
        div(
            "pair",
            vec![
                pick("View", views, view),
                when(move || view.get() == "plot", plots),
                pick("Theme", themes, theme),
                pick("The project goes", methods, method),
            ],
        ),
        heading("1. Put these files beside your page"),
        downloads,
        heading("2. Paste this into your page"),
        copyable("Snippet", code),
        div("hint", vec![live_text(move || format!("The snippet has {} characters.", code.with(String::len)))]),
        heading("Preview"),
        keyed(settings, move |attributes| preview(json, attributes)),
    ];
    frame(app, "Embed in a page", body, Vec::new())
}
