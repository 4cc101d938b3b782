use super::one_line;
use crate::analysis::{Analysis, Bench, Estimate, Evaluation, Job, ModeCurves};
use crate::network::ascending_unique;
use crate::network::{Mode, PortImpedance, Series};
use crate::project::Project;
use crate::spec::Problems;
use std::fmt::Write;
use std::sync::Arc;

const MAX_CELLS: usize = 40_000_000;
/// For each mode twelve losses, an impedance with its phase, and a level; and three totals.
const COLUMNS_PER_FILTER: usize = 33;

/// The frequencies at which a column has values.
#[derive(Clone, Copy)]
enum Points {
    Grid,
    /// The harmonics or scan points.
    Emission,
}

fn loss_columns(curves: &ModeCurves) -> [(&'static str, &Series); 12] {
    [
        ("loss at 50 ohm", &curves.loss_50),
        ("attenuation IL_0/Zo", &curves.attenuation),
        ("real loss", &curves.loss),
        ("filter multiplier", &curves.filter_multiplier),
        ("interface multiplier", &curves.interface_multiplier),
        ("total multiplier", &curves.multiplier),
        ("loss at worst", &curves.low),
        ("loss at best", &curves.high),
        ("loss with the worst converter", &curves.worst),
        ("loss at 0.1/100 ohm", &curves.from_0r1_into_100),
        ("loss at 100/0.1 ohm", &curves.from_100_into_0r1),
        ("loss by the method of the paper", &curves.paper),
    ]
}

struct Column {
    heading: String,
    points: Points,
    values: Series,
}

/// Every curve of every filter in one table, a filter at a time. A row leaves empty the curves that have no point
/// at its frequency. Headings never start with a user's text, so no spreadsheet takes one for a formula.
pub struct CsvExport {
    project: Project,
    bench: Arc<Bench>,
    grid: Series,
    columns: Vec<Column>,
    done: usize,
    fault: Option<Problems>,
}

pub fn csv(project: &Project) -> Result<String, Problems> {
    let mut export = CsvExport::new(project)?;
    export.run();
    export.text()
}

impl CsvExport {
    pub fn new(project: &Project) -> Result<Self, Problems> {
        let bench = Bench::of(project)?;
        let grid = bench.grid();
        if (grid.len() + bench.emission.frequency_hz.len()) * project.filters.len() * COLUMNS_PER_FILTER > MAX_CELLS {
            return Err(Problems::at(
                "/filters",
                format!("the table would have more cells than the limit of {MAX_CELLS}; remove some filters"),
            ));
        }
        let mut export = Self {
            project: project.clone(),
            bench: bench.clone(),
            grid: grid.clone(),
            columns: Vec::new(),
            done: 0,
            fault: None,
        };
        export.add("Limit (dBuV)".into(), Points::Emission, &bench.emission.limit_dbuv);
        for mode in Mode::BOTH {
            let (label, unfiltered) = (mode.label(), &bench.unfiltered_dbuv()[mode]);
            export.add(format!("{label} unfiltered (dBuV)"), Points::Emission, unfiltered);
            export.add(
                format!("{label} required loss (dB)"),
                Points::Emission,
                &bench.emission.required_db(unfiltered),
            );
            let around: Vec<_> = grid.iter().map(|&hz| bench.equipment.terminations(0, hz)).collect();
            export.add_impedance(
                &format!("{label} converter"),
                "",
                &around.iter().map(|around| around.source[mode]).collect::<Vec<_>>(),
            );
            export.add_impedance(
                &format!("{label} LISN"),
                "",
                &around.iter().map(|around| PortImpedance::Exact(around.load[mode])).collect::<Vec<_>>(),
            );
        }
        Ok(export)
    }

    fn add(&mut self, heading: String, points: Points, values: &Series) {
        if values.iter().any(|value| value.is_finite()) {
            self.columns.push(Column { heading, points, values: values.clone() });
        }
    }

    fn add_impedance(&mut self, name: &str, owner: &str, impedances: &[PortImpedance]) {
        self.add(
            format!("{name} impedance (ohm){owner}"),
            Points::Grid,
            &impedances.iter().map(|z| z.magnitude()).collect(),
        );
        self.add(
            format!("{name} phase (deg){owner}"),
            Points::Grid,
            &impedances.iter().map(|z| z.exact().arg().to_degrees()).collect(),
        );
    }

    fn add_filter(&mut self, evaluation: &Evaluation) {
        let (owner, levels) = (format!(": {}", evaluation.candidate.spec.name), evaluation.levels());
        for mode in Mode::BOTH {
            let (label, curves) = (mode.label(), &evaluation.curves()[mode]);
            for (name, values) in loss_columns(curves) {
                self.add(format!("{label} {name} (dB){owner}"), Points::Grid, values);
            }
            self.add_impedance(&format!("{label} input"), &owner, &curves.input);
            self.add(format!("{label} filtered (dBuV){owner}"), Points::Emission, &levels.modes[mode]);
        }
        for (name, values) in
            [("Total", &levels.total), ("Total at best", &levels.best), ("Total at worst", &levels.worst)]
        {
            self.add(format!("{name} (dBuV){owner}"), Points::Emission, values);
        }
        let margins = self
            .bench
            .emission
            .limit_dbuv
            .iter()
            .zip(levels.total.iter())
            .map(|(limit, total)| limit - total)
            .collect();
        let is_refuted = evaluation.margins.is_some_and(|margins| matches!(margins.estimate, Estimate::Refuted(_)));
        let caveat = if is_refuted { " by an estimate that the band refutes" } else { "" };
        self.add(format!("Margin{caveat} (dB){owner}"), Points::Emission, &margins);
    }

    pub fn text(&self) -> Result<String, Problems> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        let points = &self.bench.emission.frequency_hz;
        let rows = ascending_unique([&self.grid[..], points].concat());
        let mut text = String::from("Frequency (Hz)");
        for column in &self.columns {
            write!(text, ",\"{}\"", one_line(&column.heading).replace('"', "\"\"")).ok();
        }
        for hz in rows {
            write!(text, "\r\n{hz}").ok();
            let [on_grid, at_point] =
                [&self.grid, points].map(|own| own.binary_search_by(|other| other.total_cmp(&hz)).ok());
            for column in &self.columns {
                text.push(',');
                let index = match column.points {
                    Points::Grid => on_grid,
                    Points::Emission => at_point,
                };
                if let Some(index) = index {
                    text += &cell(column.values[index]);
                }
            }
        }
        Ok(text + "\r\n")
    }
}

/// Four decimals, or for a small value five digits; empty for a gap.
fn cell(value: f64) -> String {
    match value.abs() {
        size if !size.is_finite() => String::new(),
        ..0.1 => format!("{value:.4e}"),
        _ => format!("{value:.4}"),
    }
}

impl Job for CsvExport {
    fn step(&mut self) -> bool {
        if self.done == self.project.filters.len() || self.fault.is_some() {
            return false;
        }
        match Analysis::of_filter(&self.project, &self.bench, self.done, self.grid.clone()) {
            Ok(nominal) => self.add_filter(&nominal.completed().evaluation),
            Err(fault) => self.fault = Some(fault),
        }
        self.done += 1;
        true
    }

    fn progress(&self) -> f64 {
        self.done as f64 / self.project.filters.len().max(1) as f64
    }
}
