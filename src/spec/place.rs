//! Places in the project's document, and their names in words.

use crate::emc::Wiring;
use serde::Serialize;
use std::sync::Arc;

/// A JSON pointer into the document; empty for the whole of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Place(Arc<str>);

impl Place {
    pub fn new(pointer: &str) -> Self {
        Self(pointer.into())
    }

    pub fn of_filter(index: usize) -> Self {
        Self::new(&format!("/filters/{index}"))
    }

    pub fn pointer(&self) -> &str {
        &self.0
    }

    pub fn child(&self, key: &str) -> Self {
        Self::new(&[&self.0, "/", key].concat())
    }

    pub fn last_key(&self) -> &str {
        self.0.rsplit('/').next().unwrap_or_default()
    }

    /// True of the place itself too.
    pub fn is_within(&self, pointer: &str) -> bool {
        self.0.strip_prefix(pointer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// As "Filter 2, stage 1, X capacitor".
    pub fn name(&self) -> String {
        self.name_on(Wiring::SinglePhase)
    }

    pub fn name_on(&self, wiring: Wiring) -> String {
        name_of(&self.0, wiring)
    }

    /// As "Stage 1, X capacitor", for where the filter is named already.
    pub fn name_within_filter(&self, wiring: Wiring) -> String {
        let within = self.0.strip_prefix("/filters/").and_then(|rest| Some(&rest[rest.find('/')?..]));
        name_of(within.unwrap_or(&self.0), wiring)
    }
}

fn name_of(pointer: &str, wiring: Wiring) -> String {
    let mut words: Vec<String> = Vec::new();
    let is_of_converter = pointer.starts_with("/converter/");
    for (depth, key) in pointer.split('/').skip(1).enumerate() {
        // These only say of which kind their parent is.
        if is_of_converter && depth == 1 || key == "datasheet" {
            continue;
        }
        if let (Ok(index), Some(list)) = (key.parse::<usize>(), words.last_mut()) {
            // The converter's own scans are scan 1.
            let first_number = if *list == word_for("more_scans") { 2 } else { 1 };
            *list = format!("{} {}", list.trim_end_matches('s'), index.saturating_add(first_number));
        } else if key == "x" && words.last().is_some_and(|parent| parent == "star") {
            words.push("capacitor in each line".into());
        } else if key == "x" && wiring == Wiring::ThreePhase {
            words.push("X capacitor in delta".into());
        } else {
            let on_dc = dc_word_for(key).filter(|_| wiring == Wiring::Dc);
            words.push(on_dc.map_or_else(|| word_for(key), String::from));
        }
    }
    let name = if words.is_empty() { "project".into() } else { words.join(", ") };
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn dc_word_for(key: &str) -> Option<&'static str> {
    Some(match key {
        "x" => "capacitor",
        "y" => "capacitor to the chassis",
        "series" => "inductor or bead",
        "line" => "+ line",
        "neutral" => "− line",
        "mains" => "supply behind the LISN",
        "mains_side" => "supply’s side",
        "mains_ports" => "supply’s ports",
        _ => return None,
    })
}

fn word_for(key: &str) -> String {
    match key {
        "setup" => "test set-up".into(),
        "circuit" => "stages".into(),
        "line_2" => "L2".into(),
        "line_3" => "L3".into(),
        "fitted" => "fitted filter".into(),
        "more_scans" => "scans".into(),
        "x" | "y" => format!("{} capacitor", key.to_uppercase()),
        "chain" => "members".into(),
        "output_w" => "output power".into(),
        "output_a" => "output current".into(),
        "link_v" => "DC link voltage".into(),
        "inductor_cm_pct" => "inductance left in CM".into(),
        "faces" => "what the legs face".into(),
        "bond_h" => "bond to the ground plane".into(),
        "bridge_ohm" => "resistance before the bridge".into(),
        "spread_rate_hz" => "sweep rate".into(),
        "stray_h" => "stray inductance".into(),
        "series" => "series inductor".into(),
        "dm" | "cm" | "lisn" => key.to_uppercase(),
        "loss_50" => "50 Ω loss".into(),
        _ => without_unit(key).replace('_', " "),
    }
}

/// "switching_hz" is the switching frequency, and "rated_current_a" the rated current.
fn without_unit(key: &str) -> String {
    let Some((stem, unit)) = key.rsplit_once('_') else { return key.into() };
    let quantity = match unit {
        "hz" => "frequency",
        "v" => "voltage",
        "s" => "time",
        "f" => "capacitance",
        "a" | "w" | "db" | "pct" | "ohm" => return stem.into(),
        _ => return key.into(),
    };
    if stem.ends_with(quantity) { stem.into() } else { format!("{stem} {quantity}") }
}
