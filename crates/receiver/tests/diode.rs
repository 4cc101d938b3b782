//! The quasi-peak detector's shortcuts, against its equation solved in small steps.

use std::f64::consts::PI;

use filterfit_receiver::{Band, read_envelope};

/// The standard's charge, discharge and meter times.
fn time_constants(band: Band) -> [f64; 3] {
    match band {
        Band::A => [45e-3, 0.5, 0.16],
        Band::B => [1e-3, 0.16, 0.16],
        Band::CD => [1e-3, 0.55, 0.1],
    }
}

fn diode(envelope: f64, voltage: f64) -> f64 {
    if envelope <= voltage {
        return 0.0;
    }
    ((envelope * envelope - voltage * voltage).sqrt() - voltage * (voltage / envelope).acos()) / PI
}

/// Where `is_too_low` turns false, between 0 and `high`.
fn bisect(high: f64, is_too_low: &dyn Fn(f64) -> bool) -> f64 {
    (1..=20)
        .fold(high / 2.0, |at, halving| at + high / f64::from(2 << halving) * if is_too_low(at) { 1.0 } else { -1.0 })
}

/// The diode's time constant with which a sudden sine reaches 1 − 1/e of its final level in the charge time, and that level.
fn calibrated(band: Band) -> (f64, f64) {
    let [charge_s, discharge_s, _] = time_constants(band);
    let rise = |diode_s: f64, voltage: f64| diode(1.0, voltage) / diode_s - voltage / discharge_s;
    let level = |diode_s: f64| bisect(1.0, &|voltage| rise(diode_s, voltage) > 0.0);
    let charged = |diode_s: f64| (0..5000).fold(0.0, |voltage, _| voltage + rise(diode_s, voltage) * charge_s / 5000.0);
    let diode_s = bisect(charge_s, &|diode_s| charged(diode_s) > level(diode_s) * (1.0 - (-1.0_f64).exp()));
    (diode_s, level(diode_s))
}

/// For a period that is far shorter than the meter, which then shows the mean voltage.
fn solved(band: Band, (diode_s, sine_level): (f64, f64), envelope: &[f64], period_s: f64) -> f64 {
    let [charge_s, discharge_s, _] = time_constants(band);
    let substeps = (200.0 * period_s / charge_s / envelope.len() as f64).ceil() as usize;
    let steps = (substeps * envelope.len()) as f64;
    let end_and_mean = |start: f64| {
        let levels = envelope.iter().flat_map(|level| std::iter::repeat_n(*level, substeps));
        levels.fold((start, 0.0), |(voltage, mean), level| {
            let rise = diode(level, voltage) / diode_s - voltage / discharge_s;
            (voltage + rise * period_s / steps, mean + voltage / steps)
        })
    };
    end_and_mean(bisect(1.0, &|start| end_and_mean(start).0 > start)).1 / sine_level
}

#[test]
fn envelopes_of_many_shapes_read_as_the_equation_says() {
    let shapes: [fn(usize) -> f64; 7] = [
        |_| 1.0,
        |index| if index == 77 { 1.0 } else { 0.0 },
        |index| if index == 3 { 1.0 } else { 0.6 },
        |index| if index < 30 { 1.0 } else { 0.2 },
        |index| index as f64 / 300.0,
        |index| (PI * index as f64 / 300.0).sin(),
        |index| ((index.pow(3) % 101) as f64 / 101.0).powi(3),
    ];
    for band in Band::ALL {
        let calibration = calibrated(band);
        for period_s in [1e-5, 3e-4, 1e-3, 4e-3, 0.01, 0.016] {
            for (number, shape) in shapes.iter().enumerate() {
                let envelope: Vec<f64> = (0..300).map(shape).collect();
                let ratio = read_envelope(band, &envelope, period_s).quasi_peak
                    / solved(band, calibration, &envelope, period_s);
                let error_db = 20.0 * ratio.log10();
                assert!(error_db.abs() < 0.1, "shape {number} over {period_s} s in band {band:?} is {error_db} dB off");
            }
        }
    }
}
