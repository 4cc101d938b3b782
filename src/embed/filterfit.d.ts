// Types of filterfit.js: the global FilterFit, and the <filter-fit> element. See embedding.md and project-format.md.
// In a Series, NaN is no value.

declare namespace FilterFit {
  /** A number, or text such as "500 kHz ±5%", "5 A +50/-30%" or "1..3 A". */
  type Value = number | string;

  /** A file of the project, with the answers to what it leaves open. */
  interface Curve extends CurveToleranceKeys {
    file: string;
    [answer: string]: unknown;
  }
  /** An expression such as "(180uH + 150mohm) || 25pF", "10uF ceramic" or "600R@100MHz", or a measurement. */
  type Impedance = string | Curve;
  /** With only one of the lines, the other has no part. On DC, `line` is + and `neutral` is −. */
  type Pair = Impedance | { line: Impedance; neutral?: Impedance } | { neutral: Impedance };

  interface FourPort {
    file: string;
    converter_ports?: [number, number];
    mains_ports?: [number, number];
  }

  /** Each side's ports are [L1, L2, L3]. */
  interface SixPort {
    file: string;
    converter_ports?: [number, number, number];
    mains_ports?: [number, number, number];
  }

  type Stage =
    | { x: Impedance }
    | { star: { x: Impedance; earth?: Impedance } }
    | { y: Pair }
    | { series: Pair }
    | { choke: { cm: Impedance; dm?: Impedance } & ChokeKeys }
    | { four_port: FourPort };

  /** The price is that of the whole stage. */
  type Part = Stage & { name: string; price?: Value; rated_current_a?: Value; rated_voltage_v?: Value };

  type MainsSide = "capacitor" | "inductor" | number;
  type Mode =
    | {
        datasheet: {
          loss_50?: Curve;
          /** The maker guarantees at least this loss. */
          is_minimum?: boolean;
          loss_0r1_100?: Curve;
          loss_100_0r1?: Curve;
          mains_side?: MainsSide;
          input_impedance?: Impedance;
          output_impedance?: Impedance;
        };
      }
    | { two_port: { file: string; converter_port?: 1 | 2; mains_side?: MainsSide } }
    | {
        fixture: {
          attenuation: Curve;
          recorded: "generator" | "s21" | "through" | "attenuation";
          through?: Curve;
          input_impedance?: Impedance;
        };
      };

  interface Filter extends CircuitKeys, RatingKeys {
    name?: string;
    dm?: Mode;
    cm?: Mode;
    circuit?: Stage[];
    /** Fit the circuit to the curves. A value of the circuit may then be "?". */
    fit?: boolean;
    four_port?: FourPort;
    six_port?: SixPort;
    /** From the converter to the mains. */
    chain?: Filter[];
    [other: string]: unknown;
  }

  type WithOtherKeys<Keys> = (Keys & Record<string, unknown>) | Record<string, unknown>;

  interface BoostPfc extends BoostPfcKeys, ClockKeys, CriticalKeys, PfcEdgeKeys, SpreadKeys {
    /** "continuous", "critical" or "paper". Absent, it is "continuous"; in format 1 it is always "paper". */
    noise_model?: string;
    operating_points?: WithOtherKeys<OperatingPointKeys>[];
  }

  /** Waveforms that replace a model's own. */
  interface CapturedDrives {
    switch_node?: Curve & CaptureKeys;
    /** The switch's pulses, behind the input capacitor. Not where the input current flows through an inductor. */
    input_current?: Curve & CaptureKeys;
  }

  /** A flyback, buck or boost. What is absent is typical: see converters.md. */
  interface Nameplate extends InputKeys, NameplateKeys, TypicalKeys, BridgeKeys, SpreadKeys, CapturedDrives {
    capacitor?: Impedance;
    inductor?: Impedance;
  }

  /** A two-level inverter on three phases. What is absent is typical: see inverters.md. */
  interface Inverter extends InverterKeys, InverterTypicalKeys, MotorKeys {
    /** What its legs are joined to. */
    faces: "motor" | "mains";
    modulation?: "space-vector" | "sine" | "discontinuous";
    /** One of the three in the lines. */
    inductor?: Impedance;
    /** Of a motor drive: the cable and the motor to earth, and the DC link's capacitor. */
    cable?: Impedance;
    capacitor?: Impedance;
  }

  interface ScanSet {
    /** What was in place; absent for no filter. */
    fitted?: Filter;
    /** On three phases, L1. */
    line?: Curve;
    /** Not on three phases. */
    neutral?: Curve;
    /** Only on three phases. */
    line_2?: Curve;
    line_3?: Curve;
    dm?: { noise?: Curve; impedance?: Impedance };
    cm?: { noise?: Curve; impedance?: Impedance };
  }

  interface Measured extends ScanKeys, ScanSet {
    kind?: "offline" | "pfc" | "dc-dc" | "drive";
    more_scans?: (ScanSet & MoreScanKeys)[];
  }

  interface Project {
    format: 1 | 2;
    title?: string;
    note?: string;
    files?: Record<string, { text: string } | { base64: string }>;
    setup?: MarginKeys &
      BondKeys &
      SupplyKeys & {
        lisn?: string | { impedance: Impedance };
        limit?: string | { name?: string; segments: SegmentKeys[] } | object;
        detector?: Detector;
        /** "single-phase" or "dc". Absent, it follows from the converter and `supply_hz`. */
        wiring?: string;
        /** On DC: "local", with a LISN in each line, or "earthed", with one in + only. */
        return?: string;
        [other: string]: unknown;
      };
    converter?:
      | { flyback: WithOtherKeys<Nameplate & FlybackKeys> }
      | { buck: WithOtherKeys<Nameplate> }
      | { boost: WithOtherKeys<Nameplate> }
      | { boost_pfc: WithOtherKeys<BoostPfc> }
      | { inverter: WithOtherKeys<Inverter> }
      | { switching: WithOtherKeys<TrapezoidKeys & PulsedCurrentKeys & SpreadKeys & CapturedDrives> }
      | { measured: WithOtherKeys<Measured> };
    filters?: Filter[];
    /** What `design` chooses from, in place of standard values. */
    parts?: Part[];
    /** The index of the filter that the verdict is about. */
    selected?: number;
  }

  interface ReceiveOptions {
    sample_hz: number;
    /** The record's end joins its start exactly. */
    periodic?: boolean;
    /** From 9 kHz to 1 GHz, in any order. Absent: from 150 kHz to 30 MHz, as far as the sample rate shows. */
    frequency_hz?: ArrayLike<number>;
    /** Aborting it rejects the call with the signal's reason. */
    signal?: AbortSignal;
    /** Called at the start, and then every few milliseconds, with the part that is done. */
    on_progress?: (done: number) => void;
  }

  /** Bad input rejects with a plain Error, whose message is the one that the screen would show. */
  interface Api {
    readonly ready: Promise<void>;
    readonly version: string;
    read(name: string, bytes: ArrayBuffer | ArrayBufferView): Promise<Reading>;
    analyse(project: Project, options?: { frequency_hz?: ArrayLike<number> }): Promise<Results>;
    design(project: Project, options?: { max_stages?: number }): Promise<Designs>;
    /** `volts` are at the receiver's port, and must not change until the call settles. */
    receive(volts: ArrayLike<number>, options: ReceiveOptions): Promise<Reception>;
    export(project: Project, kind: "csv" | "spice"): Promise<string>;
  }

  interface Element extends HTMLElement {
    /** A copy of the project as it stands, edits included; null until there is one. */
    project: Project | null;
  }
}

declare var FilterFit: FilterFit.Api;

interface HTMLElementTagNameMap {
  "filter-fit": FilterFit.Element;
}

interface GlobalEventHandlersEventMap {
  "filterfit-results": CustomEvent<FilterFit.Results & { selected: number }>;
  "filterfit-error": CustomEvent<{ message: string }>;
}
