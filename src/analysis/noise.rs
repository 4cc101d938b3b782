//! The noise behind a filter, and its distance from the limit.

use super::Bench;
use super::transfer::{self, Transfer};
use crate::network::{Mode, PerMode};
use crate::project::Candidate;
use crate::units::db;

/// The least of limit − level. NaN where no point can be judged; −∞ where nothing bounds the level.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    pub db: f64,
    pub hz: f64,
    pub index: usize,
}

impl Margin {
    pub const NONE: Self = Self { db: f64::NAN, hz: f64::NAN, index: 0 };

    /// `self` where either has no value.
    pub fn or_lower(self, other: Self) -> Self {
        if other.db < self.db { other } else { self }
    }

    pub fn of(volts: &[f64], limit_v: &[f64], frequency_hz: &[f64]) -> Self {
        let (mut least, mut index) = (f64::NAN, 0);
        for (at, (level, limit)) in volts.iter().zip(limit_v).enumerate() {
            let ratio = limit / level;
            if ratio < least || least.is_nan() {
                (least, index) = (ratio, at);
            }
        }
        match least.is_nan() {
            true => Self::NONE,
            false => Self { db: db(least), hz: frequency_hz[index], index },
        }
    }
}

/// Volts at the emission's points, each the highest over the operating points. NaN is no value.
pub struct Noise {
    pub modes: PerMode<Vec<f64>>,
    pub total: Vec<f64>,
    /// The band's upper edge; NaN exactly where the point is not covered.
    pub worst: Vec<f64>,
    pub best: Vec<f64>,
    /// By the 50 Ω curve alone.
    pub promised: Vec<f64>,
    /// The one that decides.
    pub operating_point: usize,
}

impl Noise {
    pub fn new(bench: &Bench, candidate: &Candidate) -> Self {
        let emission = &bench.emission;
        let severity = |noise: &Self| {
            let margin = |volts| Margin::of(volts, &emission.limit_v, &emission.frequency_hz).db;
            Some(margin(&noise.total)).filter(|db| !db.is_nan()).unwrap_or_else(|| margin(&noise.worst))
        };
        let mut all = Self::at_operating_point(bench, candidate, 0);
        for point in 1..emission.volts.len() {
            let own = Self::at_operating_point(bench, candidate, point);
            if severity(&own) < severity(&all) {
                all.operating_point = point;
            }
            let Self { modes, total, worst, best, promised, .. } = &mut all;
            let pairs = [
                (&mut modes.dm, own.modes.dm),
                (&mut modes.cm, own.modes.cm),
                (total, own.total),
                (worst, own.worst),
                (best, own.best),
                (promised, own.promised),
            ];
            for (highest, own) in pairs {
                highest.iter_mut().zip(own).for_each(|(highest, own)| *highest = highest.max(own));
            }
        }
        all
    }

    fn at_operating_point(bench: &Bench, candidate: &Candidate, operating_point: usize) -> Self {
        let emission = &bench.emission;
        let sources = PerMode::new(|mode| {
            emission.volts[operating_point][mode].as_deref().filter(|_| candidate.filter.describes(mode))
        });
        let series = || vec![f64::NAN; emission.frequency_hz.len()];
        let mut noise = Self {
            modes: PerMode::new(|_| series()),
            total: series(),
            worst: series(),
            best: series(),
            promised: series(),
            operating_point,
        };
        let both = sources.dm.is_some() && sources.cm.is_some();
        let Some(any) = Mode::BOTH.into_iter().find(|&mode| sources[mode].is_some()) else { return noise };
        transfer::for_each(bench, candidate, operating_point, |index, transfer| {
            let volts = PerMode::new(|mode| sources[mode].map_or(f64::NAN, |volts| volts[index]));
            noise.modes.dm[index] = volts.dm * transfer.dm.cases()[0];
            noise.modes.cm[index] = volts.cm * transfer.cm.cases()[0];
            let mut cases = if !both {
                one_mode(volts[any], &transfer[any])
            } else if emission.tells_modes_apart {
                combined(volts, transfer, |dm, cm| dm + cm)
            } else {
                combined(volts, transfer, |dm, cm| (dm * dm + cm * cm).sqrt())
            };
            if !emission.tells_modes_apart {
                // At best all of the noise is in the mode that is better filtered, or in the one left undescribed.
                cases[2] = if both && !cases[1].is_nan() {
                    volts.dm * transfer.dm.cases()[2].min(transfer.cm.cases()[2])
                } else {
                    cases[2] * 0.0
                };
            }
            [noise.total[index], noise.worst[index], noise.best[index], noise.promised[index]] = cases;
        });
        noise
    }
}

#[inline]
fn higher(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline]
fn one_mode(volts: f64, transfer: &Transfer) -> [f64; 4] {
    let ([estimate, worst, best, promised], [line, neutral]) = (transfer.cases(), transfer.on_lines());
    let on_line = volts * higher(line, neutral);
    [on_line * estimate, on_line * worst, on_line * best, volts * promised]
}

/// The sources' relative phase is unknown, so on each line their magnitudes add (10), and the higher line counts.
/// For line scans, whose modes share one sum of squares, the most that can be left is the root of the squares.
#[inline]
fn combined(volts: PerMode<f64>, transfer: &PerMode<Transfer>, add: impl Fn(f64, f64) -> f64) -> [f64; 4] {
    let (dm, cm) = (transfer.dm.cases(), transfer.cm.cases());
    let (dm_lines, cm_lines) = (transfer.dm.on_lines(), transfer.cm.on_lines());
    let case = |case: usize| {
        let (dm, cm) = (volts.dm * dm[case], volts.cm * cm[case]);
        higher(add(dm * dm_lines[0], cm * cm_lines[0]), add(dm * dm_lines[1], cm * cm_lines[1]))
    };
    [case(0), case(1), case(2), add(volts.dm * dm[3], volts.cm * cm[3])]
}
