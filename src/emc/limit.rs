use crate::network::Span;
use crate::units::Dbuv;

/// In the order of their readings: no signal reads higher on an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detector {
    Average,
    QuasiPeak,
    Peak,
}

impl Detector {
    pub const KEYS: [(&str, Self); 3] =
        [("average", Self::Average), ("quasi-peak", Self::QuasiPeak), ("peak", Self::Peak)];

    pub fn key(self) -> &'static str {
        Self::KEYS[self as usize].0
    }
}

/// CISPR 16-1-1.
pub fn receiver_bandwidth_hz(hz: f64) -> f64 {
    match hz {
        ..150e3 => 200.0,
        ..=30e6 => 9e3,
        _ => 120e3,
    }
}

/// Linear in log frequency; both ends belong to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub span: Span,
    pub from: Dbuv,
    pub to: Dbuv,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    pub name: String,
    pub source: String,
    pub detector: Detector,
    pub segments: Vec<Segment>,
}

impl Limit {
    /// The lowest of the segments that apply; NaN where none does.
    pub fn at(&self, hz: f64) -> Dbuv {
        let applying =
            self.segments.iter().filter(|segment| (segment.span.low_hz..=segment.span.high_hz).contains(&hz));
        let levels = applying.map(|&Segment { span, from, to }| match from == to {
            true => from.0,
            false => from.0 + (to.0 - from.0) * span.fraction_of(hz),
        });
        Dbuv(levels.fold(f64::NAN, f64::min))
    }

    /// The ranges with a limit, ascending and apart.
    pub fn bands(&self) -> Vec<Span> {
        let mut spans: Vec<Span> = self.segments.iter().map(|segment| segment.span).collect();
        spans.sort_by(|a, b| a.low_hz.total_cmp(&b.low_hz));
        spans.dedup_by(|next, band| {
            let joins = next.low_hz <= band.high_hz;
            if joins {
                band.high_hz = band.high_hz.max(next.high_hz);
            }
            joins
        });
        spans
    }

    pub fn span(&self) -> Span {
        let widen =
            |all: Span, one: &Segment| Span::new(all.low_hz.min(one.span.low_hz), all.high_hz.max(one.span.high_hz));
        self.segments.iter().fold(Span::new(f64::INFINITY, 0.0), widen)
    }

    pub fn title(&self) -> String {
        format!("{}, {}", self.name, self.detector.key())
    }
}
