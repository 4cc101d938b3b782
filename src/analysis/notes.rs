//! What the user should know: warnings about the data, and the assumptions behind the result.

use super::explain::PLAUSIBLE_DB;
use super::wording::list_spans;
use super::{Bench, Evaluation};
use crate::emc::{
    Converter, Detector, Filter, ModeFilter, NAMED_LISNS, Port, Scan, Scans, Waveform, receiver_bandwidth_hz,
};
use crate::network::{Mode, Span, abs};
use crate::units::{hertz, si};

impl Bench {
    pub fn warnings(&self) -> Vec<String> {
        let setup = &self.equipment.setup;
        let mut warnings = self.equipment.provenance.warnings.clone();
        if setup.wanted_detector != setup.limit.detector {
            let (wanted, used) = (setup.wanted_detector.key(), setup.limit.detector.key());
            warnings.push(format!("{} has no {wanted} line, so its {used} line is used.", setup.limit.name));
        }
        if let Some((standard, key)) =
            setup.standard.zip(setup.lisn_key).filter(|(standard, key)| !standard.lisns().contains(key))
        {
            let usual = NAMED_LISNS.iter().find(|lisn| lisn.0 == standard.lisns()[0]).map_or("", |lisn| lisn.1);
            let cost = if key == "50ohm" { " A plain 50 Ω can be 5 dB off below 300 kHz." } else { "" };
            warnings.push(format!("{} is measured with another LISN: {usual}.{cost}", standard.name));
        }
        let lisn_ohm = abs(setup.lisn.0.at(10e6));
        if !lisn_ohm.is_nan() && !(25.0..=100.0).contains(&lisn_ohm) {
            warnings.push(format!(
                "The LISN is {} at 10 MHz, but the limits assume about 50 Ω for each line.",
                si(lisn_ohm, "Ω")
            ));
        }
        warnings.extend(self.harmonic_at_edge().map(|hz| {
            format!(
                "The harmonic at {} is not judged, but lies so near the limit’s range that the receiver will hear it.",
                hertz(hz)
            )
        }));
        let Some(scans) = self.equipment.converter.scans() else { return warnings };
        warnings.extend(scans.each().find_map(|scan| self.unsuitable_bandwidth(scan)));
        match scans {
            Scans::Lines(_, None) => {
                warnings.push("Only one line was scanned; the other is assumed to be equal.".into())
            }
            Scans::Lines(line, Some(neutral))
                if line.degrees.is_some() && neutral.degrees.is_some() && !scans.tells_modes_apart() =>
            {
                warnings.push("The line and neutral spectra have different frequencies, so their phases cannot separate the modes.".into());
            }
            _ => {}
        }
        warnings
    }

    /// One that is outside the limit's range, but within half of the receiver's bandwidth of it.
    pub(super) fn harmonic_at_edge(&self) -> Option<f64> {
        let Converter::Modelled { switching_hz, .. } = self.equipment.converter else { return None };
        let start_hz = self.equipment.setup.limit.span().low_hz;
        let (below_hz, reach_hz) =
            (((start_hz / switching_hz).ceil() - 1.0) * switching_hz, receiver_bandwidth_hz(start_hz) / 2.0);
        // Where harmonics are dense, the next one inside stands for it.
        (start_hz - below_hz < reach_hz && switching_hz > 2.0 * reach_hz).then_some(below_hz)
    }

    fn unsuitable_bandwidth(&self, scan: &Scan) -> Option<String> {
        let (used, setup) = (scan.bandwidth_hz?, &self.equipment.setup);
        let is_military = setup.standard.is_some_and(|standard| standard.key.starts_with("ce102"));
        let wanted = |hz: f64| if is_military && hz < 150e3 { 1e3 } else { receiver_bandwidth_hz(hz) };
        let range = Span::of(&scan.dbuv.frequency_hz).overlap(setup.limit.span())?;
        let hz = [range.low_hz * 1.01, range.high_hz / 1.01]
            .into_iter()
            .find(|&hz| !(0.8..=1.25).contains(&(used / wanted(hz))))?;
        let effect = if used < wanted(hz) { "low" } else { "high" };
        Some(format!(
            "The scan’s bandwidth is {}, but the limit assumes {} at {}: broadband noise reads too {effect}.",
            hertz(used),
            hertz(wanted(hz)),
            si(hz, "Hz")
        ))
    }

    fn assumptions(&self) -> Vec<String> {
        let mut notes: Vec<&str> = Vec::new();
        match &self.equipment.converter {
            Converter::Modelled { stages, .. } => notes.push(match stages[0].waveform {
                Waveform::BoostPfc { .. } => "The noise is an estimate from the paper’s envelope (its equation 5), which lumps the mains-cycle sidebands together and leaves out ringing. A scan of the real converter is better.",
                Waveform::Trapezoid { envelope: true, .. } => "The noise is the envelope of an ideal trapezoid, with no ringing. A scan of the real converter is better.",
                Waveform::Trapezoid { .. } => "The noise is that of an ideal trapezoid, with no ringing; its nulls move with the duty. A scan of the real converter is better.",
            }),
            Converter::Measured { impedance, scans } => {
                if impedance.dm.is_none() || impedance.cm.is_none() {
                    notes.push("Where the converter’s impedance is not given, the band spans every passive converter.");
                }
                if scans.iter().flat_map(|scans| scans.each()).any(|scan| scan.detector.is_none()) {
                    notes.push("The scan does not name its detector, and is taken to have the limit’s.");
                }
                if scans.is_some() && self.equipment.setup.limit.detector == Detector::Average && self.emission.detectors.is_none_or(|used| used.0 == Detector::Average) {
                    notes.push("An average scan says nothing of the quasi-peak or peak limit, which must be met too.");
                }
            }
        }
        if self.emission.has_merged_harmonics {
            notes.push(
                "Harmonics within one receiver bandwidth are added as voltages, which overstates an average reading.",
            );
        }
        notes.push(match self.emission.tells_modes_apart {
            true => "DM and CM are added as voltages, the worst case of their unknown phase.",
            false => "Line magnitudes cannot be split into DM and CM. Each mode is drawn as if it held all of the noise, and the total is the most that any split could leave.",
        });
        notes.into_iter().map(str::to_owned).collect()
    }
}

impl Evaluation {
    /// Those of the filter; the bench has its own.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.candidate.provenance.warnings.clone();
        let range = self.bench.equipment.setup.limit.span();
        for mode in Mode::BOTH {
            let (curves, label) = (&self.curves()[mode], mode.label());
            let mut warn = |spans: Vec<Span>, text: &str| {
                if !spans.is_empty() {
                    warnings.push(format!("{label}, {}: {text}", list_spans(spans)));
                }
            };
            let in_range = |holds: &dyn Fn(usize) -> bool| {
                Span::runs(&self.grid, |index| range.contains(self.grid[index]) && holds(index))
            };
            warn(
                in_range(&|index| curves.loss[index] < -0.1),
                "the loss is negative, so the filter makes the noise worse.",
            );
            warn(
                in_range(&|index| {
                    curves.loss[index] < curves.low[index] - 3.0 || curves.loss[index] > curves.high[index] + 3.0
                }),
                "the paper’s estimate lies outside the band, so trust the band. Check the mains-side element.",
            );
            let implausible = format!(
                "the circuit gives over {PLAUSIBLE_DB} dB at 50 Ω. Coupling between real parts can take tens of dB of that away: set a ceiling, or use the datasheet’s curve."
            );
            warn(self.implausible_spans(mode), &implausible);
        }
        if let Some(spread) = self.spread.as_ref().filter(|spread| spread.impossible > 0) {
            warnings.push(format!(
                "{} of {} tolerance trials give impossible values, and are left out.",
                spread.impossible, spread.trials
            ));
        }
        warnings
    }

    /// Nearly every filter has some below its corner, where it matters only if the converter has noise there.
    pub(super) fn negative_loss_beyond_limit(&self) -> impl Iterator<Item = String> {
        let range = self.bench.equipment.setup.limit.span();
        Mode::BOTH.into_iter().filter_map(move |mode| {
            let spans = Span::runs(&self.grid, |index| {
                !range.contains(self.grid[index]) && self.curves()[mode].loss[index] < -0.1
            });
            (!spans.is_empty()).then(|| {
                format!(
                    "{}, {}: the loss is negative, but the limit does not reach there.",
                    mode.label(),
                    list_spans(spans)
                )
            })
        })
    }

    /// The ranges within the limit's where the real loss is below both CISPR 17 curves.
    pub fn below_cispr17(&self, mode: Mode) -> Vec<Span> {
        let range = self.bench.equipment.setup.limit.span();
        Span::runs(&self.grid, |index| range.contains(self.grid[index]) && self.curves()[mode].is_below_cispr17(index))
    }

    pub fn assumptions(&self) -> Vec<String> {
        let mut notes = self.bench.assumptions();
        let assumed: Vec<&str> = self
            .bench
            .equipment
            .provenance
            .assumed
            .iter()
            .chain(&self.candidate.provenance.assumed)
            .map(String::as_str)
            .collect();
        if !assumed.is_empty() {
            notes.insert(0, format!("Assumed, not measured: {}.", assumed.join("; ")));
        }
        let mut add = |note: &str| {
            if !notes.iter().any(|earlier| earlier == note) {
                notes.push(note.into());
            }
        };
        match &self.candidate.filter {
            Filter::Circuit { ceiling: Some(_), .. } => {
                add("The circuit’s loss is held under the ceiling that stands for coupling between its parts.")
            }
            Filter::Circuit { .. } => add(
                "A circuit leaves out coupling between its parts, and above a few MHz can be tens of dB too optimistic.",
            ),
            Filter::FourPort(_) => add("The file cannot tell which side faces the converter; the port order says so."),
            Filter::Modes(modes) => {
                for described in [&modes.dm, &modes.cm].into_iter().flatten() {
                    match described {
                        ModeFilter::Datasheet(sheet) if matches!(sheet.input, Port::InputOf(_)) => {
                            add(
                                "Port impedances come from the circuit. The band takes its values, parasitics included, as true unless they have tolerances.",
                            );
                        }
                        ModeFilter::Datasheet(_) => add(
                            "The band holds for any passive filter that has the given curves; errors in the curves themselves are not in it.",
                        ),
                        ModeFilter::Fixture(_) => add(
                            "The fixture’s attenuation stands for IL_0/Zo, which needs an input impedance well above 0.1 Ω.",
                        ),
                        ModeFilter::TwoPort { .. } => {}
                    }
                }
                add("Each mode is treated alone: conversion between DM and CM in the filter is not covered.");
            }
        }

        if self.conversion_is_unbounded() {
            add(
                "With neither of the converter’s impedances fully known, the band’s mode conversion is the worst found, not a bound.",
            );
        }
        if self.spread.is_some() {
            add("The tolerance band is the widest found by corners, sampling and search; it is not a proof.");
        }
        add(
            "The filter is linear, at the current and temperature of its data. Coupling round it, through the enclosure or the wiring, is not covered.",
        );
        self.negative_loss_beyond_limit().for_each(|note| add(&note));
        let limit = &self.bench.equipment.setup.limit;
        add(&format!("{}: {}", limit.name, limit.source));
        notes
    }
}
