//! A key of the project that takes a file.

use super::names::CurveOf;
use crate::emc::PhaseLine;
use crate::import::TraceKind;
use crate::network::{Conductors, Mode};
use crate::project::StoredFile;
use std::sync::Arc;

/// What a file must hold to serve at a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// A waveform serves for a level too.
    Curve(TraceKind),
    Waveform,
    Network,
    /// An index into the reading's limit lines.
    LimitLine(usize),
}

impl Wanted {
    pub const IMPEDANCE: Self = Self::Curve(TraceKind::Impedance);
    pub const LEVEL: Self = Self::Curve(TraceKind::Level);
    pub const LOSS: Self = Self::Curve(TraceKind::Loss);
}

#[derive(Clone, Debug, PartialEq)]
pub struct FileTarget {
    /// A JSON pointer.
    pub path: String,
    pub wanted: Wanted,
}

impl FileTarget {
    /// The mode that the key stands under, or the one of three phases that it is for.
    pub(super) fn curve_of(&self, conductors: Conductors) -> Option<CurveOf> {
        let mode = Mode::BOTH.into_iter().find(|mode| self.path.split('/').any(|key| key == mode.key()));
        let line = self.path.rsplit('/').next().and_then(PhaseLine::of_key).filter(|_| conductors == Conductors::Three);
        mode.map(CurveOf::Mode).or(line.map(CurveOf::Line))
    }

    /// Whether the key is for the impedance into a port, rather than that of a single part.
    pub(super) fn is_port_impedance(&self) -> bool {
        matches!(self.path.rsplit('/').next(), Some("impedance" | "input_impedance" | "output_impedance"))
    }

    /// The index of the filter that the key belongs to, if any.
    pub(super) fn filter(&self) -> Option<usize> {
        self.path.strip_prefix("/filters/")?.split('/').next()?.parse().ok()
    }
}

/// A file that has its place, and may still have questions.
#[derive(Clone)]
pub struct PlacedFile {
    pub file: Arc<StoredFile>,
    pub target: FileTarget,
}
