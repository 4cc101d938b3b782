//! The lines behind a filter, where a capture of both gives the modes with their phases.
//!
//! The sum of the modes' readings is only an upper bound. Each point is first put right by its `Blend`, which is quick.
//! Those that could then decide the margin are detected afresh from the filtered spectra.

use super::bench::Bench;
use super::transfer::KNOT_SPACING;
use crate::emc::capture::{LineGains, Signal};
use crate::emc::{CapturedLines, Cases, Filter, Network, Swap, Terminal, receiver_bandwidth_hz};
use crate::network::{Mode, PerMode, PerWire, abs};
use crate::sorting::Sort;
use filterfit_receiver::{Band, LANES};

/// A mode with less than this share of the other changes the sum by under 0.1 dB.
const NEGLIGIBLE: f64 = 0.01;
/// The network's loss and the estimate agree to this, unless a ceiling acts or part of the filter is only a curve.
const SAME_LOSS: f64 = 1e-3;
/// 3 dB. A blend errs by less, and so does the filter's slope over the IF's skirt.
const BLEND_ERROR: f64 = 1.41;
/// Points more than 9 dB under the highest are not looked at again.
const WORTH_DETECTING: f64 = 0.35;
/// For one evaluation. A long record gets fewer, but the first few points are detected whatever they cost.
const MOST_ENVELOPE_SAMPLES: usize = 6_000;
/// Solving the filter across the IF costs as much as this many more.
const SOLVING_AS_SAMPLES: usize = 1_000;

pub(super) struct LineDetector<'a> {
    bench: &'a Bench,
    captured: &'a CapturedLines,
    filter: &'a Filter,
    swap: Swap<'a>,
}

impl<'a> LineDetector<'a> {
    /// `None` unless both lines were captured, and the filter's phases can be known.
    pub fn new(bench: &'a Bench, filter: &'a Filter) -> Option<Self> {
        let captured = bench.equipment.converter.scans()?.captured()?;
        let swap = Swap::new(filter, bench.equipment.converter.fitted());
        let lines = Self { bench, captured, filter, swap };
        (lines.is_as_captured() || filter.has_whole_network()).then_some(lines)
    }

    fn is_as_captured(&self) -> bool {
        match self.swap {
            Swap::ForItself => true,
            Swap::ForNothing(filter) => filter.fingerprint() == Filter::Chain(Vec::new()).fingerprint(),
            Swap::ForOther { .. } => false,
        }
    }

    /// `total` comes with the modes added as voltages. `modes` are their own estimates.
    pub fn correct(&self, modes: &PerMode<Vec<f64>>, total: &mut Cases<Vec<f64>>) {
        if self.is_as_captured() {
            for (index, volts) in self.bench.emission.bare_v().into_iter().enumerate() {
                if !total.worst[index].is_nan() {
                    (total.estimate[index], total.worst[index], total.best[index]) = (volts, volts, volts);
                }
            }
            return;
        }
        let sums = total.estimate.clone();
        self.blend(modes, &mut total.estimate);
        self.detect_highest(&mut total.estimate);
        for (index, (&sum, &estimate)) in sums.iter().zip(&total.estimate).enumerate() {
            if sum == estimate || sum.is_nan() {
                continue;
            }
            if total.worst[index] <= sum * (1.0 + SAME_LOSS) {
                (total.worst[index], total.best[index]) = (estimate, estimate);
            } else {
                (total.worst[index], total.best[index]) =
                    (total.worst[index].max(estimate), total.best[index].min(estimate));
            }
        }
    }

    fn blend(&self, modes: &PerMode<Vec<f64>>, estimate: &mut [f64]) {
        let (reception, detector) = (&self.captured.reception, self.captured.detector());
        let mut knot: (f64, Option<LineGains>) = (0.0, None);
        for (index, &hz) in self.bench.emission.source_hz.iter().enumerate() {
            let volts = PerMode::new(|mode| modes[mode][index]);
            if volts.dm.min(volts.cm) < NEGLIGIBLE * volts.dm.max(volts.cm) {
                continue;
            }
            if hz > knot.0 * KNOT_SPACING {
                knot = (hz, self.unit_gains_at(hz));
            }
            let Some(gains) = knot.1 else { continue };
            let blend = reception.blend(reception.tuning_at(hz), detector);
            let on_lines = gains.map(|gain| PerMode::new(|mode| gain[mode] * volts[mode]));
            let blended = on_lines.map(|passed| blend.level_v(passed)).higher();
            let added = on_lines.map(|passed| abs(passed.dm) + abs(passed.cm)).higher();
            estimate[index] *= blended / added;
        }
    }

    fn detect_highest(&self, estimate: &mut [f64]) {
        let (emission, reception) = (&self.bench.emission, &self.captured.reception);
        let excess: Vec<f64> = estimate.iter().zip(&emission.limit_v).map(|(volts, limit_v)| volts / limit_v).collect();
        let highest = excess.iter().copied().fold(0.0, f64::max);
        let mut waiting: Vec<usize> =
            (0..excess.len()).filter(|&index| excess[index] > WORTH_DETECTING * highest).collect();
        waiting.order_by(|&a, &b| excess[b].total_cmp(&excess[a]));

        let (mut highest_detected, mut work) = (0.0_f64, 0);
        while let Some(&first) = waiting.first()
            && excess[first] * BLEND_ERROR > highest_detected
            && work < MOST_ENVELOPE_SAMPLES
        {
            let band = Band::of(emission.frequency_hz[first]);
            let points: Vec<usize> = waiting
                .iter()
                .copied()
                .filter(|&index| Band::of(emission.frequency_hz[index]) == band)
                .take(LANES)
                .collect();
            waiting.retain(|index| !points.contains(index));
            work += SOLVING_AS_SAMPLES + reception.envelope_samples(reception.tuning_at(emission.frequency_hz[first]));
            for (&index, volts) in points.iter().zip(self.detect(&points)) {
                estimate[index] = volts.unwrap_or(estimate[index]);
                highest_detected = highest_detected.max(estimate[index] / emission.limit_v[index]);
            }
        }
    }

    /// At up to `LANES` of the emission's points. `None` where the filter's phases are not known.
    fn detect(&self, points: &[usize]) -> Vec<Option<f64>> {
        let (emission, CapturedLines { reception, modes, .. }) = (&self.bench.emission, self.captured);
        let tuned_hz: Vec<f64> = points.iter().map(|&index| emission.frequency_hz[index]).collect();
        let at_centres: Vec<_> =
            tuned_hz.iter().map(|&hz| self.unit_gains_at(hz).and_then(|_| self.gains_at(hz))).collect();
        let Some(any) = at_centres.iter().flatten().next() else { return vec![None; points.len()] };
        // The IF's skirt may reach beyond the end of the filter's data.
        let nearest = |hz: f64| {
            let is_near = |lane: &usize| (tuned_hz[*lane] - hz).abs() < 3.0 * receiver_bandwidth_hz(tuned_hz[*lane]);
            (0..points.len()).filter(is_near).find_map(|lane| at_centres[lane]).unwrap_or(*any)
        };
        let tunings = std::array::from_fn(|lane| reception.tuning_at(tuned_hz[lane.min(points.len() - 1)]));
        let detector = self.captured.detector();
        let read_v = reception.higher_line_v(tunings, detector, &|hz| self.gains_at(hz).unwrap_or_else(|| nearest(hz)));

        let at_lisn = |lane: usize| {
            let (tuning, gains) = (tunings[lane], at_centres[lane]?);
            let correction = modes.dm.volts[tuning] / reception.levels(Signal::Mode(Mode::Dm), detector).volts[tuning];
            let most_passed = gains.map(|gain| abs(gain.dm).max(abs(gain.cm))).higher();
            Some(correction * read_v[lane].max(most_passed * reception.least_v(tuning)))
        };
        (0..points.len()).map(at_lisn).collect()
    }

    /// Over each mode's own gain, so that they change slowly with frequency. `None` where that gain is not the estimate's.
    fn unit_gains_at(&self, hz: f64) -> Option<LineGains> {
        let gains = self.gains_at(hz)?;
        let losses = self.swap.losses(hz, &self.bench.equipment.terminations(0, hz));
        let PerWire { line, neutral } = gains;
        let own = PerMode { dm: abs(line.dm - neutral.dm) / 2.0, cm: abs(line.cm + neutral.cm) / 2.0 };
        let is_same = Mode::BOTH.into_iter().all(|mode| (own[mode] * losses[mode].estimate - 1.0).abs() < SAME_LOSS);
        is_same.then(|| gains.map(|gain| PerMode::new(|mode| gain[mode] / own[mode])))
    }

    fn gains_at(&self, hz: f64) -> Option<LineGains> {
        let around = self.bench.equipment.terminations(0, hz);
        let source = PerMode::new(|mode| around.source[mode].phasor());
        let gains_of = |filter: &Filter| Some(Network::of(filter, hz)?.on(around.load).gains(source));
        let gains = gains_of(self.filter)?;
        let mut on_lines = PerWire { line: gains.at(Terminal::Line), neutral: gains.at(Terminal::Neutral) };
        if let Swap::ForOther { old, .. } = self.swap {
            let before = gains_of(old)?.own;
            on_lines = on_lines.map(|gain| PerMode::new(|mode| gain[mode] / before[mode]));
        }
        [on_lines.line, on_lines.neutral]
            .iter()
            .all(|gain| gain.dm.is_finite() && gain.cm.is_finite())
            .then_some(on_lines)
    }
}
