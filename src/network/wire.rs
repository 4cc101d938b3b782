/// A value for each of the two conductors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PerWire<T> {
    pub line: T,
    pub neutral: T,
}

impl<T: Copy> PerWire<T> {
    pub const fn both(value: T) -> Self {
        Self { line: value, neutral: value }
    }

    #[inline]
    pub fn map<U>(self, change: impl Fn(T) -> U) -> PerWire<U> {
        PerWire { line: change(self.line), neutral: change(self.neutral) }
    }
}

impl PerWire<f64> {
    /// Unlike `f64::max`, this passes on a gap in the data.
    #[inline]
    pub fn higher(self) -> f64 {
        if self.neutral > self.line { self.neutral } else { self.line }
    }
}
