//! The standard's frequency bands, and the receiver's constants in each.

/// The IF filter's response to a step is 124 dB down after this many times 1/bandwidth.
pub(crate) const SETTLING_WIDTHS: f64 = 2.0;

/// An envelope is sampled at no less than this many times the bandwidth.
pub(crate) const ENVELOPE_RATE_WIDTHS: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Band {
    A,
    B,
    CD,
}

/// The quasi-peak detector's circuit.
pub(crate) struct Detector {
    /// The diode's resistance times the capacitance. With it, a sudden sine reaches 63% in the standard's charge time.
    pub diode_s: f64,
    pub discharge_s: f64,
    /// The part of a steady sine's amplitude that the capacitor reaches.
    pub sine_level: f64,
}

impl Band {
    pub const ALL: [Band; 3] = [Band::A, Band::B, Band::CD];

    /// 150 kHz and 30 MHz are both in band B.
    pub fn of(hz: f64) -> Band {
        let (low, high) = Band::B.range_hz();
        if hz < low {
            Band::A
        } else if hz <= high {
            Band::B
        } else {
            Band::CD
        }
    }

    /// The IF filter's width at 6 dB.
    pub const fn bandwidth_hz(self) -> f64 {
        match self {
            Band::A => 200.0,
            Band::B => 9e3,
            Band::CD => 120e3,
        }
    }

    pub const fn range_hz(self) -> (f64, f64) {
        match self {
            Band::A => (9e3, 150e3),
            Band::B => (150e3, 30e6),
            Band::CD => (30e6, 1e9),
        }
    }

    /// What is dropped at each end of a record that does not repeat.
    pub const fn settling_s(self) -> f64 {
        SETTLING_WIDTHS / self.bandwidth_hz()
    }

    /// Of a record that does not repeat: the filter settles at each end, and as much again is left to read.
    pub const fn shortest_record_s(self) -> f64 {
        3.0 * self.settling_s()
    }

    pub(crate) const fn meter_s(self) -> f64 {
        match self {
            Band::A | Band::B => 0.16,
            Band::CD => 0.1,
        }
    }

    pub(crate) const fn detector(self) -> Detector {
        match self {
            Band::A => Detector { diode_s: 45e-3 / 2.975, discharge_s: 0.5, sine_level: 0.8126 },
            Band::B => Detector { diode_s: 1e-3 / 3.937, discharge_s: 0.16, sine_level: 0.9703 },
            Band::CD => Detector { diode_s: 1e-3 / 4.070, discharge_s: 0.55, sine_level: 0.9871 },
        }
    }
}
