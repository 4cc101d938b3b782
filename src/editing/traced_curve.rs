//! A finished tracing, as a file for the project.

use crate::import::digitise::{Axes, Point};
use crate::intake::{
    FileOwner, FileRole, FileTarget, PlacedFile, Placement, PlacingEffect, ScanOwner, Staging, Wanted,
};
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
    /// The loss at 50 Ω of a filter that is not itself in the list: a fitted one, or a chain's member.
    InnerDatasheet {
        filter_path: String,
        mode: Mode,
    },
    /// Any other loss curve.
    Field {
        path: String,
    },
}

impl CurveDestination {
    /// For the field of a mode's loss at 50 Ω, in the filter at `filter_path`.
    pub fn of_datasheet(project: &Project, filter_path: String, mode: Mode) -> Self {
        if filter_path == super::filter::filter_path(project.selected) {
            Self::Datasheet(DatasheetCurve { mode, owner: FileOwner::SelectedFilter })
        } else {
            Self::InnerDatasheet { filter_path, mode }
        }
    }

    /// Whether the picture is likely to hold the other mode's curve too.
    pub fn has_other_mode(&self) -> bool {
        !matches!(self, Self::Field { .. })
    }

    pub fn datasheet(&self) -> Option<DatasheetCurve> {
        match self {
            Self::Datasheet(curve) => Some(*curve),
            Self::InnerDatasheet { .. } | Self::Field { .. } => None,
        }
    }

    fn staging(&self, project: Project, csv: String) -> Staging {
        let file = |mode: Mode| StoredFile::new(&format!("traced_{}.csv", mode.key()), csv.into_bytes());
        match self {
            Self::InnerDatasheet { filter_path, mode } => {
                let path = format!("{filter_path}/{}/datasheet/loss_50", mode.key());
                let target = FileTarget { path, wanted: Wanted::LOSS };
                Staging::new(project, vec![PlacedFile { file: file(*mode), target }], Vec::new())
            }
            Self::Field { path } => {
                let target = FileTarget { path: path.clone(), wanted: Wanted::LOSS };
                Staging::new(project, vec![PlacedFile { file: file(Mode::Dm), target }], Vec::new())
            }
            &Self::Datasheet(DatasheetCurve { mode, owner }) => {
                let new_filter = (owner == FileOwner::NewFilter).then(|| "Traced filter".into());
                let role = Some(FileRole::Loss(mode));
                let placement =
                    Placement { file: file(mode), role, new_filter, scan_owner: ScanOwner::First, is_guess: false };
                Staging::of_placements(project, &[placement])
            }
        }
    }

    /// What a curve that goes here would cost.
    pub fn effect_on(&self, project: Project) -> PlacingEffect {
        self.staging(project, String::new()).next_effect()
    }

    /// Of the filter that has just got a curve, which is the selected one by now.
    pub fn move_to_other_mode(&mut self) {
        match self {
            Self::Datasheet(curve) => {
                *curve = DatasheetCurve { mode: curve.mode.other(), owner: FileOwner::SelectedFilter }
            }
            Self::InnerDatasheet { mode, .. } => *mode = mode.other(),
            Self::Field { .. } => {}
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
