//! The ratings to buy a filter's parts for.

use crate::analysis::{Analysis, Demand};
use crate::emc::checks::Installation;
use crate::emc::{RECTIFIER_CREST_FACTOR, Ratings, Stock, Wiring};
use crate::units::si;
use std::f64::consts::SQRT_2;

/// Standard ratings are round figures: 305 V goes with 530 V between lines, though it is a little under 530 V/√3.
const ROUNDED_DOWN: f64 = 0.99;

#[derive(Clone, Copy, PartialEq)]
enum Current {
    Direct,
    /// Behind a bridge and a bulk capacitor.
    Pulsed,
    /// As far as is known.
    Sinusoidal,
}

pub struct RatingsToBuy {
    pub demand: Demand,
    /// Each part must have those of the whole.
    own: Ratings,
    current: Current,
    wiring: Wiring,
}

impl RatingsToBuy {
    pub fn of(analysis: &Analysis) -> Self {
        let bench = &analysis.scenario.bench;
        let installation = Installation { equipment: &bench.equipment, members: &[] };
        let current = if bench.equipment.is_on_dc() {
            Current::Direct
        } else if installation.has_rectifier() {
            Current::Pulsed
        } else {
            Current::Sinusoidal
        };
        Self {
            demand: Demand::of(bench),
            own: analysis.evaluation.candidate.ratings,
            current,
            wiring: bench.equipment.wiring(),
        }
    }

    fn stock(&self) -> Stock {
        let [volts, amperes] = [self.demand.volts, self.demand.amperes].map(Option::unwrap_or_default);
        Stock { wiring: self.wiring, volts, amperes }
    }

    pub fn volts(&self) -> String {
        let unit = if self.current == Current::Direct { "V DC" } else { "V AC" };
        to_buy(self.own.voltage_v, self.demand.volts.map(|needed| (needed, self.stock().rated_v())), unit)
    }

    /// For a part of a star.
    pub fn phase_volts(&self) -> String {
        let own = self.own.voltage_v.filter(|&own| self.demand.volts.is_none_or(|needed| own >= needed));
        let for_own =
            own.map(|own| self.stock().standard_rating_v(self.wiring.conductors().phase_v(own) * ROUNDED_DOWN));
        let rating = for_own.or(self.demand.volts.map(|_| self.stock().rated_phase_v()));
        rating.map(|volts| si(volts, "V AC")).unwrap_or_default()
    }

    /// For a Y capacitor of three phases, which an earth fault can put between two lines.
    pub fn volts_to_earth(&self) -> String {
        let (between_lines, phase) = (self.volts(), self.phase_volts());
        if phase.is_empty() { between_lines } else { format!("{between_lines} ({phase} on a TN or TT supply)") }
    }

    pub fn amperes(&self) -> String {
        to_buy(self.own.current_a, self.demand.amperes.map(|needed| (needed, self.stock().rated_a())), "A")
    }

    /// Of an inductor.
    pub fn saturation(&self) -> String {
        let crest_factor = match self.current {
            Current::Direct => 1.0,
            Current::Pulsed => RECTIFIER_CREST_FACTOR,
            Current::Sinusoidal => SQRT_2,
        };
        let Some(amperes) = self.demand.amperes else { return String::new() };
        format!("saturation {}", si(Stock { amperes: amperes * crest_factor, ..self.stock() }.rated_a(), "A"))
    }

    pub fn saturation_note(&self) -> &'static str {
        match self.current {
            Current::Direct => "The saturation current leaves 20 % for ripple and steps of the load.",
            Current::Pulsed => "The saturation current is for the pulses behind the bridge, with a typical peak.",
            Current::Sinusoidal => {
                "The saturation current is for a sine wave. Behind a bridge with no PFC it can be five times as high."
            }
        }
    }
}

/// `supply` is what it asks, and the standard rating for that.
fn to_buy(own: Option<f64>, supply: Option<(f64, f64)>, unit: &str) -> String {
    match (own, supply) {
        (Some(own), Some((needed, standard))) if own < needed => {
            format!("{} (the filter’s {} is too low)", si(standard, unit), si(own, unit))
        }
        (Some(rating), _) | (None, Some((_, rating))) => si(rating, unit),
        (None, None) => String::new(),
    }
}
