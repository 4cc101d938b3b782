//! Converters whose impedances are not one or two series R-L-C branches.

use super::{Capacitor, Complex, Inductor, Mode, between, jw, parallel};
use fastrand::Rng;
use std::f64::consts::{PI, SQRT_2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Offline,
    Pfc,
    DcDc,
    Drive,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Offline, Self::Pfc, Self::DcDc, Self::Drive];

    pub fn key(self) -> &'static str {
        ["offline", "pfc", "dc-dc", "drive"][self as usize]
    }
}

type Ends = (f64, f64);

/// What the values of one kind are drawn from.
struct Design {
    switching_hz: Ends,
    volts: f64,
    amperes: Ends,
    edge_s: Ends,
    /// Farads, ohms and henries of each capacitor across the input.
    capacitor: [Ends; 3],
    pi_henry: Ends,
    lead_henry: Ends,
    switched_farad: Ends,
    quiet_farad: Ends,
    earth_henry: Ends,
}

fn design(kind: Kind) -> Design {
    let offline = Design {
        switching_hz: (60e3, 140e3),
        volts: 400.0,
        amperes: (0.3, 2.0),
        edge_s: (30e-9, 120e-9),
        capacitor: [(10e-6, 150e-6), (0.3, 3.0), (10e-9, 30e-9)],
        pi_henry: (3e-6, 50e-6),
        lead_henry: (30e-9, 200e-9),
        switched_farad: (10e-12, 80e-12),
        quiet_farad: (50e-12, 2.2e-9),
        earth_henry: (80e-9, 800e-9),
    };
    match kind {
        Kind::Offline => offline,
        Kind::Pfc => Design {
            capacitor: [(0.22e-6, 1.5e-6), (0.02, 0.15), (8e-9, 25e-9)],
            lead_henry: (10e-9, 60e-9),
            ..offline
        },
        Kind::DcDc => Design {
            switching_hz: (250e3, 900e3),
            volts: 14.0,
            amperes: (1.0, 5.0),
            edge_s: (3e-9, 15e-9),
            capacitor: [(3e-6, 40e-6), (0.003, 0.03), (0.5e-9, 3e-9)],
            pi_henry: (20e-9, 300e-9),
            lead_henry: (2e-9, 15e-9),
            switched_farad: (0.5e-12, 5e-12),
            quiet_farad: (10e-12, 100e-12),
            earth_henry: (40e-9, 300e-9),
        },
        Kind::Drive => Design {
            switching_hz: (20e3, 40e3),
            volts: 320.0,
            amperes: (2.0, 10.0),
            edge_s: (80e-9, 300e-9),
            capacitor: [(2e-6, 50e-6), (0.02, 0.2), (15e-9, 50e-9)],
            pi_henry: (0.3e-6, 5e-6),
            lead_henry: (30e-9, 200e-9),
            switched_farad: (0.5e-9, 5e-9),
            quiet_farad: (0.3e-9, 5e-9),
            earth_henry: (0.3e-6, 2e-6),
        },
    }
}

/// From the switching node to earth.
#[derive(Clone)]
enum SwitchedPath {
    /// Three sections of a winding, each with its capacitance to the other winding.
    Transformer { section: Inductor, farad: f64 },
    /// A lossy line that ends in a motor's or a heat sink's capacitance.
    Cable { ohm: f64, delay_s: f64, end: Capacitor },
}

impl SwitchedPath {
    fn at(&self, hz: f64) -> Complex {
        match *self {
            Self::Transformer { section, farad } => {
                let shunt = (jw(hz) * farad / 3.0).inv();
                (0..2).fold(shunt, |rest, _| parallel(shunt, section.at(hz) + rest))
            }
            Self::Cable { ohm, delay_s, end } => {
                // The skin effect's loss grows with the root of the frequency.
                let tanh = (jw(hz) * delay_s + 2e3 * delay_s * hz.sqrt()).tanh();
                ohm * (end.at(hz) + ohm * tanh) / (ohm + end.at(hz) * tanh)
            }
        }
    }
}

#[derive(Clone)]
pub struct Converter {
    pub switching_hz: f64,
    pub duty: f64,
    /// A factor on all of its noise.
    pub loudness: f64,
    edge_s: f64,
    volts: f64,
    amperes: f64,
    /// A boost inductor makes the input current a triangle.
    has_smooth_current: bool,
    inner: Capacitor,
    /// With the inner capacitor, a π filter.
    outer: Option<(Inductor, Capacitor)>,
    lead: Inductor,
    switched: SwitchedPath,
    quiet: Capacitor,
    earth_ohm: f64,
    earth_henry: f64,
}

impl Converter {
    pub fn draw(kind: Kind, random: &mut Rng) -> Self {
        let design = design(kind);
        let (has_pi, has_cable) = (random.bool(), kind == Kind::Drive || random.u8(..3) == 0);
        let mut draw = |(low, high): Ends| between(random, low, high);
        let [inner, outer] = [(); 2].map(|()| {
            let [farad, ohm, henry] = design.capacitor.map(&mut draw);
            Capacitor { farad, ohm, henry }
        });
        let pi_henry = draw(design.pi_henry);
        let damped =
            Inductor { henry: pi_henry, ohm: draw((2.0, 20.0)) * (pi_henry / outer.farad).sqrt(), farad: 5e-12 };
        // With no π filter, a bead or a small damped inductor stands in the lead.
        let lead_henry = draw(design.lead_henry) * if has_pi { 1.0 } else { draw((1.0, 8.0)) };
        let farad = draw(design.switched_farad);
        let switched = if has_cable {
            let ohm = draw((40.0, 120.0));
            let end = Capacitor { farad: farad / 2.0, ohm: draw((5.0, 40.0)), henry: 50e-9 };
            SwitchedPath::Cable { ohm, delay_s: ohm * farad / 2.0, end }
        } else {
            let section = Inductor { henry: draw((2e-6, 40e-6)), ohm: draw((500.0, 5e3)), farad: 1e-12 };
            SwitchedPath::Transformer { section, farad }
        };
        Self {
            switching_hz: draw(design.switching_hz),
            duty: draw((0.2, 0.6)),
            loudness: 1.0,
            edge_s: draw(design.edge_s),
            volts: design.volts,
            amperes: draw(design.amperes),
            has_smooth_current: kind == Kind::Pfc,
            inner,
            outer: has_pi.then_some((damped, outer)),
            lead: Inductor { henry: lead_henry, ohm: lead_henry * draw((3e7, 1e9)), farad: 1e-12 },
            switched,
            quiet: Capacitor { farad: draw(design.quiet_farad), ohm: draw((0.3, 3.0)), henry: 15e-9 },
            earth_ohm: draw((2.0, 30.0)),
            earth_henry: draw(design.earth_henry),
        }
    }

    /// The open-circuit voltage for each ampere (DM) or volt (CM) that is switched, and the impedance behind it.
    fn thevenin(&self, mode: Mode, hz: f64) -> (Complex, Complex) {
        if mode == Mode::Cm {
            let (switched, quiet) = (self.switched.at(hz), self.quiet.at(hz));
            return (
                quiet / (switched + quiet),
                parallel(switched, quiet) + self.earth_ohm + jw(hz) * self.earth_henry,
            );
        }
        let inner = self.inner.at(hz);
        let Some((inductor, outer)) = self.outer else { return (inner, inner + self.lead.at(hz)) };
        let (behind, outer) = (inner + inductor.at(hz), outer.at(hz));
        (inner * outer / (behind + outer), parallel(behind, outer) + self.lead.at(hz))
    }

    pub fn impedance(&self, mode: Mode, hz: f64) -> Complex {
        self.thevenin(mode, hz).1
    }

    /// RMS, of the harmonic with this `number`, which lies at `hz`.
    pub fn emf(&self, mode: Mode, number: f64, hz: f64) -> Complex {
        // Each edge of a trapezoid is a smoothed step. The fall is the slower, which fills the nulls.
        let edge = |seconds: f64| (PI * hz * seconds).sin() / (PI * hz * seconds);
        let steps = edge(self.edge_s) - Complex::cis(-2.0 * PI * number * self.duty) * edge(1.6 * self.edge_s);
        let trapezoid = steps * SQRT_2 / Complex::new(0.0, 2.0 * PI * number);
        let switched = match mode {
            Mode::Dm if self.has_smooth_current => self.amperes * Complex::new(0.02, -0.7 / number),
            Mode::Dm => self.amperes.into(),
            Mode::Cm => self.volts.into(),
        };
        trapezoid * switched * self.thevenin(mode, hz).0 * self.loudness
    }
}
