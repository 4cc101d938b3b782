use super::sheet::Sheet;
use filterfit_datasheet::{LossTable, Role, TestCircuit};

const DM: Option<Role> = Some(Role::Dm(TestCircuit::From50Into50));
const CM: Option<Role> = Some(Role::Cm(TestCircuit::From50Into50));

/// Each line's first cell is flush left, and the cells after each `|` are centred in columns.
pub fn typeset(lines: &str, column_width: f64) -> Sheet {
    let mut sheet = Sheet::new();
    for (row, line) in lines.lines().enumerate() {
        let y = 400.0 + 11.0 * row as f64;
        let mut cells = line.split('|').map(str::trim);
        sheet.text(50.0, y, cells.next().unwrap());
        cells.enumerate().for_each(|(column, cell)| sheet.centred(130.0 + column_width * column as f64, y, cell));
    }
    sheet
}

fn summary(tables: &[LossTable]) -> Vec<(&str, Option<Role>, Vec<f64>)> {
    let losses = |table: &LossTable| table.rows.iter().map(|row| row.1).collect();
    tables.iter().map(|table| (table.proposal.product.as_str(), table.proposal.role, losses(table))).collect()
}

fn frequencies(table: &LossTable) -> Vec<f64> {
    table.rows.iter().map(|row| row.0).collect()
}

pub const STACKED: &str = "Minimum insertion loss in dB
    Line-to-ground in 50 ohm circuit
    Current | | Frequency - MHz
    Rating  | .15 | .5 | 1  | 10 | 30
    1A, 3A  | 15  | 30 | 38 | 50 | 50
    10 A    | -   | 9  | 14 | 40 | >45
    Line-to-line in 50 ohm circuit
    Current | | Frequency - MHz
    Rating  | .15 | .5 | 1  | 10 | 30
    1A, 3A  | 4   | 22 | 41 | 55 | 48";

#[test]
fn blocks_for_each_mode_stand_one_above_the_other() {
    let tables = typeset(STACKED, 30.0).find().tables;
    let expected = [
        ("1A, 3A", CM, vec![15.0, 30.0, 38.0, 50.0, 50.0]),
        ("10 A", CM, vec![9.0, 14.0, 40.0, 45.0]),
        ("1A, 3A", DM, vec![4.0, 22.0, 41.0, 55.0, 48.0]),
    ];
    assert_eq!(summary(&tables), expected);
    assert_eq!(frequencies(&tables[1]), [5e5, 1e6, 1e7, 3e7]);
    assert!(tables.iter().all(|table| table.is_minimum));
}

#[test]
fn blocks_side_by_side_share_their_rows() {
    let lines = "Typical attenuation (dB)
         | | Common mode | | | Differential mode
        MHz  | 0,15 | 1  | 30 | 0,15 | 1  | 30
        XF-3 | 20   | 35 | 40 | 10   | 50 | 45,5
        XF-6 | 14   | 28 | 41 | 8    | 44 | 43";
    let tables = typeset(lines, 30.0).find().tables;
    let expected = [
        ("XF-3", CM, vec![20.0, 35.0, 40.0]),
        ("XF-6", CM, vec![14.0, 28.0, 41.0]),
        ("XF-3", DM, vec![10.0, 50.0, 45.5]),
        ("XF-6", DM, vec![8.0, 44.0, 43.0]),
    ];
    assert_eq!(summary(&tables), expected);
    assert!(tables.iter().all(|table| !table.is_minimum && frequencies(table) == [1.5e5, 1e6, 3e7]));
}

#[test]
fn modes_may_head_rows_or_stand_in_them() {
    let headed = "Insertion loss
        Type | | 150 kHz | 1 MHz | 30 MHz
        Common mode
        XF-3 | | 20 | 35 | 40
        Differential mode
        XF-3 | | 10 | 50 | 45";
    let in_rows = "Insertion loss
        Type | | 150k | 1M | 30M
        XF-3 | CM | 20 | 35 | 40
             | DM | 10 | 50 | 45";
    for lines in [headed, in_rows] {
        let tables = typeset(lines, 40.0).find().tables;
        assert_eq!(summary(&tables), [("XF-3", CM, vec![20.0, 35.0, 40.0]), ("XF-3", DM, vec![10.0, 50.0, 45.0])]);
        assert_eq!(frequencies(&tables[0]), [1.5e5, 1e6, 3e7]);
    }
}

pub const DOWNWARDS: &str = "| | Insertion loss, min.
    | Frequency | Common mode | Differential mode
    | (MHz) | (dB) | (dB)
    | 0.15  | 12 | 20
    | 0.5   | 25 | 45
    | 5     | 44 | -
    | 30    | 40 | 52";

#[test]
fn frequencies_may_run_down_the_side() {
    let tables = typeset(DOWNWARDS, 70.0).find().tables;
    assert_eq!(summary(&tables), [("", CM, vec![12.0, 25.0, 44.0, 40.0]), ("", DM, vec![20.0, 45.0, 52.0])]);
    assert_eq!(frequencies(&tables[1]), [1.5e5, 5e5, 3e7]);
    assert!(tables[0].is_minimum);
}

const CM_BLOCK: &str = "Common mode\nMHz | .15 | 1 | 30\n3A | 22 | 38 | 42";
const DM_BLOCK: &str = "Differential mode\nMHz | .15 | 1 | 30\n3A | 8 | 55 | 45";
const FAR: &str = "\n\n\n\n\n\n\n\n\n\n";

fn guarantees(lines: &str) -> Vec<(Option<Role>, bool)> {
    typeset(lines, 70.0).find().tables.iter().map(|table| (table.proposal.role, table.is_minimum)).collect()
}

#[test]
fn a_heading_holds_for_blocks_far_below_it() {
    let with_unit = DM_BLOCK.replace("mode", "mode, dB");
    let mode_in_row = "MHz | .15 | 1 | 30\n3A DM | 8 | 55 | 45";
    for (before, between, block) in [
        ("\n", "", DM_BLOCK),
        (FAR, "", DM_BLOCK),
        ("\n", "", &with_unit),
        ("\n", "* At no load", DM_BLOCK),
        ("\n", "", mode_in_row),
    ] {
        let lines = format!("Minimum insertion loss in dB{before}{CM_BLOCK}\n{between}{FAR}{block}");
        assert_eq!(guarantees(&lines), [(CM, true), (DM, true)], "{lines}");
    }
    let column = |mode| format!("| MHz | {mode}\n| 0.15 | 12\n| 1 | 25\n| 30 | 40");
    let lines = format!("| Minimum insertion loss\n{}{FAR}{}", column("Common mode"), column("Differential mode"));
    assert_eq!(guarantees(&lines), [(CM, true), (DM, true)]);
}

#[test]
fn a_far_block_keeps_the_resistance_of_its_heading() {
    let lines = format!("Insertion loss in a 150 ohm system\n{CM_BLOCK}{FAR}{DM_BLOCK}");
    assert_eq!(guarantees(&lines), [(None, false), (None, false)]);
}

#[test]
fn another_heading_ends_the_reach_of_the_first() {
    let page = |heading: &str| format!("Minimum insertion loss\n{CM_BLOCK}\n\n\n{heading}{FAR}{DM_BLOCK}");
    for heading in ["Typical insertion loss", "Attenuation"] {
        assert_eq!(guarantees(&page(heading)), [(CM, true), (DM, false)], "{heading}");
    }
    for heading in ["Impedance", "Test levels"] {
        let found = typeset(&page(heading), 70.0).find();
        assert_eq!(summary(&found.tables), [("3A", CM, vec![22.0, 38.0, 42.0])]);
        assert_eq!(found.warnings, ["A table names a mode, but no heading says that it holds losses. It is left out."]);
    }
    let without_mode = format!("Minimum insertion loss\n{CM_BLOCK}{FAR}MHz | .15 | 1 | 30\n3A | 8 | 55 | 45");
    assert_eq!(guarantees(&without_mode), [(CM, true)]);
}

#[test]
fn other_tables_are_left_out() {
    for lines in [
        "Insertion loss is shown overleaf\nImpedance (Ω)\nMHz | 1 | 10 | 100\nXF-3 | 20 | 90 | 140",
        "Insertion loss (dB)\nType | 1 | 10 | 100\nXF-3 | 20 | 40 | 60",
        "Ratings at 50 Hz\nCurrent | 1 | 3 | 10\nWeight | 20 | 40 | 60",
        "Limits\n| MHz | dBµV\n| 0.15 | 66\n| 0.5 | 56\n| 30 | 60",
    ] {
        assert_eq!(typeset(lines, 40.0).find().tables, [], "{lines}");
    }
}
