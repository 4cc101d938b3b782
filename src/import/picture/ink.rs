//! The inside of a frame as ink on paper, and which part of that ink is the grid.

use super::colour::Ink;
use super::labels::{Cells, Label};
use super::lines::ridge;
use super::polyline::height_at;
use super::raster::{Picture, quantile, scattered};
use filterfit_datasheet::{Area, Point};

/// A larger plot is averaged down to this many cells each way, which bounds the time that a click takes.
const MOST_CELLS: f64 = 1100.0;
/// A grid line shows in most of this many bands, and a curve's level stretch does not.
const BANDS: usize = 12;
/// In mean strength along the line. Anything fainter does not disturb a curve.
const FAINTEST_GRID: f64 = 6.0;
/// No grid line is thicker than this many cells.
const GRID_REACH: usize = 5;
const LONGEST_GRID_GAP: usize = 12;

/// What is drawn inside one frame. Its cells are pixels, or squares of pixels in a large plot.
#[derive(Default)]
pub struct PlotInk {
    pub(super) width: usize,
    pub(super) height: usize,
    frame: Option<Area>,
    left: usize,
    top: usize,
    pub(super) cell_size: usize,
    /// Column by column.
    cells: Vec<[u8; 3]>,
    /// The ink of the grid line in each column and in each row, where it is not between dashes.
    upright_grid: Vec<Ink>,
    level_grid: Vec<Ink>,
    pub(super) labels: Vec<Label>,
}

impl PlotInk {
    pub fn new(picture: &Picture, frame: Area) -> Self {
        let has_area = frame.width() > 0.0 && frame.height() > 0.0;
        if !(has_area && picture.is_whole()) {
            return Self::default();
        }
        let (left, top) = (frame.left as usize, frame.top as usize);
        let columns = (frame.right.ceil() as usize).min(picture.width).saturating_sub(left);
        let rows = (frame.bottom.ceil() as usize).min(picture.height).saturating_sub(top);
        let cell_size = (columns.max(rows) as f64 / MOST_CELLS).ceil().max(1.0) as usize;
        let (width, height) = (columns / cell_size, rows / cell_size);
        if width.min(height) < BANDS {
            return Self::default();
        }
        let mut plot = Self { width, height, frame: Some(frame), left, top, cell_size, ..Self::default() };
        plot.read_cells(picture);
        plot.upright_grid = grid(width, height, &|x, y| plot.ink(x, y));
        // Upright lines can fill much of a row, and would pass for the dashes of a level line.
        let is_clear = |x: &usize| plot.upright_grid[*x] == Ink::default();
        let mut clear: Vec<usize> = (0..width).filter(is_clear).collect();
        if clear.len() < BANDS {
            clear = (0..width).collect();
        }
        plot.level_grid = grid(height, clear.len(), &|y, index| plot.ink(clear[index], y));
        let cells = Cells { width, height, ink: &|x, y| plot.ink(x, y), grid: &|x, y| plot.grid(x, y) };
        plot.labels = cells.find_labels();
        plot
    }

    fn read_cells(&mut self, picture: &Picture) {
        let size = self.cell_size;
        self.cells = vec![[0; 3]; self.width * self.height];
        for y in 0..self.height {
            for x in 0..self.width {
                let mut sum = [0; 3];
                for within in 0..size * size {
                    let colour =
                        picture.colour(self.left + x * size + within % size, self.top + y * size + within / size);
                    for channel in 0..3 {
                        sum[channel] += usize::from(colour[channel]);
                    }
                }
                self.cells[x * self.height + y] = sum.map(|sum| (sum / (size * size)) as u8);
            }
        }
        let paper = [0, 1, 2].map(|channel| {
            let sample = scattered(self.cells.len()).map(|index| self.cells[index]);
            quantile(&mut sample.map(|cell| f64::from(cell[channel])).collect::<Vec<_>>(), 0.5) as u8
        });
        for cell in &mut self.cells {
            for channel in 0..3 {
                cell[channel] = cell[channel].abs_diff(paper[channel]);
            }
        }
    }

    pub(super) fn ink(&self, x: usize, y: usize) -> Ink {
        let [red, green, blue] = self.cells[x * self.height + y];
        Ink([f32::from(red), f32::from(green), f32::from(blue)])
    }

    pub(super) fn grid(&self, x: usize, y: usize) -> Ink {
        self.upright_grid[x].over(self.level_grid[y])
    }

    pub(super) fn upright_grid(&self, x: usize) -> Ink {
        self.upright_grid[x]
    }

    pub(super) fn to_cells(&self, point: Point) -> Point {
        let size = self.cell_size as f64;
        Point { x: (point.x - self.left as f64) / size, y: (point.y - self.top as f64) / size }
    }

    /// Where `curve`, which is in pixels, crosses the middle of `column`.
    pub(super) fn row_of(&self, curve: &[Point], column: usize) -> Option<f64> {
        let x = self.to_pixels(Point { x: column as f64 + 0.5, y: 0.0 }).x;
        Some(self.to_cells(Point { x, y: height_at(curve, x)? }).y)
    }

    /// Never outside the frame.
    pub(super) fn to_pixels(&self, point: Point) -> Point {
        let size = self.cell_size as f64;
        let (x, y) = (self.left as f64 + point.x * size, self.top as f64 + point.y * size);
        match self.frame {
            Some(frame) => Point { x: x.clamp(frame.left, frame.right), y: y.clamp(frame.top, frame.bottom) },
            None => Point { x, y },
        }
    }
}

/// The ink of each of `count` parallel lines of cells, or none where it is not a grid line.
fn grid(count: usize, length: usize, ink: &dyn Fn(usize, usize) -> Ink) -> Vec<Ink> {
    let band_of = |band: usize| band * length / BANDS..(band + 1) * length / BANDS;
    let mut means = vec![Vec::new(); BANDS];
    for line in 0..count {
        for (band, means) in means.iter_mut().enumerate() {
            let sum: f32 = band_of(band).map(|along| ink(line, along).strength()).sum();
            means.push(f64::from(sum) / band_of(band).len() as f64);
        }
    }
    let mut lines = vec![Ink::default(); count];
    for (line, line_ink) in lines.iter_mut().enumerate() {
        // The frame is cut along its middle, and has paper on one side only.
        let is_at_frame = line < GRID_REACH || line + GRID_REACH >= count;
        let contrast = |means: &Vec<f64>| if is_at_frame { means[line] } else { ridge(means, line, 2 * GRID_REACH) };
        if quantile(&mut means.iter().map(contrast).collect::<Vec<_>>(), 0.25) < FAINTEST_GRID {
            continue;
        }
        // The boldest cell of a short stretch is in a dash, or where something crosses the line. Few have a crossing.
        let mut boldest = Vec::new();
        for start in (0..length).step_by(LONGEST_GRID_GAP) {
            let cells = (start..length.min(start + LONGEST_GRID_GAP)).map(|along| ink(line, along));
            boldest.extend(cells.reduce(|a, b| if a.dot(a) >= b.dot(b) { a } else { b }));
        }
        *line_ink = Ink::quantile(&boldest, 0.4);
    }
    lines
}
