//! From a file's bytes to its waveforms, in steps.

use super::head;
use super::layout::Layout;
use super::rows::Rows;
use super::track::{Channel, Track};
use super::transient::{Progress, Transient};
use crate::import::{Hints, ReadError, Reading, citi, foreign, spice_raw, touchstone};
use crate::network::Series;

/// About the share of the time that the pass over the bytes takes.
const PASS_SHARE: f64 = 0.9;

enum Stage {
    Table(Box<Rows>),
    Raw(Box<Transient>),
    Assembly(Assembly),
    Done,
    Failed(ReadError),
    NoWaveform,
}

/// Each step must be given the bytes that the job was made for.
pub struct WaveformJob {
    name: String,
    length: usize,
    stage: Stage,
    reading: Reading,
}

impl WaveformJob {
    /// `None` if the start of the file shows that it is no waveform. It looks at nothing more.
    pub fn new(name: &str, bytes: &[u8], hints: Hints) -> Option<Self> {
        let mut reading = Reading::default();
        let stage = if spice_raw::recognises(bytes) {
            Stage::Raw(Box::new(Transient::new(bytes)?))
        } else {
            foreign::refuse(name, bytes).ok()?;
            let text = head::text_of(bytes)?;
            if citi::recognises(&text) || touchstone::recognises(name, &text) {
                return None;
            }
            Stage::Table(Box::new(Rows::new(Layout::of(&text, bytes, hints, &mut reading)?, bytes)))
        };
        Some(Self { name: name.into(), length: bytes.len(), stage, reading })
    }

    /// Does a little more; returns false once nothing is left.
    pub fn step(&mut self, bytes: &[u8]) -> bool {
        let reading = &mut self.reading;
        let next = match &mut self.stage {
            Stage::Table(rows) => rows.step(bytes, reading).map(|tracks| tracks.map(Assembly::stage)),
            Stage::Raw(transient) => transient.step(bytes, reading).map(|progress| match progress {
                Progress::Unfinished => None,
                Progress::Finished(tracks) => Some(Assembly::stage(tracks)),
                Progress::NoWaveform => Some(Stage::NoWaveform),
            }),
            Stage::Assembly(assembly) => Ok((!assembly.step(reading)).then_some(Stage::Done)),
            Stage::Done | Stage::Failed(_) | Stage::NoWaveform => return false,
        };
        if let Some(stage) = next.unwrap_or_else(|error| Some(Stage::Failed(error))) {
            self.stage = stage;
        }
        true
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        let bytes_left = match &self.stage {
            Stage::Table(rows) => rows.bookmark.bytes_left,
            Stage::Raw(transient) => transient.bytes_left(),
            Stage::Assembly(_) => 0,
            Stage::Done | Stage::Failed(_) | Stage::NoWaveform => return 1.0,
        };
        PASS_SHARE * (1.0 - bytes_left as f64 / self.length as f64)
    }

    /// Does whatever is left. `None` for a raw file that turns out to be for another reader.
    pub fn finish(mut self, bytes: &[u8]) -> Option<Result<Reading, ReadError>> {
        while self.step(bytes) {}
        let error = match self.stage {
            Stage::NoWaveform => return None,
            Stage::Failed(error) => error,
            _ if self.reading.waveforms.is_empty() => {
                let message = "expected a waveform with values at two different times or more, found none";
                ReadError::at(self.reading.first_data_line.max(1), message)
            }
            _ => {
                self.reading.warn_of_what_is_left_out();
                return Some(Ok(self.reading));
            }
        };
        Some(Err(error.in_file(&self.name)))
    }
}

/// Makes one series in each step, as a long one takes a while to copy.
struct Assembly {
    tracks: std::vec::IntoIter<Track>,
    /// These two are of the track that is under way.
    times_s: Series,
    channels: std::vec::IntoIter<Channel>,
}

impl Assembly {
    fn stage(tracks: Vec<Track>) -> Stage {
        Stage::Assembly(Self { tracks: tracks.into_iter(), times_s: Series::default(), channels: Default::default() })
    }

    fn step(&mut self, reading: &mut Reading) -> bool {
        if let Some(channel) = self.channels.next() {
            if let Some(mut waveform) = channel.finish(&self.times_s, reading) {
                while reading.waveforms.iter().any(|earlier| earlier.name == waveform.name) {
                    waveform.name = format!("{} #{}", waveform.name, reading.waveforms.len() + 1);
                }
                reading.waveforms.push(waveform);
            }
            return true;
        }
        let Some((times_s, channels)) = self.tracks.next().map(Track::into_parts) else { return false };
        if times_s != self.times_s {
            self.times_s = times_s;
        }
        self.channels = channels.into_iter();
        true
    }
}
