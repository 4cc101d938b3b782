//! What `FilterFit.read` makes of the pages of a PDF, and which files count as one.

use crate::support::*;
use filterfit::import::{Hints, is_pdf, read};
use filterfit::interface::PdfReading;
use filterfit_datasheet::{Area, Curve, LossTable, Page, Plot, Point, Proposal, Role, TestCircuit, Tick};
use serde_json::{Value, json};

const FRAME: Area = Area { left: 0.0, top: 0.0, right: 200.0, bottom: 100.0 };

/// From 10 kHz to 1 MHz and from 0 to 50 dB, with one curve along the diagonal.
fn plot() -> Plot {
    let proposal = Proposal {
        label: "sym".into(),
        product: "6 A".into(),
        role: Some(Role::Dm(TestCircuit::From0r1Into100)),
        is_guess: true,
    };
    let points = [(0.0, 100.0), (200.0, 0.0)].map(|(x, y)| Point { x, y }).to_vec();
    Plot {
        frame: FRAME,
        title: String::new(),
        frequency_hz: Some([Tick { at: 0.0, value: 1e4 }, Tick { at: 200.0, value: 1e6 }]),
        loss_db: Some([Tick { at: 100.0, value: 0.0 }, Tick { at: 0.0, value: 50.0 }]),
        frequency_lines: Vec::new(),
        loss_lines: Vec::new(),
        curves: vec![Curve { points, colour: [0; 3], is_dashed: false, proposal }],
    }
}

fn reading_of(pages: &[Result<Page, &str>]) -> Result<Value, String> {
    let mut reading = PdfReading::new("a.pdf");
    for (index, page) in pages.iter().enumerate() {
        match page {
            Ok(page) => reading.add_page(index, page),
            Err(message) => reading.add_fault((*message).into()),
        }
    }
    reading.finish().map(|output| serde_json::to_value(output).unwrap())
}

#[test]
fn curves_and_tables_are_named_and_what_is_left_out_is_warned_of() {
    let rows = vec![(150e3, 12.0), (30e6, 40.0)];
    let table = LossTable { area: FRAME, rows, is_minimum: true, proposal: Proposal::default() };
    let plots = vec![Plot { loss_db: None, ..plot() }, plot()];
    let page = Page { plots, tables: vec![table], ..Page::default() };
    let reading = reading_of(&[Err("a.pdf, page 1: damaged."), Ok(page)]).unwrap();

    let curve = "Page 2, plot 2, 6 A, sym (probably DM, 0.1 Ω/100 Ω)";
    let table = "Page 2, table of minimum loss";
    let [drawn, listed] = &reading["traces"].as_array().unwrap()[..] else { panic!() };
    assert_eq!([&drawn["name"], &drawn["quantity"]], [curve, "loss"]);
    // A drawn line gets points all along it, and a table keeps its own.
    for step in 0..=10 {
        near(drawn["frequency_hz"][step].as_f64().unwrap().log10(), 4.0 + 0.2 * step as f64, 1e-9);
        near(drawn["loss_db"][step].as_f64().unwrap(), 5.0 * step as f64, 1e-9);
    }
    assert_eq!(
        *listed,
        json!({"name": table, "quantity": "loss", "frequency_hz": [150e3, 30e6], "loss_db": [12.0, 40.0]})
    );
    let left_out = "Page 2, plot 1 was left out: the values on its axes could not be read.";
    assert_eq!(reading["warnings"], json!(["a.pdf, page 1: damaged.", left_out]));
}

#[test]
fn a_pdf_without_curves_is_refused_with_the_likeliest_cause() {
    let scan = Page { pictures: vec![FRAME], ..Page::default() };
    says(&reading_of(&[Ok(Page::default())]).unwrap_err(), "a.pdf: no plot or table");
    says(&reading_of(&[Ok(scan)]).unwrap_err(), "It has pictures");
    says(&reading_of(&[Ok(Page::default()), Err("a.pdf, page 2: damaged.")]).unwrap_err(), "page 2: damaged");
}

#[test]
fn a_pdf_is_known_by_its_header() {
    assert!(is_pdf(b"%PDF-1.7\n"));
    assert!(is_pdf(b"Content-Type: application/pdf\r\n\r\n%PDF-1.4\n"));
    assert!(!is_pdf(b"# Traced from a %PDF-1.4 file\n1,2\n"));
    let error_page = read("a.pdf", b"<html>Not found</html>", Hints::default()).unwrap_err();
    says(&error_page.to_string(), "found a damaged PDF; download it again");
}
