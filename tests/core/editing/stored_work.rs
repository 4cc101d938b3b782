use crate::support::*;
use filterfit::editing::stored_work::{are_same_files, document_json};
use filterfit::project::FilesJson;
use serde_json::{Value, json};

#[test]
fn the_two_stored_texts_hold_the_whole_project() {
    let project = project(json!({ "filters": [{}, { "name": "B" }], "selected": 1 }), &[("a.csv", "1,\"2\"\n")]);
    let parsed = |text: String| serde_json::from_str::<Value>(&text).unwrap();
    let document =
        json!({ "format": 1, "setup": { "lisn": "50ohm" }, "filters": [{}, { "name": "B" }], "selected": 1 });
    assert_eq!(parsed(document_json(&project)), document);
    assert_eq!(parsed(FilesJson::new(&project.files).collect()), json!({ "a.csv": { "text": "1,\"2\"\n" } }));
}

#[test]
fn a_new_file_under_an_old_name_is_a_change() {
    let with_file = |text| project(json!({}), &[("a.csv", text)]);
    let first = with_file("1");
    assert!(are_same_files(&first.files, &first.pruned(&first).files));
    assert!(!are_same_files(&first.files, &with_file("2").files));
}
