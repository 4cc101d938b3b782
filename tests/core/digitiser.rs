//! Pictures drawn here from a known curve, traced back to within 1 dB.

use crate::support::*;
use filterfit::import::digitise::{Axes, Picture, Point};

/// The plot runs from 10 kHz to 100 MHz over x = 50 to 850, and from 0 to 100 dB over 400 pixels.
fn known_db(hz: f64) -> f64 {
    let decades = (hz / 1e4).log10();
    8.0 + 70.0 * (-(decades - 2.3).powi(2) / 1.5).exp() + 9.0 / (1.0 + ((decades - 3.0) / 0.06).powi(2))
}

fn hz_at(x: f64) -> f64 {
    1e4 * 10f64.powf((x - 50.0) / 200.0)
}

fn picture(y_of: &dyn Fn(f64) -> f64, ink: [u8; 3], grid: [u8; 3], is_dashed: bool) -> Picture {
    let mut pixels = vec![255; 900 * 500 * 4];
    let mut dot =
        |x: f64, y: f64, colour: [u8; 3]| pixels[(y as usize * 900 + x as usize) * 4..][..3].copy_from_slice(&colour);
    for step in 0..=8000 {
        let x = 50.0 + f64::from(step) / 10.0;
        (0..=10).for_each(|line| dot(x, y_of(f64::from(line) * 10.0), grid));
        (0..=36).for_each(|line| {
            dot(
                50.0 + 200.0 * (f64::from(line / 9) + f64::from(line % 9 + 1).log10()),
                y_of(f64::from(step) / 80.0),
                grid,
            )
        });
        dot(x, y_of(90.0 - f64::from(step) / 100.0), [220, 30, 30]);
    }
    for step in (0..80_000).filter(|step| !is_dashed || step % 1400 < 900) {
        let x = 50.0 + f64::from(step) / 100.0;
        [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)]
            .into_iter()
            .for_each(|(dx, dy)| dot(x + dx, y_of(known_db(hz_at(x))) + dy, ink));
    }
    Picture { width: 900, height: 500, pixels }
}

#[test]
fn a_curve_is_followed_across_the_grid_another_curve_and_its_own_dashes() {
    let (upwards, downwards) = (|db: f64| 450.0 - 4.0 * db, |db: f64| 50.0 + 4.0 * db);
    let cases: [(&dyn Fn(f64) -> f64, _, _, _, _); 4] = [
        (&upwards, [20, 60, 200], [200; 3], false, 1.0),
        (&downwards, [20, 60, 200], [120; 3], true, 1.0),
        (&downwards, [0; 3], [190; 3], false, -1.0),
        (&upwards, [0; 3], [0; 3], false, 1.0),
    ];
    for (case, (y_of, ink, grid, is_dashed, sign)) in cases.into_iter().enumerate() {
        let points = picture(y_of, ink, grid, is_dashed).follow(
            Point { x: 277.0, y: y_of(known_db(hz_at(277.0))) + 1.0 },
            &[],
            &[],
        );
        let axes = Axes::new([(50.0, 1e4), (650.0, 1e7)], [(y_of(0.0), 0.0), (y_of(80.0), 80.0 * sign)]).unwrap();
        let trace = read_text("traced.csv", &axes.csv(&points)).traces.remove(0);
        let curve = filterfit::network::Curve { frequency_hz: trace.frequency_hz, values: trace.values };
        for x in 56..844 {
            let hz = hz_at(f64::from(x));
            assert!(
                (curve.at(hz) - known_db(hz)).abs() <= 1.0,
                "case {case} at x = {x}: {} for {}",
                curve.at(hz),
                known_db(hz)
            );
        }
    }
}

#[test]
fn empty_paper_and_marks_that_coincide_give_nothing() {
    assert!(
        picture(&|db| 450.0 - 4.0 * db, [0; 3], [200; 3], false)
            .follow(Point { x: 10.0, y: 10.0 }, &[], &[])
            .is_empty()
    );
    says(Axes::new([(50.0, 1e4), (51.0, 1e7)], [(0.0, 0.0), (90.0, 80.0)]).unwrap_err(), "must lie apart");
}

#[test]
fn a_dashed_curve_keeps_off_a_solid_one_of_its_own_colour_and_inside_the_frame() {
    let y_of = |db: f64| 450.0 - 4.0 * db;
    let mut picture = picture(&y_of, [220, 30, 30], [200; 3], true);
    // A label beside the frame, at the curve's height.
    (36..42)
        .flat_map(|x| (405..415).map(move |y| (y * 900 + x) * 4))
        .for_each(|at| picture.pixels[at..at + 3].copy_from_slice(&[220, 30, 30]));
    let marks = [(50.0, 450.0), (650.0, 450.0), (50.0, y_of(50.0))].map(|(x, y)| Point { x, y });
    let solid = [Point { x: 50.0, y: y_of(90.0) }, Point { x: 850.0, y: y_of(10.0) }];
    let points = picture.follow(Point { x: 277.0, y: y_of(known_db(hz_at(277.0))) }, &marks, &solid);
    assert!((49.0..56.0).contains(&points[0].x) && points[points.len() - 1].x > 780.0, "{points:?}");
    for point in points.iter().filter(|point| point.x < 780.0) {
        near((450.0 - point.y) / 4.0, known_db(hz_at(point.x)), 1.0);
    }
}
