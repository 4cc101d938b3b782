//! The charts of loss and impedance.

use super::fit_chart::fitted_curve;
use super::scene::{LIKELY_RANGE, MAX_JOINED_POINTS, Scene, band, middle_line, range_band, shade};
use super::{Chart, ChartCurve, Ink, Stroke};
use crate::analysis::Evaluation;
use crate::analysis::likely::{InferredNoise, RangeCurve};
use crate::emc::fit::TestCircuit;
use crate::network::{Complex, Mode, PerMode, PortImpedance, abs};

/// The loss plot's curves beyond the real, the 50 Ω and the required one.
pub const SPECIALIST_CURVES: [&str; 5] =
    ["Attenuation IL₀/Zo", "0.1 Ω/100 Ω", "100 Ω/0.1 Ω", "Worst converter", "Paper’s estimate"];

impl Scene {
    pub(super) fn loss_charts(&self) -> Vec<Chart> {
        let evaluation = self.evaluation.as_ref();
        let (bench, point) = (&evaluation.bench, evaluation.operating_point());
        let likely = self
            .evaluation
            .likely_range()
            .map(|likely| likely.loss_db(bench.span(), &bench.equipment.setup.lisn, point));
        let inferred = self.inferred_noise();
        Mode::BOTH.map(|mode| self.loss(mode, likely.as_ref().map(|likely| &likely[mode]), inferred.as_ref())).to_vec()
    }

    pub(super) fn impedance_charts(&self) -> Vec<Chart> {
        let likely = |value: fn(Complex) -> f64| -> Option<PerMode<RangeCurve>> {
            self.evaluation.likely_range()?.source(
                self.evaluation.bench.span(),
                self.evaluation.operating_point(),
                value,
            )
        };
        let (ohms, degrees) = (likely(abs), likely(|impedance| impedance.arg().to_degrees()));
        let magnitude = |mode: Mode| self.impedances(mode, "impedance", "Ω", PortImpedance::magnitude, ohms.as_ref());
        let phase = |mode: Mode| {
            self.impedances(mode, "phase", "°", |impedance| impedance.phasor().arg().to_degrees(), degrees.as_ref())
        };
        [Mode::BOTH.map(magnitude), Mode::BOTH.map(phase)].concat()
    }

    fn loss(&self, mode: Mode, likely: Option<&RangeCurve>, inferred: Option<&InferredNoise>) -> Chart {
        let evaluation = self.evaluation.as_ref();
        let curves = &evaluation.curves()[mode];
        let grid = &evaluation.grid;
        let mut chart = Chart::new(format!("{} insertion loss", mode.label()), "dB", evaluation.bench.span());
        chart.bounds = (-40.0, 160.0);
        chart.if_empty = "The filter has no data for this mode";
        if !evaluation.bench.is_inferred() {
            chart.add(shade("Below both CISPR 17 curves", Ink::Third, evaluation.below_cispr17(mode)));
        }
        chart.add(band(
            self.band_name(),
            if likely.is_some() { Ink::Muted } else { Ink::of(mode) },
            grid,
            &curves.low,
            &curves.high,
        ));
        if let Some(likely) = likely {
            chart.add(range_band(LIKELY_RANGE, Ink::of(mode), likely));
        }
        chart.add(ChartCurve::new("50 Ω curve", Ink::Datasheet, Stroke::Dashed, grid, &curves.loss_50));
        if let Some(best) = evaluation.candidate.filter.fit().and_then(|fit| fit.best.as_ref())
            && evaluation.candidate.filter.describes(mode)
        {
            let fitted = fitted_curve("Fit at 50 Ω", best, mode, TestCircuit::From50Into50, grid);
            chart.add(ChartCurve { ink: Ink::Datasheet, ..fitted });
        }
        // Overlaid filters take over the spare colours. An inferred converter has no one set of values for these.
        if self.overlays.is_empty() && !evaluation.bench.is_inferred() {
            let [attenuation, low_source, high_source, worst, paper] = SPECIALIST_CURVES;
            chart.add(ChartCurve::new(attenuation, Ink::Second, Stroke::Thin, grid, &curves.attenuation));
            chart.add(ChartCurve::new(low_source, Ink::Second, Stroke::Dotted, grid, &curves.from_0r1_into_100));
            chart.add(ChartCurve::new(high_source, Ink::Third, Stroke::Dotted, grid, &curves.from_100_into_0r1));
            // Where the converter is unknown, the band's lower edge is the worst case already.
            if evaluation.candidate.filter.is_exact(mode) || curves.loss.iter().any(|loss| loss.is_finite()) {
                chart.add(ChartCurve::new(worst, Ink::Third, Stroke::LongDashed, grid, &curves.worst));
            }
            chart.add(ChartCurve::new(paper, Ink::Text, Stroke::Dotted, grid, &curves.paper));
        }
        let real = |each: &Evaluation| {
            ChartCurve::new("Real loss", Ink::of(mode), Stroke::Bold, &each.grid, &each.curves()[mode].loss)
        };
        self.add_others(&mut chart, &real);
        let required = self.required_loss(mode, inferred, "Required", Ink::Limit, Stroke::Thin);
        chart.add(ChartCurve { is_discrete: required.frequency_hz.len() > MAX_JOINED_POINTS, ..required });
        chart.add(match likely.filter(|_| evaluation.leading_likely().is_some()) {
            Some(likely) => middle_line("Real loss", Ink::of(mode), Stroke::Bold, likely),
            None => real(evaluation),
        });
        chart
    }

    pub(super) fn multipliers(&self, mode: Mode) -> Chart {
        let curves = &self.evaluation.curves()[mode];
        let grid = &self.evaluation.grid;
        let mut chart = Chart::new(format!("{} multipliers", mode.label()), "dB", self.evaluation.bench.span());
        chart.if_empty = "Needs the 50 Ω loss and the input impedance";
        chart.add(ChartCurve::new(
            "Filter: IL₀/Zo over IL50",
            Ink::Second,
            Stroke::Thin,
            grid,
            &curves.filter_multiplier,
        ));
        chart.add(ChartCurve::new(
            "Interface: IL over IL₀/Zo",
            Ink::Third,
            Stroke::Dashed,
            grid,
            &curves.interface_multiplier,
        ));
        chart.add(ChartCurve::new("Both: IL over IL50", Ink::of(mode), Stroke::Bold, grid, &curves.multiplier));
        chart
    }

    fn impedances(
        &self,
        mode: Mode,
        what: &str,
        unit: &'static str,
        value: fn(PortImpedance) -> f64,
        likely: Option<&PerMode<RangeCurve>>,
    ) -> Chart {
        let curves = &self.evaluation.curves()[mode];
        let mut chart = Chart::new(format!("{} {what}", mode.label()), unit, self.evaluation.bench.span());
        let curve = |name: &str, ink: Ink, stroke: Stroke, impedances: &[PortImpedance]| {
            ChartCurve::new(name, ink, stroke, &self.evaluation.grid, &impedances.iter().copied().map(value).collect())
        };
        let load: Vec<PortImpedance> = curves.load.iter().copied().map(PortImpedance::Exact).collect();
        let likely = likely.map(|likely| &likely[mode]);
        if let Some(likely) = likely {
            chart.add(range_band("Converter, likely", Ink::Second, likely));
        }
        chart.add(curve("LISN Zo", Ink::Muted, Stroke::Dashed, &load));
        chart.add(match likely.filter(|_| self.evaluation.bench.is_inferred()) {
            Some(likely) => middle_line("Converter Zs", Ink::Second, Stroke::Thin, likely),
            None => curve("Converter Zs", Ink::Second, Stroke::Thin, &curves.source),
        });
        chart.add(curve("Filter Zin", Ink::of(mode), Stroke::Bold, &curves.input));
        chart
    }
}
