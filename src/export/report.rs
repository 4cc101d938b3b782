//! The report, as HTML that prints well.

use super::VERSION;
use crate::analysis::{Evaluation, Row, Tone, checks, recommendation};
use crate::emc::NAMED_LISNS;
use crate::network::{Mode, Span};
use crate::plot::{Group, Scene, View, escape, schematic, svg};
use crate::project::{Project, place_name};
use crate::units::{exact_si, hertz, plain, tenths};
use serde_json::Value;
use std::sync::Arc;

pub const REPORT_STYLE: &str = include_str!("../../style/report.css");
const MAX_COMPARED: usize = 40;

fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", escape(text))
}

fn section(title: &str, body: &str) -> String {
    if body.is_empty() { String::new() } else { format!("<section>{}{body}</section>", tag("h2", title)) }
}

fn list(items: &[String]) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("<ul>{}</ul>", items.iter().map(|item| tag("li", item)).collect::<String>())
    }
}

fn table(headings: &[&str], rows: &[Vec<String>]) -> String {
    let head: String = headings.iter().map(|heading| tag("th", heading)).collect();
    let body: String = rows
        .iter()
        .map(|row| format!("<tr>{}</tr>", row.iter().map(|cell| tag("td", cell)).collect::<String>()))
        .collect();
    format!("<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>")
}

/// A file that stands alone.
pub fn report_page(title: &str, body: &str) -> String {
    format!(
        "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         {}<style>{REPORT_STYLE}</style>{body}</html>",
        tag("title", &format!("FilterFit report: {title}"))
    )
}

/// `compared` has a row for each of the project's filters, or none.
pub fn report_body(project: &Project, evaluation: &Arc<Evaluation>, compared: &[Row], date: &str) -> String {
    let verdict = evaluation.verdict();
    let tone = match verdict.outcome.tone() {
        Tone::Good => "good",
        Tone::Doubtful => "doubtful",
        Tone::Bad => "bad",
    };
    let title = if project.title().is_empty() { "EMI filter report" } else { project.title() };
    let (setup, limit) = (&evaluation.bench.equipment.setup, &evaluation.bench.equipment.setup.limit);
    let lisn = NAMED_LISNS
        .iter()
        .find(|lisn| Some(lisn.0) == setup.lisn_key)
        .map_or("the user’s own, under Inputs", |lisn| lisn.1);
    let mut warnings = evaluation.bench.warnings();
    warnings.extend(evaluation.warnings());
    let drawing = evaluation.candidate.circuit.as_ref().map(|circuit| schematic(circuit)).unwrap_or_default();
    let parts = [
        tag("h1", title),
        tag("p", &format!("Filter: {} · {date} · FilterFit {VERSION}", evaluation.candidate.name)),
        format!(
            "<div class=\"report-verdict {tone}\">{}{}{}</div>",
            tag("strong", &verdict.headline),
            tag("p", &verdict.limit),
            list(&verdict.details)
        ),
        tag("p", "This is a pre-compliance estimate. It does not replace a measurement in a test laboratory."),
        tag("p", &format!("Limit: {}. {}", limit.title(), limit.source)),
        tag("p", &format!("LISN: {lisn}. Design margin: {} dB.", plain(setup.design_margin_db, 3))),
        plots(evaluation, Group::Margin),
        section("Warnings", &if warnings.is_empty() { tag("p", "None.") } else { list(&warnings) }),
        section("Assumptions", &list(&evaluation.assumptions())),
        section("Inputs", &(drawing + &inputs(project) + &files(evaluation))),
        section("Checks", &check_table(evaluation)),
        section("Tolerances", &tolerances(evaluation)),
        section("Filters compared", &comparison(compared)),
        Group::ALL[1..].iter().map(|&group| plots(evaluation, group)).collect(),
        tag(
            "footer",
            "Method: Kovačević, Krismer, Schroth and Kolar, “Practical Characterization of EMI Filters Replacing CISPR 17 Approximate Worst Case Measurements”, IEEE COMPEL 2013, with bounds from passivity.",
        ),
    ];
    format!("<article class=\"report\">{}</article>", parts.concat())
}

fn plots(evaluation: &Arc<Evaluation>, group: Group) -> String {
    let charts = Scene::of(evaluation).charts(group);
    let (class, width, height) =
        if charts.len() > 2 || group == Group::Multipliers { ("half", 380, 250) } else { ("whole", 760, 290) };
    let figures: String = charts
        .iter()
        .map(|chart| format!("<figure class=\"{class}\">{}</figure>", svg(chart, &View::default(), width, height)))
        .collect();
    section(group.label(), &(tag("p", group.caption()) + &figures))
}

fn inputs(project: &Project) -> String {
    let mut rows = Vec::new();
    for root in ["/converter".into(), format!("/filters/{}", project.selected), "/setup".into()] {
        add_inputs(project, &root, &mut rows);
    }
    table(&["Input", "Value"], &rows)
}

fn files(evaluation: &Evaluation) -> String {
    let extents = evaluation.bench.equipment.provenance.extents.iter().chain(&evaluation.candidate.provenance.extents);
    let rows: Vec<_> = extents
        .map(|extent| {
            vec![extent.file.clone(), extent.frequency_hz.len().to_string(), Span::of(&extent.frequency_hz).to_string()]
        })
        .collect();
    if rows.is_empty() { String::new() } else { table(&["File", "Points", "Range"], &rows) }
}

fn add_inputs(project: &Project, path: &str, rows: &mut Vec<Vec<String>>) {
    let as_text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let value = match project.get(path) {
        Value::Object(curve) if curve.contains_key("file") => {
            let answers = curve
                .iter()
                .filter(|(key, _)| *key != "file")
                .map(|(key, value)| format!("; {}: {}", key.replace('_', " "), as_text(value)));
            as_text(&curve["file"]) + &answers.collect::<String>()
        }
        Value::Object(object) => {
            let keys = object.keys().filter(|key| *key != "assumed" && !key.contains(['/', '~']));
            return keys.for_each(|key| add_inputs(project, &format!("{path}/{key}"), rows));
        }
        Value::Array(items) => {
            return (0..items.len()).for_each(|index| add_inputs(project, &format!("{path}/{index}"), rows));
        }
        Value::Null => return,
        value => {
            let units = [("_hz", "Hz"), ("_v", "V"), ("_a", "A"), ("_w", "W"), ("_s", "s"), ("_ohm", "Ω")];
            let fixed = [("_db", " dB"), ("_dbuv", " dBµV"), ("_pct", " %")]
                .into_iter()
                .find(|unit| value.is_number() && path.ends_with(unit.0));
            let prefixed = value.as_f64().zip(units.into_iter().find(|unit| path.ends_with(unit.0)));
            prefixed.map_or_else(
                || as_text(value) + fixed.map_or("", |unit| unit.1),
                |(number, unit)| exact_si(number, unit.1),
            )
        }
    };
    rows.push(vec![
        place_name(path).replacen(&format!("Filter {}", project.selected + 1), "Filter", 1),
        value + if project.is_assumed(path) { " (assumed)" } else { "" },
    ]);
}

fn check_table(evaluation: &Evaluation) -> String {
    let row = |check: checks::Check| vec![check.name.into(), check.status().into(), check.text];
    let rows: Vec<_> = checks::all(&evaluation.bench.equipment, &evaluation.candidate).into_iter().map(row).collect();
    table(&["Check", "Result", "Detail"], &rows)
}

fn tolerances(evaluation: &Evaluation) -> String {
    let Some(spread) = &evaluation.spread else { return String::new() };
    let rows: Vec<_> = spread.ranking.iter().map(|(name, cost)| vec![name.clone(), tenths(*cost)]).collect();
    let summary = format!("The lowest margin in {} trials is {} dB.", spread.trials, tenths(evaluation.margin_low.db));
    tag("p", &summary) + &table(&["Value", "Margin it alone can cost (dB)"], &rows)
}

fn comparison(compared: &[Row]) -> String {
    if compared.len() < 2 {
        return String::new();
    }
    let mut ranked: Vec<&Row> = compared.iter().collect();
    let rank = |row: &Row| if row.margin_low_db.is_nan() { f64::NEG_INFINITY } else { row.margin_low_db };
    ranked.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    ranked.sort_by_key(|row| row.outcome.as_ref().map_or(u8::MAX, |&outcome| outcome as u8));
    let cells = |row: &&Row| {
        let place = row.mode.map_or(String::new(), |mode: Mode| format!("{}, {}", hertz(row.margin_hz), mode.label()));
        let price = row.ratings.price_text();
        vec![
            row.name.clone(),
            row.status(),
            tenths(row.margin_db),
            tenths(row.margin_low_db),
            place,
            tenths(row.promised_db),
            price,
        ]
    };
    let rows: Vec<_> = ranked.iter().take(MAX_COMPARED).map(cells).collect();
    let more = if compared.len() > MAX_COMPARED {
        format!(" The best {MAX_COMPARED} of {} are listed.", compared.len())
    } else {
        String::new()
    };
    let has_prices = compared.iter().any(|row| row.ratings.price.is_some());
    let choice = if has_prices { format!(" {}", recommendation(compared)) } else { String::new() };
    tag("p", &format!("Margins in dB.{choice}{more}"))
        + &table(&["Filter", "Verdict", "Margin", "Lowest", "Limited at", "By 50 Ω curve", "Price"], &rows)
}
