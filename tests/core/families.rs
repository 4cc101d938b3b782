//! Parts that are typed with their family, and a part in one line.

use crate::support::*;
use filterfit::analysis::likely::Subject;
use filterfit::editing::rewrite::TypedExpression;
use filterfit::emc::{Parasitic, named_part};
use filterfit::network::{Complex, Expression, Family, PrintedPart};
use filterfit::project::{Project, validate};
use filterfit::units::{Tolerance, Unit};
use serde_json::{Value, json};
use std::f64::consts::TAU;

const BEAD: Family = Family::Bead { at_hz: 100e6 };

fn impedance_at(text: &str, hz: f64) -> Complex {
    Expression::parse(text, None).unwrap().impedance().at(hz)
}

fn on_dc(circuit: Value) -> Project {
    let converter = json!({ "switching": {
        "voltage_v": 12, "duty": 0.42, "edge_s": 10e-9, "switching_hz": 400e3, "current_a": 3,
        "capacitor": "20uF + 3mohm + 1nH", "heatsink": "5pF", "earth": "100pF + 1ohm + 5nH",
    } });
    let setup = json!({ "limit": "cispr25-5", "supply_hz": 0, "supply_v": 12 });
    project(json!({ "format": 2, "setup": setup, "converter": converter, "filters": [{ "circuit": circuit }] }), &[])
}

#[test]
fn the_usual_spellings_are_one_term() {
    for (text, family, value) in [
        ("10uF ceramic", Family::Ceramic, 10e-6),
        ("10u MLCC", Family::Ceramic, 10e-6),
        ("4n7 X7R", Family::Ceramic, 4.7e-9),
        ("10 µF x5r Ceramic", Family::Ceramic, 10e-6),
        ("100uF electrolytic", Family::Electrolytic, 100e-6),
        ("470nF film", Family::Film, 470e-9),
        ("600R@100MHz", BEAD, 600.0),
        ("600 ohm @ 100 MHz", BEAD, 600.0),
        ("600Ω at 100MHz ferrite bead", BEAD, 600.0),
        ("1k@100M", BEAD, 1000.0),
    ] {
        let [element] = &Expression::parse(text, None).unwrap().elements[..] else { panic!("{text}") };
        assert_eq!((element.family, element.value), (Some(family), value), "{text}");
        assert!(Family::may_be_in(text), "{text}");
    }
    for text in ["10uF±25% ceramic", "10uF ceramic ±25%", "600R±25%@100MHz", "600R@100MHz ±25% + 5nH"] {
        assert_eq!(Expression::parse(text, None).unwrap().elements[0].tolerance, Tolerance::Equal(0.25), "{text}");
    }
}

#[test]
fn a_wrong_family_is_named() {
    for (text, message) in [
        ("10uH ceramic", "not in farads"),
        ("10uF tantalum", "ceramic, electrolytic or film"),
        ("10uF ceramic film", "one family"),
        ("10uH@100MHz", "not in ohms"),
        ("600R@100", "a bead’s frequency"),
        ("600R@", "found nothing"),
        ("600R@1..100MHz", "a bead’s frequency"),
        ("600R bead", "as in 600R@100MHz"),
        ("0R@100MHz", "above zero"),
    ] {
        says(&Expression::parse(text, None).unwrap_err(), message);
    }
}

#[test]
fn a_bead_with_no_current_has_its_printed_impedance_whatever_its_corner() {
    for (ohm, at_hz, corner_hz) in [(600.0, 100e6, 15e6), (2200.0, 100e6, 80e6), (30.0, 10e6, 30e6), (1e3, 1e9, 30e6)] {
        let printed = PrintedPart { family: Family::Bead { at_hz }, value: ohm };
        let bead = named_part(printed, &mut |open| if open == Parasitic::Corner { corner_hz } else { 1.0 });
        near(bead.at(at_hz).norm() / ohm, 1.0, 2e-4);
        // Far below its corner it is an inductor.
        near(bead.at(corner_hz / 50.0).norm() / bead.at(corner_hz / 100.0).norm(), 2.0, 0.01);
    }
}

#[test]
fn the_estimate_takes_the_middle_of_each_range() {
    let farad = |text: &str| -1.0 / (TAU * 100.0 * impedance_at(text, 100.0).im);
    near(farad("10uF ceramic") / 10e-6, 0.3_f64.sqrt(), 1e-4);
    near(farad("1nF ceramic") / 1e-9, 0.9_f64.sqrt(), 1e-4);
    near(farad("470nF film") / 470e-9, 1.0, 1e-4);
    near(impedance_at("600R@100MHz", 100e6).norm(), 600.0 * 0.2_f64.sqrt(), 0.1);
    // What is joined to it is extra.
    near(impedance_at("100uF electrolytic + 1ohm", 20e3).re, 1.35, 1e-9);
    assert!(impedance_at("1000uF electrolytic", 20e3).re < impedance_at("100uF electrolytic", 20e3).re / 3.0);
}

#[test]
fn rewriting_keeps_the_family() {
    let typed = |text: &str| TypedExpression::new(text.into(), Some(Unit::Farad));
    assert_eq!(typed("10uF±10% X7R + 2nH").with_element(0, 22e-6).unwrap(), "22µF±10% X7R + 2nH");
    assert_eq!(typed("600R@100MHz").with_element(0, 1e3).unwrap(), "1kΩ@100MHz");
    assert_eq!(typed("10uF ceramic").with_parasitics(), None);
    assert_eq!(typed("4.7uF ceramic").with_damping().unwrap(), "(4.7µF ceramic) || 47µF electrolytic");
    let label = |text, unit| Expression::parse(text, None).unwrap().main_element(unit).unwrap().label();
    assert_eq!(label("1ohm + 10u mlcc", Unit::Farad), "10 µF ceramic");
    assert_eq!(label("600R@100MHz + 5nH", Unit::Henry), "600 Ω @ 100 MHz");
}

#[test]
fn the_deck_gives_the_same_loss_with_families_and_parts_in_one_line() {
    let mut project = on_dc(json!([
        { "series": { "line": "600R@100MHz" } },
        { "x": "10uF ceramic || 100uF electrolytic" },
        { "y": { "neutral": "10nF film" } },
        { "series": { "neutral": "4.7uH" } },
    ]));
    project.set("/converter/switching/capacitor", "22uF X7R + 1nH".into());
    deck_has_the_same_loss(&project);
}

#[test]
fn a_line_with_no_part_is_plain_wire_or_open() {
    let margin = |circuit: Value| margin_db(&evaluate(&on_dc(circuit), &[1e6]));
    let spelt_out =
        json!([{ "series": { "line": "5uH", "neutral": "0ohm" } }, { "y": { "line": "1e15ohm", "neutral": "9nF" } }]);
    let short = json!([{ "series": { "line": "5uH" } }, { "y": { "line": "", "neutral": "9nF" } }]);
    near(margin(short), margin(spelt_out), 1e-9);
    assert!(validate(&on_dc(json!([{ "series": { "line": "", "neutral": "" } }]))).is_err());
}

#[test]
fn only_the_likely_range_draws_a_family() {
    let analysis = analysed(&on_dc(json!([{ "series": "600R@100MHz" }, { "x": "10uF ceramic" }])), &[]);
    assert!(!analysis.scenario.has_tolerances());
    assert!(!analysis.evaluation.candidate.filter.converts_modes());
    let findings = &analysis.findings;
    let range = |place: &str, parasitic: Parasitic| {
        let mut ranges = findings.assumed_ranges.iter();
        let found =
            ranges.find(|range| range.place.last_key() == place && range.subject == Subject::Parasitic(parasitic));
        found.map(|range| [range.low, range.high])
    };
    assert_eq!(range("x", Parasitic::LeftUnderBias), Some([0.3, 1.0]));
    assert_eq!(range("series", Parasitic::Corner), Some([15e6, 80e6]));
    let margins = findings.margins.unwrap();
    near(margins.worst.db, margins.best_db, 1e-9);
    assert!(margins.likely.unwrap().db.width() > 3.0);
    says(&filterfit::wording::assumptions::all_assumptions(findings).join(" "), "parasitics");
}

#[test]
fn an_electrolytic_on_mains_draws_a_warning() {
    let circuit = json!([{ "x": "1uF film || 47uF electrolytic" }]);
    let on_mains = project(json!({ "format": 2, "converter": boost(), "filters": [{ "circuit": circuit }] }), &[]);
    says(&warnings(&analysed(&on_mains, &[])), "burst on AC mains");
    assert!(!warnings(&analysed(&on_dc(circuit), &[])).contains("burst"));
}

#[test]
fn a_fitted_circuit_refuses_a_family() {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "loss.csv" } } });
    let filter = json!({ "fit": true, "dm": sheet, "circuit": [{ "x": "10uF ceramic" }] });
    let document = json!({ "format": 2, "converter": boost(), "filters": [filter] });
    let project = project(document, &[("loss.csv", &flat("Loss (dB)", "40"))]);
    says(&validate(&project).unwrap_err().to_string(), "a value with no family");
}

#[test]
fn the_new_spellings_need_format_2() {
    let format = |stage: Value| {
        let project =
            project(json!({ "converter": boost(), "filters": [{ "name": "10uF film", "circuit": [stage] }] }), &[]);
        serde_json::from_str::<Value>(&project.to_json()).unwrap()["format"].clone()
    };
    assert_eq!(format(json!({ "series": { "line": "1uH", "neutral": "2uH" } })), 1);
    assert_eq!(format(json!({ "series": { "line": "1uH" } })), 2);
    assert_eq!(format(json!({ "series": "600R@100MHz" })), 2);
    assert_eq!(format(json!({ "x": "1uF film" })), 2);
}
