use super::{Complex, Scattering, ZERO};

/// Which of a file's ports, counted from zero, are [line, neutral] on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortOrder {
    pub converter: [usize; 2],
    pub mains: [usize; 2],
}

impl PortOrder {
    pub const SIDE_BY_SIDE: Self = Self { converter: [0, 1], mains: [2, 3] };

    /// No data can tell which of the two sides faces the converter.
    pub fn proposed(network: &Scattering) -> Self {
        // Hardly anyone numbers the ports round the filter, so that split must be clearly the best.
        let splits = [([0, 3], [1, 2], -10.0), ([0, 2], [1, 3], 0.0), ([0, 1], [2, 3], 0.0)];
        let scored = splits.map(|(converter, mains, prior_db)| {
            let order = Self { converter, mains };
            (order, (order.fit_db(network) + prior_db).round())
        });
        let mut order = scored.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(Self::SIDE_BY_SIDE, |best| best.0);
        // A wire keeps DM's sign, but only a sweep that starts in the pass band shows it.
        if order.to_modes(&network.values[..16])[2][0].re < -0.5 {
            order.mains.reverse();
        }
        order
    }

    /// How much the network looks like a filter with these sides: nearly balanced, and a low-pass in both modes.
    /// The weights are those that sort simulated filters best.
    pub fn fit_db(self, network: &Scattering) -> f64 {
        let step = network.frequency_hz.len() / 200 + 1;
        let sweep: Vec<_> = network.matrices().step_by(step).map(|s| self.to_modes(s)).collect();
        let count = sweep.len() as f64;
        // The floors keep an analyser's noise from deciding.
        let levels_db = |mode: usize| sweep.iter().map(move |s| 10.0 * (s[2 + mode][mode].norm_sqr() + 1e-10).log10());
        let fall_db = |mode: usize| levels_db(mode).next().unwrap_or(0.0) - levels_db(mode).sum::<f64>() / count;
        // Between the two wires of a bare choke, CM never passes.
        let blocked_db = -(levels_db(1).fold(f64::MIN, f64::max) + 40.0).min(0.0);
        let converted: f64 =
            sweep.iter().flat_map(|s| [s[0][1], s[0][3], s[2][1], s[2][3]]).map(|term| term.norm_sqr()).sum();
        0.5 * fall_db(0) + 0.25 * (fall_db(1) - blocked_db) - 10.0 * (converted / count + 1e-4).log10()
    }

    #[inline]
    pub(super) fn to_modes(self, s: &[Complex]) -> [[Complex; 4]; 4] {
        let mut modal = [[ZERO; 4]; 4];
        for (top, [out_line, out_neutral]) in [(0, self.converter), (2, self.mains)] {
            for (left, [line, neutral]) in [(0, self.converter), (2, self.mains)] {
                let (ll, ln) = (s[out_line * 4 + line], s[out_line * 4 + neutral]);
                let (nl, nn) = (s[out_neutral * 4 + line], s[out_neutral * 4 + neutral]);
                modal[top][left] = (ll - ln - nl + nn) * 0.5;
                modal[top][left + 1] = (ll + ln - nl - nn) * 0.5;
                modal[top + 1][left] = (ll - ln + nl - nn) * 0.5;
                modal[top + 1][left + 1] = (ll + ln + nl + nn) * 0.5;
            }
        }
        modal
    }
}
