//! The four marks that give a picture of a plot its scale.

use crate::import::digitise::{Axes, Point};
use crate::units::{Quantity, Unit};
use std::ops::{Index, IndexMut};

/// A bare "10" is more likely copied from an axis in kHz or MHz than meant in Hz.
const LEAST_BARE_HZ: f64 = 1e3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Frequency1,
    Frequency2,
    Loss1,
    Loss2,
}

impl Mark {
    /// In the order that they are asked for.
    pub const ALL: [Self; 4] = [Self::Frequency1, Self::Frequency2, Self::Loss1, Self::Loss2];

    pub fn is_of_frequency(self) -> bool {
        matches!(self, Self::Frequency1 | Self::Frequency2)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Frequency1 => "Frequency 1",
            Self::Frequency2 => "Frequency 2",
            Self::Loss1 => "Loss 1",
            Self::Loss2 => "Loss 2",
        }
    }

    pub fn example(self) -> &'static str {
        match self {
            Self::Frequency1 => "10 kHz",
            Self::Frequency2 => "10 MHz",
            Self::Loss1 => "0 dB",
            Self::Loss2 => "80 dB",
        }
    }

    /// In Hz or dB, if the text leaves no doubt.
    fn value(self, typed: &str) -> Option<f64> {
        let Quantity { value, unit, .. } = Quantity::parse(typed).ok()?;
        let is_clear = match unit {
            Some(unit) if self.is_of_frequency() => unit == Unit::Hertz,
            Some(unit) => unit == Unit::Decibel,
            None => !self.is_of_frequency() || value >= LEAST_BARE_HZ,
        };
        is_clear.then_some(value)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PerMark<T>([T; Mark::ALL.len()]);

impl<T> Index<Mark> for PerMark<T> {
    type Output = T;

    fn index(&self, mark: Mark) -> &T {
        &self.0[mark as usize]
    }
}

impl<T> IndexMut<Mark> for PerMark<T> {
    fn index_mut(&mut self, mark: Mark) -> &mut T {
        &mut self.0[mark as usize]
    }
}

/// The picture's scale, or what is still lacking for it.
pub fn axes(places: &PerMark<Option<Point>>, typed: &PerMark<String>) -> Result<Axes, String> {
    let pixel_and_value = |mark: Mark| -> Result<(f64, f64), String> {
        let Some(at) = places[mark] else { return Err(format!("{} is not marked yet.", mark.name())) };
        let Some(value) = mark.value(&typed[mark]) else {
            return Err(format!("{} needs a value such as {}.", mark.name(), mark.example()));
        };
        Ok((if mark.is_of_frequency() { at.x } else { at.y }, value))
    };
    let frequency = [pixel_and_value(Mark::Frequency1)?, pixel_and_value(Mark::Frequency2)?];
    let loss = [pixel_and_value(Mark::Loss1)?, pixel_and_value(Mark::Loss2)?];
    Ok(Axes::new(frequency, loss)?)
}
