//! Transforms, put together from a few of rustfft's algorithms: its planner would bring them all into the page.

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::{Complex32, Complex64};
use num_traits::Zero;
use rustfft::algorithm::butterflies::{Butterfly2, Butterfly3, Butterfly4, Butterfly5, Butterfly8};
use rustfft::algorithm::{MixedRadixSmall, Radix4};
use rustfft::{Fft, FftDirection};
use wide::f32x4;

use crate::lanes::{ComplexLanes, LANES, Lanes, complex, narrowed, narrowed_complex};

/// A transform's length is a power of two times one of these.
const ODD_FACTORS: [usize; 3] = [1, 3, 5];

/// Samples in one element of a real transform: the lanes of its real part, then those of its imaginary part.
const PHASES: usize = 2 * LANES;

/// Twiddle factors are the product of one for each run of this many bins, and one from a table.
const TWIDDLE_RUN: usize = 256;

fn fast_lengths() -> impl Iterator<Item = usize> {
    (0..24).flat_map(|power| ODD_FACTORS.map(|odd| odd << power))
}

pub(crate) fn fast_length_up_to(most: f64) -> usize {
    fast_lengths().filter(|length| *length as f64 <= most).max().unwrap_or(1)
}

pub(crate) fn fast_length_from(least: f64) -> usize {
    fast_lengths().filter(|length| *length as f64 >= least).min().unwrap_or(1)
}

/// `length` is a fast length, and a multiple of 16.
pub(crate) fn plan(length: usize, direction: FftDirection) -> Radix4<Lanes> {
    let twos = length.trailing_zeros();
    let is_power_of_four = twos.is_multiple_of(2);
    let doubled = |odd: Arc<dyn Fft<Lanes>>| -> Arc<dyn Fft<Lanes>> {
        if is_power_of_four { odd } else { Arc::new(MixedRadixSmall::new(odd, Arc::new(Butterfly2::new(direction)))) }
    };
    let base: Arc<dyn Fft<Lanes>> = match length >> twos {
        3 => doubled(Arc::new(Butterfly3::new(direction))),
        5 => doubled(Arc::new(Butterfly5::new(direction))),
        _ if is_power_of_four => Arc::new(Butterfly4::new(direction)),
        _ => Arc::new(Butterfly8::new(direction)),
    };
    Radix4::new_with_base((length / base.len()).trailing_zeros() / 2, base)
}

/// The transform of real samples. Each eighth sample goes through one lane, and the eight results are then joined.
pub(crate) struct RealFft {
    fft: Radix4<Lanes>,
    input: Vec<ComplexLanes>,
    output: Vec<ComplexLanes>,
    twiddles: Vec<[ComplexLanes; 2]>,
}

impl RealFft {
    pub fn new(samples: usize) -> RealFft {
        let length = samples / PHASES;
        RealFft {
            fft: plan(length, FftDirection::Forward),
            input: vec![ComplexLanes::zero(); length],
            output: vec![ComplexLanes::zero(); length],
            twiddles: (0..TWIDDLE_RUN).map(|bin| twiddles(bin, samples)).collect(),
        }
    }

    /// Fills `bins` with the first bins of the transform of `samples` times `factor`.
    pub fn transform(&mut self, samples: &[f64], factor: f64, bins: &mut [Complex32]) {
        // Parting the real lanes from the imaginary ones doubles both.
        let factor = factor / 2.0;
        let lanes = |four: [f64; LANES]| narrowed(four.map(|sample| sample * factor));
        for (element, [re, im]) in self.input.iter_mut().zip(samples.as_chunks().0.as_chunks().0) {
            *element = complex(lanes(*re), lanes(*im));
        }
        self.fft.process_outofplace_with_scratch(&mut self.input, &mut self.output, &mut []);

        let length = self.output.len();
        let (mut rising, mut falling) = (0, 0);
        for (run, bins) in bins.chunks_mut(TWIDDLE_RUN).enumerate() {
            let coarse = twiddles(run * TWIDDLE_RUN, samples.len());
            for (bin, fine) in bins.iter_mut().zip(&self.twiddles) {
                let (own, mirrored) = (self.output[rising], self.output[falling].conj());
                let (early, turned) = (own + mirrored, own - mirrored);
                let late = ComplexLanes::new(turned.im, -turned.re);
                let terms = early * (coarse[0] * fine[0]) + late * (coarse[1] * fine[1]);
                *bin = Complex32::new(sum(terms.re.0), sum(terms.im.0));
                rising = if rising + 1 == length { 0 } else { rising + 1 };
                falling = if falling == 0 { length - 1 } else { falling - 1 };
            }
        }
    }
}

#[inline(always)]
fn sum(lanes: f32x4) -> f32 {
    let [a, b, c, d] = lanes.to_array();
    (a + c) + (b + d)
}

/// The delays of the eight phases at a bin.
fn twiddles(bin: usize, samples: usize) -> [ComplexLanes; 2] {
    let one = Complex64::cis(-TAU * bin as f64 / samples as f64);
    let two = one * one;
    let early = [Complex64::ONE, one, two, two * one];
    [narrowed_complex(early), narrowed_complex(early.map(|delay| delay * two * two))]
}
