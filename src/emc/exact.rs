//! The loss of a filter whose whole network is known.

use super::loss::{filter_multiplier, interface_multiplier};
use super::{Breakdown, Loss, MainsSide, Terminations};
use crate::network::{
    Complex, Drive, FourPort, Interval, Known, Mode, ONE, PerMode, REFERENCE_OHM, TwoPort, abs, real,
};

/// The network at one frequency.
#[derive(Clone, Copy)]
pub(super) enum Network<'a> {
    Alone(TwoPort),
    Coupled(&'a FourPort),
}

impl Network<'_> {
    #[inline]
    fn drive(self, mode: Mode, load: PerMode<Complex>, other_source: Complex) -> Drive {
        match self {
            Self::Alone(two_port) => two_port.drive(load[mode]),
            Self::Coupled(four_port) => four_port.drive(mode, load, other_source),
        }
    }

    /// Between resistors that are split evenly between the lines, as on a test bench.
    #[inline]
    fn drive_between(self, mode: Mode, source_ohm: f64, load_ohm: f64) -> (Drive, f64) {
        let seen_by = |other: Mode, ohm: f64| real(ohm * other.per_line_ohm() / mode.per_line_ohm());
        let drive = self.drive(mode, PerMode::new(|each| seen_by(each, load_ohm)), seen_by(mode.other(), source_ohm));
        (drive, drive.insertion_loss(real(source_ohm), real(load_ohm)))
    }

    fn drive_in_place(self, mode: Mode, around: &Terminations) -> Drive {
        let other_source = match around.source[mode.other()] {
            Known::Exact(impedance) => impedance,
            Known::Magnitude(ohm) => real(ohm),
            Known::Nothing => real(REFERENCE_OHM),
        };
        self.drive(mode, around.load, other_source)
    }

    pub fn loss(self, mode: Mode, around: &Terminations) -> Loss {
        let drive = self.drive_in_place(mode, around);
        let (source, load) = (around.source[mode], around.load[mode]);
        let estimate = drive.insertion_loss(source.exact(), load);
        // A line carries the CM voltage and half of the DM loop's.
        let crossed = drive.converted * mode.per_line_ohm();
        Loss {
            estimate,
            band: if source.is_exact() { Interval::exactly(estimate) } else { loss_range(drive, source, load) },
            at_50_ohm: self.drive_between(mode, REFERENCE_OHM, REFERENCE_OHM).1,
            on_lines: [abs(ONE + crossed), abs(ONE - crossed)],
            output_spread: 1.0,
            input_impedance: Known::Exact(drive.input_impedance()),
        }
    }

    pub fn breakdown(self, mode: Mode, around: &Terminations) -> Breakdown {
        let drive = self.drive_in_place(mode, around);
        let (source, load) = (around.source[mode].exact(), around.load[mode]);
        let (bench, at_50_ohm) = self.drive_between(mode, REFERENCE_OHM, REFERENCE_OHM);
        let input = bench.input_impedance();
        let c = self.mains_side(mode).c(load);
        Breakdown {
            loss: self.loss(mode, around),
            attenuation: abs(drive.volts),
            worst: loss_range(drive, Known::Nothing, load).low,
            cispr17: [self.drive_between(mode, 0.1, 100.0).1, self.drive_between(mode, 100.0, 0.1).1],
            paper: at_50_ohm * filter_multiplier(input, c) * interface_multiplier(source, input, load),
        }
    }

    /// The paper's choice of c, made as its reader would: a low output impedance is a capacitor.
    fn mains_side(self, mode: Mode) -> MainsSide {
        let two_port = match self {
            Self::Alone(two_port) => two_port,
            Self::Coupled(four_port) => four_port.mode(mode),
        };
        let output = two_port.reversed().drive(real(REFERENCE_OHM)).input_impedance();
        if abs(output) < REFERENCE_OHM { MainsSide::Capacitor } else { MainsSide::Inductor }
    }
}

/// IL = |C·Zo + D| · |Zs + Zin| / |Zs + Zo| over every Zs that `source` allows.
fn loss_range(drive: Drive, source: Known, load: Complex) -> Interval {
    source.ratio(drive.input_impedance(), load) * abs(drive.amperes * load)
}
