//! The parasitics of each family of parts, for a part that is typed without them.
//!
//! The ranges are engineering judgement, not measurements.

use super::TypicalRange;
use super::named_parts::{Parasitic, typical_range};
use crate::network::{Conductors, Family, PrintedPart};
use std::f64::consts::TAU;

/// Film and ceramic capacitors for the mains stop about here. A larger one may be an electrolytic.
pub const BULK_ABOVE_F: f64 = 4.7e-6;
/// An electrolytic's resistance follows from its loss factor, which datasheets give at 120 Hz.
const ELECTROLYTIC_LOSS_FACTOR: TypicalRange = TypicalRange::new(0.02, 0.2);
const ELECTROLYTIC_MOST_OHM: f64 = 5.0;
/// A smaller inductor has a single layer of a few turns.
const FEW_TURNS_BELOW_H: f64 = 10e-6;

/// From a filter's input to its output, of either sign. Two measured filters fit at up to 3 nH.
pub const STRAY_HENRY: TypicalRange = TypicalRange::new(0.02e-9, 3e-9);
/// A mutual inductance is less than that of either loop, and a surface-mounted capacitor's is a tenth of a leaded one's.
const SURFACE_MOUNTED_STRAY: f64 = 0.1;

pub fn typical_stray_henry(is_surface_mounted: bool) -> TypicalRange {
    STRAY_HENRY.scaled(if is_surface_mounted { SURFACE_MOUNTED_STRAY } else { 1.0 })
}

/// What a part does in its circuit, which with its value tells its family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PartUse {
    AcrossLines,
    ToEarth,
    /// A converter's whole path to earth, its wiring included.
    EarthPath,
    /// A choke's CM inductance, on ferrite or nanocrystalline tape.
    ChokeCore,
    Inductor,
    /// In delta or in star. It is a film capacitor, however large.
    BetweenPhases,
}

impl PartUse {
    pub fn across(conductors: Conductors) -> Self {
        match conductors {
            Conductors::Two => Self::AcrossLines,
            Conductors::Three => Self::BetweenPhases,
        }
    }

    pub fn is_capacitor(self) -> bool {
        !matches!(self, Self::ChokeCore | Self::Inductor)
    }
}

/// Something that a typed capacitor or inductor leaves out.
#[derive(Clone, Copy, Debug)]
pub struct Lack {
    pub part_use: PartUse,
    pub parasitic: Parasitic,
    /// Where it is typed. Otherwise the use and the value suggest one.
    pub family: Option<Family>,
    /// In farads or henries, or a bead's ohms.
    pub main_value: f64,
    /// Counts the capacitors or inductors of one expression.
    pub element: usize,
}

impl Lack {
    /// On DC, a capacitor across the lines may be a ceramic, which loses capacitance under its bias.
    pub fn range(self, is_on_dc: bool) -> TypicalRange {
        use {Parasitic::*, PartUse::*};
        if let Some(family) = self.family {
            return typical_range(PrintedPart { family, value: self.main_value }, self.parasitic);
        }
        let range = TypicalRange::new;
        let is_bulk = self.main_value >= BULK_ABOVE_F;
        match (self.parasitic, self.part_use) {
            (ValueFactor, AcrossLines) if is_on_dc => range(0.3, 1.05),
            (ValueFactor, ChokeCore) => range(0.7, 1.4),
            // Only a part with a family has the last two.
            (ValueFactor | LeftUnderBias | Corner, _) => range(0.87, 1.15),

            (SeriesResistance, EarthPath) => range(1.0, 50.0),
            (SeriesResistance, ToEarth) => range(0.05, 1.0),
            (SeriesResistance, BetweenPhases) => range(0.005, 0.1),
            (SeriesResistance, _) if is_bulk && is_on_dc => range(0.003, self.electrolytic_ohm().high),
            (SeriesResistance, _) if is_bulk => self.electrolytic_ohm(),
            (SeriesResistance, _) if is_on_dc => range(0.003, 0.1),
            (SeriesResistance, _) => range(0.01, 0.3),

            (SeriesInductance, EarthPath) => range(30e-9, 1.5e-6),
            (SeriesInductance, ToEarth) => range(3e-9, 20e-9),
            (SeriesInductance, BetweenPhases) => range(10e-9, 60e-9),
            (SeriesInductance, _) if is_on_dc => range(0.7e-9, 15e-9),
            (SeriesInductance, _) => range(6e-9, 30e-9),

            (WindingCapacitance, _) => self.winding_farad(),
            // As the Q at self-resonance, which is low for a choke's lossy core.
            (CoreLoss, ChokeCore) => range(0.3, 3.0).scaled(self.resonant_ohm()),
            (CoreLoss, _) => range(1.0, 10.0).scaled(self.resonant_ohm()),
        }
    }

    /// The end of the range at which the part filters worst, at its printed value. A part with a family stays as it
    /// is, since it counts as assumed whatever the margin.
    pub fn poor(self, is_on_dc: bool) -> f64 {
        match self.parasitic {
            _ if self.family.is_some() => self.range(is_on_dc).middle(),
            Parasitic::ValueFactor => 1.0,
            Parasitic::CoreLoss => self.range(is_on_dc).low,
            _ => self.range(is_on_dc).high,
        }
    }

    fn electrolytic_ohm(self) -> TypicalRange {
        let by_loss_factor = ELECTROLYTIC_LOSS_FACTOR.scaled(1.0 / (TAU * 120.0 * self.main_value));
        by_loss_factor.scaled((ELECTROLYTIC_MOST_OHM / by_loss_factor.high).min(1.0))
    }

    fn winding_farad(self) -> TypicalRange {
        if self.main_value < FEW_TURNS_BELOW_H {
            TypicalRange::new(0.5e-12, 10e-12)
        } else {
            TypicalRange::new(3e-12, 40e-12)
        }
    }

    fn resonant_ohm(self) -> f64 {
        (self.main_value / self.winding_farad().middle()).sqrt()
    }
}
