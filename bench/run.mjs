// Runs the release page in Chromium beside its peers, and prints a table: run.mjs PYTHON_WITH_PEERS [EARLIER_PAGE]
import { execFileSync } from "node:child_process";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { SIZE_BUDGETS } from "../scripts/budgets.mjs";
import { PAGE, browser, ms, percentile, report, scaling, scratch, wasmMegabytes, withPage } from "./harness.mjs";
import {
  BOOST,
  circuitDeck,
  circuitFilter,
  flybackProject,
  fourPort,
  partsProject,
  scanProject,
  trialsProject,
} from "./inputs.mjs";
import { receiver } from "./receiver.mjs";

/** @typedef {import("playwright-core").Page} Page */

const BASELINE = process.argv[3] ? pathToFileURL(resolve(process.argv[3])).href : null;

/** @type {(projects: FilterFit.Project[], options?: {frequency_hz: number[]}) => Promise<{time: number, megabytes: number, margins: (number | null)[]}>} */
const timeAnalyses = (projects, options) =>
  withPage(async (page) => {
    const runs = [];
    for (const project of projects) {
      const run = await page.evaluate(
        async (given) => {
          const parsed = JSON.parse(given.json);
          await new Promise((done) => setTimeout(done, 150));
          const start = performance.now();
          const { filters } = await FilterFit.analyse(parsed, given.options);
          return { time: performance.now() - start, margins: filters.map((filter) => filter.margin_db) };
        },
        { json: JSON.stringify(project), options },
      );
      runs.push(run);
    }
    return {
      time: percentile(runs.map((run) => run.time)),
      megabytes: await wasmMegabytes(page),
      margins: runs[0].margins,
    };
  });

/** @type {(points: number, runs: number) => FilterFit.Project[]} */
const fourPortProjects = (points, runs) =>
  Array.from({ length: runs }, (_, run) => ({
    format: 1,
    converter: BOOST,
    filters: [{ four_port: { file: "f.s4p", converter_ports: [1, 2], mains_ports: [3, 4] } }],
    files: { "f.s4p": { text: fourPort(points, run) } },
  }));

/** @type {(count: number, runs: number) => FilterFit.Project[]} */
const circuitProjects = (count, runs) =>
  Array(runs).fill({
    format: 1,
    converter: BOOST,
    filters: Array.from({ length: count }, (_, index) => circuitFilter(index)),
  });

async function fourPorts() {
  const path = join(scratch, "f.s4p");
  writeFileSync(path, fourPort(4001, 0));
  const program =
    "import skrf, sys, timeit; print(*timeit.repeat(lambda: skrf.Network(sys.argv[1]).se2gmm(p=2), number=1, repeat=15))";
  const peer =
    1000 *
    percentile(execFileSync(process.argv[2], ["-c", program, path], { encoding: "utf8" }).split(" ").map(Number));
  const own = await timeAnalyses(fourPortProjects(4001, 15));
  const work = `Analyse a new 4,001-point .s4p (${(statSync(path).size / 1e6).toFixed(1)} MB)`;
  report(work, `${ms(own.time)}; scikit-rf ${ms(peer)}: ${(peer / own.time).toFixed(1)}×`, "4×", peer >= 4 * own.time);
  scaling("40,001 points in the .s4p, against 4,001", own, await timeAnalyses(fourPortProjects(40_001, 3)));
}

async function circuits() {
  const start = performance.now();
  const printed = Array.from({ length: 1000 }, (_, index) =>
    execFileSync("ngspice", ["-b"], { input: circuitDeck(index), encoding: "utf8", stdio: "pipe" }),
  );
  const peer = performance.now() - start;
  const own = await timeAnalyses(circuitProjects(1000, 9), { frequency_hz: [] });
  const differences = printed.map((text, index) =>
    Math.abs(Number(/= (\S+)\s*(?:ngspice|$)/.exec(text)?.[1]) - Number(own.margins[index])),
  );
  if (!differences.every((difference) => difference < 0.01)) throw new Error("the margins differ from ngspice's");
  report(
    "Margins of 1,000 circuit filters",
    `${ms(own.time)}; ngspice ${ms(peer)}: ${(peer / own.time).toFixed(0)}×`,
    "50×",
    peer >= 50 * own.time,
  );
  scaling("10,000 filters, against 1,000", own, await timeAnalyses(circuitProjects(10_000, 3), { frequency_hz: [] }));
}

/** @type {(page: Page, label: string, count: number) => Promise<number[]>} Each from the input event to the end of its frame. */
const timeEdits = (page, label, count) =>
  page.getByLabel(label, { exact: true }).evaluate(async (/** @type {HTMLInputElement} */ input, edits) => {
    const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector(".plot canvas"));
    const [times, before] = [/** @type {number[]} */ ([]), canvas.toDataURL()];
    for (let edit = 0; edit < edits; edit++) {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      input.value = `${300 + ((edit * 37) % 600)}nF + 25mohm + 10nH`;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await new Promise((done) => {
        const channel = new MessageChannel();
        channel.port1.onmessage = done;
        channel.port2.postMessage(0);
      });
      times.push(performance.now() - start);
    }
    if (canvas.toDataURL() === before) throw new Error("the plot did not follow");
    return times;
  }, count);

async function edits() {
  await withPage(async (page) => {
    const example = percentile(await timeEdits(page, "Input capacitor Cb", 200), 0.95);
    report("Edit to repainted plots, 95th percentile: the example", ms(example), "16 ms", example <= 16);
    const session = await page.context().newCDPSession(page);
    const megabytes = async () => {
      await session.send("HeapProfiler.collectGarbage");
      return (await wasmMegabytes(page)) + (await session.send("Runtime.getHeapUsage")).usedSize / 1e6;
    };
    const before = await megabytes();
    await timeEdits(page, "Input capacitor Cb", 1000);
    const after = await megabytes();
    report(
      "Memory over 1,000 more edits",
      `${before.toFixed(1)} MB to ${after.toFixed(1)} MB`,
      "level",
      after < before * 1.1,
    );
  });
  const withScans = await timeScanEdits(PAGE);
  report("Edit to repainted plots with 100,000-point DM and CM scans", ms(withScans), "50 ms", withScans <= 50);
  if (BASELINE) {
    /** @type {(url: string) => Promise<number>} */
    const onExample = (url) =>
      withPage(async (page) => percentile(await timeEdits(page, "Input capacitor Cb", 200)), url);
    const [example, scans] = [
      (await onExample(BASELINE)) / (await onExample(PAGE)),
      (await timeScanEdits(BASELINE)) / withScans,
    ];
    const ratios = `${example.toFixed(2)}× as fast (with the scans: ${scans.toFixed(2)}×)`;
    report("Edits, against the earlier page", ratios, "1×", Math.min(example, scans) >= 1);
  }
}

/** @type {(url: string) => Promise<number>} The 95th percentile. */
const timeScanEdits = (url) =>
  withPage(async (page) => {
    await page.waitForFunction(() => document.getElementById("filterfit-project"));
    const example = JSON.parse((await page.locator("#filterfit-project").textContent()) ?? "");
    const buffer = Buffer.from(JSON.stringify(scanProject(100_000, example.filters[0], example.files)));
    await page.getByLabel("Open a project").setInputFiles({ name: "scan.json", mimeType: "application/json", buffer });
    await page.getByText("scan.json is open").waitFor();
    return percentile(await timeEdits(page, "DM impedance Zs", 200), 0.95);
  }, url);

/** @type {(input: HTMLSelectElement, kind: string) => Promise<number[]>} Runs in the page. Three times, in ms. */
async function timeSettling(input, kind) {
  const verdict = /** @type {HTMLElement} */ (document.querySelector(".results [role=status]"));
  const start = performance.now();
  input.value = kind;
  input.dispatchEvent(new Event("change", { bubbles: true }));
  let [first, last, longest] = [0, start, 0];
  do {
    await new Promise((done) => setTimeout(done));
    const now = performance.now();
    [first, longest, last] = [first || now - start, first ? Math.max(longest, now - last) : 0, now];
  } while (verdict.textContent?.includes("still settling"));
  return [first, last - start, longest];
}

async function likelyRange() {
  for (const [hasParasitics, parts] of /** @type {const} */ ([
    [true, "with parasitics"],
    [false, "by their printed values"],
  ]))
    await withPage(async (page) => {
      const buffer = Buffer.from(JSON.stringify(trialsProject(10_000, hasParasitics)));
      await page.getByLabel("Open a project").setInputFiles({ name: "lab.json", mimeType: "application/json", buffer });
      await page.getByText("Margin likely").first().waitFor();
      /** @type {number[][]} */
      const runs = [];
      for (let run = 0; run < 7; run++)
        runs.push(await page.getByLabel("Kind of converter").evaluate(timeSettling, run % 2 ? "offline" : "pfc"));
      const [first, settled, longest] = [0, 1, 2].map((column) => percentile(runs.map((run) => run[column])));
      const figure = `${ms(settled)} (first answer: ${ms(first)}; longest pause after it: ${ms(longest)})`;
      report(
        `Edit to settled likely range: three 10,000-point scans, parts ${parts}`,
        figure,
        "1000 ms",
        settled <= 1000,
      );
    });
}

/** @type {(project: FilterFit.Project) => Promise<number[]>} Runs in the page. Its time and its longest pause, in ms. */
async function timeDesign(project) {
  const start = performance.now();
  let [last, longest] = [start, 0];
  const watch = setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  });
  const { filters } = await FilterFit.design(project, project.parts && { max_stages: 4 });
  clearInterval(watch);
  if (filters.length === 0) throw new Error("no design was found");
  return [performance.now() - start, Math.max(longest, performance.now() - last)];
}

async function designs() {
  /** @type {[string, (variant: number) => FilterFit.Project, number][]} */
  const tasks = [
    ["four stages from 20 parts", (variant) => partsProject(20, variant), 2000],
    ["four stages from 500 parts", (variant) => partsProject(500, variant), 10_000],
    ["standard values, for a flyback by its nameplate", flybackProject, 5000],
  ];
  for (const [task, projectOf, target] of tasks)
    await withPage(async (page) => {
      /** @type {number[][]} */
      const runs = [];
      for (let run = 0; run < 5; run++) runs.push(await page.evaluate(timeDesign, projectOf(run)));
      const [time, longest] = [0, 1].map((column) => percentile(runs.map((run) => run[column])));
      report(`Design: ${task}`, `${ms(time)} (longest pause: ${ms(longest)})`, `${target} ms`, time <= target);
    });
}

/** @type {(urls: string[]) => Promise<{verdict: number, plots: number}[]>} The pages take turns, to share any drift. */
async function openingTimes(urls) {
  /** @type {number[][][]} */
  const runs = urls.map(() => []);
  for (let run = 0; run < 11; run++)
    for (const [index, url] of urls.entries()) runs[index].push(await withPage((page) => page.evaluate("paints"), url));
  return runs.map((own) => ({
    verdict: percentile(own.map(([verdict]) => verdict)),
    plots: percentile(own.map(([, plots]) => plots)),
  }));
}

async function opening() {
  const emptyPath = join(scratch, "empty.html");
  writeFileSync(emptyPath, '<!doctype html><p role="status">Nothing</p><canvas></canvas>');
  const [empty, ...pages] = await openingTimes([pathToFileURL(emptyPath).href, PAGE, ...(BASELINE ? [BASELINE] : [])]);
  const [own, earlier] = pages.map((page) => ({
    verdict: page.verdict - empty.verdict,
    plots: page.plots - empty.verdict,
  }));
  const figure = `${ms(own.verdict)} (plots and inputs: ${ms(own.plots)})`;
  report("Opening the file to the verdict, beyond an empty page", figure, "300 ms", own.verdict <= 300);
  if (earlier) {
    const [verdict, plots] = [earlier.verdict / own.verdict, earlier.plots / own.plots];
    const ratios = `${verdict.toFixed(2)}× as fast (plots and inputs: ${plots.toFixed(2)}×)`;
    report("The same, against the earlier page", ratios, "1×", Math.min(verdict, plots) >= 1);
  }
}

function sizes() {
  for (const [name, budget] of Object.entries(SIZE_BUDGETS)) {
    const bytes = statSync(join("dist", name)).size;
    report(`dist/${name}`, `${Math.round(bytes / 1000)} kB`, `${budget / 1000} kB`, bytes <= budget);
  }
}

async function scans() {
  /** @type {(points: number) => Promise<import("./harness.mjs").Cost>} */
  const scanCost = (points) => timeAnalyses(Array(3).fill(scanProject(points, circuitFilter(0))));
  scaling("1,000,000 points in the scans, against 100,000", await scanCost(100_000), await scanCost(1_000_000));
}

/** @type {Record<string, () => Promise<void> | void>} */
const GROUPS = { receiver, s4p: fourPorts, circuits, scans, edits, likely: likelyRange, designs, opening, sizes };

try {
  const chosen = process.env.BENCH_ROWS ? process.env.BENCH_ROWS.split(",") : Object.keys(GROUPS);
  if (!chosen.every((name) => Object.hasOwn(GROUPS, name)))
    throw new Error(`BENCH_ROWS: expected some of ${Object.keys(GROUPS).join(",")}`);
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}; Chromium ${browser.version()}\n\n| Work | Figure | Target |\n| --- | --- | --- |`,
  );
  for (const name of chosen) await GROUPS[name]();
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
