//! All that is open about the converter on its bench. It is the same for every filter, and so is worked out once.

use super::conflict::{DrawFit, find_conflict};
use super::converter_draws::UncertainConverter;
use super::dice::{Dice, Key, Unknown};
use super::draws::{Draw, Draws, Probe, average_line, model_probes, scan_probes, telling_points, worst_points};
use super::evidence::{Responses, ScanEvidence, Set};
use super::filter_draws::UncertainFilter;
use super::peaks::{Peak, Trace, find_peaks};
use super::sampler::Sampler;
use super::split::SplitChain;
use crate::analysis::emission::Emission;
use crate::analysis::job::Job;
use crate::emc::{ConverterModel, Equipment, Limit, Scan, Scans, Terminal};
use crate::network::{Mode, abs};
use crate::spec::{EquipmentSpec, MeasuredSpec};
use crate::units::Dbuv;
use std::sync::{Arc, OnceLock};

/// With 256 draws, an end of the range is off by about 4 % of its width.
const SCAN_DRAWS: usize = 256;
/// Where only the scans' own error and the phase between the modes are open.
const FEW_DRAWS: usize = 32;
const ROUGH_DRAWS: usize = 16;
/// Each draw of a model works out every harmonic again.
const MODEL_DRAWS: usize = 128;
/// Up to this many, the rough draws of a model fit in a frame. Those of a swept one do not.
const FEW_HARMONICS: usize = 500;
const MANY_HARMONICS: usize = 5_000;

enum Knowledge {
    ExactModel,
    UncertainModel { probes: Vec<Probe>, count: usize },
    Scans(Arc<ScanEvidence>),
}

/// What to take from the scans, where that is not the usual.
#[derive(Clone, Copy, Default)]
pub struct Selection<'a> {
    /// The numbers of sets that are not used.
    pub left_out: &'a [usize],
    /// A point of the emission that is to be among the peaks.
    pub point: Option<usize>,
}

pub struct Uncertainty {
    pub converter: Arc<UncertainConverter>,
    /// Of the converter and the fitted filters.
    pub unknowns: Vec<Unknown>,
    knowledge: Knowledge,
    average_line: Option<Limit>,
    rough: OnceLock<Arc<Draws>>,
    settled: OnceLock<Arc<Draws>>,
}

impl Uncertainty {
    /// `None` where there is no noise.
    pub fn new(
        spec: &Arc<EquipmentSpec>,
        equipment: &Equipment,
        emission: &Emission,
        selection: Selection,
    ) -> Option<Arc<Self>> {
        if emission.frequency_hz.is_empty() {
            return None;
        }
        let converter = Arc::new(UncertainConverter::new(spec, equipment));
        let mut unknowns = converter.unknowns();
        let knowledge = match spec.converter.measured() {
            Some(measured) => {
                let evidence = gather(measured, spec, &converter, equipment, emission, selection)?;
                unknowns.extend(evidence.filter_unknowns());
                Knowledge::Scans(Arc::new(evidence))
            }
            None if unknowns.is_empty() => Knowledge::ExactModel,
            None => {
                let bare_v = emission.bare_v();
                let probes = model_probes(emission, &bare_v, &telling_points(equipment, emission, &bare_v));
                let count = if bare_v.len() > MANY_HARMONICS { FEW_DRAWS } else { MODEL_DRAWS };
                probes.first()?;
                Knowledge::UncertainModel { probes, count }
            }
        };
        let average_line = average_line(equipment);
        Some(Arc::new(Self {
            converter,
            unknowns,
            knowledge,
            average_line,
            rough: OnceLock::new(),
            settled: OnceLock::new(),
        }))
    }

    pub fn evidence(&self) -> Option<&Arc<ScanEvidence>> {
        if let Knowledge::Scans(evidence) = &self.knowledge { Some(evidence) } else { None }
    }

    /// The best that can be had at once. `filtered_v` shows where an exact model comes nearest to the limit.
    pub fn draws_at_hand(&self, equipment: &Equipment, emission: &Emission, filtered_v: &[f64]) -> Option<Arc<Draws>> {
        match (&self.knowledge, self.settled.get()) {
            (_, Some(settled)) => Some(settled.clone()),
            (Knowledge::UncertainModel { probes, .. }, None) => {
                let rough = || {
                    let draws =
                        (0..ROUGH_DRAWS).filter_map(|index| self.draw_model(probes, Dice::new(index, ROUGH_DRAWS)));
                    model_draws(probes.clone(), draws.collect(), true)
                };
                let is_swept = equipment.converter.model().is_some_and(ConverterModel::is_swept);
                (emission.frequency_hz.len() <= FEW_HARMONICS && !is_swept)
                    .then(|| self.rough.get_or_init(rough).clone())
            }
            (Knowledge::ExactModel, None) => {
                let points = worst_points(emission, filtered_v);
                let probes = model_probes(emission, &emission.bare_v(), &points);
                let draw = Draw::of_model(equipment, emission, &points, &probes, self.average_line.as_ref());
                Some(model_draws(probes, vec![draw], false))
            }
            (Knowledge::Scans(evidence), None) if self.is_quick() => {
                Some(self.settled.get_or_init(|| unfitted_draws(evidence, FEW_DRAWS, false)).clone())
            }
            (Knowledge::Scans(evidence), None) => {
                Some(self.rough.get_or_init(|| unfitted_draws(evidence, ROUGH_DRAWS, true)).clone())
            }
        }
    }

    fn draw_model(&self, probes: &[Probe], mut dice: Dice) -> Option<Draw> {
        let equipment = self.converter.draw_model(&mut dice)?;
        let emission = Emission::new(&equipment);
        let points = telling_points(&equipment, &emission, &emission.bare_v());
        Some(Draw::of_model(&equipment, &emission, &points, probes, self.average_line.as_ref()))
    }

    /// With the converter known, a sharp resonance stays where it is in every draw, and may lie between the peaks.
    pub fn overlooks(&self, hz: f64) -> bool {
        self.is_quick() && self.evidence().is_some_and(|evidence| !evidence.peaks.iter().any(|peak| peak.is_near(hz)))
    }

    fn is_quick(&self) -> bool {
        let is_one_scan_of_each_mode =
            |evidence: &Arc<ScanEvidence>| evidence.split.is_none() && !evidence.is_telling();
        self.unknowns.is_empty() && self.evidence().is_none_or(is_one_scan_of_each_mode)
    }

    /// Whether `draws_at_hand` gives all that there is.
    pub fn is_settled(&self) -> bool {
        self.settled.get().is_some() || self.is_quick()
    }
}

fn model_draws(probes: Vec<Probe>, draws: Vec<Draw>, is_rough: bool) -> Arc<Draws> {
    Arc::new(Draws { probes, draws, keys: Vec::new(), evidence: None, is_rough, conflict: None })
}

fn unfitted_draws(evidence: &Arc<ScanEvidence>, count: usize, is_rough: bool) -> Arc<Draws> {
    let shared = shared_responses(evidence);
    let draws =
        (0..count).map(|index| Draw::of_scans(evidence, Dice::new(index, count), &[], shared.clone(), index)).collect();
    scan_draws(evidence, draws, Vec::new(), is_rough)
}

fn scan_draws(evidence: &Arc<ScanEvidence>, draws: Vec<Draw>, keys: Vec<Key>, is_rough: bool) -> Arc<Draws> {
    let conflict =
        if is_rough { None } else { find_conflict(evidence, &draws.iter().filter_map(fit_of).collect::<Vec<_>>()) };
    Arc::new(Draws { probes: scan_probes(evidence), draws, keys, evidence: Some(evidence.clone()), is_rough, conflict })
}

/// `None` where the fitted filters differ from draw to draw.
fn shared_responses(evidence: &ScanEvidence) -> Option<Responses> {
    evidence.filter_unknowns().is_empty().then(|| evidence.responses(&mut Dice::new(0, ROUGH_DRAWS)))
}

/// The equipment may hold another detector's traces than the spec does, and the further scans must then match.
fn gather(
    measured: &MeasuredSpec,
    spec: &EquipmentSpec,
    converter: &Arc<UncertainConverter>,
    equipment: &Equipment,
    emission: &Emission,
    selection: Selection,
) -> Option<ScanEvidence> {
    let own_scans = equipment.converter.scans()?;
    let detector_of = |scans: &Scans| scans.each().next().and_then(|scan| scan.detector);
    let other_detector =
        detector_of(own_scans).filter(|&own| Some(own) != detector_of(measured.scan_sets[0].sources.scans()));
    let mut sets: Vec<Set> = Vec::new();
    let mut traces = Vec::new();
    for set in measured.scan_sets.iter().filter(|set| !selection.left_out.contains(&set.number)) {
        let scans = match other_detector {
            _ if sets.is_empty() => Some(own_scans.clone()),
            Some(detector) => set.sources.scans().by_detector(detector),
            None => Some(set.sources.scans().clone()),
        };
        let Some(scans) = scans else { continue };
        traces.extend(scans.as_magnitudes().into_iter().map(|scan: Scan| Trace::new(sets.len(), scan)));
        let first_fitted = sets.iter().find_map(|set| set.fitted.as_ref());
        let fitted = set
            .fitted
            .as_ref()
            .map(|spec| UncertainFilter::new(spec, spec.nominal().filter, converter.is_on_dc, first_fitted));
        sets.push(Set { number: set.number, fitted, captured: scans.captured().cloned() });
    }

    let heard_at = |(point, gain): (usize, f64)| Peak {
        hz: emission.source_hz[point],
        tuned_hz: emission.frequency_hz[point],
        limit_v: emission.limit_v[point] / gain,
        readings: Vec::new(),
    };
    let given = emission.skirts.iter().copied().chain(selection.point.map(|point| (point, 1.0)));
    let peaks = find_peaks(&traces, &equipment.setup.limit, given.map(heard_at).collect());
    let frequency_hz: Vec<f64> = peaks.iter().map(|peak| peak.hz).collect();
    let has = |terminal: Terminal| traces.iter().any(|trace| trace.scan.terminal == terminal);
    let converts_modes = sets.iter().flat_map(|set| &set.fitted).any(|fitted| fitted.nominal().converts_modes());
    let has_both_modes = Mode::BOTH.into_iter().all(|mode| has(Terminal::Separator(mode)));
    // With one set there is nothing to compare, and what a filter converts is taken for each mode's own noise.
    let has_lines = traces.iter().any(|trace| !matches!(trace.scan.terminal, Terminal::Separator(_)));
    let mixes_modes = has_lines || converts_modes && has_both_modes && sets.len() > 1;
    (!peaks.is_empty()).then(|| ScanEvidence {
        converter: converter.clone(),
        loads: frequency_hz.iter().map(|&hz| equipment.setup.lisn.load(hz)).collect(),
        blends: own_scans.captured().filter(|_| !mixes_modes).map(|captured| {
            let reception = &captured.reception;
            frequency_hz.iter().map(|&hz| reception.blend(reception.tuning_at(hz), captured.detector())).collect()
        }),
        split: mixes_modes.then(|| SplitChain::new(measured.kind, &equipment.setup.lisn, &frequency_hz)),
        repeatability_db: spec.parameters[measured.keys.repeatability_db].range.nominal,
        sets,
        traces,
        peaks,
    })
}

/// Works out the draws that are not at hand, and leaves them with the `Uncertainty`.
pub struct Settling {
    uncertainty: Arc<Uncertainty>,
    sampler: Option<Sampler>,
    shared: Option<Responses>,
    draws: Vec<Draw>,
    /// Of a model, a draw that makes no converter is left out.
    tried: usize,
}

impl Settling {
    pub fn new(uncertainty: &Arc<Uncertainty>) -> Self {
        let evidence = uncertainty.evidence().filter(|_| !uncertainty.is_settled());
        Self {
            uncertainty: uncertainty.clone(),
            sampler: evidence.filter(|evidence| evidence.is_telling()).map(Sampler::new),
            shared: evidence.and_then(|evidence| shared_responses(evidence)),
            draws: Vec::new(),
            tried: 0,
        }
    }

    fn count(&self) -> usize {
        if let Knowledge::UncertainModel { count, .. } = self.uncertainty.knowledge { count } else { SCAN_DRAWS }
    }

    fn next_draw(&self) -> Option<Draw> {
        let (index, dice) = (self.tried, Dice::new(self.tried, self.count()));
        match (&self.uncertainty.knowledge, &self.sampler) {
            (Knowledge::Scans(evidence), Some(sampler)) => {
                let particle = &sampler.kept[index % sampler.kept.len()];
                let dice = dice.with_fitted(&sampler.keys, &particle.rolls);
                Some(Draw::of_scans(evidence, dice, &particle.rolls, Some(particle.responses.clone()), index))
            }
            (Knowledge::Scans(evidence), None) => Some(Draw::of_scans(evidence, dice, &[], self.shared.clone(), index)),
            (Knowledge::UncertainModel { probes, .. }, _) => self.uncertainty.draw_model(probes, dice),
            (Knowledge::ExactModel, _) => None,
        }
    }

    fn finished(&mut self) -> Arc<Draws> {
        let draws = std::mem::take(&mut self.draws);
        let evidence = match &self.uncertainty.knowledge {
            Knowledge::Scans(evidence) => evidence,
            Knowledge::UncertainModel { probes, .. } => return model_draws(probes.clone(), draws, false),
            Knowledge::ExactModel => return model_draws(Vec::new(), draws, false),
        };
        scan_draws(evidence, draws, self.sampler.take().map(|sampler| sampler.keys).unwrap_or_default(), false)
    }
}

fn fit_of(draw: &Draw) -> Option<DrawFit<'_>> {
    let fit = draw.fit.as_ref()?;
    let levels = draw.sources.iter().map(|source| (abs(source.bare.dm).max(abs(source.bare.cm)), source.hz));
    let (volts, hz) = levels.filter(|(volts, _)| !volts.is_nan()).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(DrawFit {
        offsets_db: &fit.offsets_db,
        misfits_db: &fit.misfits_db,
        scatter_db: fit.scatter_db,
        loudest: (Dbuv::from_volts(volts), hz),
    })
}

impl Job for Settling {
    fn step(&mut self) -> bool {
        if self.uncertainty.is_settled() {
            return false;
        }
        if self.sampler.as_mut().is_some_and(Sampler::step) {
            return true;
        }
        if self.tried < self.count() {
            self.draws.extend(self.next_draw());
            self.tried += 1;
        } else {
            let draws = self.finished();
            self.uncertainty.settled.get_or_init(|| draws);
        }
        true
    }

    fn progress(&self) -> f64 {
        let drawn = self.tried as f64 / self.count() as f64;
        match &self.sampler {
            _ if self.uncertainty.is_settled() => 1.0,
            Some(sampler) => 0.9 * sampler.progress() + 0.1 * drawn,
            None => drawn,
        }
    }
}
