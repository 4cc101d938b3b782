//! The verdict's sentences.

use super::{Evaluation, Outcome, Verdict};
use crate::emc::Detector;
use crate::network::{PerMode, Series, Span};
use crate::units::{hertz, plain, tenths};

/// A band wider than this says so little that its ends would only alarm.
const VAGUE_DB: f64 = 40.0;

/// At most three, so that a ragged result does not fill the screen.
pub(super) fn list_spans(spans: impl IntoIterator<Item = Span>) -> String {
    let names: Vec<String> = spans.into_iter().map(|span| span.to_string()).collect();
    let more = if names.len() > 3 { " and more" } else { "" };
    format!("{}{more}", names[..names.len().min(3)].join(", "))
}

fn signed(db: f64) -> String {
    format!("{}{}", if db >= 0.0 { "+" } else { "" }, tenths(db))
}

impl Evaluation {
    pub fn verdict(&self) -> Verdict {
        let outcome = self.outcome();
        let details =
            [self.about_bare_converter(outcome), self.about_promise(), self.about_cause(), self.about_band(outcome)];
        let limit = self.bench.equipment.setup.limit.title();
        Verdict {
            outcome,
            headline: self.headline(outcome),
            limit,
            details: self.caveats(outcome).into_iter().chain(details).flatten().collect(),
        }
    }

    /// What limits the verdict. The JavaScript interface gives these as warnings.
    pub(super) fn caveats(&self, outcome: Outcome) -> [Option<String>; 5] {
        [
            self.about_gaps(),
            self.about_other_line(),
            self.about_missing_modes(outcome),
            self.about_detectors(outcome),
            self.about_ratings(),
        ]
    }

    fn headline(&self, outcome: Outcome) -> String {
        let margin = self.deciding();
        let (size, at) = (tenths(margin.db.abs()), hertz(margin.hz));
        let is_bound = self.margin.db.is_nan() || !self.bench.emission.tells_modes_apart;
        let least = if self.margin.db.is_nan() { "at least " } else { "" };
        let is_vague = self.margin.db.is_nan() && margin.db < 0.0 && self.margin_high_db - margin.db > VAGUE_DB;
        match outcome {
            Outcome::NoNoise => "Losses only: there is no noise data to judge".into(),
            Outcome::NotCovered if margin.db.is_nan() => "Not covered: no point can be judged".into(),
            Outcome::NotCovered if is_vague => {
                "Not covered in full, and elsewhere there is too little data to decide".into()
            }
            Outcome::NotCovered if margin.db < 0.0 => {
                format!("Not covered in full; elsewhere it may fail by up to {size} dB at {at}")
            }
            Outcome::NotCovered => {
                format!("Not covered in full; elsewhere the margin is {least}{} dB at {at}", tenths(margin.db))
            }
            Outcome::Fails | Outcome::ProbablyFails if is_bound => {
                format!("{} by at least {} dB", outcome.label(), tenths(-self.margin_high_db))
            }
            Outcome::Fails | Outcome::ProbablyFails => format!("{} by {size} dB at {at}", outcome.label()),
            Outcome::Undecided if is_vague => "Undecided: there is too little data yet".into(),
            Outcome::Undecided if is_bound && margin.db < 0.0 => {
                format!(
                    "Undecided: may fail by up to {} dB at {}",
                    tenths(-self.margin_low.db),
                    hertz(self.margin_low.hz)
                )
            }
            Outcome::Undecided => format!("Undecided: the scan’s margin is {} dB at {at}", signed(margin.db)),
            Outcome::PassesInPart => {
                let is_under = self.average_margins().is_some_and(|[average, _]| average.db >= 0.0);
                let missed = if is_under { "is short of the design margin on" } else { "not" };
                format!("Passes this line by {least}{size} dB at {at}, but {missed} the average line")
            }
            Outcome::ShortOfMargin => {
                let wanted = plain(self.bench.equipment.setup.design_margin_db, 3);
                format!("Under the limit by {least}{size} dB at {at}, short of the {wanted} dB design margin")
            }
            Outcome::Passes | Outcome::ProbablyPasses => format!("{} by {least}{size} dB at {at}", outcome.label()),
        }
    }

    fn about_gaps(&self) -> Option<String> {
        if self.bench.emission.frequency_hz.is_empty() && !self.bench.equipment.converter.stages().is_empty() {
            return Some("No harmonic of the switching frequency lies within the limit’s range.".into());
        }
        let first = self.gaps.first()?;
        let cause = match &first.files[..] {
            [] => "the calculation has no answer there".into(),
            [file] => format!("{file} has no data there"),
            [file, other] => format!("{file} and {other} have no data there"),
            [file, others @ ..] => format!("{file} and {} more have no data there", others.len()),
        };
        Some(format!("{} is not covered: {cause}.", list_spans(self.gaps.iter().map(|gap| gap.span))))
    }

    fn about_other_line(&self) -> Option<String> {
        let (span, detector) = self.range_of_another_line().filter(|_| !self.margin_low.db.is_nan())?;
        Some(format!("{span} is not covered by this line: choose the {} detector to judge it.", detector.key()))
    }

    fn about_missing_modes(&self, outcome: Outcome) -> Option<String> {
        if outcome == Outcome::NoNoise {
            return Some(
                "Add a scan of the converter without its filter, or choose a converter model, to get a margin.".into(),
            );
        }
        let reasons = self.missing_modes().map(|mode| {
            let lack =
                if self.bench.emission.has(mode) { "the filter has no data for it" } else { "there is no scan of it" };
            format!("{} is not covered: {lack}.", mode.label())
        });
        Some(reasons.collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
    }

    fn about_detectors(&self, outcome: Outcome) -> Option<String> {
        if let Some([average, worst]) = self.average_margins().filter(|[average, _]| average.db.is_finite()) {
            let (size, at) = (signed(average.db), hertz(average.hz));
            let at_worst = if worst.db.is_finite() && worst.db < average.db - 0.05 {
                format!(", and {} dB at worst", signed(worst.db))
            } else {
                String::new()
            };
            return Some(format!(
                "Steady harmonics read the same on every detector, so the average limit governs: its margin is {size} dB at {at}{at_worst}."
            ));
        }
        let (lowest, highest) = self.bench.emission.detectors?;
        let wanted = self.bench.equipment.setup.limit.detector;
        match self.detector_mismatch() {
            [true, _] => Some(format!(
                "The scan’s {} detector reads lower than {}, so it can show a fail but not a pass.",
                lowest.key(),
                wanted.key()
            )),
            [_, true] if outcome == Outcome::ProbablyFails => Some(format!(
                "A {} scan reads higher than {}, so the fail is not certain: scan again with that detector.",
                highest.key(),
                wanted.key()
            )),
            [_, true] if self.deciding().db < 0.0 => {
                let between = outcome == Outcome::Undecided
                    && wanted == Detector::Average
                    && self.margin.db < 0.0
                    && self.bench.emission.tells_modes_apart;
                let lead = if between { "It is under the quasi-peak limit. " } else { "" };
                Some(format!(
                    "{lead}A {} scan over the {} limit decides nothing: scan again with that detector.",
                    highest.key(),
                    wanted.key()
                ))
            }
            _ if self.deciding().db >= 0.0
                && self.margin_to(Detector::Average, self.worst_v()).is_some_and(|margin| margin.db < 0.0) =>
            {
                Some(
                    "The average limit must be met too, and this scan may be over it: scan again with that detector."
                        .into(),
                )
            }
            _ => None,
        }
    }

    fn about_ratings(&self) -> Option<String> {
        let faults = super::checks::rating_faults(&self.bench.equipment, &self.candidate);
        (!faults.is_empty())
            .then(|| format!("Whatever its noise, this filter does not suit the supply: {}.", faults.join("; ")))
    }

    /// A filter can resonate with the converter, so even a quiet converter is not sure to pass behind one.
    fn about_bare_converter(&self, outcome: Outcome) -> Option<String> {
        let emission = &self.bench.emission;
        let share = if emission.tells_modes_apart { 1.0 } else { std::f64::consts::FRAC_1_SQRT_2 };
        let is_quiet = |volts: &PerMode<Option<Series>>| {
            volts
                .dm
                .as_ref()
                .zip(volts.cm.as_ref())
                .is_some_and(|(dm, cm)| (0..dm.len()).all(|at| (dm[at] + cm[at]) * share < emission.limit_v[at]))
        };
        let is_worth_saying = outcome != Outcome::Passes && self.margin_low.db < 0.0;
        (is_worth_saying && emission.volts.iter().all(is_quiet))
            .then(|| "Without any filter, the noise is under the limit at every point.".into())
    }

    fn about_promise(&self) -> Option<String> {
        let promised = Some(self.promised.db).filter(|db| db.is_finite() && !self.margin_low.db.is_nan())?;
        Some(match promised >= 0.0 {
            true => format!("The 50 Ω curve alone would have promised a margin of {} dB.", tenths(promised)),
            false => format!("The 50 Ω curve alone would have predicted a fail by {} dB.", tenths(-promised)),
        })
    }

    fn about_cause(&self) -> Option<String> {
        let (mode, lead_db) = self.dominant()?;
        let mut text = match () {
            () if !self.bench.emission.tells_modes_apart => format!("{} sets the worst case", mode.label()),
            () if lead_db < 3.0 => format!("{} dominates, with {} close behind", mode.label(), mode.other().label()),
            () => format!("{} dominates", mode.label()),
        };
        let is_near = |hz: f64| (hz / self.deciding().hz).ln().abs() < 0.25;
        if let Some(resonance) =
            self.resonances().iter().find(|resonance| resonance.mode == mode && is_near(resonance.hz))
        {
            text += &format!(": converter and filter resonate at {}", crate::units::si(resonance.hz, "Hz"));
        }
        text.push('.');
        if let Some(added) = self.conversion_db().filter(|&added| added >= 0.05) {
            let share = (1.0 - crate::units::from_db(-added)) * 100.0;
            text += &format!(" Mode conversion adds {} dB, {share:.0} % of the level.", tenths(added));
        }
        if let [_, _, ..] = self.bench.equipment.converter.stages() {
            text += &format!(
                " The worst operating point is {}.",
                self.bench.equipment.converter.stages()[self.operating_point()].name
            );
        }
        Some(text)
    }

    fn about_band(&self, outcome: Outcome) -> Option<String> {
        let (low, high) = (self.margin_low.db, self.margin_high_db);
        let mut text = match () {
            () if self.awaits_study() => "Tolerances are not included yet.".into(),
            () if low.is_nan() || high - low < 0.05 || low.is_infinite() && high.is_infinite() => String::new(),
            () if low.is_infinite() => format!("At best the margin is {} dB.", signed(high)),
            () if high.is_infinite() => format!("At worst the margin is {} dB.", signed(low)),
            () => {
                let lead = if outcome == Outcome::Passes { "It passes within the whole band:" } else { "Band:" };
                format!("{lead} {} to {} dB.", signed(low), signed(high))
            }
        };
        if outcome == Outcome::ProbablyPasses && low >= 0.0 {
            if low < self.bench.equipment.setup.design_margin_db {
                text += " Its low end is short of the design margin.";
            } else if !self.awaits_study() && self.rests_on_a_guess() {
                text += if self.needs_implausible_loss() {
                    " The pass needs more loss than coupling between real parts allows."
                } else {
                    " The pass rests on something that no band covers: see the notes under the plots."
                };
            }
        }
        if self.is_refuted() {
            text += &format!(
                " The paper’s estimate, {} dB, is impossible with these curves, so only the band counts.",
                signed(self.estimate.db)
            );
        }
        if self.margin.db.is_nan() && self.candidate.filter.lacks_mains_side() {
            text += " For an estimate, choose the filter’s “Last part before the mains”.";
        }
        if let Some(measurement) = self.next_measurement() {
            text += &format!(" To narrow the band most, measure {measurement}.");
        }
        Some(text.trim().to_owned()).filter(|text| !text.is_empty())
    }
}
