//! A row for each piece of a circuit, from the converter to the supply.

use super::ratings::RatingsToBuy;
use super::seat::{Seat, joined, parasitics};
use crate::analysis::Analysis;
use crate::emc::Wiring;
use crate::emc::checks::Discharge;
use crate::emc::pieces::{Piece, Role, pieces};
use crate::emc::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use crate::network::{Element, Expression, Family};
use crate::project::{Project, conductors_of, is_absent, read_part};
use crate::spec::StageKind::{self, Choke, Series, Star, X, Y};
use crate::spec::{Offer, Place};
use crate::units::{Unit, si};
use crate::wording::compare;
use serde_json::Value;

const SAFETY_CLASSES: &str = "Your safety standard decides the classes. X2 and Y2 are the least for household mains, \
    and a product with no protective earth needs Y1.";
const THREE_PHASE_CLASSES: &str = "Your safety standard decides the classes; equipment that is wired in for good often \
    needs X1. On an IT or corner-earthed supply, a Y capacitor can stand between two lines.";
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

pub struct Rows<'a> {
    pub all: Vec<Row>,
    project: &'a Project,
    ratings: RatingsToBuy,
    /// Of each stage and each ready-made filter.
    offers: Vec<Offer>,
    wiring: Wiring,
    stage_count: usize,
    has_safety_capacitor: bool,
    has_inductor: bool,
    has_biased_ceramic: bool,
}

fn text_of(value: &Value) -> String {
    if value.is_null() { String::new() } else { value.as_str().map_or_else(|| value.to_string(), str::to_owned) }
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
            wiring: analysis.scenario.bench.equipment.wiring(),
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
        let end = self.wiring.source_name();
        let mut notes = vec![format!("Positions run from the converter to the {end}."), RATINGS.into()];
        let demand = self.ratings.demand;
        if self.has_inductor && demand.amperes.is_some() {
            notes.push(self.ratings.saturation_note().into());
        }
        if self.has_biased_ceramic {
            notes.push(CERAMICS.into());
        }
        if self.has_safety_capacitor {
            notes.push(self.wiring.by_conductors(SAFETY_CLASSES, THREE_PHASE_CLASSES).into());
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
            wiring: self.wiring,
            is_at_star_point: false,
            quantity: 1,
            is_assumed: self.project.is_assumed(&path),
        };
        let conductors = self.wiring.conductors();
        match kind {
            None => self.add_part(&path, seat),
            Some(X) => self.add_part(&path, Seat { quantity: conductors.pairs(), ..seat }),
            Some(Star) => {
                self.add_part(&format!("{path}/x"), Seat { quantity: conductors.count(), ..seat });
                self.add_part(&format!("{path}/earth"), Seat { is_at_star_point: true, ..seat });
            }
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
            return self.add_part(path, Seat { quantity: self.wiring.conductors().count(), ..seat });
        }
        for (key, on_dc) in [("line", "+"), ("neutral", "−")] {
            let position = format!("{}, {}", seat.position, self.wiring.pick(key, on_dc));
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
        self.has_safety_capacitor |= self.wiring != Wiring::Dc && matches!(seat.kind, X | Y | Star);
        let unit = seat.kind.main_unit();
        let Ok(expression) = Expression::parse(&text_of(entry), Some(unit)) else {
            let value = format!("as measured in {}", text_of(&entry["file"]));
            let rating = self.main_rating(seat.kind, None);
            return self.all.push(Row { part: seat.part_name(None), value, rating, ..row() });
        };
        for piece in pieces(&expression, unit) {
            let Piece { role, element, .. } = piece;
            let (part, rating) = match role {
                Role::Main => (seat.part_name(element.family), self.main_rating(seat.kind, element.family)),
                Role::DampingResistor => ("Damping resistor".into(), self.resistor_rating(seat.kind)),
                Role::Resistor => ("Resistor".into(), self.rating(seat.kind)),
                Role::Bleeder => ("Bleeder resistor".into(), self.bleeder_rating(element.value, seat.kind)),
            };
            self.has_biased_ceramic |= self.wiring == Wiring::Dc && element.family == Some(Family::Ceramic);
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
            position: self.wiring.by_conductors("Across the lines", "In star").into(),
            part: "Bleeder resistor".into(),
            quantity: self.wiring.conductors().pairs(),
            value,
            rating: self.bleeder_rating(ohm, if self.wiring == Wiring::ThreePhase { Star } else { X }),
            ..Row::default()
        });
    }

    fn rating(&self, kind: StageKind) -> String {
        match kind {
            Star => self.ratings.phase_volts(),
            Y if self.wiring == Wiring::ThreePhase => self.ratings.volts_to_earth(),
            X | Y => self.ratings.volts(),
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
        if matches!(kind, X | Y | Star) { "pulse-proof".into() } else { String::new() }
    }

    /// Across a capacitor of that `kind`.
    fn bleeder_rating(&self, ohm: f64, kind: StageKind) -> String {
        let across_v = |volts: f64| if kind == X { volts } else { self.wiring.conductors().phase_v(volts) };
        let verb = self.wiring.by_conductors("dissipates", "each dissipates");
        let watts = self.ratings.demand.volts.map(|volts| format!("{verb} {}", si(across_v(volts).powi(2) / ohm, "W")));
        joined(&[self.rating(kind), watts.unwrap_or_default()], ", ")
    }
}
