// Unpacks a module that scripts/packing.mjs has made into text.
import { ALPHABET } from "./alphabet.mjs";

const WASM_PAGE_BYTES = 65536;
const TABLE_BYTES = 256;

/** `text` is the number of bytes, a colon, and their digits. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const memory = new WebAssembly.Memory({ initial: Math.ceil((TABLE_BYTES + text.length) / WASM_PAGE_BYTES) });
  const bytes = new Uint8Array(memory.buffer);
  for (let digit = 0; digit < ALPHABET.length; digit++) bytes[ALPHABET.charCodeAt(digit)] = digit;
  new TextEncoder().encodeInto(text, bytes.subarray(TABLE_BYTES));

  const start = TABLE_BYTES + text.indexOf(":") + 1;
  const decoder = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(BASE85)), { text: { memory } });
  (decoder.exports.decode as (start: number, end: number) => void)(start, TABLE_BYTES + text.length);
  return bytes.subarray(start, start + parseInt(text));
}

function joined(chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

/**
 * Rejects if the text is incomplete or changed, as gzip has a checksum.
 * A `Response` would be shorter, but takes several tasks, between which the browser parses the rest of the page.
 */
export async function unpack(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const packed = decode(text);
  const chunks: Uint8Array[] = [];
  const source = new ReadableStream({
    start(controller) {
      controller.enqueue(packed);
      controller.close();
    },
  });
  const sink = new WritableStream({ write: (chunk: Uint8Array) => void chunks.push(chunk) });
  await source.pipeThrough(new DecompressionStream("gzip")).pipeTo(sink);
  return joined(chunks);
}
