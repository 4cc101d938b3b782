//! Models whose noise changes over time: with the mains, or by a sweep of their frequency.

use crate::emc::{BoostPfc, Bridge, Detector, PfcNoise, SpreadSpectrum};
use crate::units::{plain, si};

pub fn pfc_noise_label(noise: PfcNoise) -> &'static str {
    match noise {
        PfcNoise::Continuous => "Continuous conduction (CCM)",
        PfcNoise::Critical => "Critical conduction (CrM)",
        PfcNoise::Paper => "The paper’s envelope, for every detector",
    }
}

/// As "sweeps from 52 kHz to 277 kHz", over all of the operating points. `None` if there is none.
pub fn critical_sweep(stages: &[BoostPfc]) -> Option<String> {
    let lowest_hz = stages.iter().map(|pfc| pfc.switching_hz).reduce(f64::min)?;
    let highest_hz = stages.iter().map(BoostPfc::highest_hz).reduce(f64::max)?;
    Some(format!("The frequency sweeps from {} to {} over the mains cycle.", si(lowest_hz, "Hz"), si(highest_hz, "Hz")))
}

pub(super) fn critical_conduction(stages: &[BoostPfc]) -> String {
    format!(
        "The noise is that of an ideal switch node in critical conduction, with no ringing and no limit on its \
         frequency. {} Another load or mains voltage moves that. A scan of the real converter is better.",
        critical_sweep(stages).unwrap_or_default()
    )
}

pub(super) fn bridge_conduction(bridges: &[Bridge]) -> String {
    let shares: Vec<String> = bridges.iter().map(|bridge| plain(100.0 * bridge.conducting, 2)).collect();
    format!(
        "The bridge conducts for {} % of the time, which lowers the average DM below 1 MHz. While it is off, DM is \
         taken to be as loud as CM.",
        shares.join(" or ")
    )
}

pub(super) fn spread_spectrum(spread: &SpreadSpectrum) -> String {
    let band = spread.band(1);
    let (low, high) = (si(band.low_hz, "Hz"), si(band.high_hz, "Hz"));
    let rate = match spread.rate_hz {
        Some(rate_hz) => format!(", at a rate of {}.", si(rate_hz, "Hz")),
        None => ". Its rate is not given, so each detector takes the rate at which it reads highest.".into(),
    };
    format!(
        "A triangle sweeps the switching frequency from {low} to {high}{rate} All of a harmonic’s band is given the \
         highest reading within it."
    )
}

pub(super) fn read_by(detector: Detector) -> String {
    format!(
        "Each detector reads this converter differently. The levels are what the {} detector reads.",
        detector.key()
    )
}
