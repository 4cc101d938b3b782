//! A second click changes only its own stretch of a trace.

use super::ink::PlotInk;
use super::polyline::{Trace, add_stretch, height_at};
use filterfit_datasheet::Point;
use std::ops::RangeInclusive;

/// Two paths have joined when they stay together for this share of the plot's width. At a crossing they part sooner.
const JOINED_SHARE: f64 = 0.04;
/// In cells, at right angles to the curve.
const TOGETHER: f64 = 1.0;
const PARTED: f64 = 3.0;

/// How the new path ends on one side of the click.
enum End {
    /// The old trace goes on from this x.
    Joins(f64),
    /// The new path stops at this x, short of the old trace, which is kept.
    StopsShort(f64),
    /// The two never meet, and the old trace is dropped on this side.
    Apart,
}

impl PlotInk {
    /// `trace` with the stretch about `click` replaced by the curve that is there, as far as to where the two join.
    /// A click on a stretch that is right but in doubt traces that stretch afresh.
    pub fn repair(&self, trace: &Trace, click: Point, others: &[&[Point]]) -> Option<Trace> {
        let new = self.follow_along(click, others, &trace.points)?;

        let mut repaired = Trace::default();
        let [left, right] = [-1.0, 1.0].map(|side| self.end(trace, &new.points, click.x, side));
        let from = left.x().unwrap_or(f64::NEG_INFINITY);
        let to = right.x().unwrap_or(f64::INFINITY);

        repaired.append(trace, f64::NEG_INFINITY..=from);
        repaired.append_bridge(&left, &new.points, from);
        repaired.append(&new, from..=to);
        repaired.append_bridge(&right, &trace.points, to);
        repaired.append(trace, to..=f64::INFINITY);
        self.mark_disagreements(&mut repaired, &new);
        Some(repaired)
    }

    /// The two may have joined only for a long crossing. Where the `new` path is sure that it leaves again, the old
    /// points stay, but in doubt.
    fn mark_disagreements(&self, repaired: &mut Trace, new: &Trace) {
        let cell = self.cell_size as f64;
        let disagrees = |&x: &f64| {
            let is_sure = !new.doubtful.iter().chain(&repaired.doubtful).any(|stretch| stretch.contains(&x));
            is_sure && cells_apart(&new.points, &repaired.points, x, cell).is_some_and(|apart| apart > PARTED)
        };
        let places: Vec<f64> =
            (0..self.width).map(|column| new.points[0].x + column as f64 * cell).filter(disagrees).collect();
        for stretch in places.chunk_by(|a, b| b - a < 1.5 * cell) {
            if stretch.len() as f64 >= JOINED_SHARE * self.width as f64 {
                let index = repaired.doubtful.partition_point(|other| *other.start() < stretch[0]);
                repaired.doubtful.insert(index, stretch[0]..=stretch[stretch.len() - 1]);
            }
        }
        for stretch in std::mem::take(&mut repaired.doubtful) {
            add_stretch(&mut repaired.doubtful, stretch, cell);
        }
    }

    fn end(&self, old: &Trace, new: &[Point], click_x: f64, side: f64) -> End {
        let cell = self.cell_size as f64;
        let (first, last) = (new[0].x, new[new.len() - 1].x);
        let clicked_doubt = old.doubtful.iter().find(|stretch| stretch.contains(&click_x));
        let mut x = click_x.max(first).min(last);
        let mut together_since = None;
        let mut has_overlap = false;
        while (first..=last).contains(&x) {
            let apart = cells_apart(new, &old.points, x, cell);
            let is_together = apart.is_some_and(|apart| apart <= TOGETHER);
            has_overlap |= apart.is_some() && !is_together;
            if is_together && !clicked_doubt.is_some_and(|stretch| stretch.contains(&x)) {
                let since: f64 = *together_since.get_or_insert(x);
                if (x - since).abs() >= JOINED_SHARE * self.width as f64 * cell {
                    return End::Joins(since);
                }
            } else if apart.is_some() {
                together_since = None;
            }
            x += side * cell;
        }
        let end = if side < 0.0 { first } else { last };
        let old_goes_on = old.points.iter().any(|point| (point.x - end) * side > 0.0);
        match together_since {
            Some(since) if old_goes_on => End::Joins(since),
            None if old_goes_on && !has_overlap => End::StopsShort(end),
            _ => End::Apart,
        }
    }
}

/// At right angles to `new`. `None` where either has ended.
fn cells_apart(new: &[Point], old: &[Point], x: f64, cell: f64) -> Option<f64> {
    let y = height_at(new, x)?;
    let rise = height_at(new, x + cell).map_or(0.0, |next| next - y);
    Some((height_at(old, x)? - y).abs() / rise.hypot(cell))
}

impl End {
    fn x(&self) -> Option<f64> {
        match *self {
            End::Joins(x) | End::StopsShort(x) => Some(x),
            End::Apart => None,
        }
    }
}

impl Trace {
    /// Adds the part of `source` that is `within`, which lies to the right of what is here.
    fn append(&mut self, source: &Trace, within: RangeInclusive<f64>) {
        let (from, to) = (*within.start(), *within.end());
        let cut = |x: f64| height_at(&source.points, x).map(|y| Point { x, y });
        let inner = source.points.iter().copied().filter(|point| within.contains(&point.x));
        for point in cut(from).into_iter().chain(inner).chain(cut(to)) {
            if self.points.last().is_none_or(|last| last.x < point.x) {
                self.points.push(point);
            }
        }
        for stretch in &source.doubtful {
            let (start, end) = (stretch.start().max(from), stretch.end().min(to));
            if start < end {
                add_stretch(&mut self.doubtful, start..=end, 0.0);
            }
        }
    }

    /// Marks the straight line from the last point here to the first of `next` from `x` on, if no ink joins them.
    fn append_bridge(&mut self, end: &End, next: &[Point], x: f64) {
        if let (End::StopsShort(_), Some(last), Some(next)) =
            (end, self.points.last(), next.iter().find(|point| point.x >= x))
        {
            add_stretch(&mut self.doubtful, last.x..=next.x, 0.0);
        }
    }
}
