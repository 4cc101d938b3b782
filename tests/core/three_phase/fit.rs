//! A bought three-phase filter, from the 50 Ω curves that ngspice measures on its three lines.

use super::on_three_phases;
use crate::support::*;
use filterfit::emc::Stage;
use filterfit::project::{Project, read_filter};
use filterfit::units::Unit;
use filterfit::wording::fit::{found_rows, summary};
use serde_json::{Value, json};

const EARTH_F: f64 = 440e-9;
/// Of windings of 1.2 mH that are coupled by 0.995: 2·L·(1 − k).
const LEAKAGE_H: f64 = 12e-6;

/// A star to earth, a choke and a floating star, from nodes `a` to nodes `b`.
fn netlist() -> String {
    let mut netlist = format!("Ce p e1 {EARTH_F}\nLe e1 e2 10n\nRe e2 0 0.1\n");
    for (line, next) in [(1, 2), (2, 3), (3, 1)] {
        for (side, point) in [("a", "p"), ("b", "q")] {
            let node = format!("{side}{line}");
            netlist +=
                &format!("C{node} {node} {node}l 2.1u\nL{node} {node}l {node}r 25n\nR{node} {node}r {point} 0.03\n");
        }
        netlist +=
            &format!("Lw{line} a{line} w{line} 1.2m\nRw{line} w{line} b{line} 0.02\nK{line} Lw{line} Lw{next} 0.995\n");
        netlist += &format!("Rcore{line} a{line} b{line} 9k\nCw{line} a{line} b{line} 8p\n");
    }
    netlist
}

/// The same as a FILTER. Each winding's 9 kΩ and 8 pF count twice in series for DM, and three times in parallel for CM.
fn known_filter() -> Value {
    let arm = "2.1uF + 25nH + 30mohm";
    json!({ "stray_h": 0, "circuit": [
        { "star": { "x": arm, "earth": "440nF + 10nH + 0.1ohm" } },
        { "choke": { "cm": "1.196mH || 3kohm || 24pF", "dm": "(12uH + 40mohm) || 18kohm || 4pF" } },
        { "star": { "x": arm } },
    ] })
}

fn curve(bench: &str) -> String {
    let deck = format!(
        "bench\n.options rshunt=1e12\n{}{bench}\n.ac dec 30 10k 30meg\n.print ac vdb(out) vp(out)\n.end\n",
        netlist()
    );
    let rows: String = ngspice(&deck).iter().map(|row| format!("{},{}\n", row[0], -row[1])).collect();
    format!("Frequency (Hz),Loss (dB)\n{rows}")
}

/// In front of a drive whose impedances are known, with one loud line in each mode.
fn with_filter(filter: Value) -> Project {
    let symmetrical = curve("Vg g a2 ac 2\nRg g a1 50\nRload b1 b2 50\nEout out 0 b1 b2 1");
    let joined = "Va2 a1 a2 0\nVa3 a1 a3 0\nVb2 b1 b2 0\nVb3 b1 b3 0";
    let asymmetrical = curve(&format!("{joined}\nVg g 0 ac 2\nRg g a1 50\nRload b1 0 50\nEout out 0 b1 0 1"));
    let side = |impedance: &str| json!({ "impedance": impedance, "noise": { "file": "scan.csv" } });
    let converter = json!({ "measured": { "dm": side("5uF + 0.1ohm + 100nH"), "cm": side("3nF + 10ohm + 1uH") } });
    let scan = "Frequency (Hz),Level (dBuV)\n200000,120\n";
    let files = [("dm.csv", symmetrical.as_str()), ("cm.csv", asymmetrical.as_str()), ("scan.csv", scan)];
    on_three_phases(json!({ "converter": converter, "filters": [filter] }), &files)
}

fn bought(is_fitted: bool, circuit: Value) -> Project {
    let sheet = |file: &str| json!({ "datasheet": { "loss_50": { "file": file } } });
    with_filter(json!({ "fit": is_fitted, "circuit": circuit, "dm": sheet("dm.csv"), "cm": sheet("cm.csv") }))
}

fn printed(earth: &str) -> Value {
    json!([{ "star": { "x": "2.2uF", "earth": earth } }, { "choke": { "cm": "1.2mH" } }, { "star": { "x": "2.2uF" } }])
}

#[test]
fn the_fit_finds_the_leakage_and_a_capacitor_to_earth_that_is_not_printed() {
    let filter = read_filter(&bought(true, printed("?")), 0).unwrap().nominal().filter;
    let fit = filter.fit().unwrap();
    says(&summary(fit), "The circuit fits");
    let [Stage::Star(star), Stage::Choke(choke), _] = &fit.best.as_ref().unwrap().circuit.stages[..] else { panic!() };
    near(star.earth.as_ref().unwrap().main_value(Unit::Farad).unwrap() / EARTH_F, 1.0, 0.2);
    near(choke.dm.main_value(Unit::Henry).unwrap() / LEAKAGE_H, 1.0, 0.2);
    assert!(found_rows(fit).iter().any(|row| row[1] == "Capacitance to earth"));
}

#[test]
fn the_likely_range_holds_the_true_margin_however_little_is_printed() {
    let true_db = margin_db(&evaluate(&with_filter(known_filter()), &[]));
    let width_db = |project: Project| {
        let range = analysed(&project, &[]).evaluation.likely_range().unwrap().margin.db;
        assert!(range.low <= true_db && true_db <= range.high, "{true_db} is not in {range:?}");
        range.high - range.low
    };
    let widths_db =
        [bought(true, printed("470nF")), bought(true, Value::Null), bought(false, Value::Null)].map(width_db);
    assert!(widths_db.is_sorted() && widths_db[0] < 10.0, "{widths_db:?}");
}
