// A converter by its nameplate, as a new user enters it.
import assert from "node:assert/strict";
import { browserTest, eventually, finelyScanned } from "./support.mjs";

const derived = (app) => app.cells("Derived from the nameplate");

browserTest("four figures give a buck's duty and currents, and typical values can be typed over", async (app) => {
  await app.open(finelyScanned());
  await app.choose("Converter known as", "Buck, by its nameplate");
  await app.field("Input voltage or range").fill("20");
  await app.field("Output voltage").fill("5");
  await app.field("Output current").fill("2");
  await app.field("Switching frequency").fill("500k");
  await eventually(async () => assert.equal(await app.field("Efficiency").getAttribute("placeholder"), "85 to 96 %"));
  await app.field("Efficiency").fill("100");
  await app.field("Inductor").fill("7.5uH");
  // A ripple of 15 V · 0.5 µs / 7.5 µH.
  await eventually(async () =>
    assert.deepEqual(await derived(app), [["20 V", "25 %", "20 V", "2.5 A", "500 mA", "continuous"]]),
  );

  await app.click("Give the output power instead");
  await eventually(async () => assert.equal(await app.field("Output power").inputValue(), "10 W"));
  const { format, converter } = await app.saved();
  assert.equal(format, 2);
  const typed = { input_v: 20, output_v: 5, output_w: 10, switching_hz: 500e3, efficiency_pct: 100, inductor: "7.5uH" };
  assert.deepEqual(converter, { buck: { ...typed, assumed: [] } });
});

browserTest("an impossible nameplate is refused at its field", async (app) => {
  await app.choose("Converter known as", "Boost, by its nameplate");
  await app.field("Output voltage").fill("12");
  await app.sees("A boost’s output (12 V) must be above its highest input (16 V)");
  assert.equal(await app.field("Output voltage").getAttribute("aria-invalid"), "true");
});
