//! A line's pattern of dashes: learnt near the click, and then evidence of which line a path is on.

use super::raster::quantile;

/// One period of the pattern is kept in this many parts.
const PARTS: usize = 24;
/// In cells along the line.
const SHORTEST_PERIOD: f64 = 3.0;
const LONGEST_PERIOD: f64 = 90.0;
/// A solid line may be broken in a few places.
const FEWEST_GAPS: usize = 3;
/// A pattern that was learnt badly must not make every other line look right.
const LARGEST_USUAL_MISFIT: f64 = 0.4;
const LEAST_GAP_SHARE: f64 = 0.06;

/// What one column shows of a line.
#[derive(Clone, Copy)]
pub struct Sample {
    /// Along the line.
    pub at: f64,
    pub length: f64,
    /// From 0 in a gap to 1 in a dash.
    pub cover: f64,
    /// Less far from the click, where the path may be on another line.
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub struct Dashes {
    period: f64,
    cover: [f32; PARTS],
    /// How well the pattern foretold the stretch that it was learnt from.
    pub usual_misfit: f64,
    pub longest_gap: f64,
    pub longest_dash: f64,
}

/// The chance that a path is in each part of the period.
#[derive(Clone, Copy)]
pub struct Phase([f32; PARTS]);

impl Phase {
    pub const UNKNOWN: Self = Self([1.0 / PARTS as f32; PARTS]);
}

impl Dashes {
    /// `None` for a solid line. The `samples` ascend.
    pub fn learn(samples: &[Sample]) -> Option<Self> {
        let is_gap = |sample: &Sample| sample.cover < 0.45;
        let (mut gaps, mut dashes) = (Vec::new(), Vec::new());
        for stretch in samples.chunk_by(|a, b| is_gap(a) == is_gap(b)) {
            let lengths = if is_gap(&stretch[0]) { &mut gaps } else { &mut dashes };
            lengths.push(stretch.iter().map(|sample| sample.length).sum());
        }
        let gap_share = samples.iter().filter(|sample| is_gap(sample)).map(|sample| sample.weight).sum::<f64>()
            / total_weight(samples);
        if gaps.len() < FEWEST_GAPS || gap_share < LEAST_GAP_SHARE {
            return None;
        }
        let (longest_gap, longest_dash) = (quantile(&mut gaps, 0.75), quantile(&mut dashes, 0.8));
        let rough = rough_period(samples)?;
        let (mut least, mut period, mut cover) = (f64::INFINITY, rough, [0.0; PARTS]);
        for step in -20..=20 {
            let tried = rough * (1.0 + 0.003 * f64::from(step));
            let (misfit, tried_cover) = folded(samples, tried);
            if misfit < least {
                (least, period, cover) = (misfit, tried, tried_cover);
            }
        }
        let (longest_gap, longest_dash) = (longest_gap.min(0.8 * period), longest_dash.min(period));
        let mut dashes = Self { period, cover, usual_misfit: 0.0, longest_gap, longest_dash };
        let (mut phase, mut at, mut misfits) = (Phase::UNKNOWN, samples[0].at, 0.0);
        for sample in samples {
            phase = dashes.advanced(&phase, sample.at - at);
            misfits += sample.weight * dashes.see(&mut phase, sample.cover);
            at = sample.at;
        }
        dashes.usual_misfit = (misfits / total_weight(samples)).min(LARGEST_USUAL_MISFIT);
        Some(dashes)
    }

    pub fn advanced(&self, phase: &Phase, length: f64) -> Phase {
        /// Some programs start the pattern afresh here and there.
        const RESTART: f32 = 0.004;
        let parts = length / self.period * PARTS as f64;
        let (whole, fraction) = (parts as usize % PARTS, parts.fract() as f32);
        // The length is known only to some per cent.
        let slip = (0.06 * parts as f32).min(0.25);
        let weights = [
            slip * (1.0 - fraction),
            (1.0 - 2.0 * slip) * (1.0 - fraction) + slip * fraction,
            (1.0 - 2.0 * slip) * fraction + slip * (1.0 - fraction),
            slip * fraction,
        ];
        let mut twice = [0.0; 2 * PARTS + 3];
        for (index, chance) in twice.iter_mut().enumerate() {
            *chance = phase.0[(index + PARTS - 2) % PARTS];
        }
        let mut next = [0.0; PARTS];
        for (part, chance) in next.iter_mut().enumerate() {
            let from = &twice[PARTS + part - whole..][..4];
            let moved = weights[3] * from[0] + weights[2] * from[1] + weights[1] * from[2] + weights[0] * from[3];
            *chance = moved * (1.0 - RESTART) + RESTART / PARTS as f32;
        }
        Phase(next)
    }

    /// Narrows `phase` down by the `cover` that is seen, and gives the misfit: a negative log likelihood.
    pub fn see(&self, phase: &mut Phase, cover: f64) -> f64 {
        let mut total = 0.0;
        for (chance, expected) in phase.0.iter_mut().zip(&self.cover) {
            let miss = expected - cover as f32;
            *chance /= (1.0 + 4.0 * miss * miss) * (1.0 + 4.0 * miss * miss);
            total += *chance;
        }
        for chance in &mut phase.0 {
            *chance /= total;
        }
        -f64::from(total).ln()
    }

    pub fn reverse(&mut self) {
        self.cover.reverse();
    }
}

/// The mean cover in each part of `period`, and the sum of squares about it.
fn folded(samples: &[Sample], period: f64) -> (f64, [f32; PARTS]) {
    let part_of = |sample: &Sample| ((sample.at - samples[0].at) / period * PARTS as f64) as usize % PARTS;
    let (mut sums, mut weights) = ([0.0; PARTS], [0.0; PARTS]);
    for sample in samples {
        for (offset, weight) in [(PARTS - 1, 0.3), (0, 1.0), (1, 0.3)] {
            let part = (part_of(sample) + offset) % PARTS;
            sums[part] += weight * sample.weight * sample.cover;
            weights[part] += weight * sample.weight;
        }
    }
    // A part that no sample fell in might be either.
    let cover = std::array::from_fn(|part| ((sums[part] + 0.005) / (weights[part] + 0.01)) as f32);
    let squares: f64 =
        samples.iter().map(|sample| sample.weight * (sample.cover - f64::from(cover[part_of(sample)])).powi(2)).sum();
    (squares, cover)
}

fn total_weight(samples: &[Sample]) -> f64 {
    samples.iter().map(|sample| sample.weight).sum()
}

/// The shortest shift along the line after which it looks nearly as much the same as after any.
fn rough_period(samples: &[Sample]) -> Option<f64> {
    const STEP: f64 = 0.25;
    let span = samples[samples.len() - 1].at - samples[0].at;
    let shifts = (LONGEST_PERIOD.min(span / 2.0) / STEP) as usize;
    // The mean square difference in cover at each shift, starting from what unrelated places would give.
    let (mut squares, mut weights) = (vec![0.3; shifts], vec![1.0; shifts]);
    for (index, first) in samples.iter().enumerate() {
        for second in &samples[index + 1..] {
            let shift = ((second.at - first.at) / STEP).round() as usize;
            if shift >= shifts + 3 {
                break;
            }
            for near in shift.saturating_sub(3)..shifts.min(shift + 4) {
                let weight = first.weight * second.weight * (1.0 - near.abs_diff(shift) as f64 / 4.0);
                squares[near] += weight * (first.cover - second.cover).powi(2);
                weights[near] += weight;
            }
        }
    }
    let unlike: Vec<f64> = squares.iter().zip(&weights).map(|(square, weight)| square / weight).collect();
    let is_dip = |&shift: &usize| (shift - 4..shift + 4).all(|near| unlike[shift] <= unlike[near]);
    let dips: Vec<usize> = ((SHORTEST_PERIOD / STEP) as usize..shifts.saturating_sub(4)).filter(is_dip).collect();
    let least = dips.iter().map(|&shift| unlike[shift]).reduce(f64::min)?;
    let most = unlike.iter().copied().fold(0.0, f64::max);
    dips.iter().find(|&&shift| unlike[shift] <= least + 0.2 * (most - least)).map(|&shift| shift as f64 * STEP)
}
