//! A worked example for each route. Their files are computed from assumed circuits; none is a measurement.

mod capture;
mod drive;
mod files;
mod lab;
mod nameplate;

use crate::analysis::Bench;
use crate::export::touchstone;
use crate::network::{FIFTY_OHM, Mode, ONE, REFERENCE_OHM, TwoPort, reflection_of};
use crate::project::Project;
use crate::spec::Problems;
use crate::units::{Dbuv, db, plain};
use files::{COMPUTED, attach, circuit_of, sweep, table};
use serde_json::{Value, json};

pub struct Example {
    pub name: &'static str,
    build: fn() -> Result<Project, Problems>,
}

impl Example {
    pub fn project(&self) -> Result<Project, Problems> {
        (self.build)()
    }
}

/// The page opens on the first.
pub const EXAMPLES: [Example; 13] = [
    Example { name: "The paper’s method: 50 Ω curves and input impedances", build: paper },
    Example { name: "I failed at the lab", build: lab::project },
    Example { name: "Only a datasheet: its curves and its printed circuit", build: datasheet },
    Example { name: "A circuit, with tolerances", build: circuit },
    Example { name: "Two .s2p files", build: two_ports },
    Example { name: "One .s4p file, with mode conversion", build: four_port },
    Example { name: "A measured converter: impedances and DM and CM scans", build: measured },
    Example { name: "One line scan with no filter, and a datasheet", build: line_scan },
    Example { name: "An automotive buck converter, by its nameplate, CISPR 25", build: nameplate::buck },
    Example { name: "A 65 W flyback, by its nameplate, CISPR 32", build: nameplate::flyback },
    Example { name: "A 4 kW motor drive on three phases, IEC 61800-3", build: drive::project },
    Example { name: "An oscilloscope’s capture, and no receiver", build: capture::project },
    Example { name: "Five filters compared", build: compared },
];

/// The paper gives the voltages, the power, the frequency and two 15 nF earth capacitors. All else is assumed.
const RECTIFIER: &str = r#"{
    "format": 1,
    "setup": { "lisn": "50uH", "limit": "cispr11-b", "detector": "average", "power_w": 500 },
    "converter": { "boost_pfc": {
        "mains_peak_v": 325, "output_v": 400, "switching_hz": 500000,
        "inductor": "(220uH + 0.2ohm) || 12kohm || 15pF", "capacitor": "1uF + 25mohm + 10nH",
        "heatsink": "12pF", "earth": "30nF + 0.1ohm + 6nH", "assumed": ["inductor", "capacitor", "heatsink"]
    } }
}"#;

/// Y capacitors, an X capacitor, a choke and another X capacitor: the commonest commercial filter.
fn single_stage(y: &str, [inner_x, outer_x]: [&str; 2], choke: &str, leakage: &str) -> Value {
    json!([
        { "y": format!("{y} + 0.15ohm + 4nH") },
        { "x": format!("{inner_x} + 30mohm + 12nH") },
        { "choke": { "cm": format!("{choke} || 40kohm || 6pF"), "dm": format!("({leakage} + 80mohm) || 5kohm || 6pF") } },
        { "x": format!("{outer_x} + 30mohm + 12nH") },
    ])
}

fn usual_stages() -> Value {
    single_stage("6.8nF", ["470nF", "150nF"], "10mH", "27uH")
}

fn rectifier(title: &str, note: &str) -> Result<Project, Problems> {
    let mut project = Project::parse(RECTIFIER)?;
    project.set("/title", title.into());
    project.set("/note", note.into());
    Ok(project)
}

/// A filter as its maker would describe it.
fn add_datasheet(project: &mut Project, name: &str, with_input_impedance: bool) -> Result<(), Problems> {
    let circuit = circuit_of(usual_stages())?;
    let mut filter = json!({ "name": name });
    for mode in Mode::BOTH {
        let drive = |hz: f64| circuit.modes(hz)[mode].drive(FIFTY_OHM);
        let loss = table("Insertion loss (dB)", &sweep(), &|_, hz| {
            format!("{:.2}", db(drive(hz).insertion_loss(FIFTY_OHM, FIFTY_OHM)))
        });
        let mut sheet = json!({ "loss_50": attach(project, &format!("filter_{}_loss.csv", mode.key()), loss), "mains_side": mode.pick("capacitor", "inductor") });
        if with_input_impedance {
            let cells = |_, hz| {
                format!(
                    "{},{:.2}",
                    plain(drive(hz).input_impedance().norm(), 5),
                    drive(hz).input_impedance().arg().to_degrees()
                )
            };
            sheet["input_impedance"] = attach(
                project,
                &format!("filter_{}_zin.csv", mode.key()),
                table("|Z| (Ohm),Phase (deg)", &sweep(), &cells),
            );
        }
        sheet["assumed"] = json!(["loss_50", "input_impedance"]);
        filter[mode.key()] = json!({ "datasheet": sheet });
    }
    project.add_filter(filter);
    Ok(())
}

fn paper() -> Result<Project, Problems> {
    let note =
        "An example after the paper’s rectifier. Values marked “assumed” are not the paper’s: replace them with yours.";
    let mut project = rectifier("500 W boost PFC rectifier", note)?;
    add_datasheet(&mut project, "Single-stage filter", true)?;
    Ok(project)
}

fn datasheet() -> Result<Project, Problems> {
    let note = "The curves give the loss, and the circuit printed beside them gives the port impedances. All values are assumed.";
    let mut project = rectifier("A filter known by its datasheet", note)?;
    add_datasheet(&mut project, "Datasheet filter", false)?;
    project.set("/filters/0/circuit", single_stage("6.8nF±20%", ["470nF±10%", "150nF±10%"], "10mH", "27uH"));
    Ok(project)
}

fn circuit() -> Result<Project, Problems> {
    let mut project = rectifier(
        "A filter as a circuit",
        "Open “Advice” for the smallest change that passes. All values are assumed.",
    )?;
    project.add_filter(json!({ "name": "Own design", "circuit": single_stage("6.8nF±20%", ["470nF±10%", "150nF±10%"], "10mH±30%", "27uH"), "bleeder_ohm": 330e3 }));
    project.set("/setup/leakage_budget_a", 3.5e-3.into());
    Ok(project)
}

fn two_ports() -> Result<Project, Problems> {
    let mut project = rectifier(
        "A filter as two .s2p files",
        "With the whole network known, the loss is exact. The files are computed, not measured.",
    )?;
    let circuit = circuit_of(usual_stages())?;
    let mut filter = json!({ "name": "Network-analyser data" });
    for mode in Mode::BOTH {
        let text = touchstone(&[COMPUTED, "Port 1 faces the converter."], &sweep(), |hz| {
            let TwoPort { a, b, c, d } = circuit.modes(hz)[mode];
            let (b, c) = (b / REFERENCE_OHM, c * REFERENCE_OHM);
            [[a + b - c - d, ONE * 2.0], [ONE * 2.0, b + d - a - c]].map(|row| row.map(|term| term / (a + b + c + d)))
        });
        filter[mode.key()] = json!({ "two_port": attach(&mut project, &format!("filter_{}.s2p", mode.key()), text) });
    }
    project.add_filter(filter);
    Ok(project)
}

fn four_port() -> Result<Project, Problems> {
    let mut project = rectifier(
        "A filter as one .s4p file",
        "Unequal Y capacitors turn one mode into the other. The file is computed, not measured.",
    )?;
    let mut stages = single_stage("6.8nF", ["470nF"; 2], "10mH", "100uH");
    stages[1] = stages[2].take();
    stages[2] = json!({ "y": { "line": "4.7nF + 0.15ohm + 4nH", "neutral": "2.2nF + 0.2ohm + 6nH" } });
    stages[3] = json!({ "x": "100nF + 30mohm + 12nH" });
    let circuit = circuit_of(stages)?;
    let text = touchstone(&[COMPUTED], &sweep(), |hz| circuit.four_port(hz).single_ended_scattering());
    let mut network = attach(&mut project, "filter.s4p", text);
    (network["converter_ports"], network["mains_ports"]) = (json!([1, 2]), json!([3, 4]));
    project.add_filter(json!({ "name": "Unbalanced filter", "four_port": network }));
    Ok(project)
}

/// What a receiver would show of the model: each harmonic through its bandwidth, over a noise floor.
fn scan(bench: &Bench, volts: &dyn Fn(usize) -> f64) -> String {
    // From just under 150 kHz to 30 MHz, in steps of less than half the bandwidth.
    let frequency_hz: Vec<f64> = (37..=7500).map(|step| f64::from(step) * 4e3).collect();
    let harmonics = &bench.emission.frequency_hz;
    table("Average (dBuV)", &frequency_hz, &|index, hz| {
        let nearest = harmonics.partition_point(|&harmonic| harmonic < hz - 250e3).min(harmonics.len() - 1);
        let skirt = 0.5_f64.powf(((hz - harmonics[nearest]) / 4.5e3).powi(2));
        format!("{:.2}", Dbuv::from_volts(volts(nearest) * skirt + Dbuv(28.0 + (index * 7 % 5) as f64 * 0.6).volts()).0)
    })
}

fn measured() -> Result<Project, Problems> {
    let mut project = rectifier(
        "A measured converter",
        "The scans and impedances are computed from the rectifier’s model, not measured.",
    )?;
    let bench = Bench::of(&project)?;
    let mut converter = json!({});
    for mode in Mode::BOTH {
        let impedance = touchstone(&[COMPUTED], &sweep(), |hz| {
            [[reflection_of(bench.equipment.terminations(0, hz).source[mode].phasor())]]
        });
        let noise = scan(&bench, &|index| Dbuv(bench.unfiltered_dbuv()[mode][index]).volts());
        converter[mode.key()] = json!({
            "impedance": attach(&mut project, &format!("converter_{}.s1p", mode.key()), impedance),
            "noise": attach(&mut project, &format!("scan_{}.csv", mode.key()), noise),
        });
    }
    project.set("/converter", json!({ "measured": converter }));
    project.set("/setup/supply_v", 230.into());
    add_datasheet(&mut project, "Single-stage filter", true)?;
    Ok(project)
}

fn line_scan() -> Result<Project, Problems> {
    let mut project = rectifier(
        "One line scan",
        "Only the converter’s kind is known, so the likely range is wide. The scan is computed, not measured.",
    )?;
    let bench = Bench::of(&project)?;
    let levels = bench.unfiltered_dbuv();
    let text = scan(&bench, &|index| Dbuv(levels.dm[index]).volts().hypot(Dbuv(levels.cm[index]).volts()));
    let line = attach(&mut project, "scan_line.csv", text);
    project.set("/converter", json!({ "measured": { "line": line, "kind": "pfc" } }));
    add_datasheet(&mut project, "Single-stage filter", true)?;
    Ok(project)
}

fn compared() -> Result<Project, Problems> {
    let mut project =
        rectifier("Five filters compared", "Open “Compare”. The filters, ratings and prices are invented.")?;
    for (name, stages, amperes, price) in [
        ("Compact 3 A", single_stage("2.2nF", ["100nF"; 2], "3.3mH", "10uH"), 3, 3.1),
        ("Standard 3 A", usual_stages(), 3, 4.2),
        ("High loss 2 A", single_stage("10nF", ["470nF"; 2], "15mH", "56uH"), 2, 5.4),
        ("High loss 4 A", single_stage("10nF", ["470nF"; 2], "12mH", "39uH"), 4, 7.9),
        ("Heavy 6 A", single_stage("15nF", ["1uF"; 2], "12mH", "68uH"), 6, 12.5),
    ] {
        project.add_filter(json!({ "name": name, "circuit": stages, "ceiling_db": 110, "rated_current_a": amperes, "rated_voltage_v": 250, "price": price }));
    }
    project.selected = 1;
    Ok(project)
}

/// What "New" opens.
pub fn empty() -> Result<Project, Problems> {
    Project::parse(
        r#"{ "format": 1, "converter": { "measured": {} }, "filters": [{ "dm": { "datasheet": {} }, "cm": { "datasheet": {} } }] }"#,
    )
}
