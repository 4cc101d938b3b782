//! Draws plots of known curves, with smooth edges as a PDF viewer gives them.

use filterfit::import::picture::Picture;
use filterfit_datasheet::{Area, Point};

pub const BLACK: [u8; 3] = [0; 3];
pub const WHITE: [u8; 3] = [255; 3];
/// From 10 kHz to 30 MHz, and from −10 dB at the bottom to 90 dB.
pub const FRAME: Area = Area { left: 60.3, top: 30.5, right: 620.6, bottom: 370.5 };

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: [u8; 3],
    pub width: f64,
    /// The lengths of dashes and gaps in turn. Empty for a solid line.
    pub dashes: &'static [f64],
}

pub const SOLID: Pen = Pen { colour: BLACK, width: 2.0, dashes: &[] };
pub const DASHED: Pen = Pen { dashes: &[8.0, 4.0], ..SOLID };
pub const DASH_DOT: Pen = Pen { dashes: &[13.0, 3.5, 2.0, 3.5], ..SOLID };
pub const DOTTED: Pen = Pen { dashes: &[2.0, 3.5], ..SOLID };
pub const THIN: Pen = Pen { width: 1.0, ..SOLID };

impl Pen {
    fn is_down(self, along: f64) -> bool {
        let mut rest = along % self.dashes.iter().sum::<f64>();
        for (index, length) in self.dashes.iter().enumerate() {
            if rest < *length {
                return index % 2 == 0;
            }
            rest -= length;
        }
        true
    }
}

pub fn x_at(frame: Area, hz: f64) -> f64 {
    frame.left + frame.width() * (hz / 1e4).log10() / 3e3_f64.log10()
}

pub fn y_at(frame: Area, db: f64) -> f64 {
    frame.bottom - frame.height() * (db + 10.0) / 100.0
}

/// 10 kHz, 20 kHz and so on to 30 MHz.
pub fn grid_hz() -> Vec<f64> {
    (0..30).map(|line| f64::from(line % 9 + 1) * 10_f64.powi(4 + line / 9)).collect()
}

pub struct Drawing(pub Picture);

impl Drawing {
    pub fn new(width: usize, height: usize, [red, green, blue]: [u8; 3]) -> Self {
        Self(Picture { width, height, pixels: [red, green, blue, 255].repeat(width * height) })
    }

    /// White paper with one empty plot at `FRAME`.
    pub fn plot(grid: Pen) -> Self {
        let mut drawing = Self::new(660, 410, WHITE);
        drawing.grid(FRAME, grid);
        drawing.outline(FRAME, THIN);
        drawing
    }

    pub fn grid(&mut self, frame: Area, pen: Pen) {
        for hz in grid_hz() {
            self.line((x_at(frame, hz), frame.bottom), (x_at(frame, hz), frame.top), pen);
        }
        for db in [0.0, 20.0, 40.0, 60.0, 80.0] {
            self.line((frame.left, y_at(frame, db)), (frame.right, y_at(frame, db)), pen);
        }
    }

    pub fn outline(&mut self, Area { left, top, right, bottom }: Area, pen: Pen) {
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        self.stroke(&corners.map(|(x, y)| Point { x, y }), pen);
    }

    pub fn fill(&mut self, area: Area, colour: [u8; 3]) {
        for y in area.top.round() as usize..area.bottom.round() as usize {
            for x in area.left.round() as usize..area.right.round() as usize {
                self.0.pixels[(y * self.0.width + x) * 4..][..3].copy_from_slice(&colour);
            }
        }
    }

    pub fn line(&mut self, from: (f64, f64), to: (f64, f64), pen: Pen) {
        self.stroke(&[from, to].map(|(x, y)| Point { x, y }), pen);
    }

    /// Each pixel is inked by the share of its 16 parts that the pen passes over.
    pub fn stroke(&mut self, points: &[Point], pen: Pen) {
        const STEP: f64 = 0.125;
        let Picture { width, height, pixels } = &mut self.0;
        let mut parts = vec![0_u16; *width * *height];
        let mut along = 0.0;
        for pair in points.windows(2) {
            let (dx, dy) = (pair[1].x - pair[0].x, pair[1].y - pair[0].y);
            let length = dx.hypot(dy);
            for step in 0..=(length / STEP) as usize {
                let forward = step as f64 * STEP;
                if !pen.is_down(along + forward) {
                    continue;
                }
                for side in 1..(pen.width / STEP) as usize {
                    let aside = (side as f64 * STEP - pen.width / 2.0) * (1.0 - STEP / pen.width);
                    let x = (4.0 * (pair[0].x + (forward * dx - aside * dy) / length)) as usize;
                    let y = (4.0 * (pair[0].y + (forward * dy + aside * dx) / length)) as usize;
                    if x / 4 < *width && y / 4 < *height {
                        parts[y / 4 * *width + x / 4] |= 1 << (y % 4 * 4 + x % 4);
                    }
                }
            }
            along += length;
        }
        for (pixel, parts) in pixels.chunks_exact_mut(4).zip(parts).filter(|(_, parts)| *parts != 0) {
            let cover = f64::from(parts.count_ones()) / 16.0;
            for (value, ink) in pixel.iter_mut().zip(pen.colour) {
                *value = (f64::from(*value) * (1.0 - cover) + f64::from(ink) * cover) as u8;
            }
        }
    }

    pub fn add_grain(&mut self, depth: u8) {
        let mut random = fastrand::Rng::with_seed(1);
        for pixel in self.0.pixels.chunks_exact_mut(4) {
            for value in &mut pixel[..3] {
                *value = value.saturating_sub(random.u8(..=depth));
            }
        }
    }
}
