// Trunk's post-build hook. Folds the wasm module and its loader into filterfit.js, and that into index.html.
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";

/** The most bytes that each file of a release may have. */
const BUDGETS = { "filterfit.js": 1_600_000, "index.html": 4_000_000 };

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("this script is run by Trunk");
/** @type {(name: string) => string} */
const staged = (name) => resolve(join(staging, name));

const html = readFileSync(staged("index.html"), "utf8").replace(/\n\s+/g, "\n");
const split = html.lastIndexOf("</body>");
const shell = [html.slice(0, split), html.slice(split)];
const version = /^version = "(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1];

// xz packs the module a quarter smaller than gzip does, which is what brings the page within its budget.
const packed = execFileSync(
  "xz",
  ["--stdout", "--check=crc32", "--lzma2=preset=9e,dict=2MiB,pb=0,lc=4", staged("filterfit_bg.wasm")],
  { maxBuffer: 2 ** 26 },
);

/** @type {import("esbuild").Plugin} The decoder names a Node module that it does not use in a browser. */
const withoutNodeStreams = {
  name: "without-node-streams",
  setup(bundler) {
    bundler.onResolve({ filter: /^stream\/web$/ }, ({ path }) => ({ path, namespace: "empty" }));
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

const { outputFiles } = await build({
  entryPoints: ["src/embed/index.ts"],
  alias: { "filterfit-wasm": staged("filterfit.js") },
  define: {
    PAYLOAD: JSON.stringify(packed.toString("base64")),
    SHELL: JSON.stringify(shell),
    VERSION: JSON.stringify(version),
    "import.meta.url": '""',
  },
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  plugins: [withoutNodeStreams],
  write: false,
});

// The function's name lets the script find its own source, for an offline copy.
const script = `(function filterFitBundle(){/*! FilterFit ${version}, MIT OR Apache-2.0 */${outputFiles[0].text.trim()}})();`;
if (/<\/script|<!--/i.test(script)) throw new Error("the script could not stand inside a page");
const page = `${shell[0]}<script data-filterfit-page>${script}</script>${shell[1]}`;

rmSync(staged("filterfit_bg.wasm"));
writeFileSync(staged("filterfit.js"), script);
writeFileSync(staged("index.html"), page);
copyFileSync("src/embed/filterfit.d.ts", staged("filterfit.d.ts"));

for (const [name, budget] of Object.entries(BUDGETS)) {
  const { size } = statSync(staged(name));
  console.log(`${name} has ${size} bytes`);
  if (process.env.TRUNK_PROFILE === "release" && size > budget)
    throw new Error(`${name} is over its budget of ${budget} bytes`);
}
