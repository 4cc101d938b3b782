//! A capture's flaws, and what is assumed of it.

use crate::emc::capture::CaptureFlaw;
use crate::network::Mode;
use crate::spec::FlawedCapture;
use crate::units::{excerpt, rounded_up, si};

pub(super) fn flaw(FlawedCapture { flaw, file, channel }: &FlawedCapture) -> String {
    let subject = channel.as_ref().map_or(file.clone(), |name| format!("{} of {file}", excerpt(name)));
    match *flaw {
        CaptureFlaw::SlowSampling { top_hz, needed_top_hz, is_uneven: true, .. } => format!(
            "The time steps of {subject} show nothing above {}. To reach {}, simulate with steps at least {:.1} times \
             shorter, and no compression.",
            si(top_hz, "Hz"),
            si(needed_top_hz, "Hz"),
            needed_top_hz / top_hz + 0.05
        ),
        CaptureFlaw::SlowSampling { sample_hz, top_hz, needed_top_hz, .. } => format!(
            "{subject} is sampled at {}, which shows nothing above {}. To reach {}, sample at {} or more.",
            si(sample_hz, "S/s"),
            si(top_hz, "Hz"),
            si(needed_top_hz, "Hz"),
            si(sample_hz * needed_top_hz / top_hz, "S/s")
        ),
        CaptureFlaw::UnderAHalfCycle { seconds, needed_s } => format!(
            "{subject} has only {}, so it can miss the noisiest part of the mains cycle, and shows no pass. Capture at \
             least {}. If the supply is DC, set the wiring under Test set-up.",
            si(seconds, "s"),
            si(rounded_up(needed_s), "s")
        ),
        CaptureFlaw::LongSteps { at_s, longest_s, needed_s } => format!(
            "{subject} has no sample for {} at {}, so it shows no pass. Crop that off, or keep every step under {}.",
            si(longest_s, "s"),
            si(at_s, "s"),
            si(needed_s, "s")
        ),
        CaptureFlaw::UnheardBurst { at_s } => format!(
            "The loudest noise in {subject}, at {}, is too near an end for the receiver to hear, so it shows no pass. Move \
             the trigger to the middle, or crop that off if it is a start-up.",
            si(at_s, "s")
        ),
        CaptureFlaw::Clipped => format!(
            "{subject} is clipped, so its levels are wrong, and it shows no pass. Capture again with more volts per division."
        ),
        CaptureFlaw::Flat => format!(
            "{subject} is nearly flat, so noise may hide in it, and it shows no pass. Check the cable, and use fewer volts per division."
        ),
        CaptureFlaw::LoneBurst { at_s } => format!(
            "{subject} has a single burst, at {}, which the receiver repeats. If it comes less often, quasi-peak and \
             average can read 20 dB too high. Capture for longer, or crop it off if it is a start-up.",
            si(at_s, "s")
        ),
    }
}

pub(super) fn mismatch(mode: Mode) -> String {
    let (own, other) = (mode.label(), mode.other().label());
    format!(
        "Where the margin is least, the captured {own} is more than 34 dB under {other}. A small difference between the \
         two channels gives that much, so the real {own} may be lower."
    )
}

pub(super) fn assumption(seconds: f64, half_cycle_s: Option<f64>) -> String {
    let average = half_cycle_s.map_or(String::new(), |half_cycle_s| {
        format!(" The average is over whole half-cycles of {} mains.", si(0.5 / half_cycle_s, "Hz"))
    });
    format!(
        "The capture’s {} are taken to repeat, so a rarer event is missed.{average} It must be of the LISN’s port into \
         50 Ω, with any attenuator added back, and the oscilloscope’s bandwidth above the limit’s range. Anything above half of the sample rate folds into it.",
        si(seconds, "s")
    )
}
