//! The complex voltages that a whole network lets through to the LISN.

use super::{Filter, Load, Stage, Terminal};
use crate::network::{Complex, Conductors, FourPort, Mat2, Mode, PerMode, TwoPort, ZERO, abs};

/// A filter at one frequency, with nothing left open.
#[derive(Clone, Copy)]
pub enum Network {
    Balanced(PerMode<TwoPort>),
    Coupled(FourPort),
}

impl Network {
    pub const THROUGH: Self = Self::Balanced(PerMode { dm: TwoPort::THROUGH, cm: TwoPort::THROUGH });

    /// Less any ceiling. `None` where the filter is not known as a whole network.
    pub fn of(filter: &Filter, hz: f64) -> Option<Self> {
        Some(match filter.converts_modes() {
            true => Self::Coupled(filter.four_port(hz)?),
            false => Self::Balanced(PerMode { dm: filter.two_port(Mode::Dm, hz)?, cm: filter.two_port(Mode::Cm, hz)? }),
        })
    }

    fn four_port(self) -> FourPort {
        match self {
            Self::Balanced(modes) => FourPort::balanced(modes),
            Self::Coupled(network) => network,
        }
    }

    /// Without any conversion terms.
    pub fn mode(&self, mode: Mode) -> TwoPort {
        match self {
            Self::Balanced(modes) => modes[mode],
            Self::Coupled(network) => network.mode(mode),
        }
    }

    /// The same, but a series part in one line does nothing against CM, whose current takes the other line.
    pub fn mode_alone(&self, mode: Mode) -> TwoPort {
        match (self, mode) {
            (Self::Coupled(network), Mode::Cm) => TwoPort { b: network.parallel_series_ohm(), ..network.mode(mode) },
            _ => self.mode(mode),
        }
    }

    /// With `stage` on its mains side.
    #[inline]
    pub fn then_stage(self, stage: &Stage, conductors: Conductors, hz: f64) -> Self {
        match self {
            Self::Balanced(modes) if stage.is_balanced() => Self::Balanced(stage.behind_modes(modes, conductors, hz)),
            _ => Self::Coupled(stage.behind_four_port(self.four_port(), conductors, hz)),
        }
    }

    /// With `next` on its mains side.
    pub fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Balanced(first), Self::Balanced(second)) => {
                Self::Balanced(PerMode::new(|mode| first[mode].then(second[mode])))
            }
            _ => Self::Coupled(self.four_port().then(next.four_port())),
        }
    }

    #[inline]
    pub fn with_stray(self, mutual: Complex) -> Self {
        match self {
            _ if mutual == ZERO => self,
            Self::Balanced(modes) => Self::Balanced(PerMode::new(|mode| modes[mode].with_stray(mutual))),
            Self::Coupled(network) => Self::Coupled(network.with_stray(mutual)),
        }
    }

    #[inline]
    pub fn on(&self, load: Load) -> Response {
        // A mode with no data would spoil the other.
        if load.is_source_on_minus && Mode::BOTH.iter().all(|&mode| !self.mode(mode).a.is_nan()) {
            return Self::Coupled(self.four_port().driven_from_neutral()).loaded(load);
        }
        self.loaded(load)
    }

    #[inline]
    fn loaded(&self, load: Load) -> Response {
        let (volts, amperes) = match self {
            _ if load.is_earthed() => self.four_port().loaded_by(load.admittance()),
            Self::Balanced(modes) => {
                let (dm, cm) = (modes.dm.drive(load.modes.dm), modes.cm.drive(load.modes.cm));
                (Mat2::diagonal(dm.volts, cm.volts), Mat2::diagonal(dm.amperes, cm.amperes))
            }
            Self::Coupled(network) => network.loaded(load.modes),
        };
        Response { volts, amperes, load, converts_modes: matches!(self, Self::Coupled(_)), ceiling: None }
    }
}

/// A network on its LISN, ready for any converter.
#[derive(Clone, Copy)]
pub struct Response {
    /// At the input, for each volt on the load.
    volts: Mat2,
    amperes: Mat2,
    load: Load,
    converts_modes: bool,
    ceiling: Option<f64>,
}

impl Response {
    /// No mode is given more loss than `ceiling`.
    pub fn under(self, ceiling: Option<f64>) -> Self {
        Self { ceiling, ..self }
    }

    /// ```text
    /// V / V′ = (Zs + Zo) / (Zo · (A + B/Zo + Zs·(C + D/Zo)))
    /// ```
    #[inline]
    pub fn gains(&self, source: PerMode<Complex>) -> Gains {
        let (Mat2(volts), Mat2(amperes)) = (self.volts, self.amperes);
        let bare_emf = PerMode::new(|mode| (source[mode] + self.load[mode]) / self.load[mode]);
        let has_one_line = self.load.is_earthed();
        let mut gains = if has_one_line {
            let own = self.load.gains_from(self.volts, self.amperes, source);
            Gains { own, converted: PerMode::new(|_| ZERO), has_one_line }
        } else if self.converts_modes {
            let sources = [source.dm, source.cm];
            let Mat2(out) =
                Mat2::from_fn(|row, column| volts[row][column] + sources[row] * amperes[row][column]).inverse();
            // A line carries the CM voltage and half of the DM loop's.
            Gains {
                own: PerMode { dm: out[0][0] * bare_emf.dm, cm: out[1][1] * bare_emf.cm },
                converted: PerMode { dm: out[1][0] * bare_emf.dm * 2.0, cm: out[0][1] * bare_emf.cm * 0.5 },
                has_one_line,
            }
        } else {
            let emf =
                |mode: Mode| volts[mode as usize][mode as usize] + source[mode] * amperes[mode as usize][mode as usize];
            Gains {
                own: PerMode::new(|mode| bare_emf[mode] / emf(mode)),
                converted: PerMode::new(|_| ZERO),
                has_one_line,
            }
        };
        if let Some(ceiling) = self.ceiling {
            gains.own = PerMode::new(|mode| gains.own[mode] * (1.0 / (ceiling * abs(gains.own[mode]))).max(1.0));
        }
        gains
    }
}

/// For each volt that a mode has on a line with no filter.
#[derive(Clone, Copy)]
pub struct Gains {
    pub own: PerMode<Complex>,
    /// What it gives in the other mode.
    converted: PerMode<Complex>,
    /// With an earthed return, `own` is all that reaches the + line, and there is no other terminal.
    has_one_line: bool,
}

impl Gains {
    /// What each mode's source gives at `terminal`. The line carries CM + DM, and the neutral CM − DM. Of three
    /// phases, the highest is taken to be the higher of those two.
    #[inline]
    pub fn at(&self, terminal: Terminal) -> PerMode<Complex> {
        let Self { own, converted, has_one_line } = *self;
        match terminal {
            _ if has_one_line => own,
            Terminal::Line | Terminal::HighestLine => PerMode { dm: converted.dm + own.dm, cm: own.cm + converted.cm },
            Terminal::Neutral => PerMode { dm: converted.dm - own.dm, cm: own.cm - converted.cm },
            Terminal::Separator(Mode::Dm) => PerMode { dm: own.dm, cm: converted.cm },
            Terminal::Separator(Mode::Cm) => PerMode { dm: converted.dm, cm: own.cm },
        }
    }
}
