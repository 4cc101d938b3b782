//! The quasi-peak detector: a capacitor behind a diode that conducts for part of each carrier cycle.
//!
//! With the envelope A, its voltage U follows dU/dt = (√(A² − U²) − U·acos(U/A))/(π·SC) − U/Td.

use std::f64::consts::PI;

use wide::f32x4;

use crate::layout::Timing;
use crate::meter;

/// Samples that are taken in one step. They see the same voltage, so none has to wait for the one before.
pub(crate) const GROUP: usize = 8;

/// A group that raises the voltage by more than this part is taken again, a sample at a time.
const STEEP_RISE: f32 = 0.1;

/// With y = 1 − U/A, the bracket is A·y^1.5 times this polynomial in y, to within 0.03%.
const BRACKET: [f32; 3] = [0.942_809, 0.045_6, 0.011_591];

/// The search for the voltage that repeats starts at this part of the highest sample.
const FIRST_GUESS: f32 = 0.7;

/// A correction below this part of the voltage is applied as if the detector were linear, and ends the search. The
/// first holds where a period forgets nothing of its start, and the second where it forgets all.
const SMALL_CORRECTION: [f32; 2] = [0.005, 0.03];

/// It must also be below this part of the way to the highest sample, since the diode is least linear there.
const SMALL_BESIDE_TOP: f32 = 0.15;

/// The search converges from any start, and seldom needs more than four passes.
const MOST_PASSES: usize = 24;

/// A shorter step changes no reading, and would vanish in `f32`.
const SHORTEST_STEP_S: f64 = 1e-12;

/// What one step does to the capacitor.
#[derive(Clone, Copy)]
struct Rates {
    /// The bracket's factor, for each sample.
    charge: f32x4,
    /// The part of the voltage that leaks away in half of the step.
    leak: f32x4,
}

/// A pass through the period. Both numbers are kept as changes, which hold their digits when the period is short.
#[derive(Clone, Copy)]
struct State {
    /// The voltage, less that at the start.
    gained: f32x4,
    /// The part of a change of the starting voltage that no longer shows.
    forgotten: f32x4,
}

/// The reading of `samples`, in their unit. The highest of each group, and of all, are known.
pub(crate) fn read(timing: &Timing, samples: &[f32x4], group_tops: &[f32x4], top: f32x4) -> f32x4 {
    let Timing { band, step_s, .. } = *timing;
    let detector = band.detector();
    let step_s = step_s.max(SHORTEST_STEP_S);
    let rates = |length: usize| Rates {
        charge: f32x4::splat((step_s / (PI * detector.diode_s)) as f32),
        leak: f32x4::splat(-(-step_s * length as f64 / (2.0 * detector.discharge_s)).exp_m1() as f32),
    };
    let (groups, rest) = samples.as_chunks::<GROUP>();
    let mut last_group = [f32x4::ZERO; GROUP];
    last_group[..rest.len()].copy_from_slice(rest);
    let (whole_rates, last_rates) = (rates(GROUP), rates(rest.len()));

    let mut trace = Vec::with_capacity(groups.len() + 1);
    let mut start = top * FIRST_GUESS;
    let mut correction = f32x4::ZERO;
    // Newton's method. The end voltage is convex in the start voltage, so it cannot overshoot twice.
    for _ in 0..MOST_PASSES {
        start = (start + correction).fast_max(f32x4::ZERO).fast_min(top);
        let mut state = State { gained: f32x4::ZERO, forgotten: f32x4::ZERO };
        trace.clear();
        trace.extend(groups.iter().zip(group_tops).map(|(group, top)| state.advance(start, group, *top, whole_rates)));
        if let Some(top) = group_tops.get(groups.len()) {
            trace.push(state.advance(start, &last_group, *top, last_rates));
        }
        correction = state.gained / state.forgotten;
        let small = SMALL_CORRECTION[0] + state.forgotten * (SMALL_CORRECTION[1] - SMALL_CORRECTION[0]);
        if !correction.abs().simd_gt((start * small).fast_min((top - start) * SMALL_BESIDE_TOP)).any() {
            break;
        }
    }
    let voltage = |state: &State| (start + state.gained + correction * (1.0 - state.forgotten)).fast_min(top);
    let voltages: Vec<f32x4> = trace.iter().map(voltage).collect();
    let group_s = step_s * samples.len() as f64 / voltages.len() as f64;
    meter::highest_swing(band, &voltages, group_s) / detector.sine_level as f32
}

impl State {
    /// Takes one group, and returns the state in its middle.
    #[inline(always)]
    fn advance(&mut self, start: f32x4, group: &[f32x4; GROUP], top: f32x4, rates: Rates) -> State {
        self.leak(start, rates);
        let before = *self;
        let voltage = start + self.gained;
        if top.simd_gt(voltage).any() {
            *self = before.charged(start, group, rates);
            if (self.gained - before.gained).simd_gt(voltage * STEEP_RISE).any() {
                *self = group.iter().fold(before, |state, sample| state.charged(start, &[*sample], rates));
            }
        }
        let middle =
            State { gained: (before.gained + self.gained) * 0.5, forgotten: (before.forgotten + self.forgotten) * 0.5 };
        self.leak(start, rates);
        middle
    }

    #[inline(always)]
    fn charged<const COUNT: usize>(self, start: f32x4, samples: &[f32x4; COUNT], rates: Rates) -> State {
        let voltage = start + self.gained;
        let (mut current, mut conduction) = (f32x4::ZERO, f32x4::ZERO);
        for sample in samples {
            let excess = (*sample - voltage).fast_max(f32x4::ZERO);
            let y = excess * (1.0 / (*sample + f32::MIN_POSITIVE));
            let angle = y.sqrt() * (BRACKET[0] + y * (BRACKET[1] + y * BRACKET[2]));
            current += excess * angle;
            conduction += angle;
        }
        // The current falls as the voltage rises, by 1.5 times the conduction. It is taken halfway.
        let slope = conduction * (rates.charge * 1.5);
        let easing = 1.0 / (1.0 + slope * 0.5);
        State {
            gained: self.gained + current * rates.charge * easing,
            forgotten: self.forgotten + (1.0 - self.forgotten) * (slope * easing).fast_min(f32x4::ONE),
        }
    }

    #[inline(always)]
    fn leak(&mut self, start: f32x4, rates: Rates) {
        self.gained -= (start + self.gained) * rates.leak;
        self.forgotten += (1.0 - self.forgotten) * rates.leak;
    }
}
