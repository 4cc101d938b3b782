//! `FilterFit.design`.

use crate::analysis::Bench;
use crate::analysis::design::{DesignJob, DesignOptions, Designs, PartSource};
use crate::project::Project;
use crate::spec::Problems;
use crate::wording::design as words;
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Designs"))]
pub struct DesignOutput {
    /// The best first; empty if nothing will do. From a parts list each has `parts`: the names, stage by stage.
    #[cfg_attr(test, ts(type = "(Filter & { parts?: string[] })[]"))]
    pub filters: Vec<Value>,
    /// What was assumed or left out, and what binds where nothing will do.
    pub notes: Vec<String>,
}

/// From the project's parts list, if it has one.
pub fn design_job(project: &Project, max_stages: Option<f64>) -> Result<DesignJob, Problems> {
    let source = if project.get("/parts").is_null() { PartSource::StandardValues } else { PartSource::PartsList };
    // The job refuses a count of none.
    let max_stages = max_stages.map(|count| if count.fract() == 0.0 { count as usize } else { 0 });
    DesignJob::new(project, &Bench::of(project)?, DesignOptions { source, max_stages })
}

impl DesignOutput {
    pub fn of(designs: &Designs) -> Self {
        let mut filters = Vec::new();
        let mut notes: Vec<String> = designs.caveats.iter().map(words::caveat).collect();
        for proposal in &designs.proposals {
            let mut filter = proposal.filter.clone();
            if let Some(names) = &proposal.parts {
                filter["parts"] = names.clone().into();
            }
            let name = filter["name"].as_str().unwrap_or_default();
            notes.extend(words::cautions(proposal).iter().map(|caution| format!("{name}: {caution}")));
            filters.push(filter);
        }
        if let Some(obstacle) = &designs.obstacle {
            notes.push(words::obstacle(obstacle));
            notes.extend(words::reliefs(obstacle));
        }
        Self { filters, notes }
    }
}
