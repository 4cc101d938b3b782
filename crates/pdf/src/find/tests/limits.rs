use super::figure::*;
use super::sheet::*;
use crate::find::drawing::{Colour, Drawing, Glyph, Ink, MAX_GLYPHS, MAX_SHAPES, Shape};
use crate::find::find_in;
use crate::find::warning::Warning;
use filterfit_datasheet::Page;
use hayro::kurbo::{Point, Rect, Vec2};

fn plot_and_then(add: impl Fn(&mut Drawing)) -> Page {
    let mut sheet = FIGURE.empty();
    FIGURE.curves(&mut sheet);
    let mut drawing = sheet.drawing();
    add(&mut drawing);
    find_in(&drawing)
}

fn add_line(drawing: &mut Drawing, from: Point, step: (f64, f64)) {
    let ink = Ink::Stroke { width: 0.3, dashes: None };
    drawing.add_shape(Shape::new(vec![from, from + step], ink, Colour([0; 3]), drawing.page));
}

#[track_caller]
fn assert_warns(page: &Page, warning: Warning) {
    assert!(page.warnings.iter().any(|words| words == warning.words()), "{:?}", page.warnings);
}

fn scattered(index: usize, area: Rect) -> Point {
    let share = |step: f64| (index as f64 * step).fract();
    area.origin() + Vec2::new(area.width() * share(0.754_877_666), area.height() * share(0.569_840_291))
}

const BELOW: Rect = Rect::new(0.0, 400.0, 500.0, 700.0);

#[test]
fn too_many_lines_draw_a_warning_and_spare_the_plot() {
    for steps in [[(1.0, 1.0), (3.0, 0.0)], [(90.0, 0.0), (0.0, 90.0)]] {
        let page =
            plot_and_then(|drawing| (0..MAX_SHAPES).for_each(|n| add_line(drawing, scattered(n, BELOW), steps[n % 2])));
        assert_warns(&page, Warning::TooManyLines);
        curve_like(&page.plots[0], dm, 0.05);
    }
}

#[test]
fn a_plot_full_of_scribble_draws_a_warning() {
    let page =
        plot_and_then(|drawing| (0..100_000).for_each(|n| add_line(drawing, scattered(n, FIGURE.frame), (1.0, 0.7))));
    assert_warns(&page, Warning::TooManyLines);
}

#[test]
fn a_plot_full_of_outlines_draws_a_warning() {
    let page = plot_and_then(|drawing| {
        for index in 0..100_000 {
            let corners = [(0.0, 0.0), (30.0, 30.0), (60.0, 0.0), (60.0, 1.0), (30.0, 31.0), (0.0, 1.0), (0.0, 0.0)];
            let points = corners.map(|step| scattered(index, FIGURE.frame) + step).to_vec();
            drawing.add_shape(Shape::new(points, Ink::Fill, Colour([0; 3]), drawing.page));
        }
    });
    assert_warns(&page, Warning::TooManyLines);
}

#[test]
fn too_many_curves_draw_a_warning() {
    let mut sheet = FIGURE.empty();
    (0..30).for_each(|step| FIGURE.moved(0.0, -3.0 * f64::from(step)).curve(&mut sheet, BLACK, low));
    let page = sheet.find();
    assert_warns(&page, Warning::TooManyCurves);
    assert_eq!(page.plots[0].curves.len(), 24);
}

#[test]
fn too_much_text_draws_a_warning_and_spares_the_plot() {
    let page = plot_and_then(|drawing| {
        for (index, character) in "0123456789".chars().cycle().take(MAX_GLYPHS).enumerate() {
            let (origin, direction) = (scattered(index, BELOW), Vec2::new(1.0, 0.0));
            drawing.add_glyph(Glyph { character, origin, direction, advance: 1.0, size: 2.0, colour: Colour([0; 3]) });
        }
    });
    assert_warns(&page, Warning::TooMuchText);
    curve_like(&page.plots[0], dm, 0.05);
}

#[test]
fn too_many_plots_draw_a_warning() {
    let mut sheet = Sheet::new();
    (sheet.page_entries, sheet.matrix) = ("/MediaBox [0 0 2000 2000]", "1 0 0 -1 0 2000");
    for index in 0..36 {
        FIGURE.moved(300.0 * f64::from(index % 6), 220.0 * f64::from(index / 6)).axes(&mut sheet);
    }
    let page = sheet.find();
    assert_warns(&page, Warning::TooManyPlots);
    assert_eq!(page.plots.len(), 32);
}

#[test]
fn huge_coordinates_are_harmless() {
    let mut sheet = FIGURE.empty();
    FIGURE.curves(&mut sheet);
    let huge = "9".repeat(38);
    sheet.paint(BLACK, &format!("100 150 m {huge} 0 -{huge} {huge} 200 150 c S"));
    sheet.paint(BLACK, &format!("{} 0 0 m 1 1 l 2 0 l B", format!("{huge} 0 0 {huge} 0 0 cm ").repeat(10)));
    sheet.paint(BLACK, "0 0 0 0 0 0 cm BT /F 7 Tf (10) Tj ET 0 0 9 9 re B");
    assert_both_curves(&sheet, 0.05);
}
