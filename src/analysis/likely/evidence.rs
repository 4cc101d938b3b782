//! What the scans say of the converter: how well each guess of it fits them, and the noise that it must then have.

use super::agreement::{Agreement, Term};
use super::converter_draws::{DrawnImpedance, UncertainConverter};
use super::dice::{AssumedRange, Dice, Key, Subject, Unknown};
use super::filter_draws::UncertainFilter;
use super::peaks::{Peak, Reading, Trace};
use super::scan_errors::ScanErrors;
use super::split::{SplitChain, Weights, draw_within};
use super::values::shown;
use crate::emc::capture::Blend;
use crate::emc::{CapturedLines, Filter, Load, Network, Response, Terminal, TypicalRange};
use crate::network::{Complex, Mode, NO_DATA, ONE, PerMode, ZERO, abs, real};
use crate::spec::Place;
use crate::units::{Unit, db, from_db};
use std::f64::consts::TAU;
use std::sync::Arc;

/// Errors of the model are much alike at neighbouring peaks, so each counts as this much of an independent one.
const WORTH_OF_A_PEAK: f64 = 0.5;
/// Noise that no scan shows lies up to this far under the floor, and mostly near it. In a sixth of the draws it is at it.
const DEEPEST_UNDER_FLOOR_DB: f64 = 100.0;
const AT_FLOOR_SHARE: f64 = 1.0 / 6.0;
/// In this share of converters one mode leads by more than usual at every frequency, by up to `MOST_FURTHER_LEAD_DB`.
const ONE_SIDED_SHARE: f64 = 0.14;
const MOST_FURTHER_LEAD_DB: f64 = 45.0;

/// The scans behind one filter.
pub struct Set {
    /// As the user counts them.
    pub number: usize,
    pub fitted: Option<UncertainFilter>,
    pub captured: Option<CapturedLines>,
}

pub struct ScanEvidence {
    pub converter: Arc<UncertainConverter>,
    pub sets: Vec<Set>,
    pub traces: Vec<Trace>,
    pub peaks: Vec<Peak>,
    /// At each peak.
    pub loads: Vec<Load>,
    /// `None` where each scan is of one mode.
    pub split: Option<SplitChain>,
    /// At each peak, where the first set is a capture of both lines. The phase between the modes is then known.
    pub blends: Option<Vec<Blend>>,
    pub repeatability_db: f64,
}

/// For each set, at each peak.
pub type Responses = Arc<Vec<Vec<Response>>>;

/// One guess of all that is unknown, but for the noise itself.
pub struct Guess {
    pub impedance: DrawnImpedance,
    pub responses: Responses,
    pub errors: ScanErrors,
    /// A factor on DM over CM, beyond the usual leads.
    further_lead: f64,
}

/// The noise that a guess implies.
pub struct ImpliedNoise {
    /// At each peak: each mode's volts on a line with no filter. NaN where nothing tells.
    pub bare: Vec<PerMode<Complex>>,
    /// For each trace: its mean distance from the middle of the traces.
    pub misfits_db: Vec<f64>,
}

impl ScanEvidence {
    /// Whether any two scans can be compared.
    pub fn is_telling(&self) -> bool {
        let are_comparable = |a: &Trace, b: &Trace| self.split.is_some() || a.scan.terminal == b.scan.terminal;
        self.traces.iter().enumerate().any(|(index, a)| self.traces[..index].iter().any(|b| are_comparable(a, b)))
    }

    pub fn filter_unknowns(&self) -> Vec<Unknown> {
        Dice::list(|dice| self.sets.iter().flat_map(|set| &set.fitted).for_each(|fitted| drop(fitted.draw(dice))))
    }

    /// Those that `guess` asks for.
    pub fn converter_unknowns(&self) -> Vec<Unknown> {
        Dice::list(|dice| drop(self.guess(dice, Responses::default())))
    }

    pub fn responses(&self, dice: &mut Dice) -> Responses {
        let of_set = |set: &Set| {
            let filter = set.fitted.as_ref().map(|fitted| fitted.draw(dice));
            let response = |(peak, &load): (&Peak, _)| match &filter {
                Some(filter) => filter.response(peak.hz, load),
                None => Network::THROUGH.on(load),
            };
            self.peaks.iter().zip(&self.loads).map(response).collect()
        };
        Arc::new(self.sets.iter().map(of_set).collect())
    }

    pub fn guess(&self, dice: &mut Dice, responses: Responses) -> Guess {
        let errors = match self.is_telling() {
            true => ScanErrors::draw(&self.traces, self.repeatability_db, dice),
            false => ScanErrors::unknowable(&self.traces),
        };
        let signed = if self.split.is_some() { 2.0 * dice.roll(Key::of("lead")) - 1.0 } else { 0.0 };
        let further_db = MOST_FURTHER_LEAD_DB * (signed.abs() - (1.0 - ONE_SIDED_SHARE)).max(0.0) / ONE_SIDED_SHARE;
        Guess {
            impedance: self.converter.draw_impedance(dice),
            responses,
            errors,
            further_lead: from_db(further_db.copysign(signed)),
        }
    }

    /// Calls `visit` with the terms of each peak in turn.
    fn for_each_peak(&self, guess: &Guess, mut visit: impl FnMut(usize, &[Term])) {
        let offsets: Vec<f64> = guess.errors.offsets_db.iter().map(|&offset_db| from_db(offset_db)).collect();
        let mut terms = Vec::with_capacity(self.traces.len());
        for (index, peak) in self.peaks.iter().enumerate() {
            let source = guess.impedance.at(0, peak.hz);
            terms.clear();
            for (number, (trace, reading)) in self.traces.iter().zip(&peak.readings).enumerate() {
                let Some(reading) = reading else { continue };
                let mut gain = guess.responses[trace.set][index].gains(source).at(trace.scan.terminal);
                if let (None, Terminal::Separator(mode)) = (&self.split, trace.scan.terminal) {
                    gain[mode.other()] = ZERO;
                }
                gain.dm *= guess.further_lead;
                let scale = offsets[number] / reading.volts;
                let term =
                    Term::new(number, trace.scan.terminal, reading.is_floor, PerMode::new(|mode| gain[mode] * scale));
                if (term.power.dm + term.power.cm).is_normal() {
                    terms.push(term);
                }
            }
            visit(index, &terms);
        }
    }

    pub fn log_likelihood(&self, guess: &Guess) -> f64 {
        let mut belief = SplitChain::start();
        let mut total = 0.0;
        self.for_each_peak(guess, |peak, terms| match &self.split {
            Some(chain) => {
                let agreement = Agreement::new(terms, guess.errors.scatter_db);
                total += chain.advance(&mut belief, peak, terms, &agreement).ln() + agreement.log_normaliser;
            }
            None => {
                for mode in Mode::BOTH {
                    let own = of_mode(terms, mode);
                    let agreement = Agreement::new(&own, guess.errors.scatter_db);
                    if !agreement.tells_nothing(&own) {
                        total += agreement.of(&own, |term| term.power[mode]).ln() + agreement.log_normaliser;
                    }
                }
            }
        });
        WORTH_OF_A_PEAK * total + guess.errors.log_weight
    }

    pub fn repeatability(&self) -> AssumedRange {
        let range = TypicalRange::new(-self.repeatability_db, self.repeatability_db);
        shown(Place::new("/converter/measured/repeatability_db"), Subject::Repeatability, Unit::Decibel, range)
    }

    /// Those that were scanned with `filter` in place.
    pub fn sets_behind(&self, filter: &Filter) -> Vec<usize> {
        let (own, of_no_filter) = (filter.fingerprint(), Filter::Chain(Vec::new()).fingerprint());
        let of_set = |set: &Set| set.fitted.as_ref().map_or(of_no_filter, |fitted| fitted.nominal().fingerprint());
        (0..self.sets.len()).filter(|&set| of_set(&self.sets[set]) == own).collect()
    }

    /// On the higher line, by the scans in `sets`: the louder of the lines that were scanned, or the sum of the modes.
    /// `volts` gives a reading's level, so that a prediction can be put together in the same way.
    pub fn scanned_v(&self, peak: usize, sets: &[usize], volts: impl Fn(Terminal, Reading) -> f64) -> Option<f64> {
        let (mut of_lines, mut of_modes) = (f64::NAN, PerMode { dm: 0.0, cm: 0.0 });
        for (trace, reading) in self.traces.iter().zip(&self.peaks[peak].readings) {
            let Some(reading) = reading.filter(|_| sets.contains(&trace.set)) else { continue };
            let own = volts(trace.scan.terminal, reading);
            match trace.scan.terminal {
                Terminal::Separator(mode) => of_modes[mode] = own.max(of_modes[mode]),
                Terminal::Line | Terminal::Neutral | Terminal::HighestLine => of_lines = of_lines.max(own),
            }
        }
        Some(if of_lines.is_nan() { of_modes.dm + of_modes.cm } else { of_lines }).filter(|&volts| volts > 0.0)
    }

    /// No scan that could show `mode` rises above its floor there.
    pub fn shows_only_floor(&self, peak: usize, mode: Mode) -> bool {
        let readings = self.traces.iter().zip(&self.peaks[peak].readings);
        let mut of_mode = readings.filter(|(trace, _)| trace.scan.terminal != Terminal::Separator(mode.other()));
        of_mode.all(|(_, reading)| reading.is_none_or(|reading| reading.is_floor))
    }

    /// How much higher a further scan would read than the model says.
    fn draw_error_db(&self, guess: &Guess, dice: &mut Dice) -> f64 {
        guess.errors.draw_prediction_error_db(self.repeatability_db, dice) + self.converter.draw_correction_db(dice)
    }

    /// The same, for a filter that was scanned itself.
    pub fn draw_scan_error_db(&self, dice: &mut Dice) -> f64 {
        ScanErrors::draw_scan_error_db(self.repeatability_db, dice) + self.converter.draw_correction_db(dice)
    }

    pub fn draw_noise(&self, guess: &Guess, dice: &mut Dice, random: &mut fastrand::Rng) -> ImpliedNoise {
        let depth = ((dice.roll(Key::of("floor")) - AT_FLOOR_SHARE) / (1.0 - AT_FLOOR_SHARE)).max(0.0);
        let mut strength = Strength {
            offsets_db: &guess.errors.offsets_db,
            trusted: dice.roll(Key::of("trusted scan")),
            under_floor: from_db(-DEEPEST_UNDER_FLOOR_DB * depth.powi(3)),
            error: from_db(self.draw_error_db(guess, dice)),
            misfits: vec![Misfit::default(); self.traces.len()],
        };
        let mut bare = Vec::with_capacity(self.peaks.len());
        let mut phase = Complex::cis(TAU * dice.roll(Key::of("phase")));
        let leads = self.split.as_ref().map(|chain| chain.draw_leads(&self.beliefs(chain, guess), random));
        self.for_each_peak(guess, |peak, terms| {
            bare.push(match &leads {
                Some(leads) => {
                    let agreement = Agreement::new(terms, guess.errors.scatter_db);
                    let dm = draw_within(leads[peak], phase, terms, &agreement, self.converter.conductors(), random);
                    phase = dm / abs(dm);
                    let cm_v = strength.volts(terms, |term| term.ratio(dm));
                    PerMode { dm: dm * cm_v * guess.further_lead, cm: real(cm_v) }
                }
                None => {
                    let phases = self.captured_phases(guess, peak).unwrap_or(PerMode { dm: phase, cm: ONE });
                    PerMode::new(|mode| match self.has_scan_of(mode) {
                        true => phases[mode] * strength.volts(&of_mode(terms, mode), |term| term.power[mode]),
                        false => ZERO,
                    })
                }
            });
        });
        ImpliedNoise {
            bare,
            misfits_db: strength.misfits.iter().map(|misfit| misfit.sum_db / misfit.peaks.max(1.0)).collect(),
        }
    }

    /// Of the modes with no filter, from the captured ones, whose phases a `Blend` counts as zero.
    fn captured_phases(&self, guess: &Guess, peak: usize) -> Option<PerMode<Complex>> {
        self.blends.as_ref()?;
        let gains = guess.responses[0][peak].gains(guess.impedance.at(0, self.peaks[peak].hz)).own;
        Some(PerMode::new(|mode| gains[mode].conj() / abs(gains[mode])))
    }

    pub fn has_scan_of(&self, mode: Mode) -> bool {
        self.traces.iter().any(|trace| trace.scan.terminal != Terminal::Separator(mode.other()))
    }

    fn beliefs(&self, chain: &SplitChain, guess: &Guess) -> Vec<Weights> {
        let mut belief = SplitChain::start();
        let mut beliefs = Vec::with_capacity(self.peaks.len());
        self.for_each_peak(guess, |peak, terms| {
            chain.advance(&mut belief, peak, terms, &Agreement::new(terms, guess.errors.scatter_db));
            beliefs.push(belief);
        });
        beliefs
    }
}

fn of_mode(terms: &[Term], mode: Mode) -> Vec<Term> {
    terms.iter().filter(|term| term.power[mode] > 0.0).copied().collect()
}

#[derive(Clone, Copy, Default)]
struct Misfit {
    sum_db: f64,
    peaks: f64,
}

/// Each scan implies a strength of the source. Where they differ, nobody knows which is right, so each draw leans
/// on another: the range then holds them all.
struct Strength<'a> {
    offsets_db: &'a [f64],
    /// From 0 to 1, along the scans.
    trusted: f64,
    under_floor: f64,
    error: f64,
    misfits: Vec<Misfit>,
}

impl Strength<'_> {
    fn volts(&mut self, terms: &[Term], ratio: impl Fn(&Term) -> f64) -> f64 {
        let implied_db = |term: &Term| -db(ratio(term)) / 2.0;
        let Some(last) = terms.len().checked_sub(1) else { return NO_DATA.re };
        let trusted = &terms[((self.trusted * terms.len() as f64) as usize).min(last)];
        let scale = self.error * from_db(self.offsets_db[trusted.trace]);

        let mut shown_db: Vec<f64> = terms.iter().filter(|term| !term.is_floor).map(implied_db).collect();
        if shown_db.is_empty() {
            return from_db(terms.iter().map(implied_db).fold(f64::INFINITY, f64::min)) * self.under_floor * scale;
        }
        shown_db.sort_by(f64::total_cmp);
        let middle_db = (shown_db[(shown_db.len() - 1) / 2] + shown_db[shown_db.len() / 2]) / 2.0;
        for term in terms {
            let distance_db = implied_db(term) - middle_db;
            self.misfits[term.trace].sum_db += if term.is_floor { (-distance_db).max(0.0) } else { distance_db.abs() };
            self.misfits[term.trace].peaks += 1.0;
        }
        from_db(if trusted.is_floor { middle_db } else { (middle_db + implied_db(trusted)) / 2.0 }) * scale
    }
}
