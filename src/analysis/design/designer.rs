//! The cheapest design, its alternatives, and what binds where there is none.

use super::aim::Aim;
use super::brief::Brief;
use super::building::proposal;
use super::climb::Climb;
use super::damping::{damped, spare_stability_db};
use super::pace::Pace;
use super::parts::{GroupId, Parts};
use super::reliefs::reliefs;
use super::result::{Caveat, Designs, Merit, Obstacle, Proposal};
use super::roots::roots;
use super::search::{Found, Limits, Patience, Search};
use super::trials::Trials;
use crate::spec::PartSpec;

/// A ladder that the trials pass may still fail the full analysis. After so many, the search gives up.
const MOST_REFUSALS: usize = 24;
/// After each of those it asks this much more of the trials, besides half of what was lacking.
const LEAST_RAISE_DB: f64 = 0.02;
/// The design with most margin is at most this many times the size or price of the first.
const COST_OF_MOST_MARGIN: f64 = 2.0;
const COST_OF_LEAST_LEAKAGE: f64 = 3.0;
/// An alternative has at least this much more margin, or at most this share of the Y capacitance.
const MORE_MARGIN_DB: f64 = 2.0;
const LESS_LEAKAGE: f64 = 0.7;
/// So that a walk from one ladder to a better one ends, however quiet the converter.
const MOST_IMPROVEMENTS: usize = 24;
/// A climb towards a small ladder keeps this much in hand, as the trials differ a little from the full analysis.
const CLIMB_RESERVE_DB: f64 = 1.0;

#[derive(Clone, Copy)]
enum Improvement {
    Margin,
    /// In margin, as far as the design margin.
    Closeness,
    Leakage,
}

struct Design {
    found: Found,
    proposal: Proposal,
}

struct Designer<'a> {
    brief: &'a Brief,
    pace: &'a Pace,
    trials: Trials,
    /// The first ladder that met the margin, but was not stable.
    unstable: Option<Vec<GroupId>>,
}

pub async fn design(brief: &Brief, pace: &Pace) -> Designs {
    let mut designs = Designs { caveats: brief.caveats.clone(), ..Designs::default() };
    let aim = Aim::of(&brief.bench);
    pace.begin_phase(0.55);
    let mut designer = Designer::new(brief, pace, aim, true);
    designer.propose(&mut designs).await;
    let assumed = designer.parts().each.iter().filter(|part| part.is_assumed && aim == Aim::WORST_CASE);
    let names: Vec<String> = assumed.map(|part| part.spec.alone.name.clone()).collect();
    if designs.proposals.is_empty() && !names.is_empty() {
        // With the converter given, the worst case is what must be met, and the likely range only a wish.
        designer = Designer::new(brief, pace, aim, false);
        designer.propose(&mut designs).await;
        designs.caveats.extend((!designs.proposals.is_empty()).then_some(Caveat::OnlyAsWritten));
    } else if brief.list.is_some() && !names.is_empty() {
        designs.caveats.push(Caveat::PartsWithTypicalValues { names });
    }
    if designs.proposals.is_empty() {
        pace.begin_phase(1.0);
        designer.explain(&mut designs).await;
        designs.caveats.extend(brief.bench.equipment.converter.fitted().map(|_| Caveat::FittedMayNeedLess));
    }
    designs
}

impl<'a> Designer<'a> {
    fn new(brief: &'a Brief, pace: &'a Pace, aim: Aim, minds_assumed_parts: bool) -> Self {
        let trials = Trials::new(&brief.bench, brief.parts(), aim, minds_assumed_parts);
        Self { brief, pace, trials, unstable: None }
    }

    fn parts(&self) -> &Parts {
        &self.trials.parts
    }

    async fn start(&self) -> (Search, Limits) {
        let y_farad = self.brief.spare_y_farad();
        let limits = Limits { margin_db: self.brief.design_margin_db(), cost: f64::INFINITY, y_farad };
        (Search::new(&roots(self.brief, self.parts(), self.pace).await, self.parts()), limits)
    }

    fn first_merit(&self) -> Merit {
        let has_prices = |list: &[PartSpec]| list.iter().any(|part| part.alone.offer.price.is_some());
        match &self.brief.list {
            None => Merit::Smallest,
            Some(list) if has_prices(list) => Merit::Cheapest,
            Some(_) => Merit::FewestParts,
        }
    }

    async fn propose(&mut self, designs: &mut Designs) {
        let patience = if self.brief.list.is_some() { Patience::EXACT } else { Patience::THOROUGH };
        let (mut search, mut limits) = self.start().await;
        let Some(first) = self.first(&mut search, &mut limits, patience).await else { return };
        designs.caveats.extend((self.brief.list.is_some() && !search.is_exact()).then_some(Caveat::MayNotBeCheapest));
        designs.add(&first.proposal, self.first_merit());
        if first.found.ladder.is_empty() {
            return;
        }

        self.pace.begin_phase(0.75);
        let least_leaky = self.least_leaky(search.clone(), limits, &first).await;
        self.pace.begin_phase(1.0);
        let most_margin = self.most_margin(search, limits, &first).await;

        // The merits are of these few, so they are given by comparing them.
        let all: Vec<&Design> =
            [Some(&first), most_margin.as_ref(), least_leaky.as_ref()].into_iter().flatten().collect();
        let y_farad = |design: &Design| self.parts().least_y_farad(&design.found.ladder);
        let (mut strongest, mut leanest) = (&first, &first);
        for &design in &all {
            if design.proposal.margin_db > strongest.proposal.margin_db + MORE_MARGIN_DB / 2.0 {
                strongest = design;
            }
            if y_farad(design) < y_farad(leanest) {
                leanest = design;
            }
        }
        designs.add(&strongest.proposal, Merit::MostMargin);
        if all.iter().any(|design| y_farad(design) > 0.0) {
            if !self.brief.stock.is_on_dc() {
                designs.add(&leanest.proposal, Merit::LeastLeakage);
            } else if y_farad(leanest) == 0.0 {
                designs.add(&leanest.proposal, Merit::NothingToEarth);
            }
        }
    }

    async fn least_leaky(&mut self, search: Search, limits: Limits, first: &Design) -> Option<Design> {
        let limits = Limits { cost: self.parts().least_cost(&first.found.ladder) * COST_OF_LEAST_LEAKAGE, ..limits };
        let steps = self.improve(search, limits, &first.found, Improvement::Leakage).await;
        self.last_that_holds(&steps, self.brief.design_margin_db()).await
    }

    async fn most_margin(&mut self, search: Search, limits: Limits, first: &Design) -> Option<Design> {
        // A margin that stray coupling would take away is not worth paying for.
        self.trials.aim.likely_low_end = true;
        let limits = Limits { cost: self.parts().least_cost(&first.found.ladder) * COST_OF_MOST_MARGIN, ..limits };
        let steps = self.improve(search, limits, &first.found, Improvement::Margin).await;
        self.last_that_holds(&steps, first.proposal.margin_db).await
    }

    /// A standard ladder gets its damping afterwards, and one from a list must hold its own.
    async fn next(&mut self, search: &mut Search, limits: Limits, patience: Patience) -> Option<Found> {
        let (brief, unstable) = (self.brief, &mut self.unstable);
        let mut admits = |parts: &Parts, ladder: &[GroupId]| {
            let is_admitted = brief.list.is_none() || spare_stability_db(brief, parts, ladder) >= 0.0;
            if !is_admitted {
                unstable.get_or_insert_with(|| ladder.to_vec());
            }
            is_admitted
        };
        search.next(&mut self.trials, limits, patience, &mut admits, self.pace).await
    }

    /// The cheapest that the full analysis passes too. `limits` keeps what more had to be asked of the trials.
    async fn first(&mut self, search: &mut Search, limits: &mut Limits, patience: Patience) -> Option<Design> {
        for _ in 0..MOST_REFUSALS {
            let found = self.next(search, *limits, patience).await?;
            let Some(design) = self.build(found).await else { continue };
            let lacking_db = self.brief.design_margin_db() - design.proposal.margin_db;
            if lacking_db <= 0.0 {
                return Some(design);
            }
            limits.margin_db += LEAST_RAISE_DB + lacking_db / 2.0;
        }
        None
    }

    async fn build(&mut self, found: Found) -> Option<Design> {
        let Some(ladder) = damped(self.brief, self.parts(), &found.ladder, self.pace).await else {
            self.unstable.get_or_insert(found.ladder);
            return None;
        };
        let proposal = self.proposal_of(&ladder).await?;
        Some(Design { found: Found { ladder, ..found }, proposal })
    }

    async fn proposal_of(&self, ladder: &[GroupId]) -> Option<Proposal> {
        proposal(self.brief, self.parts(), ladder, self.trials.aim_for(ladder), self.pace).await
    }

    /// Ever better ladders than `start`, by the trials alone.
    async fn improve(&mut self, fresh: Search, mut limits: Limits, start: &Found, by: Improvement) -> Vec<Found> {
        let mut steps: Vec<Found> = Vec::new();
        let (mut search, mut is_fresh) = (fresh.clone(), true);
        let wanted_db = self.brief.design_margin_db();
        // Far from the design margin, long strides get there sooner.
        let mut stride_db = MORE_MARGIN_DB.max((wanted_db - start.margin_db) / 4.0);
        while steps.len() < MOST_IMPROVEMENTS {
            let last = steps.last().unwrap_or(start);
            let y_farad = self.parts().least_y_farad(&last.ladder);
            match by {
                Improvement::Closeness if last.margin_db >= wanted_db => break,
                Improvement::Closeness => limits.margin_db = wanted_db.min(last.margin_db + stride_db),
                Improvement::Margin => limits.margin_db = last.margin_db + stride_db,
                Improvement::Leakage if y_farad == 0.0 => break,
                Improvement::Leakage if self.brief.stock.is_on_dc() => limits.y_farad = 0.0,
                Improvement::Leakage => limits.y_farad = y_farad * LESS_LEAKAGE,
            }
            if let Some(better) = self.next(&mut search, limits, Patience::BRIEF).await {
                steps.push(better);
                is_fresh = false;
            } else if is_fresh && stride_db <= MORE_MARGIN_DB {
                break;
            } else {
                // Too long a stride, or a shortcut that was taken on the way, has dropped the best branches.
                (search, is_fresh) = (fresh.clone(), true);
                stride_db = MORE_MARGIN_DB.max(stride_db / 2.0);
            }
        }
        steps
    }

    async fn last_that_holds(&mut self, steps: &[Found], wanted_db: f64) -> Option<Design> {
        for found in steps.iter().rev() {
            let design = self.build(found.clone()).await;
            if design.as_ref().is_some_and(|design| design.proposal.margin_db >= wanted_db) {
                return design;
            }
        }
        None
    }

    /// The best of a climb that can be built.
    async fn climb(&mut self, enough_db: f64) -> Option<Design> {
        let (brief, pace) = (self.brief, self.pace);
        let roots = roots(brief, self.parts(), pace).await;
        if brief.list.is_none() {
            let mut climb = Climb { brief, pace, trials: &mut self.trials, enough_db, must_be_stable: false };
            let top = climb.run(&roots).await.pop()?;
            if let Some(design) = self.build(top).await {
                return Some(design);
            }
        }
        let steps = Climb { brief, pace, trials: &mut self.trials, enough_db, must_be_stable: true }.run(&roots).await;
        self.last_that_holds(&steps, f64::NEG_INFINITY).await
    }

    /// The circuit with most margin, at any cost.
    async fn strongest(&mut self) -> Option<Proposal> {
        let mut best = self.climb(f64::INFINITY).await;
        let wanted_db = self.brief.design_margin_db();
        if self.brief.list.is_some() && best.as_ref().is_none_or(|best| best.proposal.margin_db < wanted_db) {
            // A list has no usual orders to start from, so the climb may have missed the best.
            let start = match &best {
                Some(best) => best.found.clone(),
                None => Found { ladder: Vec::new(), margin_db: self.trials.study(&[], self.pace).await },
            };
            let (search, limits) = self.start().await;
            let steps = self.improve(search, limits, &start, Improvement::Closeness).await;
            let to_beat_db = best.as_ref().map_or(f64::NEG_INFINITY, |best| best.proposal.margin_db);
            best = self.last_that_holds(&steps, to_beat_db).await.or(best);
        }
        best.map(|design| design.proposal)
    }

    /// Where the search for the cheapest has found nothing: a design all the same, or what binds.
    async fn explain(&self, designs: &mut Designs) {
        let wanted_db = self.brief.design_margin_db();
        let mut fresh = self.afresh(self.brief);
        let closest = fresh.strongest().await;
        if let Some(strongest) = closest.as_ref().filter(|closest| closest.margin_db >= wanted_db) {
            // That search gave up too soon.
            let lean = fresh.climb(wanted_db + CLIMB_RESERVE_DB).await;
            if let Some(lean) = lean.filter(|lean| lean.proposal.margin_db >= wanted_db) {
                designs.add(&lean.proposal, self.first_merit());
                designs.caveats.push(Caveat::MayNotBeCheapest);
            }
            let is_stronger = |lean: &Proposal| strongest.margin_db >= lean.margin_db;
            if designs.proposals.first().is_none_or(is_stronger) {
                designs.add(strongest, Merit::MostMargin);
            }
            return;
        }
        if let Some(ladder) = self.unstable.as_ref().or(fresh.unstable.as_ref())
            && let Some(unstable) = self.proposal_of(ladder).await
            && unstable.margin_db >= wanted_db
        {
            designs.obstacle = Some(Obstacle::Unstable { closest: Box::new(unstable.named("Unstable design")) });
            return;
        }
        let is_enough = async |eased: &Brief| {
            self.afresh(eased).strongest().await.is_some_and(|strongest| strongest.margin_db >= wanted_db)
        };
        let reliefs = reliefs(self.brief, closest.as_ref(), is_enough).await;
        let closest = closest.map(|closest| Box::new(closest.named("Closest design")));
        designs.obstacle = Some(Obstacle::ShortOfMargin { closest, reliefs });
    }

    /// It has learnt nothing yet. So what it finds for an eased brief is found again when the user eases it.
    fn afresh<'b>(&'b self, brief: &'b Brief) -> Designer<'b> {
        Designer::new(brief, self.pace, self.trials.aim, self.trials.minds_assumed_parts)
    }
}
