//! A limit line.

use super::Detector;
use crate::network::Span;
use crate::sorting::Sort;
use crate::units::Dbuv;

/// Linear in log frequency; both ends belong to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub span: Span,
    pub from: Dbuv,
    pub to: Dbuv,
}

impl Segment {
    fn dbuv_at(&self, hz: f64) -> Option<f64> {
        let Self { span, from, to } = *self;
        if !(span.low_hz..=span.high_hz).contains(&hz) {
            return None;
        }
        Some(if from == to { from.0 } else { from.0 + (to.0 - from.0) * span.fraction_of(hz) })
    }

    /// Its parts below and above `band`.
    pub(super) fn outside(&self, band: Span) -> Vec<Self> {
        let part = |side: Span| {
            let span = self.span.overlap(side)?;
            Some(Self { span, from: Dbuv(self.dbuv_at(span.low_hz)?), to: Dbuv(self.dbuv_at(span.high_hz)?) })
        };
        [Span::new(0.0, band.low_hz), Span::new(band.high_hz, f64::INFINITY)].into_iter().filter_map(part).collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    pub name: String,
    pub source: String,
    pub detector: Detector,
    pub segments: Vec<Segment>,
}

impl Limit {
    /// The lowest of the segments that apply.
    pub fn at(&self, hz: f64) -> Option<Dbuv> {
        self.segments.iter().filter_map(|segment| segment.dbuv_at(hz)).reduce(f64::min).map(Dbuv)
    }

    /// The ranges with a limit, ascending and apart.
    pub fn ranges(&self) -> Vec<Span> {
        let mut spans: Vec<Span> = self.segments.iter().map(|segment| segment.span).collect();
        spans.order_by(|a, b| a.low_hz.total_cmp(&b.low_hz));
        spans.dedup_by(|next, range| {
            let joins = next.low_hz <= range.high_hz;
            if joins {
                range.high_hz = range.high_hz.max(next.high_hz);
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

    /// The ranges where `other` has a limit and this line has none.
    pub fn ranges_only_in(&self, other: &Self) -> Vec<Span> {
        let mut unlimited = Vec::new();
        let mut from_hz = 0.0;
        for range in self.ranges() {
            unlimited.push(Span::new(from_hz, range.low_hz));
            from_hz = range.high_hz;
        }
        unlimited.push(Span::new(from_hz, f64::INFINITY));
        let theirs = other.ranges();
        unlimited.iter().flat_map(|&gap| theirs.iter().filter_map(move |range| range.overlap(gap))).collect()
    }
}
