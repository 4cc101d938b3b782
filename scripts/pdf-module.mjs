// Builds crates/pdf as a wasm module of its own.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** Always a release, as a debug build would be too slow for its time limits. The functions' names are left out. */
const COMMAND = `rustc --locked --release --package filterfit-pdf --crate-type cdylib --target wasm32-unknown-unknown
  --message-format json-render-diagnostics -- -C strip=symbols`;

/** @type {() => Buffer} */
export function buildPdfModule() {
  const messages = execFileSync("cargo", COMMAND.split(/\s+/), {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: 2 ** 26,
  });
  /** @type {string[]} */
  const built = messages
    .trim()
    .split("\n")
    .flatMap((line) => JSON.parse(line).filenames ?? []);
  const module = built.find((path) => path.endsWith(".wasm"));
  if (!module) throw new Error("cargo built no PDF module");
  return readFileSync(module);
}
