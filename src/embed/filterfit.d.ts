// Types of filterfit.js: the global FilterFit, and the <filter-fit> element. See embedding.md and project-format.md.

declare namespace FilterFit {
  /** NaN where there is no value. */
  type Series = Float64Array;
  /** A number, or text such as "500 kHz ±5%". */
  type Value = number | string;
  type Detector = "average" | "quasi-peak" | "peak";

  /** A file of the project, with the answers to what it leaves open. */
  interface Curve {
    file: string;
    [answer: string]: unknown;
  }
  /** An expression such as "(180uH + 150mohm) || 25pF", or a measurement. */
  type Impedance = string | Curve;
  type Pair = Impedance | { line: Impedance; neutral: Impedance };

  type Stage =
    | { x: Impedance }
    | { y: Pair }
    | { series: Pair }
    | { choke: { cm: Impedance; dm: Impedance; derating_pct?: Value } };

  type MainsSide = "capacitor" | "inductor" | number;
  type Mode =
    | {
        datasheet: {
          loss_50?: Curve;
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

  interface Filter {
    name?: string;
    dm?: Mode;
    cm?: Mode;
    circuit?: Stage[];
    four_port?: { file: string; converter_ports?: [number, number]; mains_ports?: [number, number] };
    [other: string]: unknown;
  }

  interface Project {
    format: 1;
    title?: string;
    note?: string;
    files?: Record<string, { text: string } | { base64: string }>;
    setup?: {
      lisn?: string | { impedance: Impedance };
      limit?: string | object;
      detector?: Detector;
      [other: string]: unknown;
    };
    converter?:
      | { boost_pfc: Record<string, unknown> }
      | { switching: Record<string, unknown> }
      | { measured: Record<string, unknown> };
    filters?: Filter[];
    /** The index of the filter that the verdict is about. */
    selected?: number;
  }

  interface Losses {
    loss_50_db: Series;
    attenuation_db: Series;
    loss_db: Series;
    multiplier_filter_db: Series;
    multiplier_interface_db: Series;
    multiplier_db: Series;
    loss_low_db: Series;
    loss_high_db: Series;
    loss_worst_db: Series;
    loss_0r1_100_db: Series;
    loss_100_0r1_db: Series;
    loss_paper_db: Series;
  }

  type Verdict =
    | "passes"
    | "probably-passes"
    | "short-of-margin"
    | "passes-in-part"
    | "undecided"
    | "not-covered"
    | "no-noise"
    | "probably-fails"
    | "fails";

  interface FilterResult {
    name: string;
    dm: Losses;
    cm: Losses;
    /** At `unfiltered.frequency_hz`. */
    noise: { dm_dbuv: Series; cm_dbuv: Series; total_dbuv: Series; total_low_dbuv: Series; total_high_dbuv: Series };
    /** Null where the data supports a band but no estimate. A positive margin is a pass only if `verdict` says so. */
    margin_db: number | null;
    margin_hz: number | null;
    /** At the worst of bounds and tolerances; -Infinity where nothing bounds it. */
    margin_low_db: number | null;
    /** What the 50 Ω curve alone would have promised. */
    margin_50_db: number | null;
    verdict: Verdict;
  }

  interface Results {
    frequency_hz: Series;
    unfiltered: {
      frequency_hz: Series;
      dm_dbuv: Series;
      cm_dbuv: Series;
      limit_dbuv: Series;
      required_dm_db: Series;
      required_cm_db: Series;
    };
    filters: FilterResult[];
    warnings: string[];
  }

  type Trace = { name: string; frequency_hz: Series; degrees?: Series } & (
    | { quantity: "impedance"; ohm: Series }
    | { quantity: "loss"; loss_db: Series }
    | { quantity: "level"; dbuv: Series; detector?: Detector }
    | { quantity: "unknown"; values: Series }
  );

  interface Reading {
    /** Touchstone only. `s[point][row][column]` is [re, im], single-ended, at 50 Ω. */
    network?: { ports: number; frequency_hz: Series; s: [number, number][][][] };
    traces: Trace[];
    warnings: string[];
    questions: string[];
  }

  /** Bad input rejects with a plain Error, whose message is the one that the screen would show. */
  interface Api {
    readonly ready: Promise<void>;
    readonly version: string;
    read(name: string, bytes: ArrayBuffer | ArrayBufferView): Promise<Reading>;
    analyse(project: Project, options?: { frequency_hz?: ArrayLike<number> }): Promise<Results>;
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
