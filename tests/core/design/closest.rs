//! Where standard values are not enough: the closest circuit, and what would have to give.

use super::*;
use filterfit::analysis::Bench;
use filterfit::analysis::design::{Obstacle, Relief, standard_parts};
use filterfit::emc::StockKind::{self, Choke, EarthedStar, Star, X, Y};
use filterfit::emc::checks::CheckResult;
use filterfit::wording::design::reliefs;

/// Of each kind and value, the largest that is in stock.
fn by_hand(project: &Project, ladder: &[(StockKind, f64)]) -> Arc<Analysis> {
    let stock = standard_parts(&Bench::of(project).unwrap());
    let stage = |&(kind, value): &(StockKind, f64)| {
        stock.iter().rfind(|part| part.kind == kind && (part.value / value - 1.0).abs() < 0.01).unwrap().stage.clone()
    };
    let mut project = project.clone();
    project.selected = project.add_filter(json!({ "circuit": ladder.iter().map(stage).collect::<Value>() }));
    let analysis = analysed(&project, &[]);
    assert_eq!(analysis.findings.checks.leakage.result, CheckResult::Met);
    analysis
}

fn low_end_db(analysis: &Analysis) -> f64 {
    analysis.findings.margins.unwrap().likely.unwrap().db.low
}

#[test]
fn a_chargers_closest_circuit_is_as_good_as_an_ordinary_filter() {
    let document = json!({
        "format": 2,
        "setup": { "limit": "un-r10-ac", "leakage_budget_a": 3.5e-3, "supply_hz": 60, "design_margin_db": 40 },
        "converter": { "inverter": { "faces": "mains", "input_v": 400, "power_w": 22000, "switching_hz": 48000 } },
    });
    let charger = project(document, &[]);
    let ladder = [(Star, 4.7e-6), (Choke, 2.2e-3), (EarthedStar, 220e-9), (Choke, 2.2e-3), (Star, 4.7e-6)];
    let ordinary_db = low_end_db(&by_hand(&charger, &ladder));

    let obstacle = designs(&charger, None).obstacle.unwrap();

    let closest = analysis_of(&charger, obstacle.closest().unwrap());
    assert!(low_end_db(&closest) > ordinary_db - 1.0, "{} dB against {ordinary_db}", low_end_db(&closest));
    assert_eq!(closest.findings.checks.leakage.result, CheckResult::Met);
}

#[test]
fn on_one_phase_the_closest_is_as_good_too_and_the_leakage_advice_works() {
    let mut project = scanned(80.0, 150.0, 0.15e-3);
    let ladder = [(X, 1e-6), (Choke, 22e-3), (Y, 1e-9), (Choke, 22e-3), (X, 1e-6)];
    let ordinary_db = worst_db(&by_hand(&project, &ladder).evaluation);

    let obstacle = designs(&project, None).obstacle.unwrap();

    assert!(worst_db(&analysis_of(&project, obstacle.closest().unwrap()).evaluation) > ordinary_db - 1.0);
    let Obstacle::ShortOfMargin { reliefs: found, .. } = &obstacle else { panic!() };
    assert!(matches!(found[0], Relief::LeakageBudget { .. }), "{found:?}");
    let sentence = reliefs(&obstacle).remove(0);
    let budget = sentence.strip_prefix("A leakage budget of ").unwrap().split(',').next().unwrap();
    project.set("/setup/leakage_budget_a", budget.into());
    let followed = analysis_of(&project, &designs(&project, None).proposals[0]);
    assert!(worst_db(&followed.evaluation) >= 6.0);
    assert_eq!(followed.findings.checks.leakage.result, CheckResult::Met);
}
