//! How a line's noise splits into DM and CM.
//!
//! The lead of DM over CM wanders slowly with frequency, so the peaks make a hidden Markov chain over a grid of leads.
//! The forward pass sums over every course that it could take, and the backward pass draws one.

use super::agreement::{Agreement, Term};
use crate::emc::{EquipmentKind, Lisn};
use crate::network::{Complex, Conductors, Mode, abs};
use crate::units::{db, from_db};
use std::f64::consts::TAU;

const CELLS: usize = 27;
const STEP_DB: f64 = 3.0;
/// The standard deviation of the lead about its usual value.
const SPREAD_DB: f64 = 14.0;
/// Leads this far apart in frequency have 1/e in common.
const MEMORY_DECADES: f64 = 1.5;
/// Even neighbouring harmonics differ by this.
const ROUGHNESS_DB: f64 = 1.5;
/// A move beyond this many standard deviations is left out of the sums.
const FURTHEST_MOVE: f64 = 3.0;
/// A cell with less belief than this is taken to fit no better than a stray peak, and with far less is dropped. Most
/// cells are such, so this halves the time.
const UNLIKELY: f64 = 3e-4;
const NEGLIGIBLE: f64 = 1e-6;
const PHASES: usize = 6;
/// The phase between the modes matters where the weaker has at least this share of the stronger's power.
const COMPARABLE: f64 = 0.01;
/// A drawn lead and phase are chosen from this finer grid.
const FINE_LEADS: usize = 3;
const FINE_PHASES: usize = 12;
/// How firmly the phase keeps to that of the peak before: the concentration of a von Mises distribution.
const PHASE_MEMORY: f64 = 3.0;

pub type Weights = [f64; CELLS];

/// The chances of going from one cell to a run of cells at the next peak.
struct Move {
    first: usize,
    chances: Vec<f64>,
}

pub struct SplitChain {
    /// For each peak: DM over CM in each cell.
    leads: Vec<Weights>,
    /// For each peak, from each cell of the one before. The first has no memory.
    moves: Vec<Vec<Move>>,
    phases: [Complex; PHASES],
}

fn offset_db(cell: usize) -> f64 {
    (cell as f64 - (CELLS / 2) as f64) * STEP_DB
}

/// An earthed return doubles DM on the + line, and leaves CM's current only the bond in place of two LISNs.
fn lead_from_bond_db(lisn: &Lisn, hz: f64) -> f64 {
    let lead_db = if lisn.is_earthed() { db(abs(lisn.line.at(hz) / lisn.load(hz)[Mode::Cm])) } else { 0.0 };
    // A measured LISN's data may end before the scan does.
    if lead_db.is_nan() { 0.0 } else { lead_db }
}

fn moves_over(decades: f64) -> Vec<Move> {
    let kept = (-decades / MEMORY_DECADES).exp();
    let deviation_db = (SPREAD_DB * (1.0 - kept * kept).sqrt()).hypot(ROUGHNESS_DB);
    let from_cell = |from: usize| {
        let distance = |to: usize| (offset_db(to) - kept * offset_db(from)) / deviation_db;
        let reached: Vec<usize> = (0..CELLS).filter(|&to| distance(to).abs() <= FURTHEST_MOVE).collect();
        let densities: Vec<f64> = reached.iter().map(|&to| (-0.5 * distance(to).powi(2)).exp()).collect();
        let total: f64 = densities.iter().sum();
        Move { first: reached[0], chances: densities.iter().map(|density| density / total).collect() }
    };
    (0..CELLS).map(from_cell).collect()
}

/// An index, by chances that need not add up to 1.
pub fn pick(chances: &[f64], roll: f64) -> usize {
    let mut left = roll * chances.iter().sum::<f64>();
    for (index, chance) in chances.iter().enumerate() {
        left -= chance;
        if left < 0.0 {
            return index;
        }
    }
    chances.len() - 1
}

impl SplitChain {
    pub fn new(kind: Option<EquipmentKind>, lisn: &Lisn, frequency_hz: &[f64]) -> Self {
        let leads_at = |&hz: &f64| {
            let usual_db = EquipmentKind::usual_dm_lead_db(kind, hz) + lead_from_bond_db(lisn, hz);
            std::array::from_fn(|cell| from_db(usual_db + offset_db(cell)))
        };
        let steps = frequency_hz.windows(2).map(|pair| (pair[1] / pair[0]).log10());
        Self {
            leads: frequency_hz.iter().map(leads_at).collect(),
            moves: [f64::INFINITY].into_iter().chain(steps).map(moves_over).collect(),
            phases: std::array::from_fn(|step| Complex::cis(TAU * (step as f64 + 0.5) / PHASES as f64)),
        }
    }

    /// What is believed before the first peak, which forgets it anyway.
    pub fn start() -> Weights {
        [1.0 / CELLS as f64; CELLS]
    }

    /// Moves `belief` on to `peak` and takes in its readings. Returns how well they fit.
    pub fn advance(&self, belief: &mut Weights, peak: usize, terms: &[Term], agreement: &Agreement) -> f64 {
        let mut next = [0.0; CELLS];
        for (Move { first, chances }, &weight) in self.moves[peak].iter().zip(belief.iter()) {
            if weight < NEGLIGIBLE {
                continue;
            }
            for (cell, chance) in next[*first..].iter_mut().zip(chances) {
                *cell += weight * chance;
            }
        }
        if !agreement.tells_nothing(terms) {
            for (weight, &lead) in next.iter_mut().zip(&self.leads[peak]) {
                *weight *=
                    if *weight < UNLIKELY { agreement.least } else { self.fit_over_phases(lead, terms, agreement) };
            }
        }
        let total: f64 = next.iter().sum();
        *belief = next.map(|weight| weight / total);
        total
    }

    #[inline]
    fn fit_over_phases(&self, lead: f64, terms: &[Term], agreement: &Agreement) -> f64 {
        let dm_power = |term: &Term| term.power.dm * lead * lead;
        let is_mixed =
            |term: &Term| dm_power(term) > COMPARABLE * term.power.cm && term.power.cm > COMPARABLE * dm_power(term);
        if !terms.iter().any(is_mixed) {
            return agreement.of(terms, |term| dm_power(term) + term.power.cm);
        }
        let mut total = 0.0;
        for phase in self.phases {
            total += agreement.of(terms, |term| term.ratio(phase * lead));
        }
        total / PHASES as f64
    }

    /// One course of the lead, from the belief after each peak.
    pub fn draw_leads(&self, beliefs: &[Weights], random: &mut fastrand::Rng) -> Vec<f64> {
        let mut leads = vec![1.0; beliefs.len()];
        let mut later: Option<usize> = None;
        for (peak, belief) in beliefs.iter().enumerate().rev() {
            let mut chances = *belief;
            if let Some(later) = later {
                for (chance, Move { first, chances }) in chances.iter_mut().zip(&self.moves[peak + 1]) {
                    *chance *= later.checked_sub(*first).and_then(|index| chances.get(index)).unwrap_or(&0.0);
                }
            }
            let cell = pick(&chances, random.f64());
            leads[peak] = self.leads[peak][cell];
            later = Some(cell);
        }
        leads
    }
}

/// Where the modes cancel, a scan has a notch and not a peak. So what is read at a peak is less often such a remainder.
fn chance_of_a_peak(terms: &[Term], dm: Complex) -> f64 {
    let left = |term: &Term| term.ratio(dm) / (term.power.dm * dm.norm_sqr() + term.power.cm);
    terms.iter().filter(|term| !term.is_floor).map(left).reduce(f64::max).map_or(1.0, |left| left.min(1.0).sqrt())
}

/// Three phases read much alike, so a scanned line is seldom far under the highest: by 3 dB, a quarter as often as level.
fn chance_among_phases(terms: &[Term], dm: Complex) -> f64 {
    let share = |term: &Term| term.ratio(dm) / term.ratio(-dm);
    terms.iter().filter(|term| !term.is_floor).map(share).reduce(f64::max).map_or(1.0, |share| share.min(1.0).powi(2))
}

/// DM over CM as a phasor, within the cell of `lead`. `before` is that of the peak before, of length 1.
pub fn draw_within(
    lead: f64,
    before: Complex,
    terms: &[Term],
    agreement: &Agreement,
    conductors: Conductors,
    random: &mut fastrand::Rng,
) -> Complex {
    let leads = if agreement.tells_nothing(terms) { 1 } else { FINE_LEADS };
    let lead_step = from_db(STEP_DB / leads as f64);
    let phase_step = Complex::cis(TAU / FINE_PHASES as f64);
    let lowest = lead * from_db(STEP_DB * (random.f64() / leads as f64 - 0.5));
    let mut phase = Complex::cis(TAU * random.f64());
    let mut choices = [(phase, 0.0); FINE_LEADS * FINE_PHASES];
    for row in choices.chunks_mut(FINE_LEADS) {
        let nearness = (PHASE_MEMORY * (phase * before.conj()).re).exp();
        let mut dm = phase * lowest;
        for choice in &mut row[..leads] {
            let fit = if leads == 1 { 1.0 } else { agreement.of(terms, |term| term.ratio(dm)) };
            let chance = match conductors {
                Conductors::Two => chance_of_a_peak(terms, dm),
                Conductors::Three => chance_among_phases(terms, dm),
            };
            *choice = (dm, nearness * fit * chance);
            dm *= lead_step;
        }
        phase *= phase_step;
    }
    choices[pick(&choices.map(|(_, chance)| chance), random.f64())].0
}
