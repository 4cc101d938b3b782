//! The table of all the filters, a page at a time.

use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Button, Checkbox, Hint, Keyed, Labelled, Table, TextInput};
use filterfit::analysis::{Recommendation, Row, Tone};
use filterfit::editing::filter_table::{Order, Page, ROWS_PER_PAGE, SortColumn, SortDirection, find_rows};
use filterfit::spec::Offer;
use filterfit::wording::compare::{self, RowCells};
use leptos::prelude::*;

/// One page of the rows that a search finds.
#[derive(Default)]
struct Listing {
    page: Page,
    rows: Vec<Row>,
}

#[component]
pub fn FilterTable() -> impl IntoView {
    let app = use_app();
    let comparer = app.comparer;
    let order = RwSignal::new(Order::best_first(SortColumn::Margin));
    let search = RwSignal::new(String::new());
    let page_number = RwSignal::new(0);
    let listing = Memo::new(move |_| {
        let Some(compared) = comparer.latest.get() else { return Shared::new(Listing::default()) };
        let found = find_rows(&compared.rows, &search.get(), order.get());
        let page = Page::new(page_number.get(), found.len());
        Shared::new(Listing { page, rows: found[page.rows()].iter().map(|&row| row.clone()).collect() })
    });
    let heading = move |column: SortColumn| {
        let sort = move || {
            order.update(|order| *order = order.after_click_on(column));
            page_number.set(0);
        };
        let direction = move || match order.get() {
            order if order.column != column => "none",
            Order { direction: SortDirection::Ascending, .. } => "ascending",
            Order { direction: SortDirection::Descending, .. } => "descending",
        };
        view! {
            <th scope="col" aria-sort=direction>
                <Button class="link" text=column.heading() on_click=sort />
            </th>
        }
    };
    let has_many = Memo::new(move |_| app.document.project.with(|project| project.filters.len() > ROWS_PER_PAGE));
    view! {
        <div class="compare stack" aria-busy=move || comparer.current().is_none().to_string()>
            <Cheapest />
            <Show when=move || has_many.get()>
                <Pager page=Signal::derive(move || listing.get().page) page_number search />
            </Show>
            <Table name="Filters compared">
                <thead>
                    <tr>
                        <th scope="col">"Plot"</th>
                        {SortColumn::ALL.into_iter().map(heading).collect_view()}
                    </tr>
                </thead>
                <tbody>
                    <Keyed by=move || listing.get() let:listing>
                        {listing.rows.iter().map(|row| view! { <FilterRow row=row.clone() /> }).collect_view()}
                    </Keyed>
                </tbody>
            </Table>
        </div>
    }
}

#[component]
fn Cheapest() -> impl IntoView {
    let comparer = use_app().comparer;
    view! {
        <Keyed by=move || comparer.current() let:current>
            {match current {
                Some(compared) if compared.rows.len() < 2 => {
                    let text = "Add filters, or drop a folder’s worth of their files, to compare them.";
                    view! { <Hint text /> }.into_any()
                }
                Some(compared) => {
                    let text = compare::recommendation(&Recommendation::among(&compared.rows, &compared.bench));
                    view! { <p class="recommendation">{text}</p> }.into_any()
                }
                None => view! { <p class="recommendation">"The table is not up to date."</p> }.into_any(),
            }}
        </Keyed>
    }
}

#[component]
fn Pager(page: Signal<Page>, page_number: RwSignal<usize>, search: RwSignal<String>) -> impl IntoView {
    let turn_button = move |text: &'static str, neighbour: fn(Page) -> Option<usize>| {
        let turn = move || {
            if let Some(number) = neighbour(page.get_untracked()) {
                page_number.set(number);
            }
        };
        view! { <Button text disabled=move || neighbour(page.get()).is_none() on_click=turn /> }
    };
    view! {
        <div class="pager">
            <Labelled text="Find">
                <TextInput name="Find a filter" value=search on_input=move |text| search.set(text) />
            </Labelled>
            {turn_button("Previous", Page::previous)}
            {move || page.try_get().unwrap_or_default().to_string()}
            {turn_button("Next", Page::next)}
        </div>
    }
}

#[component]
fn FilterRow(row: Row) -> impl IntoView {
    let app = use_app();
    let overlaid = app.view.overlaid;
    let index = row.index;
    let overlay = move |is_on: bool| if is_on { overlaid.write().add(index) } else { overlaid.write().remove(index) };
    let tone = match row.figures.as_ref().map(|figures| figures.outcome.tone_with(&figures.checks)) {
        Ok(Tone::Good) => "good",
        Ok(Tone::Doubtful) => "doubtful",
        Ok(Tone::Bad) | Err(_) => "bad",
    };
    let offer = row.figures.as_ref().map(|figures| figures.offer.clone()).unwrap_or_default();
    let RowCells { margin, likely, lowest, limited_at, mode, by_50_ohm, ratings, price } = RowCells::of(&row);
    let cells = [margin, likely, lowest, limited_at, mode, by_50_ohm, ratings, price];
    view! {
        <tr>
            <td>
                <Checkbox
                    label=""
                    name=format!("Overlay {}", row.name)
                    checked=move || overlaid.read().filters().contains(&index)
                    on_change=overlay
                />
            </td>
            <td>
                <div class="links">
                    <Button
                        class="link"
                        text=row.name.clone()
                        pressed=move || app.document.project.read().selected == index
                        on_click=move || app.select_filter(index)
                    />
                    <ProductLink offer />
                </div>
            </td>
            <td><span class=tone>{compare::status(&row)}</span></td>
            {cells.into_iter().map(|text| view! { <td><span class="figure">{text}</span></td> }).collect_view()}
        </tr>
    }
}

#[component]
pub fn ProductLink(offer: Offer) -> impl IntoView {
    match offer.web_link() {
        Some(link) => {
            view! { <a href=link.to_owned() target="_blank" rel="noopener noreferrer">"Product page"</a> }.into_any()
        }
        None => view! { <span class="hint">{offer.link}</span> }.into_any(),
    }
}
