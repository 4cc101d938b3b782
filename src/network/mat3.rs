use super::{Complex, Mode, NO_DATA, ONE, ZERO, divide_right};
use std::ops::{Add, Mul, Sub};

/// A 3×3 block over three lines, or over their modes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mat3(pub [[Complex; 3]; 3]);

impl Mat3 {
    pub const IDENTITY: Self = Self::diagonal([ONE; 3]);

    pub const fn diagonal([a, b, c]: [Complex; 3]) -> Self {
        Self([[a, ZERO, ZERO], [ZERO, b, ZERO], [ZERO, ZERO, c]])
    }

    pub fn from_fn(entry: &dyn Fn(usize, usize) -> Complex) -> Self {
        let mut matrix = Self::IDENTITY;
        for (index, term) in matrix.0.as_flattened_mut().iter_mut().enumerate() {
            *term = entry(index / 3, index % 3);
        }
        matrix
    }

    /// A gap where there is none.
    pub fn inverse(mut self) -> Self {
        let mut inverse = Self::IDENTITY;
        let is_solved = divide_right(inverse.0.as_flattened_mut(), self.0.as_flattened_mut(), 3);
        if is_solved { inverse } else { Self([[NO_DATA; 3]; 3]) }
    }

    /// Of a block over the modes: from a mode to itself. DM is the first of its two.
    pub fn of_mode(&self, mode: Mode) -> Complex {
        mode.pick(self.0[0][0], self.0[2][2])
    }

    pub fn transposed(self) -> Self {
        Self::from_fn(&|row, column| self.0[column][row])
    }
}

impl Add for Mat3 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::from_fn(&|row, column| self.0[row][column] + other.0[row][column])
    }
}

impl Sub for Mat3 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::from_fn(&|row, column| self.0[row][column] - other.0[row][column])
    }
}

impl Mul for Mat3 {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::from_fn(&|row, column| (0..3).map(|inner| self.0[row][inner] * other.0[inner][column]).sum())
    }
}
