//! Tells the user which curves were filled in, and where.

use super::axes::Axes;
use super::curves::Flaws;
use filterfit_datasheet::{Curve, Plot};
use hayro::kurbo::Point;

const MAX_NAME_CHARACTERS: usize = 50;

#[derive(Clone, Copy, PartialEq)]
enum Cause {
    LowEdge,
    /// The loss axis is not read.
    EitherEdge,
    Gap,
    HighEdge,
}

impl Cause {
    const WORST_FIRST: [Self; 4] = [Self::LowEdge, Self::EitherEdge, Self::Gap, Self::HighEdge];

    fn consequence(self) -> &'static str {
        match self {
            Self::LowEdge => {
                "the low-loss edge is used where a curve leaves the plot. The true loss is less, so do not rely on"
            }
            Self::EitherEdge => {
                "the edge is used where a curve leaves the plot. At the low-loss edge, the true loss is less. Check"
            }
            Self::Gap => "a straight line is used across a gap. Check",
            Self::HighEdge => "the high-loss edge is used where a curve leaves the plot. The true loss is more for",
        }
    }
}

/// One for each cause. `place` counts the page's plots from 1, and `flaws` go with the plot's curves.
pub fn warnings(plot: &Plot, place: usize, axes: Axes, flaws: &[Flaws]) -> Vec<String> {
    let middle_db = axes.loss_db_at((plot.frame.top + plot.frame.bottom) / 2.0);
    let edge = |exit: &[Point; 2]| match axes.loss_db_at(exit[0].y).zip(middle_db) {
        Some((edge_db, middle_db)) if edge_db < middle_db => Cause::LowEdge,
        Some(_) => Cause::HighEdge,
        None => Cause::EitherEdge,
    };
    let plot_name = quoted(&plot.title).unwrap_or(format!("plot {place} of this page"));
    let warning = |cause: Cause| {
        let stretch = |(curve, flaws): (&Curve, &Flaws)| {
            let exits = flaws.exits.iter().filter(|exit| edge(exit) == cause);
            let parts: Vec<&[Point; 2]> = exits.chain(flaws.gaps.iter().filter(|_| cause == Cause::Gap)).collect();
            let range = match axes.hertz_at(parts.first()?[0].x).zip(axes.hertz_at(parts.last()?[1].x)) {
                Some((from, to)) => format!(" between {} and {}", frequency(from), frequency(to)),
                None => String::new(),
            };
            Some(name_of(curve) + &range)
        };
        let mut stretches: Vec<String> = plot.curves.iter().zip(flaws).filter_map(stretch).collect();
        stretches.dedup();
        (!stretches.is_empty()).then(|| format!("In {plot_name}, {} {}.", cause.consequence(), stretches.join("; ")))
    };
    Cause::WORST_FIRST.into_iter().filter_map(warning).collect()
}

fn name_of(curve: &Curve) -> String {
    match quoted(&curve.proposal.label) {
        Some(label) => format!("the curve {label}"),
        None if curve.is_dashed => "a dashed curve".to_owned(),
        None => "a solid curve".to_owned(),
    }
}

fn quoted(text: &str) -> Option<String> {
    let start: String = text.chars().take(MAX_NAME_CHARACTERS).collect();
    let ellipsis = if start.len() < text.len() { "…" } else { "" };
    (!text.is_empty()).then(|| format!("“{start}{ellipsis}”"))
}

/// To two digits.
fn frequency(hertz: f64) -> String {
    let step = 10f64.powf(hertz.log10().floor() - 1.0);
    let rounded = ((hertz / step).round() * step).round();
    let units = [(1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| rounded >= scale).unwrap_or((1.0, "Hz"));
    format!("{} {unit}", rounded / scale)
}
