//! The groups of charts: the paper's Figs. 3 and 12 to 18.

use super::scene::{MAX_JOINED_POINTS, Scene};
use super::{Chart, ChartCurve, Ink, Stroke};
use crate::import::{Trace, TraceKind};
use crate::network::{Mode, Span};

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
                "The ring marks the point that decides. The headline can be lower, as another frequency may turn out worse. Of a scan, the likely range runs along the peaks."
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

impl Scene {
    pub fn charts(&self, group: Group) -> Vec<Chart> {
        match group {
            Group::Margin => self.margin_charts(),
            Group::Loss => self.loss_charts(),
            Group::Multipliers => Mode::BOTH.map(|mode| self.multipliers(mode)).to_vec(),
            Group::Impedances => self.impedance_charts(),
            Group::Noise => self.converter_charts(),
        }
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
