//! A line's pattern of dashes: learnt near the click, and then evidence of which line a path is on.

use super::raster::quantile;

/// One period of the pattern is kept in this many parts.
const PARTS: usize = 24;
/// In cells along the line.
const SHORTEST_PERIOD: f64 = 3.0;
const LONGEST_PERIOD: f64 = 90.0;
/// A solid line may be broken in a few places.
const FEWEST_GAPS: usize = 3;
const LEAST_GAP_SHARE: f64 = 0.06;

/// What one column shows of a line.
#[derive(Clone, Copy)]
pub struct Sample {
    /// Along the line.
    pub at: f64,
    pub length: f64,
    /// From 0 in a gap to 1 in a dash.
    pub cover: f64,
}

#[derive(Clone)]
pub struct Dashes {
    period: f64,
    cover: [f32; PARTS],
    /// How well the pattern foretold the stretch that it was learnt from.
    pub usual_misfit: f64,
    pub longest_gap: f64,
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
        let mut gaps: Vec<f64> = samples
            .chunk_by(|a, b| is_gap(a) == is_gap(b))
            .filter(|stretch| is_gap(&stretch[0]))
            .map(|gap| gap.iter().map(|sample| sample.length).sum())
            .collect();
        let gap_share = samples.iter().filter(|sample| is_gap(sample)).count() as f64 / samples.len() as f64;
        if gaps.len() < FEWEST_GAPS || gap_share < LEAST_GAP_SHARE {
            return None;
        }
        let longest_gap = quantile(&mut gaps, 0.75);
        let span = samples[samples.len() - 1].at - samples[0].at;
        let mut best: Option<(f64, Self)> = None;
        let mut period = SHORTEST_PERIOD;
        while period <= LONGEST_PERIOD.min(span / 2.5) {
            let (misfit, cover) = folded(samples, period);
            // Twice the period fits as well as the period does, so a longer one must be clearly better.
            let misfit = misfit * (1.0 + 4.0 * period / span) + 0.002 * period.ln();
            if best.as_ref().is_none_or(|(least, _)| misfit < *least) {
                best = Some((misfit, Self { period, cover, usual_misfit: 0.0, longest_gap }));
            }
            period *= 1.0 + (0.1 * period / span).max(0.002);
        }
        let (_, mut dashes) = best?;
        let (mut phase, mut at) = (Phase::UNKNOWN, samples[0].at);
        for sample in samples {
            phase = dashes.advanced(&phase, sample.at - at);
            dashes.usual_misfit += dashes.see(&mut phase, sample.cover) / samples.len() as f64;
            at = sample.at;
        }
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

    /// The same line, travelled the other way.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.cover.reverse();
        reversed
    }
}

/// The mean cover in each part of `period`, and the variance about it.
fn folded(samples: &[Sample], period: f64) -> (f64, [f32; PARTS]) {
    let part_of = |sample: &Sample| ((sample.at - samples[0].at) / period * PARTS as f64) as usize % PARTS;
    let (mut sums, mut weights) = ([0.0; PARTS], [0.0; PARTS]);
    for sample in samples {
        for (offset, weight) in [(PARTS - 1, 0.3), (0, 1.0), (1, 0.3)] {
            let part = (part_of(sample) + offset) % PARTS;
            sums[part] += weight * sample.cover;
            weights[part] += weight;
        }
    }
    // A part that no sample fell in might be either.
    let cover = std::array::from_fn(|part| ((sums[part] + 0.005) / (weights[part] + 0.01)) as f32);
    let squares: f64 = samples.iter().map(|sample| (sample.cover - f64::from(cover[part_of(sample)])).powi(2)).sum();
    (squares / samples.len() as f64, cover)
}
