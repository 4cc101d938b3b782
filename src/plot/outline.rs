//! The lowest and the highest value in each column of a picture, so that millions of samples draw at once and no spike is lost.

use crate::intake::Crop;
use crate::network::Samples;
use std::ops::Range;

/// A column then looks at a few hundred numbers, however long the record.
const BLOCK: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeSpan {
    pub from_s: f64,
    pub to_s: f64,
}

impl TimeSpan {
    pub fn of(samples: &Samples) -> Self {
        Self { from_s: samples.time_s[0], to_s: samples.time_s[samples.time_s.len() - 1] }
    }

    pub fn cropped(self, crop: Crop) -> Self {
        Self { from_s: crop.start_s.unwrap_or(self.from_s), to_s: crop.stop_s.unwrap_or(self.to_s) }
    }

    pub fn seconds(self) -> f64 {
        self.to_s - self.from_s
    }

    /// At that share of the way through it.
    pub fn time_s(self, share: f64) -> f64 {
        self.from_s + share * self.seconds()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extremes {
    pub low: f64,
    pub high: f64,
}

impl Extremes {
    fn at(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// Plain comparisons, as `f64::min` is a call in wasm, and the samples are finite.
    #[inline]
    pub(super) fn with(self, other: Self) -> Self {
        Self {
            low: if other.low < self.low { other.low } else { self.low },
            high: if other.high > self.high { other.high } else { self.high },
        }
    }

    fn with_values(mut self, values: &[f64]) -> Self {
        for &value in values {
            self = self.with(Self::at(value));
        }
        self
    }
}

pub struct Outline {
    samples: Samples,
    blocks: Vec<Extremes>,
}

impl Outline {
    /// It looks at every sample.
    pub fn new(samples: &Samples) -> Self {
        let blocks = samples.values.chunks(BLOCK).map(|block| Extremes::at(block[0]).with_values(block)).collect();
        Self { samples: samples.clone(), blocks }
    }

    pub fn whole(&self) -> TimeSpan {
        TimeSpan::of(&self.samples)
    }

    /// Of the line through the samples, in each of `count` equal parts of `span`. Beyond its ends the line is level.
    pub fn columns(&self, span: TimeSpan, count: usize) -> Vec<Extremes> {
        let borders: Vec<(usize, f64)> =
            (0..=count).map(|border| self.crossing(span.time_s(border as f64 / count as f64))).collect();
        let column = |pair: &[(usize, f64)]| {
            let ((first, entering), (end, leaving)) = (pair[0], pair[1]);
            self.widened(Extremes::at(entering).with(Extremes::at(leaving)), first..end)
        };
        borders.windows(2).map(column).collect()
    }

    /// The first sample after that time, and the line's value then.
    fn crossing(&self, at_s: f64) -> (usize, f64) {
        let Samples { time_s, values } = &self.samples;
        let next = time_s.partition_point(|&time_s| time_s <= at_s);
        if next == 0 || next == time_s.len() {
            return (next, values[next.saturating_sub(1)]);
        }
        let share = (at_s - time_s[next - 1]) / (time_s[next] - time_s[next - 1]);
        (next, values[next - 1] + share * (values[next] - values[next - 1]))
    }

    fn widened(&self, extremes: Extremes, range: Range<usize>) -> Extremes {
        let values = &self.samples.values;
        let blocks = range.start.div_ceil(BLOCK)..range.end / BLOCK;
        if blocks.is_empty() {
            return extremes.with_values(&values[range]);
        }
        let of_ends = extremes
            .with_values(&values[range.start..blocks.start * BLOCK])
            .with_values(&values[blocks.end * BLOCK..range.end]);
        self.blocks[blocks].iter().fold(of_ends, |so_far, &block| so_far.with(block))
    }
}
