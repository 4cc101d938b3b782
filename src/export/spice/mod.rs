//! A deck for ngspice: converter, filter and LISN as real wires, run once for each mode with and without the filter.

mod netlist;
mod wires;

use super::{VERSION, one_line};
use crate::analysis::{Analysis, Bench, Evaluation};
use crate::emc::{Converter, DmPath, Filter, Lisn, Stage, interface_multiplier};
use crate::network::{Complex, Conductors, FourPort, Mode, ONE, REFERENCE_OHM, Series, Span, ZERO};
use crate::project::Project;
use crate::spec::Problems;
use crate::units::from_db;
use netlist::{Netlist, reference_ohm};
use wires::{MODES_ON_NEUTRAL, Wires, nodes};

const POINTS_PER_DECADE: f64 = 20.0;

/// For the selected filter, at nominal values and the operating point that decides.
pub fn spice(project: &Project) -> Result<String, Problems> {
    let bench = Bench::of(project)?;
    let evaluation = Analysis::of_filter(project, &bench, project.selected, Series::default())?.evaluation.clone();
    let modes: Vec<Mode> = Mode::BOTH.into_iter().filter(|&mode| evaluation.candidate.filter.describes(mode)).collect();
    let sweep = sweep(&evaluation, &modes).ok_or_else(|| {
        let lack = "a SPICE deck needs an estimate of the loss, and so the converter’s and the filter’s impedances with their phases";
        Problems::at("", lack)
    })?;
    let lisn = &bench.equipment.setup.lisn;
    if lisn.is_earthed() && !is_network(&evaluation.candidate.filter) {
        let lack = "with an earthed return, a SPICE deck needs the filter’s whole network: a circuit with no ceiling, or Touchstone files";
        return Err(Problems::at("", lack));
    }
    let mut deck = Netlist::new(&sweep);
    deck.line(&format!("* FilterFit {VERSION}. Run with: ngspice -b THIS_FILE"));
    deck.line(&format!("* Project: {}", one_line(project.title())));
    deck.line(&format!("* Filter: {}", one_line(&evaluation.candidate.spec.name)));
    deck.line("* Prints each mode's insertion loss in dB. Measured data stands as tables over frequency, for AC analysis only.");
    if bench.equipment.is_on_dc() {
        deck.line("* The nodes named line are +, and those named neutral are -.");
    }
    let wires = Wires::of(lisn.conductors);
    deck.line(&wires.transformer());
    converter(&mut deck, wires, &evaluation);
    deck.line(&format!(".subckt lisn {}", wires.listed("")));
    deck.impedance(&lisn.line, wires.names[0], "0");
    if lisn.is_earthed() {
        deck.line("* The return is bonded to the ground plane, and has no LISN.");
    }
    for wire in &wires.names[1..] {
        deck.impedance(lisn.bond.as_ref().unwrap_or(&lisn.line), wire, "0");
    }
    deck.line(&format!(".ends\n\n.subckt filter {} {}", wires.listed("_in"), wires.listed("_out")));
    match plain_ladder(&evaluation.candidate.filter) {
        Some(stages) => ladder(&mut deck, wires, &stages),
        None => tabulated_filter(&mut deck, wires, &evaluation),
    }
    deck.line(".ends\n");
    benches(&mut deck, wires, &modes, &sweep, lisn);
    Ok(deck.text)
}

/// The longest stretch of ngspice's own decade sweep over which every described mode has an estimate.
fn sweep(evaluation: &Evaluation, modes: &[Mode]) -> Option<Vec<f64>> {
    let span = evaluation.bench.span();
    let steps = (span.low_hz.log10() * POINTS_PER_DECADE).floor() as i32
        ..=(span.high_hz.log10() * POINTS_PER_DECADE).ceil() as i32;
    let all: Vec<f64> = steps.map(|step| 10f64.powf(f64::from(step) / POINTS_PER_DECADE)).collect();
    let is_known = |index: usize| {
        !modes.is_empty() && modes.iter().all(|&mode| evaluation.losses_at(all[index])[mode].estimate.is_finite())
    };
    let longest = Span::runs(&all, is_known)
        .into_iter()
        .max_by(|a, b| (a.high_hz / a.low_hz).total_cmp(&(b.high_hz / b.low_hz)))?;
    Some(all.iter().copied().filter(|&hz| longest.contains(hz)).collect()).filter(|sweep: &Vec<f64>| sweep.len() > 1)
}

fn converter(deck: &mut Netlist, wires: Wires, evaluation: &Evaluation) {
    deck.line("* dm_source and cm_source are the switch node in a model, and the open-circuit voltages otherwise.");
    // A filter that is known only by its curves is solved mode by mode.
    let is_on_neutral =
        evaluation.bench.equipment.setup.lisn.is_source_on_minus && evaluation.candidate.filter.has_whole_network();
    if is_on_neutral {
        deck.line(MODES_ON_NEUTRAL);
    }
    let modes = if is_on_neutral { "modes_on_neutral" } else { "modes" };
    let lines = wires.listed("");
    deck.line(&format!(
        ".subckt converter {lines} dm_source cm_source\nXmodes {lines} {} {modes}",
        wires.listed_modes("")
    ));
    for (&mode, name) in wires.modes.iter().zip(wires.mode_names) {
        // The second DM of three lines has the impedance of the first, and no source.
        let source = if *name == mode.key() { format!("{name}_source") } else { "0".into() };
        mode_source(deck, evaluation, mode, &source, name);
    }
    deck.line(".ends\n");
}

/// One mode of the converter, from the node of its `source` to its `port`.
fn mode_source(deck: &mut Netlist, evaluation: &Evaluation, mode: Mode, source: &str, port: &str) {
    match &evaluation.bench.equipment.converter {
        Converter::Modelled(model) => {
            let point = &model.operating_points[evaluation.operating_point()];
            let behind_lines = format!("{port}_inner");
            let port = match &point.in_lines[mode] {
                Some(lines) => {
                    deck.impedance(lines, &behind_lines, port);
                    &behind_lines
                }
                None => port,
            };
            match (mode, &point.path) {
                (Mode::Cm, _) => deck.impedance(&point.heatsink, source, port),
                (Mode::Dm, DmPath::Inductor(inductor)) => deck.impedance(inductor, source, port),
                (Mode::Dm, DmPath::Pulsed { siemens }) => {
                    deck.line(&format!("Gswitch_{port} {port} 0 {source} 0 {siemens:e}"));
                    let is_by_nameplate = point.waveform.cycle().is_some() || point.inverter().is_some();
                    if is_by_nameplate || point.captured.dm.is_some() || point.captured.cm.is_some() {
                        deck.line("* Here 1 V at dm_source stands for 1 A of the switch's current.");
                    }
                }
            }
            deck.impedance(mode.pick(&point.capacitor, &point.earth), port, "0");
        }
        Converter::Measured(measured) => {
            let stand_in = match measured.kind {
                Some(kind) => kind.typical(measured.conductors)[mode].middle(),
                None => crate::network::Impedance::Resistor(REFERENCE_OHM),
            };
            deck.impedance(measured.given_impedance(mode).unwrap_or(&stand_in), source, port);
        }
    }
}

/// The stages of a filter that is made of parts alone, with no coupling between them.
fn plain_ladder(filter: &Filter) -> Option<Vec<&Stage>> {
    let mut stages = Vec::new();
    for member in filter.members() {
        let Filter::Circuit { circuit, ceiling: None, stray_h } = member else { return None };
        if circuit.has_measured_stage() || stray_h.is_some_and(|henry| henry != 0.0) {
            return None;
        }
        stages.extend(&circuit.stages);
    }
    Some(stages)
}

fn ladder(deck: &mut Netlist, wires: Wires, stages: &[&Stage]) {
    let mut here = nodes(wires.names, "_in");
    for (stage, number) in stages.iter().zip(1..) {
        deck.line(&format!("* stage {number}"));
        let next = nodes(wires.names, &format!("_{number}"));
        match stage {
            Stage::X(part) => {
                for (index, from) in here.iter().enumerate() {
                    here[index + 1..].iter().for_each(|to| deck.impedance(part, from, to));
                }
            }
            Stage::Y(pair) | Stage::Series(pair) => {
                for (index, from) in here.iter().enumerate() {
                    let part = if index == 0 { pair.wires().line } else { pair.wires().neutral };
                    deck.impedance(part, from, if matches!(stage, Stage::Y(_)) { "0" } else { &next[index] });
                }
            }
            Stage::Star(star) => {
                let point = format!("star_{number}");
                here.iter().for_each(|from| deck.impedance(&star.x, from, &point));
                if let Some(part) = &star.earth {
                    deck.impedance(part, &point, "0");
                }
            }
            Stage::Choke(choke) => {
                for (side, ends) in [("a", &here), ("b", &next)] {
                    let modes = wires.listed_modes(&format!("{number}{side}"));
                    deck.line(&format!("X{number}{side} {} {modes} modes", ends.join(" ")));
                }
                for (&mode, name) in wires.modes.iter().zip(wires.mode_names) {
                    deck.impedance(&choke[mode], &format!("{name}{number}a"), &format!("{name}{number}b"));
                }
            }
            // A filter with one is tabulated as a whole.
            Stage::Measured(_) => {}
        }
        if matches!(stage, Stage::Series(_) | Stage::Choke(_)) {
            here = next;
        }
    }
    for (name, last) in wires.names.iter().zip(&here) {
        deck.line(&format!("V{name} {last} {name}_out 0"));
    }
}

fn is_network(filter: &Filter) -> bool {
    !filter.has_ceiling() && Mode::BOTH.iter().all(|&mode| filter.is_exact(mode))
}

fn tabulated_filter(deck: &mut Netlist, wires: Wires, evaluation: &Evaluation) {
    let filter = &evaluation.candidate.filter;
    let is_network = is_network(filter);
    if !is_network {
        deck.line("* The network is not known. Each mode is its input impedance and its estimated attenuation into this LISN.");
    }
    if evaluation.candidate.spec.description.has_six_port() {
        deck.line("* A six-port stands as its two modes, without its conversion.");
    }
    let count = wires.modes.len();
    for (side, first) in [("in", 1), ("out", count + 1)] {
        let ports: String = (first..first + count).map(|port| format!(" p{port}")).collect();
        deck.line(&format!("X{side} {}{ports} modes", wires.listed(&format!("_{side}"))));
    }
    deck.scattering(wires.modes, &|hz| match filter {
        Filter::FourPort(sweep) => sweep.scattering_at(hz),
        _ if is_network => filter.four_port(hz).unwrap_or(FourPort::THROUGH).modal_scattering(),
        _ => estimated_scattering(evaluation, hz),
    });
}

/// An input impedance, and an ideal source that gives the LISN the estimated voltage.
fn estimated_scattering(evaluation: &Evaluation, hz: f64) -> [[Complex; 4]; 4] {
    let losses = evaluation.losses_at(hz);
    let around = evaluation.terminations(hz);
    let mut s = [[ZERO; 4]; 4];
    for mode in Mode::BOTH.into_iter().filter(|&mode| losses[mode].estimate.is_finite()) {
        let (port, ohm) = (mode as usize, reference_ohm(mode));
        let input = losses[mode].input_impedance.phasor();
        let gain = interface_multiplier(around.source[mode].phasor(), input, around.load[mode]) / losses[mode].estimate;
        s[port][port] = (input - ohm) / (input + ohm);
        s[port + 2][port] = (ONE + s[port][port]) * gain.max(from_db(-400.0));
        s[port + 2][port + 2] = -ONE;
    }
    s
}

fn benches(deck: &mut Netlist, wires: Wires, modes: &[Mode], sweep: &[f64], lisn: &Lisn) {
    let mut results = String::new();
    deck.line("Vdrive drive 0 dc 0 ac 1");
    for mode in modes {
        let (key, sources) = (mode.key(), mode.pick("drive 0", "0 drive"));
        let at = |place: &str| nodes(wires.names, &format!("_{key}_{place}"));
        let [input, output, bare] = ["in", "out", "bare"].map(|place| at(place).join(" "));
        deck.line(&format!(
            "* {} with the filter, and without it\n\
             X{key}1 {input} {sources} converter\n\
             X{key}2 {input} {output} filter\n\
             X{key}3 {output} lisn\n\
             X{key}4 {bare} {sources} converter\n\
             X{key}5 {bare} lisn",
            mode.label()
        ));
        let level = |place: &str| {
            let volts: Vec<String> = at(place).iter().map(|node| format!("v({node})")).collect();
            match mode {
                _ if lisn.is_earthed() => format!("db({})", volts[0]),
                Mode::Dm => format!("db(({} - {}) * {})", volts[0], volts[1], Conductors::DM_SHARE_ON_LINE),
                Mode::Cm => format!("db(({}) / {})", volts.join(" + "), volts.len()),
            }
        };
        results +=
            &format!("let bare_{key}_db = {}\nlet loss_{key}_db = bare_{key}_db - {}\n", level("bare"), level("out"));
    }
    let names = |kind: &str| modes.iter().map(|mode| format!(" {kind}_{}_db", mode.key())).collect::<String>();
    let Span { low_hz, high_hz } = Span::of(sweep);
    deck.line(&format!(
        "\n* The bare_ vectors are the levels on one LISN line with no filter, for 1 V at the source.\n\
         .options noopac rshunt=1e15\n.control\nset width=200\nset nobreak\nset numdgt=8\n\
         ac dec {POINTS_PER_DECADE} {low_hz:e} {:e}\n{results}print{}{}\nif $?batchmode\nquit\nend\n.endc\n.end",
        high_hz * (1.0 + 1e-9),
        names("loss"),
        names("bare"),
    ));
}
