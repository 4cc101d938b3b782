//! Where a model has noise.

use super::receiver::{SWEEP_STEP, harmonics, receiver_bandwidth_hz, skirt_gain, skirt_reach_hz};
use super::{BoostPfc, ConverterModel, OperatingPoint, Setup, SpreadSpectrum, critical};
use crate::network::{Span, ascending_unique};

/// 60 dB down, as the IF filter's skirt.
const FAINTEST: f64 = 1e-3;

/// Ascending: the harmonics, or where those sweep, steps over their bands and the edges of the limit that they reach.
pub fn noisy_hz(model: &ConverterModel, setup: &Setup) -> Vec<f64> {
    let top_hz = setup.limit.span().high_hz;
    if model.operating_points[0].inverter().is_some() {
        return thinned_harmonics(model.switching_hz, setup);
    }
    if !model.is_swept() {
        return harmonics(model.switching_hz, top_hz);
    }
    let heard_hz = top_hz + skirt_reach_hz(receiver_bandwidth_hz(top_hz));
    // A range that starts at 30 MHz is heard with the wider filter from just above it.
    let start = |hz: f64| if setup.bandwidth_hz(hz.next_up()) > setup.bandwidth_hz(hz) { hz.next_up() } else { hz };
    let edges = setup.limit.segments.iter().flat_map(|segment| [start(segment.span.low_hz), segment.span.high_hz]);
    let mut all_hz = Vec::new();
    if let Some(spread) = &model.spread {
        for order in (1..).take_while(|&order| spread.band(order).low_hz <= heard_hz) {
            let band = spread.band(order);
            let is_last = joins_next(spread, order);
            all_hz.extend(steps(band.low_hz, if is_last { heard_hz } else { band.high_hz }));
            if is_last {
                break;
            }
        }
        all_hz.extend(edges.filter(|&hz| is_heard(spread, hz, setup.bandwidth_hz(hz))));
    } else {
        let stages: Vec<&BoostPfc> = model.operating_points.iter().filter_map(OperatingPoint::critical).collect();
        all_hz.extend(steps(model.switching_hz, heard_hz).chain(edges));
        all_hz.extend(stages.iter().flat_map(|pfc| critical::turning_hz(pfc)));
        let is_swept = |hz: f64, pfc: &BoostPfc| !critical::orders_at(pfc, hz, setup.bandwidth_hz(hz)).is_empty();
        all_hz.retain(|&hz| hz <= heard_hz && stages.iter().any(|pfc| is_swept(hz, pfc)));
    }
    ascending_unique(all_hz)
}

/// An inverter has thousands, whose levels follow a smooth line. So one in each step is enough, with those to either
/// side of each edge of the limit.
fn thinned_harmonics(switching_hz: f64, setup: &Setup) -> Vec<f64> {
    let limited = setup.limit.span();
    let edges = setup.limit.segments.iter().flat_map(|segment| [segment.span.low_hz, segment.span.high_hz]);
    let mut all_hz = Vec::new();
    for hz in steps(limited.low_hz, limited.high_hz) {
        all_hz.push((hz / switching_hz).round().max(1.0) * switching_hz);
    }
    for order in edges.map(|hz| hz / switching_hz) {
        all_hz
            .extend([order.ceil() - 1.0, order.round(), order.floor() + 1.0].map(|near| near.max(1.0) * switching_hz));
    }
    ascending_unique(all_hz)
}

/// Both ends, and even ratios between them.
fn steps(from_hz: f64, to_hz: f64) -> impl Iterator<Item = f64> {
    let count = ((to_hz / from_hz).ln() / SWEEP_STEP.ln()).ceil().max(1.0);
    let inner = (0..count as usize).map(move |step| from_hz * (to_hz / from_hz).powf(step as f64 / count));
    inner.chain([to_hz])
}

/// The gap to the next band is less than a step, and is taken to be filled.
fn joins_next(spread: &SpreadSpectrum, order: usize) -> bool {
    order > 0 && spread.band(order + 1).low_hz <= spread.band(order).high_hz * SWEEP_STEP
}

/// In a gap between bands: each neighbour, and how far off it is. Else nothing.
pub(super) fn neighbours(spread: &SpreadSpectrum, hz: f64) -> Vec<(usize, f64)> {
    let (above, below) = spread.orders_at(hz).into_inner();
    if above <= below || joins_next(spread, below) {
        return Vec::new();
    }
    let mut both = vec![(above, spread.band(above).low_hz - hz)];
    both.extend((below > 0).then(|| (below, hz - spread.band(below).high_hz)));
    both
}

fn is_heard(spread: &SpreadSpectrum, hz: f64, bandwidth_hz: f64) -> bool {
    let neighbours = neighbours(spread, hz);
    let reaches = |&(order, distance_hz): &(usize, f64)| {
        spread.sidebands(order, distance_hz, bandwidth_hz).height + skirt_gain(distance_hz, bandwidth_hz) > FAINTEST
    };
    neighbours.is_empty() || neighbours.iter().any(reaches)
}

/// Whether a harmonic lies within `span`, or sweeps into it.
pub fn has_noise_within(model: &ConverterModel, span: Span) -> bool {
    let swept = match (&model.spread, model.is_swept()) {
        (Some(spread), _) => spread.band(1),
        (None, true) => return model.switching_hz < span.high_hz,
        (None, false) => Span::new(model.switching_hz, model.switching_hz),
    };
    (span.low_hz / swept.high_hz).ceil() * swept.low_hz < span.high_hz
}
