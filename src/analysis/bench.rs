use super::emission::Emission;
use crate::emc::{Equipment, Terminations};
use crate::network::{PerMode, Series, Span, ascending_unique};
use crate::project::{Project, read_equipment};
use crate::spec::{EquipmentSpec, Problem, Problems, Values};
use std::sync::{Arc, OnceLock};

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
    unfiltered_dbuv: OnceLock<PerMode<Series>>,
}

impl Bench {
    /// At nominal values.
    pub fn of(project: &Project) -> Result<Arc<Self>, Problems> {
        let spec = read_equipment(project)?;
        let values = spec.parameters.nominal_values();
        Ok(Arc::new(Self::new(spec, values)?))
    }

    pub fn new(spec: Arc<EquipmentSpec>, values: Vec<f64>) -> Result<Self, Problem> {
        let equipment = spec.build(Values(&values))?;
        let emission = Emission::new(&equipment);
        let mut around = Vec::new();
        if emission.frequency_hz.len() <= EVERY_POINT_UP_TO {
            for point in 0..emission.volts.len() {
                around.push(emission.frequency_hz.iter().map(|&hz| equipment.terminations(point, hz)).collect());
            }
        }
        Ok(Self { spec, values, equipment, emission, around, unfiltered_dbuv: OnceLock::new() })
    }

    pub(super) fn terminations_at_point(&self, operating_point: usize, index: usize) -> Terminations {
        match self.around.get(operating_point) {
            Some(points) => points[index],
            None => self.equipment.terminations(operating_point, self.emission.frequency_hz[index]),
        }
    }

    pub fn unfiltered_dbuv(&self) -> &PerMode<Series> {
        self.unfiltered_dbuv.get_or_init(|| PerMode::new(|mode| self.emission.dbuv(mode)))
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
            grid.extend(self.emission.frequency_hz.iter().take(HARMONICS_IN_GRID));
            grid = ascending_unique(grid);
        }
        grid.into()
    }
}
