//! Filters of real parts, which differ from their printed values and couple from input to output.

use super::{Capacitor, Complex, Inductor, Kind, Mode, between, jw, within};
use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug)]
pub enum Part {
    X { printed: f64, real: Capacitor },
    Y { printed: f64, real: Capacitor },
    Choke { printed: f64, core: Inductor, leakage: Inductor },
}

impl Part {
    pub fn x(printed: f64, kind: Kind, random: &mut Rng) -> Self {
        let mut draw = |low, high| between(random, low, high);
        let real = match kind {
            // A ceramic under bias.
            Kind::DcDc => {
                Capacitor { farad: printed * draw(0.45, 1.0), ohm: draw(0.004, 0.04), henry: draw(1e-9, 6e-9) }
            }
            _ => Capacitor { farad: printed * draw(0.9, 1.1), ohm: draw(0.02, 0.15), henry: draw(8e-9, 25e-9) },
        };
        Self::X { printed, real }
    }

    pub fn y(printed: f64, random: &mut Rng) -> Self {
        let mut draw = |low, high| between(random, low, high);
        let real = Capacitor { farad: printed * draw(0.82, 1.2), ohm: draw(0.1, 0.8), henry: draw(4e-9, 18e-9) };
        Self::Y { printed, real }
    }

    pub fn choke(printed: f64, random: &mut Rng) -> Self {
        let mut draw = |low, high| between(random, low, high);
        let (henry, farad) = (printed * draw(0.75, 1.4), draw(5e-12, 30e-12));
        let core = Inductor { henry, ohm: draw(0.4, 2.5) * (henry / farad).sqrt(), farad };
        let (henry, farad) = (printed * draw(0.004, 0.014), draw(3e-12, 12e-12));
        Self::Choke { printed, core, leakage: Inductor { henry, ohm: draw(1.5, 8.0) * (henry / farad).sqrt(), farad } }
    }

    /// Another part of the same sort, with `ratio` times the printed value.
    pub fn resized(self, ratio: f64, kind: Kind, random: &mut Rng) -> Self {
        match self {
            Self::X { printed, .. } => Self::x(printed * ratio, kind, random),
            Self::Y { printed, .. } => Self::y(printed * ratio, random),
            Self::Choke { printed, .. } => Self::choke(printed * ratio, random),
        }
    }

    /// Its impedance in series, and its admittance across.
    fn branches(self, mode: Mode, hz: f64) -> (Complex, Complex) {
        match (self, mode) {
            (Self::X { real, .. }, Mode::Dm) => (Complex::ZERO, real.at(hz).inv()),
            (Self::X { .. }, Mode::Cm) => (Complex::ZERO, Complex::ZERO),
            (Self::Y { real, .. }, Mode::Dm) => (Complex::ZERO, 0.5 / real.at(hz)),
            (Self::Y { real, .. }, Mode::Cm) => (Complex::ZERO, 2.0 / real.at(hz)),
            (Self::Choke { leakage, .. }, Mode::Dm) => (leakage.at(hz), Complex::ZERO),
            (Self::Choke { core, .. }, Mode::Cm) => (core.at(hz), Complex::ZERO),
        }
    }

    fn printed(self) -> Value {
        match self {
            Self::X { printed, .. } => json!({ "x": format!("{printed:e}F") }),
            Self::Y { printed, .. } => json!({ "y": format!("{printed:e}F") }),
            Self::Choke { printed, .. } => json!({ "choke": { "cm": format!("{printed:e}H") } }),
        }
    }

    fn exact(self) -> Value {
        match self {
            Self::X { real, .. } => json!({ "x": real.expression() }),
            Self::Y { real, .. } => json!({ "y": real.expression() }),
            Self::Choke { core, leakage, .. } => {
                json!({ "choke": { "cm": core.expression(), "dm": leakage.expression() } })
            }
        }
    }
}

/// Parts from the converter to the mains. The default is plain wires.
#[derive(Clone, Debug, Default)]
pub struct Board {
    pub parts: Vec<Part>,
    pub stray_h: f64,
}

impl Board {
    pub fn of(parts: &[Part]) -> Self {
        Self { parts: parts.into(), stray_h: 0.0 }
    }

    /// Y capacitors, a choke and an X capacitor; half of them have another X capacitor first.
    pub fn draw(kind: Kind, random: &mut Rng) -> Self {
        let (x, y, choke) = match kind {
            Kind::DcDc => (between(random, 1e-6, 10e-6), between(random, 1e-9, 10e-9), between(random, 20e-6, 300e-6)),
            _ => (between(random, 0.1e-6, 0.68e-6), between(random, 1e-9, 4.7e-9), between(random, 1e-3, 10e-3)),
        };
        let mut parts = vec![Part::y(y, random), Part::choke(choke, random), Part::x(x, kind, random)];
        if random.bool() {
            parts.insert(0, Part::x(x / 2.0, kind, random));
        }
        Self { parts, stray_h: between(random, 0.03e-9, 2e-9).copysign(within(random, 1.0)) }
    }

    pub fn with_a_larger_part(&self, kind: Kind, random: &mut Rng) -> Self {
        let mut board = self.clone();
        let index = random.usize(..board.parts.len());
        board.parts[index] = board.parts[index].resized(between(random, 2.0, 5.0), kind, random);
        board.stray_h *= between(random, 0.8, 1.25);
        board
    }

    pub fn with_part_at(&self, index: usize, part: Part) -> Self {
        let mut board = self.clone();
        board.parts.insert(index, part);
        board
    }

    /// At the input, for this voltage and current at the output.
    fn walk_back(&self, mode: Mode, hz: f64, mut volts: Complex, mut amperes: Complex) -> (Complex, Complex) {
        for part in self.parts.iter().rev() {
            let (series, across) = part.branches(mode, hz);
            volts += amperes * series;
            amperes += volts * across;
        }
        (volts, amperes)
    }

    /// The load's voltage for each volt of the source.
    pub fn transfer(&self, mode: Mode, hz: f64, source: Complex, load: Complex) -> Complex {
        if self.stray_h == 0.0 {
            let (volts, amperes) = self.walk_back(mode, hz, Complex::ONE, load.inv());
            return (volts + amperes * source).inv();
        }
        // Two mesh equations, in the impedances that an open and a shorted output show.
        let (open_v, open_a) = self.walk_back(mode, hz, Complex::ONE, Complex::ZERO);
        let (_, shorted_a) = self.walk_back(mode, hz, Complex::ZERO, Complex::ONE);
        let mutual = open_a.inv() + jw(hz) * self.stray_h;
        mutual * load / ((open_v / open_a + source) * (shorted_a / open_a + load) - mutual * mutual)
    }

    /// As one types it from the markings on its parts.
    pub fn printed(&self) -> Value {
        json!({ "circuit": self.parts.iter().map(|part| part.printed()).collect::<Vec<_>>() })
    }

    /// With nothing left to assume.
    pub fn exact(&self) -> Value {
        json!({ "circuit": self.parts.iter().map(|part| part.exact()).collect::<Vec<_>>(), "stray_h": self.stray_h })
    }
}
