//! A table of losses that the user types from a datasheet.

use super::curve_files::{TYPED_COMMENT, curve_file_name, store_loss};
use super::fit::set_fit;
use crate::import::TraceKind;
use crate::import::digitise::loss_csv;
use crate::intake::PlacingEffect;
use crate::network::{Mode, PerMode};
use crate::project::{Project, select_trace};
use crate::sorting::Sort;
use crate::units::{Quantity, Unit, excerpt, hertz, plain};
use filterfit_datasheet::TestCircuit;
use serde_json::json;
use std::ops::RangeInclusive;

/// The frequencies that such tables usually have.
const USUAL_MHZ: [&str; 6] = ["0.15", "0.5", "1", "5", "10", "30"];
/// A file with more rows is a curve, and is not offered for typing.
const MAX_ROWS_SHOWN: usize = 20;
const HZ_PER_MHZ: f64 = 1e6;
const FREQUENCIES_HZ: RangeInclusive<f64> = 10.0..=40e9;
/// Tables print a slight gain at a resonance as a negative loss.
const LOSSES_DB: RangeInclusive<f64> = -20.0..=200.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableRow {
    /// In MHz, as the heading says, unless it has a unit.
    pub frequency: String,
    pub loss: PerMode<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TypedTable {
    pub rows: Vec<TableRow>,
    pub is_minimum: bool,
}

fn loss_path(filter: &str, mode: Mode) -> String {
    format!("{filter}/{}/datasheet/loss_50", mode.key())
}

fn frequency_hz(typed: &str) -> Option<f64> {
    let Quantity { value, unit, .. } = Quantity::parse(typed).ok()?;
    let is_bare = !typed.contains(char::is_alphabetic);
    let hz = if is_bare { value * HZ_PER_MHZ } else { value };
    (unit.is_none_or(|unit| unit == Unit::Hertz) && FREQUENCIES_HZ.contains(&hz)).then_some(hz)
}

fn loss_db(typed: &str) -> Option<f64> {
    let Quantity { value, unit, .. } = Quantity::parse(typed.trim_start_matches(['>', '≥'])).ok()?;
    (unit.is_none_or(|unit| unit == Unit::Decibel) && LOSSES_DB.contains(&value)).then_some(value)
}

impl TypedTable {
    /// The table that the filter at `path` has, or an empty one.
    pub fn of(project: &Project, path: &str) -> Self {
        let mut rows: Vec<(f64, PerMode<String>)> = Vec::new();
        let mut is_minimum = false;
        for mode in Mode::BOTH {
            let sheet = &project.get(path)[mode.key()]["datasheet"];
            let Ok(trace) = select_trace(&project.files, &sheet["loss_50"], TraceKind::Loss) else { continue };
            if trace.values.len() > MAX_ROWS_SHOWN {
                continue;
            }
            is_minimum |= sheet["is_minimum"] == true;
            for (&hz, &loss_db) in trace.frequency_hz.iter().zip(trace.values.iter()) {
                let index = rows.partition_point(|row| row.0 < hz);
                if rows.get(index).is_none_or(|row| row.0 != hz) {
                    rows.insert(index, (hz, PerMode::default()));
                }
                rows[index].1[mode] = plain(loss_db, 5);
            }
        }
        let mut rows: Vec<TableRow> =
            rows.into_iter().map(|(hz, loss)| TableRow { frequency: plain(hz / HZ_PER_MHZ, 6), loss }).collect();
        if rows.is_empty() {
            rows = USUAL_MHZ.map(|frequency| TableRow { frequency: frequency.into(), ..TableRow::default() }).to_vec();
        }
        Self { rows, is_minimum }
    }

    /// Hz and dB, ascending. A cell that is empty, or holds a dash, is left out.
    fn column(&self, mode: Mode) -> Result<Vec<(f64, f64)>, String> {
        let mut column = Vec::new();
        for (number, row) in (1..).zip(&self.rows) {
            let typed = row.loss[mode].trim();
            if matches!(typed, "" | "-" | "–") {
                continue;
            }
            let wrong = |what: &str, found: &str| format!("Row {number}: expected {what}, found {}.", excerpt(found));
            let hz = frequency_hz(&row.frequency).ok_or_else(|| wrong("a frequency in MHz", &row.frequency))?;
            column.push((hz, loss_db(typed).ok_or_else(|| wrong("a loss in dB", typed))?));
        }
        column.order_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(pair) = column.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!("{} has two values at {}.", mode.label(), hertz(pair[0].0)));
        }
        if column.len() == 1 {
            return Err(format!("{} needs values at two frequencies at least.", mode.label()));
        }
        Ok(column)
    }

    fn typed_modes(&self) -> impl Iterator<Item = Mode> {
        Mode::BOTH.into_iter().filter(|&mode| self.column(mode) != Ok(Vec::new()))
    }

    pub fn is_empty(&self) -> bool {
        self.typed_modes().next().is_none()
    }

    pub fn effect_on(&self, project: &Project, path: &str) -> PlacingEffect {
        PlacingEffect::of_replacing(project, self.typed_modes().map(|mode| loss_path(path, mode)))
    }

    /// The project with the table in the filter at `path`. A few rows say little without a fit, so that is turned on.
    pub fn added_to(&self, mut project: Project, path: &str) -> Result<Project, String> {
        let name = project.get(path)["name"].as_str().unwrap_or("table").to_owned();
        for mode in self.typed_modes() {
            let file_name = curve_file_name(&name, Some((mode, TestCircuit::From50Into50)));
            let csv = loss_csv(TYPED_COMMENT, &self.column(mode)?);
            store_loss(&mut project, loss_path(path, mode), &file_name, csv)?;
            project.set(&format!("{path}/{}/datasheet/is_minimum", mode.key()), json!(self.is_minimum.then_some(true)));
        }
        set_fit(&mut project, path, true);
        Ok(project)
    }
}
