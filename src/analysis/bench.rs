use super::emission::Emission;
use super::transfer::EVERY_POINT_UP_TO;
use crate::emc::{Converter, Terminations};
use crate::network::ascending_unique;
use crate::network::{PerMode, Series, Span};
use crate::project::{Equipment, Problems, Project};
use std::sync::OnceLock;

const GRID_POINTS_PER_DECADE: f64 = 130.0;

/// The converter on its LISN: all that is the same for every filter, worked out once.
pub struct Bench {
    pub equipment: Equipment,
    pub emission: Emission,
    /// For each operating point, at the emission's points; empty where those are too many to visit each.
    around: Vec<Vec<Terminations>>,
    unfiltered_dbuv: OnceLock<PerMode<Series>>,
}

impl Bench {
    pub fn new(project: &Project, deviations: &[f64]) -> Result<Self, Problems> {
        let equipment = project.equipment(deviations)?;
        let emission = Emission::new(&equipment).map_err(|mut problems| {
            let kind = project
                .get("/converter")
                .as_object()
                .and_then(|kinds| kinds.keys().find(|kind| project.get("/converter")[kind].is_object()));
            problems.0[0].path = format!("/converter/{}/switching_hz", kind.map_or("", String::as_str));
            problems
        })?;
        let mut bench = Self { equipment, emission, around: Vec::new(), unfiltered_dbuv: OnceLock::new() };
        if bench.emission.frequency_hz.len() <= EVERY_POINT_UP_TO {
            let at_points =
                |point| bench.emission.frequency_hz.iter().map(|&hz| bench.terminations(point, hz)).collect();
            bench.around = (0..bench.emission.volts.len()).map(at_points).collect();
        }
        Ok(bench)
    }

    pub fn terminations(&self, operating_point: usize, hz: f64) -> Terminations {
        Terminations {
            source: self.equipment.converter.impedance(operating_point, hz),
            load: self.equipment.setup.lisn.load(hz),
        }
    }

    pub(super) fn terminations_at_point(&self, operating_point: usize, index: usize) -> Terminations {
        let known = self.around.get(operating_point).map(|points| points[index]);
        known.unwrap_or_else(|| self.terminations(operating_point, self.emission.frequency_hz[index]))
    }

    pub fn unfiltered_dbuv(&self) -> &PerMode<Series> {
        self.unfiltered_dbuv.get_or_init(|| PerMode::new(|mode| self.emission.dbuv(mode)))
    }

    /// The range of the loss curves: the limit's, widened to show the filter's corner.
    pub fn span(&self) -> Span {
        let limit = self.equipment.setup.limit.span();
        Span::new(limit.low_hz.min(10e3), limit.high_hz.max(30e6))
    }

    /// Logarithmic, with the first harmonics among its points so that the curves pass through them.
    pub fn grid(&self) -> Series {
        let mut grid = self.span().log_grid(GRID_POINTS_PER_DECADE);
        if matches!(self.equipment.converter, Converter::Modelled { .. }) {
            grid.extend(self.emission.frequency_hz.iter().take(30));
            grid = ascending_unique(grid);
        }
        grid.into()
    }
}
