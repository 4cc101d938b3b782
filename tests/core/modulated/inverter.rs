//! An inverter's model against the exact crossings of its references and its carrier, through the sampled receiver.

use super::exact::{Edges, Errors, WIDEST, highest_of_steps_v};
use super::{bare, listening};
use crate::support::{db, near};
use filterfit::analysis::Bench;
use filterfit::emc::Detector;
use filterfit::network::{Mode, Span};
use filterfit::project::Project;
use filterfit_receiver::Band;
use serde_json::{Value, json};
use std::f64::consts::{PI, SQRT_2, TAU};

const LINK_V: f64 = 700.0;
const POWER_W: f64 = 4000.0;
/// Whole cycles of every fundamental here. The carrier is locked to none of them.
const RECORD_S: f64 = 0.1;

#[derive(Clone, Copy)]
struct Legs {
    modulation: &'static str,
    switching_hz: f64,
    index: f64,
    fundamental_hz: f64,
}

impl Legs {
    fn angle(&self, leg: usize, time_s: f64) -> f64 {
        0.6 + TAU * (self.fundamental_hz * time_s - leg as f64 / 3.0)
    }

    /// From −1 to 1. A discontinuous modulator picks its resting leg at `chosen_s`.
    fn reference(&self, leg: usize, time_s: f64, chosen_s: f64) -> f64 {
        let sines = |time_s: f64| [0, 1, 2].map(|leg| self.index * self.angle(leg, time_s).cos());
        let (now, then) = (sines(time_s), sines(chosen_s));
        let largest = (0..3).max_by(|&a, &b| then[a].abs().total_cmp(&then[b].abs())).unwrap();
        let smallest = now.into_iter().min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap();
        match self.modulation {
            "sine" => now[leg],
            "space-vector" => now[leg] + smallest / 2.0,
            _ => now[leg] + then[largest].signum() - now[largest],
        }
    }

    /// Each edge's time, and its direction times `weight` of its leg at that time.
    fn steps(&self, weight: &dyn Fn(usize, f64) -> f64) -> Vec<(f64, f64)> {
        let half_s = 0.5 / self.switching_hz;
        let mut steps = Vec::new();
        for half in 0..=(Edges::length_s(RECORD_S) / half_s) as usize {
            let (start_s, direction) = (half as f64 * half_s, if half % 2 == 0 { 1.0 } else { -1.0 });
            for leg in 0..3 {
                let mut time_s = start_s;
                for _ in 0..10 {
                    time_s = start_s + half_s * (1.0 - direction * self.reference(leg, time_s, start_s)) / 2.0;
                }
                steps.push((time_s, direction * weight(leg, time_s)));
            }
        }
        steps
    }

    /// The mean of the legs' voltages; a line's remainder; or the current that a motor draws from the DC link.
    fn highest(&self, faces: &str, mode: Mode, span: Span) -> [f64; 3] {
        let peak_a = SQRT_2 * POWER_W / (3_f64.sqrt() * 400.0 * 0.8);
        let steps = self.steps(&|leg, time_s| match (mode, faces) {
            (Mode::Cm, _) => LINK_V / 3.0,
            (Mode::Dm, "mains") => 2.0 * LINK_V * [2.0, -1.0, -1.0][leg] / 3.0,
            (Mode::Dm, _) => peak_a * (self.angle(leg, time_s) - 0.8_f64.acos()).cos(),
        });
        highest_of_steps_v(&steps, RECORD_S, span)
    }

    fn project(&self, faces: &str, span: Span, more: Value) -> Project {
        let input_v = if faces == "mains" { self.index * LINK_V / 2.0 * 1.5_f64.sqrt() } else { 400.0 };
        let model = json!({
            "faces": faces, "modulation": self.modulation, "input_v": input_v, "link_v": LINK_V, "power_w": POWER_W,
            "switching_hz": self.switching_hz, "edge_s": 1e-12,
        });
        bare(listening(span), "inverter", model, more)
    }
}

/// The highest average, quasi-peak and peak of what drives `mode`, with the path to the LISN taken out again.
fn modelled(project: &Project, mode: Mode) -> [f64; 3] {
    Detector::ALL.map(|detector| {
        let mut project = project.clone();
        project.set("/setup/detector", detector.key().into());
        let bench = Bench::of(&project).unwrap();
        let model = bench.equipment.converter.model().unwrap();
        let point = &model.operating_points[0];
        let levels = bench.emission.volts[0][mode].as_ref().unwrap();
        let at_source = |(&hz, level): (&f64, &f64)| {
            let order = hz / model.switching_hz;
            let on_line = point.unfiltered_v(order, model.switching_hz, bench.equipment.setup.lisn.load(hz));
            level / on_line[mode] * point.waveform.harmonic(order, model.switching_hz)[mode] / SQRT_2
        };
        bench.emission.source_hz.iter().zip(levels.iter()).map(at_source).fold(0.0, f64::max)
    })
}

/// The first odd harmonic from `hz` and the even one after it, or as much of that as can be received at once.
fn two_groups(switching_hz: f64, hz: f64) -> Span {
    let odd_hz = ((hz / switching_hz).ceil() as usize | 1) as f64 * switching_hz;
    let width_hz = (2.0 * switching_hz).min(WIDEST * Band::of(hz).bandwidth_hz());
    Span::new(odd_hz - width_hz / 4.0, odd_hz + 3.0 * width_hz / 4.0)
}

fn errors_db(modelled: [f64; 3], exact: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|detector| db(modelled[detector] / exact[detector]))
}

/// Against 2·V/(π·m): the highest and the mean of |sin(m·π·d)| of three legs, by quadrature over the mains cycle.
#[test]
fn narrow_groups_have_the_levels_of_their_envelopes() {
    let legs = Legs { modulation: "sine", switching_hz: 200e3, index: 0.9, fundamental_hz: 50.0 };
    for (mode, order, peak_db, average_db) in [
        (Mode::Dm, 1.0, -7.1, -11.4),
        (Mode::Dm, 3.0, 1.9, -5.9),
        (Mode::Cm, 1.0, -5.0, -5.0),
        (Mode::Cm, 10.0, -3.6, -10.7),
    ] {
        let hz = order * legs.switching_hz;
        let [average, _, peak] = modelled(&legs.project("mains", Span::new(hz - 1e3, hz + 1e3), json!({})), mode);
        // DM drives the loop, of which a line has half.
        let square_wave_v = mode.pick(2.0, 1.0) * 2.0 * LINK_V / (PI * order) / SQRT_2;
        near(db(peak / square_wave_v), peak_db, 0.15);
        near(db(average / square_wave_v), average_db, 0.15);
    }
}

fn at_one_index(faces: &str, cases: &[(f64, f64)], allowed_db: std::ops::RangeInclusive<f64>) {
    let mut errors = Errors::default();
    for (modulation, index) in [("sine", 0.873), ("space-vector", 1.004), ("discontinuous", 0.936)] {
        let (index, fundamental_hz) = if faces == "mains" { (index, 50.0) } else { (0.6, 30.0) };
        for &(switching_hz, hz) in cases {
            let (legs, span) = (Legs { modulation, switching_hz, index, fundamental_hz }, two_groups(switching_hz, hz));
            let project =
                legs.project(faces, span, if faces == "mains" { json!({}) } else { json!({ "index": index }) });
            for mode in Mode::BOTH {
                let case = format!("{faces}, {modulation}, {switching_hz} Hz at {hz} Hz, {mode:?}");
                errors.note(
                    &case,
                    errors_db(modelled(&project, mode), legs.highest(faces, mode, span)),
                    allowed_db.clone(),
                );
            }
        }
    }
    errors.check();
}

const SLOW_AND_FAST: [(f64, f64); 8] = [
    (2013.0, 160e3),
    (4013.0, 160e3),
    (4013.0, 5e6),
    (16013.0, 160e3),
    (16013.0, 1e6),
    (16013.0, 20e6),
    (48013.0, 200e3),
    (48013.0, 10e6),
];

#[test]
fn an_active_rectifier_reads_as_its_exact_edges() {
    at_one_index("mains", &SLOW_AND_FAST, -1.5..=3.8);
}

#[test]
fn a_motor_at_one_speed_reads_as_its_exact_edges() {
    at_one_index("motor", &[(4013.0, 160e3), (16013.0, 160e3), (16013.0, 5e6)], -1.8..=1.5);
}

#[test]
fn the_narrow_filter_of_band_a_reads_a_part_of_each_group() {
    at_one_index("mains", &[(4013.0, 10e3), (4013.0, 90e3), (16013.0, 40e3)], -3.2..=5.3);
}

#[test]
fn a_motor_at_any_speed_reads_as_the_loudest_of_them() {
    let mut errors = Errors::default();
    for modulation in ["sine", "space-vector", "discontinuous"] {
        for (switching_hz, hz) in [(2013.0, 160e3), (4013.0, 160e3), (4013.0, 5e6), (16013.0, 160e3), (16013.0, 5e6)] {
            let span = two_groups(switching_hz, hz);
            let top = if modulation == "sine" { 1.0 } else { 1.15 };
            let speeds = [(0.0, 0.0), (0.015, 0.0), (0.04, 0.0), (0.1, 0.0), (0.2, 10.0), (0.6, 30.0), (top, 50.0)]
                .map(|(index, fundamental_hz)| Legs { modulation, switching_hz, index, fundamental_hz });
            let project = speeds[0].project("motor", span, json!({}));
            for mode in Mode::BOTH {
                let each = speeds.map(|legs| legs.highest("motor", mode, span));
                let loudest = [0, 1, 2].map(|detector| each.iter().map(|one| one[detector]).fold(0.0, f64::max));
                let case = format!("any speed, {modulation}, {switching_hz} Hz at {hz} Hz, {mode:?}");
                // The model allows for a discontinuous modulator that turns to space vectors at low speed.
                let most_db = if modulation == "discontinuous" { 11.0 } else { mode.pick(4.3, 0.4) };
                errors.note(&case, errors_db(modelled(&project, mode), loudest), -0.7..=most_db);
            }
        }
    }
    errors.check();
}
