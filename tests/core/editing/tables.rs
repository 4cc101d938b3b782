//! The table of filters, and a chart's table.

use crate::support::{boost, project};
use filterfit::analysis::{Bench, Comparison, Job, Row};
use filterfit::editing::chart_table::ChartTable;
use filterfit::editing::filter_table::{Order, Overlaid, Page, SortColumn, SortDirection, find_rows};
use filterfit::network::{Series, Span};
use filterfit::plot::{Chart, ChartCurve, Ink, Stroke, View};
use serde_json::json;

/// Larger capacitors give more margin, and the filter with a fault has none.
fn rows() -> Vec<Row> {
    let filter = |name, farad| {
        let capacitor = format!("{farad} + 0.1mohm + 1pH");
        json!({ "name": name, "circuit": [{ "x": capacitor }, { "y": capacitor }], "ceiling_db": 200 })
    };
    let mut filters =
        json!([filter("b small", "1uF"), filter("Faulty", "?"), filter("C large", "100uF"), filter("a", "10uF")]);
    filters[0]["price"] = 9.into();
    filters[2]["price"] = 10.into();
    let project = project(json!({ "converter": boost(), "filters": filters }), &[]);
    let mut comparison = Comparison::new(&project, &Bench::of(&project).unwrap(), Vec::new());
    comparison.run();
    comparison.rows
}

fn names<'a>(rows: &'a [Row], search: &str, order: Order) -> Vec<&'a str> {
    find_rows(rows, search, order).into_iter().map(|row| row.name.as_str()).collect()
}

#[test]
fn the_best_come_first_and_empty_cells_last_either_way() {
    let rows = rows();
    let by_margin = Order::best_first(SortColumn::Margin);
    assert_eq!(by_margin.direction, SortDirection::Descending);
    assert_eq!(names(&rows, "", by_margin), ["C large", "a", "b small", "Faulty"]);
    assert_eq!(names(&rows, "", by_margin.after_click_on(SortColumn::Margin)), ["b small", "a", "C large", "Faulty"]);
    assert_eq!(names(&rows, "", by_margin.after_click_on(SortColumn::Price)), ["b small", "C large", "Faulty", "a"]);
}

#[test]
fn names_are_sorted_and_searched_in_any_case() {
    let rows = rows();
    let by_name = Order::best_first(SortColumn::Name);
    assert_eq!(names(&rows, "", by_name), ["a", "b small", "C large", "Faulty"]);
    assert_eq!(names(&rows, " c L", by_name), ["C large"]);
}

#[test]
fn a_page_past_the_end_is_the_last() {
    let first = Page::new(0, 60);
    assert_eq!((first.to_string().as_str(), first.previous(), first.next()), ("1–25 of 60", None, Some(1)));
    let last = Page::new(7, 60);
    assert_eq!((last.rows(), last.previous(), last.next()), (50..60, Some(1), None));
    assert_eq!(Page::new(2, 50).to_string(), "26–50 of 50");
    assert_eq!(Page::new(3, 0).to_string(), "0–0 of 0");
}

#[test]
fn the_first_overlay_gives_way_to_a_seventh() {
    let mut overlaid = Overlaid::default();
    for filter in [0, 1, 2, 3, 4, 5, 5, 6] {
        overlaid.add(filter);
    }
    overlaid.remove(3);
    assert_eq!(overlaid.filters(), [1, 2, 4, 5, 6]);
}

#[test]
fn a_long_chart_is_thinned_unless_it_is_zoomed() {
    let frequency_hz: Series = (1..=1000).map(|step| f64::from(step) * 1e3).collect();
    let values: Series = frequency_hz.iter().map(|_| 40.0).collect();
    let mut chart = Chart::new("Loss", "dB", Span::of(&frequency_hz));
    chart.add(ChartCurve::new("Flat", Ink::Text, Stroke::Thin, &frequency_hz, &values));
    let whole = ChartTable::new(&chart, &View::default());
    assert_eq!((whole.rows.len(), whole.points_per_row), (250, 4));
    assert_eq!(whole.headings, ["Frequency", "Flat (dB)"]);
    let zoomed = ChartTable::new(&chart, &View { zoom: Some(Span::new(9.5e3, 11.5e3)), hidden: Vec::new() });
    assert_eq!(zoomed.rows, [["10 kHz", "40.0"], ["11 kHz", "40.0"]]);
}

#[test]
fn overlays_follow_their_filters_through_a_removal_and_back() {
    let all = project(json!({ "filters": [{ "name": "A" }, { "name": "B" }, { "name": "C" }] }), &[]);
    let mut without_a = all.clone();
    without_a.set("/filters/0", serde_json::Value::Null);
    let mut overlaid = Overlaid::default();
    overlaid.add(0);
    overlaid.add(2);
    let after_removal = overlaid.followed(&all, &without_a);
    assert_eq!(after_removal.filters(), [1]);
    assert_eq!(after_removal.followed(&without_a, &all).filters(), [2]);
}
