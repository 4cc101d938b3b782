//! What changes when one filter takes the place of another, in front of the same converter.

use super::{Filter, Loss, Terminations};
use crate::network::{Interval, Mode, PerMode, PortImpedance, abs};

/// A filter in the place of whatever the noise was scanned behind.
pub enum Swap<'a> {
    ForNothing(&'a Filter),
    ForItself,
    ForOther { new: &'a Filter, old: &'a Filter },
}

impl<'a> Swap<'a> {
    pub fn new(new: &'a Filter, fitted: Option<&'a Filter>) -> Self {
        match fitted {
            None => Self::ForNothing(new),
            Some(old) if old.fingerprint() == new.fingerprint() => Self::ForItself,
            Some(old) => Self::ForOther { new, old },
        }
    }

    /// How far the noise falls.
    #[inline]
    pub fn losses(&self, hz: f64, around: &Terminations) -> PerMode<Loss> {
        match self {
            Self::ForNothing(new) => new.losses(hz, around),
            Self::ForItself => {
                PerMode::new(|_| Loss { estimate: 1.0, band: Interval::exactly(1.0), at_50_ohm: 1.0, ..Loss::GAP })
            }
            Self::ForOther { new, old } => loss_over(new, old, hz, around),
        }
    }
}

/// The loss of `new` over that of `old`. The converter's source drops out, and its impedance is left only in a ratio:
///
/// ```text
/// IL_new / IL_old = |C·Zo + D|_new / |C·Zo + D|_old · |Zs + Zin,new| / |Zs + Zin,old|
/// ```
///
/// That ratio has the usual bound. Where either network is known only in part, the two bands are divided instead.
fn loss_over(new: &Filter, old: &Filter, hz: f64, around: &Terminations) -> PerMode<Loss> {
    let (of_new, of_old) = (new.losses(hz, around), old.losses(hz, around));
    PerMode::new(|mode| {
        let (own, other) = (of_new[mode], of_old[mode]);
        let band = common_source_band(new, old, mode, hz, around).unwrap_or_else(|| quotient(own.band, other.band));
        Loss { estimate: own.estimate / other.estimate, at_50_ohm: own.at_50_ohm / other.at_50_ohm, band, ..own }
    })
}

fn quotient(new: Interval, old: Interval) -> Interval {
    let has_gap = new.low.is_nan() || old.low.is_nan();
    if has_gap { Interval::exactly(f64::NAN) } else { new / old }
}

fn common_source_band(new: &Filter, old: &Filter, mode: Mode, hz: f64, around: &Terminations) -> Option<Interval> {
    let drive = |filter: &Filter| {
        let is_plain = filter.is_exact(mode) && !filter.converts_modes() && !filter.has_ceiling();
        Some(filter.two_port(mode, hz).filter(|_| is_plain)?.drive(around.load[mode]))
    };
    let source: PortImpedance = around.source[mode];
    if source.is_exact() {
        return None;
    }
    let (new, old) = (drive(new)?, drive(old)?);
    // Rounding can leave a lossless filter's input with no resistance, and the bound then has no answer.
    (old.input_impedance().re > 0.0)
        .then(|| source.ratio(new.input_impedance(), old.input_impedance()) * abs(new.amperes / old.amperes))
}
