//! Records of any length, rate and size, and the traps in reading a short one.

mod common;

use std::f64::consts::{PI, SQRT_2, TAU};

use common::{assert_near, dbuv, periodic, read, sine, spectrum};
use filterfit_receiver::{Band, LANES, Record, SpectrumJob, TooShort, read_envelope};

fn once(volts: &[f64], sample_hz: f64) -> Record {
    Record { is_periodic: false, ..periodic(volts, sample_hz) }
}

#[test]
fn the_if_filter_is_a_gaussian_of_the_bands_width() {
    for band in Band::ALL {
        let width_hz = band.bandwidth_hz();
        let (hz, sample_hz) = (50.3 * width_hz, 217.0 * width_hz);
        let volts = sine(1.0, hz, sample_hz, 20_011);
        for widths in [-1.5, -0.5, 0.0, 0.125, 0.5, 1.0] {
            let [peak, _, average] = dbuv(read(&volts, once(&volts, sample_hz), band, hz + widths * width_hz));
            let expected = 120.0 - 6.0206 * (2.0 * widths).powi(2);
            assert_near("the peak off tune", peak, expected, 0.05);
            assert_near("the average off tune", average, expected, 0.01);
        }
    }
}

#[test]
fn a_tone_reads_the_same_at_any_rate_and_length() {
    // These rates take every form of the transform, and the last two are resampled.
    for sample_hz in [0.5e6, 0.6e6, 0.75e6, 1e6, 1.2e6, 1.5e6, 1.8e6, 100e6, 300e6, 1.234e9] {
        for length_s in [0.667e-3, 3.3e-3] {
            let volts = sine(1e-3, 201.7e3, sample_hz, f64::ceil(length_s * sample_hz) as usize);
            for level in dbuv(read(&volts, once(&volts, sample_hz), Band::B, 201.7e3)) {
                assert_near("1 mV", level, 60.0, 0.01);
            }
        }
    }
}

#[test]
fn a_periodic_record_may_have_any_count() {
    for count in [3, 4, 7, 101, 3557, 100_003] {
        let hz = (count / 3) as f64 * 1e6 / count as f64;
        let volts = sine(1e-3, hz, 1e6, count);
        for level in dbuv(read(&volts, periodic(&volts, 1e6), Band::B, hz)) {
            assert_near("1 mV", level, 60.0, 0.01);
        }
    }
}

#[test]
fn one_period_of_a_square_wave_gives_its_harmonics_in_every_band() {
    let volts: Vec<f64> = (0..10_000).map(|index| if index < 5000 { 1.0 } else { 0.0 }).collect();
    let harmonic = |band, number: f64| read(&volts, periodic(&volts, 1e9), band, number * 100e3);
    let expected_v = |number: f64| SQRT_2 / (10_000.0 * (PI * number / 10_000.0).sin());
    for (band, number) in [(Band::A, 1.0), (Band::B, 3.0), (Band::B, 299.0)] {
        for level in dbuv(harmonic(band, number)) {
            assert_near("an odd harmonic", level, 20.0 * expected_v(number).log10() + 120.0, 0.01);
        }
    }
    assert!(harmonic(Band::B, 4.0).peak < 1e-6);
    // Between two odd harmonics, the wide filter passes both, and their beats reach the sum.
    let both_v = (expected_v(999.0) + expected_v(1001.0)) * 2f64.powf(-(200.0_f64 / 120.0).powi(2));
    assert_near("two harmonics", harmonic(Band::CD, 1000.0).peak / both_v, 1.0, 0.001);
}

#[test]
fn a_pulse_reads_the_same_wherever_it_lies() {
    // A Gaussian's impulse bandwidth is √(π/ln 2)/2 times its width.
    let peak_dbuv = 20.0 * (SQRT_2 * 1e-6 * 1.0645 * 9e3).log10() + 120.0;
    let at = |place: usize, is_periodic| {
        let mut volts = vec![0.0; 10_000];
        volts[place] = 1.0;
        dbuv(read(&volts, Record { is_periodic, ..periodic(&volts, 1e6) }, Band::B, 200e3))
    };
    for place in (0..10_000).step_by(37).chain(9980..10_000) {
        let [peak, quasi_peak, average] = at(place, true);
        assert_near("the peak", peak, peak_dbuv, 0.03);
        assert_near("the quasi-peak", quasi_peak, peak_dbuv - 6.6, 0.1);
        assert_near("the average", average, 20.0 * (SQRT_2 * 1e-6 * 100.0).log10() + 120.0, 0.01);
        if (250..9750).contains(&place) {
            assert_near("the peak", at(place, false)[0], peak_dbuv, 0.03);
        }
    }
}

#[test]
fn the_records_ends_give_no_false_level_beside_a_strong_tone() {
    for sample_hz in [10e6, 400e6] {
        let volts = sine(1.0, 1.000_137e6, sample_hz, (7.7e-3 * sample_hz) as usize);
        let spectrum = spectrum(&volts, once(&volts, sample_hz), Band::B, 4e6);
        for hz in [[1.027e6, 1.04e6, 1.1e6, 4e6], [0.973e6, 0.96e6, 0.9e6, 150e3]] {
            for peak in spectrum.tune(hz).magnitudes().peak() {
                assert!(peak < 1e-6, "beside 1 V at {sample_hz} S/s there is {peak} V");
            }
        }
    }
}

#[test]
fn a_large_direct_voltage_and_the_mains_do_not_show() {
    let mut volts = sine(230.0, 50.0, 10e6, 200_000);
    volts.iter_mut().for_each(|volts| *volts += 400.0);
    let spectrum = spectrum(&volts, once(&volts, 10e6), Band::B, 4e6);
    for peak in spectrum.tune([150e3, 170e3, 1e6, 4e6]).magnitudes().peak() {
        assert!(peak < 1e-5, "{peak} V");
    }
}

/// A tone of 1 V RMS that is on for the first 2 ms of each 10 ms.
fn bursts(length_s: f64) -> Vec<f64> {
    let mut volts = sine(1.0, 200e3, 1e6, (length_s * 1e6) as usize);
    volts.iter_mut().enumerate().filter(|(index, _)| index % 10_000 >= 2000).for_each(|(_, volts)| *volts = 0.0);
    volts
}

#[test]
fn a_record_far_shorter_than_the_meter_reads_as_a_long_one() {
    let [short, long] = [0.01, 2.0].map(bursts).map(|volts| dbuv(read(&volts, periodic(&volts, 1e6), Band::B, 200e3)));
    for (short, long) in short.into_iter().zip(long) {
        assert_near("10 ms against 2 s", short, long, 0.02);
    }
    assert_near("the average", short[2], 120.0 + 20.0 * 0.2_f64.log10(), 0.02);
}

#[test]
fn the_average_takes_whole_half_cycles() {
    for length_s in [10.5e-3, 12.5e-3, 19.9e-3, 20e-3, 22.5e-3] {
        let volts = bursts(length_s);
        let whole = once(&volts, 1e6);
        let [all, cropped] = [whole, Record { burst_period_s: Some(0.01), ..whole }]
            .map(|record| dbuv(read(&volts, record, Band::B, 200e3)));
        assert_near("the average", cropped[2], 120.0 + 20.0 * 0.2_f64.log10(), 0.1);
        assert_eq!(all[..2], cropped[..2]);
    }
}

#[test]
fn a_record_that_is_too_short_is_refused() {
    let job = |sample_hz, count, is_periodic| {
        SpectrumJob::new(Record { sample_hz, count, is_periodic, burst_period_s: None }, Band::B, 200e3).map(drop)
    };
    assert_eq!([job(9e6, 5999, false), job(9e6, 6000, false), job(9e6, 1, true)], [Err(TooShort), Ok(()), Ok(())]);
    for sample_hz in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(job(sample_hz, 1000, true), Err(TooShort));
    }
    assert_eq!(job(1e6, 0, true), Err(TooShort));
}

#[test]
fn huge_and_tiny_voltages_keep_their_digits() {
    for rms_v in [1e-100, 1e-30, 1e30, 1e300] {
        let volts = sine(rms_v, 200e3, 1e6, 5000);
        for level in dbuv(read(&volts, once(&volts, 1e6), Band::B, 200e3)) {
            assert_near("the tone", level, 20.0 * rms_v.log10() + 120.0, 0.01);
        }
    }
}

#[test]
fn silence_reads_zero_and_a_sample_that_is_not_finite_reads_nan() {
    for is_periodic in [false, true] {
        let mut volts = vec![0.0; 5000];
        let record = Record { is_periodic, ..periodic(&volts, 1e6) };
        assert_eq!(dbuv(read(&volts, record, Band::B, 200e3)), [f64::NEG_INFINITY; 3]);
        for bad in [f64::NAN, f64::INFINITY] {
            volts[2500] = bad;
            assert!(dbuv(read(&volts, record, Band::B, 200e3)).iter().all(|level| level.is_nan()));
        }
    }
}

#[test]
fn odd_rates_and_tunings_give_finite_readings() {
    let volts: Vec<f64> = (0..1009).map(|index| f64::from(index * index % 17)).collect();
    for sample_hz in [1e-300, 1e-3, 1.0, 1e3, 37e3, 1e6, 1e12, 1e300] {
        for (count, is_periodic) in [(1, true), (2, true), (1009, true), (1, false), (1009, false)] {
            for (band, top_hz) in Band::ALL.into_iter().zip([f64::INFINITY, f64::NAN, -1.0]) {
                let record = Record { sample_hz, count, is_periodic, burst_period_s: Some(1e-9) };
                if SpectrumJob::new(record, band, top_hz).is_err() {
                    continue;
                }
                let spectrum = spectrum(&volts, record, band, top_hz);
                for hz in [[0.0, sample_hz / 2.0, sample_hz, 200e3], [-1e6, 1e300, f64::INFINITY, f64::NAN]] {
                    for readings in spectrum.tune(hz).magnitudes().readings() {
                        let levels = [readings.peak, readings.quasi_peak, readings.average];
                        assert!(levels.iter().all(|volts| (0.0..30.0).contains(volts)), "{record:?} {readings:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn progress_rises_from_zero_to_one() {
    let volts = vec![0.0; 700_000];
    for record in [once(&volts, 100e6), periodic(&volts, 100e6)] {
        let mut job = SpectrumJob::new(record, Band::B, 30e6).unwrap();
        let mut progress = vec![job.progress()];
        while job.step(&|range| volts[range].to_vec()) {
            progress.push(job.progress());
        }
        assert!(progress.len() > 10 && progress.is_sorted_by(|earlier, later| earlier < later));
        assert_eq!([progress[0], job.progress()], [0.0, 1.0]);
        assert!(job.finish().tune([1e6; LANES]).magnitudes().peak() == [0.0; LANES]);
    }
}

#[test]
fn a_given_envelope_reads_as_the_signal_that_has_it() {
    let swell = |index: usize, count: usize| (PI * (index as f64 + 0.5) / count as f64).sin();
    let carrier = |index: usize| SQRT_2 * (TAU * 0.2 * index as f64).sin();
    let volts: Vec<f64> = (0..10_000).map(|index| swell(index, 10_000) * carrier(index)).collect();
    let of_signal = dbuv(read(&volts, periodic(&volts, 1e6), Band::B, 200e3));
    for count in [64, 1000, 100_000] {
        let envelope: Vec<f64> = (0..count).map(|index| swell(index, count)).collect();
        let levels = dbuv(read_envelope(Band::B, &envelope, 0.01));
        for (level, expected) in levels.into_iter().zip(of_signal) {
            assert_near("a rectified sine", level, expected, 0.02);
        }
        assert_near("its average", levels[2], 120.0 + 20.0 * (2.0 / PI).log10(), 0.01);
    }
}

#[test]
fn a_steady_envelope_reads_its_level_whatever_its_period() {
    for band in Band::ALL {
        for period_s in [0.0, 1e-9, 1e-5, 0.02, 3.0] {
            for level in dbuv(read_envelope(band, &[1e-3; 3], period_s)) {
                assert_near("1 mV", level, 60.0, 0.01);
            }
        }
        assert_eq!(read_envelope(band, &[], 0.01), Default::default());
    }
}
