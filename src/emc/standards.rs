//! The standards: the products that each is for, and how well its lines are confirmed.

use super::standard_lines::{
    CLASS_A, CLASS_A_ABOVE_75_KVA, CLASS_A_TO_75_KVA, CLASS_B, FROM_9_KHZ, HOUSEHOLD, ISM_BANDS, Lines, SHIP_BRIDGE,
    SHIP_POWER,
};
use super::{Detector, Limit, NamedLisn, receiver_bandwidth_hz};
use crate::network::Span;

#[derive(Debug)]
pub struct Standard {
    pub key: &'static str,
    pub name: &'static str,
    pub product: Product,
    /// What tells it from the other lines for that product, where its name does not.
    scope: Option<&'static str>,
    pub source: &'static str,
    lines: Lines,
    /// Bands within its range that have no limit.
    exempt: &'static [Span],
    /// Of the safety standard for the same products.
    pub plug: PlugRule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    Industrial,
    Multimedia,
    Household,
    Drive,
    Vehicle,
    Ship,
    Military,
}

impl Product {
    pub fn label(self) -> &'static str {
        match self {
            Self::Industrial => "Industrial, laboratory, medical and solar equipment",
            Self::Multimedia => "IT, audio and video equipment",
            Self::Household => "Household appliances and lighting",
            Self::Drive => "Motor drives",
            Self::Vehicle => "Vehicles",
            Self::Ship => "Ships’ equipment",
            Self::Military => "Military equipment",
        }
    }
}

/// What the pins of a mains plug may still hold, and how long after it is pulled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlugRule {
    pub volts: f64,
    pub seconds: f64,
}

impl PlugRule {
    pub const GENERAL: Self = Self { volts: 60.0, seconds: 1.0 };
    /// IEC 60335-1, 22.5. Luminaires are held to it too, as the strictest.
    const HOUSEHOLD: Self = Self { volts: 34.0, seconds: 1.0 };
    /// IEC 62368-1.
    const MULTIMEDIA: Self = Self { volts: 60.0, seconds: 2.0 };
}

const FCC: &str = "Read in the text of 47 CFR 15.107.";
const FCC_18: &str = "Read in the text of 47 CFR 18.307 and 18.301. The ISM bands have no limit.";
const AS_FCC: &str = "From several secondary sources; the same figures as the text of 47 CFR 15.107.";
const TWO: &str = "From two secondary sources.";
const ONE_ORIGIN: &str = "From two secondary sources, perhaps of one origin.";
const TRANSCRIBED: &str = "From one transcription of EN 55014-1:2017, Table 5. Not for induction hobs or power tools.";
const GUIDES: &str = "From four drive makers’ guides.";
const REMEMBERED: &str = "The figures are from memory; drive makers’ guides say only that C3 is group 2 class A.";
const COPIED: &str = "From a copy of its text; the quasi-peak detector is from memory.";
const RELAXED: &str = "The basic curve is from two secondary sources, the relaxation from one.";
const VEHICLE: &str =
    "Voltage method, from two secondary sources (one for the 41–88 MHz peak); the 2021 edition is unchecked.";

impl Product {
    const fn line(self, key: &'static str, name: &'static str, source: &'static str, lines: Lines) -> Standard {
        Standard { key, name, product: self, scope: None, source, lines, exempt: &[], plug: PlugRule::GENERAL }
    }
}

const fn ce102(key: &'static str, name: &'static str, source: &'static str, relaxed_db: f64) -> Standard {
    Product::Military.line(key, name, source, Lines::Ce102 { relaxed_db })
}

const fn cispr25(key: &'static str, name: &'static str, class: u8) -> Standard {
    Product::Vehicle.line(key, name, VEHICLE, Lines::Vehicle { class }).scope("parts on the DC supply")
}

/// Those of one product stand together. The first is the default.
pub static STANDARDS: [Standard; 28] = {
    use Product::{Drive, Household, Industrial, Multimedia, Ship, Vehicle};
    [
        Industrial.line("cispr11-b", "CISPR 11 group 1 class B", AS_FCC, CLASS_B).scope("at home"),
        Industrial.line("cispr11-a", "CISPR 11 group 1 class A, up to 20 kVA", AS_FCC, CLASS_A).scope("not at home"),
        Industrial
            .line("cispr11-a-20-75kva", "CISPR 11 group 1 class A, 20–75 kVA", TWO, CLASS_A_TO_75_KVA)
            .scope(OWN_SUPPLY),
        Industrial
            .line("cispr11-a-over-75kva", "CISPR 11 group 1 class A, above 75 kVA", ONE_ORIGIN, CLASS_A_ABOVE_75_KVA)
            .scope(OWN_SUPPLY),
        Multimedia.line("cispr32-b", "CISPR 32 class B", AS_FCC, CLASS_B).scope("at home").plug(PlugRule::MULTIMEDIA),
        Multimedia
            .line("cispr32-a", "CISPR 32 class A", AS_FCC, CLASS_A)
            .scope("not at home")
            .plug(PlugRule::MULTIMEDIA),
        Multimedia.line("fcc15-b", "FCC 15.107(a) class B", FCC, CLASS_B).scope("at home, USA"),
        Multimedia.line("fcc15-a", "FCC 15.107(b) class A", FCC, CLASS_A).scope("not at home, USA"),
        Household
            .line("cispr14-1", "CISPR 14-1 household", TRANSCRIBED, HOUSEHOLD)
            .scope("appliances")
            .plug(PlugRule::HOUSEHOLD),
        Household
            .line("cispr15", "CISPR 15 mains terminals", TWO, FROM_9_KHZ)
            .scope("LED lamps, luminaires")
            .plug(PlugRule::HOUSEHOLD),
        Household
            .line("fcc18-induction", "FCC 18.307(a)", FCC_18, FROM_9_KHZ)
            .scope("induction hobs, ultrasonic, USA")
            .plug(PlugRule::HOUSEHOLD)
            .exempt(ISM_BANDS),
        Drive.line("iec61800-3-c1", "IEC 61800-3 C1", GUIDES, CLASS_B).scope("at home, on public mains"),
        Drive.line("iec61800-3-c2", "IEC 61800-3 C2", GUIDES, CLASS_A).scope("public mains, fitted by a professional"),
        Drive.line("iec61800-3-c3", "IEC 61800-3 C3, up to 100 A", REMEMBERED, CLASS_A_TO_75_KVA).scope(OWN_SUPPLY),
        Drive
            .line("iec61800-3-c3-over-100a", "IEC 61800-3 C3, above 100 A", REMEMBERED, CLASS_A_ABOVE_75_KVA)
            .scope(OWN_SUPPLY),
        Vehicle.line("un-r10-ac", "UN R10, AC charging", TWO, CLASS_B).scope("EV on-board chargers"),
        cispr25("cispr25-1", "CISPR 25 class 1", 1),
        cispr25("cispr25-2", "CISPR 25 class 2", 2),
        cispr25("cispr25-3", "CISPR 25 class 3", 3),
        cispr25("cispr25-4", "CISPR 25 class 4", 4),
        cispr25("cispr25-5", "CISPR 25 class 5", 5),
        Ship.line("iacs-e10-bridge", "IACS E10, bridge and deck", COPIED, SHIP_BRIDGE),
        Ship.line("iacs-e10-power", "IACS E10, power distribution", COPIED, SHIP_POWER),
        ce102("ce102", "MIL-STD-461 CE102, 28 V", TWO, 0.0),
        ce102("ce102-115v", "MIL-STD-461 CE102, 115 V", RELAXED, 6.0),
        ce102("ce102-220v", "MIL-STD-461 CE102, 220 V", RELAXED, 9.0),
        ce102("ce102-270v", "MIL-STD-461 CE102, 270 V", RELAXED, 10.0),
        ce102("ce102-440v", "MIL-STD-461 CE102, 440 V", RELAXED, 12.0),
    ]
};

/// The loosest lines are only for a supply that feeds no homes.
const OWN_SUPPLY: &str = "factory’s own supply";

impl Standard {
    const fn scope(self, scope: &'static str) -> Self {
        Self { scope: Some(scope), ..self }
    }

    const fn plug(self, plug: PlugRule) -> Self {
        Self { plug, ..self }
    }

    const fn exempt(self, exempt: &'static [Span]) -> Self {
        Self { exempt, ..self }
    }

    /// The detectors of the line that must be met as well as that of `detector`. Where there are two, either will do.
    pub fn partners_of(&self, detector: Detector) -> &'static [Detector] {
        match (self.lines, detector) {
            (Lines::Ce102 { .. } | Lines::QuasiPeakOnly(_), _) => &[],
            (_, Detector::QuasiPeak | Detector::Peak) => &[Detector::Average],
            (Lines::Mains { .. }, Detector::Average) => &[Detector::QuasiPeak],
            (Lines::Vehicle { .. }, Detector::Average) => &[Detector::Peak, Detector::QuasiPeak],
        }
    }

    pub fn find(key: &str) -> Option<&'static Self> {
        STANDARDS.iter().find(|standard| standard.key == key)
    }

    /// The number comes first, so that typing it in a list finds the line.
    pub fn label(&self) -> String {
        match self.scope {
            Some(scope) => format!("{}: {scope}", self.name),
            None => self.name.into(),
        }
    }

    pub fn is_quasi_peak_only(&self) -> bool {
        matches!(self.lines, Lines::QuasiPeakOnly(_))
    }

    pub fn usual_lisn(&self) -> NamedLisn {
        self.lines.usual_lisn()
    }

    /// Whether `lisn` has the usual one's impedance over this standard's range.
    pub fn accepts(&self, lisn: NamedLisn) -> bool {
        let usual = self.usual_lisn();
        let is_wideband = matches!(lisn, NamedLisn::FiftyMicrohenryFiveOhm | NamedLisn::Full);
        lisn == usual || is_wideband && usual != NamedLisn::FiveMicrohenry
    }

    /// MIL-STD-461 measures with 1 kHz below 150 kHz; above, its 10 kHz is near enough to CISPR's 9 kHz.
    pub fn bandwidth_hz(&self, hz: f64) -> f64 {
        if matches!(self.lines, Lines::Ce102 { .. }) && hz < 150e3 { 1e3 } else { receiver_bandwidth_hz(hz) }
    }

    /// The line for `wanted`, or the nearest that the standard has.
    pub fn limit(&self, wanted: Detector) -> Limit {
        let (detector, mut segments) = self.lines.nearest(wanted);
        for &band in self.exempt {
            segments = segments.iter().flat_map(|segment| segment.outside(band)).collect();
        }
        let source = format!("{} Confirm the line against your edition.", self.source);
        Limit { name: self.name.into(), source, detector, segments }
    }
}

#[cfg(test)]
mod tests {
    use super::Detector::*;
    use super::*;

    fn level(key: &str, detector: Detector, hz: f64) -> Option<f64> {
        Standard::find(key).unwrap().limit(detector).at(hz).map(|level| level.0)
    }

    #[test]
    fn spot_values_match_the_published_ones() {
        for (key, detector, hz, dbuv) in [
            ("cispr11-b", QuasiPeak, 300e3, 60.24),
            ("cispr32-b", Average, 300e3, 50.24),
            ("cispr14-1", Average, 150e3, 59.0),
            ("cispr14-1", Average, 500e3, 46.0),
            ("cispr15", QuasiPeak, 100e3, 83.69),
            ("ce102", Peak, 100e3, 73.99),
            ("ce102-115v", Average, 1e6, 66.0),
            ("cispr25-3", Peak, 1e6, 70.0),
            ("cispr25-5", Peak, 45e6, 34.0),
        ] {
            assert!((level(key, detector, hz).unwrap() - dbuv).abs() < 0.005, "{key} at {hz}");
        }
    }

    #[test]
    fn the_lower_limit_applies_at_a_step_and_none_between_bands() {
        assert_eq!(level("cispr11-b", Average, 5e6), Some(46.0));
        assert_eq!(level("cispr11-a", QuasiPeak, 500e3), Some(73.0));
        assert!(level("cispr25-5", Peak, 400e3).is_none() && level("cispr15", Average, 100e3).is_none());
    }
}
