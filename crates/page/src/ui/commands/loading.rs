//! Brings files into the page in slices, with progress, until the user cancels.

use crate::ui::state::Run;
use crate::web::files::Loading;
use filterfit::project::{Project, ReadingJob, StoredFile};
use std::ops::Range;
use std::sync::Arc;

/// Of a file's time, about this much goes to fetching its bytes, and the rest to reading them.
const FETCHING_SHARE: f64 = 0.2;

pub const WHOLE_BAR: Range<f64> = 0.0..1.0;

fn at(bar: &Range<f64>, share: f64) -> f64 {
    bar.start + share * (bar.end - bar.start)
}

/// `bar` is the part of the progress that it fills. `None` once the run is not wanted.
pub async fn load(
    run: &mut Run,
    loading: Result<Loading, String>,
    bar: Range<f64>,
) -> Option<Result<Arc<StoredFile>, String>> {
    let mut loading = match loading {
        Ok(loading) => loading,
        Err(refusal) => return Some(Err(refusal)),
    };
    while !loading.is_complete() {
        let fetched = loading.fetch_more().await;
        if !run.breathe(at(&bar, FETCHING_SHARE * loading.progress())).await {
            return None;
        }
        if let Err(refusal) = fetched {
            return Some(Err(refusal));
        }
    }
    let file = loading.into_file();
    read_ahead(run, file.reading_job(), at(&bar, FETCHING_SHARE)..bar.end).await.then_some(Ok(file))
}

/// A long waveform's reading stays with its file. Returns whether to go on.
pub async fn read_ahead(run: &mut Run, job: Option<ReadingJob>, bar: Range<f64>) -> bool {
    if let Some(mut job) = job {
        while run.breathe(at(&bar, job.progress())).await && job.step() {}
    }
    run.is_wanted()
}

/// Returns whether to go on.
pub async fn read_files_ahead(run: &mut Run, project: &Project) -> bool {
    let jobs = project.reading_jobs();
    let share = (jobs.len() as f64).recip();
    for (index, job) in jobs.into_iter().enumerate() {
        if !read_ahead(run, Some(job), index as f64 * share..(index + 1) as f64 * share).await {
            return false;
        }
    }
    true
}
