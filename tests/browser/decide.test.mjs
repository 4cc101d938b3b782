// From a prediction to a decision: comparing, what-if, advice, exports and the report.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  browserTest,
  db,
  eventually,
  file,
  finelyScanned,
  flat,
  near,
  resistive,
  resistiveMargin,
} from "./support.mjs";

const shunt = (name, ohm, more) => ({ name, circuit: [{ x: `${ohm}ohm` }], ...more });
const number = (text) => Number(text.replace("−", "-"));

browserTest(
  "filters are compared, sorted and overlaid, and the cheapest within its ratings is named",
  async (app, { page }) => {
    const project = finelyScanned([
      shunt("Weak", 5, { price: 1, rated_current_a: 9, link: "javascript:alert(1)" }),
      shunt("Small", 0.1, { price: 2, rated_current_a: 1 }),
      shunt("Right", 0.5, {
        price: "3 €",
        rated_current_a: 4,
        rated_voltage_v: 250,
        link: "https://example.com/right",
      }),
    ]);
    await app.open({ ...project, setup: { lisn: "50ohm", supply_v: 230, current_a: 2 } });
    await app.click("Compare");
    await app.sees("The cheapest that passes within its ratings is Right, at 3.00 €.");
    const best = (await app.cells("Filters compared"))[0].slice(1);
    assert.deepEqual([best[0], best[1], best[5], best[6]], ["Small", "Passes; rated 1 A, needs 2 A", "500 kHz", "DM"]);
    near(number(best[2]), resistiveMargin(501), 0.05);
    near(number(best[7]), resistiveMargin(251), 0.05);
    assert.deepEqual(await page.locator(".compare a").evaluateAll((links) => links.map((link) => link.href)), [
      "https://example.com/right",
    ]);
    await app.click("Price");
    await eventually(async () => assert.match((await app.cells("Filters compared"))[0][1], /^Weak/));
    await app.field("Overlay Small").check();
    await page.locator(".legend").first().getByText("Small").waitFor();
    await app.click("Right");
    await app.showsMargin(resistiveMargin(101));
  },
);

browserTest("a thousand files become a thousand candidates that can be searched", async (app) => {
  await app.open(resistive([]));
  await app
    .field("Add files")
    .setInputFiles(
      Array.from({ length: 1000 }, (_, index) => file(`P${index}_dm.csv`, flat("Loss (dB)", 20 + index / 20))),
    );
  await app.click("Add to the project");
  await app.click("Compare");
  await app.sees("1–25 of 1000");
  assert.equal((await app.cells("Filters compared"))[0][1], "P999");
  await app.click("Next");
  await app.sees("26–50 of 1000");
  await app.field("Find a filter").fill("p123");
  await app.click("P123");
  await app.says(/P123 ·/);
});

browserTest("long work shows progress, leaves the page responsive, and can be cancelled", async (app, { page }) => {
  await app.open(resistive(Array.from({ length: 4000 }, (_, index) => shunt(`T${index}`, "1ohm±5% + 1ohm±5% + 1"))));
  await app.click("Compare");
  const bar = page.locator(".task", { hasText: "Comparing filters" });
  await eventually(async () => assert.ok((await bar.locator("progress").evaluate((progress) => progress.value)) > 0));
  await app.field("Find a filter").fill("typed meanwhile");
  await bar.getByRole("button", { name: "Cancel" }).click();
  await app.sees("Comparing filters was cancelled.");
  await app.sees("The table is not up to date.");
});

browserTest("a tolerance gives the worst case, and its rank", async (app) => {
  await app.open(resistive());
  await app.field("Stage 1 Line to neutral").fill("0.8ohm±40%");
  await app.says(/Probably passes[^]*Margin likely −/);
  await app.click("Worst case");
  await app.says(/At worst the margin is −/);
  await app.click("Advice");
  await app.sees(
    `is ${resistiveMargin(1 + 50 / 1.12)
      .toFixed(1)
      .replace("-", "−")} dB`,
  );
  assert.match((await app.cells("Tolerances"))[0][0], /stage 1, X capacitor 800 mΩ/i);
});

browserTest("a slider leaves a ghost, and is one step to undo and redo", async (app, { page }) => {
  await app.open(resistive());
  await app.click("Sliders for Stage 1 Line to neutral");
  for (const position of ["30", "100"]) await app.field("Stage 1 Line to neutral slider 1").fill(position);
  await app.showsMargin(resistiveMargin(21));
  await app.sees("Before the edit");
  await app.click("Undo");
  await app.showsMargin(resistiveMargin(201));
  await page.keyboard.press("Control+y");
  await app.showsMargin(resistiveMargin(21));
  await app.click("Remove this filter");
  await app.says(/No filter/);
  await page.keyboard.press("Control+z");
  await app.showsMargin(resistiveMargin(21));
});

browserTest("a failure is explained, and the smallest change is offered with its likely range", async (app) => {
  await app.open(resistive([{ circuit: [{ x: "100nF" }, { y: "1nF" }] }]));
  await app.click("Advice");
  await app.sees(/Work on DM: [\d.]+ dB more is needed at/);
  // 470 nF would do if it were ideal. No capacitor is up to 30 MHz, so a second part is offered.
  await app.sees(/Add an inductor of .*and likely −\d+ to.*earth leakage is then 94\.2 µA/);
  await app.click("Apply this change");
  await app.says(/^Probably passes/);
  await app.unfold("Supply and safety budgets");
  await app.field("Supply, RMS or DC").fill("230");
  await app.field("Leakage budget").fill("50uA");
  await eventually(async () => assert.match((await app.cells("Checks"))[0].join(" "), /Not met 72\.3 µA/));
  await app.says(/72\.3 µA, against 50 µA allowed/);
  await app.field("Stage 2 Line to neutral").fill("1uF + 1mohm + 0.1nH");
  await app.unfold("Stray coupling");
  await app.field("Ceiling on the loss, for stray coupling").fill("90");
  await app.says(/passes.*, but the earth leakage is too high/);
});

browserTest("the exported deck gives the page's loss in ngspice", async (app, { page }) => {
  await app.menu("Examples", "A circuit, with tolerances");
  const deck = await app.download(() => app.menu("Export", "SPICE deck"));
  const rows = execFileSync("ngspice", ["-b", deck.path], { encoding: "utf8" })
    .split("\n")
    .filter((line) => /^\d+\t/.test(line))
    .map((line) => line.split("\t").map(Number));
  const { dm, cm, text } = await page.evaluate(
    async ([project, frequency_hz]) => {
      const [filter] = (await FilterFit.analyse(project, { frequency_hz })).filters;
      return { dm: [...filter.dm.loss_db], cm: [...filter.cm.loss_db], text: await FilterFit.export(project, "spice") };
    },
    [await app.saved(), rows.map((row) => row[1])],
  );
  assert.equal(text, deck.text);
  assert.ok(rows.length > 60);
  rows.forEach((row, index) => (near(row[2], dm[index], 0.05), near(row[3], cm[index], 0.05)));
});

browserTest("curves are exported as CSV, PNG and SVG", async (app, { page }) => {
  await app.open(resistive());
  const csv = (await app.download(() => app.menu("Export", "All curves as CSV"))).text;
  assert.equal(csv, await page.evaluate((project) => FilterFit.export(project, "csv"), resistive()));
  const [headings, first] = csv.split("\r\n").map((line) => line.split(","));
  near(Number(first[headings.indexOf('"DM real loss (dB): Shunt"')]), db(201), 1e-3);
  const png = (await app.download(() => app.menu("Image", "Save as PNG"))).bytes;
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16)], ["PNG", 1800]);
  const svg = (await app.download(() => app.menu("Image", "Save as SVG"))).text;
  const words = await page.evaluate(
    (text) => new DOMParser().parseFromString(text, "image/svg+xml").querySelector("svg:root").textContent,
    svg,
  );
  assert.match(words, /Noise with the filter \(dBµV\)[^]*Limit[^]*150 kHz/);
});

browserTest("the report prints in place of the page", async (app, { page }) => {
  await app.verdict.waitFor();
  const wanted = [
    /Probably fails by/,
    /pre-compliance estimate/,
    /FilterFit \d+\.\d+/,
    /filter_dm_loss\.csv/,
    /Assumptions/,
    /Warnings/,
    /47 CFR/,
    /DM insertion loss/,
  ];
  const printed = execFileSync("pdftotext", ["-", "-"], { input: await page.pdf(), encoding: "utf8" });
  const saved = (await app.download(() => app.menu("Export", "Report as HTML"))).text;
  for (const pattern of wanted)
    for (const text of [printed, saved]) assert.match(text.replaceAll(/\s+/g, " "), pattern);
  assert.doesNotMatch(printed, /Add files/);
});
