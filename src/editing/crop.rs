//! A crop while it is being chosen, and the stretch of time that is in view meanwhile.

use crate::intake::Crop;
use crate::network::{Samples, Sampling};
use crate::plot::TimeSpan;
use crate::units::{Quantity, Tolerance, Unit, exact_si, excerpt, si};

/// Of the span in view, for each press of a button.
pub const ZOOM_STEP: f64 = 4.0;
/// The closest view still shows this many samples.
const FEWEST_IN_VIEW: usize = 16;
/// Enough for an edge and its ringing.
const SAMPLES_ROUND_AN_EDGE: usize = 120;
/// A drag is rounded to about this share of the span in view, which is finer than a pixel.
const DRAG_RESOLUTION: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CropEnd {
    Start,
    Stop,
}

#[derive(Clone, Copy)]
struct Drag {
    /// The end that stays.
    anchor_s: f64,
    pressed_s: f64,
    /// A click that slips by less than this changes nothing.
    slack_s: f64,
}

#[derive(Clone)]
pub struct CropEditor {
    /// One channel's. The others of its acquisition have the same times.
    samples: Samples,
    /// Of the whole, as working it out looks at every sample.
    sampling: Sampling,
    /// Start and end, as typed. Empty is the file's own.
    typed: [String; 2],
    drag: Option<Drag>,
    pub view: TimeSpan,
}

impl CropEditor {
    pub fn new(samples: Samples, crop: Crop) -> Self {
        let (sampling, view) = (samples.whole().sampling(), TimeSpan::of(&samples));
        let mut editor = Self { samples, sampling, typed: Default::default(), drag: None, view };
        editor.set(crop);
        editor
    }

    pub fn whole(&self) -> TimeSpan {
        TimeSpan::of(&self.samples)
    }

    pub fn set(&mut self, crop: Crop) {
        self.typed = [crop.start_s, crop.stop_s].map(|end| end.map(|time_s| exact_si(time_s, "s")).unwrap_or_default());
    }

    pub fn typed(&self, end: CropEnd) -> &str {
        &self.typed[end as usize]
    }

    pub fn type_into(&mut self, end: CropEnd, text: String) {
        self.typed[end as usize] = text;
    }

    fn time_s(&self, end: CropEnd) -> Result<Option<f64>, String> {
        let text = self.typed(end).trim();
        match Quantity::parse(text) {
            _ if text.is_empty() => Ok(None),
            Ok(Quantity { value, unit: None | Some(Unit::Second), tolerance: Tolerance::None }) => Ok(Some(value)),
            _ => Err(format!("{} is not a time. Type it as 2.5 ms, or leave the field empty.", excerpt(text))),
        }
    }

    /// An end beyond the file's own is left open.
    pub fn crop(&self) -> Result<Crop, String> {
        let whole = self.whole();
        let crop = Crop {
            start_s: self.time_s(CropEnd::Start)?.filter(|&start_s| start_s > whole.from_s),
            stop_s: self.time_s(CropEnd::Stop)?.filter(|&stop_s| stop_s < whole.to_s),
        };
        crop.kept(&self.samples).map(|_| crop).ok_or_else(|| {
            let [first, last] = [whole.from_s, whole.to_s].map(|time_s| si(time_s, "s"));
            format!("This keeps nothing. The start must be before the end, and the file runs from {first} to {last}. Type the unit too.")
        })
    }

    /// The whole, while the crop has a fault.
    pub fn kept(&self) -> TimeSpan {
        self.whole().cropped(self.crop().unwrap_or_default())
    }

    /// What the kept stretch can show. `mains_hz` is given where the noise may follow the mains.
    pub fn facts(&self, mains_hz: Option<f64>) -> Option<String> {
        let stretch = self.samples.stretch(self.crop().ok()?.kept(&self.samples)?);
        let Sampling { sample_hz, top_hz, is_resampled, .. } =
            if self.sampling.is_resampled { stretch.sampling() } else { self.sampling };
        let steps = if is_resampled { "in uneven steps".into() } else { format!("at {}", si(sample_hz, "S/s")) };
        let mut facts = format!("Kept: {} {steps}. It shows up to {}", si(stretch.seconds(), "s"), si(top_hz, "Hz"));
        if let Some(mains_hz) = mains_hz {
            let mains = si(mains_hz, "Hz");
            facts += &match (stretch.seconds() * 2.0 * mains_hz) as usize {
                0 => format!(", but less than a half-cycle of {mains} mains"),
                1 => format!(", and 1 half-cycle of {mains} mains"),
                count => format!(", and {count} half-cycles of {mains} mains"),
            };
        }
        Some(facts + ".")
    }

    /// `share` and `grip` are shares of the view's width. Within `grip` of an end, the drag moves that end.
    pub fn press(&mut self, share: f64, grip: f64) {
        let (pressed_s, grip_s) = (self.view.time_s(share), grip * self.view.seconds());
        let TimeSpan { from_s, to_s } = self.kept();
        let [from_start_s, from_stop_s] = [from_s, to_s].map(|end_s| (end_s - pressed_s).abs());
        let anchor_s = match from_start_s.min(from_stop_s) {
            nearest_s if nearest_s > grip_s => self.rounded(pressed_s),
            _ if from_start_s < from_stop_s => to_s,
            _ => from_s,
        };
        self.drag = Some(Drag { anchor_s, pressed_s, slack_s: grip_s / 2.0 });
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub fn drag_to(&mut self, share: f64) {
        let time_s = self.view.time_s(share);
        let Some(drag) = self.drag.filter(|drag| (time_s - drag.pressed_s).abs() >= drag.slack_s) else { return };
        self.drag = Some(Drag { slack_s: 0.0, ..drag });
        let (time_s, whole) = (self.rounded(time_s), self.whole());
        let crop = Crop {
            start_s: Some(time_s.min(drag.anchor_s)).filter(|&start_s| start_s > whole.from_s),
            stop_s: Some(time_s.max(drag.anchor_s)).filter(|&stop_s| stop_s < whole.to_s),
        };
        if crop.kept(&self.samples).is_some() {
            self.set(crop);
        }
    }

    pub fn release(&mut self) {
        self.drag = None;
    }

    fn rounded(&self, time_s: f64) -> f64 {
        let step_s = 10f64.powf((DRAG_RESOLUTION * self.view.seconds()).log10().floor());
        (time_s / step_s).round() * step_s
    }

    /// As near to it as the file allows.
    pub fn show(&mut self, wanted: TimeSpan) {
        let whole = self.whole();
        let times_s = &self.samples.time_s;
        let middle = times_s.partition_point(|&time_s| time_s < wanted.time_s(0.5));
        let first = middle.saturating_sub(FEWEST_IN_VIEW / 2).min(times_s.len().saturating_sub(FEWEST_IN_VIEW));
        let least_s = times_s[(first + FEWEST_IN_VIEW).min(times_s.len() - 1)] - times_s[first];
        let seconds = wanted.seconds().max(least_s).min(whole.seconds());
        let from_s = (wanted.time_s(0.5) - seconds / 2.0).min(whole.to_s - seconds).max(whole.from_s);
        let view = if seconds < whole.seconds() { TimeSpan { from_s, to_s: from_s + seconds } } else { whole };
        if view.seconds() > 0.0 {
            self.view = view;
        }
    }

    /// A `factor` above 1 comes closer. The time at `share` of the view's width stays in its place.
    pub fn zoom(&mut self, factor: f64, share: f64) {
        let (fixed_s, seconds) = (self.view.time_s(share), self.view.seconds() / factor);
        self.show(TimeSpan { from_s: fixed_s - share * seconds, to_s: fixed_s + (1.0 - share) * seconds });
    }

    /// By that share of the view's width, to later times.
    pub fn pan(&mut self, share: f64) {
        self.show(TimeSpan { from_s: self.view.time_s(share), to_s: self.view.time_s(1.0 + share) });
    }

    /// Comes close to the largest step between two samples, of those that are kept and in view.
    pub fn show_edge(&mut self) {
        let in_view = Crop { start_s: Some(self.view.from_s), stop_s: Some(self.view.to_s) };
        let kept = in_view.within(self.crop().unwrap_or_default()).kept(&self.samples);
        let Some(range) = kept.or_else(|| in_view.kept(&self.samples)) else { return };
        let Samples { time_s, values } = &self.samples;
        let (mut edge, mut largest) = (range.start, 0.0);
        for (offset, pair) in values[range.clone()].windows(2).enumerate() {
            let step = (pair[1] - pair[0]).abs();
            if step > largest {
                (edge, largest) = (range.start + offset, step);
            }
        }
        // The ringing follows the edge, so that stands left of the middle.
        let first = edge.saturating_sub(SAMPLES_ROUND_AN_EDGE / 4);
        let last = (first + SAMPLES_ROUND_AN_EDGE).min(time_s.len() - 1);
        self.show(TimeSpan { from_s: time_s[first], to_s: time_s[last] });
    }
}
