//! The best path from a seed to one side of the frame: a beam search, column by column.
//!
//! Costs are roughly negative log likelihoods. Following a clean line costs nothing, so that paths differ only by
//! what happens at crossings and gaps, and by how unlike the clicked line their ink is.

use super::dashes::{Dashes, Phase};
use super::heading::Heading;
use super::lattice::{Evidence, Lattice, Step};
use super::runs::{Column, Run};

/// For each column that is left when a path ends. Ink that costs more than this is not worth following.
const ENDED: f64 = 1.0;
/// For each column with no ink where there should be some, and once for losing the line.
const LOST: f64 = 1.05;
const LOSING: f64 = 2.5;
/// For each column in which the line would be wholly under a level grid line or another colour.
const HIDDEN: f64 = 0.3;
/// For each column on a curve that was traced before, or off the trace that is being repaired.
const TAKEN: f64 = 0.15;
const OFF_GUIDE: f64 = 0.06;
/// For a bend that is sharper than a smooth curve's.
const TURN: f64 = 5.0;
/// With no other line near, a bend is no evidence of a wrong turning, and costs only this share.
const ALONE_SHARE: f64 = 0.15;
/// The widest label that a curve is followed behind, as a share of the plot's width.
const WIDEST_LABEL: f64 = 0.3;
/// How many paths on ink are kept, how much dearer than the best they may be, and how many lost ones are kept.
const BEAM: usize = 28;
const BEAM_MARGIN: f64 = 45.0;
const LOST_BEAM: usize = 8;

#[derive(Clone)]
pub enum Pattern {
    /// Not learnt yet.
    Any,
    Solid,
    Dashed(Dashes),
}

pub struct Search<'a> {
    pub columns: &'a [Column],
    pub height: f64,
    pub line_width: f64,
    pub pattern: Pattern,
    /// For each column, the heights of the curves that were traced before, and of the trace that is being repaired.
    pub taken: &'a [Vec<f64>],
    pub guide: &'a [Vec<f64>],
}

#[derive(Clone, Copy)]
struct Path {
    /// Its last step in the lattice.
    node: usize,
    cost: f64,
    heading: Heading,
    phase: Phase,
    /// The length of bare paper since the last ink, and the number of columns of any kind.
    gap: f64,
    unseen_columns: f64,
    /// Columns since another line was near.
    alone_columns: f64,
    evidence: Evidence,
    misfit: f64,
}

impl Search<'_> {
    /// `order` lists the columns from the seed's on.
    pub fn best_path(&self, order: &[usize], start: Heading) -> Vec<Step> {
        let mut open_columns = order.iter().filter(|&&x| !self.columns[x].is_ruled).count() as f64;
        let mut lattice = Lattice::default();
        let mut first = Path {
            node: 0,
            cost: 0.0,
            heading: start,
            phase: Phase::UNKNOWN,
            gap: 0.0,
            unseen_columns: 0.0,
            alone_columns: 0.0,
            evidence: Evidence::Shared,
            misfit: 0.0,
        };
        first.node = lattice.add(first.step(order[0]), None, ENDED * open_columns);
        let mut paths = vec![first];
        let mut offers = Vec::new();
        for &x in &order[1..] {
            if !self.columns[x].is_ruled {
                open_columns -= 1.0;
            }
            offers.clear();
            for path in &paths {
                self.extend(path, x, &mut offers);
            }
            paths = survivors(&offers, x, ENDED * open_columns, &mut lattice);
        }
        lattice.best_path(2.0 + self.line_width)
    }

    fn longest_gap(&self) -> f64 {
        match &self.pattern {
            Pattern::Any => 4.0 + 5.0 * self.line_width,
            Pattern::Solid => 0.0,
            Pattern::Dashed(dashes) => 2.5 + 1.5 * dashes.longest_gap,
        }
    }

    /// Offers every way in which `path` may go on into column `x`.
    fn extend(&self, path: &Path, x: usize, offers: &mut Vec<Path>) {
        let width = self.columns.len() as f64;
        let mut next = *path;
        // In radians for each cell. A larger plot draws the same curve with gentler bends.
        next.heading = path.heading.advanced(0.02 * (500.0 / width).sqrt());
        next.heading.y = next.heading.y.clamp(0.0, self.height);
        if let Pattern::Dashed(dashes) = &self.pattern {
            next.phase = dashes.advanced(&path.phase, next.heading.length());
        }
        let near = (4.0 * self.line_width + width / 80.0) * next.heading.length().min(3.0);
        let runs = &self.columns[x].runs;
        let lines_near = runs.iter().filter(|run| !run.is_hidden() && run.distance(next.heading.y) < near).count();
        next.alone_columns = if lines_near > 1 { 0.0 } else { path.alone_columns + 1.0 };

        let mut is_on_ink = false;
        let mut is_under_something = false;
        for &run in runs {
            let distance = run.distance(next.heading.y);
            if run.is_hidden() {
                is_under_something |= distance < 0.5 && run.height() > 0.6 * self.line_width;
            } else {
                is_on_ink |= distance == 0.0 && run.inked > 0.5 * self.line_width;
                self.enter(&next, run, x, offers);
            }
        }
        // A path may pass over ink that is not its own, as it does over a label's text.
        if (!is_on_ink || path.evidence == Evidence::Lost) && path.unseen_columns < WIDEST_LABEL * width {
            offers.push(self.without_ink(next, x, is_under_something));
        }
    }

    fn without_ink(&self, mut path: Path, x: usize, is_under_something: bool) -> Path {
        let was_lost = path.evidence == Evidence::Lost;
        path.unseen_columns += 1.0;
        path.misfit = 0.0;
        if self.columns[x].is_ruled {
            path.evidence = if was_lost { Evidence::Lost } else { Evidence::Hidden };
            path.cost += unseen_climb(path.heading.length());
        } else if is_under_something && !was_lost {
            path.evidence = Evidence::Hidden;
            path.cost += HIDDEN + unseen_climb(path.heading.length());
        } else {
            path.gap += path.heading.length();
            if path.gap <= self.longest_gap() {
                path.evidence = Evidence::Gap;
                path.misfit = self.pattern_misfit(&mut path.phase, 0.0);
                path.cost += path.misfit + unseen_climb(path.heading.length());
            } else {
                path.evidence = Evidence::Lost;
                path.misfit = LOST + if was_lost { 0.0 } else { LOSING };
                path.cost += path.misfit + 3.0 * unseen_climb(path.heading.length());
            }
        }
        path.cost += self.preference(x, path.heading);
        path
    }

    /// Offers the ways onto `run`: straight on or by a turn, and along its middle or either edge if it is thick.
    fn enter(&self, path: &Path, run: Run, x: usize, offers: &mut Vec<Path>) {
        let ahead = path.heading;
        let columns = path.unseen_columns + 1.0;
        let distance = run.distance(ahead.y);
        let is_within_turn = path.gap <= self.longest_gap() + 2.0
            && distance <= (1.0 + 1.5 * ahead.slope.abs()) * columns.min(6.0) + self.line_width;
        if !is_within_turn && distance * distance > 12.0 * (ahead.y_variance + 0.3) {
            return;
        }
        let own_height = self.line_width * ahead.length();
        let spare = run.height() - own_height;
        let variance = 0.06 + 0.06 * ahead.slope * ahead.slope;
        let is_thick = spare > 0.5 + 0.2 * own_height;
        // The end of a dash fills only a part of the line's height, and lies off its middle.
        let places = [
            (run.middle(), variance + spare * spare / if is_thick { 6.0 } else { 8.0 }),
            (run.top + own_height / 2.0, 1.5 * variance),
            (run.bottom - own_height / 2.0, 1.5 * variance),
        ];
        let is_alone =
            path.alone_columns > self.columns.len() as f64 / 40.0 && is_within_turn && path.evidence != Evidence::Lost;
        let share = if is_alone { ALONE_SHARE } else { 1.0 };
        let mut entered = *path;
        (entered.gap, entered.unseen_columns) = (0.0, 0.0);
        let is_shared = is_thick || run.inked < run.height() - 0.5;
        entered.evidence = if is_shared { Evidence::Shared } else { Evidence::Alone(run.inked) };
        entered.misfit = self.ink_misfit(&mut entered.phase, run, own_height, is_thick, x);
        entered.cost += entered.misfit;
        if path.evidence == Evidence::Lost {
            entered.cost += 0.5 * (1.0 + ahead.y_variance).ln();
        }
        let mut offer = |from: Heading, (y, variance): (f64, f64), cost: f64| {
            let heading = from.seen_at(y, variance);
            let cost = share * (cost + (0.5 * from.surprise(y, variance) - 0.5).max(0.0));
            let cost = cost + 3.0 * unseen_climb(heading.length() - run.height());
            offers.push(Path { heading, cost: entered.cost + cost + self.preference(x, heading), ..entered });
        };
        let mut least_surprise = f64::INFINITY;
        for (index, &place) in places.iter().enumerate().take(if is_thick { 3 } else { 1 }) {
            let surprise = ahead.surprise(place.0, place.1);
            least_surprise = least_surprise.min(surprise);
            if surprise < 16.0 {
                // Two lines that run together lie along the edges. The middle is for blots and the tips of notches.
                offer(ahead, place, if is_thick && index == 0 { 0.4 } else { 0.0 });
            }
        }
        if is_within_turn && (least_surprise > 2.5 || spare > 2.0 * own_height) {
            let change = (0.3 * ahead.length()).max((run.middle() - ahead.y).abs() / columns);
            let turned = ahead.after_turn(change, columns.min(1.0 + 0.6 * columns));
            let angle = (turned.seen_at(run.middle(), variance).slope.atan() - ahead.slope.atan()).abs();
            offer(turned, (run.middle(), variance), TURN * (0.7 + angle) + distance / ahead.length());
        }
    }

    fn ink_misfit(&self, phase: &mut Phase, run: Run, own_height: f64, is_thick: bool, x: usize) -> f64 {
        let cover = (run.height() / own_height).min(1.0);
        let is_taken = self.taken[x].iter().any(|&y| run.distance(y) < 0.5);
        match self.pattern {
            // The other line fills the gaps, so the pattern says nothing.
            Pattern::Dashed(_) if is_thick || is_taken => 0.15,
            Pattern::Dashed(_) => self.pattern_misfit(phase, cover),
            // Grid lines and the edges of labels are thinner than curves.
            Pattern::Solid => 4.0 * (0.72 - cover).max(0.0) + if is_thick { 0.05 } else { 0.0 },
            Pattern::Any => 0.5 * (0.5 - cover).max(0.0),
        }
    }

    fn pattern_misfit(&self, phase: &mut Phase, cover: f64) -> f64 {
        match &self.pattern {
            Pattern::Dashed(dashes) => 0.6 * (dashes.see(phase, cover) - dashes.usual_misfit),
            Pattern::Any | Pattern::Solid => 0.03,
        }
    }

    fn preference(&self, x: usize, heading: Heading) -> f64 {
        let is_on = |heights: &[f64]| heights.iter().any(|y| (y - heading.y).abs() < 1.5 * heading.length());
        let taken = if is_on(&self.taken[x]) { TAKEN } else { 0.0 };
        let off_guide = if self.guide[x].is_empty() || is_on(&self.guide[x]) { 0.0 } else { OFF_GUIDE };
        taken + off_guide
    }
}

/// A steep path gets far in one column. With no ink under it, that is how it would leap to another curve.
fn unseen_climb(length: f64) -> f64 {
    0.15 * (length - 1.5).max(0.0)
}

impl Path {
    fn step(&self, column: usize) -> Step {
        let Heading { y, slope, .. } = self.heading;
        Step { column, y, slope, evidence: self.evidence, misfit: self.misfit, has_rival: false }
    }
}

/// The cheapest of the `offers` that differ from each other, entered in the lattice.
fn survivors(offers: &[Path], x: usize, cost_of_ending: f64, lattice: &mut Lattice) -> Vec<Path> {
    let least = offers.iter().map(|offer| offer.cost).fold(f64::INFINITY, f64::min);
    // Each key is a cost with an index in its lowest digits, so that the one sort of plain numbers serves here too.
    let count = offers.len() as f64;
    let key = |(index, offer): (usize, &Path)| ((offer.cost - least).min(1e5) * 1e3).round() * count + index as f64;
    let mut keys: Vec<f64> = offers.iter().enumerate().map(key).collect();
    keys.sort_by(f64::total_cmp);
    let mut kept: Vec<Path> = Vec::new();
    let mut lost = 0;
    for key in keys {
        let offer = &offers[key as usize % offers.len()];
        let is_lost = offer.evidence == Evidence::Lost;
        let is_same =
            |path: &&Path| (path.evidence == Evidence::Lost) == is_lost && path.heading.is_like(offer.heading);
        if let Some(same) = kept.iter().find(is_same) {
            lattice.merge(offer.node, same.node, offer.cost - same.cost);
            continue;
        }
        let has_room = if is_lost { lost < LOST_BEAM } else { kept.len() - lost < BEAM };
        if has_room
            && (offer.cost - least < BEAM_MARGIN
                || is_lost
                || offer.unseen_columns == 0.0 && kept.len() - lost < BEAM / 2)
        {
            lost += usize::from(is_lost);
            let node = lattice.add(offer.step(x), Some(offer.node), offer.cost + cost_of_ending);
            kept.push(Path { node, ..*offer });
        }
    }
    kept
}
