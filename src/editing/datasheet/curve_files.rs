//! A datasheet's curves as files of the project.

use super::roles::curve_key;
use super::sheet::{CurveData, Sheet, SheetCurve};
use crate::import::digitise::loss_csv;
use crate::intake::{FileTarget, PlacedFile, Wanted, attach};
use crate::network::Mode;
use crate::project::{Project, StoredFile};
use filterfit_datasheet::TestCircuit;
use serde_json::Value;
use std::sync::Arc;

const MAX_STEM_CHARACTERS: usize = 60;
/// How the comments of the files that are made here begin.
const READ_COMMENT: &str = "From a ";
pub(super) const TYPED_COMMENT: &str = "Typed from a table";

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

/// The file at `path`, if it was made here for `mode`, and the product in its name.
fn own_file(project: &Project, path: &str, mode: Mode) -> Option<(Arc<StoredFile>, String)> {
    let file = project.files.get(project.get(path).as_str()?)?;
    let comment = file.bytes.strip_prefix(b"# ")?;
    let (product, _) = file.name.rsplit_once(mode.pick("_dm", "_cm"))?;
    let is_own = [READ_COMMENT, TYPED_COMMENT].iter().any(|start| comment.starts_with(start.as_bytes()));
    is_own.then(|| (file.clone(), product.into()))
}

/// Names the filter's files after the modes that they now stand for. The user's own files keep their names.
pub(super) fn rename_after_swap(project: &mut Project, filter: &str) {
    let mut renamed = Vec::new();
    for mode in Mode::BOTH {
        for circuit in TestCircuit::ALL {
            let path = format!("{filter}/{}/datasheet/{}/file", mode.key(), curve_key(circuit));
            let Some((file, product)) = own_file(project, &path, mode.other()) else { continue };
            // Frees the name for the other mode, unless another filter has the file too.
            project.vary(&path, "".into());
            if !project.files_in_use().contains(file.name.as_str()) {
                Arc::make_mut(&mut project.files).remove(&file.name);
            }
            renamed
                .push((path, StoredFile::new(&curve_file_name(&product, Some((mode, circuit))), file.bytes.clone())));
        }
    }
    for (path, file) in renamed {
        let name = project.add_file(&file);
        project.vary(&path, name.into());
    }
}

impl Sheet {
    /// Its comment says where it came from.
    pub(super) fn csv(&self, curve: &SheetCurve) -> Result<String, String> {
        let kind = match curve.data {
            CurveData::Drawn { .. } => "plot",
            CurveData::Table { .. } => "table",
        };
        let origin = self.pages[self.page_of(curve)].origin.text();
        let comment = format!("{READ_COMMENT}{kind} in {origin}. {}", self.doubt(curve).unwrap_or_default());
        Ok(loss_csv(comment.trim_end(), &self.rows(curve)?))
    }
}
