//! Noise as a receiver recorded it.

use super::{Detector, receiver_bandwidth_hz};
use crate::network::ascending_unique;
use crate::network::{Complex, Curve, Mode, Series, Span};
use crate::units::Dbuv;
use serde::Serialize;
use std::sync::Arc;

/// Where the receiver was connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Terminal {
    /// Of three phases, any of them.
    Line,
    Neutral,
    /// All three phases in turn, of which the highest counts at each frequency.
    HighestLine,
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

    /// A gap stays one.
    pub fn no_lower_than(mut self, least: Dbuv) -> Self {
        let raised =
            |values: &[f64], least: f64| values.iter().map(|&own| if own < least { least } else { own }).collect();
        if self.dbuv.values.iter().any(|&dbuv| dbuv < least.0) {
            self.dbuv.values = raised(&self.dbuv.values, least.0);
            self.volts = raised(&self.volts, least.volts());
        }
        self
    }

    /// As taken with the same settings, at another terminal.
    pub(super) fn with_levels(&self, terminal: Terminal, frequency_hz: Series, volts: Series) -> Self {
        let values = volts.iter().map(|&volts| Dbuv::from_volts(volts).0).collect();
        Self { terminal, dbuv: Curve { frequency_hz, values }, volts, degrees: None, ..self.clone() }
    }

    /// Volts at ascending frequencies. A receiver hears half of its bandwidth past the scan's ends; beyond that is NaN.
    pub(super) fn volts_at(&self, frequency_hz: &[f64]) -> Series {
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
    pub(super) fn phasor(&self, hz: f64) -> Option<Complex> {
        let index = self.dbuv.frequency_hz.binary_search_by(|sample| sample.total_cmp(&hz)).ok()?;
        Some(Complex::from_polar(self.volts[index], self.degrees.as_ref()?[index].to_radians()))
    }
}

/// Of all the scans, ascending.
pub(super) fn every_point(scans: &mut dyn Iterator<Item = &Scan>) -> Vec<f64> {
    let mut all: Vec<f64> = Vec::new();
    for own in scans.map(|scan| &scan.dbuv.frequency_hz) {
        if all.is_empty() {
            all.extend_from_slice(own);
        } else if all[..] != own[..] {
            all = ascending_unique([&all[..], own].concat());
        }
    }
    all
}

/// Point by point; a gap in either gives way to the other's value.
pub(super) fn higher(first: &[f64], second: &[f64]) -> Series {
    first.iter().zip(second).map(|(a, b)| a.max(*b)).collect()
}
