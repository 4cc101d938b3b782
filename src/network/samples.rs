//! A quantity over time, as an oscilloscope or a simulator recorded it.

use super::Series;
use std::ops::Range;

/// Steps count as even while no sample is further than this share of a step from its place.
const EVEN_WITHIN: f64 = 0.02;
/// Of an even sample rate. Nearer to half of it, an oscilloscope's own filter falls off, or else lets aliases in.
const EVEN_REACH: f64 = 0.4;
/// Of the rate that the usual step gives. Straight lines between a simulator's points lose 0.65 dB there.
const UNEVEN_REACH: f64 = 0.15;
/// Uneven samples are averaged over steps at this multiple of the highest frequency, which loses 0.14 dB of it.
const OVERSAMPLING: f64 = 10.0;
/// A long simulation with short steps then shows less of the top of the range, and still fits in memory.
const MOST_RESAMPLED: f64 = 10e6;
const STEPS_LOOKED_AT: usize = 1001;

/// At least two, all finite. The times never fall, and the last is later than the first.
#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    pub time_s: Series,
    pub values: Series,
}

/// Part of a `Samples`, with the same guarantees.
#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    pub time_s: &'a [f64],
    pub values: &'a [f64],
}

/// The even steps that a stretch has, or is best given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    pub sample_hz: f64,
    pub count: usize,
    /// The highest frequency that the samples can show.
    pub top_hz: f64,
    pub is_resampled: bool,
}

impl Sampling {
    /// The even rate that shows `top_hz`.
    pub fn rate_for(top_hz: f64) -> f64 {
        top_hz / EVEN_REACH
    }
}

impl Samples {
    pub fn whole(&self) -> Stretch<'_> {
        self.stretch(0..self.time_s.len())
    }

    /// The indices of the samples from `start_s` to `stop_s`. `None` if they span no time.
    pub fn between(&self, start_s: Option<f64>, stop_s: Option<f64>) -> Option<Range<usize>> {
        let first = start_s.map_or(0, |start_s| self.time_s.partition_point(|&time_s| time_s < start_s));
        let end = stop_s.map_or(self.time_s.len(), |stop_s| self.time_s.partition_point(|&time_s| time_s <= stop_s));
        (first < end && self.time_s[first] < self.time_s[end - 1]).then_some(first..end)
    }

    /// `range` is one that `between` gave.
    pub fn stretch(&self, range: Range<usize>) -> Stretch<'_> {
        Stretch { time_s: &self.time_s[range.clone()], values: &self.values[range] }
    }
}

impl Stretch<'_> {
    pub fn seconds(&self) -> f64 {
        self.time_s[self.time_s.len() - 1] - self.time_s[0]
    }

    /// It looks at every sample.
    pub fn sampling(&self) -> Sampling {
        let count = self.time_s.len();
        let step_s = self.seconds() / (count - 1) as f64;
        let is_in_place = |(index, time_s): (usize, &f64)| {
            (time_s - self.time_s[0] - index as f64 * step_s).abs() <= EVEN_WITHIN * step_s
        };
        if self.time_s.iter().enumerate().all(is_in_place) {
            return Sampling { sample_hz: step_s.recip(), count, top_hz: EVEN_REACH / step_s, is_resampled: false };
        }
        self.resampling((OVERSAMPLING * UNEVEN_REACH / self.usual_step_s()).min(MOST_RESAMPLED / self.seconds()))
    }

    /// Means over even steps at this rate.
    pub fn resampling(&self, sample_hz: f64) -> Sampling {
        let count = (self.seconds() * sample_hz) as usize;
        Sampling { sample_hz, count, top_hz: sample_hz / OVERSAMPLING, is_resampled: true }
    }

    /// For half of the time the steps are no longer than this. A simulator's many short steps at an edge count little.
    fn usual_step_s(&self) -> f64 {
        let step_at = |place: usize| {
            let time_s = self.time_s[0] + self.seconds() * (place as f64 + 0.5) / STEPS_LOOKED_AT as f64;
            let next = self.time_s.partition_point(|&other_s| other_s <= time_s).clamp(1, self.time_s.len() - 1);
            self.time_s[next] - self.time_s[next - 1]
        };
        let mut steps_s: Vec<f64> = (0..STEPS_LOOKED_AT).map(step_at).collect();
        steps_s.sort_by(f64::total_cmp);
        steps_s[STEPS_LOOKED_AT / 2]
    }

    /// Those of the even samples whose numbers are in `wanted`. Uneven samples are joined by straight lines, and each
    /// step gets their mean, so that a pulse between two steps keeps its area.
    pub fn even_values(&self, sampling: Sampling, wanted: Range<usize>) -> Vec<f64> {
        if !sampling.is_resampled {
            return self.values[wanted].to_vec();
        }
        let border_s = |number: usize| self.time_s[0] + number as f64 / sampling.sample_hz;
        let last = self.time_s.len() - 1;
        let mut next = self.time_s.partition_point(|&time_s| time_s <= border_s(wanted.start)).clamp(1, last);
        let mut means = Vec::with_capacity(wanted.len());
        for number in wanted {
            let (mut from_s, to_s) = (border_s(number), border_s(number + 1));
            let mut area = 0.0;
            while next < last && self.time_s[next] <= to_s {
                area += self.area_before(next, from_s, self.time_s[next]);
                from_s = self.time_s[next];
                next += 1;
            }
            means.push((area + self.area_before(next, from_s, to_s)) * sampling.sample_hz);
        }
        means
    }

    /// Under the line that ends at sample `next`.
    fn area_before(&self, next: usize, from_s: f64, to_s: f64) -> f64 {
        let step_s = self.time_s[next] - self.time_s[next - 1];
        if step_s <= 0.0 {
            return 0.0;
        }
        let share = ((from_s + to_s) / 2.0 - self.time_s[next - 1]) / step_s;
        (to_s - from_s) * (self.values[next - 1] + share * (self.values[next] - self.values[next - 1]))
    }
}
