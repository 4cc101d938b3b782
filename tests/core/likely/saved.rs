//! Saved projects with scans behind filters, with fitted datasheets, and with a parts list.

use super::simulator::Answer;
use crate::support::*;
use filterfit::interface::analyse;
use filterfit::project::{Project, read_parts, validate};
use serde_json::Value;

/// It saves again as it was.
fn opened(name: &str) -> Project {
    let text = std::fs::read_to_string(data(name)).unwrap();
    let project = Project::parse(&text).unwrap();
    validate(&project).unwrap();
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&project.to_json()), parsed(&text));
    project
}

#[test]
fn one_with_fitted_datasheets_opens_whole() {
    let warnings = analyse(&opened("format-2-fit.json"), Some([1e6].into())).unwrap().warnings.join(" ");
    says(&warnings, "Table: The loss is the maker’s guaranteed minimum");
    assert!(!warnings.contains("is not known") && !warnings.contains("The circuit"), "{warnings}");
}

#[test]
fn one_with_scans_opens_whole() {
    let project = opened("format-2-scans.json");
    let warnings = analyse(&project, Some([1e6].into())).unwrap().warnings.join(" ");
    assert!(!warnings.contains("is not known") && !warnings.contains("range is wider"), "{warnings}");
    // From 100 Ω into 100 Ω, it shows 60 dBµV behind 100 Ω in each line. The first filter has 900 Ω in each.
    near(Answer::of(&project).range.middle, 46.0 - 60.0 + db(5.0), 0.2);
}

#[test]
fn one_with_a_parts_list_opens_whole() {
    let parts = read_parts(&opened("format-2-parts.json")).unwrap();
    let prices: Vec<_> = parts.iter().map(|part| (part.alone.name.as_str(), part.alone.offer.price)).collect();
    assert_eq!(prices, [("X 330 nF", Some(0.3)), ("Y 2.2 nF", Some(0.2)), ("Choke 22 mH", Some(1.4))]);
}
