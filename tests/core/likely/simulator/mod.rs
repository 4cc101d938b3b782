//! A test lab: converters with more parts than the typical ranges assume, real filters, and an imperfect receiver.

mod converter;
mod filter;
mod lab;
mod receiver;
mod three_lines;

pub use converter::Kind;
pub use filter::{Board, Part};
pub use lab::{Answer, Lab, Notebook, benches};
pub use receiver::Port;
pub use three_lines::{Source, ThreeLines};

use fastrand::Rng;
use num_complex::Complex64 as Complex;
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Dm,
    Cm,
}

impl Mode {
    pub const BOTH: [Self; 2] = [Self::Dm, Self::Cm];
}

/// Uniform in the logarithm.
pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(random.f64())
}

/// Uniform from −`reach` to `reach`.
pub fn within(random: &mut Rng, reach: f64) -> f64 {
    reach * (2.0 * random.f64() - 1.0)
}

pub fn jw(hz: f64) -> Complex {
    Complex::new(0.0, TAU * hz)
}

pub fn parallel(a: Complex, b: Complex) -> Complex {
    a * b / (a + b)
}

/// Its three elements are in series.
#[derive(Clone, Copy, Debug)]
pub struct Capacitor {
    pub farad: f64,
    pub ohm: f64,
    pub henry: f64,
}

impl Capacitor {
    pub fn at(self, hz: f64) -> Complex {
        (jw(hz) * self.farad).inv() + self.ohm + jw(hz) * self.henry
    }

    pub fn expression(self) -> String {
        format!("{:e}F + {:e}ohm + {:e}H", self.farad, self.ohm, self.henry)
    }
}

/// Its three elements are in parallel.
#[derive(Clone, Copy, Debug)]
pub struct Inductor {
    pub henry: f64,
    pub ohm: f64,
    pub farad: f64,
}

impl Inductor {
    pub fn at(self, hz: f64) -> Complex {
        ((jw(hz) * self.henry).inv() + 1.0 / self.ohm + jw(hz) * self.farad).inv()
    }

    pub fn expression(self) -> String {
        format!("{:e}H || {:e}ohm || {:e}F", self.henry, self.ohm, self.farad)
    }
}
