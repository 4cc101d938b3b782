use super::coverage::{self, Gap};
use super::curves::{self, ModeCurves};
use super::emission::level_dbuv;
use super::noise::{Margin, Noise};
use super::{Bench, Job, Spread, Study};
use crate::emc::Loss;
use crate::network::{Mode, PerMode, Series};
use crate::project::{Candidate, Problems, Project};
use std::sync::{Arc, OnceLock};

/// The paper's estimate may stray this far outside the band, which then widens to hold it.
const STRAY_DB: f64 = 1.0;

/// Levels in dBµV at the emission's points.
pub struct Levels {
    pub modes: PerMode<Series>,
    pub total: Series,
    /// The edges of the band, tolerances included.
    pub worst: Series,
    pub best: Series,
}

/// One filter on the bench. Only the margins are worked out at once; the rest when it is first asked for.
pub struct Evaluation {
    pub bench: Arc<Bench>,
    pub candidate: Arc<Candidate>,
    pub grid: Series,
    pub(super) noise: Arc<Noise>,
    /// By the paper's estimate or the exact loss.
    pub estimate: Margin,
    /// The same, unless the band refutes it.
    pub margin: Margin,
    pub margin_low: Margin,
    pub margin_high_db: f64,
    pub promised: Margin,
    pub gaps: Vec<Gap>,
    /// `None` until a `Study` has run, or where nothing has a tolerance.
    pub spread: Option<Arc<Spread>>,
    curves: OnceLock<PerMode<ModeCurves>>,
    levels: OnceLock<Levels>,
}

impl Evaluation {
    /// With every toleranced value nominal.
    pub fn new(bench: &Arc<Bench>, candidate: Candidate, grid: Series) -> Self {
        let noise = Noise::new(bench, &candidate);
        Self::from_parts(bench, Arc::new(candidate), grid, Arc::new(noise), None)
    }

    /// With the tolerances sampled too, which can take a while.
    pub fn complete(project: &Project, bench: &Arc<Bench>, index: usize, grid: Series) -> Result<Self, Problems> {
        let nominal = Self::new(bench, project.candidate(index, &[])?, grid);
        let Some(mut study) = Study::new(project, index, &nominal) else { return Ok(nominal) };
        study.run();
        Ok(nominal.with_spread(study.spread()))
    }

    pub fn with_spread(&self, spread: Spread) -> Self {
        Self::from_parts(
            &self.bench,
            self.candidate.clone(),
            self.grid.clone(),
            self.noise.clone(),
            Some(Arc::new(spread)),
        )
    }

    fn from_parts(
        bench: &Arc<Bench>,
        candidate: Arc<Candidate>,
        grid: Series,
        noise: Arc<Noise>,
        spread: Option<Arc<Spread>>,
    ) -> Self {
        let margin_of = |volts: &[f64]| Margin::of(volts, &bench.emission.limit_v, &bench.emission.frequency_hz);
        let estimate = margin_of(&noise.total);
        let (low, high_db) = (margin_of(&noise.worst), margin_of(&noise.best).db);
        let is_refuted =
            estimate.db < low.db - STRAY_DB || estimate.db > high_db + STRAY_DB || estimate.db >= 0.0 && high_db < 0.0;
        let margin = if is_refuted { Margin::NONE } else { estimate };
        let margin_low = low.or_lower(margin).or_lower(spread.as_ref().map_or(margin, |spread| spread.margin_low));
        let margin_high_db =
            high_db.max(margin.db).max(spread.as_ref().map_or(f64::NAN, |spread| spread.margin_high_db));
        let is_judged = Mode::BOTH.iter().any(|&mode| bench.emission.has(mode) && candidate.filter.describes(mode));
        let mut gaps = if is_judged { coverage::gaps(bench, &candidate, &noise.worst) } else { Vec::new() };
        if let Some(spread) = spread.as_ref().filter(|_| gaps.is_empty()) {
            gaps.clone_from(&spread.gaps);
        }
        Self {
            margin,
            margin_low,
            margin_high_db,
            promised: margin_of(&noise.promised),
            gaps,
            estimate,
            bench: bench.clone(),
            candidate,
            grid,
            noise,
            spread,
            curves: OnceLock::new(),
            levels: OnceLock::new(),
        }
    }

    pub fn tolerance_names(&self) -> impl Iterator<Item = &String> {
        self.bench.equipment.provenance.tolerances.iter().chain(&self.candidate.provenance.tolerances)
    }

    pub fn awaits_study(&self) -> bool {
        self.spread.is_none() && self.tolerance_names().next().is_some()
    }

    pub fn is_refuted(&self) -> bool {
        self.margin.db.is_nan() && !self.estimate.db.is_nan()
    }

    pub fn operating_point(&self) -> usize {
        self.noise.operating_point
    }

    /// The estimate's margin where there is one, else the band's low end.
    pub fn deciding(&self) -> Margin {
        if self.margin.db.is_nan() { self.margin_low } else { self.margin }
    }

    pub fn losses_at(&self, hz: f64) -> PerMode<Loss> {
        self.candidate.filter.losses(hz, &self.bench.terminations(self.operating_point(), hz))
    }

    /// At the operating point that decides.
    pub fn curves(&self) -> &PerMode<ModeCurves> {
        self.curves.get_or_init(|| {
            let mut curves = curves::over(&self.grid, &self.bench, &self.candidate.filter, self.operating_point());
            for (mode, spread) in Mode::BOTH.into_iter().zip(self.spread.iter().cycle()) {
                curves[mode].low = spread.loss[mode].iter().map(|band| crate::units::db(band.low)).collect();
                curves[mode].high = spread.loss[mode].iter().map(|band| crate::units::db(band.high)).collect();
            }
            curves
        })
    }

    /// The band's upper edge, tolerances included.
    pub(super) fn worst_v(&self) -> &[f64] {
        self.spread.as_ref().map_or(&self.noise.worst, |spread| &spread.worst_v)
    }

    pub fn levels(&self) -> &Levels {
        self.levels.get_or_init(|| {
            let dbuv = |volts: &[f64]| -> Series { volts.iter().copied().map(level_dbuv).collect() };
            let total = dbuv(&self.noise.total);
            let edge = |volts: &[f64]| if volts == self.noise.total { total.clone() } else { dbuv(volts) };
            let best = self.spread.as_ref().map_or(&self.noise.best, |spread| &spread.best_v);
            Levels {
                modes: PerMode::new(|mode| dbuv(&self.noise.modes[mode])),
                worst: edge(self.worst_v()),
                best: edge(best),
                total,
            }
        })
    }

    /// What the 50 Ω curve alone would leave.
    pub fn promised_dbuv(&self) -> Series {
        self.noise.promised.iter().copied().map(level_dbuv).collect()
    }
}
