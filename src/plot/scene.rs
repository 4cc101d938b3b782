//! What the charts are drawn from, and the pieces that they share.

use super::chart::WORST_CASE;
use super::{Chart, ChartCurve, Ink, Stroke};
use crate::analysis::Evaluation;
use crate::analysis::likely::{InferredNoise, RangeCurve};
use crate::emc::{Converter, Limit, Scans, required_loss_db};
use crate::network::{Mode, Series, Span, ascending_unique};
use std::sync::Arc;

pub(super) const LIKELY_RANGE: &str = "Likely range";

/// A ratio of frequency that keeps the first harmonic clear of the axis.
const ROOM_BELOW_FIRST: f64 = 1.15;

/// All that the charts are drawn from.
#[derive(Clone)]
pub struct Scene {
    pub evaluation: Arc<Evaluation>,
    /// Before the last edit.
    pub ghost: Option<Arc<Evaluation>>,
    /// Other filters on the same bench.
    pub overlays: Vec<Arc<Evaluation>>,
}

/// More points than a plot has pixels are drawn as separate ones, which keeps their peaks.
pub(super) const MAX_JOINED_POINTS: usize = 1500;

const OVERLAY_STYLES: [(Ink, Stroke); 6] = [
    (Ink::Second, Stroke::Thin),
    (Ink::Third, Stroke::Thin),
    (Ink::Second, Stroke::Dashed),
    (Ink::Third, Stroke::Dashed),
    (Ink::Second, Stroke::Dotted),
    (Ink::Third, Stroke::Dotted),
];

pub(super) fn shade(name: &str, ink: Ink, spans: impl IntoIterator<Item = Span>) -> ChartCurve {
    let edges: Series = spans.into_iter().flat_map(|span| [span.low_hz, span.high_hz]).collect();
    ChartCurve::new(name, ink, Stroke::Shade, &edges, &edges)
}

pub(super) fn band(name: &str, ink: Ink, frequency_hz: &Series, low: &Series, high: &Series) -> ChartCurve {
    ChartCurve { upper: high.clone(), ..ChartCurve::new(name, ink, Stroke::Band, frequency_hz, low) }
}

pub(super) fn range_band(name: &str, ink: Ink, range: &RangeCurve) -> ChartCurve {
    band(name, ink, &range.frequency_hz, &range.low, &range.high)
}

pub(super) fn middle_line(name: &str, ink: Ink, stroke: Stroke, range: &RangeCurve) -> ChartCurve {
    ChartCurve::new(name, ink, stroke, &range.frequency_hz, &range.middle)
}

/// With a point just either side of every corner, so that steps are upright and gaps are open.
pub(super) fn limit_line(name: &str, limit: &Limit, stroke: Stroke, lowered_db: f64) -> ChartCurve {
    let corners = limit.segments.iter().flat_map(|segment| [segment.span.low_hz, segment.span.high_hz]);
    let frequency_hz = ascending_unique(corners.flat_map(|hz| [hz * 0.999_99, hz, hz * 1.000_01]).collect());
    let levels = frequency_hz.iter().map(|&hz| limit.at(hz).map_or(f64::NAN, |level| level.0 - lowered_db)).collect();
    ChartCurve::new(name, Ink::Limit, stroke, &frequency_hz.into(), &levels)
}

impl Scene {
    pub fn of(evaluation: &Arc<Evaluation>) -> Self {
        Self { evaluation: evaluation.clone(), ghost: None, overlays: Vec::new() }
    }

    pub(super) fn band_name(&self) -> &'static str {
        if self.evaluation.likely_range().is_some() { WORST_CASE } else { "Band" }
    }

    /// The ghost and the overlays, each by its main curve.
    pub(super) fn add_others(&self, chart: &mut Chart, main_curve: &dyn Fn(&Evaluation) -> ChartCurve) {
        let ghost = self.ghost.iter().map(|ghost| (ghost, "Before the edit", (Ink::Muted, Stroke::Ghost)));
        let overlays = self
            .overlays
            .iter()
            .zip(OVERLAY_STYLES.into_iter().cycle())
            .map(|(other, style)| (other, &other.candidate.spec.name[..], style));
        for (other, name, (ink, stroke)) in ghost.chain(overlays) {
            chart.add(ChartCurve { name: name.into(), ink, stroke, ..main_curve(other) });
        }
    }

    pub(super) fn at_points(
        evaluation: &Evaluation,
        name: &str,
        ink: Ink,
        stroke: Stroke,
        values: &Series,
    ) -> ChartCurve {
        Self::as_emission(
            evaluation,
            ChartCurve::new(name, ink, stroke, &evaluation.bench.emission.frequency_hz, values),
        )
    }

    /// A model's harmonics, or a scan's points.
    pub(super) fn as_emission(evaluation: &Evaluation, curve: ChartCurve) -> ChartCurve {
        let equipment = &evaluation.bench.equipment;
        match equipment.converter.model() {
            Some(_) => curve.harmonics(),
            None => curve.open_between(&equipment.setup.limit.ranges()).discrete(),
        }
    }

    pub(super) fn unjudged(&self, name: &str, ink: Ink, dbuv: &Series) -> ChartCurve {
        ChartCurve::new(name, ink, Stroke::Open, &self.evaluation.bench.unjudged().frequency_hz, dbuv).harmonics()
    }

    pub(super) fn over_limit_range(&self, title: &str, unit: &'static str) -> Chart {
        let bench = &self.evaluation.bench;
        let mut span = bench.equipment.setup.limit.span();
        // In every chart, so that those which stand one above the other share their axis.
        if let Some(first_hz) = bench.unjudged().frequency_hz.first() {
            span.low_hz = span.low_hz.min(first_hz / ROOM_BELOW_FIRST);
        }
        // A capture, and a model that is not steady, can be read by any detector.
        let detector = match &bench.equipment.converter {
            Converter::Modelled(model) => (!model.is_steady()).then_some(bench.equipment.setup.limit.detector),
            Converter::Measured(measured) => measured
                .scans
                .iter()
                .flat_map(Scans::each)
                .next()
                .filter(|_| bench.scan_quality().is_captured)
                .and_then(|scan| scan.detector),
        };
        let title = detector.map_or(title.into(), |detector| format!("{title}, {}", detector.key()));
        let mut chart = Chart::new(&title, unit, span);
        chart.if_empty = "No noise data to show";
        chart.add(shade("Not covered", Ink::Limit, self.evaluation.gaps.iter().map(|gap| gap.span)));
        chart
    }

    /// Where the estimate is the middle of a range, and the scans leave the modes or the fitted filter's loss open.
    pub(super) fn inferred_noise(&self) -> Option<InferredNoise> {
        self.evaluation.leading_likely()?.inferred_noise().filter(|_| {
            let bench = &self.evaluation.bench;
            !bench.emission.tells_modes_apart() || bench.equipment.converter.fitted().is_some()
        })
    }

    pub(super) fn required_loss(
        &self,
        mode: Mode,
        inferred: Option<&InferredNoise>,
        name: &str,
        ink: Ink,
        stroke: Stroke,
    ) -> ChartCurve {
        let bench = &self.evaluation.bench;
        let Some(RangeCurve { frequency_hz, middle, .. }) = inferred.map(|inferred| &inferred.bare_dbuv[mode]) else {
            return Self::at_points(
                &self.evaluation,
                name,
                ink,
                stroke,
                &bench.emission.required_db(&bench.unfiltered_dbuv()[mode]),
            );
        };
        let limit = &bench.equipment.setup.limit;
        let required_db =
            |(&hz, &dbuv): (&f64, &f64)| limit.at(hz).map_or(f64::NAN, |level| required_loss_db(dbuv, level.0));
        ChartCurve::new(
            name,
            ink,
            stroke,
            frequency_hz,
            &frequency_hz.iter().zip(middle.iter()).map(required_db).collect(),
        )
    }
}
