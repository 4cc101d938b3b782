use crate::network::Impedance::{self, Capacitor, Inductor, Parallel, Resistor, Series};
use crate::network::{Complex, PerMode};

/// Keys and descriptions of the LISNs that `Lisn::named` knows.
pub const NAMED_LISNS: [(&str, &str); 5] = [
    ("50uH", "50 Ω ∥ 50 µH (CISPR 16, from 150 kHz)"),
    ("50uH+5ohm", "50 Ω ∥ (50 µH + 5 Ω) (CISPR 16, from 9 kHz)"),
    ("5uH", "50 Ω ∥ 5 µH (CISPR 25)"),
    ("50ohm", "50 Ω (the paper’s simplification)"),
    ("full", "Whole network of the paper’s Fig. 2"),
];

/// One line to earth, as the equipment sees it.
#[derive(Clone, Debug)]
pub struct Lisn(pub Impedance);

impl Lisn {
    /// Only the full network depends on the `mains` behind it.
    pub fn named(key: &str, mains: Impedance) -> Option<Self> {
        let receiver = Resistor(50.0);
        Some(Self(match key {
            "50ohm" => receiver,
            "50uH" => Parallel(vec![receiver, Inductor(50e-6)]),
            "50uH+5ohm" => Parallel(vec![receiver, Series(vec![Inductor(50e-6), Resistor(5.0)])]),
            "5uH" => Parallel(vec![receiver, Inductor(5e-6)]),
            "full" => {
                let towards_mains = Series(vec![Inductor(250e-6), Parallel(vec![Capacitor(2e-6), mains])]);
                let behind = Parallel(vec![Series(vec![Capacitor(8e-6), Resistor(5.0)]), towards_mains]);
                Parallel(vec![Series(vec![Capacitor(250e-9), receiver]), Series(vec![Inductor(50e-6), behind])])
            }
            _ => return None,
        }))
    }

    /// The paper's Zo: two lines in series for DM, in parallel for CM.
    pub fn load(&self, hz: f64) -> PerMode<Complex> {
        let line = self.0.at(hz);
        PerMode::new(|mode| line * mode.per_line_ohm())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_band_a_network_matches_the_published_table() {
        let Lisn(line) = Lisn::named("50uH+5ohm", Impedance::OPEN).unwrap();
        for (hz, ohm, degrees) in [(9e3, 5.22, 26.55), (50e3, 14.41, 56.40), (150e3, 32.72, 43.35)] {
            let z = line.at(hz);
            assert!((z.norm() - ohm).abs() < 0.02 && (z.arg().to_degrees() - degrees).abs() < 0.02, "{hz}: {z}");
        }
    }

    #[test]
    fn the_mains_matters_to_the_full_network_only_at_low_frequency() {
        let at = |mains, hz| Lisn::named("full", mains).unwrap().0.at(hz).norm();
        assert!((at(Impedance::OPEN, 150e3) / at(Impedance::SHORT, 150e3) - 1.0).abs() < 1e-3);
        assert!(at(Impedance::OPEN, 100.0) > 100.0 * at(Impedance::SHORT, 100.0));
    }
}
