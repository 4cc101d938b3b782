//! Standard values, in front of a converter that is known by its nameplate.

use super::*;
use filterfit::analysis::Bench;
use filterfit::analysis::design::standard_parts;
use filterfit::emc::checks::CheckResult;
use filterfit::examples::EXAMPLES;
use filterfit::export::spice;
use filterfit::network::{Expression, Mode};

fn flyback() -> Project {
    let converter = json!({ "flyback": { "input_v": 230, "output_v": 19, "output_w": 65, "switching_hz": 65e3 } });
    let setup = json!({ "limit": "cispr32-b", "leakage_budget_a": 0.25e-3 });
    project(json!({ "format": 2, "setup": setup, "converter": converter }), &[])
}

fn buck() -> Project {
    let converter = json!({ "buck": { "input_v": 12, "output_v": 5, "output_a": 3, "switching_hz": 400e3 } });
    project(json!({ "format": 2, "setup": { "limit": "cispr25-5" }, "converter": converter }), &[])
}

#[test]
fn every_proposal_meets_the_margin_at_the_low_end_and_every_check() {
    for mut project in [flyback(), buck()] {
        project.set("/setup/design_margin_db", 3.into());
        let proposals = designs(&project, None).proposals;
        assert!(proposals.len() >= 2);
        for proposal in &proposals {
            let findings = &analysis_of(&project, proposal).findings;
            assert!(findings.margins.unwrap().likely.unwrap().db.low >= 3.0 && findings.outcome.is_a_pass());
            let checks = &findings.checks;
            assert_eq!(
                [checks.stability.result, checks.ratings.result, checks.discharge.result],
                [CheckResult::Met; 3]
            );
            assert_eq!(checks.objections(), []);
        }
    }
}

#[test]
fn a_model_meets_the_average_line_whichever_is_chosen() {
    let mut with_quasi_peak = flyback();
    with_quasi_peak.set("/setup/detector", "quasi-peak".into());
    let first = designs(&with_quasi_peak, None).proposals.remove(0);
    assert!(analysis_of(&flyback(), &first).findings.margins.unwrap().likely.unwrap().db.low >= -0.5);
}

#[test]
fn ceramics_on_a_lisn_get_an_electrolytic_without_which_they_would_ring() {
    let mut first = designs(&buck(), None).proposals.remove(0);
    let circuit = first.filter["circuit"].as_array_mut().unwrap();
    circuit.retain(|stage| !stage.to_string().contains("electrolytic"));
    assert_eq!(analysis_of(&buck(), &first).findings.checks.stability.result, CheckResult::NotMet);
}

/// The deck is run at the harmonics. Each mode's source then reaches a line by ngspice's ratio of filtered to bare.
#[test]
fn a_proposals_deck_has_the_same_margin_in_ngspice() {
    for (project, switching_hz) in [(flyback(), 65e3), (buck(), 400e3)] {
        let project = adopted(&project, &designs(&project, None).proposals[0]);
        let evaluation = evaluate(&project, &[]);
        let emission = &evaluation.bench.emission;
        let count = (emission.source_hz.last().unwrap() / switching_hz).round();
        let deck = spice(&project).unwrap();
        let control = format!(
            ".control\nset width=200\nset nobreak\nset numdgt=8\nac lin {count} {switching_hz} {}\n\
             print mag(v(line_dm_out)/v(line_dm_bare)) mag(v(line_cm_out)/v(line_cm_bare)) \
             mag(v(neutral_dm_out)/v(line_dm_bare)) mag(v(neutral_cm_out)/v(line_cm_bare))\nquit\n.endc\n.end",
            count * switching_hz
        );
        let rows = ngspice(&format!("{}{control}", &deck[..deck.find(".control").unwrap()]));
        let margin_at = |(point, &hz): (usize, &f64)| {
            let row = &rows[(hz / switching_hz).round() as usize - 1];
            let [dm, cm] = Mode::BOTH.map(|mode| emission.volts[0][mode].as_ref().unwrap()[point]);
            db(emission.limit_v[point] / (dm * row[1] + cm * row[2]).max(dm * row[3] + cm * row[4]))
        };
        let simulated_db = emission.source_hz.iter().enumerate().map(margin_at).fold(f64::INFINITY, f64::min);
        near(margin_db(&evaluation), simulated_db, 0.05);
        assert!(simulated_db > 0.0);
    }
}

#[test]
fn the_examples_filters_meet_their_design_margin_at_the_low_end() {
    let examples: Vec<_> = EXAMPLES.iter().filter(|example| example.name.contains("nameplate")).collect();
    assert_eq!(examples.len(), 2);
    for example in examples {
        let findings = &analysed(&example.project().unwrap(), &[]).findings;
        assert!(findings.margins.unwrap().likely.unwrap().db.low >= 6.0, "{}", example.name);
        assert_eq!(findings.checks.objections(), []);
    }
}

#[test]
fn the_closest_circuit_is_as_good_however_much_is_asked() {
    let with_margin = |db: f64| {
        let mut project = flyback();
        project.set("/setup/design_margin_db", db.into());
        designs(&project, None)
    };
    let reached_db = with_margin(6.0).proposals[0].margin_db;
    assert!(with_margin(60.0).obstacle.unwrap().closest().unwrap().margin_db > reached_db - 2.0);
}

#[test]
fn a_tiny_load_gets_no_help_from_the_resistance_of_thin_wire() {
    let mut project = flyback();
    project.set("/converter/flyback/output_w", 1.into());
    for part in standard_parts(&Bench::of(&project).unwrap()) {
        if let Some(leakage) = part.stage["choke"]["dm"].as_str() {
            assert!(Expression::parse(leakage, None).unwrap().impedance().at(1.0).re < 5.0, "{leakage}");
        }
    }
}

#[test]
fn at_a_current_that_no_bead_carries_an_inductor_shields_the_damper() {
    let mut project = buck();
    project.set("/converter/buck", json!({ "input_v": 48, "output_v": 12, "output_w": 1000, "switching_hz": 200e3 }));
    project.set("/setup/limit", "cispr25-1".into());
    let first = designs(&project, None).proposals.remove(0);
    assert!(stages(&first)[0]["series"].is_object());
    says(&stages(&first)[1].to_string(), "electrolytic");
}
