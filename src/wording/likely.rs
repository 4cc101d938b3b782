//! The likely range: its figures, what it covers, and what the scans say of each other.

use super::phrases::{rounded, signed, whole_signed};
use crate::analysis::findings::Confirmation;
use crate::analysis::likely::{AssumedRange, Conflict, Percentiles, Subject};
use crate::analysis::{Findings, Margins};
use crate::emc::Parasitic;
use crate::units::{Unit, hertz, plain, si, two_digits};

/// A narrower range would be shown as one figure twice.
const LEAST_SHOWN_DB: f64 = 0.3;
/// A wider one is not known to a tenth of a decibel.
const TENTHS_UP_TO_DB: f64 = 4.0;
/// Attenuators and limiters come in these sizes, and a scan repeats to within `PAD_MATCH_DB`.
const USUAL_PADS_DB: [f64; 4] = [6.0, 10.0, 20.0, 30.0];
const PAD_MATCH_DB: f64 = 1.5;

/// For a picture of the range against the limit, with its caption.
#[derive(Clone, Debug, PartialEq)]
pub struct RangeSummary {
    pub db: Percentiles,
    pub design_margin_db: f64,
    pub text: String,
    pub can_be_narrowed: bool,
}

impl RangeSummary {
    pub(super) fn of(findings: &Findings) -> Option<Self> {
        let margins = findings.deciding_line()?.margins;
        let likely = margins.likely.filter(|likely| likely.db.width() >= LEAST_SHOWN_DB)?;
        let ends = ends(likely.db);
        let text = match margins.chance {
            _ if likely.is_rough => format!("First answer: margin likely {ends}. The range is still settling."),
            None => format!("For a converter of any kind, the margin is likely {ends}."),
            Some(chance) => format!("Margin likely {ends}.{}", chance_to_pass(chance)),
        };
        let db = Percentiles {
            middle: margins.standing().filter(|_| margins.chance.is_some()).map_or(likely.db.middle, |own| own.db),
            ..likely.db
        };
        Some(Self { db, design_margin_db: findings.design_margin_db, text, can_be_narrowed: findings.can_be_narrowed })
    }
}

/// As "−9 to +2 dB".
pub fn ends(range: Percentiles) -> String {
    if range.width() <= TENTHS_UP_TO_DB {
        return format!("{} to {} dB", signed(range.low), signed(range.high));
    }
    format!("{} to {} dB", whole_signed(range.low), whole_signed(range.high))
}

/// Nothing where the range itself says so.
fn chance_to_pass(chance: f64) -> String {
    if !(0.05..=0.95).contains(&chance) {
        return String::new();
    }
    format!(" The chance to pass is about {} in 10.", (chance * 10.0).round().clamp(1.0, 9.0))
}

/// The bound, or the furthest draw where that lies beyond it: the bound takes typed values as they stand.
pub(super) fn worst_case(margins: Margins) -> Option<String> {
    let likely = margins.likely?;
    let (low, high) = (margins.lowest_db(), margins.best_db.max(likely.highest_db));
    let worst = if low.is_finite() {
        format!("At worst the margin is {} dB", signed(low))
    } else {
        "Nothing bounds the worst case".into()
    };
    let best = if high.is_finite() { format!(", and at best {} dB", signed(high)) } else { String::new() };
    Some(format!("{worst}{best}. That is as far as your data and the assumed ranges reach."))
}

pub(super) fn as_typed(findings: &Findings) -> Option<String> {
    let typed = findings.as_typed.filter(|_| findings.deciding_partner().is_none())?;
    Some(format!(
        "With every value exactly as typed, and nothing else, the margin would be {} dB at {}.",
        signed(typed.db),
        hertz(typed.hz)
    ))
}

pub(super) fn confirmation(findings: &Findings) -> Option<String> {
    let confirmation @ Confirmation { foreseen_db, scanned_db, scanned_hz } = findings.confirmation?;
    let judgement = if confirmation.is_within_range() { "inside" } else { "outside" };
    Some(format!(
        "Prediction against measurement: without its own scan, this filter’s margin was likely {}. The scan shows {} dB \
         at {}, which is {judgement} that range.",
        ends(foreseen_db),
        signed(scanned_db),
        hertz(scanned_hz)
    ))
}

pub(super) fn conflict(findings: &Findings) -> Option<String> {
    let what = match findings.conflict.as_ref()? {
        Conflict::Level { file, excess_db } => {
            let side = if *excess_db < 0.0 { "lower" } else { "higher" };
            let is_pad = USUAL_PADS_DB.iter().any(|pad_db| (excess_db.abs() - pad_db).abs() <= PAD_MATCH_DB);
            let cause = if is_pad {
                "Was an attenuator or limiter forgotten?"
            } else {
                "Was the load different, or is the wrong filter named?"
            };
            format!(
                "{file} reads about {} dB {side} than the other scans allow, at every frequency. {cause}",
                rounded(excess_db.abs())
            )
        }
        Conflict::OtherLoad { file } => format!(
            "{file} has its harmonics at other frequencies than the first scan, and its levels do not fit. Was it taken at another load?"
        ),
        Conflict::Shape { files } => match &files[..] {
            [file] => format!(
                "{file} does not fit the other scans. Is the right filter named for it, and was the load the same?"
            ),
            _ => format!(
                "No one converter of this kind could have given {}. Is the right filter named for each, and was the load the same?",
                files.join(" and ")
            ),
        },
        Conflict::TooLoud { file, dbuv, hz } => format!(
            "With the filter that is named, {file} means over {} dBµV of noise without it at {}, which no converter has. \
             Is it the right filter, or does the noise go round it?",
            rounded(*dbuv),
            si(*hz, "Hz")
        ),
    };
    Some(format!("{what} The likely range is wider for it."))
}

pub const RANGE_HEADINGS: [&str; 3] = ["Where", "What is assumed", "Range"];
pub const HOW_TO_NARROW: &str = "To narrow one, type the value or its range in that field: 220nF + 20..40mohm + 12nH.";

pub fn range_rows(findings: &Findings) -> Vec<Vec<String>> {
    findings
        .assumed_ranges
        .iter()
        .map(|range| vec![range.place.name_within_filter(findings.wiring), subject(range), figures(range)])
        .collect()
}

fn subject(range: &AssumedRange) -> String {
    let quantity = match range.unit {
        Unit::Farad => "Capacitance",
        Unit::Henry => "Inductance",
        Unit::Ohm => "Resistance",
        _ => "Value",
    };
    match range.subject {
        Subject::Guessed if range.place.last_key() == "dm" && range.unit == Unit::Number => {
            "Leakage, as a share of the CM inductance".into()
        }
        Subject::Typed => format!("{quantity}, within its tolerance"),
        Subject::Guessed => format!("{quantity}, a guess"),
        Subject::TypicalSource => format!("{quantity}, typical of the kind"),
        Subject::Parasitic(Parasitic::ValueFactor) => "Real value, as a multiple of the printed one".into(),
        Subject::Parasitic(Parasitic::SeriesResistance) => "Series resistance".into(),
        Subject::Parasitic(Parasitic::SeriesInductance) => "Series inductance".into(),
        Subject::Parasitic(Parasitic::CoreLoss) => "Core loss, in parallel".into(),
        Subject::Parasitic(Parasitic::WindingCapacitance) => "Winding capacitance".into(),
        Subject::Parasitic(Parasitic::LeftUnderBias) => "Share of the printed value that is left under DC".into(),
        Subject::Parasitic(Parasitic::Corner) => "Frequency at which the bead turns resistive".into(),
        Subject::StrayCoupling => "Coupling from input to output".into(),
        Subject::PortImpedances => "Port impedances".into(),
        Subject::FittedParasitics => "Leakage and parasitics".into(),
        Subject::FittedCircuit => "The circuit’s values and parasitics".into(),
        Subject::CurveError => "Error of the datasheet’s curve".into(),
        Subject::Reserve => "Real loss above the guaranteed minimum".into(),
        Subject::Phase => "Error of the estimated phase".into(),
        Subject::Repeatability => "Error of a scan".into(),
    }
}

fn figures(&AssumedRange { subject, unit, low, high, .. }: &AssumedRange) -> String {
    let shown = |value: f64| match unit.takes_prefix() {
        true => si(if subject == Subject::Typed { value } else { two_digits(value) }, unit.symbol()),
        false => format!("{} {}", plain(value, 3).replace('-', "−"), unit.symbol()).trim_end().into(),
    };
    match subject {
        Subject::PortImpedances => "those of usual filters with a like curve".into(),
        Subject::FittedParasitics | Subject::FittedCircuit => "all that fit the curves about equally well".into(),
        Subject::StrayCoupling => format!("{} to {}", plain(low * 1e9, 2), shown(high)),
        _ => format!("{} to {}", shown(low), shown(high)),
    }
}
