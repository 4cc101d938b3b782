//! The least noise that any ladder of some groups of parts could leave, at one frequency.

use super::parts::{GroupId, Parts};
use crate::analysis::likely::Source;
use crate::emc::Network;
use crate::network::{Mode, PerMode, TwoPort, abs};

/// Less than this, in ohms or siemens, is a plain wire or rounding.
const NO_STRENGTH: f32 = 1e-6;

/// In one mode, the largest magnitude of each cascade term over a group's parts.
#[derive(Clone, Copy)]
struct Strongest {
    a: f32,
    b: f32,
    c: f32,
    d: f32,
    /// Across the line; infinite if some part has nothing there.
    shunt_ohm: f32,
    /// The part that has the largest series or shunt term.
    part: GroupId,
}

impl Strongest {
    fn of(part: GroupId, TwoPort { a, b, c, d }: TwoPort) -> Self {
        let [a, b, c, d] = [a, b, c, d].map(|term| abs(term) as f32);
        Self { a, b, c, d, shunt_ohm: c.recip(), part }
    }

    /// Only comparable within a kind of part.
    fn strength(self) -> f32 {
        self.b + self.c
    }

    fn or(self, other: Self) -> Self {
        Self {
            a: self.a.max(other.a),
            b: self.b.max(other.b),
            c: self.c.max(other.c),
            d: self.d.max(other.d),
            shunt_ohm: self.shunt_ohm.max(other.shunt_ohm),
            part: if other.strength() > self.strength() { other.part } else { self.part },
        }
    }
}

struct ModeBound {
    /// One for each group.
    groups: Vec<Strongest>,
    source_ohm: f32,
    load_siemens: f32,
    /// The source's own voltage, as it would stand on a line.
    emf_v: f32,
}

pub struct Bound {
    modes: PerMode<ModeBound>,
}

impl Bound {
    /// `networks` has one for each part.
    pub fn new(parts: &Parts, networks: &[Network], source: &Source) -> Self {
        let of_mode = |mode: Mode| {
            let mut groups: Vec<Strongest> =
                (0..).zip(networks).map(|(part, network)| Strongest::of(part, network.mode_alone(mode))).collect();
            for [lower, upper] in parts.groups.iter().filter_map(|group| group.halves) {
                groups.push(groups[usize::from(lower)].or(groups[usize::from(upper)]));
            }
            let (impedance, load) = (source.impedance[mode], source.load[mode]);
            let emf_v = abs(source.bare[mode] * (impedance + load) / load);
            ModeBound {
                groups,
                source_ohm: abs(impedance) as f32,
                load_siemens: abs(load.inv()) as f32,
                emf_v: emf_v as f32,
            }
        };
        Self { modes: PerMode::new(of_mode) }
    }

    /// Of a group of one kind: the part that does most against `mode`, or against the other if none does anything.
    pub fn strongest_part(&self, group: GroupId, mode: Mode) -> GroupId {
        let [own, other] = [mode, mode.other()].map(|mode| self.modes[mode].groups[usize::from(group)]);
        if own.strength() > NO_STRENGTH { own.part } else { other.part }
    }

    /// On a line, from each mode.
    #[inline]
    pub fn least_v(&self, ladder: &[GroupId], stray_ohm: f64) -> PerMode<f64> {
        PerMode::new(|mode| {
            let own = &self.modes[mode];
            let mut volts = own.through_parts_v(ladder);
            if stray_ohm > 0.0 {
                // A ladder in which the two paths happen to cancel is not to be relied on.
                volts = volts.max(own.round_parts_v(ladder, stray_ohm as f32));
            }
            f64::from(volts)
        })
    }
}

impl ModeBound {
    /// The cascade, with every term taken to add in phase.
    #[inline]
    fn through_parts_v(&self, ladder: &[GroupId]) -> f32 {
        let (mut volts, mut amperes) = (1.0, self.load_siemens);
        for &id in ladder.iter().rev() {
            let Strongest { a, b, c, d, .. } = self.groups[usize::from(id)];
            (volts, amperes) = (a * volts + b * amperes, c * volts + d * amperes);
        }
        self.emf_v / (volts + self.source_ohm * amperes)
    }

    /// The input current, through the stray mutual inductance and the output impedance.
    #[inline]
    fn round_parts_v(&self, ladder: &[GroupId], stray_ohm: f32) -> f32 {
        let (input_ohm, output_ohm) = (self.port_ohm(ladder.iter()), self.port_ohm(ladder.iter().rev()));
        self.emf_v * stray_ohm / ((self.source_ohm + input_ohm) * (1.0 + output_ohm * self.load_siemens))
    }

    /// Up to the first part across the line, which hides all that is behind it.
    #[inline]
    fn port_ohm<'a>(&self, from_the_port: impl Iterator<Item = &'a GroupId>) -> f32 {
        let mut series_ohm = 0.0;
        for &id in from_the_port {
            let group = self.groups[usize::from(id)];
            series_ohm += group.b;
            if group.shunt_ohm.is_finite() {
                return series_ohm + group.shunt_ohm;
            }
        }
        f32::INFINITY
    }
}
