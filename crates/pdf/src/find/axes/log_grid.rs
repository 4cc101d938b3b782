//! Tells a logarithmic grid by the spacing of its lines.

use super::scale::{Mark, Scale};

/// In decades. The lines at 9 and 10 are 0.046 apart.
const TOLERANCE: f64 = 0.012;

/// How many of the lines lie at 1, 2, … 9 times a power of ten. One that is a little off counts for less.
pub fn agreement(lines: &[f64], decades: Scale) -> f64 {
    let count: f64 =
        lines.iter().map(|&line| (1.0 - (miss(decades.value_at(line)) / TOLERANCE).powi(2)).max(0.0)).sum();
    // Some lines of a grid that was drawn by eye agree with any scale.
    if 2.0 * count >= lines.len() as f64 { count } else { 0.0 }
}

fn miss(logarithm: f64) -> f64 {
    let within_decade = logarithm.rem_euclid(1.0);
    (within_decade - 10f64.powf(within_decade).round().log10()).abs()
}

pub fn lies_on(lines: &[f64], decades: Scale) -> bool {
    let fitting = lines.iter().filter(|&&line| miss(decades.value_at(line)) <= 1.5 * TOLERANCE).count();
    fitting >= 5 && fitting as f64 >= 0.8 * lines.len() as f64
}

/// Whether ascending lines make at least one decade of a grid whose values rise along them.
pub fn is_logarithmic(lines: &[f64]) -> bool {
    /// A decade has lines at 1 2 5, at 1 2 3 5 7, at 1 2 4 6 8, or at all nine digits.
    const LINES_PER_DECADE: std::ops::RangeInclusive<usize> = 3..=9;
    const MAX_FIRST_LINES: usize = 20;
    let is_decade = |first: usize, count: usize| {
        let Some(decade) = lines.get(first..=first + count) else { return false };
        let scale = Scale::through(Mark { at: decade[0], value: 0.0 }, Mark { at: decade[count], value: 1.0 });
        scale.is_some_and(|scale| {
            let starts_with_two = (scale.value_at(decade[1]) - 2f64.log10()).abs() <= 1.5 * TOLERANCE;
            starts_with_two && lines.len() >= 7 && lies_on(lines, scale)
        })
    };
    (0..MAX_FIRST_LINES).any(|first| LINES_PER_DECADE.into_iter().any(|count| is_decade(first, count)))
}
