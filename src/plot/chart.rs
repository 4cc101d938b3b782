//! What a chart shows, apart from any size, theme or backend.

use crate::network::{Mode, Series, Span};
use crate::units::{si, tenths};

/// Beside a likely range, the band has this name, and starts hidden.
pub(super) const WORST_CASE: &str = "Worst case";

/// One colour for each meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Background,
    /// Also the total of both modes.
    Text,
    Muted,
    /// What the 50 Ω curve says.
    Datasheet,
    Dm,
    Cm,
    Limit,
    Second,
    Third,
}

impl Ink {
    pub const ALL: [Self; 9] = [
        Self::Background,
        Self::Text,
        Self::Muted,
        Self::Datasheet,
        Self::Dm,
        Self::Cm,
        Self::Limit,
        Self::Second,
        Self::Third,
    ];

    pub fn of(mode: Mode) -> Self {
        mode.pick(Self::Dm, Self::Cm)
    }

    pub fn key(self) -> &'static str {
        ["background", "text", "muted", "datasheet", "dm", "cm", "limit", "second", "third"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Bold,
    Thin,
    Dashed,
    LongDashed,
    Dotted,
    /// Faint: the curve before the last edit.
    Ghost,
    /// Open circles: harmonics that have no limit.
    Open,
    /// The area between `values` and `upper`.
    Band,
    /// The whole height, over each pair of frequencies.
    Shade,
}

impl Stroke {
    pub fn key(self) -> &'static str {
        ["bold", "thin", "dashed", "long-dashed", "dotted", "ghost", "open", "band", "shade"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct ChartCurve {
    pub name: String,
    pub ink: Ink,
    pub stroke: Stroke,
    /// Known only at its points, as harmonics and scans are.
    pub is_discrete: bool,
    /// There is nothing between its points, so those that stand apart are not joined.
    pub is_harmonics: bool,
    pub frequency_hz: Series,
    pub values: Series,
    pub upper: Series,
}

impl ChartCurve {
    pub fn new(name: impl Into<String>, ink: Ink, stroke: Stroke, frequency_hz: &Series, values: &Series) -> Self {
        Self {
            name: name.into(),
            ink,
            stroke,
            is_discrete: false,
            is_harmonics: false,
            frequency_hz: frequency_hz.clone(),
            values: values.clone(),
            upper: values.clone(),
        }
    }

    pub fn discrete(self) -> Self {
        Self { is_discrete: true, ..self }
    }

    /// With a gap after each of `ranges`, so that no line joins one to the next.
    pub fn open_between(self, ranges: &[Span]) -> Self {
        if ranges.len() < 2 {
            return self;
        }
        let [mut frequency_hz, mut values, mut upper] =
            [&self.frequency_hz, &self.values, &self.upper].map(|own| own.to_vec());
        for pair in ranges.windows(2) {
            let between_hz = (pair[0].high_hz + pair[1].low_hz) / 2.0;
            let place = frequency_hz.partition_point(|&hz| hz < between_hz);
            frequency_hz.insert(place, between_hz);
            values.insert(place, f64::NAN);
            upper.insert(place, f64::NAN);
        }
        Self { frequency_hz: frequency_hz.into(), values: values.into(), upper: upper.into(), ..self }
    }

    pub fn harmonics(self) -> Self {
        Self { is_harmonics: true, ..self.discrete() }
    }

    /// The indices of the points within `span`.
    pub fn within(&self, span: Span) -> std::ops::Range<usize> {
        self.frequency_hz.partition_point(|&hz| hz < span.low_hz)
            ..self.frequency_hz.partition_point(|&hz| hz <= span.high_hz)
    }

    fn read(&self, values: &Series, hz: f64) -> f64 {
        if !self.is_discrete {
            return crate::network::Curve { frequency_hz: self.frequency_hz.clone(), values: values.clone() }.at(hz);
        }
        values
            .get(self.within(Span::new(hz * (1.0 - 1e-9), hz * (1.0 + 1e-9))))
            .and_then(|found| found.first())
            .copied()
            .unwrap_or(f64::NAN)
    }
}

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    /// "Ω" makes the axis logarithmic.
    pub unit: &'static str,
    pub span: Span,
    /// The automatic range stays within these, so that a deep null does not flatten the rest.
    pub bounds: (f64, f64),
    /// Drawn in order. The last that is bold leads the cursor and the table.
    pub curves: Vec<ChartCurve>,
    /// The point that decides.
    pub marker: Option<(f64, f64)>,
    /// Shown where there is nothing to draw.
    pub if_empty: &'static str,
}

impl Chart {
    pub fn new(title: impl Into<String>, unit: &'static str, span: Span) -> Self {
        Self {
            title: title.into(),
            unit,
            span,
            bounds: (-1e3, 1e3),
            curves: Vec::new(),
            marker: None,
            if_empty: "No data",
        }
    }

    /// A curve with no value, or a band with no width, is left out.
    pub fn add(&mut self, curve: ChartCurve) {
        let has_content = match curve.stroke {
            Stroke::Band => curve.values.iter().zip(curve.upper.iter()).any(|(low, high)| high - low > 0.02),
            _ => curve.values.iter().any(|value| value.is_finite()),
        };
        if has_content {
            self.curves.push(curve);
        }
    }

    pub fn is_logarithmic(&self) -> bool {
        self.unit == "Ω"
    }

    fn leading(&self) -> Option<&ChartCurve> {
        let last = |stroke| self.curves.iter().rfind(|curve| curve.stroke == stroke && curve.ink != Ink::Limit);
        last(Stroke::Bold)
            .or_else(|| last(Stroke::Band))
            .or_else(|| self.curves.iter().rfind(|curve| curve.stroke != Stroke::Shade))
    }

    /// The frequency that a cursor over `window` reads: of separate points the highest in it, or else the nearest.
    pub fn snap(&self, window: Span) -> f64 {
        let hz = window.at(0.5);
        let Some(curve) = self.leading().filter(|curve| curve.is_discrete) else { return hz };
        let judged_hz = self.snap_on(curve, window);
        let unjudged =
            self.curves.iter().find(|curve| curve.stroke == Stroke::Open).filter(|_| !window.contains(judged_hz));
        let is_nearer = |other_hz: &f64| (other_hz / hz).ln().abs() < (judged_hz / hz).ln().abs();
        unjudged.map(|curve| self.snap_on(curve, window)).filter(is_nearer).unwrap_or(judged_hz)
    }

    fn snap_on(&self, curve: &ChartCurve, window: Span) -> f64 {
        let hz = window.at(0.5);
        let inside = curve.within(window);
        let sign = if self.unit == "dB" { -1.0 } else { 1.0 };
        let distance = |index: &usize| (curve.frequency_hz[*index] / hz).ln().abs();
        let peak = inside.clone().max_by(|&a, &b| (sign * curve.values[a]).total_cmp(&(sign * curve.values[b])));
        let nearest = || {
            (inside.start.saturating_sub(1)..curve.frequency_hz.len().min(inside.end + 1))
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        peak.or_else(nearest).map_or(hz, |index| curve.frequency_hz[index])
    }

    /// One of `points`, which are the leading curve's: the most critical where they are separate, else the first.
    pub fn snap_to_point(&self, points: &[f64]) -> f64 {
        if self.leading().is_some_and(|curve| curve.is_discrete) {
            self.snap(Span::of(points))
        } else {
            Span::of(points).low_hz
        }
    }

    /// The leading curve's first point past `hz` times `factor`, or its last before.
    pub fn step(&self, hz: f64, factor: f64) -> f64 {
        let Some(curve) = self.leading().filter(|curve| curve.is_discrete) else { return hz * factor };
        let above = curve.frequency_hz.partition_point(|&own| own < hz * factor);
        curve.frequency_hz[if factor > 1.0 { above.min(curve.frequency_hz.len() - 1) } else { above.saturating_sub(1) }]
    }

    pub fn reading(&self, curve: &ChartCurve, hz: f64) -> String {
        let show = |values| match curve.read(values, hz) {
            ohm if self.is_logarithmic() && ohm.is_finite() => si(ohm, "Ω"),
            value => tenths(value),
        };
        match curve.stroke {
            Stroke::Shade => String::new(),
            Stroke::Band => format!("{} to {}", show(&curve.values), show(&curve.upper)),
            _ => show(&curve.values),
        }
    }

    /// The leading curve's frequencies within `span`.
    pub fn table_frequencies(&self, span: Span) -> &[f64] {
        self.leading().map_or(&[], |curve| &curve.frequency_hz[curve.within(span)])
    }
}
