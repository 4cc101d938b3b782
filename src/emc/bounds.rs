//! The bounds that passivity puts on the loss of a filter whose network is known only in part.

use crate::network::{Complex, FIFTY_OHM, Interval, PortImpedance, REFERENCE_OHM, abs, reflection_of};

/// For any reciprocal filter, with t = |S21|,
/// IL = |(1 − S11·Γs)(1 − S22·Γl) − S21²·Γs·Γl| / (t·|1 − Γs·Γl|).
pub(super) struct Bounds {
    transmission: f64,
    /// The most that passivity lets a port reflect.
    reflection: f64,
    input: PortImpedance,
    load: Complex,
    /// |1 − S22·Γl|
    pub output_factor: Interval,
}

/// |1 − Γz·Γw| over every z.
pub(super) fn mismatch(z: PortImpedance, w: Complex) -> Interval {
    z.ratio(w, FIFTY_OHM) * (2.0 * REFERENCE_OHM / abs(w + FIFTY_OHM))
}

impl Bounds {
    pub fn new(at_50_ohm: f64, input: PortImpedance, output: PortImpedance, load: Complex) -> Self {
        let transmission = at_50_ohm.recip();
        let reflection = (1.0 - transmission * transmission).max(0.0).sqrt();
        let output_factor = match output {
            PortImpedance::Unknown => Interval::around(1.0, reflection * abs(reflection_of(load))),
            _ => mismatch(output, load),
        };
        Self { transmission, reflection, input, load, output_factor }
    }

    pub fn with(&self, source: PortImpedance) -> Interval {
        let source_reflection = source.ratio(-FIFTY_OHM, FIFTY_OHM).high;
        let direct = mismatch(source, self.load);
        // |1 − S11·Γs| / |1 − Γs·Γl|
        let input_factor = match (self.input, source) {
            (PortImpedance::Exact(input), _) => {
                source.ratio(input, self.load) * (abs(self.load + FIFTY_OHM) / abs(input + FIFTY_OHM))
            }
            (PortImpedance::Magnitude(_), PortImpedance::Exact(source)) => mismatch(self.input, source) / direct,
            (PortImpedance::Magnitude(input), PortImpedance::Magnitude(source)) => {
                let to_fifty = |ohm: f64| Interval { low: ohm.hypot(REFERENCE_OHM), high: ohm + REFERENCE_OHM };
                let sum = Interval { low: (input - source).abs(), high: input + source };
                sum * (2.0 * REFERENCE_OHM) / (to_fifty(input) * to_fifty(source) * direct)
            }
            _ => Interval::around(1.0, self.reflection * source_reflection) / direct,
        };
        let round_trip = self.transmission.powi(2) * source_reflection * abs(reflection_of(self.load)) / direct.low;
        let mut range = (input_factor * self.output_factor).widened(round_trip);
        let delivered = self.transmission.powi(2) * (1.0 - reflection_of(self.load).norm_sqr());
        let floor = power_floor(self.output_factor, delivered, source_reflection) / direct.high;
        if floor > range.low && floor < range.high {
            range.low = floor;
        }
        range * self.transmission.recip()
    }
}

/// The least that the numerator can be, as the input must take in at least the power that reaches the load.
/// With q = |1 − S22·Γl| and k = t²·(1 − |Γl|²), it is q − |Γs|·√(q² − k), which never vanishes.
pub(super) fn power_floor(q: Interval, k: f64, source_reflection: f64) -> f64 {
    let least_at = (k / (1.0 - source_reflection.powi(2)).max(0.0)).sqrt();
    let q = least_at.max(q.low).min(q.high);
    let root = (q * q - k).sqrt();
    // Rearranged, since in the stop band the two terms agree to more digits than there are.
    k / (q + root) + (1.0 - source_reflection) * root
}
