//! Filters in a row.

use crate::support::project;
use filterfit::editing::summary::filter_summary;
use filterfit::emc::Wiring;
use filterfit::project::chain::{Side, remove_member, with_member};
use filterfit::project::validate;
use serde_json::json;

#[test]
fn a_filter_becomes_a_chain_and_a_plain_filter_again() {
    let plain = json!({ "name": "A", "price": 4, "circuit": [{ "x": "1uF" }], "ceiling_db": 80, "rated_current_a": 3 });
    let before = json!({ "circuit": [{ "y": "1nF" }] });
    let after = json!({ "circuit": [{ "choke": { "cm": "2mH" } }] });
    let mut project = project(json!({ "filters": [plain] }), &[]);
    let two = with_member(&plain, before.clone(), Side::Converter);
    project.set("/filters/0", with_member(&two, after.clone(), Side::Mains));
    let chain = json!([before, { "circuit": [{ "x": "1uF" }], "ceiling_db": 80, "rated_current_a": 3 }, after]);
    assert_eq!(project.get("/filters/0"), &json!({ "name": "A", "price": 4, "chain": chain }));
    assert_eq!(filter_summary(&json!({ "chain": chain }), Wiring::SinglePhase), "Y 1 nF; then X 1 µF; then choke 2 mH");
    validate(&project).unwrap();

    remove_member(&mut project, "/filters/0", 2);
    remove_member(&mut project, "/filters/0", 0);
    assert_eq!(project.get("/filters/0"), &plain);
}
