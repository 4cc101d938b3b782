//! The user's own parts, against an exhaustive search with a ladder solver of its own.

use super::*;
use filterfit::analysis::design::{Caveat, Cost, Obstacle, Relief};
use filterfit::emc::checks::CheckResult;
use filterfit::network::Complex;
use filterfit::project::validate;
use std::f64::consts::TAU;

#[derive(Clone, Copy)]
enum Part {
    X(f64),
    Y(f64),
    Series(f64),
    Choke(f64),
}

pub fn capacitor(farad: f64, ohm: f64, henry: f64, hz: f64) -> Complex {
    Complex::new(ohm, TAU * hz * henry - 1.0 / (TAU * hz * farad))
}

pub fn coil(henry: f64, hz: f64) -> Complex {
    Complex::new(1.0 / 20e3, TAU * hz * 10e-12 - 1.0 / (TAU * hz * henry)).inv()
}

impl Part {
    fn typed(self) -> Value {
        let capacitor = |farad: f64| format!("{farad}F + 50mohm + 10nH");
        let coil = |henry: f64| format!("{henry}H || 20kohm || 10pF");
        match self {
            Self::X(farad) => json!({ "x": capacitor(farad) }),
            Self::Y(farad) => json!({ "y": capacitor(farad) }),
            Self::Series(henry) => json!({ "series": coil(henry) }),
            Self::Choke(henry) => json!({ "choke": { "cm": coil(henry), "dm": coil(henry / 100.0) } }),
        }
    }
}

/// Of the source's voltage. `lines` is 2 for DM, whose lines are in series, and ½ for CM.
fn on_the_lisn(ladder: &[Part], lines: f64, source: Complex, hz: f64) -> f64 {
    let is_dm = lines > 1.0;
    let (mut volts, mut amperes) = (Complex::from(1.0), Complex::from(1.0 / (50.0 * lines)));
    for part in ladder.iter().rev() {
        match *part {
            Part::X(farad) if is_dm => amperes += volts / capacitor(farad, 0.05, 10e-9, hz),
            Part::X(_) => {}
            Part::Y(farad) => amperes += volts / (capacitor(farad, 0.05, 10e-9, hz) * lines),
            Part::Series(henry) => volts += amperes * coil(henry, hz) * lines,
            Part::Choke(henry) => volts += amperes * coil(if is_dm { henry / 100.0 } else { henry }, hz),
        }
    }
    (volts + amperes * source).norm().recip()
}

struct Task {
    dbuv: [f64; 2],
    budget_a: f64,
    parts: Vec<(Part, f64)>,
}

impl Task {
    fn drawn(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut parts = Vec::new();
        for size in [1.0, 3.0, 10.0] {
            let usual = [
                (Part::X(220e-9 * size), 0.3),
                (Part::Y(1e-9 * size), 0.15),
                (Part::Series(15e-6 * size), 0.8),
                (Part::Choke(3e-3 * size), 1.5),
            ];
            parts.extend(usual.map(|(part, price)| (part, price * f64::sqrt(size) * (0.7 + 0.6 * random.f64()))));
        }
        let dbuv = [(); 2].map(|()| 85.0 + 25.0 * random.f64());
        Self { dbuv, budget_a: [0.25e-3, 0.5e-3, 3.5e-3][seed as usize % 3], parts }
    }

    fn project(&self) -> Project {
        let listed = |(index, (part, price)): (usize, &(Part, f64))| {
            let mut item = part.typed();
            (item["name"], item["price"]) = (index.to_string().into(), (*price).into());
            item
        };
        let mut project = scanned(self.dbuv[0], self.dbuv[1], self.budget_a);
        project.set("/parts", self.parts.iter().enumerate().map(listed).collect());
        project
    }

    /// With half of the converter's 400 pF on the live line.
    fn is_enough(&self, ladder: &[Part]) -> bool {
        let y_farad: f64 = ladder.iter().map(|part| if let Part::Y(farad) = part { *farad } else { 0.0 }).sum();
        let has_margin = |hz: f64| {
            let modes = [(2.0, capacitor(2e-6, 0.2, 30e-9, hz)), (0.5, capacitor(400e-12, 10.0, 100e-9, hz))];
            let level = |(dbuv, (lines, source)): (f64, (f64, Complex))| {
                let gain = on_the_lisn(ladder, lines, source, hz) / on_the_lisn(&[], lines, source, hz);
                10f64.powf(scan_dbuv(dbuv, hz) / 20.0) * gain
            };
            limit_dbuv(hz) - db(self.dbuv.into_iter().zip(modes).map(level).sum()) >= 6.0
        };
        TAU * 50.0 * 230.0 * (y_farad + 200e-12) <= self.budget_a && scan_hz().into_iter().all(has_margin)
    }

    fn least_price(&self, ladder: &mut Vec<Part>, price: f64, places: u8, least: &mut f64) {
        if price < *least && self.is_enough(ladder) {
            *least = price;
        } else if price < *least && places > 0 {
            for &(part, own_price) in &self.parts {
                ladder.push(part);
                self.least_price(ladder, price + own_price, places - 1, least);
                ladder.pop();
            }
        }
    }
}

#[test]
fn the_first_proposal_is_the_cheapest_ladder_and_every_one_is_enough() {
    let mut solved = 0;
    for seed in 0..30 {
        let task = Task::drawn(seed);
        let mut least = f64::INFINITY;
        task.least_price(&mut Vec::new(), 0.0, 4, &mut least);
        let designs = designs(&task.project(), Some(4));
        assert_eq!(designs.proposals.is_empty(), least.is_infinite(), "seed {seed}");
        for (index, proposal) in designs.proposals.iter().enumerate() {
            let chosen = proposal.parts.iter().flatten().map(|name| task.parts[name.parse::<usize>().unwrap()]);
            let (ladder, prices): (Vec<Part>, Vec<f64>) = chosen.unzip();
            assert!(ladder.len() <= 4 && task.is_enough(&ladder), "seed {seed}: {:?}", proposal.parts);
            if index == 0 {
                near(prices.iter().sum(), least, 1e-9);
                solved += 1;
            }
        }
    }
    assert!(solved >= 25, "only {solved} tasks had an answer");
}

#[test]
fn a_part_that_is_not_rated_for_the_supply_is_left_out() {
    let mut project = Task::drawn(2).project();
    let first = designs(&project, Some(4)).proposals.remove(0);
    let choke = stages(&first).iter().position(|stage| stage["choke"].is_object()).unwrap();
    let name = &first.parts.as_ref().unwrap()[choke];
    project.set("/setup/current_a", 0.03.into());
    project.set(&format!("/parts/{name}/rated_current_a"), 0.02.into());
    let designs = designs(&project, Some(4));
    assert!(designs.caveats.contains(&Caveat::UnderratedParts { names: vec![name.clone()] }));
    assert!(!designs.proposals.is_empty());
    assert!(designs.proposals.iter().flat_map(|proposal| proposal.parts.iter().flatten()).all(|used| used != name));
}

#[test]
fn tolerances_count_in_the_margin_and_the_leakage() {
    let mut project = Task::drawn(1).project();
    let text = project.get("/parts").to_string().replace("F + 50", "F±20% + 50").replace("H || 20k", "H±30% || 20k");
    project.set("/parts", serde_json::from_str(&text).unwrap());
    let designs = designs(&project, Some(5));
    assert!(!designs.proposals.is_empty());
    for proposal in &designs.proposals {
        let analysis = analysis_of(&project, proposal);
        assert!(worst_db(&analysis.evaluation) >= 6.0 && margin_db(&analysis.evaluation) > 8.0);
        assert_eq!(analysis.findings.checks.leakage.result, CheckResult::Met);
    }
}

#[test]
fn a_part_with_no_parasitics_is_held_to_the_likely_range() {
    let mut project = scanned(95.0, 95.0, 1e-3);
    let parts = json!([
        { "name": "X", "x": "470nF" }, { "name": "Y", "y": "4.7nF" }, { "name": "K", "choke": { "cm": "10mH" } },
    ]);
    project.set("/parts", parts);
    let first = designs(&project, None).proposals.remove(0);
    assert_eq!(first.cost, Cost::NotKnown);
    assert!(analysis_of(&project, &first).findings.margins.unwrap().likely.unwrap().db.low >= 6.0);
}

#[test]
fn where_nothing_will_do_each_relief_is_enough_by_itself() {
    let task = Task { dbuv: [80.0, 108.0], budget_a: 0.1e-3, ..Task::drawn(0) };
    let refused = designs(&task.project(), Some(3));
    let Some(Obstacle::ShortOfMargin { closest: Some(closest), reliefs }) = refused.obstacle else { panic!() };
    assert!(refused.proposals.is_empty() && closest.margin_db < 6.0);
    assert!(reliefs.iter().any(|relief| matches!(relief, Relief::LeakageBudget { .. })), "{reliefs:?}");
    for relief in reliefs {
        let (eased, places) = match relief {
            Relief::LeakageBudget { amperes } => {
                (Task { budget_a: amperes * 1.001, parts: task.parts.clone(), ..task }, 3)
            }
            Relief::Stages { count } => (Task { parts: task.parts.clone(), ..task }, count as u8),
            Relief::QuieterConverter { db } => {
                (Task { dbuv: task.dbuv.map(|dbuv| dbuv - db - 0.01), parts: task.parts.clone(), ..task }, 3)
            }
            Relief::DesignMargin { .. } | Relief::NarrowerRange => continue,
        };
        let mut least = f64::INFINITY;
        eased.least_price(&mut Vec::new(), 0.0, places, &mut least);
        assert!(least.is_finite(), "{relief:?}");
    }
}

#[test]
fn a_ladder_from_a_list_is_stable_or_said_not_to_be() {
    let mut project = scanned(110.0, 20.0, 1e-3);
    project.set("/converter/measured/dm/impedance", "10uF + 5mohm + 2nH".into());
    project.set(
        "/setup",
        json!({ "lisn": "50ohm", "detector": "quasi-peak", "wiring": "dc", "supply_v": 12, "power_w": 30 }),
    );
    let parts = json!([
        { "name": "L", "price": 1, "series": "(10uH + 5mohm) || 5kohm || 5pF" },
        { "name": "C", "price": 1, "x": "10uF + 5mohm + 2nH" },
    ]);
    project.set("/parts", parts);
    assert!(matches!(designs(&project, Some(3)).obstacle, Some(Obstacle::Unstable { .. })));
    project.set("/parts/2", json!({ "name": "Damper", "price": 5, "x": "100uF + 0.7ohm + 10nH" }));
    let first = designs(&project, Some(3)).proposals.remove(0);
    assert_eq!(first.parts.as_ref().unwrap(), &["Damper", "L", "C"]);
    assert_eq!(first.analysis.findings.checks.stability.result, CheckResult::Met);
}

#[test]
fn an_error_in_the_list_names_its_part() {
    let refusal = |parts: Value| {
        let mut project = scanned(90.0, 90.0, 1e-3);
        project.set("/parts", parts);
        validate(&project).unwrap_err().to_string()
    };
    says(&refusal(json!([{ "name": "A", "x": "1uF" }, { "name": "B", "x": "1 potato" }])), "Part 2, X capacitor");
    says(&refusal(json!([{ "x": "1uF" }])), "the part’s name");
    says(&refusal(json!([{ "name": "A", "x": "1uF", "y": "1nF" }])), "exactly one of");
    says(
        &refusal(json!([{ "name": "A", "x": "1uF", "price": "€1" }, { "name": "B", "x": "1uF", "price": "$1" }])),
        "“$”",
    );
    says(&refusal(json!("A")), "expected a list");
    for count in [0.0, 2.5, 9.0, -1.0, f64::NAN] {
        says(&design_job(&scanned(90.0, 90.0, 1e-3), Some(count)).err().unwrap().to_string(), "from 1 to 8");
    }
}

#[test]
fn an_electrolytic_is_never_put_across_the_mains() {
    let mut project = Task::drawn(2).project();
    project.set("/parts/99", json!({ "name": "E", "price": 0.01, "x": "47uF electrolytic" }));
    let designs = designs(&project, Some(4));
    assert!(designs.caveats.contains(&Caveat::ElectrolyticsOnMains { names: vec!["E".into()] }));
    assert!(!designs.proposals.is_empty());
    assert!(designs.proposals.iter().all(|proposal| !proposal.filter.to_string().contains("electrolytic")));
}

/// The modes are coupled here, so every ladder is put through the full analysis, which other tests hold to ngspice.
#[test]
fn the_cheapest_is_found_with_parts_in_one_line_and_an_earthed_return() {
    let coil = "(6uH + 20mohm) || 2kohm || 3pF";
    let parts = [
        json!({ "x": "10uF + 4mohm + 1nH" }),
        json!({ "y": "47nF + 30mohm + 1nH" }),
        json!({ "series": { "line": coil } }),
        json!({ "series": { "neutral": coil } }),
        json!({ "choke": { "cm": "100uH || 5kohm || 3pF", "dm": "(0.5uH + 20mohm) || 1kohm || 2pF" } }),
    ];
    let prices = [0.5, 0.61, 0.23, 0.2, 0.97];
    let converter = json!({ "switching": {
        "voltage_v": 12, "switching_hz": 1e6, "duty": 0.42, "edge_s": 1e-8, "current_a": 3,
        "capacitor": "22uF + 3mohm + 1nH", "heatsink": "2pF", "earth": "100pF + 1ohm + 5nH",
    } });
    for way_back in ["earthed", "local"] {
        let setup = json!({ "wiring": "dc", "limit": "cispr32-a", "return": way_back, "bond_h": "80nH" });
        let mut project = project(json!({ "format": 2, "setup": setup, "converter": converter }), &[]);
        let mut ladders: Vec<Vec<usize>> = vec![Vec::new()];
        for shorter in 0..1 + 5 + 25 {
            ladders.extend((0..5).map(|part| [&ladders[shorter][..], &[part]].concat()).collect::<Vec<_>>());
        }
        let margin_of = |ladder: &Vec<usize>| {
            let circuit: Value = ladder.iter().map(|&part| parts[part].clone()).collect();
            let mut project = project.clone();
            project.add_filter(json!({ "circuit": circuit }));
            worst_db(&evaluate(&project, &[1e6]))
        };
        let margins_db: Vec<f64> = ladders.iter().map(margin_of).collect();
        let best_db = margins_db.iter().copied().fold(f64::MIN, f64::max);
        for (index, part) in parts.iter().enumerate() {
            let mut item = part.clone();
            (item["name"], item["price"]) = (index.to_string().into(), prices[index].into());
            project.set(
                "/parts",
                [project.get("/parts").as_array().map_or(&[][..], Vec::as_slice), &[item]].concat().into(),
            );
        }
        for wanted_db in [0.3, 4.0, 9.0, 15.0].map(|less_db| (best_db - less_db).clamp(0.0, 60.0)) {
            project.set("/setup/design_margin_db", wanted_db.into());
            let enough = ladders.iter().zip(&margins_db).filter(|&(_, &margin_db)| margin_db >= wanted_db);
            let least =
                enough.map(|(ladder, _)| ladder.iter().map(|&part| prices[part]).sum()).fold(f64::MAX, f64::min);
            let Cost::Price { amount, .. } = designs(&project, Some(3)).proposals[0].cost else { panic!() };
            near(amount, least, 1e-9);
        }
    }
}

#[test]
fn the_parts_table_names_the_part_that_was_chosen_among_equal_values() {
    let mut project = scanned(70.0, 70.0, 1e-3);
    project.set("/setup/current_a", 0.03.into());
    let twin = |name: &str, price: f64, rated_a: f64| {
        let mut item = Part::Choke(30e-3).typed();
        (item["name"], item["price"], item["rated_current_a"]) = (name.into(), price.into(), rated_a.into());
        item
    };
    project.set("/parts", json!([twin("Too weak", 1.0, 0.02), twin("Too dear", 3.0, 1.0), twin("Right", 2.0, 1.0)]));
    project.add_filter(json!({ "circuit": [Part::Choke(30e-3).typed()] }));
    let table = filterfit::export::PartsTable::of(&project, &analysed(&project, &[])).unwrap();
    assert!(table.rows[0].contains(&"Right".to_owned()), "{:?}", table.rows[0]);
}
