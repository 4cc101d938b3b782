use super::{VERSION, one_line};
use crate::analysis::Evaluation;
use crate::network::{Complex, Span};
use crate::spec::Problems;
use std::fmt::Write;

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
            let ends_line = index + 1 == PORTS * PORTS || PORTS > 2 && (index + 1).is_multiple_of(PORTS);
            write!(text, " {:e} {:e}{}", term.re, term.im, if ends_line { "\n" } else { "" }).ok();
        }
    }
    text
}

/// The filter's circuit as an .s4p file, at nominal values and with no ceiling.
pub fn circuit_touchstone(evaluation: &Evaluation) -> Result<String, Problems> {
    let circuit = evaluation
        .candidate
        .circuit
        .as_ref()
        .ok_or_else(|| Problems::at("", "only a filter with a circuit can be saved as Touchstone"))?;
    let span = evaluation.bench.span();
    let mut frequency_hz = [&Span::new(1e3, span.high_hz.max(100e6)).log_grid(100.0)[..], &evaluation.grid].concat();
    frequency_hz.extend(evaluation.bench.emission.frequency_hz.iter().take(300));
    frequency_hz.sort_by(f64::total_cmp);
    frequency_hz.dedup_by(|next, last| *next < *last * (1.0 + 1e-9));
    frequency_hz.retain(|&hz| circuit.modes(hz).dm.a.is_finite() && circuit.modes(hz).cm.a.is_finite());
    let title = format!("FilterFit {VERSION}, circuit of: {}", evaluation.candidate.spec.name);
    let comments =
        [&title, "Ports 1 and 2: line and neutral at the converter. Ports 3 and 4: line and neutral at the mains."];
    Ok(touchstone(&comments, &frequency_hz, |hz| circuit.four_port(hz).single_ended_scattering()))
}
