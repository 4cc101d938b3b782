//! What to do about the verdict: where the trouble is, what to change, and what else bounds the filter.

use crate::analysis::{Change, Evaluation, Outcome, RemedySearch, checks};
use crate::emc::Filter;
use crate::network::Mode;
use crate::ui::state::App;
use crate::ui::task::{AFTER_TYPING_MS, Task};
use crate::ui::widgets::{
    Button, bullets, column, div, heading, hint, live, nothing, paragraph, row, span, table, text_table,
};
use crate::units::{db, hertz, si, tenths};
use leptos::prelude::*;

fn findings(shown: &Evaluation) -> Vec<String> {
    let [deciding, _] = shown.governing_margins();
    let needed = shown.bench.equipment.setup.design_margin_db - deciding.db;
    let mut findings = Vec::new();
    if let Some((mode, _)) = shown.dominant().filter(|_| needed > 0.0 && needed.is_finite()) {
        let verb = if shown.margin.db.is_nan() { "may be" } else { "is" };
        // The required loss leaves half of the limit to each mode.
        let fails_alone = shown.shortfall(mode.other()).is_some_and(|shortfall| shortfall.db > db(2.0));
        let modes = if fails_alone { format!("both modes, {} first", mode.label()) } else { mode.label().into() };
        findings.push(format!(
            "Work on {modes}: {} dB more {verb} needed at {}, on the sum of the modes.",
            tenths(needed),
            hertz(deciding.hz)
        ));
    }
    for mode in Mode::BOTH {
        findings.extend(shown.shortfall(mode).map(|shortfall| {
            let state = if shortfall.db > 0.0 { "short of" } else { "above" };
            format!(
                "{} is {} dB {state} its required loss at {}, its tightest point.",
                mode.label(),
                tenths(shortfall.db.abs()),
                hertz(shortfall.hz)
            )
        }));
    }
    if let Some(added) = shown.conversion_db().filter(|&added| added >= 0.05) {
        findings.push(format!(
            "Mode conversion adds {} dB where the margin is least; the Margin tab shows it elsewhere.",
            tenths(added)
        ));
    }
    let resonances = shown.resonances();
    findings.extend(resonances.iter().take(8).map(|resonance| {
        format!(
            "{}: converter and filter resonate at {}, which takes {} dB off the loss there.",
            resonance.mode.label(),
            si(resonance.hz, "Hz"),
            tenths(resonance.depth_db)
        )
    }));
    for mode in Mode::BOTH {
        let spans: Vec<String> = shown.below_cispr17(mode).iter().take(4).map(ToString::to_string).collect();
        if !spans.is_empty() {
            findings.push(format!(
                "{}: the real loss is below both of CISPR 17’s “worst case” curves over {}.",
                mode.label(),
                spans.join(", ")
            ));
        }
    }
    findings
        .extend(shown.next_measurement().map(|measurement| format!("To narrow the band most, measure {measurement}.")));
    findings
}

fn remedy(app: App) -> AnyView {
    let task = Task::new("Searching for a change");
    // `Some(None)` once the search has ended with nothing.
    let found: RwSignal<Option<Option<Change>>> = RwSignal::new(None);
    let is_wanted = move || {
        let shown = app.shown.get().filter(|shown| !shown.awaits_study() && app.problems.with(Vec::is_empty))?;
        let is_short = shown.governing_margins()[1].db < shown.bench.equipment.setup.design_margin_db;
        (is_short && matches!(shown.candidate.filter, Filter::Circuit { .. })).then_some(shown)
    };
    Effect::new(move || {
        task.again.track();
        task.stop();
        found.set(None);
        if let Some(shown) = is_wanted() {
            let mut search = RemedySearch::new(&app.project.get_untracked(), &shown.bench);
            task.start(AFTER_TYPING_MS, move |mut run| async move {
                if run.finish(&mut search).await {
                    found.set(Some(search.found));
                }
            });
        }
    });
    let answer = live(move || match found.get() {
        Some(Some(Change { path, text, description, margin_db, unmet, .. })) => {
            let apply = Button::styled("primary")
                .text("Apply this change", move || app.edit(&|project| project.set(&path, text.as_str().into())));
            let mut sentence = format!(
                "Change {description}. Analysed again with its parasitics unchanged, the lowest margin is {} dB.",
                tenths(margin_db)
            );
            if !unmet.is_empty() {
                sentence += &format!(" These checks are then not met: {}.", unmet.join(", "));
            }
            div("remedy", vec![paragraph("", &sentence), apply])
        }
        Some(None) => paragraph(
            "",
            "No E12 value of any one part, within a factor of 100, meets the design margin and the leakage budget. Add a stage, or damp the resonance.",
        ),
        None if app.shown.with(|shown| {
            shown.as_ref().is_some_and(|shown| !matches!(shown.candidate.filter, Filter::Circuit { .. }))
        }) =>
        {
            hint("For a filter entered as a circuit, this finds the smallest change of one part that passes.")
        }
        None if is_wanted().is_none()
            && app.shown.with(|shown| {
                shown.as_ref().is_some_and(|shown| !shown.awaits_study() && shown.outcome() <= Outcome::ProbablyPasses)
            }) =>
        {
            hint("None is needed.")
        }
        None => nothing(),
    });
    vec![answer, task.bar(true)].into_any()
}

fn tolerances(shown: &Evaluation) -> AnyView {
    let Some(spread) = &shown.spread else {
        return hint(if shown.awaits_study() {
            "Not sampled yet."
        } else {
            "Add a tolerance to any value, as in 220nF±20%, to see which matter most."
        });
    };
    let summary = format!(
        "The lowest margin in {} trials is {} dB, at {}.",
        spread.trials,
        tenths(shown.margin_low.db),
        hertz(shown.margin_low.hz)
    );
    let rows = spread.ranking.iter().map(|(name, cost)| vec![name.clone(), tenths(*cost)]).collect();
    vec![
        paragraph("", &summary),
        text_table("Tolerances", vec!["Value".into(), "Margin it alone can cost (dB)".into()], rows),
    ]
    .into_any()
}

fn check_table(shown: &Evaluation) -> AnyView {
    let rows = checks::all(&shown.bench.equipment, &shown.candidate).into_iter().map(|check| {
        let tone = check.is_met.map_or("figure", |is_met| if is_met { "good figure" } else { "bad figure" });
        row("", vec![check.name.into_any(), span(tone, check.status()), check.text.into_any()])
    });
    table("Checks", ["Check", "Result", "Detail"].map(|text| column(text.into_any(), None)).into(), rows.collect())
}

pub fn advice(app: App) -> AnyView {
    let part = move |view: fn(&Evaluation) -> AnyView| {
        live(move || app.shown.get().map_or_else(nothing, |shown| view(&shown)))
    };
    div(
        "advice stack",
        vec![
            heading("Where the margin is lost"),
            part(|shown| {
                Some(findings(shown))
                    .filter(|findings| !findings.is_empty())
                    .map_or_else(|| hint("There is no estimate to explain yet."), bullets)
            }),
            heading("Smallest change"),
            remedy(app),
            heading("Tolerances"),
            part(tolerances),
            heading("Checks"),
            part(check_table),
        ],
    )
}
