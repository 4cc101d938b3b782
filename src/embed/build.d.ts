// What scripts/pack.mjs supplies when it bundles this folder.

/** The wasm module, as text for packed.ts. */
declare const PAYLOAD: string;
/** The bytes of base85.wat. */
declare const BASE85: number[];
/** The bytes of streams.wat. */
declare const STREAMS: number[];
/** The page's HTML before and after its scripts. */
declare const SHELL: [string, string];
declare const VERSION: string;
/** The function that wraps the whole bundle; its source is the script itself. */
declare function filterFitBundle(): void;

/** The exports of mod.rs. */
declare module "filterfit-wasm" {
  export function initSync(options: { module: Uint8Array }): unknown;
  export function read(name: string, bytes: Uint8Array): Promise<FilterFit.Reading>;
  export function prepared(document: Document): Promise<Document>;
  export function design(document: Document, max_stages?: number): Promise<FilterFit.Designs>;
  export function receive(
    count: number,
    samples: (start: number, end: number) => Float64Array,
    sample_hz: number,
    is_periodic: boolean,
    frequency_hz: Float64Array | undefined,
    report: (progress: number) => void,
  ): Promise<FilterFit.Reception>;
  export function styles(): string;

  export class Document {
    static parse(json: Uint8Array): Document;
    static unpack(fragment: string): Document;
    static example(): Document;
    put_file(name: string, bytes: Uint8Array): void;
    validate(): void;
    json(): string;
    selected(): number;
    analyse(frequency_hz?: Float64Array): FilterFit.Results;
    text(kind: string): string;
    free(): void;
  }

  export class Mounted {
    constructor(parent: HTMLElement, document: Document, options: object);
    flush(): void;
    document(): Document;
    free(): void;
  }
}
