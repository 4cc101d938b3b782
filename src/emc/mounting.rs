//! A part's impedance, from its transmission between a network analyser's two ports.

use crate::network::{Complex, ONE, REFERENCE_OHM};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mounting {
    Series,
    Shunt,
}

impl Mounting {
    /// `loss` is 1/S21. In series S21 = 2R/(2R + Z), and in shunt S21 = 2Z/(2Z + R).
    pub fn impedance(self, loss: Complex) -> Complex {
        // A perfect through would divide by zero.
        let excess = loss - ONE + 1e-15;
        match self {
            Self::Series => excess * 2.0 * REFERENCE_OHM,
            Self::Shunt => REFERENCE_OHM / 2.0 / excess,
        }
    }
}
