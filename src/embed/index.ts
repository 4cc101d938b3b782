// The script's entry: window.FilterFit, the element, and the page if this is one.
import { design, prepared, read } from "filterfit-wasm";
import { FilterFitElement } from "./element";
import { consume, ready, toDocument } from "./engine";
import { startPage } from "./page";
import { receive } from "./receive";

function toBytes(bytes: unknown): Uint8Array {
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes instanceof ArrayBuffer || Array.isArray(bytes)) return new Uint8Array(bytes);
  throw new Error("expected the file’s bytes, as a Uint8Array or an ArrayBuffer");
}

function toFrequencies(asked: unknown): Float64Array | undefined {
  if (asked === undefined || asked === null) return undefined;
  if (!Array.isArray(asked) && !ArrayBuffer.isView(asked))
    throw new Error("Options, frequency: expected a list of frequencies in hertz");
  return Float64Array.from(asked as ArrayLike<unknown>, (hz) => (typeof hz === "number" ? hz : NaN));
}

function toStages(asked: unknown): number | undefined {
  if (asked === undefined || asked === null) return undefined;
  return typeof asked === "number" ? asked : NaN;
}

const started = document.currentScript?.hasAttribute("data-filterfit-page") ? startPage().then(() => ready) : ready;
started.catch(() => {});

// A page may include the script twice; the first one serves.
if (!customElements.get("filter-fit")) {
  customElements.define("filter-fit", FilterFitElement);
  const api: FilterFit.Api = {
    ready: started,
    version: VERSION,
    async read(name, bytes) {
      await ready;
      return read(String(name), toBytes(bytes));
    },
    async analyse(project, options) {
      await ready;
      const frequencies = toFrequencies(options?.frequency_hz);
      return consume(await prepared(toDocument(project)), (each) => each.analyse(frequencies));
    },
    async design(project, options) {
      await ready;
      return design(await prepared(toDocument(project)), toStages(options?.max_stages));
    },
    async receive(volts, options) {
      await ready;
      return receive(volts, options);
    },
    async export(project, kind) {
      await ready;
      return consume(await prepared(toDocument(project)), (each) => each.text(String(kind)));
    },
  };
  window.FilterFit = Object.freeze(api);
}
