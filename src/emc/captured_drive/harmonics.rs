//! A capture's switching frequency and harmonics.

use super::{period, quality};
use crate::network::{Sampling, Stretch};
use filterfit_receiver::PeriodTransform;
use std::f64::consts::PI;

/// The capture's frequency may be this many times the typed one, or that many times less. A clock's tolerance and
/// its spread together stay within it.
const FURTHEST_RATIO: f64 = 1.3;
/// In typed periods: room for two of the longest that is accepted.
const WINDOW_PERIODS: f64 = 2.0 * FURTHEST_RATIO;
/// These two bound the time that any capture takes.
const MOST_WINDOWS: usize = 64;
const MOST_SAMPLES_LOOKED_AT: usize = 2_000_000;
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
/// Of the first harmonic's highest to its lowest, from one period to another. The mains ripple alone gives less.
const STEADY_RATIO: f64 = 2.0;
/// Windows that step by this share of the capture never fall in step with a modulation.
const GOLDEN_SHARE: f64 = 0.618_033_988_749_895;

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
    pub is_clipped: bool,
    /// From here on the harmonics are lost in the oscilloscope's own noise.
    pub floor_from_hz: Option<f64>,
}

impl CapturedHarmonics {
    pub fn of(stretch: Stretch, typed_hz: f64) -> Result<Self, NotPeriodic> {
        let seconds = stretch.seconds();
        let sampling = sampling_for(stretch, typed_hz);
        let typed_length = sampling.sample_hz / typed_hz;
        if sampling.count as f64 * FURTHEST_RATIO < typed_length {
            return Err(NotPeriodic::TooShort { seconds });
        } else if typed_length < FEWEST_SAMPLES_A_PERIOD * FURTHEST_RATIO {
            return Err(NotPeriodic::TooFewSamples { sample_hz: sampling.sample_hz });
        }
        let windows = windows(stretch, sampling, typed_length);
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
        let mut powers = vec![0.0; (sampling.top_hz / switching_hz) as usize];
        let (mut weakest, mut strongest) = (f64::INFINITY, 0.0_f64);
        for &(window, length) in periods {
            let peaks = transform.peaks(&period::cut_out(window, length), length);
            (weakest, strongest) = (weakest.min(*peaks.first()?), strongest.max(peaks[0]));
            powers.truncate(peaks.len());
            powers.iter_mut().zip(peaks).for_each(|(power, peak)| *power += peak * peak);
        }
        let mut peaks = Vec::with_capacity(powers.len());
        for (power, order) in powers.into_iter().zip(1_u32..) {
            // What the mean over each step has taken away.
            let angle = PI * f64::from(order) * switching_hz / sampling.sample_hz;
            let correction = if sampling.is_resampled { angle / angle.sin() } else { 1.0 };
            peaks.push(correction * (power / periods.len() as f64).sqrt());
        }
        let highest = peaks.iter().copied().fold(0.0, f64::max);
        let is_switching = *peaks.first()? > LEAST_FUNDAMENTAL * highest && peaks.iter().all(|peak| peak.is_finite());
        is_switching.then(|| Self {
            switching_hz,
            peaks,
            sampling,
            periods: periods.len(),
            swing: quality::smoothed_swing(periods[0].0),
            is_steady: strongest < STEADY_RATIO * weakest,
            is_clipped: false,
            floor_from_hz: None,
        })
    }

    /// Of the last harmonic that is known.
    pub fn top_hz(&self) -> f64 {
        self.peaks.len() as f64 * self.switching_hz
    }
}

fn sampling_for(stretch: Stretch, typed_hz: f64) -> Sampling {
    let (own, most_hz) = (stretch.sampling(), MOST_SAMPLES_A_PERIOD * typed_hz);
    if own.sample_hz <= most_hz { own } else { stretch.resampling(most_hz) }
}

/// As many as the capture has room for, from all over it.
fn windows(stretch: Stretch, sampling: Sampling, typed_length: f64) -> Vec<Vec<f64>> {
    let width = ((WINDOW_PERIODS * typed_length).ceil() as usize).min(sampling.count);
    let spare = sampling.count - width;
    let count = (1 + (spare as f64 / typed_length) as usize).min(MOST_WINDOWS).min(MOST_SAMPLES_LOOKED_AT / width);
    let window = |index: usize| {
        // The first is the capture's last, as a simulation has settled most there.
        let start = spare - ((index as f64 * GOLDEN_SHARE).fract() * spare as f64) as usize;
        stretch.even_values(sampling, start..start + width)
    };
    (0..count.max(1)).map(window).collect()
}

fn length_in(window: &[f64], typed_length: f64) -> Option<f64> {
    let excess = (window.len() as f64 - typed_length).abs();
    let ends_meet =
        || (window[0] - window[window.len() - 1]).abs() < ENDS_MEET_WITHIN * quality::smoothed_swing(window);
    let is_one_period = excess <= 1.0 + ONE_PERIOD_WITHIN * typed_length && ends_meet();
    period::find_length(window).or(is_one_period.then_some(typed_length))
}
