//! The capacitors of a boost PFC or a general waveform.

use super::impedance::ImpedanceSpec;
use super::parameter::Values;
use super::place::Place;
use super::problem::Problem;
use crate::emc::{DmPath, OperatingPoint, Waveform, earth_from_total};

#[derive(Clone, Debug)]
pub enum EarthSpec {
    /// C_CM0 by itself.
    Own(ImpedanceSpec),
    /// The whole CM impedance, heat sink included.
    Total(ImpedanceSpec, Place),
}

/// The capacitors that every model has.
#[derive(Clone, Debug)]
pub struct CapacitorsSpec {
    pub input: ImpedanceSpec,
    pub heatsink: ImpedanceSpec,
    pub earth: EarthSpec,
}

impl CapacitorsSpec {
    pub(super) fn operating_point(
        &self,
        values: Values,
        waveform: Waveform,
        path: DmPath,
    ) -> Result<OperatingPoint, Problem> {
        let heatsink = self.heatsink.build(values);
        let earth = match &self.earth {
            EarthSpec::Own(earth) => earth.build(values),
            EarthSpec::Total(total, place) => {
                earth_from_total(total.build(values), heatsink.clone()).ok_or_else(|| {
                    let message =
                        "the total capacitance to earth must be more than the heat sink’s, which is part of it";
                    Problem::new(place, message)
                })?
            }
        };
        let capacitor = self.input.build(values);
        Ok(OperatingPoint {
            name: String::new(),
            waveform,
            captured: Default::default(),
            in_lines: Default::default(),
            bridge: None,
            power_w: None,
            path,
            capacitor,
            heatsink,
            earth,
        })
    }
}
