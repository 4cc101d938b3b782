import assert from "node:assert/strict";
import { browserTest, file, scan } from "./support.mjs";

const SINGLE_PHASE = { format: 1, converter: { measured: {} }, filters: [{ circuit: [{ x: "1uF" }] }] };
const NAMES = ["drive_L1.csv", "drive_L2.csv", "drive_L3.csv"];

async function filesOfLines(app) {
  const { measured } = (await app.saved()).converter;
  return ["line", "neutral", "line_2", "line_3"].map((key) => measured[key]?.file);
}

browserTest("three scans change the wiring on request, and no later change loses one", async (app, { page }) => {
  await app.open(SINGLE_PHASE);
  const files = NAMES.map((name) => file(name, scan(70)));
  await app.transfer("drop", page.getByRole("status"), files);
  await app.sees("These names suggest three phases");
  await app.click("Change the wiring to three-phase");
  await app.sees("Placed: 3 of 3");
  await app.click("Add to the project");
  await app.sees("L3 scan (optional)");
  assert.deepEqual(await filesOfLines(app), [NAMES[0], undefined, NAMES[1], NAMES[2]]);
  assert.doesNotMatch(await app.settled(), /neutral/);

  await app.choose("Wiring", "Mains, single-phase");
  await app.sees("only three-phase wiring has this line");
  await app.click("Remove: L3 scan");
  assert.deepEqual(await filesOfLines(app), [NAMES[0], NAMES[1], undefined, undefined]);

  await app.choose("Wiring", "Mains, three-phase without neutral");
  await app.sees("Only two of the three lines were scanned");
});
