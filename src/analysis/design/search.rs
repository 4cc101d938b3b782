//! Branch and bound: ladders that meet the margin in the trials, the cheapest first.
//!
//! A branch has a group of parts in each place. It is dropped if even the best of each would fail, and else one of
//! its groups is halved. The branch that could cost least is always the next.

use super::pace::Pace;
use super::parts::{GroupId, MAX_STAGES, Parts};
use super::trials::{Coupling, Trials};
use std::cmp::Ordering;
use std::collections::BinaryHeap;

struct Shortcut {
    /// How much dearer than the cheapest a ladder may be.
    dearer: f64,
    /// The bound is a little hopeful, and the many branches that only just pass it are mostly barren.
    slack_db: f64,
}

/// The search takes the next each time that its patience ends.
const SHORTCUTS: [Shortcut; 5] = [
    Shortcut { dearer: 0.0, slack_db: 0.0 },
    Shortcut { dearer: 0.1, slack_db: 0.0 },
    Shortcut { dearer: 0.3, slack_db: 0.0 },
    Shortcut { dearer: 1.0, slack_db: 1.0 },
    Shortcut { dearer: 4.0, slack_db: 3.0 },
];
/// The effort of taking up a branch, before any point is tried.
const EFFORT_OF_A_BRANCH: usize = 25;
/// About 2 ms.
pub const EFFORT_OF_A_STEP: usize = 30_000;
/// The effort of asking whether a ladder is admitted, which is mostly its check of stability.
pub const EFFORT_OF_ADMITTING: usize = 20_000;
/// Of two ladders of one price, the shorter comes first.
const COST_OF_A_STAGE: f64 = 1e-7;

#[derive(Clone, Copy)]
pub struct Limits {
    pub margin_db: f64,
    pub cost: f64,
    pub y_farad: f64,
}

/// How hard to look for one ladder.
#[derive(Clone, Copy)]
pub struct Patience {
    /// Among `SHORTCUTS`.
    first_shortcut: usize,
    effort: usize,
}

impl Patience {
    /// For a price, of which the very least is wanted.
    pub const EXACT: Self = Self { first_shortcut: 0, effort: 30_000_000 };
    /// For a size, which is only an estimate.
    pub const THOROUGH: Self = Self { first_shortcut: 1, effort: 8_000_000 };
    /// For an alternative to a ladder that is at hand.
    pub const BRIEF: Self = Self { first_shortcut: 2, effort: 1_500_000 };
}

#[derive(Clone)]
pub struct Found {
    /// From the converter to the mains.
    pub ladder: Vec<GroupId>,
    pub margin_db: f64,
}

#[derive(Clone, Copy)]
struct Branch {
    priority: f64,
    groups: [GroupId; MAX_STAGES],
    length: u8,
}

impl Branch {
    fn ladder(&self) -> &[GroupId] {
        &self.groups[..usize::from(self.length)]
    }

    /// The place whose choice is most open: by its cost, and else by its number of parts.
    fn widest_place(&self, parts: &Parts) -> Option<usize> {
        let cost = parts.least_cost(self.ladder()) + COST_OF_A_STAGE;
        let width = |place: &usize| {
            let group = parts.group(self.groups[*place]);
            (group.most_cost - group.least_cost) / cost + 0.05 * f64::from(group.parts.len().ilog2())
        };
        let open = (0..self.ladder().len()).filter(|&place| parts.group(self.groups[place]).halves.is_some());
        open.max_by(|a, b| width(a).total_cmp(&width(b)))
    }
}

#[derive(Clone)]
pub struct Search {
    branches: BinaryHeap<Branch>,
    /// Among `SHORTCUTS`.
    shortcut: usize,
}

impl Search {
    /// Each of `roots` has a group for each place.
    pub fn new(roots: &[Vec<GroupId>], parts: &Parts) -> Self {
        let mut search = Self { branches: BinaryHeap::new(), shortcut: 0 };
        for root in roots {
            let mut groups = [0; MAX_STAGES];
            groups[..root.len()].copy_from_slice(root);
            search.push(Branch { priority: 0.0, groups, length: root.len() as u8 }, parts);
        }
        search
    }

    /// Nothing cheaper than the last ladder has been passed over.
    pub fn is_exact(&self) -> bool {
        self.shortcut == 0
    }

    /// A shortcut puts off the branches that are still wide, and so leads to whole ladders sooner.
    fn push(&mut self, branch: Branch, parts: &Parts) {
        let ladder = branch.ladder();
        let halvings: u32 = ladder.iter().map(|&id| (2 * parts.group(id).parts.len() - 1).ilog2()).sum();
        let openness = f64::from(halvings) / (f64::from(halvings) + 10.0);
        let cost = parts.least_cost(ladder) + COST_OF_A_STAGE * ladder.len() as f64;
        self.branches.push(Branch { priority: cost * (1.0 + SHORTCUTS[self.shortcut].dearer * openness), ..branch });
    }

    fn take_shortcut(&mut self, shortcut: usize, parts: &Parts) {
        self.shortcut = shortcut;
        for branch in std::mem::take(&mut self.branches) {
            self.push(branch, parts);
        }
    }

    /// Limits may only grow tighter from one call to the next. `None` if no ladder is left, or patience has ended.
    pub async fn next(
        &mut self,
        trials: &mut Trials,
        limits: Limits,
        patience: Patience,
        admits: &mut dyn FnMut(&Parts, &[GroupId]) -> bool,
        pace: &Pace,
    ) -> Option<Found> {
        if self.shortcut < patience.first_shortcut {
            self.take_shortcut(patience.first_shortcut, &trials.parts);
        }
        let (mut patience_ends, mut step_ends) = (trials.effort + patience.effort, trials.effort);
        while let Some(branch) = self.branches.pop() {
            trials.effort += EFFORT_OF_A_BRANCH;
            let ladder = branch.ladder();
            let is_within_limits =
                trials.parts.least_cost(ladder) <= limits.cost && trials.parts.least_y_farad(ladder) <= limits.y_farad;
            if is_within_limits && self.passes_bound(trials, ladder, limits) {
                if let Some(place) = branch.widest_place(&trials.parts) {
                    let asks_strongest = !self.is_exact() && trials.parts.has_one_kind_in_each_place(ladder);
                    if !asks_strongest
                        || trials.seems_to_meet(ladder, limits.margin_db + SHORTCUTS[self.shortcut].slack_db)
                    {
                        self.halve(branch, place, &trials.parts);
                    }
                } else if trials.seems_to_meet(ladder, limits.margin_db) {
                    trials.effort += EFFORT_OF_ADMITTING;
                    if admits(&trials.parts, ladder) {
                        let margin_db = trials.margin_db(ladder, limits.margin_db, pace).await;
                        if margin_db >= limits.margin_db {
                            return Some(Found { ladder: ladder.to_vec(), margin_db });
                        }
                    }
                }
            }
            if trials.effort > patience_ends {
                if self.shortcut + 1 == SHORTCUTS.len() {
                    return None;
                }
                self.take_shortcut(self.shortcut + 1, &trials.parts);
                patience_ends = trials.effort + patience.effort.min(Patience::THOROUGH.effort);
            }
            if trials.effort > step_ends {
                pace.pause().await;
                step_ends = trials.effort + EFFORT_OF_A_STEP;
            }
        }
        None
    }

    fn passes_bound(&self, trials: &mut Trials, ladder: &[GroupId], limits: Limits) -> bool {
        let is_trusted = match trials.coupling {
            Coupling::Nothing => true,
            Coupling::UnbalancedParts => !self.is_exact(),
            Coupling::EarthedReturn => false,
        };
        !is_trusted || trials.could_meet(ladder, limits.margin_db + SHORTCUTS[self.shortcut].slack_db)
    }

    fn halve(&mut self, mut branch: Branch, place: usize, parts: &Parts) {
        for half in parts.group(branch.groups[place]).halves.into_iter().flatten() {
            branch.groups[place] = half;
            self.push(branch, parts);
        }
    }
}

/// The heap gives its greatest first, which is to be the lowest priority.
impl Ord for Branch {
    fn cmp(&self, other: &Self) -> Ordering {
        other.priority.total_cmp(&self.priority)
    }
}

impl PartialOrd for Branch {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Branch {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Branch {}
