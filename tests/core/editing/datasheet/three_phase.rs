use super::*;
use crate::support::says;
use crate::three_phase::on_three_phases;
use filterfit::editing::datasheet::{FilterEnd, PrintedCircuit, PrintedField, PrintedTopology, set_topology};
use filterfit::interface::PdfReading;
use filterfit::network::Conductors::Three;
use filterfit::project::validate;
use filterfit::spec::StageKind::{Choke, Star};
use filterfit_datasheet::PrintedWiring::{self, ThreePhase, ThreePhaseWithNeutral};

fn three_phase_project() -> Project {
    let converter = json!({ "measured": { "kind": "drive", "line": { "file": "scan.csv" } } });
    let scan = crate::support::flat("Average (dBuV)", "80");
    on_three_phases(json!({ "converter": converter, "filters": [] }), &[("scan.csv", &scan)])
}

fn topology(name: &str) -> &'static PrintedTopology {
    PrintedTopology::all(Three).iter().find(|topology| topology.name == name).unwrap()
}

fn entered(topology: &'static PrintedTopology, enter: impl FnOnce(&mut PrintedCircuit)) -> Result<Project, String> {
    let mut editor = one_filter(Destination::NewFilters);
    let circuit = &mut editor.sheet.candidates[0].circuit;
    circuit.topology = Some(topology);
    enter(circuit);
    let project = editor.added_to(three_phase_project(), CircuitUse::Entered)?;
    validate(&project).unwrap();
    Ok(project)
}

const CIRCUIT: &str = "/filters/0/circuit";

#[test]
fn a_star_takes_the_value_of_one_capacitor_and_its_point_another() {
    let project = entered(topology("Stars, earthed at LOAD"), |circuit| {
        assert_eq!(circuit.fields().iter().map(|field| field.name()).collect::<Vec<_>>(), ["Cx", "L", "Cy"]);
        circuit.set_typed(PrintedField::Kind(Star), "3x2,2uF".into());
        circuit.set_typed(PrintedField::Kind(Choke), "3 × 1.5 mH".into());
    });
    let from_converter = json!([{ "star": { "x": "2.2µF", "earth": "?" } }, { "choke": { "cm": "1.5mH" } }, { "star": { "x": "2.2µF" } }]);
    assert_eq!(*project.unwrap().get(CIRCUIT), from_converter);
}

#[test]
fn each_star_point_may_have_its_own_value_or_none() {
    let with_own_values = |first_star: &str, first_point: &str| {
        entered(topology("Stars, both earthed"), |circuit| {
            circuit.set_typed(PrintedField::StarPoint(None), "470 nF".into());
            circuit.has_own_values = true;
            circuit.set_typed(PrintedField::Part(Star, 1), first_star.into());
            circuit.set_typed(PrintedField::StarPoint(Some(1)), first_point.into());
        })
    };
    let at_load = json!({ "star": { "x": "?", "earth": "470nF" } });
    let choke = json!({ "choke": { "cm": "?" } });
    let floating = json!([at_load, choke, { "star": { "x": "1µF" } }]);
    assert_eq!(*with_own_values("1uF", "none").unwrap().get(CIRCUIT), floating);
    assert_eq!(*with_own_values("none", "none").unwrap().get(CIRCUIT), json!([at_load, choke]));
    says(&with_own_values("none", "47nF").err().unwrap(), "Cy1 needs its star");
}

#[test]
fn every_circuit_is_read_and_recognised_and_keeps_its_values_through_another() {
    for each in PrintedTopology::all(Three) {
        let project = entered(each, |_| {}).unwrap();
        assert_eq!(PrintedTopology::of(project.get(CIRCUIT), Three), Some((each, FilterEnd::Load)));
    }
    let mut project = entered(topology("Stars, earthed at LOAD"), |circuit| {
        circuit.set_typed(PrintedField::Kind(Star), "1uF".into());
        circuit.set_typed(PrintedField::StarPoint(None), "47nF".into());
    })
    .unwrap();
    set_topology(&mut project, "/filters/0", topology("Stars, both earthed"));
    assert_eq!(project.get(CIRCUIT)[0], json!({ "star": { "x": "1µF", "earth": "47nF" } }));
    assert_eq!(project.get(CIRCUIT)[2], json!({ "star": { "x": "1µF", "earth": "?" } }));
    set_topology(&mut project, "/filters/0", topology("Stars and Y"));
    assert_eq!(project.get(CIRCUIT)[1], json!({ "star": { "x": "1µF" } }));
}

/// The words are on another page than the curves.
fn pages(wiring: Option<PrintedWiring>) -> Vec<Page> {
    vec![Page { wiring, ..page(Vec::new()) }, page(vec![plot(vec![curve("F1", DM, 10.0), curve("F1", CM, 20.0)])])]
}

#[test]
fn the_dialog_says_what_the_datasheets_wiring_means_for_the_project() {
    let warning = |wiring, project: &Project| {
        opened(Destination::NewFilters, pages(wiring)).warning(project, CircuitUse::Skipped)
    };
    let (on_one, on_three) = (with_filters(json!([])), three_phase_project());
    says(&warning(Some(ThreePhase), &on_one), "set “Wiring”");
    assert_eq!([warning(Some(ThreePhase), &on_three), warning(None, &on_one)], ["", ""]);
    for project in [on_one, on_three] {
        says(&warning(Some(ThreePhaseWithNeutral), &project), "with a neutral. Such a filter is not covered");
    }
}

#[test]
fn a_script_that_reads_the_pdf_is_told_of_the_neutral_once() {
    let mut reading = PdfReading::new("maker.pdf");
    for (index, page) in pages(None).into_iter().enumerate() {
        reading.add_page(index, &Page { wiring: Some(ThreePhaseWithNeutral), ..page });
    }
    assert_eq!(reading.finish().unwrap().warnings, [PrintedWiring::NEUTRAL_NOT_COVERED]);
}
