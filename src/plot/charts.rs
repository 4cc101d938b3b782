//! The charts of an evaluation: the paper's Figs. 3 and 12 to 18.

use super::{Chart, ChartCurve, Ink, Stroke};
use crate::analysis::Evaluation;
use crate::emc::{Detector, Limit};
use crate::import::{Trace, TraceKind};
use crate::network::ascending_unique;
use crate::network::{Mode, PortImpedance, Series, Span};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Margin,
    Loss,
    Multipliers,
    Impedances,
    Noise,
}

impl Group {
    pub const ALL: [Self; 5] = [Self::Margin, Self::Loss, Self::Multipliers, Self::Impedances, Self::Noise];

    pub fn label(self) -> &'static str {
        ["Margin", "Insertion loss", "Multipliers", "Impedances", "Unfiltered"][self as usize]
    }

    pub fn caption(self) -> &'static str {
        match self {
            Self::Margin => {
                "The ring marks the least margin to the chosen limit. Lines between harmonics only join them."
            }
            Self::Loss => {
                "A mode is surely quiet enough where its real loss is above the required loss; that leaves half of the limit to each mode."
            }
            Self::Multipliers => {
                "What separates the real loss from the 50 Ω curve. Below 0 dB the filter does worse than its datasheet."
            }
            Self::Impedances => {
                "Where converter and filter have equal magnitudes and opposite phases they resonate, and the loss dips."
            }
            Self::Noise => {
                "The converter with no filter. The required loss is its distance to the limit, plus 6 dB for the other mode."
            }
        }
    }
}

/// Each chart's name in the element's `plot` attribute, and its place among its group's.
pub const SINGLE_PLOTS: [(&str, Group, usize); 12] = [
    ("filtered", Group::Margin, 0),
    ("margin", Group::Margin, 1),
    ("loss-dm", Group::Loss, 0),
    ("loss-cm", Group::Loss, 1),
    ("multipliers-dm", Group::Multipliers, 0),
    ("multipliers-cm", Group::Multipliers, 1),
    ("impedance-dm", Group::Impedances, 0),
    ("impedance-cm", Group::Impedances, 1),
    ("phase-dm", Group::Impedances, 2),
    ("phase-cm", Group::Impedances, 3),
    ("unfiltered", Group::Noise, 0),
    ("required", Group::Noise, 1),
];

/// The loss plot's curves beyond the real, the 50 Ω and the required one.
pub const SPECIALIST_CURVES: [&str; 5] =
    ["Attenuation IL₀/Zo", "0.1 Ω/100 Ω", "100 Ω/0.1 Ω", "Worst converter", "Paper’s estimate"];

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
const MAX_JOINED_POINTS: usize = 1500;

const MARGIN_BOUNDS_DB: (f64, f64) = (-150.0, 60.0);

const OVERLAY_STYLES: [(Ink, Stroke); 6] = [
    (Ink::Second, Stroke::Thin),
    (Ink::Third, Stroke::Thin),
    (Ink::Second, Stroke::Dashed),
    (Ink::Third, Stroke::Dashed),
    (Ink::Second, Stroke::Dotted),
    (Ink::Third, Stroke::Dotted),
];

fn shade(name: &str, ink: Ink, spans: impl IntoIterator<Item = Span>) -> ChartCurve {
    let edges: Series = spans.into_iter().flat_map(|span| [span.low_hz, span.high_hz]).collect();
    ChartCurve::new(name, ink, Stroke::Shade, &edges, &edges)
}

fn band(ink: Ink, frequency_hz: &Series, low: &Series, high: &Series) -> ChartCurve {
    ChartCurve { upper: high.clone(), ..ChartCurve::new("Band", ink, Stroke::Band, frequency_hz, low) }
}

/// With a point just either side of every corner, so that steps are upright and gaps are open.
fn limit_line(name: &str, limit: &Limit, stroke: Stroke, lowered_db: f64) -> ChartCurve {
    let corners = limit.segments.iter().flat_map(|segment| [segment.span.low_hz, segment.span.high_hz]);
    let frequency_hz = ascending_unique(corners.flat_map(|hz| [hz * 0.999_99, hz, hz * 1.000_01]).collect());
    let levels = frequency_hz.iter().map(|&hz| limit.at(hz).map_or(f64::NAN, |level| level.0 - lowered_db)).collect();
    ChartCurve::new(name, Ink::Limit, stroke, &frequency_hz.into(), &levels)
}

fn level(name: &str, ink: Ink, stroke: Stroke, span: Span, value: f64) -> ChartCurve {
    ChartCurve::new(name, ink, stroke, &[span.low_hz, span.high_hz].into(), &[value; 2].into())
}

fn distance_to_limit(evaluation: &Evaluation, dbuv: &[f64]) -> Series {
    evaluation.bench.emission.limit_dbuv.iter().zip(dbuv).map(|(limit, level)| limit - level).collect()
}

/// The estimate where there is one, else the band's upper edge.
fn deciding_dbuv(evaluation: &Evaluation) -> &Series {
    if evaluation.standing().is_some() { &evaluation.levels().total } else { &evaluation.levels().worst }
}

/// From line scans, even the estimate is the worst split of the modes, and is named so.
fn shows_estimate(evaluation: &Evaluation) -> bool {
    evaluation.standing().is_some() && evaluation.bench.emission.tells_modes_apart()
}

impl Scene {
    pub fn of(evaluation: &Arc<Evaluation>) -> Self {
        Self { evaluation: evaluation.clone(), ghost: None, overlays: Vec::new() }
    }

    pub fn charts(&self, group: Group) -> Vec<Chart> {
        let per_mode = |chart: fn(&Self, Mode) -> Chart| Mode::BOTH.map(|mode| chart(self, mode)).to_vec();
        match group {
            Group::Margin if self.evaluation.candidate.filter.is_blank() => vec![self.bare_noise(), self.bare_margin()],
            Group::Margin => {
                let promised = self.evaluation.dbuv_by_50_ohm();
                vec![self.filtered(&promised), self.margin(&promised)]
            }
            Group::Loss => per_mode(Self::loss),
            Group::Multipliers => per_mode(Self::multipliers),
            Group::Impedances => [per_mode(Self::magnitudes), per_mode(Self::phases)].concat(),
            Group::Noise => vec![self.unfiltered(), self.required()],
        }
    }

    /// The ghost and the overlays, each by its main curve.
    fn add_others(&self, chart: &mut Chart, main_curve: &dyn Fn(&Evaluation) -> ChartCurve) {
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

    fn at_points(evaluation: &Evaluation, name: &str, ink: Ink, stroke: Stroke, values: &Series) -> ChartCurve {
        ChartCurve::new(name, ink, stroke, &evaluation.bench.emission.frequency_hz, values).discrete()
    }

    /// The margin of the scans' other trace, to the standard's other line.
    fn to_other_line(partner: &Evaluation, dbuv: &[f64]) -> ChartCurve {
        let name = format!("To the {} limit", partner.bench.equipment.setup.limit.detector.key());
        Self::at_points(partner, &name, Ink::Third, Stroke::Bold, &distance_to_limit(partner, dbuv))
    }

    fn over_limit_range(&self, title: &str, unit: &'static str) -> Chart {
        let mut chart = Chart::new(title, unit, self.evaluation.bench.equipment.setup.limit.span());
        chart.if_empty = "No noise data to show";
        chart.add(shade("Not covered", Ink::Limit, self.evaluation.gaps.iter().map(|gap| gap.span)));
        chart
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

    fn filtered(&self, promised: &Series) -> Chart {
        let evaluation = self.evaluation.as_ref();
        let levels = evaluation.levels();
        let setup = &evaluation.bench.equipment.setup;
        let mut chart = self.over_limit_range("Noise with the filter", "dBµV");
        chart.bounds = (self.lowest_limit() - 50.0, 200.0);
        chart.add(band(Ink::Muted, &evaluation.bench.emission.frequency_hz, &levels.best, &levels.worst).discrete());
        chart.add(Self::at_points(evaluation, "By the 50 Ω curve", Ink::Datasheet, Stroke::Dashed, promised));
        for mode in Mode::BOTH {
            chart.add(Self::at_points(evaluation, mode.label(), Ink::of(mode), Stroke::Thin, &levels.modes[mode]));
        }
        if let Some(converted) = evaluation.converted_dbuv() {
            chart.add(Self::at_points(evaluation, "Mode conversion", Ink::Second, Stroke::Dotted, &converted));
        }
        let name = if shows_estimate(evaluation) { "Total" } else { "At worst" };
        let total = |each: &Evaluation| Self::at_points(each, name, Ink::Text, Stroke::Bold, deciding_dbuv(each));
        self.add_others(&mut chart, &total);
        chart.add(total(evaluation));
        chart.add(limit_line("Limit", &setup.limit, Stroke::Bold, 0.0));
        if setup.design_margin_db > 0.0 {
            chart.add(limit_line("Design margin", &setup.limit, Stroke::Dotted, setup.design_margin_db));
        }
        if let Some(margin) = evaluation.deciding().filter(|margin| margin.db.is_finite()) {
            chart.marker = Some((margin.hz, evaluation.bench.emission.limit_dbuv[margin.index] - margin.db));
        }
        chart
    }

    fn margin(&self, promised: &Series) -> Chart {
        let evaluation = self.evaluation.as_ref();
        let levels = evaluation.levels();
        let mut chart = self.over_limit_range("Margin to the limit", "dB");
        chart.bounds = MARGIN_BOUNDS_DB;
        let [low, high, promised] =
            [&levels.worst, &levels.best, promised].map(|dbuv| distance_to_limit(evaluation, dbuv));
        chart.add(band(Ink::Muted, &evaluation.bench.emission.frequency_hz, &low, &high).discrete());
        chart.add(Self::at_points(evaluation, "By the 50 Ω curve", Ink::Datasheet, Stroke::Dashed, &promised));
        let name = if shows_estimate(evaluation) { "Margin" } else { "At worst" };
        let margin = |each: &Evaluation| {
            Self::at_points(each, name, Ink::Text, Stroke::Bold, &distance_to_limit(each, deciding_dbuv(each)))
        };
        self.add_others(&mut chart, &margin);
        if let Some(partner) = &evaluation.partner {
            chart.add(Self::to_other_line(partner, deciding_dbuv(partner)));
        }
        chart.add(margin(evaluation));
        chart.add(level("Limit", Ink::Limit, Stroke::Bold, chart.span, 0.0));
        let design_margin_db = evaluation.bench.equipment.setup.design_margin_db;
        if design_margin_db > 0.0 {
            chart.add(level("Design margin", Ink::Limit, Stroke::Dotted, chart.span, design_margin_db));
        }
        chart.marker = evaluation.deciding().map(|margin| (margin.hz, margin.db));
        chart
    }

    /// Until a filter is entered, the converter's own noise stands in for the result.
    fn bare_noise(&self) -> Chart {
        let mut chart = self.unfiltered();
        let bench = &self.evaluation.bench;
        chart.marker =
            bench.bare_margin().map(|margin| (margin.hz, bench.emission.limit_dbuv[margin.index] - margin.db));
        chart
    }

    fn bare_margin(&self) -> Chart {
        let bench = &self.evaluation.bench;
        let mut chart = self.over_limit_range("Margin without a filter", "dB");
        chart.bounds = MARGIN_BOUNDS_DB;
        let margins = distance_to_limit(&self.evaluation, &bench.bare_dbuv());
        if let Some(partner) = &self.evaluation.partner {
            chart.add(Self::to_other_line(partner, &partner.bench.bare_dbuv()));
        }
        chart.add(Self::at_points(&self.evaluation, "Margin", Ink::Text, Stroke::Bold, &margins));
        chart.add(level("Limit", Ink::Limit, Stroke::Bold, chart.span, 0.0));
        chart.marker = bench.bare_margin().map(|margin| (margin.hz, margin.db));
        chart
    }

    fn required_loss(&self, mode: Mode, name: &str, ink: Ink, stroke: Stroke) -> ChartCurve {
        let bench = &self.evaluation.bench;
        Self::at_points(
            &self.evaluation,
            name,
            ink,
            stroke,
            &bench.emission.required_db(&bench.unfiltered_dbuv()[mode]),
        )
    }

    fn loss(&self, mode: Mode) -> Chart {
        let evaluation = self.evaluation.as_ref();
        let curves = &evaluation.curves()[mode];
        let grid = &evaluation.grid;
        let mut chart = Chart::new(format!("{} insertion loss", mode.label()), "dB", evaluation.bench.span());
        chart.bounds = (-40.0, 160.0);
        chart.if_empty = "The filter has no data for this mode";
        chart.add(shade("Below both CISPR 17 curves", Ink::Third, evaluation.below_cispr17(mode)));
        chart.add(band(Ink::of(mode), grid, &curves.low, &curves.high));
        chart.add(ChartCurve::new("50 Ω curve", Ink::Datasheet, Stroke::Dashed, grid, &curves.loss_50));
        // Overlaid filters take over the spare colours.
        if self.overlays.is_empty() {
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
        chart.add(ChartCurve {
            is_discrete: evaluation.bench.emission.frequency_hz.len() > MAX_JOINED_POINTS,
            ..self.required_loss(mode, "Required", Ink::Limit, Stroke::Thin)
        });
        chart.add(real(evaluation));
        chart
    }

    fn multipliers(&self, mode: Mode) -> Chart {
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

    fn magnitudes(&self, mode: Mode) -> Chart {
        self.impedances(mode, "impedance", "Ω", PortImpedance::magnitude)
    }

    fn phases(&self, mode: Mode) -> Chart {
        self.impedances(mode, "phase", "°", |impedance| impedance.phasor().arg().to_degrees())
    }

    fn impedances(&self, mode: Mode, what: &str, unit: &'static str, value: fn(PortImpedance) -> f64) -> Chart {
        let curves = &self.evaluation.curves()[mode];
        let grid = &self.evaluation.grid;
        let mut chart = Chart::new(format!("{} {what}", mode.label()), unit, self.evaluation.bench.span());
        let load: Vec<PortImpedance> = curves.load.iter().copied().map(PortImpedance::Exact).collect();
        for (name, ink, stroke, impedances) in [
            ("LISN Zo", Ink::Muted, Stroke::Dashed, &load),
            ("Converter Zs", Ink::Second, Stroke::Thin, &curves.source),
            ("Filter Zin", Ink::of(mode), Stroke::Bold, &curves.input),
        ] {
            let values = impedances.iter().copied().map(value).collect();
            chart.add(ChartCurve::new(name, ink, stroke, grid, &values));
        }
        chart
    }

    fn unfiltered(&self) -> Chart {
        let bench = &self.evaluation.bench;
        let setup = &bench.equipment.setup;
        let mut chart = self.over_limit_range("Noise without the filter", "dBµV");
        chart.bounds = (self.lowest_limit() - 30.0, 240.0);
        let levels = bench.unfiltered_dbuv();
        if bench.emission.tells_modes_apart() {
            for mode in Mode::BOTH {
                let stroke = mode.pick(Stroke::Bold, Stroke::Thin);
                chart.add(Self::at_points(&self.evaluation, mode.label(), Ink::of(mode), stroke, &levels[mode]));
            }
        } else {
            chart.add(Self::at_points(
                &self.evaluation,
                "Lines (either mode at most)",
                Ink::Text,
                Stroke::Bold,
                &levels.dm,
            ));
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

    fn required(&self) -> Chart {
        let mut chart = self.over_limit_range("Required loss", "dB");
        chart.bounds = (-20.0, 200.0);
        for mode in Mode::BOTH {
            chart.add(self.required_loss(mode, mode.label(), Ink::of(mode), mode.pick(Stroke::Bold, Stroke::Thin)));
        }
        chart
    }
}

/// A file's curve as it has been understood.
pub fn preview(trace: &Trace) -> Chart {
    let (title, unit) = match trace.quantity {
        TraceKind::Impedance => ("Impedance", "Ω"),
        TraceKind::Loss => ("Loss", "dB"),
        TraceKind::Level | TraceKind::Unknown => ("Level", "dBµV"),
    };
    let Span { low_hz, high_hz } = Span::of(&trace.frequency_hz);
    let mut chart = Chart::new(title, unit, Span::new(low_hz, high_hz.max(low_hz * 1.01)));
    chart.add(ChartCurve {
        is_discrete: trace.frequency_hz.len() > MAX_JOINED_POINTS,
        ..ChartCurve::new(title, Ink::Dm, Stroke::Bold, &trace.frequency_hz, &trace.values)
    });
    chart
}
