//! What is refused, the wiring, saved projects, and the form's edits.

use super::{bench, boost, buck, cycles, flyback, with};
use crate::support::{analysed, data, near, project, says, warnings};
use filterfit::editing::converter::{ConverterKind, is_on_dc};
use filterfit::editing::nameplate::{LOAD, REFLECTION};
use filterfit::editing::shape::SetAside;
use filterfit::emc::Topology;
use filterfit::project::{Project, read_equipment, validate};
use filterfit::spec::Values;
use serde_json::{Value, json};

#[test]
fn an_impossible_nameplate_is_refused_at_its_field() {
    let on_mains = |project| with(project, "/setup/wiring", json!("single-phase"));
    for (project, key, message) in [
        (buck(json!({ "input_v": "5..16" })), "output_v", "output (5 V) must be below its lowest input (5 V)"),
        (boost(json!({ "input_v": "9..36" })), "output_v", "output (32 V) must be above its highest input (36 V)"),
        (on_mains(boost(json!({ "input_v": 24 }))), "output_v", "(33.9 V at the mains peak)"),
        (buck(json!({ "output_w": 15 })), "output_a", "either the output’s power or its current, not both"),
        (buck(json!({ "output_a": "" })), "output_a", "expected the output current, found nothing"),
        (flyback(json!({ "output_w": null })), "output_w", "expected the output’s power, or else its current"),
        (buck(json!({ "input_v": null })), "input_v", "expected a number, found nothing"),
        (buck(json!({ "input_v": "0..12" })), "input_v", "a range that reaches 0 V"),
        (flyback(json!({ "reflected_v": 100, "turns_ratio": 5 })), "turns_ratio", "not both"),
        // 65 W · 0.8 / (50 Hz · 2 · (90 V)²)
        (flyback(json!({ "capacitor": "47uF" })), "capacitor", "must be more than 64.2 µF to supply 65 W from 90 V"),
        (buck(json!({ "inductor": "3ohm" })), "inductor", "expected an inductance at the switching frequency"),
        (buck(json!({ "edge_s": "2 us" })), "edge_s", "an edge must fit in the shorter part of the period"),
        (buck(json!({ "switching_hz": "900 MHz" })), "switching_hz", "which no switch can make"),
        (buck(json!({ "efficiency_pct": 0.9 })), "efficiency_pct", "from 10 % to 100 %"),
        (with(buck(json!({})), "/setup/wiring", json!("ac")), "wiring", "expected single-phase or three-phase or dc"),
        (with(on_mains(buck(json!({}))), "/setup/supply_hz", json!(0)), "supply_hz", "0 Hz is DC"),
    ] {
        let problem = validate(&project).unwrap_err().0.remove(0);
        says(&problem.message, message);
        assert_eq!(problem.place.last_key(), key, "{message}");
    }
}

#[test]
fn no_end_of_the_typical_ranges_makes_an_impossible_converter() {
    let on_mains = |project| with(project, "/setup/wiring", json!("single-phase"));
    for project in [
        buck(json!({ "input_v": "5.05..60", "switching_hz": 2.2e6 })),
        buck(json!({ "input_v": 100, "output_v": 0.8, "switching_hz": 1e6 })),
        buck(json!({ "edge_s": "1.05 us" })),
        on_mains(buck(json!({ "input_v": "85..265", "output_v": 110, "output_a": 0.1, "switching_hz": 60e3 }))),
        boost(json!({ "input_v": "1..31.9" })),
        flyback(json!({ "input_v": "20..28", "output_w": 0.5 })),
        flyback(json!({ "capacitor": "68uF", "switching_hz": 1e6 })),
    ] {
        let spec = read_equipment(&project).unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let rows = spec.parameters.rows().iter();
            let values: Vec<f64> = rows.map(|row| if random.bool() { row.range.low } else { row.range.high }).collect();
            let converter = spec.build(Values(&values)).unwrap().converter;
            let hz = converter.model().unwrap().switching_hz;
            for cycle in converter.cycles() {
                let state = cycle.state;
                assert!(state.shortest_duty() > 0.0 && state.duty + state.diode_duty <= 1.0 + 1e-12, "{cycle:?}");
                assert!(cycle.edges.edge_s * hz <= state.shortest_duty() * (1.0 + 1e-12), "{cycle:?}");
                assert!(cycle.harmonic(1.0, hz).dm.is_finite(), "{cycle:?}");
            }
        }
    }
}

#[test]
fn the_wiring_follows_from_the_converter_unless_it_is_given() {
    let dc_dc = || project(json!({ "format": 2, "converter": { "measured": { "kind": "dc-dc" } } }), &[]);
    let pfc = project(json!({ "format": 2, "converter": crate::support::boost() }), &[]);
    for (project, expected) in [
        (buck(json!({})), true),
        (boost(json!({})), true),
        (flyback(json!({})), false),
        (with(flyback(json!({})), "/setup/wiring", json!("dc")), true),
        (with(flyback(json!({})), "/setup/supply_hz", json!("0 Hz")), true),
        (with(buck(json!({})), "/setup/wiring", json!("single-phase")), false),
        (with(pfc, "/setup/wiring", json!("dc")), false),
        (dc_dc(), true),
        (with(dc_dc(), "/setup/supply_v", json!(48)), true),
        (with(dc_dc(), "/setup/supply_v", json!(230)), false),
        (with(dc_dc(), "/setup/supply_hz", json!(50)), false),
        (with(dc_dc(), "/setup/leakage_budget_a", json!(1e-3)), false),
    ] {
        assert_eq!(bench(&project).equipment.is_on_dc(), expected, "{}", project.head);
        assert_eq!(is_on_dc(&with(project, "/setup/limit", json!("no such"))), expected);
    }
}

#[test]
fn a_saved_nameplate_opens_whole() {
    let project = Project::parse(&std::fs::read_to_string(data("format-2-nameplate.json")).unwrap()).unwrap();
    let text = warnings(&analysed(&project, &[]));
    assert!(!text.contains("is not known"), "{text}");
    let [low, high] = cycles(&project)[..] else { panic!("the two ends") };
    near(low.state.duty, 48.0 / (48.0 + 36.0), 1e-9);
    near(high.state.swing_v(), 72.0 + 48.0, 1e-9);
    near(low.input_a, 30.0 / 0.9 / 36.0, 1e-9);
    near(low.edges.edge_s, 20e-9, 1e-15);
    assert_eq!((low.edges.ringing_hz, low.edges.overshoot, low.edges.ringing_cycles), (25e6, 0.3, 4.0));
}

#[test]
fn a_nameplate_is_of_format_2() {
    for topology in Topology::ALL {
        let older = project(json!({ "converter": { topology.key(): { "input_v": 12 } } }), &[]);
        assert!(older.get("/converter")[topology.key()].is_null(), "it had no effect in format 1");
    }
}

#[test]
fn each_kind_starts_as_four_assumed_figures_that_make_a_converter() {
    for topology in Topology::ALL {
        let mut project = project(json!({ "converter": { "measured": {} } }), &[]);
        SetAside::default().change_shape(&mut project, "/converter", ConverterKind::Nameplate(topology));
        let model = &project.get("/converter")[topology.key()];
        assert_eq!((model.as_object().unwrap().len(), model["assumed"].as_array().unwrap().len()), (5, 4));
        assert!(cycles(&project).iter().all(|cycle| cycle.topology == topology) && cycles(&project).len() >= 2);
    }
}

#[test]
fn power_and_current_are_converted_into_each_other() {
    let mut project = flyback(json!({ "assumed": ["output_w"], "reflected_v": "90..110" }));
    LOAD.swap(&mut project, "/converter/flyback");
    assert_eq!(project.get("/converter/flyback/output_a"), 3.25);
    assert_eq!(project.get("/converter/flyback/assumed"), &json!(["output_a"]));
    LOAD.swap(&mut project, "/converter/flyback");
    assert_eq!(project.get("/converter/flyback/output_w"), 65.0);
    assert_eq!(project.get("/converter/flyback/output_a"), &Value::Null);

    REFLECTION.swap(&mut project, "/converter/flyback");
    assert_eq!(project.get("/converter/flyback/turns_ratio"), "");
    validate(&project).unwrap();
}

#[test]
fn another_converter_s_supply_is_set_aside_while_a_nameplate_is_chosen() {
    let setup = json!({ "supply_v": 230, "power_w": 500, "leakage_budget_a": 1e-3, "assumed": ["power_w"] });
    let mut project = project(json!({ "setup": setup, "converter": crate::support::boost() }), &[]);
    let mut set_aside = SetAside::default();
    set_aside.change_shape(&mut project, "/converter", ConverterKind::Nameplate(Topology::Buck));
    assert_eq!(project.get("/setup"), &json!({ "leakage_budget_a": 1e-3, "assumed": [] }));
    set_aside.change_shape(&mut project, "/converter", ConverterKind::BoostPfc);
    assert_eq!(project.get("/setup"), &setup);
}
