// Finds and starts the browsers that the tests and the benchmark drive.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** @type {(variable: string, names: string[]) => string} The environment's choice, or else the first on PATH. */
export function findProgram(variable, names) {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env[variable] ?? candidates.find(existsSync);
  if (!found) throw new Error(`${names[0]} was not found; install it, or name it in ${variable}`);
  return found;
}

/** @type {(args?: string[]) => Promise<import("playwright-core").Browser>} */
export function launchChromium(args = []) {
  return chromium.launch({
    executablePath: findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args,
  });
}
