//! A datasheet's curves as files of the project.

use super::roles::curve_key;
use super::sheet::{CurveData, Sheet, SheetCurve};
use crate::import::digitise::loss_csv;
use crate::intake::{FileTarget, PlacedFile, Wanted, attach};
use crate::network::Mode;
use crate::project::{Project, StoredFile};
use filterfit_datasheet::TestCircuit;
use serde_json::Value;

const MAX_STEM_CHARACTERS: usize = 60;

/// As "FN-12_dm.csv" or "FN-12_cm_0r1_100.csv".
pub(super) fn curve_file_name(product: &str, role: Option<(Mode, TestCircuit)>) -> String {
    let words = product.split(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '-' | '.'));
    let joined = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    let stem: String =
        if joined.is_empty() { "filter".into() } else { joined.chars().take(MAX_STEM_CHARACTERS).collect() };
    match role {
        None => format!("{stem}_loss.csv"),
        Some((mode, TestCircuit::From50Into50)) => format!("{stem}_{}.csv", mode.key()),
        Some((mode, circuit)) => format!("{stem}_{}{}.csv", mode.key(), curve_key(circuit).trim_start_matches("loss")),
    }
}

/// Stores the file, and refers to it at `path`.
pub(super) fn store_loss(project: &mut Project, path: String, file_name: &str, csv: String) -> Result<(), String> {
    let file = StoredFile::new(file_name, csv.into_bytes());
    attach(project, &PlacedFile { file, target: FileTarget { path, wanted: Wanted::LOSS } }, &Value::Null, None)
}

impl Sheet {
    /// Its comment says where it came from.
    pub(super) fn csv(&self, curve: &SheetCurve) -> Result<String, String> {
        let kind = match curve.data {
            CurveData::Drawn { .. } => "plot",
            CurveData::Table { .. } => "table",
        };
        let origin = self.pages[self.page_of(curve)].origin.text();
        let comment = format!("From a {kind} in {origin}. {}", self.doubt(curve).unwrap_or_default());
        Ok(loss_csv(comment.trim_end(), &self.rows(curve)?))
    }
}
