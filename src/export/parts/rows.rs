//! A row for each piece of a circuit, from the converter to the supply.

use crate::analysis::{Analysis, Demand};
use crate::emc::Ratings;
use crate::emc::checks::Discharge;
use crate::emc::pieces::{Piece, Role, is_core_loss, pieces};
use crate::emc::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use crate::network::{Element, Expression, Family};
use crate::project::{Project, is_absent};
use crate::spec::StageKind::{self, Choke, Series, X, Y};
use crate::units::{Unit, si};
use serde_json::Value;

const SAFETY_CLASSES: &str = "Your safety standard decides the classes. X2 and Y2 are the least for household mains, \
    and a product with no protective earth needs Y1.";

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
        [position, part, quantity.to_string(), value, rating, parasitics, name, price]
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
    demand: Demand,
    /// Each part must have those of the whole.
    rated: Ratings,
    is_on_dc: bool,
    stage_count: usize,
    has_safety_capacitor: bool,
}

fn text_of(value: &Value) -> String {
    if value.is_null() { String::new() } else { value.as_str().map_or_else(|| value.to_string(), str::to_owned) }
}

fn joined(texts: &[String], separator: &str) -> String {
    texts.iter().filter(|text| !text.is_empty()).cloned().collect::<Vec<_>>().join(separator)
}

fn higher(one: Option<f64>, other: Option<f64>) -> Option<f64> {
    one.into_iter().chain(other).reduce(f64::max)
}

fn value_to_buy(element: &Element) -> String {
    match element.family {
        Some(family) if family.is_bead() => element.label(),
        _ => element.tolerance.written(element.value, &|value| si(value, element.unit.symbol())),
    }
}

impl<'a> Rows<'a> {
    pub fn of(project: &'a Project, analysis: &Analysis) -> Option<Self> {
        let bench = &analysis.scenario.bench;
        let (demand, is_on_dc) = (Demand::of(bench), bench.equipment.is_on_dc());
        let rated = analysis.evaluation.candidate.ratings;
        let mut rows =
            Self { all: Vec::new(), project, demand, rated, is_on_dc, stage_count: 0, has_safety_capacitor: false };
        rows.add_filter(&format!("/filters/{}", project.selected));
        rows.add_bleeder(rated.bleeder_ohm, analysis.findings.checks.discharge.figures);
        (rows.stage_count > 0).then_some(rows)
    }

    pub fn notes(&self) -> Vec<String> {
        let end = if self.is_on_dc { "supply" } else { "mains" };
        let mut notes = vec![format!("Positions run from the converter to the {end}.")];
        notes
            .push("A rating is the filter’s own, or what the supply asks with no reserve, whichever is higher.".into());
        if self.has_safety_capacitor {
            notes.push(SAFETY_CLASSES.into());
        }
        if self.demand.volts.is_none() || self.demand.amperes.is_none() {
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
        let is_bought = ["dm", "cm", "four_port"].iter().any(|key| !is_absent(&filter[key]));
        match filter["circuit"].as_array().filter(|_| !is_bought) {
            Some(stages) => (0..stages.len()).for_each(|index| self.add_stage(&format!("{path}/circuit/{index}"))),
            None => self.all.push(Row {
                part: "Ready-made filter".into(),
                quantity: 1,
                rating: joined(&[self.volts(), self.amperes()], ", "),
                name: text_of(&filter["name"]),
                ..Row::default()
            }),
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
            Some(Y | Series) => self.add_pair(&path, seat),
            Some(Choke) => {
                self.add_part(&format!("{path}/cm"), seat);
                self.add_leakage(&stage[key], first_row);
            }
        }
        let mut listed = self.project.get("/parts").as_array().into_iter().flatten();
        if let (Some(part), Some(row)) = (listed.find(|part| part[key] == stage[key]), self.all.get_mut(first_row)) {
            (row.name, row.price) = (text_of(&part["name"]), text_of(&part["price"]));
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
            return self.all.push(Row {
                part: self.part(seat.kind, None),
                value,
                rating: self.rating(seat.kind),
                ..row()
            });
        };
        for piece in pieces(&expression, unit) {
            let Piece { role, element, .. } = piece;
            let (part, rating) = match role {
                Role::Main => (self.part(seat.kind, element.family), self.rating(seat.kind)),
                Role::DampingResistor => ("Damping resistor".into(), self.resistor_rating(seat.kind)),
                Role::Resistor => ("Resistor".into(), self.rating(seat.kind)),
                Role::Bleeder => ("Bleeder resistor".into(), self.bleeder_rating(element.value)),
            };
            let parasitics = if role == Role::Main { parasitics(&piece, seat.is_assumed) } else { String::new() };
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
            X => ("X capacitor", "class X2"),
            Y => ("Y capacitor", "class Y2 or Y1"),
            Series => ("Inductor", ""),
            Choke => ("Common-mode choke", ""),
        };
        joined(&[part, family.map_or("", Family::name), class].map(String::from), ", ")
    }

    fn volts(&self) -> String {
        let current = if self.is_on_dc { "DC" } else { "AC" };
        higher(self.demand.volts, self.rated.voltage_v)
            .map(|volts| format!("{} {current}", si(volts, "V")))
            .unwrap_or_default()
    }

    fn amperes(&self) -> String {
        higher(self.demand.amperes, self.rated.current_a).map(|amperes| si(amperes, "A")).unwrap_or_default()
    }

    fn rating(&self, kind: StageKind) -> String {
        match kind {
            X | Y => self.volts(),
            Series => self.amperes(),
            Choke => joined(&[self.amperes(), self.volts()], ", "),
        }
    }

    /// In series with a capacitor, it takes the whole supply at the moment of plugging in.
    fn resistor_rating(&self, kind: StageKind) -> String {
        if matches!(kind, X | Y) { "pulse-proof".into() } else { String::new() }
    }

    fn bleeder_rating(&self, ohm: f64) -> String {
        let watts = self.demand.volts.map(|volts| format!("dissipates {}", si(volts * volts / ohm, "W")));
        joined(&[self.volts(), watts.unwrap_or_default()], ", ")
    }
}

fn parasitics(piece: &Piece, is_assumed: bool) -> String {
    let is_capacitor = piece.element.unit == Unit::Farad;
    let word = |(unit, value): (Unit, f64)| {
        let figure = si(value, unit.symbol());
        match (unit, is_capacitor) {
            (Unit::Ohm, true) => format!("ESR {figure}"),
            (Unit::Henry, true) => format!("ESL {figure}"),
            (Unit::Farad, true) => format!("{figure} left under DC bias"),
            (Unit::Ohm, false) if is_core_loss(piece.element, value) => format!("core loss {figure}"),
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
