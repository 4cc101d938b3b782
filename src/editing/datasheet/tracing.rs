//! Whether a click on a printed line is a new curve or a repair, and which filter a new curve joins.

use super::backdrop::Backdrop;
use super::destination::Destination;
use super::editor::{SheetEditor, Tool};
use super::roles::main_role;
use super::scene::Touch;
use super::sheet::{CurveData, SheetCurve};
use crate::import::picture::{Trace, height_at};
use crate::network::Mode;
use filterfit_datasheet::{Area, Point, Proposal};

const NO_LINE: &str = "There is no line there. Click on the curve itself, or place its points one by one.";
const ANOTHER_CURVE: &str = "That seems to be another curve. To add it, use a Trace button. To repair the selected \
                             curve with it, click there again.";
/// Two traces of one printed line are nearer than this share of the frame's height.
const SAME_LINE_SHARE: f64 = 0.015;
const PLACES_COMPARED: u8 = 100;

/// In doubt there, or not traced so far.
pub(super) fn is_weak_at(trace: &Trace, x: f64) -> bool {
    height_at(&trace.points, x).is_none() || trace.doubtful.iter().any(|stretch| stretch.contains(&x))
}

/// Over the frequencies that both have.
fn are_mostly_apart(first: &Trace, second: &Trace, frame: Area) -> bool {
    let mut lead = 0;
    for place in 0..PLACES_COMPARED {
        let x = frame.left + frame.width() * f64::from(place) / f64::from(PLACES_COMPARED);
        if let (Some(one), Some(other)) = (height_at(&first.points, x), height_at(&second.points, x)) {
            lead += if (one - other).abs() > SAME_LINE_SHARE * frame.height() { 1 } else { -1 };
        }
    }
    lead > 0
}

impl SheetEditor {
    /// The plot's curves that are in use, which a trace keeps off.
    fn other_curves(&self, plot: usize, but: Option<usize>) -> Vec<&[Point]> {
        let numbered = self.sheet.curves.iter().enumerate();
        let others = numbered.filter(|(index, curve)| Some(*index) != but && curve.plot() == Some(plot));
        others.filter(|(_, curve)| curve.role.is_some()).map(|(_, curve)| curve.points()).collect()
    }

    /// Its candidate is ticked. Where only one can be, any that the user has traced counts too.
    fn is_wanted(&self, curve: &SheetCurve) -> bool {
        self.sheet.chosen().contains(&curve.candidate)
            || self.destination != Destination::NewFilters && curve.is_traced()
    }

    fn lacks(&self, curve: &SheetCurve, mode: Mode) -> bool {
        curve.plot().is_some() && self.sheet.count_with_role(curve.candidate, main_role(mode)) == 0
    }

    /// The mode whose curve is still to be traced: for the filter in hand, or else for another that is wanted.
    pub(super) fn next_mode(&self) -> Option<Mode> {
        let first = match self.destination {
            Destination::Filter { mode, .. } => mode,
            Destination::NewFilters => Mode::Dm,
            Destination::Field { .. } => return None,
        };
        let curves = &self.sheet.curves;
        let Some(in_hand) = self.selected.and_then(|index| curves.get(index)).or(curves.last()) else {
            return Some(first);
        };
        let missing = |curve| [first, first.other()].into_iter().find(|&mode| self.lacks(curve, mode));
        missing(in_hand).or_else(|| curves.iter().filter(|curve| self.is_wanted(curve)).find_map(missing))
    }

    /// A new curve joins a candidate that lacks its mode: one on its own plot first, and the earliest of several, as
    /// people go through the products in the same order for both modes.
    fn candidate_for(&mut self, plot: usize, mode: Mode) -> usize {
        let open = self.sheet.curves.iter().filter(|curve| self.lacks(curve, mode));
        let near = open.filter(|curve| curve.plot() == Some(plot) || self.is_wanted(curve));
        let best = near.min_by_key(|curve| (curve.plot() != Some(plot), !self.is_wanted(curve)));
        best.map(|curve| curve.candidate).unwrap_or_else(|| self.sheet.add_candidate(self.sheet.plots[plot].page))
    }

    /// Selects it.
    pub(super) fn add_curve(&mut self, plot: usize, mode: Mode, trace: Trace) {
        let candidate = self.candidate_for(plot, mode);
        let (data, role) = (CurveData::Drawn { plot, trace }, Some(main_role(mode)));
        self.sheet.curves.push(SheetCurve { data, proposal: Proposal::default(), role, candidate });
        self.tick(candidate, true);
        self.selected = Some(self.sheet.curves.len() - 1);
    }

    pub(super) fn trace_new(&mut self, plot: usize, mode: Mode, touch: Touch, backdrop: Backdrop) {
        let frame = self.sheet.plots[plot].frame;
        let Some(trace) = backdrop.trace(frame, None, touch.at, &self.other_curves(plot, None)) else {
            return self.refusal = Some(NO_LINE.into());
        };
        self.add_curve(plot, mode, trace);
        self.tool = self.next_mode().map_or(Tool::Repair, Tool::Trace);
    }

    /// A line that is mostly not the selected curve is the mode that is missing. If none is, the user is asked.
    pub(super) fn repair(&mut self, plot: usize, touch: Touch, backdrop: Backdrop) {
        let Some(earlier) = self.selected_trace(touch.scene).cloned() else { return };
        let is_insisted = self.questioned.take().is_some_and(|at| touch.reaches(at));
        let (frame, others) = (self.sheet.plots[plot].frame, self.other_curves(plot, self.selected));
        let follow = |earlier| backdrop.trace(frame, earlier, touch.at, &others);
        let Some(repaired) = follow(Some(&earlier).filter(|trace| trace.points.len() > 1)) else {
            return self.refusal = Some(NO_LINE.into());
        };
        // A repair ends where two curves cross, so it alone would not tell.
        let is_apart = |trace: &Trace| are_mostly_apart(&earlier, trace, frame);
        if is_insisted || !is_apart(&repaired) && !follow(None).as_ref().is_some_and(is_apart) {
            if let Some(trace) = self.selected_trace(touch.scene) {
                *trace = repaired;
            }
        } else if let Some(mode) = self.next_mode() {
            self.trace_new(plot, mode, touch, backdrop);
        } else {
            self.questioned = Some(touch.at);
            self.refusal = Some(ANOTHER_CURVE.into());
        }
    }
}
