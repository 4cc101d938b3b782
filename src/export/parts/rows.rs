//! A row for each piece of a circuit, from the converter to the supply.

use super::ratings::RatingsToBuy;
use crate::analysis::Analysis;
use crate::emc::checks::Discharge;
use crate::emc::pieces::{Piece, Role, is_core_loss, pieces};
use crate::emc::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use crate::network::{Element, Expression, Family};
use crate::project::{Project, conductors_of, is_absent, read_part};
use crate::spec::StageKind::{self, Choke, Series, X, Y};
use crate::spec::{Offer, Place};
use crate::units::{Unit, si};
use crate::wording::compare;
use serde_json::Value;

const SAFETY_CLASSES: &str = "Your safety standard decides the classes. X2 and Y2 are the least for household mains, \
    and a product with no protective earth needs Y1.";
const RATINGS: &str =
    "A rating is the filter’s own where that is enough, and else a standard one for the supply, with a reserve.";
const CERAMICS: &str = "What a ceramic keeps under DC bias depends on its rating and case: see its maker’s curve.";

#[derive(Default)]
pub struct Row {
    position: String,
    part: String,
    quantity: usize,
    value: String,
    rating: String,
    parasitics: String,
    name: String,
    price: String,
}

impl Row {
    pub fn cells(self) -> [String; 8] {
        let Self { position, part, quantity, value, rating, parasitics, name, price } = self;
        let quantity = if quantity > 0 { quantity.to_string() } else { String::new() };
        [position, part, quantity, value, rating, parasitics, name, price]
    }
}

/// Where in a stage an impedance stands.
#[derive(Clone, Copy)]
struct Seat<'a> {
    position: &'a str,
    kind: StageKind,
    quantity: usize,
    is_assumed: bool,
}

pub struct Rows<'a> {
    pub all: Vec<Row>,
    project: &'a Project,
    ratings: RatingsToBuy,
    /// Of each stage and each ready-made filter.
    offers: Vec<Offer>,
    is_on_dc: bool,
    stage_count: usize,
    has_safety_capacitor: bool,
    has_inductor: bool,
    has_biased_ceramic: bool,
}

fn text_of(value: &Value) -> String {
    if value.is_null() { String::new() } else { value.as_str().map_or_else(|| value.to_string(), str::to_owned) }
}

fn joined(texts: &[String], separator: &str) -> String {
    texts.iter().filter(|text| !text.is_empty()).cloned().collect::<Vec<_>>().join(separator)
}

fn value_to_buy(element: &Element) -> String {
    match element.family {
        Some(family) if family.is_bead() => element.label(),
        _ => element.tolerance.written(element.value, &|value| si(value, element.unit.symbol())),
    }
}

impl<'a> Rows<'a> {
    pub fn of(project: &'a Project, analysis: &Analysis) -> Option<Self> {
        let mut rows = Self {
            all: Vec::new(),
            project,
            ratings: RatingsToBuy::of(analysis),
            offers: Vec::new(),
            is_on_dc: analysis.scenario.bench.equipment.is_on_dc(),
            stage_count: 0,
            has_safety_capacitor: false,
            has_inductor: false,
            has_biased_ceramic: false,
        };
        rows.add_filter(&format!("/filters/{}", project.selected));
        let priced_rows = rows.all.len();
        rows.add_bleeder(analysis.evaluation.candidate.ratings.bleeder_ohm, analysis.findings.checks.discharge.figures);
        rows.add_total(rows.all.len() > priced_rows);
        (rows.stage_count > 0).then_some(rows)
    }

    pub fn notes(&self) -> Vec<String> {
        let end = if self.is_on_dc { "supply" } else { "mains" };
        let mut notes = vec![format!("Positions run from the converter to the {end}."), RATINGS.into()];
        let demand = self.ratings.demand;
        if self.has_inductor && demand.amperes.is_some() {
            notes.push(self.ratings.saturation_note().into());
        }
        if self.has_biased_ceramic {
            notes.push(CERAMICS.into());
        }
        if self.has_safety_capacitor {
            notes.push(SAFETY_CLASSES.into());
        }
        if demand.volts.is_none() || demand.amperes.is_none() {
            notes.push("Give the supply’s voltage and power under Test set-up for the ratings.".into());
        }
        if self.all.iter().any(|row| !row.price.is_empty()) {
            notes.push("A price is that of the whole position.".into());
        }
        notes
    }

    fn add_filter(&mut self, path: &str) {
        let filter = self.project.get(path);
        if let Some(members) = filter["chain"].as_array() {
            return (0..members.len()).for_each(|index| self.add_filter(&format!("{path}/chain/{index}")));
        }
        // Beside curves, a circuit is only what the datasheet prints.
        let is_bought = ["dm", "cm", "four_port", "six_port"].iter().any(|key| !is_absent(&filter[key]));
        match filter["circuit"].as_array().filter(|_| !is_bought) {
            Some(stages) => (0..stages.len()).for_each(|index| self.add_stage(&format!("{path}/circuit/{index}"))),
            None => {
                self.offers.push(Offer::default());
                self.all.push(Row {
                    part: "Ready-made filter".into(),
                    quantity: 1,
                    rating: joined(&[self.ratings.volts(), self.ratings.amperes()], ", "),
                    name: text_of(&filter["name"]),
                    ..Row::default()
                });
            }
        }
    }

    fn add_stage(&mut self, path: &str) {
        self.stage_count += 1;
        let (stage, position, first_row) = (self.project.get(path), self.stage_count.to_string(), self.all.len());
        let kind = StageKind::ALL.into_iter().find(|kind| !stage[kind.key()].is_null());
        let key = kind.map_or("four_port", StageKind::key);
        let path = format!("{path}/{key}");
        let seat = Seat {
            position: &position,
            kind: kind.unwrap_or(Choke),
            quantity: 1,
            is_assumed: self.project.is_assumed(&path),
        };
        match kind {
            None | Some(X) => self.add_part(&path, seat),
            Some(StageKind::Star) => self.add_part(&format!("{path}/x"), seat),
            Some(Y | Series) => self.add_pair(&path, seat),
            Some(Choke) => {
                self.add_part(&format!("{path}/cm"), seat);
                self.add_leakage(&stage[key], first_row);
            }
        }
        let listed = self.listed_part(key, &stage[key]);
        if let (Some((part, _)), Some(row)) = (&listed, self.all.get_mut(first_row)) {
            (row.name, row.price) = (text_of(&part["name"]), text_of(&part["price"]));
        }
        self.offers.push(listed.map(|(_, offer)| offer).unwrap_or_default());
    }

    /// A list may have one value in several ratings. The designer takes the cheapest that is rated for the supply.
    fn listed_part(&self, key: &str, value: &Value) -> Option<(&'a Value, Offer)> {
        let mut suitable = Vec::new();
        for part in self.project.get("/parts").as_array()?.iter().filter(|part| part[key] == *value) {
            if let Ok(spec) = read_part(&self.project.files, conductors_of(self.project), part, Place::default())
                && !self.ratings.demand.exceeds_ratings_of(&spec)
            {
                suitable.push((part, spec.alone.offer.clone()));
            }
        }
        let price = |offer: &Offer| offer.price.unwrap_or(f64::INFINITY);
        suitable.into_iter().min_by(|a, b| price(&a.1).total_cmp(&price(&b.1)))
    }

    /// Where every position has a price, and all in one currency.
    fn add_total(&mut self, lacks_bleeder: bool) {
        let price: Option<f64> = self.offers.iter().map(|offer| offer.price).sum();
        let mut currencies = self.offers.iter().map(|offer| &offer.currency).filter(|currency| !currency.is_empty());
        let currency = currencies.next().cloned().unwrap_or_default();
        if price.is_some() && currencies.all(|other| *other == currency) {
            self.all.push(Row {
                position: "Total".into(),
                part: if lacks_bleeder { "without the bleeder".into() } else { String::new() },
                price: compare::price(&Offer { price, currency, ..Offer::default() }),
                ..Row::default()
            });
        }
    }

    fn add_pair(&mut self, path: &str, seat: Seat) {
        let pair = self.project.get(path);
        if pair["line"].is_null() && pair["neutral"].is_null() {
            return self.add_part(path, Seat { quantity: 2, ..seat });
        }
        for (key, on_dc) in [("line", "+"), ("neutral", "−")] {
            let position = format!("{}, {}", seat.position, if self.is_on_dc { on_dc } else { key });
            self.add_part(&format!("{path}/{key}"), Seat { position: &position, ..seat });
        }
    }

    fn add_part(&mut self, path: &str, seat: Seat) {
        let entry = self.project.get(path);
        if is_absent(entry) {
            return;
        }
        let seat = Seat { is_assumed: seat.is_assumed || self.project.is_assumed(path), ..seat };
        let row = || Row { position: seat.position.into(), quantity: seat.quantity, ..Row::default() };
        self.has_safety_capacitor |= !self.is_on_dc && matches!(seat.kind, X | Y);
        let unit = seat.kind.main_unit();
        let Ok(expression) = Expression::parse(&text_of(entry), Some(unit)) else {
            let value = format!("as measured in {}", text_of(&entry["file"]));
            let rating = self.main_rating(seat.kind, None);
            return self.all.push(Row { part: self.part(seat.kind, None), value, rating, ..row() });
        };
        for piece in pieces(&expression, unit) {
            let Piece { role, element, .. } = piece;
            let (part, rating) = match role {
                Role::Main => (self.part(seat.kind, element.family), self.main_rating(seat.kind, element.family)),
                Role::DampingResistor => ("Damping resistor".into(), self.resistor_rating(seat.kind)),
                Role::Resistor => ("Resistor".into(), self.rating(seat.kind)),
                Role::Bleeder => ("Bleeder resistor".into(), self.bleeder_rating(element.value)),
            };
            self.has_biased_ceramic |= self.is_on_dc && element.family == Some(Family::Ceramic);
            let parasitics = if role == Role::Main { parasitics(&piece, seat) } else { String::new() };
            self.all.push(Row { part, value: value_to_buy(element), rating, parasitics, ..row() });
        }
    }

    fn add_leakage(&mut self, choke: &Value, row: usize) {
        let henry = |key: &str| {
            let expression = Expression::parse(&text_of(&choke[key]), Some(Unit::Henry)).ok()?;
            expression.elements.into_iter().find(|element| element.unit == Unit::Henry)
        };
        let leakage = match (henry("dm"), henry("cm")) {
            (Some(dm), _) => value_to_buy(&dm),
            (None, Some(cm)) if is_absent(&choke["dm"]) => {
                let [least, most] = [LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE].map(|share| si(share * cm.value, "H"));
                format!("{least} to {most} (assumed)")
            }
            _ => return,
        };
        if let Some(row) = self.all.get_mut(row) {
            row.value += &format!(", leakage {leakage}");
        }
    }

    /// One that the circuit has across a capacitor is listed with that.
    fn add_bleeder(&mut self, given_ohm: Option<f64>, discharge: Option<Discharge>) {
        let (ohm, value) = match (given_ohm, discharge) {
            (Some(ohm), _) => (ohm, si(ohm, "Ω")),
            (None, Some(Discharge { bleeder_ohm: None, needed_ohm, .. })) => {
                (needed_ohm, format!("at most {} (not in the circuit yet)", si(needed_ohm, "Ω")))
            }
            (None, _) => return,
        };
        self.all.push(Row {
            position: "Across the lines".into(),
            part: "Bleeder resistor".into(),
            quantity: 1,
            value,
            rating: self.bleeder_rating(ohm),
            ..Row::default()
        });
    }

    fn part(&self, kind: StageKind, family: Option<Family>) -> String {
        let (part, class) = match kind {
            _ if family.is_some_and(Family::is_bead) => return "Ferrite bead".into(),
            X if self.is_on_dc => ("Capacitor", ""),
            Y if self.is_on_dc => ("Capacitor to earth", ""),
            X | StageKind::Star => ("X capacitor", "class X2"),
            Y => ("Y capacitor", "class Y2 or Y1"),
            Series => ("Inductor", ""),
            Choke => ("Common-mode choke", ""),
        };
        joined(&[part, family.map_or("", Family::name), class].map(String::from), ", ")
    }

    fn rating(&self, kind: StageKind) -> String {
        match kind {
            X | Y | StageKind::Star => self.ratings.volts(),
            Series => self.ratings.amperes(),
            Choke => joined(&[self.ratings.amperes(), self.ratings.volts()], ", "),
        }
    }

    /// A bead is sold by its heating alone.
    fn main_rating(&mut self, kind: StageKind, family: Option<Family>) -> String {
        if kind != Series || family.is_some_and(Family::is_bead) {
            return self.rating(kind);
        }
        self.has_inductor = true;
        joined(&[self.rating(kind), self.ratings.saturation()], ", ")
    }

    /// In series with a capacitor, it takes the whole supply at the moment of plugging in.
    fn resistor_rating(&self, kind: StageKind) -> String {
        if matches!(kind, X | Y) { "pulse-proof".into() } else { String::new() }
    }

    fn bleeder_rating(&self, ohm: f64) -> String {
        let watts = self.ratings.demand.volts.map(|volts| format!("dissipates {}", si(volts * volts / ohm, "W")));
        joined(&[self.ratings.volts(), watts.unwrap_or_default()], ", ")
    }
}

fn parasitics(piece: &Piece, Seat { kind, is_assumed, .. }: Seat) -> String {
    let is_capacitor = piece.element.unit == Unit::Farad;
    let word = |(unit, value): (Unit, f64)| {
        let figure = si(value, unit.symbol());
        match (unit, is_capacitor) {
            (Unit::Ohm, true) => format!("ESR {figure}"),
            (Unit::Henry, true) => format!("ESL {figure}"),
            (Unit::Farad, true) => format!("typically {figure} left under DC bias"),
            (Unit::Ohm, false) if is_core_loss(piece.element, value) => format!("core loss {figure}"),
            // For CM, the two windings are in parallel.
            (Unit::Ohm, false) if kind == Choke => format!("wire {} per winding", si(2.0 * value, "Ω")),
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
