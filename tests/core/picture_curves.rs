//! Curves that are drawn from a formula are traced back to it.

use crate::drawing::*;
use filterfit::import::picture::{Picture, PlotInk, Trace, decade_lines, find_plots, grid_disagrees};
use filterfit_datasheet::{Area, Point, Tick};
use std::ops::Range;

/// The loss in dB at a number of decades above 10 kHz.
type Formula = fn(f64) -> f64;

const DECADES: f64 = 3.477;
const WHOLE: Range<f64> = 0.03..DECADES - 0.03;

const HUMP: Formula = |decades| 8.0 + 66.0 * (-(decades - 2.2).powi(2) / 1.5).exp();
const RISING: Formula = |decades| 25.0 + 12.0 * decades;
const FALLING: Formula = |decades| 72.0 - 19.0 * decades;
const WAVE: Formula = |decades| 32.0 + 20.0 * (1.4 * decades + 1.5).sin() - 3.0 * decades;

fn point(formula: Formula, decades: f64) -> Point {
    Point { x: x_at(FRAME, 1e4 * 10_f64.powf(decades)), y: y_at(FRAME, formula(decades)) }
}

fn points(formula: Formula, decades: Range<f64>) -> Vec<Point> {
    (0..=600)
        .map(|step| point(formula, decades.start + (decades.end - decades.start) * f64::from(step) / 600.0))
        .collect()
}

fn plot(grid: Pen, curves: &[(Formula, Pen)]) -> Drawing {
    let mut drawing = Drawing::plot(grid);
    for &(formula, pen) in curves {
        drawing.stroke(&points(formula, 0.0..DECADES), pen);
    }
    drawing
}

/// A click is never exact.
fn beside(formula: Formula, decades: f64) -> Point {
    let on = point(formula, decades);
    Point { x: on.x + 0.7, y: on.y - 1.3 }
}

fn follow(drawing: &Drawing, formula: Formula, decades: f64) -> Trace {
    PlotInk::new(&drawing.0, FRAME).follow(beside(formula, decades), &[]).unwrap()
}

#[track_caller]
fn assert_on(trace: &Trace, formula: Formula, decades: Range<f64>, tolerance_db: f64) {
    for true_point in points(formula, decades) {
        let pair = trace.points.windows(2).find(|pair| (pair[0].x..=pair[1].x).contains(&true_point.x));
        let [a, b] = pair.unwrap_or_else(|| panic!("nothing at {true_point:?}")) else { unreachable!() };
        let y = a.y + (b.y - a.y) * (true_point.x - a.x) / (b.x - a.x);
        let miss_db = (y - true_point.y).abs() * 100.0 / FRAME.height();
        assert!(miss_db <= tolerance_db, "{miss_db:.1} dB off at {true_point:?}");
    }
}

fn is_doubtful(trace: &Trace, decades: f64) -> bool {
    trace.doubtful.iter().any(|stretch| stretch.contains(&point(RISING, decades).x))
}

#[test]
fn a_lone_curve_is_followed_closely_with_few_points_and_no_doubt() {
    for grid in [THIN, Pen { dashes: &[3.0, 3.0], ..THIN }, Pen { colour: [200; 3], ..THIN }] {
        for pen in [SOLID, DASHED, DASH_DOT, Pen { colour: [20, 60, 200], ..DASHED }] {
            let trace = follow(&plot(grid, &[(HUMP, pen)]), HUMP, 1.15);
            assert_on(&trace, HUMP, WHOLE, 0.5);
            assert!(trace.points.len() < 60 && trace.doubtful.is_empty(), "{trace:?}");
        }
    }
}

#[test]
fn four_black_curves_that_cross_are_kept_apart_over_a_black_grid() {
    let curves = [(HUMP, SOLID), (RISING, DASHED), (FALLING, DASH_DOT), (WAVE, DOTTED)];
    let drawing = plot(THIN, &curves);
    for (formula, _) in curves {
        for decades in [0.15, 2.15, 2.55] {
            assert_on(&follow(&drawing, formula, decades), formula, WHOLE, 1.0);
        }
    }
}

/// It runs along `RISING` in the middle of the plot, and leaves it on the side from which it came.
const TOUCHING: Formula = |decades| RISING(decades) - 14.0 * ((decades - 1.7).abs() - 0.3).max(0.0).powi(2);

#[test]
fn dashes_or_colour_tell_which_curve_is_which_after_they_have_run_together() {
    for pen in [DASHED, Pen { colour: [220, 30, 30], ..SOLID }] {
        let drawing = plot(THIN, &[(TOUCHING, pen), (RISING, SOLID)]);
        for formula in [TOUCHING, RISING] {
            assert_on(&follow(&drawing, formula, 0.4), formula, WHOLE, 1.0);
        }
    }
}

#[test]
fn a_fork_of_like_curves_is_in_doubt_unless_one_branch_is_taken() {
    let drawing = plot(THIN, &[(TOUCHING, SOLID), (RISING, SOLID)]);
    let trace = follow(&drawing, TOUCHING, 0.4);
    assert!(is_doubtful(&trace, 3.2) && !is_doubtful(&trace, 0.8), "{:?}", trace.doubtful);
    let taken = points(RISING, 0.0..DECADES);
    let trace = PlotInk::new(&drawing.0, FRAME).follow(beside(TOUCHING, 0.4), &[&taken]).unwrap();
    assert_on(&trace, TOUCHING, WHOLE, 1.0);
}

#[test]
fn a_notch_is_followed_to_its_tip() {
    let notched: Formula = |decades| RISING(decades) - 35.0 / (1.0 + ((decades - 2.15) / 0.04).powi(2)).sqrt();
    let trace = follow(&plot(THIN, &[(notched, SOLID)]), notched, 0.5);
    assert_on(&trace, notched, WHOLE.start..2.0, 0.7);
    assert_on(&trace, notched, 2.3..WHOLE.end, 0.7);
    let deepest = trace.points.iter().filter(|point| point.x > 300.0).map(|point| point.y).fold(0.0, f64::max);
    assert!((deepest - point(notched, 2.15).y).abs() < 5.0, "{deepest}");
}

#[test]
fn a_curve_is_followed_behind_a_label_and_that_stretch_is_in_doubt() {
    let mut drawing = plot(THIN, &[(RISING, SOLID)]);
    let middle = point(RISING, 2.0);
    let label = Area { left: middle.x - 40.0, top: middle.y - 16.0, right: middle.x + 40.0, bottom: middle.y + 16.0 };
    drawing.fill(label, WHITE);
    drawing.outline(label, THIN);
    let trace = follow(&drawing, RISING, 0.5);
    assert_on(&trace, RISING, WHOLE, 1.0);
    assert!(is_doubtful(&trace, 2.0) && !is_doubtful(&trace, 1.5), "{:?}", trace.doubtful);
}

#[test]
fn a_dip_that_the_frame_cuts_off_is_in_doubt() {
    let dipping: Formula = |decades| 30.0 - 43.0 * (-((decades - 1.2) / 0.25).powi(2)).exp();
    let mut drawing = plot(Pen { colour: [200; 3], ..THIN }, &[(dipping, SOLID)]);
    drawing.fill(Area { left: 0.0, top: FRAME.bottom + 0.5, right: 660.0, bottom: 410.0 }, WHITE);
    let trace = follow(&drawing, dipping, 0.5);
    assert_on(&trace, dipping, 1.5..WHOLE.end, 0.7);
    assert!(is_doubtful(&trace, 1.2) && !is_doubtful(&trace, 0.8), "{:?}", trace.doubtful);
}

#[test]
fn a_grid_line_that_a_curve_mostly_lies_on_is_not_given_for_the_curve() {
    let dipping: Formula = |decades| 20.0 - 25.0 * (-((decades - 1.2) / 0.25).powi(2)).exp();
    let ink = PlotInk::new(&plot(Pen { colour: [200; 3], ..THIN }, &[(dipping, SOLID)]).0, FRAME);
    assert_on(&ink.follow(beside(dipping, 1.4), &[]).unwrap(), dipping, 0.9..1.5, 1.0);
    if let Some(trace) = ink.follow(beside(dipping, 0.5), &[]).filter(|trace| !is_doubtful(trace, 1.2)) {
        assert_on(&trace, dipping, 0.9..1.5, 1.0);
    }
}

#[test]
fn a_curve_that_ends_early_does_not_go_on_along_another() {
    let mut drawing = plot(THIN, &[(FALLING, SOLID)]);
    drawing.stroke(&points(RISING, 0.2..1.2), SOLID);
    let trace = follow(&drawing, RISING, 0.5);
    assert_on(&trace, RISING, 0.23..1.17, 0.5);
    let drawn = point(RISING, 0.18).x..point(RISING, 1.22).x;
    assert!(trace.points.iter().all(|point| drawn.contains(&point.x)), "{trace:?}");
}

#[test]
fn a_large_plot_is_followed_as_closely() {
    let enlarged = |point: Point| Point { x: 3.0 * point.x, y: 3.0 * point.y };
    let frame =
        Area { left: 3.0 * FRAME.left, top: 3.0 * FRAME.top, right: 3.0 * FRAME.right, bottom: 3.0 * FRAME.bottom };
    let mut drawing = Drawing::new(1980, 1230, WHITE);
    drawing.grid(frame, SOLID);
    let curve: Vec<Point> = points(HUMP, 0.0..DECADES).into_iter().map(enlarged).collect();
    drawing.stroke(&curve, Pen { width: 5.0, dashes: &[24.0, 12.0], ..SOLID });
    let mut trace = PlotInk::new(&drawing.0, frame).follow(enlarged(beside(HUMP, 1.2)), &[]).unwrap();
    for point in &mut trace.points {
        *point = Point { x: point.x / 3.0, y: point.y / 3.0 };
    }
    assert_on(&trace, HUMP, WHOLE, 0.4);
}

#[test]
fn a_click_on_the_grid_or_on_bare_paper_gives_nothing() {
    let ink = PlotInk::new(&plot(THIN, &[(RISING, SOLID)]).0, FRAME);
    for (hz, db) in [(1.5e4, 70.0), (1e5, 80.0), (1.5e6, 0.0), (1e3, 0.0)] {
        assert_eq!(ink.follow(Point { x: x_at(FRAME, hz), y: y_at(FRAME, db) }, &[]), None);
    }
}

#[test]
fn a_second_click_changes_only_its_own_stretch() {
    let with_two_faults: Formula = |decades| {
        RISING(decades) + if (0.6..1.0).contains(&decades) || (2.2..2.8).contains(&decades) { 9.0 } else { 0.0 }
    };
    let x = |decades: f64| point(RISING, decades).x;
    let old = Trace { points: points(with_two_faults, 0.0..DECADES), doubtful: vec![x(0.6)..=x(1.0), x(2.2)..=x(2.8)] };
    let ink = PlotInk::new(&plot(THIN, &[(RISING, SOLID), (FALLING, SOLID)]).0, FRAME);
    let new = ink.repair(&old, beside(RISING, 2.5), &[]).unwrap();
    assert_on(&new, RISING, 1.1..WHOLE.end, 0.5);
    let outside = |trace: &Trace| -> Vec<Point> {
        trace.points.iter().copied().filter(|point| !(x(2.15)..x(2.85)).contains(&point.x)).collect()
    };
    assert_eq!(outside(&new), outside(&old));
    assert_eq!(new.doubtful, old.doubtful[..1]);
}

#[test]
fn a_second_click_takes_the_other_branch_of_a_fork_to_its_end() {
    let ink = PlotInk::new(&plot(THIN, &[(TOUCHING, SOLID), (RISING, SOLID)]).0, FRAME);
    let wrong_turning: Formula = |decades| if decades < 1.7 { TOUCHING(decades) } else { RISING(decades) };
    let old = Trace { points: points(wrong_turning, 0.0..DECADES), doubtful: Vec::new() };
    assert_on(&ink.repair(&old, beside(TOUCHING, 3.1), &[]).unwrap(), TOUCHING, WHOLE, 1.0);
}

#[test]
fn another_wrong_stretch_that_a_second_click_shows_up_is_kept_but_put_in_doubt() {
    let ink = PlotInk::new(&plot(THIN, &[(TOUCHING, DASHED), (RISING, SOLID)]).0, FRAME);
    let old = Trace { points: points(RISING, 0.0..DECADES), doubtful: Vec::new() };
    let new = ink.repair(&old, beside(TOUCHING, 3.1), &[]).unwrap();
    assert_on(&new, TOUCHING, 1.7..WHOLE.end, 1.0);
    assert_on(&new, RISING, WHOLE.start..1.7, 0.01);
    assert!(is_doubtful(&new, 0.5) && !is_doubtful(&new, 3.1), "{:?}", new.doubtful);
}

#[test]
fn a_ripple_is_followed_and_not_taken_for_dashes() {
    let rippled: Formula = |decades| RISING(decades) + 0.6 * decades * (70.0 * decades).sin();
    let trace = follow(&plot(Pen { colour: [200; 3], ..THIN }, &[(rippled, SOLID)]), rippled, 2.5);
    assert_on(&trace, rippled, WHOLE, 1.2);
}

#[test]
fn a_second_click_adds_a_piece_that_lies_apart_and_the_link_is_in_doubt() {
    let mut drawing = Drawing::plot(THIN);
    drawing.stroke(&points(RISING, 0.0..0.8), SOLID);
    drawing.stroke(&points(RISING, 2.6..DECADES), SOLID);
    let first = follow(&drawing, RISING, 0.4);
    let both = PlotInk::new(&drawing.0, FRAME).repair(&first, beside(RISING, 3.1), &[]).unwrap();
    assert_on(&both, RISING, WHOLE, 0.5);
    assert!(is_doubtful(&both, 1.7) && !is_doubtful(&both, 0.4) && !is_doubtful(&both, 3.1), "{:?}", both.doubtful);
}

fn random_place(random: &mut fastrand::Rng, size: usize) -> f64 {
    let odd = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1e300, 1e300, 0.0];
    if random.u8(..25) == 0 { odd[random.usize(..odd.len())] } else { (1.2 * random.f64() - 0.1) * size as f64 }
}

fn random_picture(random: &mut fastrand::Rng) -> Picture {
    let (width, height) = (random.usize(..200), random.usize(..160));
    let mut drawing =
        Drawing::new(width, height, [[WHITE, BLACK], [WHITE, [90, 140, 20]]][random.usize(..2)][random.usize(..2)]);
    if random.bool() {
        drawing.grid(Area { left: 0.5, top: 0.5, right: width as f64 + 0.6, bottom: height as f64 + 0.6 }, THIN);
    }
    for _ in 0..random.usize(..12) {
        let corners = [(); 4].map(|()| Point { x: random.f64() * width as f64, y: random.f64() * height as f64 });
        let colour = [BLACK, [random.u8(..), random.u8(..), random.u8(..)]][random.usize(..2)];
        drawing.stroke(&corners, Pen { colour, ..[SOLID, DASHED, DOTTED, THIN][random.usize(..4)] });
    }
    drawing.add_grain([0, 0, 30, 255][random.usize(..4)]);
    if random.u8(..30) == 0 {
        drawing.0.pixels.pop();
    }
    drawing.0
}

#[test]
fn any_picture_frame_and_click_give_ordered_points_inside_the_frame() {
    let mut traced = 0;
    let rounds = std::env::var("FUZZ_ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(0).max(250);
    for seed in 0..rounds {
        let random = &mut fastrand::Rng::with_seed(seed);
        let picture = random_picture(random);
        let picture = picture.straightened().unwrap_or(picture);
        let whole = Area { left: 0.0, top: 0.0, right: picture.width as f64, bottom: picture.height as f64 };
        for Area { left, top, right, bottom } in find_plots(&picture).iter().map(|plot| plot.frame) {
            assert!(
                whole.contains(Point { x: left, y: top }) && whole.contains(Point { x: right, y: bottom }),
                "seed {seed}"
            );
        }
        let mut place = || Point { x: random_place(random, picture.width), y: random_place(random, picture.height) };
        let (a, b) = (place(), place());
        let frame =
            if seed % 2 == 0 { whole } else { Area { left: a.x / 3.0, top: a.y / 3.0, right: b.x, bottom: b.y } };
        let other = [place(), place(), place()];
        let lines = [(); 14].map(|()| place().x);
        assert!(decade_lines(&lines).iter().all(|line| lines.contains(line)));
        grid_disagrees(&lines, [a, b].map(|point| Tick { at: point.x, value: point.y }));

        let ink = PlotInk::new(&picture, frame);
        let mut last = Trace::default();
        for _ in 0..3 {
            let click = place();
            for trace in [ink.follow(click, &[&other]), ink.repair(&last, click, &[])].into_iter().flatten() {
                assert!(
                    trace.points.len() >= 2 && trace.points.iter().all(|&point| frame.contains(point)),
                    "seed {seed}"
                );
                assert!(trace.points.is_sorted_by(|a, b| a.x < b.x), "seed {seed}");
                assert!(trace.doubtful.is_sorted_by(|a, b| a.end() < b.start()), "seed {seed}");
                traced += 1;
                last = trace;
            }
        }
    }
    assert!(traced > 200, "only {traced} clicks met a curve");
}
