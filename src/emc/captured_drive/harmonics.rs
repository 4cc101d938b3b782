//! A capture's switching frequency and harmonics.

use super::windows::{GROUP, sampling_up_to, windows};
use super::{period, quality, subharmonic};
use crate::network::{Sampling, Stretch};
use filterfit_receiver::PeriodTransform;
use std::f64::consts::PI;

/// The capture's frequency may be this many times the typed one, or that many times less. A clock's tolerance and
/// its spread together stay within it.
const FURTHEST_RATIO: f64 = 1.3;
/// In typed periods: room for two of the longest that is accepted.
const WINDOW_PERIODS: f64 = 2.0 * FURTHEST_RATIO;
const MOST_WINDOWS: usize = 64;
/// Beyond this, a period's samples are averaged in groups. It still shows 26,000 harmonics.
const MOST_SAMPLES_A_PERIOD: f64 = 262_144.0;
/// With fewer, no edge can be told from the next.
const FEWEST_SAMPLES_A_PERIOD: f64 = 10.0;
/// Of the windows must hold a period.
const LEAST_PERIODIC_SHARE: f64 = 0.9;
/// A simulation may save exactly one period. Its length is then the typed one, to within this share.
const ONE_PERIOD_WITHIN: f64 = 0.005;
/// And its ends meet, to within this share of its swing.
const ENDS_MEET_WITHIN: f64 = 0.05;
/// A first harmonic under this share of the highest is noise, or an alias of something much faster.
const LEAST_FUNDAMENTAL: f64 = 0.1;
/// Of the first harmonic's highest to its lowest, from one period to another: 2 dB.
const STEADY_RATIO: f64 = 1.25;
/// Noise lifts a group by less than this many of the mean steps between like periods. It is 4.5 of a group's σ.
const LOUDER_BY_STEPS: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NotPeriodic {
    /// It does not show the same edge twice.
    TooShort {
        seconds: f64,
    },
    TooFewSamples {
        sample_hz: f64,
    },
    OtherFrequency {
        found_hz: f64,
    },
    /// It repeats nowhere, or only in places.
    Irregular,
}

#[derive(Clone, Debug)]
pub struct CapturedHarmonics {
    /// The mean over the periods.
    pub switching_hz: f64,
    /// From the first harmonic to the last that the samples show. Never empty.
    pub peaks: Vec<f64>,
    pub sampling: Sampling,
    /// How many were transformed.
    pub periods: usize,
    /// From the lowest level to the highest, with the ringing smoothed away.
    pub swing: f64,
    /// Every period is much like the others.
    pub is_steady: bool,
    /// It repeats only after so many periods, and `peaks` lacks the lines that this gives.
    pub pattern_periods: Option<usize>,
    pub is_clipped: bool,
    /// From here on the harmonics are lost in the oscilloscope's own noise.
    pub floor_from_hz: Option<f64>,
}

impl CapturedHarmonics {
    pub fn of(stretch: Stretch, typed_hz: f64) -> Result<Self, NotPeriodic> {
        let seconds = stretch.seconds();
        let sampling = sampling_up_to(stretch, MOST_SAMPLES_A_PERIOD * typed_hz);
        let typed_length = sampling.sample_hz / typed_hz;
        if sampling.count as f64 * FURTHEST_RATIO < typed_length {
            return Err(NotPeriodic::TooShort { seconds });
        } else if typed_length < FEWEST_SAMPLES_A_PERIOD * FURTHEST_RATIO {
            return Err(NotPeriodic::TooFewSamples { sample_hz: sampling.sample_hz });
        }
        let windows = windows(stretch, sampling, typed_hz, WINDOW_PERIODS, MOST_WINDOWS);
        let lengths: Vec<Option<f64>> = windows.iter().map(|window| length_in(window, typed_length)).collect();
        let is_near = |length: f64| (length / typed_length).ln().abs() <= FURTHEST_RATIO.ln();
        let mut periods: Vec<(&[f64], f64)> = Vec::new();
        for (window, length) in windows.iter().zip(&lengths) {
            periods.extend(length.filter(|&length| is_near(length)).map(|length| (&window[..], length)));
        }
        if (periods.len() as f64) < LEAST_PERIODIC_SHARE * windows.len() as f64 {
            let mut others: Vec<f64> = lengths.into_iter().flatten().filter(|&length| !is_near(length)).collect();
            others.sort_by(f64::total_cmp);
            return Err(if 2 * others.len() > windows.len() {
                NotPeriodic::OtherFrequency { found_hz: sampling.sample_hz / others[others.len() / 2] }
            } else if (sampling.count as f64) < 2.0 * typed_length {
                NotPeriodic::TooShort { seconds }
            } else {
                NotPeriodic::Irregular
            });
        }
        let mut harmonics = Self::of_periods(&periods, sampling).ok_or(NotPeriodic::Irregular)?;
        harmonics.is_steady &= periods.len() == windows.len();
        harmonics.pattern_periods = subharmonic::pattern_periods(stretch, harmonics.switching_hz);
        if !sampling.is_resampled {
            let samples = windows.concat();
            harmonics.is_clipped = quality::has_clipped_peak(&samples);
            let length = sampling.sample_hz / harmonics.switching_hz;
            let floor_order = quality::floor_order(&harmonics.peaks, &samples, length);
            harmonics.floor_from_hz = floor_order.map(|order| order as f64 * harmonics.switching_hz);
        }
        Ok(harmonics)
    }

    /// Each is a window, and the length of its period.
    fn of_periods(periods: &[(&[f64], f64)], sampling: Sampling) -> Option<Self> {
        let lengths: Vec<f64> = periods.iter().map(|period| period.1).collect();
        let switching_hz = sampling.sample_hz / period::mean(&lengths);
        let mut transform = PeriodTransform::new(lengths.iter().copied().fold(0.0, f64::max) as usize + 1);
        let mut count = (sampling.top_hz / switching_hz) as usize;
        // By their first harmonic, so that like periods stand together.
        let mut spectra: Vec<Vec<f64>> = Vec::new();
        for &(window, length) in periods {
            let mut peaks = transform.peaks(&period::cut_out(window, length), length);
            let first = *peaks.first()?;
            count = count.min(peaks.len());
            peaks.truncate(count.max(1));
            spectra.insert(spectra.iter().filter(|other| other[0] < first).count(), peaks);
        }
        let mut peaks = Vec::with_capacity(count);
        for order in 1..=count {
            let levels: Vec<f64> = spectra.iter().map(|peaks| peaks[order - 1]).collect();
            // What the mean over each step has taken away.
            let angle = PI * order as f64 * switching_hz / sampling.sample_hz;
            let correction = if sampling.is_resampled { angle / angle.sin() } else { 1.0 };
            peaks.push(correction * loudest_level(&levels));
        }
        let highest = peaks.iter().copied().fold(0.0, f64::max);
        let is_switching = *peaks.first()? > LEAST_FUNDAMENTAL * highest && peaks.iter().all(|peak| peak.is_finite());
        is_switching.then(|| Self {
            switching_hz,
            peaks,
            sampling,
            periods: periods.len(),
            swing: quality::smoothed_swing(periods[0].0),
            is_steady: spectra[spectra.len() - 1][0] < STEADY_RATIO * spectra[0][0],
            pattern_periods: None,
            is_clipped: false,
            floor_from_hz: None,
        })
    }

    /// Of the last harmonic that is known.
    pub fn top_hz(&self) -> f64 {
        self.peaks.len() as f64 * self.switching_hz
    }
}

/// Of one harmonic, from its level in each period: the loudest group's, as a peak detector would read it. It is the RMS
/// of all where noise can explain the difference.
fn loudest_level(levels: &[f64]) -> f64 {
    let rms = |levels: &[f64]| (period::variation(levels, 0.0) / levels.len() as f64).sqrt();
    let (overall, loudest) = (rms(levels), levels.windows(GROUP).map(rms).fold(0.0, f64::max));
    let mean_step = levels.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>() / levels.len() as f64;
    if loudest > overall + LOUDER_BY_STEPS * mean_step { loudest } else { overall }
}

fn length_in(window: &[f64], typed_length: f64) -> Option<f64> {
    let excess = (window.len() as f64 - typed_length).abs();
    let ends_meet =
        || (window[0] - window[window.len() - 1]).abs() < ENDS_MEET_WITHIN * quality::smoothed_swing(window);
    let is_one_period = excess <= 1.0 + ONE_PERIOD_WITHIN * typed_length && ends_meet();
    period::find_length(window).or(is_one_period.then_some(typed_length))
}
