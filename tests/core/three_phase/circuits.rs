//! The two two-ports of a circuit, against ngspice's solution of all three lines.

use super::on_three_phases;
use crate::support::{evaluate, near, ngspice, project, says};
use filterfit::editing::defaults::Defaults;
use filterfit::editing::setup::choose_wiring;
use filterfit::emc::Wiring;
use filterfit::project::validate;
use serde_json::{Value, json};

/// A star to earth, a choke of three coupled windings, a delta, inductors, Y capacitors and a floating star.
const LADDER: &str = "
Cs1 a1 p 2.2u\nCs2 a2 p 2.2u\nCs3 a3 p 2.2u\nCe p e 220n\nRe e 0 0.5
Lw1 a1 b1 1m\nLw2 a2 b2 1m\nLw3 a3 b3 1m
K12 Lw1 Lw2 0.994\nK23 Lw2 Lw3 0.994\nK31 Lw3 Lw1 0.994
Cd1 b1 b2 470n\nCd2 b2 b3 470n\nCd3 b3 b1 470n
Rl1 b1 m1 1\nRl2 b2 m2 1\nRl3 b3 m3 1\nLl1 m1 c1 10u\nLl2 m2 c2 10u\nLl3 m3 c3 10u
Cy1 c1 0 10n\nCy2 c2 0 10n\nCy3 c3 0 10n
Cf1 c1 f 330n\nCf2 c2 f 330n\nCf3 c3 f 330n";
const PLAIN_WIRES: &str = "V1 a1 c1 0\nV2 a2 c2 0\nV3 a3 c3 0";

/// Windings of L coupled by k give L·(1 + 2k)/3 in parallel, and 2·L·(1 − k) round the loop of two.
fn ladder() -> Value {
    json!([
        { "star": { "x": "2.2uF", "earth": "220nF + 0.5ohm" } },
        { "choke": { "cm": "0.996mH", "dm": "12uH" } },
        { "x": "470nF" },
        { "series": "10uH + 1ohm" },
        { "y": "10nF" },
        { "star": { "x": "330nF" } },
    ])
}

/// Frequency, and the first line's decibels. Each line has a source behind 3 Ω, and their star point has 1 nF to earth.
fn first_line_db(filter: &str, source_degrees: [u32; 3]) -> Vec<Vec<f64>> {
    let mut deck = format!("three lines\n.options rshunt=1e12\n{filter}\nCn n 0 1n\n");
    for (line, degrees) in (1..).zip(source_degrees) {
        deck += &format!("Vs{line} s{line} n ac 1 {degrees}\nRs{line} s{line} a{line} 3\n");
        deck += &format!("Rlisn{line} c{line} 0 50\nLlisn{line} c{line} 0 50u\n");
    }
    ngspice(&format!("{deck}.ac dec 5 20k 2meg\n.print ac vdb(c1) vp(c1)\n.end\n"))
}

#[test]
fn every_kind_of_stage_has_the_loss_that_ngspice_finds_on_three_lines() {
    let converter = json!({ "measured": { "dm": { "impedance": "6ohm" }, "cm": { "impedance": "1ohm + 1nF" } } });
    let project = on_three_phases(json!({ "converter": converter, "filters": [{ "circuit": ladder() }] }), &[]);
    for (is_dm, degrees) in [(true, [0, 120, 240]), (false, [0, 0, 0])] {
        let (bare, filtered) = (first_line_db(PLAIN_WIRES, degrees), first_line_db(LADDER, degrees));
        let evaluation = evaluate(&project, &bare.iter().map(|row| row[0]).collect::<Vec<_>>());
        let curves = if is_dm { &evaluation.curves().dm } else { &evaluation.curves().cm };
        for (index, loss_db) in curves.loss.iter().enumerate() {
            near(*loss_db, bare[index][1] - filtered[index][1], 0.01);
        }
    }
}

#[test]
fn a_stage_that_does_not_suit_the_wiring_is_refused_at_its_place() {
    let with = |stage: Value| json!({ "format": 2, "filters": [{ "circuit": [stage] }] });
    let single_phase = project(with(json!({ "star": { "x": "1uF" } })), &[]);
    says(&validate(&single_phase).unwrap_err().to_string(), "stage 1, star: a star needs three phases");
    for (stage, message) in [
        (json!({ "y": { "line": "1nF", "neutral": "2nF" } }), "a neutral are not covered"),
        (json!({ "series": { "line": "1uH" } }), "one value for all three lines"),
        (json!({ "four_port": { "file": "choke.s4p" } }), "the wiring is three-phase"),
        (json!({ "star": { "earth": "1nF" } }), "star, capacitor in each line: expected"),
    ] {
        says(&validate(&on_three_phases(with(stage), &[])).unwrap_err().to_string(), message);
    }
}

#[test]
fn choosing_three_phases_keeps_the_mains_frequency_and_offers_circuits_that_suit() {
    let mut project = project(json!({ "setup": { "supply_hz": 60 } }), &[]);
    choose_wiring(&mut project, Wiring::ThreePhase);
    assert_eq!((project.get("/setup/supply_hz"), project.format()), (&json!(60), 2));
    let defaults = Defaults::of(&project);
    let of_one_stage = defaults.stages().iter().map(|stage| json!([stage.template()]));
    let circuits = defaults.topologies().iter().map(|topology| topology.template()).chain(of_one_stage);
    let filters: Vec<Value> = circuits.map(|circuit| json!({ "circuit": circuit })).collect();
    assert_eq!(validate(&on_three_phases(json!({ "filters": filters }), &[])).err(), None);

    choose_wiring(&mut project, Wiring::SinglePhase);
    assert_eq!((project.get("/setup/supply_hz"), project.format()), (&json!(60), 1));
}
