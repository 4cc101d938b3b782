use crate::support::*;
use filterfit::examples::EXAMPLES;
use filterfit::export::{csv, report_body, snippet, spice};
use serde_json::json;

const HOSTILE: &str = "=cmd|\"x\",</script><img src=x>\n.control\nshell touch pwned";

#[test]
fn every_examples_deck_gives_its_loss_in_ngspice() {
    let mut decks = 0;
    for example in &EXAMPLES {
        let project = example.project().unwrap();
        let Ok(deck) = spice(&project) else { continue };
        let rows = ngspice(&deck);
        let evaluation = evaluate(&project, &rows.iter().map(|row| row[0]).collect::<Vec<_>>());
        assert!(rows.len() >= 70, "{}", example.name);
        for (index, row) in rows.iter().enumerate() {
            near(evaluation.curves().dm.loss[index], row[1], 0.05);
            near(evaluation.curves().cm.loss[index], row[2], 0.05);
        }
        decks += 1;
    }
    assert_eq!(decks, EXAMPLES.len() - 1, "only the line scan has no estimate");
}

#[test]
fn ideal_parts_and_unequal_lines_run_too() {
    let circuit = json!([{ "series": { "line": "10uH", "neutral": "1uH || 2uH" } }, { "y": "10nF" }, { "choke": { "cm": "1mH", "dm": "5uH" } }]);
    let project = project(
        json!({ "setup": { "lisn": "full", "mains": "short" }, "converter": boost(), "filters": [{ "circuit": circuit }] }),
        &[],
    );
    for row in ngspice(&spice(&project).unwrap()) {
        let evaluation = evaluate(&project, &row[..1]);
        near(evaluation.curves().dm.loss[0], row[1], 0.05);
        near(evaluation.curves().cm.loss[0], row[2], 0.05);
    }
}

#[test]
fn the_csv_has_the_loss_of_a_shunt_resistor() {
    let text =
        csv(&project(json!({ "converter": boost(), "filters": [{ "name": "R", "circuit": [{ "x": "1ohm" }] }] }), &[]))
            .unwrap();
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    let column = rows[0].iter().position(|heading| *heading == "\"DM loss at 50 ohm (dB): R\"").unwrap();
    assert!(rows.iter().all(|row| row.len() == rows[0].len()));
    near(rows[1][column].parse().unwrap(), db(26.0), 1e-4);
}

#[test]
fn names_stay_text_everywhere() {
    let project = project(
        json!({ "title": HOSTILE, "converter": boost(), "filters": [{ "name": HOSTILE, "circuit": [{ "x": "1uF" }] }] }),
        &[],
    );
    assert!(spice(&project).unwrap().lines().filter(|line| line.contains("pwned")).all(|line| line.starts_with("* ")));
    let table = csv(&project).unwrap();
    says(table.lines().next().unwrap(), "(dB): =cmd|\"\"x\"\",</script><img src=x> .control shell touch pwned\"");
    assert!(!table.contains(",\"=") && !table.contains(",="));
    let report = report_body(&project, &analysed(&project, &[]), &[], "2030-01-01");
    assert!(!report.contains("<img") && report.contains("&lt;img src=x&gt;"));
    assert!(!snippet::script_safe_json(&project).contains('<'));
}
