//! The four marked lines that give a plot its scale.

use crate::import::digitise::Axes;
use crate::import::picture::{decade_lines, grid_disagrees};
use crate::sorting::Sort;
use crate::units::{Quantity, Unit, hertz, plain};
use filterfit_datasheet::{Area, Plot, Point, Tick};

/// A bare "10" is more likely copied from an axis in kHz or MHz than meant in Hz.
const LEAST_BARE_HZ: f64 = 1e3;
/// A frame's edge that is nearer to the grid, or further from it, than this share of a step has no label.
const STEP_TOLERANCE: f64 = 0.15;
/// The steps that grids of loss are drawn in, and by what share a measured step may miss one.
const USUAL_STEPS_DB: [f64; 12] = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0];
const USUAL_STEP_TOLERANCE: f64 = 0.04;
/// Where no grid line is left to go to, a key moves a mark by this share of the frame.
const FINE_STEP: f64 = 0.002;

/// It also takes a power of ten as an axis prints it: "10^4" or "10⁴".
fn quantity(typed: &str) -> Option<Quantity> {
    let lowered =
        |letter| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|pair| pair.0 == letter).map(|pair| pair.1);
    let power = typed
        .trim()
        .strip_prefix("10")
        .filter(|rest| rest.starts_with(|first| first == '^' || lowered(first).is_some()));
    let Some(power) = power else { return Quantity::parse(typed).ok() };
    let mut text = String::from("1e");
    text.extend(power.trim_start_matches('^').chars().map(|letter| lowered(letter).unwrap_or(letter)));
    Quantity::parse(&text).ok()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Left,
    Right,
    Top,
    Bottom,
}

impl Mark {
    /// In the order that they are asked for.
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Top, Self::Bottom];

    pub fn is_of_frequency(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "Left line",
            Self::Right => "Right line",
            Self::Top => "Top line",
            Self::Bottom => "Bottom line",
        }
    }

    /// It suggests no direction for the loss, which some makers draw downwards.
    pub fn placeholder(self) -> &'static str {
        match self {
            Self::Left => "e.g. 10 kHz",
            Self::Right => "e.g. 10 MHz",
            Self::Top | Self::Bottom => "in dB",
        }
    }

    /// In Hz or dB, if the text leaves no doubt.
    fn value(self, typed: &str) -> Option<f64> {
        let Quantity { value, unit, .. } = quantity(typed)?;
        let is_clear = match unit {
            Some(unit) if self.is_of_frequency() => unit == Unit::Hertz,
            Some(unit) => unit == Unit::Decibel,
            None => !self.is_of_frequency() || value >= LEAST_BARE_HZ,
        };
        is_clear.then_some(value)
    }

    fn along(self, point: Point) -> f64 {
        if self.is_of_frequency() { point.x } else { point.y }
    }

    fn text(self, value: f64) -> String {
        if self.is_of_frequency() { hertz(value) } else { format!("{} dB", plain(value, 4)) }
    }
}

#[derive(Clone, Debug, PartialEq)]
struct MarkedLine {
    at: f64,
    /// Empty where no label was read: a plausible default would be a silent guess.
    typed: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AxisMarks {
    frame: Area,
    marked: [MarkedLine; Mark::ALL.len()],
    frequency_lines: Vec<f64>,
    loss_lines: Vec<f64>,
}

fn outermost(lines: &[f64]) -> Option<[f64; 2]> {
    match lines {
        [first, .., last] => Some([*first, *last]),
        _ => None,
    }
}

fn median_step(lines: &[f64]) -> Option<f64> {
    let mut steps: Vec<f64> = lines.windows(2).map(|pair| pair[1] - pair[0]).collect();
    steps.sort_by(f64::total_cmp);
    steps.get(steps.len() / 2).copied()
}

/// Less an edge of the frame that lies between two steps of the grid.
fn evenly_spaced(mut lines: &[f64]) -> &[f64] {
    let Some(step) = median_step(lines) else { return lines };
    let is_odd = |low: f64, high: f64| ((high - low) / step - 1.0).abs() > STEP_TOLERANCE;
    if matches!(lines, [edge, next, _, ..] if is_odd(*edge, *next)) {
        lines = &lines[1..];
    }
    if matches!(lines, [.., _, previous, edge] if is_odd(*previous, *edge)) {
        lines = &lines[..lines.len() - 1];
    }
    lines
}

fn marked_pair(mark: Mark, read: Option<[Tick; 2]>, proposed: [f64; 2]) -> [MarkedLine; 2] {
    let Some(mut ticks) = read else { return proposed.map(|at| MarkedLine { at, typed: String::new() }) };
    ticks.order_by(|a, b| a.at.total_cmp(&b.at));
    ticks.map(|tick| MarkedLine { at: tick.at, typed: mark.text(tick.value) })
}

impl AxisMarks {
    /// On the labels that were read, or else on the outermost lines that are likely to have labels.
    pub fn of(plot: &Plot) -> Self {
        let Plot { frame, frequency_lines, loss_lines, .. } = plot;
        let upright = outermost(&decade_lines(frequency_lines)).or(outermost(frequency_lines));
        let level = outermost(evenly_spaced(loss_lines));
        let [left, right] = marked_pair(Mark::Left, plot.frequency_hz, upright.unwrap_or([frame.left, frame.right]));
        let [top, bottom] = marked_pair(Mark::Top, plot.loss_db, level.unwrap_or([frame.top, frame.bottom]));
        Self {
            frame: *frame,
            marked: [left, right, top, bottom],
            frequency_lines: frequency_lines.clone(),
            loss_lines: loss_lines.clone(),
        }
    }

    /// Its x or its y.
    pub fn place(&self, mark: Mark) -> f64 {
        self.marked[mark as usize].at
    }

    pub fn typed(&self, mark: Mark) -> &str {
        &self.marked[mark as usize].typed
    }

    pub fn set_typed(&mut self, mark: Mark, text: String) {
        self.marked[mark as usize].typed = text;
    }

    /// What the typed text was read as.
    pub fn reading(&self, mark: Mark) -> Option<String> {
        mark.value(self.typed(mark)).map(|value| mark.text(value))
    }

    fn lines(&self, mark: Mark) -> &[f64] {
        if mark.is_of_frequency() { &self.frequency_lines } else { &self.loss_lines }
    }

    fn ends(&self, mark: Mark) -> (f64, f64) {
        if mark.is_of_frequency() { (self.frame.left, self.frame.right) } else { (self.frame.top, self.frame.bottom) }
    }

    /// It snaps to a grid line within `grip`, and stays within the frame.
    pub fn move_to(&mut self, mark: Mark, to: Point, grip: f64) {
        let (low, high) = self.ends(mark);
        let wanted = mark.along(to).max(low).min(high);
        let distance = |line: &f64| (line - wanted).abs();
        let nearest = self.lines(mark).iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.marked[mark as usize].at = nearest.filter(|line| distance(line) <= grip).unwrap_or(wanted);
    }

    /// To the next grid line. `direction` is 1 for right or down, and −1 for left or up.
    pub fn step(&mut self, mark: Mark, direction: f64) {
        let (low, high) = self.ends(mark);
        let (from, fine_step) = (self.place(mark), FINE_STEP * (high - low));
        let advance = |line: &f64| (line - from) * direction;
        let ahead = self.lines(mark).iter().copied().filter(|line| advance(line) > fine_step);
        let next = ahead.min_by(|a, b| advance(a).total_cmp(&advance(b)));
        self.marked[mark as usize].at = next.unwrap_or((from + direction * fine_step).max(low).min(high));
    }

    fn tick(&self, mark: Mark) -> Result<Tick, String> {
        let typed = self.typed(mark);
        let lack = match (mark.value(typed), quantity(typed)) {
            (Some(value), _) => return Ok(Tick { at: self.place(mark), value }),
            _ if !mark.is_of_frequency() => "value in dB",
            (_, Some(Quantity { unit: None, .. })) => "unit: Hz, kHz or MHz, as the axis says",
            _ => "value, such as 10 kHz or 10^4",
        };
        Err(format!("The {} needs its {lack}.", mark.name().to_lowercase()))
    }

    /// The plot's scale, or what is still lacking for it.
    pub fn axes(&self) -> Result<Axes, String> {
        let pair = |mark| self.tick(mark).map(|tick| (tick.at, tick.value));
        let frequency = [pair(Mark::Left)?, pair(Mark::Right)?];
        let [left, right] = frequency;
        if (right.0 - left.0) * (right.1 - left.1) < 0.0 {
            return Err("The frequency must rise from left to right.".into());
        }
        Ok(Axes::new(frequency, [pair(Mark::Top)?, pair(Mark::Bottom)?])?)
    }

    /// Values that do not suit the grid that was found.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let Ok(axes) = self.axes() else { return warnings };
        if let (Ok(left), Ok(right)) = (self.tick(Mark::Left), self.tick(Mark::Right))
            && grid_disagrees(&self.frequency_lines, [left, right])
        {
            warnings.push("These frequencies do not fit the plot’s grid. Check the left and the right line.".into());
        }
        if let Some(step) = median_step(evenly_spaced(&self.loss_lines)) {
            let loss_at = |y| axes.value(Point { x: self.frame.left, y }).1;
            let step_db = (loss_at(step) - loss_at(0.0)).abs();
            if !USUAL_STEPS_DB.iter().any(|usual| (step_db / usual - 1.0).abs() <= USUAL_STEP_TOLERANCE) {
                let step_db = plain(step_db, 3);
                warnings.push(format!("The grid would have steps of {step_db} dB. Check the top and the bottom line."));
            }
        }
        warnings
    }
}
