//! The filters that the curves could make, and what each curve stands for.

use super::open_sheets::OpenSheets;
use crate::ui::widgets::{Button, Checkbox, Choice, Hint, Keyed, Select, Selection, TextInput};
use crate::web::focus;
use filterfit::editing::datasheet::{ROLES, Remark, SheetEditor, role_label};
use leptos::html::Div;
use leptos::prelude::*;

/// An axis to type, a frame to mark, a filter to tick, or else the way on.
const FIRST_TO_DO: &str =
    ".axis-fields :placeholder-shown, .pointing.aiming, .candidate [type=checkbox], .primary:enabled";

#[component]
pub fn Candidates(sheets: OpenSheets) -> impl IntoView {
    let listed = Memo::new(move |_| sheets.read(|editor| editor.sheet.listed()));
    let listed = move || listed.try_get().unwrap_or_default();
    let takes_filters = sheets.peek(|editor| editor.destination.takes_filters());
    let heading = move || match listed().len() {
        count if count > 1 && takes_filters => format!("Which of these {count} do you want?"),
        _ => "Curves".into(),
    };
    let has_several = Signal::derive(move || listed().len() > 1);
    let node = NodeRef::<Div>::new();
    Effect::new(move || focus::soon(node.get().and_then(|panel| panel.closest("dialog").ok()?), FIRST_TO_DO));
    view! {
        <div class="sheet-panel stack" node_ref=node>
            <h3>{heading}</h3>
            <For each=listed key=|&candidate| candidate let:candidate>
                <CandidateCard sheets candidate has_several />
            </For>
            <Show when=move || listed().is_empty()>
                <Hint text="Each curve that you trace is listed here." />
            </Show>
            <Hint text="Datasheets call DM symmetrical, and CM asymmetrical. Unless they say otherwise, a curve is for \
                        50 Ω at both ends." />
        </div>
    }
}

#[component]
fn CandidateCard(sheets: OpenSheets, candidate: usize, has_several: Signal<bool>) -> impl IntoView {
    let takes_filters = sheets.peek(|editor| editor.destination.takes_filters());
    let name = move || sheets.read(|editor| editor.sheet.candidates[candidate].name.clone());
    let first_name = untrack(name);
    let is_chosen = move || sheets.read(|editor| editor.sheet.chosen().contains(&candidate));
    let curves = move || sheets.read(|editor| editor.curves_listed(candidate));
    let is_open = Memo::new(move |_| takes_filters && !curves().is_empty());
    let remark = |remark: Remark| match remark {
        Remark::Obstacle(text) => view! { <p class="fault">{text}</p> },
        Remark::Warning(text) => view! { <p class="warning">{text}</p> },
    };
    let tick_name = format!("Use {first_name}");
    view! {
        <div class="box stack candidate" class:chosen=is_chosen role="group" aria-label=name>
            <div class="entry">
                <Show when=move || takes_filters && has_several.try_get() == Some(true)>
                    <Checkbox
                        label=""
                        name=tick_name.clone()
                        checked=is_chosen
                        on_change=move |is_chosen| sheets.edit(|editor| editor.choose(candidate, is_chosen))
                    />
                </Show>
                <TextInput
                    name="Name"
                    value=name
                    on_input=move |text| sheets.edit(|editor| editor.sheet.rename(candidate, text))
                />
            </div>
            <For each=curves key=|&curve| curve let:curve>
                <CurveRow sheets curve />
            </For>
            <Show when=move || is_open.try_get() == Some(true)>
                <Keyed by=move || sheets.read(|editor| editor.sheet.remarks(candidate)) let:remarks>
                    {remarks.into_iter().map(remark).collect_view()}
                </Keyed>
                <Button
                    class="link"
                    text="Swap DM and CM"
                    on_click=move || sheets.edit(|editor| editor.swap_modes(candidate))
                />
            </Show>
        </div>
    }
}

#[component]
fn CurveRow(sheets: OpenSheets, curve: usize) -> impl IntoView {
    let number = curve + 1;
    let summary = Memo::new(move |_| sheets.read(|editor| editor.sheet.summary(curve).unwrap_or_default()));
    let summary = move || summary.try_get().unwrap_or_default();
    let takes_filters = sheets.peek(|editor| editor.destination.takes_filters());
    let role = Selection::new(
        ROLES.into_iter().map(|role| Choice::new(role, role_label(role))).collect(),
        move || sheets.read(|editor| editor.sheet.curves.get(curve)?.role),
        move |role| sheets.edit(|editor| editor.set_role(curve, role)),
    );
    let is_selected = move || sheets.read(|editor| editor.selected() == Some(curve));
    let verb = if takes_filters { "Edit" } else { "Select" };
    view! {
        <div class="curve-row">
            <div class="entry">
                <span class=move || format!("curve-tag {}", summary().class)>{number}</span>
                {takes_filters.then(|| view! { <Select name=format!("Curve {number} is") selection=role /> })}
                <Button
                    text=verb
                    name=format!("{verb} curve {number}")
                    pressed=is_selected
                    on_click=move || sheets.edit(|editor| editor.toggle_selection(curve))
                />
            </div>
            <p class="guess">{move || (takes_filters && summary().is_guess).then_some("This is a guess. Check it.")}</p>
            <p class="hint">{move || summary().description}</p>
            <p class="warning">{move || summary().warning}</p>
            <Show when=move || takes_filters && is_selected()>
                <OwnerSelect sheets curve />
            </Show>
        </div>
    }
}

/// Which candidate the curve belongs to.
#[component]
fn OwnerSelect(sheets: OpenSheets, curve: usize) -> impl IntoView {
    let names = move |editor: &SheetEditor| -> Vec<(usize, String)> {
        editor.sheet.listed().into_iter().map(|index| (index, editor.sheet.candidates[index].name.clone())).collect()
    };
    let select = move |names: Vec<(usize, String)>| {
        let known = names.into_iter().map(|(index, name)| Choice::new(Some(index), format!("Belongs to {name}")));
        let selection = Selection::new(
            known.chain([Choice::new(None, "Belongs to another filter")]).collect(),
            move || sheets.read(|editor| Some(editor.sheet.curves.get(curve)?.candidate)),
            move |candidate| sheets.edit(|editor| editor.move_curve(curve, candidate)),
        );
        view! { <Select name=format!("Filter of curve {}", curve + 1) selection /> }
    };
    view! { <Keyed by=move || sheets.read(names) children=select /> }
}
