//! Tells a raw reading from the corrected level beside it. The two differ by the LISN's and the cable's loss,
//! often 10 dB, so the raw one would pass a converter that fails.

use super::{Trace, TraceKind};

const RAW_WORDS: &str = "raw read reading rdg uncorrected uncorr sa meter analyser analyzer receiver indicated";
const CORRECTED_WORDS: &str = "corrected corr correction compensated calibrated";
const NEGATIONS: &str = "no not without before off raw uncorrected";
/// These name the corrected level only beside a raw one: a total may as well be of two modes.
const RESULT_WORDS: &str = "result final total emission dut eut";

/// What a level's name says of it.
#[derive(Clone, Copy, PartialEq)]
pub enum LevelName {
    Raw,
    Corrected,
    Result,
    /// Analysers write dBm, and whoever corrects a scan turns it into the limit's dBµV.
    PlainInDbm,
    Plain,
}

impl LevelName {
    pub fn of(name: &str) -> Self {
        let name = name.to_lowercase();
        let has =
            |words: &str| name.split(|c: char| !c.is_alphabetic()).any(|own| words.split(' ').any(|word| word == own));
        if has(CORRECTED_WORDS) {
            if has(NEGATIONS) { Self::Raw } else { Self::Corrected }
        } else if has(RAW_WORDS) {
            Self::Raw
        } else if has(RESULT_WORDS) {
            Self::Result
        } else if has("dbm") {
            Self::PlainInDbm
        } else {
            Self::Plain
        }
    }
}

pub fn mark_raw_readings(traces: &mut [Trace]) {
    let names: Vec<LevelName> = traces.iter().map(|trace| LevelName::of(&trace.name)).collect();
    let means: Vec<f64> =
        traces.iter().map(|trace| trace.values.iter().sum::<f64>() / trace.values.len() as f64).collect();
    for own in 0..traces.len() {
        let corrects_it = |other: usize| {
            use LevelName::{Corrected, Plain, PlainInDbm, Raw, Result};
            let names_say_so = match (names[own], names[other]) {
                (Raw, Corrected | Result) => true,
                // On weaker signs a level only gives way to a higher one, so that a wrong guess is a safe one.
                (Raw, Plain | PlainInDbm) | (PlainInDbm, Plain | Result) | (Plain | PlainInDbm, Corrected) => {
                    means[other] > means[own]
                }
                _ => false,
            };
            names_say_so && are_of_one_scan(&traces[own], &traces[other])
        };
        traces[own].is_uncorrected = (0..traces.len()).any(corrects_it);
    }
}

fn are_of_one_scan(a: &Trace, b: &Trace) -> bool {
    let detectors_differ = a.detector.zip(b.detector).is_some_and(|(a, b)| a != b);
    // Either may lack a point that the other has.
    let share_an_end =
        a.frequency_hz.first() == b.frequency_hz.first() || a.frequency_hz.last() == b.frequency_hz.last();
    a.quantity == TraceKind::Level && b.quantity == TraceKind::Level && !detectors_differ && share_an_end
}
