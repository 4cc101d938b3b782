//! Writes the TypeScript declarations that follow from the Rust types and the scalar keys.

use super::design::DesignOutput;
use super::reading::ReadingOutput;
use super::receive::ReceiveOutput;
use super::results::AnalysisOutput;
use crate::emc::checks::{Check, Discharge, Leakage, RatingFigures, Stability};
use crate::spec::keys::{KEY_GROUPS, ScalarKey};
use std::collections::BTreeMap;
use ts_rs::{Config, TS, TypeVisitor};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/embed/generated.d.ts");

/// Each type that it visits, and all that they are made of, by name.
struct Declarations {
    config: Config,
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let is_our_own = T::output_path().is_some();
        if is_our_own && self.by_name.insert(T::ident(&self.config), T::decl(&self.config)).is_none() {
            T::visit_dependencies(self);
        }
    }
}

fn key_group(name: &str, keys: &[ScalarKey]) -> String {
    let lines: String = keys.iter().map(|key| format!("  /** {} */\n  {}?: Value;\n", key.label, key.name)).collect();
    format!("interface {name} {{\n{lines}}}")
}

fn generated() -> String {
    let mut types = Declarations { config: Config::new().with_large_int("number"), by_name: BTreeMap::new() };
    types.visit::<AnalysisOutput>();
    types.visit::<ReadingOutput>();
    types.visit::<DesignOutput>();
    types.visit::<ReceiveOutput>();
    types.visit::<Check<()>>();
    types.visit::<Leakage>();
    types.visit::<Discharge>();
    types.visit::<Stability>();
    types.visit::<RatingFigures>();
    let groups = KEY_GROUPS.iter().map(|(name, keys)| key_group(name, keys));
    let body: Vec<String> = types.by_name.into_values().chain(groups).collect();
    let text = format!(
        "// Generated from the Rust types by `UPDATE_TYPES=1 cargo test --lib declarations`.\n\n\
         declare namespace FilterFit {{\n{}\n}}\n",
        body.join("\n\n")
    );
    text.replace(" \n", "\n")
}

#[test]
fn the_generated_declarations_are_up_to_date() {
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(PATH, generated()).unwrap();
    }
    let advice = "run `UPDATE_TYPES=1 cargo test --lib declarations`";
    assert!(std::fs::read_to_string(PATH).unwrap() == generated(), "{PATH} is out of date: {advice}");
}
