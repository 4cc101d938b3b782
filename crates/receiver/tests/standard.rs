//! CISPR 16-1-1's tables.

mod common;

use common::{assert_near, dbuv, periodic, read, sine};
use filterfit_receiver::Band;

struct PulseTable {
    band: Band,
    /// The pulse's area as an e.m.f. Half of it reaches the port.
    area_vs: f64,
    reference_hz: f64,
    peak_over_quasi_peak_db: f64,
    /// The pulse rate, the rise of the input that keeps the reading, and its tolerance.
    rows: &'static [(f64, f64, f64)],
}

/// The rate that stands for an isolated pulse: every time constant has passed ten times.
const ISOLATED: f64 = 0.18;

/// The peak, quasi-peak and average of impulses at the port, in dBµV.
fn pulses(band: Band, rate_hz: f64, area_vs: f64) -> [f64; 3] {
    let sample_hz = 10.0 * band.bandwidth_hz();
    let mut volts = vec![0.0; (sample_hz / rate_hz).round() as usize];
    volts[0] = area_vs * sample_hz;
    dbuv(read(&volts, periodic(&volts, sample_hz), band, sample_hz / 4.0))
}

fn assert_meets(table: PulseTable) {
    let at = |rate_hz| pulses(table.band, rate_hz, table.area_vs / 2.0);
    let [peak, reference, _] = at(table.reference_hz);
    assert_near("the reference pulses", reference, 60.0, 1.5);
    assert_near("peak over quasi-peak", peak - reference, table.peak_over_quasi_peak_db, 1.0);
    for &(rate_hz, rise_db, tolerance_db) in table.rows {
        assert_near(&format!("the rise at {rate_hz} Hz"), reference - at(rate_hz)[1], rise_db, tolerance_db);
    }
}

#[test]
fn band_a_meets_its_pulse_table() {
    assert_meets(PulseTable {
        band: Band::A,
        area_vs: 13.5e-6,
        reference_hz: 25.0,
        peak_over_quasi_peak_db: 6.1,
        rows: &[
            (100.0, -4.0, 1.0),
            (60.0, -3.0, 1.0),
            (10.0, 4.0, 1.0),
            (5.0, 7.5, 1.5),
            (2.0, 13.0, 2.0),
            (1.0, 17.0, 2.0),
            (ISOLATED, 19.0, 2.0),
        ],
    });
}

#[test]
fn band_b_meets_its_pulse_table() {
    assert_meets(PulseTable {
        band: Band::B,
        area_vs: 0.316e-6,
        reference_hz: 100.0,
        peak_over_quasi_peak_db: 6.6,
        rows: &[
            (1000.0, -4.5, 1.0),
            (20.0, 6.5, 1.0),
            (10.0, 10.0, 1.5),
            (2.0, 20.5, 2.0),
            (1.0, 22.5, 2.0),
            (ISOLATED, 23.5, 2.0),
        ],
    });
}

#[test]
fn bands_c_and_d_meet_their_pulse_table() {
    assert_meets(PulseTable {
        band: Band::CD,
        area_vs: 0.044e-6,
        reference_hz: 100.0,
        peak_over_quasi_peak_db: 12.0,
        rows: &[
            (1000.0, -8.0, 1.0),
            (20.0, 9.0, 1.0),
            (10.0, 14.0, 1.5),
            (2.0, 26.0, 2.0),
            (1.0, 28.5, 2.0),
            (ISOLATED, 31.5, 2.0),
        ],
    });
}

#[test]
fn a_sine_reads_its_rms_on_every_detector() {
    for band in Band::ALL {
        let (hz, sample_hz) = (band.range_hz().0, 5.0 * band.range_hz().0);
        let volts = sine(1e-3, hz, sample_hz, 20_000);
        for level in dbuv(read(&volts, periodic(&volts, sample_hz), band, hz)) {
            assert_near("1 mV", level, 60.0, 0.01);
        }
    }
}

#[test]
fn a_sine_that_is_on_for_the_meters_time_constant_averages_9_db_lower() {
    for (band, on_s) in [(Band::A, 0.16), (Band::B, 0.16), (Band::CD, 0.1)] {
        let sample_hz = 10.0 * band.bandwidth_hz();
        let mut volts = sine(1e-3, sample_hz / 4.0, sample_hz, (on_s * sample_hz) as usize);
        volts.resize((1.6 * sample_hz) as usize, 0.0);
        let [_, _, average] = dbuv(read(&volts, periodic(&volts, sample_hz), band, sample_hz / 4.0));
        assert_near("the gated average", average, 51.0, 0.1);
    }
}

#[test]
fn pulses_average_to_their_area_times_their_rate() {
    for (band, rate_hz) in [(Band::A, 25.0), (Band::B, 500.0), (Band::CD, 5000.0)] {
        // The standard's e.m.f. of 1.4 mVs each second, which is 0.7·√2 mV at the port.
        assert_near("the pulses' average", pulses(band, rate_hz, 0.7e-3 / rate_hz)[2], 59.91, 0.05);
    }
}
