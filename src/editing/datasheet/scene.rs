//! A part of a page as the dialog shows it, and what is drawn over it.

use super::axis_marks::Mark;
use super::destination::Destination;
use super::roles::use_of;
use super::sheet::{CurveData, Sheet, SheetCurve};
use filterfit_datasheet::{Area, Point, TestCircuit};

/// Room round a plot's frame for its labels, as shares of its width and height.
const LABEL_ROOM: Area = Area { left: 0.16, top: 0.22, right: 0.13, bottom: 0.28 };
/// Room above and below a table's row for its headings and the other mode's block, as shares of the page's height.
const HEADING_ROOM: f64 = 0.25;
/// More plots than this at once would be too small to check.
const MAX_PLOTS_SHOWN: usize = 4;
/// Where along its curve each tag in turn stands, so that those of close curves do not meet.
const TAG_PLACES: [f64; 6] = [0.55, 0.75, 0.35, 0.88, 0.45, 0.65];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scene {
    pub page: usize,
    pub area: Area,
    /// The plot that it is of, if it is not of a page or a table.
    pub plot: Option<usize>,
}

/// A place in a scene, from 0 to 1 across and down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    pub across: f64,
    pub down: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CurveTag {
    pub place: Share,
    pub text: String,
    pub class: &'static str,
}

/// Where a click is, in the page's units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    pub scene: Scene,
    pub at: Point,
    /// `GRIP_PIXELS` in those units.
    pub grip: f64,
}

impl Touch {
    pub(super) fn reaches(self, point: Point) -> bool {
        (point.x - self.at.x).hypot(point.y - self.at.y) <= self.grip
    }
}

impl Scene {
    /// Width over height.
    pub fn aspect(self) -> f64 {
        self.area.width() / self.area.height()
    }

    pub fn share(self, point: Point) -> Share {
        let Self { area, .. } = self;
        Share { across: (point.x - area.left) / area.width(), down: (point.y - area.top) / area.height() }
    }

    pub fn point(self, share: Share) -> Point {
        let Self { area, .. } = self;
        Point { x: area.left + share.across * area.width(), y: area.top + share.down * area.height() }
    }
}

impl SheetCurve {
    /// For the style sheet, which has the modes' colours.
    pub fn class(&self) -> &'static str {
        match use_of(self.role) {
            Some((mode, TestCircuit::From50Into50)) => mode.key(),
            Some((mode, _)) => mode.pick("dm other-circuit", "cm other-circuit"),
            None => "unused",
        }
    }
}

fn rectangle(class: &str, area: Area) -> String {
    let (width, height) = (area.width(), area.height());
    format!(r#"<path class="{class}" d="M{:.2} {:.2}h{width:.2}v{height:.2}H{:.2}z"/>"#, area.left, area.top, area.left)
}

pub(super) fn line(class: &str, points: &[Point]) -> String {
    let places: Vec<String> = points.iter().map(|point| format!("{:.2},{:.2}", point.x, point.y)).collect();
    format!(r#"<polyline class="{class}" points="{}"/>"#, places.join(" "))
}

/// Strokes of no length, which the style sheet gives round ends.
pub(super) fn dots(points: &[Point]) -> String {
    let strokes: String = points.iter().map(|point| format!("M{:.2} {:.2}h0", point.x, point.y)).collect();
    format!(r#"<path class="points" d="{strokes}"/>"#)
}

impl Sheet {
    pub fn page_scene(&self, page: usize) -> Scene {
        Scene { page, area: self.pages[page].area, plot: None }
    }

    /// It may reach past the page's edge, so that the marks' tags have room.
    pub fn plot_scene(&self, plot: usize) -> Scene {
        let (page, frame) = (self.plots[plot].page, self.plots[plot].frame);
        let area = Area {
            left: (frame.left - LABEL_ROOM.left * frame.width()).max(0.0),
            top: frame.top - LABEL_ROOM.top * frame.height(),
            right: frame.right + LABEL_ROOM.right * frame.width(),
            bottom: (frame.bottom + LABEL_ROOM.bottom * frame.height()).min(self.pages[page].area.bottom),
        };
        Scene { page, area, plot: Some(plot) }
    }

    fn curve_scene(&self, curve: &SheetCurve) -> Scene {
        match &curve.data {
            CurveData::Drawn { plot, .. } => self.plot_scene(*plot),
            CurveData::Table { page, table } => {
                let whole = self.pages[*page].area;
                let room = HEADING_ROOM * whole.height();
                let (top, bottom) = ((table.area.top - room).max(0.0), (table.area.bottom + room).min(whole.bottom));
                Scene { page: *page, area: Area { top, bottom, ..whole }, plot: None }
            }
        }
    }

    /// Where its curves are, and of a table the first row.
    pub(super) fn candidate_scenes(&self, candidate: usize) -> Vec<Scene> {
        let mut scenes: Vec<Scene> = Vec::new();
        for curve in self.curves.iter().filter(|curve| curve.candidate == candidate) {
            if scenes.len() < MAX_PLOTS_SHOWN && !scenes.iter().any(|&scene| self.shows(scene, curve)) {
                scenes.push(self.curve_scene(curve));
            }
        }
        scenes
    }

    /// The plot, with those that hold the other curves of its first candidate.
    pub(super) fn scenes_with(&self, plot: usize) -> Vec<Scene> {
        let own = self.plot_scene(plot);
        let first_curve = self.curves.iter().find(|curve| curve.plot() == Some(plot));
        let scenes = first_curve.map(|curve| self.candidate_scenes(curve.candidate));
        scenes.filter(|scenes| scenes.contains(&own)).unwrap_or(vec![own])
    }

    pub(super) fn shows(&self, scene: Scene, curve: &SheetCurve) -> bool {
        match &curve.data {
            CurveData::Drawn { plot, .. } => scene.plot == Some(*plot),
            CurveData::Table { page, table } => {
                let corner = Point { x: table.area.left, y: table.area.bottom };
                scene.plot.is_none() && scene.page == *page && scene.area.contains(corner)
            }
        }
    }

    /// The page's plots, each with its frame.
    pub fn plots_on(&self, page: usize) -> Vec<(usize, Area)> {
        let numbered = self.plots.iter().enumerate();
        numbered.filter(|(_, plot)| plot.page == page).map(|(index, plot)| (index, plot.frame)).collect()
    }

    /// As "Plot 2" or "Plot 2: Common mode".
    pub fn plot_name(&self, plot: usize) -> String {
        match self.plots[plot].title.trim() {
            "" => format!("Plot {}", plot + 1),
            title => format!("Plot {}: {title}", plot + 1),
        }
    }

    /// Where a marked line's value is shown. A frequency stands above the picture, clear of the plot's title.
    pub fn tag_place(&self, plot: usize, mark: Mark) -> Point {
        let end = self.mark_end(plot, mark);
        if mark.is_of_frequency() { Point { y: self.plot_scene(plot).area.top, ..end } } else { end }
    }

    fn mark_end(&self, plot: usize, mark: Mark) -> Point {
        let (frame, at) = (self.plots[plot].frame, self.plots[plot].marks.place(mark));
        if mark.is_of_frequency() { Point { x: at, y: frame.top } } else { Point { x: frame.right, y: at } }
    }

    /// They are short, to hide little of the plot. A field takes any curve, so there they name no mode.
    pub fn curve_tags(&self, scene: Scene, destination: &Destination) -> Vec<CurveTag> {
        let mut tags = Vec::new();
        for (index, curve) in self.curves.iter().enumerate().filter(|(_, curve)| self.shows(scene, curve)) {
            let [first, .., last] = curve.points() else { continue };
            let x = first.x + TAG_PLACES[tags.len() % TAG_PLACES.len()] * (last.x - first.x);
            let after = curve.points().partition_point(|point| point.x < x).clamp(1, curve.points().len() - 1);
            let (left, right) = (curve.points()[after - 1], curve.points()[after]);
            let y =
                if right.x > left.x { left.y + (right.y - left.y) * (x - left.x) / (right.x - left.x) } else { left.y };
            let role = match use_of(curve.role) {
                Some((mode, TestCircuit::From50Into50)) if destination.takes_filters() => mode.label(),
                _ => "",
            };
            let text = format!("{} {role}", index + 1).trim_end().into();
            tags.push(CurveTag { place: scene.share(Point { x, y }), text, class: curve.class() });
        }
        tags
    }

    /// SVG elements for the marked lines, the curves with their doubtful stretches, and the tables' rows.
    pub(super) fn drawn_over(&self, scene: Scene) -> String {
        let mut elements = String::new();
        if let Some(plot) = scene.plot {
            let frame = self.plots[plot].frame;
            for mark in Mark::ALL {
                let end = self.mark_end(plot, mark);
                let start = if mark.is_of_frequency() {
                    Point { y: frame.bottom, ..end }
                } else {
                    Point { x: frame.left, ..end }
                };
                elements += &line("marked-line", &[start, end]);
                elements += &line("leader", &[end, self.tag_place(plot, mark)]);
            }
        }
        let chosen = self.chosen();
        for curve in self.curves.iter().filter(|curve| self.shows(scene, curve)) {
            let is_faint = !chosen.is_empty() && !chosen.contains(&curve.candidate);
            let class = format!("curve {}{}", curve.class(), if is_faint { " faint" } else { "" });
            match &curve.data {
                CurveData::Table { table, .. } => elements += &rectangle(&format!("{class} row"), table.area),
                CurveData::Drawn { plot, trace } => {
                    for stretch in &trace.doubtful {
                        let band = Area { left: *stretch.start(), right: *stretch.end(), ..self.plots[*plot].frame };
                        elements += &rectangle("doubt", band);
                    }
                    elements += &line(&class, &trace.points);
                }
            }
        }
        elements
    }
}
