//! The pages of the datasheets that are open, with their plots, their curves, and the filters that those could make.

use super::axis_marks::AxisMarks;
use super::printed_circuit::PrintedCircuit;
use super::roles::{in_other_mode, use_of};
use crate::import::picture::Trace;
use crate::intake::filter_name;
use filterfit_datasheet::{Area, LossTable, Page, Plot, Point, PrintedWiring, Proposal, Role};

#[derive(Clone, Debug, PartialEq)]
pub struct PageOrigin {
    pub file_name: String,
    /// From 1, in a PDF. A picture has none.
    pub number: Option<usize>,
}

impl PageOrigin {
    /// As "maker.pdf, page 2".
    pub fn text(&self) -> String {
        match self.number {
            Some(number) => format!("{}, page {number}", self.file_name),
            None => self.file_name.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SheetPage {
    pub origin: PageOrigin,
    pub area: Area,
    /// Pictures on the page that have not been searched for plots yet.
    pub unsearched: Vec<Area>,
    pub warnings: Vec<String>,
    pub wiring: Option<PrintedWiring>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SheetPlot {
    pub page: usize,
    pub frame: Area,
    pub title: String,
    pub marks: AxisMarks,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CurveData {
    Drawn { plot: usize, trace: Trace },
    Table { page: usize, table: LossTable },
}

#[derive(Clone, Debug, PartialEq)]
pub struct SheetCurve {
    pub data: CurveData,
    /// As it was found. The user's choices are in the other fields.
    pub proposal: Proposal,
    pub role: Option<Role>,
    pub candidate: usize,
}

impl SheetCurve {
    pub fn plot(&self) -> Option<usize> {
        match self.data {
            CurveData::Drawn { plot, .. } => Some(plot),
            CurveData::Table { .. } => None,
        }
    }

    pub fn trace(&self) -> Option<&Trace> {
        match &self.data {
            CurveData::Drawn { trace, .. } => Some(trace),
            CurveData::Table { .. } => None,
        }
    }

    /// Empty for a table.
    pub fn points(&self) -> &[Point] {
        self.trace().map_or(&[], |trace| &trace.points)
    }

    pub fn is_used(&self) -> bool {
        use_of(self.role).is_some()
    }

    /// By the user, so that no words of the page say whose it is.
    pub(super) fn is_traced(&self) -> bool {
        self.proposal == Proposal::default()
    }

    pub fn has_guessed_role(&self) -> bool {
        self.proposal.is_guess && self.is_used() && self.role == self.proposal.role
    }
}

/// What brings found curves together.
#[derive(Clone, Debug, PartialEq)]
struct Product {
    file_name: String,
    text: String,
    /// A table and a plot of one product give two losses for each mode, so they are kept apart.
    is_table: bool,
}

/// Curves that make one filter.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    product: Option<Product>,
    pub name: String,
    /// The name is the page's or the user's, and not only the file's.
    pub is_named: bool,
    pub is_chosen: bool,
    pub circuit: PrintedCircuit,
}

/// Pages, plots and candidates are never removed, so their indices hold.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    pub pages: Vec<SheetPage>,
    pub plots: Vec<SheetPlot>,
    pub curves: Vec<SheetCurve>,
    pub candidates: Vec<Candidate>,
}

impl Sheet {
    pub(super) fn add_page(&mut self, origin: PageOrigin, found: Page) {
        let page = self.pages.len();
        let area = Area { left: 0.0, top: 0.0, right: found.width, bottom: found.height };
        self.pages.push(SheetPage {
            origin,
            area,
            unsearched: found.pictures,
            warnings: found.warnings,
            wiring: found.wiring,
        });
        for plot in found.plots {
            self.add_plot(page, plot);
        }
        for table in found.tables {
            let proposal = table.proposal.clone();
            self.add_found_curve(page, CurveData::Table { page, table }, proposal);
        }
    }

    /// Returns its index.
    pub(super) fn add_plot(&mut self, page: usize, found: Plot) -> usize {
        let plot = self.plots.len();
        self.plots.push(SheetPlot { page, marks: AxisMarks::of(&found), frame: found.frame, title: found.title });
        for curve in found.curves {
            let trace = Trace { points: curve.points, doubtful: Vec::new() };
            self.add_found_curve(page, CurveData::Drawn { plot, trace }, curve.proposal);
        }
        plot
    }

    /// Plots that were found in a picture on the page. One whose frame is known already is left out.
    pub fn add_pictured_plots(&mut self, page: usize, found: Vec<Plot>) {
        for plot in found {
            let Area { left, top, right, bottom } = plot.frame;
            let middle = Point { x: left.midpoint(right), y: top.midpoint(bottom) };
            if !self.plots.iter().any(|known| known.page == page && known.frame.contains(middle)) {
                self.add_plot(page, plot);
            }
        }
    }

    fn add_found_curve(&mut self, page: usize, data: CurveData, proposal: Proposal) {
        let text = proposal.product.trim();
        let is_table = matches!(data, CurveData::Table { .. });
        let product =
            Some(Product { file_name: self.pages[page].origin.file_name.clone(), text: text.into(), is_table });
        let candidate = self.candidates.iter().position(|known| known.product == product).unwrap_or_else(|| {
            let stem = if text.is_empty() { self.unused_name(page) } else { text.into() };
            let name = if is_table { format!("{stem} (table)") } else { stem };
            let circuit = PrintedCircuit::of_product(text);
            self.candidates.push(Candidate { product, name, is_named: !text.is_empty(), is_chosen: false, circuit });
            self.candidates.len() - 1
        });
        self.curves.push(SheetCurve { data, role: proposal.role, proposal, candidate });
    }

    /// After the page's file.
    fn unused_name(&self, page: usize) -> String {
        let stem = filter_name(&self.pages[page].origin.file_name);
        let is_taken = |name: &str| self.listed().iter().any(|&index| self.candidates[index].name == name);
        let mut name = stem.clone();
        let mut number = 1;
        while is_taken(&name) {
            number += 1;
            name = format!("{stem} {number}");
        }
        name
    }

    /// One with no curve yet. Returns its index.
    pub(super) fn add_candidate(&mut self, page: usize) -> usize {
        let (name, circuit) = (self.unused_name(page), PrintedCircuit::default());
        self.candidates.push(Candidate { product: None, name, is_named: false, is_chosen: false, circuit });
        self.candidates.len() - 1
    }

    pub fn rename(&mut self, candidate: usize, name: String) {
        self.candidates[candidate].name = name;
        self.candidates[candidate].is_named = true;
    }

    pub fn page_of(&self, curve: &SheetCurve) -> usize {
        match curve.data {
            CurveData::Drawn { plot, .. } => self.plots[plot].page,
            CurveData::Table { page, .. } => page,
        }
    }

    /// The indices of a candidate's curves.
    pub fn curves_of(&self, candidate: usize) -> Vec<usize> {
        (0..self.curves.len()).filter(|&curve| self.curves[curve].candidate == candidate).collect()
    }

    pub(super) fn count_with_role(&self, candidate: usize, role: Role) -> usize {
        self.curves.iter().filter(|curve| curve.candidate == candidate && curve.role == Some(role)).count()
    }

    /// The candidates that have a curve.
    pub fn listed(&self) -> Vec<usize> {
        let has_curve = |&candidate: &usize| self.curves.iter().any(|curve| curve.candidate == candidate);
        (0..self.candidates.len()).filter(has_curve).collect()
    }

    /// The candidates that become filters. An only one needs no tick.
    pub fn chosen(&self) -> Vec<usize> {
        let mut listed = self.listed();
        if listed.len() > 1 {
            listed.retain(|&candidate| self.candidates[candidate].is_chosen);
        }
        listed
    }

    pub(super) fn swap_modes(&mut self, candidate: usize) {
        for curve in self.curves.iter_mut().filter(|curve| curve.candidate == candidate) {
            curve.role = curve.role.map(in_other_mode);
        }
    }

    /// The first page with a plot or a table, where one with curves goes before one that has only frames.
    pub fn first_page_with_data(&self, from_page: usize) -> Option<usize> {
        let with_curves = self.curves.iter().map(|curve| self.page_of(curve)).filter(|&page| page >= from_page).min();
        with_curves.or(self.plots.iter().map(|plot| plot.page).filter(|&page| page >= from_page).min())
    }
}
