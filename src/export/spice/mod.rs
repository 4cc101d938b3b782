//! A deck for ngspice: converter, filter and LISN as three wires, run once for each mode with and without the filter.

mod netlist;

use super::{VERSION, one_line};
use crate::analysis::{Analysis, Bench, Evaluation};
use crate::emc::{Converter, DmPath, Filter, Lisn, Stage, interface_multiplier};
use crate::network::{Complex, Conductors, FourPort, Mode, ONE, REFERENCE_OHM, Series, Span, ZERO};
use crate::project::Project;
use crate::spec::Problems;
use crate::units::from_db;
use netlist::Netlist;

const POINTS_PER_DECADE: f64 = 20.0;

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
const MODES_ON_NEUTRAL: &str = "\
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
    deck.line(MODES);
    converter(&mut deck, &evaluation);
    deck.line(".subckt lisn line neutral");
    deck.impedance(&lisn.line, "line", "0");
    if lisn.is_earthed() {
        deck.line("* The return is bonded to the ground plane, and has no LISN.");
    }
    deck.impedance(lisn.bond.as_ref().unwrap_or(&lisn.line), "neutral", "0");
    deck.line(".ends\n\n.subckt filter line_in neutral_in line_out neutral_out");
    match plain_ladder(&evaluation.candidate.filter) {
        Some(stages) => ladder(&mut deck, &stages),
        None => tabulated_filter(&mut deck, &evaluation),
    }
    deck.line(".ends\n");
    benches(&mut deck, &modes, &sweep, lisn);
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

fn converter(deck: &mut Netlist, evaluation: &Evaluation) {
    deck.line("* dm_source and cm_source are the switch node in a model, and the open-circuit voltages otherwise.");
    // A filter that is known only by its curves is solved mode by mode.
    let is_on_neutral =
        evaluation.bench.equipment.setup.lisn.is_source_on_minus && evaluation.candidate.filter.has_whole_network();
    if is_on_neutral {
        deck.line(MODES_ON_NEUTRAL);
    }
    let modes = if is_on_neutral { "modes_on_neutral" } else { "modes" };
    deck.line(&format!(".subckt converter line neutral dm_source cm_source\nXmodes line neutral dm cm {modes}"));
    match &evaluation.bench.equipment.converter {
        Converter::Modelled(model) => {
            let point = &model.operating_points[evaluation.operating_point()];
            match &point.path {
                DmPath::Inductor(inductor) => deck.impedance(inductor, "dm_source", "dm"),
                DmPath::Pulsed { siemens } => deck.line(&format!("Gswitch dm 0 dm_source 0 {siemens:e}")),
            }
            let is_captured = point.captured.dm.is_some() || point.captured.cm.is_some();
            if matches!(point.path, DmPath::Pulsed { .. }) && (point.waveform.cycle().is_some() || is_captured) {
                deck.line("* Here 1 V at dm_source stands for 1 A of the switch's current.");
            }
            deck.impedance(&point.capacitor, "dm", "0");
            deck.impedance(&point.heatsink, "cm_source", "cm");
            deck.impedance(&point.earth, "cm", "0");
        }
        Converter::Measured(measured) => {
            for mode in Mode::BOTH {
                let stand_in = match measured.kind {
                    Some(kind) => kind.typical()[mode].middle(),
                    None => crate::network::Impedance::Resistor(REFERENCE_OHM),
                };
                deck.impedance(
                    measured.given_impedance(mode).unwrap_or(&stand_in),
                    &format!("{}_source", mode.key()),
                    mode.key(),
                );
            }
        }
    }
    deck.line(".ends\n");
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

fn ladder(deck: &mut Netlist, stages: &[&Stage]) {
    let mut wires = ["line_in".to_owned(), "neutral_in".to_owned()];
    for (stage, number) in stages.iter().zip(1..) {
        deck.line(&format!("* stage {number}"));
        let next = [format!("line{number}"), format!("neutral{number}")];
        match stage {
            Stage::X(part) => deck.impedance(part, &wires[0], &wires[1]),
            Stage::Y(pair) => {
                deck.impedance(pair.wires().line, &wires[0], "0");
                deck.impedance(pair.wires().neutral, &wires[1], "0");
            }
            Stage::Series(pair) => {
                deck.impedance(pair.wires().line, &wires[0], &next[0]);
                deck.impedance(pair.wires().neutral, &wires[1], &next[1]);
            }
            Stage::Choke(choke) => {
                for (side, [line, neutral]) in [("a", &wires), ("b", &next)] {
                    deck.line(&format!("X{number}{side} {line} {neutral} dm{number}{side} cm{number}{side} modes"));
                }
                for mode in Mode::BOTH {
                    deck.impedance(
                        &choke[mode],
                        &format!("{}{number}a", mode.key()),
                        &format!("{}{number}b", mode.key()),
                    );
                }
            }
            // A filter with one is tabulated as a whole.
            Stage::Measured(_) | Stage::Star(_) => {}
        }
        if matches!(stage, Stage::Series(_) | Stage::Choke(_)) {
            wires = next;
        }
    }
    deck.line(&format!("Vline {} line_out 0\nVneutral {} neutral_out 0", wires[0], wires[1]));
}

fn is_network(filter: &Filter) -> bool {
    !filter.has_ceiling() && Mode::BOTH.iter().all(|&mode| filter.is_exact(mode))
}

fn tabulated_filter(deck: &mut Netlist, evaluation: &Evaluation) {
    let filter = &evaluation.candidate.filter;
    let is_network = is_network(filter);
    if !is_network {
        deck.line("* The network is not known. Each mode is its input impedance and its estimated attenuation into this LISN.");
    }
    deck.line("Xin line_in neutral_in p1 p2 modes\nXout line_out neutral_out p3 p4 modes");
    deck.scattering(Mode::BOTH.map(|mode| REFERENCE_OHM * Conductors::Two.per_line_ohm(mode)), &|hz| match filter {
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
        let (port, ohm) = (mode as usize, REFERENCE_OHM * Conductors::Two.per_line_ohm(mode));
        let input = losses[mode].input_impedance.phasor();
        let gain = interface_multiplier(around.source[mode].phasor(), input, around.load[mode]) / losses[mode].estimate;
        s[port][port] = (input - ohm) / (input + ohm);
        s[port + 2][port] = (ONE + s[port][port]) * gain.max(from_db(-400.0));
        s[port + 2][port + 2] = -ONE;
    }
    s
}

fn benches(deck: &mut Netlist, modes: &[Mode], sweep: &[f64], lisn: &Lisn) {
    let mut results = String::new();
    deck.line("Vdrive drive 0 dc 0 ac 1");
    for mode in modes {
        let (key, sources, sign) = (mode.key(), mode.pick("drive 0", "0 drive"), mode.pick('-', '+'));
        deck.line(&format!(
            "* {} with the filter, and without it\n\
             X{key}1 {key}_l1 {key}_n1 {sources} converter\n\
             X{key}2 {key}_l1 {key}_n1 {key}_l {key}_n filter\n\
             X{key}3 {key}_l {key}_n lisn\n\
             X{key}4 {key}_l0 {key}_n0 {sources} converter\n\
             X{key}5 {key}_l0 {key}_n0 lisn",
            mode.label()
        ));
        let level = |end: &str| match lisn.is_earthed() {
            true => format!("db(v({key}_l{end}))"),
            false => format!("db((v({key}_l{end}) {sign} v({key}_n{end})) / 2)"),
        };
        results += &format!("let bare_{key}_db = {}\nlet loss_{key}_db = bare_{key}_db - {}\n", level("0"), level(""));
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
