use std::f64::consts::{LN_10, LOG10_E};

/// 1 mW in 50 Ω, in dBµV: 90 + 10·log10(50).
pub const DBM_TO_DBUV: f64 = 106.989_700_043_360_19;

/// A voltage ratio in decibels.
#[inline]
pub fn db(ratio: f64) -> f64 {
    20.0 * LOG10_E * ratio.ln()
}

#[inline]
pub fn from_db(decibels: f64) -> f64 {
    (decibels * (LN_10 / 20.0)).exp()
}

/// An RMS level, as opposed to a ratio.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Dbuv(pub f64);

impl Dbuv {
    #[inline]
    pub fn from_volts(volts: f64) -> Self {
        Self(db(volts) + 120.0)
    }

    #[inline]
    pub fn volts(self) -> f64 {
        from_db(self.0 - 120.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_milliwatt_in_fifty_ohms_is_107_dbuv() {
        let volts = (1e-3_f64 * 50.0).sqrt();
        assert!((Dbuv::from_volts(volts).0 - DBM_TO_DBUV).abs() < 1e-9);
        assert!((Dbuv(60.0).volts() - 1e-3).abs() < 1e-15);
    }
}
