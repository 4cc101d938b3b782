use crate::analysis::{Tone, Verdict};
use crate::ui::state::App;
use crate::ui::widgets::{bullets, div, link_button, live, nothing, paragraph, span};
use leptos::prelude::*;

fn current(app: App) -> Memo<Option<Verdict>> {
    Memo::new(move |_| app.shown.get().map(|shown| shown.verdict()))
}

fn class(app: App, verdict: Memo<Option<Verdict>>) -> impl Fn() -> &'static str + Copy {
    move || match verdict
        .with(|verdict| verdict.as_ref().map(|verdict| verdict.outcome.tone()))
        .filter(|_| app.problems.with(Vec::is_empty))
    {
        Some(Tone::Good) => "verdict good",
        Some(Tone::Bad) => "verdict bad",
        Some(Tone::Doubtful) => "verdict doubtful",
        None => "verdict",
    }
}

fn headline_text(app: App, verdict: Memo<Option<Verdict>>) -> String {
    let headline = verdict.with(|verdict| verdict.as_ref().map(|verdict| verdict.headline.clone()));
    match (headline, app.problems.with(Vec::is_empty)) {
        (Some(headline), true) => headline,
        (Some(headline), false) => format!("Out of date: {headline}"),
        (None, _) => "No result yet".into(),
    }
}

pub fn headline(app: App) -> AnyView {
    let verdict = current(app);
    view! { <p class=class(app, verdict)><strong>{move || headline_text(app, verdict)}</strong></p> }.into_any()
}

/// `in_full` adds the sentences after the headline. Without it, only those that say what is not covered are kept.
pub fn verdict(app: App, in_full: bool) -> AnyView {
    let verdict = current(app);
    let subject = move || {
        let name = app.shown.with(|shown| shown.as_ref().map(|shown| shown.candidate.name.clone()));
        name.zip(verdict.get()).map(|(name, verdict)| format!("{name} · {}", verdict.limit)).unwrap_or_default()
    };
    let details = Memo::new(move |_| {
        let details = verdict.get().map(|verdict| verdict.details).unwrap_or_default();
        details.into_iter().filter(|detail| in_full || detail.contains("not covered")).collect::<Vec<_>>()
    });
    let body = live(move || match app.problems.get() {
        problems if problems.is_empty() => {
            details.with(|details| if details.is_empty() { nothing() } else { bullets(details.clone()) })
        }
        problems => {
            let undo = if app.can_travel(true) {
                link_button("Undo the last edit", move || app.travel(true))
            } else {
                nothing()
            };
            let listed = bullets(problems.iter().take(4).map(ToString::to_string).collect());
            div("", vec![paragraph("", "The results wait for this to be corrected:"), listed, undo])
        }
    });
    view! {
        <div role="status" class=class(app, verdict)>
            <p><strong>{move || headline_text(app, verdict)}</strong>" "{live(move || span("subject", &subject()))}</p>
            {body}
        </div>
    }
    .into_any()
}
