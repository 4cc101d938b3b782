//! What leaves the IF filter, with its phase.

use std::array;

use num_complex::Complex64;

use crate::lanes::{ComplexLanes, LANES, magnitude, narrowed_complex, unit_for};
use crate::layout::Timing;
use crate::magnitudes::Magnitudes;

/// The complex envelopes of [`LANES`] tunings. Those of two spectra with the same record and band, at the same
/// frequencies, share their phase reference.
pub struct Envelopes {
    pub(crate) timing: Timing,
    pub(crate) samples: Vec<ComplexLanes>,
    /// The RMS volts that a sample of 1 stands for.
    pub(crate) unit_v: [f64; LANES],
}

impl Envelopes {
    pub fn magnitudes(&self) -> Magnitudes {
        Magnitudes::new(self.timing, self.samples.iter().map(|sample| magnitude(*sample)).collect(), self.unit_v)
    }

    /// The magnitudes of `own`·`self` + `others`·`other`.
    ///
    /// # Panics
    /// If the two come from different records or bands.
    pub fn mixed(&self, own: [Complex64; LANES], other: &Envelopes, others: [Complex64; LANES]) -> Magnitudes {
        assert!(self.timing == other.timing, "only envelopes of the same record and band can be mixed");
        let own: [_; LANES] = array::from_fn(|lane| own[lane] * self.unit_v[lane]);
        let others: [_; LANES] = array::from_fn(|lane| others[lane] * other.unit_v[lane]);
        let unit_v = array::from_fn(|lane| unit_for(&[own[lane].re, own[lane].im, others[lane].re, others[lane].im]));
        let in_unit =
            |factors: [Complex64; LANES]| narrowed_complex(array::from_fn(|lane| factors[lane] / unit_v[lane]));
        let (own, others) = (in_unit(own), in_unit(others));
        let samples = self.samples.iter().zip(&other.samples).map(|(a, b)| magnitude(own * *a + others * *b));
        Magnitudes::new(self.timing, samples.collect(), unit_v)
    }
}
