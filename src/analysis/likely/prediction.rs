//! One filter in front of each draw of the converter.

use super::conflict::Conflict;
use super::dice::{AssumedRange, Dice, Key, Subject, Unknown, triangular};
use super::draws::{Draw, Draws, Source, passed_v};
use super::filter_draws::UncertainFilter;
use super::peaks::{DRIFT, Peak, Reading};
use super::summary::{AverageLineMargin, LikelyMargin};
use super::uncertainty::Uncertainty;
use crate::emc::{Filter, Gains, Network, Response, Scan, Terminal, circuit_network, mutual_impedance};
use crate::network::{Complex, Mode, PerMode, Percentiles, Span, ZERO};
use crate::spec::Candidate;
use crate::units::{db, from_db};
use std::sync::Arc;

/// Enough for one or two unknowns, whose values are evenly spaced.
const FEW_TRIALS: usize = 16;
const MANY_TRIALS: usize = 128;

pub(super) struct Trial {
    /// At each probe: the higher line over the limit. NaN is a gap.
    pub excess: Vec<f64>,
    pub margin_db: f64,
    pub probe: usize,
    dm_is_louder: bool,
    /// The same, by the peaks that a scan shows above its floor.
    shown_margin_db: f64,
    average_margin_db: f64,
    average_probe: usize,
}

pub struct Likely {
    pub margin: LikelyMargin,
    pub(super) uncertainty: Arc<Uncertainty>,
    pub(super) draws: Arc<Draws>,
    pub(super) filter: UncertainFilter,
    pub(super) filter_unknowns: Vec<Unknown>,
    pub(super) trials: Vec<Trial>,
    /// The sets of scans that were taken with this very filter.
    pub(super) scanned_sets: Vec<usize>,
}

impl Likely {
    /// `None` where no point can be judged.
    pub fn new(uncertainty: &Arc<Uncertainty>, draws: Arc<Draws>, candidate: &Candidate) -> Option<Self> {
        let first_fitted =
            draws.evidence.as_ref().and_then(|evidence| evidence.sets.iter().find_map(|set| set.fitted.as_ref()));
        let filter = UncertainFilter::new(
            &candidate.spec,
            candidate.filter.clone(),
            uncertainty.converter.is_on_dc,
            first_fitted,
        );
        let filter_unknowns = filter.unknowns();
        let count = match filter_unknowns.len() {
            _ if draws.is_rough => draws.draws.len(),
            0 => draws.draws.len(),
            1 | 2 => draws.draws.len().max(FEW_TRIALS),
            _ => draws.draws.len().max(MANY_TRIALS),
        };
        let scanned_sets =
            draws.evidence.as_ref().map_or(Vec::new(), |evidence| evidence.sets_behind(&candidate.filter));
        let predictor = Predictor::new(&draws, &filter, &filter_unknowns, &scanned_sets)?;
        let trials: Vec<Trial> = (0..count).map(|index| predictor.trial(index, count)).collect();
        let margin = sum_up(&trials, &draws)?;
        Some(Self { margin, uncertainty: uncertainty.clone(), draws, filter, filter_unknowns, trials, scanned_sets })
    }

    /// Nothing is assumed, so every trial would be the estimate.
    pub fn is_exact(&self) -> bool {
        self.trials.len() == 1
    }

    /// Nothing limits the impedance of some mode: it is neither given nor of a kind.
    pub fn is_for_any_converter(&self) -> bool {
        self.uncertainty.converter.is_of_any_kind()
    }

    /// The numbers of the further sets of scans that were taken with this very filter, unless the first was too,
    /// or they show only one of the modes.
    pub fn confirming_sets(&self) -> Vec<usize> {
        let Some(evidence) = self.draws.evidence.as_ref().filter(|_| !self.scanned_sets.contains(&0)) else {
            return Vec::new();
        };
        let shows = |mode: Mode| self.own_scans().any(|scan| scan.terminal != Terminal::Separator(mode.other()));
        let is_whole = Mode::BOTH.into_iter().all(|mode| shows(mode) || !evidence.has_scan_of(mode));
        self.scanned_sets.iter().filter(|_| is_whole).map(|&set| evidence.sets[set].number).collect()
    }

    /// The least margin that the scans with this very filter show, and its frequency.
    pub fn scanned_margin(&self) -> Option<(f64, f64)> {
        let evidence = self.draws.evidence.as_ref()?;
        // A capture shows its lines themselves, which may read less than the sum of its modes.
        let captured_v = |peak: &Peak| {
            let captured = self.scanned_sets.iter().filter_map(|&set| evidence.sets[set].captured.as_ref());
            let near = Span::new(peak.hz * (1.0 - DRIFT), peak.hz * (1.0 + DRIFT));
            captured.filter_map(|captured| captured.highest_line_v(near)).reduce(f64::max)
        };
        let at = |(index, peak): (usize, &Peak)| {
            let volts =
                captured_v(peak).or_else(|| evidence.scanned_v(index, &self.scanned_sets, |_, reading| reading.volts));
            Some((db(peak.limit_v / volts?), peak.tuned_hz))
        };
        evidence.peaks.iter().enumerate().filter_map(at).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Those taken with this very filter.
    pub fn own_scans(&self) -> impl Iterator<Item = &Scan> {
        let traces = self.draws.evidence.iter().flat_map(|evidence| &evidence.traces);
        traces.filter(|trace| self.scanned_sets.contains(&trace.set)).map(|trace| &trace.scan)
    }

    /// The frequency and the louder mode that most often decide the trials with the least margins.
    pub fn place_of_low_end(&self) -> (f64, Mode) {
        let low = || self.trials.iter().filter(|trial| trial.margin_db <= self.margin.db.low);
        let place = |trial: &Trial| (trial.probe, trial.dm_is_louder);
        let commonest = low().max_by_key(|&trial| low().filter(|&other| place(other) == place(trial)).count());
        let (probe, dm_is_louder) = commonest.map_or((0, true), place);
        (self.draws.probes[probe].hz, if dm_is_louder { Mode::Dm } else { Mode::Cm })
    }

    pub fn conflict(&self) -> Option<&Conflict> {
        self.draws.conflict.as_ref()
    }

    pub(super) fn trial(&self, index: usize) -> (&Draw, Dice<'_>) {
        self.draws.trial(index, self.trials.len())
    }

    /// A part of the filter that is fitted too is listed once, as the filter's.
    pub(super) fn unknowns(&self) -> impl Iterator<Item = &Unknown> {
        let is_new = |unknown: &&Unknown| self.filter_unknowns.iter().all(|own| own.key != unknown.key);
        self.uncertainty.unknowns.iter().filter(is_new).chain(&self.filter_unknowns)
    }

    /// All that the range covers.
    pub fn assumed_ranges(&self) -> Vec<AssumedRange> {
        let mut ranges: Vec<AssumedRange> = self.unknowns().filter_map(|unknown| unknown.range.clone()).collect();
        ranges.dedup();
        ranges.extend(self.draws.evidence.as_ref().map(|evidence| evidence.repeatability()));
        ranges
    }
}

fn sum_up(trials: &[Trial], draws: &Draws) -> Option<LikelyMargin> {
    let judged: Vec<&Trial> = trials.iter().filter(|trial| trial.margin_db.is_finite()).collect();
    let margins_db = || judged.iter().map(|trial| trial.margin_db);
    let share = |holds: &dyn Fn(&Trial) -> bool| {
        judged.iter().filter(|trial| holds(trial)).count() as f64 / judged.len() as f64
    };
    let most_often_hz = |probe_of: fn(&Trial) -> usize| {
        let mut times = vec![0; draws.probes.len()];
        for trial in &judged {
            times[probe_of(trial)] += 1;
        }
        draws.probes[(0..times.len()).rev().max_by_key(|&probe| times[probe]).unwrap_or(0)].hz
    };
    let averages_db = || judged.iter().map(|trial| trial.average_margin_db);
    let db = Percentiles::of(margins_db())?;
    Some(LikelyMargin {
        db,
        hz: most_often_hz(|trial| trial.probe),
        lowest_db: margins_db().fold(f64::INFINITY, f64::min),
        highest_db: margins_db().fold(f64::NEG_INFINITY, f64::max),
        chance: share(&|trial| trial.margin_db >= 0.0),
        dm_chance: share(&|trial| trial.dm_is_louder),
        floor_chance: share(&|trial| trial.shown_margin_db > trial.margin_db),
        shown_fail_chance: share(&|trial| trial.shown_margin_db < 0.0),
        to_average_line: Percentiles::of(averages_db()).map(|averages| AverageLineMargin {
            low_db: averages.low,
            middle_db: averages.middle,
            hz: most_often_hz(|trial| trial.average_probe),
            lowest_db: averages_db().fold(f64::INFINITY, f64::min),
        }),
        is_rough: draws.is_rough,
    })
}

/// What a trial makes of scans that are in conflict.
#[derive(Clone, Copy)]
struct Adjustment {
    /// A factor on every level.
    doubt: f64,
    trusts_own_scans: bool,
}

struct Predictor<'a> {
    draws: &'a Draws,
    filter: &'a UncertainFilter,
    describes: PerMode<bool>,
    /// At each source, for a circuit of which at most the stray coupling is open. This saves most of the time.
    unchanging: Option<Vec<Network>>,
    scanned_sets: &'a [usize],
}

impl<'a> Predictor<'a> {
    fn new(
        draws: &'a Draws,
        filter: &'a UncertainFilter,
        unknowns: &[Unknown],
        scanned_sets: &'a [usize],
    ) -> Option<Self> {
        let first = draws.draws.first()?;
        let is_stray =
            |unknown: &Unknown| unknown.range.as_ref().is_none_or(|range| range.subject == Subject::StrayCoupling);
        let has_fixed_frequencies = draws.evidence.is_some() || draws.draws.len() == 1;
        let unchanging = match filter.nominal() {
            Filter::Circuit { circuit, ceiling: None, .. }
                if has_fixed_frequencies && unknowns.iter().all(is_stray) =>
            {
                Some(first.sources.iter().map(|source| circuit_network(circuit, source.hz)).collect())
            }
            _ => None,
        };
        Some(Self {
            draws,
            filter,
            describes: PerMode::new(|mode| filter.nominal().describes(mode)),
            unchanging,
            scanned_sets,
        })
    }

    fn trial(&self, index: usize, count: usize) -> Trial {
        let (draw, mut dice) = self.draws.trial(index, count);
        let doubt = self
            .draws
            .conflict
            .as_ref()
            .map_or(1.0, |conflict| from_db(conflict.doubt_db() * triangular(dice.roll(Key::of("conflict")))));
        // Where the scans disagree, this filter's own may be the one that is wrong.
        let trusts_own_scans = self.draws.conflict.is_none() || dice.roll(Key::of("own scans")) < 0.5;
        let adjustment = Adjustment { doubt, trusts_own_scans };
        match &self.unchanging {
            Some(networks) => {
                let stray_h = self.filter.draw_stray_h(&mut dice);
                self.levels(draw, adjustment, |place, source| {
                    networks[place].with_stray(mutual_impedance(stray_h, source.hz)).on(source.load)
                })
            }
            None => {
                let filter = self.filter.draw(&mut dice);
                self.levels(draw, adjustment, |_, source| filter.response(source.hz, source.load))
            }
        }
    }

    fn levels(&self, draw: &Draw, adjustment: Adjustment, response: impl Fn(usize, &Source) -> Response) -> Trial {
        let mut excess = vec![f64::NAN; self.draws.probes.len()];
        let (mut highest, mut highest_shown, mut highest_over_average) = (0.0, 0.0, 0.0);
        let (mut probe, mut average_probe, mut dm_is_louder) = (0, 0, false);
        for (place, source) in draw.sources.iter().enumerate() {
            let gains = response(place, source).gains(source.impedance);
            let as_scanned = self.as_scanned(draw, source, &gains).filter(|_| adjustment.trusts_own_scans);
            let source = as_scanned.as_ref().unwrap_or(source);
            let volts = adjustment.doubt * self.draws.higher_line_v(source.probe, self.judged(source), &gains);
            let own = volts / source.limit_v;
            excess[source.probe] = excess[source.probe].max(own);
            if own > highest_shown {
                let power = |mode: Mode| passed_v(self.judged(source)[mode], gains.own[mode]).norm_sqr();
                let louder = if power(Mode::Dm) > power(Mode::Cm) { Mode::Dm } else { Mode::Cm };
                if !self.draws.evidence.as_ref().is_some_and(|evidence| evidence.shows_only_floor(source.probe, louder))
                {
                    highest_shown = own;
                }
                if own > highest {
                    (highest, probe, dm_is_louder) = (own, source.probe, louder == Mode::Dm);
                }
            }
            if let Some(limit_v) = source.average_limit_v
                && volts / limit_v > highest_over_average
            {
                (highest_over_average, average_probe) = (volts / limit_v, source.probe);
            }
        }
        Trial {
            excess,
            margin_db: -db(highest),
            shown_margin_db: -db(highest_shown),
            probe,
            dm_is_louder,
            average_margin_db: -db(highest_over_average),
            average_probe,
        }
    }

    /// A mode with no data of the filter is left out.
    #[inline]
    fn judged(&self, source: &Source) -> PerMode<Complex> {
        PerMode::new(|mode| if self.describes[mode] { source.bare[mode] } else { ZERO })
    }

    /// A filter that was scanned needs no model, so the source is scaled until it gives those scans. A scan of one
    /// mode says nothing of the other.
    #[inline]
    fn as_scanned(&self, draw: &Draw, source: &Source, gains: &Gains) -> Option<Source> {
        let evidence =
            self.draws.evidence.as_ref().filter(|evidence| !self.scanned_sets.is_empty() && evidence.is_telling())?;
        let error = from_db(draw.fit.as_ref()?.error_db);
        let predicted_v = |terminal: Terminal| self.draws.level_v(terminal, source.probe, self.judged(source), gains);
        let real_v = |terminal: Terminal, reading: Reading| {
            if reading.is_floor { predicted_v(terminal).min(reading.volts * error) } else { reading.volts * error }
        };
        let scale = |mode: Mode| {
            let scanned_v = |volts: &dyn Fn(Terminal, Reading) -> f64| {
                let of_mode = |terminal, reading| {
                    if terminal == Terminal::Separator(mode.other()) { 0.0 } else { volts(terminal, reading) }
                };
                evidence.scanned_v(source.probe, self.scanned_sets, of_mode)
            };
            Some(scanned_v(&real_v)? / scanned_v(&|terminal, _| predicted_v(terminal))?)
        };
        Some(Source { bare: PerMode::new(|mode| source.bare[mode] * scale(mode).unwrap_or(1.0)), ..*source })
    }
}
