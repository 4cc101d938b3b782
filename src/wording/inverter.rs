//! An inverter by its nameplate: what its noise rests on, and how to find out its typical values.

use crate::emc::{Faces, Inverter, Modulation};
use crate::units::plain;

pub fn modulation_label(modulation: Modulation) -> &'static str {
    match modulation {
        Modulation::SpaceVector => "Space-vector",
        Modulation::Sine => "Sine",
        Modulation::Discontinuous => "Discontinuous",
    }
}

pub(super) fn assumption(inverter: &Inverter) -> String {
    let operation = match (inverter.faces, inverter.index.map(|index| plain(index, 2))) {
        (_, None) => ", with each mode at the motor’s loudest speed".into(),
        (Faces::Motor, Some(index)) => format!(", only at an index of {index}: a slower motor has more CM"),
        (Faces::Mains, Some(index)) => format!(", at an index of {index}"),
    };
    let circuit = match inverter.faces {
        Faces::Motor => {
            "DM is the DC link’s ripple while the bridge conducts, and the CM current in one line while it is off. The \
             second is rough unless the filter starts with a large capacitor to earth. One resistance stands for the \
             cable’s resonances."
        }
        Faces::Mains => "A second converter on the DC link is not covered.",
    };
    format!(
        "The noise is that of three legs with {} modulation and no ringing{operation}. {circuit} A scan of the real \
         converter is better.",
        inverter.modulation.key()
    )
}

/// How to find out the value of a key, in one line.
pub fn hint(key: &str) -> &'static str {
    match key {
        "cable" => "All three wires to earth: about 0.5 nF for each metre if shielded, and 1 to 5 nF for the motor.",
        "inductor" => "One of the three, as marked.",
        "inductor_cm_pct" => "100 for three separate cores; about 10 for one core with three limbs.",
        "link_v" => "From its datasheet, or its display.",
        "capacitor" => "The whole bank, 400uF; or with its ESR, 400uF + 0.1ohm.",
        "switch_node_f" => "The three legs together, to the heat sink.",
        "earth_f" => "From both rails together, with its own Y capacitors.",
        "edge_s" => "A leg’s faster edge, on an oscilloscope.",
        "index" => "A phase’s peak over half of the DC link. Give it only for a motor of one speed.",
        _ => "",
    }
}
