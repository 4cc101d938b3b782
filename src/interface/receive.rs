//! `FilterFit.receive`.

use super::results::MAX_ASKED_FREQUENCIES;
use super::samples::Samples;
use crate::analysis::Job;
use crate::units::{Dbuv, hertz, si, si_apart};
use filterfit_receiver::{Band, LANES, Record, Spectrum, SpectrumJob};
use serde::Serialize;
use std::cell::Cell;
use std::ops::Range;

/// With more, one tuning at a low sample rate would hold the page for too long.
const MAX_SAMPLES: usize = 20_000_000;
/// No real voltage is larger, and sums of those that are might overflow.
const MAX_VOLTS: f64 = 1e12;
/// Silence reads as this, which is −180 dBµV.
const FLOOR_V: f64 = 1e-15;
/// A tuning stays this many bandwidths below half the sample rate, where the IF filter is 96 dB down.
const CLEARANCE_WIDTHS: f64 = 2.0;
/// A sine between two such steps reads at most 0.4 dB low.
const STEPS_PER_WIDTH: f64 = 4.0;
/// One step tunes until it has read this many envelope samples, which takes about a millisecond.
const ENVELOPE_SAMPLES_PER_STEP: usize = 50_000;
/// Roughly the part of a band's time that its transform takes.
const TRANSFORM_SHARE: f64 = 0.3;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Reception"))]
pub struct ReceiveOutput {
    pub frequency_hz: Samples,
    pub peak_dbuv: Samples,
    pub quasi_peak_dbuv: Samples,
    pub average_dbuv: Samples,
}

pub struct ReceiveOptions {
    pub sample_hz: f64,
    pub is_periodic: bool,
    pub frequency_hz: Option<Vec<f64>>,
}

/// Reads samples that stay with the caller, who hands them over by range.
pub struct ReceiveJob<'a> {
    samples: &'a dyn Fn(Range<usize>) -> Vec<f64>,
    frequency_hz: Vec<f64>,
    /// The last is the one under way.
    bands_left: Vec<BandWork>,
    band_count: usize,
    /// Peak, quasi-peak and average.
    levels_dbuv: [Vec<f64>; 3],
    bad_sample: Cell<Option<usize>>,
}

struct BandWork {
    /// Of its frequencies among all.
    indices: Vec<usize>,
    tuned: usize,
    /// One of the two is present.
    transforming: Option<SpectrumJob>,
    spectrum: Option<Spectrum>,
}

impl<'a> ReceiveJob<'a> {
    pub fn new(
        count: usize,
        samples: &'a dyn Fn(Range<usize>) -> Vec<f64>,
        options: ReceiveOptions,
    ) -> Result<Self, String> {
        let ReceiveOptions { sample_hz, is_periodic, frequency_hz } = options;
        if !(1..=MAX_SAMPLES).contains(&count) {
            return Err(format!("volts: expected from 1 to {MAX_SAMPLES} samples, found {count}"));
        }
        if !(sample_hz > 0.0 && sample_hz.is_finite()) {
            return Err("sample_hz: expected the number of samples in a second, above 0".into());
        }
        let frequency_hz = frequency_hz.unwrap_or_else(|| default_sweep(sample_hz));
        check_frequencies(&frequency_hz, sample_hz)?;

        let record = Record { sample_hz, count, is_periodic, burst_period_s: None };
        let mut bands_left = Vec::new();
        for band in Band::ALL {
            let indices: Vec<_> = (0..frequency_hz.len()).filter(|&at| Band::of(frequency_hz[at]) == band).collect();
            let Some(top_hz) = indices.iter().map(|&at| frequency_hz[at]).reduce(f64::max) else { continue };
            let job = SpectrumJob::new(record, band, top_hz).map_err(|_| too_short(record, band))?;
            bands_left.push(BandWork { indices, tuned: 0, transforming: Some(job), spectrum: None });
        }
        let levels_dbuv = std::array::from_fn(|_| vec![f64::NAN; frequency_hz.len()]);
        let band_count = bands_left.len();
        Ok(Self { samples, frequency_hz, bands_left, band_count, levels_dbuv, bad_sample: Cell::new(None) })
    }

    pub fn finish(self) -> Result<ReceiveOutput, String> {
        if let Some(index) = self.bad_sample.get() {
            return Err(format!("volts[{index}]: expected a finite number within ±{}", si(MAX_VOLTS, "V")));
        }
        let series = |values: &[f64]| Samples(values.into());
        let [peak, quasi_peak, average] = &self.levels_dbuv;
        Ok(ReceiveOutput {
            frequency_hz: series(&self.frequency_hz),
            peak_dbuv: series(peak),
            quasi_peak_dbuv: series(quasi_peak),
            average_dbuv: series(average),
        })
    }
}

impl Job for ReceiveJob<'_> {
    fn step(&mut self) -> bool {
        let Some(work) = self.bands_left.last_mut() else { return false };
        let checked_samples = |range: Range<usize>| {
            let volts = (self.samples)(range.clone());
            let first_bad = volts.iter().position(|volts| !(0.0..=MAX_VOLTS).contains(&volts.abs()));
            if let Some(offset) = first_bad.or((volts.len() < range.len()).then_some(volts.len())) {
                self.bad_sample.set(Some(range.start + offset));
            }
            volts
        };
        if let Some(spectrum) = &work.spectrum {
            let count = LANES * ENVELOPE_SAMPLES_PER_STEP.div_ceil(spectrum.envelope_samples());
            let end = work.indices.len().min(work.tuned + count);
            for indices in work.indices[work.tuned..end].chunks(LANES) {
                let hz = std::array::from_fn(|lane| self.frequency_hz[indices[lane % indices.len()]]);
                for (&index, readings) in indices.iter().zip(spectrum.tune(hz).magnitudes().readings()) {
                    let volts = [readings.peak, readings.quasi_peak, readings.average];
                    for (levels, volts) in self.levels_dbuv.iter_mut().zip(volts) {
                        levels[index] = Dbuv::from_volts(volts.clamp(FLOOR_V, f64::INFINITY)).0;
                    }
                }
            }
            work.tuned = end;
        } else if let Some(job) = work.transforming.take_if(|job| !job.step(&checked_samples)) {
            work.spectrum = Some(job.finish());
        }
        if work.tuned == work.indices.len() {
            self.bands_left.pop();
        }
        !self.bands_left.is_empty() && self.bad_sample.get().is_none()
    }

    fn progress(&self) -> f64 {
        let Some(work) = self.bands_left.last() else { return 1.0 };
        let transformed = work.transforming.as_ref().map_or(1.0, SpectrumJob::progress);
        let tuned = work.tuned as f64 / work.indices.len() as f64;
        let bands_done = (self.band_count - self.bands_left.len()) as f64;
        (bands_done + TRANSFORM_SHARE * transformed + (1.0 - TRANSFORM_SHARE) * tuned) / self.band_count as f64
    }
}

fn least_sample_hz(hz: f64) -> f64 {
    2.0 * (hz + CLEARANCE_WIDTHS * Band::of(hz).bandwidth_hz())
}

/// Band B, as far as the sample rate shows it. The first frequency is always there, so that its fault is reported.
fn default_sweep(sample_hz: f64) -> Vec<f64> {
    let (low_hz, high_hz) = Band::B.range_hz();
    let steps = (0..).map(|step| low_hz + f64::from(step) * Band::B.bandwidth_hz() / STEPS_PER_WIDTH);
    steps.take_while(|&hz| hz == low_hz || hz <= high_hz && least_sample_hz(hz) <= sample_hz).collect()
}

fn check_frequencies(frequency_hz: &[f64], sample_hz: f64) -> Result<(), String> {
    if frequency_hz.len() > MAX_ASKED_FREQUENCIES {
        return Err(format!("frequency_hz: there are more than the limit of {MAX_ASKED_FREQUENCIES} points"));
    }
    let (low_hz, high_hz) = (Band::A.range_hz().0, Band::CD.range_hz().1);
    for (index, &hz) in frequency_hz.iter().enumerate() {
        if !(low_hz..=high_hz).contains(&hz) {
            let (low, high) = (hertz(low_hz), hertz(high_hz));
            return Err(format!("frequency_hz[{index}]: expected a frequency from {low} to {high}"));
        }
        if least_sample_hz(hz) > sample_hz {
            let [given, least] = si_apart(sample_hz, least_sample_hz(hz), "S/s");
            return Err(format!("sample_hz: {given} cannot show {}, which needs at least {least}", hertz(hz)));
        }
    }
    Ok(())
}

fn too_short(record: Record, band: Band) -> String {
    let [length, least] = si_apart(record.count as f64 / record.sample_hz, band.shortest_record_s(), "s");
    format!(
        "volts: the record lasts {length}, and a bandwidth of {} needs at least {least}. \
         If its end joins its start exactly, set periodic.",
        hertz(band.bandwidth_hz())
    )
}
