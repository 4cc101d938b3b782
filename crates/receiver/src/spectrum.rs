//! A record's kept transform, and the IF filter that is tuned across it.

use std::array;
use std::f64::consts::LN_2;

use num_complex::{Complex32, Complex64};
use num_traits::Zero;
use rustfft::algorithm::Radix4;
use rustfft::{Fft, FftDirection};
use wide::f32x4;

use crate::envelopes::Envelopes;
use crate::fft::plan;
use crate::lanes::{ComplexLanes, LANES, Lanes, complex, narrowed, narrowed_complex, unit_for};
use crate::layout::{BLOCK, Layout};

/// This many bandwidths from its centre the IF filter is 180 dB down, and is taken as closed.
pub(crate) const FILTER_REACH_WIDTHS: f64 = 2.75;
const CLOSED: f32 = 1e-9;

/// The bin under the IF filter that is nearest to its centre.
const MIDDLE: usize = BLOCK / 2;

/// Bins that are further apart are taken as this far, which keeps the weights finite. It is a period of 0.1 ps in band B.
const MOST_WIDTHS_PER_BIN: f64 = 1e9;

/// How often a filter's gain is asked for, in each bandwidth.
const GAINS_PER_WIDTH: f64 = 8.0;

/// The transform of one stretch of the record.
pub(crate) struct Block {
    /// The bins from 0 Hz, with [`BLOCK`] zeros before and after them.
    pub padded: Vec<Complex32>,
    /// The RMS volts that a bin of 1 stands for.
    pub unit_v: f64,
}

/// One channel's transform for one band.
pub struct Spectrum {
    layout: Layout,
    /// All in the same unit.
    blocks: Vec<Vec<Complex32>>,
    unit_v: f64,
    inverse: Radix4<Lanes>,
}

/// The bins under the IF filter, for each lane.
struct Window {
    /// The index of the first, among the padded bins.
    starts: [usize; LANES],
    weights: [f32x4; BLOCK],
}

impl Spectrum {
    pub(crate) fn new(layout: Layout, blocks: Vec<Block>) -> Spectrum {
        let unit_v = unit_for(&blocks.iter().map(|block| block.unit_v).collect::<Vec<_>>());
        let in_common_unit = |mut block: Block| {
            let factor = (block.unit_v / unit_v) as f32;
            block.padded.iter_mut().for_each(|bin| *bin *= factor);
            block.padded
        };
        let blocks = blocks.into_iter().map(in_common_unit).collect();
        Spectrum { layout, blocks, unit_v, inverse: plan(BLOCK, FftDirection::Inverse) }
    }

    /// The length of each lane's envelope, which the cost of a tuning follows.
    pub fn envelope_samples(&self) -> usize {
        self.layout.timing.count
    }

    /// A frequency beyond those that were kept reads zero.
    pub fn tune(&self, hz: [f64; LANES]) -> Envelopes {
        let Window { starts, weights } = self.window(hz);
        let samples = self.envelopes(starts, |index, bin| bin.scale(Lanes(weights[index])));
        Envelopes { timing: self.layout.timing, samples, unit_v: [self.unit_v; LANES] }
    }

    /// Tunes behind a filter, given as its complex gain at a frequency. That is asked for at about every eighth of the
    /// bandwidth, only above 0 Hz, and is interpolated. A gain that is not finite makes its lane read NaN.
    pub fn tune_through(&self, hz: [f64; LANES], gain: &dyn Fn(f64) -> Complex64) -> Envelopes {
        let Window { starts, weights } = self.window(hz);
        let (bin_hz, width_hz) = (self.layout.bin_hz(), self.layout.timing.band.bandwidth_hz());
        let stride = ((width_hz / GAINS_PER_WIDTH / bin_hz).round() as usize).clamp(1, BLOCK);
        let mut knots = vec![[Complex64::ZERO; LANES]; BLOCK.div_ceil(stride) + 1];
        let mut unit_v = [self.unit_v; LANES];
        for lane in 0..LANES {
            let mut unit = 0.0;
            for (index, knot) in knots.iter_mut().enumerate() {
                let knot_hz = ((starts[lane] + index * stride).max(BLOCK + 1) - BLOCK) as f64 * bin_hz;
                if (knot_hz - hz[lane]).abs() <= FILTER_REACH_WIDTHS * width_hz + (stride - 1) as f64 * bin_hz {
                    knot[lane] = gain(knot_hz);
                }
                unit = unit_for(&[unit, knot[lane].re, knot[lane].im]);
            }
            knots.iter_mut().for_each(|knot| knot[lane] /= unit);
            unit_v[lane] *= if unit.is_finite() { unit } else { f64::NAN };
        }
        let mut gains = [ComplexLanes::zero(); BLOCK];
        for ((gains, weights), ends) in gains.chunks_mut(stride).zip(weights.chunks(stride)).zip(knots.windows(2)) {
            let mut value = narrowed_complex(ends[0]);
            let slope = (narrowed_complex(ends[1]) - value).scale(Lanes(f32x4::splat(1.0 / stride as f32)));
            for (gain, weight) in gains.iter_mut().zip(weights) {
                *gain = value.scale(Lanes(*weight));
                value = value + slope;
            }
        }
        let samples = self.envelopes(starts, |index, bin| bin * gains[index]);
        Envelopes { timing: self.layout.timing, samples, unit_v }
    }

    fn window(&self, hz: [f64; LANES]) -> Window {
        let bin_hz = self.layout.bin_hz();
        let last_start = self.blocks[0].len() - BLOCK;
        let centres = hz.map(|hz| hz / bin_hz + BLOCK as f64);
        let starts = centres.map(|centre| ((centre.round() - MIDDLE as f64) as usize).min(last_start));
        // Where the start was clamped all the bins are zero, and any finite weights will do.
        let offset = |lane: usize| (starts[lane] + MIDDLE) as f64 - centres[lane];
        let offsets: [f64; LANES] = array::from_fn(|lane| if offset(lane).abs() <= 0.5 { offset(lane) } else { 0.0 });
        let widths_per_bin = (bin_hz / self.layout.timing.band.bandwidth_hz()).min(MOST_WIDTHS_PER_BIN);
        let fall = |bins_squared: f64| (-4.0 * LN_2 * widths_per_bin * widths_per_bin * bins_squared).exp();

        // From one bin to the next, a Gaussian changes by a ratio that itself changes by a constant ratio.
        let middle = narrowed(offsets.map(|offset| fall(offset * offset)));
        let [mut up, mut down] = [2.0, -2.0].map(|way| narrowed(offsets.map(|offset| fall(1.0 + way * offset))));
        let (steepening, closed) = (f32x4::splat(fall(2.0) as f32), f32x4::splat(CLOSED));
        let (mut above, mut below) = (middle, middle);
        let mut weights = [f32x4::ZERO; BLOCK];
        for distance in 0..MIDDLE {
            below *= down;
            weights[MIDDLE + distance] = above.simd_gt(closed) & above;
            weights[MIDDLE - 1 - distance] = below.simd_gt(closed) & below;
            above *= up;
            up *= steepening;
            down *= steepening;
        }
        Window { starts, weights }
    }

    /// Takes the bins from `starts` on in each block, weighs them, and joins their inverse transforms.
    fn envelopes(
        &self,
        starts: [usize; LANES],
        weighed: impl Fn(usize, ComplexLanes) -> ComplexLanes,
    ) -> Vec<ComplexLanes> {
        let count = self.layout.timing.count;
        let mut samples = Vec::with_capacity(count);
        let (mut bins, mut stretch) = ([ComplexLanes::zero(); BLOCK], [ComplexLanes::zero(); BLOCK]);
        for block in &self.blocks {
            let [a, b, c, d] = starts.map(|start| &block[start..start + BLOCK]);
            for index in (0..BLOCK / 2).map(|pair| 2 * pair) {
                let pair = |of: &[Complex32]| {
                    f32x4::from_array([of[index].re, of[index].im, of[index + 1].re, of[index + 1].im])
                };
                let [re, im, next_re, next_im] = f32x4::transpose([pair(a), pair(b), pair(c), pair(d)]);
                bins[index] = weighed(index, complex(re, im));
                bins[index + 1] = weighed(index + 1, complex(next_re, next_im));
            }
            self.inverse.process_outofplace_with_scratch(&mut bins, &mut stretch, &mut []);
            let kept = self.layout.hop().min(count - samples.len());
            samples.extend_from_slice(&stretch[self.layout.guard..][..kept]);
        }
        samples
    }
}
