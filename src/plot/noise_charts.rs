//! The charts of noise and margin.

use super::scene::{LIKELY_RANGE, Scene, band, limit_line, middle_line, range_band};
use super::{Chart, ChartCurve, Ink, Stroke};
use crate::analysis::likely::{InferredNoise, RangeCurve};
use crate::analysis::{Evaluation, Margin};
use crate::emc::{Detector, Limit};
use crate::network::{Mode, Series};

const MARGIN_BOUNDS_DB: (f64, f64) = (-150.0, 60.0);

fn distance_to_limit(evaluation: &Evaluation, dbuv: &[f64]) -> Series {
    evaluation.bench.emission.limit_dbuv.iter().zip(dbuv).map(|(limit, level)| limit - level).collect()
}

/// A level line, wherever there is a limit.
fn limit_at(name: &str, limit: &Limit, stroke: Stroke, margin_db: f64) -> ChartCurve {
    let line = limit_line(name, limit, stroke, 0.0);
    ChartCurve {
        values: line.values.iter().map(|dbuv| if dbuv.is_nan() { f64::NAN } else { margin_db }).collect(),
        ..line
    }
}

/// The middle of the likely range where that leads.
fn deciding_dbuv(evaluation: &Evaluation) -> Series {
    match evaluation.leading_likely() {
        Some(likely) => evaluation.bench.likely_dbuv(likely).middle,
        None => as_typed_dbuv(evaluation),
    }
}

/// The estimate, or else the band's upper edge.
fn as_typed_dbuv(evaluation: &Evaluation) -> Series {
    let levels = evaluation.levels();
    if evaluation.standing().is_some() { levels.total.clone() } else { levels.worst.clone() }
}

/// The curve's own point at the deciding frequency. The headline may lie off the curve: it is the middle of each
/// trial's least margin, wherever that falls.
fn ring_on(evaluation: &Evaluation, curve: &[f64]) -> Option<(f64, f64)> {
    let index = leading_margin(evaluation)?.index;
    Some((evaluation.bench.emission.frequency_hz[index], curve[index])).filter(|(_, value)| value.is_finite())
}

/// The one for the standard's other line, where that is the harder to meet by `margin_of`.
fn harder_partner(evaluation: &Evaluation, margin_of: fn(&Evaluation) -> Option<Margin>) -> Option<&Evaluation> {
    let partner = evaluation.partner.as_deref()?;
    (margin_of(partner)?.db < margin_of(evaluation)?.db).then_some(partner)
}

fn leading_margin(evaluation: &Evaluation) -> Option<Margin> {
    Some(evaluation.leading_margins()?.deciding())
}

fn bare_margin(evaluation: &Evaluation) -> Option<Margin> {
    evaluation.bench.bare_margin()
}

/// The levels that both of the margin's charts show.
struct Shown {
    deciding: Series,
    /// From line scans, even the estimate is the worst split of the modes, and is named so.
    is_best_figure: bool,
    likely: Option<RangeCurve>,
    /// What the 50 Ω curve alone would leave. Between two filters that is only a difference of curves.
    promised: Option<Series>,
    /// With the fitted filter in place.
    scanned: Option<Series>,
}

impl Shown {
    fn of(evaluation: &Evaluation) -> Self {
        let leads_with_middle = evaluation.leading_likely().is_some();
        let is_estimate = evaluation.standing().is_some() && evaluation.bench.emission.tells_modes_apart();
        let has_fitted_filter = evaluation.bench.equipment.converter.fitted().is_some();
        let deciding = deciding_dbuv(evaluation);
        let likely = evaluation.likely_range().map(|likely| match likely.peaks_dbuv() {
            Some(along_peaks) => along_peaks,
            None if leads_with_middle || !is_estimate => evaluation.bench.likely_dbuv(likely),
            None => evaluation.bench.likely_dbuv(likely).holding(&deciding),
        });
        Self {
            deciding,
            is_best_figure: leads_with_middle || is_estimate,
            likely,
            promised: (!has_fitted_filter).then(|| evaluation.dbuv_by_50_ohm()),
            scanned: has_fitted_filter.then(|| evaluation.bench.bare_dbuv()),
        }
    }
}

impl Scene {
    pub(super) fn margin_charts(&self) -> Vec<Chart> {
        if self.evaluation.candidate.filter.is_blank() {
            return vec![self.bare_noise(), self.bare_margin()];
        }
        let shown = Shown::of(&self.evaluation);
        [self.filtered(&shown), self.margin(&shown)].into_iter().chain(self.against_measurement()).collect()
    }

    pub(super) fn converter_charts(&self) -> Vec<Chart> {
        let Some(inferred) = self.inferred_noise() else { return vec![self.unfiltered(), self.required(None)] };
        let (modes, required, share) =
            (self.inferred_modes(&inferred), self.required(Some(&inferred)), self.dm_share(&inferred));
        match self.evaluation.bench.equipment.converter.fitted() {
            Some(_) => vec![modes, required, share, self.as_scanned()],
            None => vec![self.unfiltered(), required, modes, share],
        }
    }

    /// The margin of the other detector's reading, to the standard's other line.
    fn to_other_line(partner: &Evaluation, dbuv: &[f64]) -> ChartCurve {
        let name = format!("To the {} limit", partner.bench.equipment.setup.limit.detector.key());
        Self::at_points(partner, &name, Ink::Third, Stroke::Bold, &distance_to_limit(partner, dbuv))
    }

    fn lowest_limit(&self) -> f64 {
        self.evaluation
            .bench
            .equipment
            .setup
            .limit
            .segments
            .iter()
            .fold(f64::MAX, |lowest, segment| lowest.min(segment.from.0).min(segment.to.0))
    }

    /// What lies behind the main curve: levels, or else their distances to the limit.
    fn add_background(&self, chart: &mut Chart, shown: &Shown, is_margin: bool) {
        let evaluation = self.evaluation.as_ref();
        let value = |dbuv: &Series| if is_margin { distance_to_limit(evaluation, dbuv) } else { dbuv.clone() };
        let upright = |name: &str, ink: Ink, frequency_hz: &Series, [quiet, loud]: [Series; 2]| match is_margin {
            true => band(name, ink, frequency_hz, &loud, &quiet),
            false => band(name, ink, frequency_hz, &quiet, &loud),
        };
        let (levels, emission_hz) = (evaluation.levels(), &evaluation.bench.emission.frequency_hz);
        let worst_case = upright(self.band_name(), Ink::Muted, emission_hz, [&levels.best, &levels.worst].map(value));
        chart.add(Self::as_emission(evaluation, worst_case));
        if let Some(RangeCurve { frequency_hz, low, high, .. }) = &shown.likely {
            let limit = &evaluation.bench.equipment.setup.limit;
            let to_limit = |(&hz, dbuv): (&f64, &f64)| limit.at(hz).map_or(f64::NAN, |level| level.0 - dbuv);
            let value = |dbuv: &Series| {
                if is_margin { frequency_hz.iter().zip(dbuv.iter()).map(to_limit).collect() } else { dbuv.clone() }
            };
            let range = upright(LIKELY_RANGE, Ink::Text, frequency_hz, [low, high].map(value));
            chart.add(match evaluation.bench.equipment.converter.model() {
                Some(_) => range.harmonics(),
                None => range.open_between(&limit.ranges()),
            });
        }
        if let Some(promised) = &shown.promised {
            chart.add(Self::at_points(
                evaluation,
                "By the 50 Ω curve",
                Ink::Datasheet,
                Stroke::Dashed,
                &value(promised),
            ));
        }
        if let Some(scanned) = &shown.scanned {
            chart.add(Self::at_points(evaluation, "As scanned", Ink::Second, Stroke::Thin, &value(scanned)));
        }
    }

    fn filtered(&self, shown: &Shown) -> Chart {
        let evaluation = self.evaluation.as_ref();
        let setup = &evaluation.bench.equipment.setup;
        let mut chart = self.over_limit_range("Noise with the filter", "dBµV");
        chart.bounds = (self.lowest_limit() - 50.0, 200.0);
        self.add_background(&mut chart, shown, false);
        // Each mode's own curve is of one set of values, and would not add up to the middle of a range.
        if evaluation.leading_likely().is_none() {
            for mode in Mode::BOTH {
                let dbuv = &evaluation.levels().modes[mode];
                chart.add(Self::at_points(evaluation, mode.label(), Ink::of(mode), Stroke::Thin, dbuv));
            }
            if let Some(converted) = evaluation.converted_dbuv() {
                chart.add(Self::at_points(evaluation, "Mode conversion", Ink::Second, Stroke::Dotted, &converted));
            }
        }
        chart.add(self.unjudged("No limit here: not judged", Ink::Muted, &evaluation.unjudged_dbuv()));
        let name = match (shown.is_best_figure, &shown.scanned) {
            (true, Some(_)) => "Predicted",
            (true, None) => "Total",
            (false, _) => "At worst",
        };
        self.add_others(&mut chart, &|each| Self::at_points(each, name, Ink::Text, Stroke::Bold, &deciding_dbuv(each)));
        chart.add(Self::at_points(evaluation, name, Ink::Text, Stroke::Bold, &shown.deciding));
        chart.add(limit_line("Limit", &setup.limit, Stroke::Bold, 0.0));
        if setup.design_margin_db > 0.0 {
            chart.add(limit_line("Design margin", &setup.limit, Stroke::Dotted, setup.design_margin_db));
        }
        chart.marker =
            ring_on(evaluation, &shown.deciding).filter(|_| harder_partner(evaluation, leading_margin).is_none());
        chart
    }

    fn margin(&self, shown: &Shown) -> Chart {
        let evaluation = self.evaluation.as_ref();
        let mut chart = self.over_limit_range("Margin to the limit", "dB");
        chart.bounds = MARGIN_BOUNDS_DB;
        self.add_background(&mut chart, shown, true);
        let limit = &evaluation.bench.equipment.setup.limit;
        let name = if shown.is_best_figure { "Margin" } else { "At worst" };
        let margin = |each: &Evaluation, dbuv: &[f64]| {
            Self::at_points(each, name, Ink::Text, Stroke::Bold, &distance_to_limit(each, dbuv))
        };
        self.add_others(&mut chart, &|each| margin(each, &deciding_dbuv(each)));
        if let Some(partner) = &evaluation.partner {
            // Two curves that are read alike can be compared. One that decides must be read as its verdict is.
            let is_as_typed =
                evaluation.leading_likely().is_none() && harder_partner(evaluation, leading_margin).is_none();
            let dbuv = if is_as_typed { as_typed_dbuv(partner) } else { deciding_dbuv(partner) };
            chart.add(Self::to_other_line(partner, &dbuv));
        }
        chart.add(margin(evaluation, &shown.deciding));
        chart.add(limit_at("Limit", limit, Stroke::Bold, 0.0));
        let design_margin_db = evaluation.bench.equipment.setup.design_margin_db;
        if design_margin_db > 0.0 {
            chart.add(limit_at("Design margin", limit, Stroke::Dotted, design_margin_db));
        }
        chart.marker = match harder_partner(evaluation, leading_margin) {
            Some(partner) => ring_on(partner, &distance_to_limit(partner, &deciding_dbuv(partner))),
            None => ring_on(evaluation, &distance_to_limit(evaluation, &shown.deciding)),
        };
        chart
    }

    /// For a filter that has been scanned since it was predicted.
    fn against_measurement(&self) -> Option<Chart> {
        let evaluation = self.evaluation.as_ref();
        let foreseen = evaluation.foreseen.as_ref()?.peaks_dbuv()?;
        let mut chart = self.over_limit_range("Prediction against measurement", "dBµV");
        chart.bounds = (self.lowest_limit() - 50.0, 200.0);
        chart.add(range_band(LIKELY_RANGE, Ink::Text, &foreseen));
        chart.add(middle_line("Peaks predicted without this scan", Ink::Text, Stroke::Bold, &foreseen));
        for (scan, ink) in
            self.evaluation.likely_range()?.own_scans().zip([Ink::Third, Ink::Second].into_iter().cycle())
        {
            let name = format!("Measured: {}", scan.file);
            chart.add(ChartCurve::new(name, ink, Stroke::Thin, &scan.dbuv.frequency_hz, &scan.dbuv.values).discrete());
        }
        chart.add(limit_line("Limit", &evaluation.bench.equipment.setup.limit, Stroke::Bold, 0.0));
        Some(chart)
    }

    /// Until a filter is entered, the converter's own noise stands in for the result.
    fn bare_noise(&self) -> Chart {
        let bench = &self.evaluation.bench;
        let mut chart =
            if bench.equipment.converter.fitted().is_some() { self.as_scanned() } else { self.unfiltered() };
        chart.marker = bench
            .bare_margin()
            .filter(|_| harder_partner(&self.evaluation, bare_margin).is_none())
            .map(|margin| (margin.hz, bench.emission.limit_dbuv[margin.index] - margin.db));
        chart
    }

    fn bare_margin(&self) -> Chart {
        let bench = &self.evaluation.bench;
        let mut chart = self.over_limit_range(
            if bench.equipment.converter.fitted().is_some() { "Margin as scanned" } else { "Margin without a filter" },
            "dB",
        );
        chart.bounds = MARGIN_BOUNDS_DB;
        let margins = distance_to_limit(&self.evaluation, &bench.bare_dbuv());
        if let Some(partner) = &self.evaluation.partner {
            chart.add(Self::to_other_line(partner, &partner.bench.bare_dbuv()));
        }
        chart.add(Self::at_points(&self.evaluation, "Margin", Ink::Text, Stroke::Bold, &margins));
        chart.add(limit_at("Limit", &bench.equipment.setup.limit, Stroke::Bold, 0.0));
        let deciding = harder_partner(&self.evaluation, bare_margin).unwrap_or(&self.evaluation);
        chart.marker = bare_margin(deciding).map(|margin| (margin.hz, margin.db));
        chart
    }

    fn with_limits(&self, title: &str, curves: Vec<ChartCurve>) -> Chart {
        let setup = &self.evaluation.bench.equipment.setup;
        let mut chart = self.over_limit_range(title, "dBµV");
        chart.bounds = (self.lowest_limit() - 30.0, 240.0);
        for curve in curves {
            chart.add(curve);
        }
        let named_line =
            |limit: &Limit, stroke| limit_line(&format!("Limit, {}", limit.detector.key()), limit, stroke, 0.0);
        let other = if setup.limit.detector == Detector::Average { Detector::QuasiPeak } else { Detector::Average };
        if let Some(other) = setup.other_line(other) {
            chart.add(named_line(&other, Stroke::Dashed));
        }
        chart.add(named_line(&setup.limit, Stroke::Bold));
        chart
    }

    fn as_scanned(&self) -> Chart {
        let dbuv = self.evaluation.bench.bare_dbuv();
        self.with_limits(
            "Noise with the fitted filter",
            vec![Self::at_points(&self.evaluation, "As scanned", Ink::Text, Stroke::Bold, &dbuv)],
        )
    }

    fn unfiltered(&self) -> Chart {
        let evaluation = self.evaluation.as_ref();
        let levels = evaluation.bench.unfiltered_dbuv();
        let of_mode = |mode: Mode| {
            Self::at_points(
                evaluation,
                mode.label(),
                Ink::of(mode),
                mode.pick(Stroke::Bold, Stroke::Thin),
                &levels[mode],
            )
        };
        let curves = if evaluation.bench.emission.tells_modes_apart() {
            let unjudged = |mode: Mode| {
                self.unjudged(
                    &format!("{}, not judged", mode.label()),
                    Ink::of(mode),
                    &evaluation.bench.unjudged().dbuv(mode),
                )
            };
            [Mode::BOTH.map(unjudged), Mode::BOTH.map(of_mode)].concat()
        } else {
            vec![Self::at_points(evaluation, "Lines (either mode at most)", Ink::Text, Stroke::Bold, &levels.dm)]
        };
        self.with_limits("Noise without the filter", curves)
    }

    fn inferred_modes(&self, inferred: &InferredNoise) -> Chart {
        let range =
            |mode: Mode| range_band(&format!("{}, likely", mode.label()), Ink::of(mode), &inferred.bare_dbuv[mode]);
        let middle = |mode: Mode| {
            middle_line(mode.label(), Ink::of(mode), mode.pick(Stroke::Bold, Stroke::Thin), &inferred.bare_dbuv[mode])
        };
        self.with_limits("Each mode’s peaks, with no filter", [Mode::BOTH.map(range), Mode::BOTH.map(middle)].concat())
    }

    fn dm_share(&self, inferred: &InferredNoise) -> Chart {
        let mut chart = self.over_limit_range("DM’s share of the first scan", "%");
        chart.add(range_band(LIKELY_RANGE, Ink::Dm, &inferred.dm_share_pct));
        chart.add(middle_line("DM; the rest is CM", Ink::Dm, Stroke::Bold, &inferred.dm_share_pct));
        chart
    }

    fn required(&self, inferred: Option<&InferredNoise>) -> Chart {
        let mut chart = self.over_limit_range("Required loss", "dB");
        chart.bounds = (-20.0, 200.0);
        for mode in Mode::BOTH {
            chart.add(self.required_loss(
                mode,
                inferred,
                mode.label(),
                Ink::of(mode),
                mode.pick(Stroke::Bold, Stroke::Thin),
            ));
        }
        chart
    }
}
