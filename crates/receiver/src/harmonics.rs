//! The harmonics of one period whose length is no whole number of samples.

use num_complex::Complex32;

use crate::fft::{RealFft, fast_length_from};

/// The transform is this many times finer than the harmonics, and a cubic between its bins is then good to −64 dB.
const PADDING: usize = 8;
/// The shortest transform of real samples, and what every length must be a multiple of.
const LENGTH_STEP: usize = 128;

pub struct PeriodTransform {
    fft: RealFft,
    padded: Vec<f64>,
    bins: Vec<Complex32>,
}

impl PeriodTransform {
    /// For periods of up to so many samples.
    pub fn new(most_samples: usize) -> PeriodTransform {
        let length = LENGTH_STEP * fast_length_from((PADDING * most_samples) as f64 / LENGTH_STEP as f64);
        PeriodTransform {
            fft: RealFft::new(length),
            padded: vec![0.0; length],
            bins: vec![Complex32::ZERO; length / 2],
        }
    }

    /// The peak value of each harmonic from the first, up to half of the sample rate. `period` is in samples.
    ///
    /// `samples` must be zero at both ends, so that a sample more or less changes nothing.
    pub fn peaks(&mut self, samples: &[f64], period: f64) -> Vec<f64> {
        let length = self.padded.len();
        // With their middle at time zero, the phase turns least from one bin to the next.
        let (early, late) = samples.split_at(samples.len() / 2);
        self.padded.fill(0.0);
        self.padded[..late.len()].copy_from_slice(late);
        self.padded[length - early.len()..].copy_from_slice(early);
        self.fft.transform(&self.padded, 2.0 / period, &mut self.bins);

        let mut peaks = Vec::new();
        loop {
            let place = (peaks.len() + 1) as f64 * length as f64 / period;
            let Some(&[a, b, c, d]) = self.bins.get(place as usize - 1..).and_then(<[_]>::first_chunk) else {
                return peaks;
            };
            let x = place.fract() as f32;
            let outer = (d * (x + 1.0) - a * (x - 2.0)) * (x * (x - 1.0) / 6.0);
            let inner = (b * (x - 1.0) - c * x) * ((x + 1.0) * (x - 2.0) / 2.0);
            peaks.push(f64::from((outer + inner).norm()));
        }
    }
}
