use crate::support::*;
use filterfit::examples::EXAMPLES;
use filterfit::export::{csv, report_body, snippet, spice};
use filterfit::network::Complex;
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
    assert_eq!(decks, EXAMPLES.len());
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

/// The cell under `heading` in the row of `hz`.
fn csv_cell(table: &str, heading: &str, hz: &str) -> f64 {
    let headings = table.lines().next().unwrap();
    let column = headings.split(",\"").position(|each| each.trim_end_matches('"') == heading).expect(heading);
    let row = table.lines().find(|row| row.split(',').next() == Some(hz)).unwrap();
    row.split(',').nth(column).unwrap().parse().unwrap()
}

#[test]
fn the_csv_s_columns_of_one_operating_point_agree() {
    // With small parts the load shows in the converter's impedance, which so differs between the points.
    let mut converter = boost();
    converter["boost_pfc"]["inductor"] = "2uH".into();
    converter["boost_pfc"]["capacitor"] = "1nF".into();
    converter["boost_pfc"]["output_capacitor"] = "1nF".into();
    converter["boost_pfc"]["operating_points"] =
        json!([{ "name": "Low", "power_w": 2000, "mains_peak_v": 120 }, { "power_w": 200 }]);
    let filters = json!([{ "name": "R", "circuit": [{ "x": "1ohm" }] }]);
    let table = csv(&project(json!({ "converter": converter, "filters": filters }), &[])).unwrap();

    let mut losses_db = Vec::new();
    for point in ["at point 1 (Low)", "at point 2 (325 V peak, 200 W)"] {
        let of_converter = |name: &str| csv_cell(&table, &format!("{name} {point}"), "500000");
        let of_filter = |name: &str| csv_cell(&table, &format!("{name} {point}: R"), "500000");
        let radians = of_converter("DM converter phase (deg)").to_radians();
        let source = Complex::from_polar(of_converter("DM converter impedance (ohm)"), radians);
        // A shunt R between Zs and the LISN's 100 Ω divides by 1 + (Zs ∥ 100 Ω) / R.
        let loss_db = db((1.0 + source * 100.0 / (source + 100.0)).norm());
        near(of_filter("DM real loss (dB)"), loss_db, 1e-3);
        near(of_filter("DM filtered (dBuV)"), of_converter("DM unfiltered (dBuV)") - loss_db, 1e-3);
        near(of_filter("Margin (dB)"), 46.0 - of_filter("Total (dBuV)"), 1e-3);
        losses_db.push(loss_db);
    }
    assert!((losses_db[0] - losses_db[1]).abs() > 3.0, "{losses_db:?}");
    let headings = table.lines().next().unwrap().split(",\"").skip(1);
    for heading in headings.filter(|heading| !heading.contains(" at point ")) {
        assert!(heading.starts_with("Limit") || heading.contains("LISN"), "{heading}");
    }
}

#[test]
fn the_csv_names_no_point_where_there_is_only_one() {
    let mut converter = boost();
    converter["boost_pfc"]["operating_points"] = json!([{ "power_w": 200 }]);
    let table = csv(&project(json!({ "converter": converter, "filters": [{ "circuit": [] }] }), &[])).unwrap();
    says(&table, "Frequency (Hz),\"Limit (dBuV)\",\"DM unfiltered (dBuV)\",\"DM required loss (dB)\"");
    assert!(!table.contains("at point"));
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
