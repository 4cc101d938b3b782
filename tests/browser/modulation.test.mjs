// Models that read differently on each detector, as a user enters them.
import assert from "node:assert/strict";
import { browserTest, eventually, finelyScanned } from "./support.mjs";

browserTest("a new boost PFC goes through the detectors, and the paper's envelope stays a choice", async (app) => {
  await app.open(finelyScanned());
  await app.choose("Converter known as", "Model: boost PFC");
  await app.sees("Noise with the filter, average");
  assert.equal(await app.field("Noise model").isVisible(), false);
  assert.equal((await app.saved()).format, 2);

  await app.unfold("Conduction mode and edge time");
  await app.choose("Noise model", "Critical conduction (CrM)");
  await eventually(async () => assert.equal(await app.field("Lowest frequency").inputValue(), ""));
  await app.field("Lowest frequency").fill("75k");
  // The switch conducts for 1 − 325/400 of the period at the crest.
  await app.sees("sweeps from 75 kHz to 400 kHz");

  await app.choose("Noise model", "The paper’s envelope, for every detector");
  await eventually(async () => assert.equal(await app.field("Switching frequency").inputValue(), ""));
  await app.field("Switching frequency").fill("100k");
  await eventually(async () =>
    assert.notEqual(await app.field("Switching frequency").getAttribute("aria-invalid"), "true"),
  );
  const { format, converter } = await app.saved();
  assert.equal(format, 1);
  assert.equal("noise_model" in converter.boost_pfc, false);
});

browserTest("a spread spectrum is typed in a closed fold, and a rate that is too fast is refused", async (app) => {
  await app.open(finelyScanned());
  await app.choose("Converter known as", "Flyback, by its nameplate");
  assert.equal(await app.field("Sweep rate").isVisible(), false);
  await app.unfold("Spread spectrum");
  await app.field("Spread, ± %").fill("6");
  await app.field("Sweep rate").fill("20k");
  await app.sees("65 kHz can be swept at a rate of at most 13 kHz");
  await app.field("Sweep rate").fill("250");
  await eventually(async () => assert.notEqual(await app.field("Sweep rate").getAttribute("aria-invalid"), "true"));
  const { spread_pct, spread_rate_hz } = (await app.saved()).converter.flyback;
  assert.deepEqual([spread_pct, spread_rate_hz], [6, 250]);
});
