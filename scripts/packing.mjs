// Makes a wasm module into text, which src/embed/packed.ts unpacks.
import { gzipSync } from "node:zlib";
import { ALPHABET, BITS_PER_PAIR } from "../src/embed/alphabet.mjs";

/** @type {(bytes: Uint8Array) => string} */
function encode(bytes) {
  const pairs = [];
  for (let bit = 0; bit < 8 * bytes.length; bit += BITS_PER_PAIR) {
    const [first, second = 0, third = 0] = bytes.subarray(bit >> 3, (bit >> 3) + 3);
    const value = ((first | (second << 8) | (third << 16)) >> (bit % 8)) % 2 ** BITS_PER_PAIR;
    pairs.push(ALPHABET[value % ALPHABET.length] + ALPHABET[Math.floor(value / ALPHABET.length)]);
  }
  return pairs.join("");
}

/**
 * The browser unpacks gzip itself, several times as fast as any decoder that the page could bring along.
 * @type {(module: Uint8Array) => string}
 */
export function pack(module) {
  const packed = gzipSync(module, { level: 9 });
  return `${packed.length}:${encode(packed)}`;
}
