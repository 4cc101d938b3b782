//! Noise as a receiver recorded it.

use super::capture::Reception;
use super::{Detector, receiver_bandwidth_hz};
use crate::network::ascending_unique;
use crate::network::{Complex, Curve, Mode, PerMode, PerWire, Series, Span};
use crate::units::Dbuv;
use serde::Serialize;
use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

/// Where the receiver was connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Terminal {
    Line,
    Neutral,
    /// An output of a DM/CM separator.
    Separator(Mode),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Instrument,
    /// Through FilterFit's own receiver. An oscilloscope's samples show its converter's codes, and a simulator's do not.
    Capture {
        has_codes: bool,
        seconds: f64,
    },
}

/// Levels at the LISN's terminal, with any attenuator added back.
#[derive(Clone, Debug)]
pub struct Scan {
    pub file: Arc<str>,
    pub terminal: Terminal,
    pub dbuv: Curve,
    /// The same levels, converted once.
    pub volts: Series,
    /// The most that was added to them.
    pub added_db: f64,
    pub degrees: Option<Series>,
    pub detector: Option<Detector>,
    pub bandwidth_hz: Option<f64>,
    pub origin: Origin,
    /// The same measurement by other detectors, from the same file.
    pub companions: Vec<Scan>,
}

impl Scan {
    pub fn raised_by(&self, added_db: f64) -> Self {
        let values: Series = self.dbuv.values.iter().map(|level| level + added_db).collect();
        let volts = values.iter().map(|&level| Dbuv(level).volts()).collect();
        let companions = self.companions.iter().map(|companion| companion.raised_by(added_db)).collect();
        Self { dbuv: Curve { frequency_hz: self.dbuv.frequency_hz.clone(), values }, volts, companions, ..self.clone() }
    }

    /// Volts at ascending frequencies. A receiver hears half of its bandwidth past the scan's ends; beyond that is NaN.
    fn volts_at(&self, frequency_hz: &[f64]) -> Series {
        let own = &self.dbuv.frequency_hz;
        if own[..] == *frequency_hz {
            return self.volts.clone();
        }
        let span = Span::of(own);
        let mut next = 0;
        let level_at = |&hz: &f64| {
            while next + 1 < own.len() && own[next] < hz {
                next += 1;
            }
            let is_heard = !span.contains(hz) && (own[next] - hz).abs() <= receiver_bandwidth_hz(hz) / 2.0;
            if own[next] == hz || is_heard { self.volts[next] } else { Dbuv(self.dbuv.at(hz)).volts() }
        };
        frequency_hz.iter().map(level_at).collect()
    }

    /// Phasors mean something only at the scan's own points.
    fn phasor(&self, hz: f64) -> Option<Complex> {
        let index = self.dbuv.frequency_hz.binary_search_by(|sample| sample.total_cmp(&hz)).ok()?;
        Some(Complex::from_polar(self.volts[index], self.degrees.as_ref()?[index].to_radians()))
    }
}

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
    Separated(PerMode<Option<Scan>>),
    /// Line and neutral; a missing second is taken to equal the first.
    Lines(Scan, Option<Scan>),
    Captured(Box<CapturedLines>),
}

impl Scans {
    pub fn captured(&self) -> Option<&CapturedLines> {
        if let Self::Captured(captured) = self { Some(captured) } else { None }
    }

    /// Of a capture of both lines, its modes.
    pub fn each(&self) -> impl Iterator<Item = &Scan> {
        let scans = match self {
            Self::Separated(modes) => [modes.dm.as_ref(), modes.cm.as_ref()],
            Self::Lines(first, second) => [Some(first), second.as_ref()],
            Self::Captured(captured) => [Some(&captured.modes.dm), Some(&captured.modes.cm)],
        };
        scans.into_iter().flatten()
    }

    pub fn map(&self, change: impl Fn(&Scan) -> Scan) -> Self {
        match self {
            Self::Separated(modes) => Self::Separated(PerMode::new(|mode| modes[mode].as_ref().map(&change))),
            Self::Lines(first, second) => Self::Lines(change(first), second.as_ref().map(change)),
            Self::Captured(captured) => captured.map(&change),
        }
    }

    /// Those of the scans that have a companion by `detector`, as that companion. `None` if none has.
    pub fn by_detector(&self, detector: Detector) -> Option<Self> {
        let companion = |scan: &Scan| scan.companions.iter().find(|other| other.detector == Some(detector)).cloned();
        match self {
            Self::Separated(modes) => {
                let found = PerMode::new(|mode| modes[mode].as_ref().and_then(companion));
                (found.dm.is_some() || found.cm.is_some()).then_some(Self::Separated(found))
            }
            Self::Lines(..) => {
                let mut found = self.each().filter_map(companion);
                Some(Self::Lines(found.next()?, found.next()))
            }
            Self::Captured(captured) => (captured.detector() != detector)
                .then(|| captured.map(&|scan| companion(scan).unwrap_or_else(|| scan.clone()))),
        }
    }

    /// With their phases used up: two lines that have them become a scan of each mode.
    pub fn as_magnitudes(&self) -> Vec<Scan> {
        let (Self::Lines(line, _), true) = (self, self.tells_modes_apart()) else {
            return self.each().cloned().collect();
        };
        let frequency_hz = &line.dbuv.frequency_hz;
        let volts = self.volts(frequency_hz);
        let of_mode = |mode: Mode| {
            let volts = volts[mode].clone()?;
            let values = volts.iter().map(|&volts| Dbuv::from_volts(volts).0).collect();
            let dbuv = Curve { frequency_hz: frequency_hz.clone(), values };
            Some(Scan { terminal: Terminal::Separator(mode), dbuv, volts, degrees: None, ..line.clone() })
        };
        Mode::BOTH.into_iter().filter_map(of_mode).collect()
    }

    /// Of line scans, the higher line; of separated scans, `None`.
    pub fn higher_line_v(&self, frequency_hz: &[f64]) -> Option<Series> {
        let (first, second) = match self {
            Self::Separated(_) => return None,
            Self::Lines(first, second) => (first, second.as_ref()),
            Self::Captured(captured) => (&captured.lines.line, Some(&captured.lines.neutral)),
        };
        let first = first.volts_at(frequency_hz);
        let Some(second) = second else { return Some(first) };
        Some(first.iter().zip(second.volts_at(frequency_hz).iter()).map(|(a, b)| a.max(*b)).collect())
    }

    /// Both lines have phases, but at different frequencies, so the phases are of no use.
    pub fn has_unmatched_phases(&self) -> bool {
        let Self::Lines(line, Some(neutral)) = self else { return false };
        line.degrees.is_some() && neutral.degrees.is_some() && !self.tells_modes_apart()
    }

    /// False where only the modes' root sum of squares is known.
    pub fn tells_modes_apart(&self) -> bool {
        match self {
            Self::Separated(_) | Self::Captured(_) => true,
            Self::Lines(line, neutral) => neutral.as_ref().is_some_and(|neutral| {
                line.degrees.is_some()
                    && neutral.degrees.is_some()
                    && line.dbuv.frequency_hz == neutral.dbuv.frequency_hz
            }),
        }
    }

    /// Every point of every scan, so that no peak is lost.
    pub fn frequency_hz(&self) -> Vec<f64> {
        let mut all: Vec<f64> = Vec::new();
        for own in self.each().map(|scan| &scan.dbuv.frequency_hz) {
            if all.is_empty() {
                all.extend_from_slice(own);
            } else if all[..] != own[..] {
                all = ascending_unique([&all[..], own].concat());
            }
        }
        all
    }

    /// V′_DM and V′_CM. Where they cannot be told apart, each is given as the most that it can be.
    pub fn volts(&self, frequency_hz: &[f64]) -> PerMode<Option<Series>> {
        match self {
            Self::Separated(modes) => PerMode::new(|mode| Some(modes[mode].as_ref()?.volts_at(frequency_hz))),
            Self::Captured(captured) => PerMode::new(|mode| Some(captured.modes[mode].volts_at(frequency_hz))),
            Self::Lines(line, Some(neutral)) if self.tells_modes_apart() => PerMode::new(|mode| {
                let level = |&hz: &f64| match (line.phasor(hz), neutral.phasor(hz)) {
                    (Some(line), Some(neutral)) => separate_modes(line, neutral)[mode].norm(),
                    _ => f64::NAN,
                };
                Some(frequency_hz.iter().map(level).collect())
            }),
            Self::Lines(first, second) => {
                let mut volts = first.volts_at(frequency_hz);
                if let Some(second) = second {
                    let second = second.volts_at(frequency_hz);
                    volts = volts.iter().zip(second.iter()).map(|(&a, &b)| most_in_either_mode(a, b)).collect();
                }
                PerMode::new(|_| Some(volts.clone()))
            }
        }
    }
}

/// From the phasors on the two LISN lines. The paper's (1) and (2) say the same of the currents.
///
/// ```text
/// V_DM = (V1 − V2) / 2        (3)
/// V_CM = (V1 + V2) / 2        (4)
/// ```
fn separate_modes(line: Complex, neutral: Complex) -> PerMode<Complex> {
    PerMode { dm: (line - neutral) / 2.0, cm: (line + neutral) / 2.0 }
}

/// From magnitudes alone, as V_DM² + V_CM² = (V1² + V2²) / 2.
fn most_in_either_mode(line_v: f64, neutral_v: f64) -> f64 {
    (line_v * line_v + neutral_v * neutral_v).sqrt() * FRAC_1_SQRT_2
}
