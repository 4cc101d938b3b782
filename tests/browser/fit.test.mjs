// A datasheet's fit on the screen: it is drawn, runs in slices, and never lets an old result out.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { browserTest, eventually } from "./support.mjs";

const FITTED = JSON.parse(readFileSync("tests/data/format-2-fit.json", "utf8"));

browserTest("the fit is drawn over the curves, and finds the leakage", async (app, { page }) => {
  await app.open(FITTED);
  await app.sees("The circuit fits the curves to");
  for (const test of ["50 Ω", "0.1 Ω/100 Ω"]) await page.getByRole("group", { name: `Fit at ${test}` }).waitFor();
  await page.getByText("What the fit found").click();
  const row = await page.getByRole("row", { name: /Leakage inductance/ }).innerText();
  const [low, high] = [...row.matchAll(/([\d.]+) µH/g)].map((match) => Number(match[1]));
  assert.ok(low <= 16 && high >= 16 && high < 1.5 * low, row);
  await eventually(async () => assert.match(await page.locator("#filterfit-project").textContent(), /Fitted data/));
});

browserTest("a report that is asked for during a fit is of the project as it stands", async (app, { page }) => {
  const headline = async () => (await app.settled()).split(" at ")[0];
  await app.open(FITTED);
  await app.sees("The circuit fits the curves to");
  const before = await headline();
  await page.getByText("Circuit printed in the datasheet").click();
  // In one task of the page, so that the fit is cancelled before it starts.
  await page.evaluate(async () => {
    const button = (within, text) => [...within.querySelectorAll("button")].find((each) => each.textContent === text);
    button(document, "Turn the circuit round").click();
    for (let turn = 0; turn < 100; turn++) await Promise.resolve();
    button(document.querySelector(".tasks"), "Cancel").click();
  });
  await app.sees("Fitting the circuit was cancelled");
  const report = (await app.download(() => app.menu("Export", "Report as HTML"))).text;
  await page.getByText("Fitting the circuit was cancelled").getByRole("button").click();
  const after = await headline();
  assert.notEqual(after, before);
  assert.ok(report.includes(after) && !report.includes(before));
});
