//! The likely range over frequency, for the plots.

use super::draws::{Draw, Source};
use super::peaks::Peak;
use super::prediction::Likely;
use crate::emc::{Lisn, Terminal};
use crate::network::Percentiles;
use crate::network::{Complex, Mode, PerMode, Series, Span, abs};
use crate::sorting::Sort;
use crate::units::{Dbuv, db};

/// A range is smoother than any one curve in it, so a coarse grid will do.
const POINTS_PER_DECADE: f64 = 24.0;
const MOST_TRIALS: usize = 128;
/// No two harmonics are further apart than this ratio.
const HARMONICS_APART: f64 = 2.0;

/// NaN is a gap.
#[derive(Clone)]
pub struct RangeCurve {
    pub frequency_hz: Series,
    pub low: Series,
    pub middle: Series,
    pub high: Series,
}

impl RangeCurve {
    fn new(frequency_hz: Series, mut at: impl FnMut(usize) -> Option<Percentiles>) -> Self {
        let points: Vec<Percentiles> =
            (0..frequency_hz.len()).map(|index| at(index).unwrap_or(Percentiles::GAP)).collect();
        let series = |value: fn(&Percentiles) -> f64| points.iter().map(value).collect();
        Self {
            low: series(|point| point.low),
            middle: series(|point| point.middle),
            high: series(|point| point.high),
            frequency_hz,
        }
    }

    /// Widened where it must be, since the range is worked out at fewer points than `values` is.
    pub fn holding(self, values: &[f64]) -> Self {
        let joined = |end: &[f64], join: fn(f64, f64) -> f64| {
            end.iter().zip(values).map(|(&end, &value)| join(end, value)).collect()
        };
        Self { low: joined(&self.low, f64::min), high: joined(&self.high, f64::max), ..self }
    }
}

/// What the scans say of the converter itself.
pub struct InferredNoise {
    /// With no filter, at the scans' peaks.
    pub bare_dbuv: PerMode<RangeCurve>,
    /// DM's share of the power in the first scan, in per cent.
    pub dm_share_pct: RangeCurve,
}

impl Likely {
    /// On the higher line. Between the probes it is `reference_dbuv`, which is the scan or the model with no filter,
    /// moved as the probes either side are.
    pub fn noise_dbuv(&self, frequency_hz: &Series, reference_dbuv: &[f64]) -> RangeCurve {
        let mut changes: Vec<(f64, Percentiles)> = Vec::new();
        for (index, probe) in self.draws.probes.iter().enumerate() {
            let change_db = Percentiles::of(self.trials.iter().map(|trial| db(trial.excess[index] / probe.reference)));
            changes.push((probe.hz, change_db.unwrap_or(Percentiles::GAP)));
        }
        changes.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut above = 0;
        let mut change_at = |hz: f64| {
            while above + 1 < changes.len() && changes[above].0 < hz {
                above += 1;
            }
            let ((from_hz, from), (to_hz, to)) = (changes[above.saturating_sub(1)], changes[above]);
            let fraction = if hz >= to_hz { 1.0 } else { ((hz - from_hz) / (to_hz - from_hz)).max(0.0) };
            // Next to a gap, the probe that has data stands alone.
            let mix = |from: f64, to: f64| {
                if from.is_nan() || to.is_nan() {
                    if fraction < 0.5 { from } else { to }
                } else {
                    from + (to - from) * fraction
                }
            };
            Percentiles {
                low: mix(from.low, to.low),
                middle: mix(from.middle, to.middle),
                high: mix(from.high, to.high),
            }
        };
        RangeCurve::new(frequency_hz.clone(), |index| {
            let (change, dbuv) = (change_at(frequency_hz[index]), reference_dbuv[index]);
            Some(Percentiles { low: dbuv + change.low, middle: dbuv + change.middle, high: dbuv + change.high })
        })
    }

    /// The same, along the tops of the scans' peaks, where a band through every point would be too spiky to read.
    /// `None` for a model.
    pub fn peaks_dbuv(&self) -> Option<RangeCurve> {
        let evidence = self.draws.evidence.as_ref()?;
        let peaks = &evidence.peaks;
        let is_between_harmonics = |own: &Peak| {
            let near = Span::new(own.hz / HARMONICS_APART, own.hz * HARMONICS_APART);
            !own.shows_noise()
                && peaks.iter().any(|other| other.hz > own.hz && other.shows_noise() && near.contains(other.hz))
        };
        let shown: Vec<usize> = (0..peaks.len()).filter(|&peak| !is_between_harmonics(&peaks[peak])).collect();
        let dbuv = |peak: usize| {
            Percentiles::of(
                self.trials.iter().map(|trial| Dbuv::from_volts(trial.excess[peak] * peaks[peak].limit_v).0),
            )
        };
        Some(RangeCurve::new(shown.iter().map(|&peak| peaks[peak].hz).collect(), |point| dbuv(shown[point])))
    }

    pub fn loss_db(&self, span: Span, lisn: &Lisn, operating_point: usize) -> PerMode<RangeCurve> {
        let grid: Series = span.log_grid(POINTS_PER_DECADE).into();
        let loads: Vec<_> = grid.iter().map(|&hz| lisn.load(hz)).collect();
        let of_trial = |index: usize| -> Vec<PerMode<f64>> {
            let (draw, mut dice) = self.trial(index);
            let filter = self.filter.draw(&mut dice);
            let loss_db = |(&hz, &load): (&f64, _)| {
                let gains = filter.response(hz, load).gains(draw.impedance.at(operating_point, hz));
                PerMode::new(|mode| -db(abs(gains.own[mode])))
            };
            grid.iter().zip(&loads).map(loss_db).collect()
        };
        let trials: Vec<_> =
            (0..self.trials.len()).step_by(self.trials.len().div_ceil(MOST_TRIALS)).map(of_trial).collect();
        PerMode::new(|mode| {
            RangeCurve::new(grid.clone(), |point| Percentiles::of(trials.iter().map(|trial| trial[point][mode])))
        })
    }

    /// Of the converter's impedance: its magnitude, or its phase. `None` where it is known.
    pub fn source(&self, span: Span, operating_point: usize, value: fn(Complex) -> f64) -> Option<PerMode<RangeCurve>> {
        let grid: Series = span.log_grid(POINTS_PER_DECADE).into();
        let of_draw =
            |draw: &Draw| -> Vec<_> { grid.iter().map(|&hz| draw.impedance.at(operating_point, hz)).collect() };
        let draws: Vec<_> = self.draws.draws.iter().map(of_draw).collect();
        draws.iter().any(|draw| *draw != draws[0]).then(|| {
            PerMode::new(|mode| {
                RangeCurve::new(grid.clone(), |point| {
                    Percentiles::of(draws.iter().map(|draw| value(draw[point][mode])))
                })
            })
        })
    }

    /// `None` for a model.
    pub fn inferred_noise(&self) -> Option<InferredNoise> {
        let evidence = self.draws.evidence.as_ref()?;
        let peaks: Vec<usize> = (0..evidence.peaks.len()).filter(|&peak| evidence.peaks[peak].shows_noise()).collect();
        let frequency_hz: Series = peaks.iter().map(|&peak| evidence.peaks[peak].hz).collect();
        let curve = |value: &dyn Fn(&Draw, &Source) -> f64| {
            let at = |point: usize| {
                Percentiles::of(self.draws.draws.iter().map(|draw| value(draw, &draw.sources[peaks[point]])))
            };
            RangeCurve::new(frequency_hz.clone(), at)
        };
        let dm_share_pct = |draw: &Draw, source: &Source| {
            let Some(fit) = &draw.fit else { return f64::NAN };
            let gain = fit.responses[0][source.probe].gains(source.impedance).at(Terminal::Line);
            let [dm, cm] = Mode::BOTH.map(|mode| (gain[mode] * source.bare[mode]).norm_sqr());
            100.0 * dm / (dm + cm)
        };
        Some(InferredNoise {
            bare_dbuv: PerMode::new(|mode| curve(&|_, source| Dbuv::from_volts(abs(source.bare[mode])).0)),
            dm_share_pct: curve(&dm_share_pct),
        })
    }
}
