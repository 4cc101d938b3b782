//! What the user is told about each curve and each candidate.

use super::roles::{ROLES, main_role, role_label, use_of};
use super::sheet::{CurveData, Sheet, SheetCurve};
use crate::network::{Conductors, Mode, Span};
use crate::units::{excerpt, hertz, plain};
use filterfit_datasheet::{Point, PrintedWiring, Role};

const UNSYMMETRICAL: &str = "An unsymmetrical curve is measured on one line against earth. It mixes DM and CM, and \
                             can stand for neither.";
const THREE_PHASES: &str = "This datasheet speaks of a three-phase filter, and the project is not three-phase. For \
                            such a filter, first set “Wiring” under Test set-up.";
const PAIRED_IN_ORDER: &str = "Check that these curves are of one product: they are paired in the order that you trace \
                               them. Edit moves a curve to another filter.";
const UPSIDE_DOWN: &str = "A curve starts at a high loss and falls, unlike a low-pass filter’s. Are the values of the \
                           top and the bottom line exchanged?";
/// Above this, parasitics may well bring a filter's loss down.
const RISING_UP_TO_HZ: f64 = 1e6;
/// A loss that starts high at 150 kHz may sag after the choke's resonance, but by less than this.
const LEAST_ODD_FALL_DB: f64 = 12.0;
/// A curve that gains more than this on its start does rise.
const LEAST_RISE_DB: f64 = 3.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Remark {
    /// Nothing can be added until it is put right.
    Obstacle(String),
    Warning(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CurveSummary {
    /// The legend's words, and the curve's span or the table's rows.
    pub description: String,
    pub class: &'static str,
    pub is_guess: bool,
    pub warning: String,
}

fn rounded(value: f64, digits: usize) -> f64 {
    plain(value, digits).parse().unwrap_or(value)
}

fn falls_from_its_start(rows: &[(f64, f64)]) -> bool {
    let gains = || rows.iter().take_while(|row| row.0 <= RISING_UP_TO_HZ).map(|row| row.1 - rows[0].1);
    gains().all(|gain| gain < LEAST_RISE_DB) && gains().any(|gain| gain < -LEAST_ODD_FALL_DB)
}

impl Sheet {
    /// Typed values that do not suit the plot's grid, or its curves at 50 Ω.
    pub fn axis_warnings(&self, plot: usize) -> Vec<String> {
        let mut warnings = self.plots[plot].marks.warnings();
        let is_main = |curve: &&SheetCurve| Mode::BOTH.iter().any(|&mode| curve.role == Some(main_role(mode)));
        let mut curves = self.curves.iter().filter(|curve| curve.plot() == Some(plot)).filter(is_main);
        if curves.any(|curve| self.rows(curve).is_ok_and(|rows| falls_from_its_start(&rows))) {
            warnings.push(UPSIDE_DOWN.into());
        }
        warnings
    }

    /// What the words in the files of these pages mean for a project of `conductors`.
    pub(super) fn wiring_warning(&self, pages: &[usize], conductors: Conductors) -> Option<&'static str> {
        let is_in_use = |name: &String| pages.iter().any(|&page| self.pages[page].origin.file_name == *name);
        let of_those_files = self.pages.iter().filter(|page| is_in_use(&page.origin.file_name));
        match of_those_files.filter_map(|page| page.wiring).max()? {
            PrintedWiring::ThreePhaseWithNeutral => Some(PrintedWiring::NEUTRAL_NOT_COVERED),
            PrintedWiring::ThreePhase => (conductors == Conductors::Two).then_some(THREE_PHASES),
        }
    }

    /// Hz and dB, or what is still lacking for them.
    pub(super) fn rows(&self, curve: &SheetCurve) -> Result<Vec<(f64, f64)>, String> {
        let rows = match &curve.data {
            CurveData::Table { table, .. } => table.rows.clone(),
            CurveData::Drawn { plot, trace } => {
                let named = |lack| if self.plots.len() > 1 { format!("Plot {}. {lack}", plot + 1) } else { lack };
                self.plots[*plot].marks.axes().map_err(named)?.rows(&trace.points)
            }
        };
        if rows.len() < 2 { Err("A curve needs at least two points.".into()) } else { Ok(rows) }
    }

    /// As "In doubt at 2–3 MHz."; `None` where the tracer was sure.
    pub(super) fn doubt(&self, curve: &SheetCurve) -> Option<String> {
        let CurveData::Drawn { plot, trace } = &curve.data else { return None };
        if trace.doubtful.is_empty() {
            return None;
        }
        let Ok(axes) = self.plots[*plot].marks.axes() else { return Some("In doubt where it is shaded.".into()) };
        let rounded_hz = |x: f64| rounded(axes.value(Point { x, y: 0.0 }).0, 2);
        let spans = trace.doubtful.iter().map(|x| Span::new(rounded_hz(*x.start()), rounded_hz(*x.end())).to_string());
        Some(format!("In doubt at {}.", spans.collect::<Vec<_>>().join(", ")))
    }

    fn extent(&self, curve: &SheetCurve) -> String {
        if let CurveData::Table { table, .. } = &curve.data {
            let rows = table.rows.iter().map(|&(hz, db)| format!("{} dB at {}", plain(db, 4), hertz(hz)));
            let kind = if table.is_minimum { "at least " } else { "" };
            return format!("{kind}{}", rows.collect::<Vec<_>>().join(", "));
        }
        let count = curve.points().len();
        let points = format!("{count} {}", if count == 1 { "point" } else { "points" });
        match self.rows(curve).as_deref() {
            Ok([first, .., last]) => format!("{points}, {}", Span::new(rounded(first.0, 3), rounded(last.0, 3))),
            _ => points,
        }
    }

    pub fn summary(&self, curve: usize) -> Option<CurveSummary> {
        let curve = self.curves.get(curve)?;
        let description = match curve.proposal.label.trim() {
            "" => self.extent(curve),
            label => format!("{}\n{}", excerpt(label), self.extent(curve)),
        };
        let is_unsymmetrical = [curve.role, curve.proposal.role].contains(&Some(Role::Unsymmetrical));
        let warning = if is_unsymmetrical { UNSYMMETRICAL.into() } else { self.doubt(curve).unwrap_or_default() };
        Some(CurveSummary { description, class: curve.class(), is_guess: curve.has_guessed_role(), warning })
    }

    pub fn remarks(&self, candidate: usize) -> Vec<Remark> {
        let mut remarks = Vec::new();
        for role in ROLES.into_iter().flatten().filter(|&role| use_of(Some(role)).is_some()) {
            let count = self.count_with_role(candidate, role);
            if count > 1 {
                let label = role_label(Some(role));
                let advice = "Keep one, and give the others another role or another filter.";
                remarks.push(Remark::Obstacle(format!("{count} curves are marked as {label}. {advice}")));
            }
        }
        // A guess may be the finder's mistake, and the page's plain words are not.
        let is_misused = |curve: &SheetCurve| {
            curve.is_used() && curve.proposal.role == Some(Role::Unsymmetrical) && !curve.proposal.is_guess
        };
        if let Some(index) = self.curves_of(candidate).into_iter().find(|&index| is_misused(&self.curves[index])) {
            let text = format!("The datasheet calls curve {} unsymmetrical, so it cannot be DM or CM.", index + 1);
            remarks.push(Remark::Obstacle(text));
        }
        let mut missing = Mode::BOTH.to_vec();
        missing.retain(|&mode| self.count_with_role(candidate, main_role(mode)) == 0);
        let has_traced_curve = self.curves.iter().any(|curve| curve.candidate == candidate && curve.is_traced());
        match missing[..] {
            [] if has_traced_curve && self.listed().len() > 1 => remarks.push(Remark::Warning(PAIRED_IN_ORDER.into())),
            [] => {}
            [mode] => remarks.push(Remark::Warning(format!("There is no {} curve at 50 Ω.", mode.label()))),
            _ => remarks.push(Remark::Obstacle("No curve is marked as DM or CM at 50 Ω.".into())),
        }
        remarks
    }

    /// Why the candidate cannot become a filter yet.
    pub(super) fn check_curves(&self, candidate: usize) -> Result<(), String> {
        for remark in self.remarks(candidate) {
            if let Remark::Obstacle(text) = remark {
                return Err(text);
            }
        }
        for curve in self.curves.iter().filter(|curve| curve.candidate == candidate && curve.is_used()) {
            self.rows(curve)?;
        }
        Ok(())
    }
}
