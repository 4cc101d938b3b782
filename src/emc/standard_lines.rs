//! The figures of the published limit lines.

use super::{Detector, NamedLisn, Segment};
use crate::network::Span;
use crate::units::Dbuv;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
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
pub(super) const CLASS_B: Lines = Lines::Mains { average: CLASS_B_AVERAGE, quasi_peak: CLASS_B_QUASI_PEAK };
pub(super) const HOUSEHOLD: Lines = Lines::Mains {
    average: &[slope(0.15, 0.5, 59.0, 46.0), flat(0.5, 5.0, 46.0), flat(5.0, 30.0, 50.0)],
    quasi_peak: CLASS_B_QUASI_PEAK,
};
pub(super) const CLASS_A: Lines = Lines::Mains {
    average: &[flat(0.15, 0.5, 66.0), flat(0.5, 30.0, 60.0)],
    quasi_peak: &[flat(0.15, 0.5, 79.0), flat(0.5, 30.0, 73.0)],
};
pub(super) const CLASS_A_TO_75_KVA: Lines = Lines::Mains {
    average: &[flat(0.15, 0.5, 90.0), flat(0.5, 5.0, 76.0), slope(5.0, 30.0, 80.0, 60.0)],
    quasi_peak: &[flat(0.15, 0.5, 100.0), flat(0.5, 5.0, 86.0), slope(5.0, 30.0, 90.0, 73.0)],
};
pub(super) const CLASS_A_ABOVE_75_KVA: Lines = Lines::Mains {
    average: &[flat(0.15, 0.5, 120.0), flat(0.5, 5.0, 115.0), flat(5.0, 30.0, 105.0)],
    quasi_peak: &[flat(0.15, 0.5, 130.0), flat(0.5, 5.0, 125.0), flat(5.0, 30.0, 115.0)],
};
const QUASI_PEAK_FROM_9_KHZ: &[Row] = &[
    flat(0.009, 0.05, 110.0),
    slope(0.05, 0.15, 90.0, 80.0),
    slope(0.15, 0.5, 66.0, 56.0),
    flat(0.5, 5.0, 56.0),
    flat(5.0, 30.0, 60.0),
];
pub(super) const FROM_9_KHZ: Lines = Lines::Mains { average: CLASS_B_AVERAGE, quasi_peak: QUASI_PEAK_FROM_9_KHZ };
pub(super) const SHIP_BRIDGE: Lines =
    Lines::QuasiPeakOnly(&[slope(0.01, 0.15, 96.0, 50.0), slope(0.15, 0.35, 60.0, 50.0), flat(0.35, 30.0, 50.0)]);
pub(super) const SHIP_POWER: Lines =
    Lines::QuasiPeakOnly(&[slope(0.01, 0.15, 120.0, 69.0), flat(0.15, 0.5, 79.0), flat(0.5, 30.0, 73.0)]);

/// 47 CFR 18.301, up to 30 MHz: 6.78 MHz ± 15 kHz, 13.56 MHz ± 7 kHz and 27.12 MHz ± 163 kHz.
pub(super) const ISM_BANDS: &[Span] = &[
    Span { low_hz: 6_765e3, high_hz: 6_795e3 },
    Span { low_hz: 13_553e3, high_hz: 13_567e3 },
    Span { low_hz: 26_957e3, high_hz: 27_283e3 },
];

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
pub(super) enum Lines {
    Mains { average: &'static [Row], quasi_peak: &'static [Row] },
    QuasiPeakOnly(&'static [Row]),
    Ce102 { relaxed_db: f64 },
    Vehicle { class: u8 },
}

impl Lines {
    /// The line for `wanted`, or the nearest that there is.
    pub(super) fn nearest(self, wanted: Detector) -> (Detector, Vec<Segment>) {
        let (detector, rows): (Detector, Vec<Row>) = match self {
            Self::Mains { average, .. } if wanted == Detector::Average => (wanted, average.to_vec()),
            Self::Mains { quasi_peak, .. } | Self::QuasiPeakOnly(quasi_peak) => {
                (Detector::QuasiPeak, quasi_peak.to_vec())
            }
            Self::Ce102 { relaxed_db } => {
                let floor = 60.0 + relaxed_db;
                (Detector::Peak, vec![slope(0.01, 0.5, 94.0 + relaxed_db, floor), flat(0.5, 10.0, floor)])
            }
            Self::Vehicle { class } => {
                (wanted, VEHICLE_BANDS.iter().filter_map(|band| band.row(class, wanted)).collect())
            }
        };
        (detector, rows.into_iter().map(Row::segment).collect())
    }

    pub(super) fn usual_lisn(self) -> NamedLisn {
        match self {
            Self::Vehicle { .. } => NamedLisn::FiveMicrohenry,
            Self::Mains { quasi_peak, .. } | Self::QuasiPeakOnly(quasi_peak) if quasi_peak[0].from_mhz >= 0.15 => {
                NamedLisn::FiftyMicrohenry
            }
            Self::Mains { .. } | Self::QuasiPeakOnly(_) | Self::Ce102 { .. } => NamedLisn::FiftyMicrohenryFiveOhm,
        }
    }
}
