//! Draws a plot from 10 kHz to 30 MHz, and checks what is found against the curves' formulas.

use super::sheet::{BLACK, DASHED, SIZE, Sheet, THIN, width_of};
use filterfit_datasheet::{Curve, Page, Plot};
use hayro::kurbo::{Point, Rect};

pub type Loss = fn(f64) -> f64;

pub const START_HZ: f64 = 1e4;
pub const END_HZ: f64 = 3e7;
pub const DECADES: [f64; 4] = [1e4, 1e5, 1e6, 1e7];

fn corner(hertz: f64, corner_hz: f64) -> f64 {
    10.0 * (1.0 + (hertz / corner_hz).powi(2)).log10()
}

/// Climbs at 60 dB a decade to 68 dB, and then falls across `cm`.
pub fn dm(hertz: f64) -> f64 {
    3.0 * corner(hertz, 5e4) - 4.0 * corner(hertz, 1e6)
}

pub fn cm(hertz: f64) -> f64 {
    corner(hertz, 8e3) - 0.5 * corner(hertz, 5e6)
}

pub fn low(hertz: f64) -> f64 {
    0.5 * corner(hertz, 1e5)
}

#[derive(Clone, Copy)]
pub struct Figure {
    pub frame: Rect,
    pub bottom_db: f64,
    pub top_db: f64,
}

pub const FIGURE: Figure = Figure { frame: Rect::new(60.0, 100.0, 280.0, 240.0), bottom_db: 0.0, top_db: 80.0 };

impl Figure {
    pub fn moved(self, right: f64, down: f64) -> Self {
        Self { frame: self.frame + hayro::kurbo::Vec2::new(right, down), ..self }
    }

    pub fn x(self, hertz: f64) -> f64 {
        self.frame.x0 + self.frame.width() * (hertz / START_HZ).ln() / (END_HZ / START_HZ).ln()
    }

    pub fn y(self, loss: f64) -> f64 {
        self.frame.y1 - self.frame.height() * (loss - self.bottom_db) / (self.top_db - self.bottom_db)
    }

    pub fn point(self, loss: Loss, hertz: f64) -> Point {
        Point::new(self.x(hertz), self.y(loss(hertz)))
    }

    pub fn points(self, loss: Loss, steps: u32) -> Vec<Point> {
        let hertz = |step| START_HZ * (END_HZ / START_HZ).powf(f64::from(step) / f64::from(steps));
        (0..=steps).map(|step| self.point(loss, hertz(step))).collect()
    }

    pub fn losses(self) -> Vec<f64> {
        let tens = (-20..=20).map(|ten| 10.0 * f64::from(ten));
        tens.filter(|loss| (loss - self.bottom_db) * (loss - self.top_db) <= 0.0).collect()
    }

    pub fn grid_lines(self) -> Vec<[Point; 2]> {
        let Rect { x0, y0, x1, y1 } = self.frame;
        let hertz = DECADES.into_iter().flat_map(|decade| (1..10).map(move |digit| decade * f64::from(digit)));
        let upright =
            hertz.filter(|&hertz| hertz <= END_HZ).map(|hertz| [y0, y1].map(|y| Point::new(self.x(hertz), y)));
        upright.chain(self.losses().into_iter().map(|loss| [x0, x1].map(|x| Point::new(x, self.y(loss))))).collect()
    }

    pub fn grid(self, sheet: &mut Sheet) {
        self.grid_lines().iter().for_each(|line| sheet.stroke(THIN, line));
    }

    pub fn frequency_labels(self, sheet: &mut Sheet, labels: &[(f64, &str)], title: &str) {
        labels.iter().for_each(|&(hertz, label)| sheet.centred(self.x(hertz), self.frame.y1 + 7.0, label));
        sheet.centred(self.frame.center().x, self.frame.y1 + 18.0, title);
    }

    pub fn decade_labels(self, sheet: &mut Sheet, labels: [&str; 4], title: &str) {
        self.frequency_labels(sheet, &DECADES.into_iter().zip(labels).collect::<Vec<_>>(), title);
    }

    pub fn loss_labels(self, sheet: &mut Sheet, label: impl Fn(f64) -> String, title: &str) {
        for loss in self.losses() {
            sheet.text(self.frame.x0 - 4.0 - width_of(&label(loss)), self.y(loss), &label(loss));
        }
        sheet.styled_text(BLACK, (self.frame.x0 - 3.2 * SIZE, self.frame.y1 - 30.0), 90.0, title);
    }

    pub fn usual_frequencies(self, sheet: &mut Sheet) {
        self.decade_labels(sheet, ["10k", "100k", "1M", "10M"], "Frequency (Hz)");
    }

    pub fn usual_losses(self, sheet: &mut Sheet) {
        self.loss_labels(sheet, |loss| loss.to_string(), "Insertion loss (dB)");
    }

    pub fn axes(self, sheet: &mut Sheet) {
        self.grid(sheet);
        self.usual_frequencies(sheet);
        self.usual_losses(sheet);
    }

    pub fn curve(self, sheet: &mut Sheet, pen: &str, loss: Loss) {
        sheet.stroke(pen, &self.points(loss, 120));
    }

    /// DM is solid, and CM dashed.
    pub fn curves(self, sheet: &mut Sheet) {
        self.curve(sheet, BLACK, dm);
        self.curve(sheet, DASHED, cm);
    }

    /// A sheet with the grid and both curves, and no labels.
    pub fn unlabelled(self) -> Sheet {
        let mut sheet = Sheet::new();
        self.grid(&mut sheet);
        self.curves(&mut sheet);
        sheet
    }

    /// A sheet with the grid and its labels, and no curves.
    pub fn empty(self) -> Sheet {
        let mut sheet = Sheet::new();
        self.axes(&mut sheet);
        sheet
    }
}

/// In Hz and dB.
pub fn values(plot: &Plot, curve: &Curve) -> Vec<(f64, f64)> {
    let ([a, b], [c, d]) = (plot.frequency_hz.expect("frequencies"), plot.loss_db.expect("losses"));
    let hertz = |x: f64| a.value * (b.value / a.value).powf((x - a.at) / (b.at - a.at));
    let loss = |y: f64| c.value + (d.value - c.value) * (y - c.at) / (d.at - c.at);
    curve.points.iter().map(|point| (hertz(point.x), loss(point.y))).collect()
}

/// The curve that follows `loss` over nearly the whole axis.
#[track_caller]
pub fn curve_like(plot: &Plot, loss: Loss, tolerance_db: f64) -> &Curve {
    let follows = |curve: &&Curve| {
        let values = values(plot, curve);
        let is_whole = values[0].0 < 1.2 * START_HZ && values[values.len() - 1].0 > END_HZ / 1.2;
        is_whole && values.iter().all(|&(hertz, found)| (found - loss(hertz)).abs() <= tolerance_db)
    };
    let ends = |curve: &Curve| (curve.points[0], curve.points[curve.points.len() - 1]);
    let Some(curve) = plot.curves.iter().find(follows) else {
        panic!(
            "no such curve in {:?}, {:?}: {:?}",
            plot.frequency_hz,
            plot.loss_db,
            plot.curves.iter().map(ends).collect::<Vec<_>>()
        )
    };
    curve
}

#[track_caller]
pub fn only_plot(page: &Page) -> &Plot {
    assert_eq!(page.plots.len(), 1);
    &page.plots[0]
}

#[track_caller]
pub fn assert_both_curves(sheet: &Sheet, tolerance_db: f64) -> Page {
    let page = sheet.find();
    let plot = only_plot(&page);
    curve_like(plot, dm, tolerance_db);
    curve_like(plot, cm, tolerance_db);
    assert_eq!(plot.curves.len(), 2);
    page
}
