//! The schematic, the SPICE deck, Touchstone, the report and the CSV.

use super::netlists::{self, COMMON, EQUAL, ROTATING};
use super::on_three_phases;
use crate::support::*;
use filterfit::emc::Wiring;
use filterfit::export::{circuit_touchstone, csv, report_body, spice};
use filterfit::plot::schematic;
use filterfit::project::Project;
use serde_json::{Value, json};

fn with_filter(filter: Value) -> Project {
    let mut measured = netlists::converter();
    for mode in ["dm", "cm"] {
        measured[mode]["noise"] = json!({ "file": "scan.csv" });
    }
    let files = [("scan.csv", &flat("Level (dBuV)", "90")[..]), ("loss.csv", &flat("Loss (dB)", "40"))];
    on_three_phases(json!({ "converter": { "measured": measured }, "filters": [filter] }), &files)
}

fn of_stages(stages: Value) -> Project {
    with_filter(json!({ "circuit": stages }))
}

#[test]
fn every_stage_s_deck_gives_its_loss_in_ngspice() {
    let stages = [
        json!({ "x": "1uF + 30mohm + 22nH" }),
        json!({ "y": "22nF + 0.1ohm + 10nH" }),
        json!({ "series": "(100uH + 20mohm) || 2kohm || 20pF" }),
        json!({ "choke": { "cm": "(1.5mH + 3mohm) || 3kohm || 60pF", "dm": "12uH || 18kohm" } }),
        json!({ "choke": { "cm": "2mH" } }),
        json!({ "star": { "x": "2.2uF + 20mohm + 25nH" } }),
        json!({ "star": { "x": "2.2uF", "earth": "(220nF + 50mohm + 20nH) || 1Mohm" } }),
    ];
    for stage in &stages {
        deck_has_the_same_loss(&of_stages(json!([stage])));
    }
    deck_has_the_same_loss(&of_stages(json!([stages[6], stages[3], stages[0], stages[2], stages[5], stages[1]])));
    deck_has_the_same_loss(&of_stages(netlists::stages()));
    deck_has_the_same_loss(&of_stages(json!([])));
}

#[test]
fn so_do_stray_coupling_ceilings_chains_and_curves() {
    let circuit = json!({ "circuit": netlists::stages() });
    let sheet = json!({ "datasheet": {
        "loss_50": { "file": "loss.csv" }, "input_impedance": "1ohm + 1uH", "output_impedance": "3ohm",
    } });
    let bought = json!({ "dm": sheet, "cm": sheet });
    for filter in [
        json!({ "circuit": netlists::stages(), "stray_h": "2nH" }),
        json!({ "circuit": netlists::stages(), "ceiling_db": 60 }),
        json!({ "chain": [{ "circuit": [{ "star": { "x": "1uF" } }] }, circuit] }),
        json!({ "chain": [{ "circuit": [{ "x": "1uF + 1ohm" }] }, bought] }),
        bought,
    ] {
        deck_has_the_same_loss(&with_filter(filter));
    }
}

#[test]
fn and_the_whole_lisn() {
    let mut project = of_stages(netlists::stages());
    project.set("/setup/lisn", "full".into());
    deck_has_the_same_loss(&project);
}

#[test]
fn a_netlist_of_coupled_windings_has_the_same_loss_on_every_line() {
    let [dm, cm] = [ROTATING, COMMON].map(|volts| netlists::losses_db(&netlists::filter(EQUAL), volts));
    let evaluation = evaluate(&of_stages(netlists::stages()), &dm.iter().map(|row| row[0]).collect::<Vec<_>>());
    assert!(dm.len() > 90);
    for index in 0..dm.len() {
        for line in 1..=3 {
            near(evaluation.curves().dm.loss[index], dm[index][line], 0.01);
            near(evaluation.curves().cm.loss[index], cm[index][line], 0.01);
        }
    }
}

/// The deck's own bench drives only the first two lines, which would not show a fault in the third.
#[test]
fn the_deck_s_filter_serves_in_another_circuit() {
    let expected = netlists::losses_db(&netlists::filter(EQUAL), ROTATING);
    // Next to no stray inductance makes a table of it.
    for filter in [json!({ "circuit": netlists::stages() }), json!({ "circuit": netlists::stages(), "stray_h": 1e-21 })]
    {
        let deck = spice(&with_filter(filter)).unwrap();
        let subcircuits = &deck[..deck.find("Vdrive").unwrap()];
        // Every second row is a point of the tables.
        for (got, expected) in netlists::losses_db(subcircuits, ROTATING).iter().zip(&expected).step_by(2) {
            (1..=3).for_each(|line| near(got[line], expected[line], 0.05));
        }
    }
}

#[test]
fn a_delta_is_three_real_capacitors() {
    let deck = spice(&of_stages(json!([{ "x": "1uF" }]))).unwrap();
    let between: Vec<_> = deck.lines().filter_map(|line| line.strip_suffix(" 1e-6")?.split_once(' ')).collect();
    assert_eq!(between.iter().map(|part| part.1).collect::<Vec<_>>(), ["u_in v_in", "u_in w_in", "v_in w_in"]);
}

#[test]
fn touchstone_is_the_six_port_that_ngspice_measures() {
    let expected = netlists::six_port(&netlists::filter(EQUAL), [1, 2, 3, 4, 5, 6]);
    let grid: Vec<f64> = expected.iter().map(|point| point.0).collect();
    let text = circuit_touchstone(&evaluate(&of_stages(netlists::stages()), &grid)).unwrap();
    assert!(text.lines().skip(3).all(|line| line.split_whitespace().count() <= 9));
    let network = read_text("filter.s6p", &text).network.unwrap().scattering;
    for (hz, matrix) in expected {
        for (got, expected) in network.at::<6>(hz).as_flattened().iter().zip(matrix.as_flattened()) {
            assert!((got - expected).norm() < 1e-4 * expected.norm() + 1e-12, "{hz}: {got}, {expected}");
        }
    }
}

#[test]
fn the_schematic_has_three_lines_and_earth() {
    let stages = json!([
        { "star": { "x": "2.2uF", "earth": "220nF" } }, { "choke": { "cm": "1.5mH", "dm": "12uH" } }, { "x": "1uF" },
        { "series": "100uH" }, { "star": { "x": "470nF" } }, { "y": "22nF" },
    ]);
    let circuit = evaluate(&of_stages(stages), &[1e6]).candidate.circuit.clone().unwrap();
    let svg = schematic(&circuit, Wiring::ThreePhase);
    for label in ["L1", "L2", "L3", "PE", "220 nF", "DM 12 µH"] {
        says(&svg, &format!(">{label}</text>"));
    }
    says(
        &svg,
        "star with a part to earth 2.2 µF, three-winding choke 1.5 mH, X capacitors in delta 1 µF, series inductors \
         100 µH, floating star 470 nF, Y capacitors 22 nF.",
    );
    // Four, three, three and three capacitors.
    assert_eq!(svg.matches("m-12 6h12").count(), 13);
}

#[test]
fn the_report_and_the_csv_have_no_neutral() {
    let project = of_stages(netlists::stages());
    let report = report_body(&project, &analysed(&project, &[]), &[], "2030-01-01");
    says(&report, "A filter with a neutral is not covered.");
    says(&report, ">L3</text>");
    for claim in ["line and neutral", "to neutral", ", neutral", "both lines", "single-phase"] {
        assert!(!report.to_lowercase().contains(claim), "{claim}");
    }

    let table = csv(&project).unwrap();
    assert!(!table.contains("neutral"));
    // At 30 MHz each LISN is 50 Ω.
    let last: Vec<&str> = table.lines().last().unwrap().split(',').collect();
    let headings: Vec<&str> = table.lines().next().unwrap().split(",\"").collect();
    let cell =
        |heading: &str| last[headings.iter().position(|each| each.starts_with(heading)).unwrap()].parse().unwrap();
    near(cell("DM LISN impedance (ohm) between two lines"), 100.0, 0.01);
    near(cell("CM LISN impedance (ohm) of three lines joined"), 50.0 / 3.0, 0.01);
}
