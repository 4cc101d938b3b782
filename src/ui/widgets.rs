//! Small controls. Each erases its closures' types at once, so the page carries one copy of its code.

use super::state::{Action, Notice};
use crate::web::focus;
use leptos::prelude::*;
use std::sync::Arc;

pub type Getter<T> = Arc<dyn Fn() -> T + Send + Sync>;
pub type Choices = Vec<(String, String)>;

pub fn nothing() -> AnyView {
    ().into_any()
}

pub fn div(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn paragraph(class: &'static str, text: &str) -> AnyView {
    view! { <p class=class>{text.to_owned()}</p> }.into_any()
}

pub fn hint(text: &str) -> AnyView {
    paragraph("hint", text)
}

pub fn span(class: &'static str, text: &str) -> AnyView {
    view! { <span class=class>{text.to_owned()}</span> }.into_any()
}

pub fn heading(text: &str) -> AnyView {
    view! { <h3>{text.to_owned()}</h3> }.into_any()
}

pub fn bullets(items: Vec<String>) -> AnyView {
    view! { <ul>{items.into_iter().map(|item| view! { <li>{item}</li> }).collect_view()}</ul> }.into_any()
}

/// `svg` is the project's own markup, in which any user's text is already escaped.
pub fn drawing(svg: String) -> AnyView {
    view! { <div class="drawing" inner_html=svg></div> }.into_any()
}

/// Built again whenever a signal that `build` reads changes.
pub fn live(build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    fn erased(build: Getter<AnyView>) -> AnyView {
        // A fresh list each time: rebuilding in place would leave old DOM state on new controls.
        let count = std::sync::atomic::AtomicUsize::new(0);
        (move || {
            let is_even = count.fetch_add(1, std::sync::atomic::Ordering::Relaxed).is_multiple_of(2);
            if is_even { leptos::either::Either::Left(build()) } else { leptos::either::Either::Right(build()) }
        })
        .into_any()
    }
    erased(Arc::new(build))
}

/// Built again only when `key` gives another value, so that controls keep their focus through other edits.
pub fn keyed<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    build: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let key = memo(Arc::new(key));
    live(move || {
        let key = key.get();
        untrack(|| build(key))
    })
}

fn memo<K: PartialEq + Send + Sync + 'static>(get: Getter<K>) -> Memo<K> {
    Memo::new(move |_| get())
}

pub fn when(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    build: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    keyed(condition, move |holds| if holds { build() } else { nothing() })
}

pub fn live_text(text: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    fn erased(text: Getter<String>) -> AnyView {
        (move || text()).into_any()
    }
    erased(Arc::new(text))
}

/// A message that is announced when it appears.
pub fn fault(text: impl Fn() -> Option<String> + Send + Sync + 'static) -> AnyView {
    keyed(text, |text| text.map_or_else(nothing, |text| view! { <p class="fault" role="alert">{text}</p> }.into_any()))
}

#[derive(Default)]
pub struct Button {
    pub class: &'static str,
    /// For a button whose text is a symbol, or does not say what it acts on.
    pub name: Option<String>,
    pub is_pressed: Option<Getter<bool>>,
    pub is_disabled: Option<Getter<bool>>,
}

impl Button {
    pub fn styled(class: &'static str) -> Self {
        Self { class, ..Self::default() }
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub fn pressed(self, is_pressed: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { is_pressed: Some(Arc::new(is_pressed)), ..self }
    }

    pub fn disabled(self, is_disabled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { is_disabled: Some(Arc::new(is_disabled)), ..self }
    }

    pub fn text(self, text: &str, act: impl Fn() + Send + Sync + 'static) -> AnyView {
        self.around(text.to_owned().into_any(), Arc::new(act))
    }

    pub fn around(self, content: AnyView, act: Action) -> AnyView {
        let Self { class, name, is_pressed, is_disabled } = self;
        view! {
            <button
                type="button"
                class=class
                aria-label=name.clone()
                title=name
                aria-pressed=move || is_pressed.as_ref().map(|is_pressed| if is_pressed() { "true" } else { "false" })
                disabled=move || is_disabled.as_ref().is_some_and(|is_disabled| is_disabled())
                on:click=move |_| act()
            >
                {content}
            </button>
        }
        .into_any()
    }
}

pub fn button(text: &str, act: impl Fn() + Send + Sync + 'static) -> AnyView {
    Button::default().text(text, act)
}

pub fn link_button(text: &str, act: impl Fn() + Send + Sync + 'static) -> AnyView {
    Button::styled("link").text(text, act)
}

pub fn choices(pairs: &[(&str, &str)]) -> Choices {
    pairs.iter().map(|&(key, label)| (key.into(), label.into())).collect()
}

/// A label as shown, and as spoken. "DM|Input impedance" shows only its second part, under a heading that says DM.
pub fn split_label(label: &str) -> (String, String) {
    label.split_once('|').map_or((label.into(), label.into()), |(group, own)| (own.into(), format!("{group} {own}")))
}

pub fn labelled(label: &str, control: AnyView) -> AnyView {
    view! { <label class="field"><span class="label">{label.to_owned()}</span>{control}</label> }.into_any()
}

/// `name` is what assistive technology calls it.
pub fn select(
    name: &str,
    options: Choices,
    get: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + 'static,
) -> AnyView {
    fn erased(name: &str, options: Choices, get: Getter<String>, set: Box<dyn Fn(String)>) -> AnyView {
        let node = NodeRef::<leptos::html::Select>::new();
        // After the options exist, which a property set while building would not be.
        Effect::new(move |_| node.get().map(|select| select.set_value(&get())));
        let options =
            options.into_iter().map(|(key, label)| view! { <option value=key>{label}</option> }).collect_view();
        view! { <select aria-label=name.to_owned() node_ref=node on:change=move |event| set(event_target_value(&event))>{options}</select> }.into_any()
    }
    erased(name, options, Arc::new(get), Box::new(set))
}

pub fn labelled_select(
    label: &str,
    options: Choices,
    get: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + 'static,
) -> AnyView {
    let (shown, spoken) = split_label(label);
    labelled(&shown, select(&spoken, options, get, set))
}

pub fn text_input(
    name: &str,
    placeholder: &str,
    get: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + 'static,
) -> AnyView {
    fn erased(name: &str, placeholder: &str, get: Getter<String>, set: Box<dyn Fn(String)>) -> AnyView {
        view! {
            <input type="text" aria-label=name.to_owned() placeholder=placeholder.to_owned() autocomplete="off" spellcheck="false" prop:value=move || get() on:input=move |event| set(event_target_value(&event)) />
        }
        .into_any()
    }
    erased(name, placeholder, Arc::new(get), Box::new(set))
}

/// `text` is shown; `name` may say more.
pub fn checkbox(
    text: &str,
    name: &str,
    get: impl Fn() -> bool + Send + Sync + 'static,
    set: impl Fn(bool) + 'static,
) -> AnyView {
    fn erased(text: &str, name: &str, get: Getter<bool>, set: Box<dyn Fn(bool)>) -> AnyView {
        view! {
            <label class="check">
                <input type="checkbox" aria-label=name.to_owned() prop:checked=move || get() on:change=move |event| set(event_target_checked(&event)) />
                {text.to_owned()}
            </label>
        }
        .into_any()
    }
    erased(text, name, Arc::new(get), Box::new(set))
}

pub fn file_picker(text: &str, name: &str, takes_many: bool, take: impl Fn(Vec<web_sys::File>) + 'static) -> AnyView {
    fn erased(text: &str, name: &str, takes_many: bool, take: Box<dyn Fn(Vec<web_sys::File>)>) -> AnyView {
        view! {
            <label class="picker" title=name.to_owned()>
                {text.to_owned()}
                <input type="file" aria-label=name.to_owned() multiple=takes_many on:change=move |event| take(crate::web::files::picked(&event)) />
            </label>
        }
        .into_any()
    }
    erased(text, name, takes_many, Box::new(take))
}

/// Its content is built when it is first opened.
pub fn fold(summary: AnyView, starts_open: bool, build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    fn erased(summary: AnyView, starts_open: bool, build: Getter<AnyView>) -> AnyView {
        let was_opened = RwSignal::new(starts_open);
        view! {
            <details class="fold" open=starts_open on:toggle=move |_| was_opened.set(true)>
                <summary on:click=move |_| was_opened.set(true)>{summary}</summary>
                {when(move || was_opened.get(), move || build())}
            </details>
        }
        .into_any()
    }
    erased(summary, starts_open, Arc::new(build))
}

pub fn titled_fold(
    title: &str,
    starts_open: bool,
    build: impl Fn() -> Vec<AnyView> + Send + Sync + 'static,
) -> AnyView {
    fold(title.to_owned().into_any(), starts_open, move || div("stack", build()))
}

/// A list of buttons that drops down, and closes on a choice, on Escape, or when the focus leaves it.
pub fn menu(title: &str, items: Vec<AnyView>) -> AnyView {
    let node = NodeRef::<leptos::html::Details>::new();
    let close = move |refocus: bool| {
        let Some(details) = node.try_get_untracked().flatten() else { return };
        details.set_open(false);
        if refocus {
            focus::first(&details, "summary");
        }
    };
    let on_key = move |event: web_sys::KeyboardEvent| match (event.key().as_str(), node.get_untracked()) {
        ("Escape", _) => close(true),
        (key @ ("ArrowDown" | "ArrowUp"), Some(details)) => {
            event.prevent_default();
            details.set_open(true);
            focus::step(&details, key == "ArrowDown");
        }
        _ => {}
    };
    let leave = move |event: web_sys::FocusEvent| {
        let target = event.related_target().map(wasm_bindgen::JsCast::unchecked_into::<web_sys::Node>);
        if node.try_get_untracked().flatten().is_some_and(|details| !details.contains(target.as_ref())) {
            close(false);
        }
    };
    view! {
        <details class="menu" node_ref=node on:focusout=leave on:keydown=on_key>
            <summary>{title.to_owned()}</summary>
            <div class="menu-items" tabindex="-1" on:click=move |_| close(true)>{items}</div>
        </details>
    }
    .into_any()
}

pub fn table(name: &str, headings: Vec<AnyView>, rows: Vec<AnyView>) -> AnyView {
    view! {
        <div class="table" tabindex="0" role="group" aria-label=name.to_owned()>
            <table><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table>
        </div>
    }
    .into_any()
}

/// `sorted` is a value of aria-sort.
pub fn column(content: AnyView, sorted: Option<Getter<&'static str>>) -> AnyView {
    view! { <th scope="col" aria-sort=move || sorted.as_ref().map(|sorted| sorted())>{content}</th> }.into_any()
}

pub fn row(class: &'static str, cells: Vec<AnyView>) -> AnyView {
    view! { <tr class=class>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> }.into_any()
}

pub fn text_table(name: &str, headings: Vec<String>, rows: Vec<Vec<String>>) -> AnyView {
    let rows = rows.into_iter().map(|cells| row("", cells.into_iter().map(IntoAny::into_any).collect())).collect();
    table(name, headings.into_iter().map(|text| column(text.into_any(), None)).collect(), rows)
}

pub fn notice(slot: RwSignal<Option<Notice>>) -> AnyView {
    let content = live(move || {
        let Some(Notice { text, is_fault, actions }) = slot.get() else { return nothing() };
        let actions = actions.into_iter().map(|(label, act)| {
            button(label, move || {
                slot.set(None);
                act();
            })
        });
        let dismiss = Button::styled("icon").named("Dismiss").text("×", move || slot.set(None));
        div(
            if is_fault { "notice bad" } else { "notice" },
            [paragraph("", &text)].into_iter().chain(actions).chain([dismiss]).collect(),
        )
    });
    view! { <div role="alert">{content}</div> }.into_any()
}
