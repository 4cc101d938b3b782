// What the benchmark's rows share: the browser, a fresh page, and the table.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../scripts/browsers.mjs";

/** @typedef {import("playwright-core").Page} Page */

export const PAGE = pathToFileURL(resolve("dist/index.html")).href;
export const scratch = mkdtempSync(join(tmpdir(), "filterfit-"));
export const browser = await launchChromium();

/** @type {(samples: number[], share?: number) => number} */
export const percentile = (samples, share = 0.5) =>
  samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1];
/** @type {(time: number) => string} */
export const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;
/** @type {(work: string, figure: string, target: string, isMet: boolean) => void} */
export function report(work, figure, target, isMet) {
  console.log(`| ${work} | ${figure} | ${target}${isMet ? "" : " **(missed)**"} |`);
  if (!isMet) process.exitCode = 1;
}

/** Runs in the page: notes when the verdict and the plots have been painted, and keeps hold of the module's memory. */
function instrument() {
  /** @type {(instance: WebAssembly.Instance) => WebAssembly.Instance} */
  const note = (instance) => {
    if (instance.exports.memory) Reflect.set(window, "wasmMemory", instance.exports.memory);
    return instance;
  };
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct: (target, args) => note(Reflect.construct(target, args)),
  });
  // Earlier releases start their module this way.
  WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
    async apply(target, self, args) {
      const result = await Reflect.apply(target, self, args);
      note(result.instance ?? result);
      return result;
    },
  });
  /** @type {(selector: string) => Promise<number>} */
  const painted = (selector) =>
    new Promise((done) => {
      const look = () =>
        document.querySelector(selector) ? setTimeout(() => done(performance.now())) : requestAnimationFrame(look);
      requestAnimationFrame(look);
    });
  Reflect.set(window, "paints", Promise.all([painted("[role=status]"), painted("canvas")]));
}

/** @type {<T>(use: (page: Page) => Promise<T>, url?: string) => Promise<T>} Each in a new profile, with nothing cached. */
export async function withPage(use, url = PAGE) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  await context.addInitScript(instrument);
  const page = await context.newPage();
  // A new renderer is still busy starting, which is no part of any page's cost.
  await page.waitForTimeout(300);
  await page.goto(url);
  await page.evaluate("paints");
  const result = await use(page);
  await context.close();
  return result;
}

/** @type {(page: Page) => Promise<number>} In MB. A module's memory never shrinks, so this is its peak. */
export const wasmMegabytes = async (page) => Number(await page.evaluate("wasmMemory.buffer.byteLength")) / 1e6;

/** @typedef {{time: number, megabytes: number}} Cost */
/** @type {(work: string, small: Cost, large: Cost) => void} */
export function scaling(work, small, large) {
  const [time, memory] = [large.time / small.time, large.megabytes / small.megabytes];
  report(work, `${time.toFixed(1)}× the time, ${memory.toFixed(1)}× the memory`, "12×", time <= 12 && memory <= 12);
}
