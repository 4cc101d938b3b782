// Generated from the Rust types by `UPDATE_TYPES=1 cargo test --lib declarations`.

declare namespace FilterFit {
type Check = { result: CheckResult, reason: CheckReason | null, };

type CheckReason = "needs-voltage" | "needs-load" | "needs-circuit" | "needs-circuit-or-leakage" | "needs-every-part" | "needs-network" | "needs-budget" | "needs-bleeder" | "needs-converter-capacitance" | "needs-converter-impedance" | "needs-lower-frequencies" | "needs-ratings" | "dc-supply" | "power-factor-corrector" | "active-rectifier" | "safe-voltage" | "no-capacitor";

type CheckResult = "met" | "not-met" | "not-judged";

type Checks = { leakage: Check & Partial<Leakage>, discharge: Check & Partial<Discharge>, stability: Check & Partial<Stability>, ratings: Check & Partial<RatingFigures>, };

type Designs = {
/**
 * The best first; empty if nothing will do. From a parts list each has `parts`: the names, stage by stage.
 */
filters: (Filter & { parts?: string[] })[],
/**
 * What was assumed or left out, and what binds where nothing will do.
 */
notes: Array<string>, };

type Detector = "average" | "quasi-peak" | "peak";

type Discharge = {
/**
 * Between two lines.
 */
capacitance_f: number,
/**
 * Of three phases, each of three in star, as is `needed_ohm`.
 */
bleeder_ohm: number | null,
/**
 * To fall to `safe_v`; null with no bleeder.
 */
time_s: number | null, safe_v: number, allowed_s: number,
/**
 * The largest bleeder that is quick enough.
 */
needed_ohm: number,
/**
 * What one such resistor dissipates.
 */
needed_w: number,
/**
 * The converter's bulk capacitor, which its bridge keeps from the plug.
 */
behind_bridge_f: number | null, };

type FilterResult = { name: string, dm: Losses, cm: Losses,
/**
 * At `unfiltered.frequency_hz`.
 */
noise: Noise,
/**
 * Null where the data supports a band but no estimate. A positive margin is a pass only if `verdict` says so.
 */
margin_db: number | null, margin_hz: number | null,
/**
 * Holds the true margin 9 times in 10, if what is assumed lies within its ranges. Present wherever `margin_db` is.
 */
margin_likely_db: [number, number] | null,
/**
 * At the worst of bounds and tolerances; -Infinity where nothing bounds it.
 */
margin_low_db: number | null,
/**
 * What the 50 Ω curve alone would have promised.
 */
margin_50_db: number | null,
/**
 * The standard's other line, which counts in `verdict` too. Null where there is no reading on its detector.
 */
other_line: OtherLine | null, verdict: Verdict, checks: Checks, };

type Leakage = {
/**
 * With any tolerances at their worst. Of three phases, in normal use.
 */
total_a: number,
/**
 * The same at nominal values. Of three phases, that is from the supply's unbalance alone.
 */
nominal_a: number, filter_a: number,
/**
 * Null for a measured converter whose CM impedance is not given.
 */
converter_a: number | null, budget_a: number | null,
/**
 * The budget, or 3.5 mA without one.
 */
allowed_a: number,
/**
 * What it was worked out at: the highest mains, if the supply's voltage is not given.
 */
supply_v: number, supply_hz: number, is_supply_assumed: boolean, three_phase?: ThreePhaseLeakage, };

type Losses = { loss_50_db: Series, attenuation_db: Series, loss_db: Series, multiplier_filter_db: Series, multiplier_interface_db: Series, multiplier_db: Series, loss_low_db: Series, loss_high_db: Series, loss_worst_db: Series, loss_0r1_100_db: Series, loss_100_0r1_db: Series, loss_paper_db: Series, };

type Network = { ports: number, frequency_hz: Series,
/**
 * `s[point][row][column]` is [re, im], single-ended, at 50 Ω.
 */
s: Array<Array<Array<[number, number]>>>, };

type Noise = { dm_dbuv: Series, cm_dbuv: Series, total_dbuv: Series, total_low_dbuv: Series, total_high_dbuv: Series, };

type OtherLine = { detector: Detector,
/**
 * The figure that the verdict goes by: the worst case where there is no estimate.
 */
margin_db: number, margin_hz: number, };

type Rating = { rated: number, needed: number, };

type RatingFigures = { current_a: Rating | null, voltage_v: Rating | null, };

type Reading = {
/**
 * Touchstone and CITI only.
 */
network?: Network, traces: Array<Trace>,
/**
 * One for each channel of an oscilloscope's capture, or each signal of a simulator's transient.
 */
waveforms: Array<Waveform>, warnings: Array<string>, questions: Array<string>, };

type Reception = { frequency_hz: Series, peak_dbuv: Series, quasi_peak_dbuv: Series, average_dbuv: Series, };

type Results = {
/**
 * Of the loss curves.
 */
frequency_hz: Series, unfiltered: Unfiltered, filters: Array<FilterResult>, warnings: Array<string>, };

type Series = Float64Array;

type Stability = {
/**
 * The range that was searched.
 */
from_hz: number, to_hz: number,
/**
 * Of the filter's output impedance, with the converter's input capacitor across it.
 */
peak_ohm: number, peak_hz: number,
/**
 * The least V²/P. Of three phases it is twice that, as each phase has V²/P and the DM loop holds two.
 */
converter_ohm: number, clearance_db: number, wanted_db: number,
/**
 * The peak is higher behind the LISN than on a stiff supply.
 */
is_behind_lisn: boolean, };

type ThreePhaseLeakage = {
/**
 * With two phases open: the filter's and the converter's, at the top of the tolerances.
 */
open_phases_a: number | null,
/**
 * The same of the filter with no load, at nominal values.
 */
open_phases_filter_alone_a: number | null,
/**
 * Some capacitor has no tolerance, and is given a typical one.
 */
has_typical_tolerance: boolean, };

type Trace = { name: string, frequency_hz: Series, degrees?: Series, } & ({ "quantity": "impedance", ohm: Series, } | { "quantity": "loss", loss_db: Series, } | { "quantity": "level", dbuv: Series, detector?: Detector, } | { "quantity": "unknown", values: Series, });

type Unfiltered = {
/**
 * The harmonics or scan points that have a limit.
 */
frequency_hz: Series, dm_dbuv: Series, cm_dbuv: Series, limit_dbuv: Series, required_dm_db: Series, required_cm_db: Series, };

type Verdict = "passes" | "probably-passes" | "short-of-margin" | "passes-in-part" | "undecided" | "not-covered" | "no-noise" | "probably-fails" | "fails";

type Waveform = { name: string, time_s: Series,
/**
 * Amperes, where the channel is a current.
 */
volts: Series, };

interface MarginKeys {
  /** Design margin */
  design_margin_db?: Value;
}

interface SupplyKeys {
  /** Supply, RMS or DC */
  supply_v?: Value;
  /** Mains frequency */
  supply_hz?: Value;
  /** Input power */
  power_w?: Value;
  /** Input current */
  current_a?: Value;
  /** Leakage budget */
  leakage_budget_a?: Value;
  /** Check stability up to */
  control_bandwidth_hz?: Value;
  /** Plug discharges to */
  discharge_v?: Value;
  /** Discharge within */
  discharge_s?: Value;
}

interface BondKeys {
  /** Bond to the ground plane */
  bond_h?: Value;
}

interface SegmentKeys {
  /** From */
  from_hz?: Value;
  /** Level there, dBµV */
  from_dbuv?: Value;
  /** To */
  to_hz?: Value;
  /** Level at the end, dBµV */
  to_dbuv?: Value;
}

interface InputKeys {
  /** Input voltage or range */
  input_v?: Value;
}

interface NameplateKeys {
  /** Output voltage */
  output_v?: Value;
  /** Output power */
  output_w?: Value;
  /** Output current */
  output_a?: Value;
  /** Switching frequency */
  switching_hz?: Value;
}

interface TypicalKeys {
  /** Switch node to earth */
  switch_node_f?: Value;
  /** The rest to earth */
  earth_f?: Value;
  /** Edge time */
  edge_s?: Value;
  /** Ringing frequency */
  ringing_hz?: Value;
  /** Overshoot */
  overshoot_pct?: Value;
  /** Cycles of ringing */
  ringing_cycles?: Value;
  /** Efficiency */
  efficiency_pct?: Value;
}

interface BridgeKeys {
  /** Resistance before the bridge */
  bridge_ohm?: Value;
}

interface FlybackKeys {
  /** Transformer to earth */
  transformer_f?: Value;
  /** Reflected voltage */
  reflected_v?: Value;
  /** Turns ratio */
  turns_ratio?: Value;
}

interface InverterKeys {
  /** Mains, line to line */
  input_v?: Value;
  /** Rated power */
  power_w?: Value;
  /** Switching frequency */
  switching_hz?: Value;
}

interface InverterTypicalKeys {
  /** DC link voltage */
  link_v?: Value;
  /** Edge time */
  edge_s?: Value;
  /** Legs to earth */
  switch_node_f?: Value;
  /** DC link to earth */
  earth_f?: Value;
  /** Line inductance left in CM, % */
  inductor_cm_pct?: Value;
}

interface MotorKeys {
  /** Modulation index */
  index?: Value;
}

interface BoostPfcKeys {
  /** Mains peak */
  mains_peak_v?: Value;
  /** Output voltage */
  output_v?: Value;
}

interface ClockKeys {
  /** Switching frequency */
  switching_hz?: Value;
}

interface CriticalKeys {
  /** Lowest frequency */
  switching_hz?: Value;
  /** Input power */
  power_w?: Value;
}

interface PfcEdgeKeys {
  /** Edge time */
  edge_s?: Value;
}

interface SpreadKeys {
  /** Spread, ± % */
  spread_pct?: Value;
  /** Sweep rate */
  spread_rate_hz?: Value;
}

interface OperatingPointKeys {
  /** Mains peak */
  mains_peak_v?: Value;
  /** Power */
  power_w?: Value;
  /** Diode duty */
  diode_duty?: Value;
}

interface TrapezoidKeys {
  /** Switch-node swing */
  voltage_v?: Value;
  /** Switching frequency */
  switching_hz?: Value;
  /** Duty */
  duty?: Value;
  /** Edge time */
  edge_s?: Value;
}

interface PulsedCurrentKeys {
  /** Switch current while on */
  current_a?: Value;
}

interface CaptureKeys {
  /** Scale, for a probe or a shunt */
  scale?: Value;
}

interface ScanKeys {
  /** Bandwidth (RBW) */
  bandwidth_hz?: Value;
  /** Attenuator or limiter to add back */
  correction_db?: Value;
  /** A scan repeats to, ± dB */
  repeatability_db?: Value;
}

interface MoreScanKeys {
  /** Further attenuator in this scan */
  correction_db?: Value;
}

interface CircuitKeys {
  /** Ceiling on the loss, for stray coupling */
  ceiling_db?: Value;
  /** Stray mutual inductance, input to output */
  stray_h?: Value;
}

interface ChokeKeys {
  /** Saturation may take up to */
  derating_pct?: Value;
}

interface RatingKeys {
  /** Rated current */
  rated_current_a?: Value;
  /** Rated voltage */
  rated_voltage_v?: Value;
  /** Leakage current */
  leakage_a?: Value;
  /** Bleeder resistor */
  bleeder_ohm?: Value;
}

interface CurveToleranceKeys {
  /** Magnitude tolerance, ± % */
  magnitude_tolerance_pct?: Value;
  /** Phase tolerance, ± ° */
  phase_tolerance_deg?: Value;
}
}
