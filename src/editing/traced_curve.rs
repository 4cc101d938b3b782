//! A finished tracing, as a file for the project.

use crate::import::digitise::{Axes, Point};
use crate::intake::{FileOwner, FileRole, FileTarget, PlacedFile, Placement, PlacingEffect, Staging, Wanted};
use crate::network::{Mode, Span};
use crate::project::{Project, StoredFile};
use serde_json::Value;

/// A filter's loss at 50 Ω.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DatasheetCurve {
    pub mode: Mode,
    pub owner: FileOwner,
}

/// For a picture that no field has asked for.
impl Default for DatasheetCurve {
    fn default() -> Self {
        Self { mode: Mode::Dm, owner: FileOwner::NewFilter }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum CurveDestination {
    Datasheet(DatasheetCurve),
    /// Any other loss curve.
    Field {
        path: String,
    },
}

impl CurveDestination {
    pub fn datasheet(&self) -> Option<DatasheetCurve> {
        match self {
            Self::Datasheet(curve) => Some(*curve),
            Self::Field { .. } => None,
        }
    }

    fn staging(&self, project: Project, csv: String) -> Staging {
        let file = |mode: Mode| StoredFile::new(&format!("traced_{}.csv", mode.key()), csv.into_bytes());
        match self {
            Self::Field { path } => {
                let target = FileTarget { path: path.clone(), wanted: Wanted::LOSS };
                Staging::new(project, vec![PlacedFile { file: file(Mode::Dm), target }], Vec::new())
            }
            &Self::Datasheet(DatasheetCurve { mode, owner }) => {
                let new_filter = (owner == FileOwner::NewFilter).then(|| "Traced filter".into());
                let role = Some(FileRole::Loss(mode));
                Staging::of_placements(project, &[Placement { file: file(mode), role, new_filter, is_guess: false }])
            }
        }
    }

    /// What a curve that goes here would cost.
    pub fn effect_on(&self, project: Project) -> PlacingEffect {
        self.staging(project, String::new()).next_effect()
    }

    /// Of the filter that has just got a curve, which is the selected one by now.
    pub fn move_to_other_mode(&mut self) {
        if let Self::Datasheet(curve) = self {
            *curve = DatasheetCurve { mode: curve.mode.other(), owner: FileOwner::SelectedFilter };
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TracedCurve {
    csv: String,
    pub summary: String,
}

impl TracedCurve {
    pub fn new(axes: &Axes, points: &[Point]) -> Result<Self, String> {
        if points.len() < 2 {
            return Err("The curve needs at least two points.".into());
        }
        let mut span = Span::new(f64::MAX, 0.0);
        for &point in points {
            let (hz, _) = axes.value(point);
            span = Span::new(span.low_hz.min(hz), span.high_hz.max(hz));
        }
        Ok(Self { csv: axes.csv(points), summary: format!("{} points, {span}", points.len()) })
    }

    /// The project with the curve in it.
    pub fn added_to(&self, project: Project, destination: &CurveDestination) -> Result<Project, String> {
        let staging = destination.staging(project, self.csv.clone()).answered(&Value::Null, None)?;
        Ok(staging.project().clone())
    }
}
