//! Frames and grids are found where they were drawn.

use crate::drawing::*;
use filterfit::import::picture::{decade_lines, find_plots, grid_disagrees};
use filterfit_datasheet::{Area, Plot, Point, Tick};

fn assert_places(found: &[f64], drawn: &[f64], tolerance: f64) {
    let is_same = found.len() == drawn.len() && found.iter().zip(drawn).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_same, "found {found:.1?} for {drawn:.1?}");
}

fn assert_plot(plot: &Plot, frame: Area, tolerance: f64) {
    let sides = |area: Area| [area.left, area.top, area.right, area.bottom];
    assert_places(&sides(plot.frame), &sides(frame), tolerance);
    assert_places(&decade_lines(&plot.frequency_lines), &[1e4, 1e5, 1e6, 1e7].map(|hz| x_at(frame, hz)), tolerance);
    assert_places(&plot.loss_lines, &[80.0, 60.0, 40.0, 20.0, 0.0].map(|db| y_at(frame, db)), tolerance);
}

fn assert_one_plot(drawing: &Drawing, tolerance: f64) {
    let plots = find_plots(&drawing.0);
    assert_eq!(plots.len(), 1);
    assert_plot(&plots[0], FRAME, tolerance);
}

#[test]
fn solid_dashed_and_pale_grids_are_found_to_a_part_of_a_pixel() {
    for grid in [THIN, Pen { dashes: &[3.0, 3.0], ..THIN }, Pen { colour: [215; 3], ..THIN }] {
        let mut drawing = Drawing::plot(grid);
        drawing.line((FRAME.left, 300.0), (FRAME.right, 90.0), SOLID);
        assert_one_plot(&drawing, 0.3);
        drawing.add_grain(12);
        assert_one_plot(&drawing, 0.5);
    }
}

#[test]
fn a_pale_grid_is_found_on_a_dark_ground() {
    let mut drawing = Drawing::new(660, 410, [25; 3]);
    drawing.grid(FRAME, Pen { colour: [120; 3], ..THIN });
    drawing.outline(FRAME, Pen { colour: WHITE, ..THIN });
    assert_one_plot(&drawing, 0.3);
}

#[test]
fn a_white_plot_on_a_grey_page_needs_no_frame() {
    let mut drawing = Drawing::new(660, 410, [232; 3]);
    drawing.fill(FRAME, WHITE);
    drawing.grid(FRAME, THIN);
    assert_one_plot(&drawing, 0.6);
}

#[test]
fn ticks_stand_in_for_a_grid() {
    for length in [-4.0, 4.0] {
        let mut drawing = Drawing::new(660, 410, WHITE);
        drawing.outline(FRAME, THIN);
        for x in grid_hz().into_iter().map(|hz| x_at(FRAME, hz)) {
            drawing.line((x, FRAME.bottom), (x, FRAME.bottom + length), THIN);
        }
        for y in [0.0, 20.0, 40.0, 60.0, 80.0].map(|db| y_at(FRAME, db)) {
            drawing.line((FRAME.left, y), (FRAME.left - length, y), THIN);
        }
        assert_one_plot(&drawing, 0.3);
    }
}

#[test]
fn a_page_gives_its_plots_in_reading_order_and_not_its_table_or_border() {
    let mut page = Drawing::new(900, 900, WHITE);
    page.outline(Area { left: 10.5, top: 10.5, right: 889.5, bottom: 889.5 }, SOLID);
    for y in (0..9).map(|row| 40.5 + 25.0 * f64::from(row)) {
        page.line((40.5, y), (860.5, y), THIN);
    }
    for x in [40.5, 220.5, 330.5, 410.5, 490.5, 570.5, 650.5, 720.5, 790.5, 860.5] {
        page.line((x, 40.5), (x, 240.5), THIN);
    }
    let frames = [(60.0, 303.0), (490.0, 300.0), (60.0, 600.0)].map(|(left, top)| Area {
        left,
        top,
        right: left + 370.0,
        bottom: top + 240.0,
    });
    for frame in frames {
        page.grid(frame, THIN);
        page.outline(frame, THIN);
    }
    let plots = find_plots(&page.0);
    assert_eq!(plots.len(), frames.len());
    for (plot, frame) in plots.iter().zip(frames) {
        assert_plot(plot, frame, 0.4);
    }
}

#[test]
fn a_skewed_scan_is_levelled_and_a_level_one_is_left_alone() {
    let mut level = Drawing::plot(Pen { colour: [215; 3], ..THIN });
    level.line((FRAME.left, 200.0), (FRAME.right, 190.0), Pen { width: 4.0, ..SOLID });
    assert!(level.0.straightened().is_none());
    let (sin, cos) = 1.2_f64.to_radians().sin_cos();
    let turned = |(x, y): (f64, f64)| {
        let (dx, dy) = (x - 330.0, y - 205.0);
        Point { x: 330.0 + dx * cos - dy * sin, y: 205.0 + dx * sin + dy * cos }
    };
    let mut scan = Drawing::new(660, 410, WHITE);
    for x in grid_hz().into_iter().map(|hz| x_at(FRAME, hz)) {
        scan.stroke(&[(x, FRAME.top), (x, FRAME.bottom)].map(turned), THIN);
    }
    for y in [-10.0, 0.0, 20.0, 40.0, 60.0, 80.0, 90.0].map(|db| y_at(FRAME, db)) {
        scan.stroke(&[(FRAME.left, y), (FRAME.right, y)].map(turned), THIN);
    }
    assert_one_plot(&Drawing(scan.0.straightened().unwrap()), 0.5);
}

#[test]
fn decades_are_told_from_the_spacing_of_the_lines() {
    let places = |values: &[f64]| values.iter().map(|value| 100.0 * value.log10()).collect::<Vec<_>>();
    let from_150_khz =
        [1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 100.0];
    assert_places(&decade_lines(&places(&from_150_khz)), &[100.0, 200.0], 1e-9);
    let one_two_five = [2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0];
    assert_places(&decade_lines(&places(&one_two_five)), &[100.0, 200.0, 300.0], 1e-9);
    let even: Vec<f64> = (0..12).map(|line| 40.0 * f64::from(line)).collect();
    assert!(decade_lines(&even).is_empty());
}

#[test]
fn frequencies_that_do_not_fit_the_grid_are_noticed() {
    let lines: Vec<f64> = grid_hz().into_iter().map(|hz| x_at(FRAME, hz)).collect();
    let ends =
        |left: f64, right: f64| [Tick { at: FRAME.left, value: left }, Tick { at: FRAME.right + 1.0, value: right }];
    assert!(!grid_disagrees(&lines, ends(1e4, 3e7)));
    assert!(!grid_disagrees(&[], ends(1e4, 1e7)));
    for (left, right) in [(1e4, 1e7), (1e4, 1e8), (1e4, 3e8), (1.5e4, 3e7), (2e4, 6e7), (3e7, 1e4), (0.0, 3e7)] {
        assert!(grid_disagrees(&lines, ends(left, right)), "{left} to {right}");
    }
    let decades_only = [1e4, 1e5, 1e6, 1e7].map(|hz| x_at(FRAME, hz));
    assert!(!grid_disagrees(&decades_only, ends(1e4, 3e7)));
    assert!(grid_disagrees(&decades_only, ends(1e4, 1e8)));
}
