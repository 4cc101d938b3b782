//! What is assumed, estimated or not covered.

use super::remarks::over_spans;
use super::{capture, captured_drives, inverter, modulation, nameplate};
use crate::analysis::Findings;
use crate::analysis::findings::Assumption;
use crate::emc::Wiring;
use crate::spec::Doubt;

pub fn all_assumptions(findings: &Findings) -> Vec<String> {
    let mut sentences: Vec<String> =
        findings.assumptions.iter().map(|each| assumption(each, findings.wiring)).collect();
    if findings.filter_remarks.doubts.contains(&Doubt::ConversionNotBounded) {
        let text = "With neither of the converter’s impedances fully known, the band’s mode conversion is the worst \
                    found, not a bound.";
        sentences.push(text.into());
    }
    sentences
}

pub fn assumption(assumption: &Assumption, wiring: Wiring) -> String {
    let text = match assumption {
        Assumption::MarkedValues { places } => {
            let names: Vec<String> = places.iter().map(|place| place.name_within_filter(wiring)).collect();
            return format!("Assumed, not measured: {}.", names.join("; "));
        }
        Assumption::NegativeLossBeyondLimit { mode, spans } => {
            return over_spans(*mode, spans, "the loss is negative, but the limit does not reach there.");
        }
        Assumption::LimitSource { limit, source } => return format!("{limit}: {source}"),
        Assumption::Nameplate { cycles, is_on_dc } => return nameplate::assumption(cycles, *is_on_dc),
        Assumption::TypicalValues { values } => return nameplate::typical_values(values),
        Assumption::Inverter { inverter } => return inverter::assumption(inverter),
        Assumption::BoostPfcEnvelope => {
            "The noise is an estimate from the paper’s envelope (its equation 5), which lumps the mains-cycle sidebands \
             together and leaves out ringing. Its average reads 2.5 to 5 dB too high. A scan of the real converter is \
             better."
        }
        Assumption::ContinuousConduction => {
            "The noise is that of an ideal switch node whose duty follows the mains, in continuous conduction and with \
             no ringing. A scan of the real converter is better."
        }
        Assumption::CriticalConduction { stages } => return modulation::critical_conduction(stages),
        Assumption::IdealEdges => {
            "With no edge time the switch node is an ideal step, which reads too high above a few MHz."
        }
        Assumption::BridgeConduction { bridges } => return modulation::bridge_conduction(bridges),
        Assumption::SpreadSpectrum { spread } => return modulation::spread_spectrum(spread),
        Assumption::ReadByDetector { detector } => return modulation::read_by(*detector),
        Assumption::CapturedDrive { capture } => return captured_drives::assumption(capture),
        Assumption::ModeStillModelled { mode } => {
            return format!("{} has no capture, and is still modelled.", mode.label());
        }
        Assumption::TrapezoidEnvelope => {
            "The noise is the envelope of an ideal trapezoid, with no ringing. A scan of the real converter is better."
        }
        Assumption::Trapezoid => {
            "The noise is that of an ideal trapezoid, with no ringing; its nulls move with the duty. A scan of the real \
             converter is better."
        }
        Assumption::AnyPassiveConverter => {
            "Where the converter’s impedance is not given or is a guess, the worst case spans every passive converter."
        }
        Assumption::SameConverterInEveryScan => {
            "The converter is taken to make the same noise behind every filter, and all of it to pass through the filter."
        }
        Assumption::LikelyRange => {
            "The likely range holds the truth 9 times in 10 if the assumed values lie within their ranges. That is \
             checked on simulations only."
        }
        Assumption::TypedImpedanceIsMeasured => {
            "The converter’s typed impedance is taken as measured, and so as exact."
        }
        Assumption::AverageScanOnly => {
            "An average scan says nothing of the quasi-peak or peak limit, which must be met too."
        }
        Assumption::HarmonicsAdded => {
            "Harmonics within one receiver bandwidth are added as voltages, which overstates an average reading."
        }
        Assumption::CaptureRepeats { seconds, half_cycle_s } => return capture::assumption(*seconds, *half_cycle_s),
        Assumption::ModesFromCapture => {
            "DM and CM come from the capture’s two channels, which must have equal gains and cables. They are added with \
             their phases where the filter’s network and the converter’s impedances are given, and else as voltages."
        }
        Assumption::ModesAdded => "DM and CM are added as voltages, the worst case of their unknown phase.",
        Assumption::ModesNotSeparated => {
            "Line magnitudes cannot be split into DM and CM. Each mode is drawn as if it held all of the noise, and the \
             total is the most that any split could leave."
        }
        Assumption::Ceiling => {
            "The circuit’s loss is held under the ceiling that stands for coupling between its parts."
        }
        Assumption::NoCoupling => {
            "A circuit leaves out coupling between its parts, and above a few MHz can be tens of dB too optimistic."
        }
        Assumption::StrayInductance => {
            "One mutual inductance from input to output stands for all of the coupling between a circuit’s parts."
        }
        Assumption::MembersDoNotCouple => {
            "The filters of a chain are joined directly. The wires between them, and coupling from one to another, are \
             not covered."
        }
        Assumption::PortOrderGivesSides => {
            "The file cannot tell which side faces the converter; the port order says so."
        }
        Assumption::PortsFromCircuit => {
            "Port impedances come from the circuit. The band takes its values, parasitics included, as true unless they \
             have tolerances."
        }
        Assumption::FittedCircuits => {
            "The loss comes from the datasheet’s curves, and the port impedances from circuits that are fitted to them. \
             The curves are of one sample with no load current: your own filter may give less."
        }
        Assumption::CurvesAreTrue => {
            "The band holds for any passive filter that has the given curves; errors in the curves themselves are not in it."
        }
        Assumption::FixtureAttenuation => {
            "The fixture’s attenuation stands for IL_0/Zo, which needs an input impedance well above 0.1 Ω."
        }
        Assumption::NoModeConversion => {
            "Each mode is treated alone: conversion between DM and CM in the filter is not covered."
        }
        Assumption::BalancedThreePhases => {
            "The three phases are taken as equal, and a tolerance moves a stage’s three parts together. A filter with a \
             neutral is not covered."
        }
        Assumption::SixPortReduced => {
            "A six-port is reduced to CM, and to DM between the two lines that have the least loss. Conversion between \
             its modes is in no curve or margin: the verdict says where it matters."
        }
        Assumption::TolerancesSampled => {
            "The tolerance band is the widest found by corners, sampling and search; it is not a proof."
        }
        Assumption::LinearFilter => {
            "The filter is linear, at the current and temperature of its data. Coupling round it, through the enclosure \
             or the wiring, is not covered."
        }
    };
    text.into()
}
