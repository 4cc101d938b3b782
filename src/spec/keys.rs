//! Every scalar key of the project file. A line here is the key's only declaration: the reader, the table of
//! parameters, the form and the TypeScript declarations all follow from it.

use super::parameter::ParameterId;
use super::place::Place;
use crate::emc::{FASTEST_SWEEP_HZ, SLOWEST_SWEEP_HZ, Wiring};
use crate::units::{Quantity, Unit};
use std::ops::RangeInclusive;

/// What it means to leave a key out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Absence {
    Required,
    Default(f64),
    /// There is then no value. The text says what happens instead, for the form's empty field.
    Optional(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ScalarKey {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    pub allowed: RangeInclusive<f64>,
    pub absence: Absence,
}

impl ScalarKey {
    pub fn label_on(&self, wiring: Wiring) -> &'static str {
        match self.name {
            "supply_v" => wiring.by_conductors(self.label, "Supply, line to line"),
            "discharge_v" => wiring.by_conductors(self.label, "Lines discharge to"),
            _ => self.label,
        }
    }

    /// People think of it in milliamperes, though the key is in amperes.
    pub fn is_leakage_current(&self) -> bool {
        self.unit == Unit::Ampere && self.name.starts_with("leakage_")
    }
}

/// The number in text that has neither prefix nor unit, where that is too large to be a leakage in amperes.
pub fn implausible_bare_leakage(text: &str) -> Option<f64> {
    /// Such a current through a person is dangerous, while 0.02 mA is a medical product's budget.
    const IMPLAUSIBLE_FROM_A: f64 = 0.02;
    let is_bare = !text.contains(|letter: char| letter.is_alphabetic() && !matches!(letter, 'e' | 'E'));
    Some(Quantity::parse(text).ok()?.value).filter(|&number| is_bare && number >= IMPLAUSIBLE_FROM_A)
}

/// Keys that stand side by side in the document and in the form, as their rows in the table of parameters.
pub trait KeyGroup: Sized {
    const KEYS: &'static [ScalarKey];

    /// From one entry for each of `KEYS`, in order. `None` if a key that must have a value has none.
    fn from_rows(rows: impl Iterator<Item = Option<ParameterId>>) -> Option<Self>;

    fn has_key_at(place: &Place) -> bool {
        Self::KEYS.iter().any(|key| key.name == place.last_key())
    }
}

macro_rules! field_type {
    (Optional) => { Option<ParameterId> };
    ($always_has_a_value:ident) => { ParameterId };
}

macro_rules! field_value {
    (Optional, $row:expr) => {
        $row
    };
    ($always_has_a_value:ident, $row:expr) => {
        $row?
    };
}

/// Each line is `name: "label", unit, allowed values, absence;`, and becomes a field of the group's struct.
macro_rules! key_groups {
    ($($(#[$doc:meta])* $group:ident {
        $($name:ident: $label:literal, $unit:ident, $allowed:expr, $absence:ident $(($detail:expr))?;)+
    })+) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug)]
            pub struct $group {
                $(pub $name: field_type!($absence),)+
            }

            impl KeyGroup for $group {
                const KEYS: &'static [ScalarKey] = &[$(ScalarKey {
                    name: stringify!($name),
                    label: $label,
                    unit: Unit::$unit,
                    allowed: $allowed,
                    absence: Absence::$absence $(($detail))?,
                }),+];

                fn from_rows(mut rows: impl Iterator<Item = Option<ParameterId>>) -> Option<Self> {
                    Some(Self { $($name: field_value!($absence, rows.next()?),)+ })
                }
            }
        )+

        /// Each group's name and keys.
        pub const KEY_GROUPS: &[(&str, &[ScalarKey])] = &[$((stringify!($group), $group::KEYS)),+];
    };
}

pub const USUAL_MAINS_HZ: f64 = 50.0;

const VOLTS: RangeInclusive<f64> = 1e-3..=1e5;
const WATTS: RangeInclusive<f64> = 1e-3..=1e8;
const AMPERES: RangeInclusive<f64> = 1e-6..=1e5;
const SWITCHING_HZ: RangeInclusive<f64> = 1.0..=1e9;
const STRAY_FARADS: RangeInclusive<f64> = 1e-16..=1e-5;
const LIMIT_HZ: RangeInclusive<f64> = 10.0..=3e9;
const LIMIT_DBUV: RangeInclusive<f64> = -50.0..=200.0;

key_groups! {
    /// In `setup`.
    MarginKeys {
        design_margin_db: "Design margin", Decibel, 0.0..=60.0, Default(0.0);
    }

    /// In `setup`: what the checks and the filters' ratings are held against.
    SupplyKeys {
        supply_v: "Supply, RMS or DC", Volt, 0.1..=1e5, Optional("from the converter");
        supply_hz: "Mains frequency", Hertz, 0.0..=1e4, Default(USUAL_MAINS_HZ);
        power_w: "Input power", Watt, WATTS, Optional("");
        current_a: "Input current", Ampere, AMPERES, Optional("from the power");
        leakage_budget_a: "Leakage budget", Ampere, 1e-7..=0.4, Optional("at most 3.5 mA");
        control_bandwidth_hz: "Check stability up to", Hertz, 20.0..=1e7, Optional("half the switching frequency, up to 150 kHz");
        discharge_v: "Plug discharges to", Volt, 1.0..=1e3, Optional("usual for the product");
        discharge_s: "Discharge within", Second, 1e-3..=1e3, Optional("usual for the product");
    }

    /// In `setup`, where the return is earthed.
    BondKeys {
        bond_h: "Bond to the ground plane", Henry, 1e-10..=1e-4, Optional("30 to 200 nH");
    }

    /// In a segment of a custom limit.
    SegmentKeys {
        from_hz: "From", Hertz, LIMIT_HZ, Required;
        from_dbuv: "Level there, dBµV", Decibel, LIMIT_DBUV, Required;
        to_hz: "To", Hertz, LIMIT_HZ, Required;
        to_dbuv: "Level at the end, dBµV", Decibel, LIMIT_DBUV, Optional("the same");
    }

    /// In `converter.flyback`, `buck` and `boost`. A range is one of operating points, which must all pass.
    InputKeys {
        input_v: "Input voltage or range", Volt, VOLTS, Required;
    }

    /// In the same, with exactly one of the power and the current.
    NameplateKeys {
        output_v: "Output voltage", Volt, VOLTS, Required;
        output_w: "Output power", Watt, WATTS, Optional("");
        output_a: "Output current", Ampere, AMPERES, Optional("");
        switching_hz: "Switching frequency", Hertz, SWITCHING_HZ, Required;
    }

    /// In the same. What is absent has its typical range.
    TypicalKeys {
        switch_node_f: "Switch node to earth", Farad, STRAY_FARADS, Optional("typical");
        earth_f: "The rest to earth", Farad, STRAY_FARADS, Optional("typical");
        edge_s: "Edge time", Second, 1e-12..=1e-2, Optional("typical");
        ringing_hz: "Ringing frequency", Hertz, 1e3..=1e10, Optional("typical");
        overshoot_pct: "Overshoot", Percent, 0.0..=200.0, Optional("typical");
        ringing_cycles: "Cycles of ringing", Number, 1.0..=100.0, Optional("typical");
        efficiency_pct: "Efficiency", Percent, 10.0..=100.0, Optional("typical");
    }

    /// In the same, on mains.
    BridgeKeys {
        bridge_ohm: "Resistance before the bridge", Ohm, 0.0..=1e4, Optional("typical");
    }

    /// In `converter.flyback`, with at most one of the reflected voltage and the turns ratio.
    FlybackKeys {
        transformer_f: "Transformer to earth", Farad, STRAY_FARADS, Optional("typical");
        reflected_v: "Reflected voltage", Volt, VOLTS, Optional("typical");
        turns_ratio: "Turns ratio", Number, 1e-3..=1e3, Optional("");
    }

    /// In `converter.inverter`.
    InverterKeys {
        input_v: "Mains, line to line", Volt, 1.0..=1e5, Required;
        power_w: "Rated power", Watt, 1.0..=1e8, Required;
        switching_hz: "Switching frequency", Hertz, 1e3..=500e3, Required;
    }

    /// In the same. What is absent has its typical range.
    InverterTypicalKeys {
        link_v: "DC link voltage", Volt, 1.0..=1e6, Optional("typical");
        edge_s: "Edge time", Second, 1e-12..=1e-2, Optional("typical");
        switch_node_f: "Legs to earth", Farad, STRAY_FARADS, Optional("typical");
        earth_f: "DC link to earth", Farad, STRAY_FARADS, Optional("typical");
        inductor_cm_pct: "Line inductance left in CM, %", Percent, 0.1..=100.0, Optional("typical");
    }

    /// In the same, where it faces a motor.
    MotorKeys {
        index: "Modulation index", Number, 0.2..=1.2, Optional("any speed");
    }

    /// In `converter.boost_pfc`.
    BoostPfcKeys {
        mains_peak_v: "Mains peak", Volt, VOLTS, Required;
        output_v: "Output voltage", Volt, VOLTS, Required;
    }

    /// In the same, unless its `noise_model` is "critical".
    ClockKeys {
        switching_hz: "Switching frequency", Hertz, SWITCHING_HZ, Required;
    }

    /// In the same, if it is "critical": at least one of the two, or else operating points.
    CriticalKeys {
        switching_hz: "Lowest frequency", Hertz, SWITCHING_HZ, Optional("from the power");
        power_w: "Input power", Watt, WATTS, Optional("");
    }

    /// In `converter.boost_pfc`.
    PfcEdgeKeys {
        edge_s: "Edge time", Second, 1e-12..=1e-2, Optional("an ideal step");
    }

    /// In every model: a triangle that sweeps the frequency to each side of `switching_hz`.
    SpreadKeys {
        spread_pct: "Spread, ± %", Percent, 0.0..=30.0, Optional("none");
        spread_rate_hz: "Sweep rate", Hertz, SLOWEST_SWEEP_HZ..=FASTEST_SWEEP_HZ, Optional("the worst");
    }

    /// In an operating point of a boost PFC.
    OperatingPointKeys {
        mains_peak_v: "Mains peak", Volt, VOLTS, Optional("as above");
        power_w: "Power", Watt, WATTS, Required;
        diode_duty: "Diode duty", Number, 0.001..=1.0, Optional("at the peak");
    }

    /// In `converter.switching`.
    TrapezoidKeys {
        voltage_v: "Switch-node swing", Volt, VOLTS, Required;
        switching_hz: "Switching frequency", Hertz, SWITCHING_HZ, Required;
        duty: "Duty", Number, 0.001..=0.999, Required;
        edge_s: "Edge time", Second, 1e-12..=1e-2, Required;
    }

    /// In `converter.switching`, in place of an inductor.
    PulsedCurrentKeys {
        current_a: "Switch current while on", Ampere, AMPERES, Required;
    }

    /// In a model's `switch_node` or `input_current`.
    CaptureKeys {
        scale: "Scale, for a probe or a shunt", Number, 1e-6..=1e6, Optional("1");
    }

    /// In `converter.measured`, for every scan.
    ScanKeys {
        bandwidth_hz: "Bandwidth (RBW)", Hertz, 1.0..=1e7, Optional("as the file says");
        correction_db: "Attenuator or limiter to add back", Decibel, -100.0..=100.0, Default(0.0);
        repeatability_db: "A scan repeats to, ± dB", Decibel, 0.0..=10.0, Default(1.0);
    }

    /// In an item of `converter.measured.more_scans`.
    MoreScanKeys {
        correction_db: "Further attenuator in this scan", Decibel, -100.0..=100.0, Default(0.0);
    }

    /// In a filter that is a circuit.
    CircuitKeys {
        ceiling_db: "Ceiling on the loss, for stray coupling", Decibel, 0.0..=300.0, Optional("none");
        stray_h: "Stray mutual inductance, input to output", Henry, -1e-6..=1e-6, Optional("not known");
    }

    /// In a choke.
    ChokeKeys {
        derating_pct: "Saturation may take up to", Percent, 0.0..=99.0, Default(0.0);
    }

    /// In any filter.
    RatingKeys {
        rated_current_a: "Rated current", Ampere, 1e-3..=1e5, Optional("");
        rated_voltage_v: "Rated voltage", Volt, 0.1..=1e5, Optional("");
        leakage_a: "Leakage current", Ampere, 0.0..=0.2, Optional("");
        bleeder_ohm: "Bleeder resistor", Ohm, 1.0..=1e10, Optional("");
    }

    /// In a measured impedance.
    CurveToleranceKeys {
        magnitude_tolerance_pct: "Magnitude tolerance, ± %", Percent, 0.0..=99.0, Default(0.0);
        phase_tolerance_deg: "Phase tolerance, ± °", Degree, 0.0..=45.0, Default(0.0);
    }
}
