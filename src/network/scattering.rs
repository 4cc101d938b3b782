use super::curve::{between, locate};
use super::{Complex, NO_DATA, Series};

/// A swept S matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct Scattering {
    pub ports: usize,
    pub frequency_hz: Series,
    /// Point by point, each matrix row by row.
    pub values: Vec<Complex>,
}

impl Scattering {
    pub fn matrices(&self) -> impl Iterator<Item = &[Complex]> {
        self.values.chunks(self.ports * self.ports)
    }

    /// One entry over the sweep; ports count from zero.
    pub fn term(&self, row: usize, column: usize) -> impl Iterator<Item = Complex> {
        self.matrices().map(move |matrix| matrix[row * self.ports + column])
    }

    /// `N` must be the number of ports.
    pub fn at<const N: usize>(&self, hz: f64) -> [[Complex; N]; N] {
        let mut matrix = [[NO_DATA; N]; N];
        if let Some((below, above, fraction)) = locate(&self.frequency_hz, hz) {
            for (index, entry) in matrix.as_flattened_mut().iter_mut().enumerate() {
                *entry = between(self.values[below * N * N + index], self.values[above * N * N + index], fraction);
            }
        }
        matrix
    }
}
