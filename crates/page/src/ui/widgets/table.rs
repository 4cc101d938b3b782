use leptos::prelude::*;

/// It scrolls by itself, and so takes the focus. Its children are a head and a body.
#[component]
pub fn Table(#[prop(into)] name: String, children: Children) -> impl IntoView {
    view! {
        <div class="table" tabindex="0" role="group" aria-label=name>
            <table>{children()}</table>
        </div>
    }
}

#[component]
pub fn TextTable(#[prop(into)] name: String, headings: Vec<String>, rows: Vec<Vec<String>>) -> impl IntoView {
    let heading = |text: String| view! { <th scope="col">{text}</th> };
    let cell = |text: String| view! { <td>{text}</td> };
    let row = move |cells: Vec<String>| view! { <tr>{cells.into_iter().map(cell).collect_view()}</tr> };
    view! {
        <Table name>
            <thead>
                <tr>{headings.into_iter().map(heading).collect_view()}</tr>
            </thead>
            <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
        </Table>
    }
}
