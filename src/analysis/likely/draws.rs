//! Converters that could each be the real one, as noise sources at a few dozen frequencies.

use super::conflict::Conflict;
use super::converter_draws::DrawnImpedance;
use super::dice::{Dice, Key};
use super::evidence::{Responses, ScanEvidence};
use super::peaks::{BINS_PER_DECADE, Peak};
use crate::analysis::emission::Emission;
use crate::emc::{ConverterModel, Detector, Equipment, Gains, Limit, Load, Terminal};
use crate::network::{Complex, PerMode, ZERO, abs, real};
use crate::units::Dbuv;
use std::sync::Arc;

/// Up to about here a filter's loss rises steeply.
const RISES_TO_HZ: f64 = 2e6;

/// A frequency at which the draws are compared.
#[derive(Clone, Copy)]
pub struct Probe {
    /// Where the receiver is tuned.
    pub hz: f64,
    /// The scan, or the model with no filter, over the limit. NaN where the first scan has no point.
    pub reference: f64,
}

#[derive(Clone, Copy)]
pub struct Source {
    pub probe: usize,
    pub hz: f64,
    pub limit_v: f64,
    /// Of a steady model that is held against another line.
    pub average_limit_v: Option<f64>,
    pub impedance: PerMode<Complex>,
    pub load: Load,
    /// On a line, with no filter.
    pub bare: PerMode<Complex>,
}

impl Source {
    /// Of the lines that it must meet.
    pub fn lower_limit_v(&self) -> f64 {
        self.average_limit_v.map_or(self.limit_v, |average_v| average_v.min(self.limit_v))
    }
}

/// A mode with no noise passes none, even where the filter's gain is not known.
#[inline]
pub fn passed_v(bare: Complex, gain: Complex) -> Complex {
    if bare == ZERO { ZERO } else { gain * bare }
}

pub struct Draw {
    pub impedance: DrawnImpedance,
    pub sources: Vec<Source>,
    /// One for each of the draws' keys.
    pub rolls: Vec<f64>,
    /// Of a converter that is known by its scans.
    pub fit: Option<ScanFit>,
}

pub struct ScanFit {
    pub responses: Responses,
    pub offsets_db: Vec<f64>,
    pub scatter_db: f64,
    pub misfits_db: Vec<f64>,
    /// How much higher the real peaks are than a scan of them.
    pub error_db: f64,
}

pub struct Draws {
    pub probes: Vec<Probe>,
    pub draws: Vec<Draw>,
    /// Those whose numbers the scans have chosen.
    pub keys: Vec<Key>,
    /// `None` for a model. Its modes add as magnitudes, as in its estimate.
    pub evidence: Option<Arc<ScanEvidence>>,
    /// A first answer, from a few draws that are not yet fitted to the scans.
    pub is_rough: bool,
    pub conflict: Option<Conflict>,
}

impl Draws {
    /// The one converter that has every value as typed. Of a long scan it keeps the highest of points that lie close.
    pub fn as_typed(equipment: &Equipment, emission: &Emission) -> Self {
        const FINE_BINS_PER_DECADE: f64 = 500.0;
        let bare_v = emission.bare_v();
        let points = worst_points_in_bins(emission, &bare_v, FINE_BINS_PER_DECADE);
        let probes = model_probes(emission, &bare_v, &points);
        let average = average_line(equipment);
        let draws = vec![Draw::of_model(equipment, emission, &points, &probes, average.as_ref())];
        Self { probes, draws, keys: Vec::new(), evidence: None, is_rough: false, conflict: None }
    }

    #[inline]
    pub fn level_v(&self, terminal: Terminal, probe: usize, bare: PerMode<Complex>, gains: &Gains) -> f64 {
        match terminal {
            Terminal::HighestLine => self.higher_line_v(probe, bare, gains),
            _ => self.one_terminal_v(terminal, probe, bare, gains),
        }
    }

    #[inline]
    fn one_terminal_v(&self, terminal: Terminal, probe: usize, bare: PerMode<Complex>, gains: &Gains) -> f64 {
        let gain = gains.at(terminal);
        let (dm, cm) = (passed_v(bare.dm, gain.dm), passed_v(bare.cm, gain.cm));
        match self.evidence.as_ref().map(|evidence| &evidence.blends) {
            Some(Some(blends)) => blends[probe].level_v(PerMode { dm, cm }),
            Some(None) => abs(dm + cm),
            None => abs(dm) + abs(cm),
        }
    }

    #[inline]
    pub fn higher_line_v(&self, probe: usize, bare: PerMode<Complex>, gains: &Gains) -> f64 {
        let line_v = self.one_terminal_v(Terminal::Line, probe, bare, gains);
        line_v.max(self.one_terminal_v(Terminal::Neutral, probe, bare, gains))
    }

    /// The least that the higher line can have, with modes of these magnitudes.
    #[inline]
    pub fn least_sum_v(&self, PerMode { dm, cm }: PerMode<f64>) -> f64 {
        match &self.evidence {
            Some(evidence) if evidence.blends.is_some() => dm.max(cm),
            Some(_) => (dm * dm + cm * cm).sqrt(),
            None => dm + cm,
        }
    }

    /// For the `index`th of `count` trials, which go round the draws.
    pub fn trial(&self, index: usize, count: usize) -> (&Draw, Dice<'_>) {
        let draw = &self.draws[index % self.draws.len()];
        (draw, Dice::new(index, count.next_power_of_two().max(2)).with_fitted(&self.keys, &draw.rolls))
    }
}

impl Draw {
    pub fn of_scans(
        evidence: &ScanEvidence,
        mut dice: Dice,
        rolls: &[f64],
        responses: Option<Responses>,
        index: usize,
    ) -> Self {
        let responses = responses.unwrap_or_else(|| evidence.responses(&mut dice));
        let guess = evidence.guess(&mut dice, responses);
        let noise = evidence.draw_noise(&guess, &mut dice, &mut Key::of("noise").and(index as u64).random());
        let error_db = evidence.draw_scan_error_db(&mut dice);
        let source = |(probe, bare): (usize, PerMode<Complex>)| {
            let peak = &evidence.peaks[probe];
            let (impedance, load) = (guess.impedance.at(0, peak.hz), evidence.loads[probe]);
            Source { probe, hz: peak.hz, limit_v: peak.limit_v, average_limit_v: None, impedance, load, bare }
        };
        let sources = noise.bare.into_iter().enumerate().map(source).collect();
        let fit = ScanFit {
            responses: guess.responses,
            offsets_db: guess.errors.offsets_db,
            scatter_db: guess.errors.scatter_db,
            misfits_db: noise.misfits_db,
            error_db,
        };
        Self { impedance: guess.impedance, sources, rolls: rolls.to_vec(), fit: Some(fit) }
    }

    /// At the emission's `points`, each of which counts at the probe of its bin, or else at the nearest.
    pub fn of_model(
        equipment: &Equipment,
        emission: &Emission,
        points: &[usize],
        probes: &[Probe],
        average: Option<&Limit>,
    ) -> Self {
        let impedance = DrawnImpedance::Of(equipment.converter.clone());
        let mut sources = Vec::with_capacity(points.len() * emission.volts.len());
        for (bin, &point) in points.iter().enumerate() {
            let (tuned_hz, hz) = (emission.frequency_hz[point], emission.source_hz[point]);
            // Beside a peak two probes lie close, and the nearer would get only the draws that peak there.
            let probe = if points.len() == probes.len() { bin } else { nearest_probe(probes, tuned_hz) };
            for (operating_point, volts) in emission.volts.iter().enumerate() {
                sources.push(Source {
                    probe,
                    hz,
                    limit_v: emission.limit_v[point],
                    average_limit_v: average.and_then(|line| line.at(tuned_hz)).map(Dbuv::volts),
                    impedance: impedance.at(operating_point, hz),
                    load: equipment.setup.lisn.load(hz),
                    bare: PerMode::new(|mode| real(volts[mode].as_ref().map_or(0.0, |volts| volts[point]))),
                });
            }
        }
        Self { impedance, sources, rolls: Vec::new(), fit: None }
    }
}

fn nearest_probe(probes: &[Probe], hz: f64) -> usize {
    let above = probes.partition_point(|probe| probe.hz < hz).min(probes.len() - 1);
    let below = above.saturating_sub(1);
    if hz - probes[below].hz < probes[above].hz - hz { below } else { above }
}

/// Of a steady model, whose levels hold for every line. Any other converter has a partner for the other line.
pub fn average_line(equipment: &Equipment) -> Option<Limit> {
    equipment.setup.other_line(Detector::Average).filter(|_| equipment.converter.is_steady_model())
}

/// The same as `worst_points`, for a model behind a filter that is not known yet.
pub fn telling_points(equipment: &Equipment, emission: &Emission, bare_v: &[f64]) -> Vec<usize> {
    /// A filter's loss rises by about this power of the frequency.
    const POWER: i32 = 3;
    if !equipment.converter.model().is_some_and(ConverterModel::is_swept) {
        return worst_points(emission, bare_v);
    }
    // A band is nearly level, so its low edge decides.
    let filtered = |(volts, hz): (&f64, &f64)| volts / hz.min(RISES_TO_HZ).powi(POWER);
    worst_points(emission, &bare_v.iter().zip(emission.source_hz.iter()).map(filtered).collect::<Vec<_>>())
}

/// In each bin of frequency, the emission's point at which `volts` is highest over the limit.
pub fn worst_points(emission: &Emission, volts: &[f64]) -> Vec<usize> {
    worst_points_in_bins(emission, volts, BINS_PER_DECADE)
}

/// A steep filter leaves most noise just above the start of the limit, or a step down in it, where the loudest harmonic
/// with no filter need not be the one that decides. So the bins start narrow there, and widen.
fn worst_points_in_bins(emission: &Emission, volts: &[f64], bins_per_decade: f64) -> Vec<usize> {
    /// A bin is no wider than this share of its distance from that start, on a logarithmic scale. The filter has then
    /// gained three times as much on the way there as it can over the bin.
    const WIDENING: f64 = 1.0 / 3.0;
    /// Over this ratio, even 120 dB a decade is only half a decibel.
    const NARROWEST_RATIO: f64 = 1.01;
    /// The limit falls by 3 dB or more from one point to the next.
    const STEP_DOWN: f64 = 0.7;
    let widest_ratio = 10_f64.powf(bins_per_decade.recip());
    let excess = |point: usize| volts[point] / emission.limit_v[point];
    let mut points: Vec<usize> = Vec::new();
    let (mut start_hz, mut bin_ends_hz, mut limit_before_v) = (0.0, 0.0, 0.0);
    for (point, &hz) in emission.frequency_hz.iter().enumerate().filter(|&(point, _)| !volts[point].is_nan()) {
        let steps_down = hz < RISES_TO_HZ && emission.limit_v[point] < STEP_DOWN * limit_before_v;
        limit_before_v = emission.limit_v[point];
        match points.last_mut() {
            Some(worst) if hz < bin_ends_hz && !steps_down => {
                *worst = if excess(point) > excess(*worst) { point } else { *worst };
            }
            _ => {
                if points.is_empty() || steps_down {
                    (start_hz, bin_ends_hz) = (hz, hz);
                } else {
                    bin_ends_hz = hz * (hz / start_hz).powf(WIDENING).max(NARROWEST_RATIO).min(widest_ratio);
                }
                points.push(point);
            }
        }
    }
    points
}

pub fn model_probes(emission: &Emission, bare_v: &[f64], points: &[usize]) -> Vec<Probe> {
    let probe =
        |&point: &usize| Probe { hz: emission.frequency_hz[point], reference: bare_v[point] / emission.limit_v[point] };
    points.iter().map(probe).collect()
}

pub fn scan_probes(evidence: &ScanEvidence) -> Vec<Probe> {
    let probe = |(index, peak): (usize, &Peak)| {
        let volts = evidence.scanned_v(index, &[0], |_, reading| reading.volts);
        Probe { hz: peak.tuned_hz, reference: volts.map_or(f64::NAN, |volts| volts / peak.limit_v) }
    };
    evidence.peaks.iter().enumerate().map(probe).collect()
}
