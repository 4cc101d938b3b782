//! The open datasheets with what is shown and selected of them, and the user's corrections, which can be undone.

use super::axis_marks::Mark;
use super::destination::{CircuitUse, Destination};
use super::roles::main_role;
use super::scene::Scene;
use super::sheet::{PageOrigin, Sheet, SheetCurve};
use crate::editing::converter::wiring;
use crate::network::Mode;
use crate::project::Project;
use filterfit_datasheet::{Page, Point, Role};

/// What a click on the picture does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Look,
    /// Marks the corners of a plot.
    Frame,
    /// Follows a new curve.
    Trace(Mode),
    /// These three act on the selected curve.
    Repair,
    Points,
    Remove,
}

impl Tool {
    /// Whether it acts as the pointer goes down, and follows it.
    pub fn drags(self) -> bool {
        matches!(self, Self::Frame | Self::Points)
    }

    /// For the style sheet.
    pub fn class(self) -> &'static str {
        match self {
            Self::Look => "",
            Self::Frame | Self::Points => "aiming dragging",
            Self::Trace(_) | Self::Repair | Self::Remove => "aiming",
        }
    }
}

/// What the pointer or the cross-hair has taken hold of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Held {
    Point(usize),
    Mark(Mark),
    /// The first corner of a frame.
    Corner(Point),
}

pub struct SheetEditor {
    pub sheet: Sheet,
    pub destination: Destination,
    pub shown: Vec<Scene>,
    /// Why the last action did nothing.
    pub refusal: Option<String>,
    pub(super) tool: Tool,
    pub(super) selected: Option<usize>,
    /// The keyboard's cross-hair, or the pointer while a frame is being marked.
    pub(super) aim: Option<(Scene, Point)>,
    pub(super) held: Option<Held>,
    /// Where a click for a repair was taken for one on another curve, so that a second click there can insist.
    pub(super) questioned: Option<Point>,
    /// The curves before each change.
    earlier: Vec<Vec<SheetCurve>>,
    /// The curves before the change that is under way.
    before_change: Option<Vec<SheetCurve>>,
}

impl SheetEditor {
    pub fn new(destination: Destination) -> Self {
        Self {
            sheet: Sheet::default(),
            destination,
            shown: Vec::new(),
            refusal: None,
            tool: Tool::Look,
            selected: None,
            aim: None,
            held: None,
            questioned: None,
            earlier: Vec::new(),
            before_change: None,
        }
    }

    pub fn add_page(&mut self, origin: PageOrigin, found: Page) {
        self.release_all();
        // Undo would take the new page's curves away with it.
        if !found.tables.is_empty() || found.plots.iter().any(|plot| !plot.curves.is_empty()) {
            self.earlier.clear();
        }
        self.sheet.add_page(origin, found);
        if !self.destination.takes_filters() {
            self.selected = (self.sheet.curves.len() == 1).then_some(0);
        }
    }

    /// Shows the first plot or table from this page on, or else the page itself.
    pub fn show_first_from(&mut self, first_page: usize) {
        let page = self.sheet.first_page_with_data(first_page).unwrap_or(first_page);
        let first_curve = self.sheet.curves.iter().find(|curve| self.sheet.page_of(curve) == page);
        match (first_curve, self.sheet.plots_on(page).first()) {
            (Some(curve), _) => self.show_candidate(curve.candidate),
            (None, Some(&(plot, _))) => self.show_plot(plot),
            (None, None) => {
                self.show_page(page);
                let file_name = &self.sheet.pages[page].origin.file_name;
                self.refusal = Some(format!("{file_name}: no loss plot or table was found. If there is one, mark it."));
            }
        }
    }

    /// After a search of the page's pictures, which may have found what the user was about to mark. A crooked picture
    /// has become a further page, after the `page_count` that there were.
    pub fn offer_plots_of(&mut self, page: usize, page_count: usize) {
        if self.held.is_some() || self.tool != Tool::Frame || self.shown != [self.sheet.page_scene(page)] {
            return;
        }
        if self.sheet.pages.len() > page_count {
            self.show_first_from(page_count);
        } else {
            self.show_page(page);
        }
    }

    /// What was left out of the page in view.
    pub fn page_warnings(&self) -> String {
        self.shown.first().map(|scene| self.sheet.pages[scene.page].warnings.join("\n")).unwrap_or_default()
    }

    pub fn show_page(&mut self, page: usize) {
        self.show(vec![self.sheet.page_scene(page)]);
    }

    pub fn show_plot(&mut self, plot: usize) {
        self.show(self.sheet.scenes_with(plot));
    }

    fn show_candidate(&mut self, candidate: usize) {
        self.show(self.sheet.candidate_scenes(candidate));
    }

    fn show(&mut self, scenes: Vec<Scene>) {
        self.shown = scenes;
        self.aim = None;
        let has_curves = (0..self.sheet.curves.len()).any(|curve| self.is_shown(curve));
        self.set_tool(match self.shown.first() {
            _ if has_curves => Tool::Look,
            Some(Scene { plot: Some(_), .. }) => Tool::Trace(self.next_mode().unwrap_or(Mode::Dm)),
            Some(scene) if self.sheet.plots_on(scene.page).is_empty() => Tool::Frame,
            _ => Tool::Look,
        });
    }

    pub(super) fn is_shown(&self, curve: usize) -> bool {
        self.sheet.curves.get(curve).is_some_and(|curve| self.shown.iter().any(|&scene| self.sheet.shows(scene, curve)))
    }

    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub(super) fn set_tool(&mut self, tool: Tool) {
        self.release_all();
        self.tool = tool;
        self.questioned = None;
        self.refusal = None;
        if matches!(tool, Tool::Look | Tool::Frame) && self.destination.takes_filters() {
            self.selected = None;
        }
    }

    pub fn selected(&self) -> Option<usize> {
        self.selected
    }

    /// The candidate's curves, or none while it is neither chosen nor in view.
    pub fn curves_listed(&self, candidate: usize) -> Vec<usize> {
        let curves = self.sheet.curves_of(candidate);
        let is_open = self.sheet.candidates[candidate].is_chosen || curves.iter().any(|&curve| self.is_shown(curve));
        if is_open || !self.destination.takes_filters() { curves } else { Vec::new() }
    }

    /// Whether the selected curve is in view, and has points.
    pub(super) fn can_edit_points(&self) -> bool {
        self.selected.is_some_and(|curve| self.is_shown(curve) && self.sheet.curves[curve].plot().is_some())
    }

    /// A second time, it ends the editing of that curve.
    pub fn toggle_selection(&mut self, curve: usize) {
        if self.selected == Some(curve) && self.tool != Tool::Look {
            return self.set_tool(Tool::Look);
        }
        let Some(SheetCurve { candidate, .. }) = self.sheet.curves.get(curve) else { return };
        let (candidate, plot) = (*candidate, self.sheet.curves[curve].plot());
        match plot {
            _ if self.is_shown(curve) => {}
            Some(plot) => self.show_plot(plot),
            None => self.show_candidate(candidate),
        }
        self.set_tool(if plot.is_some() { Tool::Repair } else { Tool::Look });
        self.selected = Some(curve);
    }

    /// A filter that exists can take only one candidate.
    pub fn choose(&mut self, candidate: usize, is_chosen: bool) {
        self.tick(candidate, is_chosen);
        if is_chosen {
            self.show_candidate(candidate);
        }
    }

    pub(super) fn tick(&mut self, candidate: usize, is_chosen: bool) {
        if is_chosen && self.destination != Destination::NewFilters {
            self.sheet.candidates.iter_mut().for_each(|other| other.is_chosen = false);
        }
        self.sheet.candidates[candidate].is_chosen = is_chosen;
    }

    pub(super) fn begin_change(&mut self) {
        self.end_change();
        self.refusal = None;
        self.before_change = Some(self.sheet.curves.clone());
    }

    /// What has changed nothing leaves no step to undo.
    pub(super) fn end_change(&mut self) {
        if let Some(before) = self.before_change.take().filter(|before| *before != self.sheet.curves) {
            self.earlier.push(before);
        }
    }

    fn release_all(&mut self) {
        self.held = None;
        self.end_change();
    }

    fn change(&mut self, change: impl FnOnce(&mut Sheet)) {
        self.release_all();
        self.begin_change();
        change(&mut self.sheet);
        self.end_change();
    }

    pub fn set_role(&mut self, curve: usize, role: Option<Role>) {
        self.change(|sheet| sheet.curves[curve].role = role);
    }

    pub fn swap_modes(&mut self, candidate: usize) {
        self.change(|sheet| sheet.swap_modes(candidate));
    }

    /// `None` is a new candidate.
    pub fn move_curve(&mut self, curve: usize, to: Option<usize>) {
        let page = self.sheet.page_of(&self.sheet.curves[curve]);
        let only = self.sheet.chosen();
        self.change(|sheet| sheet.curves[curve].candidate = to.unwrap_or_else(|| sheet.add_candidate(page)));
        // An only candidate needed no tick, and stays chosen now that there may be two.
        if let [candidate] = only[..] {
            self.tick(candidate, true);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn undo(&mut self) {
        self.release_all();
        self.refusal = None;
        let Some(curves) = self.earlier.pop() else { return };
        let untraced = self.sheet.curves.get(curves.len()).map(|curve| curve.role);
        self.sheet.curves = curves;
        if let Some(role) = untraced {
            self.selected = None;
            self.tool = Tool::Trace(if role == Some(main_role(Mode::Cm)) { Mode::Cm } else { Mode::Dm });
        }
    }

    /// Why the dialog cannot go on from the curves.
    pub(super) fn lack(&self) -> Option<String> {
        if self.sheet.curves.is_empty()
            && let Some(plot) = self.shown.first().and_then(|scene| scene.plot)
            && let Err(lack) = self.sheet.plots[plot].marks.axes()
        {
            return Some(lack);
        }
        self.destination.check(&self.sheet, self.selected).err()
    }

    /// The project with the result in it.
    pub fn added_to(&self, project: Project, circuit_use: CircuitUse) -> Result<Project, String> {
        self.destination.filled(project, &self.sheet, self.selected, circuit_use)
    }

    /// Whether the datasheet suits the project's wiring, and what the result would take the place of.
    pub fn warning(&self, project: &Project, circuit_use: CircuitUse) -> String {
        let chosen = self.sheet.chosen();
        let chosen_curves = self.sheet.curves.iter().filter(|curve| chosen.contains(&curve.candidate));
        let mut pages: Vec<usize> = chosen_curves.map(|curve| self.sheet.page_of(curve)).collect();
        pages.extend(self.shown.first().map(|scene| scene.page));
        let of_wiring = self.sheet.wiring_warning(&pages, wiring(project).conductors()).unwrap_or_default();
        format!("{of_wiring} {}", self.destination.warning(project, &self.sheet, circuit_use)).trim().into()
    }
}
