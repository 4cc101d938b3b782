//! Seeded random and mutated drawings. `FUZZ_ROUNDS=200000 cargo test -p filterfit-pdf fuzz` runs it for longer.

use super::figure::{FIGURE, low};
use super::sheet::{BLACK, DASHED, RED};
use super::tables::{DOWNWARDS, STACKED, typeset};
use crate::find::drawing::{Colour, Dashes, Drawing, Glyph, Ink, Shape};
use crate::find::find_in;
use fastrand::Rng;
use filterfit_datasheet::Page;
use hayro::kurbo::{Affine, Point, Rect, Vec2};

const ODD_NUMBERS: [f64; 9] = [0.0, -1.0, 1e-300, 1e-9, 9e6, -9e6, 1e308, f64::INFINITY, f64::NAN];
const TOKENS: [&str; 30] = [
    "0",
    "1",
    "10",
    "100",
    "1,000",
    "0.1",
    "-20",
    "1e308",
    "1e-320",
    "10^",
    "10^99",
    "10⁻⁹",
    "k",
    "MHz",
    "kHz",
    "dB",
    "A",
    "A = sym;",
    "=",
    "CM",
    "DM",
    "Ω",
    "0.1/100",
    "- - -",
    "___",
    "attenuation",
    "İ",
    "𝛀",
    "\0",
    " ",
];

/// Names the seed of a panic, so that it can be run again.
fn each_seed(trial: impl Fn(&mut Rng) -> Drawing + std::panic::RefUnwindSafe) -> usize {
    let number = |name: &str, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let has_findings = |&seed: &u64| {
        let outcome = std::panic::catch_unwind(|| check(&find_in(&trial(&mut Rng::with_seed(seed)))));
        outcome.unwrap_or_else(|_| panic!("seed {seed}"))
    };
    (number("FUZZ_FROM", 0)..number("FUZZ_ROUNDS", 1500)).filter(has_findings).count()
}

/// Holds a page to what its types promise, and says whether anything was found.
fn check(page: &Page) -> bool {
    let ascends = |values: &[f64]| values.iter().all(|value| value.is_finite()) && values.is_sorted_by(|a, b| a < b);
    for plot in &page.plots {
        assert!(ascends(&[plot.frame.left, plot.frame.right]) && ascends(&[plot.frame.top, plot.frame.bottom]));
        assert!(ascends(&plot.frequency_lines) && ascends(&plot.loss_lines));
        if let Some([a, b]) = plot.frequency_hz {
            assert!(ascends(&[a.at, b.at]) && ascends(&[0.0, a.value, b.value]), "{a:?} {b:?}");
        }
        if let Some([a, b]) = plot.loss_db {
            assert!((a.at - b.at).is_normal() && (a.value - b.value).is_normal(), "{a:?} {b:?}");
        }
        for curve in &plot.curves {
            assert!(curve.points.len() >= 2 && curve.points.iter().all(|&point| plot.frame.contains(point)));
            assert!(curve.points.is_sorted_by(|a, b| a.x < b.x));
        }
    }
    for table in &page.tables {
        assert!(table.rows.len() >= 2 && ascends(&table.rows.iter().map(|row| row.0).collect::<Vec<_>>()));
        assert!(table.rows.iter().all(|row| row.0 > 0.0 && row.1.is_finite()));
    }
    for area in page.pictures.iter().chain(page.tables.iter().map(|table| &table.area)) {
        assert!(area.width().is_finite() && area.height().is_finite());
    }
    !page.plots.is_empty() || !page.tables.is_empty()
}

/// Often on a coarse grid, so that things meet.
fn number(rng: &mut Rng, most: f64) -> f64 {
    match rng.u8(..40) {
        0 => rng.choice(ODD_NUMBERS).unwrap(),
        1..20 => most * f64::from(rng.u8(..=15)) / 15.0,
        _ => most * rng.f64(),
    }
}

fn point(rng: &mut Rng) -> Point {
    Point::new(number(rng, 300.0), number(rng, 600.0))
}

fn add_random(drawing: &mut Drawing, rng: &mut Rng) {
    let colour = Colour([0; 3].map(|_| 255 * u8::from(rng.u8(..4) == 0)));
    let start = point(rng);
    let area = Rect::from_points(start, point(rng));
    match rng.u8(..20) {
        0 => drawing.add_picture(area),
        1 => drawing.add_cover(Rect::from_origin_size(start, (number(rng, 60.0), number(rng, 20.0)))),
        2..10 => {
            let direction = Vec2::from_angle(if rng.u8(..5) > 0 { 0.0 } else { number(rng, 7.0) });
            let size = if rng.bool() { 7.0 } else { number(rng, 20.0) };
            let text: String = (0..rng.u8(1..4)).map(|_| rng.choice(TOKENS).unwrap()).collect();
            for (index, character) in text.chars().enumerate() {
                let origin = start + direction * size / 2.0 * index as f64;
                drawing.add_glyph(Glyph { character, origin, direction, advance: size / 2.0, size, colour });
            }
        }
        _ => {
            let reach = rng.choice([0.0, 2.0, 20.0, 300.0]).unwrap();
            let mut points = vec![start];
            for _ in 0..rng.choice([0, 1, 1, 4, 40]).unwrap() {
                let (across, down) = (number(rng, reach) - reach / 4.0, number(rng, reach) - reach / 2.0);
                points
                    .push(points[points.len() - 1] + rng.choice([(across, 0.0), (0.0, down), (across, down)]).unwrap());
            }
            let dashes = rng.bool().then(|| Dashes { longest: number(rng, 5.0), shortest: number(rng, 5.0) });
            let ink = if rng.bool() { Ink::Fill } else { Ink::Stroke { width: number(rng, 2.0), dashes } };
            points.extend((ink == Ink::Fill).then_some(start));
            drawing.add_shape(Shape::new(points, ink, colour, if rng.u8(..4) == 0 { area } else { drawing.page }));
        }
    }
}

fn mutated(original: &Drawing, rng: &mut Rng) -> Drawing {
    let mut drawing = Drawing::new(original.page);
    let rarity = rng.choice([5, 30, 300]).unwrap();
    let stretch =
        if rng.u8(..4) == 0 { Affine::scale_non_uniform(number(rng, 2.0), number(rng, 2.0)) } else { Affine::IDENTITY };
    let moved = |place: Point, rng: &mut Rng| {
        stretch * if rng.u32(..rarity) == 0 { place + (number(rng, 8.0) - 4.0, number(rng, 8.0) - 4.0) } else { place }
    };
    let copies = |rng: &mut Rng| if rng.u32(..rarity) == 0 { rng.u8(..3) } else { 1 };
    for shape in original.shapes() {
        for _ in 0..copies(rng) {
            let points = shape.points.iter().map(|&point| moved(point, rng)).collect();
            let ink = if rng.u32(..rarity) == 0 { Ink::Fill } else { shape.ink };
            drawing.add_shape(Shape::new(points, ink, shape.colour, shape.clip));
        }
    }
    for &glyph in original.glyphs() {
        for _ in 0..copies(rng) {
            let other = rng.choice(TOKENS).and_then(|token| token.chars().next()).filter(|_| rng.u32(..rarity) == 0);
            drawing.add_glyph(Glyph {
                character: other.unwrap_or(glyph.character),
                origin: moved(glyph.origin, rng),
                ..glyph
            });
        }
    }
    (0..rng.u8(..60)).for_each(|_| add_random(&mut drawing, rng));
    drawing.finish();
    drawing
}

#[test]
fn fuzz_random_drawings() {
    let grid = FIGURE.empty().drawing();
    let found = each_seed(|rng| {
        let mut drawing = if rng.bool() { grid.clone() } else { Drawing::new(grid.page) };
        (0..rng.u32(..400)).for_each(|_| add_random(&mut drawing, rng));
        drawing.finish();
        drawing
    });
    assert!(found > 0);
}

#[test]
fn fuzz_mutated_datasheets() {
    let originals =
        [(STACKED, 30.0, ["10k", "100k", "1M", "10M"]), (DOWNWARDS, 70.0, ["10^1", "100", "1,000", "10^4"])];
    let originals = originals.map(|(table, column_width, labels)| {
        let mut sheet = typeset(table, column_width);
        FIGURE.grid(&mut sheet);
        FIGURE.usual_losses(&mut sheet);
        FIGURE.decade_labels(&mut sheet, labels, "kHz");
        FIGURE.curves(&mut sheet);
        FIGURE.curve(&mut sheet, RED, low);
        sheet.legend(100.0, 280.0, &[(BLACK, "XF-1 DM"), (DASHED, "CM 50 Ω"), (RED, "A")]);
        sheet.text(60.0, 80.0, "A = 0.1Ω/100Ω sym; B = asym");
        sheet.drawing()
    });
    assert!(each_seed(|rng| mutated(&originals[rng.usize(..originals.len())], rng)) > 0);
}
