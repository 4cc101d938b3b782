//! The pixels of a part of a page. The tracer works in those, and all else in the page's own units.

use crate::import::picture::{Picture, PlotInk, Trace, find_plots};
use filterfit_datasheet::{Area, Plot, Point};

#[derive(Clone, Copy)]
pub struct Backdrop<'a> {
    pub picture: &'a Picture,
    /// What the picture shows of its page.
    pub area: Area,
}

/// Between two sets of coordinates for the same rectangle.
#[derive(Clone, Copy)]
struct Mapping {
    from: Area,
    to: Area,
}

impl Mapping {
    fn x(self, x: f64) -> f64 {
        self.to.left + (x - self.from.left) * self.to.width() / self.from.width()
    }

    fn y(self, y: f64) -> f64 {
        self.to.top + (y - self.from.top) * self.to.height() / self.from.height()
    }

    fn point(self, point: Point) -> Point {
        Point { x: self.x(point.x), y: self.y(point.y) }
    }

    fn points(self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.point(point)).collect()
    }

    fn area(self, area: Area) -> Area {
        Area { left: self.x(area.left), top: self.y(area.top), right: self.x(area.right), bottom: self.y(area.bottom) }
    }

    fn trace(self, trace: &Trace) -> Trace {
        let doubtful = trace.doubtful.iter().map(|stretch| self.x(*stretch.start())..=self.x(*stretch.end()));
        Trace { points: self.points(&trace.points), doubtful: doubtful.collect() }
    }
}

impl Backdrop<'_> {
    fn pixel_area(self) -> Area {
        Area { left: 0.0, top: 0.0, right: self.picture.width as f64, bottom: self.picture.height as f64 }
    }

    fn to_page(self) -> Mapping {
        Mapping { from: self.pixel_area(), to: self.area }
    }

    /// Their frames and grids.
    pub fn plots(self) -> Vec<Plot> {
        let to_page = self.to_page();
        let mut plots = find_plots(self.picture);
        for plot in &mut plots {
            plot.frame = to_page.area(plot.frame);
            plot.frequency_lines.iter_mut().for_each(|x| *x = to_page.x(*x));
            plot.loss_lines.iter_mut().for_each(|y| *y = to_page.y(*y));
        }
        plots
    }

    /// The curve under `click`: a new one, or `earlier` with the stretch there repaired. It keeps off the `others`.
    pub(super) fn trace(
        self,
        frame: Area,
        earlier: Option<&Trace>,
        click: Point,
        others: &[&[Point]],
    ) -> Option<Trace> {
        let to_pixels = Mapping { from: self.area, to: self.pixel_area() };
        let ink = PlotInk::new(self.picture, to_pixels.area(frame));
        let others: Vec<Vec<Point>> = others.iter().map(|points| to_pixels.points(points)).collect();
        let others: Vec<&[Point]> = others.iter().map(Vec::as_slice).collect();
        let click = to_pixels.point(click);
        let traced = match earlier {
            Some(earlier) => ink.repair(&to_pixels.trace(earlier), click, &others),
            None => ink.follow(click, &others),
        };
        Some(self.to_page().trace(&traced?))
    }
}
