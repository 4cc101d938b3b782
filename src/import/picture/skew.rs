//! Levels a page that was scanned askew.

use super::raster::{Grey, Picture};

/// Two degrees.
const STEEPEST_SLOPE: f64 = 0.035;
/// A line that drifts by less than this many pixels over the whole picture is level enough.
const HARMLESS_DRIFT: f64 = 0.75;
/// How much sharper the rows must become. A sloping curve in a level picture gains less.
const LEAST_GAIN: f64 = 1.05;
const STRIPS: usize = 48;

impl Picture {
    /// The picture turned so that its lines are level, at the same size. `None` if they are level already.
    pub fn straightened(&self) -> Option<Picture> {
        if !self.is_whole() || self.width.min(self.height) < 2 * STRIPS {
            return None;
        }
        Some(self.turned(slope_of_lines(&Grey::new(self))?.atan()))
    }

    fn turned(&self, angle: f64) -> Picture {
        let (sin, cos) = angle.sin_cos();
        let (last_x, last_y) = (self.width - 1, self.height - 1);
        let (middle_x, middle_y) = (last_x as f64 / 2.0, last_y as f64 / 2.0);
        let mut pixels = Vec::with_capacity(self.pixels.len());
        for y in 0..self.height {
            for x in 0..self.width {
                let (dx, dy) = (x as f64 - middle_x, y as f64 - middle_y);
                let from_x = (middle_x + dx * cos - dy * sin).clamp(0.0, last_x as f64);
                let from_y = (middle_y + dx * sin + dy * cos).clamp(0.0, last_y as f64);
                let (left, top) = ((from_x as usize).min(last_x - 1), (from_y as usize).min(last_y - 1));
                let (across, down) = (from_x - left as f64, from_y - top as f64);
                let between = |y: usize, channel: usize| {
                    let at = (y * self.width + left) * 4 + channel;
                    f64::from(self.pixels[at]) * (1.0 - across) + f64::from(self.pixels[at + 4]) * across
                };
                for channel in 0..3 {
                    pixels.push((between(top, channel) * (1.0 - down) + between(top + 1, channel) * down + 0.5) as u8);
                }
                pixels.push(255);
            }
        }
        Picture { width: self.width, height: self.height, pixels }
    }
}

/// The slope along which the rows' sums differ most sharply from one row to the next.
fn slope_of_lines(grey: &Grey) -> Option<f64> {
    let (strips, width) = strips_of(grey);
    let level = sharpness(&strips, 0.0);
    let (mut best_drift, mut best) = (0.0, level);
    for (step, steps) in [(1.0, (STEEPEST_SLOPE * width) as i32), (0.1, 9)] {
        let around = best_drift;
        for index in -steps..=steps {
            let drift = around + step * f64::from(index);
            let found = sharpness(&strips, drift);
            if found > best {
                (best_drift, best) = (drift, found);
            }
        }
    }
    if f64::abs(best_drift) < HARMLESS_DRIFT || best <= LEAST_GAIN * level {
        return None;
    }
    // A turned page has its upright lines askew too. A bold curve that rises slowly has not.
    let slope = best_drift / width;
    let (strips, height) = strips_of(&grey.transposed());
    (sharpness(&strips, -slope * height) >= sharpness(&strips, 0.0)).then_some(slope)
}

/// The sum of each row in each of the upright strips, and how wide the strips are together.
fn strips_of(grey: &Grey) -> (Vec<Vec<f64>>, f64) {
    let strip_width = grey.width / STRIPS;
    let mut strips = vec![Vec::new(); STRIPS];
    for y in 0..grey.height {
        for (strip, pixels) in strips.iter_mut().zip(grey.row(y).chunks_exact(strip_width)) {
            strip.push(pixels.iter().map(|&darkness| f64::from(darkness)).sum());
        }
    }
    (strips, (strip_width * STRIPS) as f64)
}

fn sharpness(strips: &[Vec<f64>], drift: f64) -> f64 {
    let height = strips[0].len();
    let mut sums = vec![0.0; height];
    for (index, strip) in strips.iter().enumerate() {
        let shift = (drift * ((index as f64 + 0.5) / STRIPS as f64 - 0.5)).round() as isize;
        for (y, sum) in sums.iter_mut().enumerate() {
            *sum += strip[y.saturating_add_signed(shift).min(height - 1)];
        }
    }
    sums.windows(3).map(|rows| (rows[2] - rows[0]).powi(2)).sum()
}
