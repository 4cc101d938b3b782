// Trunk's post-build hook. Folds the wasm module and its loader into filterfit.js, and that and
// the PDF module into index.html.
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { SIZE_BUDGETS } from "./budgets.mjs";
import { DECODER, pack } from "./packing.mjs";

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("this script is run by Trunk");
/** @type {(name: string) => string} */
const staged = (name) => resolve(join(staging, name));

/** @type {(name: string) => Promise<string>} The module's own file does not stay in dist/. */
async function takePacked(name) {
  const text = await pack(readFileSync(staged(name)));
  rmSync(staged(name));
  return text;
}

const html = readFileSync(staged("index.html"), "utf8").replace(/\n\s+/g, "\n");
const split = html.lastIndexOf("</body>");
const shell = [html.slice(0, split), html.slice(split)];
const version = /^version = "(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1];

const { outputFiles } = await build({
  entryPoints: ["src/embed/index.ts"],
  alias: { "filterfit-wasm": staged("filterfit.js"), "filterfit-pdf": resolve("src/embed/pdf/file.ts") },
  define: {
    ...DECODER,
    PAYLOAD: JSON.stringify(await takePacked("filterfit_bg.wasm")),
    SHELL: JSON.stringify(shell),
    VERSION: JSON.stringify(version),
    "import.meta.url": '""',
  },
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  write: false,
});

// The function's name lets the script find its own source, for an offline copy.
const script = `(function filterFitBundle(){/*! FilterFit ${version}, MIT OR Apache-2.0 */${outputFiles[0].text.trim()}})();`;
if (/<\/script|<!--/i.test(script)) throw new Error("the script could not stand inside a page");
const pdfModule = `<script type="text/plain" id="filterfit-pdf">${await takePacked("filterfit_pdf.wasm")}</script>`;
const page = `${shell[0]}<script data-filterfit-page>${script}</script>${pdfModule}${shell[1]}`;

writeFileSync(staged("filterfit.js"), script);
writeFileSync(staged("index.html"), page);
const declarations = ["filterfit", "generated"].map((name) => readFileSync(`src/embed/${name}.d.ts`, "utf8"));
writeFileSync(staged("filterfit.d.ts"), declarations.join("\n"));

for (const [name, budget] of Object.entries(SIZE_BUDGETS)) {
  const { size } = statSync(staged(name));
  console.log(`${name} has ${size} bytes`);
  if (process.env.TRUNK_PROFILE === "release" && size > budget)
    throw new Error(`${name} is over its budget of ${budget} bytes`);
}
