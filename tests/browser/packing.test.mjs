// What the build packs, the page must unpack to the same bytes. Node has the same streams and WebAssembly as a browser.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { runInThisContext } from "node:vm";
import { buildSync } from "esbuild";
import { DECODER, pack } from "../../scripts/packing.mjs";

const options = { entryPoints: ["src/embed/packed.ts"], bundle: true, globalName: "packed", write: false };
const { unpack } = runInThisContext(`${buildSync({ ...options, define: DECODER }).outputFiles[0].text}; packed`);

const [TYPES, CODE, DATA] = [1, 10, 11];

/** Its size is padded to three bytes, as a linker may do. */
function section(id, bytes) {
  const size = bytes.length;
  return [id, 0x80 | (size & 0x7f), 0x80 | ((size >> 7) & 0x7f), size >> 14, ...bytes];
}

const moduleOf = (...sections) => Buffer.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...sections.flat()]);
const noise = (seed, length) => createHash("shake256", { outputLength: length }).update(seed).digest();

async function comesBack(module) {
  assert.ok(module.equals(await unpack(await pack(module))));
}

test("any bytes come back, whether or not they are instructions", async () => {
  const [types, data] = [section(TYPES, noise("types", 300)), section(DATA, noise("data", 300))];
  for (const length of [1, 2, 3, 4, 100_000])
    await comesBack(moduleOf(types, section(CODE, noise("code", length)), data));
});

test("long numbers come back, and so does code that ends within an instruction", async () => {
  const longestInteger = [0x42, ...Array(9).fill(0xff), 0x00];
  const float = [0x44, 1, 2, 3, 4, 5, 6, 7, 8];
  const load = [0x28, 2, 0x80, 0x80, 0x01];
  const code = [...longestInteger, ...float, ...load];
  for (let length = 1; length <= code.length; length++) {
    const cut = section(CODE, code.slice(0, length));
    await comesBack(moduleOf(cut));
    await comesBack(moduleOf(cut, section(DATA, [1, 2, 3])));
  }
});

test("a changed or shortened text is refused", async () => {
  const text = await pack(moduleOf(section(CODE, noise("code", 1000))));
  const middle = text.length >> 1;
  await assert.rejects(unpack(text.slice(0, middle) + (text[middle] === "a" ? "b" : "a") + text.slice(middle + 1)));
  await assert.rejects(unpack(text.slice(0, middle)));
});
