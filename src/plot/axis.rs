//! Axes with an inverse, and a log grid that also fills a part of a decade (plotters' own does neither).

use crate::units::{plain, si};

pub struct Tick {
    pub value: f64,
    pub label: Option<String>,
    pub is_major: bool,
}

/// Maps `low..high` onto the pixels `from..to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    pub low: f64,
    pub high: f64,
    pub from: f64,
    pub to: f64,
    pub is_logarithmic: bool,
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `size`.
pub fn round_step(size: f64) -> f64 {
    let decade = 10f64.powf(size.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade).find(|&step| step >= size).unwrap_or(10.0 * decade)
}

impl Axis {
    #[inline]
    pub fn pixel(&self, value: f64) -> f64 {
        let fraction = match self.is_logarithmic {
            true => (value / self.low).ln() / (self.high / self.low).ln(),
            false => (value - self.low) / (self.high - self.low),
        };
        self.from + fraction * (self.to - self.from)
    }

    pub fn value(&self, pixel: f64) -> f64 {
        let fraction = (pixel - self.from) / (self.to - self.from);
        if self.is_logarithmic {
            self.low * (self.high / self.low).powf(fraction)
        } else {
            self.low + fraction * (self.high - self.low)
        }
    }

    /// Labels are at least `room` pixels apart.
    pub fn ticks(&self, unit: &str, room: f64) -> Vec<Tick> {
        if self.is_logarithmic && self.high > 3.0 * self.low {
            self.log_ticks(unit, room)
        } else {
            self.even_ticks(unit, room)
        }
    }

    fn even_ticks(&self, unit: &str, room: f64) -> Vec<Tick> {
        let crowding = if self.is_logarithmic { 1.7 } else { 1.0 };
        let step = round_step((self.high - self.low) * room * crowding / (self.to - self.from).abs().max(1.0));
        let label = |value: f64| match self.is_logarithmic {
            true => crate::units::exact_si(plain(value, 7).parse().unwrap_or(value), unit),
            false => plain(value, 6).replace('-', "−"),
        };
        let multiples = (self.low / step - 1e-9).ceil() as i64..=(self.high / step + 1e-9).floor() as i64;
        multiples
            .take(100)
            .map(|multiple| multiple as f64 * step)
            .map(|value| Tick { value, label: Some(label(value)), is_major: true })
            .collect()
    }

    fn log_ticks(&self, unit: &str, room: f64) -> Vec<Tick> {
        let decades = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        let has_room_for_minor = (self.pixel(self.low * 10.0) - self.from).abs() > 45.0;
        let mut ticks: Vec<(u8, Tick)> = decades
            .flat_map(|decade| (1..=9).map(move |digit| (digit, f64::from(digit) * 10f64.powi(decade))))
            .filter(|&(digit, value)| {
                (digit == 1 || has_room_for_minor) && value >= self.low * 0.999_999 && value <= self.high * 1.000_001
            })
            .map(|(digit, value)| (digit, Tick { value, label: None, is_major: digit == 1 }))
            .collect();
        // A range such as 150 kHz to 30 MHz names its ends.
        let is_round = |value: f64| (plain(value, 2).parse::<f64>().unwrap_or(0.0) / value - 1.0).abs() < 1e-9;
        let ends = [self.low, self.high].into_iter().filter(|&end| is_round(end));
        ticks.extend(ends.map(|value| (0, Tick { value, label: None, is_major: false })));
        let mut labelled: Vec<f64> = Vec::new();
        let digits: &[u8] = if unit == "Hz" { &[1, 0, 2, 5, 3] } else { &[1] };
        for wanted in digits {
            for (_, tick) in ticks.iter_mut().filter(|(digit, _)| digit == wanted) {
                let pixel = self.pixel(tick.value);
                if labelled.iter().all(|other| (other - pixel).abs() >= room) {
                    labelled.push(pixel);
                    tick.label = Some(si(tick.value, unit));
                }
            }
        }
        ticks.into_iter().map(|(_, tick)| tick).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BAND: Axis = Axis { low: 150e3, high: 30e6, from: 0.0, to: 400.0, is_logarithmic: true };

    #[test]
    fn the_grid_fills_the_part_before_the_first_whole_decade() {
        let ticks = BAND.ticks("Hz", 56.0);
        assert_eq!(ticks.iter().filter(|tick| (200e3..1e6).contains(&tick.value)).count(), 8);
        for wanted in ["150 kHz", "1 MHz", "10 MHz", "30 MHz"] {
            assert!(ticks.iter().any(|tick| tick.label.as_deref() == Some(wanted)), "{wanted}");
        }
    }

    #[test]
    fn the_middle_of_a_log_axis_is_the_geometric_mean() {
        assert!((BAND.value(200.0) / (150e3_f64 * 30e6).sqrt() - 1.0).abs() < 1e-12);
    }
}
