//! Why the margin is what it is.

use super::measurement::Measurement;
use crate::analysis::evaluation::Evaluation;
use crate::analysis::margin::Margin;
use crate::emc::{ModeFilter, shortfall_db};
use crate::network::{Mode, PerMode, Span, abs};
use crate::units::db;
use serde::Serialize;

/// A shallower dip, of less than half the power, is not worth naming.
const LEAST_RESONANCE_DB: f64 = 3.0;
/// A resonance within this ratio of the deciding point is taken for its cause.
const NEARBY_RATIO: f64 = 1.284;
/// Less than this would be shown as 0.0 dB.
const LEAST_CONVERSION_DB: f64 = 0.05;

/// The louder mode at the deciding point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Dominant {
    pub mode: Mode,
    /// Over the other mode, if that is known.
    pub lead_db: Option<f64>,
    /// That it is this mode, where the likely range leads.
    pub chance: Option<f64>,
    /// A resonance of this mode near the deciding point.
    pub resonance_hz: Option<f64>,
}

/// Where the reactances of converter and filter cancel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Resonance {
    pub mode: Mode,
    pub hz: f64,
    /// How much loss it takes away.
    pub depth_db: f64,
}

/// What one mode lacks of its required loss and the design margin. Negative where it has loss to spare.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Shortfall {
    pub db: f64,
    pub hz: f64,
    /// It misses the design margin even with the other mode silent.
    pub is_short_by_itself: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Advice {
    pub dominant: Option<Dominant>,
    pub shortfall: PerMode<Option<Shortfall>>,
    /// What mode conversion adds at the deciding point.
    pub conversion_db: Option<f64>,
    pub resonances: Vec<Resonance>,
    /// Where the real loss is below both of CISPR 17's curves.
    pub below_cispr17: PerMode<Vec<Span>>,
    /// Where the converter has several.
    pub worst_operating_point: Option<String>,
    /// Only the choice of the filter's last part stands between its data and an estimate.
    pub lacks_mains_side: bool,
    /// The one that would narrow the band most.
    pub next_measurement: Option<Measurement>,
}

impl Advice {
    pub(super) fn of(evaluation: &Evaluation) -> Self {
        // What follows from one guess of the converter would mislead.
        let is_inferred = evaluation.bench.is_inferred();
        let resonances = if is_inferred { Vec::new() } else { resonances(evaluation) };
        // The mains side is of use only next to the LISN.
        let last = evaluation.candidate.filter.members().pop();
        let lacks_mains_side = |mode: &Mode| match last.and_then(|member| member.mode_filter(*mode)) {
            Some(ModeFilter::Datasheet(sheet)) => sheet.lacks_only_mains_side(),
            _ => false,
        };
        let dominant = dominant(evaluation, &resonances);
        Self {
            worst_operating_point: worst_operating_point(evaluation, dominant.as_ref()),
            dominant,
            shortfall: PerMode::new(|mode| shortfall(evaluation, mode).filter(|_| !is_inferred)),
            conversion_db: conversion_db(evaluation).filter(|_| !is_inferred),
            resonances,
            below_cispr17: PerMode::new(|mode| if is_inferred { Vec::new() } else { evaluation.below_cispr17(mode) }),
            lacks_mains_side: Mode::BOTH.iter().any(lacks_mains_side),
            next_measurement: Measurement::most_useful(evaluation).filter(|_| !is_inferred),
        }
    }

    /// Where the standard's other line decides, the cause is on that line. Of scans, only the chosen one is explained.
    pub(super) fn take_cause_from(&mut self, partner: &Evaluation) {
        let is_model = partner.bench.equipment.converter.model().is_some();
        self.dominant = dominant(partner, &self.resonances).filter(|_| is_model);
        self.conversion_db = conversion_db(partner).filter(|_| is_model);
        self.worst_operating_point = worst_operating_point(partner, self.dominant.as_ref());
    }
}

/// None is the worst in a mode where one capture stands for them all.
fn worst_operating_point(evaluation: &Evaluation, dominant: Option<&Dominant>) -> Option<String> {
    let points = evaluation.bench.equipment.converter.operating_points();
    let is_modelled =
        |mode: Mode| dominant.is_none_or(|dominant| dominant.mode == mode) && points[0].captured[mode].is_none();
    (points.len() > 1 && Mode::BOTH.into_iter().any(is_modelled))
        .then(|| points[evaluation.operating_point()].name.clone())
}

/// Each mode's level at a point: its estimate, or else the most that it can be.
fn levels_at(evaluation: &Evaluation, point: Margin) -> PerMode<Option<f64>> {
    let emission = &evaluation.bench.emission;
    let losses = evaluation.fall_of_noise_at(emission.source_hz[point.index]);
    PerMode::new(|mode| {
        let unfiltered_v = emission.volts[evaluation.operating_point()][mode].as_ref()?[point.index];
        let loss = if evaluation.standing().is_some() { losses[mode].estimate } else { losses[mode].band.low };
        Some(unfiltered_v / loss).filter(|volts| !volts.is_nan())
    })
}

fn dominant(evaluation: &Evaluation, resonances: &[Resonance]) -> Option<Dominant> {
    if let Some(likely) = evaluation.leading_likely() {
        let dm_chance = likely.margin.dm_chance;
        let mode = if dm_chance >= 0.5 { Mode::Dm } else { Mode::Cm };
        return Some(Dominant {
            mode,
            lead_db: None,
            chance: Some(dm_chance.max(1.0 - dm_chance)),
            resonance_hz: None,
        });
    }
    let deciding = evaluation.deciding()?;
    let levels = levels_at(evaluation, deciding);
    let (mode, lead_db) = match (levels.dm, levels.cm) {
        (Some(dm), Some(cm)) if dm.is_infinite() && cm.is_infinite() => return None,
        (Some(dm), Some(cm)) => (if cm > dm { Mode::Cm } else { Mode::Dm }, Some(db(dm / cm).abs())),
        (Some(_), None) => (Mode::Dm, None),
        (None, Some(_)) => (Mode::Cm, None),
        (None, None) => return None,
    };
    let nearby = Span::new(deciding.hz / NEARBY_RATIO, deciding.hz * NEARBY_RATIO);
    let resonance = resonances.iter().find(|resonance| resonance.mode == mode && nearby.contains(resonance.hz));
    Some(Dominant { mode, lead_db, chance: None, resonance_hz: resonance.map(|resonance| resonance.hz) })
}

fn conversion_db(evaluation: &Evaluation) -> Option<f64> {
    let estimate = evaluation.standing().filter(|_| evaluation.shows_conversion())?;
    let levels = levels_at(evaluation, estimate);
    let added_db = db(evaluation.noise.total.estimate[estimate.index] / (levels.dm? + levels.cm?));
    (added_db.is_finite() && added_db >= LEAST_CONVERSION_DB).then_some(added_db)
}

fn shortfall(evaluation: &Evaluation, mode: Mode) -> Option<Shortfall> {
    let own = evaluation.bench.emission.margin_of(&evaluation.noise.modes[mode])?;
    let spare_db = own.db - evaluation.bench.equipment.setup.design_margin_db;
    spare_db.is_finite().then(|| Shortfall {
        db: shortfall_db(spare_db),
        hz: own.hz,
        is_short_by_itself: spare_db < 0.0,
    })
}

/// Within the limit's range.
fn resonances(evaluation: &Evaluation) -> Vec<Resonance> {
    let limited = evaluation.bench.equipment.setup.limit.span();
    let grid = &evaluation.grid;
    let mut found = Vec::new();
    for mode in Mode::BOTH {
        let curves = &evaluation.curves()[mode];
        let reactance = |index: usize| (curves.source[index].phasor() + curves.input[index].phasor()).im;
        for index in 1..grid.len() {
            let (before, after) = (reactance(index - 1), reactance(index));
            if !(before < 0.0 && after >= 0.0) {
                continue;
            }
            let hz = Span::new(grid[index - 1], grid[index]).at(before / (before - after));
            let source = evaluation.terminations(hz).source[mode].phasor();
            let input = evaluation.losses_at(hz)[mode].input_impedance.phasor();
            let depth_db = db(abs(input) / abs(source + input));
            if depth_db >= LEAST_RESONANCE_DB && limited.contains(hz) {
                found.push(Resonance { mode, hz, depth_db });
            }
        }
    }
    found
}
