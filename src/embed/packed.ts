// Unpacks a module that scripts/packing.mjs has made into text.
import { ALPHABET } from "./alphabet.mjs";

const WASM_PAGE_BYTES = 65536;
const TABLE_BYTES = 256;

/** Starts one of the small modules that unpack, with a memory of at least this size. */
function startDecoder<Exports>(module: number[], memoryBytes: number): Exports & { bytes: Uint8Array<ArrayBuffer> } {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(memoryBytes / WASM_PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(module)), { packed: { memory } });
  return { ...(exports as Exports), bytes: new Uint8Array(memory.buffer) };
}

/** `text` is the number of bytes, a colon, and their digits. */
function fromBase85(text: string): Uint8Array<ArrayBuffer> {
  const end = TABLE_BYTES + text.length;
  const { bytes, decode } = startDecoder<{ decode(start: number, end: number): void }>(BASE85, end);
  for (let digit = 0; digit < ALPHABET.length; digit++) bytes[ALPHABET.charCodeAt(digit)] = digit;
  new TextEncoder().encodeInto(text, bytes.subarray(TABLE_BYTES));

  const start = TABLE_BYTES + text.indexOf(":") + 1;
  decode(start, end);
  return bytes.subarray(start, start + parseInt(text));
}

/** A `Response` would be shorter, but takes several tasks, between which the browser parses the rest of the page. */
async function gunzip(packed: Uint8Array): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  const source = new ReadableStream({
    start(controller) {
      controller.enqueue(packed);
      controller.close();
    },
  });
  const sink = new WritableStream({ write: (chunk: Uint8Array) => void chunks.push(chunk) });
  await source.pipeThrough(new DecompressionStream("gzip")).pipeTo(sink);
  return chunks;
}

function mergeStreams(chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const end = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const { bytes, merge } = startDecoder<{ merge(spare: number): number }>(STREAMS, 2 * end);
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(merge(end), end);
}

/** Rejects if the text is incomplete or changed, as gzip has a checksum. */
export async function unpack(text: string): Promise<Uint8Array<ArrayBuffer>> {
  return mergeStreams(await gunzip(fromBase85(text)));
}
