//! The cheapest design, its alternatives, and what binds where there is none.

use super::aim::Aim;
use super::brief::Brief;
use super::building::proposal;
use super::damping::{damped, spare_stability_db};
use super::pace::Pace;
use super::parts::{GroupId, MAX_STAGES, Parts};
use super::result::{Caveat, Designs, Merit, Obstacle, Proposal, Relief};
use super::roots::roots;
use super::search::{Found, Limits, Patience, Search};
use super::trials::Trials;
use crate::emc::Wiring;
use crate::emc::checks::USUAL_MOST_A;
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
/// Three-phase equipment is often wired in for good, and may then leak more. Engineering judgement.
const USUAL_MOST_THREE_PHASE_A: f64 = 10e-3;

#[derive(Clone, Copy)]
enum Improvement {
    Margin,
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
    let mut designer = Designer::new(brief, pace, brief.spare_y_farad(), aim, true);
    designer.propose(&mut designs).await;
    let assumed = designer.parts().each.iter().filter(|part| part.is_assumed && aim == Aim::WORST_CASE);
    let names: Vec<String> = assumed.map(|part| part.spec.alone.name.clone()).collect();
    if designs.proposals.is_empty() && !names.is_empty() {
        // With the converter given, the worst case is what must be met, and the likely range only a wish.
        designer = Designer::new(brief, pace, brief.spare_y_farad(), aim, false);
        designer.propose(&mut designs).await;
        designs.caveats.extend((!designs.proposals.is_empty()).then_some(Caveat::OnlyAsWritten));
    } else if brief.list.is_some() && !names.is_empty() {
        designs.caveats.push(Caveat::PartsWithTypicalValues { names });
    }
    if designs.proposals.is_empty() {
        pace.begin_phase(1.0);
        designer.explain(&mut designs).await;
    }
    designs
}

impl<'a> Designer<'a> {
    fn new(brief: &'a Brief, pace: &'a Pace, most_y_farad: f64, aim: Aim, minds_assumed_parts: bool) -> Self {
        let trials = Trials::new(&brief.bench, brief.parts(most_y_farad), aim, minds_assumed_parts);
        Self { brief, pace, trials, unstable: None }
    }

    fn parts(&self) -> &Parts {
        &self.trials.parts
    }

    async fn start(&self, y_farad: f64) -> (Search, Limits) {
        let limits = Limits { margin_db: self.brief.design_margin_db(), cost: f64::INFINITY, y_farad };
        (Search::new(&roots(self.brief, self.parts(), self.pace).await, self.parts()), limits)
    }

    async fn propose(&mut self, designs: &mut Designs) {
        let has_prices = |list: &[PartSpec]| list.iter().any(|part| part.alone.offer.price.is_some());
        let (first_merit, patience) = match &self.brief.list {
            None => (Merit::Smallest, Patience::THOROUGH),
            Some(list) if has_prices(list) => (Merit::Cheapest, Patience::EXACT),
            Some(_) => (Merit::FewestParts, Patience::EXACT),
        };
        let (mut search, mut limits) = self.start(self.brief.spare_y_farad()).await;
        let Some(first) = self.first(&mut search, &mut limits, patience).await else { return };
        designs.caveats.extend((self.brief.list.is_some() && !search.is_exact()).then_some(Caveat::MayNotBeCheapest));
        designs.add(&first.proposal, first_merit);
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
        // Far from the design margin, long strides get there sooner.
        let mut stride_db = MORE_MARGIN_DB.max((self.brief.design_margin_db() - start.margin_db) / 4.0);
        while steps.len() < MOST_IMPROVEMENTS {
            let last = steps.last().unwrap_or(start);
            let y_farad = self.parts().least_y_farad(&last.ladder);
            match by {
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

    /// Finds what binds.
    async fn explain(&mut self, designs: &mut Designs) {
        if let Some(ladder) = &self.unstable
            && let Some(closest) = self.proposal_of(ladder).await
            && closest.margin_db >= self.brief.design_margin_db()
        {
            designs.obstacle = Some(Obstacle::Unstable { closest: Box::new(closest.named("Unstable design")) });
            return;
        }
        let (search, limits) = self.start(self.brief.spare_y_farad()).await;
        let wires = Found { ladder: Vec::new(), margin_db: self.trials.margin_db(&[], f64::INFINITY, self.pace).await };
        let steps = self.improve(search, limits, &wires, Improvement::Margin).await;
        let closest = self.last_that_holds(&steps, f64::NEG_INFINITY).await.map(|design| design.proposal);

        if let Some(enough) = closest.as_ref().filter(|closest| closest.margin_db >= self.brief.design_margin_db()) {
            // The search for the cheapest gave up too soon.
            return designs.add(enough, Merit::MostMargin);
        }

        let mut reliefs = Vec::new();
        reliefs.extend(self.enough_leakage_a().await.map(|amperes| Relief::LeakageBudget { amperes }));
        reliefs.extend(self.enough_stages().await.map(|count| Relief::Stages { count }));
        if let Some(closest) = &closest {
            reliefs.extend(reliefs_of(closest, self.brief.design_margin_db()));
        }
        let closest = closest.map(|closest| Box::new(closest.named("Closest design")));
        designs.obstacle = Some(Obstacle::ShortOfMargin { closest, reliefs });
    }

    /// Never more than any usual product is allowed.
    async fn enough_leakage_a(&self) -> Option<f64> {
        let most_a =
            if self.brief.stock.wiring == Wiring::ThreePhase { USUAL_MOST_THREE_PHASE_A } else { USUAL_MOST_A };
        let bare = self.brief.leakage().filter(|bare| bare.allowed_a < most_a)?;
        let y_farad = self.brief.y_farad_for(most_a - bare.total_a);
        let mut lenient =
            Designer::new(self.brief, self.pace, y_farad, self.trials.aim, self.trials.minds_assumed_parts);
        let (mut search, mut limits) = lenient.start(y_farad).await;
        let first = lenient.first(&mut search, &mut limits, Patience::BRIEF).await?;
        let steps = lenient.improve(search, limits, &first.found, Improvement::Leakage).await;
        let least = lenient.last_that_holds(&steps, self.brief.design_margin_db()).await.unwrap_or(first);
        Some(self.brief.leakage_a_with(lenient.parts().least_y_farad(&least.found.ladder)))
    }

    async fn enough_stages(&self) -> Option<usize> {
        let max_stages = (self.brief.max_stages + 2).min(MAX_STAGES);
        for max_stages in self.brief.max_stages + 1..=max_stages {
            let brief = Brief { max_stages, ..self.brief.clone() };
            let mut longer = Designer::new(
                &brief,
                self.pace,
                brief.spare_y_farad(),
                self.trials.aim,
                self.trials.minds_assumed_parts,
            );
            let (mut search, mut limits) = longer.start(brief.spare_y_farad()).await;
            if longer.first(&mut search, &mut limits, Patience::BRIEF).await.is_some() {
                return Some(max_stages);
            }
        }
        None
    }
}

fn reliefs_of(closest: &Proposal, design_margin_db: f64) -> Vec<Relief> {
    let mut reliefs = Vec::new();
    if closest.margin_db >= 0.0 {
        reliefs.push(Relief::DesignMargin { db: closest.margin_db.floor() });
    }
    let middle_db = closest.analysis.findings.governing().map_or(f64::NEG_INFINITY, |margins| margins.deciding.db);
    if closest.is_likely_low_end && middle_db >= design_margin_db {
        reliefs.push(Relief::NarrowerRange);
    }
    reliefs.push(Relief::QuieterConverter { db: design_margin_db - closest.margin_db });
    reliefs
}
