//! A straight-line relation between a place on the page and a value: decibels, or the logarithm of a frequency.

use crate::find::geometry::least_by;

/// Of an axis's labels, this share must fit one scale. Two plots that touch would give a half.
const MIN_FITTING_SHARE: f64 = 0.7;

#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub at: f64,
    pub value: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    origin: Mark,
    pub per_point: f64,
}

impl Scale {
    pub fn through(a: Mark, b: Mark) -> Option<Self> {
        Self::fitted(&[a, b])
    }

    /// By least squares.
    pub fn fitted(marks: &[Mark]) -> Option<Self> {
        let mean = |of: &dyn Fn(&Mark) -> f64| marks.iter().map(of).sum::<f64>() / marks.len() as f64;
        let origin = Mark { at: mean(&|mark| mark.at), value: mean(&|mark| mark.value) };
        let spread = mean(&|mark| (mark.at - origin.at).powi(2));
        let per_point = mean(&|mark| (mark.at - origin.at) * (mark.value - origin.value)) / spread;
        (spread > 1.0 && per_point.is_normal()).then_some(Self { origin, per_point })
    }

    pub fn value_at(self, at: f64) -> f64 {
        self.origin.value + (at - self.origin.at) * self.per_point
    }

    pub fn place_of(self, value: f64) -> f64 {
        self.origin.at + (value - self.origin.value) / self.per_point
    }

    /// In points.
    pub fn miss(self, mark: Mark) -> f64 {
        (self.place_of(mark.value) - mark.at).abs()
    }

    pub fn worst_miss(self, marks: &[Mark]) -> f64 {
        marks.iter().map(|&mark| self.miss(mark)).fold(0.0, f64::max)
    }
}

pub fn is_enough(fitting: usize, all: usize) -> bool {
    fitting >= 2 && fitting as f64 >= MIN_FITTING_SHARE * all as f64
}

/// Each way to choose two, in their order.
pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(index, a)| items[index + 1..].iter().map(move |b| (a, b)))
}

/// The marks that lie on one scale, if enough do.
pub fn in_line(marks: &[Mark], tolerance: f64) -> Option<Vec<Mark>> {
    let fitting = |scale: Scale| marks.iter().copied().filter(move |&mark| scale.miss(mark) <= tolerance);
    let scales = pairs(marks).filter_map(|(&a, &b)| Scale::through(a, b));
    let best: Vec<Mark> = fitting(scales.max_by_key(|&scale| fitting(scale).count())?).collect();
    (is_enough(best.len(), marks.len()) && (best.len() > 2 || marks.len() == 2)).then_some(best)
}

/// `lines` ascend.
pub fn nearest_line(lines: &[f64], at: f64) -> Option<f64> {
    let next = lines.partition_point(|&line| line < at);
    least_by(lines[next.saturating_sub(1)..].iter().take(2).copied(), |line| (line - at).abs())
}

/// Moves a scale from its labels, which are placed by eye, to the lines that they stand for.
///
/// Lines within `reach` of two labels are tried, and the scale with the best `merit` is taken. Among equals, it is
/// the one nearest to the labels. Labels that have no lines give `None`.
pub fn snapped(labels: &[Mark], lines: &[f64], reach: f64, merit: impl Fn(Scale) -> f64) -> Option<Scale> {
    /// How far the lines of a grid that was drawn by hand stray, as a share of the labels' span.
    const MAX_STRAY: f64 = 0.012;
    const MAX_LINES_TRIED: usize = 8;
    let stray = (MAX_STRAY * (labels.last()?.at - labels.first()?.at).abs()).max(0.5);
    let on_lines = |scale: Scale| -> Vec<Mark> {
        let on_line = |label: &Mark| Some(Mark { at: nearest_line(lines, scale.place_of(label.value))?, ..*label });
        labels.iter().filter_map(on_line).filter(|&mark| scale.miss(mark) <= stray).collect()
    };
    let choices = |label: &Mark| -> Vec<Mark> {
        let mut near: Vec<f64> = lines.iter().copied().filter(|line| (line - label.at).abs() <= reach).collect();
        near.sort_by(|a, b| (a - label.at).abs().total_cmp(&(b - label.at).abs()));
        near.into_iter().take(MAX_LINES_TRIED).map(|at| Mark { at, ..*label }).collect()
    };
    let with_lines: Vec<Vec<Mark>> = labels.iter().map(choices).filter(|near| !near.is_empty()).collect();
    // Two labels from each end, because one such as 0.15 may have no line of its own.
    let per_end = (with_lines.len() / 2).min(2);
    let (firsts, lasts) = (with_lines[..per_end].concat(), with_lines[with_lines.len() - per_end..].concat());
    let scales = firsts.iter().flat_map(|&first| lasts.iter().filter_map(move |&last| Scale::through(first, last)));
    let best = least_by(scales, |&scale| {
        let mean_miss = labels.iter().map(|&label| scale.miss(label)).sum::<f64>() / labels.len() as f64;
        mean_miss / reach - on_lines(scale).len() as f64 - merit(scale)
    })?;
    let marks = on_lines(best);
    if 2 * marks.len() < labels.len() { None } else { Scale::fitted(&marks) }
}
