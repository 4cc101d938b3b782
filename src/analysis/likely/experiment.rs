//! The one next step that would narrow the likely range most.
//!
//! Each trial is taken in turn for the truth, and says what the experiment would show. What is left of the margin's
//! spread once that is known is the width to expect.

use super::dice::{AssumedRange, Key, Subject, triangular};
use super::draws::Source;
use super::evidence::ScanEvidence;
use super::prediction::Likely;
use super::regression::width_left_db;
use crate::emc::{Circuit, Load, Network, Side, Terminal, TrialPart, circuit_network, circuit_with_real_parts};
use crate::network::{Conductors, Mode, abs};
use crate::sorting::Sort;
use crate::spec::Place;
use crate::units::{Dbuv, db};
use serde::Serialize;

/// A narrower range is little more than a scan's own error, and a smaller gain is lost in that.
const NARROW_ENOUGH_DB: f64 = 4.5;
const LEAST_GAIN_DB: f64 = 1.0;
const LEAST_GAIN_SHARE: f64 = 0.1;
/// The margin is least at one of these few frequencies in nearly every trial.
const DECIDING_PROBES: usize = 6;
/// A reading at the floor lies about this far under the level that counts as the floor's top.
const FLOOR_UNDER_TOP_DB: f64 = 4.0;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Experiment {
    /// Scan as the first time, with this part added to whatever was fitted.
    AddPart {
        part: TrialPart,
        side: Side,
    },
    RemoveFilter,
    /// `HighestLine` stands for those of three phases that have no scan yet.
    OtherLine(Terminal),
    Separator,
    /// Where no simpler step helps.
    ScanThisFilter,
    /// Measure or look up what is assumed at a place.
    FindOut {
        place: Place,
        subject: Subject,
    },
}

impl Experiment {
    /// How much of its gain counts. The analyser and a part from the drawer are at hand; other instruments may not be.
    fn ease(&self) -> f64 {
        match self {
            Self::AddPart { .. } | Self::OtherLine(_) => 1.0,
            Self::RemoveFilter => 0.8,
            Self::FindOut { subject: Subject::Typed | Subject::Parasitic(_), .. } => 0.7,
            Self::Separator | Self::ScanThisFilter | Self::FindOut { .. } => 0.5,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Suggestion {
    pub experiment: Experiment,
    /// Of the likely range: now, and what to expect afterwards.
    pub width_db: f64,
    pub expected_width_db: f64,
}

/// One column of figures for each thing that an experiment shows, with a value for each trial.
type Columns = Vec<Vec<f64>>;

struct Planner<'a> {
    likely: &'a Likely,
    probes: Vec<usize>,
    excess_db: Columns,
    margins_db: Vec<f64>,
}

impl Likely {
    pub fn is_worth_narrowing(&self) -> bool {
        self.margin.db.width() > NARROW_ENOUGH_DB
    }

    /// `is_safe` says whether a part may be added to the fitted filter.
    pub fn best_experiment(&self, is_safe: &dyn Fn(TrialPart) -> bool) -> Option<Suggestion> {
        let width_db = self.margin.db.width();
        let planner = Planner::new(self);
        let mut options = planner.findings_out();
        if let Some(evidence) = &self.draws.evidence {
            options.extend(planner.scans(evidence, is_safe));
        }
        let suggest = |(experiment, known): (Experiment, Columns)| {
            let expected_width_db = width_left_db(&known, &planner.excess_db, &planner.margins_db)?;
            let is_useful = width_db - expected_width_db >= LEAST_GAIN_DB.max(LEAST_GAIN_SHARE * width_db);
            is_useful.then_some(Suggestion { experiment, width_db, expected_width_db })
        };
        let worth = |suggestion: &Suggestion| (width_db - suggestion.expected_width_db) * suggestion.experiment.ease();
        options.into_iter().filter_map(suggest).max_by(|a, b| worth(a).total_cmp(&worth(b))).or_else(|| {
            let expected_width_db = 2.5 * self.draws.evidence.as_ref()?.repeatability_db + LEAST_GAIN_DB;
            let is_new = self.scanned_sets.is_empty() && expected_width_db < width_db;
            is_new.then_some(Suggestion { experiment: Experiment::ScanThisFilter, width_db, expected_width_db })
        })
    }
}

impl<'a> Planner<'a> {
    fn new(likely: &'a Likely) -> Self {
        let trials = &likely.trials;
        let times_deciding = |probe: &usize| trials.iter().filter(|trial| trial.probe == *probe).count();
        let mut probes: Vec<usize> = (0..likely.draws.probes.len()).filter(|probe| times_deciding(probe) > 0).collect();
        probes.order_by_key(|probe| std::cmp::Reverse(times_deciding(probe)));
        probes.truncate(DECIDING_PROBES);
        // Far under the deciding level, or in a gap, it does not matter how far.
        let column =
            |&probe: &usize| trials.iter().map(|trial| db(trial.excess[probe]).max(-trial.margin_db - 30.0)).collect();
        let excess_db = probes.iter().map(column).collect();
        Self { likely, probes, excess_db, margins_db: trials.iter().map(|trial| trial.margin_db).collect() }
    }

    fn trials(&self) -> std::ops::Range<usize> {
        0..self.margins_db.len()
    }

    fn findings_out(&self) -> Vec<(Experiment, Columns)> {
        let mut options: Vec<(Experiment, Columns)> = Vec::new();
        for unknown in self.likely.unknowns() {
            let Some(AssumedRange { place, subject, .. }) = &unknown.range else { continue };
            let is_here =
                |experiment: &Experiment| matches!(experiment, Experiment::FindOut { place: own, .. } if own == place);
            let rolls = self.trials().map(|index| self.likely.trial(index).1.roll(unknown.key)).collect();
            match options.iter_mut().find(|(experiment, _)| is_here(experiment)) {
                Some((_, known)) => known.push(rolls),
                None => options.push((Experiment::FindOut { place: place.clone(), subject: *subject }, vec![rolls])),
            }
        }
        options
    }

    fn scans(&self, evidence: &ScanEvidence, is_safe: &dyn Fn(TrialPart) -> bool) -> Vec<(Experiment, Columns)> {
        let fitted = self.fitted_networks(evidence);
        let of_first_set = || evidence.traces.iter().filter(|trace| trace.set == 0);
        let as_before: Vec<Terminal> = of_first_set().map(|trace| trace.scan.terminal).collect();
        let floor_dbuv = |hz: f64| {
            of_first_set().find_map(|trace| trace.floor.top_dbuv(hz)).map_or(0.0, |top| top - FLOOR_UNDER_TOP_DB)
        };
        let scan = |terminals: &[Terminal], network: &dyn Fn(usize, usize, f64) -> Network| -> Columns {
            let column = |terminal: Terminal, place: usize| -> Vec<f64> {
                let reading = |trial: usize| {
                    let source = self.source(trial, place);
                    let error_db = evidence.repeatability_db * triangular(Key::of((trial, place)).random().f64());
                    level_dbuv(source, network(trial, place, source.hz), terminal).max(floor_dbuv(source.hz)) + error_db
                };
                self.trials().map(reading).collect()
            };
            terminals
                .iter()
                .flat_map(|&terminal| (0..self.probes.len()).map(move |place| column(terminal, place)))
                .collect()
        };

        let mut options = Vec::new();
        let is_on_dc = evidence.converter.is_on_dc;
        let conductors = evidence.converter.conductors();
        let has_filter = evidence.sets[0].fitted.is_some();
        for part in TrialPart::drawer(is_on_dc).into_iter().filter(|&part| is_safe(part)) {
            let real: Vec<Circuit> = self.trials().map(|trial| real_part(part, conductors, is_on_dc, trial)).collect();
            let after =
                scan(&as_before, &|trial, place, hz| fitted[trial][place].then(circuit_network(&real[trial], hz)));
            let before =
                scan(&as_before, &|trial, place, hz| circuit_network(&real[trial], hz).then(fitted[trial][place]));
            options.extend(has_filter.then_some((Experiment::AddPart { part, side: Side::Mains }, after)));
            options.push((Experiment::AddPart { part, side: Side::Converter }, before));
        }
        if evidence.sets.iter().all(|set| set.fitted.is_some()) {
            options.push((Experiment::RemoveFilter, scan(&as_before, &|_, _, _| Network::THROUGH)));
        }
        // With an earthed return there is one LISN, and so no other terminal to scan.
        if evidence.loads.iter().any(Load::is_earthed) {
            return options;
        }
        let unchanged = |trial: usize, place: usize, _| fitted[trial][place];
        let is_scanned = |terminal: Terminal| evidence.traces.iter().any(|trace| trace.scan.terminal == terminal);
        let pairs: &[_] = match conductors {
            Conductors::Two => &[(Terminal::Line, Terminal::Neutral), (Terminal::Neutral, Terminal::Line)],
            Conductors::Three => &[(Terminal::Line, Terminal::HighestLine)],
        };
        for &(own, other) in pairs {
            if is_scanned(own) && !is_scanned(other) {
                options.push((Experiment::OtherLine(other), scan(&[other], &unchanged)));
            }
        }
        let modes = Mode::BOTH.map(Terminal::Separator);
        if !modes.into_iter().any(is_scanned) {
            options.push((Experiment::Separator, scan(&modes, &unchanged)));
        }
        options
    }

    fn source(&self, trial: usize, place: usize) -> &Source {
        &self.likely.trial(trial).0.sources[self.probes[place]]
    }

    /// For each trial, at each of the deciding probes.
    fn fitted_networks(&self, evidence: &ScanEvidence) -> Vec<Vec<Network>> {
        let of_trial = |trial: usize| {
            let filter = evidence.sets[0].fitted.as_ref().map(|fitted| fitted.draw(&mut self.likely.trial(trial).1));
            let at = |place: usize| {
                filter.as_ref().map_or(Network::THROUGH, |filter| filter.network(self.source(trial, place).hz))
            };
            (0..self.probes.len()).map(at).collect()
        };
        self.trials().map(of_trial).collect()
    }
}

fn real_part(part: TrialPart, conductors: Conductors, is_on_dc: bool, trial: usize) -> Circuit {
    let mut random = Key::of("trial part").and(trial as u64).random();
    let ideal = Circuit { stages: vec![part.stage()], conductors };
    circuit_with_real_parts(&ideal, &mut |_, lack| lack.range(is_on_dc).at(random.f64())).unwrap_or(ideal)
}

fn level_dbuv(source: &Source, network: Network, terminal: Terminal) -> f64 {
    let gains = network.on(source.load).gains(source.impedance);
    let volts = |terminal: Terminal| {
        let gain = gains.at(terminal);
        abs(gain.dm * source.bare.dm + gain.cm * source.bare.cm)
    };
    let other_v = if terminal == Terminal::HighestLine { volts(Terminal::Neutral) } else { 0.0 };
    let own_v = volts(terminal);
    Dbuv::from_volts(if other_v > own_v { other_v } else { own_v }).0
}
