use super::{VERSION, one_line};
use crate::analysis::Evaluation;
use crate::emc::Filter;
use crate::network::{Complex, Conductors, FourPort, Mode, PerMode, SixPort, Span};
use crate::spec::Problems;
use std::fmt::Write;

/// Version 1 allows no more on a line.
const PAIRS_PER_LINE: usize = 4;

/// Version 1, at 50 Ω, with every digit: DM is a small difference of these terms.
pub fn touchstone<const PORTS: usize>(
    comments: &[&str],
    frequency_hz: &[f64],
    matrix: impl Fn(f64) -> [[Complex; PORTS]; PORTS],
) -> String {
    let mut text: String = comments.iter().map(|comment| format!("! {}\n", one_line(comment))).collect();
    text += "# Hz S RI R 50\n";
    for &hz in frequency_hz {
        let s = matrix(hz);
        write!(text, "{hz}").ok();
        for index in 0..PORTS * PORTS {
            let term = if PORTS == 2 { s[index % PORTS][index / PORTS] } else { s[index / PORTS][index % PORTS] };
            let in_row = index % PORTS + 1;
            let ends_line =
                index + 1 == PORTS * PORTS || PORTS > 2 && (in_row == PORTS || in_row.is_multiple_of(PAIRS_PER_LINE));
            write!(text, " {:e} {:e}{}", term.re, term.im, if ends_line { "\n" } else { "" }).ok();
        }
    }
    text
}

/// The filter's circuit, or a chain whose whole network is known, as a four-port, or on three phases a six-port. It is
/// at nominal values, with any stray inductance and no ceiling. Of a datasheet that is fitted, it is the best fit.
pub fn circuit_touchstone(evaluation: &Evaluation) -> Result<String, Problems> {
    let candidate = &evaluation.candidate;
    if candidate.spec.description.has_six_port() {
        return Err(Problems::at(
            "",
            "a six-port is reduced to its modes here, so a new file would lack its conversion",
        ));
    }
    let fitted = candidate.filter.fit().map(|fit| {
        fit.trusted().ok_or_else(|| {
            Problems::at("", "only a circuit that is printed whole, and fits its curves, can be saved as Touchstone")
        })
    });
    let fitted = fitted.transpose()?;
    let filter = match (&candidate.filter, &candidate.circuit) {
        (Filter::Chain(_), _) if Mode::BOTH.iter().all(|&mode| candidate.filter.is_exact(mode)) => {
            candidate.filter.clone()
        }
        (Filter::Chain(_), _) => {
            let lack = "a chain can be saved as Touchstone only if each of its filters is a circuit or a whole network";
            return Err(Problems::at("", lack));
        }
        (Filter::Circuit { .. }, Some(_)) => candidate.filter.clone(),
        (_, Some(printed)) => Filter::Circuit { circuit: printed.clone(), ceiling: None, stray_h: None },
        (_, None) => return Err(Problems::at("", "only a filter with a circuit can be saved as Touchstone")),
    };
    let network = |hz: f64| match fitted {
        Some(fitted) => FourPort::balanced(PerMode::new(|mode| fitted.two_port(mode, hz))),
        None => filter.four_port(hz).unwrap_or(FourPort::THROUGH),
    };
    let span = evaluation.bench.span();
    let mut frequency_hz = [&Span::new(1e3, span.high_hz.max(100e6)).log_grid(100.0)[..], &evaluation.grid].concat();
    frequency_hz.extend(evaluation.bench.emission.frequency_hz.iter().take(300));
    frequency_hz.sort_by(f64::total_cmp);
    frequency_hz.dedup_by(|next, last| *next < *last * (1.0 + 1e-9));
    frequency_hz.retain(|&hz| network(hz).modal_scattering().as_flattened().iter().all(|term| term.is_finite()));
    let title = format!("FilterFit {VERSION}, circuit of: {}", evaluation.candidate.spec.name);
    Ok(match evaluation.bench.equipment.conductors() {
        Conductors::Two => {
            let ports =
                "Ports 1 and 2: line and neutral at the converter. Ports 3 and 4: line and neutral at the mains.";
            touchstone(&[&title, ports], &frequency_hz, |hz| network(hz).single_ended_scattering())
        }
        Conductors::Three => {
            let ports = "Ports 1, 2 and 3: L1, L2 and L3 at the converter. Ports 4, 5 and 6: the same at the mains.";
            touchstone(&[&title, ports], &frequency_hz, |hz| {
                let network = network(hz);
                SixPort::of_two_ports(PerMode::new(|mode| network.mode(mode))).single_ended_scattering()
            })
        }
    })
}
