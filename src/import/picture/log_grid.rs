//! Tells whether upright lines are a logarithmic grid, and where its decades are.

use filterfit_datasheet::Tick;

/// The lines that grids have in each decade.
const PATTERNS: [&[u8]; 6] =
    [&[1, 2, 3, 4, 5, 6, 7, 8, 9], &[1, 2, 4, 6, 8], &[1, 2, 3, 5, 7], &[1, 2, 3, 4, 5], &[1, 2, 5], &[1, 5]];
/// In decades. Grids that were drawn by hand are this far off, and 9 is still well apart from 10.
const LINE_TOLERANCE: f64 = 0.016;
/// The root mean square of a true grid's misses: in decades, and in pixels where lines are drawn on whole pixels.
/// The strokes of text that fit by chance miss by more.
const USUAL_MISS: f64 = 0.005;
const ROUNDING: f64 = 0.35;
/// Fewer lines than this fit by chance, as the rules of a table do.
const FEWEST_LINES: usize = 6;
/// More than twelve decades' worth is not a grid.
const MOST_LINES: usize = 120;
/// In decades: 7 %. A mark may be placed a pixel or two beside its line.
const TYPED_TOLERANCE: f64 = 0.03;

pub struct LogGrid {
    /// The x of one power of ten.
    origin: f64,
    decade_width: f64,
    /// Those of the given lines that are on the grid, ascending.
    pub lines: Vec<f64>,
    /// The lines that fit, less those that do not and those that are missing.
    pub score: f64,
}

impl LogGrid {
    /// `lines` ascend.
    pub fn fit(lines: &[f64]) -> Option<Self> {
        if !(FEWEST_LINES..=MOST_LINES).contains(&lines.len()) {
            return None;
        }
        let mut best: Option<Self> = None;
        for pattern in PATTERNS {
            let places: Vec<f64> = pattern.iter().map(|&digit| f64::from(digit).log10()).chain([1.0]).collect();
            // Any two lines may be a decade apart. One such pair is among the first two decades' lines.
            for (index, &first) in lines.iter().enumerate().take(2 * pattern.len()) {
                for &second in lines[index + 1..].iter().take(pattern.len() + 2) {
                    for place in &places[..2] {
                        let width = second - first;
                        let origin = first - place * width;
                        // A quick look for the first few lines spares most of the fitting.
                        let has_line = |place: f64| {
                            let nearest =
                                lines.partition_point(|&x| x < origin + (place - 2.0 * LINE_TOLERANCE) * width);
                            lines.get(nearest).is_some_and(|&x| x <= origin + (place + 2.0 * LINE_TOLERANCE) * width)
                        };
                        if !places[1..].iter().take(4).all(|&place| has_line(place)) {
                            continue;
                        }
                        let Some(grid) = Self::settled(lines, &places, origin, width) else { continue };
                        if best.as_ref().is_none_or(|best| grid.score > best.score) {
                            best = Some(grid);
                        }
                    }
                }
            }
        }
        best
    }

    /// The grid that a guess leads to by least squares, if nearly all the lines are on it and few are missing.
    fn settled(lines: &[f64], places: &[f64], mut origin: f64, mut decade_width: f64) -> Option<Self> {
        let per_decade = places.len() - 1;
        let mut matches: Vec<Match> = Vec::new();
        for tolerance in [1.5 * LINE_TOLERANCE, LINE_TOLERANCE] {
            matches = lines.iter().map(|&x| Match::nearest(x, (x - origin) / decade_width, places)).collect();
            matches.retain(|line| (line.decades - (line.x - origin) / decade_width).abs() <= tolerance);
            matches.dedup_by_key(|line| line.number);
            if matches.len() < FEWEST_LINES {
                return None;
            }
            let mean = |of: &dyn Fn(&Match) -> f64| matches.iter().map(of).sum::<f64>() / matches.len() as f64;
            let (mean_x, mean_decades) = (mean(&|line| line.x), mean(&|line| line.decades));
            decade_width = mean(&|line| (line.x - mean_x) * (line.decades - mean_decades))
                / mean(&|line| (line.decades - mean_decades).powi(2));
            origin = mean_x - decade_width * mean_decades;
        }
        let expected = matches[matches.len() - 1].number as f64 - matches[0].number as f64 + 1.0;
        let (found, stray) = (matches.len() as f64, (lines.len() - matches.len()) as f64);
        let missing = expected - found;
        // A frame's two sides need not be on the grid. Only a full grid has lines close enough to run together.
        let is_grid = if per_decade == 9 {
            stray <= 2.0 + 0.1 * found && missing <= 0.27 * expected && found >= 11.0
        } else {
            stray <= 2.0 && missing <= 0.1 * expected && found > (2 * per_decade) as f64
        };
        let squares: f64 = matches.iter().map(|line| (origin + line.decades * decade_width - line.x).powi(2)).sum();
        let is_exact = (squares / found).sqrt() <= ROUNDING.hypot(USUAL_MISS * decade_width);
        let lines = matches.iter().map(|line| line.x).collect();
        (is_grid && is_exact).then_some(Self { origin, decade_width, lines, score: found - stray - 0.5 * missing })
    }

    /// Adds the line at `x` if it is the one that follows the last in a full grid.
    pub fn add_if_next(&mut self, x: f64) -> bool {
        let last = self.decades_at(self.lines[self.lines.len() - 1]);
        let digit = 10_f64.powf(last - (last + 1.5 * LINE_TOLERANCE).floor()).round();
        let is_next = (self.decades_at(x) - last - ((digit + 1.0) / digit).log10()).abs() <= LINE_TOLERANCE;
        if is_next {
            self.lines.push(x);
        }
        is_next
    }

    fn decades_at(&self, x: f64) -> f64 {
        (x - self.origin) / self.decade_width
    }
}

/// A line, and the place on the grid that is nearest to it.
struct Match {
    x: f64,
    decades: f64,
    /// Counts the grid's lines.
    number: i64,
}

impl Match {
    fn nearest(x: f64, decades: f64, places: &[f64]) -> Self {
        let whole = decades.floor();
        let index = places.windows(2).take_while(|pair| decades - whole > (pair[0] + pair[1]) / 2.0).count();
        Self { x, decades: whole + places[index], number: (whole * (places.len() - 1) as f64 + index as f64) as i64 }
    }
}

/// Those of the upright `lines` that are powers of ten. Empty if the lines are not a logarithmic grid.
pub fn decade_lines(lines: &[f64]) -> Vec<f64> {
    let Some(grid) = LogGrid::fit(lines) else { return Vec::new() };
    grid.lines.iter().copied().filter(|&x| off_whole(grid.decades_at(x)) <= 1.5 * LINE_TOLERANCE).collect()
}

/// Whether the frequencies typed at `ticks` fail to put the upright `lines` on a logarithmic grid.
/// It cannot see a mistake of the same power of ten in both.
pub fn grid_disagrees(lines: &[f64], ticks: [Tick; 2]) -> bool {
    if let Some(grid) = LogGrid::fit(lines) {
        let [first, second] = ticks.map(|tick| tick.value.log10() - grid.decades_at(tick.at));
        let agrees = off_whole(first) <= TYPED_TOLERANCE && (second - first.round()).abs() <= TYPED_TOLERANCE;
        return !agrees;
    }
    // Too few lines to show their own decades: most of them should still be at round frequencies.
    let [first, second] = ticks;
    let decades_per_pixel = (second.value / first.value).log10() / (second.at - first.at);
    let is_round = |x: f64| {
        let decades = first.value.log10() + (x - first.at) * decades_per_pixel;
        PATTERNS[0].iter().any(|&digit| off_whole(decades - f64::from(digit).log10()) <= LINE_TOLERANCE)
    };
    let odd = lines.iter().filter(|&&x| !is_round(x)).count();
    odd >= 2 && 3 * odd > lines.len()
}

fn off_whole(value: f64) -> f64 {
    (value - value.round()).abs()
}
