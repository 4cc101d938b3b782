//! Zoom, layouts, snippets and the names of downloads.

use crate::support::{near, project, says};
use filterfit::editing::embedding::{Delivery, EmbeddedTheme, EmbeddedView, Embedding};
use filterfit::editing::file_name::file_stem;
use filterfit::editing::layout::Layout;
use filterfit::editing::zoom::{ZOOM_IN, ZOOM_OUT, stepped_cursor, zoomed};
use filterfit::network::Span;
use filterfit::plot::{Chart, Group};
use serde_json::json;

const FOUR_DECADES: Span = Span::new(1e3, 1e7);

#[track_caller]
fn spans_decades(span: Option<Span>, low: f64, high: f64) {
    near(span.unwrap().low_hz.log10(), low, 1e-9);
    near(span.unwrap().high_hz.log10(), high, 1e-9);
}

#[test]
fn zooming_keeps_the_pivot_in_its_place() {
    spans_decades(zoomed(FOUR_DECADES, Some(1e4), ZOOM_IN), 3.5, 5.5);
    spans_decades(zoomed(FOUR_DECADES, Some(1e4), ZOOM_OUT), 2.0, 10.0);
    spans_decades(zoomed(FOUR_DECADES, Some(1e9), ZOOM_IN), 4.0, 6.0);
    assert_eq!(zoomed(Span::new(1e6, 1.0015e6), None, ZOOM_IN), None);
}

#[test]
fn the_cursor_starts_at_the_marker_and_stays_in_view() {
    let mut chart = Chart::new("", "dB", FOUR_DECADES);
    near(stepped_cursor(&chart, FOUR_DECADES, None, 0.1), 1e5, 1e-6);
    chart.marker = Some((2e6, 0.0));
    assert_eq!(stepped_cursor(&chart, FOUR_DECADES, None, 0.1), 2e6);
    assert_eq!(stepped_cursor(&chart, Span::new(1e3, 1e6), None, 0.1), 1e6);
}

#[test]
fn a_layout_is_named_by_its_attributes() {
    assert_eq!(Layout::named(None, Some("anything")), Ok(Layout::Workbench));
    assert_eq!(Layout::named(Some("compact"), None), Ok(Layout::Compact));
    assert_eq!(Layout::named(Some("plot"), None), Ok(Layout::Plot { group: Group::Margin, index: 0 }));
    assert_eq!(Layout::named(Some("plot"), Some("loss-cm")), Ok(Layout::Plot { group: Group::Loss, index: 1 }));
    says(&Layout::named(Some("plot"), Some("pie")).unwrap_err(), "loss-dm, loss-cm");
    says(&Layout::named(Some("wide"), None).unwrap_err(), "found “wide”");
}

#[test]
fn a_snippet_carries_the_choices() {
    let project = project(json!({ "title": "Mine" }), &[]);
    let inline = Embedding::default().snippet(&project);
    says(&inline, r#"<filter-fit view="compact" theme="light">"#);
    says(&inline, "Mine");
    let plot =
        Embedding { view: EmbeddedView::Plot, plot: "margin", theme: EmbeddedTheme::Dark, delivery: Delivery::File };
    says(&plot.snippet(&project), r#"view="plot" theme="dark" plot="margin" src="project.json""#);
    let framed = Embedding { delivery: Delivery::Iframe, ..plot }.snippet(&project);
    says(&framed, "filterfit.html#view=plot&amp;theme=dark&amp;plot=margin\"");
}

#[test]
fn a_title_becomes_a_safe_name() {
    assert_eq!(file_stem("../Flyback, 65 W: Größe"), "flyback-65-w-größe");
    assert_eq!(file_stem(" ?! "), "filterfit");
    assert_eq!(file_stem(&"ä".repeat(500)).chars().count(), 80);
}
