use serde::Serialize;
use std::ops::{Index, IndexMut};

/// DM quantities are the loop's: the voltage between two lines, and the current round them.
/// CM quantities are the lines' mean voltage, and the sum of their currents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mode {
    Dm,
    Cm,
}

impl Mode {
    pub const BOTH: [Self; 2] = [Self::Dm, Self::Cm];

    pub fn other(self) -> Self {
        self.pick(Self::Cm, Self::Dm)
    }

    #[inline]
    pub fn pick<T>(self, dm: T, cm: T) -> T {
        match self {
            Self::Dm => dm,
            Self::Cm => cm,
        }
    }

    pub fn key(self) -> &'static str {
        self.pick("dm", "cm")
    }

    pub fn label(self) -> &'static str {
        self.pick("DM", "CM")
    }

    pub fn name(self) -> &'static str {
        self.pick("Differential mode", "Common mode")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct PerMode<T> {
    pub dm: T,
    pub cm: T,
}

impl<T> PerMode<T> {
    #[inline]
    pub fn new(mut value: impl FnMut(Mode) -> T) -> Self {
        Self { dm: value(Mode::Dm), cm: value(Mode::Cm) }
    }
}

impl<T, E> PerMode<Result<T, E>> {
    pub fn transpose(self) -> Result<PerMode<T>, E> {
        Ok(PerMode { dm: self.dm?, cm: self.cm? })
    }
}

impl<T> Index<Mode> for PerMode<T> {
    type Output = T;

    #[inline]
    fn index(&self, mode: Mode) -> &T {
        mode.pick(&self.dm, &self.cm)
    }
}

impl<T> IndexMut<Mode> for PerMode<T> {
    #[inline]
    fn index_mut(&mut self, mode: Mode) -> &mut T {
        mode.pick(&mut self.dm, &mut self.cm)
    }
}
