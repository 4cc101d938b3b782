//! A project as typed data. A spec names its numbers by their rows in a table of parameters, and builds one of
//! `emc`'s models from any vector of values for those rows.

mod boost_pfc;
mod capacitors;
mod captured_drives;
mod captured_nameplate;
mod circuit;
mod converter;
mod equipment;
mod filter;
mod fit;
mod impedance;
mod inverter;
pub mod keys;
mod nameplate;
mod offer;
mod parameter;
mod part;
mod place;
mod problem;
mod provenance;
mod scans;
mod six_port;
mod spread_spectrum;

pub use boost_pfc::{BoostPfcSpec, OperatingPointSpec};
pub use capacitors::{CapacitorsSpec, EarthSpec};
pub use captured_drives::{CapturedDrives, Drive, DriveFlaw, DriveSpec, needless_trapezoid_keys};
pub use circuit::{CircuitSpec, NOT_PRINTED, PairSpec, StageKind, StageSpec};
pub use converter::{ConverterSpec, DmPathSpec, MeasuredSpec, ScanSet, TrapezoidSpec};
pub use equipment::{EquipmentSpec, LimitSpec, LisnSpec, SetupSpec};
pub use filter::{Candidate, DatasheetSpec, Description, FilterSpec, MainsSideSpec, MemberSpec, ModeSpec, PortSpec};
pub use impedance::{ElementSpec, ImpedanceSpec};
pub use inverter::{InverterSpec, LineInductorSpec, MotorSpec};
pub use nameplate::{
    ConversionSpec, LoadSpec, NameplateSpec, ParasiticRow, PartValue, RatedSpec, RealPartSpec, ReflectionSpec,
    inductance,
};
pub use offer::Offer;
pub use parameter::{Parameter, ParameterId, ParameterKind, Parameters, ValueRange, Values};
pub use part::PartSpec;
pub use place::Place;
pub use problem::{Problem, Problems};
pub use provenance::{Doubt, FileUse, FlawedCapture, Provenance, Remarks, Warning};
pub use scans::{CaptureUse, Correction, ScanSource, ScanSources};
pub use six_port::SixPortSpec;
