//! The loss of a filter whose whole network is known.

use super::multipliers::{estimated_loss, filter_multiplier};
use super::{Loss, LossDetails, MainsSide, Terminations};
use crate::network::{
    Complex, Conductors, Drive, FIFTY_OHM, FourPort, Interval, Mode, ONE, PerMode, PerWire, PortImpedance,
    REFERENCE_OHM, TwoPort, abs, real,
};

/// The network at one frequency.
#[derive(Clone, Copy)]
pub(super) enum ExactNetwork<'a> {
    Alone(TwoPort),
    Coupled(&'a FourPort),
}

/// Only a four-port couples the modes, and it has two conductors.
#[inline]
fn per_line_ohm(mode: Mode) -> f64 {
    Conductors::Two.per_line_ohm(mode)
}

pub(super) fn loss_at_50_ohm(network: TwoPort, mode: Mode) -> f64 {
    ExactNetwork::Alone(network).loss_at_50_ohm(mode)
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
    fn drive_between(self, mode: Mode, source_ohm: f64, load_ohm: f64) -> Drive {
        let seen_by = |other: Mode, ohm: f64| real(ohm * per_line_ohm(other) / per_line_ohm(mode));
        self.drive(mode, PerMode::new(|each| seen_by(each, load_ohm)), seen_by(mode.other(), source_ohm))
    }

    #[inline]
    fn loss_between(self, mode: Mode, source_ohm: f64, load_ohm: f64) -> f64 {
        self.drive_between(mode, source_ohm, load_ohm).insertion_loss(real(source_ohm), real(load_ohm))
    }

    /// What a datasheet prints. Vg is the generator's open-circuit voltage, and V that on the 50 Ω load.
    ///
    /// ```text
    /// IL50 = |(Vg/2) / V|        (8) for DM, (9) for CM
    /// ```
    #[inline]
    pub fn loss_at_50_ohm(self, mode: Mode) -> f64 {
        self.loss_between(mode, REFERENCE_OHM, REFERENCE_OHM)
    }

    fn drive_in_place(self, mode: Mode, around: &Terminations) -> Drive {
        let other_source = match around.source[mode.other()] {
            PortImpedance::Exact(impedance) | PortImpedance::Guess(impedance) => impedance,
            PortImpedance::Magnitude(ohm) => real(ohm),
            PortImpedance::Unknown => FIFTY_OHM,
        };
        match self {
            Self::Alone(two_port) => two_port.drive(around.load[mode]),
            Self::Coupled(network) => around.load.driven(network).drive(mode, around.load.modes, other_source),
        }
    }

    pub fn loss(self, mode: Mode, around: &Terminations) -> Loss {
        let drive = self.drive_in_place(mode, around);
        let source = around.source[mode];
        let load = around.load[mode];
        let estimate = drive.insertion_loss(source.phasor(), load);
        // A line carries the CM voltage and half of the DM loop's.
        let crossed = drive.converted * per_line_ohm(mode);
        let on_wires = PerWire { line: abs(ONE + crossed), neutral: abs(ONE - crossed) };
        let loss = Loss {
            estimate,
            band: if source.is_exact() { Interval::exactly(estimate) } else { loss_range(drive, source, load) },
            at_50_ohm: self.loss_at_50_ohm(mode),
            on_wires,
            band_on_wires: on_wires,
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
        let loss = self.loss(mode, around);
        let drive = self.drive_in_place(mode, around);
        let load = around.load[mode];
        let input = self.drive_between(mode, REFERENCE_OHM, REFERENCE_OHM).input_impedance();
        let paper_attenuation = loss.at_50_ohm * filter_multiplier(input, self.mains_side(mode).c(load));
        LossDetails {
            loss,
            attenuation: abs(drive.volts),
            worst: loss_range(drive, PortImpedance::Unknown, load).low,
            from_0r1_into_100: self.loss_between(mode, 0.1, 100.0),
            from_100_into_0r1: self.loss_between(mode, 100.0, 0.1),
            paper: estimated_loss(paper_attenuation, around.source[mode].phasor(), input, load),
        }
    }

    /// The paper's choice of c, made as its reader would: a low output impedance is a capacitor.
    fn mains_side(self, mode: Mode) -> MainsSide {
        let two_port = match self {
            Self::Alone(two_port) => two_port,
            Self::Coupled(four_port) => four_port.mode(mode),
        };
        let output = two_port.reversed().drive(FIFTY_OHM).input_impedance();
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
        PortImpedance::Guess(_) | PortImpedance::Unknown => vec![reactance(-loss.input_impedance.phasor().im)],
    };
    let load = around.load[mode];
    let mut most_passed = loss.on_wires.map(|share| share / loss.band.low);
    for source in sources {
        let unfiltered = Interval::exactly(abs(load / (source + load)));
        let outputs = network.output_ranges(mode, around.load.modes, source, around.source[mode.other()]);
        let own = unfiltered / outputs.own_mode;
        loss.band = Interval { low: loss.band.low.min(own.low), high: loss.band.high.max(own.high) };
        let passed = outputs.on_wires.map(|output| (unfiltered / output).low.recip());
        most_passed.line = most_passed.line.max(passed.line);
        most_passed.neutral = most_passed.neutral.max(passed.neutral);
    }
    if loss.band.low > 0.0 {
        loss.band_on_wires = most_passed.map(|level| level * loss.band.low);
    }
    // The best case is multiplied by these shares too, and must not inherit the worst conversion.
    loss.band.high *= loss.band_on_wires.line.max(loss.band_on_wires.neutral).max(1.0);
    loss
}
