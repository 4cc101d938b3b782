//! A saved project with scans behind filters.

use super::simulator::Answer;
use crate::support::*;
use filterfit::interface::analyse;
use filterfit::project::{Project, validate};
use serde_json::Value;

#[test]
fn it_opens_whole() {
    let text = std::fs::read_to_string(data("format-2-scans.json")).unwrap();
    let project = Project::parse(&text).unwrap();
    validate(&project).unwrap();
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&project.to_json()), parsed(&text));

    let warnings = analyse(&project, Some([1e6].into())).unwrap().warnings.join(" ");
    assert!(!warnings.contains("is not known") && !warnings.contains("range is wider"), "{warnings}");
    // From 100 Ω into 100 Ω, it shows 60 dBµV behind 100 Ω in each line. The first filter has 900 Ω in each.
    near(Answer::of(&project).range.middle, 46.0 - 60.0 + db(5.0), 0.2);
}
