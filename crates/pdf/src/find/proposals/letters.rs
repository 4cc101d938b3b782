//! Shares out a plot's letters among its curves, all at once. Costs are distances, in font sizes.

use super::shape::CurveShape;
use crate::find::curves::Pen;
use crate::find::vocabulary::{Circuit, circuit_of, mode_of};
use filterfit_datasheet::TestCircuit;

/// For a 50 Ω letter on a curve with gain, which no passive filter has between equal resistances.
const GAIN_COST: f64 = 2.5;
/// For a 50 Ω curve that starts under a mismatched one of its mode. That is only rare, so it only breaks a tie.
const ORDER_COST: f64 = 0.2;
/// For a look that another plot has settled otherwise.
const STYLE_COST: f64 = 1.0;
/// More than any curve within reach costs.
const NO_CURVE_COST: f64 = 7.0;
/// Another way to share out the letters must cost this much more, and half of their distances, to be ruled out.
const MIN_LEAD: f64 = 0.25;
/// A letter that passes over a curve which is this much nearer was placed in a way that is not understood.
const MAX_DETOUR: f64 = 1.0;
const MAX_CHOICES: usize = 5;
/// Four letters can be shared out among four curves in 209 ways, if some may get none.
const MAX_SHARINGS: usize = 256;

pub struct Letter<'a> {
    pub character: char,
    /// By the page's key.
    pub meaning: Option<&'a str>,
    /// The curves that it could belong to and their distances, the nearest first.
    pub choices: Vec<(usize, f64)>,
}

#[derive(Clone, Copy)]
pub struct Placing {
    pub curve: usize,
    pub is_doubtful: bool,
}

/// The look of a letter's curve.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub character: char,
    pub meaning: &'a str,
    pub pen: Pen,
}

pub struct LetteredPlot<'a> {
    pub letters: Vec<Letter<'a>>,
    pub curves: Vec<CurveShape>,
}

/// A curve, or none, for each of the first so many letters.
#[derive(Clone, Default)]
struct Sharing {
    choices: Vec<Option<(usize, f64)>>,
    cost: f64,
}

impl Sharing {
    fn curve(&self, letter: usize) -> Option<usize> {
        self.choices[letter].map(|(curve, _)| curve)
    }

    fn is_rivalled_by(&self, other: &Self) -> bool {
        let moved = (0..self.choices.len()).filter(|&letter| self.curve(letter) != other.curve(letter));
        let distances: f64 = moved.filter_map(|letter| self.choices[letter]).map(|(_, distance)| distance).sum();
        other.cost - self.cost < MIN_LEAD + distances / 2.0
    }
}

impl Letter<'_> {
    /// `None` where the key does not say, or names other resistances.
    fn is_matched(&self) -> Option<bool> {
        match circuit_of(self.meaning?) {
            None | Some(Circuit::Known(TestCircuit::From50Into50)) => Some(true),
            Some(Circuit::Known(_)) => Some(false),
            Some(Circuit::Other) => None,
        }
    }

    /// A letter may be printed twice, and a curve may have both a letter and a number.
    fn excludes(&self, other: &Self) -> bool {
        self.character != other.character && self.character.is_numeric() == other.character.is_numeric()
    }
}

/// The looks that some plot settles, unless another plot shows that the page does not keep to them.
pub fn settled_styles<'a>(plots: &[LetteredPlot<'a>]) -> Vec<Style<'a>> {
    let styles: Vec<Style> = plots.iter().flat_map(LetteredPlot::sure_styles).collect();
    let agree = |a: &Style, b: &Style| (a.meaning == b.meaning) == a.pen.is_same(&b.pen);
    styles.iter().filter(|style| styles.iter().all(|other| agree(style, other))).copied().collect()
}

impl<'a> LetteredPlot<'a> {
    /// One for each letter.
    pub fn placings(&self, styles: &[Style]) -> Vec<Option<Placing>> {
        let sharings = self.sharings(styles);
        let Some((best, others)) = sharings.split_first() else { return vec![None; self.letters.len()] };
        let rivals: Vec<&Sharing> = others.iter().filter(|other| best.is_rivalled_by(other)).collect();
        let is_strained = self.letters.iter().zip(&best.choices).any(|(letter, choice)| match *choice {
            Some((curve, distance)) => {
                distance - letter.choices[0].1 > MAX_DETOUR
                    || (letter.is_matched() == Some(true) && self.curves[curve].has_gain)
            }
            None => !letter.choices.is_empty(),
        });
        let may_miss_rivals = rivals.len() + 1 == MAX_SHARINGS;
        let placing = |letter: usize| {
            let curve = best.curve(letter)?;
            let is_contested = rivals.iter().any(|rival| rival.curve(letter) != Some(curve));
            Some(Placing { curve, is_doubtful: is_contested || is_strained || may_miss_rivals })
        };
        (0..self.letters.len()).map(placing).collect()
    }

    /// The settled style of a curve that looks like no other in its plot.
    pub fn style_of(&self, curve: usize, styles: &[Style<'a>]) -> Option<Style<'a>> {
        let pen = self.own_pen(curve)?;
        styles.iter().find(|style| style.pen.is_same(&pen)).copied()
    }

    fn own_pen(&self, curve: usize) -> Option<Pen> {
        let pen = self.curves[curve].pen;
        (self.curves.iter().filter(|other| other.pen.is_same(&pen)).count() == 1).then_some(pen)
    }

    fn sure_styles(&self) -> Vec<Style<'a>> {
        let style = |(letter, placing): (&Letter<'a>, Option<Placing>)| {
            let pen = self.own_pen(placing.filter(|placing| !placing.is_doubtful)?.curve)?;
            Some(Style { character: letter.character, meaning: letter.meaning?, pen })
        };
        self.letters.iter().zip(self.placings(&[])).filter_map(style).collect()
    }

    /// The cheapest ones, the best first.
    fn sharings(&self, styles: &[Style]) -> Vec<Sharing> {
        let mut sharings = vec![Sharing::default()];
        for (index, letter) in self.letters.iter().enumerate() {
            let mut longer = Vec::new();
            let mut add = |sharing: &Sharing, choice, cost: f64| {
                longer.push(Sharing { choices: [&sharing.choices[..], &[choice]].concat(), cost: sharing.cost + cost });
            };
            sharings.iter().for_each(|sharing| add(sharing, None, NO_CURVE_COST));
            let is_mismatch_of = |a: &Letter, b: &Letter| {
                (a.is_matched(), b.is_matched()) == (Some(false), Some(true))
                    && a.meaning.and_then(mode_of) == b.meaning.and_then(mode_of)
            };
            let earlier = &self.letters[..index];
            let orders: Vec<[bool; 2]> =
                earlier.iter().map(|other| [is_mismatch_of(letter, other), is_mismatch_of(other, letter)]).collect();
            for &(curve, distance) in letter.choices.iter().take(MAX_CHOICES) {
                let own_cost = distance + self.misfit(letter, curve, styles);
                let cost_beside = |other: usize, its_curve: Option<usize>| {
                    let Some(its_curve) = its_curve else { return Some(0.0) };
                    let (own, its) = (&self.curves[curve], &self.curves[its_curve]);
                    let [should_be_under, should_be_over] = orders[other];
                    let is_odd =
                        (should_be_under && its.starts_under(own)) || (should_be_over && own.starts_under(its));
                    (its_curve != curve || !letter.excludes(&earlier[other])).then_some(if is_odd {
                        ORDER_COST
                    } else {
                        0.0
                    })
                };
                for sharing in &sharings {
                    let beside: Option<f64> = (0..index).map(|other| cost_beside(other, sharing.curve(other))).sum();
                    if let Some(beside) = beside {
                        add(sharing, Some((curve, distance)), own_cost + beside);
                    }
                }
            }
            longer.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            longer.truncate(MAX_SHARINGS);
            sharings = longer;
        }
        sharings
    }

    fn misfit(&self, letter: &Letter, curve: usize, styles: &[Style]) -> f64 {
        let Some(meaning) = letter.meaning else { return 0.0 };
        let has_false_gain = letter.is_matched() == Some(true) && self.curves[curve].has_gain;
        let is_its_look = |other: usize| self.style_of(other, styles).map(|style| style.meaning == meaning);
        let breaks_style = match is_its_look(curve) {
            Some(is_its) => !is_its,
            None => (0..self.curves.len()).any(|other| is_its_look(other) == Some(true)),
        };
        f64::from(has_false_gain) * GAIN_COST + f64::from(breaks_style) * STYLE_COST
    }
}
