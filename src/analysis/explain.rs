//! Why the margin is what it is, and which measurement would say more.

use super::Evaluation;
use crate::emc::Filter;
use crate::network::{Mode, PerMode, PortImpedance, Series, Span, abs};
use crate::units::{Dbuv, db, from_db};

/// Real filters seldom give more at 50 Ω above 1 MHz, as their parts couple.
pub const PLAUSIBLE_DB: f64 = 90.0;

#[derive(Clone, Copy, Debug)]
pub struct Resonance {
    pub mode: Mode,
    pub hz: f64,
    /// How much loss it takes away.
    pub depth_db: f64,
}

/// What one mode lacks, by the criteria (40, 41) with the design margin added. Negative where it has loss to spare.
#[derive(Clone, Copy, Debug)]
pub struct Shortfall {
    pub db: f64,
    pub hz: f64,
}

impl Evaluation {
    /// Each mode's level at a point: its estimate, or else the most that it can be.
    fn shares(&self, index: usize) -> PerMode<f64> {
        let Some(&hz) = self.bench.emission.frequency_hz.get(index) else { return PerMode::new(|_| f64::NAN) };
        let losses = self.losses_at(hz);
        PerMode::new(|mode| {
            let loss = if self.margin.db.is_nan() { losses[mode].band.low } else { losses[mode].estimate };
            self.bench.emission.volts[self.operating_point()][mode]
                .as_ref()
                .map_or(f64::NAN, |volts| volts[index] / loss)
        })
    }

    /// The louder mode at the deciding point, and by how many dB (NaN if the other is unknown).
    pub fn dominant(&self) -> Option<(Mode, f64)> {
        let shares = self.shares(self.deciding().index);
        let mode = if shares.cm > shares.dm || shares.dm.is_nan() { Mode::Cm } else { Mode::Dm };
        let is_open =
            self.deciding().db.is_nan() || shares[mode].is_nan() || shares.dm.is_infinite() && shares.cm.is_infinite();
        (!is_open).then(|| (mode, db(shares[mode] / shares[mode.other()])))
    }

    /// How many dB mode conversion adds at the deciding point.
    pub fn conversion_db(&self) -> Option<f64> {
        let shares = self.shares(self.margin.index);
        let added = db(self.noise.total.get(self.margin.index)? / (shares.dm + shares.cm));
        Some(added).filter(|added| {
            self.candidate.filter.converts_modes() && self.bench.emission.tells_modes_apart && added.is_finite()
        })
    }

    /// What the higher line carries beyond the two modes' own levels, in dBµV; NaN where that is next to nothing.
    pub fn converted_dbuv(&self) -> Series {
        let noise = &self.noise;
        let applies = self.candidate.filter.converts_modes() && self.bench.emission.tells_modes_apart;
        let beyond = |index: usize| {
            Some(noise.total[index] - noise.modes.dm[index] - noise.modes.cm[index])
                .filter(|volts| *volts > noise.total[index] * 1e-4)
        };
        (0..if applies { noise.total.len() } else { 0 })
            .map(|index| beyond(index).map_or(f64::NAN, |volts| Dbuv::from_volts(volts).0))
            .collect()
    }

    pub fn shortfall(&self, mode: Mode) -> Option<Shortfall> {
        let emission = &self.bench.emission;
        let margin = super::Margin::of(&self.noise.modes[mode], &emission.limit_v, &emission.frequency_hz);
        let db = db(2.0) + self.bench.equipment.setup.design_margin_db - margin.db;
        db.is_finite().then_some(Shortfall { db, hz: margin.hz })
    }

    /// Where the reactances of converter and filter cancel, within the limit's range.
    pub fn resonances(&self) -> Vec<Resonance> {
        let range = self.bench.equipment.setup.limit.span();
        let mut found = Vec::new();
        for mode in Mode::BOTH {
            let curves = &self.curves()[mode];
            let reactance = |index: usize| (curves.source[index].exact() + curves.input[index].exact()).im;
            for index in (1..self.grid.len()).filter(|&index| reactance(index - 1) < 0.0 && reactance(index) >= 0.0) {
                let fraction = reactance(index - 1) / (reactance(index - 1) - reactance(index));
                let hz = Span::new(self.grid[index - 1], self.grid[index]).at(fraction);
                let source = self.bench.terminations(self.operating_point(), hz).source[mode].exact();
                let input = self.losses_at(hz)[mode].input_impedance.exact();
                let depth_db = db(abs(input) / abs(source + input));
                if depth_db >= 3.0 && range.contains(hz) {
                    found.push(Resonance { mode, hz, depth_db });
                }
            }
        }
        found
    }

    /// The ranges where a circuit's 50 Ω loss is more than real filters give.
    pub(super) fn implausible_spans(&self, mode: Mode) -> Vec<Span> {
        let is_ideal = matches!(self.candidate.filter, Filter::Circuit { ceiling: None, .. });
        let loss_50 = &self.curves()[mode].loss_50;
        Span::runs(&self.grid, |index| is_ideal && self.grid[index] >= 1e6 && loss_50[index] > PLAUSIBLE_DB)
    }

    /// Whether a circuit stays under the limit only by more loss than is plausible.
    pub(super) fn needs_implausible_loss(&self) -> bool {
        let Filter::Circuit { circuit, ceiling: None } = &self.candidate.filter else { return false };
        let capped = crate::project::Candidate {
            name: String::new(),
            filter: Filter::Circuit { circuit: circuit.clone(), ceiling: Some(from_db(PLAUSIBLE_DB)) },
            circuit: None,
            ratings: Default::default(),
            provenance: self.candidate.provenance.clone(),
        };
        let emission = &self.bench.emission;
        let from = emission.frequency_hz.partition_point(|&hz| hz < 1e6);
        let worst = super::noise::Noise::new(&self.bench, &capped).worst;
        worst[from..].iter().zip(&emission.limit_v[from..]).any(|(level, limit)| level > limit)
    }

    /// The missing measurement that would narrow the band most, at the band's lowest margin.
    pub fn next_measurement(&self) -> Option<String> {
        let &hz =
            self.bench.emission.frequency_hz.get(self.margin_low.index).filter(|_| !self.margin_low.db.is_nan())?;
        let (losses, around) = (self.losses_at(hz), self.bench.terminations(self.operating_point(), hz));
        let volts = &self.bench.emission.volts[self.operating_point()];
        // An unbounded level counts as 60 dB above the band's other end, so that the modes can still be ranked.
        let worst = PerMode::new(|mode| {
            let band = losses[mode].band;
            let level = volts[mode]
                .as_ref()
                .map_or(0.0, |volts| volts[self.margin_low.index] / band.low.max(band.high.min(1e9) * 1e-3));
            if level.is_nan() { 0.0 } else { level }
        });
        let mut options: Vec<(f64, String)> = Vec::new();
        for mode in Mode::BOTH {
            let loss = losses[mode];
            let mut offer = |spread: f64, what: &str| {
                let gain = (worst.dm + worst.cm) / (worst[mode] / spread.min(1e3) + worst[mode.other()]);
                options.push((gain, what.replace("MODE", mode.label())));
            };
            let input_spread = loss.band.spread() / loss.output_spread;
            match (loss.input_impedance, around.source[mode]) {
                (PortImpedance::Unknown, _) => offer(
                    input_spread,
                    "the filter’s MODE input impedance (or enter the circuit printed in its datasheet)",
                ),
                (_, PortImpedance::Unknown) => {
                    offer(input_spread, "the converter’s MODE impedance (or type an estimate of it)")
                }
                (PortImpedance::Magnitude(_), _) => {
                    offer(input_spread, "the phase of the filter’s MODE input impedance")
                }
                (_, PortImpedance::Magnitude(_)) => offer(input_spread, "the phase of the converter’s MODE impedance"),
                _ => {}
            }
            offer(loss.output_spread, "the filter’s MODE output impedance, on its mains side");
        }
        // A separator may show that a mode is quiet, or may not; a missing impedance comes first.
        if !self.bench.emission.tells_modes_apart {
            let gain = worst.dm.hypot(worst.cm) / worst.dm.min(worst.cm);
            let lacks_impedance = Mode::BOTH
                .iter()
                .any(|&mode| !around.source[mode].is_exact() || !losses[mode].input_impedance.is_exact());
            if !lacks_impedance || options.iter().all(|option| db(option.0) < 0.5) {
                options.push((gain, "DM and CM scans from a separator".into()));
            }
        }
        options
            .into_iter()
            .filter(|option| db(option.0) >= 0.5)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|option| option.1)
    }
}
