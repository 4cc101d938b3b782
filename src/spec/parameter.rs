//! The table of parameters. Every number that a model is built from has a row, so a search over tolerances or part
//! values is a search over one vector.

use super::place::Place;
use crate::emc::Parasitic;
use crate::units::{Tolerance, Unit, middle_of};
use serde::Serialize;
use std::ops::{Index, Range};

/// A nominal value, and the least and the most that it can be.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct ValueRange {
    pub nominal: f64,
    pub low: f64,
    pub high: f64,
}

impl ValueRange {
    pub fn exactly(nominal: f64) -> Self {
        Self { nominal, low: nominal, high: nominal }
    }

    pub fn around(nominal: f64, reach: f64) -> Self {
        Self { nominal, low: nominal - reach, high: nominal + reach }
    }

    /// The nominal value is the geometric mean where both ends are positive.
    pub fn between(low: f64, high: f64) -> Self {
        Self { nominal: middle_of(low, high), low, high }
    }

    pub fn with_tolerance(nominal: f64, tolerance: Tolerance) -> Self {
        let (low, high) = tolerance.ends(nominal);
        Self { nominal, low, high }
    }

    /// A range about the geometric mean of its ends is one of ratios, not of differences.
    pub fn is_logarithmic(self) -> bool {
        const ROUNDING: f64 = 1e-12;
        self.varies() && self.low > 0.0 && (middle_of(self.low, self.high) / self.nominal - 1.0).abs() < ROUNDING
    }

    pub fn varies(self) -> bool {
        self.low < self.high
    }

    /// A deviation of −1 is the low end, 0 the nominal value, and 1 the high end.
    pub fn at(self, deviation: f64) -> f64 {
        if self.is_logarithmic() {
            let value = self.nominal * (self.high / self.nominal).powf(deviation);
            return value.max(self.low).min(self.high);
        }
        let reach = if deviation < 0.0 { self.nominal - self.low } else { self.high - self.nominal };
        self.nominal + deviation * reach
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ParameterKind {
    /// The whole value of a key.
    Scalar,
    /// A resistor, inductor or capacitor of an expression.
    Element {
        /// Where its value stands in the expression's text.
        text: Range<usize>,
    },
    /// A factor on a measured impedance's magnitude.
    MagnitudeFactor,
    /// An angle added to a measured impedance's phase.
    PhaseShift,
    /// The share of a choke's inductance that saturation leaves.
    SaturationFactor,
    /// A choke's leakage over its CM inductance, where its DM impedance is not given.
    LeakageShare,
    /// The whole value of a key that a nameplate leaves out.
    Typical,
    /// One that a nameplate's capacitor or inductor lacks.
    TypicalParasitic(Parasitic),
}

impl ParameterKind {
    /// Its range is no tolerance: only the likely range draws it.
    pub fn is_typical(&self) -> bool {
        matches!(self, Self::Typical | Self::TypicalParasitic(_))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Parameter {
    pub place: Place,
    pub kind: ParameterKind,
    pub unit: Unit,
    pub range: ValueRange,
    /// A typical value, not one that the user knows.
    pub is_assumed: bool,
    /// Of the neutral's part, where one entry stands for a part in each line.
    pub is_neutral_copy: bool,
}

impl Parameter {
    /// The end of its range at which a filter leaks most to earth, its capacitors discharge slowest, and it is
    /// rated for least.
    pub fn least_safe(&self) -> f64 {
        match (&self.kind, self.unit) {
            (ParameterKind::MagnitudeFactor, _) => self.range.low,
            _ if self.place.last_key().starts_with("rated_") => self.range.low,
            (_, Unit::Farad | Unit::Ohm | Unit::Volt | Unit::Hertz | Unit::Ampere) => self.range.high,
            _ => self.range.nominal,
        }
    }

    /// The end of its range at which a capacitor is smallest, and so least like one that is `least_safe`.
    pub fn least_capacitance(&self) -> f64 {
        match (&self.kind, self.unit) {
            (ParameterKind::MagnitudeFactor, _) => self.range.high,
            (_, Unit::Farad) => self.range.low,
            _ => self.range.nominal,
        }
    }

    /// The end of its range at which the converter draws most current, and so is nearest to oscillating.
    pub fn least_stable(&self) -> f64 {
        match (self.place.last_key(), self.unit) {
            ("supply_v" | "mains_peak_v", _) => self.range.low,
            // Any other nameplate has an operating point at each end of its input.
            ("input_v", _) if self.place.is_within("/converter/inverter") => self.range.low,
            (_, Unit::Watt | Unit::Ampere) => self.range.high,
            _ => self.range.nominal,
        }
    }
}

/// A row of the table that a spec was read with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParameterId(usize);

#[derive(Clone, Debug, Default)]
pub struct Parameters(Vec<Parameter>);

impl Parameters {
    pub fn add(&mut self, parameter: Parameter) -> ParameterId {
        self.0.push(parameter);
        ParameterId(self.0.len() - 1)
    }

    /// For a value that a measurement has replaced: it is then neither typical nor a guess.
    pub fn settle(&mut self, id: ParameterId, range: ValueRange) {
        let row = &mut self.0[id.0];
        (row.kind, row.range, row.is_assumed) = (ParameterKind::Scalar, range, false);
    }

    pub fn rows(&self) -> &[Parameter] {
        &self.0
    }

    pub fn nominal_values(&self) -> Vec<f64> {
        self.0.iter().map(|parameter| parameter.range.nominal).collect()
    }
}

impl Index<ParameterId> for Parameters {
    type Output = Parameter;

    fn index(&self, id: ParameterId) -> &Parameter {
        &self.0[id.0]
    }
}

/// One value for each row of a table.
#[derive(Clone, Copy)]
pub struct Values<'a>(pub &'a [f64]);

impl Values<'_> {
    pub fn of(self, id: ParameterId) -> f64 {
        self.0[id.0]
    }

    pub fn of_optional(self, id: Option<ParameterId>) -> Option<f64> {
        id.map(|id| self.of(id))
    }
}
