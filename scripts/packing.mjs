// Makes a wasm module into text, which src/embed/packed.ts unpacks.
import { readFileSync } from "node:fs";
import { gzipAsync } from "@gfx/zopfli";
import binaryen from "binaryen";
import { ALPHABET } from "../src/embed/alphabet.mjs";
import { splitIntoStreams } from "./streams.mjs";

/** @type {(path: string) => string} Its bytes, as JavaScript. */
const assemble = (path) => JSON.stringify([...binaryen.parseText(readFileSync(path, "utf8")).emitBinary()]);

/** What a bundle that holds packed.ts must define. */
export const DECODER = { BASE85: assemble("src/embed/base85.wat"), STREAMS: assemble("src/embed/streams.wat") };

/** @type {(bytes: Uint8Array) => string} */
function encode(bytes) {
  const padded = Buffer.concat([bytes], 4 * Math.ceil(bytes.length / 4));
  let text = "";
  for (let at = 0; at < padded.length; at += 4) {
    const word = padded.readUInt32LE(at);
    for (let power = 4; power >= 0; power--) text += ALPHABET[Math.floor(word / 85 ** power) % 85];
  }
  return text;
}

/**
 * The browser unpacks gzip itself, several times as fast as any decoder that the page could bring along.
 * Zopfli writes it 5 % smaller than zlib does. More iterations gain little.
 * @type {(module: Uint8Array) => Promise<string>}
 */
export async function pack(module) {
  const packed = await gzipAsync(splitIntoStreams(module), { numiterations: 5 });
  return `${packed.length}:${encode(packed)}`;
}
