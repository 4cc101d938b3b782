//! The wires of a deck, and the ideal transformers between them and their modes.

use crate::network::{Conductors, Mode, THREE_LINE_MODES, modes_of_lines};

/// Turns a pair of wires into its modes: V(dm) is line minus neutral, V(cm) their mean.
const MODES: &str = "\
.subckt modes line neutral dm cm
Vl line l1 0
El l1 l2 dm 0 0.5
Elc l2 0 cm 0 1
Vn neutral n1 0
En n1 n2 dm 0 -0.5
Enc n2 0 cm 0 1
Fld 0 dm Vl 0.5
Fnd 0 dm Vn -0.5
Flc 0 cm Vl 1
Fnc 0 cm Vn 1
.ends
";

/// The same for a converter whose ground is the neutral: V(cm) is then the neutral's own.
pub const MODES_ON_NEUTRAL: &str = "\
.subckt modes_on_neutral line neutral dm cm
Vl line l1 0
El l1 l2 dm 0 1
Elc l2 0 cm 0 1
Vn neutral n1 0
Enc n1 0 cm 0 1
Fld 0 dm Vl 1
Flc 0 cm Vl 1
Fnc 0 cm Vn 1
.ends
";

/// The nodes of a circuit, or those of its modes. Each name may take an ending.
pub fn nodes(names: &[&str], ending: &str) -> Vec<String> {
    names.iter().map(|name| format!("{name}{ending}")).collect()
}

#[derive(Clone, Copy)]
pub struct Wires {
    pub conductors: Conductors,
    pub names: &'static [&'static str],
    /// There are as many modes as wires.
    pub modes: &'static [Mode],
    pub mode_names: &'static [&'static str],
}

impl Wires {
    pub fn of(conductors: Conductors) -> Self {
        match conductors {
            Conductors::Two => {
                Self { conductors, names: &["line", "neutral"], modes: &Mode::BOTH, mode_names: &["dm", "cm"] }
            }
            Conductors::Three => {
                Self { conductors, names: &["u", "v", "w"], modes: &THREE_LINE_MODES, mode_names: &["dm", "dq", "cm"] }
            }
        }
    }

    /// As a subcircuit lists them.
    pub fn listed(self, ending: &str) -> String {
        nodes(self.names, ending).join(" ")
    }

    pub fn listed_modes(self, ending: &str) -> String {
        nodes(self.mode_names, ending).join(" ")
    }

    /// The subcircuit "modes".
    pub fn transformer(self) -> String {
        if self.conductors == Conductors::Two {
            return MODES.into();
        }
        let mut text = format!(
            "* The nodes u, v and w are L1, L2 and L3. There is no neutral.\n\
             * V(dm) is u minus v, and V(cm) the mean of all three. V(dq) is the second DM, from u and v to w.\n\
             .subckt modes {} {}\n",
            self.listed(""),
            self.listed_modes("")
        );
        let basis = modes_of_lines();
        for (line, wire) in self.names.iter().enumerate() {
            text += &format!("V{wire} {wire} {wire}0 0\n");
            for (index, (&mode, name)) in self.modes.iter().zip(self.mode_names).enumerate() {
                let share = basis.0[index][line].re / self.conductors.per_line_ohm(mode).sqrt();
                let end = if index + 1 == self.modes.len() { "0".into() } else { format!("{wire}{}", index + 1) };
                text += &format!("E{wire}{name} {wire}{index} {end} {name} 0 {share:e}\n");
                text += &format!("F{wire}{name} 0 {name} V{wire} {share:e}\n");
            }
        }
        text + ".ends\n"
    }
}
