use super::one_line;
use crate::analysis::likely::RangeCurve;
use crate::analysis::{Analysis, Bench, Estimate, Evaluation, Job, ModeCurves};
use crate::network::ascending_unique;
use crate::network::{Curve, Mode, PortImpedance, Series};
use crate::project::Project;
use crate::spec::Problems;
use serde_json::json;
use std::fmt::Write;
use std::sync::Arc;

const MAX_CELLS: usize = 40_000_000;
/// For each mode twelve losses, an impedance with its phase, and a level; three totals; and the likely range
/// of each loss and of the total. All for each operating point.
const COLUMNS_PER_FILTER: usize = 42;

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
    /// Ascending.
    frequency_hz: Series,
    values: Series,
}

/// One operating point as a project of its own, so that all its columns come from one calculation.
struct OperatingPoint {
    /// What its headings say after the unit; nothing where it is the only one.
    label: String,
    project: Project,
    bench: Arc<Bench>,
}

impl OperatingPoint {
    fn all_of(project: &Project, bench: &Arc<Bench>) -> Result<Vec<Self>, Problems> {
        let built = bench.equipment.converter.operating_points();
        let Some(list) = operating_points_path(project).filter(|_| built.len() > 1) else {
            return Ok(vec![Self { label: String::new(), project: project.clone(), bench: bench.clone() }]);
        };
        let mut points = Vec::new();
        for (index, point) in built.iter().enumerate() {
            let mut alone = project.clone();
            alone.set(&list, json!([project.get(&list)[index]]));
            let label = format!(" at point {} ({})", index + 1, point.name);
            points.push(Self { label, bench: Bench::of(&alone)?, project: alone });
        }
        Ok(points)
    }
}

fn operating_points_path(project: &Project) -> Option<String> {
    let kinds = project.get("/converter").as_object()?;
    let (kind, _) = kinds.iter().find(|(_, model)| model["operating_points"].is_array())?;
    Some(format!("/converter/{kind}/operating_points"))
}

/// Those that have any value.
#[derive(Default)]
struct Columns(Vec<Column>);

impl Columns {
    fn add(&mut self, heading: String, frequency_hz: &Series, values: &Series) {
        if values.iter().any(|value| value.is_finite()) {
            self.0.push(Column { heading, frequency_hz: frequency_hz.clone(), values: values.clone() });
        }
    }

    fn add_impedance(&mut self, name: &str, owner: &str, grid: &Series, impedances: &[PortImpedance]) {
        let ohms = impedances.iter().map(|z| z.magnitude()).collect();
        let degrees = impedances.iter().map(|z| z.phasor().arg().to_degrees()).collect();
        self.add(format!("{name} impedance (ohm){owner}"), grid, &ohms);
        self.add(format!("{name} phase (deg){owner}"), grid, &degrees);
    }

    fn add_converter(&mut self, point: &OperatingPoint, mode: Mode, grid: &Series) {
        let OperatingPoint { label, bench, .. } = point;
        let (name, emission) = (mode.label(), &bench.emission);
        let label = if bench.is_inferred() { format!("{label} for one typical converter") } else { label.clone() };
        let unfiltered = &bench.unfiltered_dbuv()[mode];
        let required = emission.required_db(unfiltered);
        self.add(format!("{name} unfiltered (dBuV){label}"), &emission.frequency_hz, unfiltered);
        self.add(format!("{name} required loss (dB){label}"), &emission.frequency_hz, &required);
        let source: Vec<_> = grid.iter().map(|&hz| bench.equipment.terminations(0, hz).source[mode]).collect();
        self.add_impedance(&format!("{name} converter"), &label, grid, &source);
    }

    fn add_filter(&mut self, evaluation: &Evaluation, point_label: &str) {
        let owner = format!("{point_label}: {}", evaluation.candidate.spec.name);
        let (grid, emission_hz) = (&evaluation.grid, &evaluation.bench.emission.frequency_hz);
        let levels = evaluation.levels();
        for mode in Mode::BOTH {
            let (label, curves) = (mode.label(), &evaluation.curves()[mode]);
            for (name, values) in loss_columns(curves) {
                self.add(format!("{label} {name} (dB){owner}"), grid, values);
            }
            self.add_impedance(&format!("{label} input"), &owner, grid, &curves.input);
            if !evaluation.bench.is_inferred() {
                self.add(format!("{label} filtered (dBuV){owner}"), emission_hz, &levels.modes[mode]);
            }
        }
        let total = evaluation.estimated_dbuv();
        for (name, values) in [("Total", &total), ("Total at best", &levels.best), ("Total at worst", &levels.worst)] {
            self.add(format!("{name} (dBuV){owner}"), emission_hz, values);
        }
        self.add_likely_range(evaluation, &owner);
        self.add_margin(evaluation, "Margin", &owner);
        if let Some(partner) = &evaluation.partner {
            let detector = partner.bench.equipment.setup.limit.detector;
            self.add_margin(partner, &format!("Margin to the {} limit", detector.key()), &owner);
        }
    }

    fn add_margin(&mut self, evaluation: &Evaluation, name: &str, owner: &str) {
        let (emission, total) = (&evaluation.bench.emission, evaluation.estimated_dbuv());
        let margins = emission.limit_dbuv.iter().zip(total.iter()).map(|(limit, total)| limit - total).collect();
        let caveat = match evaluation.margins.map(|margins| margins.estimate) {
            _ if evaluation.bench.is_inferred() => "",
            Some(Estimate::Refuted(_)) => " by an estimate that the band refutes",
            _ => "",
        };
        self.add(format!("{name}{caveat} (dB){owner}"), &emission.frequency_hz, &margins);
    }

    fn add_likely_range(&mut self, evaluation: &Evaluation, owner: &str) {
        let Some(likely) = evaluation.likely_range() else { return };
        let (bench, grid) = (&evaluation.bench, &evaluation.grid);
        let noise = bench.likely_dbuv(likely);
        for (end, dbuv) in [("low", &noise.low), ("middle", &noise.middle), ("high", &noise.high)] {
            self.add(format!("Total likely {end} (dBuV){owner}"), &noise.frequency_hz, dbuv);
        }
        let losses = likely.loss_db(bench.span(), &bench.equipment.setup.lisn, evaluation.operating_point());
        for mode in Mode::BOTH {
            let RangeCurve { frequency_hz, low, middle, high } = &losses[mode];
            for (end, values) in [("low", low), ("middle", middle), ("high", high)] {
                let curve = Curve { frequency_hz: frequency_hz.clone(), values: values.clone() };
                let on_grid = grid.iter().map(|&hz| curve.at(hz)).collect();
                self.add(format!("{} loss likely {end} (dB){owner}", mode.label()), grid, &on_grid);
            }
        }
    }
}

/// Every curve of every filter in one table, a filter and an operating point at a time. A row leaves empty the curves
/// that have no point at its frequency. Headings never start with a user's text, so no spreadsheet takes one for a
/// formula.
pub struct CsvExport {
    points: Vec<OperatingPoint>,
    grid: Series,
    /// The frequencies of the rows.
    rows_hz: Vec<f64>,
    columns: Columns,
    step_count: usize,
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
        let points = OperatingPoint::all_of(project, &bench)?;
        let mut rows_hz = grid.to_vec();
        for point in &points {
            rows_hz.extend(point.bench.emission.frequency_hz.iter());
            if let Some(partner) = &point.bench.partner {
                rows_hz.extend(partner.emission.frequency_hz.iter());
            }
        }
        let rows_hz = ascending_unique(rows_hz);
        let step_count = project.filters.len() * points.len();
        if rows_hz.len().saturating_mul(step_count * COLUMNS_PER_FILTER) > MAX_CELLS {
            return Err(Problems::at(
                "/filters",
                format!("the table would have more cells than the limit of {MAX_CELLS}; remove some filters"),
            ));
        }

        let mut columns = Columns::default();
        columns.add("Limit (dBuV)".into(), &bench.emission.frequency_hz, &bench.emission.limit_dbuv);
        for mode in Mode::BOTH {
            for point in &points {
                columns.add_converter(point, mode, &grid);
            }
            let lisn = &bench.equipment.setup.lisn;
            let load: Vec<_> = grid.iter().map(|&hz| PortImpedance::Exact(lisn.load(hz)[mode])).collect();
            let taken =
                bench.equipment.wiring().by_conductors("", mode.pick(" between two lines", " of three lines joined"));
            columns.add_impedance(&format!("{} LISN", mode.label()), taken, &grid, &load);
        }
        Ok(Self { points, grid, rows_hz, columns, step_count, done: 0, fault: None })
    }

    pub fn text(&self) -> Result<String, Problems> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        let Columns(columns) = &self.columns;
        let mut text = String::from("Frequency (Hz)");
        for column in columns {
            write!(text, ",\"{}\"", one_line(&column.heading).replace('"', "\"\"")).ok();
        }
        // For each column, its first point that is not below the row.
        let mut positions = vec![0; columns.len()];
        for &hz in &self.rows_hz {
            write!(text, "\r\n{hz}").ok();
            for (column, position) in columns.iter().zip(&mut positions) {
                while column.frequency_hz.get(*position).is_some_and(|&own_hz| own_hz < hz) {
                    *position += 1;
                }
                text.push(',');
                if column.frequency_hz.get(*position) == Some(&hz) {
                    text += &cell(column.values[*position]);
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
        if self.done == self.step_count || self.fault.is_some() {
            return false;
        }
        let filter = self.done / self.points.len();
        let point = &self.points[self.done % self.points.len()];
        match Analysis::of_filter(&point.project, &point.bench, filter, self.grid.clone()) {
            Ok(nominal) => self.columns.add_filter(&nominal.completed().evaluation, &point.label),
            Err(fault) => self.fault = Some(fault),
        }
        self.done += 1;
        true
    }

    fn progress(&self) -> f64 {
        self.done as f64 / self.step_count.max(1) as f64
    }
}
