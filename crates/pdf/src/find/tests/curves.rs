use super::figure::*;
use super::sheet::*;
use hayro::kurbo::{self, BezPath, Cap, PathEl, Point, Rect, Stroke, StrokeOpts};

/// Both curves in one pen, so that only their course tells them apart where they cross.
fn drawn(draw: impl Fn(&mut Sheet, Vec<Point>)) -> Sheet {
    let mut sheet = FIGURE.empty();
    draw(&mut sheet, FIGURE.points(dm, 240));
    draw(&mut sheet, FIGURE.points(cm, 240));
    sheet
}

fn outlined(points: &[Point], style: &Stroke) -> String {
    let mut line = BezPath::new();
    line.move_to(points[0]);
    points[1..].iter().for_each(|&point| line.line_to(point));
    let mut operators = String::new();
    kurbo::flatten(kurbo::stroke(line, style, &StrokeOpts::default(), 0.01), 0.01, |element| match element {
        PathEl::MoveTo(point) => operators += &format!("{:.3} {:.3} m ", point.x, point.y),
        PathEl::LineTo(point) => operators += &format!("{:.3} {:.3} l ", point.x, point.y),
        _ => operators += "h ",
    });
    operators + "f"
}

#[test]
fn beziers_are_followed() {
    let sheet = drawn(|sheet, points| {
        let mut operators = path(&points[..1]);
        for start in (0..240).step_by(15) {
            // The cubic through four points at even steps.
            let [a, b, c, d] = [0, 5, 10, 15].map(|step| points[start + step].to_vec2());
            let (first, second) =
                ((18.0 * b - 9.0 * c + 2.0 * d - 5.0 * a) / 6.0, (18.0 * c - 9.0 * b + 2.0 * a - 5.0 * d) / 6.0);
            operators += &format!("{} {} {} {} {} {} c ", first.x, first.y, second.x, second.y, d.x, d.y);
        }
        sheet.paint(BLACK, &(operators + "S"));
    });
    assert_both_curves(&sheet, 0.05);
}

#[test]
fn a_curve_may_run_from_right_to_left() {
    assert_both_curves(
        &drawn(|sheet, points| sheet.stroke(BLACK, &points.into_iter().rev().collect::<Vec<_>>())),
        0.05,
    );
}

#[test]
fn one_path_may_hold_several_curves() {
    let (first, second) = (FIGURE.points(dm, 120), FIGURE.points(cm, 120));
    let there_and_back: Vec<Point> = first.iter().chain(second.iter().rev()).copied().collect();
    let (mut apart, mut joined) = (FIGURE.empty(), FIGURE.empty());
    apart.paint(BLACK, &format!("{}{} S", path(&first), path(&second)));
    joined.stroke(BLACK, &there_and_back);
    assert_both_curves(&apart, 0.05);
    assert_both_curves(&joined, 0.05);
}

#[test]
fn separate_segments_are_joined_in_any_order() {
    let mut segments: Vec<Vec<Point>> = Vec::new();
    for loss in [dm, cm] {
        segments.extend(FIGURE.points(loss, 150).windows(2).map(<[Point]>::to_vec));
    }
    for _ in 0..2 {
        let mut sheet = FIGURE.empty();
        segments.iter().for_each(|segment| sheet.stroke(BLACK, segment));
        assert!(assert_both_curves(&sheet, 0.05).plots[0].curves.iter().all(|curve| !curve.is_dashed));
        fastrand::Rng::with_seed(1).shuffle(&mut segments);
    }
}

#[test]
fn a_curve_that_is_painted_in_tiles_is_whole() {
    let sheet = drawn(|sheet, points| {
        for (left, top) in [(60, 100), (170, 100), (60, 170), (170, 170)] {
            sheet.paint(BLACK, &format!("{left} {top} 110 70 re W n {} S", path(&points)));
        }
    });
    assert_eq!(assert_both_curves(&sheet, 0.05).warnings, [""; 0]);
}

#[test]
fn separate_dashes_are_joined() {
    let sheet = drawn(|sheet, points| points.chunks_exact(6).for_each(|dash| sheet.stroke(BLACK, &dash[..5])));
    assert!(assert_both_curves(&sheet, 0.05).plots[0].curves.iter().all(|curve| curve.is_dashed));
}

#[test]
fn outlined_strokes_give_their_middle() {
    let (solid, butt) = (Stroke::new(1.2), Stroke::new(1.0).with_caps(Cap::Butt));
    for (style, is_dashed) in [
        (solid.clone(), false),
        (butt.clone(), false),
        (butt.clone().with_dashes(0.0, [4.0, 2.0]), true),
        (butt.with_dashes(0.0, [6.0, 1.5, 1.0, 1.5]), true),
        (solid.with_dashes(0.0, [0.01, 2.5]), true),
    ] {
        println!("{style:?}");
        let sheet = drawn(|sheet, points| sheet.paint(BLACK, &outlined(&points, &style)));
        assert!(assert_both_curves(&sheet, 0.3).plots[0].curves.iter().all(|curve| curve.is_dashed == is_dashed));
    }
}

#[test]
fn an_outlined_notch_keeps_its_depth() {
    let notched: Loss = |hertz| 60.0 + 10.0 * ((hertz / 1e6).ln().powi(2) + 0.002).min(1.0).log10();
    let mut sheet = FIGURE.empty();
    sheet.paint(BLACK, &outlined(&FIGURE.points(notched, 1000), &Stroke::new(1.0)));
    let page = sheet.find();
    let plot = only_plot(&page);
    let least = values(plot, &plot.curves[0]).iter().map(|value| value.1).fold(f64::MAX, f64::min);
    assert!((least - notched(1e6)).abs() < 1.0, "{least}");
}

#[test]
fn markers_leaders_and_boxes_are_no_curves() {
    let mut sheet = drawn(|sheet, points| {
        sheet.stroke(BLACK, &points);
        for &point in points.iter().step_by(6) {
            sheet.fill(BLACK, Rect::from_center_size(point, (2.5, 2.5)));
        }
    });
    sheet.line(BLACK, (70.0, 110.0), (150.0, 150.0));
    sheet.paint(BLACK, "180 205 90 28 re S");
    sheet.legend(185.0, 214.0, &[(BLACK, "one"), (BLACK, "other")]);
    assert_both_curves(&sheet, 0.05);
}

#[test]
fn a_gap_for_a_label_is_bridged_with_a_warning() {
    let sheet =
        drawn(|sheet, points| [&points[..80], &points[105..]].iter().for_each(|part| sheet.stroke(BLACK, part)));
    // Steps 79 and 105 of 240, from 10 kHz to 30 MHz.
    let warning = "In plot 1 of this page, a straight line is used across a gap. Check a solid curve between 140 kHz and 330 kHz.";
    assert_eq!(assert_both_curves(&sheet, 0.05).warnings, [warning]);
}

#[test]
fn a_curve_is_cut_at_its_clip_and_held_at_the_frame() {
    let figure = Figure { top_db: 60.0, ..FIGURE };
    let mut sheet = figure.empty();
    sheet.paint(BLACK, &format!("60 100 {} 140 re W n {} S", figure.x(2.6e7) - 60.0, path(&figure.points(dm, 120))));
    let page = sheet.find();
    let plot = only_plot(&page);
    let end = *values(plot, curve_like(plot, |hertz| dm(hertz).min(60.0), 0.05)).last().unwrap();
    assert!((end.0 / 2.6e7 - 1.0).abs() < 0.01);
    assert!(page.warnings[0].starts_with("In plot 1 of this page, the high-loss edge is used"));
}

#[test]
fn a_dip_through_the_low_edge_is_named_with_its_plot_and_its_frequencies() {
    // It is below 0 dB from 50 kHz to 200 kHz.
    let dipping: Loss = |hertz| (20.0 * ((hertz / 1e5).log2().abs() - 1.0)).min(50.0);
    for figure in [FIGURE, Figure { bottom_db: 80.0, top_db: 0.0, ..FIGURE }] {
        let mut sheet = figure.empty();
        figure.curve(&mut sheet, BLACK, dipping);
        figure.curve(&mut sheet, DASHED, cm);
        sheet.text(60.0, 90.0, "6 A types");
        sheet.legend(300.0, 150.0, &[(BLACK, "DM"), (DASHED, "CM")]);
        let warning = "In “6 A types”, the low-loss edge is used where a curve leaves the plot. The true loss is less, \
            so do not rely on the curve “DM” between 50 kHz and 200 kHz.";
        assert_eq!(sheet.find().warnings, [warning]);
    }
}

#[test]
fn a_solid_curve_that_often_leaves_the_frame_stays_solid_and_apart() {
    let waves: [Loss; 2] =
        [|hertz| 75.0 + 9.0 * (7.0 * hertz.ln()).sin(), |hertz| 72.0 + 15.0 * (7.0 * hertz.ln() + 0.4).sin()];
    let mut sheet = FIGURE.empty();
    waves.into_iter().for_each(|loss| sheet.stroke(BLACK, &FIGURE.points(loss, 2000)));
    let page = sheet.find();
    let plot = only_plot(&page);
    for loss in waves {
        let follows =
            |curve| values(plot, curve).iter().all(|&(hertz, found)| (found - loss(hertz).min(80.0)).abs() < 0.05);
        assert!(plot.curves.iter().any(|curve| follows(curve) && !curve.is_dashed));
    }
}

#[test]
fn a_curve_may_lie_flat_on_a_grid_line() {
    let flat: Loss = |hertz| dm(hertz).clamp(10.0, 50.0);
    let mut sheet = FIGURE.empty();
    FIGURE.points(flat, 100).windows(2).for_each(|segment| sheet.stroke(BLACK, segment));
    curve_like(only_plot(&sheet.find()), flat, 0.05);
}

#[test]
fn a_picture_in_strips_is_one_picture() {
    let mut sheet = Sheet::new();
    let image = "BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 80> EI";
    (0..10).for_each(|strip| sheet.paint("", &format!("200 0 0 10 50 {} cm {image}", 100 + 10 * strip)));
    sheet.paint("", &format!("20 0 0 20 400 400 cm {image}"));
    let pictures: Vec<_> =
        sheet.find().pictures.iter().map(|area| [area.left, area.top, area.right, area.bottom]).collect();
    assert_eq!(pictures, [[50.0, 100.0, 250.0, 200.0]]);
}
