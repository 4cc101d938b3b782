//! Matches curves to the entries of a page's legends.

use super::legend::{self, Entry, Sample};
use crate::find::curves::Pen;
use crate::find::drawing::Shape;
use crate::find::geometry::{gap_between, least_by};
use crate::find::text::Phrase;
use crate::find::vocabulary::{Circuit, Mode, circuit_of, mode_of};
use hayro::kurbo::Rect;

/// More than any page's legends hold.
const MAX_ENTRIES: usize = 300;
/// In points, between the words of two entries of one legend.
const MAX_ENTRY_GAP: f64 = 150.0;
/// In heights of the frame. A legend further away may tell a plot's modes, but not its types.
const MAX_OWN_DISTANCE: f64 = 0.7;
/// What a distance of one frame's height counts for, against `Sample::mismatch`.
const DISTANCE_COST: f64 = 0.3;
/// Entries whose costs differ by less cannot be told apart.
const MIN_LEAD: f64 = 0.05;

struct Known {
    entry: Entry,
    mode: Option<Mode>,
    circuit: Option<Circuit>,
    /// An entry close by gives another role another look. A stray line beside a sentence has no such neighbour.
    has_counterpart: bool,
    /// The plot that it stands in.
    home: Option<Rect>,
}

impl Known {
    fn names_role(&self) -> bool {
        self.mode.is_some() || self.circuit.is_some()
    }

    fn contrasts_with(&self, other: &Known) -> bool {
        let look = |known: &Known| (known.entry.sample.colour(), known.entry.sample.is_dashed());
        self.names_role()
            && other.names_role()
            && (self.mode, self.circuit) != (other.mode, other.circuit)
            && look(self) != look(other)
            && gap_between(self.entry.bounds, other.entry.bounds) <= MAX_ENTRY_GAP
    }

    /// Tells a sample from a rule, a leader line or a bullet that happens to stand beside some words.
    fn is_plausible(&self, pens: &[Pen]) -> bool {
        /// A leader line is thinner than its curve by more.
        const MAX_MISMATCH: f64 = 0.3;
        match self.entry.sample {
            Sample::Line(own) if own.colour.is_grey() && own.dashes.is_none() && !self.has_counterpart => {
                pens.iter().any(|pen| self.entry.sample.mismatch(pen).is_some_and(|mismatch| mismatch < MAX_MISMATCH))
            }
            Sample::Swatch(colour) => pens.iter().any(|pen| pen.colour.is_like(colour)),
            _ => true,
        }
    }

    fn distance(&self, frame: Rect) -> f64 {
        gap_between(frame, self.entry.bounds) / frame.height()
    }

    fn is_own(&self, frame: Rect) -> bool {
        self.home.map_or(self.distance(frame) < MAX_OWN_DISTANCE, |home| home == frame)
    }

    fn matched(&self, frame: Rect, has_rival: bool) -> Match<'_> {
        let is_doubtful = has_rival || self.home.is_some_and(|home| home != frame);
        Match { text: &self.entry.text, is_own: self.is_own(frame), is_doubtful }
    }
}

pub struct Match<'a> {
    pub text: &'a str,
    /// The legend is this plot's, so it may also name a type.
    pub is_own: bool,
    pub is_doubtful: bool,
}

pub struct Legends {
    known: Vec<Known>,
}

impl Legends {
    pub fn new(shapes: &[Shape], phrases: &[Phrase], frames: &[Rect], pens: &[Pen]) -> Self {
        let know = |entry: Entry| Known {
            mode: mode_of(&entry.text),
            circuit: circuit_of(&entry.text),
            has_counterpart: false,
            home: frames.iter().copied().find(|frame| frame.contains(entry.bounds.center())),
            entry,
        };
        let mut known: Vec<Known> = legend::entries(shapes, phrases).into_iter().map(know).collect();
        known.sort_by_key(|each| !each.names_role());
        known.truncate(MAX_ENTRIES);
        for index in 0..known.len() {
            known[index].has_counterpart = known.iter().any(|other| known[index].contrasts_with(other));
        }
        known.retain(|each| each.is_plausible(pens));
        known.retain(|each| each.has_counterpart || frames.iter().any(|&frame| each.is_own(frame)));
        Self { known }
    }

    pub fn hold(&self, phrase: &Phrase) -> bool {
        self.known.iter().any(|each| phrase.bounds.contains_rect(each.entry.bounds))
    }

    /// The entries for the curve in `frame` that is drawn with `pen`.
    pub fn matches(&self, frame: Rect, pen: &Pen) -> Vec<Match<'_>> {
        let usable = || self.known.iter().filter(|each| each.has_counterpart || each.is_own(frame));
        let cost =
            |each: &Known| Some(each.entry.sample.mismatch(pen)? + DISTANCE_COST * each.distance(frame).min(3.0));
        let alike: Vec<(&Known, f64)> = usable().filter_map(|each| Some((each, cost(each)?))).collect();
        let best = least_by(&alike, |(_, cost)| *cost);
        let mut matches = Vec::new();
        if let Some(&(best, cost)) = best {
            // Samples that differ only in their markers look the same here.
            let is_rival = |other: &Known| (other.mode, other.circuit) != (best.mode, best.circuit);
            matches
                .push(best.matched(frame, alike.iter().any(|(other, its)| its - cost < MIN_LEAD && is_rival(other))));
        }

        // One legend may give each type a colour, and another each mode a line style.
        let is_style_legend = |each: &Known| {
            let has_same_colour = |other: &Known| other.entry.sample.colour() == each.entry.sample.colour();
            usable().any(|other| has_same_colour(other) && each.contrasts_with(other))
        };
        let gives_style = |each: &&Known| {
            let sample = each.entry.sample;
            each.has_counterpart
                && sample.is_dashed() == Some(pen.dashes.is_some())
                && sample.colour().is_none_or(|colour| colour.is_grey())
                && is_style_legend(each)
        };
        let gives_colour =
            |each: &&Known| !each.names_role() && each.entry.sample.colour().is_some_and(|own| own.is_like(pen.colour));
        let nearest = |is_wanted: &dyn Fn(&&Known) -> bool| {
            least_by(usable().filter(is_wanted), |each| each.distance(frame)).map(|each| each.matched(frame, false))
        };
        if best.is_none_or(|(best, _)| !best.names_role()) {
            matches.extend(nearest(&gives_style));
        }
        if best.is_none() && !pen.colour.is_grey() {
            matches.extend(nearest(&gives_colour));
        }
        matches
    }
}
