//! A converter by its nameplate: what is derived from it, what is typical of it, and how to find that out.

use crate::emc::{Cycle, Parasitic, Topology};
use crate::spec::{Parameter, ParameterKind};
use crate::units::{plain, si, two_digits};

pub const DERIVED_HEADINGS: [&str; 6] = ["Input", "Duty", "Swing", "Peak", "Draws", "Current"];

/// One row for each input that is judged.
pub fn derived_row(cycle: &Cycle) -> [String; 6] {
    let Cycle { input_v, input_a, state, .. } = cycle;
    [
        si(*input_v, "V"),
        format!("{} %", plain(100.0 * state.duty, 2)),
        si(state.swing_v(), "V"),
        si(two_digits(state.peak_a), "A"),
        si(two_digits(*input_a), "A"),
        if state.is_continuous() { "continuous" } else { "discontinuous" }.into(),
    ]
}

/// How the input voltage is taken.
pub fn supply(is_on_dc: bool) -> &'static str {
    if is_on_dc { "On DC" } else { "On mains (RMS), behind a bridge and a bulk capacitor" }
}

pub(super) fn assumption(cycles: &[Cycle], is_on_dc: bool) -> String {
    let mut text = format!("The noise is worked out from the nameplate. {}.", supply(is_on_dc));
    for [input, duty, swing, peak, drawn, conduction] in cycles.iter().map(derived_row) {
        text += &format!(
            " At {input}: duty {duty}, swing {swing}, peak current {peak}, {conduction}, input current {drawn}."
        );
    }
    text + " A scan of the real converter is better."
}

pub(super) fn typical_values(values: &[Parameter]) -> String {
    let each = |value: &Parameter| {
        let name = value.place.name().to_lowercase().replace("converter, ", "").replace(", parasitics", "’s");
        let name = name.replace("dc link", "DC link").replace("in cm", "in CM");
        let part = match value.kind {
            ParameterKind::TypicalParasitic(Parasitic::SeriesResistance) => " resistance",
            ParameterKind::TypicalParasitic(Parasitic::SeriesInductance) => " inductance",
            ParameterKind::TypicalParasitic(Parasitic::CoreLoss) => " core loss",
            ParameterKind::TypicalParasitic(Parasitic::WindingCapacitance) => " capacitance",
            ParameterKind::TypicalParasitic(_) => " real over its marked value",
            _ => "",
        };
        format!("{name}{part} {}", typical_range(value))
    };
    let listed: Vec<String> = values.iter().map(each).collect();
    format!("Typical of such a converter, by engineering judgement: {}.", listed.join("; "))
}

/// As "3 to 25 pF", which could be typed.
pub fn typical_range(Parameter { range, unit, .. }: &Parameter) -> String {
    let [low, high] = [range.low, range.high].map(|value| match unit.takes_prefix() {
        true => si(two_digits(value), unit.symbol()),
        false => format!("{} {}", plain(value, 2), unit.symbol()).trim_end().into(),
    });
    match low.split_once(' ') {
        Some((figure, own_unit)) if high.ends_with(&format!(" {own_unit}")) => format!("{figure} to {high}"),
        _ => format!("{low} to {high}"),
    }
}

/// How to find out the value of a key, in one line.
pub fn hint(key: &str, topology: Topology, is_on_dc: bool) -> &'static str {
    let is_flyback = topology == Topology::Flyback;
    match key {
        "transformer_f" => "Measure primary to secondary; a tenth to a half of it counts.",
        "switch_node_f" if is_flyback || !is_on_dc => "A switch on an earthed heat sink has 10 to 50 pF.",
        "switch_node_f" => "About 0.05 pF for each cm²; 30 pF on an earthed heat sink.",
        "earth_f" => "Measure from both inputs to earth, with its own Y capacitors.",
        "capacitor" if is_on_dc => "As marked, 22uF; or as it really is, 12uF + 4mohm + 1nH.",
        "capacitor" => "As marked, 120uF; or with its ESR, 120uF + 0.4ohm.",
        "inductor" if is_flyback => "From the transformer’s datasheet, or an LCR meter.",
        "inductor" => "As marked on the power inductor.",
        "reflected_v" => "The output voltage times the turns ratio.",
        "turns_ratio" => "Primary turns over secondary turns.",
        "edge_s" => "The switch node’s faster edge, on an oscilloscope.",
        "ringing_hz" => "Of the ringing after the switch node rises.",
        "overshoot_pct" => "Its first peak above the flat top, over the swing.",
        "ringing_cycles" => "Count them until the ringing is down to a tenth.",
        "efficiency_pct" => "At full load, from the controller’s datasheet.",
        "bridge_ohm" => "The warm inrush limiter, the fuse and the filter. More of it widens the current’s pulses.",
        _ => "",
    }
}
