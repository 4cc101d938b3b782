//! Where exactly the level lines and ticks of a box lie.

use super::raster::{Grey, quantile};
use std::ops::Range;

/// A line must show in three quarters of this many bands. Curves, legends and rows of labels do not.
const BANDS: usize = 20;
/// A band holds at least one dash.
const NARROWEST_BAND: usize = 10;
/// In mean darkness along the line. A pale dotted line gives about 8.
const FAINTEST_LINE: f64 = 4.0;
const FAINTEST_EDGE: f64 = 8.0;
const FAINTEST_TICK: f64 = 25.0;
/// JPEG puts echoes beside a line, within its block of 8 pixels and at up to about a tenth of its strength.
const ECHO_REACH: f64 = 8.0;
const ECHO_SHARE: f64 = 0.1;

/// The mean darkness of each row, in several bands side by side.
pub struct Bands<'a> {
    grey: &'a Grey,
    columns: Vec<usize>,
    first_row: usize,
    means: Vec<Vec<f64>>,
}

impl<'a> Bands<'a> {
    /// The `upright` lines are left out, because their dashes, side by side, would pass for level lines.
    pub fn new(grey: &'a Grey, columns: Range<usize>, rows: Range<usize>, upright: &[f64]) -> Self {
        let half_width = grey.line_reach() as f64 / 2.0;
        let is_clear = |x: &usize| upright.iter().all(|line| (line - 0.5 - *x as f64).abs() > half_width);
        let columns: Vec<usize> = columns.filter(is_clear).collect();
        let count = (columns.len() / NARROWEST_BAND).clamp(1, BANDS);
        let mut means = vec![Vec::new(); count];
        for y in rows.clone() {
            let row = grey.row(y);
            for (index, band) in means.iter_mut().enumerate() {
                let pixels = &columns[index * columns.len() / count..(index + 1) * columns.len() / count];
                let sum: u32 = pixels.iter().map(|&x| u32::from(row[x])).sum();
                band.push(f64::from(sum) / pixels.len().max(1) as f64);
            }
        }
        Self { grey, columns, first_row: rows.start, means }
    }

    pub fn lines(&self) -> Vec<f64> {
        peaks(&self.in_most_bands(&|band, y| ridge(band, y, self.grey.line_reach())), self.first_row, FAINTEST_LINE)
    }

    /// Where the paper changes its shade, as at a plot with no frame on a grey page. The flanks of lines are among them.
    pub fn edges(&self) -> Vec<f64> {
        let step = |band: &[f64], y: usize| (band[(y + 1).min(band.len() - 1)] - band[y.saturating_sub(1)]).abs();
        peaks(&self.in_most_bands(&step), self.first_row, FAINTEST_EDGE)
    }

    /// Whether the line or edge at `y` has no gaps, as a frame's side has not and a row of labels has.
    pub fn is_unbroken(&self, y: f64) -> bool {
        let row = |offset: f64| self.grey.row(((y + offset) as usize).min(self.grey.height - 1));
        let reach = self.grey.line_reach() as f64 - 1.0;
        [(0.0, -reach), (0.0, reach), (-1.5, 1.5), (1.5, -1.5)].into_iter().any(|(dark, pale)| {
            let (dark, pale) = (row(dark), row(pale));
            let sample = self.columns.iter().step_by(self.columns.len() / 150 + 1);
            let mut contrasts: Vec<f64> = sample.map(|&x| f64::from(dark[x]) - f64::from(pale[x])).collect();
            let usual = quantile(&mut contrasts, 0.5);
            usual >= FAINTEST_EDGE && quantile(&mut contrasts, 0.12) >= 0.3 * usual
        })
    }

    fn in_most_bands(&self, measure: &dyn Fn(&[f64], usize) -> f64) -> Vec<f64> {
        let mut profile = Vec::new();
        for y in 0..self.means[0].len() {
            let mut values: Vec<f64> = self.means.iter().map(|band| measure(band, y)).collect();
            profile.push(quantile(&mut values, 0.25));
        }
        profile
    }
}

/// The level ticks on the upright axis at `axis_x`: one list for each side and each length that ticks may have.
pub fn ticks(grey: &Grey, axis_x: f64, rows: Range<usize>) -> Vec<Vec<f64>> {
    let mut lists = Vec::new();
    for side in [-1, 1] {
        // The least darkness from the axis outwards, so that labels, which do not touch it, are left out.
        let mut joined = vec![255.0_f64; rows.len()];
        for length in 1..=grey.line_reach() as isize + 1 {
            let Some(x) = (axis_x as usize).checked_add_signed(side * length).filter(|&x| x < grey.width) else {
                break;
            };
            for (darkness, y) in joined.iter_mut().zip(rows.clone()) {
                *darkness = darkness.min(f64::from(grey.row(y)[x]));
            }
            let profile: Vec<f64> = (0..joined.len()).map(|y| ridge(&joined, y, grey.line_reach())).collect();
            lists.push(peaks(&profile, rows.start, FAINTEST_TICK));
        }
    }
    lists
}

/// How much darker `darkness[at]` is than the paper on both sides of it.
pub fn ridge(darkness: &[f64], at: usize, reach: usize) -> f64 {
    let palest = |side: &[f64]| side.iter().copied().reduce(f64::min).unwrap_or(0.0);
    let before = palest(&darkness[at.saturating_sub(reach)..at]);
    let after = palest(&darkness[at + 1..darkness.len().min(at + reach + 1)]);
    (darkness[at] - before.max(after)).max(0.0)
}

/// The centre of each peak. Two peaks count as one unless the profile dips clearly between them.
fn peaks(profile: &[f64], first_row: usize, faintest: f64) -> Vec<f64> {
    const CLEAR_DIP: f64 = 0.75;
    let mut found: Vec<(f64, f64)> = Vec::new();
    let (mut height, mut mass, mut moment) = (0.0_f64, 0.0, 0.0);
    for (y, &value) in profile.iter().enumerate() {
        let next = profile.get(y + 1).copied().unwrap_or(0.0);
        height = height.max(value);
        mass += value;
        moment += value * ((first_row + y) as f64 + 0.5);
        if next < faintest / 4.0 || value < CLEAR_DIP * height.min(next) {
            if height >= faintest {
                found.push((moment / mass, height));
            }
            (height, mass, moment) = (0.0, 0.0, 0.0);
        }
    }
    let is_echo = |at: f64, height: f64| {
        found.iter().any(|&(other, strength)| (other - at).abs() <= ECHO_REACH && height < ECHO_SHARE * strength)
    };
    found.iter().filter(|&&(at, height)| !is_echo(at, height)).map(|&(at, _)| at).collect()
}
