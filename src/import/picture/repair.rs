//! A second click changes only its own stretch of a trace.

use super::ink::PlotInk;
use super::polyline::{Trace, add_stretch, height_at};
use filterfit_datasheet::Point;
use std::ops::RangeInclusive;

/// Two paths have joined when they stay together for this share of the plot's width. At a crossing they part sooner.
const JOINED_SHARE: f64 = 0.04;
/// In cells, at right angles to the curve.
const TOGETHER: f64 = 1.0;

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
        let all = f64::NEG_INFINITY..=f64::INFINITY;
        let mut repaired = Trace::default();
        let [left, right] = [-1.0, 1.0].map(|side| self.end(trace, &new.points, click.x, side));
        let from = left.x().unwrap_or(*all.start());
        let to = right.x().unwrap_or(*all.end());

        repaired.append(trace, *all.start()..=from);
        repaired.append_bridge(&left, &new.points, from);
        repaired.append(&new, from..=to);
        repaired.append_bridge(&right, &trace.points, to);
        repaired.append(trace, to..=*all.end());
        Some(repaired)
    }

    fn end(&self, old: &Trace, new: &[Point], click_x: f64, side: f64) -> End {
        let cell = 1.0 / (self.to_cells(Point { x: 1.0, y: 0.0 }).x - self.to_cells(Point { x: 0.0, y: 0.0 }).x);
        let (first, last) = (new[0].x, new[new.len() - 1].x);
        let clicked_doubt = old.doubtful.iter().find(|stretch| stretch.contains(&click_x));
        let mut x = click_x.max(first).min(last);
        let mut together_since = None;
        let mut has_overlap = false;
        while let Some(y) = height_at(new, x) {
            let old_y = height_at(&old.points, x);
            let slope = height_at(new, x + cell).map_or(0.0, |next| (next - y) / cell);
            let is_together = old_y.is_some_and(|old_y| (old_y - y).abs() <= TOGETHER * cell * slope.hypot(1.0));
            has_overlap |= old_y.is_some() && !is_together;
            if is_together && !clicked_doubt.is_some_and(|stretch| stretch.contains(&x)) {
                let since: f64 = *together_since.get_or_insert(x);
                if (x - since).abs() >= JOINED_SHARE * self.width as f64 * cell {
                    return End::Joins(since);
                }
            } else if old_y.is_some() {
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
