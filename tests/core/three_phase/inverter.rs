//! An inverter's circuit against ngspice's three lines, and what its project may hold.

use super::netlists::{EQUAL, filter, stages};
use super::on_three_phases;
use crate::support::{
    analysed, data, db, deck_has_the_same_loss, evaluate, near, ngspice, project, says, warnings, words,
};
use filterfit::analysis::{Bench, Evaluation};
use filterfit::editing::converter::ConverterKind;
use filterfit::editing::setup::choose_wiring;
use filterfit::editing::shape::{SetAside, Shape};
use filterfit::emc::checks::{CheckReason, CheckResult};
use filterfit::emc::{Faces, Wiring};
use filterfit::examples::EXAMPLES;
use filterfit::network::{Conductors, Mode};
use filterfit::project::{Project, conductors_of};
use filterfit::wording::assumptions::all_assumptions;
use serde_json::{Value, json};
use std::f64::consts::SQRT_2;

const MODEL: &str = "/converter/inverter";

fn nameplate(faces: &str) -> Value {
    json!({ "faces": faces, "input_v": 400, "power_w": 4000, "switching_hz": 8000 })
}

fn with(faces: &str, more: Value) -> Project {
    let mut model = nameplate(faces);
    model.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    let document = json!({
        "setup": { "lisn": "50ohm", "limit": "iec61800-3-c2" },
        "converter": { "inverter": model }, "filters": [{ "circuit": stages() }],
    });
    on_three_phases(document, &[])
}

/// With every part whole, as `line_inductors` and the netlists have them.
fn known(faces: &str) -> Project {
    let mut more = json!({
        "inductor": "(200uH + 0.1ohm) || 3kohm || 50pF", "inductor_cm_pct": 40, "switch_node_f": 200e-12, "earth_f": 2e-9,
    });
    if faces == "motor" {
        more["cable"] = "6nF + 10ohm + 100nH".into();
        more["capacitor"] = "400uF + 0.1ohm + 30nH".into();
    }
    with(faces, more)
}

/// From `a`, `b` and `c` to the terminals. Windings of 160 µH that are coupled by −0.25 have 200 µH in DM, and 80 in CM.
fn line_inductors() -> String {
    let one = "L@ @ w@ 160u\nK@ L@ L# -0.25\nRw@ w@ t@ 0.1\nRp@ @ t@ 3k\nCp@ @ t@ 50p\n";
    [("a", "b"), ("b", "c"), ("c", "a")].map(|(line, next)| one.replace('@', line).replace('#', next)).concat()
}

/// The volts on the LISN of line a, for `converter` alone and then behind the filter.
fn on_line_a(converter: &str) -> [Vec<Vec<f64>>; 2] {
    ["Va ta la 0\nVb tb lb 0\nVc tc lc 0\n", "Xf ta tb tc la lb lc filter\n"].map(|between| {
        ngspice(&format!(
            "inverter\n{}{}{converter}{between}Rla la 0 50\nRlb lb 0 50\nRlc lc 0 50\n\
             .ac dec 4 100k 10meg\n.print ac vm(la) vm(lb)\n.end\n",
            filter(EQUAL),
            line_inductors(),
        ))
    })
}

fn loss(evaluation: &Evaluation, operating_point: usize, mode: Mode, hz: f64) -> f64 {
    let around = evaluation.bench.equipment.terminations(operating_point, hz);
    let drive = evaluation.candidate.filter.two_port(mode, hz).unwrap().drive(around.load[mode]);
    drive.insertion_loss(around.source[mode].phasor(), around.load[mode])
}

#[track_caller]
fn is_as_ngspice(project: &Project, mode: Mode, converter: &str) {
    let [bare, filtered] = on_line_a(converter);
    let evaluation = evaluate(project, &[]);
    let bench = &evaluation.bench;
    let point = &bench.equipment.converter.operating_points()[0];
    for (bare, filtered) in bare.iter().zip(&filtered) {
        let (order, load) = (bare[0] / 8e3, bench.equipment.setup.lisn.load(bare[0]));
        let gain = point.unfiltered_v(order, 8e3, load)[mode] * SQRT_2 / point.waveform.harmonic(order, 8e3)[mode];
        near(db(gain), db(bare[1]), 0.01);
        near(db(loss(&evaluation, 0, mode, bare[0])), db(bare[1] / filtered[1]), 0.01);
    }
}

#[test]
fn an_active_rectifier_reaches_the_lisn_as_in_ngspice() {
    let legs = |[a, b, c]: [f64; 3]| {
        let each = [("a", a), ("b", b), ("c", c)]
            .map(|(leg, volts)| format!("Vleg{leg} {leg} link AC {volts}\nCleg{leg} {leg} 0 {:e}\n", 200e-12 / 3.0));
        each.concat() + "Clink link 0 2n\n"
    };
    is_as_ngspice(&known("mains"), Mode::Cm, &legs([1.0; 3]));
    // One leg's step of 0.75 V leaves it 0.5 V over the mean, which is 1 V round the loop.
    is_as_ngspice(&known("mains"), Mode::Dm, &legs([0.5, -0.25, -0.25]));
}

const MOTOR_SIDE: &str = "Vlegs legs link AC 1\nClegs legs 0 200p\nClink link 0 2n\n\
                          Ccable legs m1 6n\nRcable m1 m2 10\nLcable m2 0 100n\nRdc legs 0 1e12\n";

#[test]
fn a_motor_drive_reaches_the_lisn_as_in_ngspice() {
    let all_diodes = "Rda a link 1u\nRdb b link 1u\nRdc3 c link 1u\n";
    is_as_ngspice(&known("motor"), Mode::Cm, &format!("{MOTOR_SIDE}{all_diodes}"));
    // The diodes of the lines a and b conduct.
    is_as_ngspice(&known("motor"), Mode::Dm, "Ilegs a b AC 1\nCbank a k1 400u\nRbank k1 k2 0.1\nLbank k2 b 30n\n");
}

/// The model less ngspice on the line whose diode carries the CM current, with no filter and behind one.
fn errors_with_bridge_off_db(has_inductor: bool, has_star_first: bool) -> Vec<[f64; 2]> {
    let mut drive = known("motor");
    let mut circuit = format!("{MOTOR_SIDE}Rda a link 1u\n");
    if !has_inductor {
        drive.set("/converter/inverter/inductor", Value::Null);
        circuit += "Rsa a ta 1u\nRsb b tb 1u\nRsc c tc 1u\n";
    }
    let [bare, mut filtered] = on_line_a(&circuit);
    if has_star_first {
        let mut all = vec![json!({ "star": { "x": "2.2uF + 30mohm", "earth": "470nF" } })];
        all.extend(stages().as_array().unwrap().clone());
        drive.set("/filters/0/circuit", all.into());
        circuit += &["a", "b", "c"].map(|line| "Cf@ t@ f@ 2.2u\nRf@ f@ star 30m\n".replace('@', line)).concat();
        [_, filtered] = on_line_a(&(circuit + "Cstar star 0 470n\nRstar star 0 1e12\n"));
    }
    let analysis = analysed(&drive, &[]);
    assert_eq!(warnings(&analysis).contains("too low while the bridge is off"), !has_inductor && !has_star_first);
    let evaluation = &analysis.evaluation;
    let equipment = &evaluation.bench.equipment;
    let point = &equipment.converter.operating_points()[1];
    let errors_db = |(bare, filtered): (&Vec<f64>, &Vec<f64>)| {
        let (hz, order) = (bare[0], bare[0] / 8e3);
        let around = equipment.terminations(1, hz);
        let unfiltered = point.unfiltered_v(order, 8e3, around.load);
        let behind = |mode: Mode| unfiltered[mode] / loss(evaluation, 1, mode, hz);
        let legs_v = point.waveform.harmonic(order, 8e3).cm / SQRT_2;
        [(unfiltered.dm + unfiltered.cm) / bare[1], (behind(Mode::Dm) + behind(Mode::Cm)) / filtered[1]]
            .map(|ratio| db(ratio / legs_v))
    };
    bare.iter().zip(&filtered).map(errors_db).collect()
}

/// The model adds the modes' magnitudes, and leaves the filter's CM impedance out of the current in the one line.
#[test]
fn a_drive_whose_bridge_is_off_is_near_ngspice_behind_a_large_capacitor_to_earth() {
    for (has_inductor, has_star_first, bare_db, filtered_db) in [
        (false, true, 0.0..5.1, -0.1..2.9),
        (true, true, 0.0..1.4, -0.1..2.8),
        (false, false, 0.0..5.1, -9.1..4.9),
        (true, false, 0.0..1.4, -0.1..4.5),
    ] {
        let errors_db = errors_with_bridge_off_db(has_inductor, has_star_first);
        println!("line inductor {has_inductor}, star first {has_star_first}: {errors_db:.1?}");
        assert!(errors_db.iter().all(|[bare, filtered]| bare_db.contains(bare) && filtered_db.contains(filtered)));
    }
}

#[test]
fn an_exported_deck_has_the_line_inductors() {
    deck_has_the_same_loss(&known("motor"));
    deck_has_the_same_loss(&known("mains"));
}

fn refusal(project: &Project) -> String {
    Bench::of(project).err().unwrap().to_string()
}

#[test]
fn each_model_is_refused_on_a_wiring_that_it_does_not_fit() {
    let mut drive =
        project(json!({ "format": 2, "converter": { "inverter": nameplate("motor") }, "filters": [] }), &[]);
    assert_eq!(Bench::of(&drive).unwrap().equipment.conductors(), Conductors::Three);
    for wiring in [Wiring::SinglePhase, Wiring::Dc] {
        choose_wiring(&mut drive, wiring);
        says(&refusal(&drive), "an inverter needs three phases");
        assert_eq!(*drive.get(MODEL), nameplate("motor"));
    }
    choose_wiring(&mut drive, Wiring::ThreePhase);
    for &kind in ConverterKind::ALL {
        drive.set("/converter", kind.template());
        match kind.is_offered_on(Wiring::ThreePhase) {
            true => assert!(Bench::of(&drive).is_ok(), "{kind:?}"),
            false => says(&refusal(&drive), "on three phases choose an inverter"),
        }
    }
}

#[test]
fn figures_that_make_no_inverter_are_refused() {
    says(&refusal(&with("mains", json!({ "link_v": 560 }))), "needs a DC link of more than 566 V");
    says(&refusal(&with("mains", json!({ "link_v": 640, "modulation": "sine" }))), "more than 653 V");
    says(&refusal(&with("motor", json!({ "index": 1.1, "modulation": "sine" }))), "reaches an index of 1");
    says(&refusal(&with("motor", json!({ "edge_s": "20 us" }))), "an edge must fit");
    says(&refusal(&with("motor", json!({ "link_v": 400 }))), "the DC link has about 566 V");
    says(&refusal(&with("fan", json!({}))), "motor");
    for (mains_hz, words) in [(0, "0 Hz"), (800, "at least 12 kHz")] {
        let mut drive = with("motor", json!({}));
        drive.set("/setup/wiring", Value::Null);
        drive.set("/setup/supply_hz", mains_hz.into());
        says(&refusal(&drive), words);
    }
}

#[test]
fn the_ends_of_every_range_give_a_level_in_every_band() {
    for (faces, more) in [
        ("motor", json!({ "switching_hz": 1e3, "power_w": 1, "modulation": "discontinuous" })),
        ("motor", json!({ "switching_hz": 500e3, "input_v": 1e5, "index": 0.2 })),
        ("mains", json!({ "switching_hz": 1e3, "power_w": 1e8, "link_v": 1e6 })),
        ("mains", json!({ "switching_hz": 500e3, "input_v": 1, "modulation": "sine" })),
    ] {
        for limit in ["iacs-e10-bridge", "ce102", "cispr25-5"] {
            let mut drive = with(faces, more.clone());
            drive.set("/setup/limit", limit.into());
            let levels_v = Bench::of(&drive).unwrap().emission.bare_v();
            assert!(!levels_v.is_empty() && levels_v.iter().all(|volts| volts.is_normal()), "{more}, {limit}");
        }
    }
}

#[test]
fn another_kind_loses_neither_the_entries_nor_the_wiring() {
    let mut drive = known("motor");
    drive.set("/setup/wiring", Value::Null);
    let (before, mut set_aside) = (drive.get(MODEL).clone(), SetAside::default());
    set_aside.change_shape(&mut drive, MODEL, Faces::Mains);
    assert!(drive.get(MODEL)["cable"].is_null() && Bench::of(&drive).is_ok());
    set_aside.change_shape(&mut drive, MODEL, Faces::Motor);
    assert_eq!(*drive.get(MODEL), before);

    SetAside::default().change_shape(&mut drive, "/converter", ConverterKind::Measured);
    assert_eq!(conductors_of(&drive), Conductors::Three);
}

#[test]
fn what_is_absent_is_listed_as_typical() {
    let assumed = |project: &Project| all_assumptions(&analysed(project, &[]).findings).join(" ");
    let of_motor = assumed(&with("motor", json!({})));
    for words in ["the motor’s loudest speed", "cable 3 to 15 nF", "DC link voltage 540 to 570 V"] {
        says(&of_motor, words);
    }
    says(&assumed(&with("mains", json!({ "link_v": 700 }))), "at an index of 0.93");
}

#[test]
fn the_example_passes_and_meets_its_checks() {
    let example = EXAMPLES.iter().find(|example| example.name.contains("motor drive")).unwrap().project().unwrap();
    let analysis = analysed(&example, &[]);
    says(&words(&analysis), "Probably passes");
    let checks = &analysis.findings.checks;
    assert_eq!([checks.leakage.result, checks.discharge.result, checks.stability.result], [CheckResult::Met; 3]);
    // 2·V²/P, round the loop of two lines.
    near(checks.stability.figures.unwrap().converter_ohm, 80.0, 1e-9);
}

#[test]
fn an_active_rectifier_is_not_judged_as_a_negative_resistance() {
    let stability = analysed(&with("mains", json!({})), &[]).findings.checks.stability.reason;
    assert_eq!(stability, Some(CheckReason::ActiveRectifier));
}

#[test]
fn a_drive_needs_the_current_of_its_lowest_voltage_and_highest_power() {
    for (path, value, lowest_v) in [
        ("/converter/inverter/input_v", json!("380..480"), 380.0),
        ("/setup/supply_v", json!(480), 400.0),
        ("/setup/power_w", json!(3000), 400.0),
    ] {
        let mut drive = with("motor", json!({}));
        drive.set("/filters/0/rated_current_a", 8.into());
        drive.set(path, value);
        let ratings = analysed(&drive, &[]).findings.checks.ratings.clone();
        assert_eq!(ratings.result, CheckResult::NotMet, "{path}");
        near(ratings.figures.unwrap().current_a.unwrap().needed, 4000.0 / (3_f64.sqrt() * lowest_v * 0.7), 1e-6);
    }
}

#[test]
fn a_saved_drive_opens_whole() {
    let text = std::fs::read_to_string(data("format-2-three-phase.json")).unwrap();
    let drive = Project::parse(&text).unwrap();
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    for key in ["format", "setup", "converter", "filters"] {
        assert_eq!(parsed(&drive.to_json())[key], parsed(&text)[key]);
    }
    let analysis = analysed(&drive, &[]);
    assert!(!warnings(&analysis).contains("is not known"), "{}", warnings(&analysis));
    let inverter = analysis.evaluation.bench.equipment.converter.inverter().unwrap();
    assert_eq!((inverter.link_v, inverter.index, inverter.edge_s), (560.0, Some(0.8), 1e-7));
}
