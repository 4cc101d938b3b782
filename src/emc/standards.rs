//! The published limit lines, and how well each is confirmed.

use super::{Detector, Limit, NamedLisn, Segment, receiver_bandwidth_hz};
use crate::network::Span;
use crate::units::Dbuv;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug)]
struct Row {
    from_mhz: f64,
    to_mhz: f64,
    from_dbuv: f64,
    to_dbuv: f64,
}

const fn slope(from_mhz: f64, to_mhz: f64, from_dbuv: f64, to_dbuv: f64) -> Row {
    Row { from_mhz, to_mhz, from_dbuv, to_dbuv }
}

const fn flat(from_mhz: f64, to_mhz: f64, dbuv: f64) -> Row {
    slope(from_mhz, to_mhz, dbuv, dbuv)
}

impl Row {
    fn segment(self) -> Segment {
        let span = Span::new((self.from_mhz * 1e6).round(), (self.to_mhz * 1e6).round());
        Segment { span, from: Dbuv(self.from_dbuv), to: Dbuv(self.to_dbuv) }
    }
}

const CLASS_B_AVERAGE: &[Row] = &[slope(0.15, 0.5, 56.0, 46.0), flat(0.5, 5.0, 46.0), flat(5.0, 30.0, 50.0)];
const CLASS_B_QUASI_PEAK: &[Row] = &[slope(0.15, 0.5, 66.0, 56.0), flat(0.5, 5.0, 56.0), flat(5.0, 30.0, 60.0)];
const CLASS_B: Lines = Lines::Mains { average: CLASS_B_AVERAGE, quasi_peak: CLASS_B_QUASI_PEAK };
const HOUSEHOLD: Lines = Lines::Mains {
    average: &[slope(0.15, 0.5, 59.0, 46.0), flat(0.5, 5.0, 46.0), flat(5.0, 30.0, 50.0)],
    quasi_peak: CLASS_B_QUASI_PEAK,
};
const CLASS_A: Lines = Lines::Mains {
    average: &[flat(0.15, 0.5, 66.0), flat(0.5, 30.0, 60.0)],
    quasi_peak: &[flat(0.15, 0.5, 79.0), flat(0.5, 30.0, 73.0)],
};
const CLASS_A_TO_75_KVA: Lines = Lines::Mains {
    average: &[flat(0.15, 0.5, 90.0), flat(0.5, 5.0, 76.0), slope(5.0, 30.0, 80.0, 60.0)],
    quasi_peak: &[flat(0.15, 0.5, 100.0), flat(0.5, 5.0, 86.0), slope(5.0, 30.0, 90.0, 73.0)],
};
const CLASS_A_ABOVE_75_KVA: Lines = Lines::Mains {
    average: &[flat(0.15, 0.5, 120.0), flat(0.5, 5.0, 115.0), flat(5.0, 30.0, 105.0)],
    quasi_peak: &[flat(0.15, 0.5, 130.0), flat(0.5, 5.0, 125.0), flat(5.0, 30.0, 115.0)],
};
const LIGHTING: Lines = Lines::Mains {
    average: CLASS_B_AVERAGE,
    quasi_peak: &[
        flat(0.009, 0.05, 110.0),
        slope(0.05, 0.15, 90.0, 80.0),
        slope(0.15, 0.5, 66.0, 56.0),
        flat(0.5, 5.0, 56.0),
        flat(5.0, 30.0, 60.0),
    ],
};

/// A broadcast or mobile band of CISPR 25, with the levels of class 5 in dBµV.
struct VehicleBand {
    mhz: RangeInclusive<f64>,
    average: f64,
    quasi_peak: Option<f64>,
    peak: f64,
    /// To each lower class.
    step_db: f64,
}

impl VehicleBand {
    fn row(&self, class: u8, detector: Detector) -> Option<Row> {
        let class_5 = match detector {
            Detector::Average => self.average,
            Detector::QuasiPeak => self.quasi_peak?,
            Detector::Peak => self.peak,
        };
        Some(flat(*self.mhz.start(), *self.mhz.end(), class_5 + self.step_db * f64::from(5 - class)))
    }
}

const VEHICLE_BANDS: [VehicleBand; 8] = [
    VehicleBand { mhz: 0.15..=0.3, average: 50.0, quasi_peak: Some(57.0), peak: 70.0, step_db: 10.0 },
    VehicleBand { mhz: 0.53..=1.8, average: 34.0, quasi_peak: Some(41.0), peak: 54.0, step_db: 8.0 },
    VehicleBand { mhz: 5.9..=6.2, average: 33.0, quasi_peak: Some(40.0), peak: 53.0, step_db: 6.0 },
    VehicleBand { mhz: 26.0..=28.0, average: 24.0, quasi_peak: Some(31.0), peak: 44.0, step_db: 6.0 },
    VehicleBand { mhz: 30.0..=54.0, average: 24.0, quasi_peak: Some(31.0), peak: 44.0, step_db: 6.0 },
    VehicleBand { mhz: 41.0..=88.0, average: 24.0, quasi_peak: None, peak: 34.0, step_db: 6.0 },
    VehicleBand { mhz: 68.0..=87.0, average: 18.0, quasi_peak: Some(25.0), peak: 38.0, step_db: 6.0 },
    VehicleBand { mhz: 76.0..=108.0, average: 18.0, quasi_peak: Some(25.0), peak: 38.0, step_db: 6.0 },
];

#[derive(Clone, Copy, Debug)]
enum Lines {
    Mains { average: &'static [Row], quasi_peak: &'static [Row] },
    Ce102 { relaxed_db: f64 },
    Vehicle { class: u8 },
}

#[derive(Debug)]
pub struct Standard {
    pub key: &'static str,
    pub name: &'static str,
    pub source: &'static str,
    lines: Lines,
    /// Of the safety standard for the same products.
    pub plug: PlugRule,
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
const AS_FCC: &str = "From several secondary sources; the same figures as the text of 47 CFR 15.107.";
const TWO: &str = "From two secondary sources.";
const ONE_ORIGIN: &str = "From two secondary sources, perhaps of one origin.";
const TRANSCRIBED: &str = "From one transcription of EN 55014-1:2017, Table 5.";
const RELAXED: &str = "The basic curve is from two secondary sources, the relaxation from one.";
const VEHICLE: &str =
    "Voltage method, from two secondary sources (one for the 41–88 MHz peak); the 2021 edition is unchecked.";

const fn standard(key: &'static str, name: &'static str, source: &'static str, lines: Lines) -> Standard {
    Standard { key, name, source, lines, plug: PlugRule::GENERAL }
}

pub static STANDARDS: [Standard; 20] = [
    standard("cispr11-b", "CISPR 11 group 1 class B", AS_FCC, CLASS_B),
    standard("cispr11-a", "CISPR 11 group 1 class A, up to 20 kVA", AS_FCC, CLASS_A),
    standard("cispr11-a-20-75kva", "CISPR 11 group 1 class A, 20–75 kVA", TWO, CLASS_A_TO_75_KVA),
    standard("cispr11-a-over-75kva", "CISPR 11 group 1 class A, above 75 kVA", ONE_ORIGIN, CLASS_A_ABOVE_75_KVA),
    standard("cispr32-b", "CISPR 32 class B", AS_FCC, CLASS_B).with_plug(PlugRule::MULTIMEDIA),
    standard("cispr32-a", "CISPR 32 class A", AS_FCC, CLASS_A).with_plug(PlugRule::MULTIMEDIA),
    standard("fcc15-b", "FCC 15.107(a) class B", FCC, CLASS_B),
    standard("fcc15-a", "FCC 15.107(b) class A", FCC, CLASS_A),
    standard("cispr14-1", "CISPR 14-1 household", TRANSCRIBED, HOUSEHOLD).with_plug(PlugRule::HOUSEHOLD),
    standard("cispr15", "CISPR 15 mains terminals", TWO, LIGHTING).with_plug(PlugRule::HOUSEHOLD),
    standard("ce102", "MIL-STD-461 CE102, 28 V", TWO, Lines::Ce102 { relaxed_db: 0.0 }),
    standard("ce102-115v", "MIL-STD-461 CE102, 115 V", RELAXED, Lines::Ce102 { relaxed_db: 6.0 }),
    standard("ce102-220v", "MIL-STD-461 CE102, 220 V", RELAXED, Lines::Ce102 { relaxed_db: 9.0 }),
    standard("ce102-270v", "MIL-STD-461 CE102, 270 V", RELAXED, Lines::Ce102 { relaxed_db: 10.0 }),
    standard("ce102-440v", "MIL-STD-461 CE102, 440 V", RELAXED, Lines::Ce102 { relaxed_db: 12.0 }),
    standard("cispr25-1", "CISPR 25 class 1", VEHICLE, Lines::Vehicle { class: 1 }),
    standard("cispr25-2", "CISPR 25 class 2", VEHICLE, Lines::Vehicle { class: 2 }),
    standard("cispr25-3", "CISPR 25 class 3", VEHICLE, Lines::Vehicle { class: 3 }),
    standard("cispr25-4", "CISPR 25 class 4", VEHICLE, Lines::Vehicle { class: 4 }),
    standard("cispr25-5", "CISPR 25 class 5", VEHICLE, Lines::Vehicle { class: 5 }),
];

impl Standard {
    const fn with_plug(self, plug: PlugRule) -> Self {
        Self { plug, ..self }
    }

    /// The detectors of the line that must be met as well as that of `detector`. Where there are two, either will do.
    pub fn partners_of(&self, detector: Detector) -> &'static [Detector] {
        match (self.lines, detector) {
            (Lines::Ce102 { .. }, _) => &[],
            (_, Detector::QuasiPeak | Detector::Peak) => &[Detector::Average],
            (Lines::Mains { .. }, Detector::Average) => &[Detector::QuasiPeak],
            (Lines::Vehicle { .. }, Detector::Average) => &[Detector::Peak, Detector::QuasiPeak],
        }
    }

    pub fn find(key: &str) -> Option<&'static Self> {
        STANDARDS.iter().find(|standard| standard.key == key)
    }

    pub fn usual_lisn(&self) -> NamedLisn {
        match self.lines {
            Lines::Vehicle { .. } => NamedLisn::FiveMicrohenry,
            Lines::Ce102 { .. } => NamedLisn::FiftyMicrohenryFiveOhm,
            Lines::Mains { quasi_peak, .. } if quasi_peak[0].from_mhz < 0.15 => NamedLisn::FiftyMicrohenryFiveOhm,
            Lines::Mains { .. } => NamedLisn::FiftyMicrohenry,
        }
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
        let (detector, rows): (Detector, Vec<Row>) = match self.lines {
            Lines::Mains { average, .. } if wanted == Detector::Average => (wanted, average.to_vec()),
            Lines::Mains { quasi_peak, .. } => (Detector::QuasiPeak, quasi_peak.to_vec()),
            Lines::Ce102 { relaxed_db } => {
                let floor = 60.0 + relaxed_db;
                (Detector::Peak, vec![slope(0.01, 0.5, 94.0 + relaxed_db, floor), flat(0.5, 10.0, floor)])
            }
            Lines::Vehicle { class } => {
                (wanted, VEHICLE_BANDS.iter().filter_map(|band| band.row(class, wanted)).collect())
            }
        };
        let segments = rows.into_iter().map(Row::segment).collect();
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
