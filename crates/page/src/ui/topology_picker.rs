//! Pictures of the circuits that datasheets print, to pick one from.

use super::widgets::{Button, Drawing, Hint};
use crate::ui::state::use_app;
use filterfit::editing::datasheet::PrintedTopology;
use filterfit::plot::printed_schematic;
use filterfit::project::conductors_of;
use leptos::prelude::*;

#[component]
pub fn TopologyPicker(
    #[prop(into)] picked: Signal<Option<&'static PrintedTopology>>,
    #[prop(into)] on_pick: Callback<&'static PrintedTopology>,
) -> impl IntoView {
    let conductors = conductors_of(&use_app().project());
    let tile = move |topology: &'static PrintedTopology| {
        let stages = topology.bare_stages();
        let picture = if stages.is_empty() {
            view! { <span class="drawing unknown">"?"</span> }.into_any()
        } else {
            view! { <Drawing svg=printed_schematic(&stages, conductors) /> }.into_any()
        };
        view! {
            <Button
                name=topology.name
                pressed=move || picked.try_get().flatten() == Some(topology)
                on_click=move || on_pick.run(topology)
            >
                {picture}
                {topology.name}
            </Button>
        }
    };
    view! {
        <Hint text="LINE is at the left, and LOAD at the right." />
        <div class="topologies" role="group" aria-label="Printed circuit">
            {PrintedTopology::all(conductors).iter().map(tile).collect_view()}
        </div>
    }
}
