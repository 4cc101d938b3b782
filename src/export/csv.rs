use super::one_line;
use crate::analysis::{Bench, Evaluation, Job, LOSS_SERIES};
use crate::network::ascending_unique;
use crate::network::{Mode, PortImpedance, Series};
use crate::project::{Problems, Project};
use std::fmt::Write;
use std::sync::Arc;

const MAX_CELLS: usize = 40_000_000;

struct Column {
    heading: String,
    /// On the loss curves' grid, or else at the harmonics or scan points.
    is_on_grid: bool,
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
        let bench = Arc::new(Bench::new(project, &[])?);
        let grid = bench.grid();
        if (grid.len() + bench.emission.frequency_hz.len()) * project.filters.len() * 33 > MAX_CELLS {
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
        export.add("Limit (dBuV)".into(), false, &bench.emission.limit_dbuv);
        for mode in Mode::BOTH {
            let (label, unfiltered) = (mode.label(), &bench.unfiltered_dbuv()[mode]);
            export.add(format!("{label} unfiltered (dBuV)"), false, unfiltered);
            export.add(format!("{label} required loss (dB)"), false, &bench.emission.required_db(unfiltered));
            let around: Vec<_> = grid.iter().map(|&hz| bench.terminations(0, hz)).collect();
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

    fn add(&mut self, heading: String, is_on_grid: bool, values: &Series) {
        if values.iter().any(|value| value.is_finite()) {
            self.columns.push(Column { heading, is_on_grid, values: values.clone() });
        }
    }

    fn add_impedance(&mut self, name: &str, owner: &str, impedances: &[PortImpedance]) {
        self.add(format!("{name} impedance (ohm){owner}"), true, &impedances.iter().map(|z| z.magnitude()).collect());
        self.add(
            format!("{name} phase (deg){owner}"),
            true,
            &impedances.iter().map(|z| z.exact().arg().to_degrees()).collect(),
        );
    }

    fn add_filter(&mut self, evaluation: &Evaluation) {
        let (owner, levels) = (format!(": {}", evaluation.candidate.name), evaluation.levels());
        for mode in Mode::BOTH {
            let (label, curves) = (mode.label(), &evaluation.curves()[mode]);
            for (_, name, pick) in LOSS_SERIES {
                self.add(format!("{label} {name} (dB){owner}"), true, pick(curves));
            }
            self.add_impedance(&format!("{label} input"), &owner, &curves.input);
            self.add(format!("{label} filtered (dBuV){owner}"), false, &levels.modes[mode]);
        }
        for (name, values) in
            [("Total", &levels.total), ("Total at best", &levels.best), ("Total at worst", &levels.worst)]
        {
            self.add(format!("{name} (dBuV){owner}"), false, values);
        }
        let margins = self
            .bench
            .emission
            .limit_dbuv
            .iter()
            .zip(levels.total.iter())
            .map(|(limit, total)| limit - total)
            .collect();
        let caveat = if evaluation.is_refuted() { " by an estimate that the band refutes" } else { "" };
        self.add(format!("Margin{caveat} (dB){owner}"), false, &margins);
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
                let value = if column.is_on_grid { on_grid } else { at_point }.map(|index| column.values[index]);
                match value.filter(|value| value.is_finite()) {
                    Some(small) if small.abs() < 0.1 => write!(text, "{small:.4e}").ok(),
                    other => other.and_then(|value| write!(text, "{value:.4}").ok()),
                };
            }
        }
        Ok(text + "\r\n")
    }
}

impl Job for CsvExport {
    fn step(&mut self) -> bool {
        if self.done == self.project.filters.len() || self.fault.is_some() {
            return false;
        }
        match Evaluation::complete(&self.project, &self.bench, self.done, self.grid.clone()) {
            Ok(evaluation) => self.add_filter(&evaluation),
            Err(fault) => self.fault = Some(fault),
        }
        self.done += 1;
        true
    }

    fn progress(&self) -> f64 {
        self.done as f64 / self.project.filters.len().max(1) as f64
    }
}
