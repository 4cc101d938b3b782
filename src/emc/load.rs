//! What a filter drives at one frequency: a LISN in each line, or one LISN and a return that is bonded to the ground plane.

use crate::network::{Complex, Conductors, FourPort, Mat2, Mode, ONE, PerMode, parallel};
use std::ops::Index;

/// Indexed by a mode it is the paper's Zo. With an earthed return the modes are coupled, and Zo is only near the truth.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub modes: PerMode<Complex>,
    /// With an earthed return: the LISN's share of the DM loop's impedance. The rest is the bond's.
    lisn_share: Option<Complex>,
    /// As `Lisn::is_source_on_minus`.
    pub(super) is_source_on_minus: bool,
}

impl Index<Mode> for Load {
    type Output = Complex;

    #[inline]
    fn index(&self, mode: Mode) -> &Complex {
        &self.modes[mode]
    }
}

/// Modes that do not couple.
impl From<PerMode<Complex>> for Load {
    fn from(modes: PerMode<Complex>) -> Self {
        Self { modes, lisn_share: None, is_source_on_minus: false }
    }
}

impl Load {
    pub fn balanced(each_line: Complex, conductors: Conductors) -> Self {
        PerMode::new(|mode| each_line * conductors.per_line_ohm(mode)).into()
    }

    pub fn earthed(lisn: Complex, bond: Complex) -> Self {
        let modes = PerMode { dm: lisn + bond, cm: parallel(lisn, bond) };
        Self { lisn_share: Some(lisn / (lisn + bond)), ..modes.into() }
    }

    pub fn is_earthed(&self) -> bool {
        self.lisn_share.is_some()
    }

    /// `network` as the converter drives it.
    pub(super) fn driven(&self, network: &FourPort) -> FourPort {
        if self.is_source_on_minus { network.driven_from_neutral() } else { *network }
    }

    /// Over the modes. Its off-diagonal terms are the conversion that an earthed return causes.
    pub(super) fn admittance(&self) -> Mat2 {
        let Some(share) = self.lisn_share else { return Mat2::diagonal(self.modes.dm.inv(), self.modes.cm.inv()) };
        let (plus, minus) = ((self.modes.dm * share).inv(), (self.modes.dm * (ONE - share)).inv());
        let (mean, skew) = ((plus + minus) / 2.0, (plus - minus) / 2.0);
        Mat2([[mean * 0.5, skew], [skew, mean * 2.0]])
    }

    /// With no filter: the volts on a line that has a LISN, for each volt of a mode's source.
    ///
    /// ```text
    /// V′ = Vs · Zo / (Zo + Zs)        (29) for DM, (30) for CM
    /// ```
    ///
    /// Vs,DM drives the whole loop, and V_DM is half of the loop's voltage (3). So DM is halved here:
    /// (6) put into (29) as printed gives 6 dB too much.
    pub fn bare_line_v(&self, source: PerMode<Complex>) -> PerMode<Complex> {
        if self.is_earthed() {
            let (volts, amperes) = self.driven(&FourPort::THROUGH).loaded_by(self.admittance());
            return plus_line_v(volts, amperes, source);
        }
        PerMode::new(|mode| self[mode] / (self[mode] + source[mode]) * mode.pick(Conductors::DM_SHARE_ON_LINE, 1.0))
    }

    /// For each mode's source: the + line's volts behind `network`, over those with no filter.
    pub(super) fn plus_line_gains(&self, network: &FourPort, source: PerMode<Complex>) -> PerMode<Complex> {
        let (volts, amperes) = self.driven(network).loaded_by(self.admittance());
        self.gains_from(volts, amperes, source)
    }

    /// The same, from what the network's input takes for each volt on the load.
    pub(super) fn gains_from(&self, volts: Mat2, amperes: Mat2, source: PerMode<Complex>) -> PerMode<Complex> {
        let (filtered, bare) = (plus_line_v(volts, amperes, source), self.bare_line_v(source));
        PerMode::new(|mode| filtered[mode] / bare[mode])
    }
}

/// For each volt of a mode's source. The + line carries the CM voltage and half of the DM loop's.
fn plus_line_v(volts: Mat2, amperes: Mat2, source: PerMode<Complex>) -> PerMode<Complex> {
    let Mat2(out) = (volts + Mat2::diagonal(source.dm, source.cm) * amperes).inverse();
    PerMode::new(|mode| out[0][mode as usize] * Conductors::DM_SHARE_ON_LINE + out[1][mode as usize])
}
