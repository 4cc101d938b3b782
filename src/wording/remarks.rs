//! Doubts and warnings, which are shown together as warnings.

use super::captured_drives;
use super::phrases::{list_ports, list_spans, signed};
use super::{capture, fit};
use crate::analysis::Findings;
use crate::emc::checks::USUAL_MOST_A;
use crate::emc::{NamedLisn, PLAUSIBLE_DB, SHORT_CIRCUIT_OHM, Wiring};
use crate::network::{Mode, Span};
use crate::spec::{Doubt, Remarks, Warning};
use crate::units::{excerpt, hertz, plain, si};

/// The converter's and the set-up's, then the filter's.
pub fn all_warnings(findings: &Findings) -> Vec<String> {
    [warnings(&findings.bench_remarks, findings.wiring), warnings(&findings.filter_remarks, findings.wiring)].concat()
}

pub fn warnings(remarks: &Remarks, wiring: Wiring) -> Vec<String> {
    remarks.doubts.iter().filter_map(doubt).chain(remarks.warnings.iter().map(|each| warning(each, wiring))).collect()
}

/// `None` for those that are told elsewhere: by the file's own warning, in the verdict, or among the assumptions.
fn doubt(doubt: &Doubt) -> Option<String> {
    Some(match doubt {
        Doubt::PoorData { .. }
        | Doubt::NeedsImplausibleLoss
        | Doubt::ConversionNotBounded
        | Doubt::FittedFilterConverts
        | Doubt::UnequalLines { .. }
        | Doubt::BareNumber { .. }
        | Doubt::AssumedValues { .. } => return None,
        Doubt::Capture { capture } if capture.flaw.rules_out_a_pass() => return None,
        Doubt::Capture { capture } => capture::flaw(capture),
        Doubt::ChannelsMismatch { mode } => capture::mismatch(*mode),
        Doubt::CapturedDrive { drive, file, flaw } => captured_drives::flaw(*drive, file, *flaw),
        Doubt::DetectorNotGiven => {
            "Your limit names no detector, so the average is read, and no other line is checked. \
                                    Quasi-peak or peak can read 20 dB more of this noise: choose the detector under \
                                    Test set-up."
                .into()
        }
        Doubt::SweepTooHigh { highest_hz } => format!(
            "The frequency sweeps up to {}. A real controller limits it, and then has more noise at lower frequencies. \
             Check the power, the inductor and the voltages.",
            si(*highest_hz, "Hz")
        ),
        Doubt::FastMains => reads_low("on mains faster than 60 Hz"),
        Doubt::CriticalInBandA => reads_low("in critical conduction below 150 kHz"),
        Doubt::FastSpread => reads_low("at a sweep rate above 30 kHz"),
        Doubt::BridgeOffIsRough => {
            "The drive has no line inductor, and the filter does not start with a large capacitor to \
                                    earth. The model may then read 9 dB too low while the bridge is off."
                .into()
        }
        Doubt::NoPhase { file } => format!(
            "{file} has no phase, so it is estimated from the magnitude’s slope. The band does not cover that error."
        ),
        Doubt::WideStep { file, step } => {
            format!("{file} has no point within {step}, where the loss is interpolated and may be several dB off.")
        }
        Doubt::PortOrder { file, one_side: [a, b] } => {
            format!("{file}: the data suggests that ports {a} and {b} are on one side. Check the port order.")
        }
        Doubt::SixPortOrder { file, sides: [one, other] } => format!(
            "{file}: the data suggests that ports {} lead to {}, in that order. Check the port order.",
            list_ports(one),
            list_ports(other)
        ),
        Doubt::CircuitAgainstCurve { mode, excess_db } => format!(
            "The circuit gives {} dB {} {} loss than the curve near 300 kHz. Check that both are of the same filter.",
            plain(excess_db.abs(), 2),
            if *excess_db > 0.0 { "more" } else { "less" },
            mode.label()
        ),
        Doubt::PoorFit { objection } => fit::objection(*objection),
        Doubt::CurvesWithoutBias => "A datasheet’s curves are taken with no DC voltage. If the filter has ceramic \
                                     capacitors, its DM loss on your supply may be 10 dB less for each of them."
            .into(),
        Doubt::UnsymmetricalCurve { file } => format!(
            "{file}: the curve is named “unsymmetrical”. That mixes DM and CM, so the margin may be far off. Use the \
             symmetrical curve for DM, and the asymmetrical one for CM."
        ),
        Doubt::MinimumLoss => {
            "The loss is the maker’s guaranteed minimum. A real filter gives more, so it may pass where this fails."
                .into()
        }
        Doubt::IdealPrintedCircuit => "Parts with no parasitics give sharp resonances and false port impedances above \
                                       1 MHz. Use “Add typical parasitics”."
            .into(),
        Doubt::TypicalPrintedCircuit => {
            "The circuit still has typical values in it. Replace them with the datasheet’s.".into()
        }
        Doubt::OneLineScanned => {
            "Only one line was scanned. The likely range allows for the other; the worst case takes it to be equal."
                .into()
        }
        Doubt::PhasesNotScanned { count } => format!(
            "Only {} scanned. The worst case takes a missing line to equal the highest that was \
             scanned, and the likely range allows for a little more. Unbalanced equipment can be louder still.",
            if *count == 1 { "two of the three lines were" } else { "one of the three lines was" }
        ),
        Doubt::ScanWithEarthedReturn => {
            "An earthed return turns each mode into the other. The likely range allows for \
                                         that; the worst case takes each mode by itself, and is no sure bound."
                .into()
        }
        Doubt::CurvesWithEarthedReturn => "An earthed return turns each mode into the other, which a loss curve does \
                                           not show. The real noise may be tens of dB from the estimate. Enter the \
                                           filter as a circuit or Touchstone files."
            .into(),
        Doubt::IdealParts { in_converter, in_filter, margin_db } => {
            let owner = match (in_converter, in_filter) {
                (true, true) => "The converter and the filter have",
                (true, false) => "The converter has",
                (false, _) => "The filter has",
            };
            format!(
                "{owner} parts with no parasitics. With poor real parts the margin would be {} dB. Type each \
                 capacitor’s resistance and inductance, and each inductor’s loss and capacitance.",
                signed(*margin_db)
            )
        }
    })
}

fn reads_low(case: &str) -> String {
    format!("The model is little checked {case}, and may read 3 dB or more too low there.")
}

fn warning(warning: &Warning, wiring: Wiring) -> String {
    match warning {
        Warning::UnknownKey { place, key } => {
            format!("{}: the key {} is not known, and has no effect.", place.name_within_filter(wiring), excerpt(key))
        }
        Warning::File { file, text } => format!("{file}: {text}"),
        Warning::FirstTraceUsed { file, trace } => {
            format!("{file} has several traces and none is named, so the first, {}, is used.", excerpt(trace))
        }
        Warning::PortOrderProposed { file, converter, mains } => {
            let (converter, mains, source) = (list_ports(converter), list_ports(mains), wiring.source_name());
            format!("{file}: no port order is given, so {converter} face the converter and {mains} the {source}.")
        }
        Warning::CurveHasGain { place } => format!(
            "{}: the 50 Ω loss is negative in places, which no passive filter’s is. Was a gain read as a loss?",
            place.name_within_filter(wiring)
        ),
        Warning::StrayUnused => "The stray inductance has no effect: measured data already holds the coupling.".into(),
        Warning::UnknownConversion => {
            "One filter of the chain converts between DM and CM, and another is not known as a whole network, so \
             nothing bounds the loss. Give that one as a circuit or Touchstone files, or use only balanced parts."
                .into()
        }
        Warning::CeilingUnused => {
            "The ceiling is not used: the loss comes from the curves, not from the circuit.".into()
        }
        Warning::NothingToFit => {
            "Nothing is fitted: that needs a datasheet’s 50 Ω curve or table, with points between 1 kHz and 30 MHz."
                .into()
        }
        Warning::OtherCurvesUnused => "The 0.1 Ω/100 Ω curves have no effect, as the circuit is not fitted.".into(),
        Warning::TableFilled { file } => format!(
            "{file} has few points. The fitted circuits give the loss between them, and a dip there could be missed."
        ),
        Warning::ShortsTheSupply => format!(
            "{} conducts direct current through less than {SHORT_CIRCUIT_OHM} Ω, so it would short the supply.",
            wiring.pick("An X stage", "A stage across + and −")
        ),
        Warning::ElectrolyticOnMains => "The filter has an electrolytic capacitor, which would burst on AC mains. Use \
                                         a capacitor of class X or Y, or set the wiring to DC under Test set-up."
            .into(),
        Warning::ReturnUnused => "The earthed return has no effect: on mains every line has a LISN.".into(),
        Warning::HighLeakage { place, amperes } => format!(
            "{}: {} mA is more than the {} that most products may leak. Check the unit.",
            place.name_within_filter(wiring),
            plain(amperes * 1e3, 4),
            si(USUAL_MOST_A, "A")
        ),
        Warning::LeakageBudgetUnused => {
            "The leakage budget has no effect on DC. If the supply is mains, set the wiring under Test set-up.".into()
        }
        Warning::PhaseVoltageAsSupply { volts } => format!(
            "The supply of {} is taken as between two lines. If it is from a line to neutral, enter {} instead: \
             else the leakage, the discharge time and the voltage ratings are too low.",
            si(*volts, "V"),
            si(wiring.conductors().between_lines_v(*volts), "V")
        ),
        Warning::MainsTakenForDc { volts } => format!(
            "The input of {} is taken as DC, so the safety checks for mains are left out. If it is mains, set the \
             wiring under Test set-up.",
            si(*volts, "V")
        ),
        Warning::NoSuchLine { limit, wanted, used } => {
            format!("{limit} has no {} line, so its {} line is used.", wanted.key(), used.key())
        }
        Warning::OwnLineAlone { detector } => format!(
            "Your limit is held against the {} detector’s reading, and no other line is checked. Each detector reads \
             this noise differently.",
            detector.key()
        ),
        Warning::PfcPowerUnused => "The boost PFC’s power_w has no effect outside critical conduction. Give the power \
                                    under Test set-up, or in an operating point."
            .into(),
        Warning::OtherLisn { standard, usual, used } => {
            let cost = if *used == NamedLisn::FiftyOhm { " A plain 50 Ω can be 5 dB off below 300 kHz." } else { "" };
            format!("{standard} is measured with another LISN: {}.{cost}", usual.label())
        }
        Warning::LisnImpedance { hz, ohm } => {
            format!("The LISN is {} at {}, but the limits assume about 50 Ω for each line.", si(*ohm, "Ω"), hertz(*hz))
        }
        Warning::UnmatchedPhases => {
            let lines = wiring.by_conductors(wiring.pick("line and neutral", "+ and −"), "three lines’");
            format!("The {lines} spectra have different frequencies, so their phases cannot separate the modes.")
        }
        Warning::NegativeLoss { mode, spans } => {
            over_spans(*mode, spans, "the loss is negative, so the filter makes the noise worse.")
        }
        Warning::EstimateOutsideBand { mode, spans } => over_spans(
            *mode,
            spans,
            &format!(
                "the paper’s estimate lies outside the band, so trust the band. Check the {}-side element.",
                wiring.source_name()
            ),
        ),
        Warning::ImplausibleLoss { mode, spans } => {
            let text = format!(
                "the circuit gives over {PLAUSIBLE_DB} dB at 50 Ω. Coupling between real parts can take tens of dB of \
                 that away: set a ceiling, or use the datasheet’s curve."
            );
            over_spans(*mode, spans, &text)
        }
        Warning::ImpossibleTrials { impossible, trials } => {
            format!("{impossible} of {trials} tolerance trials give impossible values, and are left out.")
        }
    }
}

pub(super) fn over_spans(mode: Mode, spans: &[Span], text: &str) -> String {
    format!("{}, {}: {text}", mode.label(), list_spans(spans.iter().copied()))
}
