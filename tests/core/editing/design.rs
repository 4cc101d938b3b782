use crate::support::*;
use filterfit::editing::design::{WayOut, adopt, adopt_all, binding_keys};
use filterfit::examples::empty;
use filterfit::project::Project;
use serde_json::{Value, json};

fn design(name: &str, capacitor: &str) -> Value {
    json!({ "name": name, "circuit": [{ "x": capacitor }] })
}

fn names(project: &Project) -> Vec<String> {
    (0..project.filters.len()).map(|index| project.filter_name(index)).collect()
}

#[test]
fn a_design_replaces_a_placeholder_and_nothing_else() {
    let mut project = empty().unwrap();
    adopt(&mut project, &design("Small", "1uF"));
    adopt(&mut project, &design("Small", "2uF"));
    assert_eq!((names(&project), project.selected), (vec!["Small".into(), "Small 2".into()], 1));
    adopt(&mut project, &design("Again", "1uF"));
    assert_eq!((project.filters.len(), project.selected), (2, 0));

    let mut named = empty().unwrap();
    named.set("/filters/0/name", "Still to be measured".into());
    adopt_all(&mut named, &[design("A", "1uF"), design("B", "2uF")]);
    assert_eq!((names(&named).join(","), named.selected), ("Still to be measured,A,B".into(), 1));
}

#[test]
fn the_designer_asks_only_for_what_binds_and_is_not_told() {
    let asked =
        |document: Value| -> Vec<&str> { binding_keys(&project(document, &[])).iter().map(|key| key.name).collect() };
    let scanned = json!({ "measured": {} });
    let all = ["design_margin_db", "leakage_budget_a", "supply_v", "power_w"];
    assert_eq!(asked(json!({ "converter": scanned, "setup": { "supply_v": 230, "power_w": 65 } })), all);
    assert_eq!(asked(json!({ "converter": boost() })), ["design_margin_db", "leakage_budget_a", "power_w"]);
    let on_dc = json!({ "converter": scanned, "setup": { "supply_hz": 0, "current_a": 2 } });
    assert_eq!(asked(on_dc), ["design_margin_db", "supply_v", "current_a"]);
}

#[test]
fn the_way_out_suits_the_verdict_and_the_filter() {
    let way_out = |project: &Project| WayOut::of(&analysed(project, &[]));
    assert_eq!(way_out(&empty().unwrap()), None);
    // The pad takes 40 dB off each mode, and their sum is 6 dB more; the limit is 46 dBµV.
    let behind = |dbuv: &str| behind_pad(&stepped(FINE_STEP_HZ, "Average (dBuV)", dbuv));
    assert_eq!(way_out(&behind("60")), None);
    let mut failing = behind("100");
    assert_eq!(way_out(&failing), Some(WayOut::AnotherFilter));
    failing.set("/filters/0", design("Own", "1nF"));
    assert_eq!(way_out(&failing), Some(WayOut::SmallestChange));
    failing.set("/filters/0", empty().unwrap().get("/filters/0").clone());
    assert_eq!(way_out(&failing), Some(WayOut::FirstFilter));
    failing.set("/filters/0", Value::Null);
    assert_eq!(way_out(&failing), Some(WayOut::FirstFilter));
}
