//! What a listed part is. A capacitor in the wrong place on the mains is a hazard, so nothing here is guessed.

use super::headings::Field;
use super::row::Row;
use super::value_cell::{has_four_port, value_unit, windings};
use crate::emc::Wiring;
use crate::network::{Conductors, Family};
use crate::units::{Unit, excerpt};

const OTHER_PARTS: &str = "resistor bleeder fuse varistor mov ntc thermistor diode tvs connector switch";
const COILS: &str = "choke cmc inductor bead coil";
/// A "choke" with one of these words may well have a single winding.
const SINGLE_WINDINGS: &str = "power pfc storage rod drum dm differential inductor bead";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    /// Between each pair of lines.
    X,
    /// Class X, from each of three lines to one point.
    Star,
    /// One from each line to earth.
    Y,
    /// An inductor or a bead in each line.
    SeriesPair,
    /// The same in the first line only.
    SeriesSingle,
    Choke,
}

impl PartKind {
    /// How many pieces one stage takes.
    pub fn pieces(self, conductors: Conductors) -> usize {
        match self {
            Self::X => conductors.pairs(),
            Self::Star | Self::Y | Self::SeriesPair => conductors.count(),
            Self::SeriesSingle | Self::Choke => 1,
        }
    }

    pub(super) fn main_unit(self) -> Unit {
        if matches!(self, Self::X | Self::Star | Self::Y) { Unit::Farad } else { Unit::Henry }
    }
}

pub enum Described {
    Part { kind: PartKind, family: Option<Family> },
    LeftOut { reason: &'static str },
}

struct Words(Vec<String>);

impl Words {
    fn of(row: &Row, fields: &[Field]) -> Self {
        let cells = fields.iter().flat_map(|&field| row.cells(field));
        let text = cells.map(|cell| cell.text.to_lowercase()).collect::<Vec<_>>().join(" ");
        Self(text.split(|c: char| !c.is_alphanumeric()).map(str::to_owned).collect())
    }

    /// In the singular or the plural.
    fn has(&self, any_of: &str) -> bool {
        any_of.split(' ').any(|one| self.0.iter().any(|word| word == one || word.strip_suffix('s') == Some(one)))
    }

    fn family(&self) -> Option<Family> {
        self.0.iter().find_map(|word| Family::of_capacitor(word))
    }

    fn say_common_mode(&self) -> bool {
        self.has("cmc commonmode compensated")
            || self.has("common") && self.has("mode choke")
            || self.has("cm") && self.has("choke")
    }

    /// A part that is rated X1 and Y2 is sold as a Y capacitor.
    fn capacitor(&self) -> Option<PartKind> {
        if self.has("y y1 y2 y4 cy") { Some(PartKind::Y) } else { self.has("x x1 x2 cx").then_some(PartKind::X) }
    }
}

pub fn describe(row: &Row, wiring: Wiring) -> Result<Described, String> {
    let is_dc = wiring == Wiring::Dc;
    let stated = Words::of(row, &[Field::Kind]);
    let mut named = Words::of(row, &[Field::Name, Field::Description]);
    // In a name, a lone letter is as likely a size or a maker's code.
    named.0.retain(|word| word.len() > 1);
    let unit = value_unit(row);
    if row.filled_count() == 1 && unit.is_none() {
        return Ok(Described::LeftOut { reason: "it has one cell only" });
    }
    let by_name = named.family().filter(|_| unit == Some(Unit::Farad));
    let family = Words::of(row, &[Field::Value]).family().or(stated.family()).or(by_name);
    let looks_like_a_capacitor = unit == Some(Unit::Farad) || unit.is_none() && family.is_some();
    let is_capacitor = stated.has("capacitor cap") || looks_like_a_capacitor && !stated.has(COILS);
    let kind = if stated.has(OTHER_PARTS) && !stated.has("capacitor inductor choke") {
        return Ok(Described::LeftOut { reason: "it is no capacitor, inductor, bead or choke" });
    } else if family == Some(Family::Electrolytic) && !is_dc {
        return Ok(Described::LeftOut { reason: "an electrolytic cannot stand on the mains" });
    } else if let Some(kind) = stated.capacitor() {
        Some(kind)
    } else if is_capacitor {
        named.capacitor().or(is_dc.then_some(PartKind::X))
    } else {
        coil(row, &stated, &named, is_dc)?
    };
    match kind {
        Some(kind) => Ok(on_wiring(row, &stated, kind, family, wiring.conductors())),
        None if is_capacitor => Err("say under “Kind” whether this capacitor is of class X (across the lines) or Y \
                                     (to earth); on the mains no other may be used"
            .into()),
        None => {
            let stated = row.text(Field::Kind);
            let found = if stated.is_empty() { "nothing".into() } else { excerpt(&stated) };
            Err(format!("expected X, Y, inductor, bead or choke under “Kind”, found {found}"))
        }
    }
}

/// An X capacitor goes in star unless the list says delta, as that asks less of it.
fn on_wiring(row: &Row, stated: &Words, kind: PartKind, family: Option<Family>, conductors: Conductors) -> Described {
    let has_three = conductors == Conductors::Three;
    let value = row.text(Field::Value);
    let has_other_windings = windings(&value).is_some_and(|(count, _)| count != conductors.count());
    let reason = match kind {
        PartKind::X if has_three && !stated.has("delta") => return Described::Part { kind: PartKind::Star, family },
        PartKind::X if !has_three && stated.has("star delta") => "a star or a delta needs three phases",
        PartKind::SeriesSingle if has_three => "three phases need a part in each line",
        PartKind::Choke if has_other_windings || has_three && has_four_port(row) => {
            "the choke must have one winding for each line"
        }
        _ => return Described::Part { kind, family },
    };
    Described::LeftOut { reason }
}

/// Catalogues file common-mode chokes under "inductor", and call plain inductors "choke", so the whole row counts.
fn coil(row: &Row, stated: &Words, named: &Words, is_dc: bool) -> Result<Option<PartKind>, String> {
    let is_single = stated.has("single") || is_dc && !stated.has("pair");
    let series = if is_single { PartKind::SeriesSingle } else { PartKind::SeriesPair };
    let shows_two_windings = has_four_port(row) || row.cell(Field::Leakage).is_some() || named.say_common_mode();
    let is_stated_series = stated.has("dm differential series single pair");
    let is_bead = row.text(Field::Value).contains('@') && value_unit(row) == Some(Unit::Ohm);
    let unclear = "this could be a common-mode choke or an inductor with one winding";
    if stated.has("cm cmc common commonmode compensated") || shows_two_windings && !is_stated_series {
        Ok(Some(PartKind::Choke))
    } else if shows_two_windings {
        Err(format!("{unclear}: “Kind” says the second, and its name, leakage or file the first"))
    } else if is_stated_series || stated.has("inductor bead coil") && !stated.has("choke") {
        Ok(Some(series))
    } else if !stated.has("choke") {
        Ok((is_bead || named.has("inductor bead")).then_some(series))
    } else if stated.has(SINGLE_WINDINGS) || named.has(SINGLE_WINDINGS) {
        Err(format!("{unclear}; write “CM choke” or “inductor” under “Kind”"))
    } else {
        Ok(Some(PartKind::Choke))
    }
}
