//! How well a circuit fits its curves, and what the fit found.

use crate::emc::Stage;
use crate::emc::fit::{FitObjection, FitOutcome, FittedCircuit, HIGH_FROM_HZ, Misfit, TestCircuit};
use crate::network::{Impedance, Mode, Percentiles};
use crate::units::{Unit, hertz, plain, si, two_digits};

pub const FOUND_HEADINGS: [&str; 3] = ["Part", "What is fitted", "Likely range"];

/// A smaller mutual inductance shows on no curve.
const LEAST_SHOWN_STRAY_H: f64 = 1e-12;

const GOES_BY_CURVES: &str = "The result goes by the curves, with a wider range.";

pub fn test_name(test: TestCircuit) -> &'static str {
    match test {
        TestCircuit::From50Into50 => "50 Ω",
        TestCircuit::From0r1Into100 => "0.1 Ω/100 Ω",
        TestCircuit::From100Into0r1 => "100 Ω/0.1 Ω",
    }
}

fn side(is_high: bool) -> String {
    format!("{} {}", if is_high { "above" } else { "below" }, hertz(HIGH_FROM_HZ))
}

pub(super) fn objection(objection: FitObjection) -> String {
    match objection {
        FitObjection::ModesSeemExchanged => {
            "The circuit fits far better with the DM and CM curves exchanged. Some makers label them the wrong way round. Swap them in the filter’s form, and compare the two results.".into()
        }
        FitObjection::Misses { misfit, is_printed } => does_not_fit(misfit, is_printed),
        FitObjection::ValuesSeemWrong => format!(
            "The circuit fits only with values far from those that you typed, or with unusual parasitics. Check that \
             the values and the curves are of the same type. {GOES_BY_CURVES}"
        ),
    }
}

fn does_not_fit(misfit: Misfit, is_printed: bool) -> String {
    let miss = format!(
        "misses the {} curve at {} by about {} dB {}",
        misfit.mode.label(),
        test_name(misfit.test),
        plain(misfit.median_db, 2),
        side(misfit.is_high)
    );
    if !is_printed {
        return format!("No usual circuit fits. The best {miss}. Check the plot’s axes, and which curve is which.");
    }
    format!(
        "The circuit does not fit: it {miss}. Check its values, the plot’s axes, and that the curves are of this type. {GOES_BY_CURVES}"
    )
}

/// One or two sentences.
pub fn summary(fit: &FitOutcome) -> String {
    if let Some(found) = fit.objection() {
        return objection(found);
    }
    let mut figures = Vec::new();
    for is_high in [false, true] {
        let medians_db = fit.misfits.iter().filter(|misfit| misfit.is_high == is_high).map(|misfit| misfit.median_db);
        figures.extend(medians_db.reduce(f64::max).map(|db| format!("{db:.1} dB {}", side(is_high))));
    }
    let what = if fit.is_printed { "The circuit" } else { "A usual circuit" };
    let advice = if fit.is_all_printed {
        " That does not prove the typed values: curves hardly show some parts."
    } else {
        " Printed values would narrow the range."
    };
    format!("{what} fits the curves to {}.{advice}", figures.join(" and "))
}

/// Only for a printed circuit that fits: otherwise the circuits differ in their parts.
pub fn found_rows(fit: &FitOutcome) -> Vec<Vec<String>> {
    let Some(best) = fit.best.as_ref().filter(|_| fit.is_printed && fit.objection().is_none()) else {
        return Vec::new();
    };
    let mut rows = Vec::new();
    let mut add = |part: String, what: &str, unit: Unit, value: &dyn Fn(&FittedCircuit) -> Option<f64>| {
        if let Some(range) = Percentiles::of(fit.circuits.iter().filter_map(value)) {
            let [low, high] = [range.low, range.high].map(|end| si(two_digits(end), unit.symbol()));
            rows.push(vec![part, what.into(), if low == high { low } else { format!("{low} to {high}") }]);
        }
    };
    for (index, stage) in best.circuit.stages.iter().enumerate() {
        let (name, figures): (&str, &[Figure]) = match stage {
            Stage::X(_) => ("X capacitor", &CAPACITOR),
            Stage::Y(_) => ("Y capacitors", &CAPACITOR),
            Stage::Series(_) => ("inductors", &INDUCTOR),
            Stage::Choke(_) | Stage::Measured(_) => ("choke", &CHOKE),
            Stage::Star(_) => ("star", &STAR),
        };
        for &(what, mode, unit) in figures {
            let value = |fitted: &FittedCircuit| total(part_of(fitted.circuit.stages.get(index)?, mode)?, unit);
            add(format!("{}: {name}", index + 1), what, unit, &value);
        }
    }
    for mode in Mode::BOTH.into_iter().filter(|&mode| fit.loss_50_db[mode].is_some()) {
        let what = format!("{} coupling", mode.label());
        add("Input to output".into(), &what, Unit::Henry, &|fitted| {
            Some(fitted.stray_h[mode].abs().max(LEAST_SHOWN_STRAY_H))
        });
    }
    rows
}

/// Its name, which of a choke's or a star's two impedances it is in, and its unit.
type Figure = (&'static str, Mode, Unit);

const CAPACITOR: [Figure; 2] = [("Capacitance", Mode::Dm, Unit::Farad), ("Series inductance", Mode::Dm, Unit::Henry)];
const STAR: [Figure; 3] = [CAPACITOR[0], CAPACITOR[1], ("Capacitance to earth", Mode::Cm, Unit::Farad)];
const INDUCTOR: [Figure; 1] = [("Inductance", Mode::Dm, Unit::Henry)];
const CHOKE: [Figure; 3] = [
    ("Inductance", Mode::Cm, Unit::Henry),
    ("Leakage inductance", Mode::Dm, Unit::Henry),
    ("Winding capacitance", Mode::Cm, Unit::Farad),
];

fn part_of(stage: &Stage, mode: Mode) -> Option<&Impedance> {
    match stage {
        Stage::X(part) => Some(part),
        Stage::Y(pair) | Stage::Series(pair) => Some(&pair.line),
        Stage::Choke(choke) => Some(&choke[mode]),
        Stage::Measured(_) => None,
        Stage::Star(star) => mode.pick(Some(&star.x), star.earth.as_ref()),
    }
}

/// A choke's core is several inductors in series.
fn total(part: &Impedance, unit: Unit) -> Option<f64> {
    match part {
        Impedance::Series(parts) if unit == Unit::Henry => {
            parts.iter().filter_map(|part| total(part, unit)).reduce(|a, b| a + b)
        }
        Impedance::Parallel(parts) => parts.iter().find_map(|part| total(part, unit)),
        _ => part.main_value(unit),
    }
}
