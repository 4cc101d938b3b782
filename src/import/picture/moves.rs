//! The ways in which a path may go on into the next column.

use super::beam::Path;
use super::costs::{self, unseen_climb};
use super::heading::Heading;
use super::lattice::Evidence;
use super::runs::Run;
use super::search::Search;
use super::style::Pattern;

/// How far a smooth curve's direction wanders, in radians for each cell, in a plot that is 500 cells wide.
const USUAL_BEND: f64 = 0.03;
/// The share of recent bending that is still felt one column later.
const BENDING_MEMORY: f64 = 0.9;
/// The widest label that a curve is followed behind, as a share of the plot's width.
const WIDEST_LABEL: f64 = 0.3;
/// A path is alone when no other line has been near for this share of the plot's width.
const ALONE_AFTER: f64 = 0.025;
/// In square standard deviations: ink that needs a turn, and ink that cannot be reached without one.
const NEEDS_TURN: f64 = 2.5;
const OUT_OF_REACH: f64 = 16.0;
/// Of the slope of a curve that comes back into the frame.
const RETURN_VARIANCE: f64 = 2.0;

impl Search<'_> {
    /// Offers every way in which `path` may go on into the last column of `order`.
    pub fn extend(&self, path: &Path, order: &[usize], offers: &mut Vec<Path>) {
        let x = order[order.len() - 1];
        let path = self.advanced(path, x);
        let (mut is_on_ink, mut is_under_something) = (false, self.is_outside(path.heading));
        for &run in &self.columns[x].runs {
            let distance = run.distance(path.heading.y);
            if run.is_hidden() {
                is_under_something |= distance < 0.5 && run.height() > 0.6 * self.style.width;
                continue;
            }
            is_on_ink |= distance == 0.0 && run.inked > 0.5 * self.style.width;
            let offered = offers.len();
            if !path.is_lost() || self.may_resume(&path, run, order) {
                self.enter(&path, run, x, offers);
            }
            // A lone line that goes on unbroken is followed through every wiggle, and not cut short as if by a gap.
            let is_unbroken =
                path.recent.unseen_columns == 0.0 && path.recent.run.is_some_and(|last| last.touches(run, 0.0));
            is_on_ink |= is_unbroken && offers.len() > offered && self.is_alone(&path, distance);
            if distance == 0.0 {
                offers.extend(self.gap_on_flank(&path, run, x));
            }
        }
        // A lost path may pass over ink that is not its own, as it does over a label's text.
        let is_in_reach = path.recent.unseen_columns < WIDEST_LABEL * self.columns.len() as f64;
        if is_in_reach && (!is_on_ink || path.is_lost()) {
            offers.push(self.without_ink(path, x, is_under_something));
        }
    }

    /// `path` as it arrives in column `x`, before it has met the ink there.
    fn advanced(&self, path: &Path, x: usize) -> Path {
        let mut next = Path { misfit: 0.0, strain: 0.0, ..*path };
        // A larger plot draws the same curve with gentler bends.
        let bend = USUAL_BEND * (500.0 / self.columns.len() as f64).sqrt();
        next.heading = path.heading.advanced(bend * (1.0 + path.recent.bending));
        if self.is_outside(path.heading) && path.recent.unseen_columns > 0.0 {
            // It waits at the frame, and may come back at any slope.
            next.heading = Heading::new(path.heading.y, 0.0, RETURN_VARIANCE).advanced(bend);
        }
        next.heading.y = next.heading.y.clamp(0.0, self.height);
        next.recent.bending *= BENDING_MEMORY;
        if let Pattern::Dashed(dashes) = &self.style.pattern {
            next.phase = dashes.advanced(&path.phase, next.heading.length());
        }
        let column = &self.columns[x];
        let near = (2.5 * self.style.width + 2.0 + self.style.longest_gap() / 2.0) * next.heading.length().min(2.0);
        let lines_near =
            column.runs.iter().filter(|run| !run.is_hidden() && run.distance(next.heading.y) < near).count();
        let is_crowded = lines_near > 1 || column.is_behind_label(next.heading.y);
        next.recent.alone_columns = if is_crowded { 0.0 } else { path.recent.alone_columns + 1.0 };
        next
    }

    fn is_outside(&self, heading: Heading) -> bool {
        heading.y <= 0.0 || heading.y >= self.height
    }

    /// A lost line comes back at the start of a stroke. Ink that was there all the while is another curve.
    fn may_resume(&self, path: &Path, mut run: Run, order: &[usize]) -> bool {
        if path.heading.surprise(path.heading.y + run.distance(path.heading.y), 1.0) > OUT_OF_REACH {
            return false;
        }
        let enough = (3.0 + 2.0 * self.style.width) as usize;
        let (mut reach, mut found) = (0.75, 0);
        for &x in order.iter().rev().skip(1).take(path.recent.unseen_columns as usize) {
            let touches = |other: &&Run| {
                let is_upright_edge = other.height() >= 3.0 * run.height() + 2.0;
                !other.is_hidden() && !is_upright_edge && other.touches(run, reach)
            };
            match self.columns[x].runs.iter().find(touches) {
                Some(&next) => (run, reach, found) = (next, 0.75, found + 1),
                None if self.columns[x].is_ruled => reach += 1.0,
                None => return true,
            }
            if found >= enough {
                return false;
            }
        }
        true
    }

    /// At a crossing, a gap between dashes may lie on the other line, whose ink would drag the path aside.
    fn gap_on_flank(&self, path: &Path, run: Run, x: usize) -> Option<Path> {
        const CROSSING_COLUMNS: f64 = 30.0;
        let is_on_flank = (run.middle() - path.heading.y).abs() > 0.25 * run.height();
        let may_be_gap =
            matches!(self.style.pattern, Pattern::Dashed(_)) && path.recent.unseen_columns < self.style.longest_gap();
        if !(is_on_flank && may_be_gap && path.recent.alone_columns < CROSSING_COLUMNS) {
            return None;
        }
        let mut path = Path { evidence: Evidence::Hidden, misfit: costs::COVERED, ..*path };
        path.cost += path.misfit + self.preference(x, path.heading);
        path.recent.unseen_columns += 1.0;
        Some(path)
    }

    fn without_ink(&self, mut path: Path, x: usize, is_under_something: bool) -> Path {
        let column = &self.columns[x];
        let climb = unseen_climb(path.heading.length());
        path.recent.unseen_columns += 1.0;
        path.cost += self.preference(x, path.heading);
        if column.is_ruled {
            path.evidence = if path.is_lost() { Evidence::Lost } else { Evidence::Hidden };
            path.cost += climb;
            return path;
        }
        path.recent.dash = 0.0;
        if column.is_behind_label(path.heading.y) {
            path.evidence = Evidence::Lost;
            path.cost += costs::HIDDEN + climb;
        } else if is_under_something && !path.is_lost() {
            path.evidence = Evidence::Hidden;
            path.cost += costs::HIDDEN + climb;
        } else {
            path.recent.gap += path.heading.length();
            let overdue = path.recent.gap - self.style.longest_gap();
            if overdue <= 0.0 {
                path.evidence = Evidence::Gap;
                path.misfit = self.style.gap_misfit(&mut path.phase);
                path.cost += path.misfit + climb;
            } else {
                path.evidence = Evidence::Lost;
                path.cost += costs::LOST + costs::IN_PLAIN_SIGHT * climb;
                path.cost += if overdue < costs::LOSING_LENGTH { costs::LOSING } else { 0.0 };
            }
        }
        path
    }

    /// Offers the ways onto `run`: straight on or by a turn, and along its middle or either edge if it is thick.
    fn enter(&self, path: &Path, run: Run, x: usize, offers: &mut Vec<Path>) {
        let ahead = path.heading;
        let distance = run.distance(ahead.y);
        let may_turn = self.may_turn(path, distance);
        if !may_turn && ahead.surprise(ahead.y + distance, 0.3) > 0.75 * OUT_OF_REACH {
            return;
        }
        let entered = self.on_ink(path, run, x);
        let share = if may_turn && self.is_alone(path, distance) { costs::ALONE_SHARE } else { 1.0 };
        let mut offer = |from: Heading, y: f64, variance: f64, cost: f64| {
            // A miss of less than one standard deviation is free.
            let bending = cost + (0.5 * from.surprise(y, variance) - 0.5).max(0.0);
            let mut next = Path { heading: from.seen_at(y, variance), strain: share * bending, ..entered };
            next.recent.bending = (next.recent.bending + 0.25 * bending).min(1.5);
            let climb = costs::IN_PLAIN_SIGHT * unseen_climb(next.heading.length() - run.height());
            next.cost += next.strain + climb + self.preference(x, next.heading);
            offers.push(next);
        };

        let own_height = self.style.width * ahead.length();
        let spare = run.height() - own_height;
        let is_thick = self.style.is_thick(run, ahead);
        // A quarter of a cell, at right angles to the line.
        let variance = 0.06 * ahead.length().powi(2);
        let places = [
            // The end of a dash fills only a part of the line's height, and lies off its middle.
            (run.middle(), variance + spare * spare / 7.0, if is_thick { costs::MIDDLE_OF_TWO } else { 0.0 }),
            (run.top + own_height / 2.0, 1.5 * variance, 0.0),
            (run.bottom - own_height / 2.0, 1.5 * variance, 0.0),
        ];
        let mut least_surprise = f64::INFINITY;
        for &(y, variance, cost) in &places[..if is_thick { 3 } else { 1 }] {
            let surprise = ahead.surprise(y, variance);
            least_surprise = least_surprise.min(surprise);
            if surprise < OUT_OF_REACH {
                offer(ahead, y, variance, cost);
            }
        }
        if may_turn && (least_surprise > NEEDS_TURN || spare > 2.0 * own_height) {
            let columns = path.recent.unseen_columns + 1.0;
            let change = (0.3 * ahead.length()).max((run.middle() - ahead.y).abs() / columns);
            let turned = ahead.after_turn(change, columns.min(1.0 + 0.6 * columns));
            let angle = (turned.seen_at(run.middle(), variance).slope.atan() - ahead.slope.atan()).abs();
            offer(turned, run.middle(), variance, costs::TURN * (0.7 + angle) + distance / ahead.length());
        }
    }

    /// `path` with the cost of how `run` looks, but not yet of where it lies.
    fn on_ink(&self, path: &Path, run: Run, x: usize) -> Path {
        let mut next = *path;
        next.recent.run = Some(run);
        (next.recent.gap, next.recent.unseen_columns) = (0.0, 0.0);
        let is_shared = self.style.is_thick(run, path.heading) || run.is_partly_hidden();
        next.evidence = if is_shared { Evidence::Shared } else { Evidence::Alone };
        let is_taken = self.taken[x].iter().any(|&y| run.distance(y) < 0.5);
        next.misfit = self.style.ink_misfit(&mut next, run, &self.columns[x], is_taken);
        next.cost += next.misfit;
        if path.is_lost() {
            // The less sure its place, the likelier that it meets ink by chance.
            next.cost += 0.5 * (1.0 + path.heading.y_variance).ln();
        }
        next
    }

    /// Whether a sharp bend could bring `path` to ink that is `distance` from where it was heading.
    fn may_turn(&self, path: &Path, distance: f64) -> bool {
        const RECENT_COLUMNS: f64 = 6.0;
        let columns = path.recent.unseen_columns + 1.0;
        let was_just_seen =
            path.recent.gap <= self.style.longest_gap() + 2.0 && (!path.is_lost() || columns <= RECENT_COLUMNS + 1.0);
        let reach = (1.0 + 1.5 * path.heading.slope.abs()) * columns.min(RECENT_COLUMNS) + self.style.width;
        was_just_seen && distance <= reach
    }

    fn is_alone(&self, path: &Path, distance: f64) -> bool {
        // A notch begins with a gradual bend. A sudden step across a gap is a hop to another curve.
        let is_hop = path.recent.gap > 0.0 && distance > self.style.width && path.recent.bending < 0.3;
        path.recent.alone_columns > ALONE_AFTER * self.columns.len() as f64 && !path.is_lost() && !is_hop
    }

    fn preference(&self, x: usize, heading: Heading) -> f64 {
        let is_on = |heights: &[f64]| heights.iter().any(|y| (y - heading.y).abs() < 1.5 * heading.length());
        let taken = if is_on(&self.taken[x]) { costs::TAKEN } else { 0.0 };
        let off_guide = if self.guide[x].is_empty() || is_on(&self.guide[x]) { 0.0 } else { costs::OFF_GUIDE };
        taken + off_guide
    }
}
