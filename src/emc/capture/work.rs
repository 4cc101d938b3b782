//! Runs a capture through the receiver, a little at a time.

use super::blend::Blend;
use super::digitising::quantisation_step;
use super::flaws::CaptureFlaw;
use super::plan::{CapturePlan, Channels};
use super::reception::{Levels, ModeSpectra, Reception, SILENCE_V, detected, least_v};
use crate::emc::Detector;
use crate::network::{Complex, Mode, ONE, PerMode, Series, real};
use crate::units::Dbuv;
use filterfit_receiver::{Band, LANES, Magnitudes, Spectrum, SpectrumJob};
use std::mem::discriminant;
use std::ops::Range;

/// Of a band's time, the transforms take about this share.
const TRANSFORMS_SHARE: f64 = 0.2;

#[derive(Default)]
pub(super) struct Work {
    /// One for each channel that has been looked at so far.
    steps_v: Vec<Option<f64>>,
    flaws: Vec<(CaptureFlaw, Option<usize>)>,
    /// The last is the one under way.
    bands_left: Vec<(Band, Range<usize>)>,
    transforming: Option<SpectrumJob>,
    /// Of that band: the only channel, or DM and then CM.
    spectra: Vec<Spectrum>,
    kept_spectra: Vec<ModeSpectra>,
    /// As in `Reception`, up to the tunings that are done.
    volts: Vec<[Vec<f64>; 3]>,
    blends: [Vec<Blend>; 3],
}

impl Work {
    pub fn new(plan: &CapturePlan) -> Self {
        Self {
            flaws: plan.flaws().into_iter().map(|flaw| (flaw, None)).collect(),
            bands_left: plan.bands().into_iter().rev().collect(),
            volts: vec![Default::default(); if plan.has_both_lines() { 4 } else { 1 }],
            ..Self::default()
        }
    }

    fn tunings_done(&self) -> usize {
        self.volts.first().map_or(0, |signal| signal[0].len())
    }

    /// False once nothing is left.
    pub fn step(&mut self, plan: &CapturePlan) -> bool {
        let Some((band, tunings)) = self.bands_left.last().cloned() else { return false };
        let channel_count = plan.channels.all().len();
        if self.steps_v.len() < channel_count {
            self.review_next_channel(plan);
        } else if self.spectra.len() < channel_count {
            self.transform(plan, band, plan.frequency_hz[tunings.end - 1]);
        } else if self.tunings_done() < tunings.end {
            let next = self.tunings_done()..(self.tunings_done() + LANES).min(tunings.end);
            self.read(&plan.frequency_hz[next]);
        } else {
            self.bands_left.pop();
            if let Ok([dm, cm]) = <[Spectrum; 2]>::try_from(std::mem::take(&mut self.spectra)) {
                self.kept_spectra.push(ModeSpectra { band, modes: PerMode { dm, cm } });
            }
        }
        true
    }

    pub fn progress(&self, plan: &CapturePlan) -> f64 {
        // A tuning's envelope grows with the bandwidth.
        let cost = |(band, tunings): &(Band, Range<usize>)| band.bandwidth_hz() * tunings.len() as f64;
        let Some(current) = self.bands_left.last() else { return 1.0 };
        let transformed = self.spectra.len() as f64 + self.transforming.as_ref().map_or(0.0, SpectrumJob::progress);
        let of_current = TRANSFORMS_SHARE * transformed / plan.channels.all().len() as f64
            + (1.0 - TRANSFORMS_SHARE) * (self.tunings_done() - current.1.start) as f64 / current.1.len() as f64;
        let left = self.bands_left.iter().map(cost).sum::<f64>() - of_current * cost(current);
        1.0 - left / plan.bands().iter().map(cost).sum::<f64>()
    }

    fn review_next_channel(&mut self, plan: &CapturePlan) {
        let index = self.steps_v.len();
        let channel = plan.channels.all()[index];
        let stretch = channel.stretch();
        let step_v = quantisation_step(stretch.values);
        self.steps_v.push(step_v);
        let of_digitising = match channel.is_over_range {
            true => Some(CaptureFlaw::Clipped),
            false => CaptureFlaw::of_digitising(stretch.values, plan.sampling, step_v),
        };
        self.flaws.extend(of_digitising.map(|flaw| (flaw, Some(index))));
        let is_told = |new: &CaptureFlaw| self.flaws.iter().any(|(flaw, _)| discriminant(flaw) == discriminant(new));
        let is_expected =
            |flaw: &CaptureFlaw| matches!(flaw, CaptureFlaw::LoneBurst { .. }) && !plan.expects_several_bursts();
        let of_bursts =
            CaptureFlaw::of_bursts(stretch, plan.settling_s()).filter(|flaw| !is_told(flaw) && !is_expected(flaw));
        self.flaws.extend(of_bursts.map(|flaw| (flaw, None)));
    }

    fn transform(&mut self, plan: &CapturePlan, band: Band, top_hz: f64) {
        let mode = Mode::BOTH[self.spectra.len()];
        let started = self.transforming.take().or_else(|| SpectrumJob::new(plan.record(), band, top_hz).ok());
        let Some(mut job) = started else {
            unreachable!("the plan has only bands for which the record is long enough")
        };
        if job.step(&|wanted| samples(plan, mode, wanted)) {
            self.transforming = Some(job);
        } else {
            self.spectra.push(job.finish());
        }
    }

    /// At up to `LANES` tunings.
    fn read(&mut self, frequency_hz: &[f64]) {
        let count = frequency_hz.len();
        let tuned_hz = std::array::from_fn(|lane| frequency_hz[lane.min(count - 1)]);
        let first = self.spectra[0].tune(tuned_hz);
        let Some(cm) = self.spectra.get(1).map(|spectrum| spectrum.tune(tuned_hz)) else {
            self.add_readings(0, &first.magnitudes(), count);
            return;
        };
        let dm = first;
        self.add_readings(0, &dm.mixed([ONE; LANES], &cm, [ONE; LANES]), count);
        self.add_readings(1, &dm.mixed([-ONE; LANES], &cm, [ONE; LANES]), count);
        let dm_v = self.add_readings(2, &dm.magnitudes(), count);
        let cm_v = self.add_readings(3, &cm.magnitudes(), count);
        for detector in Detector::ALL {
            let to_unity = |volts: [f64; LANES], turn: Complex| volts.map(|volts| turn / volts.max(SILENCE_V));
            let (dm_v, cm_v) = (dm_v[detector as usize], cm_v[detector as usize]);
            let sums = Blend::TURNS
                .map(|turn| detected(&dm.mixed(to_unity(dm_v, turn), &cm, to_unity(cm_v, real(1.0))), detector));
            self.blends[detector as usize].extend((0..count).map(|lane| Blend::of_readings(sums.map(|sum| sum[lane]))));
        }
    }

    /// Returns them too, for each of `Detector::ALL`.
    fn add_readings(&mut self, signal: usize, magnitudes: &Magnitudes, count: usize) -> [[f64; LANES]; 3] {
        let lanes = magnitudes.readings();
        let readings = [lanes.map(|lane| lane.average), lanes.map(|lane| lane.quasi_peak), lanes.map(|lane| lane.peak)];
        for (so_far, new) in self.volts[signal].iter_mut().zip(&readings) {
            so_far.extend(&new[..count]);
        }
        readings
    }

    pub fn finish(self, plan: &CapturePlan) -> Reception {
        // Rounding to a step q is a noise of q/√12, spread up to half of the sample rate.
        let coarsest_v = self.steps_v.iter().flatten().copied().reduce(f64::max);
        let rounding_density = coarsest_v.map(|step_v| step_v / (6.0 * plan.sampling.sample_hz).sqrt());
        let least_v: Vec<f64> = plan.frequency_hz.iter().map(|&hz| least_v(rounding_density, hz)).collect();
        let levels_of = |read_v: Vec<f64>| {
            let volts: Series = read_v.iter().zip(&least_v).map(|(volts, least_v)| volts.max(*least_v)).collect();
            Levels { dbuv: volts.iter().map(|&volts| Dbuv::from_volts(volts).0).collect(), volts }
        };
        Reception {
            frequency_hz: plan.frequency_hz.clone(),
            levels: self.volts.into_iter().map(|signal| signal.map(levels_of)).collect(),
            blends: self.blends,
            spectra: self.kept_spectra,
            rounding_density,
            flaws: self.flaws,
        }
    }
}

/// Of the only channel; of two, those of `mode`.
///
/// ```text
/// v_DM = (v1 − v2) / 2        (3)
/// v_CM = (v1 + v2) / 2        (4)
/// ```
fn samples(plan: &CapturePlan, mode: Mode, wanted: Range<usize>) -> Vec<f64> {
    match &plan.channels {
        Channels::One(only) => only.stretch().even_values(plan.sampling, wanted),
        Channels::BothLines { line, neutral } => {
            let mut values = line.stretch().even_values(plan.sampling, wanted.clone());
            let sign = mode.pick(-1.0, 1.0);
            for (value, other) in values.iter_mut().zip(neutral.stretch().even_values(plan.sampling, wanted)) {
                *value = (*value + sign * other) / 2.0;
            }
            values
        }
    }
}
