//! A key of the project that takes a file.

use crate::import::TraceKind;
use crate::network::Mode;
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
    /// The mode that the key stands under, if any.
    pub(super) fn mode(&self) -> Option<Mode> {
        Mode::BOTH.into_iter().find(|mode| self.path.split('/').any(|key| key == mode.key()))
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
