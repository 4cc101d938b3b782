//! The parts that can be bought for three phases.

use super::{Stock, StockKind, StockPart, class_y_cm3, film_cm3, of_family};
use crate::units::{E3, E6, preferred_values};
use std::f64::consts::TAU;

/// In star, this draws about 7 % of the line's current as reactive current.
const MOST_STAR_F_PER_A: f64 = 1e-6;
/// Safety capacitors for the voltage between lines stop about here.
const MOST_DELTA_F: f64 = 4.7e-6;
/// Class Y stops about here.
const MOST_TO_EARTH_F: f64 = 1e-6;
/// Of a star's arm. With no more to earth, an earth fault raises the arms' voltage by under a tenth.
const MOST_EARTH_SHARE: f64 = 0.5;
/// Thick wire leaves room for few turns, so the largest inductance that is sold falls as the current rises.
const MOST_CHOKE_HENRY_AMPERES: f64 = 0.1;
const MOST_INDUCTOR_HENRY_AMPERES: f64 = 0.01;
/// The smallest coil that is offered, as a share of the largest.
const LEAST_COIL_SHARE: f64 = 0.01;
/// What a damper's resistor may take from the capacitor's current at 60 Hz.
const MOST_DAMPER_W: f64 = 5.0;
/// The rating that `film_cm3` holds for.
const USUAL_FILM_V: f64 = 275.0;

impl Stock {
    pub(super) fn three_phase_parts(self) -> Vec<StockPart> {
        let most_star_f = (self.amperes * MOST_STAR_F_PER_A).clamp(4.7e-6, 47e-6);
        let mut parts = Vec::new();
        for farad in preferred_values(E6, 47e-9, (most_star_f / self.line_count()).min(MOST_DELTA_F)) {
            parts.push(self.three_films(StockKind::X, farad, self.rated_v()));
        }
        for farad in preferred_values(E6, 470e-12, 100e-9) {
            parts.push(self.y_capacitors(farad));
        }
        for henry in self.coil_values(E3, MOST_INDUCTOR_HENRY_AMPERES, 2.2e-3) {
            parts.push(self.mains_inductors(henry));
        }
        for henry in self.coil_values(E6, MOST_CHOKE_HENRY_AMPERES, 22e-3) {
            parts.push(self.choke(henry, 25e-12 * (henry / 1e-3).powf(0.25), 5.0));
        }
        for farad in preferred_values(E3, 1e-6, most_star_f) {
            let amperes = TAU * 60.0 * farad * self.wiring.conductors().phase_v(self.volts);
            for ohm in preferred_values(E3, 0.47, (MOST_DAMPER_W / amperes.powi(2)).min(47.0)) {
                let films = self.three_films(StockKind::Damper, farad, self.rated_phase_v());
                let volume_cm3 = films.volume_cm3 + self.line_count() * (0.5 + ohm * amperes.powi(2));
                parts.push(StockPart { expression: format!("{} + {ohm}ohm", films.expression), volume_cm3, ..films });
            }
        }
        for farad in preferred_values(E6, 150e-9, most_star_f) {
            parts.push(self.three_films(StockKind::Star, farad, self.rated_phase_v()));
        }
        for earth_f in preferred_values(E3, 22e-9, MOST_TO_EARTH_F) {
            let to_earth = of_family(StockKind::EarthedStar, earth_f, "film", class_y_cm3(earth_f));
            for arm_f in preferred_values(E3, (earth_f / MOST_EARTH_SHARE).max(220e-9), most_star_f) {
                let arms = self.three_films(StockKind::EarthedStar, arm_f, self.rated_phase_v());
                let volume_cm3 = arms.volume_cm3 + to_earth.volume_cm3;
                parts.push(StockPart {
                    value: earth_f,
                    to_earth: Some(to_earth.expression.clone()),
                    volume_cm3,
                    ..arms
                });
            }
        }
        parts
    }

    /// A film's volume follows the energy that it is rated to hold.
    fn three_films(self, kind: StockKind, farad: f64, rated_v: f64) -> StockPart {
        let each_cm3 = film_cm3(farad * (rated_v / USUAL_FILM_V).powi(2));
        of_family(kind, farad, "film", self.line_count() * each_cm3)
    }

    fn coil_values(self, series: &[f64], henry_amperes: f64, at_any_current: f64) -> Vec<f64> {
        let most_henry = (henry_amperes / self.rated_a()).min(at_any_current);
        preferred_values(series, most_henry * LEAST_COIL_SHARE, most_henry)
    }
}
