//! Long records: their limits, and reading them in steps.

use super::{refusal, waveforms};
use crate::support::*;
use filterfit::import::{Hints, MAX_SAMPLES, MAX_TABLE_BYTES};
use filterfit::project::StoredFile;
use std::sync::Arc;

const STEPS_ONLY: &str = "CH1V,t0 = 0,tInc = 1e-9\n";

#[test]
fn a_channel_has_at_most_its_limit_of_samples() {
    let longest = format!("{STEPS_ONLY}{}", "1.00000000000\n".repeat(MAX_SAMPLES));
    assert!(MAX_SAMPLES >= 5_000_000 && longest.len() > MAX_TABLE_BYTES);
    assert_eq!(waveforms(&longest)[0].samples.values.len(), MAX_SAMPLES);
    says(&refusal(&(longest + "1\n")), "more samples than the limit of 5242880");
}

#[test]
fn many_channels_cannot_take_all_the_memory() {
    let row = format!("{}\n", "1,".repeat(100));
    let text = format!("{}tInc = 1e-9\n{}", "V,".repeat(100), row.repeat(340_000));
    says(&refusal(&text), "more values than the limit");
}

#[test]
fn a_job_reads_in_steps_and_leaves_the_reading_with_the_file() {
    let rows: String = (0..300_000).map(|sample| format!("{sample}e-9,{}.5\n", sample % 10)).collect();
    let file = StoredFile::new("long.csv", format!("Time (s),CH1 (V)\n{rows}").into_bytes());
    let mut cancelled = file.reading_job().unwrap();
    assert!(cancelled.step());
    drop(cancelled);

    let mut job = file.reading_job().unwrap();
    let mut progress = vec![job.progress()];
    while job.step() {
        progress.push(job.progress());
    }
    assert!(progress.len() > 5 && progress.is_sorted() && progress[0] < 0.01 && job.progress() == 1.0);
    assert!(file.reading_job().is_none());
    let reading = file.reading(Hints::default()).unwrap();
    assert!(Arc::ptr_eq(&reading, &file.reading(Hints::default()).unwrap()));
    let values = &reading.waveforms[0].samples.values;
    assert!(values.iter().copied().eq((0..300_000).map(|sample| f64::from(sample % 10) + 0.5)));
}

#[test]
fn a_job_leaves_its_error_and_other_files_need_none() {
    let file = StoredFile::new("long.csv", format!("{STEPS_ONLY}{}text\n1\n", "1.5\n".repeat(300_000)).into_bytes());
    let mut job = file.reading_job().unwrap();
    while job.step() {}
    says(&file.reading(Hints::default()).unwrap_err().to_string(), "long.csv, line 300002: expected a row of numbers");
    let scan = format!("Frequency (Hz),Level (dBuV)\n{}", "1e6,40\n".repeat(300_000));
    assert!(StoredFile::new("scan.csv", scan.into_bytes()).reading_job().is_none());
    assert!(StoredFile::new("short.csv", format!("{STEPS_ONLY}1\n2\n").into_bytes()).reading_job().is_none());
}
