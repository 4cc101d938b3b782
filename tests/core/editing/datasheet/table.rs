use super::*;
use crate::support::says;
use filterfit::editing::datasheet::{TableRow, TypedTable};
use filterfit::network::PerMode;

fn table(cells: &[[&str; 3]]) -> TypedTable {
    let row = |&[frequency, dm, cm]: &[&str; 3]| TableRow {
        frequency: frequency.into(),
        loss: PerMode { dm: dm.into(), cm: cm.into() },
    };
    TypedTable { rows: cells.iter().map(row).collect(), is_minimum: true }
}

fn stored(cells: &[[&str; 3]]) -> Result<Project, String> {
    table(cells).added_to(with_filters(json!([{ "name": "F1" }])), "/filters/0")
}

#[test]
fn a_typed_table_is_stored_in_order_and_can_be_edited_again() {
    let project = stored(&[["30", "40", "≥45"], ["150 kHz", "-", "12"], ["0,5", "20 dB", "25"], ["", "", ""]]).unwrap();
    assert_eq!(rows(&project, "/filters/0/dm/datasheet/loss_50"), [(5e5, 20.0), (3e7, 40.0)]);
    assert_eq!(rows(&project, "/filters/0/cm/datasheet/loss_50"), [(15e4, 12.0), (5e5, 25.0), (3e7, 45.0)]);
    assert_eq!(project.get("/filters/0/fit"), true);
    let again = TypedTable::of(&project, "/filters/0");
    assert_eq!(again, table(&[["0.15", "", "12"], ["0.5", "20", "25"], ["30", "40", "45"]]));
    assert_eq!(again.effect_on(&project, "/filters/0").warning(), "This replaces F1_dm.csv, F1_cm.csv.");
}

#[test]
fn a_wrong_table_is_refused_with_its_row() {
    for (cells, message) in [
        ([["1", "20", ""], ["150000", "30", ""]], "Row 2: expected a frequency in MHz"),
        ([["1", "20", "much"], ["2", "30", "5"]], "Row 1: expected a loss in dB"),
        ([["1", "20", ""], ["1000k", "30", ""]], "DM has two values at 1 MHz"),
        ([["1", "20", "5"], ["2", "30", ""]], "CM needs values at two frequencies"),
    ] {
        says(&stored(&cells).err().unwrap(), message);
    }
}
