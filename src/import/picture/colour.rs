//! Colours as ink on paper, so that a pale fringe has the hue of its line.

use super::raster::quantile;

/// Ink that differs from the paper or the grid by less than this is noise. Black on white is 442.
pub const FAINTEST_INK: f32 = 60.0;
/// The sine of the largest angle between two inks of one hue. Red and orange are 0.35 apart.
const HUE_TOLERANCE: f32 = 0.27;
/// JPEG moves a colour by about this much.
const COLOUR_NOISE: f32 = 22.0;

/// How far red, green and blue are from the paper's.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Ink(pub [f32; 3]);

impl Ink {
    /// Channel by channel.
    pub fn quantile(inks: &[Ink], share: f64) -> Ink {
        let mut result = Ink::default();
        for (channel, value) in result.0.iter_mut().enumerate() {
            let mut values: Vec<f64> = inks.iter().map(|ink| f64::from(ink.0[channel])).collect();
            *value = quantile(&mut values, share) as f32;
        }
        result
    }

    pub fn dot(self, other: Ink) -> f32 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn strength(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn less(self, other: Ink) -> Ink {
        Ink([self.0[0] - other.0[0], self.0[1] - other.0[1], self.0[2] - other.0[2]])
    }

    pub fn over(self, other: Ink) -> Ink {
        Ink([0, 1, 2].map(|channel| self.0[channel] + other.0[channel] * (1.0 - self.0[channel] / 255.0)))
    }
}

/// Whether the `grid` alone explains `ink`.
pub fn is_part_of(grid: Ink, ink: Ink) -> bool {
    ink.strength() < grid.strength() + FAINTEST_INK && is_same_hue(ink, grid)
}

/// Whether a line of `colour` cannot be seen on this `grid`.
pub fn looks_like(grid: Ink, colour: Ink) -> bool {
    let difference = colour.less(grid);
    // A grey line on a black one cannot be told from the end of a dash, or from where that line is fainter.
    let is_bolder = grid.dot(grid) > colour.dot(colour) && split(grid, colour).1 < 2.0 * COLOUR_NOISE;
    is_bolder || difference.dot(difference) < 0.1 * colour.dot(colour)
}

/// The strength of `ink` along `hue`, and at right angles to it.
pub fn split(ink: Ink, hue: Ink) -> (f32, f32) {
    let along = ink.dot(hue) / hue.strength().max(1.0);
    (along, (ink.dot(ink) - along * along).max(0.0).sqrt())
}

pub fn is_same_hue(ink: Ink, hue: Ink) -> bool {
    let (along, across) = split(ink, hue);
    across <= HUE_TOLERANCE * along + COLOUR_NOISE
}
