//! How the clicked line looks: learnt near the click, and then held against the ink that a path meets.

use super::beam::Path;
use super::costs;
use super::dashes::{Dashes, Phase, Sample};
use super::heading::Heading;
use super::raster::quantile;
use super::runs::{Column, Run};

/// Ink that covers less than this share of the line's height is a gap's end, a label's edge or a piece of the grid.
const THIN_COVER: f64 = 0.6;

#[derive(Clone, Copy)]
pub enum Pattern {
    /// Not learnt yet.
    Any,
    Solid,
    Dashed(Dashes),
}

#[derive(Clone, Copy)]
pub struct Style {
    /// In cells, at right angles to the line.
    pub width: f64,
    /// How far the line itself strays from its colour, as it does in a JPEG.
    usual_off_hue: f64,
    pub pattern: Pattern,
}

/// A column in which nothing else is drawn on the line.
pub struct Sighting {
    /// Along the line, and the line's length within the column.
    pub at: f64,
    pub length: f64,
    /// `None` between dashes.
    pub run: Option<Run>,
    pub weight: f64,
}

impl Style {
    pub fn unknown(width: f64) -> Self {
        Self { width, usual_off_hue: 0.05, pattern: Pattern::Any }
    }

    /// The `sightings` ascend.
    pub fn learn(&mut self, sightings: &[Sighting]) {
        let width_of = |seen: &Sighting| seen.run.map(|run| run.inked / seen.length);
        let mut widths: Vec<f64> = sightings.iter().filter_map(width_of).collect();
        let mut off_hues: Vec<f64> = sightings.iter().filter_map(|seen| Some(seen.run?.off_hue)).collect();
        if !widths.is_empty() {
            // Above the median, because the ends of dashes are thin.
            self.width = quantile(&mut widths, 0.65);
            self.usual_off_hue = quantile(&mut off_hues, 0.6);
        }
        let sample = |seen: &Sighting| {
            let cover = width_of(seen).map_or(0.0, |width| (width / self.width).min(1.0));
            Sample { at: seen.at, length: seen.length, cover, weight: seen.weight }
        };
        let samples: Vec<Sample> = sightings.iter().map(sample).collect();
        self.pattern = Dashes::learn(&samples).map_or(Pattern::Solid, Pattern::Dashed);
    }

    /// The same line, travelled the other way.
    pub fn reversed(mut self) -> Self {
        if let Pattern::Dashed(dashes) = &mut self.pattern {
            dashes.reverse();
        }
        self
    }

    /// With a margin, since a gap may be seen across a bend.
    pub fn longest_gap(&self) -> f64 {
        match &self.pattern {
            Pattern::Any => 4.0 + 5.0 * self.width,
            Pattern::Solid => 0.0,
            Pattern::Dashed(dashes) => 2.5 + 1.5 * dashes.longest_gap,
        }
    }

    /// Whether `run` holds more than this line.
    pub fn is_thick(&self, run: Run, heading: Heading) -> bool {
        run.height() > 1.2 * self.width * heading.length() + 0.5
    }

    pub fn gap_misfit(&self, phase: &mut Phase) -> f64 {
        match &self.pattern {
            Pattern::Dashed(dashes) => costs::PATTERN_WEIGHT * (dashes.see(phase, 0.0) - dashes.usual_misfit),
            Pattern::Any | Pattern::Solid => costs::UNKNOWN_GAP,
        }
    }

    /// How unlike this line `run` is. `path` takes note of the dash that it is in.
    pub fn ink_misfit(&self, path: &mut Path, run: Run, column: &Column, is_taken: bool) -> f64 {
        let own_height = self.width * path.heading.length();
        let cover = (run.height() / own_height).min(1.0);
        let is_thick = self.is_thick(run, path.heading);
        let is_thin = run.height() < THIN_COVER * self.width && !matches!(self.pattern, Pattern::Any);
        path.recent.thin_columns = if is_thin { path.recent.thin_columns + 1.0 } else { 0.0 };
        let shape = match &self.pattern {
            _ if run.inked > 3.0 * own_height + 5.0 * self.width => costs::COVERED,
            _ if column.is_behind_label(run.middle()) => costs::IN_LABEL,
            _ if path.recent.thin_columns > 3.0 => costs::LOST,
            Pattern::Dashed(_) if is_thick || is_taken => costs::FILLED,
            Pattern::Dashed(dashes) => {
                path.recent.dash = if cover < THIN_COVER { 0.0 } else { path.recent.dash + path.heading.length() };
                let misfit = costs::PATTERN_WEIGHT * (dashes.see(&mut path.phase, cover) - dashes.usual_misfit);
                if path.recent.dash > 1.3 * dashes.longest_dash + 2.0 { costs::OVERLONG_DASH } else { misfit }
            }
            Pattern::Solid if is_thick && !run.is_partly_hidden() => costs::THICKER,
            Pattern::Solid => 5.0 * (THIN_COVER - cover).max(0.0),
            Pattern::Any => 0.2 * (THIN_COVER - cover).max(0.0),
        };
        shape + self.hue_misfit(run, column)
    }

    fn hue_misfit(&self, run: Run, column: &Column) -> f64 {
        // A blurred neighbour tints the line.
        if run.is_partly_hidden() || column.is_ruled {
            return 0.0;
        }
        (6.0 * (run.off_hue - 1.5 * self.usual_off_hue - 0.04)).clamp(0.0, costs::OTHER_HUE)
    }
}
