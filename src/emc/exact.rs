//! The loss of a filter whose whole network is known.

use super::loss::{filter_multiplier, interface_multiplier};
use super::{Loss, LossDetails, MainsSide, Terminations};
use crate::network::{
    Complex, Drive, FourPort, Interval, Mode, ONE, PerMode, PortImpedance, REFERENCE_OHM, TwoPort, abs, real,
};

/// The network at one frequency.
#[derive(Clone, Copy)]
pub(super) enum ExactNetwork<'a> {
    Alone(TwoPort),
    Coupled(&'a FourPort),
}

impl ExactNetwork<'_> {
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
            PortImpedance::Exact(impedance) => impedance,
            PortImpedance::Magnitude(ohm) => real(ohm),
            PortImpedance::Unknown => real(REFERENCE_OHM),
        };
        self.drive(mode, around.load, other_source)
    }

    pub fn loss(self, mode: Mode, around: &Terminations) -> Loss {
        let drive = self.drive_in_place(mode, around);
        let (source, load) = (around.source[mode], around.load[mode]);
        let estimate = drive.insertion_loss(source.exact(), load);
        // A line carries the CM voltage and half of the DM loop's.
        let crossed = drive.converted * mode.per_line_ohm();
        let loss = Loss {
            estimate,
            band: if source.is_exact() { Interval::exactly(estimate) } else { loss_range(drive, source, load) },
            at_50_ohm: self.drive_between(mode, REFERENCE_OHM, REFERENCE_OHM).1,
            on_lines: [abs(ONE + crossed), abs(ONE - crossed)],
            output_spread: 1.0,
            input_impedance: PortImpedance::Exact(drive.input_impedance()),
        };
        match self {
            Self::Coupled(network) if !around.source[mode.other()].is_exact() && !loss.band.low.is_nan() => {
                with_any_other_source(loss, network, mode, around)
            }
            _ => loss,
        }
    }

    pub fn loss_details(self, mode: Mode, around: &Terminations) -> LossDetails {
        let drive = self.drive_in_place(mode, around);
        let (source, load) = (around.source[mode].exact(), around.load[mode]);
        let (bench, at_50_ohm) = self.drive_between(mode, REFERENCE_OHM, REFERENCE_OHM);
        let input = bench.input_impedance();
        let c = self.mains_side(mode).c(load);
        LossDetails {
            loss: self.loss(mode, around),
            attenuation: abs(drive.volts),
            worst: loss_range(drive, PortImpedance::Unknown, load).low,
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
fn loss_range(drive: Drive, source: PortImpedance, load: Complex) -> Interval {
    source.ratio(drive.input_impedance(), load) * abs(drive.amperes * load)
}

/// The other mode's source can resonate with the filter, and so multiply what is converted. The result is a bound
/// where this mode's own source is known; otherwise only that source's likeliest extremes are tried.
fn with_any_other_source(mut loss: Loss, network: &FourPort, mode: Mode, around: &Terminations) -> Loss {
    let reactance = |ohm: f64| Complex::new(0.0, ohm);
    let sources = match around.source[mode] {
        PortImpedance::Exact(impedance) => vec![impedance],
        PortImpedance::Magnitude(ohm) => vec![reactance(ohm), reactance(-ohm)],
        PortImpedance::Unknown => vec![reactance(-loss.input_impedance.exact().im)],
    };
    let (load, mut highest) = (around.load[mode], loss.on_lines.map(|share| share / loss.band.low));
    for source in sources {
        let bare = Interval::exactly(abs(load / (source + load)));
        let ranges = network.output_ranges(mode, around.load, source, around.source[mode.other()]);
        let [own, line, neutral] = ranges.map(|output| bare / output);
        loss.band = Interval { low: loss.band.low.min(own.low), high: loss.band.high.max(own.high) };
        highest = [highest[0].max(line.low.recip()), highest[1].max(neutral.low.recip())];
    }
    if loss.band.low > 0.0 {
        loss.on_lines = highest.map(|level| level * loss.band.low);
    }
    // The best case is multiplied by these shares too, and must not inherit the worst conversion.
    loss.band.high *= loss.on_lines[0].max(loss.on_lines[1]).max(1.0);
    loss
}
