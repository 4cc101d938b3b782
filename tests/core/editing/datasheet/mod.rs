//! From a datasheet's pages to filters.

mod axes;
mod candidates;
mod circuit;
mod pointing;
mod table;
mod three_phase;

use crate::support::{boost, project};
use filterfit::editing::datasheet::{CircuitUse, Destination, PageOrigin, SheetEditor};
use filterfit::import::TraceKind;
use filterfit::project::{Project, select_trace};
use filterfit_datasheet::{Area, Curve, Page, Plot, Point, Proposal, Role, TestCircuit, Tick};
use serde_json::{Value, json};

const DM: Role = Role::Dm(TestCircuit::From50Into50);
const CM: Role = Role::Cm(TestCircuit::From50Into50);
const FRAME: Area = Area { left: 100.0, top: 100.0, right: 400.0, bottom: 300.0 };

fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// A straight line from `low_db` at 100 kHz to 40 dB more at 100 MHz.
fn curve(product: &str, role: Role, low_db: f64) -> Curve {
    let proposal = Proposal { product: product.into(), role: Some(role), ..Proposal::default() };
    let points = vec![at(100.0, 300.0 - 2.0 * low_db), at(400.0, 220.0 - 2.0 * low_db)];
    Curve { points, colour: [0; 3], is_dashed: false, proposal }
}

/// 100 points a decade from 100 kHz, and 2 points a decibel upwards from 0 dB.
fn plot(curves: Vec<Curve>) -> Plot {
    let upright = |line: u8| 100.0 * (1.0 + f64::from(line / 9) + f64::from(line % 9 + 1).log10());
    Plot {
        frame: FRAME,
        title: String::new(),
        frequency_hz: Some([Tick { at: 100.0, value: 1e5 }, Tick { at: 400.0, value: 1e8 }]),
        loss_db: Some([Tick { at: 300.0, value: 0.0 }, Tick { at: 100.0, value: 100.0 }]),
        frequency_lines: (0..=27).map(upright).collect(),
        loss_lines: (0..=5).map(|line| 100.0 + 40.0 * f64::from(line)).collect(),
        curves,
    }
}

fn page(plots: Vec<Plot>) -> Page {
    Page { width: 500.0, height: 400.0, plots, ..Page::default() }
}

fn opened(destination: Destination, pages: Vec<Page>) -> SheetEditor {
    let mut editor = SheetEditor::new(destination);
    for (number, page) in (1..).zip(pages) {
        editor.add_page(PageOrigin { file_name: "maker.pdf".into(), number: Some(number) }, page);
    }
    editor.show_first_from(0);
    editor
}

/// Of one filter, "F1", with 10 dB of DM and 20 dB of CM at 100 kHz.
fn one_filter(destination: Destination) -> SheetEditor {
    opened(destination, vec![page(vec![plot(vec![curve("F1", DM, 10.0), curve("F1", CM, 20.0)])])])
}

fn with_filters(filters: Value) -> Project {
    project(json!({ "converter": boost(), "filters": filters }), &[])
}

fn added(editor: &SheetEditor, circuit_use: CircuitUse) -> Project {
    editor.added_to(with_filters(json!([])), circuit_use).unwrap()
}

/// The rows of the curve at `path`, as the analysis reads them.
fn rows(project: &Project, path: &str) -> Vec<(f64, f64)> {
    let trace = select_trace(&project.files, project.get(path), TraceKind::Loss).unwrap();
    trace.frequency_hz.iter().copied().zip(trace.values.iter().copied()).collect()
}
