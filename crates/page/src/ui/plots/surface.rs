//! The canvas itself, painted again when its chart, its size or the theme changes.

use crate::ui::state::{Shared, use_app};
use crate::web::{Size, SizeWatch, canvas};
use filterfit::plot::{Chart, Frame, View};
use leptos::html::{Canvas, Div};
use leptos::prelude::*;

pub type LiveChart = Memo<Option<Shared<Chart>>>;

/// Zero while the element is hidden.
pub fn watch_size(node: NodeRef<Div>) -> RwSignal<Size> {
    let size = RwSignal::new(Size::default());
    let watch = StoredValue::new_local(None);
    Effect::new(move || {
        let Some(element) = node.get() else { return };
        let observed = element.clone();
        let measure = move || _ = size.try_set(Size::of(&observed));
        measure();
        watch.set_value(SizeWatch::new(&element, measure));
    });
    size
}

#[component]
pub fn Surface(
    chart: LiveChart,
    chart_view: Signal<View>,
    /// Set to where the axes came to lie.
    frame: RwSignal<Option<Frame>>,
) -> impl IntoView {
    let theme = use_app().view.theme;
    let holder = NodeRef::<Div>::new();
    let node = NodeRef::<Canvas>::new();
    let size = watch_size(holder);
    Effect::new(move || {
        let size = size.get();
        if let Some(element) = node.get()
            && let Some(chart) = chart.get()
            && !size.is_empty()
        {
            frame.set(canvas::paint(&element, &chart, &chart_view.get(), &theme.get(), size));
        }
    });
    view! {
        <div class="surface" node_ref=holder>
            <canvas node_ref=node></canvas>
        </div>
    }
}

/// A picture only, with no controls.
#[component]
pub fn BarePlot(chart: LiveChart) -> impl IntoView {
    view! {
        <div class="plot-area">
            <Surface chart chart_view=Signal::stored(View::default()) frame=RwSignal::new(None) />
        </div>
    }
}
