//! How far a typed value may lie from its nominal one.

use super::format::plain;

/// The ends of a moved range are rounded to this, which keeps its nominal value within 0.05 %.
const END_DIGITS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tolerance {
    None,
    /// A fraction of the nominal value, either way.
    Equal(f64),
    /// Fractions of the nominal value.
    Unequal {
        above: f64,
        below: f64,
    },
    /// The value was typed as its two ends.
    Range {
        low: f64,
        high: f64,
    },
}

impl Tolerance {
    /// The least and the most that the value can be.
    pub fn ends(self, nominal: f64) -> (f64, f64) {
        match self {
            Self::None => (nominal, nominal),
            Self::Equal(either) => Self::Unequal { above: either, below: either }.ends(nominal),
            Self::Unequal { above, below } => (nominal - nominal.abs() * below, nominal + nominal.abs() * above),
            Self::Range { low, high } => (low, high),
        }
    }

    /// The ends of a range, or of an unequal tolerance. Format 1 of the project file has neither.
    pub fn typed_ends(self, nominal: f64) -> Option<(f64, f64)> {
        matches!(self, Self::Unequal { .. } | Self::Range { .. }).then(|| self.ends(nominal))
    }

    /// With `nominal`, as it would be typed. `text` writes one value with its unit.
    pub fn written(self, nominal: f64, text: &dyn Fn(f64) -> String) -> String {
        let percent = |fraction: f64| plain(fraction * 100.0, END_DIGITS);
        match self {
            Self::None => text(nominal),
            Self::Equal(either) => format!("{} ±{}%", text(nominal), percent(either)),
            Self::Unequal { above, below } => format!("{} +{}/-{}%", text(nominal), percent(above), percent(below)),
            Self::Range { low, high } => format!("{}..{}", text(low), text(high)),
        }
    }

    /// As wide in proportion, about `to` in place of `from`. A range about zero keeps its width.
    pub fn moved(self, from: f64, to: f64) -> Self {
        let Self::Range { low, high } = self else { return self };
        if from == to {
            return self;
        }
        let [one, other] = [low, high].map(|end| {
            let exact = if from == 0.0 { end + to } else { end * to / from };
            plain(exact, END_DIGITS).parse().unwrap_or(exact)
        });
        Self::Range { low: one.min(other), high: one.max(other) }
    }
}

/// The nominal value of a range: the geometric mean where both ends are positive, and else the arithmetic one.
pub fn middle_of(low: f64, high: f64) -> f64 {
    if low == high {
        low
    } else if low > 0.0 {
        low.sqrt() * high.sqrt()
    } else {
        low / 2.0 + high / 2.0
    }
}
