//! What bounds a filter besides noise: leakage, discharge, stability and ratings.

use crate::emc::{Stage, Waveform};
use crate::network::{Impedance, Mode, Span, abs, parallel};
use crate::project::{Candidate, Equipment};
use crate::units::{db, hertz, si, tenths};
use std::f64::consts::{SQRT_2, TAU};

/// What a plug's pins may still hold when the time is up.
const SAFE_V: f64 = 60.0;
/// The usual allowance between the filter's impedance and the converter's.
const STABILITY_DB: f64 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    pub name: &'static str,
    /// `None` where the data does not decide.
    pub is_met: Option<bool>,
    pub text: String,
}

impl Check {
    pub fn status(&self) -> &'static str {
        self.is_met.map_or("Not judged", |is_met| if is_met { "Met" } else { "Not met" })
    }
}

pub fn all(equipment: &Equipment, candidate: &Candidate) -> Vec<Check> {
    let check = |name, finding: Finding| {
        let (is_met, text) = finding.unwrap_or_else(|lack| (None, lack.into()));
        Check { name, is_met, text }
    };
    vec![
        check("Earth leakage", leakage(equipment, candidate)),
        check("X-capacitor discharge", discharge(equipment, candidate)),
        check("Stability (Middlebrook)", stability(equipment, candidate)),
        check("Ratings", ratings(equipment, candidate)),
    ]
}

/// Whether the check is met and why, or else what it lacks.
type Finding = Result<(Option<bool>, String), &'static str>;

const NO_VOLTAGE: &str = "Needs the supply voltage, under Test set-up.";

/// The RMS voltage and the power of each of a boost PFC's operating points.
fn mains_points(equipment: &Equipment) -> impl Iterator<Item = (f64, Option<f64>)> {
    equipment.converter.stages().iter().filter_map(|stage| match stage.waveform {
        Waveform::BoostPfc { mains_peak_v, .. } => Some((mains_peak_v / SQRT_2, stage.power_w)),
        Waveform::Trapezoid { .. } => None,
    })
}

/// RMS: the highest of the supply and a boost PFC's mains.
fn supply_v(equipment: &Equipment) -> Option<f64> {
    mains_points(equipment).map(|point| point.0).chain(equipment.setup.supply.volts).reduce(f64::max)
}

/// Volts and amperes: of the supply as given, and of each operating point. Low mains draws the most.
fn loads(equipment: &Equipment) -> impl Iterator<Item = (f64, f64)> {
    let supply = equipment.setup.supply;
    let given = supply
        .volts
        .or_else(|| supply_v(equipment))
        .and_then(|volts| Some((volts, supply.current_a.or(supply.power_w.map(|watts| watts / volts))?)));
    given.into_iter().chain(mains_points(equipment).filter_map(|(volts, watts)| Some((volts, watts? / volts))))
}

fn load_a(equipment: &Equipment) -> Option<f64> {
    loads(equipment).map(|load| load.1).chain(equipment.setup.supply.current_a).reduce(f64::max)
}

/// At the lowest frequency that the part is known at.
fn capacitance(part: &Impedance) -> f64 {
    let at = |hz: f64| part.at(hz).inv().im / (TAU * hz);
    Span::new(50.0, 1e7).log_grid(4.0).into_iter().map(at).find(|farad| !farad.is_nan()).unwrap_or(0.0).max(0.0)
}

fn stages(candidate: &Candidate) -> &[Stage] {
    candidate.circuit.as_ref().map_or(&[], |circuit| &circuit.0)
}

/// The filter's and the converter's. With neutral at earth potential only the live line's capacitors conduct, and a
/// plug may go in either way round. Half of the converter's earth capacitance is taken to be on each line.
fn leakage_a(equipment: &Equipment, candidate: &Candidate) -> Result<(f64, f64), &'static str> {
    let per_farad = supply_v(equipment).ok_or(NO_VOLTAGE)? * TAU * equipment.setup.supply.hz;
    let on_line = |line: usize| -> f64 {
        stages(candidate)
            .iter()
            .map(|stage| if let Stage::Y(pair) = stage { capacitance(pair.both()[line]) } else { 0.0 })
            .sum()
    };
    let of_circuit = candidate.circuit.as_ref().map(|_| on_line(0).max(on_line(1)) * per_farad);
    let filter = candidate
        .ratings
        .leakage_a
        .into_iter()
        .chain(of_circuit)
        .reduce(f64::max)
        .ok_or("Needs the filter’s circuit, or its leakage from the datasheet.")?;
    let converter = equipment
        .converter
        .stages()
        .first()
        .map_or(0.0, |stage| (capacitance(&stage.earth) + capacitance(&stage.heatsink)) / 2.0);
    Ok((filter, converter * per_farad))
}

pub(super) fn keeps_leakage_budget(equipment: &Equipment, candidate: &Candidate) -> bool {
    equipment.setup.supply.leakage_budget_a.is_none() || !matches!(leakage(equipment, candidate), Ok((Some(false), _)))
}

pub(super) fn leaves_budget_unchecked(equipment: &Equipment, candidate: &Candidate) -> bool {
    let supply = equipment.setup.supply;
    supply.leakage_budget_a.is_some() && supply.hz > 0.0 && leakage_a(equipment, candidate).is_err()
}

fn leakage(equipment: &Equipment, candidate: &Candidate) -> Finding {
    if equipment.setup.supply.hz == 0.0 {
        return Err("Does not apply to a DC supply.");
    }
    let (filter, converter) = leakage_a(equipment, candidate)?;
    let budget = equipment.setup.supply.leakage_budget_a;
    let parts = match equipment.converter.stages() {
        [] => "in the filter; the converter’s own is not included".into(),
        _ => format!("({} in the filter, {} in the converter)", si(filter, "A"), si(converter, "A")),
    };
    let against = budget.map_or("Give a budget under Test set-up to judge it.".into(), |budget| {
        format!("The budget is {}.", si(budget, "A"))
    });
    Ok((
        budget.map(|budget| filter + converter <= budget),
        format!("{} at nominal values {parts}. {against}", si(filter + converter, "A")),
    ))
}

fn discharge(equipment: &Equipment, candidate: &Candidate) -> Finding {
    let supply = equipment.setup.supply;
    let peak_v = supply_v(equipment).ok_or(NO_VOLTAGE)? * if supply.hz > 0.0 { SQRT_2 } else { 1.0 };
    if peak_v <= SAFE_V {
        return Ok((Some(true), format!("The supply is never above {SAFE_V} V.")));
    }
    candidate.circuit.as_ref().ok_or("Needs the filter’s circuit.")?;
    let across =
        || stages(candidate).iter().filter_map(|stage| if let Stage::X(part) = stage { Some(part) } else { None });
    let farad = across()
        .chain(equipment.converter.stages().first().map(|stage| &stage.capacitor))
        .map(capacitance)
        .sum::<f64>();
    let in_circuit: f64 = across().map(|part| part.at(1e-6).inv().re).filter(|siemens| *siemens > 1e-11).sum();
    let siemens = in_circuit + candidate.ratings.bleeder_ohm.map_or(0.0, f64::recip);
    let time_constants = (peak_v / SAFE_V).ln();
    let needed = si(supply.discharge_s / (farad * time_constants), "Ω");
    let (total, allowed) = (si(farad, "F"), si(supply.discharge_s, "s"));
    Ok(match (farad > 0.0, siemens > 0.0) {
        (false, _) => (Some(true), "The filter has no capacitor across the lines.".into()),
        (_, false) => (
            None,
            format!(
                "No bleeder resistor is given. To fall to {SAFE_V} V in {allowed}, the {total} across the lines needs at most {needed}."
            ),
        ),
        _ => {
            let seconds = farad / siemens * time_constants;
            let text = format!(
                "{total} falls to {SAFE_V} V in {} through {}; {allowed} is allowed, which needs at most {needed}.",
                si(seconds, "s"),
                si(siemens.recip(), "Ω")
            );
            match (seconds <= supply.discharge_s, equipment.converter.stages()) {
                (true, []) => (None, text + " The converter’s own capacitance is not known, and makes it slower."),
                (is_met, _) => (Some(is_met), text),
            }
        }
    })
}

/// A regulated converter is a resistance of −V²/P. The filter's impedance, with the mains a short and the model's
/// input capacitor across it, must stay below that.
fn stability(equipment: &Equipment, candidate: &Candidate) -> Finding {
    let supply = equipment.setup.supply;
    supply_v(equipment).ok_or(NO_VOLTAGE)?;
    let input_ohm = loads(equipment)
        .map(|(volts, amperes)| volts / amperes)
        .reduce(f64::min)
        .ok_or("Needs the converter’s power or current, under Test set-up.")?;
    let top_hz = supply.control_bandwidth_hz.unwrap_or(match equipment.converter {
        crate::emc::Converter::Modelled { switching_hz, .. } => (switching_hz / 2.0).clamp(20.0, 150e3),
        crate::emc::Converter::Measured { .. } => 150e3,
    });
    let output_ohm = |hz: f64| {
        let network = candidate
            .circuit
            .as_ref()
            .map(|circuit| circuit.modes(hz).dm)
            .or_else(|| candidate.filter.two_port(Mode::Dm, hz))?;
        let own = network.b / network.d;
        Some(abs(equipment.converter.stages().first().map_or(own, |stage| parallel(own, stage.capacitor.at(hz)))))
    };
    output_ohm(1e3).ok_or(
        "Needs the filter’s circuit or a Touchstone file: a loss curve does not give its impedance on a stiff mains.",
    )?;
    let sweep = |grid: Vec<f64>| -> Vec<(f64, f64)> {
        grid.into_iter().filter_map(|hz| Some((hz, output_ohm(hz).filter(|ohm| !ohm.is_nan())?))).collect()
    };
    let peak = |points: &[(f64, f64)]| points.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1));
    let known = sweep(Span::new(10.0, top_hz).log_grid(1000.0));
    let rough = peak(&known).ok_or("The data does not reach low enough.")?;
    // A sharp resonance falls between the points.
    let near = Span::new(rough.0 / 1.003, (rough.0 * 1.003).min(top_hz));
    let (peak_hz, peak_ohm) = peak(&sweep(near.log_grid(200_000.0))).filter(|fine| fine.1 > rough.1).unwrap_or(rough);
    let clearance = db(input_ohm / peak_ohm);
    let mut text = format!(
        "Up to {}, the filter’s output impedance peaks at {} at {}. That is {} dB {} the converter’s {}; {STABILITY_DB} dB below is wanted.",
        hertz(top_hz),
        si(peak_ohm, "Ω"),
        si(peak_hz, "Hz"),
        tenths(clearance.abs()),
        if clearance < 0.0 { "above" } else { "below" },
        si(input_ohm, "Ω")
    );
    if matches!(equipment.converter.stages().first().map(|stage| stage.waveform), Some(Waveform::BoostPfc { .. })) {
        text +=
            " For a PFC stage this is severe, as its resistance is negative only within its voltage loop’s bandwidth.";
    }
    let reaches = known[0].0 <= 1e3;
    if !reaches {
        text += &format!(" Below {} there is no data.", si(known[0].0, "Hz"));
    }
    Ok((Some(clearance >= STABILITY_DB).filter(|&is_met| reaches || !is_met), text))
}

/// The ratings that the supply exceeds.
pub fn rating_faults(equipment: &Equipment, candidate: &Candidate) -> Vec<String> {
    let pairs = [
        (candidate.ratings.current_a, load_a(equipment), "A"),
        (candidate.ratings.voltage_v, supply_v(equipment), "V"),
    ];
    let exceeded = pairs.into_iter().filter_map(|(rated, actual, unit)| {
        let (rated, actual) = rated.zip(actual).filter(|(rated, actual)| actual > rated)?;
        Some(format!("rated {}, needs {}", si(rated, unit), si(actual, unit)))
    });
    exceeded.chain((!keeps_leakage_budget(equipment, candidate)).then(|| "leakage over budget".into())).collect()
}

/// The ratings that cannot be judged, as one side of them is not given.
pub(super) fn unchecked_ratings(equipment: &Equipment, ratings: &crate::project::Ratings) -> Vec<&'static str> {
    let pairs = [
        (ratings.current_a.and(load_a(equipment)), "current"),
        (ratings.voltage_v.and(supply_v(equipment)), "voltage"),
    ];
    pairs.into_iter().filter(|pair| pair.0.is_none()).map(|pair| pair.1).collect()
}

fn ratings(equipment: &Equipment, candidate: &Candidate) -> Finding {
    let (faults, unchecked) = (rating_faults(equipment, candidate), unchecked_ratings(equipment, &candidate.ratings));
    Ok(match (faults.is_empty(), unchecked.is_empty()) {
        (false, _) => (Some(false), format!("Outside its ratings: {}.", faults.join("; "))),
        (true, true) => (Some(true), "The supply’s current and voltage are within the filter’s ratings.".into()),
        (true, false) => (None, format!("Needs the {} of both the filter and the supply.", unchecked.join(" and "))),
    })
}
