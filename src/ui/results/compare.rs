//! The table of all the filters, a page at a time.

use crate::analysis::{Row, Tone, recommendation};
use crate::project::Ratings;
use crate::ui::state::App;
use crate::ui::widgets::{
    Button, checkbox, column, div, hint, labelled, link_button, live, live_text, nothing, paragraph, row, span, table,
    text_input, when,
};
use crate::units::{hertz, tenths};
use leptos::prelude::*;
use std::sync::Arc;

const PAGE: usize = 25;
const MAX_OVERLAID: usize = 6;

type SortKey = fn(&Row) -> f64;

/// Each column's heading, and its key for sorting with the best first. The name sorts as text.
const COLUMNS: [(&str, SortKey); 9] = [
    ("Filter", |_| 0.0),
    ("Verdict", |row| {
        row.outcome.as_ref().map_or(f64::NAN, |&outcome| {
            f64::from(outcome as u8) + if row.rating_faults.is_empty() { 0.0 } else { 0.5 }
        })
    }),
    ("Margin (dB)", |row| -row.margin_db),
    ("Lowest (dB)", |row| -row.margin_low_db),
    ("Limited at", |row| row.margin_hz),
    ("Mode", |row| row.mode.map_or(f64::NAN, |mode| f64::from(mode as u8))),
    ("By 50 Ω curve (dB)", |row| -row.promised_db),
    ("Rating", |row| row.ratings.current_a.unwrap_or(f64::NAN)),
    ("Price", |row| row.ratings.price.unwrap_or(f64::NAN)),
];

pub fn product_link(ratings: &Ratings) -> AnyView {
    match ratings.web_link() {
        Some(link) => {
            view! { <a href=link.to_owned() target="_blank" rel="noopener noreferrer">"Product page"</a> }.into_any()
        }
        None => span("hint", &ratings.link),
    }
}

/// Rows with no value come last either way.
fn sorted<'a>(rows: &'a [Row], (by, is_reversed): (usize, bool), search: &str) -> Vec<&'a Row> {
    let search = search.trim().to_lowercase();
    let mut rows: Vec<&Row> =
        rows.iter().filter(|row| search.is_empty() || row.name.to_lowercase().contains(&search)).collect();
    rows.sort_by(|a, b| {
        let (x, y) = (COLUMNS[by].1(a), COLUMNS[by].1(b));
        let order = if by == 0 { a.name.to_lowercase().cmp(&b.name.to_lowercase()) } else { x.total_cmp(&y) };
        x.is_nan().cmp(&y.is_nan()).then(if is_reversed { order.reverse() } else { order })
    });
    rows
}

fn cells(app: App, filter: &Row) -> AnyView {
    let index = filter.index;
    let overlay = move |is_on: bool| {
        app.overlaid.update(|chosen| {
            chosen.retain(|&other| other != index);
            chosen.extend(is_on.then_some(index));
            chosen.drain(..chosen.len().saturating_sub(MAX_OVERLAID));
        })
    };
    let select = Button::styled("link")
        .pressed(move || app.project.with(|project| project.selected == index))
        .text(&filter.name, move || app.select(index));
    let tone = match filter.outcome.as_ref().map(|outcome| outcome.tone()) {
        Ok(Tone::Good) if filter.rating_faults.is_empty() => "good",
        Ok(Tone::Good | Tone::Doubtful) => "doubtful",
        _ => "bad",
    };
    let texts = [
        tenths(filter.margin_db),
        tenths(filter.margin_low_db),
        if filter.margin_hz.is_nan() { "–".into() } else { hertz(filter.margin_hz) },
        filter.mode.map_or("–", |mode| mode.label()).into(),
        tenths(filter.promised_db),
        filter.ratings.summary(),
        filter.ratings.price_text(),
    ];
    let first = [div("links", vec![select, product_link(&filter.ratings)]), span(tone, &filter.status())];
    let plot = checkbox(
        "",
        &format!("Overlay {}", filter.name),
        move || app.overlaid.with(|chosen| chosen.contains(&index)),
        overlay,
    );
    row("", [plot].into_iter().chain(first).chain(texts.map(|text| span("figure", &text))).collect())
}

pub fn table_of_filters(app: App) -> AnyView {
    let (order, search, page) = (RwSignal::new((3, false)), RwSignal::new(String::new()), RwSignal::new(0));
    let with_rows = move |read: &dyn Fn(&[&Row]) -> AnyView| {
        app.compared
            .get()
            .map_or_else(nothing, |compared| search.with(|search| read(&sorted(&compared.rows, order.get(), search))))
    };
    let heading = |(index, (title, _)): (usize, &(&str, _))| {
        let sort = move || {
            order.update(|order| *order = (index, *order == (index, false)));
            page.set(0);
        };
        // "Best first" runs downwards for the margins.
        let is_downwards = title.ends_with("(dB)");
        let direction = move || match order.get() {
            (by, _) if by != index => "none",
            (_, is_reversed) if is_reversed != is_downwards => "descending",
            _ => "ascending",
        };
        column(link_button(title, sort), Some(Arc::new(direction)))
    };
    let headings =
        [column("Plot".into_any(), None)].into_iter().chain(COLUMNS.iter().enumerate().map(heading)).collect();
    let first_row = move |count: usize| page.get().min(count.saturating_sub(1) / PAGE) * PAGE;
    let body = live(move || {
        with_rows(&|rows| {
            rows.iter()
                .skip(first_row(rows.len()))
                .take(PAGE)
                .map(|filter| cells(app, filter))
                .collect::<Vec<_>>()
                .into_any()
        })
    });
    let count = Memo::new(move |_| {
        app.compared.get().map_or(0, |compared| search.with(|search| sorted(&compared.rows, (1, false), search).len()))
    });
    let pager = move || {
        let turn = |text: &str, is_forward: bool| {
            let is_at_end = move || {
                if is_forward { first_row(count.get()) + PAGE >= count.get() } else { first_row(count.get()) == 0 }
            };
            Button::default().disabled(is_at_end).text(text, move || {
                page.set(untrack(|| first_row(count.get())) / PAGE + 2 * usize::from(is_forward) - 1)
            })
        };
        let place = move || {
            format!(
                "{}–{} of {}",
                (first_row(count.get()) + 1).min(count.get()),
                (first_row(count.get()) + PAGE).min(count.get()),
                count.get()
            )
        };
        div(
            "pager",
            vec![
                labelled("Find", text_input("Find a filter", "", move || search.get(), move |text| search.set(text))),
                turn("Previous", false),
                live_text(place),
                turn("Next", true),
            ],
        )
    };
    let summary = live(move || match app.current_rows() {
        Some(compared) if compared.rows.len() < 2 => {
            hint("Add filters, or drop a folder’s worth of their files, to compare them.")
        }
        Some(compared) => paragraph("recommendation", &recommendation(&compared.rows)),
        None => paragraph("recommendation", "The table is not up to date."),
    });
    view! {
        <div class="compare stack" aria-busy=move || app.current_rows().is_none().to_string()>
            {summary}
            {when(move || app.project.with(|project| project.filters.len() > PAGE), pager)}
            {table("Filters compared", headings, vec![body])}
        </div>
    }
    .into_any()
}
