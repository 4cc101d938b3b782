//! What `FilterFit.read` returns.

use super::samples::Samples;
use crate::emc::Detector;
use crate::import::{self, TraceKind};
use crate::network::{Complex, Scattering};
use serde::Serialize;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Reading"))]
pub struct ReadingOutput {
    /// Touchstone and CITI only.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub network: Option<NetworkOutput>,
    pub traces: Vec<TraceOutput>,
    /// One for each channel of an oscilloscope's capture, or each signal of a simulator's transient.
    pub waveforms: Vec<WaveformOutput>,
    pub warnings: Vec<String>,
    pub questions: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Waveform"))]
pub struct WaveformOutput {
    pub name: String,
    pub time_s: Samples,
    /// Amperes, where the channel is a current.
    pub volts: Samples,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Network"))]
pub struct NetworkOutput {
    pub ports: usize,
    pub frequency_hz: Samples,
    /// `s[point][row][column]` is [re, im], single-ended, at 50 Ω.
    pub s: Vec<Vec<Vec<(f64, f64)>>>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Trace"))]
pub struct TraceOutput {
    pub name: String,
    pub frequency_hz: Samples,
    #[serde(flatten)]
    pub values: TraceValues,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub degrees: Option<Samples>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "quantity", rename_all = "kebab-case")]
pub enum TraceValues {
    Impedance {
        ohm: Samples,
    },
    Loss {
        loss_db: Samples,
    },
    Level {
        dbuv: Samples,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        detector: Option<Detector>,
    },
    Unknown {
        values: Samples,
    },
}

impl ReadingOutput {
    pub fn of(reading: &import::Reading) -> Self {
        Self {
            network: reading.network.as_ref().map(|network| NetworkOutput::of(&network.scattering)),
            traces: reading.traces.iter().map(TraceOutput::of).collect(),
            waveforms: reading.waveforms.iter().map(WaveformOutput::of).collect(),
            warnings: reading.warnings.clone(),
            questions: reading.questions.iter().map(import::Question::text).collect(),
        }
    }
}

impl WaveformOutput {
    fn of(waveform: &import::Waveform) -> Self {
        let (time_s, volts) = (Samples::from(&waveform.samples.time_s), Samples::from(&waveform.samples.values));
        Self { name: waveform.name.clone(), time_s, volts }
    }
}

impl NetworkOutput {
    fn of(scattering: &Scattering) -> Self {
        let row = |terms: &[Complex]| terms.iter().map(|term| (term.re, term.im)).collect();
        let matrix = |terms: &[Complex]| terms.chunks(scattering.ports).map(row).collect();
        Self {
            ports: scattering.ports,
            frequency_hz: Samples::from(&scattering.frequency_hz),
            s: scattering.matrices().map(matrix).collect(),
        }
    }
}

impl TraceOutput {
    fn of(trace: &import::Trace) -> Self {
        let samples = Samples::from(&trace.values);
        Self {
            name: trace.name.clone(),
            frequency_hz: Samples::from(&trace.frequency_hz),
            values: match trace.quantity {
                TraceKind::Impedance => TraceValues::Impedance { ohm: samples },
                TraceKind::Loss => TraceValues::Loss { loss_db: samples },
                TraceKind::Level => TraceValues::Level { dbuv: samples, detector: trace.detector },
                TraceKind::Unknown => TraceValues::Unknown { values: samples },
            },
            degrees: trace.degrees.as_ref().map(Samples::from),
        }
    }
}
