//! A quick stand-in for the analysis: the same draws of the converter and the parts, and no findings.
//!
//! Nearly every ladder fails at one of a few points. Those are learnt from the ladders that fail, and are tried first.

use super::aim::Aim;
use super::bound::Bound;
use super::pace::Pace;
use super::parts::{GroupId, MAX_STAGES, Part, Parts};
use crate::analysis::bench::Bench;
use crate::analysis::likely::{Draws, Key, Source, signed_within};
use crate::emc::{Circuit, Network, STRAY_HENRY, Stage, WholeFilter, mutual_impedance};
use crate::network::{LIKELY_TAIL, Mode};
use crate::sorting::Sort;
use crate::spec::{Parameter, Values};
use crate::units::{Unit, db, from_db};
use std::cell::OnceCell;
use std::f64::consts::TAU;
use std::sync::Arc;

const LIKELY_TRIALS: usize = 128;
/// For the worst case, every part as typed, and then at the weak end of its tolerances.
const WORST_CASE_TRIALS: usize = 2;
/// The standard's two lines, each by its worst case and by its likely range.
const MAX_SETS: usize = 4;

/// The trials that stand for one margin to one of the standard's lines.
struct TrialSet {
    draws: Arc<Draws>,
    is_likely_range: bool,
    trials: Vec<Trial>,
    allowed_failures: usize,
}

struct Trial {
    /// The stray coupling over the top of its range, of either sign.
    stray_share: f64,
    /// One for each part, drawn when it is first needed.
    parts: Vec<OnceCell<Option<Box<Stage>>>>,
}

/// A trial at which some ladder has failed.
struct HardTrial {
    set: usize,
    index: usize,
    points: Vec<HardPoint>,
}

struct HardPoint {
    source: Source,
    limit_v: f64,
    bound: Bound,
}

/// Where a ladder comes nearest to the limit in one trial.
struct Nearest {
    index: usize,
    source: Source,
    excess: f64,
}

/// What couples the modes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coupling {
    Nothing,
    /// The bound nearly holds.
    UnbalancedParts,
    /// The bound does not hold.
    EarthedReturn,
}

pub struct Trials {
    pub parts: Parts,
    pub aim: Aim,
    /// Where the converter and the parts are given, a part that is not makes the likely range count too.
    pub minds_assumed_parts: bool,
    /// The bound takes each mode by itself.
    pub coupling: Coupling,
    sets: Vec<TrialSet>,
    /// Those that have failed most lately come first.
    hard: Vec<HardTrial>,
    /// Counts the points that have been tried, as a measure of work that is the same on every machine.
    pub effort: usize,
}

/// A point costs about this many times as much to solve as to bound.
const EFFORT_OF_SOLVING: usize = 20;

impl Trials {
    /// The bench's likely range must have settled.
    pub fn new(bench: &Bench, parts: Parts, aim: Aim, minds_assumed_parts: bool) -> Self {
        let has_tolerances = parts.each.iter().flat_map(rows_of).any(|row| row.range.varies());
        let mut sets = Vec::new();
        for bench in [Some(bench), bench.partner.as_deref()].into_iter().flatten() {
            if aim.worst_case {
                let draws = Arc::new(Draws::as_typed(&bench.equipment, &bench.emission));
                sets.push(TrialSet::new(draws, false, if has_tolerances { WORST_CASE_TRIALS } else { 1 }, &parts));
            }
            if let Some(draws) = bench.converter_draws() {
                let count = draws.draws.len().max(LIKELY_TRIALS);
                sets.push(TrialSet::new(draws, true, count, &parts));
            }
        }
        let coupling = match parts.each.iter().all(|part| part.is_balanced) {
            _ if bench.equipment.setup.lisn.is_earthed() => Coupling::EarthedReturn,
            true => Coupling::Nothing,
            false => Coupling::UnbalancedParts,
        };
        Self { parts, aim, minds_assumed_parts, coupling, sets, hard: Vec::new(), effort: 0 }
    }

    pub fn aim_for(&self, ladder: &[GroupId]) -> Aim {
        let has_assumed_part = self.minds_assumed_parts && self.parts.is_assumed(ladder);
        Aim { likely_low_end: self.aim.likely_low_end || has_assumed_part, ..self.aim }
    }

    /// False if no choice of parts from these groups can have the margin.
    pub fn could_meet(&mut self, ladder: &[GroupId], margin_db: f64) -> bool {
        self.passes_hard_points(ladder, margin_db, false)
    }

    /// False if the margin is missed at the hard points, with the parts of each group that are strongest there.
    /// Unlike the bound this minds phases and mode conversion, but a weaker part could by chance do better.
    pub fn seems_to_meet(&mut self, ladder: &[GroupId], margin_db: f64) -> bool {
        self.passes_hard_points(ladder, margin_db, true)
    }

    fn passes_hard_points(&mut self, ladder: &[GroupId], margin_db: f64, is_solved: bool) -> bool {
        let (factor, counts_likely) = (from_db(margin_db), self.aim_for(ladder).likely_low_end);
        let most_stray_h = self.parts.most_stray_h(ladder);
        let mut failures = [0; MAX_SETS];
        for place in 0..self.hard.len() {
            let HardTrial { set: set_index, index, ref points } = self.hard[place];
            let set = &self.sets[set_index];
            if set.is_likely_range && !counts_likely {
                continue;
            }
            let stray_h = (set.trials[index].stray_share * most_stray_h).abs();
            let level_v = |point: &HardPoint| match is_solved {
                true => set.strongest_level_v(&self.parts, ladder, index, point),
                false => set.draws.least_sum_v(point.bound.least_v(ladder, TAU * point.source.hz * stray_h)),
            };
            let fails = points.iter().any(|point| level_v(point) * factor > point.limit_v);
            self.effort += points.len() * if is_solved { EFFORT_OF_SOLVING } else { 1 };
            if fails {
                self.hard.swap(place, place / 2);
                failures[set_index] += 1;
                if failures[set_index] > set.allowed_failures {
                    return false;
                }
            }
        }
        true
    }

    /// Of whole parts, at the hard points alone, and so never less than the true one.
    pub fn seeming_margin_db(&mut self, ladder: &[GroupId]) -> f64 {
        let mut least_db = f64::INFINITY;
        for (set_index, set) in self.sets.iter().enumerate() {
            if set.is_likely_range && !self.aim_for(ladder).likely_low_end {
                continue;
            }
            let mut excesses = Vec::new();
            for hard in self.hard.iter().filter(|hard| hard.set == set_index) {
                let excess =
                    |point: &HardPoint| set.level_v(&self.parts, ladder, hard.index, &point.source) / point.limit_v;
                excesses.push(hard.points.iter().map(excess).fold(0.0, f64::max));
                self.effort += hard.points.len() * EFFORT_OF_SOLVING;
            }
            excesses.sort_by(f64::total_cmp);
            if let Some(&deciding) = excesses.iter().nth_back(set.allowed_failures) {
                least_db = least_db.min(-db(deciding));
            }
        }
        least_db
    }

    /// Over every point of every trial. Its worst points become hard points, however good it is.
    pub async fn study(&mut self, ladder: &[GroupId], pace: &Pace) -> f64 {
        let mut least_db = f64::INFINITY;
        for set_index in 0..self.sets.len() {
            least_db = least_db.min(self.margin_in_set_db(set_index, ladder, f64::INFINITY, pace).await);
        }
        least_db
    }

    /// Over every point of every trial. If it is under `wanted_db`, the points that make it so become hard points.
    pub async fn margin_db(&mut self, ladder: &[GroupId], wanted_db: f64, pace: &Pace) -> f64 {
        let mut least_db = f64::INFINITY;
        for set_index in 0..self.sets.len() {
            least_db = least_db.min(self.margin_in_set_db(set_index, ladder, wanted_db, pace).await);
            if least_db < wanted_db {
                break;
            }
        }
        least_db
    }

    async fn margin_in_set_db(&mut self, set_index: usize, ladder: &[GroupId], wanted_db: f64, pace: &Pace) -> f64 {
        let set = &self.sets[set_index];
        if set.is_likely_range && !self.aim_for(ladder).likely_low_end {
            return f64::INFINITY;
        }
        let mut nearest = Vec::new();
        for index in 0..set.trials.len() {
            nearest.extend(set.nearest(&self.parts, ladder, index));
            self.effort += set.sources(index).len() * EFFORT_OF_SOLVING;
            if index % 16 == 0 {
                pace.pause().await;
            }
        }
        nearest.order_by(|a, b| b.excess.total_cmp(&a.excess));
        let margin_db = nearest.get(set.allowed_failures).map_or(f64::INFINITY, |deciding| -db(deciding.excess));
        if margin_db < wanted_db {
            // Twice as many as it takes, so that ladders much like this one fail on them too.
            nearest.truncate(2 * (set.allowed_failures + 1));
            for point in nearest.into_iter().filter(|point| -db(point.excess) < wanted_db) {
                self.learn(set_index, point);
                pace.pause().await;
            }
        }
        margin_db
    }

    fn learn(&mut self, set_index: usize, Nearest { index, source, .. }: Nearest) {
        let place =
            self.hard.iter().position(|hard| (hard.set, hard.index) == (set_index, index)).unwrap_or_else(|| {
                self.hard.push(HardTrial { set: set_index, index, points: Vec::new() });
                self.hard.len() - 1
            });
        let is_known = |point: &HardPoint| point.source.hz == source.hz && point.source.bare == source.bare;
        if self.hard[place].points.iter().any(is_known) {
            return;
        }
        let set = &self.sets[set_index];
        let ids = 0..self.parts.each.len() as GroupId;
        let networks: Vec<Network> = ids.map(|id| set.network(&self.parts, &[id], index, source.hz)).collect();
        let bound = Bound::new(&self.parts, &networks, &source);
        self.hard[place].points.push(HardPoint { source, limit_v: source.lower_limit_v(), bound });
    }
}

impl TrialSet {
    fn new(draws: Arc<Draws>, is_likely_range: bool, count: usize, parts: &Parts) -> Self {
        let trial = |index: usize| {
            let roll = draws.trial(index, count).1.roll(Key::of("stray coupling of a design"));
            let stray_h = if is_likely_range { signed_within(STRAY_HENRY, roll, 0.0) } else { 0.0 };
            Trial {
                stray_share: stray_h / STRAY_HENRY.high,
                parts: parts.each.iter().map(|_| OnceCell::new()).collect(),
            }
        };
        let allowed_failures = if is_likely_range { (count as f64 * LIKELY_TAIL) as usize } else { 0 };
        Self { trials: (0..count).map(trial).collect(), draws, is_likely_range, allowed_failures }
    }

    fn sources(&self, index: usize) -> &[Source] {
        &self.draws.trial(index, self.trials.len()).0.sources
    }

    fn network(&self, parts: &Parts, ladder: &[GroupId], index: usize, hz: f64) -> Network {
        let mut network = Network::THROUGH;
        for &id in ladder {
            if let Some(stage) =
                self.trials[index].parts[usize::from(id)].get_or_init(|| self.draw(parts.part(id), index))
            {
                network = network.then_stage(stage, parts.part(id).spec.alone.conductors, hz);
            }
        }
        network
    }

    fn draw(&self, part: &Part, index: usize) -> Option<Box<Stage>> {
        let circuit = if self.is_likely_range {
            let drawn = part.uncertain.draw(&mut self.draws.trial(index, self.trials.len()).1);
            let WholeFilter::Circuit { circuit, .. } = drawn else { return None };
            circuit
        } else {
            at_worst(part, index > 0)?
        };
        circuit.stages.first().cloned().map(Box::new)
    }

    fn level_v(&self, parts: &Parts, ladder: &[GroupId], index: usize, source: &Source) -> f64 {
        let stray_h = self.trials[index].stray_share * parts.most_stray_h(ladder);
        let network = self.network(parts, ladder, index, source.hz);
        let gains = network.with_stray(mutual_impedance(stray_h, source.hz)).on(source.load).gains(source.impedance);
        self.draws.higher_line_v(source.probe, source.bare, &gains)
    }

    /// With the parts that do most against DM, or those against CM, whichever leave less.
    fn strongest_level_v(&self, parts: &Parts, ladder: &[GroupId], index: usize, point: &HardPoint) -> f64 {
        let [for_dm, for_cm] = Mode::BOTH.map(|mode| {
            let mut chosen = [0; MAX_STAGES];
            for (part, &group) in chosen.iter_mut().zip(ladder) {
                *part = point.bound.strongest_part(group, mode);
            }
            chosen
        });
        let level_v = |chosen: &[GroupId]| self.level_v(parts, &chosen[..ladder.len()], index, &point.source);
        if for_dm == for_cm { level_v(&for_dm) } else { level_v(&for_dm).min(level_v(&for_cm)) }
    }

    /// `None` where every point is a gap.
    fn nearest(&self, parts: &Parts, ladder: &[GroupId], index: usize) -> Option<Nearest> {
        let mut nearest: Option<Nearest> = None;
        for source in self.sources(index) {
            let excess = self.level_v(parts, ladder, index, source) / source.lower_limit_v();
            if excess > nearest.as_ref().map_or(0.0, |so_far| so_far.excess) {
                nearest = Some(Nearest { index, source: *source, excess });
            }
        }
        nearest
    }
}

fn rows_of(part: &Part) -> &[Parameter] {
    part.spec.alone.parameters.rows()
}

/// As typed, or with each tolerance at the end where a part usually filters least.
fn at_worst(part: &Part, is_weak: bool) -> Option<Arc<Circuit>> {
    let is_in_series = !part.kind.is_a_capacitor();
    let value_of = |row: &Parameter| match row.unit {
        _ if !is_weak => row.range.nominal,
        Unit::Farad if is_in_series => row.range.high,
        Unit::Henry | Unit::Ohm if !is_in_series => row.range.high,
        Unit::Degree => row.range.nominal,
        _ => row.range.low,
    };
    let values: Vec<f64> = rows_of(part).iter().map(value_of).collect();
    part.spec.alone.build(Values(&values)).circuit
}
