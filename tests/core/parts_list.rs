//! The user's parts list, from its cells to the project's `parts`.

use crate::support::*;
use filterfit::emc::Wiring;
use filterfit::import::{MAX_PARTS, PARTS_TEMPLATE, is_parts_list};
use filterfit::intake::{PartsIntake, take_parts_list};
use filterfit::network::{Complex, Expression};
use filterfit::project::StoredFile;
use serde_json::{Value, json};
use std::f64::consts::TAU;
use std::io::Write;

const MAINS: Wiring = Wiring::SinglePhase;
const DC: Wiring = Wiring::Dc;

fn taken(list: &[u8], files: &[(&str, &str)], wiring: Wiring) -> Result<PartsIntake, String> {
    let given: Vec<_> = files.iter().map(|(name, text)| StoredFile::new(name, text.as_bytes().into())).collect();
    let list = StoredFile::new("list.csv", list.into());
    take_parts_list(&project(json!({}), &[]), &list, &given, wiring).map_err(|error| error.to_string())
}

#[track_caller]
fn parts(list: &str, wiring: Wiring) -> Value {
    taken(list.as_bytes(), &[], wiring).unwrap().project.get("/parts").clone()
}

#[track_caller]
fn refusal(list: &str) -> String {
    taken(list.as_bytes(), &[], MAINS).err().unwrap()
}

/// Each sheet is given as tab-separated text.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |name: &str, text: String| {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    };
    let each = |entry: fn(&str) -> String| sheets.iter().map(|sheet| entry(sheet.0)).collect::<String>();
    add("xl/workbook.xml", format!("<w>{}</w>", each(|name| format!("<sheet name='{name}' id='{name}'/>"))));
    let links = each(|name| format!("<Relationship Id='{name}' Target='{name}.xml'/>"));
    add("xl/_rels/workbook.xml.rels", format!("<r>{links}</r>"));
    for (name, text) in sheets {
        let row = |row: &str| row.split('\t').map(|cell| format!("<c><t>{cell}</t></c>")).collect::<String>();
        let rows: String = text.lines().map(|line| format!("<row>{}</row>", row(line))).collect();
        add(&format!("xl/{name}.xml"), format!("<s>{rows}</s>"));
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_pair_costs_twice_its_piece() {
    let list = "Name,Kind,Value,Price\nA,X,470nF,0.4\nB,Y,2.2nF,0.1\nC,inductor,47uH,0.6\nD,choke,2x10mH,1.5\n";
    let on_mains = json!([
        { "name": "A", "price": 0.4, "x": "470nF" },
        { "name": "B", "price": 0.2, "y": "2.2nF" },
        { "name": "C", "price": 1.2, "series": "47µH" },
        { "name": "D", "price": 1.5, "choke": { "cm": "10mH" } },
    ]);
    assert_eq!(parts(list, MAINS), on_mains);
    assert_eq!(parts(list, DC)[2], json!({ "name": "C", "price": 0.6, "series": { "line": "47µH" } }));
    assert_eq!(parts(&list.replace("inductor", "inductor pair"), DC)[2], on_mains[2]);
}

#[test]
fn every_usual_layout_gives_the_same_part() {
    let expected = json!([{ "name": "C 1", "price": "1250.50 €", "rated_current_a": 1.5, "rated_voltage_v": 275.0, "x": "470nF" }]);
    for list in [
        "Name,Kind,Value,Current,Voltage,Price\nC 1,X2,470nF,1.5,275,\"€1,250.50\"\n",
        "Our stock\n\nPreis (EUR);Nennspannung;Wert;Typ;Bezeichnung;Nennstrom\n1.250,50;275 V~;0,47 µF;X2;C 1;1,5 A\n",
        "Part number\tClass\tCapacitance [uF]\tRated current (mA)\tVoltage rating\tUnit price\tCurrency\nC 1\tX\t0.47\t1500\t275VAC/630VDC\t1250.5\teur\n",
        "sep=;\r\nname;type;value in nF;rating;price €\r\n\"C 1\";\"X\ncapacitor\";470;1,5 A, 275 V;1 250,5\r\n",
        "name|description|value|rated_current_a|rated_voltage_v|price\nC 1|CAP X2 275VAC|470nF|1.5|275|1250.50 EUR\n",
    ] {
        assert_eq!(parts(list, MAINS), expected, "{list}");
    }
}

#[test]
fn parasitics_give_the_impedance_that_the_datasheet_means() {
    let list = "Name,Kind,Value,ESR,SRF,Leakage,Tolerance\nA,X film,220nF,40m,3MHz,,10%\nB,choke,10mH,0.4,500kHz,1%,\n\
                C,X film,220nF,,,,0.2\n";
    let read = parts(list, MAINS);
    let at = |entry: &Value, hz| Expression::parse(entry.as_str().unwrap(), None).unwrap().impedance().at(hz);
    near((at(&read[0]["x"], 3e6) - 0.04).norm(), 0.0, 1e-4);
    says(read[0]["x"].as_str().unwrap(), "220nF ±10%");
    assert!(at(&read[1]["choke"]["cm"], 499e3).im > 0.0 && at(&read[1]["choke"]["cm"], 501e3).im < 0.0);
    near((at(&read[1]["choke"]["dm"], 1e3) - Complex::new(0.8, TAU * 1e3 * 100e-6)).norm(), 0.0, 1e-9);
    assert_eq!(read[2]["x"], "220nF ±20% film");
}

#[test]
fn a_kind_is_inferred_only_where_it_is_plain() {
    let list = "Name,Value,Leakage\nCX2 cap X2,100nF,\nX1/Y2 disc,1nF,\nFB,600R@100MHz,\nL7,5mH,40uH\n";
    let keys: Vec<String> = (parts(list, MAINS).as_array().unwrap().iter())
        .map(|part| part.as_object().unwrap().keys().next_back().unwrap().clone())
        .collect();
    assert_eq!(keys, ["x", "y", "series", "choke"]);
    says(
        &refusal("Name,Value\nC1 X7R,100nF\n"),
        "list.csv, line 2: say under “Kind” whether this capacitor is of class X",
    );
    says(&refusal("Name,Value\nL1,5mH\n"), "line 2: expected X, Y, inductor, bead or choke");
    assert_eq!(parts("Name,Value\nC1 X7R,100nF\n", DC)[0]["x"], "100nF ceramic");
}

#[test]
fn what_is_left_out_is_named() {
    let list = "Name,Kind,Value,Stock\nCapacitors\nA,X,1uF,3\nA,X,2.2uF,1\nR,resistor,1M,9\nE,X electrolytic,100uF,2\n";
    let intake = taken(list.as_bytes(), &[], MAINS).unwrap();
    assert_eq!(intake.project.get("/parts"), &json!([{ "name": "A", "x": "1µF" }, { "name": "A #2", "x": "2.2µF" }]));
    let notes = intake.notes.join(" ");
    for part in
        ["“Stock”", "Line 2", "Line 5, “R”", "Line 6, “E”, is left out: an electrolytic", "without a price: 2 of 2"]
    {
        says(&notes, part);
    }
}

#[test]
fn errors_name_the_file_the_line_and_the_cause() {
    for (rows, cause) in [
        ("A,X,470,1,1", "line 2: under “Value”, expected a value"),
        ("A,X,10mH,1,1", "expected a value such as 470nF"),
        ("A,bead,600R,1,1", "600R@100MHz"),
        ("A,X,,1,1", "a value or a measured file"),
        ("A,X,4,7nF,1,1", "expected 5 cells, as in the headings, found 6"),
        ("A,X,1uF,3A,1", "expected a rating in V"),
        ("A,X,1uF,-3,1", "line 2"),
        ("A,X,1uF,1,1 €\nB,X,1uF,1,$1", "line 3: the list has prices in € and in $"),
        ("A,X,1uF,1,1.250", "could be thousands or decimals"),
        ("A,X,1uF,1,free", "expected a price"),
        ("A,X,1uF,1,-1", "expected a price"),
        ("A,X,\"1.000 nF\",1,\"0,5\"", "1.000 could be thousands or decimals"),
        ("A,choke,core.s4p,1,1", "the file “core.s4p” is missing"),
        ("", "line 1: expected a row of headings"),
    ] {
        let message = refusal(&format!("Name,Kind,Value,Voltage,Price\n{rows}\n"));
        assert!(message.starts_with("list.csv, line "), "{message}");
        says(&message, cause);
    }
    says(&refusal("Value,Price (EUR),Price (USD)\n1uF,1,1\n"), "head the same thing");
}

#[test]
fn a_dc_rating_on_the_mains_must_hold_the_peak() {
    let list = "Name,Kind,Value,Voltage\nA,X,1uF,630 VDC\n";
    assert_eq!([MAINS, DC].map(|wiring| parts(list, wiring)[0]["rated_voltage_v"].as_f64().unwrap()), [445.0, 630.0]);
}

#[test]
fn the_number_of_parts_has_a_limit() {
    let list = |count| format!("Kind,Value\n{}", "X,1uF\n".repeat(count));
    assert_eq!(parts(&list(MAX_PARTS), MAINS).as_array().unwrap().len(), 2000);
    says(&refusal(&list(MAX_PARTS + 1)), "line 2002: there are more parts than the limit of 2000");
}

#[test]
fn a_measured_part_comes_with_its_file() {
    // 100 Ω between 50 Ω ports has S11 = S21 = 1/2; 25 Ω across them has S11 = −1/2.
    let two_port = |s11: f64| format!("# MHz S RI R 50\n1 {s11} 0 .5 0 .5 0 {s11} 0\n2 {s11} 0 .5 0 .5 0 {s11} 0\n");
    let wires = "0 0 0 0 1 0 0 0\n0 0 0 0 0 0 1 0\n1 0 0 0 0 0 0 0\n0 0 1 0 0 0 0 0\n";
    let (series, shunt) = (two_port(0.5), two_port(-0.5));
    let four_port = format!("# MHz S RI R 50\n1 {wires}2 {wires}");
    let files = [("l.s2p", &series[..]), ("c.s2p", &shunt), ("Core.s4p", &four_port), ("other.csv", "1,2\n")];
    let list = "Name,Kind,Value\nL,inductor,l.s2p\nC,X,data\\c.s2p\nK,,core.s4p\n";
    let intake = taken(list.as_bytes(), &files, MAINS).unwrap();
    let read = intake.project.get("/parts");
    assert_eq!(read[0]["series"], json!({ "file": "l.s2p", "fixture": "series" }));
    assert_eq!(read[1]["x"], json!({ "file": "c.s2p", "fixture": "shunt" }));
    assert_eq!(read[2]["four_port"], json!({ "file": "Core.s4p", "converter_ports": [1, 2], "mains_ports": [3, 4] }));
    assert_eq!((intake.project.files.len(), &intake.unused[0].name[..]), (3, "other.csv"));
    says(&taken(b"Kind,Value\nX,other.csv\n", &files, MAINS).err().unwrap(), "list.csv, line 2: ");
}

#[test]
fn a_workbook_gives_the_parts_of_all_its_sheets() {
    let sheets =
        [("C", "Name\tKind\tValue\tPrice\nA\tY\t1nF\t1.125"), ("L", "Kind\tValue\nchoke\t1mH"), ("N", "Hello")];
    let intake = taken(&workbook(&sheets), &[], MAINS).unwrap();
    let expected = json!([{ "name": "A", "price": 2.25, "y": "1nF" }, { "name": "1mH", "choke": { "cm": "1mH" } }]);
    assert_eq!(intake.project.get("/parts"), &expected);
    says(&intake.notes[0], "sheet N");
    says(
        &taken(&workbook(&[("L", "Kind\tValue\nchoke\tbig")]), &[], MAINS).err().unwrap(),
        "list.csv, sheet L, line 2",
    );
}

#[test]
fn only_a_list_that_stands_alone_is_taken_for_one() {
    assert!(is_parts_list("a.csv", PARTS_TEMPLATE.as_bytes()));
    assert_eq!(parts(PARTS_TEMPLATE, MAINS).as_array().unwrap().len(), PARTS_TEMPLATE.lines().count() - 1);
    let (list, curve) = ("Name\tKind\tValue\nA\tX\t1uF\n", "Frequency (MHz)\tLoss (dB)\n1\t20\n2\t30\n");
    assert!(is_parts_list("a.xlsx", &workbook(&[("Parts", list)])));
    assert!(!is_parts_list("a.xlsx", &workbook(&[("Parts", list), ("Loss", curve)])));
    assert!(!is_parts_list("a.txt", format!("{list}{curve}").as_bytes()));
    assert!(!is_parts_list("a.csv", b"Name,Value\nRBW,9000\n150000,40\n200000,41\n"));
    for entry in ["dialects", "faults"].into_iter().flat_map(|folder| std::fs::read_dir(data(folder)).unwrap()) {
        let path = entry.unwrap().path();
        assert!(!is_parts_list("a.csv", &std::fs::read(&path).unwrap()), "{path:?}");
    }
}

#[test]
fn the_whole_row_tells_a_choke_from_an_inductor() {
    let list = |row: &str| format!("Type,Value,Leakage,Description\n{row}\n");
    for row in ["Inductor,10mH,90uH,", "Inductor,10mH,,Common mode choke", "Choke,10mH,,Common-mode power line choke"] {
        assert_eq!(parts(&list(row), MAINS)[0]["choke"]["cm"], "10mH", "{row}");
    }
    for row in ["Power inductor,100uH,,", "DM choke,100uH,,", "Inductor,100uH,,Power choke"] {
        assert_eq!(parts(&list(row), MAINS)[0]["series"], "100µH", "{row}");
    }
    for row in ["Power choke,100uH,,", "Choke,100uH,,Rod core", "DM inductor,10mH,90uH,"] {
        says(&refusal(&list(row)), "line 2: this could be a common-mode choke or an inductor");
    }
}

#[test]
fn a_coil_with_a_capacitance_is_no_capacitor() {
    for wiring in [MAINS, DC] {
        says(&taken(b"Name;Kind;Value\nBAD;choke;10nF\n", &[], wiring).err().unwrap(), "expected a value such as 10mH");
    }
}

#[test]
fn of_two_ratings_the_lower_counts() {
    for cells in ["2A / 3A,250VAC / 440VAC", "3A / 2A,440VAC / 250VAC"] {
        let read = parts(&format!("Kind,Value,Current,Voltage\nchoke,1mH,{cells}\n"), MAINS);
        assert_eq!((&read[0]["rated_current_a"], &read[0]["rated_voltage_v"]), (&json!(2.0), &json!(250.0)));
    }
}

#[test]
fn the_first_faults_are_listed_together() {
    let message = refusal(&format!("Kind,Value\nX,1mH\nX,1uF\nX,4,7nF\n{}", "thing,1mH\n".repeat(8)));
    let lines: Vec<&str> = message.lines().collect();
    says(lines[0], "list.csv, line 2: under “Value”");
    says(lines[1], "list.csv, line 4: expected 2 cells");
    assert_eq!(lines[6..], ["Lines with a fault: 10 in all."]);
    says(&refusal("Kind,Value\nX,a.s2p\nX,b.s2p\n"), "line 3: the file “b.s2p” is missing");
}

#[test]
fn a_list_with_capacitors_needs_a_check_once_the_wiring_is_mains() {
    use filterfit::editing::design::lists_capacitors_on_mains;
    let mut project = taken(b"Name,Value\nC1 X7R,100nF\n", &[], DC).unwrap().project;
    project.set("/setup/wiring", "dc".into());
    assert!(!lists_capacitors_on_mains(&project));
    project.set("/setup/wiring", "single-phase".into());
    assert!(lists_capacitors_on_mains(&project));
}
