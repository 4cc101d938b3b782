//! Six-port files, which ngspice measures.

use super::netlists::{self, COMMON, EQUAL, Lines, ROTATING, losses_db};
use super::on_three_phases;
use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::export::{circuit_touchstone, touchstone};
use filterfit::intake::{Progress, ReadFile, Staging, placing_effects, propose};
use filterfit::network::Complex;
use filterfit::project::{Project, StoredFile, read_filter};
use filterfit::spec::Doubt;
use serde_json::{Value, json};

const IN_ORDER: [usize; 6] = [1, 2, 3, 4, 5, 6];
/// The limit is flat, and starts at a point of ngspice's sweep.
const LIMIT_DBUV: f64 = 50.0;
const LIMIT_FROM_HZ: f64 = 158.4e3;
const SILENT_DBUV: f64 = -100.0;

fn file_of(points: &[(f64, [[Complex; 6]; 6])]) -> String {
    let frequency_hz: Vec<f64> = points.iter().map(|point| point.0).collect();
    touchstone(&[], &frequency_hz, |hz| points.iter().find(|point| point.0 == hz).unwrap().1)
}

/// Of an analyser whose floor is at −100 dB.
fn with_noise(mut points: Vec<(f64, [[Complex; 6]; 6])>, random: &mut fastrand::Rng) -> Vec<(f64, [[Complex; 6]; 6])> {
    for term in points.iter_mut().flat_map(|point| point.1.as_flattened_mut()) {
        *term += Complex::from_polar(1e-5 * random.f64(), std::f64::consts::TAU * random.f64());
    }
    points
}

fn measured(filter: &str) -> String {
    file_of(&netlists::six_port(filter, IN_ORDER))
}

/// Y capacitors and a good choke, with nothing to hold back the DM that unequal capacitors make of CM.
fn y_and_choke(third_farad: &str) -> String {
    format!(
        ".subckt filter a0 b0 c0 a1 b1 c1\nCa a0 0 10n\nCb b0 0 10n\nCc c0 0 {third_farad}\n\
         La a0 a1 10m\nLb b0 b1 10m\nLc c0 c1 10m\nKa La Lb 0.999\nKb Lb Lc 0.999\nKc Lc La 0.999\n.ends\n"
    )
}

pub fn short_file() -> String {
    file_of(&netlists::six_port(&y_and_choke("12n"), IN_ORDER).into_iter().step_by(50).collect::<Vec<_>>())
}

fn scanned(filters: Value, files: &[(&str, &str)], [dm, cm]: [String; 2]) -> Project {
    let mut converter = netlists::converter();
    converter["dm"]["noise"] = json!({ "file": "dm.csv" });
    converter["cm"]["noise"] = json!({ "file": "cm.csv" });
    let segment = json!({ "from_hz": LIMIT_FROM_HZ, "to_hz": 30e6, "from_dbuv": LIMIT_DBUV, "to_dbuv": LIMIT_DBUV });
    let setup = json!({ "lisn": "50uH", "limit": { "name": "Flat", "segments": [segment] }, "detector": "average" });
    let document = json!({ "setup": setup, "converter": { "measured": converter }, "filters": filters });
    on_three_phases(document, &[files, &[("dm.csv", &dm), ("cm.csv", &cm)]].concat())
}

pub fn with_filters(filters: Value, files: &[(&str, &str)]) -> Project {
    scanned(filters, files, [flat("Level (dBuV)", "60"), flat("Level (dBuV)", "110")])
}

fn entry() -> Value {
    json!({ "six_port": { "file": "a.s6p", "converter_ports": [1, 2, 3], "mains_ports": [4, 5, 6] } })
}

/// With scans that can prove a pass.
fn behind(text: &str, dbuv: [f64; 2]) -> Project {
    let scans = dbuv.map(|level| stepped(FINE_STEP_HZ, "Average (dBuV)", &level.to_string()));
    scanned(json!([entry()]), &[("a.s6p", text)], scans)
}

/// Over the three lines and the limit's range.
fn least_loss_db(filter: &str, volts: [(f64, f64); 3]) -> f64 {
    let rows = losses_db(filter, volts);
    let limited = rows.iter().filter(|row| (LIMIT_FROM_HZ..30e6).contains(&row[0]));
    limited.flat_map(|row| row[1..].to_vec()).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_balanced_file_has_the_loss_of_its_circuit_and_a_sure_verdict() {
    let filter = netlists::filter(EQUAL);
    let [dm, cm] = [ROTATING, COMMON].map(|volts| losses_db(&filter, volts));
    let project = behind(&measured(&filter), [70.0, 70.0]);
    let analysis = analysed(&project, &dm.iter().map(|row| row[0]).collect::<Vec<_>>());
    for index in 0..dm.len() {
        near(analysis.evaluation.curves().dm.loss[index], dm[index][1], 0.01);
        near(analysis.evaluation.curves().cm.loss[index], cm[index][1], 0.01);
    }
    assert_eq!((analysis.findings.outcome, analysis.findings.unequal_lines), (Outcome::Passes, None));
    deck_has_the_same_loss(&project);
    says(&project.to_json(), "\"format\":2");
}

#[test]
fn an_exported_circuit_reads_back_the_same() {
    let circuit = with_filters(json!([{ "circuit": netlists::stages(), "stray_h": "1nH" }]), &[]);
    let original = evaluate(&circuit, &[]);
    let text = circuit_touchstone(&original).unwrap();
    let again = analysed(&with_filters(json!([{ "six_port": { "file": "a.s6p" } }]), &[("a.s6p", &text)]), &[]);
    says(&warnings(&again), "so 1, 2 and 3 face the converter and 4, 5 and 6 the mains");
    let (before, after) = (original.curves(), again.evaluation.curves());
    for index in 0..original.grid.len() {
        near(after.dm.loss[index], before.dm.loss[index], 0.001);
        near(after.cm.loss[index], before.cm.loss[index], 0.001);
        near(after.cm.loss_50[index], before.cm.loss_50[index], 0.001);
    }
    says(&circuit_touchstone(&again.evaluation).unwrap_err().to_string(), "would lack its conversion");
}

#[test]
fn a_pass_that_conversion_undoes_is_undecided_and_has_ngspice_s_margin() {
    let filter = y_and_choke("12n");
    let (text, loss_db) = (measured(&filter), least_loss_db(&filter, COMMON));
    let analysis = analysed(&behind(&text, [SILENT_DBUV, LIMIT_DBUV + loss_db + 5.0]), &[]);
    assert!(margin_db(&analysis.evaluation) > 10.0);
    near(analysis.findings.unequal_lines.unwrap().margin_db, -5.0, 0.1);
    assert_eq!(analysis.findings.outcome, Outcome::Undecided);
    says(&words(&analysis), "Undecided: mode conversion may make it fail by ");
    says(&words(&analysis), "unequal lines convert modes, which can raise the noise by up to");

    // With 8 dB less noise the whole network passes, but not by a design margin of 6 dB.
    let quieter = behind(&text, [SILENT_DBUV, LIMIT_DBUV + loss_db - 3.0]);
    let analysis = analysed(&quieter, &[]);
    near(analysis.findings.unequal_lines.unwrap().margin_db, 3.0, 0.1);
    assert_eq!(analysis.findings.outcome, Outcome::Passes);
    let analysis = analysed_with(quieter.clone(), &[("/setup/design_margin_db", 6.into())]);
    assert_eq!(analysis.findings.outcome, Outcome::ProbablyPasses);
    says(&words(&analysis), "it rests on taking the filter’s three lines as equal");

    // Another DM impedance of the converter could resonate with the capacitors.
    let analysis = analysed_with(quieter, &[("/converter/measured/dm/impedance", Value::Null)]);
    assert!(analysis.findings.doubts().any(|doubt| matches!(doubt, Doubt::UnequalLines { .. })));
    assert_ne!(analysis.findings.outcome, Outcome::Passes);

    // With loud DM, the little that CM adds to it is of no account.
    let nearly_equal = measured(&y_and_choke("10.1n"));
    assert_eq!(analysed(&behind(&nearly_equal, [80.0, 60.0]), &[]).findings.unequal_lines, None);
}

#[test]
fn in_a_chain_it_is_solved_with_the_other_members() {
    let six_port = y_and_choke("12n");
    let whole = six_port.replace(".ends", "Rx a1 b1 10\nRy b1 c1 10\nRz c1 a1 10\n.ends");
    let mut project = behind(&measured(&six_port), [SILENT_DBUV, LIMIT_DBUV + least_loss_db(&whole, COMMON) + 2.0]);
    project.set("/filters/0", json!({ "chain": [entry(), { "circuit": [{ "x": "10ohm" }] }] }));
    near(analysed(&project, &[]).findings.unequal_lines.unwrap().margin_db, -2.0, 0.1);
}

#[test]
fn of_unequal_dm_modes_the_worse_counts_whichever_lines_it_is_between() {
    let line_to_line =
        |first: usize| std::array::from_fn(|line| [(1.0, 0.0), (1.0, 180.0), (0.0, 0.0)][(line + 3 - first) % 3]);
    let backwards = ROTATING.map(|(size, degrees)| (size, -degrees));
    let mut margins_db = Vec::new();
    for turn in 0..3 {
        let mut delta_farad = [47e-9, 47e-9, 470e-9];
        delta_farad.rotate_left(turn);
        let filter = netlists::filter(Lines { delta_farad, ..EQUAL });
        let drives = [ROTATING, backwards, line_to_line(0), line_to_line(1), line_to_line(2)];
        let loss_db = drives.map(|volts| least_loss_db(&filter, volts)).into_iter().fold(f64::INFINITY, f64::min);
        let analysis = analysed(&behind(&measured(&filter), [LIMIT_DBUV + loss_db, SILENT_DBUV]), &[]);
        let reduced_db = margin_db(&analysis.evaluation);
        let told_db = analysis.findings.unequal_lines.map_or(reduced_db, |lines| lines.margin_db);
        // The true margin is zero, or a little less with a drive that was not tried.
        assert!((-1.3..0.2).contains(&told_db), "{told_db}, reduced {reduced_db}");
        margins_db.push(reduced_db);
    }
    near(margins_db[0], margins_db[1], 0.01);
    near(margins_db[0], margins_db[2], 0.01);
}

#[test]
fn a_scan_behind_unequal_lines_is_doubted() {
    for (third_farad, is_doubted) in [("10n", false), ("12n", true)] {
        let mut project = behind(&measured(&y_and_choke(third_farad)), [-20.0, 30.0]);
        project.set("/converter/measured/fitted", entry());
        project.set("/filters/0", json!({ "circuit": netlists::stages() }));
        let doubts = analysed(&project, &[]).findings.filter_remarks.doubts.clone();
        assert_eq!(doubts.contains(&Doubt::FittedFilterConverts), is_doubted, "{doubts:?}");
    }
}

fn dropped(project: &Project, name: &str, text: &str) -> Staging {
    let read = ReadFile::new(StoredFile::new(name, text.into())).unwrap();
    let mut staging = Staging::of_placements(project.clone(), &propose(project, &[read]));
    while staging.advance() == Progress::Advanced {}
    staging
}

#[test]
fn the_port_order_is_found_with_unequal_parts_and_an_analyser_s_noise() {
    let unequal = Lines { y_farad: [8e-9, 10e-9, 12e-9], delta_farad: [420e-9, 470e-9, 520e-9] };
    let mut random = fastrand::Rng::with_seed(1);
    for filter in [netlists::filter(EQUAL), netlists::filter(unequal), y_and_choke("12n")] {
        for ports in [IN_ORDER, [1, 3, 5, 2, 4, 6], [1, 2, 3, 6, 5, 4], [1, 2, 6, 4, 3, 5]] {
            let points = with_noise(netlists::six_port(&filter, ports), &mut random);
            let mut project = dropped(&with_filters(json!([]), &[]), "a.s6p", &file_of(&points)).project().clone();
            let expected = json!({ "file": "a.s6p", "converter_ports": ports[..3], "mains_ports": ports[3..] });
            assert_eq!(project.get("/filters/0/six_port"), &expected);

            // Neither turning it round nor naming the lines otherwise is a fault; crossing two lines is.
            let [a, b, c, d, e, f] = ports;
            for (converter, mains, is_doubted) in [([e, d, f], [b, a, c], false), ([a, b, c], [e, d, f], true)] {
                project.set("/filters/0/six_port/converter_ports", json!(converter));
                project.set("/filters/0/six_port/mains_ports", json!(mains));
                let doubts = read_filter(&project, 0).unwrap().provenance.remarks.doubts.clone();
                assert_eq!(
                    doubts.iter().any(|doubt| matches!(doubt, Doubt::SixPortOrder { .. })),
                    is_doubted,
                    "{ports:?}"
                );
            }
        }
    }
}

/// One or two stages, with each part up to 20 % off.
fn random_filter(random: &mut fastrand::Rng) -> String {
    let mut between = |low: f64, high: f64| low * (high / low).powf(random.f64());
    let mut text = String::from(".subckt filter a0 b0 c0 a2 b2 c2\n");
    for stage in 0..3 {
        let (y, delta, winding) = (between(1e-11, 1e-6), between(1e-10, 1e-5), between(1e-6, 1e-2));
        let leakage = between(0.002, 0.03);
        for (line, next) in [("a", "b"), ("b", "c"), ("c", "a")] {
            let (node, other) = (format!("{line}{stage}"), format!("{next}{stage}"));
            let (y, delta) = (y * between(0.8, 1.2), delta * between(0.8, 1.2));
            text += &format!("Cy{node} {node} y{node} {y:e}\nLy{node} y{node} 0 10n\n");
            text += &format!("Cx{node} {node} x{node} {delta:e}\nLx{node} x{node} {other} 20n\n");
            if stage < 2 {
                let ends = format!("{node} {line}{}", stage + 1);
                text += &format!("L{node} {ends} {winding:e}\nR{node} {ends} 5k\nC{node} {ends} 20p\n");
                text += &format!("K{node} L{node} L{other} {}\n", 1.0 - leakage);
            }
        }
    }
    text + ".ends\n"
}

#[test]
fn the_port_order_of_random_filters_is_found() {
    const FILTERS: usize = 40;
    let mut random = fastrand::Rng::with_seed(2);
    for index in 0..FILTERS {
        let ports = [IN_ORDER, [1, 3, 5, 2, 4, 6], [1, 2, 3, 6, 5, 4]][index % 3];
        let points = with_noise(netlists::six_port(&random_filter(&mut random), ports), &mut random);
        let sides = read_text("a.s6p", &file_of(&points)).network.unwrap().proposed_sides().unwrap();
        assert_eq!(sides.concat(), ports, "filter {index}");
    }
}

#[test]
fn with_a_guessed_impedance_the_worst_case_is_told_apart() {
    // The guess shorts the DM that is converted, but a higher impedance would not.
    let mut project = behind(&measured(&y_and_choke("10.1n")), [10.0, 85.0]);
    project.set("/converter/measured/dm/impedance", "1mohm".into());
    project.set("/converter/measured/dm/assumed", json!(["impedance"]));
    let analysis = analysed(&project, &[]);
    assert_eq!(analysis.findings.outcome, Outcome::ProbablyPasses);
    says(&words(&analysis), "which in the worst case can raise the noise");
}

#[test]
fn on_one_phase_a_dropped_file_says_what_it_needs_and_changes_nothing() {
    let single = project(json!({ "converter": boost(), "filters": [{ "circuit": [{ "x": "1uF" }] }] }), &[]);
    let text = short_file();
    let placements = propose(&single, &[ReadFile::new(StoredFile::new("a.s6p", text.clone().into())).unwrap()]);
    says(&placing_effects(&single, &placements)[0].warning(), "needs three-phase wiring");
    let staging = dropped(&single, "a.s6p", &text);
    says(&staging.refusals[0], "a.s6p was left out: a six-port needs three-phase wiring");
    assert_eq!(staging.project().to_json(), single.to_json());

    let staging = dropped(&with_filters(json!([]), &[]), "r.s4p", &crate::chains::resistors_s4p());
    says(&staging.refusals[0], "describes two lines, but the wiring is three-phase");
}

#[test]
fn faults_are_named() {
    let eight = touchstone(&[], &[1e5, 1e6], |_| [[Complex::new(0.1, 0.0); 8]; 8]);
    let files = [("a.s6p", &short_file()[..]), ("n.s8p", &eight)];
    let fault = |project: Project| read_filter(&project, 0).unwrap_err().to_string();
    for (path, value, message) in [
        ("/filters/0/six_port/file", json!("n.s8p"), "holds an 8-port. A filter with a neutral is not covered"),
        ("/filters/0/six_port/mains_ports", json!([4, 5]), "three ports: [L1, L2, L3]"),
        ("/filters/0/six_port/mains_ports", json!([4, 5, 1]), "each of the ports 1 to 6 must be used once"),
        ("/filters/0/circuit", json!([{ "x": "1uF" }]), "a six-port file is the whole filter"),
        ("/filters/0", json!({ "circuit": [entry()] }), "make it a member of a chain"),
        ("/setup/wiring", json!("single-phase"), "needs three-phase wiring"),
    ] {
        let mut project = with_filters(json!([entry()]), &files);
        project.set(path, value);
        says(&fault(project), message);
    }
    let read = ReadFile::new(StoredFile::new("n.s8p", eight.into())).unwrap();
    says(&read.summary(), "A filter with a neutral is not covered");
}
