//! What a spec was made from, and what is doubtful about that. Reading finds some remarks, and analysis adds the rest.

use super::captured_drives::{Drive, DriveFlaw};
use super::place::Place;
use crate::emc::capture::CaptureFlaw;
use crate::emc::fit::FitObjection;
use crate::emc::{Detector, NamedLisn};
use crate::network::{Mode, Series, Span};
use crate::units::Unit;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct FlawedCapture {
    pub flaw: CaptureFlaw,
    pub file: String,
    /// `None` where the flaw is of every channel.
    pub channel: Option<String>,
}

/// Something whose error no band covers, so that a verdict is only probable.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Doubt {
    /// Values that the document marks as typical rather than known.
    AssumedValues {
        places: Vec<Place>,
    },
    /// Parts with no parasitics; with poor real ones the verdict would differ, and the margin be this.
    IdealParts {
        in_converter: bool,
        in_filter: bool,
        margin_db: f64,
    },
    /// A large number with no unit, which was taken for farads or henries.
    BareNumber {
        place: Place,
        value: f64,
        unit: Unit,
    },
    /// The other line is taken to be equal.
    OneLineScanned,
    /// Of three. They are taken to equal the highest that was scanned.
    PhasesNotScanned {
        count: usize,
    },
    Capture {
        capture: FlawedCapture,
    },
    CapturedDrive {
        drive: Drive,
        file: String,
        flaw: DriveFlaw,
    },
    /// The user's own limit names no detector, and the detectors read this noise differently.
    DetectorNotGiven,
    /// In critical conduction.
    SweepTooHigh {
        highest_hz: f64,
    },
    /// This and the next two lie outside the cases in which a model reads no lower than its exact waveform.
    FastMains,
    CriticalInBandA,
    FastSpread,
    /// A drive has neither a line inductor nor a large capacitor to earth next to it.
    BridgeOffIsRough,
    /// A fail is by a mode that lies so far under the other that unequal channels could have made it.
    ChannelsMismatch {
        mode: Mode,
    },
    /// The sweep is too coarse, or the data far from passive. The file's own warning says which.
    PoorData {
        file: String,
    },
    /// A part's phase is estimated from its magnitude's slope.
    NoPhase {
        file: String,
    },
    WideStep {
        file: String,
        step: Span,
    },
    /// The data suggests that these ports, counted from 1, are on one side.
    PortOrder {
        file: String,
        one_side: [usize; 2],
    },
    /// The data suggests these ports, counted from 1, as the lines of the two sides.
    SixPortOrder {
        file: String,
        sides: [[usize; 3]; 2],
    },
    /// What a six-port's two modes leave out could change the verdict.
    UnequalLines {
        may_pass: bool,
    },
    /// The printed circuit gives this much more loss than the curve beside it.
    CircuitAgainstCurve {
        mode: Mode,
        excess_db: f64,
    },
    PoorFit {
        objection: FitObjection,
    },
    /// A fitted datasheet on a DC supply, whose curves were taken with no bias on any ceramic capacitor.
    CurvesWithoutBias,
    /// The loss is a guaranteed minimum, and the real filter gives more.
    MinimumLoss,
    /// By its name, a mode's curve is that of one line against earth.
    UnsymmetricalCurve {
        file: String,
    },
    IdealPrintedCircuit,
    TypicalPrintedCircuit,
    /// A circuit stays under the limit only by more loss than real filters give.
    NeedsImplausibleLoss,
    /// With neither source impedance known, the worst mode conversion is a search, not a bound.
    ConversionNotBounded,
    /// A scan's mode may then have come from the other mode's source, which the worst case does not allow for.
    FittedFilterConverts,
    /// The bond couples the modes, and the worst case bounds each by itself.
    ScanWithEarthedReturn,
    /// The same, for a filter whose network is not known.
    CurvesWithEarthedReturn,
}

impl Doubt {
    /// Any doubt could undo a pass. These could only make the noise higher, and so leave a fail as sure as it was.
    pub fn could_undo_a_fail(&self) -> bool {
        !matches!(
            self,
            Self::OneLineScanned
                | Self::PhasesNotScanned { .. }
                | Self::DetectorNotGiven
                | Self::NeedsImplausibleLoss
                | Self::ConversionNotBounded
                | Self::UnequalLines { may_pass: false }
        )
    }
}

/// Something that the user should look at, but that the verdict allows for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Warning {
    UnknownKey {
        place: Place,
        key: String,
    },
    /// In the reader's own words.
    File {
        file: String,
        text: String,
    },
    FirstTraceUsed {
        file: String,
        trace: String,
    },
    /// Ports count from 1.
    PortOrderProposed {
        file: String,
        converter: Vec<usize>,
        mains: Vec<usize>,
    },
    CurveHasGain {
        place: Place,
    },
    CeilingUnused,
    /// The fit is asked for, and there is no 50 Ω curve or table within its range.
    NothingToFit,
    /// Curves between unequal resistors, in a filter that is not fitted.
    OtherCurvesUnused,
    /// A table's points are joined by the fitted circuits.
    TableFilled {
        file: String,
    },
    StrayUnused,
    /// One member of a chain converts modes, and another's network is not known.
    UnknownConversion,
    ShortsTheSupply,
    ElectrolyticOnMains,
    ReturnUnused,
    /// A budget, or a filter's own figure, above what most products are allowed.
    HighLeakage {
        place: Place,
        amperes: f64,
    },
    LeakageBudgetUnused,
    /// A three-phase supply of what is usually the voltage from a line to neutral.
    PhaseVoltageAsSupply {
        volts: f64,
    },
    /// A buck or a boost is on DC for want of a wiring, at an input that could be mains.
    MainsTakenForDc {
        volts: f64,
    },
    NoSuchLine {
        limit: String,
        wanted: Detector,
        used: Detector,
    },
    /// The user's own limit is one line, and the detectors read this noise differently.
    OwnLineAlone {
        detector: Detector,
    },
    /// A boost PFC's own power, outside critical conduction.
    PfcPowerUnused,
    OtherLisn {
        standard: &'static str,
        usual: NamedLisn,
        used: NamedLisn,
    },
    LisnImpedance {
        hz: f64,
        ohm: f64,
    },
    UnmatchedPhases,
    NegativeLoss {
        mode: Mode,
        spans: Vec<Span>,
    },
    EstimateOutsideBand {
        mode: Mode,
        spans: Vec<Span>,
    },
    ImplausibleLoss {
        mode: Mode,
        spans: Vec<Span>,
    },
    ImpossibleTrials {
        impossible: usize,
        trials: usize,
    },
}

/// Each once, in the order in which they were found.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Remarks {
    pub doubts: Vec<Doubt>,
    pub warnings: Vec<Warning>,
}

impl Remarks {
    pub fn doubt(&mut self, doubt: Doubt) {
        if !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
        }
    }

    pub fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

/// A file that is in use, and the frequencies at which it has data.
#[derive(Clone, Debug)]
pub struct FileUse {
    pub file: String,
    pub frequency_hz: Series,
    pub is_scan: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Provenance {
    pub remarks: Remarks,
    /// The entries that the document marks as assumed, files among them.
    pub assumed: Vec<Place>,
    pub files: Vec<FileUse>,
}
