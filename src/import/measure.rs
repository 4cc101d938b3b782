//! What a column can hold.

use super::{ReadError, TraceKind};
use crate::network::{Complex, ONE, impedance_of};
use crate::units::{DBM_TO_DBUV, db, from_db, plain};
use std::f64::consts::{SQRT_2, TAU};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Impedance,
    Admittance,
    Gain,
    /// RMS, as a receiver reads a sine.
    Voltage,
    PeakVoltage,
    Reflection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Magnitude(Domain),
    Decibels(Domain),
    Real(Domain),
    Imaginary(Domain),
    LossDb,
    Dbuv,
    Dbm,
    Dbmv,
    Watt,
    SeriesHenry,
    SeriesFarad,
    ParallelHenry,
    ParallelFarad,
    ParallelOhm,
    QualityFactor,
    Dissipation,
    Degrees,
    Radians,
}

use Domain::{Admittance, Gain, Impedance, PeakVoltage, Reflection, Voltage};
use Measure::*;

/// The measures that a user can name: the key in a project, and the words on the page.
pub const MEASURES: [(&str, Measure, &str); 32] = [
    ("ohm", Magnitude(Impedance), "Impedance magnitude, Ω"),
    ("dBohm", Decibels(Impedance), "Impedance magnitude, dBΩ"),
    ("ohm_real", Real(Impedance), "Resistance (real part), Ω"),
    ("ohm_imaginary", Imaginary(Impedance), "Reactance (imaginary part), Ω"),
    ("henry", SeriesHenry, "Series inductance Ls, H"),
    ("farad", SeriesFarad, "Series capacitance Cs, F"),
    ("siemens", Magnitude(Admittance), "Admittance magnitude, S"),
    ("siemens_real", Real(Admittance), "Conductance (real part), S"),
    ("siemens_imaginary", Imaginary(Admittance), "Susceptance (imaginary part), S"),
    ("s11_db", Decibels(Reflection), "Reflection S11, dB"),
    ("s11", Magnitude(Reflection), "Reflection S11, magnitude"),
    ("s11_real", Real(Reflection), "Reflection S11, real part"),
    ("s11_imaginary", Imaginary(Reflection), "Reflection S11, imaginary part"),
    ("loss_db", LossDb, "Loss, dB (positive attenuates)"),
    ("gain_db", Decibels(Gain), "Gain or S21, dB (negative attenuates)"),
    ("gain", Magnitude(Gain), "Gain, as a ratio"),
    ("gain_real", Real(Gain), "Gain, real part"),
    ("gain_imaginary", Imaginary(Gain), "Gain, imaginary part"),
    ("dBuV", Dbuv, "Level, dBµV"),
    ("dBm", Dbm, "Level, dBm"),
    ("dBmV", Dbmv, "Level, dBmV"),
    ("dBV", Decibels(Voltage), "Level, dBV RMS"),
    ("watt", Watt, "Level, W in 50 Ω"),
    ("volt", Magnitude(Voltage), "Level, V RMS"),
    ("volt_real", Real(Voltage), "Level, real part, V RMS"),
    ("volt_imaginary", Imaginary(Voltage), "Level, imaginary part, V RMS"),
    ("dBV_peak", Decibels(PeakVoltage), "Level, dBV peak"),
    ("volt_peak", Magnitude(PeakVoltage), "Level, V peak"),
    ("volt_peak_real", Real(PeakVoltage), "Level, real part, V peak"),
    ("volt_peak_imaginary", Imaginary(PeakVoltage), "Level, imaginary part, V peak"),
    ("deg", Degrees, "Phase, degrees"),
    ("rad", Radians, "Phase, radians"),
];

impl Measure {
    pub fn key(self) -> &'static str {
        MEASURES.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }

    /// The quantity of a trace that this column leads; `None` for one that only completes another.
    pub fn leads(self) -> Option<TraceKind> {
        match self {
            Magnitude(domain) | Decibels(domain) | Real(domain) => Some(match domain {
                Impedance | Admittance | Reflection => TraceKind::Impedance,
                Gain => TraceKind::Loss,
                Voltage | PeakVoltage => TraceKind::Level,
            }),
            LossDb => Some(TraceKind::Loss),
            Dbuv | Dbm | Dbmv | Watt => Some(TraceKind::Level),
            SeriesHenry | SeriesFarad | ParallelHenry | ParallelFarad => Some(TraceKind::Impedance),
            _ => None,
        }
    }

    pub fn is_completed_by(self, second: Self) -> bool {
        match self {
            Real(domain) => second == Imaginary(domain),
            SeriesHenry | SeriesFarad => matches!(second, Real(Impedance) | QualityFactor | Dissipation),
            ParallelHenry | ParallelFarad => matches!(second, ParallelOhm | QualityFactor | Dissipation),
            _ => self.leads().is_some() && matches!(second, Degrees | Radians),
        }
    }

    pub fn stands_alone(self) -> bool {
        self.is_completed_by(Degrees) && !matches!(self, Magnitude(Reflection) | Decibels(Reflection))
    }

    /// A size in the unit of its trace: ohms, dB of loss, dBµV, or a plain reflection.
    pub(super) fn size(self, value: f64) -> f64 {
        match self {
            Decibels(Impedance | Reflection) => from_db(value),
            Decibels(Gain) => -value,
            Decibels(Voltage) => value + 120.0,
            Decibels(PeakVoltage) => Decibels(Voltage).size(value - db(SQRT_2)),
            Magnitude(PeakVoltage) => Magnitude(Voltage).size(value / SQRT_2),
            Magnitude(Gain) => -db(value.max(1e-20)),
            Magnitude(Voltage) => crate::units::Dbuv::from_volts(value.max(1e-20)).0,
            Decibels(Admittance) => from_db(-value),
            Magnitude(Admittance) => value.max(1e-20).recip(),
            Watt => db(value.max(1e-40) * 1e3) / 2.0 + DBM_TO_DBUV,
            Dbm => value + DBM_TO_DBUV,
            Dbmv => value + 60.0,
            _ => value,
        }
    }

    pub(super) fn check(self, value: f64, line: usize) -> Result<(), ReadError> {
        let expected = match self {
            Magnitude(_) | Watt if value < 0.0 => "a magnitude of zero or more",
            Decibels(_) | LossDb | Dbuv | Dbm | Dbmv if value.abs() > 500.0 => "decibels within ±500",
            _ if value.abs() > 1e20 => "a value below 1e20",
            _ => return Ok(()),
        };
        Err(ReadError::expected(line, expected, &plain(value, 6)))
    }

    pub(super) fn phasor(self, value: f64, second: Self, other: f64, hz: f64) -> Complex {
        let omega = TAU * hz;
        let lossy = |reactive: f64| match second {
            QualityFactor => Complex::new((reactive / other).abs(), reactive),
            Dissipation => Complex::new((reactive * other).abs(), reactive),
            ParallelOhm => Complex::new(other.recip(), reactive),
            _ => Complex::new(other, reactive),
        };
        match self {
            SeriesHenry => lossy(omega * value),
            SeriesFarad => lossy(-1.0 / (omega * value)),
            ParallelHenry => ONE / lossy(-1.0 / (omega * value)),
            ParallelFarad => ONE / lossy(omega * value),
            Real(Reflection) => impedance_of(Complex::new(value, other)),
            Real(Admittance) => ONE / Complex::new(value, other),
            Real(PeakVoltage) => Complex::new(value, other) / SQRT_2,
            Real(_) => Complex::new(value, other),
            _ => impedance_of(Complex::from_polar(self.size(value), second.degrees(other).to_radians())),
        }
    }

    pub(super) fn degrees(self, value: f64) -> f64 {
        if self == Radians { value.to_degrees() } else { value }
    }
}
