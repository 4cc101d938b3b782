//! Scans that no one passive converter could have given.

use super::evidence::ScanEvidence;
use crate::network::{Percentiles, median};
use crate::units::Dbuv;
use serde::Serialize;

/// A scan that is this far off the others throughout has more than the usual error.
const LEAST_SLIP_DB: f64 = 3.0;
/// An unbalanced converter may well be a few decibels louder on one line.
const LEAST_SLIP_BETWEEN_LINES_DB: f64 = 8.0;
/// Converters with more parts than the model still fit to less than this.
const MOST_SCATTER_DB: f64 = 2.3;
/// A slip is the whole story only if the scans then fit this well.
const GOOD_FIT_DB: f64 = 1.3;
/// A scan is the odd one if it misses by this many times as much as any scan behind another filter.
const ODD_ONE_RATIO: f64 = 1.5;
/// Harmonics stand apart below this. If they move by more than `LEAST_SHIFT`, the converter runs differently.
const HARMONICS_APART_HZ: f64 = 2e6;
const LEAST_SHIFT: f64 = 0.012;
/// 100 V RMS in one harmonic, which no converter puts on a LISN.
const LOUDEST_DBUV: f64 = 160.0;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Conflict {
    /// It reads this much higher than the others would have it, at every frequency.
    Level { file: String, excess_db: f64 },
    /// Its harmonics lie elsewhere, and its levels do not fit.
    OtherLoad { file: String },
    /// The scans fit no one converter. One file is named where the others agree.
    Shape { files: Vec<String> },
    /// The filter that is named is too good: without it, the noise would be this high.
    TooLoud { file: String, dbuv: f64, hz: f64 },
}

impl Conflict {
    /// How much further the prediction may be off either way, since something is not as it was described.
    pub fn doubt_db(&self) -> f64 {
        const OF_ANY_CONFLICT_DB: f64 = 4.0;
        const USUAL_LOUDEST_DBUV: f64 = 140.0;
        match self {
            Self::Level { .. } => OF_ANY_CONFLICT_DB,
            Self::OtherLoad { .. } | Self::Shape { .. } => 3.0 * OF_ANY_CONFLICT_DB,
            Self::TooLoud { dbuv, .. } => dbuv - USUAL_LOUDEST_DBUV,
        }
    }
}

/// What one draw made of the scans.
pub struct DrawFit<'a> {
    pub offsets_db: &'a [f64],
    pub misfits_db: &'a [f64],
    pub scatter_db: f64,
    /// The level with no filter that is highest, and its frequency.
    pub loudest: (Dbuv, f64),
}

pub fn find_conflict(evidence: &ScanEvidence, fits: &[DrawFit]) -> Option<Conflict> {
    let file = |trace: usize| evidence.traces[trace].scan.file.to_string();
    let scatter_db = median(fits.iter().map(|fit| fit.scatter_db))?;
    let slip = slipped_trace(evidence, fits);
    if scatter_db <= MOST_SCATTER_DB && slip.is_none() {
        let loudest = Percentiles::of(fits.iter().map(|fit| fit.loudest.0.0))?;
        let hz = median(fits.iter().map(|fit| fit.loudest.1))?;
        let is_behind_filter = evidence.sets[0].fitted.is_some();
        return (is_behind_filter && loudest.low > LOUDEST_DBUV).then(|| Conflict::TooLoud {
            file: file(0),
            dbuv: loudest.low,
            hz,
        });
    }
    if let Some(trace) = (1..evidence.traces.len()).find(|&trace| has_other_harmonics(evidence, trace)) {
        return Some(Conflict::OtherLoad { file: file(trace) });
    }
    Some(match slip {
        Some((trace, excess_db)) if scatter_db <= GOOD_FIT_DB => Conflict::Level { file: file(trace), excess_db },
        Some((trace, _)) if scatter_db <= MOST_SCATTER_DB && evidence.sets.len() > 2 => {
            Conflict::Shape { files: vec![file(trace)] }
        }
        _ => {
            // A file with two channels is two traces.
            let mut files: Vec<String> = suspects(evidence, fits).into_iter().map(file).collect();
            files.dedup();
            Conflict::Shape { files }
        }
    })
}

/// The one furthest from the others. Of two, the later is blamed.
fn slipped_trace(evidence: &ScanEvidence, fits: &[DrawFit]) -> Option<(usize, f64)> {
    let traces = &evidence.traces;
    let least_db = if evidence.sets.len() > 1 { LEAST_SLIP_DB } else { LEAST_SLIP_BETWEEN_LINES_DB };
    let mut furthest: Option<(usize, f64)> = None;
    for (own, trace) in traces.iter().enumerate() {
        let is_comparable = |other: &usize| {
            *other != own && (evidence.split.is_some() || traces[*other].scan.terminal == trace.scan.terminal)
        };
        let excess_db = |fit: &DrawFit| {
            let others_db = median((0..traces.len()).filter(is_comparable).map(|other| fit.offsets_db[other]))?;
            Some(fit.offsets_db[own] - others_db)
        };
        if let Some(excess_db) = median(fits.iter().filter_map(excess_db))
            && excess_db.abs() >= furthest.map_or(least_db, |(_, so_far)| so_far.abs() - 0.01)
        {
            furthest = Some((own, excess_db));
        }
    }
    furthest
}

fn has_other_harmonics(evidence: &ScanEvidence, trace: usize) -> bool {
    let shifts = evidence.peaks.iter().filter(|peak| peak.hz < HARMONICS_APART_HZ).filter_map(|peak| {
        let (first, own) = (peak.readings[0]?, peak.readings[trace]?);
        (!first.is_floor && !own.is_floor).then(|| (own.hz / first.hz - 1.0).abs())
    });
    median(shifts).is_some_and(|shift| shift > LEAST_SHIFT)
}

fn suspects(evidence: &ScanEvidence, fits: &[DrawFit]) -> Vec<usize> {
    let all: Vec<usize> = (0..evidence.traces.len()).collect();
    let misfit_db = |trace: usize| median(fits.iter().map(|fit| fit.misfits_db[trace])).unwrap_or(0.0);
    let stands_out = |&own: &usize| {
        let mut others = all.iter().filter(|&&other| evidence.traces[other].set != evidence.traces[own].set);
        others.all(|&other| misfit_db(own) > ODD_ONE_RATIO * misfit_db(other))
    };
    let odd: Vec<usize> = all.iter().copied().filter(stands_out).collect();
    if odd.is_empty() || evidence.sets.len() < 3 { all } else { odd }
}
