//! The designer and the smallest change, against a ladder solver of the tests' own.

use super::on_three_phases;
use crate::design::list::{capacitor, coil};
use crate::design::{designs, limit_dbuv, scan_dbuv, scan_hz};
use crate::support::*;
use filterfit::analysis::design::Caveat;
use filterfit::analysis::needs_fixing;
use filterfit::emc::checks::CheckResult;
use filterfit::network::{Complex, Mode};
use filterfit::project::Project;
use filterfit::wording::advice;
use serde_json::{Value, json};
use std::f64::consts::TAU;

const AMPERES_PER_FARAD: f64 = TAU * 50.0 * 230.940_107_675_85;

/// Wholly given: 2 µF in DM and 3 nF in CM, on 400 V and a 50 Ω LISN, with a design margin of 6 dB.
fn scanned([dm_dbuv, cm_dbuv]: [f64; 2], budget_a: f64) -> Project {
    let scan = |dbuv: f64| {
        let rows: String = scan_hz().iter().map(|&hz| format!("{hz},{}\n", scan_dbuv(dbuv, hz))).collect();
        format!("Frequency (Hz),Level (dBuV)\n{rows}")
    };
    let side = |impedance: &str, file: &str| json!({ "impedance": impedance, "noise": { "file": file } });
    let document = json!({
        "setup": {
            "lisn": "50ohm", "detector": "quasi-peak", "design_margin_db": 6, "supply_v": 400, "leakage_budget_a": budget_a,
        },
        "converter": { "measured": {
            "detector": "quasi-peak",
            "dm": side("2uF + 0.2ohm + 30nH", "dm.csv"), "cm": side("3nF + 10ohm + 100nH", "cm.csv"),
        } },
    });
    on_three_phases(document, &[("dm.csv", &scan(dm_dbuv)), ("cm.csv", &scan(cm_dbuv))])
}

#[derive(Clone, Copy)]
enum Part {
    Delta(f64),
    Star(f64),
    EarthedStar(f64, f64),
    Y(f64),
    Series(f64),
    Choke(f64),
}

impl Part {
    fn typed(self) -> Value {
        let capacitor = |farad: f64| format!("{farad}F + 50mohm + 10nH");
        let coil = |henry: f64| format!("{henry}H || 20kohm || 10pF");
        match self {
            Self::Delta(farad) => json!({ "x": capacitor(farad) }),
            Self::Star(farad) => json!({ "star": { "x": capacitor(farad) } }),
            Self::EarthedStar(arm, earth) => json!({ "star": { "x": capacitor(arm), "earth": capacitor(earth) } }),
            Self::Y(farad) => json!({ "y": capacitor(farad) }),
            Self::Series(henry) => json!({ "series": coil(henry) }),
            Self::Choke(henry) => json!({ "choke": { "cm": coil(henry), "dm": coil(henry / 100.0) } }),
        }
    }

    /// With 2 % of zero sequence, arms of ±10 %, and ±20 % to earth.
    fn leaking_farad(self) -> f64 {
        match self {
            Self::Y(farad) => farad * (0.4 + 0.02 * 3.2),
            Self::EarthedStar(arm, earth) => 1.2 * earth * arm * (0.2 + 0.02 * 2.9) / (2.9 * arm + 1.2 * earth),
            _ => 0.0,
        }
    }
}

/// Of the source's voltage.
fn on_the_lisn(ladder: &[Part], mode: Mode, source: Complex, hz: f64) -> f64 {
    let lines = mode.pick(2.0, 1.0 / 3.0);
    let listed = |farad: f64| capacitor(farad, 0.05, 10e-9, hz);
    let (mut volts, mut amperes) = (Complex::from(1.0), Complex::from(1.0 / (50.0 * lines)));
    for part in ladder.iter().rev() {
        match (*part, mode) {
            (Part::Delta(farad), Mode::Dm) => amperes += volts * 1.5 / listed(farad),
            (Part::Star(arm) | Part::EarthedStar(arm, _), Mode::Dm) => amperes += volts / (listed(arm) * 2.0),
            (Part::EarthedStar(arm, earth), Mode::Cm) => amperes += volts / (listed(arm) / 3.0 + listed(earth)),
            (Part::Delta(_) | Part::Star(_), Mode::Cm) => {}
            (Part::Y(farad), _) => amperes += volts / (listed(farad) * lines),
            (Part::Series(henry), _) => volts += amperes * coil(henry, hz) * lines,
            (Part::Choke(henry), _) => volts += amperes * coil(mode.pick(henry / 100.0, henry), hz),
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
        for size in [1.0, 6.0] {
            let usual = [
                (Part::Delta(220e-9 * size), 1.0),
                (Part::Star(680e-9 * size), 1.0),
                (Part::EarthedStar(470e-9 * size, 47e-9 * size), 1.4),
                (Part::Y(6.8e-9 * size), 0.5),
                (Part::Series(15e-6 * size), 2.5),
                (Part::Choke(0.7e-3 * size), 4.0),
            ];
            parts.extend(usual.map(|(part, price)| (part, price * f64::sqrt(size) * (0.7 + 0.6 * random.f64()))));
        }
        let dbuv = [(); 2].map(|()| 88.0 + 27.0 * random.f64());
        Self { dbuv, budget_a: [0.3e-3, 1e-3, 3.5e-3][seed as usize % 3], parts }
    }

    fn project(&self) -> Project {
        let listed = |(index, (part, price)): (usize, &(Part, f64))| {
            let mut item = part.typed();
            (item["name"], item["price"]) = (index.to_string().into(), (*price).into());
            item
        };
        let mut project = scanned(self.dbuv, self.budget_a);
        project.set("/parts", self.parts.iter().enumerate().map(listed).collect());
        project
    }

    fn is_enough(&self, ladder: &[Part]) -> bool {
        let has_margin = |hz: f64| {
            let modes = [(Mode::Dm, capacitor(2e-6, 0.2, 30e-9, hz)), (Mode::Cm, capacitor(3e-9, 10.0, 100e-9, hz))];
            let level = |(dbuv, (mode, source)): (f64, (Mode, Complex))| {
                let gain = on_the_lisn(ladder, mode, source, hz) / on_the_lisn(&[], mode, source, hz);
                10f64.powf(scan_dbuv(dbuv, hz) / 20.0) * gain
            };
            limit_dbuv(hz) - db(self.dbuv.into_iter().zip(modes).map(level).sum()) >= 6.0
        };
        let of_converter = 0.4e-9 + 0.02 * 3e-9;
        let farad = of_converter + ladder.iter().map(|part| part.leaking_farad()).sum::<f64>();
        AMPERES_PER_FARAD * farad <= self.budget_a && scan_hz().into_iter().all(has_margin)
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
    let (mut solved, mut with_earthed_star) = (0, 0);
    for seed in 0..24 {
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
                with_earthed_star += usize::from(ladder.iter().any(|part| matches!(part, Part::EarthedStar(..))));
            }
        }
    }
    assert!(solved >= 18 && with_earthed_star >= 4, "{solved} tasks had an answer, {with_earthed_star} with a star");
}

#[test]
fn a_capacitor_must_be_rated_for_the_voltage_of_its_place() {
    let mut project = Task::drawn(2).project();
    for index in 0..12 {
        let is_coil = index % 6 >= 4;
        project.set(&format!("/parts/{index}/rated_voltage_v"), if is_coil { 520 } else { 275 }.into());
    }
    project.set("/parts/3/rated_voltage_v", 125.into());
    let designs = designs(&project, Some(4));
    assert!(designs.caveats.contains(&Caveat::UnderratedParts { names: ["0", "3", "6"].map(String::from).into() }));
    // 275 V from each line is 476 V between them.
    assert_eq!(designs.proposals[0].filter["rated_voltage_v"], 476.0);
}

#[test]
fn standard_values_meet_the_margin_and_the_checks() {
    for (dbuv, budget_a, amperes) in
        [([105.0, 115.0], 3.5e-3, 16), ([110.0, 95.0], 0.5e-3, 2), ([95.0, 110.0], 10e-3, 100)]
    {
        let mut project = scanned(dbuv, budget_a);
        project.set("/setup/current_a", amperes.into());
        project.set("/converter/measured/dm/impedance", "470uF + 0.2ohm + 30nH".into());
        let designs = designs(&project, None);
        assert!(!designs.proposals.is_empty(), "{amperes} A");
        for proposal in &designs.proposals {
            let mut adopted = project.clone();
            adopted.selected = adopted.add_filter(proposal.filter.clone());
            let analysis = analysed(&Project::parse(&adopted.to_json()).unwrap(), &[]);
            let checks = &analysis.findings.checks;
            assert!(worst_db(&analysis.evaluation) >= 6.0);
            assert_eq!([checks.leakage.result, checks.stability.result, checks.ratings.result], [CheckResult::Met; 3]);
            assert!(checks.discharge.figures.is_some_and(|figures| figures.time_s.unwrap() <= figures.allowed_s));
            assert_eq!(proposal.filter["rated_voltage_v"], 440.0);
        }
        if amperes == 100 {
            assert!(designs.proposals[0].filter.to_string().contains("\"earth\""));
        }
    }
}

fn with_filter(dbuv: [f64; 2], budget_a: f64, parts: &[Part]) -> Project {
    let mut project = scanned(dbuv, budget_a);
    project.selected =
        project.add_filter(json!({ "circuit": parts.iter().map(|part| part.typed()).collect::<Value>() }));
    project
}

/// The advice, once it has been followed.
fn fixed(project: &mut Project) -> String {
    assert!(needs_fixing(&analysed(project, &[]).findings));
    let change = smallest_change(project).unwrap();
    change.apply(project);
    let after = analysed(project, &[]);
    assert!(worst_db(&after.evaluation) >= 6.0 && after.findings.checks.leakage.result == CheckResult::Met);
    advice::change(&change)
}

#[test]
fn a_floating_star_gains_a_capacitor_to_earth() {
    let mut project = with_filter([40.0, 105.0], 3.5e-3, &[Part::Star(2.2e-6), Part::Choke(1e-3)]);
    let sentence = fixed(&mut project);
    says(&sentence, "from the star point of stage 1 to earth.");
    says(&sentence, "With two phases open, the leakage is");
    says(&sentence, "three bleeders in star");
    says(&sentence, "for 275 V AC or more");
    assert_eq!(project.get("/filters/0/circuit").as_array().unwrap().len(), 2);
}

#[test]
fn a_star_is_changed_in_the_part_that_helps_and_within_the_budget() {
    let parts = [Part::EarthedStar(2.2e-6, 47e-9), Part::Choke(22e-3)];
    let mut project = with_filter([40.0, 128.0], 3.5e-3, &parts);
    says(&fixed(&mut project), "from 47 nF to");
    assert_eq!(project.get("/filters/0/circuit/0/star/x"), &parts[0].typed()["star"]["x"]);
    assert_ne!(project.get("/filters/0/circuit/0/star/earth"), &parts[0].typed()["star"]["earth"]);
    let change = smallest_change(&with_filter([40.0, 128.0], 0.4e-3, &parts));
    assert!(change.is_none_or(|change| change.findings.checks.leakage.figures.unwrap().total_a <= 0.4e-3));
}

#[test]
fn a_delta_capacitor_is_asked_for_the_voltage_between_lines() {
    let mut project = with_filter([92.0, 30.0], 3.5e-3, &[Part::Series(470e-6), Part::Delta(4.7e-9)]);

    let sentence = fixed(&mut project);

    says(&sentence, "for 440 V AC or more");
}

#[test]
fn a_drive_known_by_one_lines_scan_gets_a_filter_that_is_likely_enough() {
    let rows: String = scan_hz().iter().map(|&hz| format!("{hz},{}\n", scan_dbuv(112.0, hz))).collect();
    let document = json!({
        "setup": { "limit": "cispr11-a", "detector": "quasi-peak", "supply_v": 400, "power_w": 7500 },
        "converter": { "measured": { "kind": "drive", "detector": "quasi-peak", "line": { "file": "l1.csv" } } },
    });
    let project = on_three_phases(document, &[("l1.csv", &format!("Frequency (Hz),Level (dBuV)\n{rows}"))]);
    let designs = designs(&project, None);
    assert!(!designs.proposals.is_empty());
    for proposal in &designs.proposals {
        let checks = &proposal.analysis.findings.checks;
        assert!(proposal.is_likely_low_end && proposal.margin_db >= 0.0);
        assert_eq!(checks.objections(), []);
        // 7.5 kW at a power factor of 0.7 is 15.5 A, and with 20 % more the next E12 value is 22.
        assert_eq!(proposal.filter["rated_current_a"], 22.0);
    }
}

fn inverter(faces: &str, input_v: f64) -> Project {
    let document = json!({
        "setup": { "limit": "cispr11-a", "leakage_budget_a": 3.5e-3 },
        "converter": { "inverter": { "faces": faces, "input_v": input_v, "power_w": 4000, "switching_hz": 8000 } },
    });
    on_three_phases(document, &[])
}

#[test]
fn an_inverters_nameplate_leads_to_a_filter_that_meets_the_checks() {
    for faces in ["motor", "mains"] {
        let designs = designs(&inverter(faces, 400.0), None);
        assert!(!designs.proposals.is_empty(), "{faces}");
        for proposal in &designs.proposals {
            let checks = &proposal.analysis.findings.checks;
            assert!(proposal.margin_db >= 0.0);
            assert_eq!([checks.leakage.result, checks.discharge.result, checks.ratings.result], [CheckResult::Met; 3]);
            assert_eq!(checks.objections(), []);
        }
    }
}

#[test]
fn an_inverter_on_what_looks_like_a_phase_voltage_draws_the_warning() {
    says(&warnings(&analysed(&inverter("motor", 230.0), &[])), "If it is from a line to neutral, enter 398 V");
}
