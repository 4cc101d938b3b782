// Trunk's build hook. Builds crates/pdf as a wasm module of its own, and leaves it for pack.mjs.
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("this script is run by Trunk");

// It is optimised in a debug build too, or it would be too slow for its time limits.
const COMMAND = `rustc --locked --profile pdf --package filterfit-pdf --crate-type cdylib
  --target wasm32-unknown-unknown --message-format json-render-diagnostics`;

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
copyFileSync(module, join(staging, "filterfit_pdf.wasm"));
