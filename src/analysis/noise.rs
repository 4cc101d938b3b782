//! The noise behind a filter.

use super::bench::Bench;
use super::captured_lines::LineDetector;
use super::emission::raise_to;
use super::transfer;
use crate::emc::{Cases, FilteredLevel};
use crate::network::PerMode;
use crate::spec::Candidate;

/// Volts at the emission's points, each the highest over the operating points. NaN is a gap.
pub struct Noise {
    /// Each mode's estimate.
    pub modes: PerMode<Vec<f64>>,
    /// The worst case has a gap exactly where a point is not covered.
    pub total: Cases<Vec<f64>>,
    /// The one that decides.
    pub operating_point: usize,
}

impl Noise {
    pub fn new(bench: &Bench, candidate: &Candidate) -> Self {
        let mut all = Self::at_operating_point(bench, candidate, 0);
        for point in 1..bench.emission.volts.len() {
            let own = Self::at_operating_point(bench, candidate, point);
            if let (Some(own_db), Some(so_far_db)) = (own.margin_db(bench), all.margin_db(bench))
                && own_db < so_far_db
            {
                all.operating_point = point;
            }
            raise_to(&mut all.modes.dm, &own.modes.dm);
            raise_to(&mut all.modes.cm, &own.modes.cm);
            raise_to(&mut all.total.estimate, &own.total.estimate);
            raise_to(&mut all.total.worst, &own.total.worst);
            raise_to(&mut all.total.best, &own.total.best);
            raise_to(&mut all.total.by_50_ohm, &own.total.by_50_ohm);
        }
        all
    }

    fn margin_db(&self, bench: &Bench) -> Option<f64> {
        let emission = &bench.emission;
        emission
            .margin_of(&self.total.estimate)
            .or_else(|| emission.margin_of(&self.total.worst))
            .map(|margin| margin.db)
    }

    fn at_operating_point(bench: &Bench, candidate: &Candidate, operating_point: usize) -> Self {
        let emission = &bench.emission;
        let gaps = || vec![f64::NAN; emission.frequency_hz.len()];
        let mut modes = PerMode::new(|_| gaps());
        let mut total = Cases { estimate: gaps(), worst: gaps(), best: gaps(), by_50_ohm: gaps() };
        let sources = PerMode::new(|mode| {
            emission.volts[operating_point][mode].as_deref().filter(|_| candidate.filter.describes(mode))
        });
        if sources.dm.is_some() || sources.cm.is_some() {
            transfer::for_each(bench, candidate, operating_point, |index, transfer| {
                let unfiltered_v = PerMode::new(|mode| sources[mode].map(|volts| volts[index]));
                let level = FilteredLevel::new(unfiltered_v, emission.split, transfer);
                modes.dm[index] = level.modes.dm;
                modes.cm[index] = level.modes.cm;
                total.estimate[index] = level.total.estimate;
                total.worst[index] = level.total.worst;
                total.best[index] = level.total.best;
                total.by_50_ohm[index] = level.total.by_50_ohm;
            });
        }
        if let Some(lines) = LineDetector::new(bench, &candidate.filter) {
            lines.correct(&modes, &mut total);
        }
        Self { modes, total, operating_point }
    }
}
