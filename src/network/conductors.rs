//! The factors between a part in each line and what a mode sees of it. No other file holds any.

use super::Mode;

/// How many wires carry the supply. Earth does not count.
///
/// With either number, DM is taken round the loop of two lines, and CM with all the lines joined. So a balanced filter
/// is always two two-ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Conductors {
    /// Line and neutral, or + and −.
    #[default]
    Two,
    /// Three phases, and no neutral.
    Three,
}

impl Conductors {
    /// A line carries the CM voltage and this share of the DM loop's.
    pub const DM_SHARE_ON_LINE: f64 = 0.5;

    #[inline]
    pub fn count(self) -> usize {
        match self {
            Self::Two => 2,
            Self::Three => 3,
        }
    }

    /// The mode's impedance when each line has 1 Ω: two lines in series for DM, and all in parallel for CM.
    #[inline]
    pub fn per_line_ohm(self, mode: Mode) -> f64 {
        mode.pick(2.0, 1.0 / self.count() as f64)
    }

    /// The DM loop's admittance when each pair of lines has 1 S. In a delta, two parts in series stand across the third.
    #[inline]
    pub fn x_per_loop(self) -> f64 {
        self.count() as f64 / 2.0
    }

    /// The most that one line's remainder can be, over the RMS of them all. They add up to nothing, so one is largest
    /// when the others share its return equally.
    pub fn largest_remainder(self) -> f64 {
        (self.count() as f64 - 1.0).sqrt()
    }

    /// A source to earth that feeds one line alone is a DM source too. These are the factors on its voltage and its
    /// impedance round the loop, where the lines' CM impedance is small beside its own.
    pub fn fed_in_one_line(self) -> (f64, f64) {
        let lines = self.count() as f64;
        (Self::DM_SHARE_ON_LINE.recip(), lines / (lines - 1.0) / Self::DM_SHARE_ON_LINE)
    }

    /// The mean of a line's remainder over its largest, where each line in turn is fed alone.
    pub fn mean_remainder_in_turn(self) -> f64 {
        2.0 / self.count() as f64
    }

    /// From one line to another, for a supply of `phase_v` to earth.
    pub fn between_lines_v(self, phase_v: f64) -> f64 {
        phase_v / self.phase_v(1.0)
    }

    /// How many of the lines stand at the phase voltage, and share the power.
    pub fn phases(self) -> f64 {
        match self {
            Self::Two => 1.0,
            Self::Three => 3.0,
        }
    }

    /// In each line, at a power factor of 1.
    pub fn line_a(self, total_w: f64, between_lines_v: f64) -> f64 {
        total_w / (self.phases() * self.phase_v(between_lines_v))
    }

    /// The DM loop's impedance when each phase has 1 Ω: the loop holds the one phase, or two of the three.
    pub fn per_phase_ohm(self) -> f64 {
        match self {
            Self::Two => 1.0,
            Self::Three => self.per_line_ohm(Mode::Dm),
        }
    }

    /// How many parts stand between the lines, with one for each pair of them.
    pub fn pairs(self) -> usize {
        self.count() * (self.count() - 1) / 2
    }

    /// From a line to earth, for a supply of `between_lines_v`. Of two conductors, one is at earth.
    pub fn phase_v(self, between_lines_v: f64) -> f64 {
        match self {
            Self::Two => between_lines_v,
            Self::Three => between_lines_v / 3_f64.sqrt(),
        }
    }
}
