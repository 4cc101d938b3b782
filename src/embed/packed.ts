// Unpacks a module that scripts/packing.mjs has made into text.
import { ALPHABET, BITS_PER_PAIR } from "./alphabet.mjs";

function decode(text: string, length: number): Uint8Array<ArrayBuffer> {
  const digits = new Uint8Array(128);
  for (let digit = 0; digit < ALPHABET.length; digit++) digits[ALPHABET.charCodeAt(digit)] = digit;
  const codes = new TextEncoder().encode(text);
  const bytes = new Uint8Array(length);
  const base = ALPHABET.length;
  let bits = 0;
  let bitCount = 0;
  for (let read = 0, written = 0; written < length; written++) {
    if (bitCount < 8) {
      bits |= (digits[codes[read]] + base * digits[codes[read + 1]]) << bitCount;
      bitCount += BITS_PER_PAIR;
      read += 2;
    }
    bytes[written] = bits;
    bits >>= 8;
    bitCount -= 8;
  }
  return bytes;
}

/** Rejects if the text is incomplete or changed, as gzip has a checksum. */
export function unpack(text: string): Promise<ArrayBuffer> {
  const colon = text.indexOf(":");
  const packed = new Response(decode(text.slice(colon + 1), Number(text.slice(0, colon)))).body as ReadableStream;
  return new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
