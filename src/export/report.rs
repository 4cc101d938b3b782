//! The report, as HTML that prints well.

use super::{PartsTable, VERSION};
use crate::analysis::{Analysis, Bench, Evaluation, Findings, Recommendation, Row, Tone};
use crate::emc::checks::CheckName;
use crate::emc::{Member, Wiring};
use crate::network::Span;
use crate::plot::{Group, Scene, View, escape, schematic, svg};
use crate::project::Project;
use crate::sorting::Sort;
use crate::spec::Place;
use crate::units::{exact_si, plain};
use crate::wording::verdict::Verdict;
use crate::wording::{advice, assumptions, checks, compare, likely, remarks};
use serde_json::Value;
use std::sync::Arc;

pub const REPORT_STYLE: &str = include_str!("../../style/report.css");
const MAX_COMPARED: usize = 40;
const THREE_PHASES: &str = " Wiring: three phases and earth, with a LISN in each line. DM is taken between two lines, and \
                            CM with all three joined. A filter with a neutral is not covered.";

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
pub fn report_body(project: &Project, analysis: &Analysis, compared: &[Row], date: &str) -> String {
    let Analysis { evaluation, findings, .. } = analysis;
    let verdict = Verdict::of(findings);
    let tone = match verdict.tone {
        Tone::Good => "good",
        Tone::Doubtful => "doubtful",
        Tone::Bad => "bad",
    };
    let title = if project.title().is_empty() { "EMI filter report" } else { project.title() };
    let setup = &evaluation.bench.equipment.setup;
    let lisn = setup.named_lisn.map_or("the user’s own, under Inputs", |lisn| lisn.label());
    let earthed = if setup.lisn.is_earthed() { ", in the + line only, with the return earthed" } else { "" };
    let wiring = findings.wiring.by_conductors("", THREE_PHASES);
    let warnings = remarks::all_warnings(findings);
    let parts = [
        tag("h1", title),
        tag("p", &format!("Filter: {} · {date} · FilterFit {VERSION}", findings.filter_name)),
        format!(
            "<div class=\"report-verdict {tone}\">{}{}{}</div>",
            tag("strong", &verdict.headline),
            tag("p", &verdict.limit),
            list(&verdict.details())
        ),
        tag("p", "This is a pre-compliance estimate. It does not replace a measurement in a test laboratory."),
        tag("p", &format!("Limit: {}. {}", verdict.limit, setup.limit.source)),
        tag("p", &format!("LISN: {lisn}{earthed}. Design margin: {} dB.{wiring}", plain(setup.design_margin_db, 3))),
        plots(evaluation, Group::Margin),
        section("Warnings", &if warnings.is_empty() { tag("p", "None.") } else { list(&warnings) }),
        section("Assumptions", &list(&assumptions::all_assumptions(findings))),
        section(
            "Inputs",
            &(schematics(&evaluation.candidate.members, findings.wiring)
                + &inputs(project, findings.wiring)
                + &files(evaluation)),
        ),
        section("Parts", &parts_table(project, analysis)),
        section("What the likely range covers", &assumed_ranges(findings)),
        section("Checks", &check_table(findings)),
        section("Tolerances", &tolerances(findings)),
        section("Filters compared", &comparison(compared, &evaluation.bench)),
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
    let (class, width, height) = if group == Group::Impedances || group == Group::Multipliers {
        ("half", 380, 250)
    } else {
        ("whole", 760, 290)
    };
    let figures: String = charts
        .iter()
        .map(|chart| format!("<figure class=\"{class}\">{}</figure>", svg(chart, &View::default(), width, height)))
        .collect();
    section(group.label(), &(tag("p", group.caption()) + &figures))
}

fn schematics(members: &[Member], wiring: Wiring) -> String {
    let mut html = String::new();
    for (member, number) in members.iter().zip(1..) {
        if members.len() > 1 {
            let lack = if member.whole_circuit().is_some() { "" } else { " no circuit is given." };
            html += &tag("p", &format!("Filter {number} of {}, from the converter:{lack}", members.len()));
        }
        html.extend(member.whole_circuit().map(|circuit| schematic(circuit, wiring)));
    }
    html
}

fn parts_table(project: &Project, analysis: &Analysis) -> String {
    let Some(parts) = PartsTable::of(project, analysis) else { return String::new() };
    table(&parts.headings, &parts.rows) + &list(&parts.notes)
}

fn inputs(project: &Project, wiring: Wiring) -> String {
    let mut rows = Vec::new();
    for root in ["/converter".into(), format!("/filters/{}", project.selected), "/setup".into()] {
        add_inputs(project, &root, wiring, &mut rows);
    }
    table(&["Input", "Value"], &rows)
}

fn files(evaluation: &Evaluation) -> String {
    let files = evaluation.bench.spec.provenance.files.iter().chain(&evaluation.candidate.spec.provenance.files);
    let rows: Vec<_> = files
        .map(|used| {
            vec![used.file.clone(), used.frequency_hz.len().to_string(), Span::of(&used.frequency_hz).to_string()]
        })
        .collect();
    if rows.is_empty() { String::new() } else { table(&["File", "Points", "Range"], &rows) }
}

fn add_inputs(project: &Project, path: &str, wiring: Wiring, rows: &mut Vec<Vec<String>>) {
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
            return keys.for_each(|key| add_inputs(project, &format!("{path}/{key}"), wiring, rows));
        }
        Value::Array(items) => {
            return (0..items.len()).for_each(|index| add_inputs(project, &format!("{path}/{index}"), wiring, rows));
        }
        Value::Null => return,
        &Value::Bool(is_set) => if is_set { "yes" } else { "no" }.into(),
        value => {
            let units = [
                ("_hz", "Hz"),
                ("_v", "V"),
                ("_a", "A"),
                ("_w", "W"),
                ("_s", "s"),
                ("_h", "H"),
                ("_f", "F"),
                ("_ohm", "Ω"),
            ];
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
        Place::new(path).name_on(wiring).replacen(&format!("Filter {}", project.selected + 1), "Filter", 1),
        value + if project.is_assumed(path) { " (assumed)" } else { "" },
    ]);
}

fn check_table(findings: &Findings) -> String {
    let row = |name: CheckName| {
        let result = checks::result(findings.checks.result(name));
        vec![checks::name(&findings.checks, name).into(), result.into(), checks::detail(&findings.checks, name)]
    };
    table(&["Check", "Result", "Detail"], &findings.checks.listed().into_iter().map(row).collect::<Vec<_>>())
}

fn assumed_ranges(findings: &Findings) -> String {
    let rows = likely::range_rows(findings);
    if rows.is_empty() { String::new() } else { table(&likely::RANGE_HEADINGS, &rows) }
}

fn tolerances(findings: &Findings) -> String {
    let Some(summary) = advice::tolerance_summary(findings) else { return String::new() };
    tag("p", &summary) + &table(&advice::TOLERANCE_HEADINGS, &advice::tolerance_rows(findings))
}

fn comparison(compared: &[Row], bench: &Bench) -> String {
    if compared.len() < 2 {
        return String::new();
    }
    let mut ranked: Vec<&Row> = compared.iter().collect();
    let low_end_db = |row: &Row| {
        row.figures
            .as_ref()
            .ok()
            .and_then(|figures| figures.margins)
            .map_or(f64::NEG_INFINITY, |margins| margins.low_end_db())
    };
    ranked.order_by(|a, b| low_end_db(b).total_cmp(&low_end_db(a)));
    ranked.order_by_key(|row| row.figures.as_ref().map(|figures| figures.outcome).map_err(drop));
    let rows: Vec<_> = ranked.into_iter().take(MAX_COMPARED).map(compared_cells).collect();

    let mut summary = String::from("Margins in dB.");
    let recommendation = Recommendation::among(compared, bench);
    if !matches!(recommendation, Recommendation::NoPrices) {
        summary += &format!(" {}", compare::recommendation(&recommendation));
    }
    if compared.len() > MAX_COMPARED {
        summary += &format!(" The best {MAX_COMPARED} of {} are listed.", compared.len());
    }
    tag("p", &summary)
        + &table(&["Filter", "Verdict", "Margin", "Likely", "Lowest", "Limited at", "By 50 Ω curve", "Price"], &rows)
}

fn compared_cells(row: &Row) -> Vec<String> {
    let cells = compare::RowCells::of(row);
    let has_place = row.figures.as_ref().is_ok_and(|figures| figures.dominant_mode.is_some());
    let place = if has_place { format!("{}, {}", cells.limited_at, cells.mode) } else { String::new() };
    vec![
        row.name.clone(),
        compare::status(row),
        cells.margin,
        cells.likely,
        cells.lowest,
        place,
        cells.by_50_ohm,
        cells.price,
    ]
}
