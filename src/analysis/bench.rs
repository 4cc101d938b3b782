use super::emission::{Emission, dbuv_of};
use super::likely::{Draws, Likely, RangeCurve, Selection, Uncertainty};
use super::margin::Margin;
use super::unjudged::Unjudged;
use crate::emc::{Equipment, ScanQuality, Terminations, converter_with_real_parts};
use crate::network::{PerMode, Series, Span, ascending_unique};
use crate::project::{Project, read_equipment};
use crate::spec::{EquipmentSpec, MeasuredSpec, Problem, Problems, Values};
use crate::units::db;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A longer scan has its transfer worked out at knots and interpolated between them. Its levels are never thinned.
pub(super) const EVERY_POINT_UP_TO: usize = 5_000;
/// The loss curves show at least this range, which holds most filters' corners.
const SHOWN: Span = Span::new(10e3, 30e6);
/// About a point for each pixel of a plot.
const GRID_POINTS_PER_DECADE: f64 = 130.0;
/// Beyond these, harmonics lie about as close as the grid's own points.
const HARMONICS_IN_GRID: usize = 30;

/// The converter on its LISN: all that is the same for every filter, worked out once.
pub struct Bench {
    pub spec: Arc<EquipmentSpec>,
    /// What it was built from: one for each row of the spec's table.
    pub values: Vec<f64>,
    pub equipment: Equipment,
    pub emission: Emission,
    /// For each operating point, at the emission's points; empty where those are too many to visit each.
    around: Vec<Vec<Terminations>>,
    /// The same test against the standard's other line, where the scans' files hold a trace for it.
    pub partner: Option<Arc<Bench>>,
    unfiltered_dbuv: OnceLock<PerMode<Series>>,
    unjudged: OnceLock<Unjudged>,
    scan_quality: OnceLock<ScanQuality>,
    bare_margin: OnceLock<Option<Margin>>,
    with_real_parts: OnceLock<Option<Arc<Bench>>>,
    uncertainty: OnceLock<Option<Arc<Uncertainty>>>,
    /// The same without some sets of scans, by their numbers.
    uncertainty_without: Mutex<BTreeMap<Vec<usize>, Option<Arc<Uncertainty>>>>,
}

impl Bench {
    /// At nominal values.
    pub fn of(project: &Project) -> Result<Arc<Self>, Problems> {
        Self::nominal(read_equipment(project)?)
    }

    /// It finishes any capture in one piece; a `CaptureJob` can do that first.
    pub fn nominal(spec: Arc<EquipmentSpec>) -> Result<Arc<Self>, Problems> {
        let values = spec.parameters.nominal_values();
        Ok(Arc::new(Self::new(spec, values)?))
    }

    pub fn new(spec: Arc<EquipmentSpec>, values: Vec<f64>) -> Result<Self, Problem> {
        let equipment = spec.build(Values(&values))?;
        Ok(Self::with_partner(&spec, &values, equipment))
    }

    fn with_partner(spec: &Arc<EquipmentSpec>, values: &[f64], equipment: Equipment) -> Self {
        let partner = equipment.for_partner_line().map(|other| Arc::new(Self::with_equipment(spec, values, other)));
        Self { partner, ..Self::with_equipment(spec, values, equipment) }
    }

    fn with_equipment(spec: &Arc<EquipmentSpec>, values: &[f64], equipment: Equipment) -> Self {
        let emission = Emission::new(&equipment);
        let mut around = Vec::new();
        if emission.source_hz.len() <= EVERY_POINT_UP_TO {
            for point in 0..emission.volts.len() {
                around.push(emission.source_hz.iter().map(|&hz| equipment.terminations(point, hz)).collect());
            }
        }
        Self {
            spec: spec.clone(),
            values: values.to_vec(),
            equipment,
            emission,
            around,
            partner: None,
            unfiltered_dbuv: OnceLock::new(),
            unjudged: OnceLock::new(),
            scan_quality: OnceLock::new(),
            bare_margin: OnceLock::new(),
            with_real_parts: OnceLock::new(),
            uncertainty: OnceLock::new(),
            uncertainty_without: Mutex::default(),
        }
    }

    /// With poor real parts in place of the converter's ideal ones; `None` where it has none.
    pub(super) fn with_real_parts(&self) -> Option<&Arc<Bench>> {
        let build = || {
            let converter = converter_with_real_parts(&self.equipment.converter, &mut |lack| {
                lack.poor(self.equipment.has_dc_parts())
            })?;
            let equipment = Equipment { setup: self.equipment.setup.clone(), converter };
            Some(Arc::new(Self::with_partner(&self.spec, &self.values, equipment)))
        };
        self.with_real_parts.get_or_init(build).as_ref()
    }

    /// `None` where there is no noise.
    pub(super) fn uncertainty(&self) -> Option<&Arc<Uncertainty>> {
        self.uncertainty
            .get_or_init(|| Uncertainty::new(&self.spec, &self.equipment, &self.emission, Selection::default()))
            .as_ref()
    }

    /// The best that are at hand, for no filter in particular.
    pub(super) fn converter_draws(&self) -> Option<Arc<Draws>> {
        self.uncertainty()?.draws_at_hand(&self.equipment, &self.emission, &self.emission.bare_v())
    }

    /// As it was before the sets of scans with these numbers were taken.
    pub(super) fn uncertainty_without(&self, sets: Vec<usize>) -> Option<Arc<Uncertainty>> {
        let mut known = self.uncertainty_without.lock().unwrap_or_else(PoisonError::into_inner);
        known
            .entry(sets)
            .or_insert_with_key(|sets| {
                Uncertainty::new(&self.spec, &self.equipment, &self.emission, Selection { left_out: sets, point: None })
            })
            .clone()
    }

    /// No single set of values stands for the converter, so the estimate is the middle of the likely range.
    pub fn is_inferred(&self) -> bool {
        self.spec.converter.measured().is_some_and(MeasuredSpec::is_inferred)
    }

    /// The estimate with every value as typed is a best figure, and neither a bound nor one guess among many.
    pub(super) fn has_typed_estimate(&self) -> bool {
        self.emission.tells_modes_apart() && !self.is_inferred()
    }

    pub fn unjudged(&self) -> &Unjudged {
        self.unjudged.get_or_init(|| Unjudged::of(&self.equipment))
    }

    pub fn scan_quality(&self) -> ScanQuality {
        let Equipment { setup, converter } = &self.equipment;
        *self
            .scan_quality
            .get_or_init(|| converter.scans().map(|scans| ScanQuality::of(scans, setup)).unwrap_or_default())
    }

    /// With no filter at all, or as scanned with the fitted one.
    pub fn bare_margin(&self) -> Option<Margin> {
        *self.bare_margin.get_or_init(|| self.emission.margin_of(&self.emission.bare_v()))
    }

    pub fn bare_dbuv(&self) -> Series {
        dbuv_of(&self.emission.bare_v())
    }

    /// The noise behind one of this bench's filters, at the emission's points.
    pub fn likely_dbuv(&self, likely: &Likely) -> RangeCurve {
        likely.noise_dbuv(&self.emission.frequency_hz, &self.bare_dbuv())
    }

    pub(super) fn terminations_at_point(&self, operating_point: usize, index: usize) -> Terminations {
        match self.around.get(operating_point) {
            Some(points) => points[index],
            None => self.equipment.terminations(operating_point, self.emission.source_hz[index]),
        }
    }

    /// With the estimate of a fitted filter's loss added back.
    pub fn unfiltered_dbuv(&self) -> &PerMode<Series> {
        self.unfiltered_dbuv.get_or_init(|| {
            let scanned = PerMode::new(|mode| self.emission.dbuv(mode));
            let Some(fitted) = self.equipment.converter.fitted() else { return scanned };
            let points = self.emission.source_hz.iter().enumerate();
            let losses: Vec<_> =
                points.map(|(index, &hz)| fitted.losses(hz, &self.terminations_at_point(0, index))).collect();
            PerMode::new(|mode| {
                scanned[mode].iter().zip(&losses).map(|(dbuv, loss)| dbuv + db(loss[mode].estimate)).collect()
            })
        })
    }

    /// The range of the loss curves: the limit's, widened to show the filter's corner.
    pub fn span(&self) -> Span {
        let limit = self.equipment.setup.limit.span();
        Span::new(limit.low_hz.min(SHOWN.low_hz), limit.high_hz.max(SHOWN.high_hz))
    }

    /// Logarithmic, with the first harmonics among its points so that the curves pass through them.
    pub fn grid(&self) -> Series {
        let mut grid = self.span().log_grid(GRID_POINTS_PER_DECADE);
        if self.equipment.converter.model().is_some() {
            grid.extend(self.emission.source_hz.iter().take(HARMONICS_IN_GRID));
            grid = ascending_unique(grid);
        }
        grid.into()
    }
}
