// Fails if Rust files import each other in a circle: check-imports.mjs [CRATE_FOLDER]
// An import of a re-exported name counts as one of the file that defines it.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const SOURCES = join(process.argv[2] ?? ".", "src");
const ROOT = join(SOURCES, "lib.rs");

/** @typedef {{ path: string[], name: string, isReexport: boolean }} Import `name` is "*" for a glob. */
/** @typedef {{ children: Set<string>, imports: Import[], body: string }} Module `body` lacks the `use` statements. */

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[^]*?\*\/|\br(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"|'(?:\\.[^']*|[^'\\])'/gu;
const TEST_MODULE = /#\[cfg\(test\)\]\s*(?:pub(?:\([^)]*\))?\s+)?mod\s+\w+\s*[{;]/;
const USE_STATEMENT = /\b(pub(?:\([^)]*\))?\s+)?use\s+([^;<]+);/g;
const MOD_DECLARATION = /\bmod\s+(\w+)\s*;/g;
const INLINE_PATH = /(?<![\w:])\w+(?:::\w+)+/g;

/** @type {(code: string) => string} `code` has no comments or literals, so every brace counts. */
function withoutTestModules(code) {
  const found = TEST_MODULE.exec(code);
  if (!found) return code;
  let end = found.index + found[0].length;
  for (let depth = found[0].endsWith("{") ? 1 : 0; depth > 0 && end < code.length; end++) {
    if (code[end] === "{") depth++;
    if (code[end] === "}") depth--;
  }
  return code.slice(0, found.index) + withoutTestModules(code.slice(end));
}

/** @type {(tree: string, isReexport: boolean) => Import[]} From the text between `use` and its semicolon. */
function parseUseTree(tree, isReexport) {
  /** @type {Import[]} */
  const imports = [];
  /** @type {string[][]} The path before each open brace. */
  const prefixes = [[]];
  for (const [, text, delimiter] of `${tree},`.matchAll(/([^{},]*)([{},])/g)) {
    const [written, alias] = text.trim().split(/\s+as\s+/);
    const path = [...prefixes[prefixes.length - 1], ...written.split("::").filter(Boolean)];
    if (delimiter === "{") {
      prefixes.push(path);
      continue;
    }
    if (written === "self") path.pop();
    if (written) imports.push({ path, name: alias ?? path[path.length - 1], isReexport });
    if (delimiter === "}") prefixes.pop();
  }
  return imports;
}

/** @type {Map<string, Module>} */
const modules = new Map();

/** @type {(file: string) => Module} */
function moduleOf(file) {
  const known = modules.get(file);
  if (known) return known;
  const code = withoutTestModules(readFileSync(file, "utf8").replace(COMMENT_OR_LITERAL, " "));
  const parsed = {
    children: new Set([...code.matchAll(MOD_DECLARATION)].map(([, name]) => name)),
    imports: [...code.matchAll(USE_STATEMENT)].flatMap(([, visibility, tree]) => parseUseTree(tree, !!visibility)),
    body: code.replace(USE_STATEMENT, "").replace(MOD_DECLARATION, ""),
  };
  modules.set(file, parsed);
  return parsed;
}

/** @type {(file: string) => string} Where its child modules are. */
const folderOf = (file) => (file === ROOT || basename(file) === "mod.rs" ? dirname(file) : file.replace(/\.rs$/, ""));

/** @type {(folder: string) => string} The module whose children are there. */
function fileOf(folder) {
  if (folder === folderOf(ROOT)) return ROOT;
  return existsSync(`${folder}.rs`) ? `${folder}.rs` : join(folder, "mod.rs");
}

/** @type {(file: string, name: string) => boolean} */
const defines = (file, name) =>
  new RegExp(`\\b(?:fn|struct|enum|trait|type|const|static)\\s+${name}\\b`).test(moduleOf(file).body);

/**
 * The file that defines what `path` names when it is written in `file`. That is `file` for another crate's item.
 * @type {(file: string, path: string[], followed?: Import[]) => string}
 */
function resolve(file, path, followed = []) {
  if (path.length === 0) return file;
  const [first, ...rest] = path;
  if (first === "crate") return resolve(ROOT, rest, followed);
  if (first === "self") return resolve(file, rest, followed);
  if (first === "super") return resolve(fileOf(dirname(folderOf(file))), rest, followed);

  const { children, imports } = moduleOf(file);
  const unfollowed = imports.filter((each) => !followed.includes(each));
  const named = unfollowed.find(({ name }) => name === first);
  // A module and a function that it exports may share a name, and only the module can have anything after it.
  if (children.has(first) && (rest.length > 0 || !named)) {
    return resolve(fileOf(join(folderOf(file), first)), rest, followed);
  }
  if (named) return resolve(file, [...named.path, ...rest], [...followed, named]);
  if (first === "*") return file;
  for (const glob of unfollowed.filter(({ name }) => name === "*")) {
    const source = resolve(file, [...glob.path.slice(0, -1), ...path], [...followed, glob]);
    if (source !== file && defines(source, first)) return source;
  }
  return file;
}

/** @type {(file: string) => Set<string>} A name that a file only passes on is no import of its own. */
function importsOf(file) {
  const { imports, body } = moduleOf(file);
  const words = new Set(body.match(/\w+/g));
  const paths = imports.filter(({ name, isReexport }) => !isReexport || words.has(name)).map(({ path }) => path);
  for (const [path] of body.matchAll(INLINE_PATH)) paths.push(path.split("::"));
  const files = new Set(paths.map((path) => resolve(file, path)));
  files.delete(file);
  return files;
}

/** @type {(graph: Map<string, Set<string>>) => string[] | undefined} It starts and ends with the same file. */
function findCircle(graph) {
  /** @type {Set<string>} */
  const cleared = new Set();
  /** @type {(file: string, trail: string[]) => string[] | undefined} */
  const visit = (file, trail) => {
    if (trail.includes(file)) return [...trail.slice(trail.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    for (const imported of graph.get(file) ?? []) {
      const circle = visit(imported, [...trail, file]);
      if (circle) return circle;
    }
    cleared.add(file);
    return undefined;
  };
  for (const file of graph.keys()) {
    const circle = visit(file, []);
    if (circle) return circle;
  }
  return undefined;
}

const files = readdirSync(SOURCES, { recursive: true, encoding: "utf8" })
  .map((name) => join(SOURCES, name))
  .filter((file) => file.endsWith(".rs"))
  .toSorted();
const circle = findCircle(new Map(files.map((file) => [file, importsOf(file)])));
if (circle) {
  console.error(`These files import each other in a circle:\n  ${circle.join("\n  → ")}`);
  process.exitCode = 1;
}
