//! What is typical of a kind of converter, for a user who has not measured its impedances.
//!
//! The ranges are engineering judgement, not measurements.

use crate::network::{Conductors, Impedance, PerMode};
use crate::units::{Unit, as_typed};
use serde::Serialize;

/// Every ratio within it is equally likely.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct TypicalRange {
    pub low: f64,
    pub high: f64,
}

impl TypicalRange {
    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// From `value / factor` to `value · factor`.
    pub fn around(value: f64, factor: f64) -> Self {
        Self::new(value / factor, value * factor)
    }

    /// `fraction` runs from 0 at the low end to 1 at the high end.
    pub fn at(self, fraction: f64) -> f64 {
        self.low * (self.high / self.low).powf(fraction)
    }

    pub fn middle(self) -> f64 {
        (self.low * self.high).sqrt()
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self::new(self.low * factor, self.high * factor)
    }

    pub(super) fn joined(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }
}

/// A capacitor, a resistor and an inductor in series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TypicalSource {
    pub farad: TypicalRange,
    pub ohm: TypicalRange,
    pub henry: TypicalRange,
}

impl TypicalSource {
    const fn new(farad: [f64; 2], ohm: [f64; 2], henry: [f64; 2]) -> Self {
        Self {
            farad: TypicalRange::new(farad[0], farad[1]),
            ohm: TypicalRange::new(ohm[0], ohm[1]),
            henry: TypicalRange::new(henry[0], henry[1]),
        }
    }

    pub fn elements(self) -> [(Unit, TypicalRange); 3] {
        [(Unit::Farad, self.farad), (Unit::Ohm, self.ohm), (Unit::Henry, self.henry)]
    }

    pub fn middle(self) -> Impedance {
        Impedance::Series(self.elements().map(|(unit, range)| Impedance::element(unit, range.middle())).into())
    }

    /// As it would be typed.
    pub fn expression(self) -> String {
        let typed = |value: f64, unit: Unit| as_typed(value, unit.symbol());
        let term =
            |(unit, range): (Unit, TypicalRange)| format!("{}..{}", typed(range.low, unit), typed(range.high, unit));
        self.elements().map(term).join(" + ")
    }

    fn joined(self, other: Self) -> Self {
        Self {
            farad: self.farad.joined(other.farad),
            ohm: self.ohm.joined(other.ohm),
            henry: self.henry.joined(other.henry),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum EquipmentKind {
    Offline,
    Pfc,
    DcDc,
    Drive,
}

const MAINS_CM: TypicalSource = TypicalSource::new([30e-12, 10e-9], [1.0, 50.0], [30e-9, 1.5e-6]);

impl EquipmentKind {
    pub const ALL: [Self; 4] = [Self::Offline, Self::Pfc, Self::DcDc, Self::Drive];

    pub fn key(self) -> &'static str {
        match self {
            Self::Offline => "offline",
            Self::Pfc => "pfc",
            Self::DcDc => "dc-dc",
            Self::Drive => "drive",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Offline => "Mains supply with a bridge and a bulk capacitor",
            Self::Pfc => "Mains supply with PFC",
            Self::DcDc => "DC-DC converter",
            Self::Drive => "Motor drive or inverter",
        }
    }

    pub fn typical(self, conductors: Conductors) -> PerMode<TypicalSource> {
        let (dm, cm) = match self {
            Self::Offline => (TypicalSource::new([10e-6, 470e-6], [0.1, 5.0], [10e-9, 300e-9]), MAINS_CM),
            Self::Pfc => (TypicalSource::new([0.1e-6, 4.7e-6], [0.01, 0.3], [8e-9, 100e-9]), MAINS_CM),
            Self::DcDc => (
                TypicalSource::new([1e-6, 100e-6], [0.002, 0.05], [0.5e-9, 20e-9]),
                TypicalSource::new([5e-12, 300e-12], [1.0, 50.0], [30e-9, 500e-9]),
            ),
            // Many have a line reactor or a DC choke, with no capacitor in front of it.
            Self::Drive if conductors == Conductors::Three => (
                TypicalSource::new([1e-6, 100e-6], [0.01, 0.3], [20e-9, 300e-6]),
                TypicalSource::new([0.5e-9, 30e-9], [2.0, 50.0], [0.2e-6, 100e-6]),
            ),
            Self::Drive => (
                TypicalSource::new([1e-6, 100e-6], [0.01, 0.3], [20e-9, 300e-9]),
                TypicalSource::new([0.5e-9, 30e-9], [2.0, 50.0], [0.2e-6, 5e-6]),
            ),
        };
        PerMode { dm, cm }
    }

    /// Of `kind`, or else wide enough for every kind.
    pub fn typical_of(kind: Option<Self>, conductors: Conductors) -> PerMode<TypicalSource> {
        let typical = |kind: Self| kind.typical(conductors);
        let widened =
            |all: PerMode<TypicalSource>, other: Self| PerMode::new(|mode| all[mode].joined(typical(other)[mode]));
        kind.map_or_else(|| Self::ALL.into_iter().fold(typical(Self::Offline), widened), typical)
    }

    /// How far DM usually stands above CM on the LISN, with no filter. CM leaves through a capacitance, and so gains
    /// on DM as the frequency rises; a motor's cable makes it the louder throughout.
    pub fn usual_dm_lead_db(kind: Option<Self>, hz: f64) -> f64 {
        const FALL_DB_PER_DECADE: f64 = 10.0;
        let at_150_khz = match kind {
            Some(Self::Offline | Self::Pfc) | None => 10.0,
            Some(Self::DcDc) => 20.0,
            Some(Self::Drive) => -5.0,
        };
        at_150_khz - FALL_DB_PER_DECADE * (hz / 150e3).log10()
    }
}
