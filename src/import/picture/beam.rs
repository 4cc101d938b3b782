//! The paths that a search keeps from one column to the next.

use super::dashes::Phase;
use super::heading::Heading;
use super::lattice::{Evidence, Lattice, Step};
use super::runs::Run;

/// How many paths on ink are kept, and how many that have lost their line. More find no better curves.
const BEAM: usize = 28;
const LOST_BEAM: usize = 8;
/// A path that is this much dearer than the best is kept only while it is on ink and the beam is half empty.
const BEAM_MARGIN: f64 = 45.0;

#[derive(Clone, Copy)]
pub struct Path {
    /// Its last step in the lattice.
    pub node: usize,
    pub cost: f64,
    pub heading: Heading,
    pub phase: Phase,
    pub recent: Recent,
    pub evidence: Evidence,
    pub misfit: f64,
    pub strain: f64,
}

/// What a path has just passed.
#[derive(Clone, Copy, Default)]
pub struct Recent {
    /// The ink that it was last on.
    pub run: Option<Run>,
    /// The length of bare paper since the last ink.
    pub gap: f64,
    /// Columns since the last ink, bare or not.
    pub unseen_columns: f64,
    /// The length of ink since the last gap.
    pub dash: f64,
    /// Columns of ink that is much thinner than the line.
    pub thin_columns: f64,
    /// Columns since another line was near.
    pub alone_columns: f64,
    /// From 0 to about 1: how much it has been bending, and so is likely to go on bending.
    pub bending: f64,
}

impl Path {
    pub fn new(heading: Heading) -> Self {
        let phase = Phase::UNKNOWN;
        // The click may be in a bend, and no other line has been seen yet.
        let recent = Recent { alone_columns: f64::INFINITY, bending: 0.5, ..Recent::default() };
        Self { node: 0, cost: 0.0, heading, phase, recent, evidence: Evidence::Shared, misfit: 0.0, strain: 0.0 }
    }

    pub fn is_lost(&self) -> bool {
        self.evidence == Evidence::Lost
    }

    pub fn step(&self, column: usize) -> Step {
        let Heading { y, slope, .. } = self.heading;
        Step { column, y, slope, evidence: self.evidence, misfit: self.misfit, strain: self.strain, has_rival: false }
    }
}

/// Drops the paths that were somewhere else than the cheapest that many `columns` ago.
pub fn settle_old_forks(paths: &mut Vec<Path>, lattice: &Lattice, apart: f64, columns: usize) {
    let Some(settled) = paths.first().and_then(|cheapest| lattice.step_before(cheapest.node, columns)) else { return };
    if settled.evidence != Evidence::Lost {
        paths.retain(|path| lattice.step_before(path.node, columns).is_some_and(|step| settled.is_near(&step, apart)));
    }
}

/// The cheapest of the `offers` that differ from each other, entered in the lattice.
pub fn survivors(offers: &[Path], x: usize, cost_of_rest: f64, lattice: &mut Lattice) -> Vec<Path> {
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
        let is_same = |path: &&Path| path.is_lost() == offer.is_lost() && path.heading.is_like(offer.heading);
        if let Some(same) = kept.iter().find(is_same) {
            lattice.merge(offer.node, same.node, offer.cost - same.cost);
            continue;
        }
        let has_room = if offer.is_lost() {
            lost < LOST_BEAM
        } else if offer.cost - least < BEAM_MARGIN {
            kept.len() - lost < BEAM
        } else {
            offer.recent.unseen_columns == 0.0 && kept.len() - lost < BEAM / 2
        };
        if has_room {
            lost += usize::from(offer.is_lost());
            let node = lattice.add(offer.step(x), Some(offer.node), offer.cost, cost_of_rest);
            kept.push(Path { node, ..*offer });
        }
    }
    kept
}
