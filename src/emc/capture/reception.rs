//! What the receiver made of a capture, and what it keeps in order to read the lines behind any filter.

use super::blend::Blend;
use super::flaws::CaptureFlaw;
use crate::emc::Detector;
use crate::network::{Complex, Mode, ONE, PerMode, PerWire, Series};
use filterfit_receiver::{Band, LANES, Magnitudes, Spectrum};
use std::cell::RefCell;
use std::f64::consts::FRAC_1_SQRT_2;
use std::fmt;

/// The Gaussian IF lets in as much noise as a flat filter of this share of its width at 6 dB.
const NOISE_BANDWIDTH: f64 = 0.7526;

/// A silent channel stands at −120 dBµV rather than at minus infinity.
pub(super) const SILENCE_V: f64 = 1e-12;

/// For each line: what it gets of each captured mode.
pub type LineGains = PerWire<PerMode<Complex>>;

/// What is read at each tuning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signal {
    /// The only channel of a capture that has one.
    Line,
    Neutral,
    Mode(Mode),
}

impl Signal {
    /// In the order of `Reception::levels`.
    pub(super) const ALL: [Self; 4] = [Self::Line, Self::Neutral, Self::Mode(Mode::Dm), Self::Mode(Mode::Cm)];
}

/// At the oscilloscope's input.
#[derive(Clone)]
pub struct Levels {
    pub volts: Series,
    pub dbuv: Series,
}

/// The transforms of the two modes, for one band.
pub(super) struct ModeSpectra {
    pub band: Band,
    pub modes: PerMode<Spectrum>,
}

pub struct Reception {
    pub frequency_hz: Series,
    /// For each signal that the capture has, and each of `Detector::ALL`.
    pub(super) levels: Vec<[Levels; 3]>,
    /// These two are empty for a single channel.
    pub(super) blends: [Vec<Blend>; 3],
    pub(super) spectra: Vec<ModeSpectra>,
    /// The noise of the rounding to codes, in V/√Hz. `None` for samples that show no codes.
    pub rounding_density: Option<f64>,
    /// Each with the index of its channel, unless it is of them all.
    pub flaws: Vec<(CaptureFlaw, Option<usize>)>,
}

impl fmt::Debug for Reception {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Reception")
    }
}

impl Reception {
    /// No level is taken as lower: without noise to dither it, a smaller signal can vanish between two codes.
    pub fn least_v(&self, tuning: usize) -> f64 {
        least_v(self.rounding_density, self.frequency_hz[tuning])
    }

    pub fn levels(&self, signal: Signal, detector: Detector) -> &Levels {
        &self.levels[Signal::ALL.iter().position(|&each| each == signal).unwrap_or(0)][detector as usize]
    }

    /// The index of the tuning at or next above `hz`.
    pub fn tuning_at(&self, hz: f64) -> usize {
        self.frequency_hz.partition_point(|&tuned_hz| tuned_hz < hz).min(self.frequency_hz.len() - 1)
    }

    pub fn blend(&self, tuning: usize, detector: Detector) -> Blend {
        self.blends[detector as usize][tuning]
    }

    fn spectra_at(&self, tuning: usize) -> &ModeSpectra {
        let band = Band::of(self.frequency_hz[tuning]);
        self.spectra.iter().find(|spectra| spectra.band == band).unwrap_or(&self.spectra[0])
    }

    /// What `higher_line_v` costs at this tuning.
    pub fn envelope_samples(&self, tuning: usize) -> usize {
        self.spectra_at(tuning).modes.dm.envelope_samples()
    }

    /// The filter acts on the complex spectra of the modes, and each line is detected afterwards. The tunings are of one band.
    pub fn higher_line_v(
        &self,
        tunings: [usize; LANES],
        detector: Detector,
        gains_at: &dyn Fn(f64) -> LineGains,
    ) -> [f64; LANES] {
        // Each frequency is asked for four times, and solving the filter is most of the work.
        let solved: RefCell<Vec<(f64, LineGains)>> = RefCell::default();
        let gains_once = |hz: f64| {
            let known = solved.borrow().iter().find(|(solved_hz, _)| *solved_hz == hz).map(|&(_, gains)| gains);
            known.unwrap_or_else(|| {
                let gains = gains_at(hz);
                solved.borrow_mut().push((hz, gains));
                gains
            })
        };
        let (spectra, tuned_hz) = (&self.spectra_at(tunings[0]).modes, tunings.map(|tuning| self.frequency_hz[tuning]));
        let on_line = |of_line: fn(LineGains) -> PerMode<Complex>| {
            let passed = PerMode::new(|mode| spectra[mode].tune_through(tuned_hz, &|hz| of_line(gains_once(hz))[mode]));
            detected(&passed.dm.mixed([ONE; LANES], &passed.cm, [ONE; LANES]), detector)
        };
        let (line, neutral) = (on_line(|gains| gains.line), on_line(|gains| gains.neutral));
        std::array::from_fn(|lane| line[lane].max(neutral[lane]))
    }
}

pub(super) fn least_v(rounding_density: Option<f64>, hz: f64) -> f64 {
    // A mode is the mean of two channels, and has half of their noise power.
    let density = rounding_density.unwrap_or(0.0) * FRAC_1_SQRT_2;
    (density * (NOISE_BANDWIDTH * Band::of(hz).bandwidth_hz()).sqrt()).max(SILENCE_V)
}

pub(super) fn detected(magnitudes: &Magnitudes, detector: Detector) -> [f64; LANES] {
    match detector {
        Detector::Average => magnitudes.average(),
        Detector::QuasiPeak => magnitudes.quasi_peak(),
        Detector::Peak => magnitudes.peak(),
    }
}
