//! Parts from the drawer, to add to a filter for one scan.

use super::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use super::{Pair, Stage};
use crate::network::Impedance::{Capacitor, Inductor};
use crate::network::PerMode;
use serde::Serialize;

/// Values are in farads and henries.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", content = "value", rename_all = "kebab-case")]
pub enum TrialPart {
    X(f64),
    /// One from each line to earth.
    Y(f64),
    Choke(f64),
}

impl TrialPart {
    /// Large enough to show on a scan, and small enough to be safe on that supply.
    pub fn drawer(is_on_dc: bool) -> [Self; 3] {
        if is_on_dc {
            [Self::X(10e-6), Self::Y(10e-9), Self::Choke(100e-6)]
        } else {
            [Self::X(1e-6), Self::Y(4.7e-9), Self::Choke(1e-3)]
        }
    }

    /// With no parasitics yet.
    pub fn stage(self) -> Stage {
        match self {
            Self::X(farad) => Stage::X(Capacitor(farad)),
            Self::Y(farad) => Stage::Y(Pair { line: Capacitor(farad), neutral: None }),
            Self::Choke(henry) => Stage::Choke(PerMode {
                dm: Inductor(henry * (LEAST_LEAKAGE_SHARE * MOST_LEAKAGE_SHARE).sqrt()),
                cm: Inductor(henry),
            }),
        }
    }
}
