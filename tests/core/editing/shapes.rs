//! Templates, stages, ports and the list of filters.

use crate::support::{boost, project};
use filterfit::editing::converter::{ConverterKind, EarthCapacitance, InputCurrent, ScanPair};
use filterfit::editing::defaults::Defaults;
use filterfit::editing::entry::swap;
use filterfit::editing::filter::{
    FilterKind, LastPart, ModeSource, duplicate_selected, remove_selected, selected_filter,
};
use filterfit::editing::ports::{Ports, Terminal};
use filterfit::editing::setup::{Preset, next_segment, own_limit, own_lisn};
use filterfit::editing::shape::{SetAside, Shape};
use filterfit::editing::stages::{StageShape, add_parasitics, join_lines, split_lines};
use filterfit::emc::Segment;
use filterfit::emc::Side;
use filterfit::network::Conductors;
use filterfit::network::Span;
use filterfit::spec::StageKind;
use filterfit::units::Dbuv;
use serde_json::{Value, json};
use std::fmt::Debug;

fn each_template_has_its_own_shape<S: Shape + Debug>() {
    for &shape in S::ALL {
        assert_eq!(S::of(&shape.template()), shape);
    }
}

#[test]
fn a_chosen_shape_stays_chosen() {
    each_template_has_its_own_shape::<ConverterKind>();
    each_template_has_its_own_shape::<EarthCapacitance>();
    each_template_has_its_own_shape::<InputCurrent>();
    each_template_has_its_own_shape::<ScanPair>();
    each_template_has_its_own_shape::<FilterKind>();
    each_template_has_its_own_shape::<ModeSource>();
    for part in LastPart::ALL {
        assert_eq!(LastPart::of(&part.template()), part);
    }
    assert_eq!(LastPart::of(&json!("0.")), LastPart::Factor);
}

#[test]
fn every_template_is_a_valid_project() {
    let mut filters: Vec<Value> = FilterKind::ALL.iter().map(|kind| kind.template()).collect();
    filters.extend(
        Defaults::ALL
            .into_iter()
            .filter(|&defaults| defaults != Defaults::ThreePhase)
            .flat_map(Defaults::topologies)
            .map(|topology| json!({ "circuit": topology.template() })),
    );
    let of_three_phases =
        Defaults::ThreePhase.topologies().iter().map(|each| json!({ "circuit": each.template() })).collect();
    for kind in ConverterKind::ALL {
        let filters: &Vec<Value> = if *kind == ConverterKind::Inverter { &of_three_phases } else { &filters };
        let document =
            json!({ "format": 2, "converter": kind.template(), "filters": filters, "setup": { "lisn": own_lisn() } });
        assert_eq!(filterfit::project::validate(&project(document, &[])).err(), None, "{kind:?}");
    }
}

#[test]
fn what_was_entered_comes_back_with_its_shape() {
    let typed = json!({ "name": "A", "circuit": [{ "x": "1uF" }], "ceiling_db": 80 });
    let mut project = project(json!({ "filters": [typed] }), &[]);
    let mut set_aside = SetAside::default();
    set_aside.change_shape(&mut project, "/filters/0", FilterKind::FourPort);
    assert_eq!(project.get("/filters/0"), &json!({ "name": "A", "four_port": {} }));
    set_aside.change_shape(&mut project, "/filters/0", FilterKind::Circuit);
    assert_eq!(project.get("/filters/0"), &typed);
}

#[test]
fn a_change_of_scans_keeps_the_impedances_beside_them() {
    let measured = json!({ "dm": { "impedance": "1ohm", "noise": { "file": "a" } } });
    let mut project = project(json!({ "converter": { "measured": measured } }), &[]);
    SetAside::default().change_shape(&mut project, "/converter/measured", ScanPair::Lines);
    assert_eq!(project.get("/converter/measured"), &json!({ "dm": { "impedance": "1ohm" } }));
}

#[test]
fn stages_are_swapped_split_and_joined() {
    let mut circuit = json!([{ "x": "1uF" }, { "y": "1nF" }, { "fuse": 1 }]);
    swap(&mut circuit, 0, 1);
    swap(&mut circuit, 2, 3);
    let mut project = project(json!({ "filters": [{ "circuit": circuit }] }), &[]);
    split_lines(&mut project, "/filters/0/circuit/0/y");
    let circuit = project.get("/filters/0/circuit");
    assert_eq!(circuit, &json!([{ "y": { "line": "1nF", "neutral": "1nF" } }, { "x": "1uF" }, { "fuse": 1 }]));
    let shape = |kind, has_unequal_lines| Some(StageShape { kind, has_unequal_lines, is_in_one_line: false });
    assert_eq!(StageShape::of_each(circuit), [shape(StageKind::Y, true), shape(StageKind::X, false), None]);
    project.set("/filters/0/circuit/0/y/neutral", "2nF".into());
    join_lines(&mut project, "/filters/0/circuit/0/y");
    assert_eq!(project.get("/filters/0/circuit/0"), &json!({ "y": "1nF" }));
}

#[test]
fn parasitics_reach_every_bare_part_in_its_stage_s_unit_and_are_marked() {
    let circuit = json!([
        { "y": { "line": "1n", "neutral": "1nF + 1ohm" }, "assumed": ["y"] },
        { "choke": { "cm": "2m", "dm": { "file": "1uH" }, "derating_pct": "10" } },
        { "x": 1e-7 },
    ]);
    let mut project = project(json!({ "filters": [{ "circuit": circuit }] }), &[]);
    add_parasitics(&mut project, "/filters/0/circuit");
    let choke = json!({
        "cm": "(2mH + 100mΩ) || 10kΩ || 10pF", "dm": { "file": "1uH" }, "derating_pct": "10", "assumed": ["cm"],
    });
    let expected = json!([
        { "y": { "line": "1nF + 30mΩ + 10nH", "neutral": "1nF + 1ohm", "assumed": ["line"] }, "assumed": ["y"] },
        { "choke": choke },
        { "x": "100nF + 30mΩ + 10nH", "assumed": ["x"] },
    ]);
    assert_eq!(project.get("/filters/0/circuit"), &expected);
}

#[test]
fn a_copy_is_named_and_selected_and_the_last_filter_can_go() {
    let mut project = project(json!({ "converter": boost(), "filters": [{ "circuit": [] }] }), &[]);
    duplicate_selected(&mut project);
    assert_eq!(selected_filter(&project), Some(1));
    assert_eq!(project.get("/filters/1"), &json!({ "circuit": [], "name": "Filter 1 (copy)" }));
    remove_selected(&mut project);
    remove_selected(&mut project);
    duplicate_selected(&mut project);
    assert_eq!(selected_filter(&project), None);
}

#[test]
fn a_port_that_is_taken_changes_places() {
    let mut four_port = json!({ "converter_ports": [1, 2], "mains_ports": [3, 4] });
    let ports = Ports::of(&project(json!({}), &[]), &four_port, Conductors::Two);
    let ports = ports.with_port(Terminal { side: Side::Converter, line: 1 }, 3);
    assert_eq!([ports.on(Side::Converter), ports.on(Side::Mains)], [[1, 3], [2, 4]]);
    ports.turned_round().write(&mut four_port);
    assert_eq!(four_port, json!({ "converter_ports": [2, 4], "mains_ports": [1, 3] }));
}

#[test]
fn a_custom_limit_starts_as_a_copy_and_grows_from_its_end() {
    let limit = own_limit(&[Segment { span: Span::new(150e3, 500e3), from: Dbuv(66.0), to: Dbuv(56.0) }]);
    assert_eq!(limit["segments"], json!([{ "from_hz": 150e3, "to_hz": 500e3, "from_dbuv": 66.0, "to_dbuv": 56.0 }]));
    assert_eq!(next_segment(&limit["segments"]), json!({ "from_hz": 500e3, "to_hz": 1e6, "from_dbuv": 56.0 }));
    assert_eq!(Preset::of(&limit, "first"), Preset::Own);
    assert_eq!(Preset::of(&Value::Null, "first"), Preset::Named("first".into()));
}

#[test]
fn what_is_set_aside_stays_with_its_project() {
    let mut set_aside = SetAside::default();
    let mut first = project(json!({ "converter": boost() }), &[]);
    set_aside.keep_only_for(first.clone());
    set_aside.change_shape(&mut first, "/converter", ConverterKind::Measured);

    let mut second = project(json!({ "converter": { "measured": {} } }), &[]);
    set_aside.keep_only_for(second.clone());
    set_aside.change_shape(&mut second, "/converter", ConverterKind::BoostPfc);
    assert_eq!(second.get("/converter"), &ConverterKind::BoostPfc.template());
}

#[test]
fn a_file_that_was_set_aside_comes_back_though_its_name_is_taken() {
    let measured = json!({ "converter": { "measured": { "line": { "file": "a.csv" } } } });
    let mut edited = project(measured, &[("a.csv", "first")]);
    let mut set_aside = SetAside::default();
    set_aside.change_shape(&mut edited, "/converter", ConverterKind::BoostPfc);
    edited.files = project(json!({}), &[("a.csv", "second")]).files;
    set_aside.change_shape(&mut edited, "/converter", ConverterKind::Measured);
    assert_eq!(edited.files[edited.get("/converter/measured/line/file").as_str().unwrap()].bytes, b"first");
}
