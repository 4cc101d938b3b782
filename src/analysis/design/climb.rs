//! The strongest ladders that there seem to be, found from above.
//!
//! Branch and bound works up from the cheapest ladder, and may spend all its patience among weak ones. This starts
//! from the largest parts in each order, and changes one part at a time. It proves nothing, but it is always quick.

use super::brief::Brief;
use super::damping::spare_stability_db;
use super::pace::Pace;
use super::parts::{GroupId, Parts};
use super::search::{EFFORT_OF_A_STEP, EFFORT_OF_ADMITTING, Found};
use super::trials::Trials;
use crate::sorting::Sort;

/// Each round solves one ladder at every point, which teaches the trials where such ladders fail.
const MOST_ROUNDS: usize = 12;
/// So many of the most promising orders are climbed in a round.
const STARTS: usize = 8;
const MOST_SWEEPS: usize = 4;
/// No further round begins after this much, which only a long parts list takes.
const MOST_EFFORT: usize = 40_000_000;
/// A round that promises less than this is not worth its time.
const LEAST_GAIN_DB: f64 = 0.1;
/// So that a part is not made larger for next to nothing.
const DB_PER_DOUBLED_COST: f64 = 0.3;
/// Far more than a part's change gains in margin for each decibel that it takes from stability.
const DB_PER_DB_OF_INSTABILITY: f64 = 20.0;

pub struct Climb<'a> {
    pub brief: &'a Brief,
    pub pace: &'a Pace,
    pub trials: &'a mut Trials,
    /// More margin than this is worth nothing, so a ladder that has it is made smaller.
    pub enough_db: f64,
    /// No damper will be added afterwards.
    pub must_be_stable: bool,
}

struct Foothold<'a> {
    root: &'a [GroupId],
    ladder: Vec<GroupId>,
    score_db: f64,
}

impl Climb<'_> {
    /// Ever better ladders, by the trials alone.
    pub async fn run(&mut self, roots: &[Vec<GroupId>]) -> Vec<Found> {
        let effort_ends = self.trials.effort + MOST_EFFORT;
        let wires_db = self.trials.study(&[], self.pace).await;
        let mut best = Foothold { root: &[], ladder: Vec::new(), score_db: wires_db - self.handicap_db(&[]) };
        let mut steps = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let mut starts = self.starts(roots).await;
            starts.push(Foothold { ladder: best.ladder.clone(), ..best });
            for start in &mut starts {
                self.ascend(start).await;
            }
            let top = starts.into_iter().max_by(|a, b| a.score_db.total_cmp(&b.score_db));
            let Some(top) = top.filter(|top| top.score_db > best.score_db + LEAST_GAIN_DB) else { break };
            let margin_db = self.trials.study(&top.ladder, self.pace).await;
            let score_db = margin_db.min(self.enough_db) - self.handicap_db(&top.ladder);
            if score_db > best.score_db {
                steps.push(Found { ladder: top.ladder.clone(), margin_db });
                best = Foothold { score_db, ..top };
            }
            if self.trials.effort > effort_ends {
                break;
            }
        }
        steps
    }

    async fn starts<'r>(&mut self, roots: &'r [Vec<GroupId>]) -> Vec<Foothold<'r>> {
        let mut starts: Vec<Foothold> = Vec::new();
        let mut step_ends = 0;
        for root in roots.iter().filter(|root| !root.is_empty()) {
            let Some(ladder) = largest(&self.trials.parts, root, self.brief.spare_y_farad()) else { continue };
            let to_beat_db = starts.get(STARTS - 1).map_or(f64::NEG_INFINITY, |last| last.score_db);
            if let Some(score_db) = self.score_above(&ladder, to_beat_db) {
                starts.push(Foothold { root, ladder, score_db });
                starts.order_by(|a, b| b.score_db.total_cmp(&a.score_db));
                starts.truncate(STARTS);
            }
            self.rest(&mut step_ends).await;
        }
        starts
    }

    /// Gives each place in turn the best part of its group.
    async fn ascend(&mut self, foothold: &mut Foothold<'_>) {
        let mut step_ends = 0;
        for _ in 0..MOST_SWEEPS {
            let before_db = foothold.score_db;
            for (place, &group) in foothold.root.iter().enumerate() {
                let mut ladder = foothold.ladder.clone();
                for part in self.trials.parts.group(group).parts.clone().rev() {
                    ladder[place] = part as GroupId;
                    if let Some(score_db) = self.score_above(&ladder, foothold.score_db) {
                        foothold.ladder[place] = ladder[place];
                        foothold.score_db = score_db;
                    }
                    self.rest(&mut step_ends).await;
                }
            }
            if foothold.score_db < before_db + LEAST_GAIN_DB {
                break;
            }
        }
    }

    /// At the hard points. `None` if it is no better than `to_beat_db`, or leaks too much.
    fn score_above(&mut self, ladder: &[GroupId], to_beat_db: f64) -> Option<f64> {
        let needed_db = to_beat_db + self.cost_db(ladder);
        let may_be_better = self.trials.parts.least_y_farad(ladder) <= self.brief.spare_y_farad()
            && needed_db < self.enough_db
            && self.trials.seems_to_meet(ladder, needed_db);
        if !may_be_better {
            return None;
        }
        let score_db = self.trials.seeming_margin_db(ladder).min(self.enough_db) - self.handicap_db(ladder);
        (score_db > to_beat_db).then_some(score_db)
    }

    fn cost_db(&self, ladder: &[GroupId]) -> f64 {
        DB_PER_DOUBLED_COST * (1.0 + self.trials.parts.least_cost(ladder)).log2()
    }

    fn handicap_db(&mut self, ladder: &[GroupId]) -> f64 {
        if !self.must_be_stable {
            return self.cost_db(ladder);
        }
        self.trials.effort += EFFORT_OF_ADMITTING;
        let lacking_db = -spare_stability_db(self.brief, &self.trials.parts, ladder);
        // Any lack at all must outweigh a little more margin.
        let instability_db = if lacking_db > 0.0 { lacking_db + 1.0 } else { 0.0 };
        self.cost_db(ladder) + DB_PER_DB_OF_INSTABILITY * instability_db
    }

    async fn rest(&self, step_ends: &mut usize) {
        if self.trials.effort > *step_ends {
            self.pace.pause().await;
            *step_ends = self.trials.effort + EFFORT_OF_A_STEP;
        }
    }
}

/// In each place, the last part of its group that the leakage budget still has room for.
fn largest(parts: &Parts, root: &[GroupId], mut spare_y_farad: f64) -> Option<Vec<GroupId>> {
    let mut ladder = Vec::new();
    for &group in root {
        let part = parts.group(group).parts.clone().rfind(|&part| parts.each[part].y_farad <= spare_y_farad)?;
        spare_y_farad -= parts.each[part].y_farad;
        ladder.push(part as GroupId);
    }
    Some(ladder)
}
