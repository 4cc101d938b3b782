//! How much of the margin's spread would be left, if some figures of each trial were known.

use crate::network::Percentiles;
use crate::network::{Complex, divide_right, real};

/// Keeps figures that say the same from making the equations singular. It is per trial, in standard deviations.
const RIDGE: f64 = 1e-3;

/// Each column of `known` and of `excess_db` has a value for each trial. The excess over the limit at each of the
/// deciding frequencies is fitted by least squares, and the highest of them is the margin that one would then expect.
///
/// Returns the width of the likely range about that; `None` where the trials are too few to tell.
pub fn width_left_db(known: &[Vec<f64>], excess_db: &[Vec<f64>], margins_db: &[f64]) -> Option<f64> {
    let trials = margins_db.len();
    let mut columns = vec![vec![1.0; trials]];
    for column in known.iter().filter_map(|column| standardised(column)) {
        columns.push(column.iter().map(|value| value.abs()).collect());
        columns.push(column);
    }
    let size = columns.len();
    if 3 * size > trials {
        return None;
    }
    let dot = |a: &[f64], b: &[f64]| -> f64 { a.iter().zip(b).map(|(a, b)| a * b).sum() };
    let mut products: Vec<Complex> = columns.iter().flat_map(|a| columns.iter().map(|b| real(dot(a, b)))).collect();
    for index in 1..size {
        products[index * size + index] += RIDGE * trials as f64;
    }
    let mut weights = Vec::new();
    for target in excess_db {
        weights.extend(columns.iter().map(|column| real(dot(column, target))));
    }
    if !divide_right(&mut weights, &mut products, size) {
        return None;
    }
    let expected_db = |trial: usize| {
        let fitted = |row: &[Complex]| -> f64 {
            row.iter().zip(&columns).map(|(weight, column)| weight.re * column[trial]).sum()
        };
        -weights.chunks(size).map(fitted).fold(f64::NEG_INFINITY, f64::max)
    };
    let left = Percentiles::of((0..trials).map(|trial| margins_db[trial] - expected_db(trial)))?;
    // A fit does better on the trials that it was made from than on the real one.
    Some(left.width() * ((trials + size) as f64 / (trials - size) as f64).sqrt())
}

/// `None` for a column that is constant, or has a gap.
fn standardised(column: &[f64]) -> Option<Vec<f64>> {
    let mean = column.iter().sum::<f64>() / column.len() as f64;
    let deviation = (column.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / column.len() as f64).sqrt();
    (deviation > 1e-9).then(|| column.iter().map(|value| (value - mean) / deviation).collect())
}
