//! A parts list on its way in, and the table of what to buy.

use super::on_three_phases;
use crate::support::*;
use filterfit::emc::Wiring;
use filterfit::export::PartsTable;
use filterfit::import::THREE_PHASE_PARTS_TEMPLATE;
use filterfit::intake::{PartsIntake, take_parts_list};
use filterfit::project::{Project, StoredFile, validate};
use serde_json::{Value, json};

fn on_400_v(filter: Value) -> Project {
    let setup = json!({ "supply_v": 400, "current_a": 10 });
    on_three_phases(json!({ "setup": setup, "converter": { "measured": {} }, "filters": [filter] }), &[])
}

fn taken(project: &Project, list: &str, wiring: Wiring) -> Result<PartsIntake, String> {
    let list = StoredFile::new("list.csv", list.as_bytes().into());
    take_parts_list(project, &list, &[], wiring).map_err(|error| error.to_string())
}

#[test]
fn listed_parts_come_in_threes() {
    let intake = taken(&on_400_v(json!({ "circuit": [] })), THREE_PHASE_PARTS_TEMPLATE, Wiring::ThreePhase).unwrap();
    validate(&intake.project).unwrap();
    assert_eq!(intake.notes, Vec::<String>::new());
    let parts = intake.project.get("/parts");
    let prices: Vec<&str> = parts.as_array().unwrap().iter().map(|part| part["price"].as_str().unwrap()).collect();
    assert_eq!(prices, ["2.70 €", "3.50 €", "2.55 €", "2.40 €", "0.75 €", "14.00 €", "10.50 €"]);
    assert_eq!(parts[0]["star"], json!({ "x": "2.2µF film" }));
    assert_eq!(parts[1]["star"], json!({ "x": "2.2µF film", "earth": "220nF film" }));
    assert_eq!((&parts[1]["rated_voltage_v"], &parts[2]["x"]), (&json!(300.0), &json!("680nF film")));
    // 8 mΩ a winding: three in parallel, and two round the loop.
    says(parts[5]["choke"]["cm"].as_str().unwrap(), "3.3mH + 2.667m");
    says(parts[5]["choke"]["dm"].as_str().unwrap(), "25µH + 16m");
}

#[test]
fn what_does_not_suit_the_wiring_is_left_out_or_refused() {
    let three_phase = on_400_v(json!({ "circuit": [] }));
    let list = "Name,Kind,Value\nA,X2,1uF\nB,choke,2x10mH\nC,single inductor,10uH\nD,choke,3x1mH\nE,X1 delta,1uF\n";
    let names = |intake: &PartsIntake| -> String {
        intake.project.get("/parts").as_array().unwrap().iter().map(|part| part["name"].as_str().unwrap()).collect()
    };
    let intake = taken(&three_phase, list, Wiring::ThreePhase).unwrap();
    assert_eq!(names(&intake), "ADE");
    assert!(intake.project.get("/parts/0/star").is_object());
    says(&intake.notes.join(" "), "one winding for each line");
    assert_eq!(names(&taken(&project(json!({}), &[]), list, Wiring::SinglePhase).unwrap()), "ABC");

    let refusal = |row: &str| {
        let list = format!("Name,Kind,Value,To earth\nCX,X2,100nF,\nCY,Y2,10nF,\n{row}\n");
        taken(&three_phase, &list, Wiring::ThreePhase).err().unwrap()
    };
    for row in ["S,X2 star,1uF,CX", "S,X2 star,1uF,47nF"] {
        says(&refusal(row), "line 4");
        says(&refusal(row), "expected the name of a Y capacitor");
    }
    says(&refusal("S,X1 delta,1uF,CY"), "only X capacitors in star");
    says(&refusal("S,star,1uF,"), "class X");
}

#[test]
fn the_table_has_three_of_each_with_the_rating_of_its_place() {
    let circuit = json!([
        { "star": { "x": "2.2uF || 1Mohm", "earth": "470nF" } },
        { "choke": { "cm": "1.5mH + 3mohm", "dm": "12uH" } },
        { "x": "1uF" }, { "y": "10nF" }, { "series": "47uH" },
    ]);
    let project = on_400_v(json!({ "circuit": circuit, "bleeder_ohm": 100e3 }));
    let table = PartsTable::of(&project, &analysed(&project, &[])).unwrap();
    let expected = [
        "1|X capacitor in star, class X1 or X2|3|2.2 µF|275 V AC|",
        // (400 V)² / 3 over the resistance.
        "1|Bleeder resistor|3|1 MΩ|275 V AC, each dissipates 53.3 mW|",
        "1|Y capacitor from the star point, class Y2 or Y1|1|470 nF|275 V AC|",
        "2|Common-mode choke, three windings|1|1.5 mH, leakage 12 µH|12 A, 440 V AC|wire 9 mΩ per winding",
        "3|X capacitor in delta, class X1 or X2|3|1 µF|440 V AC|",
        "4|Y capacitor, class Y2 or Y1|3|10 nF|440 V AC (275 V AC on a TN or TT supply)|",
        "5|Inductor|3|47 µH|12 A, saturation 18 A|",
        "In star|Bleeder resistor|3|100 kΩ|275 V AC, each dissipates 533 mW|",
    ];
    assert_eq!(table.rows.len(), expected.len());
    for (row, expected) in table.rows.iter().zip(expected) {
        says(&row.join("|"), expected);
    }
    says(&table.csv(), "\"X capacitor in star, class X1 or X2\",\"3\"");
}
