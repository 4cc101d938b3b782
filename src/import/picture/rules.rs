//! Long straight lines, solid or dashed, and the boxes that they span. Each box may be a plot.

use super::raster::{Grey, quantile};
use filterfit_datasheet::Area;

/// No smaller plot can be read.
pub const SMALLEST_PLOT: f64 = 50.0;
/// How much darker than the paper on both sides a line is. The palest usual grid, blurred over two rows, gives 19.
const LEAST_CONTRAST: u8 = 12;
const STROKE_CONTRAST: u8 = 60;
/// A dotted line inks about a third of its length.
const LEAST_INKED_SHARE: f64 = 0.25;
/// These two bound the time that a picture full of lines takes.
const MOST_RULES: usize = 3000;
const MOST_BOXES: usize = 150;

#[derive(Clone, Copy)]
struct Rule {
    at: f64,
    from: f64,
    to: f64,
}

impl Rule {
    fn length(self) -> f64 {
        self.to - self.from
    }

    fn meets(self, across: Rule, slack: f64) -> bool {
        let reaches = |rule: Rule, at: f64| rule.from - slack <= at && at <= rule.to + slack;
        reaches(self, across.at) && reaches(across, self.at)
    }
}

/// Roughly: ticks may make a box a little larger than its frame.
pub fn boxes(grey: &Grey, transposed: &Grey) -> Vec<Area> {
    let longest_gap = 5 + grey.width.max(grey.height) / 300;
    let (level, upright) = (rules(grey, longest_gap), rules(transposed, longest_gap));
    let slack = longest_gap as f64;
    let mut boxes: Vec<Area> = Vec::new();
    for &seed in &level {
        let Some(side) = usual_crossing(&upright, seed, slack) else { continue };
        let Some(base) = usual_crossing(&level, side, slack) else { continue };
        // The seed may be a curve's level stretch or a legend's edge, which meets only a few of the upright lines.
        let Some(side) = usual_crossing(&upright, base, slack) else { continue };
        let area = Area { left: base.from, right: base.to, top: side.from, bottom: side.to };
        let is_same = |known: &Area| {
            let shifts =
                [known.left - area.left, known.right - area.right, known.top - area.top, known.bottom - area.bottom];
            shifts.iter().all(|shift| shift.abs() <= 2.0)
        };
        if !boxes.iter().any(is_same) {
            boxes.push(area);
        }
    }
    let shorter_side = |area: &Area| area.width().min(area.height());
    keep_largest(&mut boxes, MOST_BOXES, &shorter_side);
    boxes
}

/// One of the long `rules` that meet `across`, with the ends that most of them have. Labels cut some lines short.
fn usual_crossing(rules: &[Rule], across: Rule, slack: f64) -> Option<Rule> {
    let mut meeting: Vec<Rule> = rules.iter().copied().filter(|rule| rule.meets(across, slack)).collect();
    let mut lengths: Vec<f64> = meeting.iter().map(|rule| rule.length()).collect();
    let long = 0.8 * quantile(&mut lengths, 0.8);
    meeting.retain(|rule| rule.length() >= long);
    let at = meeting.get(meeting.len() / 2)?.at;
    let mut starts: Vec<f64> = meeting.iter().map(|rule| rule.from).collect();
    let mut ends: Vec<f64> = meeting.iter().map(|rule| rule.to).collect();
    Some(Rule { at, from: quantile(&mut starts, 0.4), to: quantile(&mut ends, 0.6) })
}

fn rules(grey: &Grey, longest_gap: usize) -> Vec<Rule> {
    let contrast = LEAST_CONTRAST.saturating_add(grey.grain().saturating_mul(3));
    let shortest = SMALLEST_PLOT.max(grey.width.min(grey.height) as f64 / 25.0);
    let mut rules = Vec::new();
    let mut inked = Vec::new();
    for y in 0..grey.height {
        let above = [2, grey.line_reach()].map(|offset| grey.row(y.saturating_sub(offset)));
        let below = [2, grey.line_reach()].map(|offset| grey.row((y + offset).min(grey.height - 1)));
        // A picture may be cut along its frame, and then has paper on one side only.
        let paper_above = |x: usize| if y < 2 { 0 } else { above[0][x].min(above[1][x]) };
        let paper_below = |x: usize| if y + 2 >= grey.height { 0 } else { below[0][x].min(below[1][x]) };
        inked.clear();
        for (x, &darkness) in grey.row(y).iter().enumerate() {
            if darkness < contrast {
                continue;
            }
            if darkness - contrast >= paper_above(x).max(paper_below(x)) {
                inked.push(x);
            }
        }
        for stretch in inked.chunk_by(|a, b| b - a <= longest_gap + 1) {
            let rule =
                Rule { at: y as f64 + 0.5, from: stretch[0] as f64, to: stretch[stretch.len() - 1] as f64 + 1.0 };
            if rule.length() < shortest || (stretch.len() as f64) < LEAST_INKED_SHARE * rule.length() {
                continue;
            }
            // A row through text passes for a dashed line, but the letters' strokes leave it on one side.
            let is_stroke = |&x: &usize| paper_above(x).abs_diff(paper_below(x)) > STROKE_CONTRAST;
            if (stretch[0]..stretch[stretch.len() - 1]).filter(is_stroke).count() * 2 < stretch.len() {
                rules.push(rule);
            }
        }
    }
    keep_largest(&mut rules, MOST_RULES, &|rule| rule.length());
    rules
}

fn keep_largest<T>(items: &mut Vec<T>, most: usize, size: &dyn Fn(&T) -> f64) {
    if items.len() > most {
        let mut sizes: Vec<f64> = items.iter().map(size).collect();
        let smallest = quantile(&mut sizes, 1.0 - most as f64 / items.len() as f64);
        items.retain(|item| size(item) >= smallest);
        items.truncate(most);
    }
}
