//! Rows in any order to ascending sweeps.

use crate::import::ReadError;
use crate::units::plain;

/// The rows of each sweep, by ascending frequency and without any at 0 Hz or with none.
/// A jump back starts a new sweep where the runs are long and overlap; otherwise it is a stray point.
pub fn sweeps(frequency: &[f64], lines: &[usize], warnings: &mut Vec<String>) -> Result<Vec<Vec<usize>>, ReadError> {
    let rows: Vec<usize> =
        (0..frequency.len()).filter(|&row| frequency[row] != 0.0 && !frequency[row].is_nan()).collect();
    if let Some(&row) = rows.iter().find(|&&row| !(1e-9..=1e15).contains(&frequency[row])) {
        return Err(ReadError::expected(lines[row], "a frequency from 0 to 1e15 Hz", &plain(frequency[row], 6)));
    }
    if rows.is_empty() {
        return Err(ReadError::expected(lines[0], "a frequency above zero", "0"));
    }
    let steps = || rows.windows(2).map(|pair| frequency[pair[1]] - frequency[pair[0]]);
    let mostly_rises = steps().filter(|&step| step > 0.0).count() >= steps().filter(|&step| step < 0.0).count();
    let direction = if mostly_rises { 1.0 } else { -1.0 };
    let runs: Vec<&[usize]> = rows.chunk_by(|&a, &b| (frequency[b] - frequency[a]) * direction >= 0.0).collect();
    let (start, end) = (frequency[rows[0]], frequency[runs[0][runs[0].len() - 1]]);
    let repeats_the_first = |run: &&[usize]| {
        let (own_start, own_end) = (frequency[run[0]], frequency[run[run.len() - 1]]);
        let is_close = |a: f64, b: f64| (a / b).ln().abs() <= 0.1 * (end / start).ln().abs();
        run.len() >= 2 && own_start == start && own_end == end
            || run.len() >= 8 && is_close(own_start, start) && is_close(own_end, end)
    };
    let mut sweeps: Vec<Vec<usize>> = if runs.iter().all(repeats_the_first) && runs.len() <= 64 {
        runs.iter().map(|run| run.to_vec()).collect()
    } else {
        if let Some(run) = runs.get(1) {
            warnings.push(format!("The frequency is out of order in line {}; the rows were sorted.", lines[run[0]]));
        }
        vec![rows.clone()]
    };
    for sweep in &mut sweeps {
        sweep.sort_by(|&a, &b| frequency[a].total_cmp(&frequency[b]));
    }
    Ok(sweeps)
}
