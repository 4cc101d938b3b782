//! The noise behind a filter at one frequency, and the loss that it takes to meet a limit.

use super::Loss;
use crate::network::{Mode, PerMode, PerWire};
use crate::units::db;

/// One quantity, by each of the four readings of the filter's data.
#[derive(Clone, Copy, Debug)]
pub struct Cases<T> {
    pub estimate: T,
    /// The ends of the band.
    pub worst: T,
    pub best: T,
    /// As the 50 Ω curve alone would have it.
    pub by_50_ohm: T,
}

/// Filtered over unfiltered voltage.
#[derive(Clone, Copy)]
pub struct Transfer {
    pub gain: Cases<f64>,
    pub on_wires: PerWire<f64>,
    pub band_on_wires: PerWire<f64>,
}

impl Transfer {
    /// ```text
    /// IL = V′ / V        (31)
    /// ```
    pub fn of(loss: Loss) -> Self {
        let gain = Cases {
            estimate: loss.estimate.recip(),
            worst: loss.band.low.recip(),
            best: loss.band.high.recip(),
            by_50_ohm: loss.at_50_ohm.recip(),
        };
        Self { gain, on_wires: loss.on_wires, band_on_wires: loss.band_on_wires }
    }
}

/// What the unfiltered levels say of the two modes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ModeSplit {
    /// Each mode's level is known.
    Separated,
    /// The same, from a capture, whose lines may be shown to read as little as the louder mode does.
    Captured,
    /// Line scans: only the root sum of squares is known, and each mode's level is the most that it could be.
    Unknown,
}

impl ModeSplit {
    /// The sources' relative phase is unknown, so on a line their magnitudes add.
    ///
    /// ```text
    /// V_line ≤ V_DM + V_CM < V_limit        (10)
    /// ```
    ///
    /// Where the modes share one sum of squares, the most that any split can leave is the root of the squares of the most
    /// that each could leave by itself.
    #[inline]
    fn add(self, dm: f64, cm: f64) -> f64 {
        match self {
            Self::Separated | Self::Captured => dm + cm,
            Self::Unknown => (dm * dm + cm * cm).sqrt(),
        }
    }
}

/// Volts behind the filter. NaN is a gap in the spectrum.
pub struct FilteredLevel {
    /// Each mode's estimate.
    pub modes: PerMode<f64>,
    /// On the higher line.
    pub total: Cases<f64>,
}

impl FilteredLevel {
    /// `unfiltered_v` is `None` for a mode that cannot be judged.
    #[inline]
    pub fn new(unfiltered_v: PerMode<Option<f64>>, split: ModeSplit, transfer: &PerMode<Transfer>) -> Self {
        let total = match (unfiltered_v.dm, unfiltered_v.cm) {
            (Some(dm), Some(cm)) => both_modes(PerMode { dm, cm }, split, transfer),
            (Some(dm), None) => one_mode(dm, split, &transfer.dm),
            (None, cm) => one_mode(cm.unwrap_or(f64::NAN), split, &transfer.cm),
        };
        let estimate = |mode: Mode| unfiltered_v[mode].map_or(f64::NAN, |volts| volts * transfer[mode].gain.estimate);
        Self { modes: PerMode::new(estimate), total }
    }
}

#[inline]
fn one_mode(volts: f64, split: ModeSplit, Transfer { gain, on_wires, band_on_wires }: &Transfer) -> Cases<f64> {
    let on_higher_wire = volts * band_on_wires.higher();
    let mut best = on_higher_wire * gain.best;
    // At best all of a line's noise is in the mode that is left undescribed.
    if split == ModeSplit::Unknown && best.is_finite() {
        best = 0.0;
    }
    Cases {
        estimate: volts * on_wires.higher() * gain.estimate,
        worst: on_higher_wire * gain.worst,
        best,
        by_50_ohm: volts * gain.by_50_ohm,
    }
}

#[inline]
fn both_modes(volts: PerMode<f64>, split: ModeSplit, PerMode { dm, cm }: &PerMode<Transfer>) -> Cases<f64> {
    let on_higher_wire = |dm_gain: f64, cm_gain: f64, shares: PerMode<PerWire<f64>>| {
        let dm_v = volts.dm * dm_gain;
        let cm_v = volts.cm * cm_gain;
        let line = split.add(dm_v * shares.dm.line, cm_v * shares.cm.line);
        let neutral = split.add(dm_v * shares.dm.neutral, cm_v * shares.cm.neutral);
        PerWire { line, neutral }.higher()
    };
    let band_shares = PerMode { dm: dm.band_on_wires, cm: cm.band_on_wires };
    let worst = on_higher_wire(dm.gain.worst, cm.gain.worst, band_shares);
    let best = match split {
        ModeSplit::Separated => on_higher_wire(dm.gain.best, cm.gain.best, band_shares),
        _ if worst.is_nan() => worst,
        ModeSplit::Captured => (volts.dm * dm.gain.best).max(volts.cm * cm.gain.best),
        // At best all of the noise is in the mode that is better filtered. The most that CM can be is the lines' RMS.
        ModeSplit::Unknown => volts.cm * dm.gain.best.min(cm.gain.best),
    };
    Cases {
        estimate: on_higher_wire(dm.gain.estimate, cm.gain.estimate, PerMode { dm: dm.on_wires, cm: cm.on_wires }),
        worst,
        best,
        by_50_ohm: split.add(volts.dm * dm.gain.by_50_ohm, volts.cm * cm.gain.by_50_ohm),
    }
}

/// The loss that leaves half of the limit's voltage to each mode.
///
/// ```text
/// IL_req = 2 · V′ / V_limit        (11) for DM, (12) for CM
/// ```
pub fn required_loss_db(unfiltered_dbuv: f64, limit_dbuv: f64) -> f64 {
    unfiltered_dbuv - limit_dbuv + db(2.0)
}

/// IL_req − IL, from the margin that one mode's filtered level has by itself. Meeting both criteria is sufficient
/// for a pass, but not necessary.
///
/// ```text
/// IL > IL_req        (40) for DM, (41) for CM
/// ```
pub fn shortfall_db(own_margin_db: f64) -> f64 {
    db(2.0) - own_margin_db
}
