use super::{Complex, Mode, Scattering, ZERO};

// The weights are those that sorted 1,140 simulated filters best; about 1 % of that same set came out wrong.
const DM_FALL_WEIGHT: f64 = 0.5;
const CM_FALL_WEIGHT: f64 = 0.25;
/// Hardly anyone numbers the ports round the filter, so that split must fit this much better than the others.
const ROUND_THE_FILTER_PENALTY_DB: f64 = 10.0;
/// A CM path that never comes nearer than this to passing is no wire, but the gap between a choke's windings.
const BLOCKED_DB: f64 = -40.0;
/// Power ratios below these are an analyser's noise, which must not decide.
const TRANSMISSION_FLOOR: f64 = 1e-10;
const CONVERSION_FLOOR: f64 = 1e-4;
/// About this many points of a sweep are scored.
const SCORED_POINTS: usize = 200;

/// Which of a file's ports, counted from zero, are [line, neutral] on each side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortOrder {
    pub converter: [usize; 2],
    pub mains: [usize; 2],
}

/// The mode's transmission, from mixed-mode S in the order DM in, CM in, DM out, CM out.
fn transmission(modal: &[[Complex; 4]; 4], mode: Mode) -> Complex {
    modal[2 + mode as usize][mode as usize]
}

impl PortOrder {
    pub const SIDE_BY_SIDE: Self = Self { converter: [0, 1], mains: [2, 3] };
    const WIRE_BY_WIRE: Self = Self { converter: [0, 2], mains: [1, 3] };
    const ROUND_THE_FILTER: Self = Self { converter: [0, 3], mains: [1, 2] };

    /// No data can tell which of the two sides faces the converter.
    pub fn proposed(network: &Scattering) -> Self {
        // Scores are whole decibels, and of equals the commonest numbering wins.
        let mut order = Self::SIDE_BY_SIDE;
        let mut best_db = order.fit_db(network).round();
        for (other, penalty_db) in [(Self::WIRE_BY_WIRE, 0.0), (Self::ROUND_THE_FILTER, ROUND_THE_FILTER_PENALTY_DB)] {
            let score_db = (other.fit_db(network) - penalty_db).round();
            if score_db > best_db {
                order = other;
                best_db = score_db;
            }
        }
        // A wire keeps DM's sign, but only a sweep that starts in the pass band shows it.
        if transmission(&order.to_modes(&network.values[..16]), Mode::Dm).re < -0.5 {
            order.mains.reverse();
        }
        order
    }

    /// How much the network looks like a filter with these sides: nearly balanced, and a low-pass in both modes.
    pub fn fit_db(self, network: &Scattering) -> f64 {
        let step = network.frequency_hz.len() / SCORED_POINTS + 1;
        let sweep: Vec<_> = network.matrices().step_by(step).map(|s| self.to_modes(s)).collect();
        let count = sweep.len() as f64;
        let levels_db = |mode: Mode| {
            sweep.iter().map(move |s| 10.0 * (transmission(s, mode).norm_sqr() + TRANSMISSION_FLOOR).log10())
        };
        let fall_db = |mode: Mode| levels_db(mode).next().unwrap_or(0.0) - levels_db(mode).sum::<f64>() / count;
        let blocked_db = (BLOCKED_DB - levels_db(Mode::Cm).fold(f64::MIN, f64::max)).max(0.0);
        let converted: f64 =
            sweep.iter().flat_map(|s| [s[0][1], s[0][3], s[2][1], s[2][3]]).map(|term| term.norm_sqr()).sum();
        let imbalance_db = 10.0 * (converted / count + CONVERSION_FLOOR).log10();
        DM_FALL_WEIGHT * fall_db(Mode::Dm) + CM_FALL_WEIGHT * (fall_db(Mode::Cm) - blocked_db) - imbalance_db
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
