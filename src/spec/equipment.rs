use super::converter::ConverterSpec;
use super::impedance::ImpedanceSpec;
use super::keys::{MarginKeys, SegmentKeys, SupplyKeys};
use super::parameter::{ParameterId, Parameters, Values};
use super::problem::Problem;
use super::provenance::Provenance;
use crate::emc::{
    Detector, Equipment, Limit, Lisn, MAX_HARMONICS, NamedLisn, Segment, Setup, Standard, Supply, Wiring,
    harmonic_count,
};
use crate::network::Span;
use crate::units::{Dbuv, hertz};

/// A narrower segment of a limit is a slip in typing.
const NARROWEST_SEGMENT: f64 = 1.001;

#[derive(Clone, Debug)]
pub enum LisnSpec {
    Named { lisn: NamedLisn, mains: ImpedanceSpec },
    Own(ImpedanceSpec),
}

#[derive(Clone, Debug)]
pub enum LimitSpec {
    Standard(&'static Standard),
    Own { name: String, segments: Vec<SegmentKeys> },
}

impl LimitSpec {
    /// What a project means that names no LISN.
    pub fn usual_lisn(&self) -> NamedLisn {
        match self {
            Self::Standard(standard) => standard.usual_lisn(),
            Self::Own { .. } => NamedLisn::FiftyMicrohenry,
        }
    }
}

#[derive(Clone, Debug)]
pub struct SetupSpec {
    pub lisn: LisnSpec,
    pub limit: LimitSpec,
    pub detector: Detector,
    /// Else `detector` is the usual one.
    pub is_detector_given: bool,
    pub margin: MarginKeys,
    pub supply: SupplyKeys,
    pub is_supply_hz_given: bool,
    /// As given, or as the rest of the project implies.
    pub wiring: Wiring,
    /// `None` unless the return is earthed.
    pub bond_h: Option<ParameterId>,
}

/// All of a project but its filters.
#[derive(Clone, Debug)]
pub struct EquipmentSpec {
    pub setup: SetupSpec,
    pub converter: ConverterSpec,
    pub parameters: Parameters,
    pub provenance: Provenance,
}

impl EquipmentSpec {
    pub fn nominal(&self) -> Result<Equipment, Problem> {
        self.build(Values(&self.parameters.nominal_values()))
    }

    /// Finds the faults that `nominal` would, without starting on any capture.
    pub fn check(&self) -> Result<(), Problem> {
        match self.converter.measured() {
            Some(_) => self.setup.build(&self.parameters, Values(&self.parameters.nominal_values())).map(drop),
            None => self.nominal().map(drop),
        }
    }

    pub fn build(&self, values: Values) -> Result<Equipment, Problem> {
        let mut setup = self.setup.build(&self.parameters, values)?;
        let converter = self.converter.build(&self.parameters, values)?;
        setup.lisn.is_source_on_minus = setup.supply.is_dc() && converter.has_common_ground();
        if let Some(row) = self.converter.switching_hz() {
            let top_hz = setup.limit.span().high_hz;
            let count = harmonic_count(values.of(row), top_hz);
            if count > MAX_HARMONICS {
                let (switching, top) = (hertz(values.of(row)), hertz(top_hz));
                let message = format!("{switching} has {count} harmonics up to {top}; the limit is {MAX_HARMONICS}");
                return Err(Problem::new(&self.parameters[row].place, message));
            }
        }
        Ok(Equipment { setup, converter })
    }
}

impl SetupSpec {
    /// That of the line in use, which differs from the one asked for where the standard has no such line.
    pub fn limit_detector(&self) -> Detector {
        match &self.limit {
            LimitSpec::Standard(standard) => standard.limit(self.detector).detector,
            LimitSpec::Own { .. } => self.detector,
        }
    }

    /// The span of every segment, of all of the limit's lines.
    pub fn limited(&self, table: &Parameters) -> Vec<Span> {
        match &self.limit {
            LimitSpec::Standard(standard) => {
                let segments = Detector::ALL.into_iter().flat_map(|detector| standard.limit(detector).segments);
                segments.map(|segment| segment.span).collect()
            }
            LimitSpec::Own { segments, .. } => {
                let nominal = |row: ParameterId| table[row].range.nominal;
                segments.iter().map(|keys| Span::new(nominal(keys.from_hz), nominal(keys.to_hz))).collect()
            }
        }
    }

    fn build(&self, table: &Parameters, values: Values) -> Result<Setup, Problem> {
        let (lisn, named_lisn) = match &self.lisn {
            LisnSpec::Named { lisn, mains } => (lisn.network(mains.build(values)), Some(*lisn)),
            LisnSpec::Own(impedance) => (Lisn::in_each_line(impedance.build(values)), None),
        };
        let (limit, standard) = match &self.limit {
            LimitSpec::Standard(standard) => (standard.limit(self.detector), Some(*standard)),
            LimitSpec::Own { name, segments } => {
                let segments = segments.iter().map(|keys| segment(keys, table, values)).collect::<Result<_, _>>()?;
                let source = "Entered by the user.".into();
                (Limit { name: name.clone(), source, detector: self.detector, segments }, None)
            }
        };
        Ok(Setup {
            lisn: Lisn { conductors: self.wiring.conductors(), ..lisn }.with_bond(values.of_optional(self.bond_h)),
            named_lisn,
            standard,
            limit,
            wanted_detector: self.detector,
            design_margin_db: values.of(self.margin.design_margin_db),
            supply: supply(self, values),
        })
    }
}

fn segment(keys: &SegmentKeys, table: &Parameters, values: Values) -> Result<Segment, Problem> {
    let span = Span::new(values.of(keys.from_hz), values.of(keys.to_hz));
    if span.high_hz <= span.low_hz * NARROWEST_SEGMENT {
        return Err(Problem::new(&table[keys.to_hz].place, "a segment must end above its start"));
    }
    let to_dbuv = keys.to_dbuv.unwrap_or(keys.from_dbuv);
    Ok(Segment { span, from: Dbuv(values.of(keys.from_dbuv)), to: Dbuv(values.of(to_dbuv)) })
}

fn supply(setup: &SetupSpec, values: Values) -> Supply {
    let keys = &setup.supply;
    Supply {
        volts: values.of_optional(keys.supply_v),
        hz: if setup.wiring == Wiring::Dc { 0.0 } else { values.of(keys.supply_hz) },
        is_hz_given: setup.is_supply_hz_given,
        power_w: values.of_optional(keys.power_w),
        current_a: values.of_optional(keys.current_a),
        leakage_budget_a: values.of_optional(keys.leakage_budget_a),
        discharge_v: values.of_optional(keys.discharge_v),
        discharge_s: values.of_optional(keys.discharge_s),
        control_bandwidth_hz: values.of_optional(keys.control_bandwidth_hz),
    }
}
