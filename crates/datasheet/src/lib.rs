//! What is found on a datasheet's pages. The PDF module writes it, and the calculator reads it.

mod words;

use serde::{Deserialize, Serialize};
pub use words::{UNSYMMETRICAL, says_unsymmetrical, spaced};

/// From the top left corner of the page as it is shown: in points for a PDF, and in pixels for a picture.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn contains(self, point: Point) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Page {
    pub width: f64,
    pub height: f64,
    pub plots: Vec<Plot>,
    pub tables: Vec<LossTable>,
    /// Embedded pictures that are large enough to hold a plot.
    pub pictures: Vec<Area>,
    /// What was left out, in words for the user.
    pub warnings: Vec<String>,
    /// `None` unless its words speak of three phases.
    pub wiring: Option<PrintedWiring>,
}

/// The later needs the more care.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum PrintedWiring {
    ThreePhase,
    ThreePhaseWithNeutral,
}

impl PrintedWiring {
    pub const NEUTRAL_NOT_COVERED: &str = "This datasheet speaks of a three-phase filter with a neutral. Such a filter \
                                           is not covered: results hold only for three wires and earth.";
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plot {
    pub frame: Area,
    pub title: String,
    /// `None` where the labels cannot be read, as when they are drawn as outlines.
    pub frequency_hz: Option<[Tick; 2]>,
    /// Of loss, also where the axis is printed as a gain.
    pub loss_db: Option<[Tick; 2]>,
    /// The x of each upright grid line or tick, ascending.
    pub frequency_lines: Vec<f64>,
    /// The y of each level grid line or tick, ascending.
    pub loss_lines: Vec<f64>,
    pub curves: Vec<Curve>,
}

/// A place along an axis, and the value there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tick {
    pub at: f64,
    pub value: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    /// From left to right, within the frame.
    pub points: Vec<Point>,
    pub colour: [u8; 3],
    pub is_dashed: bool,
    pub proposal: Proposal,
}

/// One row of a table of losses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LossTable {
    pub area: Area,
    /// Hz and dB, ascending in frequency.
    pub rows: Vec<(f64, f64)>,
    /// The maker guarantees at least this loss, and a real filter gives more.
    pub is_minimum: bool,
    pub proposal: Proposal,
}

/// What a curve seems to be. The user confirms it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    /// The legend's or the label's own words.
    pub label: String,
    /// The type or rating that it belongs to. Curves with the same text here make one candidate.
    pub product: String,
    pub role: Option<Role>,
    /// No words on the page say so: the role comes from the line's style or shape.
    pub is_guess: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Dm(TestCircuit),
    Cm(TestCircuit),
    /// One line driven against earth. It mixes the modes, and stands for neither.
    Unsymmetrical,
}

/// The source's and the load's resistance in the maker's test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TestCircuit {
    From50Into50,
    From0r1Into100,
    From100Into0r1,
}

impl TestCircuit {
    pub const ALL: [Self; 3] = [Self::From50Into50, Self::From0r1Into100, Self::From100Into0r1];
}
