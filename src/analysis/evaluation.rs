//! The numbers for one filter on the bench.

use super::bench::Bench;
use super::coverage::{Gap, gaps};
use super::curves::{self, ModeCurves};
use super::emission::dbuv_of;
use super::likely::{Likely, Selection, Uncertainty};
use super::margin::{Estimate, Margin, Margins};
use super::noise::Noise;
use super::spread::Spread;
use crate::emc::{Loss, Swap, Terminations};
use crate::network::{Mode, PerMode, PortImpedance, Series, Span};
use crate::spec::Candidate;
use crate::units::{Dbuv, db};
use std::sync::{Arc, OnceLock};

/// Less than this share of the total is rounding, not mode conversion.
const LEAST_CONVERTED: f64 = 1e-4;
/// 1 dB. A converter whose ground is the − line always converts a little, which is not worth a curve.
const NOTABLE_CONVERSION: f64 = 1.12;
/// Where an unknown source could move the margin by more than this through mode conversion, there is no estimate.
const OPEN_CONVERSION_DB: f64 = 1.0;

/// A fit keeps only a few dozen circuits, and one that it did not keep may lie this far beyond them.
const BEYOND_FITS_DB: f64 = 1.0;
/// An estimate this near to the middle of the likely range stays the figure that leads.
const NEAR_THE_MIDDLE_DB: f64 = 1.5;

/// Levels in dBµV at the emission's points.
#[derive(Clone)]
pub struct Levels {
    pub modes: PerMode<Series>,
    pub total: Series,
    /// The edges of the band, tolerances included.
    pub worst: Series,
    pub best: Series,
}

/// Only the margins are worked out at once; the rest when it is first asked for.
#[derive(Clone)]
pub struct Evaluation {
    pub bench: Arc<Bench>,
    pub candidate: Candidate,
    /// The frequencies of the loss curves.
    pub grid: Series,
    pub(super) noise: Arc<Noise>,
    /// With every value as typed. `None` where no point can be judged.
    pub margins: Option<Margins>,
    /// What the 50 Ω curve alone would promise.
    pub margin_by_50_ohm: Option<Margin>,
    pub gaps: Vec<Gap>,
    /// On the bench's partner: against the standard's other line, from the trace for that.
    pub partner: Option<Arc<Evaluation>>,
    /// `None` until tolerances have been sampled, or where nothing has one.
    pub spread: Option<Arc<Spread>>,
    /// `None` until `with_likely_range`, or where the converter's draws are not yet at hand.
    pub likely: Option<Arc<Likely>>,
    /// Of a filter that has been scanned since: the same without those scans.
    pub foreseen: Option<Arc<Likely>>,
    curves: OnceLock<PerMode<ModeCurves>>,
    levels: OnceLock<Levels>,
}

impl Evaluation {
    pub fn new(bench: &Arc<Bench>, candidate: Candidate, grid: Series) -> Self {
        let emission = &bench.emission;
        let mut noise = Noise::new(bench, &candidate);
        let best_db = emission.margin_of(&noise.total.best).map_or(f64::INFINITY, |best| best.db);
        let worst = emission.margin_of(&noise.total.worst);
        if converts_into_unknown_source(bench, &candidate)
            && worst.is_some_and(|worst| best_db - worst.db > OPEN_CONVERSION_DB)
        {
            noise.total.estimate.fill(f64::NAN);
        }
        let estimate = emission.margin_of(&noise.total.estimate);
        let worst = worst.or(estimate);
        let has_mode_to_judge = Mode::BOTH.iter().any(|&mode| emission.has(mode) && candidate.filter.describes(mode));
        let gaps = match candidate.filter.is_blank() {
            true => gaps(bench, &candidate, &emission.bare_v()),
            false if has_mode_to_judge => gaps(bench, &candidate, &noise.total.worst),
            false => Vec::new(),
        };
        Self {
            margins: worst.map(|worst| Margins::new(estimate, worst, best_db)),
            margin_by_50_ohm: emission.margin_of(&noise.total.by_50_ohm),
            gaps,
            partner: bench
                .partner
                .as_ref()
                .map(|other| Arc::new(Self::new(other, candidate.clone(), Series::default()))),
            bench: bench.clone(),
            candidate,
            grid,
            noise: Arc::new(noise),
            spread: None,
            likely: None,
            foreseen: None,
            curves: OnceLock::new(),
            levels: OnceLock::new(),
        }
    }

    pub(super) fn with_spread(&self, spread: Spread) -> Self {
        Self {
            bench: self.bench.clone(),
            candidate: self.candidate.clone(),
            grid: self.grid.clone(),
            noise: self.noise.clone(),
            margins: spread.margins,
            margin_by_50_ohm: self.margin_by_50_ohm,
            gaps: if self.gaps.is_empty() { spread.gaps.clone() } else { self.gaps.clone() },
            partner: self
                .partner
                .as_deref()
                .map(|other| Arc::new(Self { margins: spread.partner_margins, ..other.clone() })),
            spread: Some(Arc::new(spread)),
            likely: self.likely.clone(),
            foreseen: self.foreseen.clone(),
            curves: OnceLock::new(),
            levels: OnceLock::new(),
        }
    }

    /// From the best draws of the converter that are at hand. `unsettled` says what would better them.
    pub fn with_likely_range(mut self) -> Self {
        self.partner = self.partner.map(|partner| Arc::new(Arc::unwrap_or_clone(partner).with_likely_range()));
        self.likely = self.own_uncertainty().and_then(|uncertainty| self.likely_with(&uncertainty));
        self.foreseen = self
            .earlier_uncertainty()
            .filter(|earlier| earlier.is_settled())
            .and_then(|earlier| self.likely_with(&earlier));
        self
    }

    fn uncertainty(&self) -> Option<&Arc<Uncertainty>> {
        self.margins.and_then(|_| self.bench.uncertainty())
    }

    /// The bench's, unless that would miss the point at which this filter's estimate is worst.
    fn own_uncertainty(&self) -> Option<Arc<Uncertainty>> {
        let (shared, Bench { spec, equipment, emission, .. }) = (self.uncertainty()?, self.bench.as_ref());
        match self.standing().map(|margin| margin.index).filter(|&point| shared.overlooks(emission.source_hz[point])) {
            None => Some(shared.clone()),
            point => Uncertainty::new(spec, equipment, emission, Selection { point, left_out: &[] }),
        }
    }

    /// Before this very filter was scanned, if it was.
    fn earlier_uncertainty(&self) -> Option<Arc<Uncertainty>> {
        let sets = self.likely.as_ref()?.confirming_sets();
        if sets.is_empty() { None } else { self.bench.uncertainty_without(sets) }
    }

    fn likely_with(&self, uncertainty: &Arc<Uncertainty>) -> Option<Arc<Likely>> {
        let total = &self.noise.total;
        let filtered_v = if self.standing().is_some() { &total.estimate } else { &total.worst };
        let draws = uncertainty.draws_at_hand(&self.bench.equipment, &self.bench.emission, filtered_v)?;
        Likely::new(uncertainty, draws, &self.candidate).map(Arc::new)
    }

    /// Those that the likely range waits for.
    pub(super) fn unsettled(&self) -> Vec<Arc<Uncertainty>> {
        let own = self.uncertainty().cloned().into_iter().chain(self.earlier_uncertainty());
        let of_partner = self.partner.iter().flat_map(|partner| partner.uncertainty().cloned());
        own.chain(of_partner).filter(|uncertainty| !uncertainty.is_settled()).collect()
    }

    /// `None` where nothing is assumed, and so there is no range to speak of.
    pub fn likely_range(&self) -> Option<&Likely> {
        self.likely.as_deref().filter(|likely| !likely.is_exact())
    }

    /// The margins that the verdict goes by: `margins`, with the likely range and its middle.
    pub fn leading_margins(&self) -> Option<Margins> {
        let margins = self.margins?;
        let Some(likely) = self.likely_range() else { return Some(margins) };
        let mut range = likely.margin;
        // The band takes the best fit's ports as exact, and the other fits are no less possible.
        let margins = match self.candidate.filter.has_fitted_circuit() {
            true => margins.widened(
                Margin { db: range.lowest_db - BEYOND_FITS_DB, ..margins.worst },
                range.highest_db + BEYOND_FITS_DB,
            ),
            false => margins,
        };
        let emission = &self.bench.emission;
        let as_typed = margins.standing().filter(|_| self.bench.has_typed_estimate());
        // A range that is drawn from every kind of converter at once is only a hint.
        if as_typed.is_none() && likely.is_for_any_converter() && !self.bench.is_inferred() {
            return Some(Margins { likely: Some(range), ..margins });
        }
        let middle_db = range.db.middle;
        let estimate = match as_typed {
            Some(own) if (own.db - middle_db).abs() <= NEAR_THE_MIDDLE_DB && (own.db >= 0.0) == (middle_db >= 0.0) => {
                (range.db.low, range.db.high) = (range.db.low.min(own.db), range.db.high.max(own.db));
                Estimate::Stands(own)
            }
            _ => {
                let index =
                    emission.frequency_hz.partition_point(|&hz| hz < range.hz).min(emission.frequency_hz.len() - 1);
                Estimate::Likely(Margin { db: middle_db, hz: range.hz, index })
            }
        };
        Some(Margins { estimate, likely: Some(range), chance: Some(range.chance), ..margins })
    }

    /// The likely range, where its middle is the figure that leads.
    pub fn leading_likely(&self) -> Option<&Arc<Likely>> {
        self.likely.as_ref().filter(|_| self.leading_margins().is_some_and(|margins| margins.leads_with_middle()))
    }

    /// The estimate's margin, unless it is missing or refuted.
    pub fn standing(&self) -> Option<Margin> {
        self.margins?.standing()
    }

    /// The estimate's margin where one stands, else the band's low end.
    pub fn deciding(&self) -> Option<Margin> {
        self.margins.map(|margins| margins.deciding())
    }

    /// The one that decides.
    pub fn operating_point(&self) -> usize {
        self.noise.operating_point
    }

    pub fn terminations(&self, hz: f64) -> Terminations {
        self.bench.equipment.terminations(self.operating_point(), hz)
    }

    pub fn losses_at(&self, hz: f64) -> PerMode<Loss> {
        self.candidate.filter.losses(hz, &self.terminations(hz))
    }

    /// The same, over that of a fitted filter.
    pub(super) fn fall_of_noise_at(&self, hz: f64) -> PerMode<Loss> {
        Swap::new(&self.candidate.filter, self.bench.equipment.converter.fitted()).losses(hz, &self.terminations(hz))
    }

    /// At the operating point that decides.
    pub fn curves(&self) -> &PerMode<ModeCurves> {
        self.curves.get_or_init(|| {
            let filter = &self.candidate.filter;
            let mut curves = curves::over(&self.grid, &self.bench.equipment, filter, self.operating_point());
            if let Some(spread) = &self.spread {
                for mode in Mode::BOTH {
                    curves[mode].low = spread.loss[mode].iter().map(|band| db(band.low)).collect();
                    curves[mode].high = spread.loss[mode].iter().map(|band| db(band.high)).collect();
                }
            }
            curves
        })
    }

    /// The parts of the grid within the limit's span at whose index `holds` is true.
    pub fn limited_spans(&self, holds: impl Fn(usize) -> bool) -> Vec<Span> {
        let limited = self.bench.equipment.setup.limit.span();
        Span::runs(&self.grid, |index| limited.contains(self.grid[index]) && holds(index))
    }

    /// Where the real loss is below both of CISPR 17's curves.
    pub fn below_cispr17(&self, mode: Mode) -> Vec<Span> {
        self.limited_spans(|index| self.curves()[mode].is_below_cispr17(index))
    }

    /// The band's upper edge, tolerances included.
    pub(super) fn worst_v(&self) -> &[f64] {
        self.spread.as_ref().map_or(&self.noise.total.worst, |spread| &spread.worst_v)
    }

    pub fn levels(&self) -> &Levels {
        self.levels.get_or_init(|| {
            let total = dbuv_of(&self.noise.total.estimate);
            let edge = |volts: &[f64]| if volts == self.noise.total.estimate { total.clone() } else { dbuv_of(volts) };
            let best_v = self.spread.as_ref().map_or(&self.noise.total.best, |spread| &spread.best_v);
            Levels {
                modes: PerMode::new(|mode| dbuv_of(&self.noise.modes[mode])),
                worst: edge(self.worst_v()),
                best: edge(best_v),
                total,
            }
        })
    }

    /// The total that goes with the estimate's margin: for an inferred converter, the middle of the likely range.
    pub fn estimated_dbuv(&self) -> Series {
        match self.likely.as_ref().filter(|_| self.bench.is_inferred()) {
            Some(likely) => self.bench.likely_dbuv(likely).middle,
            None => self.levels().total.clone(),
        }
    }

    /// At the bench's harmonics that have no limit, by the same reading as the figure that leads.
    pub fn unjudged_dbuv(&self) -> Series {
        let (unjudged, equipment) = (self.bench.unjudged(), &self.bench.equipment);
        match self.leading_likely().filter(|_| !unjudged.frequency_hz.is_empty()) {
            Some(likely) => likely.middle_dbuv_at(unjudged, equipment),
            None => unjudged.filtered_dbuv(
                equipment,
                &self.candidate.filter,
                self.standing().is_some() || self.margins.is_none(),
            ),
        }
    }

    /// What the 50 Ω curve alone would leave.
    pub fn dbuv_by_50_ohm(&self) -> Series {
        dbuv_of(&self.noise.total.by_50_ohm)
    }

    /// Mode conversion can be told from the modes' own levels.
    pub(super) fn shows_conversion(&self) -> bool {
        let filter = &self.candidate.filter;
        let Noise { modes, total, .. } = self.noise.as_ref();
        let is_notable =
            |index: usize| total.estimate[index] > NOTABLE_CONVERSION * (modes.dm[index] + modes.cm[index]);
        let is_by_converter =
            self.bench.equipment.setup.lisn.is_source_on_minus && (0..total.estimate.len()).any(is_notable);
        (filter.converts_modes() || is_by_converter) && self.bench.emission.tells_modes_apart()
    }

    /// What the higher line carries beyond the two modes' own levels, with gaps where that is next to nothing.
    pub fn converted_dbuv(&self) -> Option<Series> {
        let Noise { modes, total, .. } = self.noise.as_ref();
        let converted = |index: usize| {
            let volts = total.estimate[index] - modes.dm[index] - modes.cm[index];
            if volts > total.estimate[index] * LEAST_CONVERTED { Dbuv::from_volts(volts).0 } else { f64::NAN }
        };
        self.shows_conversion().then(|| (0..total.estimate.len()).map(converted).collect())
    }
}

/// What one mode turns into the other depends on the other's source, even where that has no noise of its own.
fn converts_into_unknown_source(bench: &Bench, candidate: &Candidate) -> bool {
    let Some(&hz) = bench.emission.source_hz.first().filter(|_| candidate.filter.converts_modes()) else {
        return false;
    };
    let sources = bench.equipment.terminations(0, hz).source;
    Mode::BOTH.iter().any(|&mode| matches!(sources[mode], PortImpedance::Unknown | PortImpedance::Magnitude(_)))
}
