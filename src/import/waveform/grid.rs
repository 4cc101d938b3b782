//! An instrument samples at even steps, but may print too few digits to show it.

use super::number::Decimal;

/// With fewer samples or digits, a table of corners that someone typed could pass for a rounded grid.
const FEWEST_SAMPLES: usize = 50;
const FEWEST_DIGITS: u32 = 3;
/// Where a step is the last digit, to within this share, an odd step is a row that was lost or repeated.
const EXACT_PRINT_WITHIN: f64 = 0.02;
/// Of a step. Times that are this even stay as the file has them.
const NEGLIGIBLE: f64 = 1e-6;

/// How finely a column of times is printed.
#[derive(Clone, Copy)]
pub struct Print {
    longest_digits: u64,
    finest_power: i32,
}

impl Print {
    pub const UNSEEN: Self = Self { longest_digits: 0, finest_power: i32::MAX };

    #[inline(always)]
    pub fn note(&mut self, time: Decimal) {
        self.longest_digits = self.longest_digits.max(time.digits);
        self.finest_power = self.finest_power.min(time.power);
    }

    /// What the last digit is worth at this size, whether the count of digits is fixed or that of decimals.
    fn last_digit(self, size: f64) -> Option<f64> {
        let digits = self.longest_digits.checked_ilog10()? + 1;
        let power = (size.log10().floor() as i32).saturating_add(1).saturating_sub_unsigned(digits);
        (digits >= FEWEST_DIGITS).then(|| 10_f64.powi(power.max(self.finest_power)))
    }
}

/// Puts times that differ from an even grid only by rounding on that grid. The first and the last stay.
pub fn restore(times: &mut [f64], print: Print) {
    let &mut [first, .., last] = times else { return };
    let (step, size) = ((last - first) / (times.len() - 1) as f64, first.abs().max(last.abs()));
    let Some(last_digit) = print.last_digit(size).filter(|_| times.len() >= FEWEST_SAMPLES) else { return };
    let is_exact = (step / last_digit - 1.0).abs() < EXACT_PRINT_WITHIN;
    // Many instruments work their times out in single precision.
    let tolerance = 2.0 * f64::from(f32::EPSILON) * size + if is_exact { 0.0 } else { last_digit };
    let mut furthest = 0.0;
    for (index, time) in times.iter().enumerate() {
        let distance = (time - first - index as f64 * step).abs();
        if distance > tolerance {
            return;
        } else if distance > furthest {
            furthest = distance;
        }
    }
    if furthest > NEGLIGIBLE * step {
        for (index, time) in times.iter_mut().enumerate() {
            *time = first + index as f64 * step;
        }
    }
}
