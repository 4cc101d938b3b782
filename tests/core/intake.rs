//! Where dropped files are proposed to go.

use crate::support::*;
use filterfit::import::Hints;
use filterfit::network::Mode::{Cm, Dm};
use filterfit::project::StoredFile;
use filterfit::project::intake::{FileRole, make_room, propose};
use serde_json::{Value, json};

#[test]
fn content_and_name_give_the_place_and_the_filter() {
    let (loss, ohms, level) = (flat("Loss (dB)", "40"), flat("R (ohm),X (ohm)", "3,4"), flat("Level (dBuV)", "80"));
    let dropped = [
        ("A-1_dm.csv", &loss, FileRole::Loss(Dm), Some("A-1")),
        ("A-1 asym loss.csv", &loss, FileRole::Loss(Cm), Some("A-1")),
        ("A-1_zin_cm.csv", &ohms, FileRole::InputImpedance(Cm), Some("A-1")),
        ("B2.csv", &loss, FileRole::Loss(Dm), Some("B2")),
        ("converter_cm.csv", &ohms, FileRole::ConverterImpedance(Cm), None),
        ("first.csv", &level, FileRole::Line, None),
        ("second.csv", &level, FileRole::Neutral, None),
    ];
    let files = dropped
        .map(|(name, text, ..)| StoredFile::new(name, text.clone().into_bytes()))
        .map(|file| (file.clone(), file.reading(Hints::default()).unwrap()));
    let mut project = project(json!({ "converter": boost() }), &[]);
    let placements = propose(&project, &files);
    for (placement, (name, _, role, filter)) in placements.iter().zip(dropped) {
        assert_eq!((placement.role, placement.new_filter.as_deref()), (Some(role), filter), "{name}");
    }
    assert!(placements[3].is_guess && !placements[0].is_guess);
    for placed in make_room(&mut project, &placements) {
        project.attach(&placed, &Value::Null, None).unwrap();
    }
    assert_eq!(project.get("/filters/0/cm/datasheet/input_impedance/file"), "A-1_zin_cm.csv");
    assert_eq!(project.validated().unwrap().filters.len(), 2);
}
