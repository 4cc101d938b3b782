//! STAGE values.

use super::natural_unit;
use super::node::Node;
use crate::emc::{Circuit, ModeFilter, Pair, Port, Stage};
use crate::network::{Mode, PerMode, abs};
use crate::units::{Unit, plain};

/// The band takes port impedances from the circuit as true, so any reason to doubt it makes a pass only probable.
pub(super) fn review_printed_circuit(node: &Node, circuit: &Circuit, modes: &PerMode<Option<ModeFilter>>) {
    for mode in Mode::BOTH {
        let gap_db = match &modes[mode] {
            Some(ModeFilter::Datasheet(sheet))
                if matches!(sheet.input, Port::InputOf(_)) || matches!(sheet.output, Port::OutputOf(_)) =>
            {
                sheet.disagreement_db(circuit, mode)
            }
            Some(ModeFilter::Fixture(fixture)) if matches!(fixture.input, Port::InputOf(_)) => None,
            _ => continue,
        };
        if let Some(gap_db) = gap_db.filter(|gap_db| gap_db.abs() > 10.0) {
            let (size, way) = (plain(gap_db.abs(), 2), if gap_db > 0.0 { "more" } else { "less" });
            node.doubt(format!(
                "The circuit gives {size} dB {way} {} loss than the curve near 300 kHz. Check that both are of the same filter.",
                mode.label()
            ));
        }
        if circuit.has_ideal_part() {
            node.doubt("Parts with no parasitics give sharp resonances and false port impedances above 1 MHz. Use “Add typical parasitics”.".into());
        }
        if node.context.provenance.borrow().assumed.iter().any(|name| name.starts_with("Stage ")) {
            node.doubt("The circuit still has typical values in it. Replace them with the datasheet’s.".into());
        }
    }
}

pub(super) fn stage(node: &Node) -> Option<Stage> {
    let kinds = ["x", "y", "series", "choke"];
    node.object(&kinds)?;
    let kind = node.one_of(&kinds)?;
    let (part, natural) = (node.key(kind), Some(natural_unit(kind)));
    match kind {
        "x" => {
            let across = part.part(natural)?;
            if abs(across.at(1e-3)) < 10.0 {
                part.warn(
                    "An X stage conducts direct current through less than 10 Ω, so it would short the supply.".into(),
                );
            }
            Some(Stage::X(across))
        }
        "y" => pair(&part, natural).map(Stage::Y),
        "series" => pair(&part, natural).map(Stage::Series),
        _ => {
            part.object(&["cm", "dm", "derating_pct"])?;
            let windings = PerMode::new(|mode| part.key(mode.key()).part(natural));
            let derating = part.key("derating_pct").optional_number(Unit::Percent, 0.0..=99.0)?.unwrap_or(0.0);
            // Saturation only ever takes inductance away, and leaves the leakage, whose path is air.
            let saturation = if derating > 0.0 {
                part.deviation(derating, &format!("derating {} %", plain(derating, 3))).min(0.0)
            } else {
                0.0
            };
            let mut cm = windings.cm?;
            cm.scale_inductance(1.0 + saturation * derating / 100.0);
            Some(Stage::Choke(PerMode { dm: windings.dm?, cm }))
        }
    }
}

fn pair(node: &Node, natural: Option<Unit>) -> Option<Pair> {
    if !node.has("line") && !node.has("neutral") {
        let known_tolerances = node.context.provenance.borrow().tolerances.len();
        let line = node.part(natural)?;
        // Two parts of one value still stray apart, which converts modes.
        let varies = node.context.provenance.borrow().tolerances.len() > known_tolerances;
        let neutral = if varies {
            Some(Node { path: format!("{}/neutral", node.path), ..node.clone() }.part(natural)?)
        } else {
            None
        };
        return Some(Pair { neutral: neutral.filter(|neutral| *neutral != line), line });
    }
    node.object(&["line", "neutral"])?;
    let [line, neutral] = ["line", "neutral"].map(|key| node.key(key).part(natural));
    let (line, neutral) = (line?, neutral?);
    Some(Pair { neutral: (neutral != line).then_some(neutral), line })
}
