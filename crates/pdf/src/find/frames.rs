//! Boxes that may be plots, with their grid lines and ticks.
//!
//! Two rules that meet span a box. The lines of a grid all span the same one, which is so the most likely.

use super::drawing::{MIN_PLOT_HEIGHT, MIN_PLOT_WIDTH};
use super::rules::{Rule, Rules};
use super::warning::{Warning, Warnings};
use hayro::kurbo::Rect;
use std::collections::BTreeMap;

/// In each direction. Thirty plots with full grids have as many.
const MAX_LONG_RULES: usize = 1200;
const MAX_BOXES: usize = 20_000;
const MAX_FRAMES: usize = 400;
const MAX_LINES_IN_FRAME: usize = 300;
/// By how much lines that should meet may miss each other.
const SLACK: f64 = 1.5;
const MAX_TICK_LENGTH: f64 = 9.0;
/// Of the frame's side. Labels and legends break the lines, and their own boxes are smaller.
const MIN_GRID_LINE_SHARE: f64 = 0.6;
/// The two edges of an outlined line are closer, and the lines at 9 and 10 of a small plot are further apart.
const MAX_LINE_THICKNESS: f64 = 0.85;

#[derive(Clone, Debug)]
pub struct Frame {
    pub area: Rect,
    /// The x of the upright grid lines, ticks and sides, ascending.
    pub upright_lines: Vec<f64>,
    /// The y of the level ones.
    pub level_lines: Vec<f64>,
}

/// The most likely first. They may overlap.
pub fn frames(rules: &Rules, warnings: &mut Warnings) -> Vec<Frame> {
    let level = long_rules(&rules.level, MIN_PLOT_WIDTH, warnings);
    let upright = long_rules(&rules.upright, MIN_PLOT_HEIGHT, warnings);
    let mut boxes: BTreeMap<[i64; 4], (Rect, usize)> = BTreeMap::new();
    for across in &level {
        for down in upright.iter().filter(|down| across.reaches(down.at, SLACK) && down.reaches(across.at, SLACK)) {
            let key = [across.from, down.from, across.to, down.to].map(|side| side.round() as i64);
            if boxes.len() < MAX_BOXES || boxes.contains_key(&key) {
                boxes.entry(key).or_insert((Rect::new(across.from, down.from, across.to, down.to), 0)).1 += 1;
            } else {
                warnings.insert(Warning::TooManyLines);
            }
        }
    }
    let mut boxes: Vec<(Rect, usize)> = boxes.into_values().collect();
    boxes.sort_by(|a, b| b.1.cmp(&a.1).then(b.0.area().total_cmp(&a.0.area())));
    // A box that only one pair of rules spans is nearly always part of a drawing.
    if boxes.get(MAX_FRAMES).is_some_and(|&(_, crossings)| crossings > 1) {
        warnings.insert(Warning::TooManyLines);
    }
    boxes.into_iter().take(MAX_FRAMES).filter_map(|(area, _)| frame(area, rules)).collect()
}

fn long_rules(rules: &[Rule], min_length: f64, warnings: &mut Warnings) -> Vec<Rule> {
    let mut long: Vec<Rule> = rules.iter().copied().filter(|rule| rule.length() >= min_length).collect();
    if long.len() > MAX_LONG_RULES {
        long.truncate(MAX_LONG_RULES);
        warnings.insert(Warning::TooManyLines);
    }
    long
}

fn frame(spanned: Rect, rules: &Rules) -> Option<Frame> {
    // The rules that span the box may run on as ticks, mostly to the left and downwards.
    let upright = lines(&rules.upright, [spanned.x0, spanned.x1], [spanned.y0, spanned.y1], Ticks::LeftOut);
    let level = lines(&rules.level, [spanned.y0, spanned.y1], [spanned.x0, spanned.x1], Ticks::LeftOut);
    let side = |line: Option<&f64>, end: f64, reach: f64| match line {
        Some(&line) if (line - end).abs() <= reach => line,
        _ => end,
    };
    let area = Rect::new(
        side(upright.first(), spanned.x0, MAX_TICK_LENGTH),
        side(level.first(), spanned.y0, MAX_TICK_LENGTH / 2.0),
        side(upright.last(), spanned.x1, MAX_TICK_LENGTH / 2.0),
        side(level.last(), spanned.y1, MAX_TICK_LENGTH),
    );
    let upright_lines = lines(&rules.upright, [area.x0, area.x1], [area.y0, area.y1], Ticks::Counted);
    let level_lines = lines(&rules.level, [area.y0, area.y1], [area.x0, area.x1], Ticks::Counted);
    let is_hatching = upright_lines.len().max(level_lines.len()) > MAX_LINES_IN_FRAME;
    (!is_hatching).then_some(Frame { area, upright_lines, level_lines })
}

#[derive(Clone, Copy, PartialEq)]
enum Ticks {
    Counted,
    LeftOut,
}

/// The places between `first` and `last` where rules run most of the way from `from` to `to`, or mark one of those.
fn lines(rules: &[Rule], [first, last]: [f64; 2], [from, to]: [f64; 2], ticks: Ticks) -> Vec<f64> {
    let is_tick = |rule: &Rule| {
        ticks == Ticks::Counted
            && (1.0..=MAX_TICK_LENGTH).contains(&rule.length())
            && (rule.reaches(from, 0.6) || rule.reaches(to, 0.6))
    };
    let share = |rule: &Rule| (rule.to.min(to) - rule.from.max(from)).max(0.0) / (to - from);
    let start = rules.partition_point(|rule| rule.at < first - SLACK);
    let within = rules[start..].iter().take_while(|rule| rule.at <= last + SLACK);
    let found: Vec<&Rule> = within.filter(|rule| is_tick(rule) || share(rule) > 0.1).collect();
    let mut lines = Vec::new();
    for line in found.chunk_by(|a, b| b.at - a.at <= MAX_LINE_THICKNESS) {
        let total_share: f64 = line.iter().map(|rule| share(rule)).sum();
        if total_share >= MIN_GRID_LINE_SHARE {
            lines.push(line.iter().map(|rule| rule.at * share(rule)).sum::<f64>() / total_share);
        } else if let Some(tick) = line.iter().find(|rule| is_tick(rule)) {
            lines.push(tick.at);
        }
    }
    lines
}
