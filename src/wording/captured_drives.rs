//! A model's captured switch node or current.

use crate::analysis::findings::DriveSummary;
use crate::spec::{Drive, DriveFlaw};
use crate::units::{excerpt, hertz, si, two_digits};

pub fn label(drive: Drive) -> &'static str {
    match drive {
        Drive::SwitchNode => "Switch node",
        Drive::InputCurrent => "Pulsed input current",
    }
}

pub fn where_to_measure(drive: Drive) -> &'static str {
    match drive {
        Drive::SwitchNode => {
            "From the switch node to the − of the input capacitor. On mains, use a differential probe that is rated \
             for it, and never an earthed one."
        }
        Drive::InputCurrent => {
            "The pulses between the input capacitor and the switch, not the smooth current in the supply’s wires."
        }
    }
}

pub(super) fn flaw(drive: Drive, file: &str, flaw: DriveFlaw) -> String {
    let subject = format!("The {} in {file}", label(drive).to_lowercase());
    match flaw {
        DriveFlaw::AtTheFloor { from_hz } => format!(
            "{subject} is lost in the oscilloscope’s own noise from {} on, so the level there is too high. Let the \
             waveform fill the screen, and sample faster or in high resolution.",
            hertz(two_digits(from_hz))
        ),
        DriveFlaw::Unsteady => format!(
            "{subject} changes from period to period, and its loudest periods stand for all. Quasi-peak and average \
             may then read too high. Crop off a start-up, or capture at the LISN."
        ),
        DriveFlaw::OneInput { lowest_v, highest_v } => format!(
            "{subject} is of one operating point, but stands for every input from {} to {}. Capture both ends, and \
             try each.",
            si(lowest_v, "V"),
            si(highest_v, "V")
        ),
        DriveFlaw::OtherSize { captured, expected } => {
            let [captured, expected] = [captured, expected].map(|size| si(two_digits(size), drive.unit().symbol()));
            format!(
                "{subject} swings by {captured}, where the nameplate gives {expected}. Check the channel and the scale."
            )
        }
    }
}

pub(super) fn subharmonic(file: &str, periods: usize, lowest_hz: f64) -> String {
    format!(
        "{file} repeats only after {periods} periods. Its lines at {} and between the harmonics are not covered. Check \
         that the converter’s loop is stable, or capture at the LISN.",
        hertz(lowest_hz)
    )
}

pub(super) fn assumption(summary: &DriveSummary) -> String {
    let DriveSummary { drive, file, channel, switching_hz, periods, swing } = summary;
    let periods = if *periods == 1 { "one period".into() } else { format!("{periods} periods") };
    format!(
        "The {} is {} of {file}, which swings by {} at {}. Its harmonics are from {periods}. They hold for that input and \
         load only, as the nulls move with the duty, and only within the probe’s bandwidth.",
        label(*drive).to_lowercase(),
        excerpt(channel),
        si(two_digits(*swing), drive.unit().symbol()),
        hertz(*switching_hz)
    )
}
