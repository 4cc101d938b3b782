//! Where a part stands in its stage, and what it is called there.

use crate::emc::Wiring;
use crate::emc::pieces::{Piece, is_core_loss};
use crate::network::Family;
use crate::spec::StageKind::{self, Choke, Series, Star, X, Y};
use crate::units::{Unit, si};

#[derive(Clone, Copy)]
pub struct Seat<'a> {
    pub position: &'a str,
    pub kind: StageKind,
    pub wiring: Wiring,
    /// It goes from a star's point to earth.
    pub is_at_star_point: bool,
    pub quantity: usize,
    pub is_assumed: bool,
}

pub fn joined(texts: &[String], separator: &str) -> String {
    texts.iter().filter(|text| !text.is_empty()).cloned().collect::<Vec<_>>().join(separator)
}

impl Seat<'_> {
    pub fn part_name(self, family: Option<Family>) -> String {
        let (part, class) = match (self.kind, self.wiring) {
            _ if family.is_some_and(Family::is_bead) => return "Ferrite bead".into(),
            (X, Wiring::Dc) => ("Capacitor", ""),
            (Y, Wiring::Dc) => ("Capacitor to earth", ""),
            (X, Wiring::SinglePhase) => ("X capacitor", "class X2"),
            (X, Wiring::ThreePhase) => ("X capacitor in delta", "class X1 or X2"),
            (Star, _) if self.is_at_star_point => ("Y capacitor from the star point", "class Y2 or Y1"),
            (Star, _) => ("X capacitor in star", "class X1 or X2"),
            (Y, _) => ("Y capacitor", "class Y2 or Y1"),
            (Series, _) => ("Inductor", ""),
            (Choke, _) => ("Common-mode choke", self.wiring.by_conductors("", "three windings")),
        };
        joined(&[part, family.map_or("", Family::name), class].map(String::from), ", ")
    }
}

pub fn parasitics(piece: &Piece, Seat { kind, wiring, is_assumed, .. }: Seat) -> String {
    let is_capacitor = piece.element.unit == Unit::Farad;
    let word = |(unit, value): (Unit, f64)| {
        let figure = si(value, unit.symbol());
        match (unit, is_capacitor) {
            (Unit::Ohm, true) => format!("ESR {figure}"),
            (Unit::Henry, true) => format!("ESL {figure}"),
            (Unit::Farad, true) => format!("typically {figure} left under DC bias"),
            (Unit::Ohm, false) if is_core_loss(piece.element, value) => format!("core loss {figure}"),
            // For CM, the windings are in parallel.
            (Unit::Ohm, false) if kind == Choke => {
                format!("wire {} per winding", si(wiring.conductors().count() as f64 * value, "Ω"))
            }
            (Unit::Ohm, false) => format!("wire {figure}"),
            (Unit::Farad, false) => format!("winding {figure}"),
            _ => figure,
        }
    };
    let typical: Vec<String> = piece.typical_parasitics().into_iter().map(word).collect();
    let typed: Vec<String> = piece.parasitics.iter().map(|element| word((element.unit, element.value))).collect();
    match (typical.join(", "), typed.join(", ")) {
        (typical, typed) if typical.is_empty() && typed.is_empty() => "typical ones, in the likely range".into(),
        (typical, typed) if typical.is_empty() => typed + if is_assumed { " (assumed)" } else { "" },
        (typical, typed) => joined(&[typical + " (assumed)", typed], "; besides, "),
    }
}
