// Packs the built page, the manual and the licences: archive.mjs OUTPUT_FOLDER
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

/** @typedef {{name: string, version: string, license: string | null, source: string | null, manifest_path: string}} Crate */

/** @type {(...args: string[]) => string} */
const cargo = (...args) => execFileSync("cargo", [...args, "--locked"], { encoding: "utf8", maxBuffer: 2 ** 26 });

const TARGET = "wasm32-unknown-unknown";
/** @type {Crate[]} */
const crates = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${TARGET}`)).packages;
const tree = cargo("tree", "--workspace", `--target=${TARGET}`, "--edges=normal,no-proc-macro", "--prefix=none");
const linked = tree.split("\n");

/** @type {(folder: string) => string[]} Those of the fonts, tables and colour profiles that a crate has built in. */
function assetLicences(folder) {
  const assets = join(folder, "assets");
  const files = existsSync(assets) ? readdirSync(assets).filter((file) => /licen[cs]e/i.test(file)) : [];
  return files.map((file) => `-- Of its assets (${file}) --\n\n${readFileSync(join(assets, file), "utf8")}`);
}

/** @type {(crate: Crate) => string} Where a crate offers a choice, the MIT text is the one taken. */
function notice({ name, version, license, manifest_path }) {
  const folder = dirname(manifest_path);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying)/i.test(file));
  const chosen = files.find((file) => /mit/i.test(file)) ?? files[0];
  const own = chosen ? readFileSync(join(folder, chosen), "utf8") : "";
  return [`== ${name} ${version} (${license}) ==\n`, own, ...assetLicences(folder)].join("\n");
}

const inside = crates.filter(
  ({ name, version, source }) => source !== null && linked.some((line) => line.startsWith(`${name} v${version}`)),
);
const name = `filterfit-${crates.find((crate) => crate.name === "filterfit")?.version}`;
const staging = mkdtempSync(join(tmpdir(), "filterfit-"));
for (const part of ["dist", "docs", "README.md", "LICENSE-MIT", "LICENSE-APACHE"])
  cpSync(part, join(staging, name, part), { recursive: true });
writeFileSync(join(staging, name, "THIRD-PARTY.txt"), inside.map(notice).join("\n"));

const output = resolve(process.argv[2], `${name}.tar.gz`);
mkdirSync(dirname(output), { recursive: true });
execFileSync("tar", ["-czf", output, "-C", staging, name]);
rmSync(staging, { recursive: true });
console.log(output);
