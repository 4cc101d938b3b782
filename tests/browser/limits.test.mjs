// Choosing a limit by the product.
import assert from "node:assert/strict";
import { browserTest, resistive } from "./support.mjs";

/** Picks the first entry under that heading with those words, as a user who does not know the standard would. */
async function chooseFor(app, product, words) {
  const entry = app.field("Limit").locator(`optgroup[label*="${product}"] option`, { hasText: words }).first();
  await app.choose("Limit", await entry.textContent());
}

browserTest("a product finds its limit, and the page and the report say how well it is confirmed", async (app) => {
  await app.open(resistive([{ name: "None", circuit: [] }]));
  await chooseFor(app, "Ships", "power distribution");
  await app.sees("the quasi-peak detector is from memory");
  assert.equal(await app.field("Detector").inputValue(), "quasi-peak");

  await chooseFor(app, "Motor drives", "factory");
  await app.sees("The figures are from memory");
  const { format, setup } = await app.saved();
  assert.deepEqual([format, setup.limit, setup.lisn], [2, "iec61800-3-c3", "50uH"]);
  const report = await app.download(() => app.menu("Export", "Report as HTML"));
  assert.match(report.text, /IEC 61800-3 C3, up to 100 A[^<]*from memory/);
});

browserTest("typing a standard's number finds it too", async (app, { page }) => {
  await app.open(resistive([{ name: "None", circuit: [] }]));
  await app.field("Limit").focus();
  await page.keyboard.type("UN");
  await app.sees("From two secondary sources.");
  assert.equal((await app.saved()).setup.limit, "un-r10-ac");
});
