//! The scans that were taken behind one filter: of its modes, or of its lines.

use super::Detector;
use super::capture::Reception;
use super::line_scans::LineScans;
use super::scan::{Scan, every_point, higher};
use crate::network::{PerMode, PerWire, Series, Span};
use std::sync::Arc;

/// Both lines at the same times, which gives the modes with their phases.
#[derive(Clone, Debug)]
pub struct CapturedLines {
    pub lines: PerWire<Scan>,
    pub modes: PerMode<Scan>,
    /// Its tunings are the scans' points.
    pub reception: Arc<Reception>,
}

impl CapturedLines {
    pub fn detector(&self) -> Detector {
        self.modes.dm.detector.unwrap_or(Detector::Peak)
    }

    /// `None` where no point lies within `span`.
    pub fn highest_line_v(&self, span: Span) -> Option<f64> {
        let PerWire { line, neutral } = &self.lines;
        let from = self.reception.tuning_at(span.low_hz);
        let inside = (from..line.volts.len()).take_while(|&index| span.contains(line.dbuv.frequency_hz[index]));
        inside.map(|index| line.volts[index].max(neutral.volts[index])).reduce(f64::max)
    }

    fn map(&self, change: &dyn Fn(&Scan) -> Scan) -> Scans {
        Scans::Captured(Box::new(Self {
            lines: PerWire { line: change(&self.lines.line), neutral: change(&self.lines.neutral) },
            modes: PerMode::new(|mode| change(&self.modes[mode])),
            reception: self.reception.clone(),
        }))
    }
}

#[derive(Clone, Debug)]
pub enum Scans {
    /// From a DM/CM separator. A mode may be missing.
    Separated(Box<PerMode<Option<Scan>>>),
    Lines(LineScans),
    Captured(Box<CapturedLines>),
}

impl Scans {
    pub fn captured(&self) -> Option<&CapturedLines> {
        if let Self::Captured(captured) = self { Some(captured) } else { None }
    }

    /// Of a capture of both lines, its modes.
    pub fn each(&self) -> impl Iterator<Item = &Scan> {
        let (modes, lines) = match self {
            Self::Separated(modes) => ([modes.dm.as_ref(), modes.cm.as_ref()], &[][..]),
            Self::Lines(lines) => ([None, None], &lines.each[..]),
            Self::Captured(captured) => ([Some(&captured.modes.dm), Some(&captured.modes.cm)], &[][..]),
        };
        modes.into_iter().flatten().chain(lines)
    }

    pub fn map(&self, change: impl Fn(&Scan) -> Scan) -> Self {
        match self {
            Self::Separated(modes) => Self::Separated(Box::new(PerMode::new(|mode| modes[mode].as_ref().map(&change)))),
            Self::Lines(lines) => Self::Lines(LineScans { each: lines.each.iter().map(change).collect(), ..*lines }),
            Self::Captured(captured) => captured.map(&change),
        }
    }

    /// Those of the scans that have a companion by `detector`, as that companion. `None` if none has.
    pub fn by_detector(&self, detector: Detector) -> Option<Self> {
        let companion = |scan: &Scan| scan.companions.iter().find(|other| other.detector == Some(detector)).cloned();
        match self {
            Self::Separated(modes) => {
                let found = PerMode::new(|mode| modes[mode].as_ref().and_then(companion));
                (found.dm.is_some() || found.cm.is_some()).then(|| Self::Separated(Box::new(found)))
            }
            Self::Lines(lines) => {
                let each: Vec<Scan> = lines.each.iter().filter_map(companion).collect();
                (!each.is_empty()).then_some(Self::Lines(LineScans { each, ..*lines }))
            }
            Self::Captured(captured) => (captured.detector() != detector)
                .then(|| captured.map(&|scan| companion(scan).unwrap_or_else(|| scan.clone()))),
        }
    }

    /// With their phases used up, as the likely range takes them.
    pub fn as_magnitudes(&self) -> Vec<Scan> {
        match self {
            Self::Lines(lines) => lines.as_magnitudes(),
            _ => self.each().cloned().collect(),
        }
    }

    /// Of line scans, the highest line; of separated scans, `None`.
    pub fn higher_line_v(&self, frequency_hz: &[f64]) -> Option<Series> {
        match self {
            Self::Separated(_) => None,
            Self::Lines(lines) => Some(lines.highest_v(frequency_hz)),
            Self::Captured(captured) => {
                let PerWire { line, neutral } = &captured.lines;
                Some(higher(&line.volts_at(frequency_hz), &neutral.volts_at(frequency_hz)))
            }
        }
    }

    pub fn lines(&self) -> Option<&LineScans> {
        if let Self::Lines(lines) = self { Some(lines) } else { None }
    }

    /// False where only the modes' root sum of squares is known.
    pub fn tells_modes_apart(&self) -> bool {
        self.lines().is_none_or(LineScans::tells_modes_apart)
    }

    /// Every point of every scan, so that no peak is lost.
    pub fn frequency_hz(&self) -> Vec<f64> {
        every_point(&mut self.each())
    }

    /// V′_DM and V′_CM. Where they cannot be told apart, each is given as the most that it can be.
    pub fn volts(&self, frequency_hz: &[f64]) -> PerMode<Option<Series>> {
        match self {
            Self::Separated(modes) => PerMode::new(|mode| Some(modes[mode].as_ref()?.volts_at(frequency_hz))),
            Self::Captured(captured) => PerMode::new(|mode| Some(captured.modes[mode].volts_at(frequency_hz))),
            Self::Lines(lines) => {
                let PerMode { dm, cm } = lines.volts(frequency_hz);
                PerMode { dm: Some(dm), cm: Some(cm) }
            }
        }
    }
}
