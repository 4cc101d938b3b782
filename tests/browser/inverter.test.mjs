// A motor drive and an active rectifier, as a user enters them.
import assert from "node:assert/strict";
import { browserTest, eventually } from "./support.mjs";

const EXAMPLE = "A 4 kW motor drive on three phases, IEC 61800-3";
const INVERTER = "Drive or active rectifier, by its nameplate";

const offered = (app) => app.field("Converter known as").locator("option").allInnerTexts();

browserTest("only three phases offer the inverter, and another wiring loses none of its entries", async (app) => {
  assert.equal((await offered(app)).includes(INVERTER), false);
  await app.menu("Examples", EXAMPLE);
  await app.says(/Probably passes/);
  assert.deepEqual(await offered(app), ["Measured: scans and impedances", INVERTER, "Model: general waveform"]);

  const before = (await app.saved()).converter;
  await app.field("Wiring").selectOption({ index: 0 });
  await app.sees("n inverter needs three phases");
  await app.choose("Wiring", "Mains, three-phase without neutral");
  await app.says(/Probably passes/);
  assert.deepEqual((await app.saved()).converter, before);
});

browserTest("a longer cable fails, and an active rectifier has its own fields", async (app) => {
  await app.menu("Examples", EXAMPLE);
  assert.equal(await app.field("DC link voltage").isVisible(), false);
  await app.field("Cable and motor to earth").fill("50nF");
  await app.says(/fails/i);

  await app.choose("Kind of inverter", "Active rectifier, charger or solar inverter");
  await eventually(async () => assert.match(await app.field("Line inductor").getAttribute("placeholder"), /mH$/));
  await app.unfold("Modulation and typical values");
  await app.field("DC link voltage").fill("540");
  await app.sees("needs a DC link of more than 566 V");

  await app.choose("Kind of inverter", "Motor drive, behind a diode bridge");
  await eventually(async () => assert.equal(await app.field("Cable and motor to earth").inputValue(), "50nF"));
});
