//! What to buy for a circuit.

use crate::support::*;
use filterfit::export::{PartsTable, report_body};
use filterfit::project::Project;
use serde_json::{Value, json};

fn on_supply(setup: Value, filter: Value) -> Project {
    project(json!({ "format": 2, "setup": setup, "converter": { "measured": {} }, "filters": [filter] }), &[])
}

fn on_mains(filter: Value) -> Project {
    on_supply(json!({ "supply_v": "100..250V", "power_w": 200 }), filter)
}

fn table(project: &Project) -> PartsTable {
    PartsTable::of(project, &analysed(project, &[])).unwrap()
}

fn lines(project: &Project) -> Vec<String> {
    table(project).rows.iter().map(|row| row.join("|")).collect()
}

#[test]
fn on_the_mains_each_part_has_its_class_and_the_worst_of_the_supply() {
    let circuit = json!([
        { "y": "2.2nF±20% + 0.1ohm + 5nH" },
        { "choke": { "cm": "10mH" } },
        { "x": "220nF film || (1uF + 10ohm)" },
    ]);
    let rows = lines(&on_mains(json!({ "circuit": circuit, "bleeder_ohm": 500e3 })));
    assert_eq!(rows[0], "1|Y capacitor, class Y2 or Y1|2|2.2 nF ±20%|250 V AC|ESR 100 mΩ, ESL 5 nH");
    // 200 W from 100 V is 2 A, and with 20 % more the next E12 value is 2.7; 0.3 % to 1.5 % of 10 mH.
    says(&rows[1], "2|Common-mode choke|1|10 mH, leakage 30 µH to 150 µH (assumed)|2.7 A, 250 V AC|typical");
    says(&rows[2], "3|X capacitor, film, class X2|1|220 nF|250 V AC|ESR ");
    says(&rows[2], "(assumed)");
    says(&rows[3], "3|X capacitor, class X2|1|1 µF");
    says(&rows[4], "3|Damping resistor|1|10 Ω");
    // (250 V)² / 500 kΩ.
    says(&rows[5], "Bleeder resistor|1|500 kΩ|250 V AC, dissipates 125 mW");
    assert_eq!(rows.len(), 6);
}

#[test]
fn the_filters_own_rating_stands_where_it_is_enough_and_is_marked_where_not() {
    let rated = |amperes: f64| {
        let circuit = json!([{ "choke": { "cm": "1mH" } }]);
        lines(&on_mains(json!({ "circuit": circuit, "rated_voltage_v": 305, "rated_current_a": amperes }))).remove(0)
    };
    says(&rated(2.1), "|2.1 A, 305 V AC|");
    says(&rated(1.0), "|2.7 A (the filter’s 1 A is too low), 305 V AC|");
}

#[test]
fn an_inductor_must_not_saturate_at_the_peak() {
    let filter = json!({ "circuit": [{ "series": "100uH" }] });
    // √2 · 2 A · 1.2 is 3.4 A.
    says(&lines(&on_mains(filter.clone()))[0], "|2.7 A, saturation 3.9 A|");
    // Behind a bridge, 2 A is 4 A RMS and 14.4 A at the peak.
    let mut offline = on_mains(filter.clone());
    offline.set("/converter/measured/kind", "offline".into());
    says(&lines(&offline)[0], "|5.6 A, saturation 18 A|");
    // 100 W from 200 V at a power factor of 0.5 is 1 A. Its pulses peak at 3.6 A, and 20 % more is 4.3 A.
    let flyback = json!({ "input_v": 200, "output_v": 20, "output_w": 80, "efficiency": 0.8, "switching_hz": 65e3 });
    let document = json!({ "format": 2, "converter": { "flyback": flyback }, "filters": [filter] });
    says(&lines(&project(document, &[]))[0], "saturation 4.7 A|");
}

#[test]
fn a_listed_choke_keeps_its_resistance_and_priced_parts_have_a_total() {
    let list = b"Name,Kind,Value,ESR,Price\nK,choke,10mH,0.2,1.50 EUR\nC,Y,1nF,,0.10 EUR\n";
    let list = filterfit::project::StoredFile::new("list.csv", list[..].into());
    let mut project =
        filterfit::intake::take_parts_list(&on_mains(json!({})), &list, &[], filterfit::emc::Wiring::SinglePhase)
            .unwrap()
            .project;
    let choke = json!({ "choke": project.get("/parts/0/choke") });
    project.set("/filters/0", json!({ "circuit": [choke, { "y": "1nF" }], "bleeder_ohm": 1e6 }));
    let rows = lines(&project);
    says(&rows[0], "wire 200 mΩ per winding");
    assert_eq!(rows[3], "Total|without the bleeder||||||1.70 €");
    assert_eq!(table(&project).unbroken_rows()[1][3..5], ["1\u{a0}nF", "250\u{a0}V\u{a0}AC"]);
    project.set("/filters/0/circuit/1/y", "2nF".into());
    assert!(!lines(&project).concat().contains("Total"));
}

#[test]
fn a_missing_bleeder_is_named_and_one_in_the_circuit_is_listed_once() {
    says(&lines(&on_mains(json!({ "circuit": [{ "x": "1uF" }] })))[1], "not in the circuit yet");
    let rows = lines(&on_mains(json!({ "circuit": [{ "x": "1uF || 250kohm" }] })));
    says(&rows[1], "1|Bleeder resistor|1|250 kΩ|250 V AC, dissipates 250 mW");
    assert_eq!(rows.len(), 2);
}

#[test]
fn on_dc_there_is_no_class_and_a_parasitic_is_no_part() {
    let circuit = json!([
        { "x": "47uF + 1.5ohm + 5nH" },
        { "series": { "line": "(1uH + 8mohm) || 800ohm || 3pF" } },
        { "x": "10uF ceramic + 0.5ohm" },
        { "series": "600R@100MHz" },
        { "series": "10uH || 4.7ohm" },
    ]);
    let rows =
        lines(&on_supply(json!({ "supply_v": 12, "supply_hz": 0, "power_w": 24 }), json!({ "circuit": circuit })));
    // 12 V and 2 A, with reserves of 50 % and 20 %.
    let expected = [
        "1|Capacitor|1|47 µF|25 V DC|ESR 1.5 Ω, ESL 5 nH",
        "2, +|Inductor|1|1 µH|2.7 A, saturation 2.7 A|wire 8 mΩ, core loss 800 Ω, winding 3 pF",
        "3|Capacitor, ceramic|1|10 µF|25 V DC|",
        "3|Damping resistor|1|500 mΩ",
        "4|Ferrite bead|2|600 Ω @ 100 MHz|2.7 A|",
        "5|Inductor|2|10 µH",
        "5|Damping resistor|2|4.7 Ω",
    ];
    assert_eq!(rows.len(), expected.len());
    rows.iter().zip(expected).for_each(|(row, start)| says(row, start));
    says(&rows[2], "typically ");
    says(&rows[2], "left under DC bias");
}

#[test]
fn a_listed_part_has_its_name_and_price_and_stays_text() {
    let mut project = on_mains(json!({ "circuit": [{ "y": "1nF" }, { "y": "2nF" }] }));
    project.set("/parts", json!([{ "name": "=A1&\"<b>\"\nz", "price": "0.20 €", "y": "1nF" }]));
    let csv = table(&project).csv();
    says(csv.lines().nth(1).unwrap(), ",\"'=A1&\"\"<b>\"\" z\",\"0.20 €\"");
    assert!(csv.lines().nth(2).unwrap().ends_with(",\"\",\"\""));
    let report = report_body(&project, &analysed(&project, &[]), &[], "");
    assert!(report.contains("<h2>Parts</h2>") && report.contains("&lt;b&gt;") && !report.contains("<b>"));
}

#[test]
fn a_bought_filter_has_a_table_only_beside_a_circuit() {
    let mut project = behind_pad(&flat("Level (dBuV)", "50"));
    project.set("/filters/0/circuit", json!([{ "x": "1uF" }]));
    assert!(PartsTable::of(&project, &analysed(&project, &[])).is_none());
    let bought = project.get("/filters/0").clone();
    project.set("/filters/0", json!({ "chain": [{ "circuit": [{ "y": "1nF" }] }, bought] }));
    let rows = lines(&project);
    says(&rows[0], "Y capacitor");
    says(&rows[1], "Ready-made filter");
}
