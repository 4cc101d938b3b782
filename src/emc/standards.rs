//! The published limit lines, and how well each is confirmed.

use super::{Detector, Limit, Segment};
use crate::network::Span;
use crate::units::Dbuv;

/// From MHz, to MHz, from dBµV, to dBµV.
type Row = (f64, f64, f64, f64);

const CLASS_B: [&[Row]; 2] = [
    &[(0.15, 0.5, 56.0, 46.0), (0.5, 5.0, 46.0, 46.0), (5.0, 30.0, 50.0, 50.0)],
    &[(0.15, 0.5, 66.0, 56.0), (0.5, 5.0, 56.0, 56.0), (5.0, 30.0, 60.0, 60.0)],
];
const CLASS_A: [&[Row]; 2] =
    [&[(0.15, 0.5, 66.0, 66.0), (0.5, 30.0, 60.0, 60.0)], &[(0.15, 0.5, 79.0, 79.0), (0.5, 30.0, 73.0, 73.0)]];
const CLASS_A_TO_75_KVA: [&[Row]; 2] = [
    &[(0.15, 0.5, 90.0, 90.0), (0.5, 5.0, 76.0, 76.0), (5.0, 30.0, 80.0, 60.0)],
    &[(0.15, 0.5, 100.0, 100.0), (0.5, 5.0, 86.0, 86.0), (5.0, 30.0, 90.0, 73.0)],
];
const CLASS_A_ABOVE_75_KVA: [&[Row]; 2] = [
    &[(0.15, 0.5, 120.0, 120.0), (0.5, 5.0, 115.0, 115.0), (5.0, 30.0, 105.0, 105.0)],
    &[(0.15, 0.5, 130.0, 130.0), (0.5, 5.0, 125.0, 125.0), (5.0, 30.0, 115.0, 115.0)],
];
const LIGHTING: [&[Row]; 2] =
    [CLASS_B[0], &[(0.009, 0.05, 110.0, 110.0), (0.05, 0.15, 90.0, 80.0), CLASS_B[1][0], CLASS_B[1][1], CLASS_B[1][2]]];

/// From MHz, to MHz, class 5 by detector, and the step to each lower class.
const VEHICLE_BANDS: [(f64, f64, [Option<f64>; 3], f64); 8] = [
    (0.15, 0.3, [Some(50.0), Some(57.0), Some(70.0)], 10.0),
    (0.53, 1.8, [Some(34.0), Some(41.0), Some(54.0)], 8.0),
    (5.9, 6.2, [Some(33.0), Some(40.0), Some(53.0)], 6.0),
    (26.0, 28.0, [Some(24.0), Some(31.0), Some(44.0)], 6.0),
    (30.0, 54.0, [Some(24.0), Some(31.0), Some(44.0)], 6.0),
    (41.0, 88.0, [Some(24.0), None, Some(34.0)], 6.0),
    (68.0, 87.0, [Some(18.0), Some(25.0), Some(38.0)], 6.0),
    (76.0, 108.0, [Some(18.0), Some(25.0), Some(38.0)], 6.0),
];

#[derive(Clone, Copy, Debug)]
enum Lines {
    /// Average, then quasi-peak.
    Mains([&'static [Row]; 2]),
    Ce102 {
        relaxed_db: f64,
    },
    Vehicle {
        class: u8,
    },
}

#[derive(Debug)]
pub struct Standard {
    pub key: &'static str,
    pub name: &'static str,
    pub source: &'static str,
    lines: Lines,
}

const FCC: &str = "Read in the text of 47 CFR 15.107.";
const AS_FCC: &str = "From several secondary sources; the same figures as the text of 47 CFR 15.107.";
const TWO: &str = "From two secondary sources.";
const ONE_ORIGIN: &str = "From two secondary sources, perhaps of one origin.";
const HOUSEHOLD: &str = "From secondary sources. The average line may start at 59 dBµV; the stricter 56 dBµV is used.";
const RELAXED: &str = "The basic curve is from two secondary sources, the relaxation from one.";
const VEHICLE: &str =
    "Voltage method, from two secondary sources (one for the 41–88 MHz peak); the 2021 edition is unchecked.";

const fn standard(key: &'static str, name: &'static str, source: &'static str, lines: Lines) -> Standard {
    Standard { key, name, source, lines }
}

pub static STANDARDS: [Standard; 20] = [
    standard("cispr11-b", "CISPR 11 group 1 class B", AS_FCC, Lines::Mains(CLASS_B)),
    standard("cispr11-a", "CISPR 11 group 1 class A, up to 20 kVA", AS_FCC, Lines::Mains(CLASS_A)),
    standard("cispr11-a-20-75kva", "CISPR 11 group 1 class A, 20–75 kVA", TWO, Lines::Mains(CLASS_A_TO_75_KVA)),
    standard(
        "cispr11-a-over-75kva",
        "CISPR 11 group 1 class A, above 75 kVA",
        ONE_ORIGIN,
        Lines::Mains(CLASS_A_ABOVE_75_KVA),
    ),
    standard("cispr32-b", "CISPR 32 class B", AS_FCC, Lines::Mains(CLASS_B)),
    standard("cispr32-a", "CISPR 32 class A", AS_FCC, Lines::Mains(CLASS_A)),
    standard("fcc15-b", "FCC 15.107(a) class B", FCC, Lines::Mains(CLASS_B)),
    standard("fcc15-a", "FCC 15.107(b) class A", FCC, Lines::Mains(CLASS_A)),
    standard("cispr14-1", "CISPR 14-1 household", HOUSEHOLD, Lines::Mains(CLASS_B)),
    standard("cispr15", "CISPR 15 mains terminals", TWO, Lines::Mains(LIGHTING)),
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
    pub fn find(key: &str) -> Option<&'static Self> {
        STANDARDS.iter().find(|standard| standard.key == key)
    }

    /// The keys of the LISNs that stand for this standard's own.
    pub fn lisns(&self) -> &'static [&'static str] {
        match self.lines {
            Lines::Vehicle { .. } => &["5uH"],
            Lines::Ce102 { .. } => &["50uH+5ohm", "full"],
            Lines::Mains(_) if self.key == "cispr15" => &["50uH+5ohm", "full"],
            Lines::Mains(_) => &["50uH", "50uH+5ohm", "full"],
        }
    }

    /// The line for `wanted`, or the nearest that the standard has.
    pub fn limit(&self, wanted: Detector) -> Limit {
        let (detector, rows): (Detector, Vec<Row>) = match self.lines {
            Lines::Mains(lines) => {
                let detector = wanted.min(Detector::QuasiPeak);
                (detector, lines[detector as usize].to_vec())
            }
            Lines::Ce102 { relaxed_db } => {
                let (start, floor) = (94.0 + relaxed_db, 60.0 + relaxed_db);
                (Detector::Peak, vec![(0.01, 0.5, start, floor), (0.5, 10.0, floor, floor)])
            }
            Lines::Vehicle { class } => {
                let rows = VEHICLE_BANDS.iter().filter_map(|&(from, to, levels, step)| {
                    let level = levels[wanted as usize]? + step * f64::from(5 - class);
                    Some((from, to, level, level))
                });
                (wanted, rows.collect())
            }
        };
        let hz = |megahertz: f64| (megahertz * 1e6).round();
        let segments = rows
            .into_iter()
            .map(|(low, high, from, to)| Segment { span: Span::new(hz(low), hz(high)), from: Dbuv(from), to: Dbuv(to) })
            .collect();
        let source = format!("{} Confirm the line against your edition.", self.source);
        Limit { name: self.name.into(), source, detector, segments }
    }
}

#[cfg(test)]
mod tests {
    use super::Detector::*;
    use super::*;

    fn level(key: &str, detector: Detector, hz: f64) -> f64 {
        Standard::find(key).unwrap().limit(detector).at(hz).0
    }

    #[test]
    fn spot_values_match_the_published_ones() {
        for (key, detector, hz, dbuv) in [
            ("cispr11-b", QuasiPeak, 300e3, 60.24),
            ("cispr32-b", Average, 300e3, 50.24),
            ("cispr15", QuasiPeak, 100e3, 83.69),
            ("ce102", Peak, 100e3, 73.99),
            ("ce102-115v", Average, 1e6, 66.0),
            ("cispr25-3", Peak, 1e6, 70.0),
            ("cispr25-5", Peak, 45e6, 34.0),
        ] {
            assert!((level(key, detector, hz) - dbuv).abs() < 0.005, "{key} at {hz}");
        }
    }

    #[test]
    fn the_lower_limit_applies_at_a_step_and_none_between_bands() {
        assert_eq!(level("cispr11-b", Average, 5e6), 46.0);
        assert_eq!(level("cispr11-a", QuasiPeak, 500e3), 73.0);
        assert!(level("cispr25-5", Peak, 400e3).is_nan() && level("cispr15", Average, 100e3).is_nan());
    }
}
