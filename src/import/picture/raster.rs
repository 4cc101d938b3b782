//! Pictures in colour and in grey.

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Opaque RGBA, row by row.
    pub pixels: Vec<u8>,
}

impl Picture {
    pub(super) fn is_whole(&self) -> bool {
        let bytes = self.width.checked_mul(self.height).and_then(|count| count.checked_mul(4));
        !self.pixels.is_empty() && bytes == Some(self.pixels.len())
    }

    pub(super) fn colour(&self, x: usize, y: usize) -> [u8; 3] {
        let start = (y * self.width + x) * 4;
        [self.pixels[start], self.pixels[start + 1], self.pixels[start + 2]]
    }
}

/// How dark each pixel is. Only level lines are looked for in it: upright ones are level once it is `transposed`.
pub struct Grey {
    pub width: usize,
    pub height: usize,
    darkness: Vec<u8>,
}

impl Grey {
    pub fn new(picture: &Picture) -> Self {
        let darkness_of =
            |rgba: &[u8]| 255 - ((u16::from(rgba[0]) + 2 * u16::from(rgba[1]) + u16::from(rgba[2])) / 4) as u8;
        Self {
            width: picture.width,
            height: picture.height,
            darkness: picture.pixels.chunks_exact(4).map(darkness_of).collect(),
        }
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.darkness[y * self.width..][..self.width]
    }

    pub fn transposed(&self) -> Self {
        let mut darkness = vec![0; self.darkness.len()];
        for y in 0..self.height {
            for (x, &value) in self.row(y).iter().enumerate() {
                darkness[x * self.height + y] = value;
            }
        }
        Self { width: self.height, height: self.width, darkness }
    }

    pub fn invert(&mut self) {
        for value in &mut self.darkness {
            *value = 255 - *value;
        }
    }

    /// How many pixels from a line's middle the paper beside it is sure to be. Larger pictures have thicker lines.
    pub fn line_reach(&self) -> usize {
        4 + self.width.max(self.height) / 800
    }

    /// The usual difference between neighbours: zero in a screenshot, and the grain of a scan.
    pub fn grain(&self) -> u8 {
        let pairs = scattered(self.darkness.len().saturating_sub(1)).map(|index| &self.darkness[index..]);
        let mut differences: Vec<f64> = pairs.map(|pair| f64::from(pair[0].abs_diff(pair[1]))).collect();
        quantile(&mut differences, 0.5) as u8
    }
}

/// A sample of the indices below `count`. An even stride could fall on the grid's lines every time; steps of the
/// golden ratio have no period.
pub fn scattered(count: usize) -> impl Iterator<Item = usize> {
    const SAMPLES: usize = 2000;
    const GOLDEN_STEP: f64 = 0.618_033_988_749_895;
    (0..SAMPLES.min(count)).map(move |step| ((step as f64 * GOLDEN_STEP).fract() * count as f64) as usize)
}

/// The value that `share` of the `values` lie below, or zero if there are none. It sorts them.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    let index = (values.len() as f64 * share) as usize;
    values.get(index).or(values.last()).copied().unwrap_or(0.0)
}
