//! FILTER values.

use super::node::{Context, Node};
use super::{Problems, Project, Provenance};
use crate::emc::{Circuit, Datasheet, Filter, Fixture, MainsSide, ModeFilter, Pair, Port, Recorded, Stage};
use crate::import::{Network, Quantity, Reading, widest_step};
use crate::network::{
    Complex, ComplexCurve, Curve, Impedance, ModalSweep, Mode, ONE, PerMode, PortOrder, abs, impedance_of,
};
use crate::units::{Unit, from_db, plain, si};
use std::sync::Arc;

pub struct Candidate {
    pub name: String,
    pub filter: Filter,
    /// Also where it only supplies a datasheet's port impedances.
    pub circuit: Option<Arc<Circuit>>,
    pub ratings: Ratings,
    pub provenance: Provenance,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ratings {
    pub current_a: Option<f64>,
    pub voltage_v: Option<f64>,
    pub leakage_a: Option<f64>,
    pub bleeder_ohm: Option<f64>,
    pub price: Option<f64>,
    /// Whatever was written beside the price.
    pub currency: String,
    pub link: String,
}

impl Ratings {
    pub fn price_text(&self) -> String {
        self.price.map(|price| format!("{price:.2} {}", self.currency).trim_end().into()).unwrap_or_default()
    }

    /// As "3 A, 250 V".
    pub fn summary(&self) -> String {
        let given = [(self.current_a, "A"), (self.voltage_v, "V")]
            .into_iter()
            .filter_map(|(value, unit)| Some(si(value?, unit)));
        given.collect::<Vec<_>>().join(", ")
    }

    /// A link of any other scheme is shown as text, never followed.
    pub fn web_link(&self) -> Option<&str> {
        let scheme = self.link.split_once("://")?.0;
        (scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")).then_some(&self.link)
    }
}

/// The unit of a stage's main element.
pub fn natural_unit(stage_kind: &str) -> Unit {
    if matches!(stage_kind, "x" | "y") { Unit::Farad } else { Unit::Henry }
}

impl Project {
    /// Past the end of the list stands a pair of plain wires, so that a project with no filter still has a verdict.
    pub fn candidate(&self, index: usize, deviations: &[f64]) -> Result<Candidate, Problems> {
        let Some(value) = self.filters.get(index) else {
            let filter = Filter::Circuit { circuit: Arc::new(Circuit(Vec::new())), ceiling: None };
            return Ok(Candidate {
                name: "No filter".into(),
                filter,
                circuit: None,
                ratings: Ratings::default(),
                provenance: Provenance::default(),
            });
        };
        let context = Context::new(&self.files, deviations);
        let node = context.node(value, format!("/filters/{index}"));
        let (((filter, circuit), ratings), provenance) = context.finish(filter(&node).zip(ratings(&node)))?;
        Ok(Candidate { name: self.filter_name(index), filter, circuit, ratings, provenance })
    }
}

fn price(node: &Node) -> (Option<Option<f64>>, String) {
    let text = node.value.as_str().unwrap_or_default();
    let figure = text.trim_matches(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '-'));
    let bare = if figure.is_empty() { node.value.clone() } else { figure.into() };
    let price = Node { value: &bare, ..node.clone() }.optional_number(Unit::Number, 0.0..=1e9);
    (price, text.replacen(figure, "", 1).trim().into())
}

fn ratings(node: &Node) -> Option<Ratings> {
    let (price, currency) = price(&node.key("price"));
    let [current, voltage, leakage, bleeder] = [
        ("rated_current_a", Unit::Ampere, 1e-3..=1e5),
        ("rated_voltage_v", Unit::Volt, 0.1..=1e5),
        ("leakage_a", Unit::Ampere, 0.0..=0.2),
        ("bleeder_ohm", Unit::Ohm, 1.0..=1e10),
    ]
    .map(|(key, unit, range)| if node.has(key) { node.key(key).optional_number(unit, range) } else { Some(None) });
    node.key("name").text()?;
    let link = node.key("link").text()?.trim();
    let link = if link.starts_with("www.") { format!("https://{link}") } else { link.into() };
    Some(Ratings {
        current_a: current?,
        voltage_v: voltage?,
        leakage_a: leakage?,
        bleeder_ohm: bleeder?,
        price: price?,
        currency,
        link,
    })
}

fn filter(node: &Node) -> Option<(Filter, Option<Arc<Circuit>>)> {
    node.object(&[
        "name",
        "note",
        "dm",
        "cm",
        "four_port",
        "circuit",
        "ceiling_db",
        "rated_current_a",
        "rated_voltage_v",
        "leakage_a",
        "bleeder_ohm",
        "price",
        "link",
    ])?;
    let has_modes = node.has("dm") || node.has("cm");
    if node.has("four_port") {
        if has_modes || node.has("circuit") {
            return node.fail("a four-port file is the whole filter, so it takes no modes or circuit beside it");
        }
        let sweep = node.key("four_port").optional(four_port)?;
        return Some((sweep.map_or_else(|| Filter::Modes(Box::default()), Filter::FourPort), None));
    }
    let circuit =
        node.key("circuit").optional(|stages| Some(Arc::new(Circuit(stages.list(200, |item| stage(&item))?))));
    if let (Some(Some(circuit)), false) = (&circuit, has_modes) {
        let ceiling = node.key("ceiling_db").optional_number(Unit::Decibel, 0.0..=300.0)?.map(from_db);
        return Some((Filter::Circuit { circuit: circuit.clone(), ceiling }, Some(circuit.clone())));
    }
    if has_modes && node.has("ceiling_db") {
        node.warn("The ceiling is not used: the loss comes from the curves, not from the circuit.".into());
    }
    let printed = circuit.clone().flatten().filter(|circuit| !circuit.0.is_empty());
    let modes = PerMode::new(|mode| mode_filter(&node.key(mode.key()), printed.as_ref()));
    circuit?;
    let modes = PerMode { dm: modes.dm?, cm: modes.cm? };
    if let Some(circuit) = &printed {
        review_printed_circuit(node, circuit, &modes);
    }
    Some((Filter::Modes(Box::new(modes)), printed))
}

/// The band takes port impedances from the circuit as true, so any reason to doubt it makes a pass only probable.
fn review_printed_circuit(node: &Node, circuit: &Circuit, modes: &PerMode<Option<ModeFilter>>) {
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

fn stage(node: &Node) -> Option<Stage> {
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

fn mode_filter(node: &Node, printed: Option<&Arc<Circuit>>) -> Option<Option<ModeFilter>> {
    if node.is_absent() {
        return Some(None);
    }
    let kinds = ["datasheet", "fixture", "two_port"];
    node.object(&kinds)?;
    let kind = node.one_of(&kinds)?;
    let source = node.key(kind);
    let port = |key: &str, of_circuit: fn(Arc<Circuit>) -> Port| {
        let given = source.key(key).optional(|impedance| impedance.impedance(None))?;
        Some(given.map(Port::Given).or(printed.cloned().map(of_circuit)).unwrap_or(Port::Unknown))
    };
    match kind {
        "datasheet" => {
            source.object(&["loss_50", "mains_side", "input_impedance", "output_impedance"])?;
            let (loss, mains_side) = (source.key("loss_50").optional(Node::loss_curve), mains_side(&source));
            let (input, output) = (port("input_impedance", Port::InputOf), port("output_impedance", Port::OutputOf));
            let (mains_side, input, output) = (mains_side?, input?, output?);
            Some(loss?.map(|loss_50_db| {
                warn_of_gain(&source, &loss_50_db);
                ModeFilter::Datasheet(Datasheet { loss_50_db, mains_side, input, output })
            }))
        }
        "fixture" => {
            source.object(&["attenuation", "recorded", "through", "input_impedance"])?;
            let (loss, input) =
                (source.key("attenuation").optional(Node::loss_curve), port("input_impedance", Port::InputOf));
            let (loss, input) = (loss?, input?);
            let Some(loss_db) = loss else { return Some(None) };
            Some(Some(ModeFilter::Fixture(Fixture { loss_db, recorded: recorded(&source)?, input })))
        }
        _ if !source.has("file") && source.value.is_object() => Some(None),
        _ => two_port(&source).map(Some),
    }
}

fn warn_of_gain(node: &Node, loss_db: &Curve) {
    if loss_db.values.iter().any(|&loss| loss < -1.0) {
        let place = super::place_within_filter(&node.path);
        node.warn(format!(
            "{place}: the 50 Ω loss is negative in places, which no passive filter’s is. Was a gain read as a loss?"
        ));
    }
}

fn mains_side(parent: &Node) -> Option<Option<MainsSide>> {
    parent.key("mains_side").optional(|side| match side.value.as_str() {
        Some("capacitor") => Some(MainsSide::Capacitor),
        Some("inductor") => Some(MainsSide::Inductor),
        Some(word) if word.starts_with(char::is_alphabetic) => side.expected("capacitor, inductor or a number"),
        _ => side.number(Unit::Number, 0.01..=100.0).map(MainsSide::Factor),
    })
}

/// There is no default: the choices lie 6 dB and more apart.
fn recorded(fixture: &Node) -> Option<Recorded> {
    let node = fixture.key("recorded");
    match node.value.as_str() {
        Some("generator") => Some(Recorded::Generator),
        Some("s21") => Some(Recorded::S21),
        Some("attenuation") => Some(Recorded::Attenuation),
        Some("through") => fixture.key("through").loss_curve().map(Recorded::Through),
        _ => node.expected("what the curve records: generator, s21, through or attenuation"),
    }
}

fn network(node: &Node, ports: usize) -> Option<(Arc<Reading>, Network)> {
    let file = node.file()?;
    let held = file.reading(Default::default()).map_or(ports, |reading| reading.ports());
    if held != ports {
        let found = if held == 0 { "a table".into() } else { format!("a {held}-port") };
        return node.fail(format!("expected a Touchstone {ports}-port, but {} holds {found}", file.name));
    }
    let reading = node.reading(file)?;
    let network = reading.network.clone()?;
    node.covers(file, &network.scattering.frequency_hz, false)?;
    // A filter's resonances are sharp: ten points a decade can be several dB off.
    if let Some(step) = widest_step(&network.scattering.frequency_hz)
        .filter(|step| step.high_hz > 1.2 * step.low_hz && !reading.is_doubtful)
    {
        node.doubt(format!(
            "{} has no point within {step}, where the loss is interpolated and may be several dB off.",
            file.name
        ));
    }
    Some((reading, network))
}

fn two_port(node: &Node) -> Option<ModeFilter> {
    node.object(&["file", "converter_port", "mains_side"])?;
    let (reading, network) = network(node, 2)?;
    let facing = node.key("converter_port").optional(|port| port.index(2))?.unwrap_or(0);
    if network.unmeasured.is_empty() {
        return Some(ModeFilter::TwoPort { network: network.scattering, reversed: facing == 1 });
    }
    // A one-path file is a loss curve with whichever port impedances were measured.
    let loss = reading
        .traces_of(Quantity::Loss)
        .next()
        .or_else(|| node.fail("the file has no transmission in it, only placeholders"))?;
    let port = |port: usize| {
        let values: Arc<[Complex]> = network.scattering.term(port, port).map(impedance_of).collect();
        let curve = ComplexCurve { frequency_hz: loss.frequency_hz.clone(), values };
        let is_measured = !network.unmeasured.contains(&(port, port));
        if is_measured {
            Port::Given(Impedance::Measured { curve, has_phase: true, factor: ONE })
        } else {
            Port::Unknown
        }
    };
    let loss_50_db = Curve { frequency_hz: loss.frequency_hz.clone(), values: loss.values.clone() };
    Some(ModeFilter::Datasheet(Datasheet {
        loss_50_db,
        mains_side: mains_side(node)?,
        input: port(facing),
        output: port(1 - facing),
    }))
}

fn four_port(node: &Node) -> Option<Arc<ModalSweep>> {
    node.object(&["file", "converter_ports", "mains_ports"])?;
    let (file, (_, network)) = (node.file()?, network(node, 4)?);
    if !network.unmeasured.is_empty() {
        return node
            .fail(format!("{} has terms that were never measured, and a four-port needs all sixteen", file.name));
    }
    let side = |key: &str| {
        let ports = node.key(key).list(2, |port| port.index(4))?;
        <[usize; 2]>::try_from(ports).ok().or_else(|| node.key(key).expected("two ports: [line, neutral]"))
    };
    let proposed = PortOrder::proposed(&network.scattering);
    let order = match node.has("converter_ports") || node.has("mains_ports") {
        true => PortOrder { converter: side("converter_ports")?, mains: side("mains_ports")? },
        false => {
            let [[a, b], [c, d]] = [proposed.converter, proposed.mains].map(|side| side.map(|port| port + 1));
            node.warn(format!(
                "{}: no port order is given, so {a} and {b} face the converter and {c} and {d} the mains.",
                file.name
            ));
            proposed
        }
    };
    if (0..4).any(|port| !order.converter.contains(&port) && !order.mains.contains(&port)) {
        return node.fail("each of the ports 1 to 4 must be used once");
    }
    if proposed != order && proposed.fit_db(&network.scattering) > order.fit_db(&network.scattering) + 10.0 {
        let [a, b] = proposed.converter.map(|port| port + 1);
        node.doubt(format!(
            "{}: the data suggests that ports {a} and {b} are on one side. Check the port order.",
            file.name
        ));
    }
    Some(file.cached(format!("{order:?}"), || ModalSweep::new(&network.scattering, order)))
}
