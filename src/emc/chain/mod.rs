//! One mode of filters in a row, by successive insertion: the loss is the product of each member's insertion loss
//! between the converter and the input of what follows it.
//!
//! The converter's impedance cancels from all of those factors but the first, which leaves
//!
//! ```text
//! IL = |1 − Γs·Γin| / |1 − Γs·Γl| · Π |1 − S22·Γnext| / |S21|
//! ```
//!
//! Each Γnext is bounded by a disc, from the LISN back to the converter.

mod link;

pub(super) use link::Link;

use super::bounds::{mismatch, power_floor};
use super::exact::loss_at_50_ohm;
use super::multipliers::estimated_loss;
use super::{Loss, LossDetails};
use crate::network::{
    Complex, FIFTY_OHM, Interval, Mode, PortImpedance, Reflection, ZERO, abs, impedance_of, real, reflection_of,
};
use link::Downstream;

const FIFTY_OHM_SOURCE: PortImpedance = PortImpedance::Exact(FIFTY_OHM);

/// From the converter to the mains.
pub(super) struct Links {
    pub mode: Mode,
    pub links: Vec<Link>,
}

/// What the members' ceilings leave of a chain's loss.
struct Share {
    estimate: f64,
    band: Interval,
}

impl Links {
    /// As if no member had a ceiling.
    pub fn loss_details(&self, source: PortImpedance, load: Complex) -> LossDetails {
        if self.links.iter().any(Link::has_gap) || load.is_nan() {
            return LossDetails::of(Loss::GAP);
        }
        let chain = self.on(load);
        let on_50_ohm = self.on(FIFTY_OHM);
        let loss = Loss {
            estimate: estimate(&chain, source, load),
            band: if source.is_uncovered() { Loss::GAP.band } else { band(&chain, source, load) },
            at_50_ohm: estimate(&on_50_ohm, FIFTY_OHM_SOURCE, FIFTY_OHM),
            output_spread: chain.output_spread,
            input_impedance: chain.input,
            ..Loss::GAP
        };
        let worst = band(&chain, PortImpedance::Unknown, load).low;
        LossDetails { attenuation: chain.attenuation, worst, ..LossDetails::of(loss) }
    }

    fn on(&self, load: Complex) -> Downstream {
        self.links.iter().rev().fold(Downstream::lisn(load), Downstream::behind)
    }

    pub fn loss_under_ceilings(&self, ideal: Loss, source: PortImpedance, load: Complex) -> Loss {
        let share = self.share_left(source, load);
        Loss {
            estimate: ideal.estimate * share.estimate,
            band: ideal.band * share.band,
            at_50_ohm: ideal.at_50_ohm * self.share_left(FIFTY_OHM_SOURCE, FIFTY_OHM).estimate,
            ..ideal
        }
    }

    pub fn details_under_ceilings(&self, ideal: LossDetails, source: PortImpedance, load: Complex) -> LossDetails {
        let between = |source_ohm: f64, load_ohm: f64| {
            self.share_left(PortImpedance::Exact(real(source_ohm)), real(load_ohm)).estimate
        };
        LossDetails {
            loss: self.loss_under_ceilings(ideal.loss, source, load),
            attenuation: ideal.attenuation * self.share_left(PortImpedance::Exact(ZERO), load).estimate,
            worst: ideal.worst * self.share_left(PortImpedance::Unknown, load).band.low,
            from_0r1_into_100: ideal.from_0r1_into_100 * between(0.1, 100.0),
            from_100_into_0r1: ideal.from_100_into_0r1 * between(100.0, 0.1),
            paper: ideal.paper * self.share_left(source, load).estimate,
        }
    }

    /// A ceiling lowers its member's own factor of the product as it would lower the loss of that member alone.
    fn share_left(&self, source: PortImpedance, load: Complex) -> Share {
        let mut share = Share { estimate: 1.0, band: Interval::exactly(1.0) };
        let mut without = Downstream::lisn(load);
        for link in self.links.iter().rev() {
            let with = without.behind(link);
            if let Link::Network { network, ceiling: Some(ceiling) } = *link {
                let scale = (ceiling / loss_at_50_ohm(network, self.mode)).min(1.0);
                let own = estimate(&with, source, load) / estimate(&without, source, load);
                share.estimate *= scale.min(ceiling / own);
                let own = band(&with, source, load) / band(&without, source, load);
                share.band =
                    share.band * Interval { low: scale.min(ceiling / own.high), high: scale.min(ceiling / own.low) };
            }
            without = with;
        }
        share
    }
}

fn estimate(chain: &Downstream, source: PortImpedance, load: Complex) -> f64 {
    estimated_loss(chain.attenuation, source.phasor(), chain.input.phasor(), load)
}

fn band(chain: &Downstream, source: PortImpedance, load: Complex) -> Interval {
    let source_reflection = source.ratio(-FIFTY_OHM, FIFTY_OHM).high;
    let direct = mismatch(source, load);
    // |1 − Γs·Γin| / |1 − Γs·Γl|: first at the disc's centre, where the source is the same above and below.
    let Reflection { centre, radius } = chain.reflection;
    let input = impedance_of(centre);
    let at_centre = source.ratio(input, load) * (abs(load + FIFTY_OHM) / abs(input + FIFTY_OHM));
    let mut range = at_centre.widened(radius * source_reflection / direct.low) * chain.wave_ratio;
    if range.low.is_nan() || range.high.is_nan() {
        return Interval::ANYTHING;
    }
    let delivered = 1.0 - reflection_of(load).norm_sqr();
    let floor = power_floor(chain.wave_ratio, delivered, source_reflection) / direct.high;
    if floor > range.low && floor < range.high {
        range.low = floor;
    }
    range
}
