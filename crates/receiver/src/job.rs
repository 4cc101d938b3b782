//! Builds a [`Spectrum`] from samples, a little at a time.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use num_complex::Complex32;

use crate::band::Band;
use crate::fft::RealFft;
use crate::grid::{self, Resampler};
use crate::lanes::unit_for;
use crate::layout::{BLOCK, Layout, Record, TooShort};
use crate::spectrum::{Block, FILTER_REACH_WIDTHS, Spectrum};

/// The samples that one step fetches or resamples.
const SAMPLES_PER_STEP: i64 = 1 << 16;

/// Spare points before and after a block, for the samples just outside it to spread into.
const MARGIN: usize = 2 * grid::REACH + 1;

pub struct SpectrumJob {
    layout: Layout,
    /// How many bins of each block are kept.
    bins: usize,
    blocks: Vec<Block>,
    /// The points of the block in hand with their margins, and how many of its samples they hold so far.
    points: Vec<f64>,
    taken: i64,
    fft: Option<RealFft>,
    resampler: Option<Resampler>,
    /// For each bin, what undoes the resampling. Empty if there is none.
    corrections: Vec<f32>,
}

impl SpectrumJob {
    /// `top_hz` is the highest frequency that will be tuned. Nothing is kept above half the sample rate, or more than a
    /// fifth above the band.
    pub fn new(record: Record, band: Band, top_hz: f64) -> Result<SpectrumJob, TooShort> {
        let layout = Layout::new(record, band)?;
        let kept_hz = layout.reach_hz.min(top_hz + FILTER_REACH_WIDTHS * band.bandwidth_hz());
        // A line at exactly half the sample rate is left out: its phase decides what is seen of it.
        let bins = ((kept_hz / layout.bin_hz() - 1e-6).ceil() as usize).clamp(1, layout.block_points() / 2);
        let resampler = layout.grid_hz.map(|_| Resampler::new(layout.points_per_sample()));
        let blocks = Vec::with_capacity(layout.blocks());
        Ok(SpectrumJob {
            layout,
            bins,
            blocks,
            points: Vec::new(),
            taken: 0,
            fft: None,
            resampler,
            corrections: Vec::new(),
        })
    }

    /// Does a few milliseconds of work, and says whether more is left.
    /// `samples` gives the volts in a range of the record.
    pub fn step(&mut self, samples: &dyn Fn(Range<usize>) -> Vec<f64>) -> bool {
        if !self.is_done() {
            let wanted = self.wanted();
            let next = wanted.start + self.taken;
            if next < wanted.end {
                self.take(next..wanted.end.min(next + SAMPLES_PER_STEP), samples);
            } else {
                self.transform();
            }
        }
        !self.is_done()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        let wanted = self.wanted();
        let in_hand = self.taken as f64 / ((wanted.end - wanted.start).max(0) + SAMPLES_PER_STEP) as f64;
        (self.blocks.len() as f64 + in_hand) / self.layout.blocks() as f64
    }

    /// # Panics
    /// If [`step`](Self::step) has not yet returned false.
    pub fn finish(self) -> Spectrum {
        assert!(self.is_done(), "the spectrum is not complete");
        Spectrum::new(self.layout, self.blocks)
    }

    fn is_done(&self) -> bool {
        self.blocks.len() == self.layout.blocks()
    }

    fn start(&self) -> i64 {
        self.layout.block_start(self.blocks.len())
    }

    /// The samples that the block in hand needs. Those of a periodic record go on round its ends.
    fn wanted(&self) -> Range<i64> {
        let layout = &self.layout;
        let margin = if layout.grid_hz.is_some() { grid::REACH as i64 } else { 0 };
        let sample_at = |point: i64| (point as f64 / layout.points_per_sample()).ceil() as i64;
        let (first, end) = (self.start() - margin, self.start() + layout.block_points() as i64 + margin);
        let (first, end) = (sample_at(first), sample_at(end));
        if layout.record.is_periodic { first..end } else { first.max(0)..end.min(layout.record.count as i64) }
    }

    /// Takes these samples into the block, as far as the record's end.
    fn take(&mut self, range: Range<i64>, samples: &dyn Fn(Range<usize>) -> Vec<f64>) {
        let layout = &self.layout;
        let first = range.start.rem_euclid(layout.record.count as i64) as usize;
        let count = ((range.end - range.start) as usize).min(layout.record.count - first);
        let volts = samples(first..first + count);
        let volts = &volts[..count.min(volts.len())];
        let place = range.start as f64 * layout.points_per_sample() - self.start() as f64 + MARGIN as f64;
        match &self.resampler {
            Some(resampler) => {
                self.points.resize(layout.block_points() + 2 * MARGIN, 0.0);
                resampler.spread(volts, place, &mut self.points);
            }
            None => {
                self.points.reserve_exact(layout.block_points() + 2 * MARGIN - self.points.len());
                self.points.resize(place as usize, 0.0);
                self.points.extend_from_slice(volts);
            }
        }
        self.taken += count as i64;
    }

    fn transform(&mut self) {
        let points = self.layout.block_points();
        self.points.resize(points + 2 * MARGIN, 0.0);
        if self.layout.guard > 0 {
            self.soften_ends();
        }
        if self.layout.grid_hz.is_some() && self.corrections.is_empty() {
            self.corrections = (0..self.bins).map(|bin| grid::correction(bin as f64 / points as f64) as f32).collect();
        }
        let block = &self.points[MARGIN..][..points];
        let unit_v = unit_for(block);
        let mut padded = vec![Complex32::ZERO; self.bins + 2 * BLOCK];
        let bins = &mut padded[BLOCK..][..self.bins];
        let fft = self.fft.get_or_insert_with(|| RealFft::new(points));
        fft.transform(block, SQRT_2 / points as f64 / unit_v, bins);
        bins[0] = Complex32::ZERO;
        for (bin, correction) in bins.iter_mut().zip(&self.corrections) {
            *bin *= correction;
        }
        self.blocks.push(Block { padded, unit_v });
        self.points.clear();
        self.taken = 0;
    }

    /// Fades the block in and out, within what is dropped. A sudden end would spread a large direct voltage, or the
    /// mains, over the whole band, where a trace of it would outlast the guard.
    fn soften_ends(&mut self) {
        let layout = &self.layout;
        let (mut first, mut end) = (0, layout.block_points() as i64);
        if !layout.record.is_periodic {
            let margin = if layout.grid_hz.is_some() { grid::REACH as i64 } else { 0 };
            let record_end = (layout.record.count as f64 * layout.points_per_sample()) as i64;
            first = (margin - self.start()).clamp(0, end);
            end = (record_end - margin - self.start()).clamp(first, end);
        }
        let block = &mut self.points[MARGIN..];
        block[..first as usize].fill(0.0);
        block[end as usize..].fill(0.0);
        let points = &mut block[first as usize..end as usize];
        let length = layout.decimation.min(points.len());
        for index in 0..length {
            let along = (index as f64 + 0.5) / length as f64;
            let weight = along.powi(3) * (10.0 - 15.0 * along + 6.0 * along * along);
            points[index] *= weight;
            points[points.len() - 1 - index] *= weight;
        }
    }
}
