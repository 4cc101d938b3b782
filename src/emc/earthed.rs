//! A filter's loss where the return is earthed.
//!
//! The bond turns each mode into the other. So a mode's loss is then how far the filter lowers all that this mode's
//! source puts on the + line, and it takes the whole network and both of the converter's impedances.

use super::exact::ExactNetwork;
use super::{Loss, Terminations};
use crate::network::{FourPort, Interval, Mode, PerMode, PerWire, abs};

/// `apart` is each mode's loss by itself, on `Load::modes`. It stands in for whatever cannot be solved whole.
pub(super) fn on_plus_line(
    apart: PerMode<Loss>,
    network: Option<FourPort>,
    ceiling: Option<f64>,
    around: &Terminations,
) -> PerMode<Loss> {
    let one_line = PerWire::both(1.0);
    let source = PerMode::new(|mode| around.source[mode].phasor());
    let is_exact = Mode::BOTH.iter().all(|&mode| around.source[mode].is_exact());
    let gains = network.map(|network| around.load.plus_line_gains(&network, source));
    PerMode::new(|mode| {
        let own = apart[mode];
        let (Some(network), Some(gains)) = (&network, gains) else { return own };
        // A ceiling lowers this loss by as much as it has lowered the 50 Ω one.
        let lowered = own.at_50_ohm / ExactNetwork::Coupled(network).loss_at_50_ohm(mode);
        let whole = lowered / abs(gains[mode]);
        let estimate = ceiling.filter(|&ceiling| whole > ceiling).unwrap_or(whole);
        if is_exact {
            Loss { estimate, band: Interval::exactly(estimate), on_wires: one_line, band_on_wires: one_line, ..own }
        } else if estimate.is_nan() {
            own
        } else {
            let band = Interval { low: own.band.low.min(estimate), high: own.band.high.max(estimate) };
            Loss { estimate, band, on_wires: one_line, ..own }
        }
    })
}
