//! Where the scans of one set come from: a receiver's files, or captures that go through FilterFit's own receiver.

use crate::emc::capture::{Capture, CaptureFlaw, Signal};
use crate::emc::{CapturedLines, Detector, LineScans, Origin, Scan, Scans, Terminal};
use crate::network::{Conductors, Curve, Mode, PerMode, PerWire, Series};
use crate::units::from_db;
use std::sync::{Arc, OnceLock};

/// What was lost between the LISN and the instrument.
#[derive(Clone, Debug)]
pub struct Correction {
    pub offset_db: f64,
    pub curve: Option<Curve>,
}

impl Correction {
    pub fn db_at(&self, hz: f64) -> f64 {
        self.offset_db + self.curve.as_ref().map_or(0.0, |curve| curve.at(hz))
    }

    pub fn most_db(&self) -> f64 {
        self.offset_db + self.curve.iter().flat_map(|curve| curve.values.iter()).fold(0.0, |most, &db| db.max(most))
    }
}

#[derive(Clone, Debug)]
pub struct CaptureUse {
    pub capture: Arc<Capture>,
    /// For each channel: its file, and its name there.
    pub channels: Vec<(Arc<str>, String)>,
    pub correction: Correction,
    /// The other two are its scans' companions.
    pub detector: Detector,
}

impl CaptureUse {
    /// Each with its file, and its channel's name unless it is of every channel. It finishes the capture.
    pub fn flaws(&self) -> impl Iterator<Item = (CaptureFlaw, &str, Option<&str>)> {
        self.capture.reception().flaws.iter().map(|&(flaw, channel)| {
            let (file, name) = &self.channels[channel.unwrap_or(0)];
            (flaw, file.as_ref(), channel.map(|_| name.as_str()))
        })
    }

    /// One for each of `signals`.
    fn scans<const COUNT: usize>(&self, signals: [(Signal, Terminal); COUNT]) -> [Scan; COUNT] {
        let reception = self.capture.reception();
        let added_db: Vec<f64> = reception.frequency_hz.iter().map(|&hz| self.correction.db_at(hz)).collect();
        let gains: Vec<f64> = added_db.iter().map(|&db| from_db(db)).collect();
        let scan = |(signal, terminal): (Signal, Terminal), detector: Detector| {
            let levels = reception.levels(signal, detector);
            let values: Series = levels.dbuv.iter().zip(&added_db).map(|(dbuv, db)| dbuv + db).collect();
            Scan {
                file: self.channels[0].0.clone(),
                terminal,
                dbuv: Curve { frequency_hz: reception.frequency_hz.clone(), values },
                volts: levels.volts.iter().zip(&gains).map(|(volts, gain)| volts * gain).collect(),
                added_db: self.correction.most_db(),
                degrees: None,
                detector: Some(detector),
                bandwidth_hz: None,
                origin: Origin::Capture {
                    has_codes: reception.rounding_density.is_some(),
                    seconds: self.capture.plan.seconds(),
                },
                companions: Vec::new(),
            }
        };
        signals.map(|signal| {
            let others = Detector::ALL.into_iter().filter(|&other| other != self.detector);
            Scan { companions: others.map(|other| scan(signal, other)).collect(), ..scan(signal, self.detector) }
        })
    }

    fn both_lines(&self) -> Scans {
        let of_mode = |mode: Mode| (Signal::Mode(mode), Terminal::Separator(mode));
        let [line, neutral, dm, cm] = self.scans([
            (Signal::Line, Terminal::Line),
            (Signal::Neutral, Terminal::Neutral),
            of_mode(Mode::Dm),
            of_mode(Mode::Cm),
        ]);
        let reception = self.capture.reception().clone();
        Scans::Captured(Box::new(CapturedLines {
            lines: PerWire { line, neutral },
            modes: PerMode { dm, cm },
            reception,
        }))
    }
}

#[derive(Clone, Debug)]
pub enum ScanSource {
    /// With the nominal correction added already, as a long scan takes a frame's time to convert.
    Trace(Scan),
    Channel(Terminal, CaptureUse),
    /// Line and neutral at the same times.
    BothLines(CaptureUse),
}

impl ScanSource {
    pub fn capture_use(&self) -> Option<&CaptureUse> {
        match self {
            Self::Trace(_) => None,
            Self::Channel(_, capture) | Self::BothLines(capture) => Some(capture),
        }
    }

    /// The file, unless it is of the line alone.
    pub fn file_beside_the_line(&self) -> Option<&str> {
        match self {
            Self::Trace(scan) => (scan.terminal != Terminal::Line).then_some(&scan.file),
            Self::Channel(terminal, capture) => (*terminal != Terminal::Line).then_some(&capture.channels[0].0),
            Self::BothLines(capture) => Some(&capture.channels[1].0),
        }
    }
}

/// Of lines or of modes, never of both, and never empty.
#[derive(Clone, Debug)]
pub struct ScanSources {
    pub each: Vec<ScanSource>,
    conductors: Conductors,
    scans: OnceLock<Scans>,
}

impl ScanSources {
    /// `None` if there is none.
    pub fn new(each: Vec<ScanSource>, conductors: Conductors) -> Option<Self> {
        (!each.is_empty()).then(|| Self { each, conductors, scans: OnceLock::new() })
    }

    /// It finishes any capture.
    pub fn scans(&self) -> &Scans {
        self.scans.get_or_init(|| {
            let mut scans = Vec::new();
            for source in &self.each {
                match source {
                    ScanSource::Trace(scan) => scans.push(scan.clone()),
                    ScanSource::Channel(terminal, capture) => scans.extend(capture.scans([(Signal::Line, *terminal)])),
                    ScanSource::BothLines(capture) => return capture.both_lines(),
                }
            }
            let of_mode = |mode: Mode| scans.iter().find(|scan| scan.terminal == Terminal::Separator(mode)).cloned();
            match scans[0].terminal {
                Terminal::Separator(_) => Scans::Separated(Box::new(PerMode::new(of_mode))),
                _ => Scans::Lines(LineScans { each: scans, conductors: self.conductors }),
            }
        })
    }
}
