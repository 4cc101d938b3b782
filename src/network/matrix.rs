use super::{Complex, ONE, ZERO};
use std::ops::{Add, Mul, Sub};

/// A 2×2 block over the modes: index 0 is DM, 1 is CM.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mat2(pub [[Complex; 2]; 2]);

impl Mat2 {
    pub const ZERO: Self = Self::diagonal(ZERO, ZERO);
    pub const IDENTITY: Self = Self::diagonal(ONE, ONE);

    pub const fn diagonal(dm: Complex, cm: Complex) -> Self {
        Self([[dm, ZERO], [ZERO, cm]])
    }

    #[inline]
    pub fn from_fn(entry: impl Fn(usize, usize) -> Complex) -> Self {
        Self([[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]])
    }

    pub fn inverse(self) -> Self {
        let [[a, b], [c, d]] = self.0;
        let scale = (a * d - b * c).inv();
        Self([[d * scale, -b * scale], [-c * scale, a * scale]])
    }

    pub fn transposed(self) -> Self {
        Self::from_fn(|row, column| self.0[column][row])
    }
}

impl Add for Mat2 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::from_fn(|row, column| self.0[row][column] + other.0[row][column])
    }
}

impl Sub for Mat2 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|row, column| self.0[row][column] - other.0[row][column])
    }
}

impl Mul for Mat2 {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::from_fn(|row, column| self.0[row][0] * other.0[0][column] + self.0[row][1] * other.0[1][column])
    }
}

impl Mul<f64> for Mat2 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::from_fn(|row, column| self.0[row][column] * factor)
    }
}

/// Replaces `b` by b·a⁻¹, by column operations with pivoting; both are row-major and `size` square.
/// Returns false where `a` is singular.
pub fn divide_right(b: &mut [Complex], a: &mut [Complex], size: usize) -> bool {
    for row in 0..size {
        let weight = |column: &usize| a[row * size + column].norm_sqr();
        let pivot = (row..size).max_by(|x, y| weight(x).total_cmp(&weight(y))).unwrap_or(row);
        let pivot_row = a[row * size..][..size].to_vec();
        let scale = pivot_row[pivot].inv();
        for line in a.chunks_mut(size).chain(b.chunks_mut(size)) {
            let lead = line[pivot] * scale;
            for (entry, factor) in line.iter_mut().zip(&pivot_row) {
                *entry -= lead * factor;
            }
            line[pivot] = lead;
            line.swap(row, pivot);
        }
    }
    b.iter().all(|entry| entry.is_finite())
}
