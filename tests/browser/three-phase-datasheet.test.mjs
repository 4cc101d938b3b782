// A three-phase filter's datasheet, and a curve that is neither mode.
import assert from "node:assert/strict";
import { twoProducts } from "./datasheets.mjs";
import { browserTest, file, flat, resistive } from "./support.mjs";

const drop = (app, dropped) => app.transfer("drop", app.page.locator(".filterfit"), [dropped]);

browserTest("a three-phase datasheet asks for the wiring, and then offers stars", async (app) => {
  const datasheet = twoProducts("XF100 3-phase filters");
  await drop(app, datasheet);
  await app.sees("first set “Wiring” under Test set-up");
  await app.click("Cancel");

  await app.open({ ...resistive(), format: 2, setup: { wiring: "three-phase" } });
  await drop(app, datasheet);
  await app.field("Use XF100-10").check();
  assert.equal(await app.root.getByText("first set “Wiring”").count(), 0);
  await app.click("Next: the circuit");
  await app.click("Stars, earthed at LOAD");
  await app.field("Cx").fill("3x2,2uF");
  await app.field("L").fill("0.8 mH");
  await app.click("Add the filter");
  const { filters, selected } = await app.saved();
  const fromConverter = [{ star: { x: "2.2µF", earth: "?" } }, { choke: { cm: "800µH" } }, { star: { x: "2.2µF" } }];
  assert.deepEqual(filters[selected].circuit, fromConverter);
});

browserTest("a filter with a neutral is said not to be covered", async (app) => {
  await drop(app, twoProducts("XF100 3-phase + N filters"));
  await app.sees("with a neutral. Such a filter is not covered");
});

browserTest("a dropped unsymmetrical curve gets no place, and the dialog says why", async (app) => {
  await drop(app, file("XF100_non-symmetrical.csv", flat("Loss (dB)", 40)));
  await app.sees("mixes DM and CM and can stand for neither");
  await app.sees("Placed: 0 of 1.");
});
